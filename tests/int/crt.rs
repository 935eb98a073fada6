use num_integer::Integer;
use polyntt::Error;
use polyntt::int::{self, BigInt, BigUint, Crt};
use polyntt::ring::is_prime;

use crate::common::Random;
use crate::numbers::{integer, length, natural, with_bits};

#[test]
fn known_answer() {
    let crt = Crt::new(&[17u32, 239, 113]).unwrap();
    assert_eq!(crt.chinese_remainder(&[14u8, 28, 22]), Ok(37312u32.into()));
    assert_eq!(crt.remainders(&37312.into()), Ok([14u8, 28, 22].map(BigUint::from).into()));
}

#[test]
fn there_and_back() {
    let mut random = Random::new(1);
    let primes: Vec<u64> = (1..u64::MAX).rev().filter(|&p| is_prime(p)).take(1500).collect();
    for (count, max_power) in [(0, 1), (1, 1), (2, 1), (3, 500), (7, 9), (100, 20), (1500, 1)] {
        let power = |&p: &u64| BigUint::from(p).pow(1 + random.index(max_power) as u32);
        let moduli: Vec<_> = primes[..count].iter().map(power).collect();
        let crt = Crt::new(&moduli).unwrap();
        assert_eq!(*crt.modulus(), moduli.iter().product());
        let m = BigInt::from(crt.modulus().clone());
        let large = integer(&mut random, m.bits() as usize / 30, 0);
        for x in [large, BigInt::ZERO, (-1).into(), &m / 2, &m / 2 + 1] {
            let residues = crt.remainders(&x).unwrap();
            for (r, m) in residues.iter().zip(&moduli) {
                assert_eq!(r, x.mod_floor(&m.clone().into()).magnitude());
            }
            let least = x.mod_floor(&m);
            assert_eq!(crt.chinese_remainder(&residues).unwrap(), *least.magnitude());
            let signed = if &least * 2 > m { least - &m } else { least };
            assert_eq!(crt.signed_chinese_remainder(&residues).unwrap(), signed);
        }
    }
}

#[test]
fn remainders_need_no_coprime_moduli() {
    let expected = [3u8, 5, 3, 1].map(BigUint::from);
    assert_eq!(int::remainders(&(-25).into(), &[4u8, 6, 4, 2]), Ok(expected.into()));
}

#[test]
fn refusals() {
    let message = |moduli: &[u32]| Crt::new(moduli).unwrap_err().to_string();
    assert_eq!(message(&[5, 21, 11, 13, 14]), "moduli 1 and 4 have the common factor 7");
    assert_eq!(message(&[9, 9]), "moduli 0 and 1 have the common factor 9");
    assert_eq!(message(&[3, 1]), "the modulus must be at least 2, not 1");
    assert_eq!(int::remainders(&1.into(), &[0u8]), Err(Error::ModulusTooSmall { modulus: 0 }));
    let crt = Crt::new(&[4u8, 9]).unwrap();
    assert!(matches!(
        crt.chinese_remainder(&[1u8]),
        Err(Error::WrongLength { len: 1, expected: 2, .. })
    ));
    assert!(matches!(crt.chinese_remainder(&[1u8, 9]), Err(Error::Unreduced { index: 1, .. })));
}

#[test]
fn every_small_fraction() {
    for (m, x) in (2..130i64).flat_map(|m| (0..m).map(move |x| (m, x))) {
        let search = |max_n: i64, max_d: i64| {
            let mut fractions = (1..=max_d).flat_map(|d| (-max_n..=max_n).map(move |n| (n, d)));
            let found = fractions.find(|&(n, d)| d.gcd(&m) == 1 && (n - x * d) % m == 0);
            let found = found.map(|(n, d)| (BigInt::from(n), BigUint::from(d as u64)));
            found.ok_or(Error::NoReconstruction { what: "fraction" })
        };
        let (big_x, big_m) = (BigInt::from(x - m), BigUint::from(m as u64));
        let bound = ((m - 1) / 2).isqrt();
        // Modulo 2 the bounds admit no denominator.
        assert_eq!(
            int::rational_reconstruction(&big_x, &big_m),
            search(bound, bound),
            "{x} mod {m}"
        );
        for (n, d) in [(0, 5), ((m - 1) / 2, 1), (2, (m - 1) / 4)] {
            let bounds = [n, d].map(|bound| BigUint::from(bound as u64));
            let found = int::rational_reconstruction_within(&big_x, &big_m, &bounds[0], &bounds[1]);
            assert_eq!(found, search(n, d), "{x} mod {m} within {n} and {d}");
        }
    }
}

#[test]
fn long_fractions() {
    let mut random = Random::new(2);
    for round in 0..60 {
        let (n_len, d_len) = (length(&mut random, 10), length(&mut random, 10));
        let n_len = if round % 2 == 0 { d_len } else { n_len };
        let n = with_bits(&mut random, 64 * n_len);
        let d = BigInt::from(natural(&mut random, d_len, 0) | BigUint::ONE);
        let g = int::gcd(&n, &d).unwrap();
        let (n, d) = (n / &g, d / &g);
        let m = BigUint::ONE << (64 * (n_len + d_len) + 1);
        let x = int::xgcd(&d, &m.clone().into()).unwrap().1 * &n;
        let found = match round % 2 {
            0 => int::rational_reconstruction(&x, &m),
            _ => int::rational_reconstruction_within(&x, &m, n.magnitude(), d.magnitude()),
        };
        assert!(found == Ok((n, d.into_parts().1)), "round {round}");
    }
}

#[test]
fn bounds_must_make_the_fraction_unique() {
    let [m, n, d] = [100u8, 10, 5].map(BigUint::from);
    let refusal = int::rational_reconstruction_within(&1.into(), &m, &n, &d);
    assert!(matches!(refusal, Err(Error::InvalidArgument { name: "bounds", .. })));
}
