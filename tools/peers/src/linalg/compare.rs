//! Every way to eliminate, against FLINT's dense one.

use polyntt::Zn;
use polyntt::linalg::{Matrix, QuasiToeplitz, SparseMatrix, Wiedemann};

use super::exact;
use super::rivals::Flint;
use crate::Random;

pub fn compare(random: &mut Random, cases: usize) -> usize {
    for case in 0..cases {
        let ((n, ring), bits) = (random.ring(), if case % 200 == 199 { 10 } else { 7 });
        let [rows, inner, cols] = [(); 3].map(|()| random.length(bits));
        let matrix = |random: &mut Random, ring: &Zn, rows, cols| {
            let entries = random.awkward_residues(ring.modulus() as u64, rows * cols);
            Matrix::new(ring, rows, cols, entries).unwrap()
        };
        let (a, b) = (matrix(random, &ring, rows, inner), matrix(random, &ring, inner, cols));
        let mut expected = Flint::zero(n, (rows, cols));
        expected.set_product(&Flint::new(&a), &Flint::new(&b));
        assert!(
            a.product(&b).unwrap().entries() == expected.entries(),
            "{rows} {inner} {cols} mod {n}"
        );

        let p = if case % 3 == 0 { 2 + random.below(2) } else { random.prime() };
        let (field, cols) = (Zn::new(p).unwrap(), if case % 2 == 0 { rows } else { cols });
        let (g, h) =
            (matrix(random, &field, rows, inner % 5), matrix(random, &field, cols, inner % 5));
        let generator = QuasiToeplitz::new(&g, &h).unwrap();
        compare_elimination(random, &generator.to_dense().unwrap(), Some(&generator));
        let a = match random.index(3) {
            0 => matrix(random, &field, rows, cols),
            1 => matrix(random, &field, rows, inner)
                .product(&matrix(random, &field, inner, cols))
                .unwrap(),
            _ => {
                let count = if cols == 0 { 0 } else { random.index(3 * rows + 1) };
                let triplets = (0..count).map(|k| (k % rows, random.index(cols), 1));
                SparseMatrix::new(&field, rows, cols, triplets).unwrap().to_dense().unwrap()
            }
        };
        compare_elimination(random, &a, None);
        exact::compare_integers(random);
        exact::compare_resultants(random);
    }
    cases
}

/// Every method that can take `a`, against FLINT's elimination.
fn compare_elimination(random: &mut Random, a: &Matrix, generator: Option<&QuasiToeplitz>) {
    let ((rows, cols), field, seed) = (a.shape(), a.ring(), random.word());
    let (p, theirs) = (field.modulus() as u64, Flint::new(a));
    let triplets = a.entries().iter().enumerate().map(|(k, &x)| (k / cols, k % cols, x));
    let sparse = SparseMatrix::new(field, rows, cols, triplets).unwrap();
    let context = format!("{rows} by {cols} mod {p}");

    let rank = theirs.rank();
    for ours in [a.rank(), sparse.rank(seed)].into_iter().chain(generator.map(|a| a.rank(seed))) {
        assert_eq!(ours, Ok(rank), "rank, {context}");
    }
    let kernel = Wiedemann::new(&sparse).kernel_vector(seed).unwrap();
    assert_eq!(
        kernel.map(|x| a.apply(&x).unwrap()),
        (rank < cols).then(|| vec![0; rows]),
        "kernel, {context}"
    );
    for b in [a.apply(&random.residues(p, cols)).unwrap(), random.awkward_residues(p, rows)] {
        let solvable = theirs.can_solve(&Flint::new(&Matrix::new(field, rows, 1, &*b).unwrap()));
        let expected = if solvable { Ok(b.clone()) } else { Err(polyntt::Error::Inconsistent) };
        for x in [a.solve(&b), sparse.solve(&b, seed)]
            .into_iter()
            .chain(generator.map(|a| a.solve(&b, seed)))
        {
            assert_eq!(x.and_then(|x| a.apply(&x)), expected, "solve, {context}");
        }
    }
    if rows == cols {
        for ours in [a.determinant(), sparse.determinant(seed)]
            .into_iter()
            .chain(generator.map(|a| a.determinant(seed)))
        {
            assert_eq!(ours, Ok(theirs.determinant()), "determinant, {context}");
        }
        let mut inverse = Flint::zero(p, a.shape());
        let expected = inverse.set_inverse(&theirs).then(|| inverse.entries());
        for ours in [a.inverse()].into_iter().chain(generator.map(|a| a.inverse(seed)?.to_dense()))
        {
            assert!(ours.ok().map(Matrix::into_entries) == expected, "inverse, {context}");
        }
        let f = Wiedemann::new(&sparse).minimal_polynomial(seed).unwrap();
        assert_eq!(f.coefficients(), theirs.minimal_polynomial(), "minimal polynomial, {context}");
    }
}
