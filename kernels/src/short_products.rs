//! Sums of short integers times constants modulo `2^50 <= n <= 2^64`, on 32-bit multipliers.
//!
//! Beside the sum modulo 2^64 runs the same sum of the constants' 32-bit fractions `c / n`, which
//! estimates its quotient. The estimate falls short by less than `K 2^-7` for `K <= 7` terms, and
//! 2^-6 more for the direct one. Raised by 1/8, it is too large by less than that, so the remainder
//! lies in `(-n/8, n)`. One word cannot tell those ends apart, but the estimate's fraction can:
//! the remainder is negative only if that is below 1/4, and then its magnitude is below `n/4`.

use crate::Modulus;
use crate::lanes::Vector64;

/// The short integers have at most this many bits.
pub(crate) const SHORT_BITS: u32 = 25;

/// A constant `c < n`: itself, and `floor(c 2^32 / n)`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Weight {
    value: u64,
    fraction: u64,
}

impl Weight {
    pub fn new(n: Modulus, c: u64) -> Self {
        Self { value: c, fraction: n.quotient(c) >> 32 }
    }
}

/// A sum `low + 2^32 high` modulo 2^64, and 2^32 times its estimated quotient.
#[derive(Clone, Copy)]
pub(crate) struct ShortSum<V> {
    low: V,
    high: V,
    estimate: V,
}

impl<V: Vector64> ShortSum<V> {
    /// `direct + offset`, for `direct < 2^44`.
    #[inline(always)]
    pub fn new(cpu: V::Cpu, direct: V, offset: Weight) -> Self {
        let estimate = V::splat(cpu, offset.fraction + (1 << 29));
        Self { low: direct + V::splat(cpu, offset.value), high: V::splat(cpu, 0), estimate }
    }

    /// Adds `short c`.
    #[inline(always)]
    pub fn add(self, cpu: V::Cpu, short: V, c: Weight) -> Self {
        Self {
            low: self.low + short.mul_halves(V::splat(cpu, c.value)),
            high: self.high + short.mul_halves(V::splat(cpu, c.value >> 32)),
            estimate: self.estimate + short.mul_halves(V::splat(cpu, c.fraction)),
        }
    }

    /// The residue modulo `n`, where 0 stands for 2^64.
    #[inline(always)]
    pub fn finish(self, n: V) -> V {
        let q = self.estimate.high_half();
        let r = self.low - q.mul_halves(n) + (self.high - q.mul_halves(n.high_half())).shl(32);
        r + n.where_less(self.estimate.shl(32).shr(62), r.shr(63))
    }
}
