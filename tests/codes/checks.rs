//! Randomized checks of products.

use polyntt::codes::checks::{is_matrix_product, is_product};
use polyntt::field::{BinaryField, ExtensionField, Gf256, ZechField};
use polyntt::linalg::Matrix;
use polyntt::poly::Poly;
use polyntt::ring::FiniteField;
use polyntt::{MAX_LEN, PolyRing};

use crate::common::{NTT30, PRIME64, Random, ring};
use crate::{elements, nonzero, refused};

fn polynomials<F: FiniteField + PolyRing + PartialEq>(field: &F, len: usize) {
    let random = &mut Random::new(len as u64);
    let mut operand = |len| [elements(field, len, random), vec![field.one()]].concat();
    let (a, b) = (operand(len), operand(len + 37));
    let c = Poly::new(field, &a[..]).unwrap().try_mul(&Poly::new(field, &b[..]).unwrap()).unwrap();
    let c = [c.into_coefficients(), vec![field.zero(); 2]].concat();
    assert_eq!(is_product(field, &c, &a, &b, 1), Ok(true));

    // x^start (x^gap - 1) vanishes on whole fields: these gaps are multiples of their units'
    // orders.
    let faults =
        [(0, 0), (c.len() - 3, 0), (c.len() - 1, 0), (1, 1), (1, 255), (2, 4095), (0, 6560)];
    for (seed, (start, gap)) in (0..).zip(faults).filter(|(_, (start, gap))| start + gap < c.len())
    {
        let (mut wrong, fault) = (c.clone(), nonzero(field, random));
        wrong[start + gap] = field.add(&wrong[start + gap], &fault);
        if gap > 0 {
            wrong[start] = field.sub(&wrong[start], &fault);
        }
        assert_eq!(is_product(field, &wrong, &a, &b, seed), Ok(false));
    }
}

#[test]
fn polynomial_products() {
    for n in [2, 3, 257, NTT30, PRIME64, 6, 1 << 64] {
        [0, 20, 600, 12_000].into_iter().for_each(|len| polynomials(&ring(n), len));
    }
    polynomials(&ring(2), 70_000);
    polynomials(&BinaryField::new(1).unwrap(), 40_000);
    polynomials(&ring(65_537), 30_000);
    polynomials(&Gf256::new().unwrap(), 32_000);
    polynomials(&ExtensionField::new(&ring(NTT30), 2).unwrap(), 1500);
    polynomials(&ExtensionField::new(&ring(PRIME64), 3).unwrap(), 400);
    polynomials(&ZechField::new(&ring(3), 2).unwrap(), 4000);

    let field = ring(5);
    assert_eq!(is_product(&field, &[0], &[], &[1, 2], 0), Ok(true));
    assert_eq!(is_product(&field, &[1], &[0], &[1, 2], 0), Ok(false));
    assert_eq!(is_product(&field, &[], &[1; 9000], &[1; 9000], 0), Ok(false));
    assert_eq!(is_product(&ring(4), &[0, 2], &[0, 2], &[1, 2], 0), Ok(true));
    refused(is_product(&field, &[5], &[1], &[1], 0), "c[0] = 5");
}

fn matrices<F: FiniteField + PolyRing + PartialEq>(field: &F, fault: F::Elem) {
    let random = &mut Random::new(1);
    for (rows, inner, cols) in [(1, 1, 1), (3, 0, 2), (7, 30, 11), (195, 193, 194)] {
        let mut matrix = |rows, cols| {
            Matrix::new(field, rows, cols, elements(field, rows * cols, random)).unwrap()
        };
        let (a, b) = (matrix(rows, inner), matrix(inner, cols));
        let c = a.product(&b).unwrap();
        // One round would miss every second of these faults over GF(2).
        for seed in 0..10 {
            assert_eq!(is_matrix_product(&c, &a, &b, seed), Ok(true));
            let (mut entries, i) = (c.entries().to_vec(), random.index(rows * cols));
            entries[i] = field.add(&entries[i], &fault);
            let wrong = Matrix::new(field, rows, cols, entries).unwrap();
            assert_eq!(is_matrix_product(&wrong, &a, &b, seed), Ok(false));
        }
    }
}

#[test]
fn matrix_products() {
    for (n, fault) in [(2, 1), (3, 2), (NTT30, 1), (PRIME64, 1), (1 << 64, 1 << 63)] {
        matrices(&ring(n), fault);
    }
    matrices(&Gf256::new().unwrap(), 1);

    let zero = |n, rows, cols| Matrix::zero(&ring(n), rows, cols).unwrap();
    let wide = zero(2, 0, MAX_LEN);
    assert_eq!(is_matrix_product(&wide, &zero(2, 0, 0), &wide, 0), Ok(true));
    refused(
        is_matrix_product(&zero(5, 2, 2), &zero(5, 2, 3), &zero(5, 2, 2), 0),
        "(2, 3) and (2, 2)",
    );
    refused(
        is_matrix_product(&zero(5, 2, 3), &zero(5, 2, 2), &zero(5, 2, 2), 0),
        "(2, 3) and (2, 2)",
    );
    refused(
        is_matrix_product(&zero(7, 2, 2), &zero(5, 2, 2), &zero(5, 2, 2), 0),
        "different rings",
    );
}
