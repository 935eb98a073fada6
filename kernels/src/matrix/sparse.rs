//! A sparse matrix times one vector, or times a panel of vectors that lie across the lanes.
//!
//! A row's products are summed unreduced for as long as the bound allows, and reduced once.

use crate::float::FloatModulus;
use crate::lanes::{Isa, Vector, Vector64, arrays, arrays_mut};
use crate::vectors::Multiplier;
use crate::vectors::residues::{Large, Residues, Small};
use crate::{Modulus, Platform};

/// Consecutive rows of a compressed sparse matrix.
#[derive(Clone, Copy, Debug)]
pub struct SparseRows<'a> {
    /// Where each row starts in the other two slices, and where the last ends.
    pub starts: &'a [usize],
    /// The column of each entry.
    pub columns: &'a [u32],
    /// The residue of each entry.
    pub values: &'a [u64],
}

impl<'a> SparseRows<'a> {
    #[inline(always)]
    fn row(self, bounds: &[usize]) -> (&'a [u32], &'a [u64]) {
        (&self.columns[bounds[0]..bounds[1]], &self.values[bounds[0]..bounds[1]])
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
            _ if self.width == 1 => vectorized!(isa, single(n, out, a, x, add)),
            Multiplier::Small => vectorized!(isa, paired::<I::U64>(isa, n, out, a, x, add)),
            Multiplier::Float => {
                let r = FloatModulus::<I::U64>::new(isa, n.get());
                vectorized!(isa, unpaired(r, n, out, a, x, add));
            }
            Multiplier::Large => vectorized!(isa, unpaired(Large(n), n, out, a, x, add)),
        }
    }
}

#[inline(always)]
fn single(n: Modulus, out: &mut [u64], a: SparseRows, x: &[u64], add: bool) {
    // So many products fit one word beside a residue.
    let short = n.max().checked_mul(n.max()).map_or(0, |square| (u64::MAX - n.max()) / square);
    for (out, bounds) in out.iter_mut().zip(a.starts.windows(2)) {
        let (columns, values) = a.row(bounds);
        let start = if add { *out } else { 0 };
        if columns.len() as u64 <= short {
            let mut sum = start;
            for (&column, &value) in columns.iter().zip(values) {
                sum = sum.wrapping_add(value.wrapping_mul(x[column as usize]));
            }
            *out = n.reduce(sum);
        } else {
            let (mut sum, mut carries) = (u128::from(start), 0);
            for (&column, &value) in columns.iter().zip(values) {
                let carry;
                (sum, carry) =
                    sum.overflowing_add(u128::from(value) * u128::from(x[column as usize]));
                carries += u64::from(carry);
            }
            *out = n.reduce_sum(carries, sum);
        }
    }
}

/// For `n < 2^31`, with a residue in each half of a word.
#[inline(always)]
fn paired<V: Vector64>(
    cpu: V::Cpu,
    n: Modulus,
    out: &mut [u64],
    a: SparseRows,
    x: &[u64],
    add: bool,
) {
    let (r, count) = (Small::<V>::new(cpu, n), (WIDTH / 2).div_ceil(V::LANES));
    let (x, positions) = (arrays::<V>(x), x.len() / (count * V::LANES));
    for (out, bounds) in arrays_mut::<V>(out).chunks_exact_mut(count).zip(a.starts.windows(2)) {
        let mut sums = [[r.zero(); 2]; WIDTH / 2];
        let sums = &mut sums[..count];
        if add {
            // A residue is below any folded sum's bound.
            for (sums, &out) in sums.iter_mut().zip(&*out) {
                *sums = [V::new(cpu, out).low_half(), V::new(cpu, out).shr(32)];
            }
        }
        let (mut columns, mut values) = a.row(bounds);
        loop {
            let run = columns.len().min(r.terms());
            for (&column, &value) in columns[..run].iter().zip(&values[..run]) {
                assert!((column as usize) < positions);
                let (value, row) = (V::splat(cpu, value), &x[column as usize * count..][..count]);
                for (sums, &pair) in sums.iter_mut().zip(row) {
                    let pair = V::new(cpu, pair);
                    sums[0] = r.mul_add(value, pair, sums[0]);
                    sums[1] = r.mul_add(value, pair.high_half(), sums[1]);
                }
            }
            if run == columns.len() {
                break;
            }
            (columns, values) = (&columns[run..], &values[run..]);
            for sum in sums.as_flattened_mut() {
                *sum = r.fold(*sum);
            }
        }
        for (out, sums) in out.iter_mut().zip(sums) {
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
        let (columns, values) = a.row(bounds);
        for first in (0..WIDTH).step_by(count * lanes) {
            let mut sums = [r.zero(); WIDTH];
            let (sums, mut room) = (&mut sums[..count], r.terms());
            for (&column, &value) in columns.iter().zip(values) {
                if r.terms() < usize::MAX && room == 0 {
                    room = r.terms();
                    for sum in sums.iter_mut() {
                        *sum = r.fold(*sum);
                    }
                }
                room -= 1;
                let (value, row) = (r.operand(Vector::splat(cpu, value)), &x[column as usize]);
                for (j, sum) in sums.iter_mut().enumerate() {
                    let y = r.operand(Vector::load(cpu, &row[first + j * lanes..]));
                    *sum = r.mul_add(value, y, *sum);
                }
            }
            for (j, &sum) in sums.iter().enumerate() {
                let (out, sum) = (&mut out[first + j * lanes..], r.finish(sum));
                if add { sum.add_mod(Vector::load(cpu, out), n) } else { sum }.store(out);
            }
        }
    }
}
