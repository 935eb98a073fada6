//! The quadratic product: a tile of outputs stays in registers while one operand is broadcast
//! against a sliding window of the other, and is reduced once.

use super::tiles::Tile;
use crate::Word;
use crate::lanes::Vector;

/// The longest short operand.
pub const MAX_SCHOOLBOOK_LEN: usize = 256;

/// The most sums in a tile.
const MAX_SUMS: usize = 4;

/// See [`super::Vectors::schoolbook`].
#[inline(always)]
pub(super) fn window<R: Tile, W: Word>(r: R, out: &mut [W], a: &[W], b: &[W], start: usize) {
    let tile = R::SUMS * R::V::LANES;
    // Clearing the buffer is a large share of a small product, so it comes in several sizes.
    let (mut small, mut medium, mut large, mut largest);
    let scalars = R::SCALAR_WORDS * a.len() + R::V::LANES;
    let fixed = scalars + a.len() + R::V::LANES;
    let buffer: &mut [u64] = match fixed + out.len().next_multiple_of(tile) {
        ..=96 => {
            small = [0; 96];
            &mut small
        }
        97..=320 => {
            medium = [0; 320];
            &mut medium
        }
        _ if fixed <= 576 => {
            large = [0; 768];
            &mut large
        }
        _ => {
            largest = [0; 8 * MAX_SCHOOLBOOK_LEN];
            &mut largest
        }
    };
    let stride = (buffer.len() - fixed) / tile * tile;
    let (short, padded) = buffer.split_at_mut(scalars);
    r.scalars(short, a);

    for (chunk, out) in out.chunks_mut(stride).enumerate() {
        // padded[j] is b[first + j - last], or zero where b has no such coefficient.
        let (first, last) = (start + chunk * stride, a.len() - 1);
        let (from, to) =
            (first.saturating_sub(last).min(b.len()), (first + out.len()).min(b.len()));
        let lead = last.saturating_sub(first);
        if chunk > 0 {
            padded.fill(0);
        }
        r.operands(&mut padded[lead..], &b[from..to]);

        for (t, out) in out.chunks_mut(tile).enumerate() {
            // Only these terms meet a coefficient of b somewhere in the tile.
            let k = first + t * tile;
            let end = (k + out.len()).min(a.len());
            let begin = (k + 1).saturating_sub(b.len()).min(end);
            let short = &short[R::SCALAR_WORDS * begin..R::SCALAR_WORDS * end];
            sum_tile(r, out, short, &padded[t * tile + a.len() - end..]);
        }
    }
}

/// Sets `out[j]` to the sum of `a[i] b[j + n - 1 - i]`, for `n` prepared scalars in `a`.
#[inline(always)]
fn sum_tile<R: Tile, W: Word>(r: R, out: &mut [W], mut a: &[u64], mut b: &[u64]) {
    let (cpu, lanes) = (r.cpu(), R::V::LANES);
    let mut sums = [r.zero(); MAX_SUMS];
    let sums = &mut sums[..R::SUMS];
    loop {
        let (rest, run) =
            a.split_at(a.len().saturating_sub(r.terms().saturating_mul(R::SCALAR_WORDS)));
        for (x, window) in run.rchunks_exact(R::SCALAR_WORDS).zip(b.windows(R::SUMS * lanes)) {
            for (j, sum) in sums.iter_mut().enumerate() {
                *sum = r.mul_add(x, Vector::load(cpu, &window[j * lanes..]), *sum);
            }
        }
        if rest.is_empty() {
            break;
        }
        (a, b) = (rest, &b[r.terms()..]);
        for sum in sums.iter_mut() {
            *sum = r.fold(*sum);
        }
    }
    for (j, &sum) in sums.iter().enumerate() {
        match out.get_mut(j * lanes..) {
            Some(out) if out.len() >= lanes => r.finish(sum).store(out),
            Some(out @ [_, ..]) => r.finish(sum).store_partial(out),
            _ => break,
        }
    }
}
