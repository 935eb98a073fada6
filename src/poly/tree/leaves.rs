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
fn power_sums<R: PolyRing>(ring: &R, out: &mut [R::Elem], weights: &[R::Elem], points: &[R::Elem]) {
    if let Some(kernels) = ring.products().basecases() {
        return kernels.power_sums(out, weights, points);
    }
    let mut terms = weights.to_vec();
    for out in out {
        *out = terms.iter().fold(ring.zero(), |sum, term| ring.add(&sum, term));
        ring.slices().mul(&mut terms, points);
    }
}

/// Replaces `weights` by the sum of `weights[i] P / (x - points[i])`, given the `product` `P` of
/// these divisors. It works on `fraction`, of the same length.
pub(super) fn numerator<R: PolyRing>(
    ring: &R,
    weights: &mut [R::Elem],
    fraction: &mut [R::Elem],
    product: &[R::Elem],
    points: &[R::Elem],
) -> Result<()> {
    // The fraction's coefficients are the weighted power sums of the points.
    power_sums(ring, fraction, weights, points);
    fraction.reverse();
    ring.products().window(weights, fraction, product, fraction.len())
}

/// Fills `out` with the product of all `x - roots[i]`.
pub(super) fn expand<R: PolyRing>(ring: &R, out: &mut [R::Elem], roots: &[R::Elem]) {
    if let Some(kernels) = ring.products().basecases() {
        return kernels.expand(out, roots);
    }
    let product = roots.iter().fold(vec![ring.one()], |product, root| {
        let mut next = [&[ring.zero()], &product[..]].concat();
        ring.slices().add_scaled(&mut next, &product, &ring.neg(root));
        next
    });
    out.clone_from_slice(&product);
}
