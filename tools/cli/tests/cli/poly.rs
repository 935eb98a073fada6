//! The commands of the polynomial toolbox.

use crate::{fails, ok};

/// The words of a command line, where commas hold a list together.
fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn each_command_gives_its_known_answer() {
    let cases = [
        ("div-rem --mod 7 0,1,2,3,4,5 3,2,1", "6 0 1 5\n3 3"),
        ("gcd --mod 7 x^2-1 -x-1", "1 1"),
        ("xgcd --mod 2 1,1,1,1,1,1 1,0,0,0,1,1", "1 1 1\n1 0 1\n0 0 1"),
        ("half-gcd --mod 7 x^2+1 x --degree 1", "0 1\n0\n1\n1\n1\n0 6\n0 1"),
        ("resultant --mod 11 x x+3", "3"),
        ("discriminant --mod 11 1,3,1", "5"),
        ("reconstruct --mod 11 1,1,1 x^3 --degree 1", "10\n10 1"),
        ("pade --mod 11 1,1,2,3 --numerator 1 --denominator 2", "1\n1 10 10"),
        ("derivative --mod 7 x^7", "0"),
        ("integral --mod 7 2*x", "0 0 1"),
        ("taylor-shift --mod 7 x^2 --by 8", "1 2 1"),
        ("taylor-shift --mod 7 x^2 --by -1", "1 5 1"),
        ("pow --mod 7 x+1 3", "1 3 3 1"),
        ("pow --mod 7 x+1 7 --terms 3", "1 0 0"),
        ("pow --mod 7 x 3 --modulo x^2+1", "0 6"),
        ("compose --mod 7 x^2 x+1", "1 2 1"),
        ("compose --mod 7 x^2 x+x^2 -n 4", "0 0 1 2"),
        ("compose --mod 7 x^2 x+1 --modulo x^2+1", "0 2"),
        ("inv-mod --mod 7 x+1 x^2+1", "4 3"),
        ("inv-series --mod 5 3,0,2,1,0,0,0,1 -n 8", "2 0 2 1 2 2 0 4"),
        ("div-series --mod 101 x 1-x-x^2 -n 6", "0 1 1 2 3 5"),
        ("sqrt --mod 101 4,4,1 -n 3", "2 1 0"),
        ("exp --mod 5 x -n 4", "1 1 3 1"),
        ("log --mod 5 1,1,3,1 -n 4", "0 1 0 0"),
        ("revert --mod 101 x-x^2 -n 6", "0 1 1 2 5 14"),
        ("evaluate --mod 13 1,2,3,4,5 0,1,2,3,4", "1 2 12 1 7"),
        ("interpolate --mod 13 0,1,2,3,4 1,2,12,1,7", "1 2 3 4 5"),
        ("from-roots --mod 13 1,0", "0 12 1"),
        ("remainders --mod 13 4,7,2 x^2+1 x", "2 7\n4"),
        ("chinese-remainder --mod 13 2,7 x^2+1 4 x", "4 7 2"),
        ("chinese-remainder --mod 13 1 x -1 x-1 --json", r#"{"result": [1, 11]}"#),
        ("remainders --mod 13 -- x -x+2", "2"),
        ("min-recurrence --mod 13 6,7,7,1", "6 5 1"),
        ("nth-term --mod 10^9+7 x^2-x-1 0,1 10^18", "209783453"),
        ("nth-term --mod 10^9+7 x^2-x-1 0,1 10 --count 3", "55 89 144"),
        ("roots --mod 7 x^3+2*x^2+x", "0 6\n1 2"),
        ("irreducible --mod 2 x^127+x+1", "yes"),
        (
            "factor --mod 2 x^6+1 --json",
            r#"{"factors": [[1, 1], [1, 1, 1]], "multiplicities": [2, 2]}"#,
        ),
        ("irreducible --mod 2 x^2+1 --json", r#"{"irreducible": false}"#),
        ("discrete-log --mod 101 4 --base -2", "2"),
        ("discrete-log --mod 101 3", "69"),
        ("sparse-interpolate --mod 7 2,1", "4\n2"),
    ];
    for (line, expected) in cases {
        assert_eq!(ok(&words(line)), expected, "{line}");
    }
}

#[test]
fn refusals_name_their_cause() {
    let cases = [
        ("div-rem --mod 7 x 0", "division by zero"),
        ("div-rem --mod 15 x^2 6*x", "shares the factor 3"),
        ("inv --mod 7 x -n 4", "no inverse"),
        ("sqrt --mod 7 3 -n 4", "no square root"),
        ("exp --mod 7 x -n 8", "characteristic is too small"),
        ("interpolate --mod 7 1,8 2,3", "points 0 and 1 are equal"),
        ("factor --mod 15 x", "not prime"),
        ("chinese-remainder --mod 7 1 x 2", "no modulus"),
        ("pow --mod 7 x 2 -n 3 --modulo x", "cannot be used with"),
        ("gcd x x", "--mod"),
        ("remainders --mod 7 x", "<B>"),
        ("half-gcd --mod 7 x x --degree 2^99", "too large"),
    ];
    cases.into_iter().for_each(|(line, cause)| fails(&words(line), cause));
}
