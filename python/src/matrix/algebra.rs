//! `Matrix`'s operators.

use polyntt::Ring;
use polyntt::linalg::{BlackBox, IntegerMatrix};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use super::{Kind, Matrix};
use crate::Object;
use crate::arrays;
use crate::domain::Domain;
use crate::error::Result;
use crate::output::Many;
use crate::poly::call;
use crate::scalars::{Count, Int};

#[pymethods]
impl Matrix {
    fn __add__<'py>(&self, py: Python<'py>, other: &Self) -> Result<Object<'py>> {
        call!(py, &self.ring()?, ring, a = self.over(ring), b = other.over(ring) => a.sum(&b))
    }

    fn __sub__<'py>(&self, py: Python<'py>, other: &Self) -> Result<Object<'py>> {
        call!(py, &self.ring()?, ring, a = self.over(ring), b = other.over(ring) => a.difference(&b))
    }

    fn __neg__<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        call!(py, &self.ring()?, ring, a = self.over(ring) => a.scale(&ring.neg(&ring.one())))
    }

    fn __mul__<'py>(&self, py: Python<'py>, c: Int) -> Result<Object<'py>> {
        call!(py, &self.ring()?, ring, a = self.over(ring), c = Domain::element(ring, c) => a.scale(&c))
    }

    fn __rmul__<'py>(&self, py: Python<'py>, c: Int) -> Result<Object<'py>> {
        self.__mul__(py, c)
    }

    fn __matmul__<'py>(&self, py: Python<'py>, other: &Object<'py>) -> Result<Object<'py>> {
        if let Ok(other) = other.cast_exact::<Self>() {
            return call!(py, &self.ring()?, ring, a = self.over(ring), b = other.get().over(ring),
                _len = ring.room_for(self.shape.0.saturating_mul(other.get().shape.1)) => a.product(&b));
        }
        if other.getattr("ndim").is_ok_and(|axes| axes.eq(2).unwrap_or(false)) {
            return self
                .__matmul__(py, &Self::new(other, Some(self.ring()?))?.into_bound_py_any(py)?);
        }
        if let Kind::Sparse(a) = &self.kind {
            let x = a.ring().list(other)?;
            return arrays::new(py, &[self.shape.0], |out| Ok(py.detach(|| a.apply(out, &x))?));
        }
        call!(py, &self.ring()?, ring, a = self.over(ring), x = ring.list(other) => a.apply(&x).map(Many))
    }

    fn __pow__<'py>(
        &self,
        py: Python<'py>,
        exponent: Count<i128>,
        modulus: Option<Object<'py>>,
    ) -> Result<Object<'py>> {
        if modulus.is_some() {
            return Ok(py.NotImplemented().into_bound(py));
        }
        let magnitude = exponent.0.unsigned_abs() as u64;
        call!(py, &self.ring()?, ring, a = self.over(ring) => {
            if exponent.0 < 0 { a.inverse()?.pow(magnitude) } else { a.pow(magnitude) }
        })
    }

    /// The transpose. That of a sparse matrix is sparse.
    ///
    /// >>> Matrix([[1, 2]]).transpose()
    /// Matrix([[1], [2]])
    fn transpose<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        let (rows, cols) = self.shape;
        let turned = match &self.kind {
            Kind::Dense(ring, _) => {
                return call!(py, ring, ring, a = self.over(ring) => a.transpose());
            }
            Kind::Sparse(a) => {
                let triplets = a.triplets().map(|(i, j, value)| (j, i, value));
                let a = polyntt::linalg::SparseMatrix::new(a.ring(), cols, rows, triplets)?;
                Self { shape: (cols, rows), kind: Kind::Sparse(a.into()) }
            }
            Kind::Integer(a) => {
                let triplets = a.triplets().map(|(i, j, value)| (j, i, value.clone()));
                IntegerMatrix::from_triplets(cols, rows, triplets)?.into()
            }
        };
        Ok(turned.into_bound_py_any(py)?)
    }
}
