//! The dense product for shapes too small or too thin to repay packing, and for the scalar
//! multiplier.

use std::convert::identity;
use std::ops::Range;

use super::{Block, BlockMut};
use crate::arithmetic::Sums;
use crate::lanes::Vector;

/// So many rows of `b` are walked side by side.
const DEPTH: usize = 64;
/// The most rows of `b` that are gathered for the scalar multiplier.
const GATHERED: usize = 32;

/// See [`super::Matrices::add_product`].
#[inline(always)]
pub(super) fn add_product<S: Sums>(s: S, out: BlockMut<u64>, a: Block<u64>, b: Block<u64>) {
    match const { (S::V::LANES, S::SUMS) } {
        (1, 2) => scalar_product::<S, 2>(s, out, a, b),
        (1, _) => scalar_product::<S, 4>(s, out, a, b),
        _ => vector_product(s, out, a, b),
    }
}

/// Sums `WIDTH` columns at once, which is as many as the registers hold.
#[inline(always)]
fn scalar_product<S: Sums, const WIDTH: usize>(
    s: S,
    mut out: BlockMut<u64>,
    a: Block<u64>,
    b: Block<u64>,
) {
    let (rows, inner, cols) = (a.rows(), a.cols(), b.cols());
    let whole = cols - cols % WIDTH;
    for k in (0..inner).step_by(GATHERED) {
        let depth = k..inner.min(k + GATHERED);
        let (a, b) = (a.part(0..rows, depth.clone()), b.part(depth, 0..cols));
        add_columns::<S, WIDTH>(s, &mut out, a, b, 0..whole);
        add_columns::<S, 1>(s, &mut out, a, b, whole..cols);
    }
}

/// Adds these columns of `a b` to `out`. Those of `b` are gathered, `WIDTH` at a time, so that the
/// inner loop has no stride and no bounds to keep in registers.
#[inline(always)]
fn add_columns<S: Sums, const WIDTH: usize>(
    s: S,
    out: &mut BlockMut<u64>,
    a: Block<u64>,
    b: Block<u64>,
    cols: Range<usize>,
) {
    if cols.is_empty() {
        return;
    }
    let panel = &mut [[0; WIDTH]; GATHERED][..b.rows()];
    for j in cols.step_by(WIDTH) {
        for (k, row) in panel.iter_mut().enumerate() {
            row.copy_from_slice(&b.row(k)[j..][..WIDTH]);
        }
        for i in 0..a.rows() {
            let (out, a) = (&mut out.row_mut(i)[j..][..WIDTH], &a.row(i)[..panel.len()]);
            add_combination::<S, WIDTH, true>(
                s,
                out,
                a,
                #[inline(always)]
                |k| &panel[k],
            );
        }
    }
}

/// Walks the operands as they lie.
#[inline(always)]
fn vector_product<S: Sums>(s: S, mut out: BlockMut<u64>, a: Block<u64>, b: Block<u64>) {
    let (lanes, cols) = (S::V::LANES, b.cols());
    for k in (0..a.cols()).step_by(DEPTH) {
        let depth = k..a.cols().min(k + DEPTH);
        let mut j = 0;
        while j < cols {
            let vectors = 1 << ((cols - j) / lanes).clamp(1, 4).ilog2();
            let width = (vectors * lanes).min(cols - j);
            let b = b.part(depth.clone(), j..j + width);
            let row = identity(
                #[inline(always)]
                |k| b.row(k),
            );
            for i in 0..a.rows() {
                let (out, a) = (&mut out.row_mut(i)[j..j + width], &a.row(i)[depth.clone()]);
                match width / lanes {
                    4 => add_combination::<S, 4, true>(s, out, a, row),
                    2 => add_combination::<S, 2, true>(s, out, a, row),
                    1 => add_combination::<S, 1, true>(s, out, a, row),
                    _ => add_combination::<S, 1, false>(s, out, a, row),
                }
            }
            j += width;
        }
    }
}

/// Adds `a[k]` times each `row(k)` to `out`, which is `COUNT` vectors wide if it is `WHOLE`.
#[inline(always)]
fn add_combination<'a, S: Sums, const COUNT: usize, const WHOLE: bool>(
    s: S,
    out: &mut [u64],
    a: &[u64],
    row: impl Fn(usize) -> &'a [u64],
) {
    let load = identity(
        #[inline(always)]
        |row: &[u64], j: usize| match WHOLE {
            true => s.load(&row[..COUNT * S::V::LANES][j * S::V::LANES..]),
            false => Vector::load_partial(s.cpu(), row),
        },
    );
    let mut sums = [s.zero(); COUNT];
    for (j, sum) in sums.iter_mut().enumerate() {
        *sum = s.add(load(out, j), *sum);
    }
    s.add_in_runs(
        &mut sums,
        0..a.len(),
        #[inline(always)]
        |sums, run| {
            for k in run {
                let (c, row) = (s.constant(a[k]), row(k));
                for (j, sum) in sums.iter_mut().enumerate() {
                    *sum = s.mul_add(s.operand(load(row, j)), c, *sum);
                }
            }
        },
    );
    for (j, sum) in sums.into_iter().enumerate() {
        let (out, sum) = (&mut out[j * S::V::LANES..], s.finish(sum));
        if WHOLE { sum.store(out) } else { sum.store_partial(out) }
    }
}
