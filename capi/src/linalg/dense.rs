//! Dense matrices modulo n.

use crate::boundary::{Named, Output, Slot, export};
use crate::ring::polyntt_ring;

export!(
    /// out = a b, where a is `rows` by `inner` and b is `inner` by `cols`.
    fn polyntt_matrix_mul(
        ring: &polyntt_ring,
        out: &mut [u64],
        a: Named<u64>,
        b: Named<u64>,
        rows: usize,
        inner: usize,
        cols: usize,
    ) {
        let (a, b) = (a.matrix(ring, rows, inner)?, b.matrix(ring, inner, cols)?);
        out.write(a.product(&b)?.entries())
    }

    /// The determinant of a matrix that is `size` by `size`.
    fn polyntt_matrix_det(ring: &polyntt_ring, out: Slot<u64>, a: Named<u64>, size: usize) {
        out.set(a.matrix(ring, size, size)?.determinant()?)
    }

    /// The rank of a matrix that is `rows` by `cols`.
    fn polyntt_matrix_rank(
        ring: &polyntt_ring,
        out: Slot<usize>,
        a: Named<u64>,
        rows: usize,
        cols: usize,
    ) {
        out.set(a.matrix(ring, rows, cols)?.rank()?)
    }

    /// The inverse of a matrix that is `size` by `size`, or POLYNTT_NOT_INVERTIBLE.
    fn polyntt_matrix_inverse(ring: &polyntt_ring, out: &mut [u64], a: Named<u64>, size: usize) {
        out.write(a.matrix(ring, size, size)?.inverse()?.entries())
    }

    /// A solution of a x = b, or POLYNTT_NO_SOLUTION. Modulo a prime, its free unknowns are zero. a is
    /// `rows` by `cols`, b has `rows` entries, and x has `cols`.
    fn polyntt_matrix_solve(
        ring: &polyntt_ring,
        x: &mut [u64],
        a: Named<u64>,
        rows: usize,
        cols: usize,
        b: &[u64],
    ) {
        x.write(&a.matrix(ring, rows, cols)?.solve(b)?)
    }

    /// A basis of the solutions of a x = 0: `count` vectors of length `cols`, one after the other.
    /// Modulo a composite they only generate the solutions. cols^2 words always suffice.
    fn polyntt_matrix_kernel(
        ring: &polyntt_ring,
        basis: &mut [u64],
        count: Slot<usize>,
        a: Named<u64>,
        rows: usize,
        cols: usize,
    ) {
        let kernel = a.matrix(ring, rows, cols)?.kernel()?;
        basis.write(kernel.entries())?;
        count.set(kernel.shape().0)
    }

    /// The results of `polyntt_matrix_solve` and `polyntt_matrix_kernel`, from one elimination.
    fn polyntt_matrix_solutions(
        ring: &polyntt_ring,
        x: &mut [u64],
        basis: &mut [u64],
        count: Slot<usize>,
        a: Named<u64>,
        rows: usize,
        cols: usize,
        b: &[u64],
    ) {
        let (solution, kernel) = a.matrix(ring, rows, cols)?.solutions(b)?;
        x.fits(cols)?;
        basis.write(kernel.entries())?;
        x.write(&solution)?;
        count.set(kernel.shape().0)
    }

    /// The first `rank` rows of the reduced echelon form, and the columns of their leading ones.
    fn polyntt_matrix_echelon(
        ring: &polyntt_ring,
        out: &mut [u64],
        pivots: &mut [usize],
        rank: Slot<usize>,
        a: Named<u64>,
        rows: usize,
        cols: usize,
    ) {
        let (reduced, columns) = a.matrix(ring, rows, cols)?.echelon()?;
        pivots.fits(columns.len())?;
        out.write(reduced.entries())?;
        pivots.write(&columns)?;
        rank.set(columns.len())
    }

    /// A power of a matrix that is `size` by `size`.
    fn polyntt_matrix_pow(
        ring: &polyntt_ring,
        out: &mut [u64],
        a: Named<u64>,
        size: usize,
        exponent: u64,
    ) {
        out.write(a.matrix(ring, size, size)?.pow(exponent)?.entries())
    }

    /// The characteristic polynomial of such a matrix, in size + 1 words.
    fn polyntt_matrix_char_poly(ring: &polyntt_ring, f: &mut [u64], a: Named<u64>, size: usize) {
        f.write(a.matrix(ring, size, size)?.characteristic_polynomial()?.coefficients())
    }

    /// Its monic minimal polynomial, modulo a prime. With probability at most 2^-64 it is only a
    /// factor of that. It always fits size + 1 words.
    fn polyntt_matrix_min_poly(
        ring: &polyntt_ring,
        f: &mut [u64],
        a: Named<u64>,
        size: usize,
        seed: u64,
    ) {
        f.write(a.matrix(ring, size, size)?.minimal_polynomial(seed)?.coefficients())
    }
);
