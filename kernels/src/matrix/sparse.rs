//! A sparse matrix times one vector, or times a panel of vectors that lie across the lanes.
//!
//! A row's products are summed unreduced for as long as the bound allows, and reduced once.

use std::ops::Range;

use super::lanes::{prefetch, splat_half};
use super::medium::Medium;
use crate::float::FloatModulus;
use crate::lanes::{Isa, Vector, Vector64, arrays, arrays_mut};
use crate::vectors::Multiplier;
use crate::vectors::residues::{Large, Residues, Small};
use crate::{Modulus, Platform};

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
#[derive(Clone, Copy, Debug)]
pub struct Panel {
    n: Modulus,
    platform: Platform,
    width: usize,
    /// Whether two residues share each word.
    paired: bool,
}

/// The vectors in a panel, unless one register holds more.
const WIDTH: usize = 8;
/// So many rows are summed before any is reduced, so that the reductions overlap.
const BATCH: usize = 32;
/// A panel's row is fetched so many entries before it is needed.
const AHEAD: usize = 32;

impl Panel {
    /// One vector: a plain slice of residues.
    pub fn single(n: Modulus, platform: Platform) -> Self {
        Self { n, platform, width: 1, paired: false }
    }

    /// As many vectors as keep the lanes busy.
    pub fn wide(n: Modulus, platform: Platform) -> Self {
        let paired = Multiplier::of(n, platform) == Multiplier::Small;
        let width = if paired { WIDTH.max(2 * platform.lanes()) } else { WIDTH };
        Self { n, platform, width, paired }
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

    /// `out = a x`, or `out += a x` if `add` is set.
    pub fn multiply(&self, out: &mut [u64], a: SparseRows, x: &[u64], add: bool) {
        dispatch!(self.platform, isa => self.on(isa, out, a, x, add));
    }

    fn on<I: Isa>(&self, isa: I, out: &mut [u64], a: SparseRows, x: &[u64], add: bool) {
        let n = self.n;
        match Multiplier::of(n, self.platform) {
            _ if self.width == 1 => single(n, out, a, x, add),
            Multiplier::Small => match I::U64::LANES {
                1 => vectorized!(isa, paired::<I::U64, 4>(isa, n, out, a, x, add)),
                2 => vectorized!(isa, paired::<I::U64, 2>(isa, n, out, a, x, add)),
                _ => vectorized!(isa, paired::<I::U64, 1>(isa, n, out, a, x, add)),
            },
            Multiplier::Float => {
                let r = FloatModulus::<I::U64>::new(isa, n.get());
                vectorized!(isa, unpaired(r, n, out, a, x, add));
            }
            Multiplier::Large => match Medium::new(n) {
                Some(r) => vectorized!(isa, unpaired(r, n, out, a, x, add)),
                None => vectorized!(isa, unpaired(Large(n), n, out, a, x, add)),
            },
        }
    }
}

fn single(n: Modulus, out: &mut [u64], a: SparseRows, x: &[u64], add: bool) {
    // So many products fit one word beside a residue.
    let short = n.max().checked_mul(n.max()).map_or(0, |square| (u64::MAX - n.max()) / square);
    for (out, bounds) in out.iter_mut().zip(a.starts.windows(2)) {
        let (entries, start) = (&a.entries[bounds[0]..bounds[1]], if add { *out } else { 0 });
        if entries.len() as u64 <= short {
            let product =
                |entry: &Entry| u64::from(entry.low).wrapping_mul(x[entry.column as usize]);
            *out = n.reduce(entries.iter().map(product).fold(start, u64::wrapping_add));
        } else {
            let (mut sum, mut carries) = (u128::from(start), 0);
            for (column, value) in a.row(bounds[0]..bounds[1]) {
                let carry;
                (sum, carry) = sum.overflowing_add(u128::from(value) * u128::from(x[column]));
                carries += u64::from(carry);
            }
            *out = n.reduce_sum(carries, sum);
        }
    }
}

/// For `n < 2^31`, with a residue in each half of a word, and `COUNT` vectors in a row.
#[inline(always)]
fn paired<V: Vector64, const COUNT: usize>(
    cpu: V::Cpu,
    n: Modulus,
    out: &mut [u64],
    a: SparseRows,
    x: &[u64],
    add: bool,
) {
    let (r, x) = (Small::<V>::new(cpu, n), arrays::<V>(x).as_chunks::<COUNT>().0);
    let zero = [[r.zero(); 2]; COUNT];
    let mut batch = [zero; BATCH];
    for (number, out) in
        arrays_mut::<V>(out).as_chunks_mut::<COUNT>().0.chunks_mut(BATCH).enumerate()
    {
        let starts = &a.starts[number * BATCH..][..=out.len()];
        let entries = &a.entries[..starts[out.len()]];
        let ahead = &a.entries[AHEAD.min(a.entries.len() - entries.len())..][..entries.len()];
        let mut k = starts[0];
        for ((slot, &end), out) in batch.iter_mut().zip(&starts[1..]).zip(&*out) {
            let mut sums = zero;
            if add {
                // A residue is below any folded sum's bound.
                for (sums, &out) in sums.iter_mut().zip(out) {
                    *sums = [V::new(cpu, out).low_half(), V::new(cpu, out).shr(32)];
                }
            }
            let end = end.min(entries.len());
            loop {
                let stop = end.min(k + r.terms());
                while k < stop {
                    prefetch(x, ahead[k].column as usize);
                    let (value, row) =
                        (splat_half(cpu, entries[k].low), &x[entries[k].column as usize]);
                    for (sums, &pair) in sums.iter_mut().zip(row) {
                        let pair = V::new(cpu, pair);
                        sums[0] = r.mul_add(value, pair, sums[0]);
                        sums[1] = r.mul_add(value, pair.high_half(), sums[1]);
                    }
                    k += 1;
                }
                if k >= end {
                    break;
                }
                for sum in sums.as_flattened_mut() {
                    *sum = r.fold(*sum);
                }
            }
            *slot = sums;
        }
        for (out, sums) in out.as_flattened_mut().iter_mut().zip(batch.as_flattened()) {
            *out = (r.finish(sums[0]) | r.finish(sums[1]).shl(32)).to_array();
        }
    }
}

/// For any `n`, with a residue in each word.
#[inline(always)]
fn unpaired<R: Residues>(r: R, n: Modulus, out: &mut [u64], a: SparseRows, x: &[u64], add: bool) {
    let (cpu, lanes) = (r.cpu(), R::V::LANES);
    let (n, count) = (R::V::splat(cpu, n.get()), R::SUMS.min(WIDTH / lanes));
    let (x, _) = x.as_chunks::<WIDTH>();
    for (out, bounds) in out.chunks_exact_mut(WIDTH).zip(a.starts.windows(2)) {
        for entry in a.entries.iter().take(bounds[1] + AHEAD).skip(bounds[0] + AHEAD) {
            prefetch(x, entry.column as usize);
        }
        for first in (0..WIDTH).step_by(count * lanes) {
            let mut sums = [r.zero(); WIDTH];
            let (sums, mut start) = (&mut sums[..count], bounds[0]);
            loop {
                let end = bounds[1].min(r.terms().saturating_add(start));
                for (column, value) in a.row(start..end) {
                    let (value, row) = (r.operand(Vector::splat(cpu, value)), &x[column]);
                    for (j, sum) in sums.iter_mut().enumerate() {
                        let y = r.operand(Vector::load(cpu, &row[first + j * lanes..]));
                        *sum = r.mul_add(value, y, *sum);
                    }
                }
                if end == bounds[1] {
                    break;
                }
                start = end;
                for sum in sums.iter_mut() {
                    *sum = r.fold(*sum);
                }
            }
            for (j, &sum) in sums.iter().enumerate() {
                let (out, sum) = (&mut out[first + j * lanes..], r.finish(sum));
                if add { sum.add_mod(Vector::load(cpu, out), n) } else { sum }.store(out);
            }
        }
    }
}
