use polyntt::Error;
use polyntt::int::BigInt;
use polyntt::linalg::IntegerMatrix;

use crate::common::big::integer_determinant;
use crate::common::*;

fn integers(values: &[i64]) -> Vec<BigInt> {
    values.iter().map(|&x| x.into()).collect()
}

pub fn check_solution(a: &IntegerMatrix, b: &[BigInt]) {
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
        assert_eq!(a.determinant(), Ok(integer_determinant(entries, size)));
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

fn written_out(a: &IntegerMatrix) -> Vec<BigInt> {
    let mut entries = vec![BigInt::ZERO; a.shape().0 * a.shape().1];
    a.triplets().for_each(|(i, j, value)| entries[i * a.shape().1 + j] = value.clone());
    entries
}

/// The entries of `a` times the transpose of `b`.
fn row_products(a: &[BigInt], b: &[BigInt], len: usize) -> Vec<BigInt> {
    let dot = |x: &[BigInt], y: &[BigInt]| x.iter().zip(y).map(|(x, y)| x * y).sum();
    a.chunks(len).flat_map(|x| b.chunks(len).map(move |y| dot(x, y))).collect()
}

fn random_entries(random: &mut Random, len: usize, bits: usize) -> Vec<BigInt> {
    let bound = polyntt::int::BigUint::from(2u8) << bits;
    (0..len).map(|_| BigInt::from(random.big_below(&bound)) - (BigInt::from(1) << bits)).collect()
}

#[test]
fn every_method_on_square_matrices() {
    let random = &mut Random::new(2);
    for (size, bits) in
        [(1, 5), (3, 4000), (6, 31), (9, 64), (14, 700), (25, 29), (45, 3), (70, 10)]
    {
        for long_column in [0, 900] {
            let mut entries = random_entries(random, size * size, bits);
            entries.iter_mut().step_by(size).for_each(|x| *x = (&*x << long_column) + 1);
            let a = IntegerMatrix::new(size, size, entries.clone()).unwrap();
            assert_eq!(
                a.determinant(),
                Ok(integer_determinant(entries.clone(), size)),
                "{size} {bits}"
            );
            check_solution(&a, &random_entries(random, size, 100));
            if size > 30 {
                continue;
            }
            let (inverse, denominator) = a.inverse().unwrap();
            let columns = IntegerMatrix::from_triplets(
                size,
                size,
                inverse.triplets().map(|(i, j, x)| (j, i, x.clone())),
            );
            let scalar = (0..size * size)
                .map(|k| BigInt::from(&denominator * u8::from(k % (size + 1) == 0)));
            assert_eq!(
                row_products(&entries, &written_out(&columns.unwrap()), size),
                Vec::from_iter(scalar)
            );

            let value = a
                .characteristic_polynomial()
                .unwrap()
                .iter()
                .rfold(BigInt::ZERO, |value, c| value * 1000 + c);
            let shifted =
                entries.iter().enumerate().map(|(k, x)| 1000 * i32::from(k % (size + 1) == 0) - x);
            assert_eq!(value, integer_determinant(shifted.collect(), size));
        }
    }
}

#[test]
fn ranks_and_kernels_of_products() {
    let random = &mut Random::new(3);
    for (rows, rank, cols, bits) in
        [(3, 2, 4, 3000), (40, 2, 40, 4), (30, 29, 30, 20), (20, 12, 50, 90), (50, 25, 30, 8)]
    {
        let entries = row_products(
            &random_entries(random, rows * rank, bits),
            &random_entries(random, cols * rank, bits),
            rank,
        );
        let a = IntegerMatrix::new(rows, cols, entries.clone()).unwrap();
        let kernel = a.kernel().unwrap();
        assert_eq!(
            (a.rank(), kernel.shape().0, kernel.rank()),
            (Ok(rank), cols - rank, Ok(cols - rank))
        );
        assert!(
            row_products(&entries, &written_out(&kernel), cols).iter().all(|x| *x == BigInt::ZERO)
        );
        check_solution(&a, &row_products(&entries, &random_entries(random, cols, 5), cols));
        assert_eq!(a.solve(&random_entries(random, rows, 30)), Err(Error::Inconsistent));
        if rows == cols {
            assert_eq!((a.determinant(), a.inverse()), (Ok(BigInt::ZERO), Err(Error::Singular)));
        }
    }
    assert_eq!(IntegerMatrix::new(400, 400, 0..160_000).unwrap().rank(), Ok(2));
}

#[test]
fn a_rank_that_the_first_primes_understate() {
    let primes = (0..1 << 30).rev().filter(|&n| polyntt::ring::is_prime(n));
    let product: BigInt = primes.take(8).map(BigInt::from).product();
    let corner = [(0, 0, product.clone())];
    let a = IntegerMatrix::from_triplets(
        40,
        40,
        (0..40).flat_map(|i| [(i, i, 1.into()), (i, (i + 1) % 40, 1.into())]).chain(corner),
    )
    .unwrap();
    assert_eq!(
        (a.rank(), a.determinant(), a.kernel().unwrap().shape().0),
        (Ok(40), Ok(product), 0)
    );
    check_solution(&a, &integers(&[7; 40]));
}

#[test]
fn ranks_of_staircases_and_of_near_ones() {
    for (entries, rank) in [
        ([0, 0, 5, 1, 2, 3, 0, 4, 4], 3),
        ([1, 2, 0, 3, 0, 0, 0, 0, 0], 2),
        ([1, 1, 0, 0, 1, 1, 1, 2, 1], 2),
        ([0, 1, 2, 0, 2, 4, 0, 0, 0], 1),
        ([0; 9], 0),
    ] {
        assert_eq!(IntegerMatrix::new(3, 3, entries).unwrap().rank(), Ok(rank));
    }
}
