//! Single residues, and the test for primes.

use allocation_counter::measure;
use num_bigint::BigUint;
use polyntt::big::Residue;
use polyntt::ring::FiniteField;
use polyntt::{BigZn, Error, Ring};

use crate::common::big::*;
use crate::common::*;

#[test]
fn elements_agree_around_each_limb_boundary() {
    let mut random = Random::new(1);
    let around = [2, 64, 128, 192, 256, 320, 1024, 4160, 16_384, 16_448];
    for n in around.into_iter().flat_map(|bits| [-1, 0, 1].map(|offset| near_power(bits, offset))) {
        for ring in big_rings(&n) {
            for _ in 0..if n.bits() > 2000 { 3 } else { 60 } {
                // Single elements need not be reduced.
                let bound = if random.index(5) == 0 { &n << 300 } else { n.clone() };
                let [a, b] = [(); 2].map(|()| random.big_extremes(&bound, 1).remove(0));
                let (x, y) = (Residue::from(&a), Residue::from(&b));
                assert_eq!(BigUint::from(&ring.add(&x, &y)), (&a + &b) % &n);
                assert_eq!(BigUint::from(&ring.sub(&x, &y)), (&a + &n - &b % &n) % &n);
                assert_eq!(BigUint::from(&ring.mul(&x, &y)), &a * &b % &n);
                assert_eq!(BigUint::from(&ring.pow(&x, 5)), a.pow(5) % &n);
                assert_eq!((ring.contains(&x), x.cmp(&y)), (a < n, a.cmp(&b)));
                assert_eq!(ring.inv(&x).ok().map(|x| BigUint::from(&x)), a.modinv(&n));
            }
            assert!(ring.contains(&ring.random(&mut || random.word())));
            assert_eq!(BigUint::from(&ring.integer(u64::MAX)), u64::MAX % &n);
        }
    }
}

#[test]
fn elements_of_256_bits_allocate_nothing() {
    let ring = BigZn::new(&near_power(256, -189)).unwrap();
    let work = || {
        let x = ring.neg(&ring.integer(3));
        assert_eq!(ring.add(&ring.mul(&x, &x.clone()), &ring.pow(&x, 2)), 18.into());
    };
    assert_eq!(measure(work).count_total, 0);
}

#[test]
fn primes_are_told_from_composites() {
    let is_prime = |n: &BigUint| BigZn::new(n).unwrap().is_field();
    assert!(limit_primes().all(|p| is_prime(&p)));
    // The first primes past 2^64 and 2^128, and Mersenne's numbers, whose composites are strong
    // pseudoprimes to the base 2.
    let offsets = |bits| Vec::from_iter((0..100).filter(|&k| is_prime(&near_power(bits, k))));
    assert_eq!((offsets(64), offsets(128)), (vec![13, 37, 51, 81, 93], vec![51, 81]));
    let exponents = (60..700).filter(|&e| is_prime(&near_power(e, -1)));
    assert_eq!(Vec::from_iter(exponents), [61, 89, 107, 127, 521, 607]);
    // A strong pseudoprime to all bases up to 41, Fermat's seventh number, and a square.
    let composites = [
        "3317044064679887385961981".parse().unwrap(),
        near_power(128, 1),
        near_power(127, -1).pow(2),
    ];
    assert!(!composites.iter().any(is_prime));
}

#[test]
fn refusals_name_their_cause() {
    assert_eq!(BigZn::new(&1u8.into()).unwrap_err(), Error::ModulusTooSmall { modulus: 1 });
    assert!(BigZn::named("secp256k1").unwrap_err().to_string().contains("bn254, bls12-381"));
    let (p, q) = (near_power(127, -1), near_power(89, -1));
    let ring = BigZn::new(&(&p * &q)).unwrap();
    let element = &q * 5u8;
    assert_eq!(ring.inv(&(&element).into()), Err(Error::BigZeroDivisor { element, factor: q }));
    assert_eq!(ring.inv(&ring.zero()), Err(Error::DivisionByZero));
    assert_eq!(ring.check_field(), Err(Error::BigNotPrime { modulus: ring.modulus().clone() }));
}
