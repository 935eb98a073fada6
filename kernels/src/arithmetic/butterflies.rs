//! What a transform needs from the arithmetic of one prime.

use crate::Modulus;
use crate::lanes::{Factor, Vector};

pub(crate) type WordOf<F> = <<F as Butterflies>::V as Vector>::Word;
pub(crate) type ArrayOf<F> = <<F as Butterflies>::V as Vector>::Array;

/// A long integer is read in *pieces* of so many bits, which are below any wide CRT prime.
pub const PIECE_BITS: u32 = 48;

/// A butterfly's constant. `None` stands for 1, and is always known at compile time.
pub(crate) type Twiddle<V> = Option<Factor<V>>;

/// Lazy arithmetic modulo an odd prime `p` on one kind of lanes.
///
/// Each implementation defines three nested ranges. Forward transforms keep values *loose*, inverse
/// transforms keep them *tight*, and `mul`, `add`, `sub`, `tighten` and `finish` return *reduced*
/// values, which are tight and can be decoded.
pub(crate) trait Butterflies: Copy + Send + Sync + 'static {
    type V: Vector;
    /// A sum of products of operands.
    type Sum: Copy;

    /// Products stop their transforms at blocks of this length, a power of two.
    const BLOCK: usize;
    /// How many products a `Sum` holds; divides `BLOCK` or exceeds it.
    const TERMS: usize;
    /// How many it holds if one side of each is a piece.
    const PIECE_TERMS: usize = Self::TERMS;

    /// Whether two layers at once are faster than one after the other. They are not where a product
    /// is so long that two in a row overflow the CPU's window of waiting instructions.
    const FUSES_LAYERS: bool = true;

    /// Whether CRT primes run on this arithmetic. Only they get kernels for Garner's algorithm and
    /// for integers that are not yet reduced.
    const SERVES_CRT: bool = false;

    /// Whether `encode` changes a word.
    const ENCODES: bool = false;

    fn cpu(self) -> <Self::V as Vector>::Cpu;

    /// The constant `w < p`, prepared for `mul`.
    fn factor(p: Modulus, w: u64) -> Factor<WordOf<Self>>;

    /// As `factor`, for a reduced value in each lane.
    fn factors(self, w: Self::V) -> Factor<Self::V>;

    /// An integer as a tight value. It is below `p`, or below `1.1 p` and of no more bits.
    #[inline(always)]
    fn encode(self, x: Self::V) -> Self::V {
        x
    }

    /// Any word as a tight value. Needs `p > 2^34`.
    fn encode_word(self, x: Self::V) -> Self::V;

    /// `low + 2^48 high` as a tight value, given two pieces and that `weight`.
    #[inline(always)]
    fn encode_pieces(self, low: Self::V, high: Self::V, weight: Factor<Self::V>) -> Self::V {
        self.add(self.encode(low), self.mul(self.encode(high), weight))
    }

    /// A reduced value as an integer in `[0, p)`.
    fn decode(self, x: Self::V) -> Self::V;
    /// Reduces a loose value.
    fn tighten(self, x: Self::V) -> Self::V;

    /// The sum of tight values.
    fn add(self, x: Self::V, y: Self::V) -> Self::V;
    /// The difference of tight values.
    fn sub(self, x: Self::V, y: Self::V) -> Self::V;
    /// The sum and the difference of tight values, as `mul` takes them. Those of reduced values are
    /// loose.
    #[inline(always)]
    fn sum_and_difference(self, x: Self::V, y: Self::V) -> [Self::V; 2] {
        [self.add(x, y), self.sub(x, y)]
    }

    /// `x w` for a loose `x`.
    fn mul(self, x: Self::V, w: Factor<Self::V>) -> Self::V;

    /// `sum + x`. A sum of two tight values and fewer than `MAX_PRIMES` products is still one
    /// that `tighten` reduces.
    #[inline(always)]
    fn accumulate(self, sum: Self::V, x: Self::V) -> Self::V {
        self.add(sum, x)
    }

    /// As `mul`, without the product if `w` is known to be 1.
    #[inline(always)]
    fn rotate(self, x: Self::V, w: Twiddle<Self::V>) -> Self::V {
        match w {
            Some(w) => self.mul(x, w),
            None => self.tighten(x),
        }
    }

    /// `[x + w y, x - w y]`, from loose to loose.
    #[inline(always)]
    fn forward2(self, [x, y]: [Self::V; 2], w: Twiddle<Self::V>) -> [Self::V; 2] {
        self.sum_and_difference(self.tighten(x), self.rotate(y, w))
    }

    /// `[x + y, (x - y) w]`, from tight to tight.
    #[inline(always)]
    fn inverse2(self, [x, y]: [Self::V; 2], w: Twiddle<Self::V>) -> [Self::V; 2] {
        [self.add(x, y), self.rotate(self.sum_and_difference(x, y)[1], w)]
    }

    /// The first of two forward layers on the quarters of a node, with its twiddle. Only the two
    /// together take loose values to loose values.
    #[inline(always)]
    fn forward_first(self, [a, b, c, d]: [Self::V; 4], w: Twiddle<Self::V>) -> [Self::V; 4] {
        let ([a, c], [b, d]) = (self.forward2([a, c], w), self.forward2([b, d], w));
        [a, b, c, d]
    }

    /// The second, with the twiddles of the node's children.
    #[inline(always)]
    fn forward_second(self, [a, b, c, d]: [Self::V; 4], w: [Twiddle<Self::V>; 2]) -> [Self::V; 4] {
        let ([a, b], [c, d]) = (self.forward2([a, b], w[0]), self.forward2([c, d], w[1]));
        [a, b, c, d]
    }

    /// The first of two inverse layers, with the twiddles of the node's children. Only the two
    /// together take tight values to tight values.
    #[inline(always)]
    fn inverse_first(self, [a, b, c, d]: [Self::V; 4], w: [Twiddle<Self::V>; 2]) -> [Self::V; 4] {
        let ([a, b], [c, d]) = (self.inverse2([a, b], w[0]), self.inverse2([c, d], w[1]));
        [a, b, c, d]
    }

    /// The second, with the node's twiddle.
    #[inline(always)]
    fn inverse_second(self, [a, b, c, d]: [Self::V; 4], w: Twiddle<Self::V>) -> [Self::V; 4] {
        let ([a, c], [b, d]) = (self.inverse2([a, c], w), self.inverse2([b, d], w));
        [a, b, c, d]
    }

    /// The residue that `finish` divides by.
    fn product_radix(p: Modulus) -> u64;
    /// A loose value as a side of a product.
    fn side(self, x: Self::V) -> Self::V;
    /// A loose value times `w`, as a side.
    fn side_times(self, x: Self::V, w: Factor<Self::V>) -> Self::V;
    /// Minus a side, as one.
    fn negate(self, side: Self::V) -> Self::V;
    fn zero(self) -> Self::Sum;
    fn mul_add(self, x: Self::V, y: Self::V, sum: Self::Sum) -> Self::Sum;
    fn finish(self, sum: Self::Sum) -> Self::V;

    /// `mul_add` of one side in every lane and the vector that `window` starts with, which one more
    /// word follows.
    #[inline(always)]
    fn mul_add_window(self, x: WordOf<Self>, window: &[WordOf<Self>], sum: Self::Sum) -> Self::Sum {
        self.mul_add(Vector::splat(self.cpu(), x), Vector::load(self.cpu(), window), sum)
    }
}
