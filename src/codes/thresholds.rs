//! Where one method hands over to the next.

/// Fewer points than this, which is at least 2, are treated as arbitrary.
pub(super) const STRUCTURED_POINTS: usize = 8;

/// Up to this many shares times the threshold, sharing works on whole rows with a matrix; beyond,
/// on one element of the secret at a time with a subproduct tree.
pub(super) const SHARING_MATRIX_ENTRIES: usize = 1 << 16;

/// Sharing works on strips of this many bytes of each share, which stay in cache.
pub(super) const SHARING_STRIP_BYTES: usize = 4096;

/// A product with an operand of at most this many times the fingerprint's degree is checked by
/// multiplying.
pub(super) const CHECK_BY_PRODUCT_FACTOR: usize = 128;

/// The longest block of coefficients that a fingerprint absorbs at once.
pub(super) const FINGERPRINT_BLOCK: usize = 1024;
