//! Roots, factoring, discrete logarithms and sparse interpolation.

use polyntt::poly::{Poly, sparse_interpolate};
use polyntt::{Error, Ring, Zn};

use crate::naive::*;

/// Every monic polynomial of this degree.
fn all_monic(ring: &Zn, degree: u32) -> impl Iterator<Item = Poly> {
    let p = ring.modulus() as u64;
    let digits = move |k: u64| (0..=degree).map(|i| k / p.pow(i) % p).collect::<Vec<_>>();
    (p.pow(degree)..2 * p.pow(degree)).map(move |k| poly(ring, &digits(k)))
}

fn check_factors(f: &Poly) -> Vec<(Poly, usize)> {
    let (ring, factors) = (f.ring(), f.factor(1).unwrap());
    let expand = |parts: &[(Poly, usize)]| {
        parts.iter().fold(Poly::one(ring), |product, (g, e)| product * g.pow(*e as u64).unwrap())
    };
    assert_eq!(expand(&factors), f.monic().unwrap());
    assert!(factors.iter().all(|(g, _)| g.is_irreducible().unwrap()), "{f}");
    assert!(factors.is_sorted_by(|a, b| a.0 != b.0 && a.0.degree() <= b.0.degree()));
    assert_eq!(f.is_irreducible(), Ok(matches!(factors[..], [(_, 1)])));

    let parts = f.square_free().unwrap();
    assert_eq!(expand(&parts), f.monic().unwrap());
    for (part, e) in &parts {
        let same = factors.iter().filter(|(_, multiplicity)| multiplicity == e);
        assert_eq!(*part, same.fold(Poly::one(ring), |product, (g, _)| product * g));
    }
    let linear = factors.iter().filter(|(g, _)| g.degree() == Some(1));
    let mut roots: Vec<_> = linear.map(|(g, e)| (ring.neg(&g.coefficient(0)), *e)).collect();
    roots.sort_unstable();
    assert_eq!(f.roots(2), Ok(roots));
    factors
}

#[test]
fn small_fields_have_the_known_numbers_of_irreducibles() {
    let counts: [(u128, &[usize]); 3] = [
        (2, &[0, 2, 1, 2, 3, 6, 9, 18, 30, 56]),
        (3, &[0, 3, 3, 8, 18, 48, 116]),
        (7, &[0, 7, 21, 112]),
    ];
    for (p, counts) in counts {
        for (degree, &count) in counts.iter().enumerate() {
            let is_irreducible = |f: &Poly| matches!(check_factors(f)[..], [(_, 1)]);
            assert_eq!(all_monic(&ring(p), degree as u32).filter(is_irreducible).count(), count);
        }
    }
}

#[test]
fn the_field_equation_splits_into_all_irreducibles() {
    let ring = ring(2);
    let factors = check_factors(&Poly::parse(&ring, "x^512 + x").unwrap());
    assert_eq!(factors.len(), 2 + 2 + 56);
    assert!(Poly::parse(&ring, "x^521 + x^32 + 1").unwrap().is_irreducible().unwrap());
}

#[test]
fn random_and_repeated_factors() {
    let mut random = Random::new(1);
    for p in PRIMES {
        let ring = ring(p);
        for len in [3, 4, 12, 40, 150] {
            check_factors(&random.poly(&ring, len));
        }
        let mut power = |len, e| random.poly(&ring, len).pow(e).unwrap();
        check_factors(&(power(4, 2) * power(3, 3) * power(2, 17) * power(5, 7) * power(2, 36)));
        check_factors(&(power(2, 2) * power(2, 3) * power(40, 1)));

        let mut quintics = std::iter::repeat_with(|| random.poly(&ring, 6))
            .filter(|g| g.is_irreducible().unwrap());
        let product =
            Poly::from_factors(&ring, &quintics.by_ref().take(7).collect::<Vec<_>>()).unwrap();
        assert!(check_factors(&product).iter().all(|(g, _)| g.degree() == Some(5)));
    }
}

#[test]
fn planted_roots_are_found() {
    let mut random = Random::new(2);
    for p in [769, NTT30, BABY_BEAR, NTT50, PRIME60, GOLDILOCKS] {
        let (ring, mut roots) = (ring(p), random.points(p, 300));
        let f = Poly::from_roots(&ring, &roots).unwrap();
        roots.sort_unstable();
        assert_eq!(f.roots(3).unwrap(), roots.iter().map(|&root| (root, 1)).collect::<Vec<_>>());
    }
}

#[test]
fn factoring_needs_a_field_and_a_polynomial() {
    let (x, zero) = (Poly::x(&ring(15)), Poly::zero(&ring(5)));
    let error = Error::NotPrime { modulus: 15 };
    assert_eq!((x.factor(0), x.roots(0)), (Err(error.clone()), Err(error.clone())));
    assert_eq!(x.is_irreducible(), Err(error));
    assert!(matches!(zero.factor(0), Err(Error::InvalidArgument { .. })));
    assert!(matches!(zero.roots(0), Err(Error::InvalidArgument { .. })));
    assert_eq!(zero.is_irreducible(), Ok(false));
}

#[test]
fn sparse_polynomials_come_back_from_twice_as_many_values() {
    let mut random = Random::new(4);
    // Half of the last, less one, is prime.
    for p in [769, NTT30, GOLDILOCKS, 35_184_372_098_147] {
        let ring = ring(p);
        let base = ring.primitive_root().unwrap();
        for count in [0, 1, 2, 90] {
            let mut terms: Vec<_> =
                random.points(p - 1, count).into_iter().map(|e| (e, random.unit(&ring))).collect();
            terms.sort_unstable();
            let f = |x| {
                terms
                    .iter()
                    .fold(0, |sum, &(e, c)| add_mod(sum, mul_mod(c, pow_mod(x, e, p), p), p))
            };
            let values: Vec<_> =
                (0..2 * count as u64 + 3).map(|i| f(pow_mod(base, i, p))).collect();
            assert_eq!(sparse_interpolate(&ring, base, &values, 0).unwrap(), terms);
            assert_eq!(sparse_interpolate(&ring, base, &values[..2 * count], 1).unwrap(), terms);
        }
        for values in [&[1, 0][..], &[0, 1], &[0, 1, 2, 3]] {
            assert!(matches!(
                sparse_interpolate(&ring, base, values, 0),
                Err(Error::NoReconstruction { .. })
            ));
        }
    }
}
