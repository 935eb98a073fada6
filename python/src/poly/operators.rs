//! `Poly`'s operators.

use num_bigint::Sign;
use polyntt::Ring;
use polyntt::poly::{self, PolyModulus};
use pyo3::prelude::*;

use super::{Poly, method, operand};
use crate::arrays::{Integers, is_integer};
use crate::domain::{Domain, with_ring};
use crate::error::{Result, bad_value};
use crate::output::Output;
use crate::scalars::{Count, Int};
use crate::{Object, run};

#[derive(Clone, Copy)]
enum Operator {
    Sum,
    Difference,
    Product,
    Quotient,
    ExactQuotient,
    Remainder,
    Both,
}

fn apply<'py, R: Domain>(
    py: Python<'py>,
    operator: Operator,
    f: &poly::Poly<R>,
    g: &poly::Poly<R>,
) -> Result<Object<'py>> {
    let (ring, len) = (f.ring(), f.coefficients().len() + g.coefficients().len());
    let words = ring.room_for(len)? * ring.weight();
    let one = |work: fn(&_, &_) -> polyntt::Result<poly::Poly<R>>| {
        run(py, words, || work(f, g))?.object(py, ring)
    };
    match operator {
        Operator::Sum => one(poly::Poly::try_add),
        Operator::Difference => one(poly::Poly::try_sub),
        Operator::Product => one(poly::Poly::try_mul),
        Operator::Quotient => one(poly::Poly::try_div),
        Operator::Remainder => one(poly::Poly::try_rem),
        Operator::Both => run(py, words, || f.div_rem(g))?.object(py, ring),
        Operator::ExactQuotient => match run(py, words, || f.div_rem(g))? {
            (quotient, remainder) if remainder.is_zero() => quotient.object(py, ring),
            _ => Err(bad_value("the division leaves a remainder: use // or divmod")),
        },
    }
}

impl Poly {
    /// `self` with `other`, or if it `is_reflected` the other way round.
    fn binary<'py>(
        &self,
        operator: Operator,
        other: &Object<'py>,
        is_reflected: bool,
    ) -> Result<Object<'py>> {
        let py = other.py();
        if !other.is_exact_instance_of::<Self>() && !is_integer(other) {
            return Ok(py.NotImplemented().into_bound(py));
        }
        with_ring!(&self.ring, ring => {
            let (f, g) = (self.over(ring)?, operand(ring, other)?);
            if is_reflected { apply(py, operator, &g, f) } else { apply(py, operator, f, &g) }
        })
    }
}

/// `f^exponent` modulo a polynomial, for an exponent of either sign.
pub(super) fn power<R: Domain>(
    modulus: &PolyModulus<R>,
    f: &poly::Poly<R>,
    exponent: Int,
) -> polyntt::Result<poly::Poly<R>> {
    match exponent.into_big().into_parts() {
        (Sign::Minus, magnitude) => modulus.pow(&modulus.inv(f)?, magnitude),
        (_, magnitude) => modulus.pow(f, magnitude),
    }
}

#[pymethods]
impl Poly {
    fn __add__<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        self.binary(Operator::Sum, other, false)
    }

    fn __radd__<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        self.binary(Operator::Sum, other, true)
    }

    fn __sub__<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        self.binary(Operator::Difference, other, false)
    }

    fn __rsub__<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        self.binary(Operator::Difference, other, true)
    }

    fn __mul__<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        self.binary(Operator::Product, other, false)
    }

    fn __rmul__<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        self.binary(Operator::Product, other, true)
    }

    fn __floordiv__<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        self.binary(Operator::Quotient, other, false)
    }

    fn __rfloordiv__<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        self.binary(Operator::Quotient, other, true)
    }

    fn __truediv__<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        self.binary(Operator::ExactQuotient, other, false)
    }

    fn __rtruediv__<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        self.binary(Operator::ExactQuotient, other, true)
    }

    fn __mod__<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        self.binary(Operator::Remainder, other, false)
    }

    fn __rmod__<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        self.binary(Operator::Remainder, other, true)
    }

    fn __divmod__<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        self.binary(Operator::Both, other, false)
    }

    fn __rdivmod__<'py>(&self, other: &Object<'py>) -> Result<Object<'py>> {
        self.binary(Operator::Both, other, true)
    }

    fn __neg__<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        method!(py, self, f, ring => f.scale(&ring.neg(&ring.one())))
    }

    fn __pos__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __pow__<'py>(
        &self,
        py: Python<'py>,
        exponent: Int,
        modulus: Option<&Object<'py>>,
    ) -> Result<Object<'py>> {
        if let Some(modulus) = modulus {
            return method!(py, self, f, ring, g = operand(ring, modulus) => power(&PolyModulus::new(&g)?, f, exponent));
        }
        let Count::<u64>(exponent) = Count::of(exponent)?;
        let len = self
            .__len__()?
            .saturating_sub(1)
            .saturating_mul(exponent.try_into().unwrap_or(usize::MAX));
        method!(py, self, f, ring, _len = ring.room_for(len) => f.pow(exponent))
    }

    fn __lshift__<'py>(&self, py: Python<'py>, count: Count) -> Result<Object<'py>> {
        method!(py, self, f, ring, count = ring.room_for(count.0) => f.shift_left(count))
    }

    fn __rshift__<'py>(&self, py: Python<'py>, count: Count) -> Result<Object<'py>> {
        method!(py, self, f => f.shift_right(count.0))
    }

    /// The value at an integer, the values at an array of them, or the composition with a polynomial.
    fn __call__<'py>(&self, x: &Object<'py>) -> Result<Object<'py>> {
        let py = x.py();
        if x.is_exact_instance_of::<Self>() {
            return self.compose(x);
        }
        with_ring!(&self.ring, ring => {
            let f = self.over(ring)?;
            if is_integer(x) {
                let point = Domain::element(ring, Int::of(x)?)?;
                return ring.scalar(py, &run(py, f.coefficients().len() * ring.weight(), || f.evaluate(&point))?);
            }
            let integers = Integers::of(x)?;
            let (shape, points) = (integers.shape().to_vec(), ring.elements(&integers)?);
            ring.array(py, &shape, &py.detach(|| f.evaluate_many(&points))?)
        })
    }
}
