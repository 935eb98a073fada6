//! What every kernel outside the transforms needs from the arithmetic of one modulus.

use std::convert::identity;
use std::ops::Range;

use crate::Modulus;
use crate::lanes::{Cpu, Vector};

/// Sums of products modulo any `n`, with a residue in each lane.
///
/// Reducing a product costs several times as much as forming it. So a kernel adds up products in a
/// `Sum`, which is as wide as the multiplier needs, and reduces once. A product has two sides: the
/// *operand*, which is cheap to prepare, and the *factor*, which a kernel should prepare once and
/// use often.
///
/// Inputs are residues. An operand and an addend of 32 bits may also start a sum, and except on
/// 32-bit multipliers any integer below 2^50 may be either. The provided methods are right for
/// every multiplier, and each overrides those that it has a shorter way to.
pub(crate) trait Sums: Copy + Send + Sync + 'static {
    type V: Vector;
    type Factor: Parts<Self::V>;
    type Sum: Copy;

    /// How many sums the registers hold at once: 2 or 4.
    const SUMS: usize;

    fn cpu(self) -> <Self::V as Vector>::Cpu;
    fn modulus(self) -> Modulus;

    /// Zero stays zero.
    #[inline(always)]
    fn operand(self, x: Self::V) -> Self::V {
        x
    }

    fn factor(self, c: Self::V) -> Self::Factor;

    fn zero(self) -> Self::Sum;
    /// How many products fit a sum that is folded or holds one addend. Any sum that starts at zero
    /// has room for four products, or for three and two addends.
    fn terms(self) -> usize;
    /// `sum + x`.
    fn add(self, x: Self::V, sum: Self::Sum) -> Self::Sum;
    /// `sum + x c`, for an operand `x`.
    fn mul_add(self, x: Self::V, c: Self::Factor, sum: Self::Sum) -> Self::Sum;
    /// The residue of a sum.
    fn finish(self, sum: Self::Sum) -> Self::V;

    /// Makes room in a sum, and keeps its residue.
    #[inline(always)]
    fn fold(self, sum: Self::Sum) -> Self::Sum {
        self.add(self.finish(sum), self.zero())
    }

    /// The residue `x y`.
    #[inline(always)]
    fn product(self, x: Self::V, y: Self::V) -> Self::V {
        self.finish(self.mul_add(self.operand(x), self.factor(y), self.zero()))
    }

    /// The map from `x` to the residue `c x`.
    #[inline(always)]
    fn times(self, c: u64) -> impl Fn(Self::V) -> Self::V + Copy {
        let c = self.constant(self.modulus().mul(c, self.radix()));
        identity(
            #[inline(always)]
            move |x| self.short_sum([x], [c]),
        )
    }

    /// The residue of the unit `R` that `short_sum` and `short_product` divide by: the radix of
    /// Montgomery's reduction where that is the quicker one, and otherwise 1.
    #[inline(always)]
    fn radix(self) -> u64 {
        1
    }

    /// The residue of the sum of `x[i] c[i] / R`, for `N <= 4` residues `x[i]`.
    #[inline(always)]
    fn short_sum<const N: usize>(self, x: [Self::V; N], c: [Self::Factor; N]) -> Self::V {
        self.finish(self.unreduced(x, c))
    }

    /// The residue `a b / R`.
    #[inline(always)]
    fn short_product(self, a: u64, b: u64) -> u64 {
        self.modulus().mul(a, b)
    }

    /// The sum of `x[i] c[i]`, for `N <= 4` residues `x[i]`.
    #[inline(always)]
    fn unreduced<const N: usize>(self, x: [Self::V; N], c: [Self::Factor; N]) -> Self::Sum {
        let mut sum = self.zero();
        for i in 0..N {
            sum = self.mul_add(self.operand(x[i]), c[i], sum);
        }
        sum
    }

    /// Lets `add` add the products numbered in `range` to each of `sums`, in runs that fit, and
    /// folds the sums between runs.
    #[inline(always)]
    fn add_in_runs(
        self,
        sums: &mut [Self::Sum],
        mut range: Range<usize>,
        mut add: impl FnMut(&mut [Self::Sum], Range<usize>),
    ) {
        loop {
            let end = range.end.min(range.start.saturating_add(self.terms()));
            add(sums, range.start..end);
            if end == range.end {
                return;
            }
            range.start = end;
            for sum in sums.iter_mut() {
                *sum = self.fold(*sum);
            }
        }
    }

    /// Calls `f` from a function that is compiled for this multiplier. See `vectorized!`.
    #[inline(always)]
    fn run<T>(self, f: impl FnOnce() -> T) -> T {
        self.cpu().run(f)
    }

    #[inline(always)]
    fn splat(self, x: u64) -> Self::V {
        Vector::constant(self.cpu(), x)
    }

    #[inline(always)]
    fn load(self, x: &[u64]) -> Self::V {
        Vector::load(self.cpu(), x)
    }

    /// As `splat`, for a part of a factor, or where factors have one part, for a residue that will
    /// only be multiplied.
    #[inline(always)]
    fn shared(self, x: u64) -> Self::V {
        self.splat(x)
    }

    /// The factor `c` in every lane.
    #[inline(always)]
    fn constant(self, c: u64) -> Self::Factor {
        self.factor(self.splat(c))
    }

    /// Not zero in the lanes where one of the vectors has no residue.
    #[inline(always)]
    fn faults<const N: usize>(self, x: [Self::V; N]) -> Self::V {
        Vector::above(self.cpu(), x, self.splat(self.modulus().max()))
    }

    /// `x + y` on residues.
    #[inline(always)]
    fn add_residues(self, x: Self::V, y: Self::V) -> Self::V {
        (x + y).reduce_once(self.splat(self.modulus().get()))
    }
}

/// Sums whose factors are one vector, so that a table of them is a slice of words.
pub(crate) trait CompactSums: Sums<Factor = <Self as Sums>::V> {}

impl<S: Sums<Factor = <S as Sums>::V>> CompactSums for S {}

/// The vectors that a factor consists of.
pub(crate) trait Parts<V: Vector>: Copy {
    const COUNT: usize;

    /// Writes the parts of each lane in turn.
    fn spill(self, words: &mut [u64]);
    /// One spilled lane in every lane.
    fn broadcast(s: impl Sums<V = V>, words: &[u64]) -> Self;
}

impl<V: Vector> Parts<V> for V {
    const COUNT: usize = 1;

    #[inline(always)]
    fn spill(self, words: &mut [u64]) {
        self.store(words);
    }

    #[inline(always)]
    fn broadcast(s: impl Sums<V = V>, words: &[u64]) -> V {
        s.shared(words[0])
    }
}

impl<V: Vector, const N: usize> Parts<V> for [V; N] {
    const COUNT: usize = N;

    #[inline(always)]
    fn spill(self, words: &mut [u64]) {
        let words = &mut words[..N * V::LANES];
        for (i, part) in self.into_iter().enumerate() {
            for (lane, &word) in part.to_array().as_ref().iter().enumerate() {
                words[N * lane + i] = word.into();
            }
        }
    }

    #[inline(always)]
    fn broadcast(s: impl Sums<V = V>, words: &[u64]) -> Self {
        let mut parts = [s.splat(0); N];
        for (part, &word) in parts.iter_mut().zip(&words[..N]) {
            *part = s.shared(word);
        }
        parts
    }
}
