//! The tuned numbers of linear algebra.

/// Up to so many rows are eliminated one by one, without matrix products.
pub(super) const ELIMINATION_ROWS: usize = 8;
