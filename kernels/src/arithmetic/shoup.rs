//! Harvey's lazy butterflies with Shoup's multiplication, on integer lanes of any width.
//!
//! With `R` the multiplier's radix, the tight and the reduced range are both `[0, t)` and the
//! loose range is `[0, 2t)`, where `t = 2p` if `LAZY` (for `p < R/4`), else `t = p` (for `p < R/2`).

use super::{Butterflies, Twiddle};
use crate::lanes::{Factor, Vector};
use crate::{Modulus, Word, word_inverse};

#[derive(Clone, Copy)]
pub(crate) struct Shoup<V: Vector, const LAZY: bool> {
    cpu: V::Cpu,
    p: V,
    t: V,
    /// `1/p mod R`.
    p_inverse: V,
    one: Factor<V>,
    radix: Factor<V>,
}

impl<V: Vector, const LAZY: bool> Shoup<V, LAZY> {
    pub fn new(cpu: V::Cpu, modulus: Modulus) -> Self {
        let p = modulus.get();
        Self {
            cpu,
            p: V::constant(cpu, p),
            t: V::constant(cpu, if LAZY { 2 * p } else { p }),
            p_inverse: V::constant(cpu, word_inverse(p)),
            one: Self::factor(modulus, 1).splat(cpu),
            radix: Self::factor(modulus, modulus.reduce_wide(1 << V::BITS)).splat(cpu),
        }
    }
}

impl<V: Vector, const LAZY: bool> Butterflies for Shoup<V, LAZY> {
    type V = V;
    type Sum = V::Wide;

    const BLOCK: usize = if V::LANES > 8 { V::LANES } else { 8 };
    // Operands are at most p, so this many products stay below 2 t R <= R^2.
    const TERMS: usize = if LAZY { 16 } else { 4 };
    const FUSES_LAYERS: bool = V::BITS < 64 || V::LANES == 1;
    const SERVES_CRT: bool = LAZY && (V::BITS < 64 || V::LANES == 1);

    #[inline(always)]
    fn cpu(self) -> V::Cpu {
        self.cpu
    }

    #[inline(always)]
    fn factor(p: Modulus, w: u64) -> Factor<V::Word> {
        let quotient = p.quotient(w) >> (64 - V::BITS);
        Factor { value: Word::truncate(w), companion: Word::truncate(quotient) }
    }

    #[inline(always)]
    fn encode_word(self, x: V) -> V {
        if let Some((low, high)) = x.word_digits() {
            return self.add(self.mul(low, self.one), self.mul(high, self.radix));
        }
        let x = x - x.mul_high(self.one.companion).mul_low(self.p);
        if LAZY { x } else { x.reduce_once(self.p) }
    }

    #[inline(always)]
    fn decode(self, x: V) -> V {
        if LAZY { x.reduce_once(self.p) } else { x }
    }

    #[inline(always)]
    fn tighten(self, x: V) -> V {
        x.reduce_once(self.t)
    }

    #[inline(always)]
    fn add(self, x: V, y: V) -> V {
        self.tighten(x + y)
    }

    #[inline(always)]
    fn sub(self, x: V, y: V) -> V {
        self.tighten(x + self.t - y)
    }

    #[inline(always)]
    fn mul(self, x: V, w: Factor<V>) -> V {
        let product = x.mul_shoup(w, self.p, self.t);
        if LAZY { product } else { product.reduce_once(self.p) }
    }

    #[inline(always)]
    fn forward2(self, [x, y]: [V; 2], w: Twiddle<V>) -> [V; 2] {
        let (x, y) = (self.tighten(x), self.rotate(y, w));
        [x + y, x + self.t - y]
    }

    #[inline(always)]
    fn inverse2(self, [x, y]: [V; 2], w: Twiddle<V>) -> [V; 2] {
        [self.add(x, y), self.rotate(x + self.t - y, w)]
    }

    #[inline(always)]
    fn left(self, x: V) -> V {
        self.decode(self.tighten(x))
    }

    #[inline(always)]
    fn right(self, x: V) -> V {
        self.decode(self.mul(x, self.radix))
    }

    #[inline(always)]
    fn twist(self, x: V, w: Factor<V>, negate: bool) -> V {
        let product = self.decode(self.mul(x, w));
        if negate { self.p - product } else { product }
    }

    #[inline(always)]
    fn product(self, left: V, right: V) -> V::Wide {
        left.mul_wide(right)
    }

    #[inline(always)]
    fn mul_add(self, left: V, right: V, sum: V::Wide) -> V::Wide {
        left.mul_add_wide(right, sum)
    }

    /// Montgomery's reduction: subtract the multiple of `p` that has the same low digit.
    #[inline(always)]
    fn finish(self, sum: V::Wide) -> V {
        let (low, high) = V::digits(sum);
        // Up to 8 products leave the high digit below 2p.
        let high = if LAZY && Self::BLOCK <= 8 { high } else { self.tighten(high) };
        self.sub(high, low.mul_low(self.p_inverse).mul_high(self.p))
    }
}
