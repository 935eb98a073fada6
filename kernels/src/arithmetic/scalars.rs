//! Sums modulo any `n` on the scalar multiplier, in one, two or three words.

use std::convert::identity;

use super::Sums;
use crate::lanes::scalar::{Lane, Scalar};
use crate::lanes::{Factor, Isa, ScalarUnit, Vector};
use crate::modulus::add_wide_mod;
use crate::total::{self, Total};
use crate::word::wide;
use crate::{Modulus, OddModulus, join};

/// Sums of `WORDS` words. Three serve any modulus, and two any `n <= 2^62`; past those, and with
/// one word, a caller must find that `terms` is enough.
#[derive(Clone, Copy)]
pub(crate) struct Scalars<const WORDS: usize> {
    unit: ScalarUnit,
    n: Modulus,
    odd: Option<OddModulus>,
    /// `R = 2^64 mod n`, and its power `WORDS + 1`.
    radix: u64,
    encoder: u64,
    terms: usize,
}

impl<const WORDS: usize> Scalars<WORDS> {
    pub fn new(isa: impl Isa, n: Modulus) -> Self {
        let (radix, spare_bits) = (n.reduce(n.get().wrapping_neg()), n.max().leading_zeros());
        let terms = match WORDS {
            1 => n.max().checked_mul(n.max()).map_or(0, |square| (u64::MAX - n.max()) / square),
            // A folded sum is below 2^(128 - spare_bits).
            2 => (1 << (2 * spare_bits.min(15))) - (1 << spare_bits.min(15)),
            _ => u64::MAX,
        };
        Self {
            unit: isa.scalar_unit(),
            n,
            odd: OddModulus::new(n),
            radix,
            encoder: (0..WORDS).fold(radix, |power, _| n.mul(power, radix)),
            terms: terms.try_into().unwrap_or(usize::MAX),
        }
    }

    /// `sum + a b`, for residues.
    #[inline(always)]
    pub fn add_product(self, a: u64, b: u64, sum: Total) -> Total {
        self.mul_add(Lane(a), Lane(b), sum)
    }

    /// The constant `c` as `finish_times` takes it: `None` for -1, which needs no product.
    #[inline(always)]
    pub fn weight(self, c: u64) -> Option<u64> {
        (c != self.n.max()).then(|| self.odd.map_or(c, |m| m.mul(c, self.encoder)))
    }

    /// The residue of a sum times a constant, with the least latency: one of Montgomery's
    /// reductions for each word.
    #[inline(always)]
    pub fn finish_times(self, sum @ (low, top): Total, weight: Option<u64>) -> u64 {
        if let (Some(m), Some(weight)) = (self.odd, weight) {
            let word = match WORDS {
                1 => low as u64,
                2 => m.reduce(low),
                _ => m.reduce(join(top, m.reduce(low))),
            };
            return m.mul(word, weight);
        }
        let residue = if WORDS == 3 { self.n.reduce_long(sum) } else { self.finish(sum).0 };
        weight.map_or(self.n.neg(residue), |weight| self.n.mul(residue, weight))
    }
}

impl<const WORDS: usize> Sums for Scalars<WORDS> {
    type V = Lane<u64>;
    type Factor = Lane<u64>;
    type Sum = Total;

    const SUMS: usize = if WORDS < 3 { 4 } else { 2 };

    accessors!(self => Scalar, self.n);

    #[inline(always)]
    fn factor(self, c: Lane<u64>) -> Lane<u64> {
        c
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        (0, 0)
    }

    #[inline(always)]
    fn terms(self) -> usize {
        if WORDS < 3 { self.terms } else { usize::MAX }
    }

    #[inline(always)]
    fn add(self, x: Lane<u64>, sum: Self::Sum) -> Self::Sum {
        total::add::<WORDS>(sum, x.0.into())
    }

    #[inline(always)]
    fn mul_add(self, x: Lane<u64>, c: Lane<u64>, sum: Self::Sum) -> Self::Sum {
        // Told that the residues are short, the compiler can vectorize a loop of these.
        let short = |x: Lane<u64>| if WORDS == 1 { u64::from(x.0 as u32) } else { x.0 };
        total::add_product::<WORDS>(sum, short(x), short(c))
    }

    #[inline(always)]
    fn finish(self, (sum, carries): Self::Sum) -> Lane<u64> {
        Lane(if WORDS == 1 { self.n.reduce(sum as u64) } else { self.n.reduce_sum(carries, sum) })
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum) -> Self::Sum {
        match WORDS {
            1 => (self.finish(sum).0.into(), 0),
            2 => (wide((sum.0 >> 64) as u64, self.radix) + u128::from(sum.0 as u64), 0),
            _ => sum,
        }
    }

    #[inline(always)]
    fn product(self, x: Lane<u64>, y: Lane<u64>) -> Lane<u64> {
        Lane(self.n.mul(x.0, y.0))
    }

    /// Shoup's product, if the word has the spare bit for it.
    #[inline(always)]
    fn times(self, c: u64) -> impl Fn(Lane<u64>) -> Lane<u64> + Copy {
        let n = Lane(self.n.get());
        let c = Factor::shoup(self.n, c, 64).splat(Scalar);
        identity(
            #[inline(always)]
            move |x: Lane<u64>| match WORDS < 3 || self.n.max() >> 63 == 0 {
                true => x.mul_shoup(c, n, n).reduce_once(n),
                false => self.product(x, c.value),
            },
        )
    }

    #[inline(always)]
    fn radix(self) -> u64 {
        self.odd.map_or(1, |_| self.radix)
    }

    /// Either reduction needs a sum below `n 2^64`. Four products are, for `n <= 2^62`; past that,
    /// the high word is reduced as it grows.
    #[inline(always)]
    fn short_sum<const N: usize>(self, x: [Lane<u64>; N], c: [Lane<u64>; N]) -> Lane<u64> {
        let mut sum = wide(x[0].0, c[0].0);
        for i in 1..N {
            let term = wide(x[i].0, c[i].0);
            sum = if WORDS == 3 { add_wide_mod(sum, term, self.n.get()) } else { sum + term };
        }
        Lane(match self.odd {
            Some(m) => m.reduce(sum),
            None => self.n.reduce_wide(sum),
        })
    }

    #[inline(always)]
    fn short_product(self, a: u64, b: u64) -> u64 {
        match self.odd {
            Some(m) => m.mul(a, b),
            None => self.n.mul(a, b),
        }
    }

    #[inline(always)]
    fn run<T>(self, f: impl FnOnce() -> T) -> T {
        self.unit.run(f)
    }

    #[inline(always)]
    fn add_residues(self, x: Lane<u64>, y: Lane<u64>) -> Lane<u64> {
        Lane(self.n.add(x.0, y.0))
    }
}
