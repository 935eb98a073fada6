//! Sums modulo `n < 2^31` on the 32-bit vector multiplier: a product, and a sum, fit a lane.

use std::convert::identity;

use super::Sums;
use crate::lanes::{Factor, Halves};
use crate::{Modulus, word_inverse};

/// With `MONTGOMERY`, for odd `n < 2^30`, short sums are divided by `R = 2^32`.
#[derive(Clone, Copy)]
// Each ring boxes several, and the allocator is slow to align them as vectors.
#[repr(Rust, packed(8))]
pub(crate) struct Small<V: Halves, const MONTGOMERY: bool = false> {
    cpu: V::Cpu,
    n: Modulus,
    /// Multipliers are kept in every lane. Spread in a kernel, they would have their high halves
    /// cleared outside its loops, and inside those LLVM would multiply by both halves.
    spread_n: V,
    /// `2^32 mod n`.
    radix: Factor<V>,
    /// `floor(2^32 / n)`.
    reciprocal: V,
    /// The width `b` of `n`, and `floor((4^b - 1) / n)`.
    barrett: (u32, V),
    /// `-1/n mod 2^32`, with `MONTGOMERY`.
    inverse: V,
    terms: usize,
}

#[inline(always)]
fn first<V: Halves>(x: V) -> u64 {
    x.to_array().as_ref()[0]
}

impl<V: Halves, const MONTGOMERY: bool> Small<V, MONTGOMERY> {
    pub fn new(cpu: V::Cpu, n: Modulus) -> Self {
        let (radix, bits) = (n.reduce(1 << 32), n.get().ilog2() + 1);
        // A folded sum is below (radix + 1) 2^32 <= 2^63, which leaves room for 2 terms or more.
        let terms = (u64::MAX - ((radix + 1) << 32)) / (n.max() * n.max());
        Self {
            cpu,
            n,
            spread_n: V::splat(cpu, n.get()),
            radix: Factor::shoup(n, radix, 32).splat(cpu),
            reciprocal: V::splat(cpu, (1 << 32) / n.get()),
            barrett: (bits, V::splat(cpu, ((1 << (2 * bits)) - 1) / n.get())),
            inverse: V::splat(
                cpu,
                if MONTGOMERY { word_inverse(n.get()).wrapping_neg() } else { 0 },
            ),
            terms: terms.min(1 << 30) as usize,
        }
    }

    /// Shoup's product: takes the low half of `x`, whatever it is, to `x c` in `[0, 2n)`.
    #[inline(always)]
    fn mul_lazy(self, x: V, c: Factor<V>) -> V {
        x.mul_halves(c.value) - x.mul_halves(c.companion).high_half().mul_halves(self.spread_n)
    }

    /// Takes `[0, 4n)` to `[0, n)`.
    #[inline(always)]
    fn reduce_twice(self, x: V) -> V {
        x.reduce_once(self.spread_n + self.spread_n).reduce_once(self.spread_n)
    }
}

impl<V: Halves, const MONTGOMERY: bool> Sums for Small<V, MONTGOMERY> {
    type V = V;
    type Factor = V;
    type Sum = V;

    const SUMS: usize = 4;

    accessors!(self => self.cpu, self.n);

    #[inline(always)]
    fn factor(self, c: V) -> V {
        c
    }

    #[inline(always)]
    fn shared(self, x: u64) -> V {
        V::splat_half(self.cpu, x as u32)
    }

    #[inline(always)]
    fn faults<const N: usize>(self, x: [V; N]) -> V {
        V::above_half(self.cpu, x, self.splat(self.n.max()))
    }

    #[inline(always)]
    fn zero(self) -> V {
        self.splat(0)
    }

    #[inline(always)]
    fn terms(self) -> usize {
        self.terms
    }

    #[inline(always)]
    fn add(self, x: V, sum: V) -> V {
        sum + x
    }

    #[inline(always)]
    fn mul_add(self, x: V, c: V, sum: V) -> V {
        sum + x.mul_halves(c)
    }

    #[inline(always)]
    fn fold(self, sum: V) -> V {
        sum.low_half() + sum.high_half().mul_halves(self.radix.value)
    }

    /// Each half of the sum is reduced to `[0, 2n)`.
    #[inline(always)]
    fn finish(self, sum: V) -> V {
        let q = sum.mul_halves(self.reciprocal).high_half();
        let low = sum.low_half() - q.mul_halves(self.spread_n);
        self.reduce_twice(low + self.mul_lazy(sum.high_half(), self.radix))
    }

    /// Barrett's estimate of the quotient, from the top `b + 1` bits, falls short by at most 2.
    #[inline(always)]
    fn product(self, x: V, y: V) -> V {
        let (product, (bits, reciprocal)) = (x.mul_halves(y), self.barrett);
        let q = product.shr(bits - 1).mul_halves(reciprocal).shr(bits + 1);
        self.reduce_twice(product - q.mul_halves(self.spread_n))
    }

    #[inline(always)]
    fn times(self, c: u64) -> impl Fn(V) -> V + Copy {
        let c = Factor::shoup(self.n, c, 32).splat(self.cpu);
        identity(
            #[inline(always)]
            move |x| self.mul_lazy(x, c).reduce_once(self.spread_n),
        )
    }

    #[inline(always)]
    fn radix(self) -> u64 {
        if MONTGOMERY { first(self.radix.value) } else { 1 }
    }

    /// Four products add up to less than `n R`, which Montgomery's reduction takes below `2n`.
    #[inline(always)]
    fn short_sum<const N: usize>(self, x: [V; N], c: [V; N]) -> V {
        let sum = self.unreduced(x, c);
        if !MONTGOMERY {
            return self.finish(sum);
        }
        let multiple = sum.mul_halves(self.inverse).mul_halves(self.spread_n);
        (sum + multiple).shr(32).reduce_once(self.spread_n)
    }

    #[inline(always)]
    fn short_product(self, a: u64, b: u64) -> u64 {
        if !MONTGOMERY {
            return self.n.mul(a, b);
        }
        let multiple =
            u64::from(((a * b) as u32).wrapping_mul(first(self.inverse) as u32)) * self.n.get();
        self.n.sub((a * b + multiple) >> 32, self.n.get())
    }
}
