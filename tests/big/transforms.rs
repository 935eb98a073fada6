//! Plans modulo large primes.

use num_bigint::BigUint;
use polyntt::big::{Builder, Plan, Root};
use polyntt::{BigZn, Error, Zn, ntt};

use crate::common::big::*;
use crate::common::*;

fn bn254() -> BigZn {
    BigZn::named("bn254").unwrap()
}

/// Point `j` of the output.
fn point(plan: &Plan, [negacyclic, bit_reversed]: [bool; 2], shift: &BigUint, j: usize) -> BigUint {
    let j = if bit_reversed { polyntt_kernels::reversed(j, plan.len().ilog2()) } else { j };
    let exponent = if negacyclic { 2 * j + 1 } else { j };
    BigUint::from(plan.root()).modpow(&exponent.into(), plan.ring().modulus()) * shift
}

#[test]
fn every_convention_at_every_length() {
    let mut random = Random::new(1);
    for p in
        [bn254().modulus().clone(), near_power(128, 80 << 16 | 1), near_power(256, 99 << 16 | 1)]
    {
        for ring in big_rings(&p) {
            for (len, options) in
                (0..10).flat_map(|bits| (0..8).map(move |options| (1 << bits, options)))
            {
                let (flags, width) = ([options & 1 != 0, options & 2 != 0], ring.width());
                let shift = if options & 4 != 0 { random.big_below(&p) } else { 1u8.into() };
                let builder = Plan::builder(&ring, len).negacyclic(flags[0]).bit_reversed(flags[1]);
                let (plan, a) =
                    (builder.coset((&shift).into()).build().unwrap(), random.big_extremes(&p, len));
                let mut data = to_limbs(&a, width);
                plan.forward(&mut data).unwrap();
                for j in [len - 1, random.index(len)] {
                    let expected = big_value(&a, &point(&plan, flags, &shift, j), &p);
                    assert_eq!(
                        from_limbs(&data[j * width..][..width]),
                        expected,
                        "{plan:?} {options}"
                    );
                }
                plan.inverse(&mut data).unwrap();
                assert_eq!(data, to_limbs(&a, width), "{plan:?} {options}");
            }
        }
    }
}

/// A prime of one word has the same transforms in both rings, so every output can be compared.
#[test]
fn long_transforms_and_batches_agree_with_those_of_a_word() {
    let (word, mut random) = (ring(BABY_BEAR), Random::new(2));
    // At 2^21 points a tile is cut into strips.
    for (len, count) in [(1 << 13, 1), (1 << 16, 3), (64, 1000), (1 << 21, 1), (8, 0)] {
        let mut expected = random.residues(BABY_BEAR, len * count);
        let (original, mut data) = (expected.clone(), expected.clone());
        ntt::Plan::builder(&word, len)
            .coset(5)
            .build()
            .unwrap()
            .forward_batch(&mut expected)
            .unwrap();
        let plan = Plan::builder(&BigZn::new(&BABY_BEAR.into()).unwrap(), len)
            .coset(5.into())
            .build()
            .unwrap();
        plan.forward_batch(&mut data).unwrap();
        assert!(data == expected, "{len} {count}");
        plan.inverse_batch(&mut data).unwrap();
        assert!(data == original, "{len} {count}");
    }
    let least =
        ntt::Plan::builder(&Zn::new(769).unwrap(), 64).root(ntt::Root::Least).build().unwrap();
    let plan =
        Plan::builder(&BigZn::new(&769u16.into()).unwrap(), 64).root(Root::Least).build().unwrap();
    assert_eq!(*plan.root(), least.root().into());
}

#[test]
fn extensions_and_products() {
    let (field, mut random) = (bn254(), Random::new(3));
    let (p, plan) = (field.modulus(), |builder: Builder| builder.build().unwrap());
    for (len, target_len) in [(1, 1), (1, 4), (32, 32), (4096, 16_384)] {
        let (a, from) =
            (random.big_extremes(p, len), plan(Plan::builder(&field, len).negacyclic(true)));
        let target = plan(Plan::builder(&field, target_len).coset(5.into()).bit_reversed(true));
        let (mut values, mut out) = (to_limbs(&a, 4), vec![7; 4 * target_len]);
        from.forward(&mut values).unwrap();
        from.extend(&target, &mut out, &values).unwrap();
        let j = random.index(target_len);
        assert_eq!(
            from_limbs(&out[4 * j..][..4]),
            big_value(&a, &point(&target, [false, true], &5u8.into(), j), p)
        );

        // Between two columns of zeros.
        let spread =
            |x: &[u64]| Vec::from_iter(x.chunks(4).flat_map(|x| [&[0; 4], x, &[0; 4]].concat()));
        let mut matrix = vec![7; 3 * out.len()];
        from.extend_columns(&target, &mut matrix, &spread(&values), 3).unwrap();
        assert_eq!(matrix, spread(&out));
        assert_eq!(from.extend_columns(&target, &mut [], &[], 0), Ok(()));

        let (mut square, k) = (vec![7; 4 * len], random.index(len));
        from.product(&mut square, &values, &values).and(from.inverse(&mut square)).unwrap();
        let wrapped = (big_coefficient(&a, &a, k, p) + p - big_coefficient(&a, &a, k + len, p)) % p;
        assert_eq!(from_limbs(&square[4 * k..][..4]), wrapped);
    }
}

#[test]
fn default_roots_are_those_of_the_fields_users() {
    let roots = [
        (
            "bn254",
            28,
            "19103219067921713944291392827692070036145651957329286315305642004821462161904",
        ),
        (
            "bls12-381",
            32,
            "37480612446576615530266821837655054090426372233228960378061628060638903214217",
        ),
        (
            "bls12-377",
            47,
            "121723987773120995826174558753991820398372762714909599931916967971437184138",
        ),
        (
            "pallas",
            32,
            "22773247635032904119164032893125837000117110417590199562155140318113127410057",
        ),
        (
            "vesta",
            32,
            "3871080950800814625523412335787101644253574632347917159652859787415357107205",
        ),
        (
            "stark252",
            192,
            "2477957756265675706094135298666630427179608442630851423724318940933526921977",
        ),
    ];
    for (name, adicity, root) in roots {
        let field = BigZn::new(BigZn::named(name).unwrap().modulus()).unwrap();
        let root: BigUint = root.parse().unwrap();
        assert_eq!((field.modulus() - 1u8).trailing_zeros(), Some(adicity));
        let expected = root.modpow(&(1u32 << 20).into(), field.modulus());
        assert_eq!(BigUint::from(Plan::new(&field, 256).unwrap().root()), expected, "{name}");
    }
    for p in limit_primes().filter(|p| p.bits() > 64) {
        let power = |g: u8, order: u32| BigUint::from(g).modpow(&(&p / order), &p);
        let least = (2..).find(|&g| power(g, 2) != 1u8.into()).unwrap();
        assert_eq!(
            BigUint::from(Plan::new(&BigZn::new(&p).unwrap(), 1024).unwrap().root()),
            power(least, 1024)
        );
    }
}

#[test]
fn bad_plans_are_refused_by_name() {
    let field = bn254();
    let message = |builder: Builder| builder.build().unwrap_err().to_string();
    assert!(
        message(Plan::builder(&BigZn::new(&near_power(128, 1)).unwrap(), 2))
            .contains("is not prime")
    );
    for len in [0, 3, 24] {
        assert!(message(Plan::builder(&field, len)).contains("a power of two, up to 2^28"));
    }
    let few = BigZn::new(&near_power(255, -19)).unwrap();
    assert!(message(Plan::builder(&few, 8)).contains("up to 2^2"));
    assert!(message(Plan::builder(&few, 4).negacyclic(true)).contains("up to 2^1"));
    assert!(message(Plan::builder(&field, 2).coset(0.into())).contains("nonzero shift"));
    assert!(
        message(Plan::builder(&field, 2).coset(field.modulus().into())).contains("not reduced")
    );

    let roots = [4, 8, 16].map(|len| Plan::new(&field, len).unwrap().root().clone());
    let unreduced = BigUint::from(&roots[1]) + field.modulus();
    for root in [roots[0].clone(), roots[2].clone(), 0.into(), (&unreduced).into()] {
        let refusal = Error::BigFalseRoot {
            root: (&root).into(),
            order: 8,
            modulus: field.modulus().clone(),
        };
        assert_eq!(Plan::builder(&field, 8).root(Root::Given(root)).build().unwrap_err(), refusal);
    }
    assert!(
        Plan::builder(&field, 4)
            .negacyclic(true)
            .root(Root::Given(roots[1].clone()))
            .build()
            .is_ok()
    );
}

#[test]
fn bad_data_is_refused_and_left_as_it_was() {
    let (field, len) = (bn254(), 1 << 18);
    let plan = Plan::new(&field, len).unwrap();
    for index in [0, 150_000, len - 1] {
        let mut data = vec![1; 4 * len];
        data[4 * index..][..4].copy_from_slice(&field.modulus().to_u64_digits());
        data[4 * len - 1] |= u64::from(index < len - 1) << 63;
        let (before, value) = (data.clone(), field.modulus().to_string());
        let refusal = Err(Error::Unreduced { operand: "data", index, value });
        assert_eq!([plan.forward(&mut data), plan.inverse(&mut data)], [refusal.clone(), refusal]);
        assert!(data == before);
    }
    let plan = Plan::new(&field, 2).unwrap();
    let wrong = |len, expected| Err(Error::WrongLength { operand: "data", len, expected });
    assert_eq!(
        (plan.forward(&mut [0; 7]), plan.forward_batch(&mut [0; 9])),
        (wrong(7, 8), wrong(9, 16))
    );
    let other = Plan::new(&BigZn::named("vesta").unwrap(), 2).unwrap();
    assert_eq!(
        plan.extend(&other, &mut [0; 8], &[0; 8]),
        Err(Error::Incompatible { what: "moduli" })
    );
}
