//! The owned polynomial and its elementary operations.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::{dense, few_terms, text};
use crate::mul::products::Products;
use crate::ring::power;
use crate::ring::slices::Slices;
use crate::{Error, PolyRing, Result, Zn, memory};

/// A dense polynomial in `x` over the ring `R`.
///
/// It holds its ring, and its coefficients lowest degree first without leading zeros. Methods that
/// take a second polynomial refuse one over another ring with [`Error::Incompatible`]; any method
/// may return [`Error::OutOfMemory`], or [`Error::TooLarge`] past [`MAX_LEN`](crate::MAX_LEN)
/// coefficients.
///
/// # Panics
/// The operators `+ - * / %` and their assigning forms work on values and on references. Each
/// panics exactly when its method ([`try_add`](Self::try_add), [`try_sub`](Self::try_sub),
/// [`try_mul`](Self::try_mul), [`try_div`](Self::try_div), [`try_rem`](Self::try_rem)) returns an
/// error: the rings differ, memory runs out, or the divisor's leading coefficient is no unit.
///
/// `+ - * /` also take an element that is a `u64`, a `u8` or a [`Residue`](crate::big::Residue) on the
/// right, and `*` on the left. An iterator's `sum` and `product` panic if it is empty, for then there
/// is no ring; those into an `Option` do not.
///
/// ```
/// use polyntt::{Zn, poly::Poly};
///
/// let ring = Zn::new(17)?;
/// let a = Poly::new(&ring, [1, 0, 3])?;
/// let b = &a * &a + Poly::x(&ring);
/// assert_eq!(b.to_string(), "9*x^4 + 6*x^2 + x + 1");
/// assert_eq!(b % a, Poly::x(&ring));
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct Poly<R: PolyRing = Zn> {
    ring: R,
    coefficients: Vec<R::Elem>,
}

impl<R: PolyRing> Poly<R> {
    /// The polynomial with these coefficients, lowest degree first.
    ///
    /// # Errors
    /// A coefficient is no element of the ring.
    pub fn new(ring: &R, coefficients: impl Into<Vec<R::Elem>>) -> Result<Self> {
        let coefficients = coefficients.into();
        ring.slices().check("coefficients", &coefficients)?;
        Ok(Self::from_reduced(ring, coefficients))
    }

    /// Reads an expression such as `5*x^3 - 2*x + 3`, or a list of coefficients, lowest degree
    /// first. See [`text`] for the forms; integers stand for their images in the ring.
    ///
    /// # Errors
    /// [`Parse`](Error::Parse), with the place.
    pub fn parse(ring: &R, text: &str) -> Result<Self> {
        Ok(Self::from_reduced(ring, text::elements(ring, text)?))
    }

    /// As `new`, for coefficients that are known to be elements.
    #[inline(always)]
    pub(crate) fn from_reduced(ring: &R, coefficients: Vec<R::Elem>) -> Self {
        Self { ring: ring.clone(), coefficients: dense::trimmed(ring, coefficients) }
    }

    /// Another polynomial over the same ring.
    #[inline(always)]
    pub(crate) fn with(&self, coefficients: Vec<R::Elem>) -> Self {
        Self::from_reduced(&self.ring, coefficients)
    }

    /// 0.
    pub fn zero(ring: &R) -> Self {
        Self::from_reduced(ring, Vec::new())
    }

    /// 1.
    pub fn one(ring: &R) -> Self {
        Self::from_reduced(ring, vec![ring.one()])
    }

    /// The variable.
    pub fn x(ring: &R) -> Self {
        Self::from_reduced(ring, vec![ring.zero(), ring.one()])
    }

    /// `c x^degree`.
    ///
    /// # Errors
    /// `c` is no element of the ring.
    pub fn monomial(ring: &R, c: &R::Elem, degree: usize) -> Result<Self> {
        Self::new(ring, [c.clone()])?.shift_left(degree)
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The coefficients, lowest degree first, without leading zeros.
    pub fn coefficients(&self) -> &[R::Elem] {
        &self.coefficients
    }

    /// Gives up the [`coefficients`](Self::coefficients).
    pub fn into_coefficients(self) -> Vec<R::Elem> {
        self.coefficients
    }

    /// Exactly `len` coefficients, padded with zeros.
    ///
    /// # Errors
    /// There are more than that; [`truncated`](Self::truncated) drops them.
    pub fn padded_coefficients(&self, len: usize) -> Result<Vec<R::Elem>> {
        if len < self.coefficients.len() {
            return Err(Error::OutputTooShort { len, needed: self.coefficients.len() });
        }
        dense::padded(&self.ring, &self.coefficients, memory::check_len("the length", len as u128)?)
    }

    /// The coefficient of `x^degree`, which is 0 past the end.
    pub fn coefficient(&self, degree: usize) -> R::Elem {
        self.coefficients.get(degree).cloned().unwrap_or_else(|| self.ring.zero())
    }

    /// The leading coefficient, or `None` for 0.
    pub fn leading_coefficient(&self) -> Option<&R::Elem> {
        self.coefficients.last()
    }

    /// The degree, or `None` for 0.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Refuses a caller's scalar, by its `name`, unless it is an element.
    pub(super) fn check_element(&self, name: &'static str, c: &R::Elem) -> Result<()> {
        self.ring.slices().check(name, std::slice::from_ref(c))
    }

    /// The value at `point`, in `O(n)`.
    ///
    /// ```
    /// # let poly = |text| polyntt::poly::Poly::parse(&polyntt::Zn::new(7)?, text);
    /// assert_eq!(poly("x^2 + 1")?.evaluate(&3)?, 3); // modulo 7
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    ///
    /// # Errors
    /// The point is no element of the ring.
    pub fn evaluate(&self, point: &R::Elem) -> Result<R::Elem> {
        self.check_element("point", point)?;
        dense::value(&self.ring, &self.coefficients, point)
    }

    /// `c self`.
    ///
    /// # Errors
    /// `c` is no element of the ring.
    pub fn scale(&self, c: &R::Elem) -> Result<Self> {
        self.check_element("c", c)?;
        let mut coefficients = memory::copied(&self.coefficients)?;
        self.ring.slices().scale(&mut coefficients, c);
        Ok(self.with(coefficients))
    }

    /// `self` divided by its leading coefficient. Zero stays zero.
    ///
    /// # Errors
    /// The leading coefficient is no unit.
    pub fn monic(&self) -> Result<Self> {
        Ok(self.with(dense::monic(&self.ring, memory::copied(&self.coefficients)?)?))
    }

    /// `self mod x^len`.
    pub fn truncated(&self, len: usize) -> Result<Self> {
        Ok(self.with(memory::copied(dense::low(&self.coefficients, len))?))
    }

    /// `x^count self`.
    pub fn shift_left(&self, count: usize) -> Result<Self> {
        let count = if self.is_zero() { 0 } else { count };
        Ok(self.with(dense::shifted(&self.ring, &self.coefficients, count)?))
    }

    /// The quotient by `x^count`.
    pub fn shift_right(&self, count: usize) -> Result<Self> {
        Ok(self.with(memory::copied(dense::high(&self.coefficients, count))?))
    }

    /// The first `len` coefficients in reverse order: `x^(len - 1) self(1/x)`, if there are no more.
    pub fn reversed(&self, len: usize) -> Result<Self> {
        let kept = dense::low(&self.coefficients, len);
        self.with(dense::reversed(kept)?).shift_left(len - kept.len())
    }

    /// The derivative.
    pub fn derivative(&self) -> Result<Self> {
        Ok(self.with(dense::derivative(&self.ring, &self.coefficients)?))
    }

    /// The integral with constant term 0.
    ///
    /// # Errors
    /// [`CharacteristicTooSmall`](Error::CharacteristicTooSmall) unless 1 to `deg + 1` are units.
    pub fn integral(&self) -> Result<Self> {
        Ok(self.with(dense::integral(&self.ring, &self.coefficients)?))
    }

    /// `self^exponent`, with `0^0 = 1`, in `O(M(n))` for a result of length `n`.
    ///
    /// ```
    /// # let poly = |text| polyntt::poly::Poly::parse(&polyntt::Zn::new(7)?, text);
    /// assert_eq!(poly("x + 1")?.pow(7)?, poly("x^7 + 1")?);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        if exponent == 0 {
            return Ok(Self::one(&self.ring));
        }
        let degree = self.degree().unwrap_or(0) as u128;
        let len = memory::check_len("the power's length", degree * u128::from(exponent) + 1)?;
        // A result that cannot be held is refused before the work.
        memory::with_capacity::<R::Elem>(len)?;
        let lowest = self.coefficients.iter().take_while(|c| self.ring.is_zero(c)).count();
        let stride = few_terms::stride(&self.ring, &self.coefficients[lowest..]).max(1);
        let base = few_terms::deflated(&self.coefficients[lowest..], stride)?;
        let power = power(base, &[exponent], |x, y| self.ring.products().product(x, y))?;
        let power = self.with(few_terms::inflated(&self.ring, power, stride)?);
        if lowest == 0 { Ok(power) } else { power.shift_left(lowest * exponent as usize) }
    }
}

impl<R: PolyRing + PartialEq> Poly<R> {
    /// The coefficients, if they belong to `ring`.
    pub(crate) fn over(&self, ring: &R) -> Result<&[R::Elem]> {
        if self.ring == *ring {
            Ok(&self.coefficients)
        } else {
            Err(Error::Incompatible { what: "rings" })
        }
    }

    /// The coefficients of a second operand.
    pub(super) fn operand<'a>(&self, other: &'a Self) -> Result<&'a [R::Elem]> {
        other.over(&self.ring)
    }

    /// `self + other`.
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        let other = self.operand(other)?;
        Ok(self.with(dense::sum(&self.ring, memory::copied(&self.coefficients)?, other)?))
    }

    /// `self - other`.
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        let other = self.operand(other)?;
        Ok(self.with(dense::difference(&self.ring, memory::copied(&self.coefficients)?, other)?))
    }

    /// `self other`, in `M(n)`.
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        Ok(self.with(self.ring.products().product(&self.coefficients, self.operand(other)?)?))
    }
}

impl<R: PolyRing + PartialEq> PartialEq for Poly<R> {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring && self.coefficients == other.coefficients
    }
}

impl<R: PolyRing<Elem: Eq> + Eq> Eq for Poly<R> {}

impl<R: PolyRing<Elem: Hash>> Hash for Poly<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.coefficients.hash(state);
    }
}

impl<R: PolyRing> fmt::Debug for Poly<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Poly").field(&self.coefficients).finish()
    }
}

/// Highest degree first, as in `5*x^3 + x + 3`.
impl<R: PolyRing<Elem: fmt::Display>> fmt::Display for Poly<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_terms(&self.ring, &self.coefficients, f, |c| c.to_string())
    }
}

/// A polynomial for an error's message, over a ring whose elements need not have `Display`.
pub(super) fn describe<R: PolyRing>(ring: &R, a: &[R::Elem]) -> String {
    let mut text = String::new();
    if a.len() > 16 || write_terms(ring, a, &mut text, |c| format!("{c:?}")).is_err() {
        return format!("of degree {}", a.len() - 1);
    }
    text
}

fn write_terms<R: PolyRing>(
    ring: &R,
    a: &[R::Elem],
    out: &mut impl fmt::Write,
    show: impl Fn(&R::Elem) -> String,
) -> fmt::Result {
    if a.is_empty() {
        return out.write_str("0");
    }
    for (degree, c) in a.iter().enumerate().rev().filter(|(_, c)| !ring.is_zero(c)) {
        if degree + 1 < a.len() {
            out.write_str(" + ")?;
        }
        match show(c) {
            text if degree == 0 => out.write_str(&text)?,
            _ if *c == ring.one() => out.write_str("x")?,
            text if text.contains([' ', '+']) => write!(out, "({text})*x")?,
            text => write!(out, "{text}*x")?,
        }
        if degree > 1 {
            write!(out, "^{degree}")?;
        }
    }
    Ok(())
}
