//! A sparse matrix times one vector, or times a panel of vectors that lie across the lanes.
//!
//! A row's products are summed unreduced for as long as the bound allows, and reduced once.

use std::ops::Range;

use crate::Modulus;
use crate::arithmetic::{Scalars, Small, Sums};
use crate::lanes::scalar::Scalar;
use crate::lanes::{Vector, Vector64, arrays, arrays_mut};
use crate::pages::prefetch;

/// Consecutive rows of a compressed sparse matrix.
#[derive(Clone, Copy, Debug)]
pub struct SparseRows<'a> {
    /// Where each row starts in the other slices, and where the last ends.
    pub starts: &'a [usize],
    /// The column of each entry.
    pub columns: &'a [u32],
    /// The low half of each residue, unless the modulus is 2.
    pub lows: &'a [u32],
    /// The high half of each, if the modulus is past 2^32.
    pub highs: &'a [u32],
}

impl SparseRows<'_> {
    /// The columns and residues of a run of entries.
    #[inline(always)]
    pub fn row(self, run: Range<usize>) -> impl Iterator<Item = (usize, u64)> {
        self.columns[run.clone()].iter().zip(run).map(move |(&column, k)| {
            let (low, high) = (self.lows.get(k).unwrap_or(&1), self.highs.get(k).unwrap_or(&0));
            (column as usize, u64::from(*high) << 32 | u64::from(*low))
        })
    }
}

/// The layout of some vectors side by side: a row of words for each of their positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Panel {
    words: usize,
    /// The bits of a residue: 1, 32 or 64.
    bits: usize,
}

/// The vectors in a panel, unless one register holds more.
pub(super) const WIDTH: usize = 8;
/// The most vectors in a panel of bits.
pub(super) const BIT_WIDTH: usize = 512;
/// So many rows are summed before any is reduced, so that the reductions overlap.
const BATCH: usize = 32;
/// A panel's row is fetched so many entries before it is needed.
pub(super) const AHEAD: usize = 32;

impl Panel {
    /// One vector: a plain slice of residues.
    pub const SINGLE: Self = Self { words: 1, bits: 64 };

    pub(super) fn wide(width: usize, bits: usize) -> Self {
        Self { words: width * bits / 64, bits }
    }

    /// The number of vectors.
    #[inline]
    pub fn width(&self) -> usize {
        self.words << (6 - self.bits.trailing_zeros())
    }

    /// The words in a row.
    #[inline]
    pub fn words(&self) -> usize {
        self.words
    }

    /// Position `i` of vector `j`.
    #[inline]
    pub fn get(&self, data: &[u64], i: usize, j: usize) -> u64 {
        let place = j * self.bits;
        data[i * self.words + place / 64] >> (place % 64) & u64::MAX >> (64 - self.bits)
    }

    /// Sets position `i` of vector `j` to a residue.
    #[inline]
    pub fn set(&self, data: &mut [u64], i: usize, j: usize, value: u64) {
        let place = j * self.bits;
        data[i * self.words + place / 64] ^= (self.get(data, i, j) ^ value) << (place % 64);
    }
}

/// One vector, on the scalar multiplier: a gather would cost more than it saves.
pub(super) fn single(n: Modulus, out: &mut [u64], a: SparseRows, x: &[u64], add: bool) {
    let (short, long) = (Scalars::<1>::new(Scalar, n), Scalars::<3>::new(Scalar, n));
    for (out, bounds) in out.iter_mut().zip(a.starts.windows(2)) {
        let (run, start) = (bounds[0]..bounds[1], if add { *out } else { 0 });
        let start = long.add(long.splat(start), long.zero());
        *out = if run.len() <= short.terms() {
            let add = |sum, (&column, &low): (&u32, &u32)| {
                short.add_product(low.into(), x[column as usize], sum)
            };
            short.finish(a.columns[run.clone()].iter().zip(&a.lows[run]).fold(start, add)).0
        } else {
            let add = |sum, (column, value): (usize, u64)| long.add_product(value, x[column], sum);
            long.finish(a.row(run).fold(start, add)).0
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
        let end = starts[out.len()];
        let (columns, lows) = (&a.columns[..end], &a.lows[..end]);
        let ahead = &a.columns[AHEAD.min(a.columns.len() - end)..][..end];
        for ((slot, bounds), out) in batch.iter_mut().zip(starts.windows(2)).zip(&*out) {
            let mut sums = zero;
            if add {
                for (sums, &out) in sums.iter_mut().zip(out) {
                    *sums = [V::new(cpu, out).low_half(), V::new(cpu, out).shr(32)];
                }
            }
            s.add_in_runs(
                sums.as_flattened_mut(),
                bounds[0]..bounds[1].min(end),
                #[inline(always)]
                |sums, run| {
                    for k in run {
                        prefetch(x, ahead[k] as usize);
                        let (value, row) = (V::splat_half(cpu, lows[k]), &x[columns[k] as usize]);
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
        for &column in a.columns.iter().take(bounds[1] + AHEAD).skip(bounds[0] + AHEAD) {
            prefetch(x, column as usize);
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
