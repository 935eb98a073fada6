//! The dense matrix product.

/// Strassen's recursion splits a product of words while every dimension is at least this, for a
/// kernel that takes so many vector products for one product of residues.
pub fn strassen_size(products: usize) -> usize {
    if products <= 2 { 768 } else { 384 }
}

/// The same for any other ring.
pub const GENERIC_STRASSEN_SIZE: usize = 64;

/// Packing pays from so many rows and so many products in each sum on.
pub fn packed_shape(products: usize) -> (usize, usize) {
    if products <= 2 { (4, 6) } else { (6, 24) }
}

/// With fewer columns than this, and long rows, each entry is a dot product.
pub const DOT_COLUMNS: usize = 4;
pub const DOT_LEN: usize = 16;

/// So many products of entries cost about as much as one word of a transform.
pub const PRODUCTS_PER_WORD: usize = 16;

/// Each task packs the right operand anew, and so gets at least this many rows.
pub const TASK_ROWS: usize = 32;
