//! `Poly`: how one is made, seen and stored.

mod modulus;
mod operators;
mod points;
mod series;
mod text;
mod toolbox;

use std::any::Any;
use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};

use polyntt::{Error, poly};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyType};

pub use self::modulus::PolyModulus;
pub use self::points::{shift_samples, sparse_interpolate};
use self::text::{describe, parse};
use crate::arrays::is_integer;
use crate::domain::{AnyRing, Domain, with_ring};
use crate::error::{Result, collect};
use crate::scalars::{Count, Int};
use crate::{Object, pickle};

/// `repr` leaves out the middle of a polynomial with more terms.
const SHOWN_TERMS: usize = 64;

/// A polynomial modulo any integer from 2 on, or over a `GF`. It cannot be changed.
///
/// The coefficients come lowest degree first, or as text in the forms that Sage, SymPy and PARI print.
/// Operators take polynomials of the same `mod`, and integers; `/` is exact. Methods also take
/// coefficients or text in the place of a polynomial.
///
/// >>> f = Poly([1, 0, 1], mod=7)
/// >>> f * f - 1
/// Poly('x^4 + 2*x^2', mod=7)
/// >>> divmod(f, Poly("x - 1", mod=7))
/// (Poly('x + 1', mod=7), Poly('2', mod=7))
/// >>> pow(Poly("x", mod=7), 10**100 + 1, f)
/// Poly('x', mod=7)
/// >>> f(3), f([0, 1, 2])
/// (3, array([1, 2, 5], dtype=uint64))
#[pyclass(module = "polyntt", frozen)]
pub struct Poly {
    ring: AnyRing,
    /// The library's polynomial over the type of that ring.
    inner: Box<dyn Any + Send + Sync>,
}

impl<R: Domain> From<poly::Poly<R>> for Poly {
    fn from(f: poly::Poly<R>) -> Self {
        Self { ring: f.ring().any(), inner: Box::new(f) }
    }
}

/// Calls the library without the interpreter's lock, over the `$ring` of `$any`. Each `$name` is first
/// bound to its value, in which `$ring` converts an argument.
macro_rules! call {
    ($py:expr, $any:expr, $ring:ident $(, $name:ident = $value:expr)* => $body:expr) => {
        $crate::domain::with_ring!($any, $ring => {
            $(let $name = $value?;)*
            $crate::output::Output::object($py.detach(|| $body)?, $py, $ring)
        })
    };
}
pub(crate) use call;

/// The same for a method, with `$f` as its polynomial.
macro_rules! method {
    ($py:expr, $self:expr, $f:ident => $body:expr) => {
        $crate::poly::method!($py, $self, $f, ring => $body)
    };
    ($py:expr, $self:expr, $f:ident, $ring:ident $(, $name:ident = $value:expr)* => $body:expr) => {
        $crate::poly::call!($py, &$self.ring, $ring, $f = $self.over($ring) $(, $name = $value)* => $body)
    };
}
use method;

impl Poly {
    fn over<R: Domain>(&self, ring: &R) -> Result<&poly::Poly<R>> {
        let f = self.inner.downcast_ref::<poly::Poly<R>>().filter(|f| f.ring() == ring);
        f.ok_or_else(|| Error::Incompatible { what: "rings" }.into())
    }
}

/// An argument as a polynomial over `ring`.
fn operand<'a, R: Domain>(ring: &R, object: &'a Object<'_>) -> Result<Cow<'a, poly::Poly<R>>> {
    if let Ok(f) = object.cast_exact::<Poly>() {
        return f.get().over(ring).map(Cow::Borrowed);
    }
    let coefficients = match object.cast::<PyString>() {
        Ok(text) => parse(ring, &text.to_cow()?)?,
        _ if is_integer(object) => vec![ring.element(Int::of(object)?)?],
        _ => ring.list(object)?,
    };
    Ok(Cow::Owned(poly::Poly::new(ring, coefficients)?))
}

fn operands<R: Domain>(ring: &R, objects: &Object<'_>) -> Result<Vec<poly::Poly<R>>> {
    collect(objects.try_iter()?.map(|object| Ok(operand(ring, &object?)?.into_owned())))
}

#[pymethods]
impl Poly {
    #[new]
    fn new(coefficients: &Object<'_>, r#mod: AnyRing) -> Result<Self> {
        with_ring!(&r#mod, ring => Ok(operand(ring, coefficients)?.into_owned().into()))
    }

    /// The modulus, or the `GF`.
    #[getter(r#mod)]
    fn modulus<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        self.ring.name(py)
    }

    /// The coefficients up to the degree, lowest first: `uint64`, or Python's integers if they may not fit.
    ///
    /// >>> Poly("x^2 - 1", mod=7).coefficients()
    /// array([6, 0, 1], dtype=uint64)
    fn coefficients<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        with_ring!(&self.ring, ring => ring.array(py, &[self.__len__()?], self.over(ring)?.coefficients()))
    }

    /// The degree, which for zero is -1.
    ///
    /// >>> Poly([1, 2, 7], mod=7).degree()
    /// 1
    fn degree(&self) -> Result<isize> {
        Ok(self.__len__()? as isize - 1)
    }

    /// The highest coefficient, or 0.
    ///
    /// >>> Poly([1, 2], mod=7).leading_coefficient()
    /// 2
    fn leading_coefficient<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        self.__getitem__(py, Count(self.__len__()?.saturating_sub(1)))
    }

    fn __len__(&self) -> Result<usize> {
        with_ring!(&self.ring, ring => Ok(self.over(ring)?.coefficients().len()))
    }

    fn __getitem__<'py>(&self, py: Python<'py>, degree: Count) -> Result<Object<'py>> {
        with_ring!(&self.ring, ring => ring.scalar(py, &self.over(ring)?.coefficient(degree.0)))
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        Ok(self.coefficients(py)?.call_method0("tolist")?.try_iter()?.into_any())
    }

    #[pyo3(signature = (dtype = None, copy = None))]
    fn __array__<'py>(
        &self,
        py: Python<'py>,
        dtype: Option<Object<'py>>,
        copy: Option<bool>,
    ) -> Result<Object<'py>> {
        crate::arrays::exported(self.coefficients(py)?, dtype, copy)
    }

    /// NumPy's scalars leave their operators to this class.
    #[classattr]
    fn __array_ufunc__() -> Option<()> {
        None
    }

    /// A constant equals its own residue, and hashes as that does.
    fn __eq__(&self, py: Python<'_>, other: &Object<'_>) -> Result<Py<PyAny>> {
        let is_equal = match other.cast_exact::<Self>() {
            Ok(other) => {
                with_ring!(&self.ring, ring => self.over(ring).ok() == other.get().over(ring).ok())
            }
            _ if is_integer(other) => {
                self.__len__()? <= 1 && self.leading_coefficient(py)?.eq(other)?
            }
            _ => return Ok(py.NotImplemented()),
        };
        Ok(pyo3::IntoPyObjectExt::into_py_any(is_equal, py)?)
    }

    fn __hash__(&self, py: Python<'_>) -> Result<isize> {
        if self.__len__()? <= 1 {
            return Ok(self.leading_coefficient(py)?.hash()?);
        }
        let mut hasher = DefaultHasher::new();
        with_ring!(&self.ring, ring => self.over(ring)?.coefficients().hash(&mut hasher));
        Ok(hasher.finish() as isize)
    }

    fn __str__(&self) -> Result<String> {
        with_ring!(&self.ring, ring => describe(self.over(ring)?, usize::MAX))
    }

    fn __repr__(&self) -> Result<String> {
        let sum = with_ring!(&self.ring, ring => describe(self.over(ring)?, SHOWN_TERMS))?;
        Ok(format!("Poly('{sum}', mod={})", self.ring.describe()?))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        let packed = with_ring!(&self.ring, ring => pickle::pack(py, ring, self.over(ring)?.coefficients()))?;
        pickle::recipe::<Self>(py, (self.ring.name(py)?, packed))
    }

    #[classmethod]
    fn _restore(
        _class: &Bound<'_, PyType>,
        version: Count<u32>,
        state: Object<'_>,
    ) -> Result<Self> {
        let (ring, packed): (AnyRing, Object<'_>) = pickle::state(version, &state)?.extract()?;
        with_ring!(&ring, ring => Ok(poly::Poly::new(ring, pickle::unpack(ring, &packed)?)?.into()))
    }
}
