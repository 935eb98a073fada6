//! GF(2)[x] beside NTL's `GF2X`.

use std::ffi::c_void;

use super::bits;
use crate::race::Race;
use crate::shapes::Shape;
use crate::{Filter, Random, Report};

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
enum Operation {
    Product,
    Division,
    Gcd,
    Inverse,
    Factoring,
    Irreducibility,
}

unsafe extern "C" {
    fn ntl_gf2_new(a: *const u64, a_len: usize, b: *const u64, b_len: usize) -> *mut c_void;
    fn ntl_gf2_run(polys: *mut c_void, operation: Operation);
    fn ntl_gf2_result(polys: *const c_void, out: *mut u64);
    fn ntl_gf2_free(polys: *mut c_void);
}

fn poly(random: &mut Random, len: usize, dense: bool) -> Vec<u64> {
    let mut words = bits(random, len, dense);
    words[(len - 1) / 64] |= 1 << ((len - 1) % 64);
    words
}

/// Fills `out` as NTL's shim does, and gives the status.
fn ours(operation: Operation, [out, rest]: &mut [Vec<u64>; 2], a: &[u64], b: &[u64]) -> i32 {
    let ([len, rest_len], [a_len, b_len]) = ([out.len(), rest.len()], [a.len(), b.len()]);
    let (out, rest, a, b, mut count) =
        (out.as_mut_ptr(), rest.as_mut_ptr(), a.as_ptr(), b.as_ptr(), 0usize);
    match operation {
        Operation::Product => call!("gf2_mul", out, len, a, a_len, b, b_len),
        Operation::Division => call!("gf2_div_rem", out, len, rest, rest_len, a, a_len, b, b_len),
        Operation::Gcd => call!("gf2_gcd", out, len, a, a_len, b, b_len),
        Operation::Inverse => call!("gf2_inv_mod", out, len, a, a_len, b, b_len),
        Operation::Irreducibility => call!("gf2_is_irreducible", out, a, a_len),
        Operation::Factoring => {
            let (half, other) = (rest_len / 2, rest.wrapping_add(rest_len / 2));
            call!("gf2_factor", out, len, rest, half, other, half, &raw mut count, a, a_len, 1)
        }
    }
}

/// Compares a case with NTL, and hands both computations to `time`.
fn meet(
    operation: Operation,
    [a_len, b_len]: [usize; 2],
    (random, dense): (&mut Random, bool),
    time: impl FnOnce(&mut dyn FnMut(), &mut dyn FnMut()),
) {
    let spare = if operation == Operation::Factoring { a_len.min(512) } else { 0 };
    let mut outputs =
        [a_len.div_ceil(64) + b_len.div_ceil(64) + spare, b_len.div_ceil(64) + 2 * spare]
            .map(|len| vec![0; len]);
    // Only an inverse may not exist.
    let (a, b) = loop {
        let (a, b) = (poly(random, a_len, dense), poly(random, b_len, dense));
        match ours(operation, &mut outputs, &a, &b) {
            0 => break (a, b),
            _ => assert_eq!(operation, Operation::Inverse),
        }
    };
    let mut theirs = vec![0; outputs[0].len()];
    // SAFETY: the pointers have their lengths, NTL's result fits where ours did, and the handle is
    // freed once, after its last use.
    unsafe {
        let ntl = ntl_gf2_new(a.as_ptr(), a.len(), b.as_ptr(), b.len());
        ntl_gf2_run(ntl, operation);
        ntl_gf2_result(ntl, theirs.as_mut_ptr());
        assert!(theirs == outputs[0], "NTL differs: {operation:?} of {a_len} and {b_len} bits");
        time(&mut || _ = ours(operation, &mut outputs, &a, &b), &mut || {
            ntl_gf2_run(ntl, operation)
        });
        ntl_gf2_free(ntl);
    }
}

fn lens(operation: Operation, size: usize, other: usize) -> [usize; 2] {
    match operation {
        Operation::Division => [2 * size, other],
        Operation::Inverse => [other.min(size), size + 1],
        _ => [size, other],
    }
}

pub fn compare(random: &mut Random) {
    use Operation::*;
    let (operation, bits) = [
        (Product, 18),
        (Division, 16),
        (Gcd, 16),
        (Inverse, 15),
        (Factoring, 10),
        (Irreducibility, 7),
    ][random.index(6)];
    let (lens, dense) =
        (lens(operation, 1 + random.length(bits), 1 + random.length(bits)), random.index(3) > 0);
    meet(operation, lens, (random, dense || operation == Inverse), |_, _| {});
}

pub fn race(filter: &Filter, report: &mut Report) {
    let mut race = Race::new("gf2", "Polynomials over GF(2), packed", "bits")
        .seeded(1 << 8, &[1 << 8, 1 << 10, 1 << 12, 1 << 14, 1 << 16, 1 << 20, 1 << 24]);
    let rows = [
        ("product", Operation::Product, 24),
        ("division", Operation::Division, 20),
        ("gcd", Operation::Gcd, 20),
        ("inverse", Operation::Inverse, 20),
        ("factoring", Operation::Factoring, 14),
    ];
    for (name, operation, most) in rows {
        let count = |top: usize| {
            if top > 1 << most {
                0
            } else if top > 1 << 16 {
                2
            } else {
                4
            }
        };
        for mut draw in race.draws(filter, name, count) {
            let kinds: &[_] = if operation == Operation::Product {
                &["nearly equal", "unequal"]
            } else {
                &["nearly equal"]
            };
            let (size, kind) = (draw.size, draw.kind(kinds));
            let other = match kind {
                "nearly equal" => draw.near(1),
                "unequal" => draw.shorter(1),
                _ => size,
            };
            let shape = Shape { size, kind, text: format!("{size} by {other}") };
            meet(operation, lens(operation, size, other), (&mut draw.random, true), |ours, ntl| {
                race.run(name, shape, ours, &mut [("NTL", ntl)]);
            });
        }
    }
    report.race(&race);
}
