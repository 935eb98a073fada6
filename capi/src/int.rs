//! Big integers on 64-bit limbs, and polynomials with big coefficients.

use std::ffi::c_char;

use polyntt::Result;
use polyntt::int::{self, limbs};

use crate::boundary::{call, invalid};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// The body of an export with one output and two inputs.
#[inline]
unsafe fn binary(
    (out, out_len): (*mut u64, usize),
    (a, a_len): (*const u64, usize),
    (b, b_len): (*const u64, usize),
    operation: impl FnOnce(&mut [u64], &[u64], &[u64]) -> Result<()>,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (mut out, a, b) = unsafe {
            (
                args.output("out", out, out_len)?,
                args.input("a", a, a_len)?,
                args.input("b", b, b_len)?,
            )
        };
        operation(out.slice(), &a, &b)
    })
}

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
    // SAFETY: the crate's contract.
    unsafe { binary((out, out_len), (a, a_len), (b, b_len), limbs::product) }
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (mut q, mut r, a, b) = unsafe {
            (
                args.output("q", q, q_len)?,
                args.output("r", r, r_len)?,
                args.input("a", a, a_len)?,
                args.input("b", b, b_len)?,
            )
        };
        limbs::div_rem(q.slice(), r.slice(), &a, &b)
    })
}

/// g = gcd(a, b), on limbs; gcd(0, 0) = 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_int_gcd(
    g: *mut u64,
    g_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { binary((g, g_len), (a, a_len), (b, b_len), limbs::gcd) }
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (mut g, mut s, mut t, a, b) = unsafe {
            (
                args.output("g", g, g_len)?,
                args.output("s", s, s_len)?,
                args.output("t", t, t_len)?,
                args.input("a", a, a_len)?,
                args.input("b", b, b_len)?,
            )
        };
        limbs::xgcd(g.slice(), s.slice(), t.slice(), &a, &b)
    })
}

/// Reads a natural number into limbs, from text_len digits in a radix from 2 to 36.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_int_parse(
    out: *mut u64,
    out_len: usize,
    text: *const c_char,
    text_len: usize,
    radix: u32,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (mut out, text) = unsafe {
            (args.output("out", out, out_len)?, args.input("text", text.cast::<u8>(), text_len)?)
        };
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (text, a) = unsafe {
            (args.output("text", text.cast::<u8>(), text_len)?, args.input("a", a, a_len)?)
        };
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
    // SAFETY: the crate's contract.
    unsafe { binary((residues, residues_len), (a, a_len), (moduli, moduli_len), limbs::remainders) }
}

/// The limbs of the least natural number with these residues modulo pairwise coprime moduli.
///
/// It always fits moduli_len limbs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_int_crt(
    out: *mut u64,
    out_len: usize,
    residues: *const u64,
    residues_len: usize,
    moduli: *const u64,
    moduli_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { binary((out, out_len), (residues, residues_len), (moduli, moduli_len), limbs::crt) }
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
    // SAFETY: the crate's contract.
    unsafe {
        binary((out, out_len), (a, a_len), (b, b_len), |out, a, b| {
            limbs::poly_product((out, out_width), (a, a_width), (b, b_width))
        })
    }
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (mut out, a, b, modulus) = unsafe {
            (
                args.output("out", out, out_len)?,
                args.input("a", a, a_len)?,
                args.input("b", b, b_len)?,
                args.input("modulus", modulus, modulus_len)?,
            )
        };
        limbs::poly_product_mod(out.slice(), &a, &b, &modulus)
    })
}

/// out = a b for dense polynomials in several variables, as arrays in row-major order.
///
/// A shape has, for each variable, one more than the bound on its degree. The product's is
/// `a_shape[i] + b_shape[i] - 1`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_mul_multivariate(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    a_shape: *const usize,
    a_shape_len: usize,
    b: *const u64,
    b_len: usize,
    b_shape: *const usize,
    b_shape_len: usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, mut out, a, a_shape, b, b_shape) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("out", out, out_len)?,
                args.input("a", a, a_len)?,
                args.input("a_shape", a_shape, a_shape_len)?,
                args.input("b", b, b_len)?,
                args.input("b_shape", b_shape, b_shape_len)?,
            )
        };
        int::multivariate_product_zn(&ring.0, out.slice(), (&a, &a_shape), (&b, &b_shape))
    })
}
