//! Roots, factors and logarithms, modulo a prime. No result depends on the seed.

use std::ffi::c_int;

use polyntt::Result;
use polyntt::poly::sparse_interpolate;

use super::write_list;
use crate::boundary::{Output, arguments, call};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// Writes the first halves of some pairs, the second halves and their number, or nothing.
fn write_pairs<T: Copy + Default>(
    firsts: Output<u64>,
    seconds: Output<T>,
    count: Output<usize>,
    pairs: &[(u64, T)],
) -> Result<()> {
    seconds.fits(pairs.len())?;
    firsts.write_from(pairs.len(), pairs.iter().map(|pair| pair.0))?;
    seconds.write_from(pairs.len(), pairs.iter().map(|pair| pair.1))?;
    count.set(pairs.len())
}

/// The `count` roots of a modulo a prime, in increasing order, and their multiplicities. deg a
/// entries always suffice. The seed changes only the time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_roots(
    ring: *const polyntt_ring,
    roots: *mut u64,
    roots_len: usize,
    multiplicities: *mut usize,
    multiplicities_len: usize,
    count: *mut usize,
    a: *const u64,
    a_len: usize,
    seed: u64,
) -> polyntt_status {
    call(|| {
        arguments!(
            handles ring;
            out roots[roots_len], multiplicities[multiplicities_len], count;
            in a[a_len]
        );
        write_pairs(roots, multiplicities, count, &a.poly(ring)?.roots(seed)?)
    })
}

/// Sets `out` to 1 if a is irreducible modulo a prime, and to 0 if not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_is_irreducible(
    ring: *const polyntt_ring,
    out: *mut c_int,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out; in a[a_len]);
        out.set(a.poly(ring)?.is_irreducible()?.into())
    })
}

/// The `count` monic irreducible factors of a modulo a prime, one after another by degree, with
/// their lengths and multiplicities. They take at most 2 deg a words, and the other two lists deg a
/// entries. The seed changes only the time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_factor(
    ring: *const polyntt_ring,
    factors: *mut u64,
    factors_len: usize,
    lens: *mut usize,
    lens_len: usize,
    multiplicities: *mut usize,
    multiplicities_len: usize,
    count: *mut usize,
    a: *const u64,
    a_len: usize,
    seed: u64,
) -> polyntt_status {
    call(|| {
        arguments!(
            handles ring;
            out factors[factors_len], lens[lens_len], multiplicities[multiplicities_len], count;
            in a[a_len]
        );
        let found = a.poly(ring)?.factor(seed)?;
        multiplicities.fits(found.len())?;
        write_list(factors, lens, found.iter().map(|(factor, _)| factor))?;
        multiplicities.write_from(found.len(), found.iter().map(|&(_, e)| e))?;
        count.set(found.len())
    })
}

/// The least e with base^e = a modulo a prime, or POLYNTT_NO_SOLUTION. Neither a nor the base need
/// be reduced. No prime factor of the base's order may pass 2^44.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_discrete_log(
    ring: *const polyntt_ring,
    out: *mut u64,
    a: u64,
    base: u64,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out);
        out.set(ring.0.discrete_log(&a, &base)?)
    })
}

/// The `count` terms, by increasing exponent, of the sparsest polynomial that has `values[i]` at
/// base^i modulo a prime. 2t values determine t terms. values_len / 2 entries always suffice. The
/// limit of `polyntt_discrete_log` applies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_sparse_interpolate(
    ring: *const polyntt_ring,
    exponents: *mut u64,
    exponents_len: usize,
    coefficients: *mut u64,
    coefficients_len: usize,
    count: *mut usize,
    values: *const u64,
    values_len: usize,
    base: u64,
    seed: u64,
) -> polyntt_status {
    call(|| {
        arguments!(
            handles ring;
            out exponents[exponents_len], coefficients[coefficients_len], count;
            in values[values_len]
        );
        let terms = sparse_interpolate(&ring.0, base, &values, seed)?;
        write_pairs(exponents, coefficients, count, &terms)
    })
}
