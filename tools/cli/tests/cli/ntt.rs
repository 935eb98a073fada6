//! `ntt`, `primes` and `speed`.

use crate::{fails, ok};

#[test]
fn transforms() {
    assert_eq!(ok(&["ntt", "--mod", "769", "1 2 3 4"]), "10 643 767 122");
    assert_eq!(ok(&["ntt", "--mod", "769", "--inverse", "10 643 767 122"]), "1 2 3 4");
    assert_eq!(ok(&["ntt", "--mod", "13", "--root", "4", "--len", "6", "x^2+x+1"]), "3 8 0 1 0 7");
    assert_eq!(
        ok(&[
            "ntt",
            "--mod",
            "17",
            "--len",
            "4",
            "--negacyclic",
            "--bit-reversed",
            "--root",
            "least",
            "x"
        ]),
        "2 15 8 9"
    );
    assert_eq!(
        ok(&["ntt", "--mod", "17", "--root", "-4", "--coset", "-1", "0 1 0 0"]),
        "16 4 1 13"
    );
    fails(&["ntt", "--mod", "17", "1 2 3"], "2 and 4");
    fails(&["ntt", "--mod", "15", "1 2"], "not prime");
    fails(&["ntt", "--mod", "17", "--len", "2", "1 2 3"], "length 3");
}

#[test]
fn primes() {
    assert_eq!(
        ok(&["primes", "--bits", "30", "--order", "2^23", "--count", "2"]),
        "998244353 897581057"
    );
    fails(&["primes", "--bits", "8", "--order", "256"], "no prime");
}

#[test]
fn speed_reports_what_it_ran() {
    let report = ok(&["speed", "--mod", "17,15", "--sizes", "16", "--backend", "scalar", "--json"]);
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    assert_eq!(report["backend"], "scalar");
    let results = report["results"].as_array().unwrap();
    assert_eq!(
        results.iter().map(|result| &result["operation"]).collect::<Vec<_>>(),
        ["mul", "mul", "ntt"]
    );
    fails(&["speed", "--sizes", "2^40"], "sizes must be");
}
