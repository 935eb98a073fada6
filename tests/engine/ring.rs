use polyntt::ring::{is_prime, vector};
use polyntt::{Backend, Error, Ring, Zn};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::common::*;

fn gcd(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn elements_follow_integer_arithmetic(
        n in prop_oneof![
            prop::sample::select(limit_moduli()),
            (any::<u64>(), 0..63u32).prop_map(|(n, shift)| u128::from(n >> shift).max(2)),
        ],
        a in prop_oneof![any::<u64>(), 0..3u64],
        b: u64,
    ) {
        let (ring, x, y) = (ring(n), mul_mod(a, 1, n), mul_mod(b, 1, n));
        prop_assert_eq!(ring.add(&a, &b), add_mod(x, y, n));
        prop_assert_eq!(ring.sub(&a, &b), sub_mod(x, y, n));
        prop_assert_eq!(ring.mul(&a, &b), mul_mod(x, y, n));
        prop_assert_eq!(ring.mul(&ring.neg(&a), &ring.neg(&1)), x);
        prop_assert_eq!(ring.pow(&a, b), pow_mod(x, b, n));
        match gcd(x.into(), n) {
            1 => prop_assert_eq!(mul_mod(ring.inv(&a).unwrap(), x, n), 1),
            _ if x == 0 => prop_assert_eq!(ring.inv(&a), Err(Error::DivisionByZero)),
            factor => prop_assert_eq!(ring.inv(&a), Err(Error::ZeroDivisor { element: x, factor: factor as u64 })),
        }
    }
}

#[test]
fn primality() {
    // Small numbers, and both sides of the first pseudoprime to 2, 7 and 61.
    for n in (0..5000u64).chain(4_759_123_000..4_759_123_300) {
        assert_eq!(is_prime(n), n > 1 && (2..=n.isqrt()).all(|d| !n.is_multiple_of(d)), "{n}");
    }
    // Strong pseudoprimes to the first 4, 8 and 11 prime bases, and the square of a prime.
    for n in [
        3_215_031_751,
        341_550_071_728_321,
        3_825_123_056_546_413_051,
        4_294_967_291 * 4_294_967_291,
    ] {
        assert!(!is_prime(n), "{n}");
    }
    // Products p (2p - 1) and p (4p - 3) of primes fool a base most often.
    for p in (1 << 30..(1 << 30) + 30_000).filter(|&p| is_prime(p)) {
        assert!(!is_prime(p * (2 * p - 1)) && !is_prime(p * (4 * p - 3)), "{p}");
    }
    assert!((1..59).all(|d| !is_prime(0u64.wrapping_sub(d))) && is_prime(PRIME64 as u64));
}

#[test]
fn least_primitive_roots() {
    for p in (2..400).filter(|&p| is_prime(p)) {
        let generates = |&g: &u64| (1..p - 1).all(|e| pow_mod(g, e, p.into()) != 1);
        assert_eq!(ring(p.into()).primitive_root().ok(), (1..p).find(generates));
    }
    for (p, root) in
        [(NTT30, 3), (BABY_BEAR, 31), (GOLDILOCKS, 7), (PRIME64, 2), ((1 << 61) - 1, 37)]
    {
        assert_eq!(ring(p).primitive_root(), Ok(root));
    }
    assert_eq!(ring(1 << 64).primitive_root(), Err(Error::NotPrime { modulus: 1 << 64 }));
}

#[test]
fn square_roots() {
    for p in [2, 3, 5, 13, 17, 257] {
        for a in 0..p {
            assert_eq!(ring(p.into()).sqrt(&a).ok(), (0..p).find(|x| x * x % p == a));
        }
    }
    let mut random = Random::new(1);
    for p in [NTT30, 29 << 57 | 1, GOLDILOCKS, PRIME64] {
        let x = random.below(p / 2);
        assert_eq!(ring(p).sqrt(&mul_mod(x, x, p)), Ok(x));
    }
    assert_eq!(ring(15).sqrt(&4), Err(Error::NotPrime { modulus: 15 }));
}

#[test]
fn batched_inverses() {
    let mut x = [1u32, 2, 7, 14];
    vector::inv(&ring(15), &mut x).unwrap();
    assert_eq!(x, [1, 8, 13, 14]);
    let mut x = [2u64, 6, 10];
    assert_eq!(vector::inv(&ring(15), &mut x), Err(Error::ZeroDivisor { element: 6, factor: 3 }));
    assert_eq!(x, [2, 6, 10]);
}

#[test]
fn refusals() {
    assert_eq!(Zn::new(1), Err(Error::ModulusTooSmall { modulus: 1 }));
    let backend = if cfg!(target_arch = "aarch64") { Backend::Avx2 } else { Backend::Neon };
    assert_eq!(ring(17).with_backend(backend), Err(Error::BackendUnavailable { backend }));
    let refusal = vector::add(&ring(17), &mut [1u32, 2], &[1]);
    assert_eq!(refusal, Err(Error::WrongLength { operand: "y", len: 1, expected: 2 }));
}
