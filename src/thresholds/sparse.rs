//! Sparse matrices.

/// Whether so many entries of 1 and -1 in so many rows repay a pass of their own, given the largest
/// residue. Below 2^31, a multiplication costs no more than the addition that it would save.
pub fn signs_pay(max: u64, count: usize, rows: usize) -> bool {
    max >> 31 > 0 && count > 8 * rows
}

/// The ranges of columns that a product takes in turn, for a matrix of this shape with so many entries.
/// Each range costs a pass over the rows, so only long rows are cut.
pub fn column_blocks((rows, cols): (usize, usize), entries: usize) -> usize {
    (cols >> 16).min(entries / rows.max(1) / 24).max(1)
}

/// An integer matrix stays sparse if it has so many rows and columns, and so many places for each entry.
pub const SPARSE_SIZE: usize = 100;
pub const PLACES_PER_ENTRY: u64 = 24;

/// Up to this order, the approximant basis of packed bits is built step by step.
pub const PACKED_ORDER: usize = 512;

/// So many products of an entry with a panel count as one word of a transform. Threads that share one
/// product also pass the panel between their caches.
pub const ENTRIES_PER_WORD: usize = 4;
