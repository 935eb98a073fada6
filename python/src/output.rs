//! The library's results as Python's objects.

use polyntt::linalg::Matrix;
use polyntt::poly::Poly;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::Object;
use crate::domain::Domain;
use crate::error::{Result, collect};

/// An element, which becomes an integer.
pub struct One<E>(pub E);

/// Elements, which become an array.
pub struct Many<E>(pub Vec<E>);

pub trait Output<R> {
    fn object<'py>(self, py: Python<'py>, ring: &R) -> Result<Object<'py>>;
}

macro_rules! outputs {
    ($($type:ty => |$value:pat_param, $py:ident, $ring:pat_param| $object:expr;)+) => {$(
        impl<R: Domain> Output<R> for $type {
            fn object<'py>(self, $py: Python<'py>, $ring: &R) -> Result<Object<'py>> {
                let $value = self;
                Ok($object.into_bound_py_any($py)?)
            }
        }
    )+};
}

outputs! {
    bool => |holds, py, _| holds;
    usize => |count, py, _| count;
    One<R::Elem> => |One(x), py, ring| ring.scalar(py, &x)?;
    Many<R::Elem> => |Many(all), py, ring| ring.array(py, &[all.len()], &all)?;
    Poly<R> => |f, py, _| crate::poly::Poly::from(f);
    Matrix<R> => |a, py, _| crate::matrix::Matrix::from(a);
}

impl<R, A: Output<R>> Output<R> for Vec<A> {
    fn object<'py>(self, py: Python<'py>, ring: &R) -> Result<Object<'py>> {
        Ok(collect(self.into_iter().map(|item| item.object(py, ring)))?.into_bound_py_any(py)?)
    }
}

impl<R, A: Output<R>, B: Output<R>> Output<R> for (A, B) {
    fn object<'py>(self, py: Python<'py>, ring: &R) -> Result<Object<'py>> {
        Ok((self.0.object(py, ring)?, self.1.object(py, ring)?).into_bound_py_any(py)?)
    }
}

impl<R, A: Output<R>, B: Output<R>, C: Output<R>> Output<R> for (A, B, C) {
    fn object<'py>(self, py: Python<'py>, ring: &R) -> Result<Object<'py>> {
        let (a, b, c) = self;
        Ok((a.object(py, ring)?, b.object(py, ring)?, c.object(py, ring)?).into_bound_py_any(py)?)
    }
}
