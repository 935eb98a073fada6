//! Long numbers in digits, one number in each lane: what each multiplier offers for them.
//!
//! A digit is narrower than its lane, so a *column* of products can be added up before any carry
//! moves on, and numbers can be added digit by digit.

use crate::Word;
use crate::lanes::scalar::{Lane, Scalar};
use crate::lanes::{Halves, Vector};
#[cfg(target_arch = "x86_64")]
use crate::lanes::{Ifma, avx512::U52x8};

/// A multiplier of digits.
pub(crate) trait Multiplier: Copy + Send + Sync + 'static {
    type V: Vector<Word = u64>;
    /// A digit in a table.
    type Digit: Word;
    /// A sum of products. It holds at least 64 of digits, and 512 where a side has only 26 bits.
    type Column: Copy;

    /// The bits in a digit.
    const BITS: u32;
    /// Whether a side of a product may be a sum of up to eight digits.
    const HAS_SLACK: bool = true;

    fn cpu(self) -> <Self::V as Vector>::Cpu;

    /// The column that holds `x`.
    fn column(self, x: Self::V) -> Self::Column;
    /// `sum + x`.
    fn add(self, x: Self::V, sum: Self::Column) -> Self::Column;
    /// `sum + x y`.
    fn mul_add(self, x: Self::V, y: Self::V, sum: Self::Column) -> Self::Column;
    /// The low digit of `sum`, and the carry.
    fn split(self, sum: Self::Column) -> (Self::V, Self::V);
    /// The low digit of `sum y`.
    fn low_product(self, sum: Self::Column, y: Self::Digit) -> Self::V;

    /// As `mul_add`, with one `y` for all lanes.
    #[inline(always)]
    fn mul_add_shared(self, x: Self::V, y: Self::Digit, sum: Self::Column) -> Self::Column {
        self.mul_add(x, self.splat(y.into()), sum)
    }

    #[inline(always)]
    fn splat(self, x: u64) -> Self::V {
        Self::V::splat(self.cpu(), x)
    }

    #[inline(always)]
    fn zero(self) -> Self::Column {
        self.column(self.splat(0))
    }

    #[inline(always)]
    fn low_digit(self, x: Self::V) -> Self::V {
        x & self.splat((1 << Self::BITS) - 1)
    }
}

/// Digit `j` of a number in limbs.
pub(crate) fn digit<M: Multiplier>(limbs: &[u64], j: usize) -> u64 {
    let (start, limb) = (j * M::BITS as usize, |i: usize| limbs.get(i).copied().unwrap_or(0));
    (crate::join(limb(start / 64 + 1), limb(start / 64)) >> (start % 64)) as u64 % (1 << M::BITS)
}

/// Digits of 29 bits, on lanes that multiply their low halves. A column is a lane.
#[derive(Clone, Copy)]
pub(crate) struct ByHalves<V: Halves>(pub V::Cpu);

impl<V: Halves> Multiplier for ByHalves<V> {
    type V = V;
    type Digit = u32;
    type Column = V;

    const BITS: u32 = 29;

    #[inline(always)]
    fn cpu(self) -> V::Cpu {
        self.0
    }

    #[inline(always)]
    fn column(self, x: V) -> V {
        x
    }

    #[inline(always)]
    fn add(self, x: V, sum: V) -> V {
        sum + x
    }

    #[inline(always)]
    fn mul_add(self, x: V, y: V, sum: V) -> V {
        x.mul_halves(y).add_in_turn(sum)
    }

    #[inline(always)]
    fn mul_add_shared(self, x: V, y: u32, sum: V) -> V {
        x.mul_shared_half(self.0, y).add_in_turn(sum)
    }

    #[inline(always)]
    fn split(self, sum: V) -> (V, V) {
        (self.low_digit(sum), sum.shr(Self::BITS))
    }

    #[inline(always)]
    fn low_product(self, sum: V, y: u32) -> V {
        self.low_digit(sum.mul_shared_half(self.0, y))
    }
}

/// Digits of 52 bits. A column is the sums of its products' low and high digits.
#[cfg(target_arch = "x86_64")]
impl Multiplier for Ifma {
    type V = U52x8;
    type Digit = u64;
    type Column = (U52x8, U52x8);

    const BITS: u32 = 52;
    const HAS_SLACK: bool = false;

    #[inline(always)]
    fn cpu(self) -> Self {
        self
    }

    #[inline(always)]
    fn column(self, x: U52x8) -> Self::Column {
        (x, self.splat(0))
    }

    #[inline(always)]
    fn add(self, x: U52x8, sum: Self::Column) -> Self::Column {
        x.add_wide(sum)
    }

    #[inline(always)]
    fn mul_add(self, x: U52x8, y: U52x8, sum: Self::Column) -> Self::Column {
        x.mul_add_wide(y, sum)
    }

    #[inline(always)]
    fn split(self, sum: Self::Column) -> (U52x8, U52x8) {
        U52x8::digits(sum)
    }

    #[inline(always)]
    fn low_product(self, (low, _): Self::Column, y: u64) -> U52x8 {
        low.mul_low(self.splat(y))
    }
}

/// Digits of 52 bits, and columns of two words.
impl Multiplier for Scalar {
    type V = Lane<u64>;
    type Digit = u64;
    type Column = u128;

    const BITS: u32 = 52;

    #[inline(always)]
    fn cpu(self) -> Self {
        self
    }

    #[inline(always)]
    fn column(self, x: Lane<u64>) -> u128 {
        x.0.into()
    }

    #[inline(always)]
    fn add(self, x: Lane<u64>, sum: u128) -> u128 {
        x.add_wide(sum)
    }

    #[inline(always)]
    fn mul_add(self, x: Lane<u64>, y: Lane<u64>, sum: u128) -> u128 {
        x.mul_add_wide(y, sum)
    }

    #[inline(always)]
    fn split(self, sum: u128) -> (Lane<u64>, Lane<u64>) {
        (self.low_digit(Lane(sum as u64)), Lane((sum >> Self::BITS) as u64))
    }

    #[inline(always)]
    fn low_product(self, sum: u128, y: u64) -> Lane<u64> {
        self.low_digit(Lane((sum as u64).wrapping_mul(y)))
    }
}
