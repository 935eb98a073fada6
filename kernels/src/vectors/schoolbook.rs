//! The quadratic product: a tile of outputs stays in registers while one operand is broadcast
//! against a sliding window of the other, and is reduced once.

use crate::arithmetic::{Parts, Sums};
use crate::lanes::{MAX_LANES, Vector};
use crate::word::typed;
use crate::{StackWords, Word, Words, WordsMut};

/// The longest short operand.
pub const MAX_SCHOOLBOOK_LEN: usize = 256;

/// The most sums in a tile.
const MAX_SUMS: usize = 4;

/// The most outputs that one copy of the long operand serves.
const MAX_STRIDE: usize = 512;

/// Holds factors of up to six words, and the part of the long operand that a stride reads.
const BUFFER_LEN: usize = 7 * (MAX_SCHOOLBOOK_LEN + MAX_LANES) + MAX_STRIDE;

/// See [`super::Vectors::schoolbook`].
pub(super) fn window<S: Sums>(s: &S, out: WordsMut<'_>, a: Words<'_>, b: Words<'_>, start: usize) {
    let (tile, padded_len) = (S::SUMS * S::V::LANES, a.len() + S::V::LANES);
    let stride = out.len().clamp(1, MAX_STRIDE).next_multiple_of(tile);
    let mut space = StackWords::<BUFFER_LEN>::default();
    let buffer = space.zeros((S::Factor::COUNT + 1) * padded_len + stride);
    let buffers = buffer.split_at_mut(S::Factor::COUNT * padded_len);
    vectorized!(s, in_strides(*s, out, (a, b), start, stride, buffers));
}

#[inline(always)]
fn in_strides<S: Sums>(
    s: S,
    mut out: WordsMut<'_>,
    (a, b): (Words<'_>, Words<'_>),
    start: usize,
    stride: usize,
    (factors, padded): (&mut [u64], &mut [u64]),
) {
    let (tile, parts, len) = (S::SUMS * S::V::LANES, S::Factor::COUNT, out.len());
    each_vector(
        s,
        a,
        #[inline(always)]
        |at, x| s.factor(x).spill(&mut factors[parts * at..]),
    );
    for offset in (0..len).step_by(stride) {
        // padded[j] is b[first + j - last], or zero where b has no such coefficient.
        let (first, last, count) = (start + offset, a.len() - 1, stride.min(len - offset));
        let (from, to) = (first.saturating_sub(last).min(b.len()), (first + count).min(b.len()));
        let lead = last.saturating_sub(first);
        if offset > 0 {
            padded.fill(0);
        }
        each_vector(
            s,
            b.part(from..to),
            #[inline(always)]
            |at, x| s.operand(x).store(&mut padded[lead + at..]),
        );

        for t in (0..count).step_by(tile) {
            // Only these terms meet a coefficient of b somewhere in the tile.
            let end = (first + count.min(t + tile)).min(a.len());
            let begin = (first + t + 1).saturating_sub(b.len()).min(end);
            let factors = &factors[parts * begin..parts * end];
            sum_tile(s, (&mut out, offset + t), factors, &padded[t + a.len() - end..]);
        }
    }
}

/// Calls `f` on vectors that cover `x`, each with its place. The last may overlap the one before,
/// and if `x` does not fill one, zeros follow.
#[inline(always)]
fn each_vector<S: Sums>(s: S, x: Words<'_>, mut f: impl FnMut(usize, S::V)) {
    for i in 0..x.len().div_ceil(S::V::LANES) {
        let (at, x) = match x.len().checked_sub(S::V::LANES) {
            Some(last) => (last.min(i * S::V::LANES), x.load(s.cpu(), last.min(i * S::V::LANES))),
            None => (0, typed!(x, Words(x) => Vector::load_partial(s.cpu(), x))),
        };
        f(at, x);
    }
}

/// Sets `out[at + j]` to the sum of `a[i] b[j + n - 1 - i]`, for `n` spilled factors in `a`.
#[inline(always)]
fn sum_tile<S: Sums>(s: S, (out, at): (&mut WordsMut<'_>, usize), mut a: &[u64], mut b: &[u64]) {
    let (lanes, parts) = (S::V::LANES, S::Factor::COUNT);
    let sums = &mut [s.zero(); MAX_SUMS][..S::SUMS];
    // As `add_in_runs`, but on slices that shrink, so that each run is a loop with one exit.
    loop {
        let (rest, run) = a.split_at(a.len().saturating_sub(s.terms().saturating_mul(parts)));
        for (c, window) in run.rchunks_exact(parts).zip(b.windows(S::SUMS * lanes)) {
            let c = Parts::broadcast(s.cpu(), c);
            for (j, sum) in sums.iter_mut().enumerate() {
                *sum = s.mul_add(s.load(&window[j * lanes..]), c, *sum);
            }
        }
        if rest.is_empty() {
            break;
        }
        (a, b) = (rest, &b[s.terms()..]);
        for sum in sums.iter_mut() {
            *sum = s.fold(*sum);
        }
    }
    for (j, &sum) in sums.iter().enumerate() {
        let at = at + j * lanes;
        if at >= out.len() {
            break;
        }
        let x = s.finish(sum);
        typed!(out, WordsMut(out) => put(&mut out[at..], x));
    }
}

#[inline(always)]
fn put<V: Vector, W: Word>(out: &mut [W], x: V) {
    if out.len() >= V::LANES { x.store(out) } else { x.store_partial(out) }
}
