//! Sparse products that need no multiplication: over GF(2), and with entries of 1 and -1.
//!
//! A panel's row is an array of one to eight words, which the compiler keeps in vector registers.

use std::array::from_fn;

use super::sparse::{AHEAD, Panel, SparseRows, WIDTH};
use crate::lanes::Cpu;
use crate::pages::prefetch;
use crate::{Modulus, Platform};

/// See [`Matrices::multiply_panel`](super::Matrices::multiply_panel).
#[inline(always)]
pub(super) fn binary(panel: Panel, out: &mut [u64], a: SparseRows, x: &[u64], add: bool) {
    match panel.words() {
        1 => exclusive_or::<1>(out, a, x, add),
        2 => exclusive_or::<2>(out, a, x, add),
        4 => exclusive_or::<4>(out, a, x, add),
        _ => exclusive_or::<8>(out, a, x, add),
    }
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

/// `out += a x`, for a panel with a residue in each word. `a` has no values and two runs for each
/// row: the columns of its ones, and those of its minus ones.
pub fn add_signs(
    (n, platform): (Modulus, Platform),
    panel: Panel,
    out: &mut [u64],
    a: SparseRows,
    x: &[u64],
) {
    match panel.width() {
        1 => signs::<1>(n, out, a, x),
        _ => dispatch!(platform, isa => vectorized!(isa, signs::<WIDTH>(n, out, a, x))),
    }
}

#[inline(always)]
fn signs<const N: usize>(n: Modulus, out: &mut [u64], a: SparseRows, x: &[u64]) {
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
        for (j, out) in out.iter_mut().enumerate() {
            let sum =
                |[lows, highs]: &[[u64; N]; 2]| u128::from(lows[j]) + (u128::from(highs[j]) << 32);
            *out = n.reduce_wide(u128::from(*out) + sum(&sums[0]) + excess - sum(&sums[1]));
        }
    }
}
