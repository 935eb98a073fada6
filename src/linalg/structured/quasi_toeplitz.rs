//! Matrices of low displacement rank: products, sums and compression.

use std::fmt;
use std::ops::Range;

use crate::linalg::echelon::select;
use crate::linalg::poly_matrix::PolyMatrix;
use crate::linalg::{Matrix, check_fit, check_vector};
use crate::poly::dense;
use crate::ring::slices::Slices;
use crate::{PolyRing, Result, Zn, memory};

/// A matrix `A`, of any shape, held as a *generator* `(G, H)` with `A - Z A Z^T = G H^T`, where `Z`
/// shifts down by one place.
///
/// `A` is the sum of `L(g) L(h)^T` over the columns `g` of `G` and `h` of `H`, where `L(g)` is the
/// lower triangular Toeplitz matrix with first column `g`. Their number `α` is the generator's
/// *length*. Toeplitz and Sylvester matrices have length 2, and so have their inverses.
///
/// ```
/// use polyntt::Zn;
/// use polyntt::linalg::Toeplitz;
///
/// // The diagonal is zero, and with it the first leading minor.
/// let a = Toeplitz::new(&Zn::new(3)?, &[0, 1, 1], &[0, 1, 2])?.to_quasi_toeplitz()?;
/// assert_eq!((a.rank(0)?, a.determinant(0)?), (2, 0));
/// assert_eq!(a.product(&a)?.apply(&[1, 0, 0])?, [0, 1, 1]);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct QuasiToeplitz<R: PolyRing = Zn> {
    /// The columns of `G` and those of `H`.
    pub(super) sides: [Matrix<R>; 2],
}

/// A matrix or its transpose, by the side of the generator that has its height.
#[derive(Clone, Copy)]
pub(super) enum Side {
    Plain = 0,
    Transposed = 1,
}

impl<R: PolyRing> QuasiToeplitz<R> {
    /// The ring of the entries.
    pub fn ring(&self) -> &R {
        self.sides[0].ring()
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape_of(Side::Plain)
    }

    pub(super) fn shape_of(&self, side: Side) -> (usize, usize) {
        (self.sides[side as usize].shape().1, self.sides[1 - side as usize].shape().1)
    }

    /// The generator's length `α`.
    pub fn generator_len(&self) -> usize {
        self.sides[0].shape().0
    }

    /// `G` and `H`.
    ///
    /// # Errors
    /// Memory runs out.
    pub fn generator(&self) -> Result<(Matrix<R>, Matrix<R>)> {
        Ok((self.sides[0].transpose()?, self.sides[1].transpose()?))
    }

    /// The transpose, in place.
    #[must_use]
    pub fn into_transpose(mut self) -> Self {
        self.sides.reverse();
        self
    }

    /// Any matrix, with a generator of the least length, by dense elimination.
    ///
    /// # Errors
    /// As [`compress`](Self::compress).
    pub fn from_dense(a: &Matrix<R>) -> Result<Self> {
        let ((rows, cols), slices) = (a.shape(), a.ring().slices());
        let mut displacement = a.part(0..cols)?;
        for i in (1..rows).filter(|_| cols > 0) {
            slices.sub(&mut displacement.row_mut(i)[1..], &a.row(i - 1)[..cols - 1]);
        }
        let (g, h) = rank_factors(&displacement)?;
        Ok(Self { sides: [g, h] })
    }

    /// The same matrix with its entries written out, in `O(α n^2)`.
    ///
    /// # Errors
    /// That is too large.
    pub fn to_dense(&self) -> Result<Matrix<R>> {
        self.corner(self.shape())
    }

    /// The leading part of this shape.
    pub(super) fn corner(&self, (rows, cols): (usize, usize)) -> Result<Matrix<R>> {
        let [g, h] = &self.sides;
        let mut a = g.part(0..rows)?.transpose()?.times(&h.part(0..cols)?)?;
        for i in (1..rows).filter(|_| cols > 0) {
            let (above, below) = a.entries_mut().split_at_mut(i * cols);
            self.ring().slices().add(&mut below[1..], &above[(i - 1) * cols..][..cols - 1]);
        }
        Ok(a)
    }

    /// The product with the column `x`, in `O(α M(n))`.
    ///
    /// # Errors
    /// `x` has the wrong length or is not reduced.
    pub fn apply(&self, x: &[R::Elem]) -> Result<Vec<R::Elem>> {
        check_vector(self.ring(), "x", x, self.shape().1)?;
        Ok(self.images(Side::Plain, &Matrix::single(self.ring(), x, x.len())?)?.into_entries())
    }

    /// The products with a list of vectors.
    pub(super) fn images(&self, side: Side, x: &Matrix<R>) -> Result<Matrix<R>> {
        let (rows, cols) = self.shape_of(side);
        self.block_images(side, 0..rows, 0..cols, x)
    }

    /// The products of a block of the matrix with a list of vectors.
    pub(super) fn block_images(
        &self,
        side: Side,
        rows: Range<usize>,
        cols: Range<usize>,
        x: &Matrix<R>,
    ) -> Result<Matrix<R>> {
        let (ring, len) = (self.ring(), self.generator_len());
        let mut out = Matrix::zero(ring, x.shape().0, rows.len())?;
        if len == 0 || cols.is_empty() || out.entries().is_empty() {
            return Ok(out);
        }
        let (g, h) = (&self.sides[side as usize], &self.sides[1 - side as usize]);
        let trimmed = |x: &[R::Elem]| memory::copied(ring.slices().trim(x));
        let x = PolyMatrix { cols: 1, entries: memory::try_collect(x.rows().map(trimmed))? };
        // L(h)^T x is a window of x times the reverse of h, and L(g) w is one of g w.
        let h = memory::try_collect(h.rows().map(|h| dense::reversed(&h[..cols.end])))?;
        let window = (cols.len() - 1, cols.len() - 1 + cols.end.min(rows.end));
        let w = x.window(ring, &PolyMatrix { cols: len, entries: h }, len, window)?;
        let g = memory::try_collect(g.rows().map(|g| trimmed(&g[..rows.end])))?;
        let images =
            w.window(ring, &PolyMatrix { cols: 1, entries: g }, 1, (rows.start, rows.end))?;
        for (i, image) in images.entries.iter().enumerate() {
            out.row_mut(i)[..image.len()].clone_from_slice(image);
        }
        Ok(out)
    }

    /// The same matrix with a generator of the least length, in `O(α^2 n)`.
    ///
    /// # Errors
    /// Over a ring that is no field, a leading entry is no unit.
    pub fn compress(&self) -> Result<Self> {
        let (factors, g) = rank_factors(&self.sides[0])?;
        let (factors, h) = rank_factors(&factors.times(&self.sides[1])?)?;
        Ok(Self { sides: [factors.times(&g)?, h] })
    }

    /// The product with a matrix that is known to fit.
    ///
    /// With `e` for the last unit vector, `Z^T Z + e e^T = 1`. Putting that between the factors
    /// makes the displacement `G H^T B + (Z A Z^T) G' H'^T - (Z A e) (Z B^T e)^T`.
    pub(super) fn times(&self, other: &Self) -> Result<Self> {
        let (ring, inner) = (self.ring(), self.shape().1);
        let last = Matrix::single(ring, &[ring.one()], inner)?.reversed();
        let raised = other.sides[0].part(0..inner)?.reversed().lowered().reversed();
        let left = self.images(Side::Plain, &raised.chain(&[&last])?)?.lowered();
        let right = other.images(Side::Transposed, &self.sides[1])?;
        let correction = other.images(Side::Transposed, &last)?.lowered().negated();
        Ok(Self {
            sides: [self.sides[0].chain(&[&left])?, right.chain(&[&other.sides[1], &correction])?],
        })
    }
}

/// `(c, r)` with `a = c^T r`, where `r` has independent rows.
fn rank_factors<R: PolyRing>(a: &Matrix<R>) -> Result<(Matrix<R>, Matrix<R>)> {
    let (ring, echelon) = (a.ring(), a.eliminate()?);
    let mut reduced = Matrix::zero(ring, echelon.rank(), a.shape().1)?;
    for (i, &pivot) in echelon.pivots.iter().enumerate() {
        let row = reduced.row_mut(i);
        row[pivot] = ring.one();
        echelon.free.iter().zip(echelon.row(i)).for_each(|(&j, x)| row[j] = x.clone());
    }
    let factors =
        Matrix::new(ring, a.shape().0, echelon.rank(), select(a.rows(), &echelon.pivots)?)?;
    Ok((factors.transpose()?, reduced))
}

impl<R: PolyRing + PartialEq> QuasiToeplitz<R> {
    /// The matrix with the generator `(g, h)`. It has a row for each row of `g`, and a column for
    /// each row of `h`.
    ///
    /// # Errors
    /// The two differ in their rings or their numbers of columns.
    pub fn new(g: &Matrix<R>, h: &Matrix<R>) -> Result<Self> {
        check_fit((g.ring(), g.shape()), (h.ring(), h.shape()), g.shape().1 == h.shape().1)?;
        Ok(Self { sides: [g.transpose()?, h.transpose()?] })
    }

    fn check_fit(&self, other: &Self, fits: bool) -> Result<()> {
        check_fit((self.ring(), self.shape()), (other.ring(), other.shape()), fits)
    }

    /// The sum. The generators' lengths add up; [`compress`](Self::compress) may shorten that.
    ///
    /// # Errors
    /// The shapes or the rings differ.
    pub fn sum(&self, other: &Self) -> Result<Self> {
        self.check_fit(other, self.shape() == other.shape())?;
        let [g, h] = [0, 1].map(|side| self.sides[side].chain(&[&other.sides[side]]));
        Ok(Self { sides: [g?, h?] })
    }

    /// The product, with `other` on the right, in `O(α^2 M(n))`. Its generator is one longer than
    /// the two together; [`compress`](Self::compress) may shorten that.
    ///
    /// # Errors
    /// The shapes do not fit, or the rings differ.
    pub fn product(&self, other: &Self) -> Result<Self> {
        self.check_fit(other, self.shape().1 == other.shape().0)?;
        self.times(other)
    }
}

impl<R: PolyRing> fmt::Debug for QuasiToeplitz<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("QuasiToeplitz");
        fields.field("shape", &self.shape()).field("generator_len", &self.generator_len());
        fields.finish_non_exhaustive()
    }
}
