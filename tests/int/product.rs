use polyntt::Error;
use polyntt::int::{self, limbs};

use crate::common::{PRIME64, Random};
use crate::numbers::{self, KINDS, big, checksum, integer, length};

fn product(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut out = vec![7; a.len() + b.len()];
    limbs::product(&mut out, a, b).unwrap();
    out
}

#[test]
fn every_short_shape() {
    let mut random = Random::new(1);
    for (m, n) in (0..64).flat_map(|m| (0..=m).map(move |n| (m, n))) {
        let (a, b) = (numbers::limbs(&mut random, m, m + n), numbers::limbs(&mut random, n, n));
        assert_eq!(big(&product(&a, &b)), big(&a) * big(&b), "{m} by {n}");
        assert_eq!(big(&product(&b, &a)), big(&a) * big(&b), "{n} by {m}");
        assert_eq!(big(&product(&a, &a)), big(&a).pow(2), "{m} squared");
    }
}

#[test]
fn random_shapes() {
    let mut random = Random::new(2);
    for round in 0..600 {
        let (m, n) = (length(&mut random, 15), length(&mut random, 13));
        let a = numbers::limbs(&mut random, m, round);
        let b = numbers::limbs(&mut random, n, round / KINDS);
        assert_eq!(checksum(&product(&a, &b)), checksum(&a) * checksum(&b) % PRIME64, "{m} by {n}");
        assert_eq!(checksum(&product(&b, &b)), checksum(&b).pow(2) % PRIME64, "{n} squared");
    }
}

#[test]
fn long_products_on_several_threads() {
    let mut random = Random::new(3);
    let pool = crate::common::Pool::new(3);
    for (m, n, kind) in [
        (300_000, 200_001, 0),
        (1 << 18, 1 << 18, 1),
        (700_001, 900, 1),
        (500_000, 20, 1),
        (300_001, 60, 0),
        (600_000, 70_000, 3),
    ] {
        let (a, b) = (numbers::limbs(&mut random, m, kind), numbers::limbs(&mut random, n, kind));
        let c = pool.install(|| product(&a, &b));
        assert_eq!(checksum(&c), checksum(&a) * checksum(&b) % PRIME64, "{m} by {n}");
    }
}

#[test]
#[ignore = "needs about 2 GB"]
fn operands_of_16_million_limbs() {
    let mut random = Random::new(4);
    for kind in [0, 1] {
        let [a, b] = [0; 2].map(|_| numbers::limbs(&mut random, 1 << 24, kind));
        assert_eq!(checksum(&product(&a, &b)), checksum(&a) * checksum(&b) % PRIME64);
    }
}

#[test]
fn leading_zeros_and_padding() {
    let mut random = Random::new(5);
    for len in [1, 2, 30, 400] {
        let a = [numbers::limbs(&mut random, len, 1), vec![0; 1000]].concat();
        for room in [2 * len, 2 * len + 1, 3000] {
            let mut out = vec![7; room];
            limbs::square(&mut out, &a).unwrap();
            assert_eq!(big(&out), big(&a).pow(2));
            limbs::product(&mut out, &a, &[0; 500]).unwrap();
            assert_eq!(out, vec![0; room]);
        }
    }
    limbs::product(&mut [], &[1, 2, 3], &[]).unwrap();
}

#[test]
fn an_output_needs_only_the_limbs_of_the_result() {
    let mut out = [7; 2];
    limbs::product(&mut out, &[0, 3], &[u64::MAX / 3]).unwrap();
    assert_eq!(out, [0, u64::MAX]);
    let refusal = Err(Error::OutputTooShort { len: 2, needed: 3 });
    assert_eq!(limbs::product(&mut out, &[0, 3], &[u64::MAX / 3 + 1]), refusal);
    assert_eq!(limbs::square(&mut out, &[0, 1]), refusal);
    assert_eq!(out, [0, u64::MAX]);
}

#[test]
fn signed_integers() {
    let mut random = Random::new(6);
    for (round, len) in [0, 1, 2, 50, 700].repeat(4).into_iter().enumerate() {
        let (a, b) = (integer(&mut random, len, round / 5), integer(&mut random, 300, 0));
        assert_eq!(int::product(&a, &b).unwrap(), &a * &b);
        assert_eq!(int::square(&a).unwrap(), &a * &a);
    }
}

#[test]
fn short_products_do_not_allocate() {
    let a = numbers::limbs(&mut Random::new(7), 2000, 0);
    let mut out = vec![0; 2040];
    // The first call reads the environment.
    limbs::product(&mut out, &a, &a[..9]).unwrap();
    for (m, n) in [(16, 16), (40, 31), (99, 64), (149, 149), (2000, 40)] {
        let counts =
            allocation_counter::measure(|| limbs::product(&mut out, &a[..m], &a[..n]).unwrap());
        assert_eq!(counts.count_total, 0, "{m} by {n}");
    }
}
