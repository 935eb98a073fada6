//! Products of the blocks that a transform stops at, each modulo its own `x^BLOCK - w`.
//!
//! With `b` extended downwards by `w b`, coefficient `j` of the product is the sum of
//! `a[i] b[j - i]`, with one reduction at the end. That is cheaper than the shuffling layers it
//! replaces, and needs `BLOCK` times fewer twiddles. Blocks `2k` and `2k + 1` are the children of node
//! `k`, so their `w` is `±` its twiddle.
//!
//! Where a block is whole vectors, a term is a broadcast times an unaligned load. Where a vector is
//! several blocks, both are permutations.

use super::{Accumulate, Twiddles};
use crate::arithmetic::{Butterflies, WordOf};
use crate::lanes::{Factor, Vector};

/// Words prepared before any is multiplied, so that the unaligned loads find the stores retired.
const BATCH: usize = 128;

/// Vectors whose sums advance together, to hide each other's latency.
const SIDE_BY_SIDE: usize = 2;

/// On a cache line, so that the loads within one extended block do not cross two.
#[repr(align(64))]
struct Aligned<T>(T);

/// See [`super::Kernel::multiply`]. The `scale` includes the radix of the arithmetic's products.
#[inline(always)]
pub(super) fn multiply<F: Butterflies>(
    f: F,
    out: &mut [WordOf<F>],
    [a, b]: [Option<&[WordOf<F>]>; 2],
    (first_block, table): (usize, &Twiddles<WordOf<F>>),
    scale: Factor<WordOf<F>>,
    mode: Accumulate,
) {
    let (mut operands, scale) =
        (Aligned([WordOf::<F>::default(); 3 * BATCH + 1]), scale.splat(f.cpu()));
    let (left, right) = operands.0.split_at_mut(BATCH);
    for (batch, out) in out.chunks_mut(BATCH).enumerate() {
        let (start, len) = (batch * BATCH, out.len());
        let a = a.map_or(&*out, |a| &a[start..][..len]);
        let b = b.map_or(&*out, |b| &b[start..][..len]);
        prepare(f, (left, right), (a, b), (first_block + start / F::BLOCK, table), scale);
        convolve(f, out, left, right, mode);
    }
}

/// Fills `left` from `a`, and `right` from `b`: with each of its blocks, or each of its vectors if
/// those are longer, twisted and then as it is.
#[inline(always)]
fn prepare<F: Butterflies>(
    f: F,
    (left, right): (&mut [WordOf<F>], &mut [WordOf<F>]),
    (a, b): (&[WordOf<F>], &[WordOf<F>]),
    (first_block, table): (usize, &Twiddles<WordOf<F>>),
    scale: Factor<F::V>,
) {
    let (cpu, lanes, block) = (f.cpu(), F::V::LANES, F::BLOCK);
    let (unit, step) = (block.max(lanes), (2 * block).max(lanes));
    let twiddles = table.run(f, first_block / 2, a.len() / (2 * block));
    let inputs = a.chunks_exact(step).zip(b.chunks_exact(step));
    let outputs = left.chunks_exact_mut(step).zip(right.chunks_exact_mut(2 * step));
    for (k, ((a, b), (left, right))) in inputs.zip(outputs).enumerate() {
        let w = twiddles.repeat(k * step / (2 * block), lanes.min(2 * block));
        for i in (0..step).step_by(lanes) {
            f.side_times(Vector::load(cpu, &a[i..]), scale).store(&mut left[i..]);
            let b = Vector::load(cpu, &b[i..]);
            let (b, twisted) = (f.side(b), f.side_times(b, w));
            let twisted = match block < lanes {
                true => Vector::permute(
                    cpu,
                    [twisted, f.negate(twisted)],
                    #[inline(always)]
                    |lane| lane + lane / block % 2 * lanes,
                ),
                false if i < block => twisted,
                false => f.negate(twisted),
            };
            let extended = &mut right[i + i / unit * unit..];
            twisted.store(extended);
            b.store(&mut extended[unit..]);
        }
    }
}

#[inline(always)]
fn convolve<F: Butterflies>(
    f: F,
    out: &mut [WordOf<F>],
    left: &[WordOf<F>],
    right: &[WordOf<F>],
    mode: Accumulate,
) {
    let (lanes, unit, terms) = (F::V::LANES, F::BLOCK.max(F::V::LANES), F::TERMS.min(F::BLOCK));
    let step = unit.max(SIDE_BY_SIDE * lanes);
    for (k, (out, a)) in out.chunks_exact_mut(step).zip(left.chunks_exact(step)).enumerate() {
        let b = &right[2 * step * k..][..2 * step + 1];
        for first in (0..step).step_by(SIDE_BY_SIDE * lanes) {
            let mut products = partial_sums(f, (a, b), first, 0..terms);
            for i in (terms..F::BLOCK).step_by(terms) {
                for (product, x) in
                    products.iter_mut().zip(partial_sums(f, (a, b), first, i..i + terms))
                {
                    *product = f.add(*product, x);
                }
            }
            for (j, product) in products.into_iter().enumerate() {
                mode.apply(f, &mut out[first + j * lanes..], product);
            }
        }
    }
}

/// For the vectors from word `first` on: in lane `j` of each block, the sum of `a[i] b[j - i]` over
/// these `i`.
#[inline(always)]
fn partial_sums<F: Butterflies>(
    f: F,
    (a, b): (&[WordOf<F>], &[WordOf<F>]),
    first: usize,
    terms: std::ops::Range<usize>,
) -> [F::V; SIDE_BY_SIDE] {
    let (cpu, lanes, block, mut sums) = (f.cpu(), F::V::LANES, F::BLOCK, [f.zero(); SIDE_BY_SIDE]);
    for i in terms {
        for (j, sum) in sums.iter_mut().enumerate() {
            let (at, unit) = (first + j * lanes, block.max(lanes));
            let (a, b) = (&a[at - at % unit..], &b[2 * at - at % unit..]);
            *sum = if block >= lanes {
                f.mul_add_window(a[i], &b[block - i..], *sum)
            } else {
                let (a, b) =
                    (Vector::load(cpu, a), [Vector::load(cpu, b), Vector::load(cpu, &b[lanes..])]);
                let a = Vector::permute(
                    cpu,
                    [a; 2],
                    #[inline(always)]
                    |lane| lane / block * block + i,
                );
                let b = Vector::permute(
                    cpu,
                    b,
                    #[inline(always)]
                    |lane| lane + if lane % block < i { block - i } else { lanes - i },
                );
                f.mul_add(a, b, *sum)
            };
        }
    }
    [f.finish(sums[0]), f.finish(sums[1])]
}

impl Accumulate {
    /// Combines a reduced vector with the loose one at the start of `dst`.
    #[inline(always)]
    pub(super) fn apply<F: Butterflies>(self, f: F, dst: &mut [WordOf<F>], x: F::V) {
        match self {
            Self::Set => x,
            Self::Add => f.add(f.tighten(Vector::load(f.cpu(), dst)), x),
            Self::Sub => f.sub(f.tighten(Vector::load(f.cpu(), dst)), x),
        }
        .store(dst);
    }
}
