//! Schönhage and Strassen's product, in `O(n log n log log n)`, for rings in which 2 is a unit.
//!
//! A polynomial modulo `x^(m t) + 1` is cut into `t` rows of `m` coefficients: a polynomial in
//! `y = x^m` modulo `y^t + 1`. Rows live modulo `x^(2m) + 1`, where `x` is a root of unity of order
//! `4m`, so a transform of length `t` needs only additions and rotations.

use super::{Inverses, SCHONHAGE_INNER_LEN};
use crate::ring::slices::Slices;
use crate::{Result, Ring, memory};

/// A length of at least `len` that has enough factors of two.
pub(super) fn covering(len: usize) -> usize {
    len.next_multiple_of(1 << len.ilog2().saturating_sub(2))
}

/// `a b mod (x^len + 1)`, for operands with at most `len` coefficients.
pub(super) fn negacyclic<R: Ring>(
    inverses: &Inverses<'_, R>,
    a: &[R::Elem],
    b: &[R::Elem],
    len: usize,
    half: &R::Elem,
) -> Result<Vec<R::Elem>> {
    let (ring, slices) = (inverses.ring, inverses.ring.slices());
    // The number of rows must divide their width.
    let depth = len.trailing_zeros().div_ceil(2);
    let (rows, step, width) = (1 << depth, len >> depth, 2 * (len >> depth));
    let mut out = memory::filled(ring.zero(), len)?;
    let mut add_at = |start: usize, x: &[R::Elem]| {
        let (inside, wrapped) = x.split_at(x.len().min(len - start));
        slices.add(&mut out[start..], inside);
        slices.sub(&mut out, wrapped);
    };
    if len <= SCHONHAGE_INNER_LEN || rows < 8 {
        add_at(0, &inverses.product(a, b)?);
        return Ok(out);
    }
    let transform = |a: &[R::Elem]| -> Result<_> {
        let mut data = memory::filled(ring.zero(), 2 * len)?;
        for (row, piece) in data.chunks_exact_mut(width).zip(a.chunks(step)) {
            row[..piece.len()].clone_from_slice(piece);
        }
        forward(ring, &mut data, width, width);
        Ok(data)
    };
    let (mut x, y) = (transform(a)?, transform(b)?);
    for (x, y) in x.chunks_exact_mut(width).zip(y.chunks_exact(width)) {
        x.swap_with_slice(&mut negacyclic(inverses, x, y, width, half)?);
    }
    inverse(ring, &mut x, width, width);
    x.chunks_exact(width).enumerate().for_each(|(i, row)| add_at(i * step, row));
    slices.scale(&mut out, &ring.pow(half, depth.into()));
    Ok(out)
}

/// Takes a residue modulo `y^rows - x^exponent` to its values, for `exponent < 2 width`.
fn forward<R: Ring>(ring: &R, data: &mut [R::Elem], width: usize, exponent: usize) {
    if data.len() == width {
        return;
    }
    let ((low, high), shift) = (data.split_at_mut(data.len() / 2), exponent / 2);
    for (u, v) in low.chunks_exact_mut(width).zip(high.chunks_exact_mut(width)) {
        // What rotates past the top comes back negated.
        v.rotate_right(shift);
        for (i, (u, v)) in u.iter_mut().zip(v).enumerate() {
            let (sum, difference) = (ring.add(u, v), ring.sub(u, v));
            (*u, *v) = if i < shift { (difference, sum) } else { (sum, difference) };
        }
    }
    forward(ring, low, width, shift);
    forward(ring, high, width, shift + width);
}

/// Undoes [`forward`], but for a factor of the number of rows.
fn inverse<R: Ring>(ring: &R, data: &mut [R::Elem], width: usize, exponent: usize) {
    if data.len() == width {
        return;
    }
    let ((low, high), shift) = (data.split_at_mut(data.len() / 2), exponent / 2);
    inverse(ring, low, width, shift);
    inverse(ring, high, width, shift + width);
    for (u, v) in low.chunks_exact_mut(width).zip(high.chunks_exact_mut(width)) {
        for (i, (u, v)) in u.iter_mut().zip(v.iter_mut()).enumerate() {
            (*u, *v) = (ring.add(u, v), if i < shift { ring.sub(v, u) } else { ring.sub(u, v) });
        }
        v.rotate_left(shift);
    }
}
