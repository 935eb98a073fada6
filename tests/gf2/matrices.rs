//! Packed matrices against the generic ones.

use polyntt::gf2::Matrix;
use polyntt::{Error, linalg};

use crate::common::Random;
use crate::{Unpacked, pack};

type Plain = linalg::Matrix<Unpacked>;

fn packed(a: &Plain) -> Matrix {
    Matrix::new(a.shape().0, a.shape().1, Vec::from_iter(a.rows().flat_map(pack))).unwrap()
}

fn plain(random: &mut Random, rows: usize, cols: usize, sparsity: usize) -> Plain {
    Plain::new(&Unpacked, rows, cols, random.bits(rows * cols, sparsity)).unwrap()
}

fn dense(random: &mut Random, rows: usize, cols: usize) -> Matrix {
    let word = |i: usize| random.word() >> ((i % cols.div_ceil(64) + 1) * 64).saturating_sub(cols);
    Matrix::new(rows, cols, Vec::from_iter((0..rows * cols.div_ceil(64)).map(word))).unwrap()
}

#[test]
fn every_operation_is_the_generic_one() {
    let random = &mut Random::new(1);
    let sizes = [0, 1, 7, 63, 64, 65, 130, 200];
    for (i, (rows, cols)) in
        sizes.into_iter().flat_map(|rows| sizes.map(|cols| (rows, cols))).enumerate()
    {
        let inner = sizes[random.index(sizes.len())];
        let (left, right) =
            (plain(random, rows, inner, 2), plain(random, inner, cols, [2, 40][i % 2]));
        let low_rank = left.product(&right).unwrap();
        assert_eq!(packed(&left).product(&packed(&right)).unwrap(), packed(&low_rank));
        for a in [low_rank, plain(random, rows, cols, 2), plain(random, rows, cols, 60)] {
            let (b, x) = (packed(&a), random.bits(cols, 2));
            assert_eq!(b.transpose().unwrap(), packed(&a.transpose().unwrap()));
            assert_eq!((b.rank(), b.kernel()), (a.rank(), a.kernel().map(|k| packed(&k))));
            assert_eq!(b.inverse(), a.inverse().map(|inverse| packed(&inverse)));
            let image = a.apply(&x).unwrap();
            assert_eq!(b.apply(&pack(&x)).unwrap(), pack(&image));
            for y in [image, random.bits(rows, 2)] {
                assert_eq!(b.solve(&pack(&y)), a.solve(&y).map(|x| pack(&x)));
            }
            let (reduced, pivots) = b.echelon().unwrap();
            assert_eq!((reduced.shape().0, reduced.kernel()), (a.rank().unwrap(), b.kernel()));
            for (i, &pivot) in pivots.iter().enumerate() {
                assert_eq!((0..cols).find(|&j| reduced.get(i, j).unwrap()), Some(pivot));
                assert!((0..pivots.len()).all(|k| reduced.get(k, pivot) == Some(k == i)));
            }
            assert!(pivots.is_sorted());
        }
    }
}

/// Past the panels, and into Strassen's recursion with every kind of leftover.
#[test]
fn large_products_pass_freivalds_test() {
    let random = &mut Random::new(2);
    for [rows, inner, cols] in [[2100, 1100, 70], [40, 2300, 4200], [3101, 3270, 3140]] {
        let (a, b) = (dense(random, rows, inner), dense(random, inner, cols));
        let c = a.product(&b).unwrap();
        for _ in 0..20 {
            let x = dense(random, 1, cols).into_words();
            assert!(c.apply(&x) == a.apply(&b.apply(&x).unwrap()), "{rows} by {inner} by {cols}");
        }
    }
    let (a, inverse) = (0..)
        .map(|_| dense(random, 1500, 1500))
        .find_map(|a| Some((a.clone(), a.inverse().ok()?)))
        .unwrap();
    assert!(a.product(&inverse) == Matrix::identity(1500));
}

#[test]
fn entries_and_refusals() {
    let mut a = Matrix::zero(2, 70).unwrap();
    [(1, 69, true), (0, 3, true), (0, 3, false)]
        .into_iter()
        .for_each(|(i, j, x)| a.set(i, j, x).unwrap());
    assert_eq!((a.words(), a.get(1, 69), a.get(2, 0)), (&[0, 0, 0, 32][..], Some(true), None));
    assert_eq!(a.sum(&a), Matrix::zero(2, 70));
    assert_eq!(
        a.set(0, 70, true),
        Err(Error::IndexOutOfRange { what: "column", index: 70, len: 70 })
    );
    assert!(matches!(a.product(&a), Err(Error::ShapeMismatch { .. })));
    assert!(matches!(a.solve(&[0, 0]), Err(Error::WrongLength { .. })));
    assert!(a.solve(&[4]).unwrap_err().to_string().contains("word 0 has a bit set past"));
    assert!(matches!(Matrix::new(2, 3, [1, 8]), Err(Error::InvalidArgument { .. })));
    assert!(matches!(Matrix::zero(1 << 31, 1 << 31), Err(Error::TooLarge { .. })));
}
