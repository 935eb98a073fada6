//! The border with bytes-like objects. They are borrowed as [arrays](crate::arrays) are.

use std::{ptr, slice};

use pyo3::buffer::PyBuffer;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};

use crate::Object;
use crate::error::{Result, bad_type};

/// The bytes of any object with a buffer, which are copied only if they have gaps.
pub struct Bytes {
    buffer: PyBuffer<u8>,
    item_size: usize,
}

impl<'py> FromPyObject<'_, 'py> for Bytes {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if let Some(buffer) = PyBuffer::get(&object).ok().filter(|buffer| buffer.is_c_contiguous())
        {
            return Ok(Self { buffer, item_size: 1 });
        }
        let view = PyMemoryView::from(&object)?;
        if view.getattr("format")?.contains("O")? {
            return Err(bad_type("an array of objects has no bytes of its own").into());
        }
        let flat = view.call_method1("cast", ("B",)).or_else(|_| view.call_method0("tobytes"))?;
        Ok(Self { buffer: PyBuffer::get(&flat)?, item_size: view.getattr("itemsize")?.extract()? })
    }
}

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        match self.buffer.len_bytes() {
            0 => &[],
            // SAFETY: the buffer has no gaps, and its owner can neither free nor move it while it is held.
            len => unsafe { slice::from_raw_parts(self.buffer.buf_ptr().cast(), len) },
        }
    }
}

impl Bytes {
    /// The bytes, where each is a symbol: the bytes of wider items would be none.
    pub fn symbols(&self) -> Result<&[u8]> {
        match self.item_size {
            1 => Ok(self.as_ref()),
            size => Err(bad_type(format!(
                "symbols are bytes, not items of {size}: convert them to uint8"
            ))),
        }
    }
}

/// A `bytes` object that nothing else has seen yet.
pub struct NewBytes<'py>(Bound<'py, PyBytes>);

impl<'py> NewBytes<'py> {
    /// All of it must be written before it is handed on.
    pub fn new(py: Python<'py>, len: usize) -> Result<Self> {
        if len > isize::MAX as usize / 2 {
            return Err(polyntt::Error::OutOfMemory { bytes: len }.into());
        }
        // SAFETY: without a source, the call makes a new `bytes` of that length, or sets an exception.
        unsafe {
            let bytes = ffi::PyBytes_FromStringAndSize(ptr::null(), len as isize);
            Ok(Self(Bound::from_owned_ptr_or_err(py, bytes)?.cast_into_unchecked()))
        }
    }

    pub fn slice(&mut self) -> &mut [u8] {
        let bytes = self.0.as_ptr();
        // SAFETY: the object is ours alone, unless it is the empty one.
        unsafe {
            slice::from_raw_parts_mut(
                ffi::PyBytes_AsString(bytes).cast(),
                ffi::PyBytes_Size(bytes) as usize,
            )
        }
    }

    pub fn finish(self) -> Object<'py> {
        self.0.into_any()
    }
}

pub fn copied<'py>(py: Python<'py>, bytes: &[u8]) -> Result<Object<'py>> {
    let mut copy = NewBytes::new(py, bytes.len())?;
    copy.slice().copy_from_slice(bytes);
    Ok(copy.finish())
}
