use std::ops::ControlFlow;

use polyntt::linalg::{BlackBox, Matrix, SparseMatrix, Stage, Wiedemann};
use polyntt::poly::Poly;
use polyntt::{Error, Result, Zn};

use crate::common::*;
use crate::oracle::*;

pub fn sparse(dense: &Matrix) -> SparseMatrix {
    let (rows, cols) = dense.shape();
    let triplets = dense.entries().iter().enumerate().map(|(k, &x)| (k / cols, k % cols, x));
    SparseMatrix::new(dense.ring(), rows, cols, triplets).unwrap()
}

/// A diagonal and `weight` other entries in each row.
pub fn random_sparse(
    random: &mut Random,
    p: u128,
    shape: (usize, usize),
    weight: usize,
) -> SparseMatrix {
    let (rows, cols) = shape;
    let triplets = (0..rows * (weight + 1)).map(|k| {
        let j = if k < rows { k % cols } else { random.index(cols) };
        (k % rows, j, 1 + random.below(p - 1))
    });
    SparseMatrix::new(&ring(p), rows, cols, triplets).unwrap()
}

/// Hides that a matrix is sparse.
pub struct Opaque(pub SparseMatrix);

impl BlackBox for Opaque {
    fn ring(&self) -> &Zn {
        self.0.ring()
    }

    fn shape(&self) -> (usize, usize) {
        self.0.shape()
    }

    fn apply(&self, out: &mut [u64], x: &[u64]) -> Result<()> {
        self.0.apply(out, x)
    }

    fn apply_transpose(&self, out: &mut [u64], x: &[u64]) -> Result<()> {
        self.0.apply_transpose(out, x)
    }
}

/// Compares every answer of the solver with dense elimination.
#[track_caller]
pub fn check(random: &mut Random, name: &str, a: &dyn BlackBox, dense: &Matrix) {
    // With all the elimination that pays, with one round of it, and with none.
    for memory in [1 << 30, 1, 0].into_iter().take(if a.as_sparse().is_some() { 3 } else { 1 }) {
        check_solver(random, name, &mut Wiedemann::new(a).elimination_memory(memory), dense);
    }
}

#[track_caller]
fn check_solver(random: &mut Random, name: &str, solver: &mut Wiedemann, dense: &Matrix) {
    let ((rows, cols), p, seed) = (dense.shape(), dense.ring().modulus(), random.word());
    let rank = dense.rank().unwrap();
    let context = format!("{name}, {rows} by {cols} mod {p}");
    assert_eq!(solver.rank(seed), Ok(rank), "{context}");
    assert_eq!(solver.determinant(seed), dense.determinant(), "{context}");
    match solver.kernel_vector(seed).expect(&context) {
        Some(x) => assert!(x != vec![0; cols] && apply(dense, &x) == vec![0; rows], "{context}"),
        None => assert_eq!(rank, cols, "{context}"),
    }
    let count = [3, usize::MAX][usize::from(cols <= 150 && random.index(3) == 0)];
    let basis = solver.kernel(count, seed).expect(&context);
    assert_eq!([basis.shape().0, basis.rank().unwrap()], [count.min(cols - rank); 2], "{context}");
    assert!(basis.rows().all(|x| apply(dense, x) == vec![0; rows]), "{context}");
    for b in [apply(dense, &random.residues(p, cols)), random.residues(p, rows)] {
        let image = solver.solve(&b, seed).map(|x| apply(dense, &x));
        assert_eq!(image, dense.solve(&b).map(|_| b), "{context}");
    }
}

/// Matrices that defeat a single Krylov sequence, or a block without a preconditioner.
fn traps(random: &mut Random, p: u128, n: usize) -> Vec<(&'static str, Matrix)> {
    let (minus, square) = (p as u64 - 1, (n, n));
    let pattern =
        |test: &dyn Fn(usize, usize) -> bool| from_fn(p, square, |i, j| test(i, j).into());
    let laplacian = |i: usize, j: usize| match (i ^ j).count_ones() {
        0 => (n.next_power_of_two().ilog2() as u128 % p) as u64,
        1 => minus,
        _ => 0,
    };
    vec![
        ("zero", pattern(&|_, _| false)),
        ("identity", pattern(&|i, j| i == j)),
        ("reversal", pattern(&|i, j| i + j + 1 == n)),
        ("all ones", pattern(&|_, _| true)),
        ("one nilpotent block", pattern(&|i, j| i + 1 == j)),
        ("nilpotent blocks of 3", pattern(&|i, j| i + 1 == j && j % 3 != 0)),
        ("Jordan blocks of 2", pattern(&|i, j| i == j || (i + 1 == j && j % 2 == 1))),
        (
            "blocks with square zero",
            from_fn(p, square, |i, j| [1, minus, 0][if i / 2 == j / 2 { i % 2 } else { 2 }]),
        ),
        (
            "three eigenvalues",
            from_fn(p, square, |i, j| if i == j { (i as u128 % 3 % p) as u64 } else { 0 }),
        ),
        ("cube", from_fn(p, square, laplacian)),
        ("half rank", low_rank(random, p, square, n / 2)),
    ]
}

#[test]
fn traps_over_small_and_large_fields() {
    let random = &mut Random::new(1);
    for p in [2, 3, NTT30, PRIME64] {
        for n in [0, 1, 2, 7, 128] {
            for (name, dense) in traps(random, p, n) {
                check(random, name, &sparse(&dense), &dense);
            }
        }
    }
}

#[test]
fn random_matrices_of_every_shape() {
    let random = &mut Random::new(2);
    for p in FIELDS {
        for shape in [(1, 9), (9, 1), (5, 5), (60, 61), (150, 40), (40, 150), (500, 500)] {
            for weight in [1, 9] {
                let a = random_sparse(random, p, shape, weight);
                check(random, "random", &a, &a.to_dense().unwrap());
            }
        }
    }
}

#[test]
fn every_tiny_matrix_over_gf2() {
    let random = &mut Random::new(7);
    for shape @ (rows, cols) in [(0, 0), (0, 1), (1, 0), (1, 1), (1, 3), (3, 1), (2, 2), (2, 3)] {
        for bits in 0..1u64 << (rows * cols) {
            let dense = from_fn(2, shape, |i, j| bits >> (i * cols + j) & 1);
            check(random, "tiny", &sparse(&dense), &dense);
            check(random, "tiny and opaque", &Opaque(sparse(&dense)), &dense);
        }
    }
}

#[test]
fn a_callers_black_box() {
    let random = &mut Random::new(3);
    for p in [2, 3, PRIME60] {
        let mut cases = traps(random, p, 40);
        for (rows, cols) in [(0, 0), (0, 4), (4, 0), (30, 50), (50, 30)] {
            cases.push(("rectangular", low_rank(random, p, (rows, cols), 20)));
        }
        for (name, dense) in cases {
            check(random, name, &Opaque(sparse(&dense)), &dense);
        }
    }
}

#[test]
fn a_large_system_has_one_answer_on_any_number_of_threads() {
    let random = &mut Random::new(4);
    // Threads share the rows of one panel, or take a panel each.
    for (p, rows) in [(NTT30, 6000), (3, 3000), (2, 12_000)] {
        let a = random_sparse(random, p, (rows, rows + 3), 9);
        let mut b = vec![0; rows];
        a.apply(&mut b, &random.residues(p, rows + 3)).unwrap();
        let [one, three] = [1, 3].map(|count| {
            let pool = Pool::new(count);
            pool.install(|| a.solve(&b, 0).unwrap())
        });
        a.triplets().for_each(|(i, j, x)| b[i] = sub_mod(b[i], mul_mod(x, one[j], p), p));
        assert!(b == vec![0; rows] && one == three);
    }
}

#[test]
fn duplicates_add_up_and_empty_lines_cost_nothing() {
    let a =
        SparseMatrix::new(&ring(7), 4, 3, [(3, 2, 5), (1, 0, 3), (3, 2, 4), (1, 0, 4), (1, 2, 1)])
            .unwrap();
    assert_eq!(Vec::from_iter(a.triplets()), [(1, 2, 1), (3, 2, 2)]);
    let (mut out, mut back) = ([9; 4], [9; 3]);
    a.apply(&mut out, &[1, 2, 3]).unwrap();
    a.apply_transpose(&mut back, &[1, 2, 3, 4]).unwrap();
    assert_eq!((out, back), ([0, 3, 0, 6], [0, 0, 3]));

    let size = u32::MAX as usize;
    let huge =
        SparseMatrix::new(&ring(2), size, size, [(size - 1, 5, 1), (7, size - 1, 1)]).unwrap();
    assert_eq!((huge.rank(0), huge.determinant(0)), (Ok(2), Ok(0)));
}

#[test]
fn progress_is_reported_and_can_cancel() {
    let random = &mut Random::new(5);
    let (a, b) = (random_sparse(random, NTT30, (400, 400), 5), random.residues(NTT30, 400));
    for memory in [1 << 30, 0] {
        let mut finished = Vec::new();
        let record = |progress: polyntt::linalg::Progress| {
            finished.extend((progress.done() == progress.total()).then_some(progress.stage()));
            ControlFlow::Continue(())
        };
        Wiedemann::new(&a).elimination_memory(memory).on_progress(record).solve(&b, 0).unwrap();
        assert_eq!(finished, [Stage::Sequence, Stage::Generator, Stage::Evaluation]);
        for stage in finished {
            let mut solver =
                Wiedemann::new(&a).elimination_memory(memory).on_progress(|progress| {
                    if progress.stage() == stage {
                        ControlFlow::Break(())
                    } else {
                        ControlFlow::Continue(())
                    }
                });
            assert_eq!(solver.solve(&b, 0), Err(Error::Cancelled));
        }
    }
}

#[test]
fn bad_arguments_are_refused() {
    let new = |n, triplet| SparseMatrix::new(&ring(n), 2, 3, [triplet]);
    assert_eq!(new(7, (2, 0, 1)), Err(Error::IndexOutOfRange { what: "row", index: 2, len: 2 }));
    assert_eq!(new(7, (0, 3, 1)), Err(Error::IndexOutOfRange { what: "column", index: 3, len: 3 }));
    assert!(matches!(new(7, (0, 0, 7)), Err(Error::Unreduced { .. })));
    #[cfg(target_pointer_width = "64")]
    assert!(matches!(SparseMatrix::new(&ring(7), usize::MAX, 1, []), Err(Error::TooLarge { .. })));
    assert_eq!(new(15, (0, 0, 1)).unwrap().rank(0), Err(Error::NotPrime { modulus: 15 }));

    let a = new(7, (0, 0, 1)).unwrap();
    assert!(matches!(a.solve(&[1], 0), Err(Error::WrongLength { operand: "b", .. })));
    assert!(matches!(a.solve(&[1, 7], 0), Err(Error::Unreduced { index: 1, .. })));
    assert!(matches!(
        a.apply(&mut [0; 3], &[0; 3]),
        Err(Error::WrongLength { operand: "out", .. })
    ));
}

/// The first linear dependence among the powers of `a`.
fn dense_minimal_polynomial(a: &Matrix) -> Vec<u64> {
    let (size, mut powers) = (a.shape().0, Vec::new());
    let mut power = Matrix::identity(a.ring(), size).unwrap();
    for _ in 0..=size {
        powers.extend_from_slice(power.entries());
        power = power.product(a).unwrap();
    }
    let powers = Matrix::new(a.ring(), size + 1, size * size, powers).unwrap();
    let kernel = powers.transpose().unwrap().kernel().unwrap();
    Poly::new(a.ring(), kernel.rows().next().unwrap()).unwrap().into_coefficients()
}

#[test]
fn minimal_polynomials() {
    let random = &mut Random::new(6);
    for p in [2, 3, NTT30, NTT50, PRIME64] {
        for n in [0, 1, 6, 32] {
            let mut cases = traps(random, p, n);
            cases.push(("random", random_matrix(random, p, n, n)));
            cases.push(("one entry", from_fn(p, (n, n), |i, j| (i == 3 && j == 3).into())));
            for (name, dense) in cases {
                let (a, expected) = (sparse(&dense), dense_minimal_polynomial(&dense));
                for a in [&a as &dyn BlackBox, &Opaque(a.clone())] {
                    let f = Wiedemann::new(a).minimal_polynomial(random.word()).unwrap();
                    assert_eq!(f.coefficients(), expected, "{name}, size {n} mod {p}");
                }
            }
        }
    }
}
