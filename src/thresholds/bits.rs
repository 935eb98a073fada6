//! Packed bits. Lengths are in words, and those of a product are of its shorter operand.

use polyntt_kernels::binary::MAX_SCHOOLBOOK_WORDS;

/// Where each method for a product starts.
#[derive(Clone, Copy, Debug)]
pub struct Crossovers {
    pub karatsuba: usize,
    /// The same for half of a product, of which the schoolbook does only half the work.
    pub partial: usize,
    pub toom: usize,
    pub transform: usize,
}

/// For a multiplier that takes so many products at once, or 0 for portable code.
#[inline]
pub fn crossovers(width: usize) -> Crossovers {
    match width {
        0 => Crossovers { karatsuba: 6, partial: 32, toom: 48, transform: 256 },
        1 => Crossovers { karatsuba: 32, partial: MAX_SCHOOLBOOK_WORDS, toom: 120, transform: 256 },
        _ => Crossovers { karatsuba: 48, partial: MAX_SCHOOLBOOK_WORDS, toom: 180, transform: 384 },
    }
}

/// A transform is cut short in steps of this part of its power of two, but of no fewer points.
pub const TRUNCATION_STEPS: usize = 32;
pub const LEAST_TRUNCATION: usize = 64;

/// An operand that is so many times longer than the other is multiplied in pieces.
pub const PIECES_RATIO: usize = 6;

/// A change of basis runs breadth first on so many words, in the nearest cache.
pub const CONVERSION_WORDS: usize = 2048;

/// Modulo 2, coefficients are packed for a product with so many products of them, and for a
/// division or a gcd of so many.
pub const PACKED_PRODUCTS: usize = 256;
pub const PACKED_LEN: usize = 24;

/// The same for a matrix whose dimensions are all at least this.
pub const PACKED_SIZE: usize = 12;

/// A quotient comes in blocks as long as the divisor, but of no fewer words than this.
pub const LEAST_BLOCK: usize = 16;

/// Lehmer's method lowers the degree by at most this; more takes the half-gcd's recursion.
pub const LEHMER_BITS: usize = 4096;

/// From this degree of the modulus on, a composition can beat repeated squaring.
pub const COMPOSITION_DEGREE: usize = 600;

/// Strassen's recursion splits a product of matrices while every dimension is at least this.
pub const STRASSEN_BITS: usize = 3072;

/// The rows of the left matrix, its words and the words of the right one that a product takes at
/// a time. The maps of four outputs fill half of the nearest cache, and the right part half of the
/// second.
pub const PANEL: [usize; 3] = [2048, 16, 32];
