//! Reed-Solomon codes that correct errors.

use std::any::Any;
use std::borrow::Cow;

use polyntt::Ring;
use polyntt::codes::{self, Encoding, Parameters};
use polyntt::field::BinaryField;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::arrays::Integers;
use crate::buffers::{Bytes, NewBytes};
use crate::domain::{AnyRing, Domain, with_ring};
use crate::error::{Result, bad_value, filled};
use crate::output::Many;
use crate::poly::call;
use crate::scalars::{Count, Int};
use crate::{Object, run};

/// Positions in any collection, or those where a mask of truth values holds.
fn positions(erasures: Option<&Object<'_>>) -> Result<Vec<usize>> {
    let Some(erasures) = erasures else { return Ok(Vec::new()) };
    let numpy = erasures.py().import("numpy")?;
    let mut array = numpy.call_method1("asarray", (erasures,))?;
    if array.getattr("ndim")?.eq(0)? {
        array = numpy
            .call_method1("asarray", (erasures.py().get_type::<PyList>().call1((erasures,))?,))?;
    }
    if array.getattr("dtype")?.eq("bool")? || array.getattr("size")?.eq(0)? {
        array = numpy.call_method1("flatnonzero", (array,))?;
    }
    Integers::list(&array)?.map(|i| Ok(Count::of(i)?.0))
}

fn encoding(systematic: bool) -> Encoding {
    if systematic { Encoding::Systematic } else { Encoding::Plain }
}

/// A Reed-Solomon code on bytes, with `k` bytes of message and then `n - k` of parity in each block.
///
/// The field has this `polynomial`, and the generator the roots alpha^(root_step (first_root + i)). The
/// defaults are those of QR codes; galois's has `first_root=1`.
///
/// >>> code = ByteCode(15, 5)
/// >>> word = bytearray(code.encode(b"hello"))
/// >>> word[1] = word[9] = 0
/// >>> code.decode(word)
/// (b'hello', [1, 9])
#[pyclass(module = "polyntt", frozen)]
pub struct ByteCode(codes::ByteCode);

impl ByteCode {
    /// The code for a block with so many bytes of message.
    fn fitting(&self, k: usize) -> polyntt::Result<Cow<'_, codes::ByteCode>> {
        Ok(if k == self.0.message_len() {
            Cow::Borrowed(&self.0)
        } else {
            Cow::Owned(self.0.shortened(k)?)
        })
    }
}

#[pymethods]
impl ByteCode {
    #[new]
    #[pyo3(
        signature = (n, k, *, polynomial = Count(0x11d), first_root = Count(0), root_step = Count(1)),
        text_signature = "(n, k, *, polynomial=285, first_root=0, root_step=1)"
    )]
    fn new(
        n: Count,
        k: Count,
        polynomial: Count<u16>,
        first_root: Count<u64>,
        root_step: Count<u64>,
    ) -> Result<Self> {
        let parameters = Parameters::new(n.0, k.0).first_root(first_root.0).root_step(root_step.0);
        Ok(Self(codes::ByteCode::new(
            &BinaryField::with_polynomial(polynomial.0.into())?,
            parameters,
        )?))
    }

    /// The (255, 223) code of CCSDS, in its dual basis.
    #[staticmethod]
    fn ccsds() -> Result<Self> {
        Ok(Self(codes::ByteCode::ccsds()?))
    }

    /// The bytes of a block.
    #[getter]
    fn word_len(&self) -> usize {
        self.0.word_len()
    }

    /// The bytes of message in a block.
    #[getter]
    fn message_len(&self) -> usize {
        self.0.message_len()
    }

    /// The blocks of a message of any length. The last one is shortened.
    fn encode<'py>(&self, py: Python<'py>, message: Bytes) -> Result<Object<'py>> {
        let (message, n, k) = (message.symbols()?, self.word_len(), self.message_len());
        let mut words = NewBytes::new(py, message.len() + message.len().div_ceil(k) * (n - k))?;
        let mut blocks = words.slice().chunks_mut(n).zip(message.chunks(k));
        run(py, message.len(), || {
            blocks.try_for_each(|(word, part)| self.fitting(part.len())?.encode(word, part))
        })?;
        Ok(words.finish())
    }

    /// The message of received blocks, and the positions that were corrected.
    ///
    /// `erasures` are the lost positions, or a mask of them. A block with e errors and s erasures is corrected
    /// if 2 e + s <= n - k; with more, it is a `ValueError` or, rarely, another message.
    #[pyo3(signature = (received, erasures = None))]
    fn decode<'py>(
        &self,
        py: Python<'py>,
        received: Bytes,
        erasures: Option<&Object<'py>>,
    ) -> Result<(Object<'py>, Vec<usize>)> {
        let (received, n, k) = (received.symbols()?, self.word_len(), self.message_len());
        let mut erasures = positions(erasures)?;
        erasures.sort_unstable();
        if (1..=n - k).contains(&(received.len() % n)) {
            return Err(bad_value("the last block is no longer than its parity"));
        }
        if let Some(&index) = erasures.last().filter(|&&last| last >= received.len()) {
            return Err(polyntt::Error::IndexOutOfRange {
                what: "the erasure",
                index,
                len: received.len(),
            }
            .into());
        }
        let mut message = NewBytes::new(py, received.len() - received.len().div_ceil(n) * (n - k))?;
        let (blocks, mut corrected) =
            (message.slice().chunks_mut(k).zip(received.chunks(n)), Vec::new());
        run(py, received.len(), || {
            for (start, (part, word)) in (0..).step_by(n).zip(blocks) {
                let [from, to] =
                    [start, start + n].map(|end| erasures.partition_point(|&i| i < end));
                let lost = Vec::from_iter(erasures[from..to].iter().map(|i| i - start));
                corrected.extend(
                    self.fitting(part.len())?.decode(part, word, &lost)?.iter().map(|i| start + i),
                );
            }
            Ok::<_, polyntt::Error>(())
        })?;
        Ok((message.finish(), corrected))
    }
}

/// Defines the methods of a class that wraps the library's code of the same name over any field.
macro_rules! code_on_elements {
    ($code:ident) => {
        impl $code {
            fn over<R: Domain>(&self, _: &R) -> Result<&codes::$code<R>> {
                Ok(self.inner.downcast_ref().expect("the code has the type of its field"))
            }
        }

        #[pymethods]
        impl $code {
            /// The symbols in a word.
            #[getter]
            fn word_len(&self) -> Result<usize> {
                with_ring!(&self.ring, ring => Ok(self.over(ring)?.word_len()))
            }

            /// The symbols in a message.
            #[getter]
            fn message_len(&self) -> Result<usize> {
                with_ring!(&self.ring, ring => Ok(self.over(ring)?.message_len()))
            }

            /// The code word of a message.
            fn encode<'py>(&self, py: Python<'py>, message: &Object<'py>) -> Result<Object<'py>> {
                call!(py, &self.ring, ring, code = self.over(ring), message = ring.list(message) => {
                    let mut word = filled(ring.zero(), code.word_len())?;
                    Result::Ok(code.encode(&mut word, &message).map(|()| Many(word))?)
                })
            }

            /// The message of a received word, and the positions that were corrected. See `ByteCode.decode`.
            #[pyo3(signature = (received, erasures = None))]
            fn decode<'py>(&self, py: Python<'py>, received: &Object<'py>, erasures: Option<&Object<'py>>) -> Result<Object<'py>> {
                let erasures = positions(erasures)?;
                call!(py, &self.ring, ring, code = self.over(ring), received = ring.list(received) => {
                    let mut message = filled(ring.zero(), code.message_len())?;
                    let corrected = code.decode(&mut message, &received, &erasures)?;
                    Result::Ok((Many(message), corrected))
                })
            }
        }
    };
}

/// The Reed-Solomon code whose words are the values at `points` of the polynomials of `k` coefficients.
///
/// >>> code = EvaluationCode(range(8), 4, mod=11)
/// >>> code.decode([5, 7, 1, 2, 9, 4, 1, 5])
/// (array([5, 3, 1, 9], dtype=uint64), [2, 4])
#[pyclass(module = "polyntt", frozen)]
pub struct EvaluationCode {
    ring: AnyRing,
    inner: Box<dyn Any + Send + Sync>,
}

#[pymethods]
impl EvaluationCode {
    #[new]
    #[pyo3(signature = (points, k, r#mod, *, systematic = false))]
    fn new(
        py: Python<'_>,
        points: &Object<'_>,
        k: Count,
        r#mod: AnyRing,
        systematic: bool,
    ) -> Result<Self> {
        with_ring!(&r#mod, ring => {
            let points = ring.list(points)?;
            let code = py.detach(|| codes::EvaluationCode::new(ring, &points, k.0, encoding(systematic)))?;
            Ok(Self { ring: ring.any(), inner: Box::new(code) })
        })
    }
}

code_on_elements!(EvaluationCode);

/// The Reed-Solomon code over any field whose generator has the roots alpha^(root_step (first_root + i)).
///
/// Words have the lowest degree first, so a systematic one is its parity and then its message.
///
/// >>> code = GeneratorCode(8, 4, mod=GF(16), alpha=2, systematic=False)
/// >>> code.decode([15, 5, 6, 6, 13, 11, 3, 15])
/// (array([12,  5,  9, 15], dtype=uint64), [2, 5])
#[pyclass(module = "polyntt", frozen)]
pub struct GeneratorCode {
    ring: AnyRing,
    inner: Box<dyn Any + Send + Sync>,
}

#[pymethods]
impl GeneratorCode {
    #[new]
    #[pyo3(
        signature = (n, k, r#mod, alpha, *, first_root = Count(0), root_step = Count(1), systematic = true),
        text_signature = "(n, k, mod, alpha, *, first_root=0, root_step=1, systematic=True)"
    )]
    fn new(
        py: Python<'_>,
        n: Count,
        k: Count,
        r#mod: AnyRing,
        alpha: Int,
        first_root: Count<u64>,
        root_step: Count<u64>,
        systematic: bool,
    ) -> Result<Self> {
        let parameters = Parameters::new(n.0, k.0)
            .first_root(first_root.0)
            .root_step(root_step.0)
            .encoding(encoding(systematic));
        with_ring!(&r#mod, ring => {
            let alpha = ring.room_for(n.0).and_then(|_| Domain::element(ring, alpha))?;
            let code = py.detach(|| codes::GeneratorCode::new(ring, &alpha, parameters))?;
            Ok(Self { ring: ring.any(), inner: Box::new(code) })
        })
    }
}

code_on_elements!(GeneratorCode);
