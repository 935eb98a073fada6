//! Portable lanes: one word at a time.

use std::hint::select_unpredictable;
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Sub};

use super::{Cpu, Floats, Halves, Isa, Vector, Vector64};

/// Any CPU.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scalar;

/// A single lane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lane<T>(pub T);

impl Cpu for Scalar {
    #[inline(always)]
    fn run<T>(self, f: impl FnOnce() -> T) -> T {
        f()
    }
}

impl Isa for Scalar {
    type U32 = Lane<u32>;
    type U64 = Lane<u64>;
    type Long = Lane<u64>;

    fn long(self) -> Self {
        self
    }
}

/// `a - b`, plus `m` if that borrows, without a branch.
#[cfg(not(target_arch = "aarch64"))]
#[inline(always)]
pub(crate) fn sub_mod(a: u64, b: u64, m: u64) -> u64 {
    let (difference, borrow) = a.overflowing_sub(b);
    select_unpredictable(borrow, difference.wrapping_add(m), difference)
}

/// `a - b`, plus `m` if that borrows. On this target LLVM drops the hint that the borrow cannot be
/// predicted, and branches on it.
#[cfg(target_arch = "aarch64")]
#[inline(always)]
pub(crate) fn sub_mod(a: u64, b: u64, m: u64) -> u64 {
    let (difference, correction): (u64, u64);
    // SAFETY: two base instructions, which touch only the named registers and the flags.
    unsafe {
        std::arch::asm!(
            "subs {difference}, {a}, {b}",
            "csel {correction}, {m}, xzr, lo",
            a = in(reg) a,
            b = in(reg) b,
            m = in(reg) m,
            difference = out(reg) difference,
            correction = lateout(reg) correction,
            options(pure, nomem, nostack),
        );
    }
    difference.wrapping_add(correction)
}

macro_rules! scalar_operators {
    ($word:ty: $($op:ident::$method:ident = $function:ident),+) => {$(
        impl $op for Lane<$word> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$function(other.0))
            }
        }
    )+};
}

macro_rules! scalar_vector {
    ($word:ty, $wide:ty) => {
        scalar_operators!($word: Add::add = wrapping_add, Sub::sub = wrapping_sub);
        scalar_operators!($word: BitOr::bitor = bitor, BitAnd::bitand = bitand);

        impl Vector for Lane<$word> {
            type Cpu = Scalar;
            type Word = $word;
            type Array = [$word; 1];
            type Wide = $wide;

            #[inline(always)]
            fn splat(_: Scalar, x: $word) -> Self {
                Self(x)
            }

            #[inline(always)]
            fn new(_: Scalar, [x]: [$word; 1]) -> Self {
                Self(x)
            }

            #[inline(always)]
            fn to_array(self) -> [$word; 1] {
                [self.0]
            }

            #[inline(always)]
            fn shl(self, count: u32) -> Self {
                Self(self.0 << count)
            }

            #[inline(always)]
            fn shr(self, count: u32) -> Self {
                Self(self.0 >> count)
            }

            #[inline(always)]
            fn reduce_once(self, m: Self) -> Self {
                if cfg!(target_arch = "aarch64") {
                    return Self(self.0.min((self - m).0));
                }
                select_unpredictable(self.0 < m.0, self, self - m)
            }

            #[inline(always)]
            fn sub_mod(self, other: Self, m: Self) -> Self {
                Self(sub_mod(self.0.into(), other.0.into(), m.0.into()) as $word)
            }

            #[inline(always)]
            fn where_less(self, a: Self, b: Self) -> Self {
                select_unpredictable(a.0 < b.0, self, Self(0))
            }

            #[inline(always)]
            fn shuffle(pair: [Self; 2], _step: u32) -> [Self; 2] {
                pair
            }

            #[inline(always)]
            fn unshuffle(pair: [Self; 2], _step: u32) -> [Self; 2] {
                pair
            }

            #[inline(always)]
            fn mul_low(self, other: Self) -> Self {
                Self(self.0.wrapping_mul(other.0))
            }

            #[inline(always)]
            fn mul_wide(self, other: Self) -> $wide {
                <$wide>::from(self.0) * <$wide>::from(other.0)
            }

            #[inline(always)]
            fn mul_add_wide(self, other: Self, sum: $wide) -> $wide {
                sum.wrapping_add(self.mul_wide(other))
            }

            #[inline(always)]
            fn add_wide(self, sum: $wide) -> $wide {
                sum.wrapping_add(self.0.into())
            }

            #[inline(always)]
            fn wide_zero(_: Scalar) -> $wide {
                0
            }

            #[inline(always)]
            fn digits(sum: $wide) -> (Self, Self) {
                (Self(sum as $word), Self((sum >> <$word>::BITS) as $word))
            }
        }
    };
}

scalar_vector!(u32, u64);
scalar_vector!(u64, u128);
scalar_operators!(f64: Add::add = add, Sub::sub = sub, Mul::mul = mul, Div::div = div);

impl Vector64 for Lane<u64> {
    type Floats = Lane<f64>;
}

impl Halves for Lane<u64> {
    #[inline(always)]
    fn mul_halves(self, other: Self) -> Self {
        Self(self.low_half().0 * other.low_half().0)
    }
}

impl Floats for Lane<f64> {
    type Bits = Lane<u64>;

    #[inline(always)]
    fn from_bits(bits: Lane<u64>) -> Self {
        Self(f64::from_bits(bits.0))
    }

    #[inline(always)]
    fn to_bits(self) -> Lane<u64> {
        Lane(self.0.to_bits())
    }

    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        Self(self.0.mul_add(b.0, c.0))
    }

    #[inline(always)]
    fn mul_sub(self, b: Self, c: Self) -> Self {
        Self(self.0.mul_add(b.0, -c.0))
    }

    #[inline(always)]
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        Self((-self.0).mul_add(b.0, c.0))
    }

    #[inline(always)]
    fn round(self) -> Self {
        Self(self.0.round_ties_even())
    }
}
