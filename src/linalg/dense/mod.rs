//! Dense matrices: their entries and their arithmetic.

mod condensation;
mod elimination;
mod hessenberg;
mod howell;
mod krylov;
mod operators;

use std::fmt;

use super::{check_place, check_vector, square};
use crate::mul::products::Products;
use crate::ntt::permute::transpose_with;
use crate::ring::power;
use crate::ring::slices::Slices;
use crate::{PolyRing, Result, Zn, memory};

/// A dense matrix, stored row by row, of at most [`MAX_LEN`](crate::MAX_LEN) entries.
///
/// The product and elimination cost `O(n^2.81)` and use threads; over GF(2^m) they are cubic, on
/// one thread.
///
/// # Panics
/// `+`, `-` and `*` work on values and on references, and `*` with an element as for
/// [`Poly`](crate::poly::Poly). Each panics exactly when its method returns an error. Indexing by
/// `(row, column)` panics outside the matrix.
///
/// ```
/// use polyntt::Zn;
/// use polyntt::linalg::Matrix;
///
/// let a = Matrix::new(&Zn::new(7)?, 2, 2, [1, 2, 3, 4])?;
/// assert_eq!(a.determinant()?, 5);
/// assert_eq!(a.solve(&[3, 0])?, [1, 1]);
/// assert_eq!((&a * a.inverse()? * 2).to_string(), "[2 0]\n[0 2]");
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

    /// Sets that entry.
    ///
    /// # Errors
    /// There is none, or the value is not reduced.
    pub fn set(&mut self, i: usize, j: usize, value: R::Elem) -> Result<()> {
        check_place(self.shape(), i, j)?;
        check_vector(&self.ring, "value", std::slice::from_ref(&value), 1)
            .map(|()| self.row_mut(i)[j] = value)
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
        transpose_with(&mut out.entries, &self.entries, self.cols, Clone::clone);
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

    fn copied(&self) -> Result<Self> {
        Ok(Self { ring: self.ring.clone(), entries: memory::copied(&self.entries)?, ..*self })
    }

    /// `c` times the matrix.
    ///
    /// # Errors
    /// `c` is not reduced.
    pub fn scale(&self, c: &R::Elem) -> Result<Self> {
        check_vector(&self.ring, "c", std::slice::from_ref(c), 1)?;
        let mut out = self.copied()?;
        self.ring.slices().scale(&mut out.entries, c);
        Ok(out)
    }

    /// A power, in at most two products for each bit of the exponent.
    ///
    /// # Errors
    /// The matrix is not square.
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        let size = square(self.shape())?;
        match exponent {
            0 => Self::identity(&self.ring, size),
            _ => power(self.copied()?, &[exponent], Self::times),
        }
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

    /// The difference.
    ///
    /// # Errors
    /// The shapes or the rings differ.
    pub fn difference(&self, other: &Self) -> Result<Self> {
        self.check_fit(other, self.shape() == other.shape())?;
        let mut out = self.copied()?;
        self.ring.slices().sub(&mut out.entries, &other.entries);
        Ok(out)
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
