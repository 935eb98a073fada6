//! Random calls of every family give the same bits on each back end as on the scalar one.
//!
//! The comparisons with FLINT need the rival, which an emulator lacks; this carries them over.
//! `POLYNTT_TEST_CASES` sets the number of cases.

use polyntt::big::Residue;
use polyntt::codes::ShardCode;
use polyntt::field::BinaryField;
use polyntt::linalg::{Matrix, SparseMatrix};
use polyntt::ntt::Plan;
use polyntt::poly::Poly;
use polyntt::ring::{FiniteField, is_prime};
use polyntt::{Backend, BigZn, PolyRing, Result, Zn, mul};

use crate::common::*;

/// Below `2^bits`, and uniform in its logarithm.
fn length(random: &mut Random, bits: usize) -> usize {
    let power = 1 << random.index(bits + 1);
    1 + random.index(power)
}

/// Of any width, with roots of unity of order 2^9.
fn prime(random: &mut Random) -> u64 {
    let top = (u64::MAX >> random.index(50)) >> 9;
    (1..=top).rev().map(|k| k << 9 | 1).find(|&p| is_prime(p)).unwrap()
}

fn toolbox<R: PolyRing + FiniteField + PartialEq>(
    ring: &R,
    random: &mut Random,
    bits: usize,
) -> Result<Vec<R::Elem>> {
    let [f, g] = [(); 2].map(|()| {
        let len = length(random, bits);
        Poly::new(ring, Vec::from_iter((0..len).map(|_| ring.random(&mut || random.word()))))
            .unwrap()
    });
    Ok(match random.index(5) {
        0 => f.try_mul(&g)?,
        1 => f.try_rem(&g)?,
        2 => f.xgcd(&g)?.1,
        3 => f.inv_series(length(random, bits))?,
        _ => return f.evaluate_many(g.coefficients()),
    }
    .into_coefficients())
}

fn case(seed: u64, backend: Backend) -> Result<Vec<u64>> {
    let random = &mut Random::new(seed);
    let n = if seed.is_multiple_of(8) {
        (random.word() >> random.index(63)).max(2)
    } else {
        prime(random)
    };
    let (ring, n) = (Zn::new(n)?.with_backend(backend)?, u128::from(n));
    match seed % 8 {
        0 => {
            let [a, b] = [(); 2].map(|()| length(random, 10)).map(|len| random.extremes(n, len));
            let mut c = vec![0; length(random, 11)];
            mul::middle_product(&ring, &mut c, &a, &b, random.index(a.len())).map(|()| c)
        }
        1 => {
            let (len, width) = (1 << random.index(9), length(random, 3));
            let plan = Plan::builder(&ring, len)
                .negacyclic(seed.is_multiple_of(3))
                .bit_reversed(seed % 5 < 3);
            let mut data = random.extremes(n, len * width);
            plan.coset(1 + random.below(n - 1))
                .build()?
                .forward_columns(&mut data, width)
                .map(|()| data)
        }
        2 => toolbox(&ring, random, 8),
        3 => toolbox(
            &BinaryField::new(1 + random.index(64) as u32)?.with_backend(backend)?,
            random,
            7,
        ),
        4 => {
            let limbs = Vec::from_iter((0..=length(random, 2)).map(|_| random.word() | 1));
            let ring = BigZn::new(&(&Residue::from_limbs(&limbs)).into())?.with_backend(backend)?;
            Ok(toolbox(&ring, random, 6)?.iter().flat_map(|x| x.limbs().to_vec()).collect())
        }
        5 => {
            let size = length(random, 5);
            let a = Matrix::new(&ring, size, size, random.extremes(n, size * size))?;
            Ok(a.product(&a)?.sum(&a)?.echelon()?.0.product(&a)?.into_entries())
        }
        6 => {
            let size = length(random, 7);
            let triplets = Vec::from_iter(
                (0..4 * size).map(|k| (k % size, random.index(size), random.below(n))),
            );
            Ok(vec![SparseMatrix::new(&ring, size, size, triplets)?.determinant(seed)?])
        }
        _ => {
            let [k, m, len] = [5, 5, 8].map(|bits| length(random, bits));
            let code = if seed.is_multiple_of(3) {
                ShardCode::by_transform(k, m)
            } else {
                ShardCode::new(k, m)
            };
            let data = Vec::from_iter(
                (0..k).map(|_| Vec::from_iter((0..2 * len).map(|_| random.word() as u8))),
            );
            let mut parity = vec![vec![0; 2 * len]; m];
            code?.with_backend(backend)?.encode(&mut parity, &data)?;
            Ok(parity.concat().into_iter().map(u64::from).collect())
        }
    }
}

#[test]
fn random_cases_agree_with_the_scalar_back_end() {
    let count = std::env::var("POLYNTT_TEST_CASES").map_or(64, |count| count.parse().unwrap());
    let (others, mut answered) =
        (Vec::from_iter(Backend::available().filter(|&other| other != Backend::Scalar)), 0);
    for seed in 0..count {
        let expected = case(seed, Backend::Scalar);
        answered += u64::from(expected.is_ok());
        others.iter().for_each(|&backend| {
            assert!(case(seed, backend) == expected, "seed {seed} on {backend}")
        });
    }
    assert!(10 * answered > 9 * count, "only {answered} cases had an answer");
}

/// This one is long enough to ask for threads, which some platforms lack.
#[test]
fn a_long_product_has_the_right_value() {
    let (a, mut c) = (Random::new(1).residues(NTT30, 1 << 15), vec![0; 1 << 16]);
    mul::square(&ring(NTT30), &mut c, &a).unwrap();
    assert_eq!(evaluate(&c, 7, NTT30), pow_mod(evaluate(&a, 7, NTT30), 2, NTT30));
}
