//! Power series, as polynomials modulo `x^len`: Newton's iteration in `O(M(n))`, and composition
//! in `O(M(n) log n)`.

mod composition;
mod newton;
mod quotient;

pub(crate) use quotient::{inverse, quotient};
pub(super) use quotient::{inverse_by_kernel, inverse_into, recurrence};

use super::{Poly, dense, factor, few_terms};
use crate::mul::products::Products;
use crate::ring::FiniteField;
use crate::{Error, PolyRing, Result, memory};

pub(super) fn precision(len: usize) -> Result<usize> {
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
    /// [`SeriesNotInvertible`](Error::SeriesNotInvertible) if the constant term is zero, and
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
    /// ```
    /// # let poly = |text| polyntt::poly::Poly::parse(&polyntt::Zn::new(7)?, text);
    /// assert_eq!(poly("x")?.div_series(&poly("1 - x")?, 3)?, poly("x + x^2")?);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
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

    /// A square root of `self mod x^len`, in 11/6 products: the one whose lowest coefficient is the
    /// smaller root of that of `self`, or 1 if that is 1.
    ///
    /// If `self` starts at `x^(2v)`, the top `v` coefficients of a root are free. They are those of
    /// the root of the polynomial `self mod x^len`.
    ///
    /// ```
    /// # let poly = |text| polyntt::poly::Poly::parse(&polyntt::Zn::new(7)?, text);
    /// assert_eq!(poly("1 + 2x")?.sqrt_series(3)?, poly("1 + x + 3x^2")?); // modulo 7
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`SeriesNotASquare`](Error::SeriesNotASquare) if the lowest term is no square;
    /// [`CharacteristicTooSmall`](Error::CharacteristicTooSmall) if 2 is no unit;
    /// [`NotPrime`](Error::NotPrime) if the lowest coefficient is not 1 and the ring is no field.
    pub fn sqrt_series(&self, len: usize) -> Result<Self>
    where
        R: FiniteField<Elem: Ord>,
    {
        self.root_series(len, |c| factor::square_root(self.ring(), c))
    }

    /// As [`sqrt_series`](Self::sqrt_series) over any ring, given the `root` of the lowest nonzero
    /// coefficient.
    ///
    /// # Errors
    /// Also if `root` is no square root of that coefficient, or no unit.
    pub fn sqrt_series_from(&self, root: &R::Elem, len: usize) -> Result<Self> {
        self.check_element("root", root)?;
        self.root_series(len, |c| {
            if self.ring().mul(root, root) == *c {
                return Ok(Some(root.clone()));
            }
            Err(Error::InvalidArgument { name: "root", reason: format!("its square is not {c:?}") })
        })
    }

    fn root_series(
        &self,
        len: usize,
        root: impl Fn(&R::Elem) -> Result<Option<R::Elem>>,
    ) -> Result<Self> {
        let (ring, a) = (self.ring(), dense::low(self.coefficients(), precision(len)?.max(1)));
        let half =
            ring.inv(&ring.integer(2)).map_err(|_| Error::CharacteristicTooSmall { divisor: 2 })?;
        let Some(lowest) = a.iter().position(|c| !ring.is_zero(c)) else {
            return Ok(Self::zero(ring));
        };
        if lowest % 2 == 1 {
            return Err(Error::SeriesNotASquare { reason: "its lowest term has odd degree" });
        }
        let reason = "its lowest coefficient is not a square";
        let root = root(&a[lowest])?.ok_or(Error::SeriesNotASquare { reason })?;
        let (a, len) = (&a[lowest..], len - lowest / 2);
        let unit = match few_terms::by_equation(ring, a, (Some(&half), root.clone()), len) {
            Some(unit) => unit,
            None => newton::square_root(ring, a, [&root, &half], len)?,
        };
        Ok(self.with(if lowest == 0 { unit } else { dense::shifted(ring, &unit, lowest / 2)? }))
    }

    /// `log self mod x^len`, in 13/6 products.
    ///
    /// ```
    /// # let poly = |text| polyntt::poly::Poly::parse(&polyntt::Zn::new(7)?, text);
    /// assert_eq!(poly("1 + x")?.log_series(3)?, poly("x + 3x^2")?); // modulo 7
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ConstantTerm`](Error::ConstantTerm) unless that is 1, and
    /// [`CharacteristicTooSmall`](Error::CharacteristicTooSmall) unless 1 to `len - 1` are units, or
    /// for a series in `x^d`, those up to a `d`-th of that.
    pub fn log_series(&self, len: usize) -> Result<Self> {
        if self.coefficient(0) != self.ring().one() {
            return Err(Error::ConstantTerm { operation: "the logarithm", expected: 1 });
        }
        Ok(self.with(newton::logarithm(self.ring(), self.coefficients(), precision(len)?)?))
    }

    /// `exp self mod x^len`, in 17/6 products.
    ///
    /// # Errors
    /// [`ConstantTerm`](Error::ConstantTerm) unless that is 0, and
    /// [`CharacteristicTooSmall`](Error::CharacteristicTooSmall) unless 1 to `len - 1` are units.
    ///
    /// ```
    /// use polyntt::{Zn, poly::Poly};
    ///
    /// let ring = Zn::new(998_244_353)?;
    /// let a = Poly::parse(&ring, "x + 5*x^3")?;
    /// assert_eq!(a.exp_series(1000)?.log_series(1000)?, a);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn exp_series(&self, len: usize) -> Result<Self> {
        let h = self.without_constant("the exponential")?;
        Ok(self.with(newton::exponential(self.ring(), h, precision(len)?)?))
    }

    /// `self^exponent mod x^len`, with `0^0 = 1`, for any series. It takes `O(M(n))` if the lowest
    /// coefficient and 1 to `len - 1` are units, and `O(M(n) log exponent)` otherwise.
    pub fn pow_series(&self, exponent: u64, len: usize) -> Result<Self> {
        Ok(self.with(newton::power(self.ring(), self.coefficients(), exponent, precision(len)?)?))
    }

    /// `self(inner) mod x^len`, by Kinoshita and Li's method, in `O(M(n) log n)`.
    ///
    /// ```
    /// # let poly = |text| polyntt::poly::Poly::parse(&polyntt::Zn::new(7)?, text);
    /// assert_eq!(poly("x^2")?.compose_series(&poly("x + x^2")?, 4)?, poly("x^2 + 2x^3")?);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ConstantTerm`](Error::ConstantTerm) unless that of `inner` is 0.
    pub fn compose_series(&self, inner: &Self, len: usize) -> Result<Self>
    where
        R: PartialEq,
    {
        self.operand(inner)?;
        let g = inner.without_constant("composition")?;
        Ok(self.with(composition::compose(self.ring(), self.coefficients(), g, precision(len)?)?))
    }

    /// The series `r` with `self(r) = x mod x^len`, in two compositions and in any characteristic.
    ///
    /// # Errors
    /// [`ConstantTerm`](Error::ConstantTerm) unless that is 0, and the error of
    /// [`Ring::inv`](crate::Ring::inv) if the coefficient of `x` is no unit.
    ///
    /// ```
    /// use polyntt::{Zn, poly::Poly};
    ///
    /// let catalan = Poly::parse(&Zn::new(101)?, "x - x^2")?.revert_series(7)?;
    /// assert_eq!(catalan.coefficients(), [0, 1, 1, 2, 5, 14, 42]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn revert_series(&self, len: usize) -> Result<Self> {
        let f = self.without_constant("reversion")?;
        let slope = self.ring().inv(&self.coefficient(1))?;
        Ok(self.with(composition::revert(self.ring(), f, slope, precision(len)?)?))
    }

    fn without_constant(&self, operation: &'static str) -> Result<&[R::Elem]> {
        if self.ring().is_zero(&self.coefficient(0)) {
            Ok(self.coefficients())
        } else {
            Err(Error::ConstantTerm { operation, expected: 0 })
        }
    }
}
