//! `GF`: the name of a field with p^k elements.

use num_bigint::BigUint;
use polyntt::Zn;
use polyntt::field::{BinaryField, ExtensionField, ZechField};
use polyntt::ring::{self, FiniteField};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyType};

use crate::arrays::is_integer;
use crate::domain::{AnyRing, Domain, digits, from_digits, with_ring};
use crate::error::{Result, bad_value};
use crate::scalars::{self, Count, Int};
use crate::{Object, pickle};

/// The field with p^k elements, as a value of `mod`. `p` is a prime below 2^64, or a power of one.
///
/// An element is the integer whose digits in base p are its coefficients, as in galois; its negative
/// stands for the additive inverse. `polynomial` is such an integer, coefficients or text. By default it
/// is the library's, which is not always Conway's.
///
/// >>> aes = GF(2, 8, polynomial="x^8 + x^4 + x^3 + x + 1")
/// >>> Poly([0x57], mod=aes) * 0x83
/// Poly('193', mod=GF(2, 8, polynomial=283))
#[pyclass(name = "GF", module = "polyntt", frozen, eq)]
#[derive(PartialEq)]
pub struct Field(pub AnyRing);

/// The fastest type for the field.
fn extension(base: &Zn, k: usize, polynomial: Option<&[u64]>) -> polyntt::Result<AnyRing> {
    let is_small =
        k <= 20 && base.modulus().checked_pow(k as u32).is_some_and(|order| order <= 1 << 20);
    let bits = |f: &[u64]| f.iter().rev().fold(0, |bits, &c| bits << 1 | u128::from(c));
    Ok(match (base.modulus() == 2 && k <= 64, is_small, polynomial) {
        (true, _, None) => AnyRing::Binary(BinaryField::new(k as u32)?),
        (true, _, Some(f)) => AnyRing::Binary(BinaryField::with_polynomial(bits(f))?),
        (_, true, None) => AnyRing::Zech(ZechField::new(base, k)?),
        (_, true, Some(f)) => AnyRing::Zech(ZechField::with_polynomial(base, f)?),
        (.., None) => AnyRing::Extension(ExtensionField::new(base, k)?),
        (.., Some(f)) => AnyRing::Extension(ExtensionField::with_polynomial(base, f)?),
    })
}

impl Field {
    fn parts(&self) -> (BigUint, u32) {
        with_ring!(&self.0, ring => (ring.characteristic(), ring.degree()))
    }

    /// The field polynomial as an integer. That of a prime field is x.
    fn number(&self) -> BigUint {
        match &self.0 {
            AnyRing::Binary(field) => field.polynomial().into(),
            AnyRing::Zech(field) => from_digits(field.polynomial(), field.base().modulus() as u64),
            AnyRing::Extension(field) => {
                from_digits(field.polynomial(), field.base().modulus() as u64)
            }
            _ => self.parts().0,
        }
    }

    pub fn describe(&self) -> String {
        match self.parts() {
            (p, 1) => format!("GF({p})"),
            (p, k) => format!("GF({p}, {k}, polynomial={})", self.number()),
        }
    }
}

#[pymethods]
impl Field {
    #[new]
    #[pyo3(signature = (p, k = Count(1), *, polynomial = None), text_signature = "(p, k=1, *, polynomial=None)")]
    fn new(
        py: Python<'_>,
        p: Count<u64>,
        k: Count<u32>,
        polynomial: Option<Object<'_>>,
    ) -> Result<Self> {
        let Some([(p, power)]) = (p.0 > 1)
            .then(|| ring::factor(p.0))
            .and_then(|factors| <[_; 1]>::try_from(factors).ok())
        else {
            return Err(bad_value(format!("{} is not a power of a prime", p.0)));
        };
        let (base, k) = (Zn::new(p)?, (k.0 as usize).saturating_mul(power as usize));
        let misfit = || bad_value(format!("the field polynomial must have degree {k}"));
        let coefficients = |f: &Object<'_>| match f.cast::<PyString>() {
            Ok(text) => Ok(polyntt::poly::text::residues(&base, &text.to_cow()?)?),
            _ if is_integer(f) => Int::of(f)?
                .into_big()
                .to_biguint()
                .and_then(|f| digits(f, p, k + 1))
                .ok_or_else(misfit),
            _ => base.list(f),
        };
        let polynomial = polynomial.as_ref().map(coefficients).transpose()?;
        if polynomial.as_ref().is_some_and(|f| f.len() != k + 1 || f[k] == 0) {
            return Err(misfit());
        }
        Ok(Self(if k == 1 {
            AnyRing::Word(base)
        } else {
            py.detach(|| extension(&base, k, polynomial.as_deref()))?
        }))
    }

    /// The prime p.
    #[getter]
    fn characteristic<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        scalars::from_natural(py, &self.parts().0)
    }

    /// The degree k.
    #[getter]
    fn degree(&self) -> u32 {
        self.parts().1
    }

    /// The field polynomial, as the integer with its coefficients as digits.
    #[getter]
    fn polynomial<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        scalars::from_natural(py, &self.number())
    }

    fn __repr__(&self) -> String {
        self.describe()
    }

    fn __hash__(&self) -> u64 {
        self.number().iter_u64_digits().fold(0, u64::wrapping_add)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        pickle::recipe::<Self>(py, (self.characteristic(py)?, self.degree(), self.polynomial(py)?))
    }

    #[classmethod]
    fn _restore(class: &Bound<'_, PyType>, version: Count<u32>, state: Object<'_>) -> Result<Self> {
        let (p, k, polynomial) = pickle::state(version, &state)?.extract()?;
        Self::new(class.py(), p, k, Some(polynomial))
    }
}
