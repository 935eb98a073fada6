//! Hankel and Toeplitz matrices. The product with a vector is a middle product, and solving is one
//! Padé-like approximation, which needs no randomness and no nonzero minor.

use std::fmt;

use super::QuasiToeplitz;
use crate::linalg::poly_matrix::PolyMatrix;
use crate::linalg::relations::{Over, Relations};
use crate::linalg::{Matrix, check_vector};
use crate::mul::products::Products;
use crate::poly::dense;
use crate::ring::slices::Slices;
use crate::{Error, PolyRing, Result, Zn, memory};

/// A matrix whose entry `(i, j)` depends only on `i + j`.
///
/// ```
/// use polyntt::Zn;
/// use polyntt::linalg::Hankel;
///
/// let a = Hankel::new(&Zn::new(7)?, &[0, 1], &[1, 2])?;
/// assert_eq!(a.apply(&[3, 4])?, [4, 4]);
/// assert_eq!(a.solve(&[4, 4])?, [3, 4]);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct Hankel<R: PolyRing = Zn> {
    ring: R,
    rows: usize,
    /// The value on each antidiagonal.
    values: Vec<R::Elem>,
}

/// A matrix whose entry `(i, j)` depends only on `i - j`.
///
/// ```
/// use polyntt::Zn;
/// use polyntt::linalg::Toeplitz;
///
/// let a = Toeplitz::new(&Zn::new(7)?, &[1, 2], &[1, 3])?;
/// assert_eq!(a.apply(&[1, 1])?, [4, 3]);
/// assert_eq!(a.solve(&[4, 3])?, [1, 1]);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct Toeplitz<R: PolyRing = Zn> {
    /// The same matrix with its columns in reverse order.
    mirror: Hankel<R>,
}

/// Refuses a column and a row unless they are reduced and agree on the entry that they share.
fn check_border<R: PolyRing>(
    ring: &R,
    column: &[R::Elem],
    row: &[R::Elem],
    corner: Option<&R::Elem>,
) -> Result<()> {
    ring.slices().check("column", column)?;
    ring.slices().check("row", row)?;
    let reason = match (corner, row.first()) {
        (Some(a), Some(b)) if a == b => return Ok(()),
        (Some(a), Some(b)) => format!("the entry that they share is both {a:?} and {b:?}"),
        _ => "they must not be empty".into(),
    };
    Err(Error::InvalidArgument { name: "column and row", reason })
}

/// `head` followed by `tail`.
fn joined<E: Clone>(head: &[E], tail: &[E]) -> Result<Vec<E>> {
    let mut values = memory::with_capacity(head.len() + tail.len())?;
    values.extend(head.iter().chain(tail).cloned());
    Ok(values)
}

impl<R: PolyRing> Hankel<R> {
    /// The matrix with this first column and this last row.
    ///
    /// # Errors
    /// One is empty or not reduced, or the row does not start as the column ends.
    pub fn new(ring: &R, column: &[R::Elem], row: &[R::Elem]) -> Result<Self> {
        check_border(ring, column, row, column.last())?;
        Ok(Self { ring: ring.clone(), rows: column.len(), values: joined(column, &row[1..])? })
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.values.len() + 1 - self.rows)
    }

    /// The product with the column `x`, in `M(n)`.
    ///
    /// # Errors
    /// `x` has the wrong length or is not reduced.
    pub fn apply(&self, x: &[R::Elem]) -> Result<Vec<R::Elem>> {
        check_vector(&self.ring, "x", x, self.shape().1)?;
        self.convolve(&dense::reversed(x)?)
    }

    fn convolve(&self, x: &[R::Elem]) -> Result<Vec<R::Elem>> {
        self.ring.products().window_vec(&self.values, x, x.len() - 1, self.rows)
    }

    /// A solution of `A x = b`, for any shape and rank, in `O(M(n) log n)`.
    ///
    /// # Errors
    /// The system is [`Inconsistent`](Error::Inconsistent), `b` has the wrong length or is not
    /// reduced, or a zero divisor is met.
    pub fn solve(&self, b: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let (ring, (rows, cols)) = (&self.ring, self.shape());
        check_vector(ring, "b", b, rows)?;
        let mut target = dense::padded(ring, b, self.values.len())?;
        ring.slices().neg(&mut target);
        target.reverse();
        let sequences =
            PolyMatrix { cols: 1, entries: vec![dense::reversed(&self.values)?, target] };
        let relations =
            Relations::new(&Over(ring), sequences, 1, (self.values.len(), cols - 1), &mut ())?;
        dense::padded(ring, &relations.target(0).ok_or(Error::Inconsistent)?[0], cols)
    }
}

impl<R: PolyRing> Toeplitz<R> {
    /// The matrix with this first column and this first row.
    ///
    /// # Errors
    /// One is empty or not reduced, or they start differently.
    pub fn new(ring: &R, column: &[R::Elem], row: &[R::Elem]) -> Result<Self> {
        check_border(ring, column, row, column.first())?;
        let mut values = joined(row, &column[1..])?;
        values[..row.len()].reverse();
        Ok(Self { mirror: Hankel { ring: ring.clone(), rows: column.len(), values } })
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.mirror.shape()
    }

    /// The product with the column `x`, in `M(n)`.
    ///
    /// # Errors
    /// `x` has the wrong length or is not reduced.
    pub fn apply(&self, x: &[R::Elem]) -> Result<Vec<R::Elem>> {
        check_vector(&self.mirror.ring, "x", x, self.shape().1)?;
        self.mirror.convolve(x)
    }

    /// A solution of `A x = b`, for any shape and rank, in `O(M(n) log n)`.
    ///
    /// # Errors
    /// As [`Hankel::solve`].
    pub fn solve(&self, b: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let mut x = self.mirror.solve(b)?;
        x.reverse();
        Ok(x)
    }

    /// The same matrix as a generator of length 2, which has sums, products, an inverse, a
    /// determinant and a rank.
    ///
    /// # Errors
    /// Memory runs out.
    pub fn to_quasi_toeplitz(&self) -> Result<QuasiToeplitz<R>> {
        let (Hankel { ring, values, .. }, (rows, cols)) = (&self.mirror, self.shape());
        let first = |len| Matrix::single(ring, &[ring.one()], len);
        let column = Matrix::single(ring, &values[cols - 1..], rows)?;
        let row = Matrix::single(ring, &values[..cols - 1], cols)?.reversed();
        Ok(QuasiToeplitz { sides: [column.chain(&[&first(rows)?])?, first(cols)?.chain(&[&row])?] })
    }
}

impl<R: PolyRing> fmt::Debug for Hankel<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hankel").field("shape", &self.shape()).finish_non_exhaustive()
    }
}

impl<R: PolyRing> fmt::Debug for Toeplitz<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Toeplitz").field("shape", &self.shape()).finish_non_exhaustive()
    }
}
