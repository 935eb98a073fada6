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

/// Some of the work of swapping each row of a matrix with the one whose index has its bits
/// reversed.
///
/// An index is a top, a middle and a bottom, with as many bits in the top as in the bottom. The
/// rows of one middle form a tile, which trades places with the tile of the reversed middle. Each
/// such pair belongs to one of its two tiles, so that shares with different tiles touch different
/// rows.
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
        if self.width == 1 && self.side_bits == SIDE_BITS {
            dispatch!(platform, isa => self.swap_words(isa));
        } else {
            self.pairs().for_each(|[tile, partner]| self.swap_rows(tile, partner));
        }
    }

    /// The pairs of tiles that this share owns.
    #[inline(always)]
    fn pairs(&self) -> impl Iterator<Item = [usize; 2]> + use<W> {
        let bits = self.middle_bits;
        let pairs = self.tiles.clone().map(move |tile| [tile, reversed(tile, bits)]);
        // Both have as many ones, and choosing by those spreads the pairs evenly.
        pairs.filter(|&[tile, partner]| {
            tile == partner || (tile < partner) == (tile.count_ones() % 2 == 0)
        })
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

    fn swap_words<I: Isa>(&mut self, isa: I) {
        if const { W::BITS == 32 } {
            vectorized!(isa, self.transpose::<I::U32>(isa));
        } else {
            vectorized!(isa, self.transpose::<I::U64>(isa));
        }
    }

    /// Each tile goes to its partner's place transposed, with its lines in bit-reversed order.
    #[inline(always)]
    fn transpose<V: Vector>(&mut self, cpu: V::Cpu) {
        assert!(size_of::<V::Word>() == size_of::<W>());
        let (stride, mut copies) =
            (SIDE << self.middle_bits, [[[V::Word::default(); SIDE]; SIDE]; 2]);
        for [tile, partner] in self.pairs() {
            let starts = [self.row(0, tile, 0), self.row(0, partner, 0)];
            let line = |tile: usize, i: usize| starts[tile].wrapping_add(REVERSED[i] * stride);
            // Both are read first: their lines are a power of two apart, and may not stay in cache.
            let copies = &mut copies[..if tile == partner { 1 } else { 2 }];
            for (tile, copy) in copies.iter_mut().enumerate() {
                for (i, copy) in copy.iter_mut().enumerate() {
                    // SAFETY: a line is `SIDE` rows of one word, in a pair that this share owns.
                    *copy = unsafe { line(tile, i).cast::<[V::Word; SIDE]>().read() };
                }
            }
            for (tile, copy) in copies.iter().enumerate() {
                for square in 0..SIDE * SIDE / V::LANES / V::LANES {
                    let (top, left) =
                        (square * V::LANES / SIDE * V::LANES, square * V::LANES % SIDE);
                    let x = transposed::<V>(cpu, &copy[left..], top);
                    for (i, x) in x[..V::LANES].iter().enumerate() {
                        let to = line(1 - tile, top + i).wrapping_add(left).cast::<V::Array>();
                        // SAFETY: likewise, and the vector ends within its line.
                        unsafe { to.write(x.to_array()) };
                    }
                }
            }
        }
    }
}

/// The `V::LANES` columns from `first` on of as many lines.
#[inline(always)]
fn transposed<V: Vector>(cpu: V::Cpu, lines: &[[V::Word; SIDE]], first: usize) -> [V; SIDE] {
    let mut x = [V::constant(cpu, 0); SIDE];
    for (x, line) in x.iter_mut().zip(&lines[..V::LANES]) {
        *x = V::load(cpu, &line[first..]);
    }
    exchange::<V, 8>(cpu, &mut x);
    exchange::<V, 4>(cpu, &mut x);
    exchange::<V, 2>(cpu, &mut x);
    exchange::<V, 1>(cpu, &mut x);
    x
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
