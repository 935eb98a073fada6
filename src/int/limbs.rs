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

use super::crt::{Crt, ProductTree};
use super::natural::{self, Naturals, trim};
use super::radix::Radix;
use crate::thresholds::int::{UNROLLED_AREA, UNROLLED_LIMBS};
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
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    // For a few limbs, choosing a method would take longer than any method.
    let fits = |rows: usize| long.len() <= UNROLLED_LIMBS.min(UNROLLED_AREA / rows);
    let Some((product, padding)) = out.split_at_mut_checked(a.len() + b.len()) else {
        return any_product(out, trim(a), trim(b));
    };
    match *short {
        [a] if long.len() == 1 => unrolled_product(product, &long[..1], [a]),
        [a] if fits(1) => unrolled_product(product, long, [a]),
        [a, b] if fits(2) => unrolled_product(product, long, [a, b]),
        [a, b, c] if fits(3) => unrolled_product(product, long, [a, b, c]),
        [a, b, c, d] if fits(4) => unrolled_product(product, long, [a, b, c, d]),
        [a, b, c, d, e] if fits(5) => unrolled_product(product, long, [a, b, c, d, e]),
        [a, b, c, d, e, f] if fits(6) => unrolled_product(product, long, [a, b, c, d, e, f]),
        _ => return any_product(out, trim(a), trim(b)),
    }
    natural::clear(padding);
    Ok(())
}

/// The schoolbook, with the limbs that are still open in registers.
#[inline]
fn unrolled_product<const N: usize>(out: &mut [u64], long: &[u64], short: [u64; N]) {
    let (low, high) = out.split_at_mut(long.len());
    let mut open = [0; N];
    for (out, &m) in low.iter_mut().zip(long) {
        let mut sum = u128::from(short[0]) * u128::from(m) + u128::from(open[0]);
        *out = sum as u64;
        for i in 1..N {
            sum = u128::from(short[i]) * u128::from(m) + u128::from(open[i]) + (sum >> 64);
            open[i - 1] = sum as u64;
        }
        open[N - 1] = (sum >> 64) as u64;
    }
    high.copy_from_slice(&open);
}

fn any_product(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (naturals, len) = (Naturals::detect()?, a.len() + b.len());
    if a.is_empty() || b.is_empty() || out.len() < len {
        return tight_product(naturals, out, a, b);
    }
    let (out, padding) = out.split_at_mut(len);
    naturals.product(out, a, b)?;
    natural::clear(padding);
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

/// `g`, `s` and `t` with `s a - t b = g = gcd(a, b)`, `0 < s <= b / g` and `0 <= t < a / g`, in
/// `O(M(n) log n)`. If `g` is 1, then `s` is the inverse of `a` modulo `b`.
///
/// # Errors
/// An operand is zero, or a result does not fit. `g` and `s` always fit `b.len()` limbs, and `t`
/// fits `a.len()`.
pub fn xgcd(g: &mut [u64], s: &mut [u64], t: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (a, b) = (trim(a), trim(b));
    if a.is_empty() || b.is_empty() {
        return Err(Error::InvalidArgument { name: "operand", reason: "it is zero".into() });
    }
    let naturals = Naturals::detect()?;
    let (gcd, [_, cofactor]) = naturals.gcd_with_cofactors(a, b)?;
    let (other, _) = naturals.div_rem(&natural::minus(naturals.mul(&cofactor, a)?, &gcd), b)?;
    let results = [(g, gcd), (s, cofactor), (t, other)];
    results.iter().try_for_each(|(out, result)| check_fits(out, result.len()))?;
    results.into_iter().try_for_each(|(out, result)| deliver(out, &result))
}

/// As [`parse`](super::parse), for digits without a sign.
///
/// # Errors
/// Also, the number does not fit `out`.
pub fn parse(out: &mut [u64], text: &str, radix: u32) -> Result<()> {
    deliver(out, trim(&Radix::new(radix)?.read(text, 0)?))
}

/// As [`format`](super::format()).
///
/// # Errors
/// The radix is not between 2 and 36.
pub fn format(a: &[u64], radix: u32) -> Result<String> {
    Radix::new(radix)?.write(false, memory::copied(trim(a))?)
}

/// As [`remainders`](super::remainders), for moduli of one word. `out` gets a word for each.
///
/// # Errors
/// Also, `out` is shorter than `moduli`.
pub fn remainders(out: &mut [u64], a: &[u64], moduli: &[u64]) -> Result<()> {
    check_fits(out, moduli.len())?;
    let residues = ProductTree::new(moduli)?.remainders(a)?;
    let mut words = residues.iter().map(|residue| residue.first().copied().unwrap_or(0));
    out.fill_with(|| words.next().unwrap_or(0));
    Ok(())
}

/// As [`Crt::chinese_remainder`], for moduli of one word.
///
/// # Errors
/// As [`Crt::new`] and [`Crt::chinese_remainder`], or the result does not fit `out`. It always fits
/// `moduli.len()` limbs.
pub fn chinese_remainder(out: &mut [u64], residues: &[u64], moduli: &[u64]) -> Result<()> {
    deliver(out, &Crt::new(moduli)?.lift(residues)?)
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

/// `out = a b` for polynomials over Z/N, whose coefficients have as many limbs as the modulus.
///
/// # Errors
/// The modulus is below 2, its length does not divide those of the slices, a coefficient is not
/// below it, or `out` has too few coefficients.
pub fn poly_product_mod(out: &mut [u64], a: &[u64], b: &[u64], modulus: &[u64]) -> Result<()> {
    super::poly::product_of_residues(out, a, b, modulus)
}
