use num_traits::{Signed, Zero};
use polyntt::Error;
use polyntt::int::{self, BigInt, limbs};

use crate::common::Random;
use crate::numbers::{KINDS, integer, length, natural};

/// A common divisor that is a combination of the two numbers is the greatest.
fn certified_gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (g, s, t) = int::xgcd(a, b).unwrap();
    assert!(g == int::gcd(a, b).unwrap() && !g.is_negative());
    assert!(int::product(&s, a).unwrap() + int::product(&t, b).unwrap() == g);
    for (x, cofactor) in [(a, t), (b, s)].into_iter().filter(|_| !g.is_zero()) {
        let (q, r) = int::div_rem(x, &g).unwrap();
        assert!(r.is_zero() && cofactor.abs() <= (q.abs() / 2u8).max(1.into()));
    }
    g
}

#[test]
fn small_integers() {
    for (a, b) in (-20i32..=20).flat_map(|a| (-20i32..=20).map(move |b| (a, b))) {
        assert_eq!(certified_gcd(&a.into(), &b.into()), num_integer::gcd(a, b).into());
    }
    let xgcd = |a: i32, b: i32| int::xgcd(&a.into(), &b.into()).unwrap();
    for (a, b, expected) in
        [(0, 0, [0, 0, 0]), (-4, 0, [4, -1, 0]), (5, -5, [5, 0, -1]), (3, 2, [1, 1, -1])]
    {
        assert_eq!(<[BigInt; 3]>::from(xgcd(a, b)), expected.map(BigInt::from));
    }
}

#[test]
fn planted_factors() {
    let mut random = Random::new(1);
    for round in 0..700 {
        let log = if round % 10 == 0 { 12 } else { 8 };
        let (m, k) = (length(&mut random, log), length(&mut random, log));
        let n = if random.index(2) == 0 { m } else { length(&mut random, log) };
        let factor = integer(&mut random, if round % 3 == 0 { k } else { 1 }, 0);
        let kind = random.index(KINDS);
        let (a, b) = (integer(&mut random, m, kind), integer(&mut random, n, round / KINDS));
        let g = certified_gcd(&(a * &factor), &(b * &factor));
        assert!((g % factor).is_zero());
    }
}

/// Runs of ones, as between Fibonacci numbers, and quotients of every size among them.
#[test]
fn planted_quotients() {
    let mut random = Random::new(2);
    for (steps, odds, log) in
        [(30_000, 1 << 30, 1), (8000, 300, 7), (40, 1, 8), (600, 1, 2), (3000, 900, 10)]
    {
        let g = BigInt::from(natural(&mut random, 3, 0));
        let (mut a, mut b) = (g.clone(), BigInt::ZERO);
        for _ in 0..steps {
            let len = length(&mut random, log);
            b += match random.index(odds) {
                0 => int::product(&a, &natural(&mut random, len, len).into()).unwrap(),
                _ => a.clone(),
            };
            (a, b) = (b, a);
        }
        assert_eq!(certified_gcd(&a, &b), g);
    }
}

#[test]
fn numbers_of_all_ones() {
    let ones = |bits: usize| (BigInt::from(1) << bits) - 1;
    for (m, n) in [(64_000, 63_999), (300_000, 185_410), (128 * 987, 128 * 610), (90_000, 30_000)] {
        assert!(certified_gcd(&ones(m), &ones(n)) == ones(num_integer::gcd(m, n)));
    }
}

#[test]
fn on_limbs() {
    let mut g = [7; 3];
    limbs::gcd(&mut g, &[0, 12, 0], &[0, 18]).unwrap();
    assert_eq!(g, [0, 6, 0]);
    assert_eq!(
        limbs::gcd(&mut g[..1], &[], &[1, 1]),
        Err(Error::OutputTooShort { len: 1, needed: 2 })
    );
    limbs::gcd(&mut g, &[0], &[]).unwrap();
    assert_eq!(g, [0; 3]);
}

#[test]
fn powers_of_two() {
    let mut random = Random::new(11);
    let [odd, other, common] =
        [300, 40, 3].map(|len| BigInt::from(natural(&mut random, len, 0)) * 2 + 1);
    assert_eq!(int::gcd(&(BigInt::from(1) << 1_000_000), &odd), Ok(1.into()));
    for (i, j) in [(0, 20_000), (63, 64), (5000, 130), (640, 640)] {
        certified_gcd(&((&odd * &common) << i), &((&other * &common) << j));
    }
}

#[test]
fn long_numbers_against_short_ones() {
    let mut random = Random::new(7);
    for (long, short) in
        [512, 513, 1024, 1025, 3000].into_iter().flat_map(|n| (1..=5).map(move |k| (n, k)))
    {
        for kind in 0..KINDS {
            let (a, b) = (integer(&mut random, long, kind), integer(&mut random, short, kind));
            certified_gcd(&a, &b);
            assert_eq!(int::gcd(&(&a * &b), &b).unwrap(), b.abs());
        }
    }
}
