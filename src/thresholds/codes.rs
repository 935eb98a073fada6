//! Codes.

/// Fewer points than this, which is at least 2, are treated as arbitrary.
pub const STRUCTURED_POINTS: usize = 8;

/// Up to this many shares times the threshold, sharing works on whole rows with a matrix; beyond,
/// on one element of the secret at a time with a subproduct tree.
pub const SHARING_MATRIX_ENTRIES: usize = 1 << 16;

/// Sharing works on strips of this many bytes of each share, which stay in cache.
pub const SHARING_STRIP_BYTES: usize = 4096;

/// A product with an operand of at most this many times the square of the fingerprint's degree
/// is checked by multiplying, which is faster than finding the fingerprint's modulus.
pub const CHECK_BY_PRODUCT_FACTOR: usize = 256;

/// So is one that needs a fingerprint of a higher degree than this.
pub fn max_fingerprint_degree(has_vector_kernels: bool) -> usize {
    if has_vector_kernels { 16 } else { 2 }
}

/// Over GF(2), so is one with an operand of at most this length.
pub const CHECK_BY_PRODUCT_BITS: usize = 1 << 14;

/// The order of a code's root is first looked for among so many of its powers.
pub const FIRST_POWERS: usize = 1 << 16;

/// The longest block of coefficients that a fingerprint absorbs at once.
pub const FINGERPRINT_BLOCK: usize = 1024;
