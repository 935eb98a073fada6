//! The one crossing from C: pointers become slices, errors and panics become statuses.

use std::borrow::Cow;
use std::ops::{Deref, Range};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice;

use polyntt::{Error, Result};
use polyntt_kernels::DefaultRounding;

use crate::memory::copied;
use crate::status::{polyntt_status, set_last_error};

/// The most outputs of one function.
const MAX_OUTPUTS: usize = 6;

/// Runs the body of an exported function.
#[inline]
pub(crate) fn call(body: impl FnOnce() -> Result<()>) -> polyntt_status {
    let _rounding = DefaultRounding::enter();
    let (status, message) = match catch_unwind(AssertUnwindSafe(body)) {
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

/// Checks the pointers among an export's parameters, and gives their names to what they point at:
/// a reference for a handle, an [`Output`] or an [`Input`]. An output with no length is one value.
///
/// Use it once in an export, on that export's own parameters. It takes all outputs before any
/// input, which is what lets [`Args`] see every overlap.
macro_rules! arguments {
    (handles $($handle:ident),+; $($arrays:tt)+) => {
        // SAFETY: by the crate's contract, a handle is null or alive.
        $(let $handle = unsafe { $crate::boundary::handle(stringify!($handle), $handle) }?;)+
        arguments!($($arrays)+);
    };
    (out $($out:ident $([$out_len:ident])?),+ $(; in $($in:ident [$in_len:ident]),+)?) => {
        let mut args = $crate::boundary::Args::default();
        $(
            let len = arguments!(@len $($out_len)?);
            #[allow(unused_mut, reason = "only some outputs are written in place")]
            // SAFETY: by the crate's contract, the array is valid for its length.
            let mut $out = unsafe { args.output(stringify!($out), $out, len) }?;
        )+
        // SAFETY: likewise, and every output has been declared but none used.
        $($(let $in = unsafe { args.input(stringify!($in), $in, $in_len) }?;)+)?
    };
    (@len) => { 1 };
    (@len $len:ident) => { $len };
}
pub(crate) use arguments;

/// The object behind a handle, which must be null or alive.
pub(crate) unsafe fn handle<'a, T>(name: &'static str, handle: *const T) -> Result<&'a T> {
    // SAFETY: the caller's promise.
    unsafe { handle.as_ref() }.ok_or_else(|| invalid(name, "the handle is null"))
}

/// The addresses of the outputs of one call.
#[derive(Default)]
pub(crate) struct Args {
    outputs: [Range<usize>; MAX_OUTPUTS],
    count: usize,
}

/// A caller's array that nothing else in the call aliases.
pub(crate) struct Output<T> {
    data: *mut T,
    len: usize,
}

/// A caller's array, or a copy of it if it overlaps an output.
pub(crate) struct Input<'a, T: Clone> {
    name: &'static str,
    items: Cow<'a, [T]>,
}

impl Args {
    /// An array to write, which must be valid for the whole call. No input may have been taken yet.
    pub unsafe fn output<T>(
        &mut self,
        name: &'static str,
        data: *mut T,
        len: usize,
    ) -> Result<Output<T>> {
        let span = span(name, data, len)?;
        if self.overlaps_output(&span) {
            return Err(invalid(name, "it overlaps another output"));
        }
        self.outputs[self.count] = span;
        self.count += 1;
        Ok(Output { data: if len == 0 { std::ptr::dangling_mut() } else { data }, len })
    }

    /// An array to read, which must be valid for the whole call. No output may be in use yet.
    pub unsafe fn input<T: Copy>(
        &self,
        name: &'static str,
        data: *const T,
        len: usize,
    ) -> Result<Input<'_, T>> {
        let span = span(name, data, len)?;
        // SAFETY: `span` checked the pointer, and the caller's promise covers the rest. The slice
        // outlives this function only if no output overlaps it.
        let items = if len == 0 { &[] } else { unsafe { slice::from_raw_parts(data, len) } };
        let items = if self.overlaps_output(&span) { copied(items)?.into() } else { items.into() };
        Ok(Input { name, items })
    }

    fn overlaps_output(&self, span: &Range<usize>) -> bool {
        let overlaps = |out: &Range<usize>| out.start.max(span.start) < out.end.min(span.end);
        self.outputs[..self.count].iter().any(overlaps)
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

impl<T: Clone> Deref for Input<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T: Clone> Input<'_, T> {
    /// The parameter's name in the header.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Puts that name in an error about the items from `start` on.
    pub fn blame(&self, error: Error, start: usize) -> Error {
        let operand = self.name;
        match error {
            Error::Unreduced { index, value, .. } => {
                Error::Unreduced { operand, index: start + index, value }
            }
            Error::WrongLength { len, expected, .. } => {
                Error::WrongLength { operand, len, expected }
            }
            other => other,
        }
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
}

impl<T: Copy + Default> Output<T> {
    /// Lets `fill`, which writes nothing if it fails, write the first `len` items, and pads them
    /// with zeros.
    pub fn fill(mut self, len: usize, fill: impl FnOnce(&mut [T]) -> Result<()>) -> Result<()> {
        self.fits(len)?;
        let (head, padding) = self.slice().split_at_mut(len);
        fill(head).map(|()| padding.fill(T::default()))
    }

    /// Writes a result of `len` items, padded with zeros.
    pub fn write_from(self, len: usize, items: impl Iterator<Item = T>) -> Result<()> {
        self.fill(len, |head| {
            head.iter_mut().zip(items).for_each(|(out, item)| *out = item);
            Ok(())
        })
    }

    /// Writes a result, padded with zeros.
    pub fn write(self, result: &[T]) -> Result<()> {
        self.write_from(result.len(), result.iter().copied())
    }

    /// Writes a single value.
    pub fn set(self, value: T) -> Result<()> {
        self.write(&[value])
    }
}

impl<T> Output<*mut T> {
    /// Hands a new object to the caller, who returns it to [`free`].
    pub fn give(mut self, object: T) -> Result<()> {
        self.fits(1)?;
        self.slice()[0] = Box::into_raw(Box::new(object));
        Ok(())
    }
}

/// Drops the object behind a handle, unless that is null.
pub(crate) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: by the crate's contract, the handle came from `give` and is freed once.
        drop(unsafe { Box::from_raw(handle) });
    }
}
