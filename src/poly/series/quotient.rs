//! Inverses and quotients of series by Newton's iteration, in 5/3 and 13/6 products.

use crate::mul::products::{Products, Shape};
use crate::poly::cyclic::{Cyclic, Operand};
use crate::poly::dense::{self, high, low};
use crate::poly::few_terms;
use crate::ring::slices::Slices;
use crate::thresholds::poly::{CHAIN_LEN, MAX_BLOCK, SHORT_FACTOR, SHORT_INVERSE_LEN};
use crate::{Error, PolyRing, Result};

/// `1 / a mod x^len`, with exactly `len` coefficients.
pub(crate) fn inverse<R: PolyRing>(ring: &R, a: &[R::Elem], len: usize) -> Result<Vec<R::Elem>> {
    let mut g = dense::zeros(ring, len)?;
    inverse_into(ring, &mut g, a).map(|()| g)
}

/// Replaces the zeros in `g` by the start of `1 / a`.
pub(in crate::poly) fn inverse_into<R: PolyRing>(
    ring: &R,
    g: &mut [R::Elem],
    a: &[R::Elem],
) -> Result<()> {
    let (len, limit) = (g.len(), ring.products().thresholds().series);
    let a = ring.slices().trim(low(a, len.max(1)));
    if let Some(outcome) = inverse_by_kernel(ring, g, a) {
        return outcome;
    }
    if few_terms::is_sparse(ring, a) {
        g[0] = ring.one();
        return few_terms::divide(ring, g, a, ring.neg(&constant_inverse(ring, a)?));
    }
    let is_short = len <= SHORT_INVERSE_LEN && ring.products().basecases().is_some();
    let mut known =
        if is_short || a.len() <= limit / 4 || len < limit + limit / 2 { len } else { limit };
    if let Some(constant) = g.first_mut() {
        *constant = ring.one();
    }
    by_recurrence(ring, &mut g[..known], a)?;
    while known < len {
        let next = len.min(2 * known);
        let (g, new) = g[..next].split_at_mut(known);
        let is_long = new.len().min(a.len()) > SHORT_FACTOR;
        if is_long && 2 * new.len() <= known && known >= 2 * limit {
            short_step(ring, new, g, a)?;
        } else {
            let mut cyclic = Cyclic::new(ring, next, known).only_if(is_long);
            let image = cyclic.image(g)?;
            let mut error = dense::zeros(ring, new.len())?;
            cyclic.window(&mut error, (g, &image), low(a, next), known)?;
            correct(ring, &mut cyclic, new, (g, &image), &mut error)?;
        }
        known = next;
    }
    Ok(())
}

/// Fills `g` with the start of `1 / a`, if that is a job for the ring's kernel alone. Otherwise,
/// and after an error, `g` is untouched.
#[inline(always)]
pub(in crate::poly) fn inverse_by_kernel<R: PolyRing>(
    ring: &R,
    g: &mut [R::Elem],
    a: &[R::Elem],
) -> Option<Result<()>> {
    let (products, a) = (ring.products(), low(a, g.len().max(1)));
    let is_chain = a.len() <= CHAIN_LEN || g.len() <= products.thresholds().series_by_terms;
    let kernels = products.basecases().filter(|_| is_chain)?;
    Some(constant_inverse(ring, a).map(|inverse| {
        if let Some(constant) = g.first_mut() {
            *constant = inverse;
            kernels.series_inverse(g, a);
        }
    }))
}

#[inline(always)]
fn constant_inverse<R: PolyRing>(ring: &R, a: &[R::Elem]) -> Result<R::Elem> {
    match a.first() {
        Some(constant) if !ring.is_zero(constant) => dense::invert(ring, constant),
        _ => Err(Error::SeriesNotInvertible),
    }
}

/// A last step that adds few coefficients needs no transform of twice the length of `g`. The low
/// half of `a` times `g` starts with 1 and zeros, so it may wrap; the rest are short products.
fn short_step<R: PolyRing>(
    ring: &R,
    new: &mut [R::Elem],
    g: &[R::Elem],
    a: &[R::Elem],
) -> Result<()> {
    let (count, (a_low, a_high)) = (new.len(), (low(a, g.len()), high(a, g.len())));
    let (mut wrapped, mut error) =
        (Cyclic::new(ring, g.len(), g.len()), dense::zeros(ring, count)?);
    let images = [wrapped.image(g)?, wrapped.image(a_low)?];
    wrapped.overflow(&mut error, (g, &images[0]), (a_low, &images[1]), &[ring.one()])?;
    let mut short = Cyclic::with_shape(ring, Shape::exact(2 * count - 1, count));
    let g = (&g[..count], &short.image(&g[..count])?);
    short.window(new, g, low(a_high, count), 0)?;
    ring.slices().add(&mut error, new);
    correct(ring, &mut short, new, g, &mut error)
}

/// The second half of Newton's step: `new = -g error`.
pub(super) fn correct<R: PolyRing>(
    ring: &R,
    cyclic: &mut Cyclic<'_, R>,
    new: &mut [R::Elem],
    g: Operand<'_, R::Elem>,
    error: &mut [R::Elem],
) -> Result<()> {
    dense::in_strips(error, |_, strip| ring.slices().neg(strip));
    cyclic.window(new, g, ring.slices().trim(error), 0)
}

/// `a / b mod x^len`, with exactly `len` coefficients.
///
/// The quotient comes in blocks, from an inverse of the length of one block.
pub(crate) fn quotient<R: PolyRing>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    len: usize,
) -> Result<Vec<R::Elem>> {
    let (b, limit) = (ring.slices().trim(low(b, len.max(1))), ring.products().thresholds().series);
    let mut q = dense::padded(ring, a, len)?;
    if few_terms::is_sparse(ring, b) {
        return few_terms::divide(ring, &mut q, b, ring.neg(&constant_inverse(ring, b)?))
            .map(|()| q);
    }
    if len < limit + limit / 2 || b.len() <= limit / 2 {
        return by_recurrence(ring, &mut q, b).map(|()| q);
    }
    let block = (len.next_power_of_two() / 2).min((b.len() - 1).next_power_of_two().max(2 * limit));
    let g = inverse(ring, b, block)?;
    let cyclic = Cyclic::new(ring, 2 * block, block);
    let (g_image, b_image) = (cyclic.image(&g)?, cyclic.image(b)?);
    let mut residual = dense::zeros(ring, block)?;
    for start in (0..len).step_by(block) {
        let (done, new) = q[..len.min(start + block)].split_at_mut(start);
        let residual = &mut residual[..new.len()];
        if start > 0 {
            // Either b reaches back by one block only, or there is only one.
            cyclic.window(residual, (b, &b_image), high(done, start - block), block)?;
            ring.slices().sub(new, residual);
        }
        residual.swap_with_slice(new);
        let image = if new.len() > SHORT_FACTOR { &g_image } else { &None };
        cyclic.window(new, (&g, image), residual, 0)?;
    }
    Ok(q)
}

/// Divides `x` by `b` in place, a coefficient at a time. One of them is short.
fn by_recurrence<R: PolyRing>(ring: &R, x: &mut [R::Elem], b: &[R::Elem]) -> Result<()> {
    recurrence(ring, x, b, &[ring.neg(&constant_inverse(ring, b)?)])
}

/// For each `k` in turn, replaces `x[k]` by `scales[k]` times the sum of `-x[k]` and of
/// `b[j] x[k - j]` for `j >= 1`. The last scale serves all later `k`. `b` is not empty.
pub(in crate::poly) fn recurrence<R: PolyRing>(
    ring: &R,
    x: &mut [R::Elem],
    b: &[R::Elem],
    scales: &[R::Elem],
) -> Result<()> {
    let (products, slices, block) =
        (ring.products(), ring.slices(), ring.products().thresholds().block);
    let from = |k: usize| &scales[k.min(scales.len() - 1)..];
    let Some(kernels) = products.basecases() else {
        if products.thresholds().recurrence_by_sums {
            let (reversed, last) =
                (dense::reversed(low(b, x.len().max(1)))?, b.len().min(x.len().max(1)) - 1);
            for k in 0..x.len() {
                let terms = k.min(last);
                let sum = slices.dot(&x[k - terms..k], &reversed[last - terms..]);
                x[k] = ring.mul(&ring.sub(&sum, &x[k]), &from(k)[0]);
            }
            return Ok(());
        }
        for k in 0..x.len() {
            let (c, rest) = x[k..].split_at_mut(1);
            let negative = ring.mul(&c[0], &from(k)[0]);
            slices.add_scaled(rest, low(&b[1..], rest.len()), &negative);
            c[0] = ring.neg(&negative);
        }
        return Ok(());
    };
    if x.len().min(b.len()) <= block + block / 2 {
        kernels.recurrence(x, b, scales);
        return Ok(());
    }
    let mut earlier: [_; MAX_BLOCK] = std::array::from_fn(|_| ring.zero());
    for start in (0..x.len()).step_by(block) {
        let len = block.min(x.len() - start);
        let (done, new) = x[..start + len].split_at_mut(start);
        products.window(&mut earlier[..len], done, b, start)?;
        slices.sub(new, &earlier[..len]);
        kernels.recurrence(new, b, from(start));
    }
    Ok(())
}
