//! Structured matrices.

use polyntt::linalg::{Cauchy, Hankel, QuasiToeplitz, Toeplitz, Vandermonde};

use super::matrix;
use crate::boundary::{call, free};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// out = A x, for the Toeplitz matrix with this first column and first row.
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, column, row, x) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("out", out, out_len)?,
                args.input("column", column, column_len)?,
                args.input("row", row, row_len)?,
                args.input("x", x, x_len)?,
            )
        };
        out.write(&Toeplitz::new(&ring.0, &column, &row)?.apply(&x)?)
    })
}

/// A solution of A x = b for that matrix, of any shape and rank, or POLYNTT_NO_SOLUTION.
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, x, column, row, b) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("x", x, x_len)?,
                args.input("column", column, column_len)?,
                args.input("row", row, row_len)?,
                args.input("b", b, b_len)?,
            )
        };
        x.write(&Toeplitz::new(&ring.0, &column, &row)?.solve(&b)?)
    })
}

/// out = A x, for the Hankel matrix with this first column and last row.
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, column, row, x) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("out", out, out_len)?,
                args.input("column", column, column_len)?,
                args.input("row", row, row_len)?,
                args.input("x", x, x_len)?,
            )
        };
        out.write(&Hankel::new(&ring.0, &column, &row)?.apply(&x)?)
    })
}

/// A solution of A x = b for that matrix, of any shape and rank, or POLYNTT_NO_SOLUTION.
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, x, column, row, b) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("x", x, x_len)?,
                args.input("column", column, column_len)?,
                args.input("row", row, row_len)?,
                args.input("b", b, b_len)?,
            )
        };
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, u, v, x) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("out", out, out_len)?,
                args.input("u", u, u_len)?,
                args.input("v", v, v_len)?,
                args.input("x", x, x_len)?,
            )
        };
        out.write(&Cauchy::new(&ring.0, &u, &v)?.apply(&x)?)
    })
}

/// The solution of A x = b for that matrix, which must be square and nonsingular.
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, x, u, v, b) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("x", x, x_len)?,
                args.input("u", u, u_len)?,
                args.input("v", v, v_len)?,
                args.input("b", b, b_len)?,
            )
        };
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, points, x) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("out", out, out_len)?,
                args.input("points", points, points_len)?,
                args.input("x", x, x_len)?,
            )
        };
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, x, points, b) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("x", x, x_len)?,
                args.input("points", points, points_len)?,
                args.input("b", b, b_len)?,
            )
        };
        x.write(&Vandermonde::new(&ring.0, &points, points.len())?.solve_transpose(&b)?)
    })
}

/// A matrix A that is held as G and H with A - Z A Z^T = G H^T, where Z shifts down by one place.
/// Elimination needs a prime modulus, and its answers are certain for every seed.
pub struct polyntt_quasi_toeplitz(QuasiToeplitz);

/// Makes the matrix from g, which is `rows` by `len`, and h, which is `cols` by `len`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_new(
    ring: *const polyntt_ring,
    rows: usize,
    cols: usize,
    len: usize,
    g: *const u64,
    g_len: usize,
    h: *const u64,
    h_len: usize,
    out: *mut *mut polyntt_quasi_toeplitz,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, g, h) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("out", out, 1)?,
                args.input("g", g, g_len)?,
                args.input("h", h, h_len)?,
            )
        };
        let (g, h) = (matrix(&ring.0, rows, len, &g)?, matrix(&ring.0, cols, len, &h)?);
        out.give(polyntt_quasi_toeplitz(QuasiToeplitz::new(&g, &h)?));
        Ok(())
    })
}

/// Frees a quasi-Toeplitz matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_free(matrix: *mut polyntt_quasi_toeplitz) {
    // SAFETY: the crate's contract.
    unsafe { free(matrix) }
}

/// G and H, and their number of columns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_generator(
    matrix: *const polyntt_quasi_toeplitz,
    g: *mut u64,
    g_len: usize,
    h: *mut u64,
    h_len: usize,
    len: *mut usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (matrix, g, h, len) = unsafe {
            (
                args.handle("matrix", matrix)?,
                args.output("g", g, g_len)?,
                args.output("h", h, h_len)?,
                args.output("len", len, 1)?,
            )
        };
        let (left, right) = matrix.0.generator()?;
        h.fits(right.entries().len())?;
        g.write(left.entries())?;
        h.write(right.entries())?;
        len.write(&[left.shape().1])
    })
}

/// Makes a + b. Its generator is as long as both of theirs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_add(
    a: *const polyntt_quasi_toeplitz,
    b: *const polyntt_quasi_toeplitz,
    out: *mut *mut polyntt_quasi_toeplitz,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (a, b, out) =
            unsafe { (args.handle("a", a)?, args.handle("b", b)?, args.output("out", out, 1)?) };
        out.give(polyntt_quasi_toeplitz(a.0.sum(&b.0)?));
        Ok(())
    })
}

/// Makes a b. Its generator is one longer than both of theirs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_mul(
    a: *const polyntt_quasi_toeplitz,
    b: *const polyntt_quasi_toeplitz,
    out: *mut *mut polyntt_quasi_toeplitz,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (a, b, out) =
            unsafe { (args.handle("a", a)?, args.handle("b", b)?, args.output("out", out, 1)?) };
        out.give(polyntt_quasi_toeplitz(a.0.product(&b.0)?));
        Ok(())
    })
}

/// Makes the same matrix with a shortest generator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_compress(
    matrix: *const polyntt_quasi_toeplitz,
    out: *mut *mut polyntt_quasi_toeplitz,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (matrix, out) =
            unsafe { (args.handle("matrix", matrix)?, args.output("out", out, 1)?) };
        out.give(polyntt_quasi_toeplitz(matrix.0.compress()?));
        Ok(())
    })
}

/// Makes the inverse, or fails with POLYNTT_NOT_INVERTIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_inverse(
    matrix: *const polyntt_quasi_toeplitz,
    out: *mut *mut polyntt_quasi_toeplitz,
    seed: u64,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (matrix, out) =
            unsafe { (args.handle("matrix", matrix)?, args.output("out", out, 1)?) };
        out.give(polyntt_quasi_toeplitz(matrix.0.inverse(seed)?));
        Ok(())
    })
}

/// out = A x.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_apply(
    matrix: *const polyntt_quasi_toeplitz,
    out: *mut u64,
    out_len: usize,
    x: *const u64,
    x_len: usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (matrix, out, x) = unsafe {
            (
                args.handle("matrix", matrix)?,
                args.output("out", out, out_len)?,
                args.input("x", x, x_len)?,
            )
        };
        out.write(&matrix.0.apply(&x)?)
    })
}

/// A solution of A x = b, or POLYNTT_NO_SOLUTION.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_solve(
    matrix: *const polyntt_quasi_toeplitz,
    x: *mut u64,
    x_len: usize,
    b: *const u64,
    b_len: usize,
    seed: u64,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (matrix, x, b) = unsafe {
            (
                args.handle("matrix", matrix)?,
                args.output("x", x, x_len)?,
                args.input("b", b, b_len)?,
            )
        };
        x.write(&matrix.0.solve(&b, seed)?)
    })
}

/// The determinant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_det(
    matrix: *const polyntt_quasi_toeplitz,
    out: *mut u64,
    seed: u64,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (matrix, out) =
            unsafe { (args.handle("matrix", matrix)?, args.output("out", out, 1)?) };
        out.write(&[matrix.0.determinant(seed)?])
    })
}

/// The rank.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_rank(
    matrix: *const polyntt_quasi_toeplitz,
    out: *mut usize,
    seed: u64,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (matrix, out) =
            unsafe { (args.handle("matrix", matrix)?, args.output("out", out, 1)?) };
        out.write(&[matrix.0.rank(seed)?])
    })
}
