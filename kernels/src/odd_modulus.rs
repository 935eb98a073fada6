//! Montgomery's arithmetic modulo an odd word, with `R = 2^64`, for chains of dependent products.

use std::hint::select_unpredictable;

use crate::Modulus;
use crate::word::wide;

/// An odd modulus, with what it takes to divide by `R`.
#[derive(Clone, Copy, Debug)]
pub struct OddModulus {
    /// The modulus.
    pub n: Modulus,
    /// `1/n mod R`.
    pub(crate) inverse: u64,
}

impl OddModulus {
    /// `None` if `n` is even.
    pub fn new(n: Modulus) -> Option<Self> {
        (n.get() % 2 == 1).then(|| Self { n, inverse: word_inverse(n.get()) })
    }

    /// `a R`, for any word.
    #[inline(always)]
    pub fn encode(self, a: u64) -> u64 {
        self.n.reduce_wide(u128::from(self.n.reduce(a)) << 64)
    }

    /// A word that is congruent to `x / R`, and below `n` if `x < n R`: subtracts the multiple of
    /// `n` that has the same low word.
    #[inline(always)]
    pub(crate) fn reduce(self, x: u128) -> u64 {
        let multiple = wide((x as u64).wrapping_mul(self.inverse), self.n.get());
        self.n.sub((x >> 64) as u64, (multiple >> 64) as u64)
    }

    /// `a b / R`, where one factor is below `n`.
    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(wide(a, b))
    }

    /// `a^e` on encoded residues, for `e > 0`.
    pub fn pow(self, a: u64, e: u64) -> u64 {
        (0..e.ilog2()).rev().fold(a, |x, bit| {
            let square = self.mul(x, x);
            if e >> bit & 1 == 1 { self.mul(square, a) } else { square }
        })
    }

    /// `1 / a` for a plain residue, if it is a unit. Kaliski's binary method has no division, and
    /// no branch to mispredict but the last.
    #[inline(always)]
    pub(crate) fn invert(self, a: u64) -> Option<u64> {
        if a == 0 {
            return None;
        }
        // u s + v r = n, a s = ±v 2^k and a r = ∓u 2^k, with u and v odd. So k < 128.
        let mut k = a.trailing_zeros();
        let (mut u, mut v, mut r, mut s, mut negative) = (self.n.get(), a >> k, 0u64, 1u64, false);
        while u != v {
            let (swap, twos) = (u < v, u.wrapping_sub(v).trailing_zeros());
            (u, v) = (u.abs_diff(v) >> twos, u.min(v));
            (r, s) = (r + s, select_unpredictable(swap, r, s) << twos);
            (k, negative) = (k + twos, negative ^ swap);
        }
        if k >= 64 {
            s = self.reduce(s.into());
        }
        let inverse = self.reduce(u128::from(s) << (64 - k % 64));
        (u == 1).then(|| if negative { self.n.neg(inverse) } else { inverse })
    }
}

/// The inverse of an odd number modulo 2^64.
pub const fn word_inverse(odd: u64) -> u64 {
    assert!(odd & 1 == 1);
    // Right to 3 bits at first; each of Newton's steps doubles that.
    let mut inverse = odd;
    while odd.wrapping_mul(inverse) != 1 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse)));
    }
    inverse
}
