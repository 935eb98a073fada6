//! Allocations that may fail, and scratch space that is reused.

use std::sync::{Mutex, MutexGuard};

use polyntt_kernels::Word;

use crate::{Error, Result};

/// The most coefficients in a product or a transform: 2^32 on 64-bit machines.
pub const MAX_LEN: usize = 1 << if usize::BITS >= 64 { 32 } else { 24 };

/// Returns `len`, or refuses it as `what` if it is past [`MAX_LEN`].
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
pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(|_| out_of_memory::<T>(capacity))?;
    Ok(items)
}

/// `len` copies of `value`.
pub(crate) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

/// A copy of `items`.
pub(crate) fn copied<T: Clone>(items: &[T]) -> Result<Vec<T>> {
    let mut copy = with_capacity(items.len())?;
    copy.extend_from_slice(items);
    Ok(copy)
}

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
        let storage: Vec<u64> =
            bytemuck::try_zeroed_vec(words).map_err(|()| out_of_memory::<W>(len))?;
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

    /// The whole buffer, which may be longer.
    pub fn buffer(&mut self) -> &mut Buffer {
        &mut self.buffer
    }
}

impl Drop for Scratch<'_> {
    fn drop(&mut self) {
        if let Some(mut idle) = try_lock(&self.pool.0) {
            idle.push(std::mem::take(&mut self.buffer));
        }
    }
}

/// Locks a cache, or gives up soon. Nothing waits for a cache: in a forked child, the thread that
/// holds it no longer exists.
pub(crate) fn try_lock<T>(cache: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    (0..256).find_map(|_| cache.try_lock().inspect_err(|_| std::hint::spin_loop()).ok())
}
