//! The polynomial type: operators, text and the elementary operations.

use polyntt::Error;
use polyntt::poly::Poly;

use crate::naive::*;

#[test]
fn operators_and_text() {
    let ring = ring(17);
    let parse = |text: &str| Poly::parse(&ring, text).unwrap();
    let (a, b) = (parse("5*x^3 - 2*x + 3"), poly(&ring, &[1, 1, 0, 0]));
    assert_eq!((a.to_string(), b.degree()), ("5*x^3 + 15*x + 3".into(), Some(1)));
    assert_eq!(parse(&a.to_string()), a);
    assert_eq!(&a * &b, parse("3 1 15 5 5"));
    assert_eq!((&a - &a).to_string(), "0");
    let mut c = -&a;
    c += &b;
    c *= &b;
    c -= Poly::one(&ring);
    assert_eq!((&c / &b, c % &b), (&b - &a, parse("16")));
    assert_eq!(a.derivative(), Ok(parse("15*x^2 - 2")));
    assert_eq!(a.integral().unwrap().derivative().unwrap(), a);
    assert_eq!(a.reversed(6), Ok(parse("3*x^5 - 2*x^4 + 5*x^2")));
    assert_eq!(a.reversed(2), Ok(parse("3*x - 2")));
    assert_eq!(a.shift_left(2).unwrap().shift_right(3), Ok(parse("5*x^2 - 2")));
    assert_eq!(b.pow(17), Ok(parse("x^17 + 1")));
    assert_eq!(Poly::zero(&ring).pow(0), Ok(Poly::one(&ring)));
    assert_eq!(parse("2").pow(u64::MAX), Ok(parse("9")));
}

#[test]
fn bad_arguments_are_refused() {
    let (x, other) = (Poly::x(&ring(17)), Poly::x(&ring(19)));
    assert!(matches!(Poly::new(x.ring(), [1, 17]), Err(Error::Unreduced { index: 1, .. })));
    assert!(matches!(x.evaluate(&17), Err(Error::Unreduced { .. })));
    assert_eq!(x.try_mul(&other), Err(Error::Incompatible { what: "rings" }));
    assert_eq!(x.gcd(&other), Err(Error::Incompatible { what: "rings" }));
    assert_ne!(x, other);
    assert_eq!(x.pow(16).unwrap().integral(), Err(Error::CharacteristicTooSmall { divisor: 17 }));
    let huge = usize::MAX;
    for result in [x.pow(u64::MAX), x.shift_left(huge), x.reversed(huge), x.exp_series(huge)] {
        assert!(matches!(result, Err(Error::TooLarge { .. })));
    }
}

#[test]
#[should_panic = "division by zero"]
fn an_operator_panics_where_its_method_fails() {
    let _ = Poly::x(&ring(17)) / Poly::zero(&ring(17));
}

#[test]
fn composition_and_taylor_shift_match_horner() {
    let mut random = Random::new(1);
    for n in [2, 3, 7, 9, 101, 127, 131, NTT30, PRIME60, 1 << 64] {
        let ring = ring(n);
        for len in [0, 1, 2, 3, 8, 9, 32, 33, 81, 82, 101, 102, 150] {
            let (a, c) = (random.poly(&ring, len), random.below(n));
            let horner = |h: &Poly| {
                let terms = a.coefficients().iter().rev();
                terms.fold(Poly::zero(&ring), |sum, &c| sum * h + poly(&ring, &[c]))
            };
            assert_eq!(a.taylor_shift(&c), Ok(horner(&poly(&ring, &[c, 1]))));
            for h in [0, 1, 5].map(|len| random.poly(&ring, len)) {
                assert_eq!(a.compose(&h), Ok(horner(&h)));
            }
        }
    }
}

#[test]
fn taylor_shift_over_small_extension_fields() {
    let mut random = Random::new(2);
    for (p, degree) in [(2, 5), (3, 4), (5, 2)] {
        let field = polyntt::field::ExtensionField::new(&ring(p), degree).unwrap();
        let mut element = || polyntt::ring::FiniteField::random(&field, &mut || random.word());
        let (a, c) =
            (Poly::new(&field, Vec::from_iter((0..140).map(|_| element()))).unwrap(), element());
        let shifted = a.taylor_shift(&c).unwrap();
        for x in (0..20).map(|_| element()) {
            assert_eq!(shifted.evaluate(&x), a.evaluate(&polyntt::Ring::add(&field, &x, &c)));
        }
    }
}
