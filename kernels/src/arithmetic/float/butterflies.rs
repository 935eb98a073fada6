//! Butterflies in `f64` lanes, for primes between 2^31 and 2^50. Words hold the floats' bits.
//!
//! Every bound here is on the magnitude of a value, in units of `p`. It is at most 2 if the value is
//! loose, 1.15 if it is tight and 0.77 if it is reduced. A reduction leaves at most 0.51, and a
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

    #[inline(always)]
    fn times(self, x: V::Floats, w: Twiddle<V>) -> V::Floats {
        value(self.rotate(x.to_bits(), w))
    }
}

impl<V: Vector64> Butterflies for FloatButterflies<V> {
    type V = V;
    type Sum = FloatSum<V::Floats>;

    const BLOCK: usize = if V::LANES > 4 { V::LANES } else { 4 };
    const TERMS: usize = FloatModulus::<V>::TERMS;
    const SERVES_CRT: bool = true;

    #[inline(always)]
    fn cpu(self) -> V::Cpu {
        self.0.cpu
    }

    #[inline(always)]
    fn factor(p: Modulus, w: u64) -> Factor<u64> {
        super::factor(w, p.get())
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

    /// A tight value and 8 reduced ones add up to at most 1.15 + 8 * 0.77 < 8, so the sum stays
    /// below 2^53 and is exact.
    #[inline(always)]
    fn accumulate(self, sum: V, x: V) -> V {
        (value(sum) + value(x)).to_bits()
    }

    /// Takes loose values to a reduced `x` and a product, which add up to at most 0.51 + 0.57.
    #[inline(always)]
    fn forward2(self, [x, y]: [V; 2], w: Twiddle<V>) -> [V; 2] {
        let (x, y) = (self.0.reduce(value(x)), self.times(value(y), w));
        [(x + y).to_bits(), (x - y).to_bits()]
    }

    #[inline(always)]
    fn inverse2(self, [x, y]: [V; 2], w: Twiddle<V>) -> [V; 2] {
        [self.add(x, y), self.times(value(x) - value(y), w).to_bits()]
    }

    /// One reduction serves both layers. From loose values, `b ± w d` is at most 2.57, so an output
    /// is the reduced `a` and two products: at most 0.51 + 0.57 + 0.59.
    #[inline(always)]
    fn forward4(self, [a, b, c, d]: [V; 4], w: [Twiddle<V>; 3]) -> [V; 4] {
        let m = self.0;
        let (c, d) = (self.times(value(c), w[0]), self.times(value(d), w[0]));
        let (a, b) = (m.reduce(value(a)), value(b));
        let (b, d) = (self.times(b + d, w[1]), self.times(b - d, w[2]));
        let (a, c) = (a + c, a - c);
        [(a + b).to_bits(), (a - b).to_bits(), (c + d).to_bits(), (c - d).to_bits()]
    }

    /// One reduction serves both layers. From tight values, the first leaves `a, c <= 2.3` and
    /// `b, d <= 0.572`, so the four outputs are at most 0.51, 1.144, 0.94 and 0.54.
    #[inline(always)]
    fn inverse4(self, [a, b, c, d]: [V; 4], w: [Twiddle<V>; 3]) -> [V; 4] {
        let m = self.0;
        let (a, b, c, d) = (value(a), value(b), value(c), value(d));
        let (a, b, c, d) = (a + b, self.times(a - b, w[1]), c + d, self.times(c - d, w[2]));
        let large = if let Some(w) = w[0] { m.mul_large(a - c, w) } else { m.reduce(a - c) };
        let (a, b, c, d) = (m.reduce(a + c), b + d, large, self.times(b - d, w[0]));
        [a.to_bits(), b.to_bits(), c.to_bits(), d.to_bits()]
    }

    #[inline(always)]
    fn left(self, x: V) -> V {
        self.tighten(x)
    }

    #[inline(always)]
    fn right(self, x: V) -> V {
        self.tighten(x)
    }

    /// Takes 0.51 to at most 0.52, which keeps a product of operands below `0.27 p^2`.
    #[inline(always)]
    fn twist(self, x: V, w: Factor<V>, negate: bool) -> V {
        let x = if negate { self.0.splat(-0.0) - value(x) } else { value(x) };
        self.0.mul(x, w).to_bits()
    }

    #[inline(always)]
    fn product(self, left: V, right: V) -> Self::Sum {
        self.mul_add(left, right, self.0.start_sum(self.0.splat(-0.0)))
    }

    #[inline(always)]
    fn mul_add(self, left: V, right: V, sum: Self::Sum) -> Self::Sum {
        self.0.mul_add(value(left), value(right), sum)
    }

    /// Four products are at most `1.08 p^2`, which one step takes to 0.77.
    #[inline(always)]
    fn finish(self, sum: Self::Sum) -> V {
        if Self::BLOCK == 4 { self.0.finish_short(sum) } else { self.0.finish(sum) }.to_bits()
    }
}
