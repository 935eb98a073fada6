//! Finds and checks the CRT primes, their roots of unity and their Garner constants.

use std::fmt::Write;
use std::{env, fs, path::Path};

fn mul(a: u64, b: u64, p: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(p)) as u64
}

fn pow(a: u64, e: u64, p: u64) -> u64 {
    (0..64).rev().fold(1, |x, bit| mul(mul(x, x, p), if e >> bit & 1 == 1 { a } else { 1 }, p))
}

/// A root of unity of the largest two-power order, which proves `p` prime.
///
/// By Proth's theorem, `p = k 2^s + 1` with `k < 2^s` is prime if some `a^((p - 1)/2)` is -1.
fn certified_root(p: u64) -> Option<u64> {
    let s = (p - 1).trailing_zeros();
    let k = (p - 1) >> s;
    assert!(k >> s == 0, "Proth's theorem does not cover {p}");
    (2..100).find(|&a| pow(a, (p - 1) / 2, p) == p - 1).map(|a| pow(a, k, p))
}

/// The `count` largest primes below `2^bits` with roots of order `2^adicity`, and their roots.
fn search(count: usize, bits: u32, adicity: u32) -> Vec<(u64, u64)> {
    let candidates = (1..1u64 << (bits - adicity)).rev().map(|k| (k << adicity) + 1);
    let primes: Vec<_> =
        candidates.filter_map(|p| Some((p, certified_root(p)?))).take(count).collect();
    // The kernels take any integer of this many bits as a lazy residue.
    assert!(
        primes
            .iter()
            .all(|&(p, _)| p > 1 << (bits - 1) && (bits == 30 || p > (1 << bits) / 100 * 99))
    );
    primes
}

/// Declares such primes with their Garner constants.
fn declare(name: &str, count: usize, bits: u32, adicity: u32) -> String {
    let primes = search(count, bits, adicity);
    let mut code = format!("pub(crate) static {name}: [CrtPrime; {count}] = [\n");
    for (i, &(p, root)) in primes.iter().enumerate() {
        let radix = |j: usize| primes[..j].iter().fold(1, |x, &(q, _)| mul(x, q, p));
        let inverse = pow(radix(i), p - 2, p);
        assert_eq!(mul(inverse, radix(i), p), 1);
        let weights: Vec<u64> = (0..i).map(|j| p - mul(radix(j), inverse, p)).collect();
        writeln!(
            code,
            "CrtPrime {{ p: {p}, root: {root}, garner: Garner {{ inverse: {inverse}, weights: &{weights:?} }} }},"
        )
        .unwrap();
    }
    code + "];\n"
}

fn main() {
    let mut code = declare("NARROW_PRIMES", 3, 30, 23) + &declare("WIDE_PRIMES", 8, 50, 33);
    writeln!(code, "pub(crate) static MANY_PRIMES: [(u64, u64); 128] = {:?};", search(128, 50, 31))
        .unwrap();
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join("crt_primes.rs"), code).unwrap();
    println!("cargo::rerun-if-changed=build.rs");
}
