//! Factors, roots, logarithms and factorials of single words.

use polyntt::Error;
use polyntt::ring::{DiscreteLog, Factorials, factor, is_prime};

use crate::common::*;

#[test]
fn factors_multiply_back() {
    let random = &mut Random::new(1);
    for n in (1..500).chain((0..200).map(|_| random.word())).chain([4_294_967_291 * 4_294_967_279])
    {
        let primes = factor(n);
        assert!(primes.iter().all(|&(p, _)| is_prime(p)) && primes.is_sorted_by(|a, b| a.0 < b.0));
        assert_eq!(primes.iter().map(|&(p, k)| p.pow(k)).product::<u64>(), n);
    }
}

#[test]
fn logarithms_modulo_small_numbers_are_the_least() {
    for n in (2..40).chain([73, 135, 206]) {
        let ring = ring(n.into());
        for base in 0..n {
            let (prepared, powers) = (
                DiscreteLog::new(&ring, &base, 3).unwrap(),
                Vec::from_iter((0..n).map(|e| pow_mod(base, e, n.into()))),
            );
            for a in 0..n {
                let least = powers.iter().position(|&x| x == a).map(|e| e as u64);
                assert_eq!(prepared.find(&a), least.ok_or(Error::NoLogarithm { element: a, base }));
                assert_eq!(ring.discrete_log(&a, &base).ok(), least);
            }
        }
    }
}

#[test]
fn logarithms_modulo_words() {
    assert_eq!(ring(35_184_372_098_147).discrete_log(&16, &4), Ok(2));
    let random = &mut Random::new(2);
    // The last two are twice a prime, plus one.
    for p in [
        NTT30,
        1_000_000_007,
        PRIME60,
        GOLDILOCKS,
        4_611_686_018_427_377_339,
        18_446_744_073_709_550_147,
    ] {
        let base = ring(p).primitive_root().unwrap();
        for e in [1000, random.below(p - 1)] {
            assert_eq!(ring(p).discrete_log(&pow_mod(base, e, p), &base), Ok(e));
        }
        let square = mul_mod(base, base, p);
        assert_eq!(
            ring(p).discrete_log(&base, &square),
            Err(Error::NoLogarithm { element: base, base: square })
        );
    }
    for (n, base) in [
        (1 << 64, 3),
        (1 << 64, 6),
        (4_294_967_291 * 4_294_967_291, 2),
        (1024 * 35_184_372_098_147, 10),
    ] {
        let prepared = DiscreteLog::new(&ring(n), &base, 5).unwrap();
        for e in [63, 64, 65, random.word() >> 8, random.word()] {
            let found = prepared.find(&pow_mod(base, e, n)).unwrap();
            assert!(found <= e && pow_mod(base, found, n) == pow_mod(base, e, n));
        }
    }
}

#[test]
fn roots_of_every_degree() {
    for p in [2, 3, 13, 37, 73, 97] {
        for (a, k) in (0..p).flat_map(|a| (0..=p).map(move |k| (a, k))) {
            let exists = (0..p).any(|x| pow_mod(x, k, p.into()) == a);
            let power = ring(p.into()).nth_root(&a, k).map(|x| pow_mod(x, k, p.into()));
            assert_eq!(power, exists.then_some(a).ok_or(Error::NoRoot { element: a, degree: k }));
        }
    }
    let random = &mut Random::new(3);
    for p in [NTT30, 29 << 57 | 1, GOLDILOCKS, PRIME64, 2 * 3u128.pow(30) + 1] {
        for k in [2, 3, 81, 1 << 20, 7 * 17 * 64, random.word()] {
            let a = pow_mod(random.below(p), k, p);
            assert_eq!(ring(p).nth_root(&a, k).map(|x| pow_mod(x, k, p)), Ok(a));
        }
    }
}

#[test]
fn binomials_are_pascals() {
    let (table, mut row) = (Factorials::new(&ring(101), 100).unwrap(), vec![1]);
    for n in 0..=100 {
        assert!((0..n + 2).all(|k| table.binomial(n, k) == Ok(*row.get(k).unwrap_or(&0))));
        row = naive_product(&row, &[1, 1], 101);
    }
    assert!(matches!(table.binomial(101, 0), Err(Error::IndexOutOfRange { .. })));
    assert_eq!(
        Factorials::new(&ring(35), 9).err(),
        Some(Error::CharacteristicTooSmall { divisor: 5 })
    );
}
