//! The arithmetic of the schoolbook's tiles, where one operand is prepared for broadcasting.

use super::residues::Residues;
use crate::lanes::{Vector, Vector64};
use crate::short_products::{ShortSum, Weight};
use crate::{Modulus, Word};

/// Sums of a prepared scalar times a vector. The methods are as in [`Residues`].
pub(crate) trait Tile: Copy + Send + Sync + 'static {
    type V: Vector64;
    type Sum: Copy;

    /// How many sums the registers hold at once.
    const SUMS: usize;
    /// The words of a prepared scalar.
    const SCALAR_WORDS: usize;

    fn cpu(self) -> <Self::V as Vector>::Cpu;
    /// Prepares scalars; it may write up to a vector more.
    fn scalars<W: Word>(self, dst: &mut [u64], src: &[W]);
    fn operand(self, x: Self::V) -> Self::V;
    fn zero(self) -> Self::Sum;
    fn terms(self) -> usize;
    fn mul_add(self, scalar: &[u64], y: Self::V, sum: Self::Sum) -> Self::Sum;
    fn fold(self, sum: Self::Sum) -> Self::Sum;
    fn finish(self, sum: Self::Sum) -> Self::V;

    /// Writes the operands of `src`; if they do not fill one vector, zeros follow.
    #[inline(always)]
    fn operands<W: Word>(self, dst: &mut [u64], src: &[W]) {
        let (cpu, lanes) = (self.cpu(), Self::V::LANES);
        let Some(last) = src.len().checked_sub(lanes) else {
            return self.operand(Vector::load_partial(cpu, src)).store(dst);
        };
        for (dst, src) in dst.chunks_exact_mut(lanes).zip(src.chunks_exact(lanes)) {
            self.operand(Vector::load(cpu, src)).store(dst);
        }
        self.operand(Vector::load(cpu, &src[last..])).store(&mut dst[last..]);
    }
}

/// Scalars are operands like any other.
#[derive(Clone, Copy)]
pub(crate) struct Plain<R>(pub R);

impl<R: Residues> Tile for Plain<R> {
    type V = R::V;
    type Sum = R::Sum;

    const SUMS: usize = R::SUMS;
    const SCALAR_WORDS: usize = 1;

    #[inline(always)]
    fn cpu(self) -> <R::V as Vector>::Cpu {
        self.0.cpu()
    }

    #[inline(always)]
    fn scalars<W: Word>(self, dst: &mut [u64], src: &[W]) {
        self.operands(dst, src);
    }

    #[inline(always)]
    fn operand(self, x: R::V) -> R::V {
        self.0.operand(x)
    }

    #[inline(always)]
    fn zero(self) -> R::Sum {
        self.0.zero()
    }

    #[inline(always)]
    fn terms(self) -> usize {
        self.0.terms()
    }

    #[inline(always)]
    fn mul_add(self, scalar: &[u64], y: R::V, sum: R::Sum) -> R::Sum {
        self.0.mul_add(Vector::splat(self.cpu(), scalar[0]), y, sum)
    }

    #[inline(always)]
    fn fold(self, sum: R::Sum) -> R::Sum {
        self.0.fold(sum)
    }

    #[inline(always)]
    fn finish(self, sum: R::Sum) -> R::V {
        self.0.finish(sum)
    }
}

const LIMB_BITS: u32 = 22;
const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;

/// For `n >= 2^50` on vectors: `x y` is `x y_low + (x 2^32 mod n) y_high`, with both multiples of
/// `x` in three limbs of 22 bits. A sum has one word for each limb, which grows by less than 2^55
/// a term, so the longest schoolbook stays below 2^63 and never folds.
#[derive(Clone, Copy)]
pub(crate) struct Limbs<V: Vector64> {
    cpu: V::Cpu,
    n: Modulus,
    /// 2^44, 2^66 and 2^88.
    weights: [Weight; 3],
}

impl<V: Vector64> Limbs<V> {
    pub fn new(cpu: V::Cpu, n: Modulus) -> Self {
        Self {
            cpu,
            n,
            weights: [2, 3, 4].map(|k| Weight::new(n, n.reduce_wide(1 << (k * LIMB_BITS)))),
        }
    }
}

impl<V: Vector64> Tile for Limbs<V> {
    type V = V;
    type Sum = [V; 3];

    const SUMS: usize = 2;
    const SCALAR_WORDS: usize = 6;

    #[inline(always)]
    fn cpu(self) -> V::Cpu {
        self.cpu
    }

    #[inline(always)]
    fn scalars<W: Word>(self, dst: &mut [u64], src: &[W]) {
        for (limbs, &x) in dst.as_chunks_mut::<6>().0.iter_mut().zip(src) {
            let multiples = [x.into(), self.n.reduce_wide(u128::from(x.into()) << 32)];
            for (i, limb) in limbs.iter_mut().enumerate() {
                *limb = multiples[i / 3] >> (i as u32 % 3 * LIMB_BITS) & LIMB_MASK;
            }
        }
    }

    #[inline(always)]
    fn operand(self, x: V) -> V {
        x
    }

    #[inline(always)]
    fn zero(self) -> [V; 3] {
        [V::splat(self.cpu, 0); 3]
    }

    #[inline(always)]
    fn terms(self) -> usize {
        usize::MAX
    }

    #[inline(always)]
    fn mul_add(self, limbs: &[u64], y: V, mut sum: [V; 3]) -> [V; 3] {
        for (i, sum) in sum.iter_mut().enumerate() {
            let (low, high) = (V::splat(self.cpu, limbs[i]), V::splat(self.cpu, limbs[i + 3]));
            *sum = *sum + (y.mul_halves(low) + y.high_half().mul_halves(high));
        }
        sum
    }

    #[inline(always)]
    fn fold(self, sum: [V; 3]) -> [V; 3] {
        sum
    }

    #[inline(always)]
    fn finish(self, [low, middle, high]: [V; 3]) -> V {
        let (cpu, mask) = (self.cpu, V::splat(self.cpu, LIMB_MASK));
        let middle = middle + low.shr(LIMB_BITS);
        let high = high + middle.shr(LIMB_BITS);
        ShortSum::new(cpu, low & mask | (middle & mask).shl(LIMB_BITS), Weight::default())
            .add(cpu, high & mask, self.weights[0])
            .add(cpu, high.shr(LIMB_BITS) & mask, self.weights[1])
            .add(cpu, high.shr(2 * LIMB_BITS), self.weights[2])
            .finish(V::splat(cpu, self.n.get()))
    }
}
