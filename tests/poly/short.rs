//! The toolbox on a caller's arrays, as the C library calls it: results, refusals and allocations.

use allocation_counter::measure;
use polyntt::poly::{Poly, SubproductTree, capi};
use polyntt::{Error, Result, Ring, mul};

use crate::naive::*;

/// On both sides of every limit of the short methods.
const LENS: [usize; 24] =
    [0, 1, 2, 3, 4, 5, 9, 10, 11, 12, 13, 25, 26, 40, 41, 42, 64, 65, 128, 129, 200, 201, 256, 257];

/// A word that no call writes.
const STALE: u64 = u64::MAX - 1;

/// Runs `call` on outputs that fit the expected results exactly, with room to spare, and not at all.
fn check<const N: usize>(
    expected: Result<[Vec<u64>; N]>,
    call: impl Fn([&mut [u64]; N]) -> Result<()>,
) {
    let run = |lens: [usize; N], expected: Result<&[Vec<u64>; N], &Error>| {
        let mut outputs = lens.map(|len| vec![STALE; len]);
        assert_eq!(call(outputs.each_mut().map(|out| &mut out[..])).as_ref().err(), expected.err());
        match expected {
            Ok(results) => assert_eq!(&outputs.map(trim), results),
            Err(_) => assert!(outputs.concat().iter().all(|&word| word == STALE)),
        }
    };
    let Ok(results) = &expected else { return run([300; N], expected.as_ref()) };
    let lens = results.each_ref().map(Vec::len);
    run(lens, Ok(results));
    run(lens.map(|len| len + 3), Ok(results));
    for (i, &needed) in lens.iter().enumerate().filter(|(_, len)| **len > 0) {
        let mut lens = lens;
        lens[i] -= 1;
        run(lens, Err(&Error::OutputTooShort { len: needed - 1, needed }));
    }
}

#[test]
fn divisions_match_long_division() {
    let mut random = Random::new(1);
    for (p, ring) in PRIMES.map(|p| (p, ring(p))) {
        for (a_len, b_len) in LENS.into_iter().flat_map(|i| LENS.map(|j| (i, j))) {
            let (mut a, mut b) = (random.extremes(p, a_len), random.extremes(p, b_len));
            let expected = match trim(b.clone()) {
                b if b.is_empty() => Err(Error::DivisionByZero),
                b => Ok(div_rem(&trim(a.clone()), &b, p).into()),
            };
            [&mut a, &mut b][random.index(2)].push(0);
            check(expected, |[q, r]| capi::div_rem(&ring, q, r, &a, &b));
        }
    }
}

#[test]
fn inverses_multiply_back() {
    let mut random = Random::new(2);
    for n in PRIMES.into_iter().chain([6, 1 << 64]) {
        let ring = ring(n);
        for (len, a_len) in LENS.into_iter().flat_map(|i| LENS.map(|j| (i, j))) {
            let (a, mut out) = (random.extremes(n, a_len), vec![STALE; len]);
            let expected = match a.first() {
                None | Some(0) => Err(Error::SeriesNotInvertible),
                Some(constant) => ring.inv(constant).map(drop),
            };
            assert_eq!(capi::inv_series(&ring, &mut out, &a), expected);
            match expected {
                Ok(()) => {
                    assert!((0..len).all(|k| coefficient(&a, &out, k, n) == u64::from(k == 0)))
                }
                Err(_) => assert!(out.iter().all(|&word| word == STALE)),
            }
        }
    }
}

#[test]
fn gcds_match_the_sequence_of_divisions() {
    let mut random = Random::new(3);
    for n in PRIMES.into_iter().chain([15, 101 * 103, 1 << 64]) {
        let ring = ring(n);
        for (a_len, b_len) in LENS.into_iter().flat_map(|i| [0, 1, 2, 4, 9, 25, i].map(|j| (i, j)))
        {
            let common_len = [1, 1, 2, 7][random.index(4)];
            let common = random.poly(&ring, common_len);
            let mut operands =
                [a_len, b_len].map(|len| poly(&ring, &random.residues(n, len)) * &common);
            operands.rotate_left(random.index(2));
            let [a, b] = operands;
            // Asking for the quotients takes the path without the kernel.
            let expected = a.half_gcd(&b, 0).and_then(|halt| halt.rows()[0][0].monic());
            assert_eq!(a.gcd(&b), expected);
            check(expected.map(|g| [g.into_coefficients()]), |[g]| {
                capi::gcd(&ring, g, a.coefficients(), b.coefficients())
            });
        }
    }
}

#[test]
fn interpolations_match_the_tree() {
    let mut random = Random::new(4);
    for n in PRIMES.into_iter().chain([769, 101 * 103, 1 << 64]) {
        let ring = ring(n);
        for (count, is_constant) in LENS.into_iter().flat_map(|i| [(i, false), (i, true)]) {
            let points = random.residues(n, count);
            let values = if is_constant { vec![1; count] } else { random.extremes(n, count) };
            let expected = SubproductTree::new(&ring, &points).unwrap().interpolate(&values);
            if let Ok(f) = expected.as_ref().map(Poly::coefficients) {
                assert!(points.iter().zip(&values).all(|(&x, &y)| evaluate(f, x, n) == y));
            }
            assert_eq!(Poly::interpolate(&ring, &points, &values), expected);
            check(expected.map(|f| [f.into_coefficients()]), |[out]| {
                capi::interpolate(&ring, out, &points, &values)
            });
        }
    }
}

#[test]
fn warm_calls_do_not_allocate() {
    for ring in [NTT30, BABY_BEAR, NTT50, PRIME60, PRIME64].into_iter().flat_map(rings) {
        let [a, b] = [1, 2].map(|seed| Random::new(seed).points(ring.modulus(), 256));
        let (mut out, mut rest) = ([0; 512], [0; 256]);
        let mut work = || -> Result<()> {
            for &i in &LENS[1..LENS.len() - 1] {
                for j in [1, 2, 9, 30, 100, i] {
                    let (a, b) = (&a[..i], &b[..j]);
                    mul::product(&ring, &mut out, a, b)?;
                    mul::middle_product(&ring, &mut out[..j], a, b, i / 2)?;
                    capi::inv_series(&ring, &mut out[..i.min(200)], b)?;
                    capi::div_rem(&ring, &mut out, &mut rest, a, b)?;
                    capi::gcd(&ring, &mut out, a, b)?;
                }
                capi::interpolate(&ring, &mut out, &a[..i], &b[..i])?;
            }
            Ok(())
        };
        work().unwrap();
        assert_eq!(measure(|| work().unwrap()).count_total, 0, "{ring:?}");
    }
}
