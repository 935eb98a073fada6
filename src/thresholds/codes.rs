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

/// So many products of bytes in shards cost about as much as one word of a transform.
pub const SHARD_PRODUCTS_PER_WORD: usize = 256;

/// The transform of shards works on strips of about so many bytes in all, which stay in the last
/// cache, unless their rows would be too short to repay loading a twiddle, or so long that few fit
/// the nearest.
pub const SHARD_STRIP_BYTES: usize = 8 << 20;
pub const SHARD_ROW_BYTES: std::ops::RangeInclusive<usize> = 256..=1024;

/// A node of so many bytes is transformed whole, even if only some of its shards matter.
pub const SHARD_GRAIN_BYTES: usize = 2048;

/// The strips of all threads together have at most so many bytes, unless one alone has more.
pub const SHARD_SCRATCH_BYTES: usize = 32 << 20;
