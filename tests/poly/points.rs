//! Evaluation, interpolation and the trees behind them.

use polyntt::Error;
use polyntt::poly::{Poly, RemainderTree, SubproductTree};

use crate::naive::*;

#[test]
fn known_values() {
    let a = poly(&ring(13), &[1, 2, 3, 4, 5]);
    assert_eq!(a.evaluate_many(&[0, 1, 2, 3, 4]).unwrap(), [1, 2, 12, 1, 7]);
    assert_eq!(Poly::interpolate(a.ring(), &[0, 1, 2, 3, 4], &[1, 2, 12, 1, 7]), Ok(a));
}

#[test]
fn values_match_horner() {
    let mut random = Random::new(1);
    for n in PRIMES.into_iter().chain([6, 1 << 64]) {
        let ring = ring(n);
        for count in [0, 1, 3, 17, 65, 300, 513, 1024, 1300] {
            let points = random.residues(n, count);
            let tree = SubproductTree::new(&ring, &points).unwrap();
            assert_eq!(tree.modulus(), Poly::from_roots(&ring, &points));
            assert_eq!(tree.modulus().unwrap().evaluate_many(&points).unwrap(), vec![0; count]);
            for len in [0, 1, 5, 520, count, 3 * count + 1] {
                let a = random.poly(&ring, len);
                let values = tree.evaluate(&a).unwrap();
                assert_eq!(a.evaluate_many(&points).unwrap(), values, "{n} {count} {len}");
                for i in (0..count).rev().step_by(1 + count / 23) {
                    assert_eq!(
                        values[i],
                        evaluate(a.coefficients(), points[i], n),
                        "{n} {count} {len}"
                    );
                    assert_eq!(a.evaluate(&points[i]), Ok(values[i]));
                }
            }
        }
    }
}

#[test]
fn interpolation_undoes_evaluation() {
    let mut random = Random::new(2);
    for p in PRIMES.into_iter().chain([769]) {
        let ring = ring(p);
        for count in
            [0, 1, 2, 17, 64, 65, 130, 512, 769, 2048].into_iter().filter(|&count| count <= p)
        {
            let (points, a) =
                (random.points(p, count as usize), random.poly(&ring, count as usize));
            assert_eq!(
                Poly::interpolate(&ring, &points, &a.evaluate_many(&points).unwrap()),
                Ok(a)
            );
        }
    }
}

/// Several threads invert the weights, and one of them meets a zero.
#[test]
fn a_repeated_point_among_many() {
    let mut points = Vec::from_iter(0..70_000);
    points[69_000] = 40_000;
    let error = Error::RepeatedPoint { first: 40_000, second: 69_000 };
    assert_eq!(Poly::interpolate(&ring(NTT30), &points, &points), Err(error));
}

#[test]
fn bad_points_are_named_at_every_size() {
    let (field, composite) = (ring(NTT30), ring(5003 * NTT30));
    for count in [3, 70, 3000] {
        let (mut points, values): (Vec<_>, _) = ((0..count as u64).collect(), vec![1; count]);
        points[count - 1] = 1;
        let error = Error::RepeatedPoint { first: 1, second: count - 1 };
        assert_eq!(Poly::interpolate(&field, &points, &values), Err(error));
        points[count - 1] = 5004;
        let error = Error::ZeroDivisor { element: 5003, factor: 5003 };
        assert_eq!(Poly::interpolate(&composite, &points, &values), Err(error));
        assert!(matches!(
            Poly::interpolate(&field, &points, &values[1..]),
            Err(Error::WrongLength { .. })
        ));
        points[1] = u64::MAX;
        assert!(matches!(
            Poly::x(&field).evaluate_many(&points),
            Err(Error::Unreduced { index: 1, .. })
        ));
    }
}

#[test]
fn remainders_and_chinese_remaindering() {
    let mut random = Random::new(3);
    for p in [NTT30, PRIME60] {
        let ring = ring(p);
        let shapes: [&[usize]; 6] =
            [&[], &[1], &[4], &[2; 150], &[300, 1, 2, 40, 129, 1], &[3, 600, 70, 9]];
        for lens in shapes {
            let moduli: Vec<_> = lens.iter().map(|&len| random.poly(&ring, len)).collect();
            let tree = RemainderTree::new(&ring, &moduli).unwrap();
            let product = moduli.iter().fold(Poly::one(&ring), |product, m| product * m);
            assert_eq!(Poly::from_factors(&ring, &moduli).unwrap(), product);
            assert_eq!(tree.modulus(), product.monic());
            let a = random.poly(&ring, 700);
            let remainders = tree.remainders(&a).unwrap();
            for (r, m) in remainders.iter().zip(&moduli) {
                assert_eq!(r.coefficients(), div_rem(a.coefficients(), m.coefficients(), p).1);
            }
            assert_eq!(tree.chinese_remainder(&remainders).unwrap(), a % product);
        }
        let moduli = [poly(&ring, &[1, 1]), poly(&ring, &[0, 1, 1])];
        let error =
            RemainderTree::new(&ring, &moduli).unwrap().chinese_remainder(&moduli).unwrap_err();
        assert!(matches!(error, Error::NotCoprime { factor, .. } if factor == "x + 1"));
        assert_eq!(
            RemainderTree::new(&ring, &[Poly::zero(&ring)]).unwrap_err(),
            Error::DivisionByZero
        );
    }
}

/// Long enough that the derivative, the copies and the series' steps are made in parts.
#[test]
fn linear_passes_that_use_threads() {
    let (ring, mut random, count) = (ring(NTT30), Random::new(5), 300_001);
    let (points, values) = (random.points(NTT30, count), random.residues(NTT30, count));
    let a = Poly::interpolate(&ring, &points, &values).unwrap();
    for i in [0, random.index(count), count - 1] {
        assert_eq!(evaluate(a.coefficients(), points[i], NTT30), values[i]);
    }
}

#[test]
fn sizes_that_use_threads() {
    let (ring, mut random) = (ring(NTT30), Random::new(4));
    let (points, a) = (random.points(NTT30, 70_000), random.poly(&ring, 70_000));
    let tree = SubproductTree::new(&ring, &points).unwrap();
    let values = tree.evaluate(&a).unwrap();
    assert_eq!(values[66_000], evaluate(a.coefficients(), points[66_000], NTT30));
    assert_eq!(tree.interpolate(&values).unwrap(), a);
    let b = Poly::from_roots(&ring, &points[..9]).unwrap();
    assert_eq!(tree.modulus().unwrap().gcd(&(a * &b)), Ok(b));
}

#[test]
fn geometric_points_agree_with_arbitrary_ones() {
    let mut random = Random::new(5);
    for n in [2, 17, 15, 257, NTT30, PRIME60] {
        let ring = ring(n);
        for count in [0, 1, 2, 3, 16, 17, 256, 700] {
            let (unit, any) = (random.unit(&ring), random.below(n));
            for (start, ratio) in [(unit, 3 % n as u64), (any, unit), (unit, 0), (0, any), (1, 1)] {
                let points: Vec<_> =
                    (0..count).map(|i| mul_mod(start, pow_mod(ratio, i as u64, n), n)).collect();
                for a in [0, 5, 2 * count].map(|len| random.poly(&ring, len)) {
                    assert_eq!(
                        a.evaluate_geometric(&start, &ratio, count),
                        a.evaluate_many(&points)
                    );
                }
                let values = random.residues(n, count);
                let expected = Poly::interpolate(&ring, &points, &values);
                assert_eq!(Poly::interpolate_geometric(&ring, &start, &ratio, &values), expected);
            }
        }
    }
}
