//! The tuned numbers of linear algebra.

/// Up to so many rows are eliminated one by one, without matrix products.
pub(super) const ELIMINATION_ROWS: usize = 8;

/// Up to this order, the approximant basis of a series with so many columns is built step by step.
pub(super) fn iterative_order(columns: usize) -> usize {
    if columns == 1 { 96 } else { 144 }
}

/// Progress is reported after about so many products of an entry with a panel.
pub(super) const REPORT_WORK: usize = 1 << 24;

/// A caller's black box is taken to cost this much for each row.
pub(super) const FOREIGN_WORK: usize = 256;

/// From this size on, blocks are 16 vectors wide and not 8.
const WIDE_BLOCK_SIZE: usize = 1 << 14;

/// Below this modulus, chance dependencies among a few random vectors are common.
const SMALL_FIELD: u128 = 256;

/// The parameters of one attempt of the block method. They depend on neither the back end nor the
/// threads, because they pick among the solutions of a singular system.
pub(super) struct Blocking {
    /// The vectors that span the Krylov space.
    pub sources: usize,
    /// The projections of each vector.
    pub width: usize,
    /// The entries in a row of a projection.
    pub weight: usize,
    /// The layers of the preconditioner.
    pub layers: usize,
    /// The terms past the generic degrees.
    pub slack: usize,
}

impl Blocking {
    pub fn new(p: u128, (rows, cols): (usize, usize), targets: usize, attempt: usize) -> Self {
        let (small, least, most) = (p < SMALL_FIELD, rows.min(cols), rows.max(cols));
        let width = if small || attempt > 0 || least >= WIDE_BLOCK_SIZE { 16 } else { 8 };
        // Padding brings an eigenvalue 0 for each missing row or column.
        let level = attempt + usize::from(most - least > width / 2);
        let spread = (most / least.max(1)).max(1).ilog(3) as usize;
        Self {
            // The targets take their lanes from the sources, as long as most of those remain.
            sources: if targets <= width / 2 { width - targets } else { width },
            width,
            weight: if attempt >= 3 { width } else { 1 + 2 * usize::from(small) + attempt },
            layers: if level == 0 { 0 } else { 2 * level + spread },
            slack: 3 + 2 * usize::from(small) + attempt,
        }
    }
}

/// A quasi-Toeplitz matrix of up to this size is eliminated as a dense one.
pub(super) const DENSE_SIZE: usize = 64;

/// The longest run of vanishing leading minors that the recursion steps over. Over GF(2), a random
/// matrix's runs of length `k` are about as rare as `0.8^k`.
pub(super) const LOOK_AHEAD: usize = 96;

/// From so many bits on, an integer is reduced modulo all primes at once, along a tree.
pub(super) const TREE_REDUCTION_BITS: u64 = 1 << 17;
