//! Butterflies in `f64` lanes, for primes between 2^31 and 2^50. Words hold the floats' bits.
//!
//! Every bound here is on the magnitude of a value, in units of `p`. It is at most 2 if the value
//! is loose, 1.15 if it is tight and 0.82 if it is reduced. A reduction leaves at most 0.51, and a
//! product by a twiddle takes `a <= 4` to `1/2 + a/32`.

use super::{FloatModulus, FloatSum, value};
use crate::Modulus;
use crate::arithmetic::{Butterflies, PIECE_BITS, Twiddle};
use crate::lanes::{Factor, Floats, Vector64};

#[derive(Clone, Copy)]
pub(crate) struct FloatButterflies<V: Vector64>(FloatModulus<V>);

impl<V: Vector64> FloatButterflies<V> {
    pub fn new(cpu: V::Cpu, p: Modulus) -> Self {
        Self(FloatModulus::new(cpu, p.get()))
    }
}

impl<V: Vector64> Butterflies for FloatButterflies<V> {
    type V = V;
    type Sum = FloatSum<V::Floats>;

    const BLOCK: usize = 4;
    const TERMS: usize = 4;
    /// A piece is at most 0.26, less than half of a side.
    const PIECE_TERMS: usize = 8;
    const SERVES_CRT: bool = true;
    const ENCODES: bool = true;

    #[inline(always)]
    fn cpu(self) -> V::Cpu {
        self.0.cpu
    }

    #[inline(always)]
    fn factor(p: Modulus, w: u64) -> Factor<u64> {
        super::factor(w, p.get())
    }

    #[inline(always)]
    fn factors(self, w: V) -> Factor<V> {
        let w = self.0.reduce(value(w));
        Factor { value: w.to_bits(), companion: (w / self.0.splat(self.0.n)).to_bits() }
    }

    #[inline(always)]
    fn encode(self, x: V) -> V {
        self.0.encode(x).to_bits()
    }

    #[inline(always)]
    fn encode_word(self, x: V) -> V {
        self.0.encode_pair(x.low_half(), x.shr(32), 32).to_bits()
    }

    /// The high piece reduces to at most 0.51, and the low one is at most 0.26.
    #[inline(always)]
    fn encode_pieces(self, low: V, high: V, _: Factor<V>) -> V {
        self.0.encode_pair(low, high, PIECE_BITS).to_bits()
    }

    #[inline(always)]
    fn decode(self, x: V) -> V {
        self.0.decode(value(x))
    }

    #[inline(always)]
    fn tighten(self, x: V) -> V {
        self.0.reduce(value(x)).to_bits()
    }

    #[inline(always)]
    fn add(self, x: V, y: V) -> V {
        self.0.reduce(value(x) + value(y)).to_bits()
    }

    #[inline(always)]
    fn sub(self, x: V, y: V) -> V {
        self.0.reduce(value(x) - value(y)).to_bits()
    }

    #[inline(always)]
    fn mul(self, x: V, w: Factor<V>) -> V {
        self.0.mul(value(x), w).to_bits()
    }

    /// Two tight values and 7 products add up to at most 2 * 1.15 + 7 * 0.563 < 8, so the sum stays
    /// below 2^53 and is exact.
    #[inline(always)]
    fn accumulate(self, sum: V, x: V) -> V {
        (value(sum) + value(x)).to_bits()
    }

    #[inline(always)]
    fn sum_and_difference(self, x: V, y: V) -> [V; 2] {
        [(value(x) + value(y)).to_bits(), (value(x) - value(y)).to_bits()]
    }

    /// One reduction serves both layers. This one leaves at most 0.51 + 0.57 in the first half and
    /// 2.57 in the second.
    #[inline(always)]
    fn forward_first(self, [a, b, c, d]: [V; 4], w: Twiddle<V>) -> [V; 4] {
        let (c, d) = (self.rotate(c, w), self.rotate(d, w));
        let ([a, c], [b, d]) =
            (self.sum_and_difference(self.tighten(a), c), self.sum_and_difference(b, d));
        [a, b, c, d]
    }

    /// Leaves at most 1.08 + 0.59.
    #[inline(always)]
    fn forward_second(self, [a, b, c, d]: [V; 4], w: [Twiddle<V>; 2]) -> [V; 4] {
        let (b, d) = (self.rotate(b, w[0]), self.rotate(d, w[1]));
        let ([a, b], [c, d]) = (self.sum_and_difference(a, b), self.sum_and_difference(c, d));
        [a, b, c, d]
    }

    /// One reduction serves both layers. This one leaves sums of at most 2.3, and products of at
    /// most 0.572.
    #[inline(always)]
    fn inverse_first(self, [a, b, c, d]: [V; 4], w: [Twiddle<V>; 2]) -> [V; 4] {
        let ([a, b], [c, d]) = (self.sum_and_difference(a, b), self.sum_and_difference(c, d));
        [a, self.rotate(b, w[0]), c, self.rotate(d, w[1])]
    }

    /// Leaves at most 0.51, 1.144, 0.94 and 0.54.
    #[inline(always)]
    fn inverse_second(self, [a, b, c, d]: [V; 4], w: Twiddle<V>) -> [V; 4] {
        let ([a, c], [b, d]) = (self.sum_and_difference(a, c), self.sum_and_difference(b, d));
        let c =
            if let Some(w) = w { self.0.mul_large(value(c), w).to_bits() } else { self.tighten(c) };
        [self.tighten(a), b, c, self.rotate(d, w)]
    }

    #[inline(always)]
    fn product_radix(_: Modulus) -> u64 {
        1
    }

    #[inline(always)]
    fn side(self, x: V) -> V {
        self.tighten(x)
    }

    #[inline(always)]
    fn side_times(self, x: V, w: Factor<V>) -> V {
        self.mul(x, w)
    }

    #[inline(always)]
    fn negate(self, side: V) -> V {
        (self.0.splat(-0.0) - value(side)).to_bits()
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        self.0.start_sum(self.0.splat(-0.0))
    }

    #[inline(always)]
    fn mul_add(self, x: V, y: V, sum: Self::Sum) -> Self::Sum {
        self.0.mul_add(value(x), value(y), sum)
    }

    /// A side is at most 0.563, so four products are at most `1.27 p^2`,
    /// which one step takes to 0.82.
    #[inline(always)]
    fn finish(self, sum: Self::Sum) -> V {
        self.0.finish_short(sum).to_bits()
    }
}
