//! Lazy arithmetic modulo an odd `p` of at most `L` limbs, on `D` digits in each lane.
//!
//! Let `R` be the radix of the digits, and `P` the multiple of `p` by a power of two that fills the
//! limbs. A *tight* value has proper digits and is below `1.51 P`. A layer adds at most `2P` to a
//! value and `2R` to a digit, so a *loose* value, two layers on, is below `5.51 P` with digits below
//! `5R`. It takes one more layer before it is multiplied, and `8P < R^D`.
//!
//! A product by a factor `w` adds up its *rows* `w R^(i + 2) mod p`, each times digit `i` of the
//! other side, and divides by `R` in two of Montgomery's steps. A product of two values takes `D`.

use super::BigModulus;
use crate::arithmetic::{Multiplier, digit};
use crate::lanes::{MAX_LANES, Vector};
use crate::{Word, limbs, word_inverse};

/// A number in each lane, by digits.
pub(super) type Value<M, const D: usize> = [<M as Multiplier>::V; D];

/// A factor for all lanes: its rows, by digits.
pub(super) type Factor<M, const D: usize> = [[<M as Multiplier>::Digit; D]; D];

pub(super) struct Field<M: Multiplier, const L: usize, const D: usize> {
    pub m: M,
    pub modulus: BigModulus,
    /// The limbs of `p`.
    pub width: usize,
    p: [M::Digit; D],
    /// `-1 / p mod R`.
    p_inverse: M::Digit,
    by_p: Divisor<M, D>,
    by_multiple: Divisor<M, D>,
    /// `2P`, where each digit has borrowed from the next, so that any tight value can be subtracted.
    offset: [u64; D],
    /// `R^2D mod p`, and that times `R`.
    lifts: [[u64; D]; 2],
    /// The factor 1, if `p` is so short that the top digit tells too little about a quotient by it.
    one: Option<Factor<M, D>>,
}

/// What it takes to subtract most multiples of `d`.
struct Divisor<M: Multiplier, const D: usize> {
    /// `R^D - d`.
    complement: [M::Digit; D],
    /// `R` over one more than the top digit of `d`.
    reciprocal: M::Digit,
}

impl<M: Multiplier, const D: usize> Divisor<M, D> {
    fn new(d: &[u64]) -> Self {
        let mut complement = [d, &[0]].concat();
        limbs::negate_if(&mut complement, true);
        let reciprocal = ((1 << M::BITS) - 1) / (digit::<M>(d, D - 1) + 1);
        Self {
            complement: digits::<M, D>(&complement).map(Word::truncate),
            reciprocal: Word::truncate(reciprocal),
        }
    }
}

fn digits<M: Multiplier, const D: usize>(limbs: &[u64]) -> [u64; D] {
    std::array::from_fn(|j| digit::<M>(limbs, j))
}

impl<M: Multiplier, const L: usize, const D: usize> Field<M, L, D> {
    /// The bits of the limbs that are in the top digit.
    const TOP_BITS: u32 = (64 * L as u32).saturating_sub((D as u32 - 1) * M::BITS);

    pub fn new(m: M, modulus: &BigModulus) -> Self {
        assert!(12 <= Self::TOP_BITS && Self::TOP_BITS + 4 <= M::BITS);
        let (width, mut p, mut multiple) = (modulus.width(), [0; L], [0; L]);
        p[..width].copy_from_slice(modulus.limbs());
        multiple[L - width..].copy_from_slice(modulus.limbs());
        let shift = p[width - 1].leading_zeros();
        limbs::shift_left(&mut multiple, shift);

        let mut offset = [&multiple[..], &[0]].concat();
        limbs::shift_left(&mut offset, 1);
        let mut offset = digits::<M, D>(&offset);
        offset[..D - 1].iter_mut().for_each(|digit| *digit += 1 << M::BITS);
        offset[1..].iter_mut().for_each(|digit| *digit -= 1);

        let radix_power = |e: usize| {
            let mut power = vec![0; width];
            power[0] = 1;
            (0..e).for_each(|_| modulus.mul(&mut power, &[1 << M::BITS]));
            digits::<M, D>(&power)
        };
        // See `tighten_by`: here `x / d < 2^(4 + s)` and the top digit is at least `2^(TOP_BITS - 1 - s)`.
        let is_short = 2 * (shift + 64 * (L - width) as u32) + 7 > Self::TOP_BITS;
        Self {
            m,
            modulus: modulus.clone(),
            width,
            p: digits::<M, D>(&p).map(Word::truncate),
            p_inverse: Word::truncate(word_inverse(p[0]).wrapping_neg() % (1 << M::BITS)),
            by_p: Divisor::new(&p),
            by_multiple: Divisor::new(&multiple),
            offset,
            lifts: [radix_power(2 * D), radix_power(2 * D + 1)],
            one: is_short.then(|| std::array::from_fn(|i| radix_power(i + 2).map(Word::truncate))),
        }
    }

    #[inline(always)]
    fn splat(&self, digits: &[u64; D]) -> Value<M, D> {
        let mut x = [self.m.splat(0); D];
        for j in 0..D {
            x[j] = self.m.splat(digits[j]);
        }
        x
    }

    /// The residues that `residue` gives for the first `count >= 1` lanes. The others are zero.
    #[inline(always)]
    pub fn unpack<'a>(&self, count: usize, residue: impl Fn(usize) -> &'a [u64]) -> Value<M, D> {
        let mut residues = [[0; L]; MAX_LANES];
        if count == M::V::LANES && self.width == L {
            for (lane, limbs) in residues.iter_mut().enumerate().take(M::V::LANES) {
                limbs.copy_from_slice(&residue(lane)[..L]);
            }
            return self.split(&residues);
        }
        for (lane, limbs) in residues.iter_mut().enumerate().take(count) {
            residue(lane).iter().zip(limbs).for_each(|(&from, to)| *to = from);
        }
        self.split(&residues)
    }

    #[inline(always)]
    fn split(&self, residues: &[[u64; L]; MAX_LANES]) -> Value<M, D> {
        let (m, mut limbs, mut x) = (self.m, [self.m.splat(0); L], [self.m.splat(0); D]);
        for (i, limb) in limbs.iter_mut().enumerate() {
            *limb = M::V::from_fn(
                m.cpu(),
                #[inline(always)]
                |lane| residues[lane][i],
            );
        }
        for (j, x) in x.iter_mut().enumerate() {
            let (i, shift) = (j * M::BITS as usize / 64, j as u32 * M::BITS % 64);
            *x = limbs[i].shr(shift);
            if shift + M::BITS > 64 && i + 1 < L {
                *x = *x | limbs[i + 1].shl(64 - shift);
            }
            *x = m.low_digit(*x);
        }
        x
    }

    /// The residue in each lane of a product, or of anything with proper digits below `2p`.
    #[inline(always)]
    pub fn pack(&self, x: Value<M, D>) -> [[u64; L]; MAX_LANES] {
        let (m, mut less, mut carry) = (self.m, x, self.m.splat(0));
        for j in 0..D {
            let sum = x[j] + m.splat(self.by_p.complement[j].into()) + carry;
            (less[j], carry) = (m.low_digit(sum), sum.shr(M::BITS));
        }
        // The carry is 1 where `x >= p`.
        let (mask, mut limbs) = (m.splat(0) - carry, [m.splat(0); L]);
        for j in 0..D {
            let digit = x[j] + ((less[j] - x[j]) & mask);
            let (i, shift) = (j * M::BITS as usize / 64, j as u32 * M::BITS % 64);
            limbs[i] = limbs[i] | digit.shl(shift);
            if shift + M::BITS > 64 && i + 1 < L {
                limbs[i + 1] = digit.shr(64 - shift);
            }
        }
        let mut residues = [[0; L]; MAX_LANES];
        for (i, limb) in limbs.iter().enumerate() {
            for (residue, &limb) in residues.iter_mut().zip(limb.to_array().as_ref()) {
                residue[i] = limb;
            }
        }
        residues
    }

    /// The proper digits of the sum of the columns, modulo `R^D`.
    #[inline(always)]
    fn carry(&self, columns: [M::Column; D]) -> Value<M, D> {
        let (m, mut x, mut carry) = (self.m, [self.m.splat(0); D], self.m.splat(0));
        for j in 0..D {
            (x[j], carry) = m.split(m.add(carry, columns[j]));
        }
        x
    }

    #[inline(always)]
    fn columns(&self, x: Value<M, D>) -> [M::Column; D] {
        let mut columns = [self.m.zero(); D];
        for j in 0..D {
            columns[j] = self.m.column(x[j]);
        }
        columns
    }

    /// `x` as the multiplier takes it.
    #[inline(always)]
    fn side(&self, x: Value<M, D>) -> Value<M, D> {
        if M::HAS_SLACK { x } else { self.carry(self.columns(x)) }
    }

    /// Montgomery's step: adds the multiple of `p` that clears the low digit, and divides by `R`.
    #[inline(always)]
    fn step(&self, columns: [M::Column; D]) -> [M::Column; D] {
        let (m, mut next) = (self.m, [self.m.zero(); D]);
        let q = m.low_product(columns[0], self.p_inverse);
        let (_, carry) = m.split(m.mul_add_shared(q, self.p[0], columns[0]));
        for j in 1..D {
            next[j - 1] = m.mul_add_shared(q, self.p[j], columns[j]);
        }
        next[0] = m.add(carry, next[0]);
        next
    }

    /// `x` less a multiple of `d`, with proper digits, for `x < 7.51 P`.
    ///
    /// The quotient is that of the top digits. Beyond its rounding, it is short by less than 0.47
    /// for the reciprocal's, and by `(x / d + 9) / t` for the lower digits, where `t` is the top
    /// digit of `d`. For `P` that leaves a tight value, and for a `p` that is not short, below `2p`.
    #[inline(always)]
    fn tighten_by(&self, x: Value<M, D>, d: &Divisor<M, D>) -> Value<M, D> {
        let (m, mut columns) = (self.m, self.columns(x));
        let (_, q) = m.split(m.mul_add_shared(x[D - 1], d.reciprocal, m.zero()));
        for (column, &digit) in columns.iter_mut().zip(&d.complement) {
            *column = m.mul_add_shared(q, digit, *column);
        }
        self.carry(columns)
    }

    #[inline(always)]
    pub fn tighten(&self, x: Value<M, D>) -> Value<M, D> {
        self.tighten_by(x, &self.by_multiple)
    }

    /// A loose value as `pack` takes it.
    #[inline(always)]
    pub fn reduce(&self, x: Value<M, D>) -> Value<M, D> {
        match &self.one {
            Some(one) => self.rotate(x, one),
            None => self.tighten_by(x, &self.by_p),
        }
    }

    /// `[x + y, x - y]`, for a tight `y`.
    #[inline(always)]
    pub fn sum_and_difference(&self, x: Value<M, D>, y: Value<M, D>) -> [Value<M, D>; 2] {
        let (mut sum, mut difference) = (x, x);
        for j in 0..D {
            (sum[j], difference[j]) = (x[j] + y[j], x[j] + self.m.splat(self.offset[j]) - y[j]);
        }
        [sum, difference]
    }

    /// `x w`, below `1.01 p`: the rows add up to less than `16 D R p`.
    ///
    /// With digits of 29 bits, those of `x` are below `7R` and the top one below `R / 2`, so a column
    /// stays below `(8 * 7 + 1 + 2) R^2 < 2^64`.
    #[inline(always)]
    pub fn rotate(&self, x: Value<M, D>, w: &Factor<M, D>) -> Value<M, D> {
        let (x, mut columns) = (self.side(x), [self.m.zero(); D]);
        for i in 0..D {
            for j in 0..D {
                columns[j] = self.m.mul_add_shared(x[i], w[i][j], columns[j]);
            }
        }
        self.carry(self.step(self.step(columns)))
    }

    /// As `rotate`, with the `rows` of a factor in each lane, for an `x` with proper digits.
    #[inline(always)]
    pub fn rotate_lanes(&self, x: Value<M, D>, rows: &[Value<M, D>; D]) -> Value<M, D> {
        let mut columns = [self.m.zero(); D];
        for i in 0..D {
            for j in 0..D {
                columns[j] = self.m.mul_add(x[i], rows[i][j], columns[j]);
            }
        }
        self.carry(self.step(self.step(columns)))
    }

    /// `x y / R^D`, below `1.5 p`, for a loose `x` and a product or a residue `y`.
    ///
    /// With digits of 29 bits, a column stays below `9 (5 + 1) R^2 < 2^64`.
    #[inline(always)]
    pub fn mul(&self, x: Value<M, D>, y: &Value<M, D>) -> Value<M, D> {
        let (x, mut columns) = (self.side(x), [self.m.zero(); D]);
        for x in x {
            for j in 0..D {
                columns[j] = self.m.mul_add(x, y[j], columns[j]);
            }
            columns = self.step(columns);
        }
        self.carry(columns)
    }

    /// What `mul` multiplies by the residue `w`, or with `1` for `extra` by `w R`.
    #[inline(always)]
    pub fn lift(&self, w: Value<M, D>, extra: usize) -> Value<M, D> {
        self.mul(w, &self.splat(&self.lifts[extra]))
    }

    /// The rows of the residue `w`. Each is a step from the next.
    #[inline(always)]
    pub fn rows(&self, w: Value<M, D>) -> [Value<M, D>; D] {
        let mut rows = [self.lift(w, 1); D];
        for i in (1..D).rev() {
            rows[i - 1] = self.carry(self.step(self.columns(rows[i])));
        }
        rows
    }
}
