//! Randomized checks of products.

use std::ffi::c_int;

use polyntt::codes::checks;

use crate::boundary::{arguments, call};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// Sets `out` to 1 if c = a b and to 0 if not, in linear time for a prime modulus, or by
/// multiplying where that is faster. A false product passes with a probability of at most 2^-64, if
/// whoever made it did not know the seed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_check_mul(
    ring: *const polyntt_ring,
    out: *mut c_int,
    c: *const u64,
    c_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
    seed: u64,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out; in c[c_len], a[a_len], b[b_len]);
        out.set(checks::is_product(&ring.0, &c, &a, &b, seed)?.into())
    })
}

/// As `polyntt_check_mul`, for matrices stored row by row: a is rows by inner, and b inner by cols.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_check_matrix_mul(
    ring: *const polyntt_ring,
    out: *mut c_int,
    c: *const u64,
    c_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
    rows: usize,
    inner: usize,
    cols: usize,
    seed: u64,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out; in c[c_len], a[a_len], b[b_len]);
        let (a, b) = (a.matrix(ring, rows, inner)?, b.matrix(ring, inner, cols)?);
        out.set(checks::is_matrix_product(&c.matrix(ring, rows, cols)?, &a, &b, seed)?.into())
    })
}
