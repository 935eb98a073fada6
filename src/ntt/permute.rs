//! Bit reversal and transposition, in tiles, so that every cache line that is fetched is used
//! whole.

use polyntt_kernels::{Platform, Reversal, Word};

use crate::threads::{Split, Workers};

/// The side of a tile: a cache line of 32-bit words.
const SIDE: usize = 16;

/// Swaps each row with the one whose index has its bits reversed. There are `2^k` rows.
pub(crate) fn reverse_rows<W: Word>(
    platform: Platform,
    data: &mut [W],
    width: usize,
    workers: Workers,
) {
    let reversal = Reversal::new(data, width);
    let share = reversal.tiles().div_ceil(workers.count());
    workers.strips(reversal, share, &|_, share, _| share.run(platform));
}

impl<W: Word> Split for Reversal<'_, W> {
    fn len(&self) -> usize {
        self.tiles()
    }

    fn split(self, mid: usize) -> (Self, Self) {
        self.split_at(mid)
    }
}

/// Fills `to` with the transpose of the matrix `from`, which has rows of `width` words.
pub(super) fn transpose<A: Word, B: Word>(to: &mut [A], from: &[B], width: usize) {
    let rows = from.len() / width;
    for (band, lines) in from.chunks(SIDE * width).enumerate() {
        for (column, to) in to.chunks_exact_mut(rows).enumerate() {
            for (to, &word) in
                to[band * SIDE..].iter_mut().zip(lines[column..].iter().step_by(width))
            {
                *to = A::truncate(word.into());
            }
        }
    }
}
