//! The checked products.

use polyntt_kernels::columns::{try_fixed, try_whole};

use super::window::window;
use super::{short, watched};
use crate::thresholds::short::COLUMN_PRODUCTS;
use crate::{Error, Result, Word, Zn};

/// Checks a caller's operand and drops its leading zeros.
#[inline(always)]
pub(crate) fn operand<'a, W: Word>(ring: &Zn, name: &'static str, a: &'a [W]) -> Result<&'a [W]> {
    ring.check(name, a)?;
    Ok(trim(a))
}

#[inline(always)]
pub(super) fn trim<W: Word>(a: &[W]) -> &[W] {
    &a[..a.iter().rposition(|&c| c != W::default()).map_or(0, |top| top + 1)]
}

/// `out = a b`, padded with zeros.
///
/// ```
/// let mut c = [0u64; 4];
/// polyntt::mul::product(&polyntt::Zn::new(17)?, &mut c, &[1, 2, 3], &[4, 5])?;
/// assert_eq!(c, [4, 13, 5, 15]);
/// # Ok::<(), polyntt::Error>(())
/// ```
///
/// # Errors
/// Besides those of [the module](super): `out` has fewer than `deg a + deg b + 1` coefficients.
#[inline]
pub fn product<W: Word>(ring: &Zn, out: &mut [W], a: &[W], b: &[W]) -> Result<()> {
    if try_whole(ring.arithmetic_in_place(), out, [a, b], COLUMN_PRODUCTS) {
        return Ok(());
    }
    any_product(ring, out, a, b)
}

#[inline(never)]
fn any_product<W: Word>(ring: &Zn, out: &mut [W], a: &[W], b: &[W]) -> Result<()> {
    if out.len() + 1 >= a.len() + b.len() && watched::try_window(ring, out, a, b, 0) {
        return Ok(());
    }
    whole(ring, out, operand(ring, "a", a)?, operand(ring, "b", b)?)
}

/// `out = a^2`, padded with zeros, in about two thirds of the time of a product.
///
/// ```
/// let mut c = [0u32; 3];
/// polyntt::mul::square(&polyntt::Zn::new(17)?, &mut c, &[1, 16])?;
/// assert_eq!(c, [1, 15, 1]);
/// # Ok::<(), polyntt::Error>(())
/// ```
///
/// # Errors
/// As [`product`].
pub fn square<W: Word>(ring: &Zn, out: &mut [W], a: &[W]) -> Result<()> {
    if try_whole(ring.arithmetic_in_place(), out, [a, a], COLUMN_PRODUCTS)
        || out.len() + 1 >= 2 * a.len() && watched::try_window(ring, out, a, a, 0)
    {
        return Ok(());
    }
    let a = operand(ring, "a", a)?;
    whole(ring, out, a, a)
}

#[inline(always)]
fn whole<W: Word>(ring: &Zn, out: &mut [W], a: &[W], b: &[W]) -> Result<()> {
    if !a.is_empty() && !b.is_empty() && out.len() < a.len() + b.len() - 1 {
        return Err(Error::OutputTooShort { len: out.len(), needed: a.len() + b.len() - 1 });
    }
    any_window(ring, out, a, b, 0)
}

#[inline(always)]
fn any_window<W: Word>(ring: &Zn, out: &mut [W], a: &[W], b: &[W], start: usize) -> Result<()> {
    if short::try_tiny(ring, out, a, b, start) { Ok(()) } else { window(ring, out, a, b, start) }
}

/// `out = a b mod x^n`, where `n` is the length of `out`.
///
/// ```
/// let mut c = [0u64; 2];
/// polyntt::mul::low_product(&polyntt::Zn::new(17)?, &mut c, &[1, 2, 3], &[4, 5])?;
/// assert_eq!(c, [4, 13]);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[inline]
pub fn low_product<W: Word>(ring: &Zn, out: &mut [W], a: &[W], b: &[W]) -> Result<()> {
    middle_product(ring, out, a, b, 0)
}

/// `out[i]` is the coefficient of `x^(start + i)` in `a b`.
///
/// The `n` middle coefficients of a `2n - 1` by `n` product cost as much as one `n` by `n` product.
///
/// ```
/// let mut c = [0u64; 2];
/// polyntt::mul::middle_product(&polyntt::Zn::new(17)?, &mut c, &[1, 2, 3], &[4, 5], 1)?;
/// assert_eq!(c, [13, 5]);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[inline]
pub fn middle_product<W: Word>(
    ring: &Zn,
    out: &mut [W],
    a: &[W],
    b: &[W],
    start: usize,
) -> Result<()> {
    if try_fixed(ring.arithmetic_in_place(), out, a, b, start)
        || watched::try_window(ring, out, a, b, start)
    {
        return Ok(());
    }
    any_window(ring, out, operand(ring, "a", a)?, operand(ring, "b", b)?, start)
}
