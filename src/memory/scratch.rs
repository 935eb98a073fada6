//! What is kept between calls: scratch space, and values that are made once.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use polyntt_kernels::{Word, prefer_huge_pages};

use super::out_of_memory;
use crate::Result;
use crate::thresholds::{MIN_SHELVED_BYTES, SHELF_BYTES};

const CACHE_LINE: usize = 64;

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

/// The value of `cell`, made outside it: racing threads repeat the work, and none waits for it.
#[inline]
pub(crate) fn try_cached<T, E>(
    cell: &OnceLock<T>,
    make: impl FnOnce() -> Result<T, E>,
) -> Result<&T, E> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

/// The same for work that cannot fail.
#[inline]
pub(crate) fn cached<T>(cell: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
    let Ok(value) = try_cached::<T, std::convert::Infallible>(cell, || Ok(make()));
    value
}
