//! Randomized checks of products.

use std::ffi::c_int;

use polyntt::codes::checks;

use crate::boundary::{Named, Slot, export};
use crate::ring::polyntt_ring;

export!(
    /// Sets `out` to 1 if c = a b and to 0 if not, in linear time for a prime modulus, or by
    /// multiplying where that is faster. A false product passes with a probability of at most
    /// 2^-64, if whoever made it did not know the seed.
    fn polyntt_check_mul(
        ring: &polyntt_ring,
        out: Slot<c_int>,
        c: &[u64],
        a: &[u64],
        b: &[u64],
        seed: u64,
    ) {
        out.set(checks::is_product(&ring.0, c, a, b, seed)?.into())
    }

    /// As `polyntt_check_mul`, for matrices stored row by row: a is rows by inner, and b inner by
    /// cols.
    fn polyntt_check_matrix_mul(
        ring: &polyntt_ring,
        out: Slot<c_int>,
        c: Named<u64>,
        a: Named<u64>,
        b: Named<u64>,
        rows: usize,
        inner: usize,
        cols: usize,
        seed: u64,
    ) {
        let (a, b) = (a.matrix(ring, rows, inner)?, b.matrix(ring, inner, cols)?);
        out.set(checks::is_matrix_product(&c.matrix(ring, rows, cols)?, &a, &b, seed)?.into())
    }
);
