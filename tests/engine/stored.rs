//! The forms of the `serde` feature.

use std::fmt::Debug;

use polyntt::linalg::{IntegerMatrix, Matrix, SparseMatrix};
use polyntt::poly::Poly;
use polyntt::{BigZn, gf2};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::common::ring;

/// A line of the stored file is the value, and each of the edits makes it a refusal with that text.
fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(
    line: usize,
    value: polyntt::Result<T>,
    edits: &[[&str; 3]],
) {
    let (text, value) =
        (include_str!("../data/serde-1.jsonl").lines().nth(line).unwrap(), value.unwrap());
    assert_eq!(serde_json::from_str::<T>(text).unwrap(), value);
    assert_eq!(serde_json::to_string(&value).unwrap(), text);
    for [old, new, cause] in
        edits.iter().chain(&[["n\":1", "n\":2", "version 2"], ["{", "{\"x\":0,", "unknown field"]])
    {
        let error = serde_json::from_str::<T>(&text.replacen(old, new, 1)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn version_1_opens_and_is_checked() {
    let (small, big) = (ring(17), BigZn::new(&10u128.pow(20).into()).unwrap());
    check(0, Ok(ring(1 << 64)), &[["616", "617", "past 2^64"], ["\"18", "\"-18", "negative"]]);
    check(1, Poly::new(&small, [1, 0, 16]), &[["16", "17", "reduced"], ["\"17", "\"1", "modulus"]]);
    check(2, Poly::parse(&big, "x - 1"), &[["\"9", "\"99", "reduced"]]);
    check(3, Ok(gf2::Poly::new([11, 1])), &[["gf2", "integers", "rings"]]);
    check(
        4,
        Matrix::new(&small, 1, 2, [3, 4]),
        &[["[1,2]", "[2,2]", "length"], ["[1,2]", "[4000000000,4000000000]", "limit"]],
    );
    check(5, gf2::Matrix::identity(2), &[["[2,2]", "[3,2]", "length"]]);
    check(6, SparseMatrix::new(&small, 9, 8, [(8, 7, 6)]), &[["[8,7", "[9,7", "row"]]);
    check(
        7,
        IntegerMatrix::new(1, 2, [0, -5]),
        &[["[0,1", "[0,2", "column"], ["-5", "x", "digit"]],
    );
}
