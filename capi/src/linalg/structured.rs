//! Toeplitz, Hankel, Cauchy and Vandermonde matrices.

use polyntt::linalg::{Cauchy, Hankel, Toeplitz, Vandermonde};

use crate::boundary::{Output, export};
use crate::ring::polyntt_ring;

export!(
    /// out = A x, for the Toeplitz matrix with this first column and first row. Both start with the
    /// same entry.
    fn polyntt_toeplitz_apply(
        ring: &polyntt_ring,
        out: &mut [u64],
        column: &[u64],
        row: &[u64],
        x: &[u64],
    ) {
        out.write(&Toeplitz::new(&ring.0, column, row)?.apply(x)?)
    }

    /// A solution of A x = b, or POLYNTT_NO_SOLUTION, for the matrix of `polyntt_toeplitz_apply`.
    /// It may have any shape and rank.
    fn polyntt_toeplitz_solve(
        ring: &polyntt_ring,
        x: &mut [u64],
        column: &[u64],
        row: &[u64],
        b: &[u64],
    ) {
        x.write(&Toeplitz::new(&ring.0, column, row)?.solve(b)?)
    }

    /// out = A x, for the Hankel matrix with this first column and last row. The row starts as the
    /// column ends.
    fn polyntt_hankel_apply(
        ring: &polyntt_ring,
        out: &mut [u64],
        column: &[u64],
        row: &[u64],
        x: &[u64],
    ) {
        out.write(&Hankel::new(&ring.0, column, row)?.apply(x)?)
    }

    /// A solution of A x = b, or POLYNTT_NO_SOLUTION, for the matrix of `polyntt_hankel_apply`. It
    /// may have any shape and rank.
    fn polyntt_hankel_solve(
        ring: &polyntt_ring,
        x: &mut [u64],
        column: &[u64],
        row: &[u64],
        b: &[u64],
    ) {
        x.write(&Hankel::new(&ring.0, column, row)?.solve(b)?)
    }

    /// out = A x, for the matrix of all `1 / (u[i] - v[j])`.
    fn polyntt_cauchy_apply(ring: &polyntt_ring, out: &mut [u64], u: &[u64], v: &[u64], x: &[u64]) {
        out.write(&Cauchy::new(&ring.0, u, v)?.apply(x)?)
    }

    /// The solution of A x = b for the matrix of `polyntt_cauchy_apply`, which must be square and
    /// nonsingular.
    fn polyntt_cauchy_solve(ring: &polyntt_ring, x: &mut [u64], u: &[u64], v: &[u64], b: &[u64]) {
        x.write(&Cauchy::new(&ring.0, u, v)?.solve(b)?)
    }

    /// `out[j]` is the sum of `x[i] points[i]^j`. The Vandermonde matrix itself is
    /// `polyntt_evaluate`, and its inverse `polyntt_interpolate`.
    fn polyntt_vandermonde_apply_transpose(
        ring: &polyntt_ring,
        out: &mut [u64],
        points: &[u64],
        x: &[u64],
    ) {
        let sums = Vandermonde::new(&ring.0, points, out.len())?.apply_transpose(x)?;
        out.write(&sums)
    }

    /// The x whose sums, as in `polyntt_vandermonde_apply_transpose`, are b. The points are
    /// distinct.
    fn polyntt_vandermonde_solve_transpose(
        ring: &polyntt_ring,
        x: &mut [u64],
        points: &[u64],
        b: &[u64],
    ) {
        x.write(&Vandermonde::new(&ring.0, points, points.len())?.solve_transpose(b)?)
    }
);
