//! The dense matrix product.

use crate::ring::slices::Slices;
use crate::{Result, Ring, Zn};

/// See [`super::products::Products::matrix_product`].
pub(crate) fn generic<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    a: &[R::Elem],
    b: &[R::Elem],
    (rows, inner, cols): (usize, usize, usize),
) -> Result<()> {
    out.fill(ring.zero());
    for i in 0..rows {
        for k in 0..inner {
            ring.slices().add_scaled(
                &mut out[i * cols..][..cols],
                &b[k * cols..][..cols],
                &a[i * inner + k],
            );
        }
    }
    Ok(())
}

/// See [`super::products::Products::matrix_product`].
pub(crate) fn words(
    ring: &Zn,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    shape: (usize, usize, usize),
) -> Result<()> {
    generic(ring, out, a, b, shape)
}
