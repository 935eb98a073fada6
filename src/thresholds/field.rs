//! Products over finite fields. Lengths are those of the shorter operand.

/// Polynomials over bytes go from the schoolbook to Karatsuba's method here.
pub const BYTE_KARATSUBA_LEN: usize = 384;

/// The same over words.
pub const WORD_KARATSUBA_LEN: usize = 48;

/// The schoolbook computes only the part of a product that is asked for, so for a part it keeps its
/// lead this many times longer.
pub const PARTIAL_SCHOOLBOOK_FACTOR: usize = 4;

/// Beyond this, words that hold the elements of a small field are narrowed to bytes for a product.
pub const NARROWING_LEN: usize = 8;

/// Polynomials over GF(2^degree) go from Karatsuba's method to packed bits or digits here.
pub fn binary_long_len(degree: u32, is_portable: bool) -> usize {
    match (degree as usize, is_portable) {
        (degree @ ..=8, false) => 16 * degree * degree,
        (degree @ ..=16, _) => 4 * degree,
        (..=32, _) => 128,
        _ => 512,
    }
}

/// Up to this many terms, a field polynomial reduces term by term, and elements of GF(p^k) with
/// this many digits are multiplied on the stack.
pub const SCALAR_DEGREE: usize = 12;

/// Polynomials over a field with Zech's logarithms go to Kronecker's substitution here.
pub fn zech_kronecker_len(degree: usize) -> usize {
    4 * degree
}
