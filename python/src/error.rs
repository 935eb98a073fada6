//! The library's errors as Python's exceptions, and allocations that fail as `MemoryError`.

use std::collections::TryReserveError;

use pyo3::exceptions::{
    PyMemoryError, PyOverflowError, PyTypeError, PyValueError, PyZeroDivisionError,
};
use pyo3::{PyErr, Python};

/// An exception that `?` also makes of the library's errors.
pub struct Error(PyErr);

pub type Result<T> = std::result::Result<T, Error>;

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        error.0
    }
}

impl From<PyErr> for Error {
    /// Python's own limits on sizes are bad values too.
    fn from(error: PyErr) -> Self {
        Python::attach(|py| match error.is_instance_of::<PyOverflowError>(py) {
            true => bad_value(error.value(py).to_string()),
            false => Self(error),
        })
    }
}

impl From<TryReserveError> for Error {
    fn from(error: TryReserveError) -> Self {
        Self(PyMemoryError::new_err(error.to_string()))
    }
}

impl From<polyntt::Error> for Error {
    fn from(error: polyntt::Error) -> Self {
        use polyntt::Error::*;
        let message = error.to_string();
        Self(match error {
            DivisionByZero | ZeroDivisor { .. } | BigZeroDivisor { .. } | NotAUnit { .. } => {
                PyZeroDivisionError::new_err(message)
            }
            SeriesNotInvertible | Singular | NotCoprime { .. } => {
                PyZeroDivisionError::new_err(message)
            }
            OutOfMemory { .. } => PyMemoryError::new_err(message),
            _ => PyValueError::new_err(message),
        })
    }
}

pub fn bad_value(message: impl Into<String>) -> Error {
    Error(PyValueError::new_err(message.into()))
}

pub fn bad_type(message: impl Into<String>) -> Error {
    Error(PyTypeError::new_err(message.into()))
}

pub fn collect<T>(items: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let (items, mut all) = (items.into_iter(), Vec::new());
    all.try_reserve_exact(items.size_hint().0)?;
    for item in items {
        all.try_reserve(1)?;
        all.push(item?);
    }
    Ok(all)
}

pub fn filled<T: Clone>(item: T, len: usize) -> Result<Vec<T>> {
    let mut all = Vec::new();
    all.try_reserve_exact(len)?;
    all.resize(len, item);
    Ok(all)
}

/// Makes sure of room for allocations that would abort if they failed: those of big integers, and of
/// the elements of large rings.
pub fn check_room(count: usize, bytes: usize) -> Result<()> {
    let total = count.saturating_mul(bytes);
    if total > 1 << 16 {
        let mut probe = Vec::<u8>::new();
        probe.try_reserve_exact(total)?;
        std::hint::black_box(&probe);
    }
    Ok(())
}
