//! The toolbox's base cases on every back end, at the edges of each arithmetic's range.

use polyntt::Ring;
use polyntt::poly::{Poly, PolyModulus};

use crate::common::*;

/// Primes just under and over 2^30, 2^31, 2^50, 2^60 and 2^62, and the ends of the range.
const PRIMES: [u128; 12] = [
    3,
    (1 << 30) - 35,
    (1 << 30) + 3,
    (1 << 31) - 1,
    (1 << 31) + 11,
    (1 << 50) - 27,
    (1 << 50) + 55,
    PRIME60,
    (1 << 60) + 33,
    (1 << 62) - 57,
    (1 << 62) + 135,
    PRIME64,
];

/// Residues next to the top and to the middle, which are the extremes of the signed forms.
fn extremes(random: &mut Random, n: u128, len: usize) -> Vec<u64> {
    (0..len).map(|_| [n - 1, n - 1, n - 2, n / 2, n / 2 + 1][random.index(5)] as u64).collect()
}

#[test]
fn euclid_steps() {
    let mut random = Random::new(1);
    for p in PRIMES {
        let (a, b) = (extremes(&mut random, p, 37), extremes(&mut random, p, 34));
        for ring in rings(p) {
            let (a, b) = (Poly::new(&ring, &*a).unwrap(), Poly::new(&ring, &*b).unwrap());
            // Asking for the quotients takes the path without the kernel.
            let halt = a.half_gcd(&b, 0).unwrap();
            let [last, _] = halt.rows();
            let inverse = ring.inv(last[0].leading_coefficient().unwrap()).unwrap();
            assert_eq!(a.xgcd(&b), Ok(last.each_ref().map(|x| x.scale(&inverse).unwrap()).into()));
        }
    }
}

#[test]
fn leaves_of_trees() {
    let mut random = Random::new(2);
    for p in PRIMES {
        let (a, points) = (extremes(&mut random, p, 41), extremes(&mut random, p, 37));
        let values: Vec<_> = points.iter().map(|&x| evaluate(&a, x, p)).collect();
        let distinct: Vec<_> = (1..=p.min(35)).map(|i| (p - i) as u64).collect();
        for ring in rings(p) {
            assert_eq!(Poly::new(&ring, &*a).unwrap().evaluate_many(&points).unwrap(), values);
            let f = Poly::interpolate(&ring, &distinct, &a[..distinct.len()]).unwrap();
            assert!(distinct.iter().zip(&a).all(|(&x, &y)| evaluate(f.coefficients(), x, p) == y));
        }
    }
}

#[test]
fn short_quotients_and_powers() {
    for p in PRIMES {
        let (top, roots) = (p as u64 - 1, (1..=p.min(11)).rev().map(|i| (p - i) as u64));
        for ring in rings(p) {
            let a = Poly::new(&ring, [top; 32]).unwrap();
            assert_eq!(a.inv_series(32).unwrap().coefficients(), [top, 1]);
            assert_eq!(a.mul_series(&a, 32).unwrap().sqrt_series_from(&top, 32).as_ref(), Ok(&a));
            assert_eq!(a.taylor_shift(&top), a.compose(&Poly::new(&ring, [top, 1]).unwrap()));
            let f = Poly::from_roots(&ring, &roots.clone().collect::<Vec<_>>()).unwrap();
            assert!(f.roots(0).unwrap().into_iter().eq(roots.clone().map(|root| (root, 1))));
        }
    }
}

#[test]
fn short_compositions() {
    let mut random = Random::new(3);
    for p in PRIMES {
        let [g, h] = [13, 10].map(|len| extremes(&mut random, p, len));
        for ring in rings(p) {
            let h = Poly::new(&ring, &*h).unwrap().shift_left(1).unwrap();
            let (g, f) =
                (Poly::new(&ring, &*g).unwrap(), Poly::new(&ring, [p as u64 - 1; 12]).unwrap());
            let whole = g.compose(&h).unwrap();
            assert_eq!(g.compose_series(&h, 19), whole.truncated(19));
            assert_eq!(PolyModulus::new(&f).unwrap().compose(&g, &h), Ok(whole % f));
        }
    }
}
