//! Matrices of small displacement rank.

use polyntt::linalg::QuasiToeplitz;

use crate::boundary::{arguments, call, free};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// A matrix A that is held as G and H with A - Z A Z^T = G H^T, where Z shifts down by one place.
/// Elimination needs a prime modulus, and its answers are certain for every seed.
pub struct polyntt_quasi_toeplitz(QuasiToeplitz);

/// Makes the matrix from g, which is `rows` by `width`, and h, which is `cols` by `width`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_new(
    ring: *const polyntt_ring,
    rows: usize,
    cols: usize,
    width: usize,
    g: *const u64,
    g_len: usize,
    h: *const u64,
    h_len: usize,
    out: *mut *mut polyntt_quasi_toeplitz,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out; in g[g_len], h[h_len]);
        let (g, h) = (g.matrix(ring, rows, width)?, h.matrix(ring, cols, width)?);
        out.give(polyntt_quasi_toeplitz(QuasiToeplitz::new(&g, &h)?))
    })
}

/// Frees a quasi-Toeplitz matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_free(matrix: *mut polyntt_quasi_toeplitz) {
    // SAFETY: the crate's contract.
    unsafe { free(matrix) }
}

/// G and H, and their number of columns. If g_len and h_len are both 0, only that number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_generator(
    matrix: *const polyntt_quasi_toeplitz,
    g: *mut u64,
    g_len: usize,
    h: *mut u64,
    h_len: usize,
    width: *mut usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles matrix; out g[g_len], h[h_len], width);
        if g.len() > 0 || h.len() > 0 {
            let (left, right) = matrix.0.generator()?;
            h.fits(right.entries().len())?;
            g.write(left.entries())?;
            h.write(right.entries())?;
        }
        width.set(matrix.0.generator_len())
    })
}

/// Makes a + b. The width of its generator is the sum of theirs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_add(
    a: *const polyntt_quasi_toeplitz,
    b: *const polyntt_quasi_toeplitz,
    out: *mut *mut polyntt_quasi_toeplitz,
) -> polyntt_status {
    call(|| {
        arguments!(handles a, b; out out);
        out.give(polyntt_quasi_toeplitz(a.0.sum(&b.0)?))
    })
}

/// Makes a b. The width of its generator is the sum of theirs, plus 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_mul(
    a: *const polyntt_quasi_toeplitz,
    b: *const polyntt_quasi_toeplitz,
    out: *mut *mut polyntt_quasi_toeplitz,
) -> polyntt_status {
    call(|| {
        arguments!(handles a, b; out out);
        out.give(polyntt_quasi_toeplitz(a.0.product(&b.0)?))
    })
}

/// Makes the same matrix with a generator of the least width.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_compress(
    matrix: *const polyntt_quasi_toeplitz,
    out: *mut *mut polyntt_quasi_toeplitz,
) -> polyntt_status {
    call(|| {
        arguments!(handles matrix; out out);
        out.give(polyntt_quasi_toeplitz(matrix.0.compress()?))
    })
}

/// Makes the inverse, or fails with POLYNTT_NOT_INVERTIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_inverse(
    matrix: *const polyntt_quasi_toeplitz,
    seed: u64,
    out: *mut *mut polyntt_quasi_toeplitz,
) -> polyntt_status {
    call(|| {
        arguments!(handles matrix; out out);
        out.give(polyntt_quasi_toeplitz(matrix.0.inverse(seed)?))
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
    call(|| {
        arguments!(handles matrix; out out[out_len]; in x[x_len]);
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
    call(|| {
        arguments!(handles matrix; out x[x_len]; in b[b_len]);
        x.write(&matrix.0.solve(&b, seed)?)
    })
}

/// The determinant of a square matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_det(
    matrix: *const polyntt_quasi_toeplitz,
    out: *mut u64,
    seed: u64,
) -> polyntt_status {
    call(|| {
        arguments!(handles matrix; out out);
        out.set(matrix.0.determinant(seed)?)
    })
}

/// The rank.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_quasi_toeplitz_rank(
    matrix: *const polyntt_quasi_toeplitz,
    out: *mut usize,
    seed: u64,
) -> polyntt_status {
    call(|| {
        arguments!(handles matrix; out out);
        out.set(matrix.0.rank(seed)?)
    })
}
