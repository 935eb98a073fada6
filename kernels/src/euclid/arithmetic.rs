//! Short sums of products, each divided by a fixed unit: the radix of Montgomery's reduction where
//! the modulus allows it, and 1 elsewhere.

use crate::lanes::scalar::{Lane, Scalar};
use crate::lanes::{Isa, Vector, Vector64};
use crate::vectors::residues::Residues;
use crate::{Modulus, word_inverse};

/// Arithmetic on residues in `[0, n)` that divides every product by a unit `R`.
pub(super) trait Arithmetic: Copy {
    type V: Vector64;

    fn cpu(self) -> <Self::V as Vector>::Cpu;
    fn modulus(self) -> Modulus;
    /// The residue of `R`.
    fn radix(self) -> u64;
    /// `a b / R`.
    fn mul(self, a: u64, b: u64) -> u64;
    /// The sum of `x[i] y[i] / R` for `N <= 4`, where each `y[i]` comes from `prepare`.
    fn dot<const N: usize>(self, x: [Self::V; N], y: [Self::V; N]) -> Self::V;

    #[inline(always)]
    fn prepare(self, y: Self::V) -> Self::V {
        y
    }

    #[inline(always)]
    fn splat(self, x: u64) -> Self::V {
        Vector::splat(self.cpu(), x)
    }

    #[inline(always)]
    fn load(self, x: &[u64]) -> Self::V {
        Vector::load(self.cpu(), x)
    }
}

/// Whether `n` is odd and below `R/4`, for `R = 2^bits`. Four products then add up to less than
/// `n R`, which Montgomery's reduction takes to `[0, n)` with one correction.
#[inline(always)]
pub(super) fn suits(n: Modulus, bits: u32) -> bool {
    n.get() % 2 == 1 && n.get() >> (bits - 2) == 0
}

/// `R = 2^32`, on vectors.
#[derive(Clone, Copy)]
pub(super) struct Narrow<I> {
    isa: I,
    n: Modulus,
    /// `-1/n mod R`.
    inverse: u32,
}

impl<I: Isa> Narrow<I> {
    #[inline(always)]
    pub fn new(isa: I, n: Modulus) -> Self {
        Self { isa, n, inverse: word_inverse(n.get()).wrapping_neg() as u32 }
    }
}

impl<I: Isa> Arithmetic for Narrow<I> {
    type V = I::U64;

    #[inline(always)]
    fn cpu(self) -> I {
        self.isa
    }

    #[inline(always)]
    fn modulus(self) -> Modulus {
        self.n
    }

    #[inline(always)]
    fn radix(self) -> u64 {
        self.n.reduce(1 << 32)
    }

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        let multiple = u64::from(((a * b) as u32).wrapping_mul(self.inverse)) * self.n.get();
        self.n.sub((a * b + multiple) >> 32, self.n.get())
    }

    #[inline(always)]
    fn dot<const N: usize>(self, x: [I::U64; N], y: [I::U64; N]) -> I::U64 {
        let mut sum = x[0].mul_halves(y[0]);
        for i in 1..N {
            sum = sum + x[i].mul_halves(y[i]);
        }
        let n = self.splat(self.n.get());
        (sum + sum.mul_halves(self.splat(self.inverse.into())).mul_halves(n)).shr(32).reduce_once(n)
    }
}

/// `R = 2^64`, on the scalar multiplier.
#[derive(Clone, Copy)]
pub(super) struct Wide {
    n: Modulus,
    /// `1/n mod R`.
    inverse: u64,
}

impl Wide {
    #[inline(always)]
    pub fn new(n: Modulus) -> Self {
        Self { n, inverse: word_inverse(n.get()) }
    }

    /// Subtracts the multiple of `n` that has the same low word.
    #[inline(always)]
    fn reduce(self, sum: u128) -> u64 {
        let multiple =
            u128::from((sum as u64).wrapping_mul(self.inverse)) * u128::from(self.n.get());
        self.n.sub((sum >> 64) as u64, (multiple >> 64) as u64)
    }
}

impl Arithmetic for Wide {
    type V = Lane<u64>;

    #[inline(always)]
    fn cpu(self) -> Scalar {
        Scalar
    }

    #[inline(always)]
    fn modulus(self) -> Modulus {
        self.n
    }

    #[inline(always)]
    fn radix(self) -> u64 {
        self.n.reduce(self.n.get().wrapping_neg())
    }

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    #[inline(always)]
    fn dot<const N: usize>(self, x: [Lane<u64>; N], y: [Lane<u64>; N]) -> Lane<u64> {
        let mut sum = 0;
        for i in 0..N {
            sum += u128::from(x[i].0) * u128::from(y[i].0);
        }
        Lane(self.reduce(sum))
    }
}

/// `R = 1`, for any modulus. Every kind of sum holds four products if it starts at zero.
#[derive(Clone, Copy)]
pub(super) struct Exact<R>(pub R, pub Modulus);

impl<R: Residues> Arithmetic for Exact<R> {
    type V = R::V;

    #[inline(always)]
    fn cpu(self) -> <R::V as Vector>::Cpu {
        self.0.cpu()
    }

    #[inline(always)]
    fn modulus(self) -> Modulus {
        self.1
    }

    #[inline(always)]
    fn radix(self) -> u64 {
        1
    }

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        self.1.mul(a, b)
    }

    #[inline(always)]
    fn prepare(self, y: R::V) -> R::V {
        self.0.operand(y)
    }

    #[inline(always)]
    fn dot<const N: usize>(self, x: [R::V; N], y: [R::V; N]) -> R::V {
        let mut sum = self.0.zero();
        for i in 0..N {
            sum = self.0.mul_add(self.0.operand(x[i]), y[i], sum);
        }
        self.0.finish(sum)
    }
}
