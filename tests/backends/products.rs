//! Whole products, across every threshold and at each limit of the CRT.

use num_bigint::BigUint;
use polyntt::mul::{self, Domain};
use polyntt::{Zn, ntt};

use crate::common::*;

/// Checks a window of `a b` at its ends and at a few random places, and on `u32` slices too.
fn check_window(
    ring: &Zn,
    random: &mut Random,
    (a, b): (&[u64], &[u64]),
    start: usize,
    len: usize,
) {
    let (n, mut out) = (ring.modulus(), vec![1; len]);
    mul::middle_product(ring, &mut out, a, b, start).unwrap();
    for k in [0, len - 1, random.index(len), random.index(len)] {
        assert_eq!(
            out[k],
            coefficient(a, b, start + k, n),
            "{ring:?}: {} by {} at {start} + {k}",
            a.len(),
            b.len()
        );
    }
    if start == 0 && len + 1 >= a.len() + b.len() {
        let x = random.below(n);
        assert_eq!(
            evaluate(&out, x, n),
            mul_mod(evaluate(a, x, n), evaluate(b, x, n), n),
            "{ring:?}: {}",
            a.len()
        );
    }
    if n <= 1 << 32 {
        let mut narrow = vec![1; len];
        mul::middle_product(ring, &mut narrow, &narrowed(a), &narrowed(b), start).unwrap();
        assert!(narrow == narrowed(&out), "{ring:?}: {} by {}", a.len(), b.len());
    }
}

#[test]
fn every_method_on_every_kind_of_modulus() {
    let mut random = Random::new(1);
    let others =
        [2, 257, 1_000_000_007, 1 << 30, 1 << 32, (1 << 50) - 1, 1 << 50, (1 << 61) - 1, 1 << 64];
    for ring in crate::transforms::lane_limits(1 << 14).into_iter().chain(others).flat_map(rings) {
        let n = ring.modulus();
        let balanced = [1, 4, 5, 16, 17, 33, 64, 65, 100, 129, 200, 333, 700].map(|len| (len, len));
        for (long, short) in
            balanced.into_iter().chain([(300, 3), (150, 47), (2500, 90), (4100, 4000)])
        {
            let (a, b) = (random.extremes(n, long), random.extremes(n, short));
            check_window(&ring, &mut random, (&a, &b), 0, long + short);
            let (start, len) = (random.index(long), 1 + random.index(long));
            check_window(
                &ring,
                &mut random,
                (&a, if short % 2 == 0 { &b } else { &a }),
                start,
                len,
            );
        }
    }
}

/// Each coefficient, on both sides of the scalar multiplier's limits and of the schoolbook's strides.
#[test]
fn quadratic_windows() {
    let mut random = Random::new(9);
    let moduli = [998_244_353, (1 << 31) - 1, (1 << 50) - 27, (1 << 61) - 1, (1 << 64) - 59];
    let whole = [(9, 9), (12, 7), (13, 8), (22, 8), (90, 2), (60, 60), (61, 60), (1030, 3)];
    let whole = whole.map(|(long, short)| (long, short, 0, long + short));
    let parts = [(12, 10, 0, 12), (23, 17, 16, 3), (23, 17, 16, 6), (600, 11, 70, 513)];
    for ring in moduli.into_iter().flat_map(rings) {
        let n = ring.modulus();
        for (long, short, start, len) in whole.into_iter().chain(parts) {
            let (a, b) = (random.extremes(n, long), random.extremes(n, short));
            let mut out = vec![1; len];
            mul::middle_product(&ring, &mut out, &a, &b, start).unwrap();
            let expected = (start..start + len).map(|k| coefficient(&b, &a, k, n));
            assert!(out.into_iter().eq(expected), "{ring:?}: {long} by {short} from {start}");
            check_window(&ring, &mut random, (&a, &b), start, len);
        }
    }
}

/// With every coefficient -1, coefficient `k` of the product counts its terms.
fn check_largest(ring: &Zn, len: usize) {
    let n = ring.modulus();
    let (a, mut out) = (vec![(n - 1) as u64; len], vec![0; 2 * len - 1]);
    let count = |k: usize| ((k + 1).min(2 * len - 1 - k) as u128 % n) as u64;
    mul::product(ring, &mut out, &a, &a.clone()).unwrap();
    assert!(out.iter().enumerate().all(|(k, &c)| c == count(k)), "{ring:?}: {len}");
}

/// The moduli at which sums of `terms` products, of one sign or of both, need one more CRT prime.
fn crt_limits(terms: usize) -> Vec<u128> {
    let mut moduli = Vec::new();
    for (bits, order) in [(30, 1 << 23), (50, 1 << 33)] {
        let mut product = BigUint::from(1u8);
        for p in ntt::primes(bits, order).unwrap().take(2) {
            for capacity in [&product * (p / 2), &product * p - 1u8] {
                let largest = u128::try_from((capacity / terms).sqrt()).unwrap();
                moduli.extend([largest + 1, largest + 2]);
            }
            product *= p;
        }
    }
    moduli
}

#[test]
fn where_one_more_prime_becomes_necessary() {
    let len = 512;
    for ring in crt_limits(len).into_iter().flat_map(rings) {
        check_largest(&ring, len);
        let n = ring.modulus();
        let (a, mut out) = (vec![(n - 1) as u64; len], vec![0; len]);
        mul::negacyclic_product(&ring, &mut out, &a, &a).unwrap();
        let expected = |k: usize| (2 * (k as i128 + 1) - len as i128).rem_euclid(n as i128) as u64;
        assert!(out.iter().enumerate().all(|(k, &c)| c == expected(k)), "{ring:?}");
    }
}

#[test]
fn all_the_roots_of_a_prime_and_one_term_more() {
    // Each has roots of order 64; with blocks, its transforms reach 128 to 1024 points.
    let primes = [30, 31, 50, 62, 64]
        .map(|bits| ntt::primes(bits, 64).unwrap().find(|p| p % 128 == 65).unwrap());
    for ring in primes.into_iter().map(u128::from).flat_map(rings) {
        for len in [32, 33, 64, 65, 128, 129, 256, 257, 512, 513, 700] {
            check_largest(&ring, len);
        }
    }
}

#[test]
fn wrapped_products_and_prepared_operands() {
    let mut random = Random::new(2);
    for ring in [17, NTT30, BABY_BEAR, 1_000_000_007, NTT50, 1 << 64].into_iter().flat_map(rings) {
        for (len, negacyclic) in
            [(1, true), (7, false), (32, true), (40, true), (128, false), (128, true)]
        {
            let n = ring.modulus();
            let (a, b) = (random.extremes(n, len), random.extremes(n, 2 * len + 1));
            let (short_b, mut out) = (wrap(&b, len, negacyclic, n), vec![1; len]);
            let whole = naive_product(&a, &short_b, n);
            let expected = wrap(&whole, len, negacyclic, n);
            let product = if negacyclic { mul::negacyclic_product } else { mul::cyclic_product };
            product(&ring, &mut out, &a, &b).unwrap();
            assert_eq!(out, expected, "{ring:?}");

            let wrapping = if negacyclic {
                Domain::negacyclic(&ring, len)
            } else {
                Domain::cyclic(&ring, len)
            };
            for (domain, expected) in
                [(wrapping, expected), (Domain::plain(&ring, 2 * len - 1), whole)]
            {
                let (domain, mut out) = (domain.unwrap(), vec![1; expected.len()]);
                let (a, b) = (domain.prepare(&a).unwrap(), domain.prepare(&short_b).unwrap());
                a.product(&mut out, &short_b).unwrap();
                assert_eq!(out, expected, "{domain:?}");
                let mut sum = domain.sum().unwrap();
                sum.sub_product(&a, &b)
                    .and(sum.add_product(&b, &a))
                    .and(sum.sub_product(&b, &a))
                    .unwrap();
                sum.take(&mut out).unwrap();
                assert!(
                    out.iter().zip(&expected).all(|(&x, &y)| add_mod(x, y, n) == 0),
                    "{domain:?}"
                );
            }
        }
    }
}

#[test]
fn a_sum_takes_more_products_than_its_primes_hold() {
    for ring in crt_limits(16 * 32).into_iter().step_by(4).flat_map(rings) {
        let (n, domain) = (ring.modulus(), Domain::cyclic(&ring, 32).unwrap());
        let (a, mut sum, mut out) =
            (domain.prepare(&[(n - 1) as u64; 32]).unwrap(), domain.sum().unwrap(), [0u64; 32]);
        (0..50).for_each(|_| sum.add_product(&a, &a).unwrap());
        sum.take(&mut out).unwrap();
        assert_eq!(out, [(50 * 32 % n) as u64; 32], "{ring:?}");
        sum.take(&mut out).unwrap();
        assert_eq!(out, [0; 32]);
    }
}
