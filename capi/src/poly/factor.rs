//! Roots, factors and logarithms, modulo a prime. No result depends on the seed.

use std::ffi::c_int;

use polyntt::Result;
use polyntt::poly::sparse_interpolate;

use super::write_list;
use crate::boundary::{Named, Output, Slot, export};
use crate::ring::polyntt_ring;

/// Writes the first halves of some pairs, the second halves and their number, or nothing.
fn write_pairs<T: Copy + Default>(
    firsts: &mut [u64],
    seconds: &mut [T],
    count: Slot<usize>,
    pairs: &[(u64, T)],
) -> Result<()> {
    seconds.fits(pairs.len())?;
    firsts.write_from(pairs.len(), pairs.iter().map(|pair| pair.0))?;
    seconds.write_from(pairs.len(), pairs.iter().map(|pair| pair.1))?;
    count.set(pairs.len())
}

export!(
    /// The `count` roots of a modulo a prime, in increasing order, and their multiplicities. deg a
    /// entries always suffice. The seed changes only the time.
    fn polyntt_roots(
        ring: &polyntt_ring,
        roots: &mut [u64],
        multiplicities: &mut [usize],
        count: Slot<usize>,
        a: Named<u64>,
        seed: u64,
    ) {
        write_pairs(roots, multiplicities, count, &a.poly(ring)?.roots(seed)?)
    }

    /// Sets `out` to 1 if a is irreducible modulo a prime, and to 0 if not.
    fn polyntt_is_irreducible(ring: &polyntt_ring, out: Slot<c_int>, a: Named<u64>) {
        out.set(a.poly(ring)?.is_irreducible()?.into())
    }

    /// The `count` monic irreducible factors of a modulo a prime, one after another by degree, with
    /// their lengths and multiplicities. They take at most 2 deg a words, and the other two lists
    /// deg a entries. The seed changes only the time.
    fn polyntt_factor(
        ring: &polyntt_ring,
        factors: &mut [u64],
        lens: &mut [usize],
        multiplicities: &mut [usize],
        count: Slot<usize>,
        a: Named<u64>,
        seed: u64,
    ) {
        let found = a.poly(ring)?.factor(seed)?;
        multiplicities.fits(found.len())?;
        write_list(factors, lens, found.iter().map(|(factor, _)| factor))?;
        multiplicities.write_from(found.len(), found.iter().map(|&(_, e)| e))?;
        count.set(found.len())
    }

    /// The least e with base^e = a, or POLYNTT_NO_SOLUTION. Neither a nor the base need be reduced.
    fn polyntt_discrete_log(ring: &polyntt_ring, out: Slot<u64>, a: u64, base: u64) {
        out.set(ring.0.discrete_log(&a, &base)?)
    }

    /// The `count` terms, by increasing exponent, of the sparsest polynomial that has `values[i]`
    /// at base^i modulo a prime. 2t values determine t terms. values_len / 2 entries always
    /// suffice.
    fn polyntt_sparse_interpolate(
        ring: &polyntt_ring,
        exponents: &mut [u64],
        coefficients: &mut [u64],
        count: Slot<usize>,
        values: &[u64],
        base: u64,
        seed: u64,
    ) {
        let terms = sparse_interpolate(&ring.0, base, values, seed)?;
        write_pairs(exponents, coefficients, count, &terms)
    }
);
