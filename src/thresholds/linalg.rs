//! Linear algebra.

/// Up to so many rows are eliminated one by one, without matrix products.
pub const ELIMINATION_ROWS: usize = 8;

/// Up to this size, a determinant is found by Schur complements of small blocks.
pub const CONDENSATION_SIZE: usize = 32;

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

/// Bareiss's elimination beats the primes on a matrix with so many rows or columns once its entries
/// have so many bits on average.
pub fn bareiss_bits(size: usize) -> u64 {
    if size <= 4 { 0 } else { 40u64.saturating_mul(size as u64 * size as u64) }
}

/// From this size on, a determinant is worth a solution's denominator, if a row's sum takes so many
/// primes.
pub fn divisor_size(primes: u64) -> usize {
    24 + 2 * primes as usize
}

/// A rank whose proof takes at most so many primes gets them, and is not lifted.
pub const PROVING_PRIMES: u64 = 5;

/// Columns are lifted in batches of about so many entries.
pub const LIFTING_ENTRIES: usize = 1 << 18;

/// Over Z/n, a row gets so many tries at a unit for its pivot.
pub const UNIT_TRIES: usize = 24;

/// Whether subresultants beat evaluation for these degrees in `y`, if the points need an extension of
/// this degree of the field of `p` elements. The first take a product for each pair of coefficients,
/// and the second a tree for each coefficient.
pub fn subresultants_pay([m, n]: [u128; 2], p: u128, degree: u32) -> bool {
    let tree = if degree == 1 { 2 } else { 12 * u128::from(degree) };
    p == 2 || m * n <= tree * (m + n + 2)
}

/// From this size on, a characteristic polynomial comes from the images of some rows.
pub const KRYLOV_SIZE: usize = 6;

/// The number of those rows.
pub fn krylov_block(size: usize) -> usize {
    if size < 48 { 1 } else { (size.isqrt() * 3 / 4).next_multiple_of(8).min(32) }
}

/// Cramer's rule beats lifting for a square matrix of this size if a row's sum takes so many primes.
pub fn cramer_pays(size: usize, primes: u64) -> bool {
    primes > 8 + size as u64 / 3
}

/// A window of the running check has at most about so many products of an entry with a panel.
pub const WINDOW_WORK: u64 = 1 << 30;
