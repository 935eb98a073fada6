//! Products of the blocks that a transform stops at, each modulo its own `x^BLOCK - w`.
//!
//! With `b` extended downwards by `w b`, coefficient `j` of the product is the sum of
//! `a[i] b[j - i]`, with one reduction at the end. That is cheaper than the shuffling layers it
//! replaces, and needs `BLOCK` times fewer twiddles. Blocks `2k` and `2k + 1` are the children of
//! node `k`, so their `w` is `±` its twiddle.
//!
//! Where a block is whole vectors, a term is a broadcast times an unaligned load. Where a vector is
//! several blocks, both are permutations.

use super::{Accumulate, Twiddles};
use crate::arithmetic::{Butterflies, WordOf};
use crate::lanes::{Factor, Vector};

/// Words prepared before any is multiplied, so that the unaligned loads find the stores retired.
const BATCH: usize = 128;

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
    const { assert!(F::BLOCK <= 8) };
    let lanes = F::V::LANES;
    let step = F::BLOCK.max(side_by_side::<F>() * lanes);
    for (k, (out, a)) in out.chunks_exact_mut(step).zip(left.chunks_exact(step)).enumerate() {
        let b = &right[2 * step * k..][..2 * step + 1];
        for first in (0..step).step_by(side_by_side::<F>() * lanes) {
            let mut sums = Sums { open: [f.zero(); 2], closed: [Vector::constant(f.cpu(), 0); 2] };
            // Spelled out, because a permutation must be a constant. No block has more terms.
            sums.add::<0>(f, a, b, first);
            sums.add::<1>(f, a, b, first);
            sums.add::<2>(f, a, b, first);
            sums.add::<3>(f, a, b, first);
            sums.add::<4>(f, a, b, first);
            sums.add::<5>(f, a, b, first);
            sums.add::<6>(f, a, b, first);
            sums.add::<7>(f, a, b, first);
            for j in 0..side_by_side::<F>() {
                mode.apply(f, &mut out[first + j * lanes..], sums.closed[j]);
            }
        }
    }
}

/// The vectors whose sums advance together, to hide each other's latency. Long products leave no
/// registers for a second.
#[inline(always)]
const fn side_by_side<F: Butterflies>() -> usize {
    if F::FUSES_LAYERS { 2 } else { 1 }
}

/// In lane `j` of each block, the sum of `a[i] b[j - i]` over the `i` so far.
struct Sums<F: Butterflies> {
    /// The latest terms, as many as fit.
    open: [F::Sum; 2],
    /// The earlier ones, reduced.
    closed: [F::V; 2],
}

impl<F: Butterflies> Sums<F> {
    /// Adds term `I`, if a block has one, for the vectors from word `first` on.
    #[inline(always)]
    fn add<const I: usize>(&mut self, f: F, a: &[WordOf<F>], b: &[WordOf<F>], first: usize) {
        if const { I >= F::BLOCK } {
            return;
        }
        let (cpu, lanes, block, unit) = (f.cpu(), F::V::LANES, F::BLOCK, F::BLOCK.max(F::V::LANES));
        for j in 0..side_by_side::<F>() {
            let at = first + j * lanes;
            let (a, b) = (&a[at - at % unit..], &b[2 * at - at % unit..]);
            self.open[j] = if const { F::BLOCK >= F::V::LANES } {
                f.mul_add_window(a[I], &b[block - I..], self.open[j])
            } else {
                let (a, b) =
                    (Vector::load(cpu, a), [Vector::load(cpu, b), Vector::load(cpu, &b[lanes..])]);
                let a = Vector::permute(
                    cpu,
                    [a; 2],
                    #[inline(always)]
                    |lane| lane / block * block + I,
                );
                let b = Vector::permute(
                    cpu,
                    b,
                    #[inline(always)]
                    |lane| lane + if lane % block < I { block - I } else { lanes - I },
                );
                f.mul_add(a, b, self.open[j])
            };
        }
        if const { I + 1 == F::BLOCK || (I + 1).is_multiple_of(F::TERMS) } {
            for j in 0..side_by_side::<F>() {
                let sum = f.finish(std::mem::replace(&mut self.open[j], f.zero()));
                self.closed[j] = if I < F::TERMS { sum } else { f.add(self.closed[j], sum) };
            }
        }
    }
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
