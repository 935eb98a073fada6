//! Scalar arithmetic modulo any `n` from 2 to 2^64, without a division instruction.
//!
//! One word is reduced by Barrett's method, two by Möller and Granlund's division with a
//! precomputed reciprocal.

use std::hint::select_unpredictable;

use crate::join;
use crate::lanes::scalar::sub_mod;
use crate::total::Total;
use crate::word::wide;

/// A modulus with its reciprocals. Operands are below `n` unless a method says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modulus {
    /// The modulus; 0 stands for 2^64.
    n: u64,
    /// `floor((2^64 - 1) / n)`.
    barrett: u64,
    /// `floor((2^128 - 1) / d) - 2^64` for the normalized divisor `d = n << shift`.
    reciprocal: u64,
    shift: u32,
}

impl Modulus {
    /// The modulus `n`, where 0 stands for 2^64.
    pub const fn new(n: u64) -> Self {
        if n == 0 {
            return Self { n, barrett: 0, reciprocal: 0, shift: 0 };
        }
        let shift = n.leading_zeros();
        let reciprocal = (u128::MAX / (n << shift) as u128) as u64;
        Self { n, barrett: u64::MAX / n, reciprocal, shift }
    }

    /// The modulus, with 0 for 2^64.
    #[inline(always)]
    pub const fn get(self) -> u64 {
        self.n
    }

    /// The largest residue, `n - 1`.
    #[inline(always)]
    pub const fn max(self) -> u64 {
        self.n.wrapping_sub(1)
    }

    /// `a + b`.
    #[inline(always)]
    #[allow(clippy::should_implement_trait, reason = "the receiver is the modulus")]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.n.wrapping_sub(b))
    }

    /// `a - b`; `b` may also be `n`.
    #[inline(always)]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        sub_mod(a, b, self.n)
    }

    /// `-a`.
    #[inline(always)]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// `a b`.
    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        if self.shift >= 32 || self.n == 0 {
            self.reduce(a.wrapping_mul(b))
        } else {
            self.reduce_shifted(u128::from(a << self.shift) * u128::from(b))
        }
    }

    /// `a^e`.
    pub fn pow(self, mut a: u64, mut e: u64) -> u64 {
        let mut power = 1;
        while e > 0 {
            if e & 1 == 1 {
                power = self.mul(power, a);
            }
            a = self.mul(a, a);
            e >>= 1;
        }
        power
    }

    /// The residue of any word.
    #[inline(always)]
    pub fn reduce(self, x: u64) -> u64 {
        // x barrett / 2^64 falls short of x / n by less than 1, so one correction is enough.
        let q = ((u128::from(x) * u128::from(self.barrett)) >> 64) as u64;
        self.sub(x - q * self.n, self.n)
    }

    /// The residue of `x < n 2^64`.
    #[inline(always)]
    pub fn reduce_wide(self, x: u128) -> u64 {
        if self.n == 0 {
            return x as u64;
        }
        self.reduce_shifted(x << (self.shift & 63))
    }

    /// The residue of `carries 2^128 + x`, for `carries < n`.
    #[inline(always)]
    pub fn reduce_sum(self, carries: u64, x: u128) -> u64 {
        let mut high = (x >> 64) as u64;
        if carries != 0 || high > self.max() {
            high = self.reduce_wide(join(carries, high));
        }
        self.reduce_wide(join(high, x as u64))
    }

    /// As [`reduce_sum`](Self::reduce_sum), but with one division and no branch, which is faster
    /// where the sum seldom fits `n 2^64`.
    #[inline(always)]
    pub(crate) fn reduce_long(self, (x, top): Total) -> u64 {
        let (d, shift) = (self.shifted(self.n), self.shift & 63);
        let (top, x) = ((join(top, (x >> 64) as u64) << shift >> 64) as u64, x << shift);
        // Any word is below 2d, and 2^128 exceeds (2^64 + reciprocal) d by at most d.
        let x = join(sub_mod((x >> 64) as u64, d, d), x as u64);
        let folded = wide(top, self.reciprocal.wrapping_mul(d).wrapping_neg());
        self.reduce_shifted(add_wide_mod(x, folded, d))
    }

    /// Shoup's companion of `w`, `floor(w 2^64 / n)`.
    #[inline(always)]
    pub fn quotient(self, w: u64) -> u64 {
        if self.n == 0 {
            return w;
        }
        self.divide(u128::from(w << self.shift) << 64).0
    }

    /// `a << shift`. A sum of products that each have one such factor is ready for
    /// [`reduce_shifted`](Self::reduce_shifted).
    #[inline(always)]
    pub(crate) fn shifted(self, a: u64) -> u64 {
        a << self.shift
    }

    /// The residue of `x`, given `x << shift` for `x < n 2^64`.
    #[inline(always)]
    pub(crate) fn reduce_shifted(self, shifted: u128) -> u64 {
        self.divide(shifted).1 >> self.shift
    }

    /// Quotient and remainder of `x < d 2^64` by the normalized divisor `d`.
    #[inline(always)]
    fn divide(self, x: u128) -> (u64, u64) {
        let d = self.n << self.shift;
        let estimate = ((x >> 64) * u128::from(self.reciprocal)).wrapping_add(x);
        let q = ((estimate >> 64) as u64).wrapping_add(1);
        let r = (x as u64).wrapping_sub(q.wrapping_mul(d));
        let over = r > estimate as u64;
        let q = q.wrapping_sub(u64::from(over));
        let r = select_unpredictable(over, r.wrapping_add(d), r);
        if r >= d {
            seldom();
            return (q.wrapping_add(1), r - d);
        }
        (q, r)
    }
}

/// A hint that a branch is cheaper than a conditional move.
#[cold]
#[inline]
fn seldom() {}

/// `x + y` modulo `m 2^64`, for `x` and `y` below that, where 0 stands for `m = 2^64`.
#[inline(always)]
pub(crate) fn add_wide_mod(x: u128, y: u128, m: u64) -> u128 {
    let sum = y.wrapping_add(u128::from(x as u64));
    join(sub_mod((x >> 64) as u64, m.wrapping_sub((sum >> 64) as u64), m), sum as u64)
}
