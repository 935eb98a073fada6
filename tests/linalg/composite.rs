//! Elimination modulo numbers that are not prime.

use std::collections::HashSet;

use polyntt::linalg::{Matrix, SparseMatrix, Wiedemann};
use polyntt::{BigZn, Error, Ring};

use crate::common::big::{determinant_modulo, near_power};
use crate::common::*;
use crate::oracle::*;

#[test]
fn known_answers() {
    let matrix = |n, entries: [u64; 4]| Matrix::new(&ring(n), 2, 2, entries).unwrap();
    assert_eq!(matrix(4, [2, 1, 1, 0]).inverse(), Ok(matrix(4, [0, 1, 1, 2])));
    assert_eq!(matrix(26, [2, 13, 13, 2]).inverse(), Ok(matrix(26, [20, 13, 13, 20])));
    assert_eq!(
        matrix(4, [2, 1, 0, 1]).inverse(),
        Err(Error::ZeroDivisor { element: 2, factor: 2 })
    );
    assert_eq!(matrix(4, [2, 0, 0, 2]).inverse(), Err(Error::Singular));
    let diagonal = |n, d: [u64; 5]| from_fn(n, (5, 5), |i, j| d[i] * u64::from(i == j));
    assert_eq!(diagonal(4, [2, 1, 1, 1, 1]).determinant(), Ok(2));
    assert_eq!(diagonal(6, [2; 5]).determinant(), Ok(2));
}

/// Every combination of the rows.
fn span(a: &Matrix) -> HashSet<Vec<u64>> {
    let (n, mut all) = (a.ring().modulus(), HashSet::from([vec![0; a.shape().1]]));
    for row in a.rows() {
        let step = |x: &Vec<u64>, c| {
            Vec::from_iter(x.iter().zip(row).map(|(x, y)| (x + c * y) % n as u64))
        };
        all = all.iter().flat_map(|x| (0..n as u64).map(|c| step(x, c))).collect();
    }
    all
}

#[test]
fn small_systems_against_trying_every_vector() {
    let random = &mut Random::new(1);
    for _ in 0..600 {
        let n = [4, 6, 8, 9, 12][random.index(5)];
        let shape @ (rows, cols) = (1 + random.index(4), 1 + random.index(3));
        let a = from_fn(n, shape, |_, _| mul_mod(random.below(n), 1 + random.below(4), n));
        let vectors = span(&Matrix::identity(a.ring(), cols).unwrap());
        let b = if random.index(2) == 0 {
            apply(&a, &random.residues(n, cols))
        } else {
            random.residues(n, rows)
        };
        let kernel = vectors.iter().filter(|x| apply(&a, x) == vec![0; rows]).cloned().collect();
        assert_eq!(span(&a.kernel().unwrap()), kernel, "{a:?} mod {n}");
        let triplets = (0..rows * cols).map(|k| (k / cols, k % cols, a.entries()[k]));
        let sparse = SparseMatrix::new(a.ring(), rows, cols, triplets).unwrap();
        let found = Wiedemann::new(&sparse).kernel_vector(0).unwrap();
        assert!(found.map_or(kernel.len() == 1, |x| kernel.contains(&x) && x != vec![0; cols]));

        let expected =
            vectors.iter().any(|x| apply(&a, x) == b).then(|| b.clone()).ok_or(Error::Inconsistent);
        let all = a.solutions(&b).map(|(x, rest)| (span(&rest) == kernel).then_some(x).unwrap());
        for x in [a.solve(&b), sparse.solve(&b, 0), all] {
            assert_eq!(x.map(|x| apply(&a, &x)), expected, "{a:?} mod {n}");
        }
    }
}

#[test]
fn larger_matrices_against_the_integers() {
    let random = &mut Random::new(2);
    for (n, divisors) in
        [(1 << 64, [1, 2, 8]), (30, [6, 10, 15]), (1_000_000, [2, 5, 5]), (3 * NTT30, [3, 3, 1])]
    {
        for size in [5, 6, 17, 40, 70] {
            let a = from_fn(n, (size, size), |_, _| {
                mul_mod(random.below(n), divisors[random.index(3)], n)
            });
            let determinant = determinant_modulo(a.entries(), size, n);
            assert_eq!(a.determinant(), Ok(determinant), "{size} mod {n}");
            let triplets = (0..size * size).map(|k| (k / size, k % size, a.entries()[k]));
            assert_eq!(
                SparseMatrix::new(a.ring(), size, size, triplets).unwrap().determinant(0),
                Ok(determinant)
            );
            let identity =
                a.ring().inv(&determinant).ok().map(|_| Matrix::identity(a.ring(), size).unwrap());
            assert_eq!(a.inverse().ok().map(|inverse| inverse * &a), identity);

            let b = apply(&a, &random.residues(n, size));
            let (x, kernel) = a.solutions(&b).unwrap();
            assert_eq!((apply(&a, &x), kernel.shape().0 == 0), (b, identity.is_some()));
            assert!(kernel.rows().all(|x| apply(&a, x) == vec![0; size]));
        }
    }
}

#[test]
fn a_modulus_of_several_limbs() {
    let ring = BigZn::new(&(near_power(200, 0) * 3u8)).unwrap();
    let a = Matrix::new(&ring, 2, 2, [2, 3, 3, 2].map(|x| ring.integer(x))).unwrap();
    assert_eq!(a.inverse().unwrap() * &a, Matrix::identity(&ring, 2).unwrap());
    let twice = Matrix::identity(&ring, 9).unwrap() * ring.integer(2);
    assert_eq!(twice.determinant(), Ok(ring.integer(512)));
}
