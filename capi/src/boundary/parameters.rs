//! The types that an export's body sees in place of pointers.

use std::borrow::Cow;
use std::ops::Deref;
use std::slice;

use polyntt::{Error, Result};

use super::pointers::{Role, Span};
use crate::memory::copied;

/// A byte of text, which the header calls `char`.
pub(crate) type Char = u8;

/// A handle that is not `const` in the header. Threads may still share it, so it needs a lock.
pub(crate) type Changed<'a, T> = &'a T;

/// A parameter that is a pointer in C.
pub(crate) trait Pointer {
    const ROLE: Role;
    /// True only for an [`Operand`].
    const IN_PLACE: bool = false;
    /// What it points at.
    type Item;

    /// # Safety
    /// The span obeys the crate's contract, is plain or mended for this role and item, and outlives
    /// the result. For an [`Operand`], `output` is the call's output.
    unsafe fn new(name: &'static str, span: Span, output: Option<Span>) -> Self;
}

impl<T> Pointer for &T {
    const ROLE: Role = Role::Handle;
    type Item = T;

    unsafe fn new(_: &'static str, span: Span, _: Option<Span>) -> Self {
        // SAFETY: a handle that is not null is alive.
        unsafe { &*span.data.cast() }
    }
}

impl<T> Pointer for &[T] {
    const ROLE: Role = Role::Input;
    type Item = T;

    unsafe fn new(_: &'static str, span: Span, _: Option<Span>) -> Self {
        // SAFETY: the array is valid, and no output overlaps it.
        unsafe { slice::from_raw_parts(span.data.cast(), span.len) }
    }
}

impl<T> Pointer for &mut [T] {
    const ROLE: Role = Role::Output;
    type Item = T;

    unsafe fn new(_: &'static str, span: Span, _: Option<Span>) -> Self {
        // SAFETY: the array is valid, and no other reference of the call overlaps it.
        unsafe { slice::from_raw_parts_mut(span.data.cast(), span.len) }
    }
}

/// An input that errors can call by its name in the header.
#[derive(Clone, Copy)]
pub(crate) struct Named<'a, T> {
    pub name: &'static str,
    items: &'a [T],
}

impl<T> Pointer for Named<'_, T> {
    const ROLE: Role = Role::Input;
    type Item = T;

    unsafe fn new(name: &'static str, span: Span, _: Option<Span>) -> Self {
        // SAFETY: a slice has the same role and item.
        Self { name, items: unsafe { Pointer::new(name, span, None) } }
    }
}

impl<T> Deref for Named<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.items
    }
}

impl<T> Named<'_, T> {
    /// Puts the name in an error about the items from `start` on.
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

/// An input of an elementwise function. If it is the output, or the output's first items, it is
/// not copied, and can be read only through the output.
#[derive(Clone, Copy)]
pub(crate) struct Operand<'a, T> {
    pub name: &'static str,
    pub len: usize,
    /// The items, unless they are in the output.
    pub apart: Option<&'a [T]>,
}

impl<T> Pointer for Operand<'_, T> {
    const ROLE: Role = Role::Input;
    const IN_PLACE: bool = true;
    type Item = T;

    unsafe fn new(name: &'static str, span: Span, output: Option<Span>) -> Self {
        let in_place = output.is_some_and(|output| span.starts(output));
        // SAFETY: an operand that does not start the output does not overlap it.
        let apart = (!in_place).then(|| unsafe { Pointer::new(name, span, None) });
        Self { name, len: span.len, apart }
    }
}

impl<'a, T: Copy> Operand<'a, T> {
    /// The items, copied if they are in `out`.
    pub fn detached(self, out: &[T]) -> Result<Cow<'a, [T]>> {
        match self.apart {
            Some(items) => Ok(items.into()),
            None => copied(&out[..self.len]).map(Cow::from),
        }
    }
}

/// An output of one value.
pub(crate) struct Slot<'a, T>(&'a mut T);

impl<T> Pointer for Slot<'_, T> {
    const ROLE: Role = Role::Output;
    type Item = T;

    unsafe fn new(_: &'static str, span: Span, _: Option<Span>) -> Self {
        // SAFETY: the one item is valid, and no other reference of the call overlaps it.
        Self(unsafe { &mut *span.data.cast() })
    }
}

impl<T: Copy> Slot<'_, T> {
    /// Never fails; the result lets a body end with it.
    pub fn set(self, value: T) -> Result<()> {
        *self.0 = value;
        Ok(())
    }
}

impl<T> Slot<'_, *mut T> {
    /// Hands a new object to the caller, whose call of a `_free` function returns it as a box.
    pub fn give(self, object: T) -> Result<()> {
        self.set(Box::into_raw(Box::new(object)))
    }
}

/// The rule for an array that takes a result: it is filled whole, or refused and left as it was.
pub(crate) trait Output<T: Copy> {
    /// Refuses a result of `needed` items that would not fit. With several outputs, ask this of
    /// each before writing any.
    fn fits(&self, needed: usize) -> Result<()>;

    /// Lets `fill`, which writes nothing if it fails, write the first `len` items, and pads them
    /// with zeros.
    fn write_with(&mut self, len: usize, fill: impl FnOnce(&mut [T]) -> Result<()>) -> Result<()>;

    /// Writes a result of `len` items, padded with zeros.
    fn write_from(&mut self, len: usize, items: impl Iterator<Item = T>) -> Result<()> {
        self.write_with(len, |head| {
            head.iter_mut().zip(items).for_each(|(out, item)| *out = item);
            Ok(())
        })
    }

    /// Writes a result, padded with zeros.
    fn write(&mut self, result: &[T]) -> Result<()> {
        self.write_from(result.len(), result.iter().copied())
    }
}

/// Writes each result to its output, or none of them.
pub(crate) fn write_all<const N: usize>(
    outputs: [&mut [u64]; N],
    results: [&[u64]; N],
) -> Result<()> {
    outputs.iter().zip(results).try_for_each(|(out, result)| out.fits(result.len()))?;
    outputs.into_iter().zip(results).try_for_each(|(out, result)| out.write(result))
}

impl<T: Copy + Default> Output<T> for [T] {
    fn fits(&self, needed: usize) -> Result<()> {
        let len = self.len();
        if needed <= len { Ok(()) } else { Err(Error::OutputTooShort { len, needed }) }
    }

    fn write_with(&mut self, len: usize, fill: impl FnOnce(&mut [T]) -> Result<()>) -> Result<()> {
        self.fits(len)?;
        let (head, padding) = self.split_at_mut(len);
        fill(head).map(|()| padding.fill(T::default()))
    }
}
