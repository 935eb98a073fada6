//! The tuned numbers of the dense product. None of them changes a result.

/// Strassen's recursion splits a product of words while every dimension is at least this, for a
/// kernel that takes so many vector products for one product of residues.
pub(super) fn strassen_size(planes: usize) -> usize {
    if planes == 1 { 768 } else { 384 }
}

/// The same for any other ring.
pub(super) const GENERIC_STRASSEN_SIZE: usize = 64;

/// Packing pays from so many rows and so many products in each sum on.
pub(super) fn packed_shape(one_limb: bool) -> (usize, usize) {
    if one_limb { (4, 6) } else { (6, 24) }
}

/// With fewer columns than this, and long rows, each entry is a dot product.
pub(super) const DOT_COLUMNS: usize = 4;
pub(super) const DOT_LEN: usize = 16;

/// So many products of entries cost about as much as one word of a transform.
pub(super) const PRODUCTS_PER_WORD: usize = 16;

/// Each task packs the right operand anew, and so gets at least this many rows.
pub(super) const TASK_ROWS: usize = 32;
