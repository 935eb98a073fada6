//! Power series.

use polyntt::poly::Poly;
use polyntt::{Error, Ring};

use crate::naive::*;

const LENS: [usize; 19] =
    [0, 1, 2, 7, 16, 17, 33, 64, 65, 100, 256, 257, 300, 383, 384, 767, 768, 1024, 2049];

#[test]
fn known_inverse() {
    let inverse = poly(&ring(5), &[3, 0, 2, 1, 0, 0, 0, 1]).inv_series(8).unwrap();
    assert_eq!(inverse.coefficients(), [2, 0, 2, 1, 2, 2, 0, 4]);
}

#[test]
fn inverses_and_quotients_multiply_back() {
    let mut random = Random::new(1);
    for n in PRIMES.into_iter().chain([6, 1 << 64]) {
        let ring = ring(n);
        for len in LENS {
            for b_len in [1, 3, 9, 18, 65, 66, 129, len / 2 + 1, len + 5] {
                let (a, b) = (random.poly(&ring, len + 1), random.poly(&ring, b_len));
                let (inverse, quotient) =
                    (b.inv_series(len).unwrap(), a.div_series(&b, len).unwrap());
                assert!(inverse.degree().max(quotient.degree()) < Some(len));
                assert_eq!(
                    inverse.mul_series(&b, len),
                    Poly::one(&ring).truncated(len),
                    "{n} {len} {b_len}"
                );
                assert_eq!(quotient.mul_series(&b, len), a.truncated(len), "{n} {len} {b_len}");
            }
        }
    }
}

#[test]
fn square_roots_square_back() {
    let mut random = Random::new(2);
    for p in &PRIMES[1..] {
        let ring = ring(*p);
        for len in LENS {
            for shift in [0, 3] {
                let root = random.poly(&ring, len + 1).shift_left(shift).unwrap();
                let (a, lowest) = (&root * &root, root.coefficient(shift));
                let found = a.sqrt_series(len).unwrap();
                assert_eq!(found.mul_series(&found, len), a.truncated(len), "{p} {len}");
                if len > 2 * shift {
                    assert_eq!(found.coefficient(shift), lowest.min(ring.neg(&lowest)));
                    assert_eq!(
                        a.sqrt_series_from(&lowest, len).unwrap().truncated(len - shift),
                        root.truncated(len - shift)
                    );
                }
            }
        }
    }
    let root = poly(&ring(15), &[1, 2, 3]);
    assert_eq!((&root * &root).sqrt_series(100), Ok(root));
}

#[test]
fn exponentials_solve_their_equation() {
    let mut random = Random::new(3);
    for n in [2053, 2053 * 2063, NTT30, BABY_BEAR, NTT50, PRIME60, PRIME64] {
        let ring = ring(n);
        for len in &LENS[1..] {
            for h in [2, *len].map(|len| random.poly(&ring, len).shift_left(1).unwrap()) {
                let f = h.exp_series(*len).unwrap();
                assert!(f.coefficient(0) == 1 && f.degree() < Some(*len));
                assert_eq!(
                    f.derivative(),
                    f.mul_series(&h.derivative().unwrap(), len - 1),
                    "{n} {len}"
                );
                assert_eq!(f.log_series(*len), h.truncated(*len), "{n} {len}");
            }
        }
    }
}

#[test]
fn powers_match_repeated_products() {
    let mut random = Random::new(4);
    for n in [2, 12, 101, NTT30] {
        let ring = ring(n);
        for (len, shift) in [(0, 0), (1, 0), (101, 0), (102, 0), (200, 1), (90, 2)] {
            let a = poly(&ring, &random.residues(n, 80)).shift_left(shift).unwrap();
            let mut power = Poly::one(&ring).truncated(len).unwrap();
            for e in 0..110 {
                assert_eq!(a.pow_series(e, len).unwrap(), power, "{n} {len} {e}");
                power = power.mul_series(&a, len).unwrap();
            }
        }
        assert_eq!(Poly::x(&ring).pow_series(u64::MAX, 5), Ok(Poly::zero(&ring)));
    }
}

#[test]
fn compositions_match_horner_and_reversion_undoes_them() {
    let mut random = Random::new(5);
    for n in [2, 19, NTT30, PRIME60, 1 << 64] {
        let ring = ring(n);
        for len in [0, 1, 2, 3, 19, 20, 60, 61, 128, 257, 512, 600] {
            let (f, g) =
                (random.poly(&ring, len + 1), random.poly(&ring, len + 1).shift_left(1).unwrap());
            let step = |sum: Poly, &c| (sum * &g + poly(&ring, &[c])).truncated(len).unwrap();
            let expected = f.coefficients().iter().rev().fold(Poly::zero(&ring), step);
            assert_eq!(f.compose_series(&g, len).unwrap(), expected, "{n} {len}");
            let back = expected.compose_series(&g.revert_series(len).unwrap(), len);
            assert_eq!(back, f.truncated(len), "{n} {len}");
        }
    }
}

#[test]
fn each_refusal_has_its_error_at_every_size() {
    let (field, composite) = (ring(5), ring(15));
    let (x, one) = (Poly::x(&field), Poly::one(&field));
    for len in [0, 2, 6, 50, 5000] {
        assert_eq!(x.inv_series(len), Err(Error::SeriesNotInvertible));
        assert_eq!(one.div_series(&Poly::zero(&field), len), Err(Error::SeriesNotInvertible));
        let error = Error::ZeroDivisor { element: 6, factor: 3 };
        assert_eq!(poly(&composite, &[6, 1]).inv_series(len), Err(error));
        assert!(matches!(
            poly(&field, &[2, 1]).sqrt_series(len),
            Err(Error::SeriesNotASquare { .. })
        ));
        assert!(matches!(poly(&composite, &[4]).sqrt_series(len), Err(Error::NotPrime { .. })));
        assert_eq!(
            Poly::one(&ring(2)).sqrt_series(len),
            Err(Error::CharacteristicTooSmall { divisor: 2 })
        );
        assert!(matches!(x.log_series(len), Err(Error::ConstantTerm { expected: 1, .. })));
        for result in [one.exp_series(len), x.compose_series(&one, len), one.revert_series(len)] {
            assert!(matches!(result, Err(Error::ConstantTerm { expected: 0, .. })));
        }
        assert_eq!((&x * &x).revert_series(len), Err(Error::DivisionByZero));
        if len > 5 {
            assert!(matches!(x.sqrt_series(len), Err(Error::SeriesNotASquare { .. })));
            assert_eq!(x.exp_series(len), Err(Error::CharacteristicTooSmall { divisor: 5 }));
            assert_eq!(one.log_series(len), Err(Error::CharacteristicTooSmall { divisor: 5 }));
        }
    }
    assert_eq!(x.exp_series(5).unwrap().coefficients(), [1, 1, 3, 1, 4]);
}
