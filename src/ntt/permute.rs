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

/// Fills `to` with the converted transpose of the matrix `from`, which has rows of `width` items.
pub(crate) fn transpose_with<A, B>(
    to: &mut [A],
    from: &[B],
    width: usize,
    convert: impl Fn(&B) -> A,
) {
    let Some(rows @ 1..) = from.len().checked_div(width) else { return };
    for (band, lines) in from.chunks(SIDE * width).enumerate() {
        for (column, to) in to.chunks_exact_mut(rows).enumerate() {
            let places = to[band * SIDE..].iter_mut().zip(lines.chunks_exact(width));
            places.for_each(|(to, line)| *to = convert(&line[column]));
        }
    }
}

/// The same for words.
pub(super) fn transpose<A: Word, B: Word>(to: &mut [A], from: &[B], width: usize) {
    transpose_with(to, from, width, |&word| A::truncate(word.into()));
}
