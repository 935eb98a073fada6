//! `PolyModulus`.

use std::any::Any;

use polyntt::poly;
use pyo3::prelude::*;

use super::operators::power;
use super::{Poly, method, operand};
use crate::Object;
use crate::domain::{AnyRing, Domain, with_ring};
use crate::error::Result;
use crate::scalars::Int;

/// A polynomial that is prepared for much arithmetic modulo it.
///
/// >>> gaussian = PolyModulus(Poly("x^2 + 1", mod=7))
/// >>> gaussian.mul("x + 1", gaussian.inv("x + 1"))
/// Poly('1', mod=7)
#[pyclass(module = "polyntt", frozen)]
pub struct PolyModulus {
    ring: AnyRing,
    inner: Box<dyn Any + Send + Sync>,
}

impl PolyModulus {
    fn over<R: Domain>(&self, _: &R) -> Result<&poly::PolyModulus<R>> {
        Ok(self.inner.downcast_ref().expect("the modulus has the type of its ring"))
    }
}

#[pymethods]
impl PolyModulus {
    #[new]
    fn new(py: Python<'_>, f: &Poly) -> Result<Self> {
        with_ring!(&f.ring, ring => {
            let f = f.over(ring)?;
            Ok(Self { ring: ring.any(), inner: Box::new(py.detach(|| poly::PolyModulus::new(f))?) })
        })
    }

    /// The remainder of `a`.
    fn reduce<'py>(&self, py: Python<'py>, a: &Object<'py>) -> Result<Object<'py>> {
        method!(py, self, f, ring, a = operand(ring, a) => f.reduce(&a))
    }

    /// The remainder of `a b`.
    fn mul<'py>(&self, py: Python<'py>, a: &Object<'py>, b: &Object<'py>) -> Result<Object<'py>> {
        method!(py, self, f, ring, a = operand(ring, a), b = operand(ring, b) => f.mul(&a, &b))
    }

    /// The remainder of a power, whose exponent may have any size and sign.
    fn pow<'py>(&self, py: Python<'py>, a: &Object<'py>, exponent: Int) -> Result<Object<'py>> {
        method!(py, self, f, ring, a = operand(ring, a) => power(f, &a, exponent))
    }

    /// The inverse of `a`.
    fn inv<'py>(&self, py: Python<'py>, a: &Object<'py>) -> Result<Object<'py>> {
        method!(py, self, f, ring, a = operand(ring, a) => f.inv(&a))
    }

    /// The remainder of `g(h)`.
    fn compose<'py>(
        &self,
        py: Python<'py>,
        g: &Object<'py>,
        h: &Object<'py>,
    ) -> Result<Object<'py>> {
        method!(py, self, f, ring, g = operand(ring, g), h = operand(ring, h) => f.compose(&g, &h))
    }
}
