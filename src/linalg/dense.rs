//! Dense matrices: the product, and everything that elimination gives.

use std::fmt;

use super::echelon::Echelon;
use super::{check_vector, condensation, square};
use crate::mul::products::Products;
use crate::ring::slices::Slices;
use crate::thresholds::linalg::{CONDENSATION_SIZE, TRANSPOSITION_ROWS};
use crate::{Error, PolyRing, Result, Zn, memory};

/// A dense matrix, stored row by row, of at most [`MAX_LEN`](crate::MAX_LEN) entries.
///
/// The product and elimination cost `O(n^2.81)` and use threads; over GF(2^m) they are cubic, on
/// one thread. Over a ring that is no field, elimination works as long as each leading entry that
/// it meets is a unit, and otherwise returns the error of [`Ring::inv`](crate::Ring::inv).
///
/// ```
/// use polyntt::Zn;
/// use polyntt::linalg::Matrix;
///
/// let a = Matrix::new(&Zn::new(7)?, 2, 2, [1, 2, 3, 4])?;
/// assert_eq!(a.determinant()?, 5);
/// assert_eq!(a.solve(&[3, 0])?, [1, 1]);
/// assert_eq!(a.product(&a.inverse()?)?.entries(), [1, 0, 0, 1]);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct Matrix<R: PolyRing = Zn> {
    ring: R,
    rows: usize,
    cols: usize,
    entries: Vec<R::Elem>,
}

/// The number of entries, if it and both dimensions are within the limit.
fn area(rows: usize, cols: usize) -> Result<usize> {
    memory::check_len("the matrix's dimension", rows.max(cols) as u128)?;
    memory::check_len("the number of entries", rows as u128 * cols as u128)
}

impl<R: PolyRing> Matrix<R> {
    /// The `rows` by `cols` matrix with these entries, row by row.
    ///
    /// # Errors
    /// There are not `rows cols` entries, or one is not reduced.
    pub fn new(
        ring: &R,
        rows: usize,
        cols: usize,
        entries: impl Into<Vec<R::Elem>>,
    ) -> Result<Self> {
        let entries = entries.into();
        check_vector(ring, "entries", &entries, area(rows, cols)?)?;
        Ok(Self { ring: ring.clone(), rows, cols, entries })
    }

    /// The `rows` by `cols` matrix of zeros.
    ///
    /// # Errors
    /// The matrix is too large.
    pub fn zero(ring: &R, rows: usize, cols: usize) -> Result<Self> {
        let entries = memory::filled(ring.zero(), area(rows, cols)?)?;
        Ok(Self { ring: ring.clone(), rows, cols, entries })
    }

    /// The identity of this size.
    ///
    /// # Errors
    /// The matrix is too large.
    pub fn identity(ring: &R, size: usize) -> Result<Self> {
        let mut identity = Self::zero(ring, size, size)?;
        identity.entries.iter_mut().step_by(size + 1).for_each(|x| *x = ring.one());
        Ok(identity)
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.cols)
    }

    /// The entries, row by row.
    pub fn entries(&self) -> &[R::Elem] {
        &self.entries
    }

    /// Gives up the [`entries`](Self::entries).
    pub fn into_entries(self) -> Vec<R::Elem> {
        self.entries
    }

    pub(super) fn entries_mut(&mut self) -> &mut [R::Elem] {
        &mut self.entries
    }

    /// The entry in row `i` and column `j`, counted from 0, if there is one.
    pub fn get(&self, i: usize, j: usize) -> Option<&R::Elem> {
        (i < self.rows && j < self.cols).then(|| &self.entries[i * self.cols + j])
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[R::Elem]> + Clone {
        (0..self.rows).map(|i| self.row(i))
    }

    pub(super) fn row(&self, i: usize) -> &[R::Elem] {
        &self.entries[i * self.cols..][..self.cols]
    }

    pub(super) fn row_mut(&mut self, i: usize) -> &mut [R::Elem] {
        &mut self.entries[i * self.cols..][..self.cols]
    }

    /// The transpose.
    ///
    /// # Errors
    /// Memory runs out.
    pub fn transpose(&self) -> Result<Self> {
        let mut out = Self::zero(&self.ring, self.cols, self.rows)?;
        if out.entries.is_empty() {
            return Ok(out);
        }
        for first in (0..self.rows).step_by(TRANSPOSITION_ROWS) {
            for j in 0..self.cols {
                for i in first..self.rows.min(first + TRANSPOSITION_ROWS) {
                    out.entries[j * self.rows + i] = self.entries[i * self.cols + j].clone();
                }
            }
        }
        Ok(out)
    }

    /// The product with the column `x`.
    ///
    /// # Errors
    /// `x` has the wrong length or is not reduced.
    pub fn apply(&self, x: &[R::Elem]) -> Result<Vec<R::Elem>> {
        check_vector(&self.ring, "x", x, self.cols)?;
        let mut out = memory::filled(self.ring.zero(), self.rows)?;
        let shape = (self.rows, self.cols, 1);
        self.ring.products().matrix_product(&mut out, &self.entries, x, shape).map(|()| out)
    }

    /// The product with a matrix that is known to fit.
    pub(super) fn times(&self, other: &Self) -> Result<Self> {
        let mut out = Self::zero(&self.ring, self.rows, other.cols)?;
        if self.entries.is_empty() || other.entries.is_empty() {
            return Ok(out);
        }
        let (products, shape) = (self.ring.products(), (self.rows, self.cols, other.cols));
        products.matrix_product(&mut out.entries, &self.entries, &other.entries, shape)?;
        Ok(out)
    }

    pub(super) fn echelon(&self) -> Result<Echelon<R::Elem>> {
        Echelon::new(&self.ring, &self.entries, self.rows, self.cols)
    }

    /// The rank.
    ///
    /// # Errors
    /// A leading entry is no unit.
    pub fn rank(&self) -> Result<usize> {
        if self.entries.is_empty() { Ok(0) } else { Ok(self.echelon()?.rank()) }
    }

    /// The determinant; that of a matrix without rows is 1.
    ///
    /// # Errors
    /// The matrix is not square, or a leading entry that has to be inverted is no unit.
    pub fn determinant(&self) -> Result<R::Elem> {
        let size = square(self.shape())?;
        if size <= CONDENSATION_SIZE {
            return condensation::determinant(&self.ring, &self.entries, size);
        }
        self.echelon()?.determinant(&self.ring, size)
    }

    /// The inverse.
    ///
    /// # Errors
    /// The matrix is not square or is [`Singular`](Error::Singular), or a leading entry is no unit.
    pub fn inverse(&self) -> Result<Self> {
        let identity = Self::identity(&self.ring, square(self.shape())?)?;
        Ok(self.divide(&identity)?.ok_or(Error::Singular)?.0)
    }

    /// The solution of `A x = b` whose free unknowns are zero. The matrix may have any shape and
    /// rank.
    ///
    /// # Errors
    /// The system is [`Inconsistent`](Error::Inconsistent), `b` has the wrong length or is not
    /// reduced, or a leading entry is no unit.
    pub fn solve(&self, b: &[R::Elem]) -> Result<Vec<R::Elem>> {
        check_vector(&self.ring, "b", b, self.rows)?;
        let b = Self::new(&self.ring, self.rows, 1, memory::copied(b)?)?;
        Ok(self.divide(&b)?.ok_or(Error::Inconsistent)?.0.entries)
    }

    /// A solution of `A X = b` if there is one, with the determinant if the matrix is square.
    pub(crate) fn divide(&self, b: &Self) -> Result<Option<(Self, R::Elem)>> {
        let mut joined = memory::with_capacity(self.entries.len() + b.entries.len())?;
        for (left, right) in self.rows().zip(b.rows()) {
            joined.extend_from_slice(left);
            joined.extend_from_slice(right);
        }
        let echelon = Echelon::new(&self.ring, &joined, self.rows, self.cols + b.cols)?;
        drop(joined);
        if echelon.pivots.iter().any(|&j| j >= self.cols) {
            return Ok(None);
        }
        let mut x = Self::zero(&self.ring, self.cols, b.cols)?;
        for (i, &j) in echelon.pivots.iter().enumerate() {
            x.row_mut(j).clone_from_slice(&echelon.row(i)[self.cols - echelon.rank()..]);
        }
        Ok(Some((x, echelon.determinant(&self.ring, self.rows.max(self.cols))?)))
    }

    /// A matrix whose rows are a basis of the solutions of `A x = 0`: one for each free unknown,
    /// which is 1 there and 0 in the other rows.
    ///
    /// # Errors
    /// A leading entry is no unit.
    pub fn kernel(&self) -> Result<Self> {
        // A basis that must be too large is refused before its unknowns are listed.
        area(self.cols.saturating_sub(self.rows), self.cols)?;
        let echelon = self.echelon()?;
        let mut basis = Self::zero(&self.ring, echelon.free.len(), self.cols)?;
        for (k, &free) in echelon.free.iter().enumerate() {
            let vector = basis.row_mut(k);
            vector[free] = self.ring.one();
            for (i, &j) in echelon.pivots.iter().enumerate() {
                vector[j] = self.ring.neg(&echelon.row(i)[k]);
            }
        }
        Ok(basis)
    }
}

impl<R: PolyRing + PartialEq> Matrix<R> {
    fn check_fit(&self, other: &Self, fits: bool) -> Result<()> {
        super::check_fit((&self.ring, self.shape()), (&other.ring, other.shape()), fits)
    }

    /// The sum.
    ///
    /// # Errors
    /// The shapes or the rings differ.
    pub fn sum(&self, other: &Self) -> Result<Self> {
        self.check_fit(other, self.shape() == other.shape())?;
        let mut entries = memory::copied(&self.entries)?;
        self.ring.slices().add(&mut entries, &other.entries);
        Ok(Self { ring: self.ring.clone(), entries, ..*self })
    }

    /// The product, with `other` on the right.
    ///
    /// # Errors
    /// The shapes do not fit, or the rings differ.
    pub fn product(&self, other: &Self) -> Result<Self> {
        self.check_fit(other, self.cols == other.rows)?;
        self.times(other)
    }
}

impl<R: PolyRing + PartialEq> PartialEq for Matrix<R> {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring && self.shape() == other.shape() && self.entries == other.entries
    }
}

impl<R: PolyRing<Elem: Eq> + Eq> Eq for Matrix<R> {}

impl<R: PolyRing> fmt::Debug for Matrix<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.rows()).finish()
    }
}
