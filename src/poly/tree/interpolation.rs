//! Interpolation at points that serve once. A few need no tree, and no memory but the caller's.

use super::Points;
use super::leaves;
use crate::mul::products::Products;
use crate::poly::dense;
use crate::ring::slices::{Slices, invert_each};
use crate::thresholds::poly::NEWTON_POINTS;
use crate::{Error, PolyRing, Result};

/// The polynomial with these values, with one coefficient for each point.
pub(crate) fn interpolate<R: PolyRing>(
    ring: &R,
    points: &[R::Elem],
    values: &[R::Elem],
) -> Result<Vec<R::Elem>> {
    if !is_short(ring, points.len()) {
        let tree = Points::new(ring, points)?;
        let polynomial = tree.interpolate(ring, values);
        tree.discard();
        return polynomial;
    }
    let mut work = dense::zeros(ring, work_len(points.len()))?;
    short(ring, &mut work, points, values)?;
    work.truncate(points.len());
    Ok(work)
}

/// Whether [`short`] is faster than a tree for so many points.
pub(crate) fn is_short<R: PolyRing>(ring: &R, count: usize) -> bool {
    count <= ring.products().thresholds().interpolation
}

/// The elements that [`short`] works on.
pub(crate) const fn work_len(count: usize) -> usize {
    3 * count + 1
}

/// As [`interpolate`], in quadratic time. The result is the start of `work`.
pub(crate) fn short<'a, R: PolyRing>(
    ring: &R,
    work: &'a mut [R::Elem],
    points: &[R::Elem],
    values: &[R::Elem],
) -> Result<&'a [R::Elem]> {
    let (out, work) = work.split_at_mut(points.len());
    let (row, product) = work.split_at_mut(points.len());
    let refusal = |error| {
        let derivative = |i: usize| {
            let others = points[..i].iter().chain(&points[i + 1..]);
            others.fold(ring.one(), |d, other| ring.mul(&d, &ring.sub(&points[i], other)))
        };
        collision(ring, points, (0..points.len()).map(derivative)).unwrap_or(error)
    };
    if let (Some(kernels), ..=NEWTON_POINTS) = (ring.products().basecases(), points.len()) {
        let denominator = kernels.interpolate([out, row], points, values);
        let inverse = dense::invert(ring, &denominator).map_err(refusal)?;
        out.iter_mut().for_each(|c| *c = ring.mul(c, &inverse));
        return Ok(out);
    }
    // The steps of a tree that is one leaf. Until the last, `out` holds the weights.
    leaves::expand(ring, product, points);
    for (k, (d, c)) in (1..).zip(row.iter_mut().zip(&product[1..])) {
        *d = ring.mul(c, &ring.integer(k));
    }
    leaves::values(ring, out, row, points)?;
    invert_each(ring, out, row).map_err(refusal)?;
    ring.slices().mul(out, values);
    leaves::numerator(ring, out, row, product, points).map(|()| &*out)
}

/// The error for points that are not distinct, given the derivative of their product at each. The
/// first point where that is no unit differs from a later one by no unit.
#[cold]
pub(super) fn collision<R: PolyRing>(
    ring: &R,
    points: &[R::Elem],
    mut derivatives: impl Iterator<Item = R::Elem>,
) -> Option<Error> {
    let first = derivatives.position(|d| ring.inv(&d).is_err())?;
    let (point, later) = (&points[first], &points[first + 1..]);
    match later.iter().position(|other| other == point) {
        Some(offset) => Some(Error::RepeatedPoint { first, second: first + 1 + offset }),
        None => later.iter().find_map(|other| ring.inv(&ring.sub(other, point)).err()),
    }
}
