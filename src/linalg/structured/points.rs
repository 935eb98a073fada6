//! Vandermonde and Cauchy matrices, whose products and solutions are evaluations and
//! interpolations along subproduct trees, in `O(M(n) log n)`.

use std::fmt;

use crate::linalg::{check_vector, square};
use crate::mul::products::Products;
use crate::poly::tree::Points;
use crate::poly::{dense, series};
use crate::ring::slices::Slices;
use crate::{Error, PolyRing, Result, Zn, memory};

/// The matrix whose entry `(i, j)` is `points[i]^j`. Each operation costs `O(M(n) log n)`.
///
/// ```
/// use polyntt::Zn;
/// use polyntt::linalg::Vandermonde;
///
/// let a = Vandermonde::new(&Zn::new(13)?, &[0, 1, 2, 3, 4], 5)?;
/// assert_eq!(a.apply(&[1, 2, 3, 4, 5])?, [1, 2, 12, 1, 7]);
/// assert_eq!(a.solve(&[1, 2, 12, 1, 7])?, [1, 2, 3, 4, 5]);
/// # Ok::<(), polyntt::Error>(())
/// ```
pub struct Vandermonde<R: PolyRing = Zn> {
    ring: R,
    points: Points<R::Elem>,
    cols: usize,
}

/// The weights `v` for which `numerator` is the sum of `v[i] P / (t - points[i])`.
fn partial_fractions<R: PolyRing>(
    ring: &R,
    points: &Points<R::Elem>,
    numerator: &[R::Elem],
) -> Result<Vec<R::Elem>> {
    let weights = points.weights(ring)?;
    let mut values = points.evaluate(ring, numerator)?;
    ring.slices().mul(&mut values, weights);
    Ok(values)
}

impl<R: PolyRing> Vandermonde<R> {
    /// The matrix with a row for each point, and `cols` columns.
    ///
    /// # Errors
    /// A point is not reduced, or `cols` is too large.
    pub fn new(ring: &R, points: &[R::Elem], cols: usize) -> Result<Self> {
        ring.slices().check("points", points)?;
        memory::check_len("the matrix's dimension", cols as u128)?;
        Ok(Self { ring: ring.clone(), points: Points::new(ring, points)?, cols })
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.points.points().len(), self.cols)
    }

    /// `A x`: the values of the polynomial `x`.
    ///
    /// # Errors
    /// `x` has the wrong length or is not reduced.
    pub fn apply(&self, x: &[R::Elem]) -> Result<Vec<R::Elem>> {
        check_vector(&self.ring, "x", x, self.cols)?;
        self.points.evaluate(&self.ring, x)
    }

    /// `A^T x`: the power sums of the points, weighted by `x`.
    ///
    /// # Errors
    /// `x` has the wrong length or is not reduced.
    pub fn apply_transpose(&self, x: &[R::Elem]) -> Result<Vec<R::Elem>> {
        check_vector(&self.ring, "x", x, self.shape().0)?;
        let mut numerator = self.points.combine(&self.ring, memory::copied(x)?)?;
        numerator.reverse();
        series::quotient(
            &self.ring,
            &numerator,
            &dense::reversed(self.points.product())?,
            self.cols,
        )
    }

    /// The solution of `A x = b` that has the least degree as a polynomial.
    ///
    /// # Errors
    /// [`RepeatedPoint`](Error::RepeatedPoint), or two points differ by a zero divisor. With more
    /// rows than columns, [`Inconsistent`](Error::Inconsistent). `b` has the wrong length or is not
    /// reduced.
    pub fn solve(&self, b: &[R::Elem]) -> Result<Vec<R::Elem>> {
        check_vector(&self.ring, "b", b, self.shape().0)?;
        let x = dense::trimmed(&self.ring, self.points.interpolate(&self.ring, b)?);
        if x.len() > self.cols {
            Err(Error::Inconsistent)
        } else {
            dense::padded(&self.ring, &x, self.cols)
        }
    }

    /// The solution of `A^T x = b`.
    ///
    /// # Errors
    /// The matrix is not square, or as [`solve`](Self::solve).
    pub fn solve_transpose(&self, b: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let (ring, size) = (&self.ring, square(self.shape())?);
        check_vector(ring, "b", b, size)?;
        let numerator =
            ring.products().window_vec(self.points.product(), &dense::reversed(b)?, size, size)?;
        partial_fractions(ring, &self.points, &numerator)
    }
}

/// The matrix whose entry `(i, j)` is `1 / (u[i] - v[j])`. Each operation costs `O(M(n) log n)`.
///
/// ```
/// use polyntt::Zn;
/// use polyntt::linalg::Cauchy;
///
/// let a = Cauchy::new(&Zn::new(7)?, &[2, 3], &[0, 1])?;
/// assert_eq!(a.apply(&[6, 2])?, [5, 3]);
/// assert_eq!(a.solve(&[5, 3])?, [6, 2]);
/// # Ok::<(), polyntt::Error>(())
/// ```
pub struct Cauchy<R: PolyRing = Zn> {
    ring: R,
    u: Points<R::Elem>,
    v: Points<R::Elem>,
    /// For each `i`, the product of all `u[i] - v[j]`, and its inverse.
    denominators: [Vec<R::Elem>; 2],
}

impl<R: PolyRing> Cauchy<R> {
    /// The matrix with a row for each point of `u` and a column for each of `v`.
    ///
    /// # Errors
    /// A point is not reduced, or some `u[i] - v[j]` is zero or a zero divisor.
    pub fn new(ring: &R, u: &[R::Elem], v: &[R::Elem]) -> Result<Self> {
        ring.slices().check("u", u)?;
        ring.slices().check("v", v)?;
        let (rows, cols) = (Points::new(ring, u)?, Points::new(ring, v)?);
        let products = rows.evaluate(ring, cols.product())?;
        if let Some(i) = products.iter().position(|x| ring.is_zero(x)) {
            for (j, v) in v.iter().enumerate() {
                if u[i] == *v {
                    let reason = format!("u[{i}] and v[{j}] are equal");
                    return Err(Error::InvalidArgument { name: "points", reason });
                }
                ring.inv(&ring.sub(&u[i], v))?;
            }
        }
        let mut inverses = memory::copied(&products)?;
        dense::invert_all(ring, &mut inverses)?;
        Ok(Self { ring: ring.clone(), u: rows, v: cols, denominators: [products, inverses] })
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.u.points().len(), self.v.points().len())
    }

    /// `A x`: the values on `u` of the sum of `x[j] / (t - v[j])`.
    ///
    /// # Errors
    /// `x` has the wrong length or is not reduced.
    pub fn apply(&self, x: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let ring = &self.ring;
        check_vector(ring, "x", x, self.shape().1)?;
        let mut values = self.u.evaluate(ring, &self.v.combine(ring, memory::copied(x)?)?)?;
        ring.slices().mul(&mut values, &self.denominators[1]);
        Ok(values)
    }

    /// The solution of `A x = b`.
    ///
    /// # Errors
    /// The matrix is not square. It is singular: [`RepeatedPoint`](Error::RepeatedPoint) within `u`
    /// or `v`, or two points differ by a zero divisor. `b` has the wrong length or is not reduced.
    pub fn solve(&self, b: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let ring = &self.ring;
        check_vector(ring, "b", b, square(self.shape())?)?;
        let mut values = memory::copied(b)?;
        ring.slices().mul(&mut values, &self.denominators[0]);
        partial_fractions(ring, &self.v, &self.u.interpolate(ring, &values)?)
    }
}

impl<R: PolyRing> fmt::Debug for Vandermonde<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Vandermonde").field("shape", &self.shape()).finish_non_exhaustive()
    }
}

impl<R: PolyRing> fmt::Debug for Cauchy<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cauchy").field("shape", &self.shape()).finish_non_exhaustive()
    }
}
