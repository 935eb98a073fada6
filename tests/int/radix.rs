use polyntt::Error;
use polyntt::int::{self, BigInt};

use crate::common::Random;
use crate::numbers::{integer, length};

fn check(x: &BigInt, text: &str, radix: u32) {
    assert!(int::format(x, radix).unwrap() == text, "{} digits in base {radix}", text.len());
    assert!(int::parse(text, radix).unwrap() == *x, "{} digits in base {radix}", text.len());
}

#[test]
fn every_radix() {
    let mut random = Random::new(1);
    for radix in 2..=36 {
        for round in 0..25 {
            let len = if round < 5 { round } else { length(&mut random, 10) };
            let x = integer(&mut random, len, round);
            check(&x, &x.to_str_radix(radix), radix);
        }
    }
}

#[test]
fn around_powers_of_the_radix() {
    for (radix, top) in [(10u32, "9"), (3, "2"), (8, "7"), (36, "z")] {
        for digits in (1..700).chain([19 << 8, (19 << 8) + 1, 19 << 12, 150_001]) {
            let power = BigInt::from(radix).pow(digits as u32);
            check(&power, &format!("1{}", "0".repeat(digits)), radix);
            check(&(power - 1), &top.repeat(digits), radix);
        }
    }
}

#[test]
fn a_long_decimal_number() {
    let x = integer(&mut Random::new(2), 12_345, 0);
    check(&x, &x.to_string(), 10);
}

#[test]
fn signs_cases_and_leading_zeros() {
    assert_eq!(int::parse("+00fF", 16), Ok(255.into()));
    assert_eq!(int::parse("-0", 10), Ok(BigInt::ZERO));
    assert_eq!(int::parse(&format!("-{}7", "0".repeat(5000)), 10), Ok((-7).into()));
}

#[test]
fn refusals() {
    let message = |text, radix| int::parse(text, radix).unwrap_err().to_string();
    assert_eq!(message("-12a4", 10), "line 1, column 4: 'a' is not a digit in base 10");
    assert_eq!(message("12", 2), "line 1, column 2: '2' is not a digit in base 2");
    assert_eq!(message("1²", 36), "line 1, column 2: '²' is not a digit in base 36");
    assert_eq!(message("--1", 10), "line 1, column 2: '-' is not a digit in base 10");
    assert_eq!(message("-", 10), "line 1, column 2: expected a digit");
    assert_eq!(message("", 10), "line 1, column 1: expected a digit");
    for radix in [0, 1, 37, u32::MAX] {
        assert!(matches!(int::parse("0", radix), Err(Error::InvalidArgument { .. })));
        assert!(matches!(int::format(&1.into(), radix), Err(Error::InvalidArgument { .. })));
    }
}
