//! Bit reversal and transposition, in tiles, so that every cache line that is fetched is used whole.

use polyntt_kernels::Word;

/// The side of a tile: a cache line of 32-bit words.
const SIDE: usize = 16;
const SIDE_BITS: u32 = SIDE.ilog2();

/// The low `bits` bits of `i`, reversed.
const fn reversed(i: usize, bits: u32) -> usize {
    if bits == 0 { 0 } else { i.reverse_bits() >> (usize::BITS - bits) }
}

/// Swaps each row with the one whose index has its bits reversed. There are `2^k` rows.
pub(super) fn reverse_rows<W: Word>(data: &mut [W], width: usize) {
    let bits = (data.len() / width).ilog2();
    if width == 1 && bits >= 2 * SIDE_BITS {
        return reverse_words(data, bits);
    }
    // The same tiles as in `reverse_words` keep short rows' neighbours in cache.
    let side_bits = SIDE_BITS.min(bits / 2);
    let middle_bits = bits - 2 * side_bits;
    for tile in 0..1 << middle_bits {
        for place in 0..1 << (2 * side_bits) {
            let (top, bottom) = (place >> side_bits, place & ((1 << side_bits) - 1));
            let i = (top << middle_bits | tile) << side_bits | bottom;
            let j = reversed(i, bits);
            if i < j {
                let (low, high) = data.split_at_mut(j * width);
                low[i * width..][..width].swap_with_slice(&mut high[..width]);
            }
        }
    }
}

/// An index is a top, a middle and a bottom. The words of one middle form a tile, which goes to the
/// reversed middle, transposed and with both its rows and its columns reversed.
fn reverse_words<W: Word>(data: &mut [W], bits: u32) {
    let (lines, _) = data.as_chunks_mut::<SIDE>();
    let middle_bits = bits - 2 * SIDE_BITS;
    let line = |middle: usize, row: usize| reversed(row, SIDE_BITS) << middle_bits | middle;
    let read = |lines: &[[W; SIDE]], middle| std::array::from_fn(|row| lines[line(middle, row)]);
    let write = |lines: &mut [[W; SIDE]], middle, tile: &[[W; SIDE]; SIDE]| {
        for column in 0..SIDE {
            lines[line(middle, column)] = std::array::from_fn(|row| tile[row][column]);
        }
    };
    for middle in 0..1 << middle_bits {
        let partner = reversed(middle, middle_bits);
        if middle <= partner {
            let tile = read(lines, middle);
            if middle < partner {
                let other = read(lines, partner);
                write(lines, middle, &other);
            }
            write(lines, partner, &tile);
        }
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
