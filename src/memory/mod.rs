//! Allocations that may fail.

mod scratch;

use std::mem::MaybeUninit;

use polyntt_kernels::{HUGE_PAGE, StackList, Vacancy, Word, prefer_huge_pages, spare_bytes};

pub(crate) use self::scratch::*;
use crate::threads::Workers;
use crate::thresholds::{COPY_STRIP, HEAP_BYTES};
use crate::{Error, Result};

const PAGE: usize = 4096;

/// The most coefficients in a product or a transform: 2^32 on 64-bit machines.
pub const MAX_LEN: usize = 1 << if usize::BITS >= 64 { 32 } else { 24 };

/// Returns `len`, or refuses it as `what` if it is past [`MAX_LEN`].
#[inline]
pub(crate) fn check_len(what: &'static str, len: u128) -> Result<usize> {
    if len > MAX_LEN as u128 {
        return Err(Error::TooLarge { what, size: len, limit: MAX_LEN as u128 });
    }
    Ok(len as usize)
}

pub(crate) fn out_of_memory<T>(len: usize) -> Error {
    Error::OutOfMemory { bytes: len.saturating_mul(size_of::<T>()) }
}

/// An empty vector with room for `capacity` items.
#[inline]
pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    if is_small::<T>(capacity) {
        return Ok(Vec::with_capacity(capacity));
    }
    with_large_capacity(capacity)
}

#[inline(always)]
fn is_small<T>(len: usize) -> bool {
    len <= HEAP_BYTES / size_of::<T>().max(1)
}

#[inline(never)]
fn with_large_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(|_| out_of_memory::<T>(capacity))?;
    prefer_huge_pages(items.spare_capacity_mut());
    Ok(items)
}

/// As [`with_capacity`], for a vector that is about to be filled. The system takes longer to supply
/// fresh pages than a thread takes to fill them, so all threads ask for some.
#[inline]
pub(crate) fn to_fill<T>(len: usize) -> Result<Vec<T>> {
    if is_small::<T>(len) { Ok(Vec::with_capacity(len)) } else { long_to_fill(len) }
}

#[inline(never)]
fn long_to_fill<T>(len: usize) -> Result<Vec<T>> {
    let mut items = with_large_capacity(len)?;
    if len >= 2 * HUGE_PAGE / size_of::<T>().max(1) {
        touch(spare_bytes(&mut items));
    }
    Ok(items)
}

fn touch(bytes: &mut [MaybeUninit<u8>]) {
    let workers = Workers::for_words(bytes.len());
    if workers.count() > 1 {
        workers.strips(bytes, HUGE_PAGE, &|_, strip, _| {
            strip.iter_mut().step_by(PAGE).for_each(|byte| _ = byte.write(0));
        });
    }
}

/// `len` copies of `value`.
#[inline]
pub(crate) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>> {
    let mut items = to_fill(len)?;
    items.resize(len, value);
    Ok(items)
}

/// A copy of `items`.
#[inline]
pub(crate) fn copied<T: Clone>(items: &[T]) -> Result<Vec<T>> {
    let mut copy = to_fill(items.len())?;
    copy.extend_from_slice(items);
    Ok(copy)
}

/// The vector of `items`.
pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut all = to_fill(items.len())?;
    all.extend(items);
    Ok(all)
}

/// As [`collect`], without an allocation for a few.
#[inline]
pub(crate) fn listed<T>(
    room: &mut StackList<T>,
    items: impl ExactSizeIterator<Item = T>,
) -> Result<&mut [T]> {
    room.of(items).map_err(out_of_memory::<u8>)
}

/// The vector of `items`, or the first error among them.
pub(crate) fn try_collect<T>(items: impl ExactSizeIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut all = to_fill(items.len())?;
    for item in items {
        all.push(item?);
    }
    Ok(all)
}

/// A vector of `len` items, where `items(start)` yields those from `start` on. All threads
/// make parts of a long one.
#[inline]
pub(crate) fn generated<T: Send, I: Iterator<Item = T>>(
    len: usize,
    items: impl Fn(usize) -> I + Sync,
) -> Result<Vec<T>> {
    let mut all = with_capacity(len)?;
    let workers = Workers::for_pass(len);
    if workers.count() == 1 {
        all.extend(items(0));
    } else {
        Vacancy::append(&mut all, len, |places| {
            workers.strips(places, COPY_STRIP, &|start, part, _| part.fill(items(start)));
        });
    }
    Ok(all)
}

/// Pads `items` with zeros to a length of `len`. All threads fault in the new pages. They are not
/// huge ones: those that a virtual machine has handed back to its host can take five times as long
/// as small ones, and a vector that has grown is seldom used long enough to repay that.
#[inline]
pub(crate) fn grow<W: Word>(items: &mut Vec<W>, len: usize) -> Result<()> {
    let more = len - items.len();
    items.try_reserve_exact(more).map_err(|_| out_of_memory::<W>(len))?;
    if more < HUGE_PAGE / size_of::<W>() {
        items.resize(len, W::default());
        return Ok(());
    }
    Vacancy::append(items, more, |places| {
        Workers::for_pass(more).strips(places, HUGE_PAGE / size_of::<W>(), &|_, part, _| {
            part.populated().fill(std::iter::repeat(W::default()));
        });
    });
    Ok(())
}

/// Appends an item.
pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    items.try_reserve(1).map_err(|_| out_of_memory::<T>(2 * items.len()))?;
    items.push(item);
    Ok(())
}

/// Appends some items.
pub(crate) fn append<T>(items: &mut Vec<T>, more: impl ExactSizeIterator<Item = T>) -> Result<()> {
    let len = items.len() + more.len();
    items.try_reserve(more.len()).map_err(|_| out_of_memory::<T>(len))?;
    items.extend(more);
    Ok(())
}
