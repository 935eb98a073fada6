use num_integer::Integer;
use polyntt::Error;
use polyntt::int::{self, BigInt, BigUint, limbs};

use crate::common::{self, Random};
use crate::numbers::{length, natural, with_bits};

fn naive(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    let mut c =
        vec![BigInt::ZERO; if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 }];
    for (i, a) in a.iter().enumerate() {
        c.iter_mut().skip(i).zip(b).for_each(|(c, b)| *c += a * b);
    }
    c
}

fn integers<T: Clone + Into<BigInt>>(a: &[T]) -> Vec<BigInt> {
    a.iter().cloned().map(Into::into).collect()
}

fn random_poly(random: &mut Random, len: usize, bits: usize) -> Vec<BigInt> {
    (0..len).map(|_| with_bits(random, bits)).collect()
}

/// Compares values at a point modulo a prime.
fn check(a: &[BigInt], b: &[BigInt], c: &[BigInt]) {
    let p = BigInt::from(common::PRIME64);
    let value = |f: &[BigInt]| {
        f.iter().rev().fold(BigInt::ZERO, |v, c| (v * 0x1234_5678_9abc_u64 + c) % &p)
    };
    assert_eq!(c.len(), a.len() + b.len() - 1);
    assert!((value(a) * value(b) - value(c)).is_multiple_of(&p), "{} by {}", a.len(), b.len());
}

#[test]
fn short_polynomials() {
    let mut random = Random::new(1);
    for _ in 0..1500 {
        let [a, b] = [0; 2].map(|_| {
            let (len, bits) = (random.index(12), length(&mut random, 9) - 1);
            let mut f = random_poly(&mut random, len, bits);
            f.iter_mut().filter(|_| random.index(4) == 0).for_each(|c| *c = BigInt::ZERO);
            f
        });
        assert_eq!(int::poly_product(&a, &b).unwrap(), naive(&a, &b));
        assert_eq!(int::poly_product(&a, &a).unwrap(), naive(&a, &a));
    }
}

#[test]
fn into_an_existing_polynomial() {
    let mut random = Random::new(8);
    let mut out = random_poly(&mut random, 200, 700);
    for (len, bits) in [(100, 64), (3, 900), (90, 1), (0, 0), (50, 300)] {
        let [mut a, b] = [0; 2].map(|_| random_poly(&mut random, len, bits));
        let mut expected = naive(&a, &b);
        expected.resize(200, BigInt::ZERO);
        a.resize(500, BigInt::ZERO);
        int::poly_product_into(&mut out, &a, &b).unwrap();
        assert_eq!(out, expected);
    }
    let refusal = int::poly_product_into(&mut [BigInt::ZERO], &out[..2], &out[..2]);
    assert_eq!(refusal, Err(Error::OutputTooShort { len: 1, needed: 3 }));
}

#[test]
fn long_polynomials() {
    let mut random = Random::new(2);
    for round in 0..150 {
        let (len, bits) = (length(&mut random, 11), length(&mut random, 11));
        let a = random_poly(&mut random, len, bits);
        let len = if round % 2 == 0 { len } else { length(&mut random, 11) };
        let bits = if round % 3 == 0 { length(&mut random, 11) } else { bits };
        let b = random_poly(&mut random, len, bits);
        check(&a, &b, &int::poly_product(&a, &b).unwrap());
        check(&a, &a, &int::poly_product(&a, &a).unwrap());
    }
}

#[test]
fn on_several_threads() {
    let mut random = Random::new(3);
    let pool = crate::common::Pool::new(3);
    for (len, bits) in [(70_001, 64), (25_000, 256), (1500, 4096)] {
        let [a, b] = [0; 2].map(|_| random_poly(&mut random, len, bits));
        check(&a, &b, &pool.install(|| int::poly_product(&a, &b)).unwrap());
    }
}

/// The sums are as large as they can be, at each size where one more prime or digit is needed.
#[test]
fn extreme_coefficients() {
    for (bits, len) in (1..=420).flat_map(|bits| [(bits, 227), (bits, 256)]) {
        let c: BigInt = (BigInt::from(1) << bits) - 1u8;
        for d in [c.clone(), -&c] {
            let product = int::poly_product(&vec![c.clone(); len], &vec![d.clone(); len]).unwrap();
            let term = &c * d;
            let expected = (1..2 * len).map(|k| &term * k.min(2 * len - k));
            assert!(product.into_iter().eq(expected), "{len} terms of {bits} bits");
        }
    }
}

#[test]
fn machine_integers() {
    let mut random = Random::new(4);
    for len in [0, 1, 2, 9, 70, 300] {
        let a: Vec<i64> = (0..len).map(|_| random.word() as i64 >> random.index(64)).collect();
        let kinds = [a, vec![i64::MIN; len], vec![i64::MAX; len], vec![-1; len], vec![0; len]];
        for (a, b) in kinds.iter().flat_map(|a| kinds.iter().map(move |b| (a, b))) {
            assert_eq!(int::poly_product_i64(a, b).unwrap(), naive(&integers(a), &integers(b)));
        }
    }
}

#[test]
fn modulo_a_long_number() {
    let mut random = Random::new(5);
    for (round, (len, limbs)) in
        [(5, 1), (100, 2), (60, 4), (40, 9), (9, 70), (3, 300)].into_iter().enumerate()
    {
        let n = natural(&mut random, limbs, round) + 1u8;
        let a: Vec<_> = (0..len).map(|_| natural(&mut random, limbs + 1, 0) % &n).collect();
        let b = vec![&n - 1u8; len + 3];
        let expected = naive(&integers(&a), &integers(&b)).into_iter().map(|c| c.magnitude() % &n);
        assert!(int::poly_product_mod(&a, &b, &n).unwrap().into_iter().eq(expected));
    }
    let f = [1u8, 7].map(BigUint::from);
    let refusal = int::poly_product_mod(&f[..1], &f, &f[1]);
    assert!(matches!(refusal, Err(Error::Unreduced { operand: "b", index: 1, .. })));
    assert_eq!(int::poly_product_mod(&[], &[], &f[0]), Err(Error::ModulusTooSmall { modulus: 1 }));
}

#[test]
fn rows_of_limbs() {
    let rows = |f: &[BigInt], width: usize| -> Vec<u64> {
        let limb =
            |c: &BigInt, i: usize| u64::try_from((c >> (64 * i)) & BigInt::from(u64::MAX)).unwrap();
        f.iter().flat_map(|c| (0..width).map(move |i| limb(c, i))).collect()
    };
    let mut random = Random::new(6);
    for (len, a_width, b_width) in [(3, 1, 1), (200, 1, 2), (150, 4, 4), (20, 30, 3)] {
        let mut a = random_poly(&mut random, len, 64 * a_width - 1);
        a[0] = BigInt::from(-1) << (64 * a_width - 1);
        let b = random_poly(&mut random, len, 64 * b_width - 1);
        let (width, mut expected) = (a_width + b_width + 1, naive(&a, &b));
        expected.push(BigInt::ZERO);
        let mut out = vec![7; 2 * len * width];
        limbs::poly_product(
            (&mut out, width),
            (&rows(&a, a_width), a_width),
            (&rows(&b, b_width), b_width),
        )
        .unwrap();
        assert_eq!(out, rows(&expected, width));
    }

    let (mut out, min) = ([7; 2], [i64::MIN as u64, 0]);
    limbs::poly_product((&mut out, 1), (&min, 1), (&[1], 1)).unwrap();
    let refusal = limbs::poly_product((&mut out, 1), (&min, 1), (&[u64::MAX], 1));
    assert!(matches!(refusal, Err(Error::TooLarge { size: 65, limit: 64, .. })));
    let refusal = limbs::poly_product((&mut out, 1), (&[1, 1], 1), (&[1, 1], 1));
    assert_eq!(refusal, Err(Error::OutputTooShort { len: 2, needed: 3 }));
    for width in [0, 3] {
        let refusal = limbs::poly_product((&mut out, 1), (&min, width), (&[1], 1));
        assert!(matches!(refusal, Err(Error::InvalidArgument { .. })));
    }
    assert_eq!(out, min);
}

/// The exponents of each entry of an array, in order.
fn exponents(shape: &[usize]) -> Vec<Vec<usize>> {
    shape.iter().fold(vec![vec![]], |all, &len| {
        all.iter().flat_map(|e| (0..len).map(move |k| [&e[..], &[k]].concat())).collect()
    })
}

#[test]
fn several_variables() {
    let mut random = Random::new(7);
    let shapes: [(&[usize], &[usize]); 5] = [
        (&[], &[]),
        (&[4], &[3]),
        (&[9, 14], &[11, 5]),
        (&[3, 1, 5], &[1, 4, 6]),
        (&[2; 5], &[2; 5]),
    ];
    for (a_shape, b_shape) in shapes {
        let shape: Vec<_> = a_shape.iter().zip(b_shape).map(|(a, b)| a + b - 1).collect();
        let (a_terms, b_terms, terms) = (exponents(a_shape), exponents(b_shape), exponents(&shape));
        let [a, b] = [&a_terms, &b_terms].map(|terms| random_poly(&mut random, terms.len(), 100));
        let mut expected = vec![BigInt::ZERO; terms.len()];
        for (a, e) in a.iter().zip(&a_terms) {
            for (b, f) in b.iter().zip(&b_terms) {
                let sum: Vec<_> = e.iter().zip(f).map(|(e, f)| e + f).collect();
                expected[terms.binary_search(&sum).unwrap()] += a * b;
            }
        }
        assert_eq!(int::multivariate_product((&a, a_shape), (&b, b_shape)).unwrap(), expected);

        for n in [2, common::NTT30, 1 << 64] {
            let reduce = |f: &[BigInt]| -> Vec<u64> {
                f.iter().map(|c| c.mod_floor(&n.into()).try_into().unwrap()).collect()
            };
            let (ring, mut out) = (common::ring(n), vec![1; terms.len()]);
            int::multivariate_product_zn(
                &ring,
                &mut out,
                (&reduce(&a), a_shape),
                (&reduce(&b), b_shape),
            )
            .unwrap();
            assert_eq!(out, reduce(&expected));
        }
    }
}

#[test]
fn bad_shapes() {
    let (ring, mut out) = (common::ring(5), [4u32; 3]);
    let mut product =
        |a: (&[u32], &[usize]), b| int::multivariate_product_zn(&ring, &mut out, a, b);
    let x: (&[u32], &[usize]) = (&[0, 1], &[2, 1]);
    assert!(matches!(product((&[1], &[1]), x), Err(Error::WrongLength { .. })));
    assert!(matches!(product((&[1], &[2, 2]), x), Err(Error::WrongLength { expected: 4, .. })));
    assert!(matches!(product((&[], &[usize::MAX; 2]), x), Err(Error::TooLarge { .. })));
    assert!(matches!(product((&[5], &[1, 1]), x), Err(Error::Unreduced { .. })));
    assert_eq!(product((&[1, 1], &[1, 2]), x), Err(Error::OutputTooShort { len: 3, needed: 4 }));
    product((&[], &[0, 9]), x).unwrap();
    assert_eq!(out, [0; 3]);

    // Two short operands along different axes have a product that is past the limit.
    let line = vec![BigInt::from(1); 1 << 17];
    let refusal = int::multivariate_product((&line, &[1 << 17, 1]), (&line, &[1, 1 << 17]));
    assert!(matches!(refusal, Err(Error::TooLarge { .. })));
}

#[test]
fn uneven_coefficients() {
    let mut random = Random::new(11);
    for (len, long, bits, other) in
        [(10_000, 1, 100_000, 2), (600, 3, 20_000, 500), (300, 40, 5000, 300)]
    {
        let [a, b] = [len, other].map(|len| {
            let mut f = random_poly(&mut random, len, 20);
            (0..long * usize::from(len > 2))
                .for_each(|_| f[random.index(len)] = with_bits(&mut random, bits));
            f
        });
        check(&a, &b, &int::poly_product(&a, &b).unwrap());
        check(&a, &a, &int::poly_product(&a, &a).unwrap());
    }
}

#[test]
fn words_whose_sums_fill_two() {
    for terms in [1, 2, 3, 4, 31, 32, 33] {
        for (x, y) in (59..=63)
            .flat_map(|x| [0, 59, 62, 63].map(|y| (i64::MIN >> (63 - x), i64::MIN >> (63 - y))))
        {
            for (a, b) in [(vec![x; 40], vec![y; terms]), (vec![!x; terms], vec![y; 40])] {
                let expected = naive(&integers(&a), &integers(&b));
                assert_eq!(int::poly_product_i64(&a, &b).unwrap(), expected);
                assert_eq!(int::poly_product(&integers(&a), &integers(&b)).unwrap(), expected);
            }
        }
    }
}

#[test]
fn large_terms_that_cancel() {
    let large = BigInt::from(3).pow(9000);
    let mut a = vec![BigInt::from(-1); 200];
    (a[50], a[51], a[52]) = (large.clone(), large.clone(), 1 - large);
    let b = integers(&[1, -1]);
    assert_eq!(int::poly_product(&a, &b).unwrap(), naive(&a, &b));
}
