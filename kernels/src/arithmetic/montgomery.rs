//! Montgomery's multiplication for primes that leave no spare bit in a word.
//!
//! Every value is in `[0, p)`. Only constants carry the factor 2^64, so data never changes form.

use super::Butterflies;
use crate::lanes::{Factor, Halves};
use crate::{Modulus, word_inverse};

/// 2^64 - 2^32 + 1, whose reduction needs one short product.
pub(crate) const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;

#[derive(Clone, Copy)]
pub(crate) struct Montgomery<V: Halves, const IS_GOLDILOCKS: bool> {
    cpu: V::Cpu,
    p: V,
    /// `1/p mod 2^64`.
    p_inverse: V,
    one: Factor<V>,
    radix: Factor<V>,
}

impl<V: Halves, const IS_GOLDILOCKS: bool> Montgomery<V, IS_GOLDILOCKS> {
    pub fn new(cpu: V::Cpu, modulus: Modulus) -> Self {
        Self {
            cpu,
            p: V::splat(cpu, modulus.get()),
            p_inverse: V::splat(cpu, word_inverse(modulus.get())),
            one: Self::factor(modulus, 1).splat(cpu),
            radix: Self::factor(modulus, Self::product_radix(modulus)).splat(cpu),
        }
    }

    /// `x y / 2^64`, for `x y < p 2^64`: subtract the multiple `q p` that has the same low word.
    #[inline(always)]
    fn mul_reduce(self, x: V, y: V) -> V {
        if IS_GOLDILOCKS {
            return self.mul_goldilocks(x, y);
        }
        let (low, high) = V::digits(x.mul_wide(y));
        self.sub(high, low.mul_low(self.p_inverse).mul_high(self.p))
    }

    /// The same from the four partial products, for `y < p`.
    ///
    /// With `t = 2^32`, `1/t = 1 - t`. So dividing by `t` adds the lowest digit `l` to the next and
    /// takes it from the third; the second division does the same with the new lowest digit `m`.
    /// No sum passes `(t - 1)^2 + 2 (t - 1) < 2^64`, and `high` and `l + m (t - 1)` are below `p`.
    #[inline(always)]
    fn mul_goldilocks(self, x: V, y: V) -> V {
        let (x_high, y_high, low) = (x.high_half(), y.high_half(), x.mul_halves(y));
        let (l, first) = (low.low_half(), x_high.mul_halves(y) + low.shr(32));
        let second = x.mul_halves(y_high) + l + first.low_half();
        let high = x_high.mul_halves(y_high) + first.shr(32) + second.shr(32);
        self.sub(high, l + second.mul_halves(V::splat(self.cpu, 0) - self.p))
    }
}

impl<V: Halves, const IS_GOLDILOCKS: bool> Butterflies for Montgomery<V, IS_GOLDILOCKS> {
    type V = V;
    /// `None` before the first product, as is always known at compile time.
    type Sum = Option<V>;

    // Sums save nothing here, so blocks are short.
    const BLOCK: usize = 2;
    const TERMS: usize = usize::MAX;
    const FUSES_LAYERS: bool = V::LANES == 1;

    #[inline(always)]
    fn cpu(self) -> V::Cpu {
        self.cpu
    }

    #[inline(always)]
    fn factor(p: Modulus, w: u64) -> Factor<u64> {
        // w 2^64 = quotient p + value, so value / p = -quotient modulo 2^64.
        let companion = p.quotient(w).wrapping_neg();
        Factor { value: companion.wrapping_mul(p.get()), companion }
    }

    #[inline(always)]
    fn factors(self, w: V) -> Factor<V> {
        let value = self.mul(w, self.radix);
        Factor { value, companion: value.mul_low(self.p_inverse) }
    }

    #[inline(always)]
    fn encode_word(self, x: V) -> V {
        self.mul(x, self.one)
    }

    #[inline(always)]
    fn decode(self, x: V) -> V {
        x
    }

    #[inline(always)]
    fn tighten(self, x: V) -> V {
        x
    }

    #[inline(always)]
    fn add(self, x: V, y: V) -> V {
        x.add_mod(y, self.p)
    }

    #[inline(always)]
    fn sub(self, x: V, y: V) -> V {
        x.sub_mod(y, self.p)
    }

    #[inline(always)]
    fn mul(self, x: V, w: Factor<V>) -> V {
        if IS_GOLDILOCKS {
            return self.mul_reduce(x, w.value);
        }
        self.sub(x.mul_high(w.value), x.mul_low(w.companion).mul_high(self.p))
    }

    #[inline(always)]
    fn product_radix(p: Modulus) -> u64 {
        p.reduce_wide(1 << 64)
    }

    #[inline(always)]
    fn side(self, x: V) -> V {
        x
    }

    #[inline(always)]
    fn side_times(self, x: V, w: Factor<V>) -> V {
        self.mul(x, w)
    }

    #[inline(always)]
    fn negate(self, side: V) -> V {
        self.sub(V::splat(self.cpu, 0), side)
    }

    #[inline(always)]
    fn zero(self) -> Option<V> {
        None
    }

    #[inline(always)]
    fn mul_add(self, x: V, y: V, sum: Option<V>) -> Option<V> {
        let product = self.mul_reduce(x, y);
        Some(if let Some(sum) = sum { self.add(sum, product) } else { product })
    }

    #[inline(always)]
    fn finish(self, sum: Option<V>) -> V {
        sum.unwrap_or(V::splat(self.cpu, 0))
    }
}
