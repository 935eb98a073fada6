//! Big integers on 64-bit limbs, and polynomials with big coefficients.

use std::ffi::c_char;

use polyntt::int::limbs;

use crate::boundary::{arguments, call, invalid};
use crate::status::polyntt_status;

/// out = a b, for natural numbers in 64-bit limbs, least significant first, as GMP's.
///
/// The product always fits a_len + b_len limbs. Passing one array as both operands computes a
/// square, which is faster.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_int_mul(
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(out out[out_len]; in a[a_len], b[b_len]);
        limbs::product(out.slice(), &a, &b)
    })
}

/// a = q b + r with r < b, on limbs. The results always fit a_len and b_len limbs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_int_div_rem(
    q: *mut u64,
    q_len: usize,
    r: *mut u64,
    r_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(out q[q_len], r[r_len]; in a[a_len], b[b_len]);
        limbs::div_rem(q.slice(), r.slice(), &a, &b)
    })
}

/// g = gcd(a, b), on limbs; gcd(0, 0) = 0. It always fits the length of the longer operand.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_int_gcd(
    g: *mut u64,
    g_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(out g[g_len]; in a[a_len], b[b_len]);
        limbs::gcd(g.slice(), &a, &b)
    })
}

/// s a - t b = g = gcd(a, b), on limbs, with 0 < s <= b / g and 0 <= t < a / g.
///
/// Neither operand may be zero. The results always fit b_len, b_len and a_len limbs. If g is 1,
/// then s is the inverse of a modulo b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_int_xgcd(
    g: *mut u64,
    g_len: usize,
    s: *mut u64,
    s_len: usize,
    t: *mut u64,
    t_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(out g[g_len], s[s_len], t[t_len]; in a[a_len], b[b_len]);
        limbs::xgcd(g.slice(), s.slice(), t.slice(), &a, &b)
    })
}

/// Reads a natural number into limbs, from text_len digits in a radix from 2 to 36. There is no
/// sign, prefix or terminating zero byte.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_int_parse(
    out: *mut u64,
    out_len: usize,
    text: *const c_char,
    text_len: usize,
    radix: u32,
) -> polyntt_status {
    let text = text.cast::<u8>();
    call(|| {
        arguments!(out out[out_len]; in text[text_len]);
        let text = str::from_utf8(&text).map_err(|error| invalid("text", error.to_string()))?;
        limbs::parse(out.slice(), text, radix)
    })
}

/// Writes the limbs a as digits in a radix from 2 to 36, followed by at least one zero byte.
///
/// In decimal, 20 a_len + 2 bytes always suffice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_int_format(
    text: *mut c_char,
    text_len: usize,
    a: *const u64,
    a_len: usize,
    radix: u32,
) -> polyntt_status {
    let text = text.cast::<u8>();
    call(|| {
        arguments!(out text[text_len]; in a[a_len]);
        let digits = limbs::format(&a, radix)?;
        text.fits(digits.len() + 1)?;
        text.write(digits.as_bytes())
    })
}

/// The residues of the limbs a modulo each of the moduli, which need not be coprime.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_int_remainders(
    residues: *mut u64,
    residues_len: usize,
    a: *const u64,
    a_len: usize,
    moduli: *const u64,
    moduli_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(out residues[residues_len]; in a[a_len], moduli[moduli_len]);
        limbs::remainders(residues.slice(), &a, &moduli)
    })
}

/// The limbs of the least natural number with these residues modulo pairwise coprime moduli.
///
/// It always fits moduli_len limbs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_int_chinese_remainder(
    out: *mut u64,
    out_len: usize,
    residues: *const u64,
    residues_len: usize,
    moduli: *const u64,
    moduli_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(out out[out_len]; in residues[residues_len], moduli[moduli_len]);
        limbs::chinese_remainder(out.slice(), &residues, &moduli)
    })
}

/// out = a b for polynomials over the integers, whose coefficients are in two's complement.
///
/// Lengths count limbs, and each width is the number of limbs in one coefficient of its array: an
/// array of int64_t has width 1. An out_width of a_width + b_width + 1 always suffices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_int_poly_mul(
    out: *mut u64,
    out_len: usize,
    out_width: usize,
    a: *const u64,
    a_len: usize,
    a_width: usize,
    b: *const u64,
    b_len: usize,
    b_width: usize,
) -> polyntt_status {
    call(|| {
        arguments!(out out[out_len]; in a[a_len], b[b_len]);
        limbs::poly_product((out.slice(), out_width), (&a, a_width), (&b, b_width))
    })
}

/// out = a b for polynomials modulo a natural number. Each coefficient has modulus_len limbs, and
/// lengths count limbs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_int_poly_mul_mod(
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
    modulus: *const u64,
    modulus_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(out out[out_len]; in a[a_len], b[b_len], modulus[modulus_len]);
        limbs::poly_product_mod(out.slice(), &a, &b, &modulus)
    })
}
