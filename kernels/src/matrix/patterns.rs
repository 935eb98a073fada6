//! Sparse products that need no multiplication: over GF(2), and with entries of 1 and -1.
//!
//! A panel's row is an array of one to eight words, which the compiler keeps in vector registers.

use std::array::from_fn;

use super::lanes::prefetch;
use super::sparse::{AHEAD, Panel, SparseRows};
use crate::Modulus;

/// Calls `$kernel` with the words in a row of the panel as its constant.
macro_rules! by_words {
    ($panel:expr, $kernel:ident $arguments:tt) => {
        match $panel.words() {
            1 => $kernel::<1> $arguments,
            2 => $kernel::<2> $arguments,
            4 => $kernel::<4> $arguments,
            _ => $kernel::<8> $arguments,
        }
    };
}

/// See [`Matrices::multiply_panel`](super::Matrices::multiply_panel).
#[inline(always)]
pub(super) fn binary(panel: Panel, out: &mut [u64], a: SparseRows, x: &[u64], add: bool) {
    by_words!(panel, exclusive_or(out, a, x, add));
}

#[inline(always)]
fn exclusive_or<const N: usize>(out: &mut [u64], a: SparseRows, x: &[u64], add: bool) {
    let (x, _) = x.as_chunks::<N>();
    for (out, bounds) in out.as_chunks_mut::<N>().0.iter_mut().zip(a.starts.windows(2)) {
        let mut sum = if add { *out } else { [0; N] };
        for &column in &a.columns[bounds[0]..bounds[1]] {
            let row = &x[column as usize];
            sum = from_fn(|k| sum[k] ^ row[k]);
        }
        *out = sum;
    }
}

/// See [`Matrices::add_signs`](super::Matrices::add_signs).
#[inline(always)]
pub(super) fn signs(n: Modulus, panel: Panel, out: &mut [u64], a: SparseRows, x: &[u64]) {
    by_words!(panel, add_signs(n, panel.width() > panel.words(), out, a, x));
}

#[inline(always)]
fn add_signs<const N: usize>(
    n: Modulus,
    is_paired: bool,
    out: &mut [u64],
    a: SparseRows,
    x: &[u64],
) {
    let (x, modulus) = (x.as_chunks::<N>().0, u128::from(n.max()) + 1);
    for (out, bounds) in out.as_chunks_mut::<N>().0.iter_mut().zip(a.starts.windows(3).step_by(2)) {
        // A row has fewer than 2^32 entries, so the halves of its words add up without a carry.
        let mut sums = [[[0u64; N]; 2]; 2];
        for ([lows, highs], run) in
            sums.iter_mut().zip([bounds[0]..bounds[1], bounds[1]..bounds[2]])
        {
            for k in run {
                prefetch(x, a.columns.get(k + AHEAD).map_or(0, |&column| column as usize));
                let row = &x[a.columns[k] as usize];
                *lows = from_fn(|j| lows[j] + (row[j] & 0xffff_ffff));
                *highs = from_fn(|j| highs[j] + (row[j] >> 32));
            }
        }
        let excess = modulus * (bounds[2] - bounds[1]) as u128;
        let finish = |start: u64, [plus, minus]: [u128; 2]| {
            n.reduce_wide(u128::from(start) + plus + excess - minus)
        };
        for (j, out) in out.iter_mut().enumerate() {
            let [lows, highs] =
                [0, 1].map(|half| [sums[0][half][j], sums[1][half][j]].map(u128::from));
            *out = if is_paired {
                finish(*out & 0xffff_ffff, lows) | finish(*out >> 32, highs) << 32
            } else {
                finish(*out, from_fn(|sign| lows[sign] + (highs[sign] << 32)))
            };
        }
    }
}
