//! `Poly` as a power series and as a recurrence.

use polyntt::poly;
use pyo3::prelude::*;

use super::{Poly, call, method, operand};
use crate::Object;
use crate::domain::{AnyRing, Domain};
use crate::error::Result;
use crate::output::{Many, One};
use crate::scalars::{Count, Int};

#[pymethods]
impl Poly {
    /// f modulo x^len.
    ///
    /// >>> Poly("1 2 3", mod=7).truncated(2)
    /// Poly('2*x + 1', mod=7)
    fn truncated<'py>(&self, py: Python<'py>, len: Count) -> Result<Object<'py>> {
        method!(py, self, f => f.truncated(len.0))
    }

    /// The product modulo x^len.
    ///
    /// >>> Poly("x + 1", mod=7).mul_series("x + 1", 2)
    /// Poly('2*x + 1', mod=7)
    fn mul_series<'py>(&self, other: &Object<'py>, len: Count) -> Result<Object<'py>> {
        let py = other.py();
        method!(py, self, f, ring, other = operand(ring, other) => f.mul_series(&other, len.0))
    }

    /// 1 / f modulo x^len.
    ///
    /// >>> Poly("1 - x - x^2", mod=7).inv_series(4)
    /// Poly('3*x^3 + 2*x^2 + x + 1', mod=7)
    fn inv_series<'py>(&self, py: Python<'py>, len: Count) -> Result<Object<'py>> {
        method!(py, self, f, ring, len = ring.room_for(len.0) => f.inv_series(len))
    }

    /// f / divisor modulo x^len.
    ///
    /// >>> Poly("x", mod=7).div_series("1 - x", 3)
    /// Poly('x^2 + x', mod=7)
    fn div_series<'py>(&self, divisor: &Object<'py>, len: Count) -> Result<Object<'py>> {
        let py = divisor.py();
        method!(py, self, f, ring, divisor = operand(ring, divisor), len = ring.room_for(len.0) => {
            f.div_series(&divisor, len)
        })
    }

    /// A square root modulo x^len.
    ///
    /// >>> Poly("1 + 2x", mod=7).sqrt_series(3)
    /// Poly('3*x^2 + x + 1', mod=7)
    fn sqrt_series<'py>(&self, py: Python<'py>, len: Count) -> Result<Object<'py>> {
        method!(py, self, f, ring, len = ring.room_for(len.0) => f.sqrt_series(len))
    }

    /// The square root modulo x^len with the constant term `root`.
    ///
    /// >>> Poly("1 + 2x", mod=7).sqrt_series_from(-1, 2)
    /// Poly('6*x + 6', mod=7)
    fn sqrt_series_from<'py>(&self, py: Python<'py>, root: Int, len: Count) -> Result<Object<'py>> {
        method!(py, self, f, ring, root = Domain::element(ring, root), len = ring.room_for(len.0) => {
            f.sqrt_series_from(&root, len)
        })
    }

    /// The logarithm modulo x^len, for constant term 1.
    ///
    /// >>> Poly("1 + x", mod=7).log_series(3)
    /// Poly('3*x^2 + x', mod=7)
    fn log_series<'py>(&self, py: Python<'py>, len: Count) -> Result<Object<'py>> {
        method!(py, self, f, ring, len = ring.room_for(len.0) => f.log_series(len))
    }

    /// The exponential modulo x^len, for constant term 0.
    ///
    /// >>> Poly("x", mod=7).exp_series(3)
    /// Poly('4*x^2 + x + 1', mod=7)
    fn exp_series<'py>(&self, py: Python<'py>, len: Count) -> Result<Object<'py>> {
        method!(py, self, f, ring, len = ring.room_for(len.0) => f.exp_series(len))
    }

    /// A power modulo x^len.
    ///
    /// >>> Poly("1 + x", mod=7).pow_series(10**18, 2)
    /// Poly('x + 1', mod=7)
    fn pow_series<'py>(
        &self,
        py: Python<'py>,
        exponent: Count<u64>,
        len: Count,
    ) -> Result<Object<'py>> {
        method!(py, self, f, ring, len = ring.room_for(len.0) => f.pow_series(exponent.0, len))
    }

    /// f(inner) modulo x^len.
    ///
    /// >>> Poly("x^2", mod=7).compose_series("x + x^2", 4)
    /// Poly('2*x^3 + x^2', mod=7)
    fn compose_series<'py>(&self, inner: &Object<'py>, len: Count) -> Result<Object<'py>> {
        let py = inner.py();
        method!(py, self, f, ring, inner = operand(ring, inner), len = ring.room_for(len.0) => {
            f.compose_series(&inner, len)
        })
    }

    /// The series g with f(g) = x, modulo x^len.
    ///
    /// >>> Poly("x - x^2", mod=7).revert_series(4)
    /// Poly('2*x^3 + x^2 + x', mod=7)
    fn revert_series<'py>(&self, py: Python<'py>, len: Count) -> Result<Object<'py>> {
        method!(py, self, f, ring, len = ring.room_for(len.0) => f.revert_series(len))
    }

    /// The numerator and the denominator, of degrees at most `m` and `n`, of a Padé approximant.
    ///
    /// >>> Poly("1 1 2 3", mod=7).pade(1, 2)
    /// (Poly('1', mod=7), Poly('6*x^2 + 6*x + 1', mod=7))
    fn pade<'py>(&self, py: Python<'py>, m: Count, n: Count) -> Result<Object<'py>> {
        method!(py, self, f, ring, m = ring.room_for(m.0), n = ring.room_for(n.0) => f.pade(m, n))
    }

    /// The shortest recurrence f of the `terms`, with sum f[j] terms[i + j] = 0.
    ///
    /// >>> Poly.min_recurrence([0, 1, 1, 2, 3, 5], mod=7)
    /// Poly('x^2 + 6*x + 6', mod=7)
    #[staticmethod]
    fn min_recurrence<'py>(terms: &Object<'py>, r#mod: AnyRing) -> Result<Object<'py>> {
        let py = terms.py();
        call!(py, &r#mod, ring, terms = ring.list(terms) => poly::Poly::min_recurrence(ring, &terms))
    }

    /// The term at `index` of the sequence with the recurrence f and these `initial` terms.
    ///
    /// >>> Poly("x^2 - x - 1", mod=10**9 + 7).nth_term([0, 1], 10**18)
    /// 209783453
    fn nth_term<'py>(&self, initial: &Object<'py>, index: Count<u64>) -> Result<Object<'py>> {
        let py = initial.py();
        method!(py, self, f, ring, initial = ring.list(initial) => {
            f.nth_term(&initial, index.0).map(One)
        })
    }

    /// `count` terms of that sequence, from `start` on.
    ///
    /// >>> Poly("x^2 - x - 1", mod=101).terms([0, 1], 10, 2)
    /// array([55, 89], dtype=uint64)
    fn terms<'py>(
        &self,
        initial: &Object<'py>,
        start: Count<u64>,
        count: Count,
    ) -> Result<Object<'py>> {
        let py = initial.py();
        method!(py, self, f, ring, initial = ring.list(initial), count = ring.room_for(count.0) => {
            f.terms(&initial, start.0, count).map(Many)
        })
    }
}
