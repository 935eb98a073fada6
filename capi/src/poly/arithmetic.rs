//! Division and the elementary operations.

use super::{export, one, two};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// a = q b + r with deg r < deg b. The leading coefficient of b must be a unit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_div_rem(
    ring: *const polyntt_ring,
    q: *mut u64,
    q_len: usize,
    r: *mut u64,
    r_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("q", q, q_len), ("r", r, r_len)],
            [("a", a, a_len), ("b", b, b_len)],
            |_, [a, b]| a.poly()?.div_rem(&b.poly()?).map(two),
        )
    }
}

/// The derivative of a.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_derivative(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(("ring", ring), [("out", out, out_len)], [("a", a, a_len)], |_, [a]| {
            a.poly()?.derivative().map(one)
        })
    }
}

/// The integral of a with constant term 0. The integers 1 to deg a + 1 must be units.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_integral(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(("ring", ring), [("out", out, out_len)], [("a", a, a_len)], |_, [a]| {
            a.poly()?.integral().map(one)
        })
    }
}

/// out = a^exponent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_pow(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    exponent: u64,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(("ring", ring), [("out", out, out_len)], [("a", a, a_len)], |_, [a]| {
            a.poly()?.pow(exponent).map(one)
        })
    }
}

/// out = a(b).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_compose(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("out", out, out_len)],
            [("a", a, a_len), ("b", b, b_len)],
            |_, [a, b]| a.poly()?.compose(&b.poly()?).map(one),
        )
    }
}

/// out = a(x + c).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_taylor_shift(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    c: u64,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(("ring", ring), [("out", out, out_len)], [("a", a, a_len)], |_, [a]| {
            a.poly()?.taylor_shift(&c).map(one)
        })
    }
}
