use num_bigint::{BigInt, BigUint};
use polyntt::poly::text;
use polyntt::{BigZn, Error};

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
        "3.000000000000000000e+00 -2. 0.0E-5 0.5D+01",
        "3.000 15.000 0.000 5.000",
        "1.70000000000000003e17 3.2e1 17e3 5",
        "c = np.array([3, np.int64(-2), False, 5], dtype=object)",
        "[Mod(3, 17), Mod(15, 34), 0 mod 17, 5]~",
        "poly1d([5, 0, -2, 3])",
        "3 - 2*x + 5*x^3 + O(x^4)",
        "f(d) := 5d^3 - 2d+3:",
        "5*$.1^3 + (-2)*$.1 + 3",
        "-(2*x - (5*x^3)) + (3)",
        "Poly(5x^3 + 15x + 3, GF(17))",
        "3.0 - 2.0·x + 5.0·x³",
    ];
    for spelling in spellings {
        assert_eq!(text::residues(&ring(17), spelling), Ok(vec![3, 15, 0, 5]), "{spelling}");
    }
    assert_eq!(text::residues(&ring(1 << 64), "100,200,0 # kept"), Ok(vec![100, 200, 0]));
    assert_eq!(text::residues(&ring(17), " [ ] "), Ok(vec![]));
    assert_eq!(text::residues(&ring(17), "1 + O(x^3)"), Ok(vec![1, 0, 0]));
    let (long, field) = ("1234567890".repeat(500), BigZn::named("bn254").unwrap());
    let expected = long.parse::<BigUint>().unwrap() % field.modulus();
    assert_eq!(text::elements(&field, &long), Ok(vec![(&expected).into()]));
    let big: BigInt = BigInt::from(1) << 80;
    assert_eq!(
        text::integers("-0x100000000000000000000*x + 1208925819614629174706176"),
        Ok(vec![big.clone(), -big])
    );
}

#[test]
fn doubts_are_refused_with_their_place() {
    let cases = [
        ("1 2\r\n3 4.5", (2, 3), "not a whole number"),
        ("1e-3", (1, 1), "not a whole number"),
        ("1.000.000", (1, 1), "not a whole number"),
        ("1/2*x", (1, 1), "not a whole number"),
        ("7 1.23457e+08", (1, 3), "lost digits"),
        ("9007199254740992.0", (1, 1), "lost digits"),
        ("1.23456789012346e15", (1, 1), "lost digits"),
        ("1e20", (1, 1), "lost digits"),
        ("7\n(2)", (2, 1), "expected an integer"),
        ("7 1.000", (1, 3), "thousands"),
        ("e^2+2e+1", (1, 9), "exponent"),
        ("p = 17\n1 2", (2, 1), "expected `+`"),
        ("x^4 + O(x^4)", (1, 7), "past this order"),
        ("(x + 1)*x", (1, 8), "expected `+`"),
        ("Poly(x + 1, GF(17^2))", (1, 16), "extension field"),
        ("Polynomial([1, 2], domain=[0, 1])", (1, 27), "expected ZZ"),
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
