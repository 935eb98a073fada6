//! The quadratic product: a tile of outputs stays in registers while one operand is broadcast
//! against a sliding window of the other, and is reduced once.

use super::residues::Residues;
use crate::Word;
use crate::lanes::Vector;

/// The longest short operand.
pub const MAX_SCHOOLBOOK_LEN: usize = 256;

/// The most sums in a tile.
const MAX_SUMS: usize = 4;

/// See [`super::Vectors::schoolbook`].
#[inline(always)]
pub(super) fn window<R: Residues, W: Word>(r: R, out: &mut [W], a: &[W], b: &[W], start: usize) {
    let tile = R::SUMS * R::V::LANES;
    // Clearing the buffer is a large share of a small product, so it comes in three sizes.
    let (mut small, mut medium, mut large);
    let fixed = 2 * (a.len() + R::V::LANES);
    let buffer: &mut [u64] = match fixed + out.len().next_multiple_of(tile) {
        ..=96 => {
            small = [0; 96];
            &mut small
        }
        97..=288 => {
            medium = [0; 288];
            &mut medium
        }
        _ => {
            large = [0; 4 * MAX_SCHOOLBOOK_LEN];
            &mut large
        }
    };
    let stride = (buffer.len() - fixed) / tile * tile;
    let (short, padded) = buffer.split_at_mut(a.len() + R::V::LANES);
    convert(r, short, a);
    let short = &short[..a.len()];

    for (chunk, out) in out.chunks_mut(stride).enumerate() {
        // padded[j] is b[first + j - last], or zero where b has no such coefficient.
        let (first, last) = (start + chunk * stride, a.len() - 1);
        let (from, to) =
            (first.saturating_sub(last).min(b.len()), (first + out.len()).min(b.len()));
        let lead = last.saturating_sub(first);
        if chunk > 0 {
            padded.fill(0);
        }
        convert(r, &mut padded[lead..], &b[from..to]);

        for (t, out) in out.chunks_mut(tile).enumerate() {
            // Only these terms meet a coefficient of b somewhere in the tile.
            let k = first + t * tile;
            let end = (k + out.len()).min(a.len());
            let begin = (k + 1).saturating_sub(b.len()).min(end);
            sum_tile(r, out, &short[begin..end], &padded[t * tile + a.len() - end..]);
        }
    }
}

/// Writes the operands of `src`; if they do not fill one vector, zeros follow.
#[inline(always)]
fn convert<R: Residues, W: Word>(r: R, dst: &mut [u64], src: &[W]) {
    let (lanes, len) = (R::V::LANES, src.len());
    let Some(last) = len.checked_sub(lanes) else {
        return r.operand(Vector::load_partial(r.cpu(), src)).store(dst);
    };
    for (dst, src) in dst.chunks_exact_mut(lanes).zip(src.chunks_exact(lanes)) {
        r.operand(Vector::load(r.cpu(), src)).store(dst);
    }
    r.operand(Vector::load(r.cpu(), &src[last..])).store(&mut dst[last..]);
}

/// Sets `out[j]` to the sum of `a[i] b[j + a.len() - 1 - i]`.
#[inline(always)]
fn sum_tile<R: Residues, W: Word>(r: R, out: &mut [W], mut a: &[u64], mut b: &[u64]) {
    let (cpu, lanes) = (r.cpu(), R::V::LANES);
    let mut sums = [r.zero(); MAX_SUMS];
    let sums = &mut sums[..R::SUMS];
    loop {
        let (rest, run) = a.split_at(a.len().saturating_sub(r.terms()));
        for (&x, window) in run.iter().rev().zip(b.windows(R::SUMS * lanes)) {
            let x = Vector::splat(cpu, x);
            for (j, sum) in sums.iter_mut().enumerate() {
                *sum = r.mul_add(x, Vector::load(cpu, &window[j * lanes..]), *sum);
            }
        }
        if rest.is_empty() {
            break;
        }
        (a, b) = (rest, &b[run.len()..]);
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
