//! Exact linear algebra, and elimination by resultants.
//!
//! | matrix | method | cost of solving |
//! |---|---|---|
//! | [`Matrix`] | elimination on a vector product with Strassen's recursion | `O(n^2.81)` |
//! | [`IntegerMatrix`] | that modulo one prime, and Dixon's lifting | `O(n^3 log n)` for small entries |
//! | [`SparseMatrix`] | elimination without fill, then block [`Wiedemann`] | linear on many structures, and at most as below |
//! | any [`BlackBox`] | block [`Wiedemann`] | about `2 n` products with a vector |
//! | [`Toeplitz`], [`Hankel`] | an approximant basis | `O(M(n) log n)` |
//! | [`Vandermonde`], [`Cauchy`] | subproduct trees | `O(M(n) log n)` |
//! | [`QuasiToeplitz`] | Schur complements on a generator of length `α` | `O(α^2 M(n) log n)` |
//!
//! [`Bivariate`] has the resultant and the common zeros of two curves.
//!
//! Vectors are columns, and indices count from 0. Besides the errors that it lists, any function
//! can find that a result is too large, or that memory has run out.

mod bivariate;
mod black_box;
mod dense;
pub(crate) mod echelon;
mod integer;
mod poly_matrix;
mod random;
mod relations;
mod sparse;
mod structured;
mod text;
mod wiedemann;

pub use bivariate::Bivariate;
pub use black_box::BlackBox;
pub use dense::Matrix;
pub use integer::IntegerMatrix;
pub(crate) use random::Random;
pub use sparse::SparseMatrix;
/// For polyntt-mpi, and not part of the public interface.
#[doc(hidden)]
pub use sparse::{SharedMatrix, Team};
pub use structured::{Cauchy, Hankel, QuasiToeplitz, Toeplitz, Vandermonde};
pub use wiedemann::{Progress, Stage, Wiedemann};

use std::sync::OnceLock;

use crate::error::check_length;
use crate::ring::slices::Slices;
use crate::threads::{Rows, Workers};
use crate::{Error, Result, Ring, memory};

/// Refuses a shape whose indices do not fit 32 bits.
pub(crate) fn check_shape(rows: usize, cols: usize) -> Result<()> {
    check_dimension(rows.max(cols) as u64)
}

fn check_dimension(size: u64) -> Result<()> {
    let (size, limit) = (size.into(), u32::MAX.into());
    if size > limit {
        return Err(Error::TooLarge { what: "the matrix's dimension", size, limit });
    }
    Ok(())
}

/// Refuses a row `i` or a column `j` that is outside a shape.
pub(crate) fn check_place((rows, cols): (usize, usize), i: usize, j: usize) -> Result<()> {
    match [("row", i, rows), ("column", j, cols)].into_iter().find(|&(_, index, len)| index >= len)
    {
        Some((what, index, len)) => Err(Error::IndexOutOfRange { what, index, len }),
        None => Ok(()),
    }
}

/// Refuses a caller's vector, by the name `operand`, unless it is `expected` elements of the ring.
fn check_vector<R: Ring>(
    ring: &R,
    operand: &'static str,
    x: &[R::Elem],
    expected: usize,
) -> Result<()> {
    check_length(operand, x.len(), expected)?;
    ring.slices().check(operand, x)
}

/// The size of a shape that must be square.
pub(crate) fn square((rows, cols): (usize, usize)) -> Result<usize> {
    if rows == cols { Ok(rows) } else { Err(Error::MatrixNotSquare { rows, cols }) }
}

/// Whether a permutation of `0..n` is odd.
fn is_odd(permutation: &[usize]) -> Result<bool> {
    let (mut images, mut odd) = (memory::copied(permutation)?, false);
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

type RowTask<'a, T> = &'a (dyn Fn(usize, &mut [T], Workers) -> Result<()> + Sync);

/// Calls `f` on each row of `width` items, with its number and its share of the workers. The first
/// error ends the work.
fn try_each<T: Send>(
    workers: Workers,
    items: &mut [T],
    width: usize,
    f: RowTask<'_, T>,
) -> Result<()> {
    let first = OnceLock::new();
    workers.strips(Rows::new(items, width), 1, &|i, row, workers| {
        if first.get().is_none()
            && !row.data.is_empty()
            && let Err(error) = f(i, row.data, workers)
        {
            first.get_or_init(|| error);
        }
    });
    first.into_inner().map_or(Ok(()), Err)
}

/// Sorts places by their keys, and places of equal keys by themselves.
fn sort_places(places: &mut [usize], keys: &[usize]) {
    places.sort_unstable_by_key(|&i| (keys[i], i));
}
