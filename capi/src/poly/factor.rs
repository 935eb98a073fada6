//! Roots, factors and logarithms, modulo a prime. No result depends on the seed.

use polyntt::Result;
use polyntt::poly::sparse_interpolate;

use super::{collect, export, joined};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// The first halves of some pairs, the second halves, and their number.
fn unzipped(pairs: impl ExactSizeIterator<Item = (u64, u64)> + Clone) -> Result<[Vec<u64>; 3]> {
    let count = pairs.len();
    let firsts = collect(count, pairs.clone().map(|pair| pair.0))?;
    Ok([firsts, collect(count, pairs.map(|pair| pair.1))?, vec![count as u64]])
}

/// The `count` roots of a modulo a prime, in increasing order, and their multiplicities.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_roots(
    ring: *const polyntt_ring,
    roots: *mut u64,
    roots_len: usize,
    multiplicities: *mut u64,
    multiplicities_len: usize,
    count: *mut u64,
    a: *const u64,
    a_len: usize,
    seed: u64,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [
                ("roots", roots, roots_len),
                ("multiplicities", multiplicities, multiplicities_len),
                ("count", count, 1),
            ],
            [("a", a, a_len)],
            |_, [a]| unzipped(a.poly()?.roots(seed)?.iter().map(|&(root, e)| (root, e as u64))),
        )
    }
}

/// 1 if a is irreducible modulo a prime, and otherwise 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_is_irreducible(
    ring: *const polyntt_ring,
    out: *mut u64,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(("ring", ring), [("out", out, 1)], [("a", a, a_len)], |_, [a]| {
            Ok([vec![a.poly()?.is_irreducible()?.into()]])
        })
    }
}

/// The `count` monic irreducible factors of a modulo a prime, one after another by degree, with
/// their lengths and multiplicities. They take at most 2 deg a words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_factor(
    ring: *const polyntt_ring,
    factors: *mut u64,
    factors_len: usize,
    lens: *mut u64,
    lens_len: usize,
    multiplicities: *mut u64,
    multiplicities_len: usize,
    count: *mut u64,
    a: *const u64,
    a_len: usize,
    seed: u64,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [
                ("factors", factors, factors_len),
                ("lens", lens, lens_len),
                ("multiplicities", multiplicities, multiplicities_len),
                ("count", count, 1),
            ],
            [("a", a, a_len)],
            |_, [a]| {
                let found = a.poly()?.factor(seed)?;
                let [factors, lens] = joined(found.iter().map(|(factor, _)| factor))?;
                let multiplicities = collect(found.len(), found.iter().map(|&(_, e)| e as u64))?;
                Ok([factors, lens, multiplicities, vec![found.len() as u64]])
            },
        )
    }
}

/// The least e with base^e = a modulo a prime, for any words. No prime factor of the base's order may pass 2^44.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_discrete_log(
    ring: *const polyntt_ring,
    out: *mut u64,
    a: u64,
    base: u64,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(("ring", ring), [("out", out, 1)], [], |ring, []| {
            Ok([vec![ring.0.discrete_log(&a, &base)?]])
        })
    }
}

/// The `count` terms, by increasing exponent, of the sparsest polynomial that has `values[i]` at
/// base^i modulo a prime. 2t values determine t terms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_sparse_interpolate(
    ring: *const polyntt_ring,
    exponents: *mut u64,
    exponents_len: usize,
    coefficients: *mut u64,
    coefficients_len: usize,
    count: *mut u64,
    values: *const u64,
    values_len: usize,
    base: u64,
    seed: u64,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [
                ("exponents", exponents, exponents_len),
                ("coefficients", coefficients, coefficients_len),
                ("count", count, 1),
            ],
            [("values", values, values_len)],
            |ring, [values]| unzipped(sparse_interpolate(&ring.0, base, values, seed)?.into_iter()),
        )
    }
}
