//! Exact linear algebra.

mod dense;
mod echelon;
mod thresholds;

pub use dense::Matrix;

use crate::ring::slices::Slices;
use crate::{Error, Result, Ring};

/// Refuses a caller's vector, by the name `operand`, unless it is `expected` elements of the ring.
fn check_vector<R: Ring>(
    ring: &R,
    operand: &'static str,
    x: &[R::Elem],
    expected: usize,
) -> Result<()> {
    if x.len() != expected {
        return Err(Error::WrongLength { operand, len: x.len(), expected });
    }
    ring.slices().check(operand, x)
}

/// The size of a shape that must be square.
fn square((rows, cols): (usize, usize)) -> Result<usize> {
    if rows == cols { Ok(rows) } else { Err(Error::NotSquare { rows, cols }) }
}

/// Whether a permutation of `0..n` is odd.
fn is_odd(permutation: &[usize]) -> Result<bool> {
    let (mut images, mut odd) = (crate::memory::copied(permutation)?, false);
    for i in 0..images.len() {
        while images[i] != i {
            let image = images[i];
            images.swap(i, image);
            odd = !odd;
        }
    }
    Ok(odd)
}

/// Refuses two matrices, given by ring and shape, unless they share the ring and their shapes fit.
fn check_fit<R: PartialEq>(
    (ring, left): (&R, (usize, usize)),
    (other, right): (&R, (usize, usize)),
    fits: bool,
) -> Result<()> {
    if ring != other {
        return Err(Error::Incompatible { what: "rings" });
    }
    if fits { Ok(()) } else { Err(Error::ShapeMismatch { left, right }) }
}
