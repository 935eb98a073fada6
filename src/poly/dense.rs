//! Linear-time steps on vectors of coefficients, unchecked.

use std::iter::repeat_n;

use crate::mul::bits::Packing;
use crate::mul::products::Products;
use crate::ring::slices::Slices;
use crate::threads::{Refusals, Workers};
use crate::thresholds::COPY_STRIP;
use crate::thresholds::bits::PACKED_LEN;
use crate::thresholds::poly::{
    INTEGER_STRIP, KERNEL_RECIPROCALS, ROW_LEN, SCALAR_SCALE_LEN, SHORT_FACTOR,
};
use crate::{Error, PolyRing, Result, Ring, memory};

#[inline(always)]
pub(crate) fn zeros<R: Ring>(ring: &R, len: usize) -> Result<Vec<R::Elem>> {
    let zero = ring.zero();
    memory::generated(len, |start| repeat_n(zero.clone(), len - start))
}

/// The way to packed bits, if the ring is GF(2) and polynomials of this length repay it.
#[inline(always)]
pub(crate) fn packing<R: PolyRing>(ring: &R, len: usize) -> Option<Packing<R::Elem>> {
    if len >= PACKED_LEN { ring.products().packing() } else { None }
}

/// The first `len` coefficients, or as many as there are.
pub(crate) fn low<E>(a: &[E], len: usize) -> &[E] {
    &a[..a.len().min(len)]
}

/// The coefficients from degree `start` on, if there are any.
pub(crate) fn high<E>(a: &[E], start: usize) -> &[E] {
    &a[a.len().min(start)..]
}

/// Exactly `len` coefficients: `a`, cut or padded with zeros.
#[inline]
pub(crate) fn padded<R: Ring>(ring: &R, a: &[R::Elem], len: usize) -> Result<Vec<R::Elem>> {
    let mut out = memory::to_fill(len)?;
    out.extend_from_slice(low(a, len));
    out.resize(len, ring.zero());
    Ok(out)
}

/// `x^shift a`.
pub(crate) fn shifted<R: Ring>(ring: &R, a: &[R::Elem], shift: usize) -> Result<Vec<R::Elem>> {
    let len = memory::check_len("the polynomial's length", a.len() as u128 + shift as u128)?;
    let mut out = memory::with_capacity(len)?;
    out.resize(shift, ring.zero());
    out.extend_from_slice(a);
    Ok(out)
}

pub(crate) fn copied<E: Clone + Send + Sync>(a: &[E]) -> Result<Vec<E>> {
    memory::generated(a.len(), |start| a[start..].iter().cloned())
}

pub(crate) fn reversed<E: Clone + Send + Sync>(a: &[E]) -> Result<Vec<E>> {
    memory::generated(a.len(), |start| a[..a.len() - start].iter().rev().cloned())
}

/// Calls `update` on all of `x`, or on several threads on its strips, with the offset of each.
#[inline]
pub(crate) fn in_strips<E: Send>(x: &mut [E], update: impl Fn(usize, &mut [E]) + Sync) {
    match Workers::for_pass(x.len()) {
        workers if workers.count() == 1 => update(0, x),
        workers => workers.strips(x, COPY_STRIP, &|offset, strip, _| update(offset, strip)),
    }
}

/// `a` without its leading zeros.
#[inline(always)]
pub(crate) fn trimmed<R: Ring>(ring: &R, mut a: Vec<R::Elem>) -> Vec<R::Elem> {
    a.truncate(ring.slices().trim(&a).len());
    a
}

/// `a + b`, without leading zeros.
pub(crate) fn sum<R: Ring>(ring: &R, a: Vec<R::Elem>, b: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let mut a = if a.len() < b.len() { padded(ring, &a, b.len())? } else { a };
    ring.slices().add(&mut a, b);
    Ok(trimmed(ring, a))
}

/// `a - b`, without leading zeros.
pub(crate) fn difference<R: Ring>(
    ring: &R,
    a: Vec<R::Elem>,
    b: &[R::Elem],
) -> Result<Vec<R::Elem>> {
    let mut a = if a.len() < b.len() { padded(ring, &a, b.len())? } else { a };
    ring.slices().sub(&mut a, b);
    Ok(trimmed(ring, a))
}

/// `1 / c`, at no cost for 1.
#[inline(always)]
pub(crate) fn invert<R: Ring>(ring: &R, c: &R::Elem) -> Result<R::Elem> {
    if *c == ring.one() { Ok(ring.one()) } else { ring.inv(c) }
}

/// `x *= c`, without the ring's kernel if `x` is too short to repay setting that up.
#[inline]
pub(crate) fn scale<R: Ring>(ring: &R, x: &mut [R::Elem], c: &R::Elem) {
    if x.len() > SCALAR_SCALE_LEN {
        ring.slices().scale(x, c);
    } else {
        x.iter_mut().for_each(|x| *x = ring.mul(x, c));
    }
}

/// Has the error of [`invert`] for a nonzero `c`, at no cost in a field.
#[inline]
pub(crate) fn check_unit<R: PolyRing>(ring: &R, c: &R::Elem) -> Result<()> {
    if ring.products().is_field() { Ok(()) } else { invert(ring, c).map(drop) }
}

/// `a`, which has no leading zeros, divided by its leading coefficient. Zero stays zero.
pub(crate) fn monic<R: PolyRing>(ring: &R, mut a: Vec<R::Elem>) -> Result<Vec<R::Elem>> {
    if let Some(lead) = a.last().filter(|&lead| *lead != ring.one()) {
        let inverse = invert(ring, lead)?;
        ring.slices().scale(&mut a, &inverse);
    }
    Ok(a)
}

/// The images of the integers 1 to `len`.
pub(crate) fn integers<R: Ring>(ring: &R, len: usize) -> Result<Vec<R::Elem>> {
    let mut out = memory::to_fill(len)?;
    out.extend((1..=len.min(ROW_LEN)).map(|k| ring.integer(k as u64)));
    let step = if len > ROW_LEN { vec![out[ROW_LEN - 1].clone(); ROW_LEN] } else { Vec::new() };
    while out.len() < len {
        let (start, count) = (out.len(), ROW_LEN.min(len - out.len()));
        out.extend_from_within(start - ROW_LEN..start - ROW_LEN + count);
        ring.slices().add(&mut out[start..], &step[..count]);
    }
    Ok(out)
}

/// The inverses of the integers 1 to `len`.
pub(crate) fn reciprocals<R: PolyRing>(ring: &R, len: usize) -> Result<Vec<R::Elem>> {
    if let (Some(kernels), ..=KERNEL_RECIPROCALS) = (ring.products().basecases(), len) {
        let mut out = zeros(ring, len)?;
        let outcome = kernels.reciprocals(&mut out);
        return outcome.map(|()| out).map_err(|divisor| Error::CharacteristicTooSmall { divisor });
    }
    let mut out = integers(ring, len)?;
    match invert_all(ring, &mut out) {
        Ok(()) => Ok(out),
        Err(error @ Error::OutOfMemory { .. }) => Err(error),
        Err(error) => Err(match out.iter().position(|k| ring.inv(k).is_err()) {
            Some(index) => Error::CharacteristicTooSmall { divisor: index as u64 + 1 },
            None => error,
        }),
    }
}

/// As `Slices::invert`. Each worker inverts a share, and all is undone if one of them fails.
pub(crate) fn invert_all<R: Ring>(ring: &R, x: &mut [R::Elem]) -> Result<()> {
    let (workers, refusals) = (Workers::for_words(x.len()), Refusals::default());
    if workers.count() == 1 {
        return invert_by_rows(ring, x);
    }
    let share = x.len().div_ceil(workers.count());
    workers.strips(&mut *x, share, &|offset, x, _| {
        refusals.note(offset / share, invert_by_rows(ring, x).is_ok());
    });
    let mut undone = Ok(());
    let is_done = refusals.or_undo(|is_done| {
        let mut inverted = x.chunks_mut(share).enumerate().filter(|&(i, _)| is_done(i));
        undone = inverted.try_for_each(|(_, x)| invert_by_rows(ring, x));
    });
    if is_done { Ok(()) } else { undone.and_then(|()| invert_by_rows(ring, x)) }
}

/// As `Slices::invert`, a row at a time.
fn invert_by_rows<R: Ring>(ring: &R, x: &mut [R::Elem]) -> Result<()> {
    let (slices, width) = (ring.slices(), ROW_LEN.min(x.len().isqrt()) / 8 * 8);
    if width == 0 {
        return slices.invert(x);
    }
    // Each row of `prefixes` is the product of the rows of `x` before it.
    let mut prefixes = memory::with_capacity(x.len())?;
    let mut products = vec![ring.one(); width];
    for row in x.chunks(width) {
        prefixes.extend_from_slice(&products[..row.len()]);
        slices.mul(&mut products, row);
    }
    if slices.invert(&mut products).is_err() {
        return slices.invert(x);
    }
    for (row, prefix) in x.chunks_mut(width).zip(prefixes.chunks_mut(width)).rev() {
        slices.mul(prefix, &products[..row.len()]);
        slices.mul(&mut products, row);
        row.swap_with_slice(prefix);
    }
    Ok(())
}

/// `1, c, c^2, ...`: the first `len` powers.
pub(crate) fn powers<R: Ring>(ring: &R, c: &R::Elem, len: usize) -> Result<Vec<R::Elem>> {
    let mut out = memory::with_capacity(len)?;
    out.extend((len > 0).then(|| ring.one()));
    let mut step = c.clone();
    while out.len() < len {
        let start = out.len();
        out.extend_from_within(..start.min(len - start));
        ring.slices().scale(&mut out[start..], &step);
        step = ring.mul(&step, &step);
    }
    Ok(out)
}

/// `1, x[0], x[0] x[1], ...`: one more element than `x` has.
pub(crate) fn running_products<R: Ring>(ring: &R, x: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let mut out = memory::with_capacity(x.len() + 1)?;
    out.push(ring.one());
    for (i, x) in x.iter().enumerate() {
        out.push(ring.mul(&out[i], x));
    }
    Ok(out)
}

/// `a'`, with one coefficient fewer.
pub(crate) fn derivative<R: Ring>(ring: &R, a: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let mut out = copied(high(a, 1))?;
    scale_by_integers(ring, &mut out).map(|()| out)
}

/// Multiplies `x[i]` by `i + 1`.
pub(crate) fn scale_by_integers<R: Ring>(ring: &R, x: &mut [R::Elem]) -> Result<()> {
    if x.len() > SHORT_FACTOR {
        let first = integers(ring, x.len().min(INTEGER_STRIP))?;
        in_strips(x, |offset, x| {
            for (start, x) in (offset..).step_by(first.len()).zip(x.chunks_mut(first.len())) {
                let first = &first[..x.len()];
                if start == 0 {
                    ring.slices().mul(x, first);
                } else {
                    let mut factors = vec![ring.integer(start as u64); x.len()];
                    ring.slices().add(&mut factors, first);
                    ring.slices().mul(x, &factors);
                }
            }
        });
    } else {
        x.iter_mut().zip(1..).for_each(|(x, k)| *x = ring.mul(x, &ring.integer(k)));
    }
    Ok(())
}

/// The integral of `a` with constant term 0.
pub(crate) fn integral<R: PolyRing>(ring: &R, a: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let mut out = shifted(ring, a, 1)?;
    ring.slices().mul(&mut out[1..], &reciprocals(ring, a.len())?);
    Ok(out)
}

/// `a(x)`: Horner's rule, over dot products with the first powers if `a` is long.
pub(crate) fn value<R: Ring>(ring: &R, a: &[R::Elem], x: &R::Elem) -> Result<R::Elem> {
    let step = |sum: R::Elem, x, c: &R::Elem| ring.add(&ring.mul(&sum, x), c);
    if a.len() < ROW_LEN {
        return Ok(a.iter().rev().fold(ring.zero(), |sum, c| step(sum, x, c)));
    }
    let width = (2 * a.len().isqrt()).next_power_of_two();
    let powers = powers(ring, x, width + 1)?;
    let rows = a.chunks(width).rev().map(|row| ring.slices().dot(row, &powers));
    Ok(rows.fold(ring.zero(), |sum, c| step(sum, &powers[width], &c)))
}

/// The coefficients of even and of odd degree.
pub(crate) fn even_and_odd<E: Clone>(a: &[E]) -> Result<[Vec<E>; 2]> {
    Ok([
        memory::collect(a.iter().step_by(2).cloned())?,
        memory::collect(high(a, 1).iter().step_by(2).cloned())?,
    ])
}
