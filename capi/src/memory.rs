//! Vectors whose allocation may fail. Whatever grows with a caller's data is made here.

use polyntt::{Error, Result};
use polyntt_kernels::StackList;

/// A vector with room for `len` items, and at most that many of these in it.
pub(crate) fn collect<T>(len: usize, items: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let (mut all, bytes) = (Vec::new(), len.saturating_mul(size_of::<T>()));
    all.try_reserve_exact(len).map_err(|_| Error::OutOfMemory { bytes })?;
    all.extend(items.into_iter().take(len));
    Ok(all)
}

pub(crate) fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    let mut copy = collect(items.len(), [])?;
    copy.extend_from_slice(items);
    Ok(copy)
}

/// The list of `items`, without an allocation for a few.
#[inline]
pub(crate) fn listed<T>(
    room: &mut StackList<T>,
    items: impl ExactSizeIterator<Item = T>,
) -> Result<&mut [T]> {
    room.of(items).map_err(|bytes| Error::OutOfMemory { bytes })
}
