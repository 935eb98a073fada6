use polyntt::Error;
use polyntt::int::BigInt;
use polyntt::linalg::IntegerMatrix;

use crate::common::*;

fn integers(values: &[i64]) -> Vec<BigInt> {
    values.iter().map(|&x| x.into()).collect()
}

/// Bareiss's elimination without fractions.
fn determinant(mut a: Vec<BigInt>, size: usize) -> BigInt {
    let (mut previous, mut sign) = (BigInt::from(1), 1);
    for k in 0..size {
        let Some(i) = (k..size).find(|i| a[i * size + k] != BigInt::ZERO) else {
            return BigInt::ZERO;
        };
        if i != k {
            (0..size).for_each(|j| a.swap(i * size + j, k * size + j));
            sign = -sign;
        }
        for (i, j) in (k + 1..size).flat_map(|i| (k + 1..size).map(move |j| (i, j))) {
            let cross = &a[i * size + j] * &a[k * size + k] - &a[i * size + k] * &a[k * size + j];
            a[i * size + j] = cross / &previous;
        }
        previous = a[k * size + k].clone();
    }
    previous * sign
}

fn check_solution(a: &IntegerMatrix, b: &[BigInt]) {
    let (x, denominator) = a.solve(b).unwrap();
    let denominator = BigInt::from(denominator);
    let mut residual: Vec<_> = b.iter().map(|b| b * &denominator).collect();
    a.triplets().for_each(|(i, j, value)| residual[i] -= value * &x[j]);
    assert!(residual.iter().all(|r| *r == BigInt::ZERO));
    assert_eq!(x.iter().fold(denominator, |g, x| polyntt::int::gcd(&g, x).unwrap()), 1.into());
}

#[test]
fn a_known_system() {
    let a = IntegerMatrix::new(3, 3, [22, 44, 74, 15, 14, -10, -25, -28, 20]).unwrap();
    assert_eq!((a.determinant(), a.rank()), (Ok((-7380).into()), Ok(3)));
    assert_eq!(a.solve(&integers(&[1, -2, 34])), Ok((integers(&[12, -11, 3]), 2u32.into())));
}

#[test]
fn random_systems() {
    let random = &mut Random::new(1);
    for (size, bits) in [(0, 1), (1, 70), (2, 131_100), (5, 300), (12, 1), (30, 40)] {
        let mut entry = || (BigInt::from(random.index(7) as i32 - 3) << bits) + random.index(2);
        let entries: Vec<_> = (0..size * size).map(|_| entry()).collect();
        let a = IntegerMatrix::new(size, size, entries.clone()).unwrap();
        assert_eq!(a.determinant(), Ok(determinant(entries, size)));
        check_solution(&a, &Vec::from_iter((0..size).map(|_| entry())));
    }
}

#[test]
fn a_matrix_that_meets_hadamards_bound() {
    let sign = |k: i32| 1 - 2 * (((k / 64) & (k % 64)).count_ones() as i32 % 2);
    let a = IntegerMatrix::new(64, 64, (0..64 * 64).map(sign)).unwrap();
    assert_eq!(a.determinant(), Ok(BigInt::from(1) << 192));
}

#[test]
fn a_determinant_that_the_first_primes_divide() {
    let primes = (0..1 << 30).rev().filter(|&n| polyntt::ring::is_prime(n));
    let product: BigInt = primes.take(3).map(BigInt::from).product();
    let a = IntegerMatrix::new(2, 2, [1.into(), 1.into(), 1.into(), &product + 1]).unwrap();
    assert_eq!((a.determinant(), a.rank()), (Ok(product), Ok(2)));
    check_solution(&a, &integers(&[3, 5]));
}

#[test]
fn singular_and_rectangular_systems() {
    let a =
        IntegerMatrix::parse("4 3 M\n1 2 2\n1 3 -4\n2 2 3\n2 3 -6\n4 3 5\n4 3 1e1\n0 0 0").unwrap();
    assert_eq!(a.rank(), Ok(2));
    check_solution(&a, &integers(&[2, 3, 0, 1]));
    assert_eq!(a.solve(&integers(&[2, 4, 0, 1])), Err(Error::Inconsistent));
    assert_eq!(a.solve(&integers(&[2, 3, 1, 1])), Err(Error::Inconsistent));
    assert_eq!(a.determinant(), Err(Error::MatrixNotSquare { rows: 4, cols: 3 }));
    assert!(matches!(a.solve(&[]), Err(Error::WrongLength { .. })));
    assert!(matches!(IntegerMatrix::new(2, 2, [1]), Err(Error::WrongLength { .. })));
}
