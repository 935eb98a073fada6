//! Dense matrices modulo n.

use crate::boundary::{arguments, call};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// out = a b, where a is `rows` by `inner` and b is `inner` by `cols`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_matrix_mul(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
    rows: usize,
    inner: usize,
    cols: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len], b[b_len]);
        let (a, b) = (a.matrix(ring, rows, inner)?, b.matrix(ring, inner, cols)?);
        out.write(a.product(&b)?.entries())
    })
}

/// The determinant of a matrix that is `size` by `size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_matrix_det(
    ring: *const polyntt_ring,
    out: *mut u64,
    a: *const u64,
    a_len: usize,
    size: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out; in a[a_len]);
        out.set(a.matrix(ring, size, size)?.determinant()?)
    })
}

/// The rank of a matrix that is `rows` by `cols`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_matrix_rank(
    ring: *const polyntt_ring,
    out: *mut usize,
    a: *const u64,
    a_len: usize,
    rows: usize,
    cols: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out; in a[a_len]);
        out.set(a.matrix(ring, rows, cols)?.rank()?)
    })
}

/// The inverse of a matrix that is `size` by `size`, or POLYNTT_NOT_INVERTIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_matrix_inverse(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    size: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len]);
        out.write(a.matrix(ring, size, size)?.inverse()?.entries())
    })
}

/// The solution of a x = b whose free unknowns are zero, or POLYNTT_NO_SOLUTION. a is `rows` by
/// `cols`, b has `rows` entries, and x has `cols`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_matrix_solve(
    ring: *const polyntt_ring,
    x: *mut u64,
    x_len: usize,
    a: *const u64,
    a_len: usize,
    rows: usize,
    cols: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out x[x_len]; in a[a_len], b[b_len]);
        x.write(&a.matrix(ring, rows, cols)?.solve(&b)?)
    })
}

/// A basis of the solutions of a x = 0: `count` vectors of length `cols`, one after the other.
/// cols^2 words always suffice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_matrix_kernel(
    ring: *const polyntt_ring,
    basis: *mut u64,
    basis_len: usize,
    count: *mut usize,
    a: *const u64,
    a_len: usize,
    rows: usize,
    cols: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out basis[basis_len], count; in a[a_len]);
        let kernel = a.matrix(ring, rows, cols)?.kernel()?;
        basis.write(kernel.entries())?;
        count.set(kernel.shape().0)
    })
}
