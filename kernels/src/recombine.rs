//! The last step of Chinese remaindering: from Garner's mixed-radix digits to residues modulo `n`.

use crate::float::{self, FloatModulus};
use crate::lanes::{Factor, Isa, Vector, Vector64};
use crate::short_products::{SHORT_BITS, ShortSum, Weight};
use crate::{Modulus, Platform, Word, Words, WordsMut};

/// The most digits in a coefficient of a product modulo one word.
const MAX_DIGITS: usize = 4;

/// Evaluates `offset + d[0] + p[0] d[1] + p[0] p[1] d[2] + ...` modulo `n`, for digits below 2^50.
#[derive(Clone, Copy, Debug)]
pub struct Recombiner {
    n: Modulus,
    platform: Platform,
    weights: [u64; MAX_DIGITS],
    /// The weights of each digit's low and high half.
    half_weights: [[Weight; 2]; MAX_DIGITS],
}

impl Recombiner {
    /// For the radices `primes`; only four digits are ever combined.
    pub fn new(n: Modulus, primes: &[u64], platform: Platform) -> Self {
        let mut weights = [1; MAX_DIGITS];
        for (i, &p) in primes.iter().enumerate().take(MAX_DIGITS - 1) {
            weights[i + 1] = n.mul(weights[i], n.reduce(p));
        }
        let halves = |w| [w, n.mul(w, n.reduce(1 << SHORT_BITS))].map(|w| Weight::new(n, w));
        Self { n, platform, weights, half_weights: weights.map(halves) }
    }

    /// The residue that digit `i` counts in.
    pub fn weight(&self, i: usize) -> u64 {
        self.weights[i]
    }

    /// Fills `out`, given one to four slices of digits of one word type, and `offset < n`.
    pub fn combine(&self, out: WordsMut<'_>, digits: &[Words<'_>], offset: u64) {
        match out {
            WordsMut::U32(out) => self.by_digit_type(out, digits, offset),
            WordsMut::U64(out) => self.by_digit_type(out, digits, offset),
        }
    }

    fn by_digit_type<W: Word>(&self, out: &mut [W], digits: &[Words<'_>], offset: u64) {
        use Words::{U32, U64};
        match *digits {
            [U32(a)] => self.run(out, [a], offset),
            [U32(a), U32(b)] => self.run(out, [a, b], offset),
            [U32(a), U32(b), U32(c)] => self.run(out, [a, b, c], offset),
            [U64(a)] => self.run(out, [a], offset),
            [U64(a), U64(b)] => self.run(out, [a, b], offset),
            [U64(a), U64(b), U64(c)] => self.run(out, [a, b, c], offset),
            [U64(a), U64(b), U64(c), U64(d)] => self.run(out, [a, b, c, d], offset),
            _ => panic!("up to three narrow digits or four wide ones"),
        }
    }

    fn run<W: Word, D: Word, const N: usize>(&self, out: &mut [W], digits: [&[D]; N], offset: u64) {
        dispatch!(self.platform, isa => self.on(isa, out, digits, offset));
    }

    fn on<I: Isa, W: Word, D: Word, const N: usize>(
        &self,
        isa: I,
        out: &mut [W],
        digits: [&[D]; N],
        offset: u64,
    ) {
        let digits = digits.map(|digits| &digits[..out.len()]);
        let (lanes, is_float) = (I::U64::LANES, self.n.max() < float::LIMIT - 1);
        if lanes > 1 && out.len() >= lanes && is_float {
            vectorized!(isa, self.in_floats::<I::U64, W, D, N>(isa, out, digits, offset));
        } else if const { I::U64::LANES > 2 && W::BITS == 64 && D::BITS == 64 }
            && out.len() >= lanes
        {
            vectorized!(isa, self.in_halves::<I::U64, W, D, N>(isa, out, digits, offset));
        } else {
            vectorized!(isa, self.in_integers(out, digits, offset));
        }
    }

    #[inline(always)]
    fn in_halves<V: Vector64, W: Word, D: Word, const N: usize>(
        self,
        cpu: V::Cpu,
        out: &mut [W],
        digits: [&[D]; N],
        offset: u64,
    ) {
        let (n, mask) = (V::splat(cpu, self.n.get()), V::splat(cpu, (1 << SHORT_BITS) - 1));
        let offset = Weight::new(self.n, offset);
        for i in starts(out.len(), V::LANES) {
            let mut sum = ShortSum::new(cpu, V::load(cpu, &digits[0][i..]) & mask, offset);
            for (j, (digits, [low, high])) in digits.iter().zip(self.half_weights).enumerate() {
                let digit = V::load(cpu, &digits[i..]);
                if j > 0 {
                    sum = sum.add(cpu, digit & mask, low);
                }
                sum = sum.add(cpu, digit.shr(SHORT_BITS), high);
            }
            sum.finish(n).store(&mut out[i..]);
        }
    }

    /// The sum is below `2^50 + 3n` before its one reduction.
    #[inline(always)]
    fn in_floats<V: Vector64, W: Word, D: Word, const N: usize>(
        self,
        cpu: V::Cpu,
        out: &mut [W],
        digits: [&[D]; N],
        offset: u64,
    ) {
        let m = FloatModulus::<V>::new(cpu, self.n.get());
        let offset = V::splat(cpu, offset);
        let mut weights = [Factor { value: offset, companion: offset }; N];
        for (weight, &w) in weights.iter_mut().zip(&self.weights).skip(1) {
            *weight = float::factor(w, self.n.get()).splat(cpu);
        }
        for i in starts(out.len(), V::LANES) {
            let mut sum = m.encode(V::load(cpu, &digits[0][i..]) + offset);
            for j in 1..N {
                sum = sum + m.mul(m.encode(V::load(cpu, &digits[j][i..])), weights[j]);
            }
            m.decode(m.reduce(sum)).store(&mut out[i..]);
        }
    }

    /// The sum is below `n 2^53`, so one division reduces it. Its normalizing shift is applied to
    /// the weights.
    #[inline(always)]
    fn in_integers<W: Word, D: Word, const N: usize>(
        self,
        out: &mut [W],
        digits: [&[D]; N],
        offset: u64,
    ) {
        let (n, len) = (self.n, out.len());
        let digits = digits.map(|digits| &digits[..len]);
        let weights = self.weights.map(|w| u128::from(w << n.shift()));
        for (i, out) in out.iter_mut().enumerate() {
            let mut sum = u128::from(offset << n.shift());
            for j in 0..N {
                sum += weights[j] * u128::from(digits[j][i].into());
            }
            *out = W::truncate(if n.get() == 0 { sum as u64 } else { n.reduce_shifted(sum) });
        }
    }
}

/// Where vectors start that cover `len >= lanes` words. The last may overlap the one before.
#[inline(always)]
fn starts(len: usize, lanes: usize) -> impl Iterator<Item = usize> {
    (0..len.div_ceil(lanes)).map(move |i| (len - lanes).min(i * lanes))
}
