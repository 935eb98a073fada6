//! All that elimination gives.

use super::howell::Howell;
use super::{Matrix, area, condensation};
use crate::linalg::echelon::Echelon;
use crate::linalg::{check_vector, square};
use crate::mul::products::Products;
use crate::thresholds::linalg::CONDENSATION_SIZE;
use crate::{Error, PolyRing, Result, memory};

/// Whether the first few rows of a square matrix of at least four show that it is singular. That
/// costs little, and spares a matrix of low rank the rest.
pub(super) fn has_dependent_start<R: PolyRing>(ring: &R, entries: &[R::Elem], size: usize) -> bool {
    let rows = (size / 16).max(4);
    Echelon::new(ring, &entries[..rows * size], rows, size).is_ok_and(|start| start.rank() < rows)
}

/// A matrix with some right-hand sides as its last columns, reduced.
enum Reduced<'a, R: PolyRing> {
    ByUnits(&'a R, Echelon<R::Elem>),
    Composite(Howell<'a, R>),
}

impl<'a, R: PolyRing> Reduced<'a, R> {
    fn new(a: &'a Matrix<R>, sides: usize) -> Result<Self> {
        match a.eliminate() {
            Err(error) if a.can_mend(&error) => Howell::new(a, Some(sides)).map(Self::Composite),
            echelon => echelon.map(|echelon| Self::ByUnits(&a.ring, echelon)),
        }
    }

    fn solution(&self, sides: usize) -> Result<Option<Matrix<R>>> {
        let (ring, echelon) = match self {
            Self::ByUnits(ring, echelon) => (*ring, echelon),
            Self::Composite(howell) => return howell.solution(sides),
        };
        let cols = echelon.rank() + echelon.free.len() - sides;
        if echelon.pivots.iter().any(|&j| j >= cols) {
            return Ok(None);
        }
        let mut x = Matrix::zero(ring, cols, sides)?;
        for (i, &j) in echelon.pivots.iter().enumerate() {
            x.row_mut(j).clone_from_slice(&echelon.row(i)[cols - echelon.rank()..]);
        }
        Ok(Some(x))
    }

    /// The kernel of the matrix without its sides, which have solutions.
    fn kernel(&self, sides: usize) -> Result<Matrix<R>> {
        let (ring, echelon) = match self {
            Self::ByUnits(ring, echelon) => (*ring, echelon),
            Self::Composite(howell) => return howell.kernel(sides),
        };
        let free = &echelon.free[..echelon.free.len() - sides];
        let mut basis = Matrix::zero(ring, free.len(), echelon.rank() + free.len())?;
        for (k, &free) in free.iter().enumerate() {
            let vector = basis.row_mut(k);
            vector[free] = ring.one();
            for (i, &j) in echelon.pivots.iter().enumerate() {
                vector[j] = ring.neg(&echelon.row(i)[k]);
            }
        }
        Ok(basis)
    }
}

/// Elimination. The determinant, the inverse, solutions and the kernel exist modulo any number, and
/// there cost at most a few times what they do modulo a prime. Over a ring of your own that is no
/// field, and for the rank and the echelon form, a leading entry that is no unit has the error of
/// [`Ring::inv`](crate::Ring::inv).
impl<R: PolyRing> Matrix<R> {
    pub(in crate::linalg) fn eliminate(&self) -> Result<Echelon<R::Elem>> {
        Echelon::new(&self.ring, &self.entries, self.rows, self.cols)
    }

    fn can_mend(&self, error: &Error) -> bool {
        error.factor().is_some() && self.ring.products().integers().is_some()
    }

    /// The rank.
    pub fn rank(&self) -> Result<usize> {
        if self.entries.is_empty() { Ok(0) } else { Ok(self.eliminate()?.rank()) }
    }

    /// The reduced row echelon form without its rows of zeros, and the columns of its leading ones.
    ///
    /// ```
    /// let a = polyntt::linalg::Matrix::new(&polyntt::Zn::new(7)?, 2, 3, [0, 2, 4, 0, 3, 6])?;
    /// let (reduced, pivots) = a.echelon()?;
    /// assert_eq!((reduced.entries(), &pivots[..]), (&[0, 1, 2][..], &[1][..]));
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn echelon(&self) -> Result<(Self, Vec<usize>)> {
        let echelon = self.eliminate()?;
        let (mut reduced, mut pivots) =
            (Self::zero(&self.ring, echelon.rank(), self.cols)?, memory::copied(&echelon.pivots)?);
        pivots.sort_unstable();
        for (i, &pivot) in echelon.pivots.iter().enumerate() {
            let row = reduced.row_mut(pivots.partition_point(|&j| j < pivot));
            row[pivot] = self.ring.one();
            echelon.free.iter().zip(echelon.row(i)).for_each(|(&j, x)| row[j] = x.clone());
        }
        Ok((reduced, pivots))
    }

    /// The determinant; that of a matrix without rows is 1.
    ///
    /// ```
    /// let a = polyntt::linalg::Matrix::new(&polyntt::Zn::new(26)?, 2, 2, [2, 13, 13, 2])?;
    /// assert_eq!(a.determinant()?, 17);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    ///
    /// # Errors
    /// The matrix is not square.
    pub fn determinant(&self) -> Result<R::Elem> {
        let value = match square(self.shape())? {
            size @ ..=CONDENSATION_SIZE => {
                condensation::determinant(&self.ring, &self.entries, size)
            }
            size if has_dependent_start(&self.ring, &self.entries, size) => Ok(self.ring.zero()),
            size => self.eliminate().and_then(|echelon| echelon.determinant(&self.ring, size)),
        };
        match value {
            Err(error) if self.can_mend(&error) => Ok(Howell::new(self, None)?.determinant),
            value => value,
        }
    }

    /// The inverse.
    ///
    /// ```
    /// let a = polyntt::linalg::Matrix::new(&polyntt::Zn::new(26)?, 2, 2, [2, 13, 13, 2])?;
    /// assert_eq!(a.inverse()?.entries(), [20, 13, 13, 20]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    ///
    /// # Errors
    /// The matrix is not square, or its determinant is [zero](Error::Singular) or a zero divisor.
    pub fn inverse(&self) -> Result<Self> {
        let size = square(self.shape())?;
        if size > CONDENSATION_SIZE / 2 && has_dependent_start(&self.ring, &self.entries, size) {
            return Err(Error::Singular);
        }
        let joined = self.joined(&Self::identity(&self.ring, size)?)?;
        let reduced = Reduced::new(&joined, self.cols)?;
        match (reduced.solution(self.cols)?, reduced) {
            (Some(inverse), _) => Ok(inverse),
            (None, Reduced::ByUnits(..)) => Err(Error::Singular),
            (None, _) => Err(self
                .ring
                .inv(&self.determinant()?)
                .err()
                .filter(|error| error.factor().is_some())
                .unwrap_or(Error::Singular)),
        }
    }

    fn joined(&self, b: &Self) -> Result<Self> {
        let mut entries = memory::with_capacity(self.entries.len() + b.entries.len())?;
        for (left, right) in self.rows().zip(b.rows()) {
            entries.extend_from_slice(left);
            entries.extend_from_slice(right);
        }
        Ok(Self { ring: self.ring.clone(), rows: self.rows, cols: self.cols + b.cols, entries })
    }

    pub(in crate::linalg) fn with_side(&self, b: &[R::Elem]) -> Result<Self> {
        check_vector(&self.ring, "b", b, self.rows)?;
        self.joined(&Self::new(&self.ring, self.rows, 1, memory::copied(b)?)?)
    }

    /// A solution of `A x = b`, for any shape and rank. Over a field, its free unknowns are zero.
    ///
    /// ```
    /// let a = polyntt::linalg::Matrix::new(&polyntt::Zn::new(26)?, 2, 2, [2, 13, 13, 2])?;
    /// assert_eq!(a.solve(&[1, 0])?, [20, 13]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    ///
    /// # Errors
    /// The system is [`Inconsistent`](Error::Inconsistent), or `b` has the wrong length or is not
    /// reduced.
    pub fn solve(&self, b: &[R::Elem]) -> Result<Vec<R::Elem>> {
        Ok(Reduced::new(&self.with_side(b)?, 1)?.solution(1)?.ok_or(Error::Inconsistent)?.entries)
    }

    /// All solutions of `A x = b` from one elimination: the results of [`solve`](Self::solve) and of
    /// [`kernel`](Self::kernel), with the errors of the first.
    pub fn solutions(&self, b: &[R::Elem]) -> Result<(Vec<R::Elem>, Self)> {
        area(self.cols.saturating_sub(self.rows), self.cols)?;
        let joined = self.with_side(b)?;
        let reduced = Reduced::new(&joined, 1)?;
        Ok((reduced.solution(1)?.ok_or(Error::Inconsistent)?.entries, reduced.kernel(1)?))
    }

    /// Over a field, a solution of `A X = b` if there is one, with the determinant if the matrix is
    /// square.
    pub(in crate::linalg) fn divide(&self, b: &Self) -> Result<Option<(Self, R::Elem)>> {
        let echelon = self.joined(b)?.eliminate()?;
        let is_consistent = echelon.pivots.iter().all(|&j| j < self.cols);
        let determinant = is_consistent
            .then(|| echelon.determinant(&self.ring, self.rows.max(self.cols)))
            .transpose()?;
        Ok(Reduced::ByUnits(&self.ring, echelon).solution(b.cols)?.zip(determinant))
    }

    /// A matrix whose rows generate the solutions of `A x = 0`. Over a field they are a basis, with
    /// one for each free unknown, which is 1 there and 0 in the other rows.
    pub fn kernel(&self) -> Result<Self> {
        // A basis that must be too large is refused before its unknowns are listed.
        area(self.cols.saturating_sub(self.rows), self.cols)?;
        Reduced::new(self, 0)?.kernel(0)
    }
}
