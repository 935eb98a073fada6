use polyntt::mul::{self, Domain};
use polyntt::{Error, MAX_LEN};

use crate::common::*;

#[test]
fn known_answers() {
    let (a, b) = ([1u32, 8, 13, 16, 15, 6, 7, 10], [4, 3, 16, 7, 6, 11, 9, 15]);
    for (mod17, mod5) in rings(17).zip(rings(5)) {
        let mut out = [1; 15];
        mul::product(&mod17, &mut out, &a, &b).unwrap();
        assert_eq!(out, [4, 1, 7, 0, 4, 16, 12, 10, 7, 1, 9, 8, 8, 8, 14]);
        mul::cyclic_product(&mod17, &mut out[..8], &a, &b).unwrap();
        assert_eq!(out[..8], [11, 2, 16, 8, 12, 7, 9, 10]);
        mul::negacyclic_product(
            &mod5,
            &mut out[..8],
            &[1, 2, 2, 4, 3, 4, 2, 3],
            &[3, 2, 4, 0, 1, 4, 1, 2],
        )
        .unwrap();
        assert_eq!(out[..8], [4, 2, 0, 3, 4, 3, 1, 0]);
    }
}

#[test]
fn every_short_shape_against_the_oracle() {
    let mut random = Random::new(1);
    for ring in limit_moduli().into_iter().flat_map(rings) {
        let n = ring.modulus();
        let small = (0..18).flat_map(|a| (0..18).map(move |b| (a, b)));
        for (a_len, b_len) in small.chain((7..140).step_by(3).map(|len| (len, len * 7 % 141))) {
            let (a, b) = (random.extremes(n, a_len), random.extremes(n, b_len));
            let (expected, square) = (naive_product(&a, &b, n), naive_product(&a, &a, n));
            let (mut out, mut low) = (vec![1; expected.len()], vec![1; expected.len() / 2]);
            mul::product(&ring, &mut out, &a, &b)
                .and(mul::low_product(&ring, &mut low, &b, &a))
                .unwrap();
            assert!(out == expected && expected.starts_with(&low), "{ring:?}: {a_len} by {b_len}");
            out.resize(square.len(), 1);
            mul::square(&ring, &mut out, &a).unwrap();
            assert_eq!(out, square);
        }
    }
}

/// These lengths use threads, and the last needs a fourth prime.
#[test]
fn long_products_hold_at_random_points() {
    let mut random = Random::new(2);
    let shapes =
        [(65_537, 65_536), (90_000, 81_000), (300_000, 300), (300_000, 40_000), (250_000, 260_000)];
    let cases =
        [NTT30, 1_000_000_007, GOLDILOCKS].into_iter().flat_map(|n| shapes.map(|shape| (n, shape)));
    for (n, (long, short)) in cases {
        let (a, b, x) = (random.residues(n, long), random.residues(n, short), random.below(n));
        for ring in rings(n) {
            let mut out = vec![0; long + short - 1];
            mul::product(&ring, &mut out, &a, &b).unwrap();
            assert_eq!(
                evaluate(&out, x, n),
                mul_mod(evaluate(&a, x, n), evaluate(&b, x, n), n),
                "{ring:?}: {long}"
            );
        }
    }
    for len in [(1 << 22) - (1 << 12), 1 << 22] {
        let (a, mut out) = (vec![u64::MAX; len], vec![0; 2 * len - 1]);
        mul::square(&ring(1 << 64), &mut out, &a).unwrap();
        assert!(out.iter().enumerate().all(|(k, &c)| c == (k + 1).min(2 * len - 1 - k) as u64));
    }
}

#[test]
fn refusals_name_the_cause_and_leave_the_output() {
    let (ring, mut out) = (ring(17), [9u64; 300]);
    for len in [2, 150, 600_000] {
        let mut bad = vec![1; len];
        bad[len - 1] = 17;
        let refusal = Error::Unreduced { operand: "b", index: len - 1, value: "17".into() };
        assert_eq!(
            mul::product(&ring, &mut out[..300.min(2 * len - 1)], &vec![1; len], &bad),
            Err(refusal)
        );
    }
    let refusal = mul::product(&ring, &mut out[..2], &[1, 2], &[3, 4, 0]);
    assert_eq!(refusal, Err(Error::OutputTooShort { len: 2, needed: 3 }));
    assert!(matches!(
        mul::cyclic_product(&ring, &mut out[..0], &[1], &[1]),
        Err(Error::InvalidArgument { .. })
    ));
    assert!(matches!(Domain::plain(&ring, MAX_LEN + 1), Err(Error::TooLarge { .. })));
    let refusal = mul::product(&crate::common::ring(NTT50), &mut [0u32], &[1], &[1]);
    assert_eq!(refusal, Err(Error::WordTooNarrow { modulus: NTT50, bits: 32 }));

    let (domain, other) = (Domain::plain(&ring, 4).unwrap(), Domain::cyclic(&ring, 4).unwrap());
    let a = domain.prepare(&[1u64, 2, 3]).unwrap();
    assert!(matches!(domain.prepare(&[1u64; 5]), Err(Error::TooLarge { size: 5, limit: 4, .. })));
    assert!(matches!(
        a.product(&mut out, &[1, 2, 3]),
        Err(Error::TooLarge { size: 5, limit: 4, .. })
    ));
    assert_eq!(a.product(&mut out[..3], &[1]), Err(Error::OutputTooShort { len: 3, needed: 4 }));
    assert!(matches!(other.sum().unwrap().add_product(&a, &a), Err(Error::Incompatible { .. })));
    assert_eq!(out, [9; 300]);

    mul::middle_product(&ring, &mut out, &[1, 2], &[3], usize::MAX).unwrap();
    assert_eq!(out, [0; 300]);
}

/// Operands this long are checked while they are transformed, in one chunk or in several.
#[test]
fn a_long_refusal_names_the_first_fault_and_writes_nothing() {
    let mut random = Random::new(15);
    let pools = [1, 2].map(Pool::new);
    for ring in [NTT30, NTT50, GOLDILOCKS].into_iter().flat_map(rings) {
        for (pool, lens) in
            pools.iter().flat_map(|pool| [(pool, [1 << 15; 2]), (pool, [27_001, 70_003])])
        {
            let n = ring.modulus();
            let [a, b] = lens.map(|len| random.residues(n, len));
            let mut out = vec![7; a.len() + b.len()];
            let mut refuses = |call: &(dyn Fn(&mut [u64]) -> polyntt::Result<()> + Sync), fault| {
                let refusal = pool.install(|| call(&mut out));
                let Err(Error::Unreduced { operand, index, .. }) = refusal else {
                    panic!("{refusal:?} for {fault:?} in {lens:?} over {ring:?}")
                };
                assert_eq!((operand, index), fault);
                assert!(out.iter().all(|&c| c == 7));
            };
            for halves in 0..3 {
                let [(bad_a, i), (bad_b, j)] = [&a, &b].map(|words| {
                    let (mut words, place) = (words.clone(), halves * (words.len() - 1) / 2);
                    words[place] = [n as u64, u64::MAX][random.index(2)];
                    (words, place)
                });
                refuses(&|out| mul::product(&ring, out, &bad_a, &b), ("a", i));
                refuses(&|out| mul::product(&ring, out, &a, &bad_b), ("b", j));
                refuses(&|out| mul::product(&ring, out, &bad_a, &bad_b), ("a", i));
                refuses(&|out| mul::square(&ring, out, &bad_a), ("a", i));
                refuses(&|out| mul::low_product(&ring, &mut out[..30_000], &a, &bad_b), ("b", j));
            }
            pool.install(|| mul::product(&ring, &mut out, &a, &b)).unwrap();
            let x = random.below(n);
            assert_eq!(evaluate(&out, x, n), mul_mod(evaluate(&a, x, n), evaluate(&b, x, n), n));
        }
    }
}
