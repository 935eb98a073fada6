//! Single products modulo `2^50 <= n <= 2^64` on vectors, from 32-bit partial products.

use super::GOLDILOCKS;
use crate::Modulus;
use crate::lanes::Halves;

/// The way from the two words of a product to its residue.
#[derive(Clone, Copy)]
pub(super) enum LongProducts {
    /// For `n` of `bits <= 61`, with `floor((2^(63 + bits) - 1) / n)`.
    Barrett {
        n: u64,
        bits: u32,
        reciprocal: u64,
    },
    Goldilocks,
    /// For `d = n << shift` with its top bit set, and `floor((2^128 - 1) / d) - 2^64`.
    Division {
        d: u64,
        shift: u32,
        reciprocal: u64,
    },
    /// For 2^64.
    Wrapping,
}

impl LongProducts {
    pub fn new(n: Modulus) -> Self {
        let (n, shift) = (n.get(), n.get().leading_zeros());
        let reciprocal = |d: u64| (u128::MAX / u128::from(d)) as u64;
        match (n, shift) {
            (0, _) => Self::Wrapping,
            (GOLDILOCKS, _) => Self::Goldilocks,
            (_, 3..) => Self::Barrett {
                n,
                bits: 64 - shift,
                reciprocal: 1 << 63 | reciprocal(n << shift) >> 1,
            },
            _ => Self::Division { d: n << shift, shift, reciprocal: reciprocal(n << shift) },
        }
    }

    /// The residue `x y`.
    #[inline(always)]
    pub fn product<V: Halves>(self, cpu: V::Cpu, x: V, y: V) -> V {
        match self {
            // The estimate drops less than 1 with the product's low bits, less than 1/4 with the
            // reciprocal's and less than 3 with its own, so the remainder is below 5n < 2^64.
            Self::Barrett { n, bits, reciprocal } => {
                let (n, (low, high)) = (V::splat(cpu, n), V::digits(x.mul_wide(y)));
                let top = high.shl(65 - bits) | low.shr(bits - 1);
                let r = low - top.mul_high_roughly(V::splat(cpu, reciprocal)).mul_low(n);
                r.reduce_once(n.shl(2)).reduce_once(n + n).reduce_once(n)
            }
            // With t = 2^32, t^2 = t - 1 and t^3 = -1. Taking a residue from any word leaves a word
            // that is congruent, and the high word's lower half times t - 1 is a residue.
            Self::Goldilocks => {
                let (n, (low, high)) = (V::splat(cpu, GOLDILOCKS), V::digits(x.mul_wide(y)));
                let r =
                    low.sub_mod(high.shr(32), n).add_mod(high.mul_halves(V::splat(cpu, 0) - n), n);
                r - n.where_less(V::splat(cpu, GOLDILOCKS - 1), r)
            }
            // As `Modulus::mul`.
            Self::Division { d, shift, reciprocal } => {
                let (d, (low, high)) = (V::splat(cpu, d), V::digits(x.shl(shift).mul_wide(y)));
                let (fraction, q) = V::digits(high.mul_wide(V::splat(cpu, reciprocal)));
                let (fraction, one) = (fraction + low, V::splat(cpu, 1));
                let r = low - (q + high + one + one.where_less(fraction, low)).mul_low(d);
                let r = r + d.where_less(fraction, r);
                (r - d.where_less(d - one, r)).shr(shift)
            }
            Self::Wrapping => x.mul_low(y),
        }
    }
}
