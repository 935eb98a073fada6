//! The dense product on the operands as they lie, for shapes too thin to repay packing.

use super::medium::Medium;
use super::{Block, BlockMut};
use crate::float::FloatModulus;
use crate::lanes::{Isa, Vector};
use crate::vectors::Multiplier;
use crate::vectors::residues::{Large, Residues, Small};
use crate::{Modulus, Platform};

/// So many rows of `b` are walked side by side.
const DEPTH: usize = 64;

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
                vectorized!(isa, product::<_, 4>(Small::<I::U64>::new(isa, n), n, out, a, b));
            }
            Multiplier::Float => {
                let r = FloatModulus::<I::U64>::new(isa, n.get());
                vectorized!(isa, product::<_, 4>(r, n, out, a, b));
            }
            Multiplier::Large => match Medium::new(n) {
                Some(r) => vectorized!(isa, product::<_, 4>(r, n, out, a, b)),
                None => vectorized!(isa, product::<_, 2>(Large(n), n, out, a, b)),
            },
        }
    }
    dispatch!(platform, isa => on(isa, n, Multiplier::of(n, platform), out, [a, b]));
}

#[inline(always)]
fn product<R: Residues, const SUMS: usize>(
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
            let width = if cols - j >= SUMS * lanes { SUMS * lanes } else { lanes.min(cols - j) };
            let b = b.part(depth.clone(), j..j + width);
            for i in 0..a.rows() {
                let (out, a) = (&mut out.row_mut(i)[j..j + width], &a.row(i)[depth.clone()]);
                if width > lanes {
                    add_combination::<R, SUMS, true>(r, n, out, a, b);
                } else if width == lanes {
                    add_combination::<R, 1, true>(r, n, out, a, b);
                } else {
                    add_combination::<R, 1, false>(r, n, out, a, b);
                }
            }
            j += width;
        }
    }
}

/// Adds `a[k]` times each row `k` of `b` to `out`, which is `SUMS` vectors wide if it is `WHOLE`.
#[inline(always)]
fn add_combination<R: Residues, const SUMS: usize, const WHOLE: bool>(
    r: R,
    n: R::V,
    out: &mut [u64],
    a: &[u64],
    b: Block<u64>,
) {
    let (cpu, lanes) = (r.cpu(), R::V::LANES);
    let mut sums = [r.zero(); SUMS];
    let mut start = 0;
    loop {
        let end = a.len().min(r.terms().saturating_add(start));
        for (k, &x) in a[..end].iter().enumerate().skip(start) {
            let (x, row) = (r.operand(Vector::splat(cpu, x)), b.row(k));
            let row = if WHOLE { &row[..SUMS * lanes] } else { row };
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
            r.finish(sum).add_mod(Vector::load(cpu, out), n).store(out);
        } else {
            r.finish(sum).add_mod(Vector::load_partial(cpu, out), n).store_partial(out);
        }
    }
}
