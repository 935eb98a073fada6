//! Plans against the definition, in every convention and layout.

use polyntt::ntt::{Plan, primes};
use polyntt::{Error, Word};

use crate::common::*;

/// The largest transform prime of each kind of lanes, and the smallest of the next.
pub fn lane_limits(order: u64) -> Vec<u128> {
    let first = |bits| primes(bits, order).unwrap().next().unwrap();
    let least = |bits: u32| {
        (0..)
            .map(|k| ((1u64 << (bits - 1)).div_ceil(order) + k) * order + 1)
            .find(|&p| polyntt::ring::is_prime(p))
    };
    let limits = [30, 31, 32, 49, 50, 52, 61, 62, 63, 64].map(first).into_iter();
    limits
        .chain([31, 32, 51, 63].map(|bits| least(bits).unwrap()))
        .map(u128::from)
        .chain([GOLDILOCKS])
        .collect()
}

fn reversed(j: usize, points: usize) -> usize {
    j.reverse_bits().checked_shr(usize::BITS - points.ilog2()).unwrap_or(0)
}

/// Checks a few outputs of one plan by Horner's rule, and that the inverse undoes all of them.
fn check(random: &mut Random, ring: &polyntt::Zn, points: usize, block: usize, width: usize) {
    let p = ring.modulus();
    let (negacyclic, bit_reversed) =
        (random.index(2) == 0, random.index(2) == 0 && points.is_power_of_two());
    let shift = if random.index(3) == 0 { 1 + random.below(p - 1) } else { 1 };
    let builder = Plan::builder(ring, points * block).block_len(block).coset(shift);
    let plan = builder.negacyclic(negacyclic).bit_reversed(bit_reversed).build().unwrap();
    let row = block * width;
    let input = match random.index(3) {
        0 => vec![(p - 1) as u64; points * row],
        _ => random.residues(p, points * row),
    };
    let mut data = input.clone();
    plan.forward_columns(&mut data, width).unwrap();
    for _ in 0..4 {
        let (place, column) = (random.index(points), random.index(row));
        let j = if bit_reversed { reversed(place, points) } else { place } as u64;
        let z = mul_mod(shift, pow_mod(plan.root(), if negacyclic { 2 * j + 1 } else { j }, p), p);
        let a: Vec<_> = input.iter().skip(column).step_by(row).copied().collect();
        assert_eq!(data[place * row + column], evaluate(&a, z, p), "{plan:?}, width {width}");
    }
    if p >> 32 == 0 {
        let mut narrow = narrowed(&input);
        plan.forward_columns(&mut narrow, width).unwrap();
        assert!(narrow == narrowed(&data), "{plan:?}, width {width}");
        plan.inverse_columns(&mut narrow, width).unwrap();
        assert!(narrow == narrowed(&input), "{plan:?}, width {width}");
    }
    plan.inverse_columns(&mut data, width).unwrap();
    assert!(data == input, "{plan:?}, width {width}");
}

#[test]
fn powers_of_two() {
    let mut random = Random::new(1);
    for ring in lane_limits(1 << 15).into_iter().flat_map(rings) {
        for bits in [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 13] {
            check(&mut random, &ring, 1 << bits, 1, 1);
        }
        for (points, block, width) in [
            (64, 2, 1),
            (32, 4, 1),
            (16, 2, 4),
            (64, 1, 3),
            (4, 3, 1),
            (8, 1, 21),
            (128, 1, 48),
            (8, 1, 2064),
            (2, 1, 4099),
            (256, 1, 5),
            (512, 1, 11),
            (8, 1, 3),
            (512, 1, 3),
            (16, 1, 261),
        ] {
            check(&mut random, &ring, points, block, width);
        }
    }
}

/// The widths are those of packed, padded, gathered and fused rows, and of none of these.
#[test]
fn extensions_are_inverse_then_forward() {
    let mut random = Random::new(5);
    for ring in [NTT30, BABY_BEAR, NTT50, GOLDILOCKS].into_iter().flat_map(rings) {
        for (len, factor, width) in [
            (1024, 1, 2),
            (8, 2, 3),
            (1024, 2, 5),
            (256, 1, 21),
            (32, 4, 261),
            (8, 2, 1027),
            (4, 2, 8195),
        ] {
            let [plan, target] = [len, factor * len].map(|len| {
                let builder = Plan::builder(&ring, len).coset(1 + 6 * random.below(2));
                builder.bit_reversed(random.index(2) == 0).build().unwrap()
            });
            let mut values = random.residues(ring.modulus(), len * width);
            let mut expected = values.clone();
            expected.resize(factor * values.len(), 0);
            plan.forward_columns(&mut values, width).unwrap();
            target.forward_columns(&mut expected, width).unwrap();
            let mut out = vec![u64::MAX; expected.len()];
            plan.extend_columns(&target, &mut out, &values, width).unwrap();
            assert!(out == expected, "{plan:?} to {target:?}, width {width}");
            plan.extend_in_place(&target, &mut values, width).unwrap();
            assert!(values == expected, "{plan:?} to {target:?} in place, width {width}");
        }
    }
}

/// Layers run before all of the input has been checked, and must be undone.
fn refuses<W: Word>(random: &mut Random, plan: &Plan, len: usize, width: usize) {
    let p = plan.ring().modulus();
    let mut input = Vec::from_iter(random.residues(p, len * width).into_iter().map(W::truncate));
    let place = [random.index(input.len()), input.len() - 1][random.index(2)];
    input[place] = W::truncate([p as u64, u64::MAX][random.index(2)]);
    for run in [Plan::forward_columns, Plan::inverse_columns] {
        let mut data = input.clone();
        let refusal = run(plan, &mut data, width);
        assert!(matches!(refusal, Err(Error::Unreduced { index, .. }) if index == place));
        assert!(data == input, "{plan:?}, width {width}");
    }
}

#[test]
fn a_refused_transform_leaves_its_input() {
    let mut random = Random::new(4);
    for ring in [NTT30, BABY_BEAR, NTT50, GOLDILOCKS].into_iter().flat_map(rings) {
        for (len, width) in [(2, 1), (64, 3), (1 << 13, 1), (256, 37), (32, 261)] {
            let builder = Plan::builder(&ring, len).negacyclic(random.index(2) == 0);
            let plan = builder.bit_reversed(random.index(2) == 0).build().unwrap();
            refuses::<u64>(&mut random, &plan, len, width);
            if ring.modulus() >> 32 == 0 {
                refuses::<u32>(&mut random, &plan, len, width);
            }
        }
    }
}

#[test]
fn other_lengths() {
    let mut random = Random::new(2);
    for bits in [30, 50, 64] {
        let p = primes(bits, 128 * 9 * 5 * 7 * 13 * 17).unwrap().next().unwrap();
        for ring in rings(p.into()) {
            for points in [3, 6, 13, 17, 45, 96, 136, 320, 1260] {
                check(&mut random, &ring, points, 1, 1);
            }
            check(&mut random, &ring, 15, 2, 3);
        }
    }
}

#[test]
fn pointwise_products_are_wrapped_products() {
    let mut random = Random::new(3);
    for ring in lane_limits(192).into_iter().flat_map(rings) {
        for (len, block) in [(32, 1), (3, 1), (32, 2), (24, 4), (48, 12)] {
            let p = ring.modulus();
            let builder = Plan::builder(&ring, len).block_len(block).negacyclic(true);
            let plan = builder.bit_reversed(len == 32).build().unwrap();
            let (mut a, mut b) = (random.residues(p, len), random.residues(p, len));
            let expected = wrap(&naive_product(&a, &b, p), len, true, p);
            plan.forward(&mut a).and(plan.forward(&mut b)).unwrap();
            let mut c = vec![u64::MAX; len];
            plan.product(&mut c, &a, &b).and(plan.add_product(&mut c, &b, &a)).unwrap();
            plan.inverse(&mut c).unwrap();
            assert_eq!(
                c,
                expected.iter().map(|&c| add_mod(c, c, p)).collect::<Vec<_>>(),
                "{plan:?}"
            );
        }
    }
}
