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

    /// The solution of a x = b whose free unknowns are zero, or POLYNTT_NO_SOLUTION. a is `rows` by
    /// `cols`, b has `rows` entries, and x has `cols`.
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
    /// cols^2 words always suffice.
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
);
