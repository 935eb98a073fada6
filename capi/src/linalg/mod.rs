//! Linear algebra. A dense matrix is an array of its rows, one after the other.

mod sparse;

mod dense;

mod structured;

mod curves;

use polyntt::linalg::Matrix;
use polyntt::{Error, Result, Zn};

/// Collects `len` items into a vector whose allocation may fail.
fn collect<T>(len: usize, items: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let (mut all, bytes) = (Vec::new(), len.saturating_mul(size_of::<T>()));
    all.try_reserve_exact(len).map_err(|_| Error::OutOfMemory { bytes })?;
    all.extend(items.into_iter().take(len));
    Ok(all)
}

fn matrix(ring: &Zn, rows: usize, cols: usize, entries: &[u64]) -> Result<Matrix> {
    Matrix::new(ring, rows, cols, collect(entries.len(), entries.iter().copied())?)
}
