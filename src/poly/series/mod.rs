//! Power series, as polynomials modulo `x^len`.

mod quotient;

pub(crate) use quotient::{inverse, quotient};

use super::Poly;
use crate::mul::products::Products;
use crate::{PolyRing, Result, memory};

fn precision(len: usize) -> Result<usize> {
    memory::check_len("the precision", len as u128)
}

/// Power series. Each result is exact modulo `x^len`, and depends only on the operands modulo
/// `x^len`. A constant term is checked even if `len` is 0.
impl<R: PolyRing> Poly<R> {
    /// `self other mod x^len`.
    pub fn mul_series(&self, other: &Self, len: usize) -> Result<Self>
    where
        R: PartialEq,
    {
        let (a, b) = (self.coefficients(), self.operand(other)?);
        Ok(self.with(self.ring().products().window_vec(a, b, 0, len.min(a.len() + b.len()))?))
    }

    /// `1 / self mod x^len`, in 5/3 products.
    ///
    /// # Errors
    /// [`SeriesNotInvertible`](crate::Error::SeriesNotInvertible) if the constant term is zero, and
    /// the error of [`Ring::inv`](crate::Ring::inv) if it is no unit.
    ///
    /// ```
    /// use polyntt::{Zn, poly::Poly};
    ///
    /// let ring = Zn::new(101)?;
    /// let fibonacci = Poly::parse(&ring, "1 - x - x^2")?.inv_series(7)?;
    /// assert_eq!(fibonacci.coefficients(), [1, 1, 2, 3, 5, 8, 13]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn inv_series(&self, len: usize) -> Result<Self> {
        Ok(self.with(inverse(self.ring(), self.coefficients(), precision(len)?)?))
    }

    /// `self / divisor mod x^len`, in 13/6 products.
    ///
    /// # Errors
    /// As [`inv_series`](Self::inv_series) of the divisor.
    pub fn div_series(&self, divisor: &Self, len: usize) -> Result<Self>
    where
        R: PartialEq,
    {
        let b = self.operand(divisor)?;
        Ok(self.with(quotient(self.ring(), self.coefficients(), b, precision(len)?)?))
    }
}
