//! Not part of the public interface: the toolbox on a caller's arrays, for the C library.
//!
//! Each function has the errors of its method of [`Poly`](super::Poly), pads its outputs with
//! zeros, and leaves them untouched if it fails. Short calls work on the stack.

use polyntt_kernels::StackWords;
use polyntt_kernels::columns::MAX_UNROLLED_LEN;

use super::tree::{self, interpolation};
use super::{dense, division, euclid, series};
use crate::mul::operand;
use crate::thresholds::poly::{CHAIN_LEN, NEWTON_POINTS, SHORT_LEN};
use crate::thresholds::short::COLUMN_PRODUCTS;
use crate::{Error, Result, Zn};

/// Whether so many `outputs` of a product of so many words take no floating-point instruction.
#[inline]
pub fn product_is_integer_only(a: usize, b: usize, outputs: usize) -> bool {
    let (long, short) = (a.max(b), a.min(b));
    long <= SHORT_LEN && short <= MAX_UNROLLED_LEN && short * long.min(outputs) <= COLUMN_PRODUCTS
}

/// The same for a division of `a` words by `b`, and for `a` terms of the inverse of `b`.
#[inline]
pub fn quotient_is_integer_only(a: usize, b: usize) -> bool {
    a.max(b) <= SHORT_LEN && (b <= CHAIN_LEN || a <= 2 * CHAIN_LEN)
}

/// The same for an interpolation.
#[inline]
pub fn interpolation_is_integer_only(points: usize) -> bool {
    points <= NEWTON_POINTS
}

/// `out = 1 / a mod x^n`, where `n` is the length of `out`.
#[inline]
pub fn inv_series(ring: &Zn, out: &mut [u64], a: &[u64]) -> Result<()> {
    let a = operand(ring, "a", a)?;
    series::precision(out.len())?;
    series::inverse_by_kernel(ring, out, a).unwrap_or_else(|| staged_inverse(ring, out, a))
}

/// As [`inv_series`], by products, which may run out of memory midway.
fn staged_inverse(ring: &Zn, out: &mut [u64], a: &[u64]) -> Result<()> {
    if out.len() > SHORT_LEN {
        let g = series::inverse(ring, a, out.len())?;
        return write([out], [&g]);
    }
    let mut space = StackWords::<SHORT_LEN>::default();
    let g = space.zeros(out.len());
    series::inverse_into(ring, g, a).map(|()| out.copy_from_slice(g))
}

/// `a = q b + r` with `deg r < deg b`.
#[inline]
pub fn div_rem(ring: &Zn, q: &mut [u64], r: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (a, b) = (operand(ring, "a", a)?, operand(ring, "b", b)?);
    let (len, degree) = ((a.len() + 1).saturating_sub(b.len()), b.len().wrapping_sub(1));
    if len == 0 || len > q.len() || degree > r.len() || a.len() > SHORT_LEN {
        return staged_division(ring, [q, r], a, b);
    }
    let inverse = dense::invert(ring, &b[degree])?;
    let results = [padded(q, len), padded(r, degree)];
    division::classical(ring, &*ring.kernels().basecases, results, a, b, &inverse);
    Ok(())
}

/// As [`div_rem`], where only the results can show whether they fit, or memory may run out.
fn staged_division(ring: &Zn, outputs: [&mut [u64]; 2], a: &[u64], b: &[u64]) -> Result<()> {
    let lead = b.last().ok_or(Error::DivisionByZero)?;
    if a.len() < b.len() {
        return dense::check_unit(ring, lead).and_then(|()| write(outputs, [&[], a]));
    }
    if a.len() > SHORT_LEN {
        let (q, r) = division::div_rem(ring, a, b)?;
        return write(outputs, [&q, &r]);
    }
    let inverse = dense::invert(ring, lead)?;
    let mut space = StackWords::<SHORT_LEN>::default();
    let (r, q) = space.zeros(a.len()).split_at_mut(b.len() - 1);
    division::classical(ring, &*ring.kernels().basecases, [q, r], a, b, &inverse);
    write(outputs, [q, r])
}

/// The monic gcd.
pub fn gcd(ring: &Zn, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (a, b) = (operand(ring, "a", a)?, operand(ring, "b", b)?);
    if a.len().max(b.len()) <= SHORT_LEN {
        let mut space = StackWords::<{ 2 * SHORT_LEN }>::default();
        if let Some(g) = euclid::short_gcd(ring, space.zeros(a.len() + b.len()), a, b) {
            return write([out], [g]);
        }
    }
    write([out], [&euclid::gcd(ring, a, b)?])
}

/// The polynomial of least degree that has `values[i]` at `points[i]`.
pub fn interpolate(ring: &Zn, out: &mut [u64], points: &[u64], values: &[u64]) -> Result<()> {
    ring.check("points", points)?;
    tree::check_values(ring, values, points.len())?;
    if !interpolation::is_short(ring, points.len()) {
        return write([out], [&interpolation::interpolate(ring, points, values)?]);
    }
    let mut space = StackWords::<{ interpolation::work_len(SHORT_LEN) }>::default();
    let work = space.zeros(interpolation::work_len(points.len()));
    write([out], [interpolation::short(ring, work, points, values)?])
}

/// Writes each result, of which leading zeros need not fit, or none of them.
#[inline(always)]
fn write<const N: usize>(outputs: [&mut [u64]; N], results: [&[u64]; N]) -> Result<()> {
    for (out, result) in outputs.iter().zip(results) {
        if let Some(excess) = dense::high(result, out.len()).iter().rposition(|&c| c != 0) {
            return Err(Error::OutputTooShort { len: out.len(), needed: out.len() + excess + 1 });
        }
    }
    for (out, result) in outputs.into_iter().zip(results) {
        let result = dense::low(result, out.len());
        padded(out, result.len()).copy_from_slice(result);
    }
    Ok(())
}

/// The first `len` words of `out`, whose others become zeros.
#[inline(always)]
fn padded(out: &mut [u64], len: usize) -> &mut [u64] {
    let (head, padding) = out.split_at_mut(len);
    if !padding.is_empty() {
        padding.fill(0);
    }
    head
}
