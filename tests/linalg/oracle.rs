//! Textbook linear algebra on rows of words, and seeded matrices.

use polyntt::linalg::Matrix;

use crate::common::*;

pub const FIELDS: [u128; 7] = [2, 3, 101, NTT30, NTT50, PRIME60, PRIME64];

pub fn random_matrix(random: &mut Random, n: u128, rows: usize, cols: usize) -> Matrix {
    Matrix::new(&ring(n), rows, cols, random.residues(n, rows * cols)).unwrap()
}

/// A matrix of rank at most `rank`.
pub fn low_rank(random: &mut Random, n: u128, (rows, cols): (usize, usize), rank: usize) -> Matrix {
    random_matrix(random, n, rows, rank).product(&random_matrix(random, n, rank, cols)).unwrap()
}

pub fn from_fn(
    n: u128,
    (rows, cols): (usize, usize),
    mut entry: impl FnMut(usize, usize) -> u64,
) -> Matrix {
    let entries: Vec<_> = (0..rows * cols).map(|k| entry(k / cols, k % cols)).collect();
    Matrix::new(&ring(n), rows, cols, entries).unwrap()
}

pub fn apply(a: &Matrix, x: &[u64]) -> Vec<u64> {
    let n = a.ring().modulus();
    let dot =
        |row: &[u64]| row.iter().zip(x).fold(0, |s, (&a, &x)| add_mod(s, mul_mod(a, x, n), n));
    a.rows().map(dot).collect()
}

/// The rank, and the determinant if the matrix is square.
pub fn rank_and_determinant(a: &Matrix) -> (usize, u64) {
    let p = a.ring().modulus();
    let mut rows: Vec<_> = a.rows().map(<[u64]>::to_vec).collect();
    let (mut rank, mut determinant) = (0, 1);
    for j in 0..a.shape().1 {
        let Some(i) = (rank..rows.len()).find(|&i| rows[i][j] != 0) else {
            determinant = 0;
            continue;
        };
        if i != rank {
            rows.swap(i, rank);
            determinant = sub_mod(0, determinant, p);
        }
        let pivot = rows[rank].clone();
        determinant = mul_mod(determinant, pivot[j], p);
        let inverse = pow_mod(pivot[j], (p - 2) as u64, p);
        rank += 1;
        for row in &mut rows[rank..] {
            let factor = mul_mod(row[j], inverse, p);
            for (x, &y) in row.iter_mut().zip(&pivot).skip(j) {
                *x = sub_mod(*x, mul_mod(factor, y, p), p);
            }
        }
    }
    (rank, determinant)
}
