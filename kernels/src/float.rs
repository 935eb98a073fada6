//! Exact arithmetic modulo `n < 2^50` in `f64` lanes.
//!
//! Values are signed integers, each held exactly, and reduced only when a bound demands it. A
//! quotient is estimated in floating point; the remainder for that quotient is then exact, because
//! a fused multiply-add recovers what a product rounds away. An inexact estimate only makes the
//! remainder larger, by the amounts stated below. All of it assumes rounding to nearest.

use crate::lanes::{Factor, Floats, Vector64};

/// Moduli lie below this.
pub(crate) const LIMIT: u64 = 1 << 50;

/// Floats in `[2^52, 2^53)` are the integers, and their low bits are the excess over 2^52.
const INTEGERS: f64 = (1u64 << 52) as f64;
/// Adding this rounds a value of magnitude at most 2^51 to an integer.
const ROUNDER: f64 = 1.5 * INTEGERS;
/// Adding this rounds a value of magnitude at most 2^101 to a multiple of 2^50.
const ANCHOR: f64 = ROUNDER * LIMIT as f64;

/// The constants of one modulus, in every lane.
#[derive(Clone, Copy)]
pub(crate) struct FloatModulus<V: Vector64> {
    pub cpu: V::Cpu,
    n: V::Floats,
    inverse: V::Floats,
    integer_n: V,
}

/// An exact sum of products, `high - ANCHOR + low`.
#[derive(Clone, Copy)]
pub(crate) struct FloatSum<F> {
    high: F,
    low: F,
}

/// The multiplier `w < n`: its residue of least magnitude, and that divided by `n`.
#[inline(always)]
pub(crate) fn factor(w: u64, n: u64) -> Factor<u64> {
    let value = (w as i64 - if w > n / 2 { n as i64 } else { 0 }) as f64;
    Factor { value: value.to_bits(), companion: (value / n as i64 as f64).to_bits() }
}

impl<V: Vector64> FloatModulus<V> {
    /// How many products a [`FloatSum`] holds.
    pub const TERMS: usize = 8;

    #[inline(always)]
    pub fn new(cpu: V::Cpu, n: u64) -> Self {
        let float = n as i64 as f64;
        Self {
            cpu,
            n: Floats::from_bits(V::splat(cpu, float.to_bits())),
            inverse: Floats::from_bits(V::splat(cpu, float.recip().to_bits())),
            integer_n: V::splat(cpu, n),
        }
    }

    #[inline(always)]
    pub fn splat(self, x: f64) -> V::Floats {
        Floats::from_bits(V::splat(self.cpu, x.to_bits()))
    }

    /// The integer `x < 2^52` as a float.
    #[inline(always)]
    pub fn encode(self, x: V) -> V::Floats {
        let integers = self.splat(INTEGERS);
        V::Floats::from_bits(x | integers.to_bits()) - integers
    }

    /// Any word, as a value of magnitude at most `n/2 + 2^33`. Needs `n >= 2^13`.
    #[inline(always)]
    pub fn encode_word(self, x: V) -> V::Floats {
        // In [2^84, 2^85) the last place is worth 2^32.
        let upper = self.splat(INTEGERS * (1u64 << 32) as f64);
        let high = V::Floats::from_bits(x.shr(32) | upper.to_bits()) - upper;
        self.reduce(high) + self.encode(x.low_half())
    }

    /// The residue in `[0, n)` of `x`, for `|x| < n`.
    #[inline(always)]
    pub fn decode(self, x: V::Floats) -> V {
        let integers = self.splat(INTEGERS);
        ((x + (integers + self.n)).to_bits() - integers.to_bits()).reduce_once(self.integer_n)
    }

    /// `x` reduced to magnitude at most `n/2 + |x| 2^-53`, for `|x| <= n 2^51`.
    #[inline(always)]
    pub fn reduce(self, x: V::Floats) -> V::Floats {
        let rounder = self.splat(ROUNDER);
        (x.mul_add(self.inverse, rounder) - rounder).neg_mul_add(self.n, x)
    }

    /// `x w`, of magnitude at most `(1/2 + |x| 2^-55) n`, for `|x| <= 2^52`.
    ///
    /// The companion is at most 1/2, hence within 2^-55 of `w / n`, and `x` times it is rounded
    /// once, to an integer.
    #[inline(always)]
    pub fn mul(self, x: V::Floats, w: Factor<V>) -> V::Floats {
        let rounder = self.splat(ROUNDER);
        let q = x.mul_add(Floats::from_bits(w.companion), rounder) - rounder;
        self.remainder(x, Floats::from_bits(w.value), q)
    }

    /// `x w`, of magnitude at most `(1/2 + 3 |x| 2^-55) n`, for `|x| <= 2^53`.
    ///
    /// The quotient is too large for `ROUNDER`, so it is rounded twice.
    #[inline(always)]
    pub fn mul_large(self, x: V::Floats, w: Factor<V>) -> V::Floats {
        let q = (x * Floats::from_bits(w.companion)).round();
        self.remainder(x, Floats::from_bits(w.value), q)
    }

    /// `x y - q n`, exactly. The rounding error of `x y` is at most 2^49 for `|x y| <= 2^102`, so
    /// both terms of the last sum are integers below 2^53.
    #[inline(always)]
    fn remainder(self, x: V::Floats, y: V::Floats, q: V::Floats) -> V::Floats {
        let high = x * y;
        q.neg_mul_add(self.n, high) + x.mul_sub(y, high)
    }

    /// A sum that starts at `x`, for `|x| <= 2^50`.
    #[inline(always)]
    pub fn start_sum(self, x: V::Floats) -> FloatSum<V::Floats> {
        FloatSum { high: self.splat(ANCHOR), low: x }
    }

    /// The sum `x y`, under the terms of `mul_add`.
    #[inline(always)]
    pub fn product(self, x: V::Floats, y: V::Floats) -> FloatSum<V::Floats> {
        let anchor = self.splat(ANCHOR);
        let high = x.mul_add(y, anchor);
        FloatSum { high, low: x.mul_add(y, anchor - high) }
    }

    /// `sum + x y`, for at most `TERMS` products of magnitude at most `0.27 n^2`.
    ///
    /// `high` stays within `2.2 2^100` of the anchor, so it is a multiple of 2^49 and each step
    /// of it is an exact difference. What a step leaves out is at most 2^49, or 2^50 in the last,
    /// which keeps `|low|` below `1.5 2^52`.
    #[inline(always)]
    pub fn mul_add(
        self,
        x: V::Floats,
        y: V::Floats,
        sum: FloatSum<V::Floats>,
    ) -> FloatSum<V::Floats> {
        let high = x.mul_add(y, sum.high);
        FloatSum { high, low: sum.low + x.mul_add(y, sum.high - high) }
    }

    /// The sum, reduced to magnitude at most `n/2 + 1`. Needs `n >= 4`.
    ///
    /// The first quotient can pass 2^51; it is off by at most 1.1, which leaves room for `low`.
    #[inline(always)]
    pub fn finish(self, sum: FloatSum<V::Floats>) -> V::Floats {
        let high = sum.high - self.splat(ANCHOR);
        self.reduce((high * self.inverse).round().neg_mul_add(self.n, high) + sum.low)
    }

    /// A sum of at most four products that started with `product`, reduced to magnitude at most
    /// `0.77 n`, in one step.
    ///
    /// The quotient is at most `1.08 n`, and its estimate has a relative error of 2^-52.
    #[inline(always)]
    pub fn finish_four(self, sum: FloatSum<V::Floats>) -> V::Floats {
        let (high, rounder) = (sum.high - self.splat(ANCHOR), self.splat(ROUNDER));
        ((high + sum.low).mul_add(self.inverse, rounder) - rounder).neg_mul_add(self.n, high)
            + sum.low
    }
}
