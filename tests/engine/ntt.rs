use polyntt::Error;
use polyntt::ntt::{Plan, Root, primes};

use crate::common::*;

fn forward(plan: &Plan, a: &[u64]) -> Vec<u64> {
    let mut values = a.to_vec();
    values.resize(plan.len(), 0);
    plan.forward(&mut values).unwrap();
    values
}

#[test]
fn known_answers() {
    let plan = |p, len, root| Plan::builder(&ring(p), len).root(root).build().unwrap();
    assert_eq!(
        forward(&plan(17, 8, Root::Given(2)), &[1, 8, 13, 16, 15, 6, 7, 10]),
        [8, 11, 16, 7, 13, 9, 10, 2]
    );
    assert_eq!(forward(&plan(13, 6, Root::Given(4)), &[1, 1, 1]), [3, 8, 0, 1, 0, 7]);
    assert_eq!(forward(&plan(769, 4, Root::Default), &[1, 2, 3, 4]), [10, 643, 767, 122]);
    assert_eq!(forward(&plan(2, 1, Root::Least), &[1]), [1]);
    for (k, root) in [(29, 21), (71, 287), (75, 149), (95, 55), (108, 64), (123, 493)] {
        let p = k << 57 | 1;
        let w = pow_mod(root, 1 << 51, p);
        assert_eq!(forward(&plan(p, 64, Root::Given(w)), &[0, 1])[1], w);
    }
}

/// Plonky3's generators of the largest two-power order, whose powers are its transforms' roots.
/// `tools/peers` compares whole outputs with Plonky3 and tfhe-ntt themselves.
#[test]
fn default_roots_are_those_of_plonky3() {
    for (p, top, bits) in [
        (BABY_BEAR, 440_564_289, 27),
        (KOALA_BEAR, 1_791_270_792, 24),
        (GOLDILOCKS, 1_753_635_133_440_165_772, 32),
    ] {
        let (a, w) = (Random::new(1).residues(p, 64), pow_mod(top, 1 << (bits - 6), p));
        let expected: Vec<_> = (0..64).map(|j| evaluate(&a, pow_mod(w, j, p), p)).collect();
        assert_eq!(forward(&Plan::new(&ring(p), 64).unwrap(), &a), expected);
    }
}

#[test]
fn ml_dsa_and_ml_kem_by_their_definitions() {
    for (q, root, block) in [(8_380_417, 1753, 1), (3329, 17, 2)] {
        let (a, b) = (Random::new(1).residues(q, 256), Random::new(2).residues(q, 256));
        let point =
            |i: usize| pow_mod(root, 2 * u64::from(((i * block) as u8).reverse_bits()) + 1, q);
        let part = |k: usize| a.iter().skip(k).step_by(block).copied().collect::<Vec<_>>();
        let expected: Vec<_> =
            (0..256).map(|j| evaluate(&part(j % block), point(j / block), q)).collect();
        for ring in rings(q) {
            let builder =
                Plan::builder(&ring, 256).negacyclic(true).bit_reversed(true).block_len(block);
            let plan = builder.root(Root::Least).build().unwrap();
            assert_eq!((plan.root(), forward(&plan, &a)), (root, expected.clone()));
            let mut product = vec![0; 256];
            plan.product(&mut product, &expected, &forward(&plan, &b))
                .and(plan.inverse(&mut product))
                .unwrap();
            assert_eq!(product, wrap(&naive_product(&a, &b, q), 256, true, q));
        }
    }
}

#[test]
fn every_length_of_a_small_prime() {
    let mut random = Random::new(3);
    let p = u128::from(primes(24, 32 * 9 * 19).unwrap().next().unwrap());
    for len in (1..700).filter(|&len| (p - 1).is_multiple_of(len as u128)) {
        let (plan, a) = (Plan::new(&ring(p), len).unwrap(), random.residues(p, len));
        let expected: Vec<_> =
            (0..len as u64).map(|j| evaluate(&a, pow_mod(plan.root(), j, p), p)).collect();
        assert_eq!(forward(&plan, &a), expected, "{plan:?}");
    }
}

/// Long enough for threads and for the tiles of the bit reversal.
#[test]
fn long_transforms_and_batches() {
    let mut random = Random::new(4);
    let p = u128::from(primes(50, (3 * 5 * 1009) << 18).unwrap().next().unwrap());
    for (p, len, count) in [
        (BABY_BEAR, 1 << 18, 1),
        (GOLDILOCKS, 1 << 9, 300),
        (p, 1 << 17, 2),
        (p, 15 << 10, 3),
        (p, 2018, 40),
    ] {
        let (plan, a) = (Plan::new(&ring(p), len).unwrap(), random.residues(p, len * count));
        let mut data = a.clone();
        plan.forward_batch(&mut data).unwrap();
        for (a, values) in a.chunks(len).zip(data.chunks(len)) {
            let j = random.index(len);
            assert_eq!(values[j], evaluate(a, pow_mod(plan.root(), j as u64, p), p), "{plan:?}");
        }
        plan.inverse_batch(&mut data).unwrap();
        assert!(data == a, "{plan:?}");
    }
}

/// Several threads have run three layers, or whole transforms, when one of them meets the word.
#[test]
fn a_late_refusal_is_undone() {
    let mut random = Random::new(6);
    for p in [BABY_BEAR, NTT50, GOLDILOCKS] {
        for (len, count) in [(1 << 18, 1), (1 << 10, 200), (1 << 16, 3)] {
            let (plan, mut a) =
                (Plan::new(&ring(p), len).unwrap(), random.residues(p, len * count));
            let place = random.index(a.len());
            a[place] = p as u64;
            for run in [Plan::forward_batch, Plan::inverse_batch] {
                let mut data = a.clone();
                let refusal = run(&plan, &mut data);
                assert!(matches!(refusal, Err(Error::Unreduced { index, .. }) if index == place));
                assert!(data == a, "{plan:?}");
            }
        }
    }
}

#[test]
fn extension_is_inverse_then_forward() {
    let mut random = Random::new(5);
    for ring in [BABY_BEAR, NTT50, GOLDILOCKS].into_iter().flat_map(rings) {
        for (len, long, width) in [
            (8, 8, 2633),
            (16, 128, 1027),
            (128, 256, 300),
            (2048, 8192, 7),
            (1, 4, 1),
            (4, 4, 5),
            (8, 64, 1),
            (256, 512, 1),
            (256, 256, 1),
            (1024, 1024, 300),
            (64, 256, 3),
            (512, 1024, 32),
            (4096, 8192, 75),
            (2, 16, 9001),
            (6, 16, 2),
            (8, 24, 16),
        ] {
            let (p, reversed) = (ring.modulus(), random.index(2) == 0 && long % 3 != 0);
            let plan = Plan::builder(&ring, len)
                .bit_reversed(random.index(2) == 0 && len != 6)
                .build()
                .unwrap();
            let target = Plan::builder(&ring, long)
                .coset(1 + 30 * random.below(2))
                .bit_reversed(reversed)
                .build()
                .unwrap();
            let mut values = random.residues(p, len * width);
            let mut expected = [values.clone(), vec![0; (long - len) * width]].concat();
            plan.forward_columns(&mut values, width)
                .and(target.forward_columns(&mut expected, width))
                .unwrap();
            let mut out = vec![u64::MAX; long * width];
            plan.extend_columns(&target, &mut out, &values, width).unwrap();
            assert!(out == expected, "{target:?} from {len}, width {width}");
            if p == BABY_BEAR {
                let mut out = vec![u32::MAX; long * width];
                plan.extend_columns(&target, &mut out, &narrowed(&values), width).unwrap();
                assert!(out == narrowed(&expected), "{target:?} from {len}, width {width}");
                let mut data = narrowed(&values);
                plan.extend_in_place(&target, &mut data, width).unwrap();
                assert!(data == out, "{target:?} from {len} in place, width {width}");
            }
            let mut unreduced = [&values[1..], &[p as u64]].concat();
            plan.extend_in_place(&target, &mut unreduced, width).unwrap_err();
            assert!(unreduced == [&values[1..], &[p as u64]].concat());
            plan.extend_in_place(&target, &mut values, width).unwrap();
            assert!(values == expected, "{target:?} from {len} in place, width {width}");
        }
    }
}

/// Past the last cache, the pass where an extension turns has three layers each way.
#[test]
fn a_large_extension_has_the_values_of_its_columns() {
    let (mut random, ring, len, width) = (Random::new(7), ring(GOLDILOCKS), 1 << 13, 515);
    let (plan, target) = (Plan::new(&ring, len).unwrap(), Plan::builder(&ring, 2 * len).coset(7));
    let (target, coefficients) =
        (target.build().unwrap(), random.residues(GOLDILOCKS, len * width));
    let (mut values, mut out) = (coefficients.clone(), vec![0; 2 * len * width]);
    plan.forward_columns(&mut values, width).unwrap();
    plan.extend_columns(&target, &mut out, &values, width).unwrap();
    for j in [0, random.index(width), width - 1] {
        let column = |words: &[u64]| Vec::from_iter(words[j..].iter().step_by(width).copied());
        assert!(column(&out) == forward(&target, &column(&coefficients)), "column {j}");
    }
}

#[test]
fn refusals_say_which() {
    let message = |p, len, negacyclic| {
        Plan::builder(&ring(p), len).negacyclic(negacyclic).build().unwrap_err().to_string()
    };
    assert!(
        message(NTT30, 1000, false)
            .ends_with("p - 1 = 2^23 * 7 * 17; the nearest that would work: 952 and 1024")
    );
    assert!(message(17, 16, true).ends_with("(p - 1)/2 = 2^3; the nearest that would work: 8"));
    assert!(message(17, 0, false).ends_with("would work: 1"));
    assert!(message(15, 2, false).contains("not prime"));
    assert!(message(GOLDILOCKS, 3 * polyntt::MAX_LEN, false).contains("past the limit"));

    let builder = Plan::builder(&ring(13), 6);
    for root in [0, 1, 3, 12, 2, 17] {
        let refusal = builder.clone().root(Root::Given(root)).build().unwrap_err();
        assert_eq!(refusal, Error::FalseRoot { root, order: 6, modulus: 13 });
    }
    for unusable in
        [builder.clone().bit_reversed(true), builder.clone().coset(0), builder.clone().block_len(4)]
    {
        assert!(matches!(unusable.build(), Err(Error::InvalidArgument { .. })));
    }

    let (plan, mut data) = (builder.build().unwrap(), [1u32, 2, 3, 4, 5, 13]);
    assert_eq!(
        plan.forward(&mut data[..5]),
        Err(Error::WrongLength { operand: "data", len: 5, expected: 6 })
    );
    assert!(matches!(plan.inverse(&mut data), Err(Error::Unreduced { index: 5, .. })));
    assert!(matches!(plan.forward_batch(&mut data[..4]), Err(Error::WrongLength { .. })));
    assert!(matches!(plan.forward_columns(&mut data, usize::MAX), Err(Error::WrongLength { .. })));
    assert_eq!(data, [1, 2, 3, 4, 5, 13]);
}
