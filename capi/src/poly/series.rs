//! Power series. The precision is the output's length.

use crate::boundary::{arguments, call};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// out = 1 / a mod x^out_len. The constant term must be a unit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_inv_series(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len]);
        out.write(a.poly(ring)?.inv_series(out_len)?.coefficients())
    })
}

/// out = a / b mod x^out_len. The constant term of b must be a unit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_div_series(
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
        out.write(a.poly(ring)?.div_series(&b.poly(ring)?, out_len)?.coefficients())
    })
}

/// The square root of a mod x^out_len that has the smaller lowest coefficient. The modulus must be
/// odd, and prime unless the lowest coefficient of a is 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_sqrt_series(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len]);
        out.write(a.poly(ring)?.sqrt_series(out_len)?.coefficients())
    })
}

/// out = log a mod x^out_len. The constant term must be 1, and 1 to out_len - 1 units.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_log_series(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len]);
        out.write(a.poly(ring)?.log_series(out_len)?.coefficients())
    })
}

/// out = exp a mod x^out_len. The constant term must be 0, and 1 to out_len - 1 units.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_exp_series(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len]);
        out.write(a.poly(ring)?.exp_series(out_len)?.coefficients())
    })
}

/// out = a^exponent mod x^out_len.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_pow_series(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    exponent: u64,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len]);
        out.write(a.poly(ring)?.pow_series(exponent, out_len)?.coefficients())
    })
}

/// out = a(b) mod x^out_len. The constant term of b must be 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_compose_series(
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
        out.write(a.poly(ring)?.compose_series(&b.poly(ring)?, out_len)?.coefficients())
    })
}

/// a(out) = x mod x^out_len. The constant term must be 0, and the next a unit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_revert_series(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len]);
        out.write(a.poly(ring)?.revert_series(out_len)?.coefficients())
    })
}
