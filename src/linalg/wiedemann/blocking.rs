//! The shape of the blocks in Wiedemann's method.
//!
//! These numbers are no thresholds: with the seed, they decide which solution a caller gets.

use super::operator::Source;

/// From so many unknowns on, counting those that were eliminated, blocks are 16 vectors wide and not
/// 8. That is two panels, which two threads can take through every step without meeting.
const WIDE_BLOCK_SIZE: usize = 1 << 14;

/// From these sizes on, blocks of bits are 128, 256 and 512 vectors wide, and not 64.
const PACKED_SIZES: [usize; 3] = [1 << 17, 1 << 20, 1 << 23];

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
    pub fn new(p: u128, source: &Source, targets: usize, attempt: usize) -> Self {
        // A caller's black box takes the vectors one at a time.
        let ((rows, cols), is_foreign) = (source.shape(), matches!(source, Source::Foreign { .. }));
        let gates = if let Source::Sparse(circuit) = source { circuit.gates() } else { 0 };
        let (small, least, most) = (p < SMALL_FIELD, rows.min(cols), rows.max(cols));
        let width = match least {
            // Wider blocks save passes over the matrix, and cost the generator more.
            64.. if p == 2 && !is_foreign => {
                64 << (PACKED_SIZES.partition_point(|&size| size <= least) + attempt).min(3)
            }
            _ if small || attempt > 0 || least + gates.min(least) >= WIDE_BLOCK_SIZE => 16,
            _ => 8,
        };
        // Padding brings an eigenvalue 0 for each missing row or column.
        let level = attempt + usize::from(most - least > width / 2);
        let spread = (most / least.max(1)).max(1).ilog(3) as usize;
        Self {
            // The targets take their lanes from the sources, as long as most of those remain.
            sources: if targets <= width / 2 { width - targets } else { width },
            width,
            weight: if attempt >= 3 { 16 } else { 1 + 2 * usize::from(small) + attempt },
            layers: if level == 0 { 0 } else { 2 * level + spread },
            slack: 3 + 2 * usize::from(small) + attempt,
        }
    }
}
