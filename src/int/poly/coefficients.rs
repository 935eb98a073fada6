//! How the products read their operands and hand over their results.
//!
//! A *row* is an integer in two's complement, in as many limbs as its slice has.

use std::hint::select_unpredictable;

use num_bigint::{BigInt, BigUint, Sign};
use polyntt_kernels::limbs;

use crate::int::natural::{self, is_negative};
use crate::threads::Rows;

/// An integer in a caller's form.
pub(super) trait Coefficient: Sync {
    /// Some `k` with `-2^k <= self < 2^k`.
    fn bits(&self) -> u64;

    fn is_zero(&self) -> bool;

    /// Fills a row that has more than `bits` bits.
    fn write(&self, row: &mut [u64]);
}

impl Coefficient for i64 {
    fn bits(&self) -> u64 {
        (64 - (self ^ self >> 63).leading_zeros()).into()
    }

    fn is_zero(&self) -> bool {
        *self == 0
    }

    #[inline]
    fn write(&self, row: &mut [u64]) {
        [*self as u64].write(row);
    }
}

impl Coefficient for BigUint {
    #[inline]
    fn bits(&self) -> u64 {
        BigUint::bits(self)
    }

    fn is_zero(&self) -> bool {
        BigUint::bits(self) == 0
    }

    #[inline]
    fn write(&self, row: &mut [u64]) {
        let mut limbs = self.iter_u64_digits();
        row.fill_with(|| limbs.next().unwrap_or(0));
    }
}

impl Coefficient for BigInt {
    #[inline]
    fn bits(&self) -> u64 {
        BigInt::bits(self)
    }

    fn is_zero(&self) -> bool {
        self.sign() == Sign::NoSign
    }

    #[inline]
    fn write(&self, row: &mut [u64]) {
        let (mut limbs, mut carry) = (self.iter_u64_digits(), self.sign() == Sign::Minus);
        let mask = u64::from(carry).wrapping_neg();
        for limb in row {
            (*limb, carry) = (limbs.next().unwrap_or(0) ^ mask).overflowing_add(carry.into());
        }
    }
}

impl Coefficient for [u64] {
    fn bits(&self) -> u64 {
        let extension = extension(self);
        let top = self.iter().rposition(|&limb| limb != extension);
        top.map_or(0, |i| 64 * (i as u64 + 1) - u64::from((self[i] ^ extension).leading_zeros()))
    }

    fn is_zero(&self) -> bool {
        natural::trim(self).is_empty()
    }

    #[inline]
    fn write(&self, row: &mut [u64]) {
        let extension = extension(self);
        for (i, limb) in row.iter_mut().enumerate() {
            *limb = self.get(i).copied().unwrap_or(extension);
        }
    }
}

/// The limbs of a natural number, without leading zeros.
pub(super) struct Unsigned<'a>(pub &'a [u64]);

impl Coefficient for Unsigned<'_> {
    fn bits(&self) -> u64 {
        natural::bits(self.0)
    }

    fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    fn write(&self, row: &mut [u64]) {
        natural::write(row, self.0);
    }
}

/// The limbs that continue a row.
#[inline]
fn extension(row: &[u64]) -> u64 {
    u64::from(is_negative(row)).wrapping_neg()
}

/// A polynomial without leading zeros.
pub(super) struct Operand<'a, C: ?Sized> {
    pub len: usize,
    /// The largest `Coefficient::bits`.
    pub bits: u64,
    /// `None` stands for zero.
    pub coefficient: &'a (dyn Fn(usize) -> Option<&'a C> + Sync),
}

impl<'a, C: Coefficient + ?Sized> Operand<'a, C> {
    pub fn new(len: usize, coefficient: &'a (impl Fn(usize) -> Option<&'a C> + Sync)) -> Self {
        let top = (0..len).rfind(|&i| coefficient(i).is_some_and(|c| !c.is_zero()));
        let len = top.map_or(0, |top| top + 1);
        let bits = (0..len).filter_map(coefficient).map(C::bits).max().unwrap_or(0);
        Self { len, bits, coefficient }
    }

    #[inline]
    pub fn write(&self, i: usize, row: &mut [u64]) {
        match (self.coefficient)(i) {
            Some(c) => c.write(row),
            None => row.fill(0),
        }
    }
}

/// Takes a product's coefficients, each in `width` items.
pub(super) struct Output<'a, T, F> {
    pub items: &'a mut [T],
    pub width: usize,
    /// Fills one coefficient's items from a row, which it may spoil.
    pub store: F,
}

impl<'a, T, F> Output<'a, T, F> {
    /// The items in runs of `count` coefficients, and what stores one.
    pub fn runs(self, count: usize) -> (Rows<&'a mut [T]>, usize, F) {
        (Rows::new(self.items, count * self.width), self.width, self.store)
    }
}

/// Sets `out` to a row's value, in the memory that `out` has. The row is spoiled.
#[inline(always)]
pub(super) fn assign(out: &mut BigInt, row: &mut [u64]) {
    let negative = is_negative(row);
    limbs::negate_if(row, negative);
    let sign = select_unpredictable(negative, Sign::Minus, Sign::Plus);
    out.assign_from_slice(sign, &natural::halves(row));
}
