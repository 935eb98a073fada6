//! Powers, characteristic and minimal polynomials, echelon forms, and the operators.

use polyntt::Error;
use polyntt::linalg::Matrix;

use crate::common::big::determinant_modulo;
use crate::common::*;
use crate::oracle::*;

/// Random, sparse, of low rank, nilpotent, and with one block repeated.
fn kinds(random: &mut Random, n: u128, size: usize) -> [Matrix; 5] {
    let (shape, block) = ((size, size), random.residues(n, 9));
    [
        random_matrix(random, n, size, size),
        from_fn(n, shape, |_, _| if random.index(size) < 2 { random.below(n) } else { 0 }),
        low_rank(random, n, shape, size / 4),
        from_fn(n, shape, |i, j| if i / 4 > j / 4 { random.below(n) } else { 0 }),
        from_fn(n, shape, |i, j| if i / 3 == j / 3 { block[i % 3 * 3 + j % 3] } else { 0 }),
    ]
}

#[test]
fn characteristic_polynomials_are_determinants() {
    let random = &mut Random::new(1);
    for n in [2, 3, 12, NTT30, PRIME60, 1 << 64] {
        for size in [0, 1, 2, 5, 6, 7, 24] {
            for a in kinds(random, n, size) {
                let (f, x) = (a.characteristic_polynomial().unwrap(), random.below(n));
                let identity = Matrix::identity(a.ring(), size).unwrap();
                let zero = Matrix::zero(a.ring(), size, size).unwrap();
                let value = determinant_modulo((x * &identity - &a).entries(), size, n);
                assert_eq!((f.degree(), evaluate(f.coefficients(), x, n)), (Some(size), value));
                let at_itself =
                    f.coefficients().iter().rfold(zero.clone(), |sum, &c| sum * &a + &identity * c);
                assert_eq!(at_itself, zero);
            }
        }
    }
}

#[test]
fn larger_matrices_of_every_kind() {
    let random = &mut Random::new(4);
    for (p, size) in [(53, 48), (53, 53), (101, 75), (NTT30, 47), (NTT30, 150), (PRIME64, 64)] {
        // Dense, and each eigenvalue twice.
        let (half, basis) =
            (random_matrix(random, p, size, size), random_matrix(random, p, size, size));
        let twice =
            from_fn(p, (size, size), |i, j| half[(i / 2, j / 2)] * u64::from(i % 2 == j % 2));
        let twice = basis.inverse().map_or(twice.clone(), |inverse| inverse * &twice * &basis);
        for (k, a) in [twice].into_iter().chain(kinds(random, p, size)).enumerate() {
            let (f, x) = (a.characteristic_polynomial().unwrap(), random.below(p));
            let shifted = Matrix::identity(a.ring(), size).unwrap() * x - &a;
            assert_eq!(
                evaluate(f.coefficients(), x, p),
                rank_and_determinant(&shifted).1,
                "{size} mod {p}"
            );
            let (least, v) = (a.minimal_polynomial(0).unwrap(), random.residues(p, size));
            let step = |w: Vec<u64>, &c: &u64| {
                Vec::from_iter(
                    apply(&a, &w).iter().zip(&v).map(|(&w, &v)| add_mod(w, mul_mod(c, v, p), p)),
                )
            };
            assert_eq!(least.coefficients().iter().rfold(vec![0; size], step), vec![0; size]);
            assert!(
                (&f % &least).is_zero()
                    && (k > 0 || size % 2 == 1 || least.degree() <= Some(size / 2))
            );
        }
    }
}

#[test]
fn minimal_polynomials_are_the_first_relations_among_powers() {
    let random = &mut Random::new(2);
    for p in [2, 3, NTT30, PRIME64] {
        for size in [0, 1, 5, 18] {
            for a in kinds(random, p, size) {
                let powers = Vec::from_iter((0..=size as u64).map(|k| a.pow(k).unwrap()));
                assert!(powers.windows(2).all(|pair| &pair[0] * &a == pair[1]));
                let columns = from_fn(p, (size * size, size + 1), |i, k| powers[k].entries()[i]);
                let f = a.minimal_polynomial(random.word()).unwrap();
                assert_eq!(f.degree(), Some(rank_and_determinant(&columns).0), "{a:?} mod {p}");
                assert_eq!(f.coefficients().last(), Some(&1));
                assert_eq!(
                    apply(&columns, &f.padded_coefficients(size + 1).unwrap()),
                    vec![0; size * size]
                );
            }
        }
    }
    let refusal = Matrix::identity(&ring(6), 2).unwrap().minimal_polynomial(0);
    assert_eq!(refusal, Err(Error::NotPrime { modulus: 6 }));
}

#[test]
fn echelon_forms_are_reduced_and_span_the_rows() {
    let random = &mut Random::new(3);
    for (p, size) in FIELDS.into_iter().flat_map(|p| [(p, 9), (p, 70)]) {
        for a in kinds(random, p, size) {
            let (reduced, pivots) = a.echelon().unwrap();
            assert!(pivots.len() == rank_and_determinant(&a).0 && pivots.is_sorted());
            assert!(reduced.rows().zip(&pivots).all(|(row, &j)| row[..j].iter().all(|&x| x == 0)));
            assert_eq!(from_fn(p, (size, pivots.len()), |i, k| a[(i, pivots[k])]) * reduced, a);
        }
    }
}

#[test]
fn operators_and_printing() {
    let mut a = Matrix::new(&ring(101), 2, 2, [1, 2, 3, 4]).unwrap();
    a.set(0, 1, 20).unwrap();
    assert_eq!((-&a + 2 * &a * &a - &a).to_string(), "[19 59]\n[24 43]");
    assert_eq!(a.set(2, 0, 0), Err(Error::IndexOutOfRange { what: "row", index: 2, len: 2 }));
    assert!(matches!(a.set(0, 0, 101), Err(Error::Unreduced { .. })));
    #[cfg(panic = "unwind")]
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| a[(0, 2)])).is_err());
}
