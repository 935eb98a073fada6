//! Resultants and modular inverses where Euclid's algorithm meets a zero divisor.

use polyntt::Ring;
use polyntt::poly::{Poly, PolyModulus};

use crate::common::big::determinant_modulo;
use crate::naive::*;

#[test]
fn known_answers() {
    let inverse = |n, a: &str, f: &str| {
        let [a, f] = [a, f].map(|text| Poly::parse(&ring(n), text).unwrap());
        PolyModulus::new(&f).unwrap().inv(&a).unwrap().into_coefficients()
    };
    assert_eq!(inverse(32, "1 1 -1", "x^7 - 1"), [29, 20, 9, 11, 30, 13, 17]);
    assert_eq!(inverse(4, "1 2", "x^2"), [1, 2]);
    assert_eq!(poly(&ring(4), &[1, 1, 1]).discriminant(), Ok(1));
    assert_eq!(poly(&ring(4), &[1, 0, 1]).resultant(&poly(&ring(4), &[2, 2, 1])), Ok(1));
}

/// The determinant of Sylvester's matrix for these lengths, by way of the integers.
fn resultant(a: &[u64], b: &[u64], n: u128) -> u64 {
    let size = a.len() + b.len() - 2;
    let rows = |f: &[u64], count| {
        let entry =
            |k: usize| (k / size + f.len() - 1).checked_sub(k % size).and_then(|i| f.get(i));
        Vec::from_iter((0..count * size).map(|k| entry(k).map_or(0, |&c| c)))
    };
    determinant_modulo(&[rows(a, b.len() - 1), rows(b, a.len() - 1)].concat(), size, n)
}

#[test]
fn resultants_discriminants_and_inverses() {
    let random = &mut Random::new(1);
    for (n, divisor) in [
        (4, 2),
        (12, 2),
        (27, 3),
        (360, 6),
        (1 << 64, 2),
        (9 * NTT30, 3),
        (NTT30 * NTT30, NTT30 as u64),
    ] {
        let ring = ring(n);
        for _ in 0..120 {
            let [a, b] = [(); 2].map(|()| {
                let len = 2 + random.index(9);
                let coefficient =
                    |_| mul_mod(random.below(n), divisor.pow(random.index(2) as u32), n);
                poly(&ring, &Vec::from_iter((0..len).map(coefficient)))
            });
            let (Some(1..), Some(degree @ 1..)) = (a.degree(), b.degree()) else { continue };
            assert_eq!(
                a.resultant(&b),
                Ok(resultant(a.coefficients(), b.coefficients(), n)),
                "{a}, {b} mod {n}"
            );

            // A discriminant is a polynomial in the coefficients, whatever the leading one is.
            let derivative = b.derivative().unwrap().padded_coefficients(degree).unwrap();
            let product = ring.mul(&b.discriminant().unwrap(), &b.coefficient(degree));
            let signed = if degree % 4 >= 2 { ring.neg(&product) } else { product };
            assert_eq!(signed, resultant(b.coefficients(), &derivative, n), "{b} mod {n}");

            let f = &b + Poly::monomial(&ring, &1, degree + 1).unwrap();
            let is_unit = ring.inv(&resultant(f.coefficients(), a.coefficients(), n)).is_ok();
            let inverse = PolyModulus::new(&f).unwrap().inv(&a);
            assert_eq!(
                inverse.ok().map(|inverse| inverse * &a % &f),
                is_unit.then(|| Poly::one(&ring))
            );
        }
    }
}

#[test]
fn keys_of_ntru() {
    let (ring, random) = (ring(2048), &mut Random::new(2));
    let f = Poly::parse(&ring, "x^509 - 1").unwrap();
    // Modulo 2, x^509 - 1 is x - 1 times an irreducible, so an odd sum of coefficients is enough.
    let mut key = Vec::from_iter((0..509).map(|_| sub_mod(random.below(3), 1, 2048)));
    key[0] ^= 1 - evaluate(&key, 1, 2);
    let key = poly(&ring, &key);
    assert_eq!(PolyModulus::new(&f).unwrap().inv(&key).unwrap() * key % f, Poly::one(&ring));
}
