//! Allocations that may fail, and scratch space that is reused.

use std::mem::MaybeUninit;
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, MutexGuard};

use polyntt_kernels::{HUGE_PAGE, Vacancy, Word, prefer_huge_pages, spare_bytes};

use crate::threads::Workers;
use crate::thresholds::{COPY_STRIP, HEAP_BYTES, MIN_SHELVED_BYTES, SHELF_BYTES};
use crate::{Error, Result};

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
#[inline(always)]
pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    if capacity <= HEAP_BYTES / size_of::<T>().max(1) {
        return Ok(Vec::with_capacity(capacity));
    }
    with_large_capacity(capacity)
}

fn with_large_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(|_| out_of_memory::<T>(capacity))?;
    prefer_huge_pages(items.spare_capacity_mut());
    Ok(items)
}

/// As [`with_capacity`], for a vector that is about to be filled. The system takes longer to supply
/// fresh pages than a thread takes to fill them, so all threads ask for some.
#[inline(always)]
pub(crate) fn to_fill<T>(len: usize) -> Result<Vec<T>> {
    let mut items = with_capacity(len)?;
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
#[inline(always)]
pub(crate) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>> {
    let mut items = to_fill(len)?;
    items.resize(len, value);
    Ok(items)
}

/// A copy of `items`.
#[inline(always)]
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
#[inline(always)]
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

const CACHE_LINE: usize = 64;
const PAGE: usize = 4096;

/// Words of either width, starting on a cache line. Zero at first.
#[derive(Debug, Default)]
pub(crate) struct Buffer {
    storage: Vec<u64>,
    start: usize,
}

impl Buffer {
    /// Room for at least `len` words.
    pub fn new<W: Word>(len: usize) -> Result<Self> {
        let words = len.div_ceil(8 / size_of::<W>()).saturating_add(CACHE_LINE / 8);
        let mut storage: Vec<u64> =
            bytemuck::try_zeroed_vec(words).map_err(|()| out_of_memory::<W>(len))?;
        prefer_huge_pages(&mut storage);
        let start = storage.as_ptr().addr().wrapping_neg() % CACHE_LINE / 8;
        Ok(Self { storage, start })
    }

    pub fn words<W: Word>(&self) -> &[W] {
        bytemuck::cast_slice(&self.storage[self.start..])
    }

    pub fn words_mut<W: Word>(&mut self) -> &mut [W] {
        bytemuck::cast_slice_mut(&mut self.storage[self.start..])
    }
}

/// Buffers between uses: one for each call that has ever run at the same time.
#[derive(Debug, Default)]
pub(crate) struct Pool(Mutex<Vec<Buffer>>);

/// A buffer on loan from a pool. Its contents are whatever the last user left.
pub(crate) struct Scratch<'a> {
    pool: &'a Pool,
    buffer: Buffer,
    bytes: usize,
}

impl Pool {
    /// Borrows room for `len` words.
    pub fn take<W: Word>(&self, len: usize) -> Result<Scratch<'_>> {
        let idle = try_lock(&self.0).and_then(|mut idle| idle.pop());
        // A buffer that is too small goes before its successor comes.
        let buffer = match idle.filter(|buffer| buffer.words::<W>().len() >= len) {
            Some(buffer) => buffer,
            None => Buffer::new::<W>(len)?,
        };
        Ok(Scratch { pool: self, buffer, bytes: len * size_of::<W>() })
    }
}

impl Scratch<'_> {
    /// Exactly the words that were asked for.
    pub fn words<W: Word>(&mut self) -> &mut [W] {
        &mut self.buffer.words_mut()[..self.bytes / size_of::<W>()]
    }
}

impl Drop for Scratch<'_> {
    fn drop(&mut self) {
        if let Some(mut idle) = try_lock(&self.pool.0) {
            idle.push(std::mem::take(&mut self.buffer));
        }
    }
}

/// Large buffers that were dropped, for the next that wants the same size. The allocator would hand
/// them back to the system, and faulting them in again can cost as much as transforming them.
#[derive(Debug, Default)]
pub(crate) struct Shelf(Mutex<Vec<Buffer>>);

/// A buffer that goes back to its shelf, unless it is small.
#[derive(Debug)]
pub(crate) struct Shelved {
    buffer: Buffer,
    shelf: Option<Arc<Shelf>>,
}

impl Shelf {
    /// Room for at least `len` words, which hold whatever the last user left.
    pub fn take<W: Word>(self: &Arc<Self>, len: usize) -> Result<Shelved> {
        let bytes = len.saturating_mul(size_of::<W>());
        if !(MIN_SHELVED_BYTES..=SHELF_BYTES / 2).contains(&bytes) {
            return Ok(Shelved { buffer: Buffer::new::<W>(len)?, shelf: None });
        }
        let fits = |buffer: &Buffer| (len..=len + CACHE_LINE).contains(&buffer.words::<W>().len());
        let idle = try_lock(&self.0)
            .and_then(|mut idle| idle.iter().rposition(fits).map(|i| idle.remove(i)));
        let buffer = idle.map_or_else(|| Buffer::new::<W>(len), Ok)?;
        Ok(Shelved { buffer, shelf: Some(self.clone()) })
    }
}

impl Deref for Shelved {
    type Target = Buffer;

    fn deref(&self) -> &Buffer {
        &self.buffer
    }
}

impl DerefMut for Shelved {
    fn deref_mut(&mut self) -> &mut Buffer {
        &mut self.buffer
    }
}

impl Drop for Shelved {
    fn drop(&mut self) {
        let Some(mut idle) = self.shelf.as_ref().and_then(|shelf| try_lock(&shelf.0)) else {
            return;
        };
        idle.push(std::mem::take(&mut self.buffer));
        while idle.iter().map(|buffer| size_of_val(&*buffer.storage)).sum::<usize>() > SHELF_BYTES {
            idle.remove(0);
        }
    }
}

/// Locks a cache, or gives up soon. Nothing waits for a cache: in a forked child, the thread that
/// holds it no longer exists.
pub(crate) fn try_lock<T>(cache: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    (0..256).find_map(|_| cache.try_lock().inspect_err(|_| std::hint::spin_loop()).ok())
}
