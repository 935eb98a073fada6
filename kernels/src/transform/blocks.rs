//! Products of the blocks that a transform stops at, each modulo its own `x^BLOCK - w`.
//!
//! With `b` extended downwards by `w b`, coefficient `j` of the product is the sum of
//! `a[i] b[j - i]`: a broadcast times an unaligned load, with one reduction at the end. That is
//! cheaper than the shuffling layers it replaces, and needs `BLOCK` times fewer twiddles.

use super::{Accumulate, Twiddles};
use crate::arithmetic::{Butterflies, WordOf};
use crate::lanes::Vector;

/// Words prepared before any is multiplied, so that the unaligned loads find the stores retired.
const BATCH: usize = 128;

/// On a cache line, so that the loads within one extended block do not cross two.
#[repr(align(64))]
struct Aligned<T>(T);

/// See [`super::Kernel::multiply`].
#[inline(always)]
pub(super) fn multiply<F: Butterflies>(
    f: F,
    out: &mut [WordOf<F>],
    [a, b]: [Option<&[WordOf<F>]>; 2],
    first_block: usize,
    table: &Twiddles<WordOf<F>>,
    mode: Accumulate,
) {
    let mut operands = Aligned([WordOf::<F>::default(); 3 * BATCH]);
    let (left, right) = operands.0.split_at_mut(BATCH);
    for (batch, out) in out.chunks_mut(BATCH).enumerate() {
        let (start, len) = (batch * BATCH, out.len());
        let a = a.map_or(&*out, |a| &a[start..][..len]);
        let b = b.map_or(&*out, |b| &b[start..][..len]);
        prepare(f, (left, right), (a, b), first_block + start / F::BLOCK, table);
        match mode {
            Accumulate::Set => convolve(f, out, left, right, Accumulate::Set),
            _ => convolve(f, out, left, right, mode),
        }
    }
}

/// Blocks `2k` and `2k + 1` are the children of node `k`, so their `w` is `±` its twiddle.
#[inline(always)]
fn prepare<F: Butterflies>(
    f: F,
    (left, right): (&mut [WordOf<F>], &mut [WordOf<F>]),
    (a, b): (&[WordOf<F>], &[WordOf<F>]),
    first_block: usize,
    table: &Twiddles<WordOf<F>>,
) {
    let pair = 2 * F::BLOCK;
    let twiddles = table.run(f, first_block / 2, a.len() / pair);
    let inputs = a.chunks_exact(pair).zip(b.chunks_exact(pair));
    let outputs = left.chunks_exact_mut(pair).zip(right.chunks_exact_mut(2 * pair));
    for (k, ((a, b), (left, right))) in inputs.zip(outputs).enumerate() {
        let w = twiddles.splat(k);
        for i in (0..pair).step_by(F::V::LANES) {
            f.left(Vector::load(f.cpu(), &a[i..])).store(&mut left[i..]);
            let b = f.right(Vector::load(f.cpu(), &b[i..]));
            let second = i >= F::BLOCK;
            let extended = &mut right[if second { i + F::BLOCK } else { i }..];
            f.twist(b, w, second).store(extended);
            b.store(&mut extended[F::BLOCK..]);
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
    let operands = left.chunks_exact(F::BLOCK).zip(right.chunks_exact(2 * F::BLOCK));
    for (out, (a, b)) in out.chunks_exact_mut(F::BLOCK).zip(operands) {
        for j in (0..F::BLOCK).step_by(F::V::LANES) {
            let terms = F::TERMS.min(F::BLOCK);
            let mut product = partial_sum(f, &a[..terms], &b[F::BLOCK + j + 1 - terms..]);
            for i in (terms..F::BLOCK).step_by(terms) {
                let b = &b[F::BLOCK + j + 1 - terms - i..];
                product = f.add(product, partial_sum(f, &a[i..][..terms], b));
            }
            mode.apply(f, &mut out[j..], product);
        }
    }
}

/// In lane `j`, the sum of `a[i] b[j + a.len() - 1 - i]`.
#[inline(always)]
fn partial_sum<F: Butterflies>(f: F, a: &[WordOf<F>], b: &[WordOf<F>]) -> F::V {
    let (cpu, last) = (f.cpu(), a.len() - 1);
    let mut sum = f.product(Vector::splat(cpu, a[last]), Vector::load(cpu, b));
    for i in 1..a.len() {
        sum = f.mul_add(Vector::splat(cpu, a[last - i]), Vector::load(cpu, &b[i..]), sum);
    }
    f.finish(sum)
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
