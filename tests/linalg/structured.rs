use polyntt::Error;
use polyntt::field::Gf256;
use polyntt::linalg::{Cauchy, Hankel, Matrix, QuasiToeplitz, Toeplitz, Vandermonde};

use crate::common::*;
use crate::oracle::*;

/// Compares a solver with dense elimination, on a consistent and on an arbitrary right-hand side.
#[track_caller]
fn check_solver(
    random: &mut Random,
    dense: &Matrix,
    solve: impl Fn(&[u64]) -> polyntt::Result<Vec<u64>>,
) {
    let ((rows, cols), p) = (dense.shape(), dense.ring().modulus());
    for b in [apply(dense, &random.residues(p, cols)), random.residues(p, rows)] {
        let image = solve(&b).map(|x| dense.apply(&x).unwrap());
        assert_eq!(image, dense.solve(&b).map(|_| b), "{rows} by {cols} mod {p}");
    }
}

/// Random, zero, periodic, and nearly zero values for the diagonals.
fn diagonals(random: &mut Random, p: u128, len: usize) -> Vec<Vec<u64>> {
    let single = |k| (0..len).map(|i| u64::from(i == k)).collect();
    let periodic = random.residues(p, 1 + len / 5).into_iter().cycle().take(len).collect();
    let sparse = (0..len).map(|_| u64::from(random.index(len) < 4)).collect();
    vec![random.residues(p, len), vec![0; len], periodic, sparse, single(0), single(len / 3)]
}

#[test]
fn toeplitz_and_hankel_systems() {
    let random = &mut Random::new(1);
    for p in [2, 3, NTT30, PRIME64] {
        for shape @ (rows, cols) in
            [(1, 1), (1, 5), (5, 1), (48, 49), (49, 49), (90, 210), (210, 90), (230, 230)]
        {
            for values in diagonals(random, p, rows + cols - 1) {
                let x = random.residues(p, cols);
                let hankel = Hankel::new(&ring(p), &values[..rows], &values[rows - 1..]).unwrap();
                let dense = from_fn(p, shape, |i, j| values[i + j]);
                assert_eq!(hankel.apply(&x).unwrap(), apply(&dense, &x));
                check_solver(random, &dense, |b| hankel.solve(b));

                let dense = from_fn(p, shape, |i, j| values[cols - 1 + i - j]);
                let toeplitz =
                    Toeplitz::new(&ring(p), &values[cols - 1..], &dense.entries()[..cols]).unwrap();
                assert_eq!(toeplitz.apply(&x).unwrap(), apply(&dense, &x));
                check_solver(random, &dense, |b| toeplitz.solve(b));
                check_elimination(random, &toeplitz.to_quasi_toeplitz().unwrap(), &dense);
            }
        }
    }
}

#[track_caller]
fn check_elimination(random: &mut Random, a: &QuasiToeplitz, dense: &Matrix) {
    let seed = random.word();
    assert!(a.to_dense().unwrap() == *dense);
    assert_eq!(a.rank(seed), dense.rank());
    assert_eq!(a.determinant(seed), dense.determinant());
    assert!(a.inverse(seed).and_then(|inverse| inverse.to_dense()) == dense.inverse());
    check_solver(random, dense, |b| a.solve(b, seed));
}

/// A random generator, and the matrix that the displacement equation defines.
fn quasi_toeplitz(
    random: &mut Random,
    p: u128,
    shape: (usize, usize),
    len: usize,
) -> (QuasiToeplitz, Matrix) {
    let (g, h) = (random_matrix(random, p, shape.0, len), random_matrix(random, p, shape.1, len));
    let step = g.product(&h.transpose().unwrap()).unwrap();
    let entry = |i: usize, j: usize| {
        (0..=i.min(j)).fold(0, |sum, k| add_mod(sum, *step.get(i - k, j - k).unwrap(), p))
    };
    (QuasiToeplitz::new(&g, &h).unwrap(), from_fn(p, shape, entry))
}

#[test]
fn generators_add_multiply_and_compress() {
    let random = &mut Random::new(2);
    for p in [2, NTT30, PRIME60] {
        for (rows, inner, cols, len) in
            [(0, 3, 2, 1), (3, 0, 2, 1), (1, 1, 1, 3), (9, 9, 9, 0), (70, 101, 45, 3)]
        {
            let (a, dense_a) = quasi_toeplitz(random, p, (rows, inner), len);
            let (b, dense_b) = quasi_toeplitz(random, p, (inner, cols), 2);
            let x = random.residues(p, inner);
            assert_eq!(a.apply(&x).unwrap(), apply(&dense_a, &x));
            assert_eq!(a.product(&b).unwrap().to_dense(), dense_a.product(&dense_b));

            let triple = a.sum(&a).unwrap().sum(&a).unwrap().compress().unwrap();
            let dense = dense_a.sum(&dense_a).unwrap().sum(&dense_a).unwrap();
            let direct = QuasiToeplitz::from_dense(&dense).unwrap();
            assert!(
                triple.generator_len() == direct.generator_len() && direct.generator_len() <= len
            );
            assert_eq!(
                (triple.to_dense().unwrap(), direct.to_dense().unwrap()),
                (dense.clone(), dense)
            );
        }
    }
}

#[test]
fn elimination_on_generators() {
    let random = &mut Random::new(3);
    for p in [2, 3, NTT30, PRIME64] {
        for (rows, cols, len) in
            [(0, 0, 1), (2, 2, 1), (64, 64, 3), (65, 65, 5), (100, 160, 3), (270, 270, 4)]
        {
            let (a, dense) = quasi_toeplitz(random, p, (rows, cols), len);
            check_elimination(random, &a, &dense);

            let (left, _) = quasi_toeplitz(random, p, (rows, rows / 3), 2);
            let thin = left.product(&quasi_toeplitz(random, p, (rows / 3, cols), 2).0).unwrap();
            check_elimination(random, &thin, &thin.to_dense().unwrap());
        }
        // A cyclic shift by half: all leading minors but the last vanish.
        let dense = from_fn(p, (200, 200), |i, j| ((i + 100) % 200 == j).into());
        check_elimination(random, &QuasiToeplitz::from_dense(&dense).unwrap(), &dense);
    }
}

#[test]
fn structure_over_an_extension_field() {
    let (random, field) = (&mut Random::new(4), Gf256::new().unwrap());
    let mut bytes =
        || Vec::from_iter((0..100).map(|i| if i == 0 { 0 } else { random.word() as u8 }));
    let (a, x) = (Toeplitz::new(&field, &bytes(), &bytes()).unwrap(), bytes());
    let (generator, b) = (a.to_quasi_toeplitz().unwrap(), a.apply(&x).unwrap());
    assert_eq!(generator.determinant(0), generator.to_dense().unwrap().determinant());
    assert_eq!((a.solve(&b).unwrap(), generator.solve(&b, 0).unwrap()), (x.clone(), x));
}

#[test]
fn vandermonde_and_cauchy_systems() {
    let random = &mut Random::new(5);
    for p in [1009, NTT30, PRIME64] {
        for shape @ (rows, cols) in [(0, 0), (0, 2), (2, 0), (1, 1), (7, 20), (20, 7), (150, 150)] {
            let points = Vec::from_iter((0..rows + cols).map(|k| mul_mod(k as u64, 1 << 62, p)));
            let ((u, v), x, y) =
                (points.split_at(rows), random.residues(p, cols), random.residues(p, rows));

            let vandermonde = Vandermonde::new(&ring(p), u, cols).unwrap();
            let dense = from_fn(p, shape, |i, j| pow_mod(u[i], j as u64, p));
            let transpose = dense.transpose().unwrap();
            assert_eq!(vandermonde.apply(&x).unwrap(), apply(&dense, &x));
            assert_eq!(vandermonde.apply_transpose(&y).unwrap(), apply(&transpose, &y));
            check_solver(random, &dense, |b| vandermonde.solve(b));

            let cauchy = Cauchy::new(&ring(p), u, v).unwrap();
            let dense = from_fn(p, shape, |i, j| pow_mod(sub_mod(u[i], v[j], p), p as u64 - 2, p));
            assert_eq!(cauchy.apply(&x).unwrap(), apply(&dense, &x));
            if rows == cols {
                check_solver(random, &transpose, |b| vandermonde.solve_transpose(b));
                check_solver(random, &dense, |b| cauchy.solve(b));
            }
        }
    }
}

#[test]
fn bad_arguments_are_refused() {
    let seven = ring(7);
    assert!(matches!(Toeplitz::new(&seven, &[1], &[2]), Err(Error::InvalidArgument { .. })));
    assert!(matches!(Hankel::new(&seven, &[], &[]), Err(Error::InvalidArgument { .. })));
    assert!(matches!(Hankel::new(&seven, &[7], &[7]), Err(Error::Unreduced { .. })));
    assert!(Cauchy::new(&seven, &[1, 2], &[2]).unwrap_err().to_string().contains("u[1] and v[0]"));
    let repeated = Vandermonde::new(&seven, &[3, 1, 3], 3).unwrap();
    assert_eq!(repeated.solve(&[0, 0, 1]), Err(Error::RepeatedPoint { first: 0, second: 2 }));

    let a = Toeplitz::new(&ring(15), &[1, 2], &[1]).unwrap().to_quasi_toeplitz().unwrap();
    assert_eq!(a.rank(0), Err(Error::NotPrime { modulus: 15 }));
    assert_eq!(a.product(&a).unwrap_err(), Error::ShapeMismatch { left: (2, 1), right: (2, 1) });
    assert!(matches!(a.apply(&[1, 2]), Err(Error::WrongLength { .. })));
}
