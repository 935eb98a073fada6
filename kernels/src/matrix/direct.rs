//! The dense product for shapes too small or too thin to repay packing, and for the scalar
//! multiplier.

use std::ops::Range;

use super::medium::Medium;
use super::{Block, BlockMut};
use crate::float::FloatModulus;
use crate::lanes::scalar::Lane;
use crate::lanes::{Isa, Vector};
use crate::vectors::Multiplier;
use crate::vectors::residues::{Large, Residues, Small};
use crate::{Modulus, Platform};

/// So many rows of `b` are walked side by side.
const DEPTH: usize = 64;
/// The most rows of `b` that are gathered for the scalar multiplier.
const GATHERED: usize = 32;

/// `out += a b` modulo `n`.
pub fn add_direct_product(
    n: Modulus,
    platform: Platform,
    out: BlockMut<u64>,
    a: Block<u64>,
    b: Block<u64>,
) {
    fn on<I: Isa>(isa: I, n: Modulus, m: Multiplier, out: BlockMut<u64>, [a, b]: [Block<u64>; 2]) {
        match m {
            Multiplier::Small => {
                vectorized!(isa, vector_product(Small::<I::U64>::new(isa, n), n, out, a, b));
            }
            Multiplier::Float => {
                vectorized!(
                    isa,
                    vector_product(FloatModulus::<I::U64>::new(isa, n.get()), n, out, a, b)
                );
            }
            Multiplier::Large => match Medium::new(n) {
                Some(r) => vectorized!(isa, scalar_product::<_, 4>(r, out, a, b)),
                None => vectorized!(isa, scalar_product::<_, 2>(Large(n), out, a, b)),
            },
        }
    }
    dispatch!(platform, isa => on(isa, n, Multiplier::of(n, platform), out, [a, b]));
}

/// Sums `WIDTH` columns at once, which is as many as the registers hold.
#[inline(always)]
fn scalar_product<R: Residues<V = Lane<u64>>, const WIDTH: usize>(
    r: R,
    mut out: BlockMut<u64>,
    a: Block<u64>,
    b: Block<u64>,
) {
    let (rows, inner, cols) = (a.rows(), a.cols(), b.cols());
    // A sum is a residue and at most `terms` products, so it needs no folding.
    let (step, whole) = (GATHERED.min(r.terms()), cols - cols % WIDTH);
    for k in (0..inner).step_by(step) {
        let depth = k..inner.min(k + step);
        let (a, b) = (a.part(0..rows, depth.clone()), b.part(depth, 0..cols));
        add_columns::<R, WIDTH>(r, &mut out, a, b, 0..whole);
        add_columns::<R, 1>(r, &mut out, a, b, whole..cols);
    }
}

/// Adds these columns of `a b` to `out`. Those of `b` are gathered, `WIDTH` at a time, so that the
/// inner loop has no stride and no bounds to keep in registers.
#[inline(always)]
fn add_columns<R: Residues<V = Lane<u64>>, const WIDTH: usize>(
    r: R,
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
            let (out, mut sums) = (&mut out.row_mut(i)[j..][..WIDTH], [r.zero(); WIDTH]);
            for (sum, &start) in sums.iter_mut().zip(&*out) {
                *sum = r.mul_add(Lane(start), Lane(1), *sum);
            }
            for (&x, row) in a.row(i).iter().zip(&*panel) {
                for (sum, &y) in sums.iter_mut().zip(row) {
                    *sum = r.mul_add(Lane(x), Lane(y), *sum);
                }
            }
            for (out, sum) in out.iter_mut().zip(sums) {
                *out = r.finish(sum).0;
            }
        }
    }
}

/// Walks the operands as they lie, for `n < 2^50`.
#[inline(always)]
fn vector_product<R: Residues>(
    r: R,
    n: Modulus,
    mut out: BlockMut<u64>,
    a: Block<u64>,
    b: Block<u64>,
) {
    let (lanes, cols) = (R::V::LANES, b.cols());
    let n = R::V::splat(r.cpu(), n.get());
    for k in (0..a.cols()).step_by(DEPTH) {
        let depth = k..a.cols().min(k + DEPTH);
        let mut j = 0;
        while j < cols {
            let vectors = 1 << ((cols - j) / lanes).clamp(1, 4).ilog2();
            let width = (vectors * lanes).min(cols - j);
            let b = b.part(depth.clone(), j..j + width);
            for i in 0..a.rows() {
                let (out, a) = (&mut out.row_mut(i)[j..j + width], &a.row(i)[depth.clone()]);
                match width / lanes {
                    4 => add_combination::<R, 4, true>(r, n, out, a, b),
                    2 => add_combination::<R, 2, true>(r, n, out, a, b),
                    1 => add_combination::<R, 1, true>(r, n, out, a, b),
                    _ => add_combination::<R, 1, false>(r, n, out, a, b),
                }
            }
            j += width;
        }
    }
}

/// Adds `a[k]` times each row `k` of `b` to `out`, which is `COUNT` vectors wide if it is `WHOLE`.
#[inline(always)]
fn add_combination<R: Residues, const COUNT: usize, const WHOLE: bool>(
    r: R,
    n: R::V,
    out: &mut [u64],
    a: &[u64],
    b: Block<u64>,
) {
    let (cpu, lanes) = (r.cpu(), R::V::LANES);
    let mut sums = [r.zero(); COUNT];
    let mut start = 0;
    loop {
        let end = a.len().min(r.terms().saturating_add(start));
        for (k, &x) in (start..).zip(&a[start..end]) {
            let (x, row) = (r.operand(Vector::splat(cpu, x)), b.row(k));
            let row = if WHOLE { &row[..COUNT * lanes] } else { row };
            for (j, sum) in sums.iter_mut().enumerate() {
                let row = &row[j * lanes..];
                let y = if WHOLE { Vector::load(cpu, row) } else { Vector::load_partial(cpu, row) };
                *sum = r.mul_add(x, r.operand(y), *sum);
            }
        }
        if end == a.len() {
            break;
        }
        start = end;
        for sum in &mut sums {
            *sum = r.fold(*sum);
        }
    }
    for (j, &sum) in sums.iter().enumerate() {
        let out = &mut out[j * lanes..];
        if WHOLE {
            (r.finish(sum) + Vector::load(cpu, out)).reduce_once(n).store(out);
        } else {
            (r.finish(sum) + Vector::load_partial(cpu, out)).reduce_once(n).store_partial(out);
        }
    }
}
