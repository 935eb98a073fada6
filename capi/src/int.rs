//! Big integers on 64-bit limbs, and polynomials with big coefficients.

use polyntt::int::limbs;

use crate::boundary::{Char, Output, export};
use crate::checks::invalid;

/// Whether the library multiplies numbers of so many limbs without floating point.
fn is_integer_only(a_len: usize, b_len: usize) -> bool {
    a_len.min(b_len) <= 40 && a_len.max(b_len) <= 2000
}

export!(
    /// out = a b, for natural numbers in 64-bit limbs, least significant first, as GMP's.
    ///
    /// The product always fits a_len + b_len limbs. Passing one array as both operands computes a
    /// square, which is faster.
    #[integer_only(is_integer_only(a.len, b.len))]
    fn polyntt_int_mul(out: &mut [u64], a: &[u64], b: &[u64]) {
        limbs::product(out, a, b)
    }

    /// a = q b + r with r < b, on limbs. The results always fit a_len and b_len limbs.
    fn polyntt_int_div_rem(q: &mut [u64], r: &mut [u64], a: &[u64], b: &[u64]) {
        limbs::div_rem(q, r, a, b)
    }

    /// g = gcd(a, b), on limbs; gcd(0, 0) = 0. It always fits the length of the longer operand.
    fn polyntt_int_gcd(g: &mut [u64], a: &[u64], b: &[u64]) {
        limbs::gcd(g, a, b)
    }

    /// s a - t b = g = gcd(a, b), on limbs, with 0 < s <= b / g and 0 <= t < a / g.
    ///
    /// Neither operand may be zero. The results always fit b_len, b_len and a_len limbs. If g is 1,
    /// then s is the inverse of a modulo b.
    fn polyntt_int_xgcd(g: &mut [u64], s: &mut [u64], t: &mut [u64], a: &[u64], b: &[u64]) {
        limbs::xgcd(g, s, t, a, b)
    }

    /// Reads a natural number into limbs, from text_len digits in a radix from 2 to 36. There is no
    /// sign, prefix or terminating zero byte.
    fn polyntt_int_parse(out: &mut [u64], text: &[Char], radix: u32) {
        let text = str::from_utf8(text).map_err(|error| invalid("text", error.to_string()))?;
        limbs::parse(out, text, radix)
    }

    /// Writes the limbs a as digits in a radix from 2 to 36, followed by at least one zero byte.
    ///
    /// In decimal, 20 a_len + 2 bytes always suffice.
    fn polyntt_int_format(text: &mut [Char], a: &[u64], radix: u32) {
        let digits = limbs::format(a, radix)?;
        text.fits(digits.len() + 1)?;
        text.write(digits.as_bytes())
    }

    /// The residues of the limbs a modulo each of the moduli, which need not be coprime.
    fn polyntt_int_remainders(residues: &mut [u64], a: &[u64], moduli: &[u64]) {
        limbs::remainders(residues, a, moduli)
    }

    /// The limbs of the least natural number with these residues modulo pairwise coprime moduli.
    ///
    /// It always fits moduli_len limbs.
    fn polyntt_int_chinese_remainder(out: &mut [u64], residues: &[u64], moduli: &[u64]) {
        limbs::chinese_remainder(out, residues, moduli)
    }

    /// out = a b for polynomials over the integers, whose coefficients are in two's complement.
    ///
    /// Lengths count limbs, and each width is the number of limbs in one coefficient of its array:
    /// an array of int64_t has width 1. An out_width of a_width + b_width + 1 always suffices.
    fn polyntt_int_poly_mul(
        out: &mut [u64],
        out_width: usize,
        a: &[u64],
        a_width: usize,
        b: &[u64],
        b_width: usize,
    ) {
        limbs::poly_product((out, out_width), (a, a_width), (b, b_width))
    }

    /// out = a b for polynomials modulo a natural number. Each coefficient has modulus_len limbs,
    /// and lengths count limbs.
    fn polyntt_int_poly_mul_mod(out: &mut [u64], a: &[u64], b: &[u64], modulus: &[u64]) {
        limbs::poly_product_mod(out, a, b, modulus)
    }
);
