//! The dense product on a multiplier that takes whole residues, and has the registers for a tile of
//! four rows by two vectors.
//!
//! A panel of `b`, two vectors wide, is packed to stay in the first cache, and the rows of `a` are
//! read as they lie.

use super::{Block, BlockMut, PackedProduct};
use crate::arithmetic::Sums;
use crate::lanes::Vector;

const ROWS: usize = 4;
/// The rows in a panel.
const DEPTH: usize = 128;

pub(crate) struct Tiled<S>(pub S);

impl<S: Sums> PackedProduct for Tiled<S> {
    /// The low and the high digit.
    fn products(&self) -> usize {
        2
    }

    fn scratch_len(&self, inner: usize, _cols: usize) -> usize {
        inner.min(DEPTH) * 2 * S::V::LANES
    }

    fn add_to(&self, mut out: BlockMut<u64>, a: Block<u64>, b: Block<u64>, scratch: &mut [u64]) {
        let (s, width) = (self.0, 2 * S::V::LANES);
        for k in (0..a.cols()).step_by(DEPTH) {
            let inner = k..a.cols().min(k + DEPTH);
            let (a, panel) =
                (a.part(0..a.rows(), inner.clone()), &mut scratch[..inner.len() * width]);
            for j in (0..b.cols()).step_by(width) {
                let cols = j..b.cols().min(j + width);
                let (out, b) =
                    (out.part_mut(0..a.rows(), cols.clone()), b.part(inner.clone(), cols));
                vectorized!(s, add_panel(s, out, a, b, panel));
            }
        }
    }
}

/// Vector `j` of a row of at most two, which zeros complete.
#[inline(always)]
fn vector<S: Sums>(s: S, row: &[u64], j: usize) -> S::V {
    Vector::load_partial(s.cpu(), row.get(j * S::V::LANES..).unwrap_or(&[]))
}

#[inline(always)]
fn add_panel<S: Sums>(
    s: S,
    mut out: BlockMut<u64>,
    a: Block<u64>,
    b: Block<u64>,
    panel: &mut [u64],
) {
    let lanes = S::V::LANES;
    for (k, words) in panel.chunks_exact_mut(lanes).enumerate() {
        s.operand(vector(s, b.row(k / 2), k % 2)).store(words);
    }
    let depth = panel.len() / (2 * lanes);
    for first in (0..a.rows()).step_by(ROWS) {
        // Past the last row, that one is summed again and not used.
        let rows: [_; ROWS] =
            std::array::from_fn(|i| &a.row((first + i).min(a.rows() - 1))[..depth]);
        let mut sums = [s.zero(); 2 * ROWS];
        s.add_in_runs(
            &mut sums,
            0..depth,
            #[inline(always)]
            |sums, run| {
                for k in run {
                    let words = &panel[2 * lanes * k..][..2 * lanes];
                    for (sums, row) in sums.chunks_exact_mut(2).zip(rows) {
                        let c = s.constant(row[k]);
                        sums[0] = s.mul_add(s.load(words), c, sums[0]);
                        sums[1] = s.mul_add(s.load(&words[lanes..]), c, sums[1]);
                    }
                }
            },
        );
        let mut residues = [s.splat(0); 2 * ROWS];
        for (residue, sum) in residues.iter_mut().zip(sums) {
            *residue = s.finish(sum);
        }
        for (i, residues) in (first..a.rows()).zip(residues.chunks_exact(2)) {
            for (out, &x) in out.row_mut(i).chunks_mut(lanes).zip(residues) {
                s.add_residues(x, vector(s, out, 0)).store_partial(out);
            }
        }
    }
}
