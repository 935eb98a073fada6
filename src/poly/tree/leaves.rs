//! The quadratic methods on a few points: the ring's kernels, or else its slice operations.

use crate::mul::products::Products;
use crate::poly::dense;
use crate::ring::slices::Slices;
use crate::{PolyRing, Result};

/// Sets `out[i]` to `a(points[i])`.
pub(super) fn values<R: PolyRing>(
    ring: &R,
    out: &mut [R::Elem],
    a: &[R::Elem],
    points: &[R::Elem],
) -> Result<()> {
    match ring.products().basecases() {
        Some(kernels) if points.len() > 2 => kernels.values(out, a, points),
        _ => {
            for (out, x) in out.iter_mut().zip(points) {
                *out = dense::value(ring, a, x)?;
            }
        }
    }
    Ok(())
}

/// Sets `out[j]` to the sum of `weights[i] points[i]^j`.
pub(super) fn power_sums<R: PolyRing>(
    ring: &R,
    out: &mut [R::Elem],
    weights: &[R::Elem],
    points: &[R::Elem],
) {
    if let Some(kernels) = ring.products().basecases() {
        return kernels.power_sums(out, weights, points);
    }
    let mut terms = weights.to_vec();
    for out in out {
        *out = terms.iter().fold(ring.zero(), |sum, term| ring.add(&sum, term));
        ring.slices().mul(&mut terms, points);
    }
}

/// The product of all `x - roots[i]`.
pub(super) fn expand<R: PolyRing>(ring: &R, roots: &[R::Elem]) -> Vec<R::Elem> {
    if let Some(kernels) = ring.products().basecases() {
        return kernels.expand(roots);
    }
    roots.iter().fold(vec![ring.one()], |product, root| {
        let mut next = [&[ring.zero()], &product[..]].concat();
        ring.slices().add_scaled(&mut next, &product, &ring.neg(root));
        next
    })
}
