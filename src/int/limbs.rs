//! Arithmetic on the caller's own limbs.
//!
//! A natural number is a slice of 64-bit limbs, least significant first, as GMP lays it out. Inputs
//! may have leading zeros, and an empty slice is zero. Outputs are filled whole, padded with zeros.
//! One that cannot hold its result is refused, and then no output is touched.
//!
//! ```
//! use polyntt::int::limbs;
//!
//! let mut out = [0; 3];
//! limbs::product(&mut out, &[u64::MAX, 1], &[2])?;
//! assert_eq!(out, [u64::MAX - 1, 3, 0]);
//! # Ok::<(), polyntt::Error>(())
//! ```

use super::natural::{self, Naturals, trim};
use super::thresholds::TINY_LIMBS;
use crate::{Error, Result, memory};

fn check_fits(out: &[u64], needed: usize) -> Result<()> {
    if out.len() < needed {
        return Err(Error::OutputTooShort { len: out.len(), needed });
    }
    Ok(())
}

fn deliver(out: &mut [u64], result: &[u64]) -> Result<()> {
    check_fits(out, result.len()).map(|()| natural::write(out, result))
}

/// `out = a b`, in `M(n) = O(n log n)`. The operands are read where they are.
///
/// # Errors
/// The product does not fit `out`. It always fits `a.len() + b.len()` limbs.
#[inline]
pub fn product(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    if a.len().max(b.len()) <= TINY_LIMBS && out.len() == a.len() + b.len() {
        tiny_product(out, a, b);
        return Ok(());
    }
    any_product(out, trim(a), trim(b))
}

#[inline]
fn tiny_product(out: &mut [u64], a: &[u64], b: &[u64]) {
    let limb = |x: &[u64], i: usize| u128::from(x.get(i).copied().unwrap_or(0));
    let mut sum = [0; 2 * TINY_LIMBS];
    for i in 0..TINY_LIMBS {
        let mut carry = 0;
        for j in 0..TINY_LIMBS {
            carry += limb(a, i) * limb(b, j) + u128::from(sum[i + j]);
            (sum[i + j], carry) = (carry as u64, carry >> 64);
        }
        sum[i + TINY_LIMBS] = carry as u64;
    }
    for (i, limb) in sum.into_iter().enumerate() {
        if let Some(out) = out.get_mut(i) {
            *out = limb;
        }
    }
}

fn any_product(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (naturals, len) = (Naturals::detect()?, a.len() + b.len());
    if a.is_empty() || b.is_empty() || out.len() < len {
        return tight_product(naturals, out, a, b);
    }
    let (out, padding) = out.split_at_mut(len);
    naturals.product(out, a, b)?;
    if !padding.is_empty() {
        padding.fill(0);
    }
    Ok(())
}

/// Only the product itself can tell whether it needs its top limb.
#[cold]
fn tight_product(naturals: Naturals, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    if !a.is_empty() && !b.is_empty() {
        check_fits(out, (natural::bits(a) + natural::bits(b) - 1).div_ceil(64) as usize)?;
    }
    deliver(out, &naturals.mul(a, b)?)
}

/// `out = a^2`, in about two thirds of the time of a product.
///
/// # Errors
/// The square does not fit `out`. It always fits `2 a.len()` limbs.
#[inline]
pub fn square(out: &mut [u64], a: &[u64]) -> Result<()> {
    product(out, a, a)
}

/// `q` and `r` with `a = q b + r` and `r < b`, in `O(M(n))`.
///
/// # Errors
/// `b` is zero, or a result does not fit. They always fit `a.len()` and `b.len()` limbs.
pub fn div_rem(q: &mut [u64], r: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (quotient, remainder) = Naturals::detect()?.div_rem(a, b)?;
    check_fits(r, remainder.len())?;
    deliver(q, &quotient)?;
    deliver(r, &remainder)
}

/// `out = gcd(a, b)`, with `gcd(0, 0) = 0`, in `O(M(n) log n)`.
///
/// # Errors
/// The gcd does not fit `out`.
pub fn gcd(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    deliver(out, &Naturals::detect()?.gcd(memory::copied(trim(a))?, memory::copied(trim(b))?)?)
}

/// `out = a b` for polynomials over Z, lowest degree first, whose coefficients are in two's
/// complement. Each slice comes with the number of limbs in each of its coefficients.
///
/// ```
/// // (2 - x)(3 + x) = 6 - x - x^2
/// let mut out = [0; 3];
/// polyntt::int::limbs::poly_product((&mut out, 1), (&[2, u64::MAX], 1), (&[3, 1], 1))?;
/// assert_eq!(out, [6, u64::MAX, u64::MAX]);
/// # Ok::<(), polyntt::Error>(())
/// ```
///
/// # Errors
/// A width is zero or does not divide its slice's length, `out` has too few coefficients, or a
/// coefficient of the product does not fit. One more limb than the operands' widths together always
/// suffices.
pub fn poly_product(
    out: (&mut [u64], usize),
    a: (&[u64], usize),
    b: (&[u64], usize),
) -> Result<()> {
    super::poly::product_of_rows(out, a, b)
}
