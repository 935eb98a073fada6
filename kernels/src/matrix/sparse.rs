//! A sparse matrix times one vector, or times a panel of vectors that lie across the lanes.
//!
//! A row's products are summed unreduced for as long as the bound allows, and reduced once.

use std::ops::Range;

use super::lanes::{prefetch, splat_half};
use crate::Modulus;
use crate::arithmetic::{Scalars, Small, Sums};
use crate::lanes::scalar::Scalar;
use crate::lanes::{Vector, Vector64, arrays, arrays_mut};

/// An entry of a sparse matrix, without the high half of its residue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// The column.
    pub column: u32,
    /// The residue's low half.
    pub low: u32,
}

/// Consecutive rows of a compressed sparse matrix.
#[derive(Clone, Copy, Debug)]
pub struct SparseRows<'a> {
    /// Where each row starts in the other two slices, and where the last ends.
    pub starts: &'a [usize],
    /// All that a modulus of up to 32 bits needs to read.
    pub entries: &'a [Entry],
    /// The high half of each residue.
    pub highs: &'a [u32],
}

impl SparseRows<'_> {
    /// The columns and residues of a run of entries.
    #[inline(always)]
    pub fn row(self, run: Range<usize>) -> impl Iterator<Item = (usize, u64)> {
        let (entries, highs) = (&self.entries[run.clone()], &self.highs[run]);
        entries.iter().zip(highs).map(|(entry, &high)| {
            (entry.column as usize, u64::from(high) << 32 | u64::from(entry.low))
        })
    }
}

/// The layout of some vectors side by side: a row of words for each of their positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Panel {
    width: usize,
    /// Whether two residues share each word.
    paired: bool,
}

/// The vectors in a panel, unless one register holds more.
pub(super) const WIDTH: usize = 8;
/// So many rows are summed before any is reduced, so that the reductions overlap.
const BATCH: usize = 32;
/// A panel's row is fetched so many entries before it is needed.
const AHEAD: usize = 32;

impl Panel {
    /// One vector: a plain slice of residues.
    pub const SINGLE: Self = Self { width: 1, paired: false };

    pub(super) fn wide(width: usize, paired: bool) -> Self {
        Self { width, paired }
    }

    /// The number of vectors.
    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    /// The words in a row.
    #[inline]
    pub fn words(&self) -> usize {
        self.width >> u32::from(self.paired)
    }

    /// Position `i` of vector `j`.
    #[inline]
    pub fn get(&self, data: &[u64], i: usize, j: usize) -> u64 {
        let index = i * self.width + j;
        if self.paired { bytemuck::cast_slice::<_, u32>(data)[index].into() } else { data[index] }
    }

    /// Sets position `i` of vector `j` to a residue.
    #[inline]
    pub fn set(&self, data: &mut [u64], i: usize, j: usize, value: u64) {
        let index = i * self.width + j;
        if self.paired {
            bytemuck::cast_slice_mut(data)[index] = value as u32;
        } else {
            data[index] = value;
        }
    }
}

/// One vector, on the scalar multiplier: a gather would cost more than it saves.
pub(super) fn single(n: Modulus, out: &mut [u64], a: SparseRows, x: &[u64], add: bool) {
    let (short, long) = (Scalars::<1>::new(Scalar, n), Scalars::<3>::new(Scalar, n));
    for (out, bounds) in out.iter_mut().zip(a.starts.windows(2)) {
        let (entries, start) = (&a.entries[bounds[0]..bounds[1]], if add { *out } else { 0 });
        let start = long.add(long.splat(start), long.zero());
        *out = if entries.len() <= short.terms() {
            let add = |sum, entry: &Entry| {
                short.add_product(entry.low.into(), x[entry.column as usize], sum)
            };
            short.finish(entries.iter().fold(start, add)).0
        } else {
            let add = |sum, (column, value): (usize, u64)| long.add_product(value, x[column], sum);
            long.finish(a.row(bounds[0]..bounds[1]).fold(start, add)).0
        };
    }
}

/// With a residue in each half of a word, and `COUNT` vectors in a row.
#[inline(always)]
pub(super) fn paired<V: Vector64, const COUNT: usize>(
    s: Small<V>,
    out: &mut [u64],
    a: SparseRows,
    x: &[u64],
    add: bool,
) {
    let (cpu, x) = (s.cpu(), arrays::<V>(x).as_chunks::<COUNT>().0);
    let zero = [[s.zero(); 2]; COUNT];
    let mut batch = [zero; BATCH];
    for (number, out) in
        arrays_mut::<V>(out).as_chunks_mut::<COUNT>().0.chunks_mut(BATCH).enumerate()
    {
        let starts = &a.starts[number * BATCH..][..=out.len()];
        let entries = &a.entries[..starts[out.len()]];
        let ahead = &a.entries[AHEAD.min(a.entries.len() - entries.len())..][..entries.len()];
        for ((slot, bounds), out) in batch.iter_mut().zip(starts.windows(2)).zip(&*out) {
            let mut sums = zero;
            if add {
                for (sums, &out) in sums.iter_mut().zip(out) {
                    *sums = [V::new(cpu, out).low_half(), V::new(cpu, out).shr(32)];
                }
            }
            s.add_in_runs(
                sums.as_flattened_mut(),
                bounds[0]..bounds[1].min(entries.len()),
                #[inline(always)]
                |sums, run| {
                    for k in run {
                        prefetch(x, ahead[k].column as usize);
                        let (value, row) =
                            (splat_half(cpu, entries[k].low), &x[entries[k].column as usize]);
                        for (sums, &pair) in sums.chunks_exact_mut(2).zip(row) {
                            let pair = V::new(cpu, pair);
                            sums[0] = s.mul_add(pair, value, sums[0]);
                            sums[1] = s.mul_add(pair.high_half(), value, sums[1]);
                        }
                    }
                },
            );
            *slot = sums;
        }
        for (out, sums) in out.as_flattened_mut().iter_mut().zip(batch.as_flattened()) {
            *out = (s.finish(sums[0]) | s.finish(sums[1]).shl(32)).to_array();
        }
    }
}

/// With a residue in each word.
#[inline(always)]
pub(super) fn unpaired<S: Sums>(s: S, out: &mut [u64], a: SparseRows, x: &[u64], add: bool) {
    let (lanes, (x, _)) = (S::V::LANES, x.as_chunks::<WIDTH>());
    let count = S::SUMS.min(WIDTH / lanes);
    for (out, bounds) in out.chunks_exact_mut(WIDTH).zip(a.starts.windows(2)) {
        for entry in a.entries.iter().take(bounds[1] + AHEAD).skip(bounds[0] + AHEAD) {
            prefetch(x, entry.column as usize);
        }
        for first in (0..WIDTH).step_by(count * lanes) {
            let sums = &mut [s.zero(); WIDTH][..count];
            s.add_in_runs(
                sums,
                bounds[0]..bounds[1],
                #[inline(always)]
                |sums, run| {
                    for (column, value) in a.row(run) {
                        let (value, row) = (s.constant(value), &x[column]);
                        for (j, sum) in sums.iter_mut().enumerate() {
                            *sum = s.mul_add(
                                s.operand(s.load(&row[first + j * lanes..])),
                                value,
                                *sum,
                            );
                        }
                    }
                },
            );
            for (j, &sum) in sums.iter().enumerate() {
                let (out, sum) = (&mut out[first + j * lanes..], s.finish(sum));
                if add { s.add_residues(sum, s.load(out)) } else { sum }.store(out);
            }
        }
    }
}
