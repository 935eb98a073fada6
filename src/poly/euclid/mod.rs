//! Euclid's algorithm and all that rests on it, by one half-gcd, in `O(M(n) log n)`.

mod classical;
mod half_gcd;
mod matrix;
mod scaled;
mod sequence;

use classical::Trace;
pub(super) use classical::short_gcd;
pub(crate) use sequence::{gcd, halt, resultant, with_same_quotients, xgcd};

use super::composite::{Local, or_by_parts};
use super::{Poly, dense, division};
use crate::mul::products::Products;
use crate::{Error, PolyRing, Result, Zn, memory};

/// Euclid's algorithm on `a` and `b`, halted: see [`Poly::half_gcd`].
#[derive(Clone)]
pub struct HalfGcd<R: PolyRing = Zn> {
    quotients: Vec<Poly<R>>,
    rows: [[Poly<R>; 3]; 2],
}

impl<R: PolyRing> HalfGcd<R> {
    /// The quotients, in order.
    pub fn quotients(&self) -> &[Poly<R>] {
        &self.quotients
    }

    /// The last two rows, each `[r, s, t]` with `r = s a + t b`. The second `r` is the first
    /// remainder below the halting degree. Neither row is normalized.
    pub fn rows(&self) -> &[[Poly<R>; 3]; 2] {
        &self.rows
    }
}

impl<R: PolyRing> std::fmt::Debug for HalfGcd<R> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("HalfGcd")
            .field("quotients", &self.quotients)
            .field("rows", &self.rows)
            .finish()
    }
}

/// Euclid's algorithm. Each of these methods takes `O(M(n) log n)`. Over a ring that is no field,
/// and unless it says otherwise, each fails with the error of [`Ring::inv`](crate::Ring::inv) at the first remainder that it must
/// divide by and whose leading coefficient is no unit.
impl<R: PolyRing + PartialEq> Poly<R> {
    /// The monic greatest common divisor, with `gcd(0, 0) = 0`.
    ///
    /// ```
    /// use polyntt::{Zn, poly::Poly};
    ///
    /// let ring = Zn::new(7)?;
    /// let (a, b) = (Poly::new(&ring, [6, 0, 1])?, Poly::new(&ring, [3, 6, 3])?);
    /// assert_eq!(a.gcd(&b)?.to_string(), "x + 1");
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        Ok(self.with(gcd(self.ring(), self.coefficients(), self.operand(other)?)?))
    }

    /// `(g, s, t)` with `s self + t other = g`, the monic gcd, and `s` and `t` of least degrees.
    ///
    /// If a nonzero `other` divides `self`, then `s = 0`. For two zeros all three are zero.
    ///
    /// ```
    /// # let poly = |text| polyntt::poly::Poly::parse(&polyntt::Zn::new(7)?, text);
    /// let (a, b) = (poly("x^2 - 1")?, poly("x^2 + 2x + 1")?);
    /// let (g, s, t) = a.xgcd(&b)?;
    /// assert_eq!((&g, s * a + t * b), (&poly("x + 1")?, g.clone()));
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn xgcd(&self, other: &Self) -> Result<(Self, Self, Self)> {
        let row = xgcd(self.ring(), self.coefficients(), self.operand(other)?)?;
        Ok(row.map(|x| self.with(x)).into())
    }

    /// Euclid's algorithm from `self` and `other`, halted at the first remainder, `other` included,
    /// whose degree is below `degree`. With 0 it runs to the end.
    ///
    /// To halt when the quotients' degrees would add up to more than `k`, pass `deg self - k`.
    ///
    /// ```
    /// use polyntt::{Zn, poly::Poly};
    ///
    /// let ring = Zn::new(11)?;
    /// let a = Poly::new(&ring, [7, 1, 3, 5, 9, 10, 7])?;
    /// let b = Poly::new(&ring, [4, 10, 7, 4, 7, 4, 10])?;
    /// let halt = a.half_gcd(&b, 4)?;
    /// let [_, [r, s, t]] = halt.rows();
    /// assert_eq!((halt.quotients().len(), r.degree()), (3, Some(3)));
    /// assert_eq!(*r, s * &a + t * &b);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn half_gcd(&self, other: &Self, degree: usize) -> Result<HalfGcd<R>> {
        let (ring, b) = (self.ring(), self.operand(other)?);
        let room = memory::with_capacity(b.len().saturating_sub(degree) + 1)?;
        let mut trace = Trace { quotients: Some(room), steps: None };
        let mut halt = sequence::traced(ring, [self.coefficients(), b], degree, true, &mut trace)?;
        let ([[s0, t0], [s1, t1]], [r0, r1]) = (halt.rows(ring)?, halt.remainders);
        Ok(HalfGcd {
            quotients: memory::collect(
                trace.quotients.unwrap_or_default().into_iter().map(|q| self.with(q)),
            )?,
            rows: [[r0, s0, t0], [r1, s1, t1]].map(|row| row.map(|x| self.with(x))),
        })
    }

    /// The resultant: the determinant of Sylvester's matrix. It is 0 if either polynomial is 0, and
    /// 1 for two nonzero constants. It works modulo any number.
    ///
    /// ```
    /// # let poly = |text| polyntt::poly::Poly::parse(&polyntt::Zn::new(7)?, text);
    /// assert_eq!(poly("x^2 + 1")?.resultant(&poly("x + 2")?)?, 5);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn resultant(&self, other: &Self) -> Result<R::Elem> {
        let (ring, a, b) = (self.ring(), self.coefficients(), self.operand(other)?);
        self.value_or_by_parts(resultant(ring, a, b), b, |local, [a, b]| local.resultant(a, b))
    }

    fn value_or_by_parts(
        &self,
        outcome: Result<R::Elem>,
        other: &[R::Elem],
        local: impl Fn(&Local<R>, [&[R::Elem]; 2]) -> Result<R::Elem>,
    ) -> Result<R::Elem> {
        let Err(error) = outcome else { return outcome };
        let local = |part: &Local<R>, operands: [&[R::Elem]; 2]| Ok(vec![local(part, operands)?]);
        let mut value = or_by_parts(self.ring(), Err(error), [self.coefficients(), other], local)?;
        Ok(value.pop().unwrap_or_else(|| self.ring().zero()))
    }

    /// The discriminant, `(-1)^(n (n - 1) / 2) res(f, f') / lead(f)` with `f'` taken to have degree
    /// `n - 1`. It is 0 for a constant, and works modulo any number.
    pub fn discriminant(&self) -> Result<R::Elem> {
        let outcome = discriminant(self.ring(), self.coefficients());
        self.value_or_by_parts(outcome, &[], |local, [f, _]| local.discriminant(f))
    }

    /// The fraction `(r, t)` in lowest terms with `r = t self` modulo `modulus`, where
    /// `deg r <= numerator_degree` and `t` is monic and coprime to the modulus, with
    /// `deg t < deg modulus - numerator_degree`.
    ///
    /// # Errors
    /// [`NoReconstruction`](Error::NoReconstruction) if there is none, and
    /// [`InvalidArgument`](Error::InvalidArgument) unless `numerator_degree < deg modulus`.
    pub fn rational_reconstruction(
        &self,
        modulus: &Self,
        numerator_degree: usize,
    ) -> Result<(Self, Self)> {
        let (ring, m) = (self.ring(), self.operand(modulus)?);
        let residue = division::remainder(ring, self.coefficients(), m)?;
        if numerator_degree >= m.len() - 1 {
            let reason =
                format!("{numerator_degree} is not below the modulus's degree, {}", m.len() - 1);
            return Err(Error::InvalidArgument { name: "numerator degree", reason });
        }
        let (r, t) = self.fraction(m, &residue, numerator_degree)?;
        if r.gcd(&t)?.degree() != Some(0) {
            return Err(Error::NoReconstruction { what: "rational function" });
        }
        let inverse = dense::invert(ring, &t.coefficient(t.degree().unwrap_or(0)))?;
        Ok((r.scale(&inverse)?, t.scale(&inverse)?))
    }

    /// The Padé approximant `(p, q)` in lowest terms: `p / q = self mod x^(m + n + 1)` with
    /// `deg p <= m`, `deg q <= n` and `q(0) = 1`.
    ///
    /// ```
    /// # let poly = |text| polyntt::poly::Poly::parse(&polyntt::Zn::new(7)?, text);
    /// assert_eq!(poly("1 1 2 3")?.pade(1, 2)?, (poly("1")?, poly("1 - x - x^2")?));
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`NoReconstruction`](Error::NoReconstruction) if there is none.
    pub fn pade(&self, m: usize, n: usize) -> Result<(Self, Self)> {
        let ring = self.ring();
        let len = memory::check_len("the precision", m as u128 + n as u128 + 1)?;
        let modulus = dense::shifted(ring, &[ring.one()], len)?;
        let (p, q) = self.fraction(&modulus, dense::low(self.coefficients(), len), m)?;
        // A common factor of a remainder and its cofactor divides the modulus.
        if ring.is_zero(&q.coefficient(0)) {
            return Err(Error::NoReconstruction { what: "Padé approximant" });
        }
        let inverse = dense::invert(ring, &q.coefficient(0))?;
        Ok((p.scale(&inverse)?, q.scale(&inverse)?))
    }

    /// The first remainder of at most this degree, with the cofactor of `residue`.
    fn fraction(
        &self,
        modulus: &[R::Elem],
        residue: &[R::Elem],
        degree: usize,
    ) -> Result<(Self, Self)> {
        let mut halt = halt(self.ring(), modulus, residue, degree + 1, true)?;
        let ([_, t], [_, r]) = (halt.row(self.ring(), 1)?, halt.remainders);
        Ok((self.with(r), self.with(t)))
    }
}

/// See [`Poly::discriminant`]. It fails where a leading coefficient is no unit.
pub(super) fn discriminant<R: PolyRing>(ring: &R, f: &[R::Elem]) -> Result<R::Elem> {
    let derivative = dense::trimmed(ring, dense::derivative(ring, f)?);
    let [_, .., lead] = f else { return Ok(ring.zero()) };
    if derivative.is_empty() {
        let is_residue = ring.products().integers().is_some();
        return if is_residue {
            dense::check_unit(ring, lead).map(|()| ring.zero())
        } else {
            Ok(ring.zero())
        };
    }
    let degree = f.len() - 1;
    let factor = match degree - derivative.len() {
        0 => ring.inv(lead)?,
        lost => ring.pow(lead, lost as u64 - 1),
    };
    let value = ring.mul(&resultant(ring, f, &derivative)?, &factor);
    Ok(if degree % 4 >= 2 { ring.neg(&value) } else { value })
}
