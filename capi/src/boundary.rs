//! The one crossing from C: pointers become slices, errors and panics become statuses.

use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice;

use polyntt::{Error, Result};
use polyntt_kernels::DefaultRounding;

use crate::status::{polyntt_status, set_last_error};

/// The most outputs of one function.
const MAX_OUTPUTS: usize = 6;

/// Runs the body of an exported function.
#[inline]
pub(crate) fn call(body: impl FnOnce(&Args) -> Result<()>) -> polyntt_status {
    let _rounding = DefaultRounding::enter();
    let (status, message) = match catch_unwind(AssertUnwindSafe(|| body(&Args::default()))) {
        Ok(Ok(())) => return polyntt_status::POLYNTT_OK,
        Ok(Err(error)) => ((&error).into(), error.to_string()),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("panic");
            (polyntt_status::POLYNTT_INTERNAL_ERROR, format!("internal error: {text}"))
        }
    };
    set_last_error(&message);
    status
}

pub(crate) fn invalid(name: &'static str, reason: impl Into<String>) -> Error {
    Error::InvalidArgument { name, reason: reason.into() }
}

/// The arguments of one call. Declare the outputs, then the inputs, and only then use an output.
#[derive(Default)]
pub(crate) struct Args {
    outputs: [Cell<(usize, usize)>; MAX_OUTPUTS],
    count: Cell<usize>,
}

/// A caller's array that no input aliases.
pub(crate) struct Output<T> {
    data: *mut T,
    len: usize,
}

impl Args {
    /// The object behind a handle.
    pub unsafe fn handle<'a, T>(&self, name: &'static str, handle: *const T) -> Result<&'a T> {
        // SAFETY: by the crate's contract, a handle is null or alive.
        unsafe { handle.as_ref() }.ok_or_else(|| invalid(name, "the handle is null"))
    }

    /// An array to write, or with `len` 1 a single value.
    pub unsafe fn output<T>(
        &self,
        name: &'static str,
        data: *mut T,
        len: usize,
    ) -> Result<Output<T>> {
        let span = span(name, data, len)?;
        if self.overlaps_output(&span) {
            return Err(invalid(name, "it overlaps another output"));
        }
        self.outputs[self.count.replace(self.count.get() + 1)].set((span.start, span.end));
        Ok(Output { data: if len == 0 { std::ptr::dangling_mut() } else { data }, len })
    }

    /// An array to read, copied if it overlaps an output.
    pub unsafe fn input<'a, T: Copy>(
        &self,
        name: &'static str,
        data: *const T,
        len: usize,
    ) -> Result<Cow<'a, [T]>> {
        let span = span(name, data, len)?;
        if len == 0 {
            return Ok(Cow::Borrowed(&[]));
        }
        // SAFETY: `span` checked the pointer, and the crate's contract covers the rest. The slice
        // outlives this function only if no output overlaps it.
        let items = unsafe { slice::from_raw_parts(data, len) };
        if !self.overlaps_output(&span) {
            return Ok(Cow::Borrowed(items));
        }
        let mut copy = Vec::new();
        copy.try_reserve_exact(len).map_err(|_| Error::OutOfMemory { bytes: span.len() })?;
        copy.extend_from_slice(items);
        Ok(Cow::Owned(copy))
    }

    fn overlaps_output(&self, span: &Range<usize>) -> bool {
        let overlaps = |(start, end): (usize, usize)| start.max(span.start) < end.min(span.end);
        self.outputs[..self.count.get()].iter().map(Cell::get).any(overlaps)
    }
}

/// The addresses of an array that could exist.
fn span<T>(name: &'static str, data: *const T, len: usize) -> Result<Range<usize>> {
    let limit = (isize::MAX as usize).min(usize::MAX - data.addr()) / size_of::<T>();
    if len > limit {
        Err(Error::TooLarge { what: "an array's length", size: len as u128, limit: limit as u128 })
    } else if len > 0 && data.is_null() {
        Err(invalid(name, "the pointer is null"))
    } else if len > 0 && !data.is_aligned() {
        Err(invalid(name, "the pointer is not aligned for its type"))
    } else {
        Ok(data.addr()..data.addr() + len * size_of::<T>())
    }
}

impl<T> Output<T> {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn slice(&mut self) -> &mut [T] {
        // SAFETY: `Args::output` checked the pointer and that no other output overlaps it, and
        // `Args::input` copies what does.
        unsafe { slice::from_raw_parts_mut(self.data, self.len) }
    }

    /// Refuses a result of `needed` items that would not fit. With several outputs, ask this of
    /// each before writing any.
    pub fn fits(&self, needed: usize) -> Result<()> {
        if needed <= self.len() {
            Ok(())
        } else {
            Err(Error::OutputTooShort { len: self.len, needed })
        }
    }

    /// Writes a result, padded with zeros.
    pub fn write(mut self, result: &[T]) -> Result<()>
    where
        T: Copy + Default,
    {
        self.fits(result.len())?;
        let (head, padding) = self.slice().split_at_mut(result.len());
        head.copy_from_slice(result);
        padding.fill(T::default());
        Ok(())
    }
}

impl<T> Output<*mut T> {
    /// Hands a new object to the caller, who returns it to [`free`].
    pub fn give(mut self, object: T) {
        self.slice()[0] = Box::into_raw(Box::new(object));
    }
}

/// Drops the object behind a handle, unless that is null.
pub(crate) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: by the crate's contract, the handle came from `give` and is freed once.
        drop(unsafe { Box::from_raw(handle) });
    }
}
