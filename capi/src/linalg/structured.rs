//! Toeplitz, Hankel, Cauchy and Vandermonde matrices.

use polyntt::linalg::{Cauchy, Hankel, Toeplitz, Vandermonde};

use crate::boundary::{arguments, call};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// out = A x, for the Toeplitz matrix with this first column and first row. Both start with the
/// same entry.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_toeplitz_apply(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    column: *const u64,
    column_len: usize,
    row: *const u64,
    row_len: usize,
    x: *const u64,
    x_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in column[column_len], row[row_len], x[x_len]);
        out.write(&Toeplitz::new(&ring.0, &column, &row)?.apply(&x)?)
    })
}

/// A solution of A x = b, or POLYNTT_NO_SOLUTION, for the matrix of `polyntt_toeplitz_apply`. It
/// may have any shape and rank.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_toeplitz_solve(
    ring: *const polyntt_ring,
    x: *mut u64,
    x_len: usize,
    column: *const u64,
    column_len: usize,
    row: *const u64,
    row_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out x[x_len]; in column[column_len], row[row_len], b[b_len]);
        x.write(&Toeplitz::new(&ring.0, &column, &row)?.solve(&b)?)
    })
}

/// out = A x, for the Hankel matrix with this first column and last row. The row starts as the
/// column ends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_hankel_apply(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    column: *const u64,
    column_len: usize,
    row: *const u64,
    row_len: usize,
    x: *const u64,
    x_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in column[column_len], row[row_len], x[x_len]);
        out.write(&Hankel::new(&ring.0, &column, &row)?.apply(&x)?)
    })
}

/// A solution of A x = b, or POLYNTT_NO_SOLUTION, for the matrix of `polyntt_hankel_apply`. It may
/// have any shape and rank.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_hankel_solve(
    ring: *const polyntt_ring,
    x: *mut u64,
    x_len: usize,
    column: *const u64,
    column_len: usize,
    row: *const u64,
    row_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out x[x_len]; in column[column_len], row[row_len], b[b_len]);
        x.write(&Hankel::new(&ring.0, &column, &row)?.solve(&b)?)
    })
}

/// out = A x, for the matrix of all `1 / (u[i] - v[j])`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_cauchy_apply(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    u: *const u64,
    u_len: usize,
    v: *const u64,
    v_len: usize,
    x: *const u64,
    x_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in u[u_len], v[v_len], x[x_len]);
        out.write(&Cauchy::new(&ring.0, &u, &v)?.apply(&x)?)
    })
}

/// The solution of A x = b for the matrix of `polyntt_cauchy_apply`, which must be square and
/// nonsingular.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_cauchy_solve(
    ring: *const polyntt_ring,
    x: *mut u64,
    x_len: usize,
    u: *const u64,
    u_len: usize,
    v: *const u64,
    v_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out x[x_len]; in u[u_len], v[v_len], b[b_len]);
        x.write(&Cauchy::new(&ring.0, &u, &v)?.solve(&b)?)
    })
}

/// `out[j]` is the sum of `x[i] points[i]^j`. The Vandermonde matrix itself is `polyntt_evaluate`,
/// and its inverse `polyntt_interpolate`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_vandermonde_apply_transpose(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    points: *const u64,
    points_len: usize,
    x: *const u64,
    x_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in points[points_len], x[x_len]);
        let sums = Vandermonde::new(&ring.0, &points, out.len())?.apply_transpose(&x)?;
        out.write(&sums)
    })
}

/// The x whose sums, as in `polyntt_vandermonde_apply_transpose`, are b. The points are distinct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_vandermonde_solve_transpose(
    ring: *const polyntt_ring,
    x: *mut u64,
    x_len: usize,
    points: *const u64,
    points_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out x[x_len]; in points[points_len], b[b_len]);
        x.write(&Vandermonde::new(&ring.0, &points, points.len())?.solve_transpose(&b)?)
    })
}
