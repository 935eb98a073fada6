use num_bigint::BigInt;
use polyntt::Error;
use polyntt::poly::text;

use crate::common::*;

#[test]
fn every_spelling_reads_as_the_clean_form() {
    let spellings = [
        "3 15 0 5",
        "\u{feff} [3, -2, 0, 5] \r\n",
        "(3;\u{2212}2;0;+5;);",
        "{0x3,0XF,0,0x16}",
        "# a comment, with x\n3\n-2 // two\n\n0\t5 \\\\ last",
        "3,,\r\n-2,,\r\n0,\r\n5",
        "\"3\",\"-2\",'0','5'",
        "170000000000000000000000000000000000000003 -2 -0 0x11000000000000000000000005",
        "5*x^3 - 2*x + 3",
        "5x**3-2x+3",
        "3 + 4 X^3 + -2*X\n + X ^ 3 + 0X^2",
        "0x16*t^3 \u{2212} t - t + 3*t^0;",
        "Mod(5, 17)*x^3 + Mod(15, 17)*x + Mod(3, 17)",
        "Poly(5*x**3 - 2*x + 3, x, modulus=17)",
        "Poly(5*x**3 - 2*x + 3, x, domain='ZZ')",
    ];
    for spelling in spellings {
        assert_eq!(text::residues(&ring(17), spelling), Ok(vec![3, 15, 0, 5]), "{spelling}");
    }
    assert_eq!(text::residues(&ring(1 << 64), "100,200,0 # kept"), Ok(vec![100, 200, 0]));
    assert_eq!(text::residues(&ring(17), " [ ] "), Ok(vec![]));
    let big: BigInt = BigInt::from(1) << 80;
    assert_eq!(
        text::integers("-0x100000000000000000000*x + 1208925819614629174706176"),
        Ok(vec![big.clone(), -big])
    );
}

#[test]
fn doubts_are_refused_with_their_place() {
    let cases = [
        ("1 2\r\n3 4.0", (2, 3), "not written as an integer"),
        ("1e3", (1, 1), "not written as an integer"),
        ("1/2*x", (1, 1), "not written as an integer"),
        ("1 - 2", (1, 3), "directly before"),
        ("1-2", (1, 2), "expected a blank"),
        ("1,,2", (1, 3), "missing"),
        ("1,000", (1, 3), "thousands"),
        ("7\n1,234\n8", (2, 1), "thousands"),
        ("2,5; 3,5", (1, 6), "mixes"),
        ("[1, 2", (1, 6), "expected `]`"),
        ("1 2]", (1, 4), "end of the list"),
        ("x + y", (1, 5), "second variable"),
        ("value\n1", (1, 1), "one-letter"),
        ("x^-1", (1, 3), "exponent"),
        ("x^2 3", (1, 5), "expected `+`"),
        ("2 +\u{a0}x^99999999999999999999", (1, 7), "past the limit"),
        ("x^4294967296", (1, 3), "past the limit"),
        ("Mod(1, 19)*x", (1, 8), "modulus 19"),
    ];
    for (input, place, cause) in cases {
        let Err(Error::Parse { line, column, reason }) = text::residues(&ring(17), input) else {
            panic!("{input}")
        };
        assert!(
            (line, column) == place && reason.contains(cause),
            "{input}: {line}:{column} {reason}"
        );
    }
}
