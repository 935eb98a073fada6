//! Linear algebra.

/// Up to so many rows are eliminated one by one, without matrix products.
pub const ELIMINATION_ROWS: usize = 8;

/// Up to this size, a determinant is found by Schur complements of small blocks.
pub const CONDENSATION_SIZE: usize = 32;

/// A matrix is transposed in bands of so many rows.
pub const TRANSPOSITION_ROWS: usize = 8;

/// Up to this order, the approximant basis of a series with so many columns is built step by step.
pub fn iterative_order(columns: usize) -> usize {
    if columns == 1 { 96 } else { 144 }
}

/// Progress is reported after about so many products of an entry with a panel.
pub const REPORT_WORK: usize = 1 << 24;

/// A caller's black box is taken to cost this much for each row.
pub const FOREIGN_WORK: usize = 256;

/// A quasi-Toeplitz matrix of up to this size is eliminated as a dense one.
pub const DENSE_SIZE: usize = 64;

/// The longest run of vanishing leading minors that the recursion steps over. Over GF(2), a random
/// matrix's runs of length `k` are about as rare as `0.8^k`.
pub const LOOK_AHEAD: usize = 96;

/// From so many bits on, an integer is reduced modulo all primes at once, along a tree.
pub const TREE_REDUCTION_BITS: u64 = 1 << 17;

/// An entry of an integer matrix costs, for each prime, about as much as so many words of a
/// transform.
pub const ENTRY_WORDS: usize = 8;

/// The same for a coefficient of a bivariate polynomial, for each point.
pub const RESULTANT_WORDS: usize = 16;

/// So many products of points of two spectra cost about as much as one word of a transform.
pub const SPECTRUM_PRODUCTS_PER_WORD: usize = 8;

/// A bivariate resultant is evaluated at no fewer points at once.
pub const RESULTANT_BATCH: usize = 64;
