//! `Matrix`: how one is made, seen and stored.

mod algebra;
mod interrupt;
mod questions;

use std::any::Any;
use std::borrow::Cow;
use std::sync::Arc;

use num_bigint::BigInt;
use polyntt::Error;
use polyntt::linalg::{self, BlackBox, IntegerMatrix, SparseMatrix};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple, PyType};

use crate::arrays::{self, Integers};
use crate::convolve::integer_array;
use crate::domain::{AnyRing, Domain, with_ring};
use crate::error::{Result, bad_type, bad_value, check_room, filled};
use crate::scalars::{self, Count};
use crate::{Object, pickle};

type Shape = (usize, usize);

/// A matrix modulo any integer, over a `GF`, or without `mod` over the integers. It cannot be changed.
///
/// `entries` is an array of two axes, a list of rows, or one of SciPy's sparse matrices. That stays sparse for
/// `rank`, `determinant`, `solve` and `kernel`, modulo a prime below 2^64 and over the integers. With a `mod`,
/// the operators are `+`, `-`, `*` by an integer, `@` with a matrix or a vector, and `**`.
///
/// >>> a = Matrix([[2, 13], [13, 2]], mod=26)
/// >>> a.determinant(), a.inverse()
/// (17, Matrix([[20, 13], [13, 20]], mod=26))
/// >>> a @ a.solve([1, 0])
/// array([1, 0], dtype=uint64)
#[pyclass(module = "polyntt", frozen)]
pub struct Matrix {
    shape: Shape,
    kind: Kind,
}

enum Kind {
    /// The library's matrix over the type of that ring.
    Dense(AnyRing, Box<dyn Any + Send + Sync>),
    Sparse(Arc<SparseMatrix>),
    Integer(Arc<IntegerMatrix>),
}

impl<R: Domain> From<linalg::Matrix<R>> for Matrix {
    fn from(a: linalg::Matrix<R>) -> Self {
        Self { shape: a.shape(), kind: Kind::Dense(a.ring().any(), Box::new(a)) }
    }
}

impl From<IntegerMatrix> for Matrix {
    fn from(a: IntegerMatrix) -> Self {
        Self { shape: a.shape(), kind: Kind::Integer(Arc::new(a)) }
    }
}

/// The entries of an integer matrix, zeros included.
fn written_out(a: &IntegerMatrix) -> Result<Vec<&BigInt>> {
    static ZERO: BigInt = BigInt::ZERO;
    let (rows, cols) = a.shape();
    let mut entries = filled(&ZERO, rows.saturating_mul(cols))?;
    a.triplets().for_each(|(i, j, value)| entries[i * cols + j] = value);
    Ok(entries)
}

fn scattered<R: Domain>(
    ring: &R,
    (rows, cols): Shape,
    places: impl Iterator<Item = Shape>,
    values: &Object<'_>,
) -> Result<Matrix> {
    ring.room_for(rows.saturating_mul(cols))?;
    let mut a = linalg::Matrix::zero(ring, rows, cols)?;
    for ((i, j), value) in places.zip(ring.list(values)?) {
        a.set(i, j, a.get(i, j).map_or_else(|| ring.zero(), |sum| ring.add(sum, &value)))?;
    }
    Ok(a.into())
}

impl Matrix {
    /// The matrix with these rows, columns and values.
    fn from_triplets(
        shape: Shape,
        [rows, cols, values]: [Object<'_>; 3],
        ring: Option<AnyRing>,
    ) -> Result<Self> {
        let indices = |object| Integers::list(object)?.map(|i| Ok(Count::<usize>::of(i)?.0));
        let (rows, cols) = (indices(&rows)?, indices(&cols)?);
        if rows.len() != cols.len() || rows.len() != values.len()? {
            return Err(bad_value("the rows, columns and values of the entries differ in number"));
        }
        let places = rows.into_iter().zip(cols);
        match &ring {
            None => {
                check_room(places.len(), 64)?;
                let values = Integers::list(&values)?.map(|x| Ok(x.into_big()))?;
                let triplets = places.zip(values).map(|((i, j), value)| (i, j, value));
                Ok(IntegerMatrix::from_triplets(shape.0, shape.1, triplets)?.into())
            }
            Some(AnyRing::Word(ring)) => {
                let triplets = places.zip(ring.list(&values)?).map(|((i, j), value)| (i, j, value));
                let a =
                    values.py().detach(|| SparseMatrix::new(ring, shape.0, shape.1, triplets))?;
                Ok(Self { shape, kind: Kind::Sparse(Arc::new(a)) })
            }
            Some(ring) => with_ring!(ring, ring => scattered(ring, shape, places, &values)),
        }
    }

    /// The ring, which most work needs.
    fn ring(&self) -> Result<AnyRing> {
        match &self.kind {
            Kind::Dense(ring, _) => Ok(ring.clone()),
            Kind::Sparse(a) => Ok(a.ring().any()),
            Kind::Integer(_) => Err(bad_type("this needs a matrix with a `mod`")),
        }
    }

    /// The dense matrix over `ring`.
    fn over<R: Domain>(&self, ring: &R) -> Result<Cow<'_, linalg::Matrix<R>>> {
        ring.room_for(self.shape.0.saturating_mul(self.shape.1))?;
        let a = match &self.kind {
            Kind::Dense(_, a) => a.downcast_ref().map(Cow::Borrowed),
            Kind::Sparse(a) => {
                (Box::new(a.to_dense()?) as Box<dyn Any>).downcast().ok().map(|a| Cow::Owned(*a))
            }
            Kind::Integer(_) => None,
        };
        a.filter(|a: &Cow<'_, linalg::Matrix<R>>| a.ring() == ring)
            .ok_or_else(|| Error::Incompatible { what: "rings" }.into())
    }
}

#[pymethods]
impl Matrix {
    #[new]
    #[pyo3(signature = (entries, r#mod = None))]
    fn new(entries: &Object<'_>, r#mod: Option<AnyRing>) -> Result<Self> {
        let no_matrix = |axes| bad_value(format!("a matrix has two axes, not {axes}"));
        if entries.hasattr("tocoo")? {
            let sparse = entries.call_method0("tocoo")?;
            let shape: Vec<usize> = sparse.getattr("shape")?.extract()?;
            let [rows, cols] = shape[..] else { return Err(no_matrix(shape.len())) };
            let triplets =
                [sparse.getattr("row")?, sparse.getattr("col")?, sparse.getattr("data")?];
            return Self::from_triplets((rows, cols), triplets, r#mod);
        }
        let entries = Integers::of(entries)?;
        let &[rows, cols] = entries.shape() else { return Err(no_matrix(entries.shape().len())) };
        let Some(ring) = &r#mod else {
            check_room(entries.len(), 96)?;
            return Ok(IntegerMatrix::new(rows, cols, entries.map(|x| Ok(x.into_big()))?)?.into());
        };
        with_ring!(ring, ring => Ok(linalg::Matrix::new(ring, rows, cols, ring.elements(&entries)?)?.into()))
    }

    /// The rows and the columns.
    #[getter]
    fn shape(&self) -> Shape {
        self.shape
    }

    /// The modulus, the `GF`, or `None`.
    #[getter(r#mod)]
    fn modulus<'py>(&self, py: Python<'py>) -> Result<Option<Object<'py>>> {
        self.ring().ok().map(|ring| ring.name(py)).transpose()
    }

    /// All the entries, as an array of two axes.
    ///
    /// >>> Matrix([[1, -1]], mod=7).entries()
    /// array([[1, 6]], dtype=uint64)
    fn entries<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        let shape = [self.shape.0, self.shape.1];
        match &self.kind {
            Kind::Integer(a) => integer_array(py, &shape, written_out(a)?.iter().copied()),
            _ => {
                with_ring!(&self.ring()?, ring => ring.array(py, &shape, self.over(ring)?.entries()))
            }
        }
    }

    #[pyo3(signature = (dtype = None, copy = None))]
    fn __array__<'py>(
        &self,
        py: Python<'py>,
        dtype: Option<Object<'py>>,
        copy: Option<bool>,
    ) -> Result<Object<'py>> {
        arrays::exported(self.entries(py)?, dtype, copy)
    }

    /// NumPy's arrays and scalars leave their operators to this class.
    #[classattr]
    fn __array_ufunc__() -> Option<()> {
        None
    }

    fn __eq__(&self, other: &Self) -> Result<bool> {
        Ok(match (&self.kind, &other.kind) {
            (Kind::Integer(a), Kind::Integer(b)) => a == b,
            (Kind::Sparse(a), Kind::Sparse(b)) => a == b,
            _ if self.shape != other.shape || self.ring().ok() != other.ring().ok() => false,
            _ => with_ring!(&self.ring()?, ring => self.over(ring)? == other.over(ring)?),
        })
    }

    fn __repr__(&self, py: Python<'_>) -> Result<String> {
        let ((rows, cols), ring) =
            (self.shape, self.ring().ok().map(|ring| ring.describe()).transpose()?);
        let ring = ring.map_or(String::new(), |ring| format!(", mod={ring}"));
        // Python refuses to print long integers.
        let listed = || PyResult::Ok(self.entries(py)?.call_method0("tolist")?.repr()?.to_string());
        Ok(match (1..=100).contains(&rows.saturating_mul(cols)).then(listed) {
            Some(Ok(entries)) => format!("Matrix({entries}{ring})"),
            _ => format!("<Matrix of {rows} by {cols}{ring}>"),
        })
    }

    /// The state has the modulus, the shape, and all entries or else their rows, columns and values.
    fn __reduce__<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        let lists = [(); 3].map(|()| PyList::empty(py));
        let append = |i: usize, j: usize, value| -> Result<()> {
            let items =
                [scalars::from_word(py, i as u64)?, scalars::from_word(py, j as u64)?, value];
            Ok(lists.iter().zip(items).try_for_each(|(list, item)| list.append(item))?)
        };
        match &self.kind {
            Kind::Dense(ring, _) => {
                let packed =
                    with_ring!(ring, ring => pickle::pack(py, ring, self.over(ring)?.entries()))?;
                return pickle::recipe::<Self>(py, (ring.name(py)?, self.shape, packed));
            }
            Kind::Sparse(a) => {
                a.triplets().try_for_each(|(i, j, x)| append(i, j, scalars::from_word(py, x)?))?
            }
            Kind::Integer(a) => {
                a.triplets().try_for_each(|(i, j, x)| append(i, j, scalars::from_big(py, x)?))?
            }
        }
        pickle::recipe::<Self>(py, (self.modulus(py)?, self.shape, PyTuple::new(py, lists)?))
    }

    #[classmethod]
    fn _restore(
        _class: &Bound<'_, PyType>,
        version: Count<u32>,
        state: Object<'_>,
    ) -> Result<Self> {
        let (ring, (rows, cols), entries): (Option<AnyRing>, Shape, Object<'_>) =
            pickle::state(version, &state)?.extract()?;
        match ring {
            Some(ring) if !entries.is_exact_instance_of::<PyTuple>() => {
                with_ring!(&ring, ring => Ok(linalg::Matrix::new(ring, rows, cols, pickle::unpack(ring, &entries)?)?.into()))
            }
            ring => Self::from_triplets((rows, cols), entries.extract()?, ring),
        }
    }
}
