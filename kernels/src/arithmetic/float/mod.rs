//! Exact arithmetic modulo `n < 2^50` in `f64` lanes.
//!
//! Values are signed integers, each held exactly, and reduced only when a bound demands it. A
//! quotient is estimated in floating point; the remainder for that quotient is then exact, because
//! a fused multiply-add recovers what a product rounds away. An inexact estimate only makes the
//! remainder larger, by the amounts stated below. All of it assumes rounding to nearest.

mod butterflies;
mod sums;

pub(crate) use butterflies::FloatButterflies;
pub(crate) use sums::FloatSums;

use crate::lanes::{Factor, Floats, Vector64};

/// The most bits in a modulus.
pub(crate) const BITS: u32 = 50;

/// Floats in `[2^52, 2^53)` are the integers, and their low bits are the excess over 2^52.
const INTEGERS: f64 = (1u64 << 52) as f64;
/// Adding this rounds a value of magnitude at most 2^51 to an integer.
const ROUNDER: f64 = 1.5 * INTEGERS;
/// Adding this rounds a value of magnitude at most 2^101 to a multiple of 2^50.
const ANCHOR: f64 = ROUNDER * (1u64 << BITS) as f64;

/// The constants of one modulus.
#[derive(Clone, Copy)]
struct FloatModulus<V: Vector64> {
    cpu: V::Cpu,
    n: f64,
    inverse: f64,
    integer_n: u64,
}

/// An exact sum of products, `high - ANCHOR + low`.
#[derive(Clone, Copy)]
pub(crate) struct FloatSum<F> {
    high: F,
    low: F,
}

/// The multiplier `w < n`: its residue of least magnitude, and that divided by `n`.
#[inline(always)]
fn factor(w: u64, n: u64) -> Factor<u64> {
    let value = (w as i64 - if w > n / 2 { n as i64 } else { 0 }) as f64;
    Factor { value: value.to_bits(), companion: (value / n as i64 as f64).to_bits() }
}

#[inline(always)]
fn value<V: Vector64>(bits: V) -> V::Floats {
    Floats::from_bits(bits)
}

#[inline(always)]
pub(super) fn splat<V: Vector64>(cpu: V::Cpu, x: f64) -> V::Floats {
    value(V::splat(cpu, x.to_bits()))
}

/// The integer `x < 2^52` as a float.
#[inline(always)]
pub(super) fn encode<V: Vector64>(cpu: V::Cpu, x: V) -> V::Floats {
    encode_shifted(cpu, x, 0)
}

/// `x 2^shift`, for `x < 2^52`: in `[2^(52 + shift), 2^(53 + shift))` the last place is worth that.
#[inline(always)]
fn encode_shifted<V: Vector64>(cpu: V::Cpu, x: V, shift: u32) -> V::Floats {
    let base = splat::<V>(cpu, INTEGERS * (1u64 << shift) as f64);
    value(x | base.to_bits()) - base
}

impl<V: Vector64> FloatModulus<V> {
    /// How many products a [`FloatSum`] holds.
    const TERMS: usize = 8;

    #[inline(always)]
    fn new(cpu: V::Cpu, n: u64) -> Self {
        let float = n as i64 as f64;
        Self { cpu, n: float, inverse: float.recip(), integer_n: n }
    }

    #[inline(always)]
    fn splat(self, x: f64) -> V::Floats {
        splat::<V>(self.cpu, x)
    }

    #[inline(always)]
    fn encode(self, x: V) -> V::Floats {
        encode(self.cpu, x)
    }

    /// `low + 2^shift high`, for integers below 2^52 and a sum of at most `n 2^51`, with the second
    /// term reduced.
    #[inline(always)]
    fn encode_pair(self, low: V, high: V, shift: u32) -> V::Floats {
        self.reduce(encode_shifted(self.cpu, high, shift)) + self.encode(low)
    }

    /// The residue in `[0, n)` of `x`, for `|x| < n`.
    #[inline(always)]
    fn decode(self, x: V::Floats) -> V {
        let raised = (x + self.splat(INTEGERS + self.n)).to_bits() - self.splat(INTEGERS).to_bits();
        raised.reduce_once(V::splat(self.cpu, self.integer_n))
    }

    /// An integer within `1/2 + |x / n| 2^-53` of `x / n`, for `|x| <= n 2^51`.
    #[inline(always)]
    fn quotient(self, x: V::Floats) -> V::Floats {
        x.mul_add(self.splat(self.inverse), self.splat(ROUNDER)) - self.splat(ROUNDER)
    }

    /// `x - q n`.
    #[inline(always)]
    fn subtract(self, x: V::Floats, q: V::Floats) -> V::Floats {
        q.neg_mul_add(self.splat(self.n), x)
    }

    /// `x` reduced to magnitude at most `n/2 + |x| 2^-53`, for `|x| <= n 2^51`.
    #[inline(always)]
    fn reduce(self, x: V::Floats) -> V::Floats {
        self.subtract(x, self.quotient(x))
    }

    /// `x w`, of magnitude at most `(1/2 + |x| 2^-55) n`, for `|x| <= 2^52`.
    ///
    /// The companion is at most 1/2, hence within 2^-55 of `w / n`, and `x` times it is rounded
    /// once, to an integer.
    #[inline(always)]
    fn mul(self, x: V::Floats, w: Factor<V>) -> V::Floats {
        let rounder = self.splat(ROUNDER);
        let q = x.mul_add(value(w.companion), rounder) - rounder;
        self.remainder(x, value(w.value), q)
    }

    /// `x w`, of magnitude at most `(1/2 + 3 |x| 2^-55) n`, for `|x| <= 2^53`.
    ///
    /// The quotient is too large for `ROUNDER`, so it is rounded twice.
    #[inline(always)]
    fn mul_large(self, x: V::Floats, w: Factor<V>) -> V::Floats {
        let q = (x * value(w.companion)).round();
        self.remainder(x, value(w.value), q)
    }

    /// `x y - q n`, exactly. The rounding error of `x y` is at most 2^49 for `|x y| <= 2^102`, so
    /// both terms of the last sum are integers below 2^53.
    #[inline(always)]
    fn remainder(self, x: V::Floats, y: V::Floats, q: V::Floats) -> V::Floats {
        let high = x * y;
        self.subtract(high, q) + x.mul_sub(y, high)
    }

    /// A sum that starts at `x`, for `|x| <= 2^50`.
    #[inline(always)]
    fn start_sum(self, x: V::Floats) -> FloatSum<V::Floats> {
        FloatSum { high: self.splat(ANCHOR), low: x }
    }

    /// `sum + x y`, for at most `TERMS` products whose magnitudes add up to at most `2.2 n^2`.
    ///
    /// `high` stays within `2.2 2^100` of the anchor, so it is a multiple of 2^49 and each step
    /// of it is an exact difference. What a step leaves out is at most 2^49, or 2^50 in the last,
    /// which keeps `|low|` below `1.5 2^52`.
    #[inline(always)]
    fn mul_add(self, x: V::Floats, y: V::Floats, sum: FloatSum<V::Floats>) -> FloatSum<V::Floats> {
        let high = x.mul_add(y, sum.high);
        FloatSum { high, low: sum.low + x.mul_add(y, sum.high - high) }
    }

    /// The sum, reduced to magnitude at most `n/2 + 1`.
    ///
    /// The first quotient can pass 2^51; it is off by at most 1.1, which leaves room for `low`.
    #[inline(always)]
    fn finish(self, sum: FloatSum<V::Floats>) -> V::Floats {
        let high = sum.high - self.splat(ANCHOR);
        self.reduce(self.subtract(high, (high * self.splat(self.inverse)).round()) + sum.low)
    }

    /// A sum of magnitude at most `c n^2`, for `c < 2`, reduced in one step to magnitude at most
    /// `(1/2 + c/4) n`: the quotient is below `c 2^50`, and its estimate has a relative error of
    /// 2^-52.
    #[inline(always)]
    fn finish_short(self, sum: FloatSum<V::Floats>) -> V::Floats {
        let high = sum.high - self.splat(ANCHOR);
        self.subtract(high, self.quotient(high + sum.low)) + sum.low
    }
}
