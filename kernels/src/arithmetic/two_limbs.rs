//! Short sums modulo an odd `n < 2^60` on the 32-bit vector multiplier: two limbs of 30 bits, and
//! Montgomery's reduction with `R = 2^60`.
//!
//! [`Split`](super::Split) holds far longer sums, but takes as long over a factor as this takes
//! over a whole step of Euclid's algorithm, where every step has new ones.

use super::Sums;
use crate::OddModulus;
use crate::lanes::Halves;

const LIMB_BITS: u32 = 30;
const LIMB: u64 = (1 << LIMB_BITS) - 1;

#[derive(Clone, Copy)]
pub(crate) struct TwoLimbs<V: Halves> {
    pub cpu: V::Cpu,
    pub m: OddModulus,
}

impl<V: Halves> TwoLimbs<V> {
    /// Adds the multiple of `n` that clears the low limb of `x`, and drops that limb.
    #[inline(always)]
    fn shift_out(self, x: V) -> V {
        let n = self.m.n.get();
        let q = x.mul_halves(self.splat(self.m.inverse.wrapping_neg())) & self.splat(LIMB);
        (x + q.mul_halves(self.splat(n & LIMB))).shr(LIMB_BITS)
            + q.mul_halves(self.splat(n >> LIMB_BITS))
    }

    /// The residue of `sum / R`. With `terms` products the quotient is below `(terms + 1) n`.
    #[inline(always)]
    fn divide(self, [low, middle, high]: [V; 3], terms: usize) -> V {
        let mut x = high + self.shift_out(middle + self.shift_out(low));
        for multiple in [4, 2, 1] {
            if multiple <= terms as u64 {
                x = x.reduce_once(self.splat(multiple * self.m.n.get()));
            }
        }
        x
    }
}

impl<V: Halves> Sums for TwoLimbs<V> {
    type V = V;
    /// One limb in each half of the lane.
    type Factor = V;
    /// Stands for `sum[0] + sum[1] 2^30 + sum[2] 2^60`.
    type Sum = [V; 3];

    const SUMS: usize = 2;

    accessors!(self => self.cpu, self.m.n);

    #[inline(always)]
    fn factor(self, c: V) -> V {
        (c & self.splat(LIMB)) | c.shr(LIMB_BITS).shl(32)
    }

    #[inline(always)]
    fn zero(self) -> [V; 3] {
        [self.splat(0); 3]
    }

    /// A product adds two terms below 2^60 to the middle word, and so does the reduction.
    #[inline(always)]
    fn terms(self) -> usize {
        6
    }

    #[inline(always)]
    fn add(self, x: V, [low, middle, high]: [V; 3]) -> [V; 3] {
        [low + x, middle, high]
    }

    #[inline(always)]
    fn mul_add(self, x: V, c: V, [low, middle, high]: [V; 3]) -> [V; 3] {
        let (x0, x1, c1) = (x & self.splat(LIMB), x.shr(LIMB_BITS), c.high_half());
        let cross = x0.mul_halves(c1) + x1.mul_halves(c);
        [low + x0.mul_halves(c), middle + cross, high + x1.mul_halves(c1)]
    }

    #[inline(always)]
    fn finish(self, sum: [V; 3]) -> V {
        self.times(self.radix())(self.divide(sum, self.terms()))
    }

    #[inline(always)]
    fn radix(self) -> u64 {
        self.m.n.reduce(1 << (2 * LIMB_BITS))
    }

    #[inline(always)]
    fn short_sum<const N: usize>(self, x: [V; N], c: [V; N]) -> V {
        self.divide(self.unreduced(x, c), N)
    }

    #[inline(always)]
    fn short_product(self, a: u64, b: u64) -> u64 {
        self.m.mul(a << (64 - 2 * LIMB_BITS), b)
    }
}
