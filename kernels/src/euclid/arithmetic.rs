//! Short sums of products, each divided by a fixed unit: the radix of Montgomery's reduction where
//! the modulus allows it, and 1 elsewhere.

use crate::Modulus;
use crate::lanes::scalar::{Lane, Scalar};
use crate::lanes::{Halves, Isa, Vector, Vector64};
use crate::odd_modulus::{OddModulus, wide};
use crate::vectors::residues::Residues;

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

/// `R = 2^32`, for odd `n < 2^30`. Four products add up to less than `n R`, which the reduction
/// takes below `2n`.
#[derive(Clone, Copy)]
pub(super) struct Narrow<I> {
    isa: I,
    n: Modulus,
    /// `-1/n mod R`.
    inverse: u32,
}

impl<I: Isa> Narrow<I> {
    #[inline(always)]
    pub fn new(isa: I, m: OddModulus) -> Self {
        Self { isa, n: m.n, inverse: m.inverse.wrapping_neg() as u32 }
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

/// `R = 2^60`, for odd `n < R`, on two limbs of 30 bits.
#[derive(Clone, Copy)]
pub(super) struct Limbs<I> {
    isa: I,
    m: OddModulus,
    /// `-1/n mod 2^32`.
    inverse: u32,
}

const LIMB: u64 = (1 << 30) - 1;

impl<I: Isa> Limbs<I> {
    #[inline(always)]
    pub fn new(isa: I, m: OddModulus) -> Self {
        Self { isa, m, inverse: m.inverse.wrapping_neg() as u32 }
    }

    /// Adds the multiple of `n` that clears the low limb of `x`, and drops that limb.
    #[inline(always)]
    fn shift_out(self, x: I::U64) -> I::U64 {
        let (n, m) = (
            self.modulus().get(),
            x.mul_halves(self.splat(self.inverse.into())) & self.splat(LIMB),
        );
        (x + m.mul_halves(self.splat(n & LIMB))).shr(30) + m.mul_halves(self.splat(n >> 30))
    }
}

impl<I: Isa> Arithmetic for Limbs<I> {
    type V = I::U64;

    #[inline(always)]
    fn cpu(self) -> I {
        self.isa
    }

    #[inline(always)]
    fn modulus(self) -> Modulus {
        self.m.n
    }

    #[inline(always)]
    fn radix(self) -> u64 {
        self.modulus().reduce(1 << 60)
    }

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        self.m.mul(a << 4, b)
    }

    /// One limb in each half of the lane.
    #[inline(always)]
    fn prepare(self, y: I::U64) -> I::U64 {
        (y & self.splat(LIMB)) | y.shr(30).shl(32)
    }

    /// The middle sum has at most ten terms below 2^60, and the result is below `(N + 1) n`.
    #[inline(always)]
    fn dot<const N: usize>(self, x: [I::U64; N], y: [I::U64; N]) -> I::U64 {
        let [mut low, mut middle, mut high] = [self.splat(0); 3];
        for i in 0..N {
            let (x0, x1, y0, y1) = (x[i] & self.splat(LIMB), x[i].shr(30), y[i], y[i].high_half());
            low = low + x0.mul_halves(y0);
            middle = middle + x0.mul_halves(y1) + x1.mul_halves(y0);
            high = high + x1.mul_halves(y1);
        }
        let mut sum = high + self.shift_out(middle + self.shift_out(low));
        for multiple in [4, 2, 1] {
            if multiple <= N as u64 {
                sum = sum.reduce_once(self.splat(multiple * self.modulus().get()));
            }
        }
        sum
    }
}

/// `R = 2^64`, for odd `n < 2^62`, on the scalar multiplier. Four products add up to less than `n R`.
#[derive(Clone, Copy)]
pub(super) struct Wide(pub OddModulus);

impl Arithmetic for Wide {
    type V = Lane<u64>;

    #[inline(always)]
    fn cpu(self) -> Scalar {
        Scalar
    }

    #[inline(always)]
    fn modulus(self) -> Modulus {
        self.0.n
    }

    #[inline(always)]
    fn radix(self) -> u64 {
        self.0.n.reduce(self.0.n.get().wrapping_neg())
    }

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        self.0.mul(a, b)
    }

    #[inline(always)]
    fn dot<const N: usize>(self, x: [Lane<u64>; N], y: [Lane<u64>; N]) -> Lane<u64> {
        let mut sum = 0;
        for i in 0..N {
            sum += wide(x[i].0, y[i].0);
        }
        Lane(self.0.reduce(sum))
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
