//! GF(2^m) and GF(p^k): their elements, and the toolbox over them.

use std::fmt::Debug;

use polyntt::field::{BinaryField, ExtensionField, Gf256, ZechField};
use polyntt::linalg::Matrix;
use polyntt::poly::Poly;
use polyntt::ring::FiniteField;
use polyntt::{Backend, Error, PolyRing, Ring};

use crate::common::{self, GOLDILOCKS, NTT30, PRIME64, Random, ring};
use crate::{elements, nonzero, refused};

fn shift_and_add(a: u64, b: u64, f: u128) -> u64 {
    let step =
        |x: u128, bit: u32| (x << 1).min((x << 1) ^ f) ^ (u128::from(a) * u128::from(b >> bit & 1));
    (0..64).rev().fold(0, step) as u64
}

#[test]
fn default_polynomials_never_change() {
    let binary = [
        (1, 0x3),
        (2, 0x7),
        (4, 0x13),
        (8, 0x11D),
        (16, 0x1002D),
        (32, 0x1_0000_00AF),
        (64, 1 << 64 | 0x1B),
    ];
    for (degree, polynomial) in binary {
        assert_eq!(BinaryField::new(degree).unwrap().polynomial(), polynomial);
    }
    let cases: [(u128, &[u64]); 5] = [
        (5, &[0, 1]),
        (3, &[1, 0, 1]),
        (5, &[1, 1, 1]),
        (3, &[1, 1, 1, 0, 1]),
        (2, &[1, 1, 0, 1, 1, 0, 0, 0, 1]),
    ];
    for (p, polynomial) in cases {
        assert_eq!(
            ExtensionField::new(&ring(p), polynomial.len() - 1).unwrap().polynomial(),
            polynomial
        );
    }
}

#[test]
fn binary_elements_of_every_degree() {
    let random = &mut Random::new(1);
    for (degree, backend) in (1..=64).flat_map(|m| Backend::available().map(move |b| (m, b))) {
        let field = BinaryField::new(degree).unwrap().with_backend(backend).unwrap();
        let (f, top) = (field.polynomial(), u64::MAX >> (64 - degree));
        for (a, b) in [(top, top), (nonzero(&field, random), random.word()), (1, 0)] {
            assert_eq!(field.mul(&a, &b), shift_and_add(a, b, f));
            assert_eq!(shift_and_add(a, field.inv(&a).unwrap(), f), 1);
        }
        assert_eq!(field.inv(&0), Err(Error::DivisionByZero));
    }
    let aes = Gf256::with_polynomial(0x11B).unwrap();
    assert_eq!(
        (aes.mul(&0x57, &0x83), aes.inv(&0x53), aes.primitive_element()),
        (0xC1, Ok(0xCA), 3)
    );
}

#[test]
fn irreducible_polynomials_are_counted_right() {
    for (degree, count) in (1..).zip([2, 1, 2, 3, 6, 9, 18, 30, 56]) {
        let fields =
            (1 << degree..2 << degree).filter_map(|f| BinaryField::with_polynomial(f).ok());
        assert_eq!(fields.count(), count);
    }
    let cubics = (0..27)
        .filter_map(|i| ZechField::with_polynomial(&ring(3), &[i % 3, i / 3 % 3, i / 9, 2]).ok());
    assert_eq!(cubics.count(), 8);
}

/// `a b mod f`, for a monic `f`.
fn long_multiplication(a: &[u64], b: &[u64], f: &[u64], p: u128) -> Vec<u64> {
    let (mut product, k) = (common::naive_product(a, b, p), f.len() - 1);
    while product.len() > k {
        let (top, start) = (product.pop().unwrap(), product.len() - k);
        (0..k).for_each(|i| {
            product[start + i] =
                common::sub_mod(product[start + i], common::mul_mod(top, f[i], p), p)
        });
    }
    product
}

#[test]
fn extension_elements() {
    let random = &mut Random::new(2);
    for (p, k) in [(2, 70), (3, 1), (7, 13), (NTT30, 4), (GOLDILOCKS, 2), (PRIME64, 3), (257, 30)] {
        let dense = |_| {
            ExtensionField::with_polynomial(
                &ring(p),
                &[random.residues(p, k), vec![p as u64 - 1]].concat(),
            )
            .ok()
        };
        for field in [(0..).find_map(dense).unwrap(), ExtensionField::new(&ring(p), k).unwrap()] {
            for a in [vec![p as u64 - 1; k], nonzero(&field, random)] {
                let b = nonzero(&field, random);
                assert_eq!(field.mul(&a, &b), long_multiplication(&a, &b, field.polynomial(), p));
                assert_eq!(field.mul(&a, &field.inv(&a).unwrap()), field.one());
                assert_eq!(field.sub(&field.add(&a, &b), &a), b);
            }
            let modulus = field.polynomial().to_vec();
            assert_eq!(field.inv(&modulus), Err(Error::DivisionByZero));
            assert_eq!(field.mul(&vec![], &vec![u64::MAX; 3 * k]), field.zero());
        }
    }
}

#[test]
fn zech_tables_agree_with_digits() {
    let random = &mut Random::new(3);
    for (p, k) in [(2u64, 1), (2, 5), (3, 1), (3, 4), (5, 3), (251, 2), (65_537, 1)] {
        let (field, order) = (ZechField::new(&ring(p.into()), k).unwrap(), p.pow(k as u32));
        let vectors = ExtensionField::new(&ring(p.into()), k).unwrap();
        let digits = |x: u64| (0..k as u32).map(|i| x / p.pow(i) % p).collect::<Vec<_>>();
        for _ in 0..500 {
            let (a, b) = (random.below(order.into()), random.below(order.into()));
            assert_eq!(digits(field.add(&a, &b)), vectors.add(&digits(a), &digits(b)));
            assert_eq!(digits(field.sub(&a, &b)), vectors.sub(&digits(a), &digits(b)));
            assert_eq!(digits(field.mul(&a, &b)), vectors.mul(&digits(a), &digits(b)));
            assert_eq!(field.inv(&a).map(digits), vectors.inv(&digits(a)));
            assert_eq!(field.sub(&a, &a), 0);
        }
        assert!(field.is_zero(&field.polynomial().iter().rev().fold(0, |word, c| word * p + c)));
    }
}

/// Products of these lengths against their definition, and the toolbox against identities.
fn toolbox<F: FiniteField + PolyRing + PartialEq + Debug>(field: &F, lens: &[(usize, usize)]) {
    let random = &mut Random::new(4);
    let mut poly = |len: usize| {
        Poly::new(field, [elements(field, len - 1, random), vec![nonzero(field, random)]].concat())
            .unwrap()
    };
    for &(long, short) in lens {
        let (a, b) = (poly(long), poly(short));
        for (a, b) in [(&a, &b), (&b, &b)] {
            let (c, a, b) = (a.try_mul(b).unwrap(), a.coefficients(), b.coefficients());
            let len = a.len() + b.len() - 1;
            assert_eq!(c.coefficients().len(), len);
            for j in (0..len).step_by(len / 40 + 1).chain([len - 1]) {
                let terms = ((j + 1).saturating_sub(b.len())..a.len().min(j + 1))
                    .map(|i| field.mul(&a[i], &b[j - i]));
                let sum = terms.fold(field.zero(), |sum, term| field.add(&sum, &term));
                assert_eq!(c.coefficient(j), sum, "{field:?}: {long} by {short} at {j}");
            }
        }
        if long < 5000 {
            let (q, r) = a.div_rem(&b).unwrap();
            assert!(r.degree() < b.degree() && q.try_mul(&b).unwrap().try_add(&r).unwrap() == a);
        }
    }
    let (a, b) = (poly(150), poly(120));
    let (g, s, t) = a.xgcd(&b).unwrap();
    assert!(s.try_mul(&a).unwrap().try_add(&t.try_mul(&b).unwrap()).unwrap() == g);
    assert!(a.try_rem(&g).unwrap().is_zero() && b.try_rem(&g).unwrap().is_zero());

    let (x, y) = (elements(field, 3 * 5, random), elements(field, 5 * 70, random));
    let entry = |i: usize| {
        (0..5).fold(field.zero(), |sum, k| {
            field.add(&sum, &field.mul(&x[i / 70 * 5 + k], &y[k * 70 + i % 70]))
        })
    };
    let product = Matrix::new(field, 3, 5, &x[..])
        .unwrap()
        .product(&Matrix::new(field, 5, 70, &y[..]).unwrap());
    assert_eq!(product.unwrap().entries(), (0..3 * 70).map(entry).collect::<Vec<_>>());
}

#[test]
fn toolbox_over_binary_fields() {
    let lens = [(1, 1), (9, 8), (40, 9), (65, 64), (300, 70), (600, 513), (4500, 2100)];
    for backend in Backend::available() {
        toolbox(&Gf256::new().unwrap().with_backend(backend).unwrap(), &lens);
        for degree in [1, 5, 16, 33, 64] {
            toolbox(&BinaryField::new(degree).unwrap().with_backend(backend).unwrap(), &lens);
        }
    }
    toolbox(&BinaryField::new(2).unwrap(), &[(40_000, 33_000)]);
    toolbox(&BinaryField::new(9).unwrap(), &[(20_000, 17_000)]);
}

#[test]
fn toolbox_over_odd_extensions() {
    let lens = [(1, 1), (9, 3), (40, 33), (700, 300)];
    for (p, k) in [(2, 7), (3, 1), (3, 6), (251, 2), (1021, 2)] {
        toolbox(&ZechField::new(&ring(p), k).unwrap(), &lens);
    }
    for (p, k) in [(3, 1), (5, 14), (NTT30, 4), (PRIME64, 2)] {
        toolbox(&ExtensionField::new(&ring(p), k).unwrap(), &lens);
    }
}

#[test]
fn refusals() {
    refused(BinaryField::new(0), "from 1 to 64");
    refused(BinaryField::new(65), "from 1 to 64");
    refused(BinaryField::with_polynomial(0), "from 1 to 64");
    refused(BinaryField::with_polynomial(u128::MAX), "not 127");
    refused(BinaryField::with_polynomial(1 << 64 | 0x4051), "is reducible");
    refused(Gf256::with_polynomial(0x1D), "degree 8");
    refused(Gf256::with_polynomial(0x105), "0x105 is reducible");
    refused(ExtensionField::with_polynomial(&ring(5), &[1, 0, 1]), "is reducible");
    refused(ExtensionField::with_polynomial(&ring(5), &[5, 1]), "not reduced");
    refused(ExtensionField::with_polynomial(&ring(5), &[3, 0]), "not 0");
    refused(ExtensionField::new(&ring(6), 2), "not prime");
    refused(ExtensionField::new(&ring(5), usize::MAX), "field degree");
    refused(ZechField::new(&ring(3), 13), "limit of 1048576");
    refused(ZechField::new(&ring(PRIME64), usize::MAX), "limit");
    refused(Poly::new(&BinaryField::new(4).unwrap(), [16]), "not reduced");
    refused(Poly::new(&ExtensionField::new(&ring(5), 2).unwrap(), [vec![1]]), "not reduced");
}
