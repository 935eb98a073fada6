//! Bit reversal in place, in tiles, so that every cache line that is fetched is used whole.

use std::marker::PhantomData;
use std::ops::Range;
use std::ptr;

use crate::lanes::{Isa, Vector};
use crate::{Platform, Word};

/// The side of a tile: a cache line of 32-bit words.
const SIDE: usize = 16;
const SIDE_BITS: u32 = SIDE.ilog2();

const REVERSED: [usize; SIDE] = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];

/// A row of so many bytes is worth moving by itself.
const LONG_ROW_BYTES: usize = 256;

/// The low `bits` bits of `i`, reversed.
#[inline]
pub const fn reversed(i: usize, bits: u32) -> usize {
    if bits == 0 { 0 } else { i.reverse_bits() >> (usize::BITS - bits) }
}

/// Some of the work of swapping each row of a matrix with the one whose index has its bits reversed.
///
/// An index is a top, a middle and a bottom, with as many bits in the top as in the bottom. The rows
/// of one middle form a tile, which trades places with the tile of the reversed middle. Each such
/// pair belongs to one of its two tiles, so that shares with different tiles touch different rows.
pub struct Reversal<'a, W> {
    data: *mut W,
    width: usize,
    side_bits: u32,
    middle_bits: u32,
    tiles: Range<usize>,
    borrow: PhantomData<&'a mut [W]>,
}

// SAFETY: it owns the rows of its pairs of tiles, as a mutable slice of them would.
unsafe impl<W: Word> Send for Reversal<'_, W> {}

impl<'a, W: Word> Reversal<'a, W> {
    /// All the work for `2^k` rows of `width` words.
    pub fn new(data: &'a mut [W], width: usize) -> Self {
        let bits = (data.len() / width).ilog2();
        let side_bits =
            if width >= LONG_ROW_BYTES / size_of::<W>() { 0 } else { SIDE_BITS.min(bits / 2) };
        let middle_bits = bits - 2 * side_bits;
        Self {
            data: data.as_mut_ptr(),
            width,
            side_bits,
            middle_bits,
            tiles: 0..1 << middle_bits,
            borrow: PhantomData,
        }
    }

    /// The number of tiles.
    pub fn tiles(&self) -> usize {
        self.tiles.len()
    }

    /// The work of the first `count` tiles, and that of the rest.
    pub fn split_at(self, count: usize) -> (Self, Self) {
        let Range { start, end } = self.tiles;
        let mid = start + count.min(end - start);
        (Self { tiles: start..mid, ..self }, Self { tiles: mid..end, ..self })
    }

    /// Does this share of the work.
    pub fn run(mut self, platform: Platform) {
        for tile in self.tiles.clone() {
            // Both have as many ones, and choosing by those spreads the pairs evenly.
            let partner = reversed(tile, self.middle_bits);
            let owner =
                if tile.count_ones() % 2 == 0 { tile.min(partner) } else { tile.max(partner) };
            match (self.width, self.side_bits) {
                _ if tile != owner => {}
                (1, SIDE_BITS) => dispatch!(platform, isa => self.swap_words(isa, tile, partner)),
                _ => self.swap_rows(tile, partner),
            }
        }
    }

    /// The start of a row.
    #[inline(always)]
    fn row(&self, top: usize, middle: usize, bottom: usize) -> *mut W {
        let index = (top << self.middle_bits | middle) << self.side_bits | bottom;
        self.data.wrapping_add(index * self.width)
    }

    fn swap_rows(&mut self, tile: usize, partner: usize) {
        let (bits, shift) = (self.side_bits, SIDE_BITS - self.side_bits);
        for place in 0..1 << (2 * bits) {
            let (top, bottom) = (place >> bits, place & ((1 << bits) - 1));
            let a = self.row(top, tile, bottom);
            let b = self.row(REVERSED[bottom] >> shift, partner, REVERSED[top] >> shift);
            if tile != partner || a < b {
                // SAFETY: these are two different rows of a pair of tiles that this share owns.
                unsafe { ptr::swap_nonoverlapping(a, b, self.width) };
            }
        }
    }

    fn swap_words<I: Isa>(&mut self, isa: I, tile: usize, partner: usize) {
        if const { W::BITS == 32 } {
            vectorized!(isa, self.transpose::<I::U32>(isa, [tile, partner]));
        } else {
            vectorized!(isa, self.transpose::<I::U64>(isa, [tile, partner]));
        }
    }

    /// Each tile goes to the other's place transposed, with its lines in bit-reversed order.
    #[inline(always)]
    fn transpose<V: Vector>(&mut self, cpu: V::Cpu, tiles: [usize; 2]) {
        assert!(
            size_of::<V::Word>() == size_of::<W>()
                && self.width == 1
                && self.side_bits == SIDE_BITS
        );
        let (stride, starts) =
            (SIDE << self.middle_bits, [self.row(0, tiles[0], 0), self.row(0, tiles[1], 0)]);
        let at = |tile: usize, line: usize, column: usize| {
            starts[tile].wrapping_add(REVERSED[line] * stride + column).cast::<V::Array>()
        };
        // Both are read first: their lines are a power of two apart, and may not all stay in cache.
        let (count, mut copies) =
            (if tiles[0] == tiles[1] { 1 } else { 2 }, [[[V::Word::default(); SIDE]; SIDE]; 2]);
        for (tile, copy) in copies[..count].iter_mut().enumerate() {
            for (line, copy) in copy.iter_mut().enumerate() {
                // SAFETY: a line is `SIDE` rows of one word, in a pair of tiles that this share owns.
                *copy = unsafe { at(tile, line, 0).cast::<[V::Word; SIDE]>().read() };
            }
        }
        for (tile, copy) in copies[..count].iter().enumerate() {
            for square in 0..(SIDE / V::LANES).pow(2) {
                let (line, column) =
                    (square * V::LANES / SIDE * V::LANES, square * V::LANES % SIDE);
                let mut x = [V::constant(cpu, 0); SIDE];
                for (i, x) in x[..V::LANES].iter_mut().enumerate() {
                    *x = V::load(cpu, &copy[column + i][line..]);
                }
                exchange::<V, 8>(cpu, &mut x);
                exchange::<V, 4>(cpu, &mut x);
                exchange::<V, 2>(cpu, &mut x);
                exchange::<V, 1>(cpu, &mut x);
                for (i, x) in x[..V::LANES].iter().enumerate() {
                    // SAFETY: likewise, and the vector ends within its line.
                    unsafe { at(1 - tile, line + i, column).write(x.to_array()) };
                }
            }
        }
    }
}

/// A step of transposing `V::LANES` vectors: `BIT` of a vector's index trades places with that of a
/// lane's.
#[inline(always)]
fn exchange<V: Vector, const BIT: usize>(cpu: V::Cpu, x: &mut [V; SIDE]) {
    for k in 0..if BIT < V::LANES { V::LANES / 2 } else { 0 } {
        let i = k + k / BIT * BIT;
        let pair = [x[i], x[i + BIT]];
        x[i] = V::permute(
            cpu,
            pair,
            #[inline(always)]
            |lane| if lane & BIT == 0 { lane } else { V::LANES + lane - BIT },
        );
        x[i + BIT] = V::permute(
            cpu,
            pair,
            #[inline(always)]
            |lane| if lane & BIT == 0 { lane + BIT } else { V::LANES + lane },
        );
    }
}
