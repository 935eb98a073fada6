//! Arithmetic modulo a prepared polynomial: a product takes two plain ones, and one by a fixed
//! factor 7/6.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;

use super::composite::or_by_parts;
use super::composition::Powers;
use super::division::Divisor;
use super::factor::Algebra;
use super::polynomial::describe;
use super::{Poly, dense, euclid};
use crate::mul::products::Products;
use crate::thresholds::poly::SHORT_FACTOR;
use crate::{Error, PolyRing, Result, Zn, memory};

/// `a^exponent` modulo the divisor, by a sliding window.
pub(crate) fn power<R: PolyRing>(
    ring: &R,
    divisor: &Divisor<R::Elem>,
    a: &[R::Elem],
    exponent: &BigUint,
) -> Result<Vec<R::Elem>> {
    if let Some(packing) = dense::packing(ring, divisor.degree()) {
        let (bits, f) = (packing.bits, packing.pack(divisor.coefficients())?);
        return packing.unpack(&bits.power(&bits.divisor(&f)?, &packing.pack(a)?, exponent)?);
    }
    let (a, bits) = (divisor.reduce(ring, memory::copied(a)?)?, exponent.bits());
    if bits == 0 || a.is_empty() {
        return divisor.reduce(ring, if bits == 0 { vec![ring.one()] } else { a });
    }
    if a.len() <= SHORT_FACTOR.min(divisor.degree() / 4).max(2) {
        return (0..bits - 1).rev().try_fold(a.clone(), |x, bit| {
            let square = ring.products().product(&x, &x)?;
            if exponent.bit(bit) {
                divisor.product(ring, &square, &a)
            } else {
                divisor.reduce(ring, square)
            }
        });
    }
    let width = (u64::from(bits.ilog2()) * 2 / 3).clamp(1, 5);
    let mut odd_powers = vec![a];
    if width > 1 {
        let square =
            divisor.multiplier(ring, divisor.product(ring, &odd_powers[0], &odd_powers[0])?)?;
        for i in 1..1 << (width - 1) {
            odd_powers.push(divisor.multiply(ring, &odd_powers[i - 1], &square)?);
        }
    }
    let (mut x, mut end) = (vec![ring.one()], bits);
    while end > 0 {
        let lowest = (end.saturating_sub(width)..end).find(|&bit| exponent.bit(bit));
        let start = lowest.filter(|_| exponent.bit(end - 1)).unwrap_or(end - 1);
        let mut digit = 0;
        for bit in (start..end).rev() {
            (x, digit) =
                (divisor.product(ring, &x, &x)?, 2 * digit + usize::from(exponent.bit(bit)));
        }
        if digit > 0 {
            x = divisor.product(ring, &x, &odd_powers[digit / 2])?;
        }
        end = start;
    }
    Ok(x)
}

/// A polynomial `f` of degree `n`, prepared for arithmetic modulo it.
///
/// Operands may have any degree, and must belong to the ring of `f`; results have a degree below
/// `n`. Clones share the preparation, and threads may share one.
///
/// ```
/// use polyntt::Zn;
/// use polyntt::poly::{Poly, PolyModulus};
///
/// let ring = Zn::new(7)?;
/// let field = PolyModulus::new(&Poly::new(&ring, [1, 0, 1])?)?;
/// let a = Poly::new(&ring, [2, 3])?;
/// assert_eq!(field.pow(&a, 47u32)?, field.inv(&a)?);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct PolyModulus<R: PolyRing = Zn> {
    modulus: Arc<(Poly<R>, Divisor<R::Elem>)>,
}

impl<R: PolyRing + PartialEq> PolyModulus<R> {
    /// Prepares `f`, in `O(M(n))`.
    ///
    /// # Errors
    /// `f` is zero, or its leading coefficient is no unit.
    pub fn new(f: &Poly<R>) -> Result<Self> {
        if f.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let divisor = Divisor::for_products(f.ring(), memory::copied(f.coefficients())?)?;
        Ok(Self { modulus: Arc::new((f.truncated(usize::MAX)?, divisor)) })
    }

    /// `f`.
    pub fn polynomial(&self) -> &Poly<R> {
        &self.modulus.0
    }

    fn parts(&self) -> (&R, &Divisor<R::Elem>) {
        (self.modulus.0.ring(), &self.modulus.1)
    }

    /// The quotient and the remainder of `a` by `f`: one product for each `n` coefficients.
    pub fn div_rem(&self, a: &Poly<R>) -> Result<(Poly<R>, Poly<R>)> {
        let (ring, divisor) = self.parts();
        let (q, r) = divisor.div_rem(ring, a.over(ring)?)?;
        Ok((a.with(q), a.with(r)))
    }

    /// `a mod f`.
    pub fn reduce(&self, a: &Poly<R>) -> Result<Poly<R>> {
        self.div_rem(a).map(|(_, r)| r)
    }

    /// `a b mod f`, in two products.
    pub fn mul(&self, a: &Poly<R>, b: &Poly<R>) -> Result<Poly<R>> {
        let (ring, divisor) = self.parts();
        Ok(a.with(divisor.product(ring, a.over(ring)?, b.over(ring)?)?))
    }

    /// `a^exponent mod f`, in about two products for each bit.
    pub fn pow(&self, a: &Poly<R>, exponent: impl Into<BigUint>) -> Result<Poly<R>> {
        let (ring, divisor) = self.parts();
        Ok(a.with(power(ring, divisor, a.over(ring)?, &exponent.into())?))
    }

    /// `1 / a mod f`, in `O(M(n) log n)`, modulo any number.
    ///
    /// # Errors
    /// [`DivisionByZero`](Error::DivisionByZero) for a multiple of `f`, and
    /// [`NotCoprime`](Error::NotCoprime) for any other common factor. Over a ring that is no field, an
    /// element without an inverse may have the errors of [`Poly::xgcd`] instead.
    ///
    /// ```
    /// use polyntt::Zn;
    /// use polyntt::poly::{Poly, PolyModulus};
    ///
    /// let ring = Zn::new(32)?;
    /// let ntru = PolyModulus::new(&Poly::parse(&ring, "x^7 - 1")?)?;
    /// let inverse = ntru.inv(&Poly::parse(&ring, "1 1 -1")?)?;
    /// assert_eq!(inverse.coefficients(), [29, 20, 9, 11, 30, 13, 17]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn inv(&self, a: &Poly<R>) -> Result<Poly<R>> {
        let (ring, residue) = (self.polynomial().ring(), self.reduce(a)?);
        let operands = [self.polynomial().coefficients(), residue.coefficients()];
        let plain = match euclid::xgcd(ring, operands[0], operands[1]) {
            Ok([g, _, inverse]) if g.len() == 1 => return Ok(a.with(inverse)),
            Ok(_) if residue.is_zero() => Error::DivisionByZero,
            Ok([g, ..]) => Error::NotCoprime {
                what: "the polynomial and the modulus".into(),
                factor: describe(ring, &g),
            },
            Err(error) => error,
        };
        match or_by_parts(ring, Err(plain.clone()), operands, |local, [f, a]| local.inverse(a, f)) {
            Err(Error::DivisionByZero) => Err(plain),
            inverse => inverse.map(|inverse| a.with(inverse)),
        }
    }

    /// `g(h) mod f` by Brent and Kung's method: for `g` of length `m`, about `2 sqrt(m)` products
    /// modulo `f` and one product of matrices.
    pub fn compose(&self, g: &Poly<R>, h: &Poly<R>) -> Result<Poly<R>> {
        let (ring, divisor) = self.parts();
        let (outer, inner) = (g.over(ring)?, self.reduce(h)?.into_coefficients());
        if divisor.degree() == 0 {
            return Ok(Poly::zero(ring));
        }
        if let Some(kernels) = ring.products().basecases()
            && divisor.degree().max(outer.len() / 2) <= ring.products().thresholds().composition
        {
            return Ok(g.with(kernels.compose_modulo(
                outer,
                &inner,
                divisor.coefficients(),
                divisor.lead_inverse(),
            )));
        }
        Ok(g.with(
            Powers::new(ring, divisor, inner, outer.len(), 1)?.compose(ring, divisor, outer)?,
        ))
    }
}

impl<R: PolyRing> fmt::Debug for PolyModulus<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PolyModulus").field(&self.modulus.0).finish()
    }
}
