//! `Poly` at many points.

use polyntt::poly;
use pyo3::prelude::*;

use super::{Poly, call, method};
use crate::Object;
use crate::domain::{AnyRing, Domain};
use crate::error::Result;
use crate::error::bad_value;
use crate::output::{Many, One};
use crate::scalars::{Count, Int};

#[pymethods]
impl Poly {
    /// The value at a point.
    ///
    /// >>> Poly("x^2 + 1", mod=7).evaluate(3)
    /// 3
    fn evaluate<'py>(&self, py: Python<'py>, point: Int) -> Result<Object<'py>> {
        method!(py, self, f, ring, point = Domain::element(ring, point) => {
            f.evaluate(&point).map(One)
        })
    }

    /// The values at many points.
    ///
    /// >>> Poly("x^2 + 1", mod=7).evaluate_many([0, 1, 2])
    /// array([1, 2, 5], dtype=uint64)
    fn evaluate_many<'py>(&self, points: &Object<'py>) -> Result<Object<'py>> {
        let py = points.py();
        method!(py, self, f, ring, points = ring.list(points) => f.evaluate_many(&points).map(Many))
    }

    /// The values at start ratio^i, for i below `count`.
    ///
    /// >>> Poly("x + 1", mod=7).evaluate_geometric(1, 2, 3)
    /// array([2, 3, 5], dtype=uint64)
    fn evaluate_geometric<'py>(
        &self,
        py: Python<'py>,
        start: Int,
        ratio: Int,
        count: Count,
    ) -> Result<Object<'py>> {
        method!(py, self, f, ring, start = Domain::element(ring, start), ratio = Domain::element(ring, ratio), count = ring.room_for(count.0) => {
            f.evaluate_geometric(&start, &ratio, count).map(Many)
        })
    }

    /// The polynomial of least degree with these values at these points.
    ///
    /// >>> Poly.interpolate([0, 1, 2], [1, 2, 5], mod=7)
    /// Poly('x^2 + 1', mod=7)
    #[staticmethod]
    fn interpolate<'py>(
        points: &Object<'py>,
        values: &Object<'py>,
        r#mod: AnyRing,
    ) -> Result<Object<'py>> {
        let py = points.py();
        call!(py, &r#mod, ring, points = ring.list(points), values = ring.list(values) => {
            poly::Poly::interpolate(ring, &points, &values)
        })
    }

    /// The same at the points start ratio^i.
    ///
    /// >>> Poly.interpolate_geometric(1, 2, [2, 3, 5], mod=7)
    /// Poly('x + 1', mod=7)
    #[staticmethod]
    fn interpolate_geometric<'py>(
        start: Int,
        ratio: Int,
        values: &Object<'py>,
        r#mod: AnyRing,
    ) -> Result<Object<'py>> {
        let py = values.py();
        call!(py, &r#mod, ring, start = Domain::element(ring, start), ratio = Domain::element(ring, ratio), values = ring.list(values) => {
            poly::Poly::interpolate_geometric(ring, &start, &ratio, &values)
        })
    }

    /// The monic polynomial with these roots.
    ///
    /// >>> Poly.from_roots([1, -1], mod=7)
    /// Poly('x^2 + 6', mod=7)
    #[staticmethod]
    fn from_roots<'py>(roots: &Object<'py>, r#mod: AnyRing) -> Result<Object<'py>> {
        let py = roots.py();
        call!(py, &r#mod, ring, roots = ring.list(roots) => poly::Poly::from_roots(ring, &roots))
    }

    /// The coefficients in Newton's basis for these points.
    ///
    /// >>> Poly("x^2", mod=7).to_newton([0, 1, 2])
    /// array([0, 1, 1], dtype=uint64)
    fn to_newton<'py>(&self, points: &Object<'py>) -> Result<Object<'py>> {
        let py = points.py();
        method!(py, self, f, ring, points = ring.list(points) => f.to_newton(&points).map(Many))
    }

    /// Undoes `to_newton`.
    ///
    /// >>> Poly.from_newton([0, 1, 2], [0, 1, 1], mod=7)
    /// Poly('x^2', mod=7)
    #[staticmethod]
    fn from_newton<'py>(
        points: &Object<'py>,
        coefficients: &Object<'py>,
        r#mod: AnyRing,
    ) -> Result<Object<'py>> {
        let py = points.py();
        call!(py, &r#mod, ring, points = ring.list(points), coefficients = ring.list(coefficients) => {
            poly::Poly::from_newton(ring, &points, &coefficients)
        })
    }
}

/// From the values of a polynomial at 0, 1, 2 and so on, its `count` values from `start` on.
///
/// >>> shift_samples([0, 1, 4], 10, 2, mod=1009)
/// array([100, 121], dtype=uint64)
#[pyfunction]
pub fn shift_samples<'py>(
    values: &Object<'py>,
    start: Int,
    count: Count,
    r#mod: AnyRing,
) -> Result<Object<'py>> {
    let py = values.py();
    call!(py, &r#mod, ring, values = ring.list(values), start = Domain::element(ring, start), count = ring.room_for(count.0) => {
        poly::shift_samples(ring, &values, &start, count).map(Many)
    })
}

/// The exponents and coefficients of the sparse polynomial whose value at base^i is `values[i]`.
///
/// >>> sparse_interpolate(2, [3, 12], mod=101)
/// [(2, 3)]
#[pyfunction]
#[pyo3(signature = (base, values, r#mod, seed = Count(0)), text_signature = "(base, values, mod, seed=0)")]
pub fn sparse_interpolate(
    base: Int,
    values: &Object<'_>,
    r#mod: AnyRing,
    seed: Count<u64>,
) -> Result<Vec<(u64, u64)>> {
    let AnyRing::Word(ring) = &r#mod else {
        return Err(bad_value("sparse interpolation needs a prime below 2^64"));
    };
    let (py, base, values) = (values.py(), ring.element(base)?, ring.list(values)?);
    Ok(py.detach(|| poly::sparse_interpolate(ring, base, &values, seed.0))?)
}
