//! Packed polynomials against the generic toolbox.

use polyntt::Error;
use polyntt::gf2::{self, Poly};
use polyntt::poly::{self, PolyModulus};

use crate::common::Random;
use crate::{Unpacked, pack};

type Plain = poly::Poly<Unpacked>;

fn packed(a: &Plain) -> Poly {
    Poly::new(pack(a.coefficients()))
}

fn plain(random: &mut Random, len: usize, sparsity: usize) -> Plain {
    let mut bits = random.bits(len, sparsity);
    bits.last_mut().into_iter().for_each(|top| *top = 1);
    Plain::new(&Unpacked, bits).unwrap()
}

#[test]
fn products_cross_every_method() {
    let random = &mut Random::new(1);
    let words = [
        1, 2, 6, 7, 27, 28, 47, 48, 49, 97, 119, 121, 179, 181, 255, 257, 383, 385, 513, 700, 1100,
        2100,
    ];
    let balanced = words.map(|n| [n, n]);
    let unequal = [
        [300, 1],
        [130, 47],
        [500, 49],
        [300, 201],
        [300, 200],
        [2400, 400],
        [2399, 400],
        [5000, 390],
    ];
    for [n, m] in balanced.into_iter().chain(unequal) {
        let [a, b] = [n, m].map(|words| {
            let len = 64 * words - random.index(64);
            plain(random, len, 2)
        });
        assert!(packed(&a) * packed(&b) == packed(&(&a * &b)), "{n} by {m}");
        assert!(packed(&a).square().unwrap() == packed(&(&a * &a)), "{n}");
    }
}

/// A long product with a sparse operand is a sum of shifts.
#[test]
fn a_long_product_is_a_sum_of_shifts() {
    let random = &mut Random::new(2);
    for len in [40_000, 1 << 16] {
        let a = Vec::from_iter((0..len).map(|_| random.word()));
        let (mut b, mut expected, mut out) = (vec![0; len], vec![0; 2 * len], vec![1; 2 * len]);
        for bit in [64 * len - 1, 0, random.index(64 * len), random.index(64 * len)] {
            b[bit / 64] ^= 1 << (bit % 64);
            for (i, &word) in a.iter().enumerate() {
                let wide = u128::from(word) << (bit % 64);
                expected[i + bit / 64] ^= wide as u64;
                expected[i + bit / 64 + 1] ^= (wide >> 64) as u64;
            }
        }
        gf2::product(&mut out, &a, &b).unwrap();
        assert!(out == expected, "{len}");
    }
}

#[test]
fn an_output_needs_only_the_products_words() {
    let mut out = [7];
    gf2::product(&mut out, &[3, 0], &[3]).unwrap();
    assert_eq!(out, [5]);
    let refusal = gf2::product(&mut out, &[1 << 32], &[1 << 32]);
    assert_eq!((refusal, out), (Err(Error::OutputTooShort { len: 1, needed: 2 }), [5]));
    gf2::product(&mut out, &[], &[1, 2, 3]).unwrap();
    assert_eq!(out, [0]);
    let (a, mut out) = ([vec![0; 299], vec![1]].concat(), [1; 300]);
    gf2::product(&mut out, &a, &[1]).unwrap();
    assert_eq!(out[..], a);
}

#[test]
fn divisions_and_euclid_are_the_generic_ones() {
    let random = &mut Random::new(3);
    let lens = [0, 1, 2, 31, 33, 63, 64, 65, 128, 129, 700, 1100, 4000, 4200, 9000];
    let pairs = lens.into_iter().flat_map(|n| [[n, n], [n + 1, n], [n, 65], [3, n], [2 * n, n]]);
    for (i, [n, m]) in pairs.chain([[70_000, 69_990]]).enumerate() {
        let sparsity = [2, 2, 200][i % 3];
        let common = plain(random, 1 + i % 2 * n / 3, 2);
        let [a, b] = [n, m].map(|len| plain(random, len, sparsity) * &common);
        let [x, y] = [&a, &b].map(packed);
        assert!(
            x.div_rem(&y) == a.div_rem(&b).map(|(q, r)| (packed(&q), packed(&r))),
            "{n} by {m}"
        );
        let (g, s, t) = a.xgcd(&b).unwrap();
        assert!(x.gcd(&y).unwrap() == packed(&g), "{n} and {m}");
        assert!(x.xgcd(&y).unwrap() == [&g, &s, &t].map(packed).into(), "{n} and {m}");
        if n < 5000 {
            let inverse = PolyModulus::new(&b).and_then(|f| f.inv(&a));
            assert!(x.inv_mod(&y) == inverse.map(|c| packed(&c)), "{n} modulo {m}");
            let power = PolyModulus::new(&b).and_then(|f| f.pow(&a, i as u32 % 7 * 5));
            assert!(x.pow_mod(i as u32 % 7 * 5, &y) == power.map(|c| packed(&c)), "{n} modulo {m}");
        }
    }
}

#[test]
fn recurrences_are_the_generic_ones() {
    let random = &mut Random::new(4);
    for count in (0..140).chain([1000, 9001, 20_000]) {
        let terms = random.bits(count, [2, 50][count % 2]);
        let expected = packed(&Plain::min_recurrence(&Unpacked, &terms).unwrap());
        let with_more = pack(&[terms, vec![1; 70]].concat());
        assert!(Poly::min_recurrence(&with_more, count).unwrap() == expected, "{count}");
    }
    assert!(matches!(Poly::min_recurrence(&[0], 65), Err(Error::WrongLength { .. })));
}

fn with_terms(degrees: &[usize]) -> Poly {
    let mut words = vec![0; degrees[0] / 64 + 1];
    degrees.iter().for_each(|degree| words[degree / 64] |= 1 << (degree % 64));
    Poly::new(words)
}

#[test]
fn irreducibles_are_counted_and_known() {
    let count = |degree: u32| {
        (1u64 << degree..2 << degree).filter(|&f| Poly::new([f]).is_irreducible().unwrap()).count()
    };
    assert_eq!([0, 1, 2, 3, 4, 8, 12].map(count), [0, 2, 1, 2, 3, 30, 335]);
    // NIST's fields, and primitive trinomials of Mersenne exponents.
    let known = [
        &[163, 7, 6, 3, 0][..],
        &[571, 10, 5, 2, 0],
        &[1279, 216, 0],
        &[1279, 418, 0],
        &[4423, 271, 0],
    ]
    .map(with_terms);
    assert!(known.iter().all(|f| f.is_irreducible().unwrap()));
    assert!(!(&known[2] * &known[3]).is_irreducible().unwrap());

    let x = Poly::new([2]);
    let factors = [(&x, 5), (&known[0], 6), (&known[1], 1), (&known[2], 3), (&known[3], 3)]
        .map(|(g, e)| (g.clone(), e));
    let product = factors.iter().fold(Poly::new([1]), |f, (g, e)| (0..*e).fold(f, |f, _| f * g));
    assert_eq!(product.factor(1).unwrap(), factors);
    assert!(Poly::default().factor(0).is_err() && Poly::new([1]).factor(0) == Ok(Vec::new()));
    // x^1024 - x has every irreducible whose degree divides 10.
    assert_eq!(with_terms(&[1024, 1]).factor(2).unwrap().len(), 2 + 1 + 6 + 99);
}

#[test]
fn factors_are_irreducible_and_multiply_back() {
    let random = &mut Random::new(5);
    for len in [2, 3, 64, 65, 300, 900, 3000] {
        let f = packed(&plain(random, len, 2));
        let factors = f.factor(3).unwrap();
        assert!(factors.iter().all(|(g, _)| g.is_irreducible().unwrap()));
        assert_eq!(
            factors.iter().fold(Poly::new([1]), |f, (g, e)| (0..*e).fold(f, |f, _| f * g)),
            f
        );
    }
}
