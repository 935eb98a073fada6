use polyntt::Error;
use polyntt::linalg::SparseMatrix;

use crate::common::ring;

fn entries(text: &str) -> Vec<u64> {
    SparseMatrix::parse(&ring(101), text).unwrap().to_dense().unwrap().entries().to_vec()
}

fn market(kind: &str, body: &str) -> String {
    format!("%%MatrixMarket matrix {kind}\n{body}")
}

#[test]
fn every_kind_of_matrix_market_file() {
    let cases: [(_, _, &[u64]); 12] = [
        ("coordinate integer general", "% note\n\n2 2 3\n1 2 -1\n2 1 +3\n2 1 4", &[0, 100, 7, 0]),
        ("Coordinate Pattern Symmetric", "2 2 2\r\n1 1\r\n2 1\r\n", &[1, 1, 1, 0]),
        ("coordinate integer skew-symmetric", "2 2 1\n2 1 5\n", &[0, 96, 5, 0]),
        ("coordinate real general", "1 3 3\n1 1 1.50e+01\n1 2 -2.\n1 3 300E-2\n", &[15, 99, 3]),
        ("array integer general", "2 3\n1\n2\n3\n4\n5\n6\n", &[1, 3, 5, 2, 4, 6]),
        ("array integer symmetric", "2 2\n1\n2\n3\n", &[1, 2, 2, 3]),
        ("array integer skew-symmetric", "3 3\n1\n2\n3\n", &[0, 100, 99, 1, 0, 98, 2, 3, 0]),
        ("coordinate integer general", "0 0 0\n", &[]),
        ("coordinate unsigned-integer general", "1 1 1\n1 1 7\n", &[7]),
        ("array double general", "1 2\n1.0D+01\n1.2E2\n", &[10, 19]),
        ("coordinate real hermitian", "2 2 1\n1 2 5\n", &[0, 5, 5, 0]),
        ("coordinate complex hermitian", "2 2 1\n2 1 5 -0.0\n", &[0, 5, 5, 0]),
    ];
    for (kind, body, expected) in cases {
        assert_eq!(entries(&market(kind, body)), expected, "{kind}");
    }
    for vector in [
        "array real general\n2\n0\n7",
        "coordinate integer\n2 1\n2 7",
        "coordinate real general\n2 1 1\n2 1 7",
    ] {
        assert_eq!(entries(&format!("%MatrixMarket vector {vector}")), [0, 7], "{vector}");
    }
}

#[test]
fn sms_files() {
    // 10^4 is 1 modulo 101.
    let text =
        format!("\u{feff}# note\r\n1 2 M\r\n\t1 2 -1{} % note\r\n0 0 0\r\n\r\n", "0".repeat(40));
    assert_eq!(entries(&text), [0, 100]);
}

#[test]
fn faults_are_located() {
    let general = |body| market("coordinate integer general", body);
    let cases = [
        (String::new(), (1, 1), "number of rows is missing"),
        ("2 2 4\n".into(), (1, 5), "banner"),
        ("2 2 M\n1 1 1\n".into(), (3, 1), "0 0 0"),
        ("2 2 M\n1 3 1\n0 0 0".into(), (2, 3), "column index is 3, outside the range 1 to 2"),
        ("2 2 M\n0 0 0\n 1 1 1".into(), (3, 2), "goes on"),
        ("2 4294967296 M\n".into(), (1, 3), "past the limit"),
        (market("coordinate boolean general", ""), (1, 34), "complex or pattern"),
        (market("array complex general", "1 1\n1 2"), (3, 3), "imaginary part"),
        (market("coordinate pattern symmetric", "2 2 2\n2 1\n1 2"), (4, 3), "entries in both"),
        (market("array real general", "1 1\n1.8446744073709552E19"), (3, 1), "lost digits"),
        (market("array integer symmetric", "2 3\n"), (2, 3), "square"),
        (market("array integer general", "4000000000 4000000000\n1\n"), (4, 1), "after 1 of"),
        (market("coordinate integer skew-symmetric", "1 1 1\n1 1 1"), (3, 5), "diagonal"),
        (general("99999999999999999999999 1 1"), (2, 1), "too large"),
        (general("2 2 9999999999999999\n1 1 1\n"), (4, 1), "after 1 of"),
        (general("2 2 1\n0 1 1"), (3, 1), "row index is 0"),
        (general("2 2 1\n1 -1 1"), (3, 3), "expected the column index"),
        (general("2 2 1\n1 1"), (3, 4), "value is missing"),
        (general("2 2 1\n1 1 0.5"), (3, 5), "whole number"),
        (general("2 2 1\n1 1 1 é"), (3, 7), "end of the line"),
    ];
    for (text, place, phrase) in cases {
        match SparseMatrix::parse(&ring(101), &text) {
            Err(Error::Parse { line, column, reason }) => {
                assert!(
                    (line, column) == place && reason.contains(phrase),
                    "{line}:{column} {reason}"
                );
            }
            other => panic!("{text:?} gave {other:?}"),
        }
    }
}
