//! The quadratic product: a tile of outputs stays in registers while one operand is broadcast
//! against a sliding window of the other, and is reduced once.

use crate::arithmetic::{Parts, Sums};
use crate::lanes::{MAX_LANES, Vector};
use crate::scratch::Tape;
use crate::word::typed;
use crate::{Word, Words, WordsMut};

/// The longest short operand.
pub const MAX_SCHOOLBOOK_LEN: usize = 256;

/// The most sums in a tile.
const MAX_SUMS: usize = 4;

/// The most outputs that one copy of the long operand serves.
const MAX_STRIDE: usize = 512;

/// Holds factors of up to six words.
type Factors = Tape<{ 6 * MAX_SCHOOLBOOK_LEN }>;

/// Holds the part of the long operand that a stride reads, between two tiles of zeros.
type Padded = Tape<{ MAX_SCHOOLBOOK_LEN + MAX_STRIDE + 2 * MAX_SUMS * MAX_LANES }>;

/// See [`super::Vectors::schoolbook`].
pub(super) fn window<S: Sums>(
    s: &S,
    out: &mut WordsMut<'_>,
    a: Words<'_>,
    b: Words<'_>,
    start: usize,
) {
    vectorized!(s, in_strides(*s, out, a, b, start));
}

#[inline(always)]
fn in_strides<S: Sums>(s: S, out: &mut WordsMut<'_>, a: Words<'_>, b: Words<'_>, start: usize) {
    let (lanes, parts, len) = (S::V::LANES, S::Factor::COUNT, out.len());
    let (tile, mut factors, mut padded) = (S::SUMS * lanes, Factors::new(), Padded::new());
    each_vector(
        s,
        a,
        #[inline(always)]
        |at, x| s.factor(x).spill(factors.zeros(parts * at, parts * lanes)),
    );
    padded.zeros(0, tile);
    // The outputs so far, and the coefficients of `b` before those in the copy.
    let (mut done, mut skipped) = (0, 0);
    while done < len {
        let k = start + done;
        if done % MAX_STRIDE == 0 {
            skipped = (k + 1).saturating_sub(a.len()).min(b.len());
            let part = b.part(skipped..b.len().min(k + MAX_STRIDE.min(len - done)));
            each_vector(
                s,
                part,
                #[inline(always)]
                |at, x| s.operand(x).store(padded.zeros(tile + at, lanes)),
            );
            padded.zeros(tile + part.len(), tile);
        }
        // Only these terms meet a coefficient of `b` somewhere in the tile.
        let end = a.len().min(k + tile.min(len - done));
        let begin = (k + 1).saturating_sub(b.len()).min(end);
        let window = padded.words().get(tile + k + 1 - end - skipped..).unwrap_or(&[]);
        sum_tile(s, (out, done), &factors.words()[parts * begin..parts * end], window);
        done += tile;
    }
}

/// Calls `f` on vectors that cover `x`, each with its place. The last may overlap the one before,
/// and if `x` does not fill one, zeros follow.
#[inline(always)]
fn each_vector<S: Sums>(s: S, x: Words<'_>, mut f: impl FnMut(usize, S::V)) {
    let (mut at, last) = (0, x.len().saturating_sub(S::V::LANES));
    let mut vector = match x.len() >= S::V::LANES {
        true => x.load(s.cpu(), 0),
        false => typed!(x, Words(x) => Vector::load_partial(s.cpu(), x)),
    };
    loop {
        f(at, vector);
        if at == last {
            return;
        }
        at = last.min(at + S::V::LANES);
        vector = x.load(s.cpu(), at);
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
            let c = Parts::broadcast(s, c);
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
