//! Pickles: a call of `_restore` with a version and a state, made of Python's own types alone.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};
use pyo3::{IntoPyObjectExt, PyTypeInfo};

use crate::Object;
use crate::buffers::NewBytes;
use crate::domain::Domain;
use crate::error::{Result, bad_value, collect};
use crate::scalars::{Count, Int};

const VERSION: u32 = 1;

/// What `__reduce__` returns for a `T`.
pub fn recipe<'py, T: PyTypeInfo>(
    py: Python<'py>,
    state: impl IntoPyObject<'py>,
) -> Result<Object<'py>> {
    let restore = py.get_type::<T>().getattr("_restore")?;
    Ok((restore, (VERSION, state.into_bound_py_any(py)?)).into_bound_py_any(py)?)
}

/// The state, if this release knows its version.
pub fn state<'a, 'py>(
    Count(version): Count<u32>,
    state: &'a Object<'py>,
) -> Result<&'a Object<'py>> {
    if version == VERSION {
        Ok(state)
    } else {
        Err(polyntt::Error::UnknownVersion { version }.into())
    }
}

/// Words as `bytes`, eight for each and lowest first; larger elements as a list of integers.
pub fn pack<'py, R: Domain>(
    py: Python<'py>,
    ring: &R,
    elements: &[R::Elem],
) -> Result<Object<'py>> {
    let Some(words) = R::words(elements) else {
        return Ok(
            PyList::new(py, collect(elements.iter().map(|x| ring.scalar(py, x)))?)?.into_any()
        );
    };
    let mut bytes = NewBytes::new(py, 8 * words.len())?;
    bytes
        .slice()
        .chunks_exact_mut(8)
        .zip(words)
        .for_each(|(bytes, word)| bytes.copy_from_slice(&word.to_le_bytes()));
    Ok(bytes.finish())
}

pub fn unpack<R: Domain>(ring: &R, packed: &Object<'_>) -> Result<Vec<R::Elem>> {
    let Ok(bytes) = packed.cast::<PyBytes>() else { return ring.list(packed) };
    let (words, []) = bytes.as_bytes().as_chunks() else {
        return Err(bad_value("the pickle is damaged"));
    };
    collect(words.iter().map(|&word| ring.element(Int::Small(u64::from_le_bytes(word).into()))))
}
