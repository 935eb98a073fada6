use std::cmp::Ordering;

use polyntt::linalg::Matrix;
use polyntt::{Error, MAX_LEN, PolyRing, Ring};

use crate::common::*;
use crate::oracle::*;

/// Freivalds' check, with the naive product by a vector.
fn check_product(random: &mut Random, n: u128, (rows, inner, cols): (usize, usize, usize)) {
    let (a, b) = (random_matrix(random, n, rows, inner), random_matrix(random, n, inner, cols));
    let (c, x) = (a.product(&b).unwrap(), random.residues(n, cols));
    assert_eq!(apply(&c, &x), apply(&a, &apply(&b, &x)), "{rows} {inner} {cols} mod {n}");
}

#[test]
fn products_of_every_shape() {
    let random = &mut Random::new(1);
    let sizes = [0, 1, 3, 4, 6, 17, 24, 70];
    for n in [2, NTT30, (1 << 31) - 1, 1 << 31, NTT50, 1 << 60, (1 << 60) + 1, PRIME64, 1 << 64] {
        for rows in sizes {
            for inner in sizes.into_iter().chain([257]) {
                for cols in sizes.into_iter().chain([291]) {
                    check_product(random, n, (rows, inner, cols));
                }
            }
        }
    }
}

#[test]
fn products_above_strassens_crossover() {
    let random = &mut Random::new(2);
    check_product(random, NTT30, (769, 771, 773));
    check_product(random, PRIME60, (771, 770, 769));
    check_product(random, 1 << 64, (384, 385, 386));
}

/// Wrapping bytes: a ring that brings nothing but its element operations.
#[derive(Clone, PartialEq)]
struct Bytes;

impl Ring for Bytes {
    type Elem = u8;

    fn zero(&self) -> u8 {
        0
    }

    fn one(&self) -> u8 {
        1
    }

    fn add(&self, a: &u8, b: &u8) -> u8 {
        a.wrapping_add(*b)
    }

    fn sub(&self, a: &u8, b: &u8) -> u8 {
        a.wrapping_sub(*b)
    }

    fn mul(&self, a: &u8, b: &u8) -> u8 {
        a.wrapping_mul(*b)
    }

    fn inv(&self, a: &u8) -> polyntt::Result<u8> {
        (0..=255).find(|b| self.mul(a, b) == 1).ok_or(Error::NotAUnit { element: a.to_string() })
    }
}

impl PolyRing for Bytes {}

#[test]
fn a_callers_ring_multiplies_like_words() {
    let random = &mut Random::new(3);
    let (a, b) = (random_matrix(random, 256, 131, 133), random_matrix(random, 256, 133, 135));
    let bytes = |a: &Matrix| {
        let entries: Vec<_> = a.entries().iter().map(|&x| x as u8).collect();
        Matrix::new(&Bytes, a.shape().0, a.shape().1, entries).unwrap()
    };
    assert_eq!(bytes(&a).product(&bytes(&b)).unwrap(), bytes(&a.product(&b).unwrap()));
}

#[test]
fn elimination_agrees_with_the_textbook() {
    let random = &mut Random::new(4);
    let shapes = [(0, 0), (0, 3), (3, 0), (1, 1), (8, 8), (9, 9), (13, 40), (40, 13), (67, 67)];
    for p in FIELDS {
        for shape @ (rows, cols) in shapes {
            let sparse = from_fn(p, shape, |_, _| u64::from(random.index(cols) < 4));
            let full = random_matrix(random, p, rows, cols);
            for a in [sparse, full, low_rank(random, p, shape, rows.min(cols) / 2)] {
                let (rank, determinant) = rank_and_determinant(&a);
                assert_eq!(a.rank(), Ok(rank));

                let kernel = a.kernel().unwrap();
                assert_eq!(rank_and_determinant(&kernel).0, cols - rank);
                assert!(kernel.rows().all(|x| apply(&a, x) == vec![0; rows]));

                let b = a.apply(&random.residues(p, cols)).unwrap();
                assert_eq!(apply(&a, &a.solve(&b).unwrap()), b);
                if let Some(left) = a.transpose().unwrap().kernel().unwrap().rows().next() {
                    let mut b = vec![0; rows];
                    b[left.iter().position(|&x| x != 0).unwrap()] = 1;
                    assert_eq!(a.solve(&b), Err(Error::Inconsistent));
                }

                if rows == cols {
                    assert_eq!(a.determinant(), Ok(determinant));
                    let expected = if rank == rows {
                        Matrix::identity(a.ring(), rows)
                    } else {
                        Err(Error::Singular)
                    };
                    assert_eq!(a.inverse().and_then(|inverse| inverse.product(&a)), expected);
                }
            }
        }
    }
}

#[test]
fn determinants_of_every_small_size() {
    let random = &mut Random::new(5);
    for p in FIELDS {
        for size in (0..=21).chain([32, 33, 48, 49]) {
            let mut a = random_matrix(random, p, size, size).into_entries();
            // Each pass makes one more leading block singular, from the last to the first.
            for row in (0..=size).rev().step_by(size / 4 + 1) {
                a.iter_mut()
                    .skip(row * size)
                    .take((row + 4).min(size.max(1) - 1))
                    .for_each(|x| *x = 0);
                let a = Matrix::new(&ring(p), size, size, &a[..]).unwrap();
                assert_eq!(a.determinant(), Ok(rank_and_determinant(&a).1), "{size} mod {p}");
            }
        }
    }
}

#[test]
fn determinants_modulo_a_composite() {
    let random = &mut Random::new(6);
    for n in [12, 1 << 64] {
        // No inverse is needed up to four rows.
        let a = Matrix::new(&ring(n), 2, 2, [8, 1, 2, 6]).unwrap();
        assert_eq!(a.determinant(), Ok((46 % n) as u64));
        for size in [5, 16, 70] {
            let mut triangle = || {
                from_fn(n, (size, size), |i, j| match i.cmp(&j) {
                    Ordering::Less => random.below(n),
                    Ordering::Equal => 5,
                    Ordering::Greater => 0,
                })
            };
            let a = triangle().transpose().unwrap().product(&triangle()).unwrap();
            assert_eq!(a.determinant(), Ok(pow_mod(5, 2 * size as u64, n)));
        }
        let even = from_fn(n, (8, 8), |i, j| 2 * u64::from(i == j));
        assert_eq!(even.determinant(), Ok((256 % n) as u64));
    }
}

#[test]
fn a_matrix_without_entries_costs_nothing() {
    let zero = |rows, cols| Matrix::zero(&Bytes, rows, cols).unwrap();
    let (wide, tall) = (zero(0, MAX_LEN), zero(MAX_LEN, 0));
    assert_eq!((wide.rank(), tall.rank()), (Ok(0), Ok(0)));
    assert_eq!(tall.transpose().unwrap().shape(), wide.shape());
    assert_eq!(wide.product(&tall).unwrap().shape(), (0, 0));
    assert_eq!(tall.product(&zero(0, 0)).unwrap().shape(), tall.shape());
    assert_eq!(tall.kernel().unwrap().shape(), (0, 0));
    assert!(matches!(wide.kernel(), Err(Error::TooLarge { .. })));
}

#[test]
fn bad_arguments_are_refused() {
    let (seven, twelve) = (ring(7), ring(12));
    let a = Matrix::zero(&seven, 2, 3).unwrap();
    assert_eq!(a.product(&a), Err(Error::ShapeMismatch { left: (2, 3), right: (2, 3) }));
    assert_eq!(a.determinant(), Err(Error::MatrixNotSquare { rows: 2, cols: 3 }));
    assert!(matches!(a.solve(&[1]), Err(Error::WrongLength { expected: 2, .. })));
    assert!(matches!(
        a.sum(&Matrix::zero(&twelve, 2, 3).unwrap()),
        Err(Error::Incompatible { .. })
    ));
    assert!(matches!(Matrix::new(&seven, 1, 2, [0, 7]), Err(Error::Unreduced { index: 1, .. })));
    assert!(matches!(Matrix::zero(&seven, usize::MAX, 2), Err(Error::TooLarge { .. })));

    assert_eq!(Matrix::new(&twelve, 2, 2, [5, 1, 0, 7]).unwrap().determinant(), Ok(11));
    let stuck = Matrix::new(&twelve, 2, 2, [8, 1, 2, 7]).unwrap();
    assert_eq!(stuck.rank(), Err(Error::ZeroDivisor { element: 8, factor: 4 }));
}
