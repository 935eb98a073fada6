//! Every reader of text: none may panic, and where two read the same text they must agree.

#![no_main]

use num_bigint::BigInt;
use polyntt::linalg::{IntegerMatrix, SparseMatrix};
use polyntt::poly::{Poly, text};
use polyntt::{Zn, int};

const P: u64 = 1_000_003;

mod costly;

libfuzzer_sys::fuzz_target!(|input: &str| {
    let ring = Zn::new(P).unwrap();
    for radix in [2, 10, 16, 36] {
        if let Ok(x) = int::parse(input, radix) {
            assert_eq!(int::parse(&int::format(&x, radix).unwrap(), radix), Ok(x));
        }
    }
    if costly::is_costly(input) {
        return;
    }
    let residues = text::residues(&ring, input);
    if let Ok(integers) = text::integers(input) {
        let reduce = |c: &BigInt| u64::try_from((c % P + P) % P).unwrap();
        assert_eq!(residues, Ok(integers.iter().map(reduce).collect()));
    }
    if let Ok(poly) = Poly::parse(&ring, input) {
        assert_eq!(Poly::parse(&ring, &poly.to_string()), Ok(poly));
    }
    let sparse = SparseMatrix::parse(&ring, input);
    assert!(sparse.is_ok() || IntegerMatrix::parse(input).is_err());
});
