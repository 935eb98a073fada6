//! Matrices of small displacement rank.

use polyntt::linalg::QuasiToeplitz;

use crate::boundary::{Named, Output, Slot, export};
use crate::ring::polyntt_ring;

/// A matrix A that is held as G and H with A - Z A Z^T = G H^T, where Z shifts down by one place.
/// Elimination needs a prime modulus, and its answers are certain for every seed.
pub struct polyntt_quasi_toeplitz(QuasiToeplitz);

export!(
    /// Makes the matrix from g, which is `rows` by `width`, and h, which is `cols` by `width`.
    fn polyntt_quasi_toeplitz_new(
        ring: &polyntt_ring,
        rows: usize,
        cols: usize,
        width: usize,
        g: Named<u64>,
        h: Named<u64>,
        out: Slot<*mut polyntt_quasi_toeplitz>,
    ) {
        let (g, h) = (g.matrix(ring, rows, width)?, h.matrix(ring, cols, width)?);
        out.give(polyntt_quasi_toeplitz(QuasiToeplitz::new(&g, &h)?))
    }
);

/// Frees a quasi-Toeplitz matrix.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_quasi_toeplitz_free(matrix: Option<Box<polyntt_quasi_toeplitz>>) {
    drop(matrix);
}

export!(
    /// G and H, and their number of columns. If g_len and h_len are both 0, only that number.
    fn polyntt_quasi_toeplitz_generator(
        matrix: &polyntt_quasi_toeplitz,
        g: &mut [u64],
        h: &mut [u64],
        width: Slot<usize>,
    ) {
        if !g.is_empty() || !h.is_empty() {
            let (left, right) = matrix.0.generator()?;
            h.fits(right.entries().len())?;
            g.write(left.entries())?;
            h.write(right.entries())?;
        }
        width.set(matrix.0.generator_len())
    }

    /// Makes a + b. The width of its generator is the sum of theirs.
    fn polyntt_quasi_toeplitz_add(
        a: &polyntt_quasi_toeplitz,
        b: &polyntt_quasi_toeplitz,
        out: Slot<*mut polyntt_quasi_toeplitz>,
    ) {
        out.give(polyntt_quasi_toeplitz(a.0.sum(&b.0)?))
    }

    /// Makes a b. The width of its generator is the sum of theirs, plus 1.
    fn polyntt_quasi_toeplitz_mul(
        a: &polyntt_quasi_toeplitz,
        b: &polyntt_quasi_toeplitz,
        out: Slot<*mut polyntt_quasi_toeplitz>,
    ) {
        out.give(polyntt_quasi_toeplitz(a.0.product(&b.0)?))
    }

    /// Makes the same matrix with a generator of the least width.
    fn polyntt_quasi_toeplitz_compress(
        matrix: &polyntt_quasi_toeplitz,
        out: Slot<*mut polyntt_quasi_toeplitz>,
    ) {
        out.give(polyntt_quasi_toeplitz(matrix.0.compress()?))
    }

    /// Makes the inverse, or fails with POLYNTT_NOT_INVERTIBLE.
    fn polyntt_quasi_toeplitz_inverse(
        matrix: &polyntt_quasi_toeplitz,
        seed: u64,
        out: Slot<*mut polyntt_quasi_toeplitz>,
    ) {
        out.give(polyntt_quasi_toeplitz(matrix.0.inverse(seed)?))
    }

    /// out = A x.
    fn polyntt_quasi_toeplitz_apply(matrix: &polyntt_quasi_toeplitz, out: &mut [u64], x: &[u64]) {
        out.write(&matrix.0.apply(x)?)
    }

    /// A solution of A x = b, or POLYNTT_NO_SOLUTION.
    fn polyntt_quasi_toeplitz_solve(
        matrix: &polyntt_quasi_toeplitz,
        x: &mut [u64],
        b: &[u64],
        seed: u64,
    ) {
        x.write(&matrix.0.solve(b, seed)?)
    }

    /// The determinant of a square matrix.
    fn polyntt_quasi_toeplitz_det(matrix: &polyntt_quasi_toeplitz, out: Slot<u64>, seed: u64) {
        out.set(matrix.0.determinant(seed)?)
    }

    /// The rank.
    fn polyntt_quasi_toeplitz_rank(matrix: &polyntt_quasi_toeplitz, out: Slot<usize>, seed: u64) {
        out.set(matrix.0.rank(seed)?)
    }
);
