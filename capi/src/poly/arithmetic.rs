//! Division and the elementary operations.

use super::write_polys;
use crate::boundary::{arguments, call};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// a = q b + r with deg r < deg b. The leading coefficient of b must be a unit. The results always
/// fit a_len and b_len - 1 words.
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
    call(|| {
        arguments!(handles ring; out q[q_len], r[r_len]; in a[a_len], b[b_len]);
        write_polys([q, r], a.poly(ring)?.div_rem(&b.poly(ring)?)?.into())
    })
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
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len]);
        out.write(a.poly(ring)?.derivative()?.coefficients())
    })
}

/// The integral of a with constant term 0. The integers 1 to deg a + 1 must be units. It always
/// fits a_len + 1 words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_integral(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len]);
        out.write(a.poly(ring)?.integral()?.coefficients())
    })
}

/// out = a^exponent. It always fits exponent (deg a) + 1 words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_pow(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    exponent: u64,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len]);
        out.write(a.poly(ring)?.pow(exponent)?.coefficients())
    })
}

/// out = a(b). It always fits (deg a)(deg b) + 1 words.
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
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len], b[b_len]);
        out.write(a.poly(ring)?.compose(&b.poly(ring)?)?.coefficients())
    })
}

/// out = a(x + c). It always fits a_len words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_taylor_shift(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    c: u64,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len]);
        out.write(a.poly(ring)?.taylor_shift(&c)?.coefficients())
    })
}
