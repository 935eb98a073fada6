//! What can be asked of a `Matrix`.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use polyntt::linalg::{self, BlackBox, IntegerMatrix};
use polyntt::ring::FiniteField;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use super::interrupt::{ask, interruptible};
use super::{Kind, Matrix, written_out};
use crate::Object;
use crate::arrays::{self, Integers};
use crate::convolve::integer_array;
use crate::domain::Domain;
use crate::error::Result;
use crate::output::{Many, One, Output};
use crate::poly::call;
use crate::scalars::{self, Count};

fn ask_exactly<T: Send + 'static>(
    py: Python<'_>,
    a: &Arc<IntegerMatrix>,
    question: impl FnOnce(&IntegerMatrix) -> polyntt::Result<T> + Send + 'static,
) -> Result<T> {
    let words = a.triplets().take(1000).map(|entry| entry.2.bits().div_ceil(64)).sum::<u64>();
    let a = a.clone();
    interruptible(py, words >= 1000, move |_| question(&a))
}

fn fractions<'a, 'py>(
    py: Python<'py>,
    shape: &[usize],
    numerators: impl IntoIterator<Item = &'a BigInt>,
    denominator: &BigUint,
) -> Result<Object<'py>> {
    let (fraction, denominator) =
        (py.import("fractions")?.getattr("Fraction")?, scalars::from_natural(py, denominator)?);
    let over = |x| Ok(fraction.call1((scalars::from_big(py, x)?, &denominator))?);
    arrays::from_objects(py, shape, numerators.into_iter().map(over))
}

fn first_rows<R: Domain>(a: linalg::Matrix<R>, count: usize) -> polyntt::Result<linalg::Matrix<R>> {
    let (ring, rows, cols) = (a.ring().clone(), a.shape().0.min(count), a.shape().1);
    let mut entries = a.into_entries();
    entries.truncate(rows * cols);
    linalg::Matrix::new(&ring, rows, cols, entries)
}

#[pymethods]
impl Matrix {
    /// The rank over a field, or over the rationals. Only the sparse methods use the `seed`.
    ///
    /// >>> Matrix(scipy.sparse.eye(10_000, dtype=int), mod=2).rank()
    /// 10000
    #[pyo3(signature = (seed = Count(0)), text_signature = "($self, seed=0)")]
    fn rank<'py>(&self, py: Python<'py>, seed: Count<u64>) -> Result<Object<'py>> {
        let rank = match &self.kind {
            Kind::Dense(ring, _) => {
                return call!(py, ring, ring, a = self.over(ring) => ring.check_field().and_then(|()| a.rank()));
            }
            Kind::Sparse(a) => ask(py, a, move |solver| solver.rank(seed.0))?,
            Kind::Integer(a) => ask_exactly(py, a, IntegerMatrix::rank)?,
        };
        Ok(rank.into_bound_py_any(py)?)
    }

    /// The determinant.
    ///
    /// >>> Matrix([[1, 2], [3, 4]]).determinant()
    /// -2
    #[pyo3(signature = (seed = Count(0)), text_signature = "($self, seed=0)")]
    fn determinant<'py>(&self, py: Python<'py>, seed: Count<u64>) -> Result<Object<'py>> {
        match &self.kind {
            Kind::Dense(ring, _) => {
                call!(py, ring, ring, a = self.over(ring) => a.determinant().map(One))
            }
            Kind::Sparse(a) => {
                scalars::from_word(py, ask(py, a, move |solver| solver.determinant(seed.0))?)
            }
            Kind::Integer(a) => {
                scalars::from_big(py, &ask_exactly(py, a, IntegerMatrix::determinant)?)
            }
        }
    }

    /// A solution x of A x = b, or a `ValueError` if there is none. Without `mod`, it holds fractions.
    ///
    /// >>> Matrix([[1, 2], [3, 4]]).solve([1, 0])
    /// array([Fraction(-2, 1), Fraction(3, 2)], dtype=object)
    #[pyo3(signature = (b, seed = Count(0)), text_signature = "($self, b, seed=0)")]
    fn solve<'py>(
        &self,
        py: Python<'py>,
        b: &Object<'py>,
        seed: Count<u64>,
    ) -> Result<Object<'py>> {
        match &self.kind {
            Kind::Dense(ring, _) => {
                call!(py, ring, ring, a = self.over(ring), b = ring.list(b) => a.solve(&b).map(Many))
            }
            Kind::Sparse(a) => {
                let b = a.ring().list(b)?;
                Many(ask(py, a, move |solver| solver.solve(&b, seed.0))?).object(py, a.ring())
            }
            Kind::Integer(a) => {
                let b = Integers::list(b)?.map(|x| Ok(x.into_big()))?;
                let (numerators, denominator) = ask_exactly(py, a, move |a| a.solve(&b))?;
                fractions(py, &[numerators.len()], &numerators, &denominator)
            }
        }
    }

    /// A matrix whose rows are a basis of the solutions of A x = 0, or the first `count` of those.
    ///
    /// >>> Matrix([[1, 1]], mod=7).kernel()
    /// Matrix([[6, 1]], mod=7)
    #[pyo3(signature = (count = None, seed = Count(0)), text_signature = "($self, count=None, seed=0)")]
    fn kernel<'py>(
        &self,
        py: Python<'py>,
        count: Option<Count>,
        seed: Count<u64>,
    ) -> Result<Object<'py>> {
        let count = count.map_or(usize::MAX, |count| count.0);
        match &self.kind {
            Kind::Dense(ring, _) => {
                call!(py, ring, ring, a = self.over(ring), _len = ring.room_for(self.shape.1.saturating_pow(2)) => first_rows(a.kernel()?, count))
            }
            Kind::Sparse(a) => {
                ask(py, a, move |solver| solver.kernel(count, seed.0))?.object(py, a.ring())
            }
            Kind::Integer(a) => {
                let basis = ask_exactly(py, a, IntegerMatrix::kernel)?;
                let kept = basis
                    .triplets()
                    .take_while(|entry| entry.0 < count)
                    .map(|(i, j, x)| (i, j, x.clone()));
                let basis =
                    IntegerMatrix::from_triplets(basis.shape().0.min(count), self.shape.1, kept)?;
                Ok(Self::from(basis).into_bound_py_any(py)?)
            }
        }
    }

    /// The inverse, or a `ZeroDivisionError` if there is none. Without `mod`, it is an array of fractions.
    ///
    /// >>> Matrix([[2, 1], [1, 0]], mod=4).inverse()
    /// Matrix([[0, 1], [1, 2]], mod=4)
    fn inverse<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        let Kind::Integer(a) = &self.kind else {
            return call!(py, &self.ring()?, ring, a = self.over(ring) => a.inverse());
        };
        let (numerators, denominator) = ask_exactly(py, a, IntegerMatrix::inverse)?;
        fractions(py, &[self.shape.0, self.shape.1], written_out(&numerators)?, &denominator)
    }

    /// The reduced row echelon form, and the columns of its pivots.
    ///
    /// >>> Matrix([[2, 4]], mod=7).echelon()
    /// (Matrix([[1, 2]], mod=7), [0])
    fn echelon<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        call!(py, &self.ring()?, ring, a = self.over(ring) => a.echelon())
    }

    /// det(x - A). Without `mod`, it is an array of the coefficients.
    ///
    /// >>> Matrix([[1, 1], [1, 0]], mod=7).characteristic_polynomial()
    /// Poly('x^2 + 6*x + 6', mod=7)
    fn characteristic_polynomial<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        let Kind::Integer(a) = &self.kind else {
            return call!(py, &self.ring()?, ring, a = self.over(ring) => a.characteristic_polynomial());
        };
        let coefficients = ask_exactly(py, a, IntegerMatrix::characteristic_polynomial)?;
        integer_array(py, &[coefficients.len()], coefficients.iter())
    }

    /// The minimal polynomial over a field.
    ///
    /// >>> Matrix([[2, 0], [0, 2]], mod=7).minimal_polynomial()
    /// Poly('x + 5', mod=7)
    #[pyo3(signature = (seed = Count(0)), text_signature = "($self, seed=0)")]
    fn minimal_polynomial<'py>(&self, py: Python<'py>, seed: Count<u64>) -> Result<Object<'py>> {
        match &self.kind {
            Kind::Sparse(a) => {
                ask(py, a, move |solver| solver.minimal_polynomial(seed.0))?.object(py, a.ring())
            }
            _ => {
                call!(py, &self.ring()?, ring, a = self.over(ring) => a.minimal_polynomial(seed.0))
            }
        }
    }
}
