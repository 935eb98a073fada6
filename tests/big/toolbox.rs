//! The generic algorithms over `BigZn`.

use num_bigint::BigUint;
use polyntt::big::{Plan, Residue};
use polyntt::codes::{Encoding, EvaluationCode, sharing};
use polyntt::linalg::{Matrix, Toeplitz, Vandermonde};
use polyntt::poly::{Poly, PolyModulus};
use polyntt::ring::FiniteField;
use polyntt::{BigZn, Error, PolyRing, Ring};

use crate::common::big::*;
use crate::common::*;

fn elements<F: FiniteField>(field: &F, random: &mut Random, len: usize) -> Vec<F::Elem> {
    (0..len).map(|_| field.random(&mut || random.word())).collect()
}

fn poly<F: FiniteField + PolyRing>(field: &F, random: &mut Random, len: usize) -> Poly<F> {
    Poly::new(field, elements(field, random, len)).unwrap()
}

/// One result of each algorithm, as text.
fn results<F: FiniteField<Elem: Ord> + PolyRing + PartialEq>(field: &F, len: usize) -> String {
    // Each ring has its own way to random elements, so these come from integers.
    let mut random = Random::new(len as u64);
    let [a, b, terms] = [2 * len, len, len]
        .map(|len| Vec::from_iter((0..len).map(|_| field.integer(random.word()))));
    let [a, b] = [a, [b, vec![field.one()]].concat()].map(|x| Poly::new(field, x).unwrap());
    let points: Vec<_> = (0..len as u64).map(|k| field.integer(k)).collect();
    let unit = Poly::one(field) + b.shift_left(1).unwrap();
    let polys = [
        unit.inv_series(2 * len),
        a.div_series(&unit, 2 * len),
        unit.sqrt_series(len).and(unit.pow_series(5, len)),
        Poly::min_recurrence(field, &terms),
        Poly::interpolate(field, &points, &terms),
        PolyModulus::new(&b).unwrap().pow(&a, 1000u32),
    ];
    let polys = polys.map(Result::ok);
    let euclid = (
        a.div_rem(&b),
        a.xgcd(&b),
        a.resultant(&b),
        a.half_gcd(&b, len / 3).map(|halt| halt.rows().clone()),
    );
    format!("{polys:?} {euclid:?} {:?}", a.evaluate_many(&terms))
}

/// Over the small fields, Euclid's quotients have all sorts of degrees.
#[test]
fn a_word_gives_what_zn_gives() {
    for p in [2u128, 3, 101, PRIME64] {
        for len in [1, 5, 17, 33, 70, 300] {
            assert_eq!(
                results(&BigZn::new(&p.into()).unwrap(), len),
                results(&ring(p), len),
                "{p} {len}"
            );
        }
    }
}

#[test]
fn identities_hold_at_every_width() {
    let random = &mut Random::new(1);
    for (bits, offset, len) in [(128, -159, 1100), (256, -189, 500), (521, -1, 150), (3217, -1, 24)]
    {
        let field = BigZn::new(&near_power(bits, offset)).unwrap();
        let [a, b, c] = [2 * len, len, 20].map(|len| poly(&field, random, len));
        let (q, r) = a.div_rem(&b).unwrap();
        assert!(q * &b + &r == a && r.degree() < b.degree());
        assert_eq!((a.inv_series(len).unwrap() * &a).truncated(len).unwrap(), Poly::one(&field));
        let (a, b) = (a * &c, b * &c);
        let (g, s, t) = a.xgcd(&b).unwrap();
        assert!(g == c.monic().unwrap() && s * &a + t * &b == g);

        let points = elements(&field, random, len + 19);
        let values = b.evaluate_many(&points).unwrap();
        let numbers: Vec<BigUint> = b.coefficients().iter().map(Into::into).collect();
        assert_eq!(
            BigUint::from(&values[len]),
            big_value(&numbers, &(&points[len]).into(), field.modulus())
        );
        assert_eq!(Poly::interpolate(&field, &points, &values).unwrap(), b);
    }
}

#[test]
fn roots_and_factors() {
    let field = BigZn::named("bls12-381").unwrap();
    let mut roots = elements(&field, &mut Random::new(2), 40);
    // The generator 7 is neither a square nor a cube.
    let [square, cube] = ["x^2 - 7", "x^3 - 7"].map(|text| Poly::parse(&field, text).unwrap());
    let f = Poly::from_roots(&field, &roots).unwrap() * &square * &square * &cube;
    roots.sort();
    assert!(f.roots(0).unwrap().into_iter().eq(roots.into_iter().map(|root| (root, 1))));
    assert_eq!(f.factor(0).unwrap()[40..], [(square, 2), (cube, 1)]);
}

#[test]
fn a_composite_works_until_it_meets_a_zero_divisor() {
    let ring = BigZn::new(&near_power(200, 0)).unwrap();
    let a = Poly::parse(&ring, "3 + 2x + x^70").unwrap();
    assert_eq!((a.inv_series(300).unwrap() * &a).truncated(300).unwrap(), Poly::one(&ring));
    let refusal = Error::BigZeroDivisor { element: 6u8.into(), factor: 2u8.into() };
    assert_eq!(a.div_rem(&Poly::parse(&ring, "6x + 1").unwrap()), Err(refusal));
    assert!(matches!(a.roots(0), Err(Error::BigNotPrime { .. })));
}

#[test]
fn matrices() {
    let (field, random) = (BigZn::named("stark252").unwrap(), &mut Random::new(3));
    // Large enough for a step of Strassen's.
    let [a, b] =
        [(); 2].map(|()| Matrix::new(&field, 97, 97, elements(&field, random, 97 * 97)).unwrap());
    let (x, y) = (elements(&field, random, 97), elements(&field, random, 97));
    let product = a.product(&b).unwrap();
    assert_eq!(product.apply(&x).unwrap(), a.apply(&b.apply(&x).unwrap()).unwrap());
    assert_eq!(
        product.determinant(),
        Ok(field.mul(&a.determinant().unwrap(), &b.determinant().unwrap()))
    );
    assert_eq!(a.solve(&a.apply(&x).unwrap()).unwrap(), x);

    let toeplitz = Toeplitz::new(&field, &y, &[&y[..1], &x[1..]].concat()).unwrap();
    let image = toeplitz.apply(&x).unwrap();
    assert_eq!(toeplitz.solve(&image).unwrap(), x);
    assert_eq!(toeplitz.to_quasi_toeplitz().unwrap().solve(&image, 0).unwrap(), x);
    let vandermonde = Vandermonde::new(&field, &y, 97).unwrap();
    assert_eq!(vandermonde.solve(&vandermonde.apply(&x).unwrap()).unwrap(), x);
}

#[test]
fn codes_and_shares() {
    let (field, random) = (BigZn::named("bn254").unwrap(), &mut Random::new(4));
    let root = Plan::new(&field, 256).unwrap().root().clone();
    let coset: Vec<_> = (0..256).map(|j| field.mul(&field.pow(&root, j), &5.into())).collect();
    for points in [&coset, &coset[..200], &elements(&field, random, 130)] {
        let (code, message) = (
            EvaluationCode::new(&field, points, 100, Encoding::Plain).unwrap(),
            elements(&field, random, 100),
        );
        let (mut word, mut decoded) =
            (vec![Residue::default(); points.len()], vec![Residue::default(); 100]);
        code.encode(&mut word, &message).unwrap();
        assert_eq!(word[7], Poly::new(&field, &message[..]).unwrap().evaluate(&points[7]).unwrap());
        word[20..35].fill(1.into());
        assert_eq!(code.decode(&mut decoded, &word, &[]).unwrap(), Vec::from_iter(20..35));
        assert_eq!(decoded, message);
    }
    let secret = elements(&field, random, 5);
    let mut shares = sharing::split(&field, &secret, 3, &coset[..5]).unwrap();
    shares[1] = sharing::Share::new(coset[1].clone(), &coset[..5]);
    let recovery = sharing::recover(&field, &shares, 3).unwrap();
    assert_eq!((recovery.secret(), recovery.wrong_shares()), (&secret[..], &[1][..]));
}
