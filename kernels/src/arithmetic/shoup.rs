//! Harvey's lazy butterflies with Shoup's multiplication, on integer lanes of any width.
//!
//! With `R` the multiplier's radix, the tight and the reduced range are both `[0, t)` and the
//! loose range is `[0, 2t)`, for `t = ROOM p <= R/2`. With room for `2p`, a product needs no
//! correction. With `4p`, one reduction serves two layers, or a rougher product does.

use super::{Butterflies, Twiddle};
use crate::lanes::{Factor, Vector};
use crate::{Modulus, word_inverse};

#[derive(Clone, Copy)]
pub(crate) struct Shoup<V: Vector, const ROOM: u64> {
    cpu: V::Cpu,
    p: V,
    t: V,
    /// `1/p mod R`.
    p_inverse: V,
    one: Factor<V>,
    radix: Factor<V>,
}

impl<V: Vector, const ROOM: u64> Shoup<V, ROOM> {
    /// Whether two products fit the tight range.
    const SKIPS: bool = ROOM >= 2 * V::SHOUP_RANGE;

    pub fn new(cpu: V::Cpu, modulus: Modulus) -> Self {
        let p = modulus.get();
        Self {
            cpu,
            p: V::constant(cpu, p),
            t: V::constant(cpu, ROOM * p),
            p_inverse: V::constant(cpu, word_inverse(p)),
            one: Self::factor(modulus, 1).splat(cpu),
            radix: Self::factor(modulus, Self::product_radix(modulus)).splat(cpu),
        }
    }

    /// Takes `[0, from p)` to `[0, to p)`, for powers of two up to 4.
    #[inline(always)]
    fn narrow(self, mut x: V, from: u64, to: u64) -> V {
        if from > 2 && to <= 2 {
            x = x.reduce_once(if ROOM == 2 { self.t } else { self.p + self.p });
        }
        if from > 1 && to == 1 { x.reduce_once(self.p) } else { x }
    }

    /// `x w` for a loose `x`: tight, and in `[0, 2p)` where it `SKIPS`.
    #[inline(always)]
    fn short_rotate(self, x: V, w: Twiddle<V>) -> V {
        let x = self.rotate(x, w);
        if Self::SKIPS && w.is_none() { self.narrow(x, ROOM, 2) } else { x }
    }

    /// `x ± w y`, which exceed `x` by no more than `short_rotate` returns.
    #[inline(always)]
    fn short_butterfly(self, x: V, y: V, w: Twiddle<V>) -> [V; 2] {
        let (y, bound) =
            (self.short_rotate(y, w), if Self::SKIPS { self.p + self.p } else { self.t });
        [x + y, x + bound - y]
    }
}

impl<V: Vector, const ROOM: u64> Butterflies for Shoup<V, ROOM> {
    type V = V;
    type Sum = V::Wide;

    // Partial products make each term of a block dear, and without room a sum holds only four.
    const BLOCK: usize = if !Self::FUSES_LAYERS || ROOM == 1 && V::LANES > 8 { 4 } else { 8 };
    // Operands are at most p, so this many products stay below 2 p R.
    const TERMS: usize = if ROOM > 1 { 8 } else { 4 };
    const FUSES_LAYERS: bool = V::BITS < 64 || V::LANES == 1;
    const SERVES_CRT: bool = ROOM == 2 && Self::FUSES_LAYERS;

    #[inline(always)]
    fn cpu(self) -> V::Cpu {
        self.cpu
    }

    #[inline(always)]
    fn factor(p: Modulus, w: u64) -> Factor<V::Word> {
        Factor::shoup(p, w, V::BITS)
    }

    /// `w R = companion p + r`, so the companion is `-r / p` modulo `R`.
    #[inline(always)]
    fn factors(self, w: V) -> Factor<V> {
        let minus_r = V::constant(self.cpu, 0) - self.side_times(w, self.radix);
        Factor { value: self.decode(w), companion: minus_r.mul_low(self.p_inverse) }
    }

    #[inline(always)]
    fn encode_word(self, x: V) -> V {
        if let Some((low, high)) = x.word_digits() {
            return self.add(self.mul(low, self.one), self.mul(high, self.radix));
        }
        self.narrow(x - x.mul_high(self.one.companion).mul_low(self.p), 2, ROOM)
    }

    #[inline(always)]
    fn decode(self, x: V) -> V {
        self.narrow(x, ROOM, 1)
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
    fn sum_and_difference(self, x: V, y: V) -> [V; 2] {
        [x + y, x + self.t - y]
    }

    #[inline(always)]
    fn mul(self, x: V, w: Factor<V>) -> V {
        self.narrow(x.mul_shoup(w, self.p, self.t), V::SHOUP_RANGE, ROOM)
    }

    #[inline(always)]
    fn forward_first(self, [a, b, c, d]: [V; 4], w: Twiddle<V>) -> [V; 4] {
        let [a, c] = self.short_butterfly(self.tighten(a), c, w);
        let [b, d] = self.short_butterfly(self.tighten(b), d, w);
        [a, b, c, d]
    }

    /// Where it `SKIPS`, a tight value takes both layers: `4p + 2p + 2p` is loose.
    #[inline(always)]
    fn forward_second(self, [a, b, c, d]: [V; 4], w: [Twiddle<V>; 2]) -> [V; 4] {
        let (a, c) = if Self::SKIPS { (a, c) } else { (self.tighten(a), self.tighten(c)) };
        let ([a, b], [c, d]) = (self.short_butterfly(a, b, w[0]), self.short_butterfly(c, d, w[1]));
        [a, b, c, d]
    }

    #[inline(always)]
    fn inverse_first(self, [a, b, c, d]: [V; 4], w: [Twiddle<V>; 2]) -> [V; 4] {
        let ([a, b], [c, d]) = (self.sum_and_difference(a, b), self.sum_and_difference(c, d));
        [self.tighten(a), self.short_rotate(b, w[0]), self.tighten(c), self.short_rotate(d, w[1])]
    }

    /// Where it `SKIPS`, the sum of the first layer's products is tight as it is.
    #[inline(always)]
    fn inverse_second(self, [a, b, c, d]: [V; 4], w: Twiddle<V>) -> [V; 4] {
        let ([a, c], [b, d]) = (self.inverse2([a, c], w), self.sum_and_difference(b, d));
        [a, if Self::SKIPS { b } else { self.tighten(b) }, c, self.rotate(d, w)]
    }

    #[inline(always)]
    fn product_radix(p: Modulus) -> u64 {
        p.reduce_wide(1 << V::BITS)
    }

    #[inline(always)]
    fn side(self, x: V) -> V {
        self.decode(self.tighten(x))
    }

    #[inline(always)]
    fn side_times(self, x: V, w: Factor<V>) -> V {
        self.narrow(x.mul_shoup(w, self.p, self.t), V::SHOUP_RANGE, 1)
    }

    #[inline(always)]
    fn negate(self, side: V) -> V {
        self.p - side
    }

    #[inline(always)]
    fn zero(self) -> V::Wide {
        V::wide_zero(self.cpu)
    }

    #[inline(always)]
    fn mul_add(self, x: V, y: V, sum: V::Wide) -> V::Wide {
        x.mul_add_wide(y, sum)
    }

    #[inline(always)]
    fn mul_add_window(self, x: V::Word, window: &[V::Word], sum: V::Wide) -> V::Wide {
        V::mul_add_window(self.cpu, x, window, sum)
    }

    /// Montgomery's reduction takes a sum below `2p R` to `(-p, 2p)`. Without room, that does not
    /// fit a digit, and the sum's high digit is reduced first.
    #[inline(always)]
    fn finish(self, sum: V::Wide) -> V {
        if ROOM > 1 {
            return self.narrow(V::reduce_wide(sum, self.p, self.p_inverse) + self.p, 4, ROOM);
        }
        let (low, high) = V::digits(sum);
        self.sub(self.tighten(high), low.mul_low(self.p_inverse).mul_high(self.p))
    }
}
