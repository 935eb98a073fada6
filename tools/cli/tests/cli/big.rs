//! Moduli past 2^64.

use crate::{fails, file, ok, run};

/// 2^127 - 2, which is -1 modulo the prime of these tests.
const MINUS_ONE: &str = "170141183460469231731687303715884105726";

#[test]
fn the_toolbox_takes_any_modulus() {
    let modulo =
        |args: &[&str]| ok(&[args, &["--mod", "2^127-1"]].concat()).replace(MINUS_ONE, "-1");
    assert_eq!(modulo(&["mul", "x + 1", "x - 1"]), "-1 0 1");
    assert_eq!(modulo(&["mul", "2", "0"]), "0");
    assert_eq!(modulo(&["gcd", "x^2 - 1", "x^2 - 2x + 1"]), "-1 1");
    assert_eq!(modulo(&["inv-series", "-n", "3", "1 + x"]), "1 -1 1");
    assert_eq!(modulo(&["taylor-shift", "--by", "2^127", "x^2"]), "1 2 1");
    assert_eq!(modulo(&["interpolate", "0 1 2", "-1 0 3"]), "-1 0 1");
    assert_eq!(modulo(&["roots", "x^3 + 2x^2 + x"]), "0 -1\n1 2");
    assert_eq!(modulo(&["resultant", "x", "x - 1", "--json"]), r#"{"resultant": "-1"}"#);
    assert_eq!(
        modulo(&["factor", "x^2 - 1", "--json"]),
        r#"{"factors": [["1", "1"], ["-1", "1"]], "multiplicities": [1, 1]}"#
    );
    assert_eq!(modulo(&["rs", "decode", "-k", "2", "-1 0 7 2"]), "-1 1\n2");
    let a = file("big.mtx", "%%MatrixMarket matrix array integer general\n2 2\n0\n1\n1\n0\n");
    assert_eq!(
        [modulo(&["det", &a]), modulo(&["rank", &a]), modulo(&["solve", &a, "-1 5"])],
        ["-1", "2", "5 -1"]
    );
    fails(&["discrete-log", "--mod", "bn254", "5"], "at most 2^64");
    fails(&["det", "--mod", "bn254", "--method", "sparse", &a], "at most 2^64");
    fails(&["roots", "--mod", "2^128+1", "x"], "not prime");
}

#[test]
fn transforms_over_named_fields() {
    let values = "10 8815841940592487685082627943775890807874194266836837569428 \
        21888242871839275222246405745257275088548364400416034343698204186575808495615 \
        21888242871839275213430563804664787403465736456640143535824009919738970926185";
    assert_eq!(ok(&["ntt", "--mod", "bn254", "1 2 3 4"]), values);
    assert_eq!(ok(&["ntt", "--mod", "BN254", "--inverse", values]), "1 2 3 4");
    for name in ["bls12-381", "BLS12_377", "pallas", "vesta", "stark252"] {
        assert_eq!(ok(&["ntt", "--mod", name, "--coset", "-1", "--len", "2", "5 3"]), "2 8");
    }
    fails(&["ntt", "--mod", "bn254", "1 2 3"], "a power of two");
    fails(&["ntt", "--mod", "bn254", "--root", "2", "1 2"], "not a root of unity");
    assert!(
        ok(&["speed", "--sizes", "64"]).lines().filter(|line| line.contains("bn254")).count() == 2
    );
}

#[test]
fn a_raw_residue_has_as_many_words_as_the_modulus() {
    let args = |word| ["mul", "--mod", "2^65", "--raw-input", word, "--raw-output", word, "-"];
    for (word, size) in [("u32", 12), ("u64", 16)] {
        let three = file("three.bin", &3u128.to_le_bytes()[..size]);
        let output =
            run(&[&args(word)[..], &[&three]].concat(), &(1u128 << 64 | 5).to_le_bytes()[..size]);
        assert_eq!(output.stdout, (1u128 << 64 | 15).to_le_bytes()[..size]);
        fails(&[&args(word)[..], &[&file("short.bin", [0; 8])]].concat(), "no whole number");
    }
}
