//! Division and the prepared modulus.

use num_bigint::BigUint;
use polyntt::Error;
use polyntt::poly::{Poly, PolyModulus};

use crate::naive::*;

#[test]
fn known_divisions() {
    let divide = |n, a: &[u64], b: &[u64]| {
        let (q, r) = poly(&ring(n), a).div_rem(&poly(&ring(n), b)).unwrap();
        [q.into_coefficients(), r.into_coefficients()]
    };
    assert_eq!(divide(7, &[0, 1, 2, 3, 4, 5], &[3, 2, 1]), [&[6, 0, 1, 5][..], &[3, 3]]);
    let a = [2, 0, 0, 1, 0, 0, 0, 0, 0, 1];
    assert_eq!(divide(3, &a, &[2, 2, 0, 1]), [&[0, 2, 1, 1, 1, 0, 1][..], &[2, 2]]);
}

#[test]
fn division_recovers_quotient_and_remainder() {
    let mut random = Random::new(1);
    for n in PRIMES.into_iter().chain([6, 1 << 32, 1 << 64]) {
        let ring = ring(n);
        for b_len in [1, 2, 9, 17, 18, 34, 65, 129, 200, 256, 257, 258, 513, 1100] {
            let b = random.poly(&ring, b_len);
            let modulus = PolyModulus::new(&b).unwrap();
            for q_len in [0, 1, 2, 16, 17, 33, 64, 129, 256, 257, 700, 2100] {
                let (q, r) = (random.poly(&ring, q_len), random.poly(&ring, b_len - 1));
                let (a, expected) = (&q * &b + &r, (q, r));
                assert_eq!(a.div_rem(&b).unwrap(), expected, "{n} {b_len} {q_len}");
                assert_eq!(modulus.div_rem(&a).unwrap(), expected, "{n} {b_len} {q_len}");
                assert_eq!(&a / &b, expected.0, "{n} {b_len} {q_len}");
            }
        }
    }
}

#[test]
fn a_bad_divisor_is_refused_at_every_size() {
    let (ring, mut random) = (ring(15), Random::new(2));
    for len in [0, 1, 5, 40, 3000] {
        let a = random.poly(&ring, len);
        assert_eq!(a.div_rem(&Poly::zero(&ring)), Err(Error::DivisionByZero));
        for degree in [0, 3, 1000] {
            let b = random.poly(&ring, degree) + Poly::monomial(&ring, &6, degree).unwrap();
            let error = Error::ZeroDivisor { element: 6, factor: 3 };
            assert_eq!(a.div_rem(&b).unwrap_err(), error);
            assert_eq!(a.try_div(&b).unwrap_err(), error);
            assert_eq!(PolyModulus::new(&b).unwrap_err(), error);
        }
    }
    assert_eq!(PolyModulus::new(&Poly::zero(&ring)).unwrap_err(), Error::DivisionByZero);
}

#[test]
fn modular_powers_and_compositions_match_repeated_products() {
    let mut random = Random::new(3);
    for n in [2, 6, NTT30, PRIME60, 1 << 64] {
        let ring = ring(n);
        for len in [1, 2, 3, 10, 65, 129, 200, 257] {
            let f = random.poly(&ring, len);
            let modulus = PolyModulus::new(&f).unwrap();
            for h in [Poly::zero(&ring), Poly::x(&ring), random.poly(&ring, len + 2)] {
                let g = random.poly(&ring, 75);
                let (mut power, mut sum) = (Poly::one(&ring) % &f, Poly::zero(&ring));
                for (e, c) in g.coefficients().iter().enumerate() {
                    if e < 4 || e % 23 == 0 {
                        assert_eq!(modulus.pow(&h, e).unwrap(), power, "{n} {len} {e}");
                        let head = g.truncated(e).unwrap();
                        assert_eq!(modulus.compose(&head, &h).unwrap(), sum, "{n} {len} {e}");
                    }
                    sum += power.scale(c).unwrap();
                    power = modulus.mul(&power, &h).unwrap();
                }
            }
        }
    }
}

#[test]
fn inverses_in_a_field_of_degree_127() {
    let (ring, mut random) = (ring(2), Random::new(4));
    let field = PolyModulus::new(&Poly::parse(&ring, "x^127 + x + 1").unwrap()).unwrap();
    let a = random.poly(&ring, 120);
    let inverse = field.inv(&a).unwrap();
    assert_eq!(field.mul(&a, &inverse).unwrap(), Poly::one(&ring));
    assert_eq!(field.pow(&a, (BigUint::from(1u8) << 127u32) - 2u8).unwrap(), inverse);
    assert_eq!(field.inv(field.polynomial()), Err(Error::DivisionByZero));

    let square = PolyModulus::new(&poly(&ring, &[1, 0, 1])).unwrap();
    let error = square.inv(&poly(&ring, &[1, 1])).unwrap_err();
    assert!(matches!(error, Error::NotCoprime { factor, .. } if factor == "x + 1"));
}
