use polyntt::Error;
use polyntt::int::{self, BigInt, limbs};

use crate::common::Random;
use crate::numbers::{KINDS, integer, length, natural};

#[test]
fn short_operands_of_either_sign() {
    let mut random = Random::new(1);
    for round in 0..5000 {
        let (m, n) = (random.index(12), 1 + random.index(6));
        let (a, b) = (integer(&mut random, m, round), integer(&mut random, n, round / KINDS));
        assert_eq!(int::div_rem(&a, &b).unwrap(), (&a / &b, &a % &b), "{a} by {b}");
    }
}

/// Extreme quotients and remainders are where an estimate is furthest off.
#[test]
fn quotient_and_remainder_come_back() {
    let mut random = Random::new(2);
    for round in 0..900 {
        let (m, n) = (length(&mut random, 13), length(&mut random, 13));
        let (m, n) = if round % 2 == 0 { (m, n) } else { (m / 2 + 300, m / 2 + 297 + n % 7) };
        let q = BigInt::from(natural(&mut random, m, round));
        let b = BigInt::from(natural(&mut random, n, round / KINDS));
        let r = match random.index(3) {
            0 => BigInt::ZERO,
            1 => &b - 1,
            _ => natural(&mut random, n - 1, 0).into(),
        };
        let a = int::product(&q, &b).unwrap() + &r;
        assert!(int::div_rem(&a, &b).unwrap() == (q, r), "round {round}: {m} and {n} limbs");
    }
}

#[test]
fn on_limbs() {
    let (mut q, mut r) = ([7; 3], [7; 2]);
    limbs::div_rem(&mut q, &mut r, &[5, 0, 6, 0], &[0, 2, 0]).unwrap();
    assert_eq!((q, r), ([0, 3, 0], [5, 0]));

    let short = |len, needed| Err(Error::OutputTooShort { len, needed });
    assert_eq!(limbs::div_rem(&mut q[..1], &mut r, &[9, 9], &[2]), short(1, 2));
    assert_eq!(limbs::div_rem(&mut q, &mut [], &[9, 9], &[2]), short(0, 1));
    assert_eq!(limbs::div_rem(&mut q, &mut r, &[1], &[0, 0]), Err(Error::DivisionByZero));
    assert_eq!((q, r), ([0, 3, 0], [5, 0]));
    assert_eq!(int::div_rem(&BigInt::ZERO, &BigInt::ZERO), Err(Error::DivisionByZero));
}
