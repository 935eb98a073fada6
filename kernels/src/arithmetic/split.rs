//! Sums modulo `2^50 <= n <= 2^64` on the 32-bit vector multiplier, for factors that are used
//! often.
//!
//! `x c` is congruent to `x_low c + x_high (c 2^32 mod n)`, for the halves of `x`. A factor holds
//! both multiples of `c` in three limbs of 22 bits, so a product takes six multiplications and no
//! carry.

use std::convert::identity;

use super::long_products::LongProducts;
use super::{Sums, float};
use crate::Modulus;
use crate::lanes::{Factor, Floats, Vector64};

const LIMB_BITS: u32 = 22;
/// The estimate of a quotient has so many bits after the point.
const FRACTION_BITS: u32 = 8;

#[derive(Clone, Copy)]
pub(crate) struct Split<V: Vector64> {
    cpu: V::Cpu,
    n: Modulus,
    /// The bits of `n` beyond 52.
    excess: u32,
    /// `2^(44 + excess) / n`.
    reciprocal: f64,
    products: LongProducts,
}

impl<V: Vector64> Split<V> {
    pub fn new(cpu: V::Cpu, n: Modulus) -> Self {
        let excess = 12u32.saturating_sub(n.max().leading_zeros());
        let reciprocal = (1u64 << (2 * LIMB_BITS + excess)) as f64 / (n.max() as f64 + 1.0);
        Self { cpu, n, excess, reciprocal, products: LongProducts::new(n) }
    }

    #[inline(always)]
    fn low_bits(self, x: V, count: u32) -> V {
        x & self.splat((1 << count) - 1)
    }
}

impl<V: Vector64> Sums for Split<V> {
    type V = V;
    type Factor = [V; 6];
    /// Stands for `sum[0] + sum[1] 2^22 + sum[2] 2^44`.
    type Sum = [V; 3];

    const SUMS: usize = 2;

    accessors!(self => self.cpu, self.n);

    #[inline(always)]
    fn factor(self, c: V) -> [V; 6] {
        let shifted = self.finish([self.splat(0), self.low_bits(c, 12).shl(10), c.shr(12)]);
        let mut limbs = [c, c, c, shifted, shifted, shifted];
        for (i, limb) in (0..).zip(&mut limbs) {
            *limb = self.low_bits(limb.shr(i % 3 * LIMB_BITS), LIMB_BITS);
        }
        limbs
    }

    /// Only limbs are shared.
    #[inline(always)]
    fn shared(self, limb: u64) -> V {
        V::splat_half(self.cpu, limb as u32)
    }

    #[inline(always)]
    fn zero(self) -> [V; 3] {
        [self.splat(0); 3]
    }

    /// A product adds less than 2^55 to each word, and less than `2^33 n` to the sum.
    #[inline(always)]
    fn terms(self) -> usize {
        256
    }

    #[inline(always)]
    fn add(self, x: V, [low, middle, high]: [V; 3]) -> [V; 3] {
        [low + self.low_bits(x, 2 * LIMB_BITS), middle, high + x.shr(2 * LIMB_BITS)]
    }

    #[inline(always)]
    fn mul_add(self, x: V, c: [V; 6], mut sum: [V; 3]) -> [V; 3] {
        for (i, sum) in sum.iter_mut().enumerate() {
            *sum = *sum + (x.mul_halves(c[i]) + x.high_half().mul_halves(c[i + 3]));
        }
        sum
    }

    /// The sum `s` is below `2^42 n`, so its `top` is below 2^50. The bits that `top` drops are
    /// worth less than `n/64`, and rounding moves the quotient by less than 1/256. Raised by 1/8,
    /// the estimate exceeds `s / n` by less than 1/4, so the remainder lies in `(-n/4, n)`.
    ///
    /// One word cannot tell those ends apart, but the estimate's fraction can: the remainder is
    /// negative only if that is below 1/4, and then its magnitude is below `n/4`.
    #[inline(always)]
    fn finish(self, [low, middle, high]: [V; 3]) -> V {
        let top = (high + (middle + low.shr(LIMB_BITS)).shr(LIMB_BITS)).shr(self.excess);
        let point = (1u64 << (52 - FRACTION_BITS)) as f64;
        let (reciprocal, raised) = (
            float::splat::<V>(self.cpu, self.reciprocal),
            float::splat::<V>(self.cpu, point + 0.125),
        );
        let estimate = float::encode(self.cpu, top).mul_add(reciprocal, raised).to_bits()
            - self.splat(point.to_bits());
        let (n, q) = (self.splat(self.n.get()), estimate.shr(FRACTION_BITS));
        let r = low + middle.shl(LIMB_BITS) + high.shl(2 * LIMB_BITS) - q.mul_low(n);
        r + n.where_less(estimate & self.splat(3 << (FRACTION_BITS - 2)), r.shr(63))
    }

    #[inline(always)]
    fn product(self, x: V, y: V) -> V {
        self.products.product(self.cpu, x, y)
    }

    /// Shoup's product, if the word has the two spare bits for it.
    #[inline(always)]
    fn times(self, c: u64) -> impl Fn(V) -> V + Copy {
        let (n, c) = (self.splat(self.n.get()), Factor::shoup(self.n, c, 64).splat(self.cpu));
        identity(
            #[inline(always)]
            move |x: V| match self.n.max() >> 62 {
                0 => x.mul_shoup(c, n, n).reduce_once(n + n).reduce_once(n),
                _ => self.product(x, c.value),
            },
        )
    }

    #[inline(always)]
    fn add_residues(self, x: V, y: V) -> V {
        x.add_mod(y, self.splat(self.n.get()))
    }
}
