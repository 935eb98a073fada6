//! Randomized checks of products.

use std::ffi::c_int;

use polyntt::codes::checks;
use polyntt::linalg::Matrix;

use crate::boundary::call;
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// Sets `out` to 1 if c = a b and to 0 if not, in linear time for a prime modulus. A false product
/// passes with a probability of at most 2^-64, if whoever made it did not know the seed.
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, c, a, b) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("out", out, 1)?,
                args.input("c", c, c_len)?,
                args.input("a", a, a_len)?,
                args.input("b", b, b_len)?,
            )
        };
        out.write(&[checks::is_product(&ring.0, &c, &a, &b, seed)?.into()])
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, c, a, b) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("out", out, 1)?,
                args.input("c", c, c_len)?,
                args.input("a", a, a_len)?,
                args.input("b", b, b_len)?,
            )
        };
        let (a, b) = (Matrix::new(&ring.0, rows, inner, a)?, Matrix::new(&ring.0, inner, cols, b)?);
        let c = Matrix::new(&ring.0, rows, cols, c)?;
        out.write(&[checks::is_matrix_product(&c, &a, &b, seed)?.into()])
    })
}
