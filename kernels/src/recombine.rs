//! The last step of Chinese remaindering: from Garner's mixed-radix digits to residues modulo `n`.

use crate::float::{self, FloatModulus};
use crate::lanes::{Cpu, Factor, Isa, Vector, Vector64};
use crate::{Modulus, Platform, Word, Words, WordsMut};

/// The most digits in a coefficient of a product modulo one word.
const MAX_DIGITS: usize = 4;

/// Evaluates `offset + d[0] + p[0] d[1] + p[0] p[1] d[2] + ...` modulo `n`, for digits below 2^50.
#[derive(Clone, Copy, Debug)]
pub struct Recombiner {
    n: Modulus,
    platform: Platform,
    weights: [u64; MAX_DIGITS],
}

impl Recombiner {
    /// For the radices `primes`; only four digits are ever combined.
    pub fn new(n: Modulus, primes: &[u64], platform: Platform) -> Self {
        let mut weights = [1; MAX_DIGITS];
        for (i, &p) in primes.iter().enumerate().take(MAX_DIGITS - 1) {
            weights[i + 1] = n.mul(weights[i], n.reduce(p));
        }
        Self { n, platform, weights }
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
        if I::U64::LANES > 1 && out.len() >= I::U64::LANES && self.n.max() < float::LIMIT - 1 {
            vectorized!(isa, self.in_floats::<I::U64, W, D, N>(isa, out, digits, offset));
        } else {
            Cpu::run(
                isa,
                #[inline(always)]
                || self.in_integers(out, digits, offset),
            );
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
        // The last vector may overlap the one before.
        let last = out.len() - V::LANES;
        for i in 0..out.len().div_ceil(V::LANES) {
            let i = last.min(i * V::LANES);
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
