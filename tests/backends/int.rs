//! The limb loops and the digit kernels.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use polyntt::int;
use polyntt_kernels::limbs::Limbs;
use polyntt_kernels::transform::{Accumulate, AnyKernel, Digits, MAX_DIGIT_BYTES, Source};
use polyntt_kernels::{Platform, WordsMut};

use crate::common::{NTT50, Random, add_mod, kernels, sub_mod};

fn bytes(limbs: &[u64]) -> Vec<u8> {
    limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect()
}

fn big(limbs: &[u64]) -> BigUint {
    BigUint::from_bytes_le(&bytes(limbs))
}

#[test]
fn rows() {
    let mut random = Random::new(1);
    for limbs in Platform::available().map(Limbs::new) {
        for len in 1..27 {
            for a in [vec![u64::MAX; len], random.residues(1 << 64, len)] {
                let (mut x, m) = (a.clone(), a[0]);
                let carry = limbs.add_mul(&mut x, &a, m);
                assert_eq!(big(&[&x[..], &[carry]].concat()), big(&a) * m + big(&a));
                assert_eq!((limbs.sub_mul(&mut x, &a, m), &x), (carry, &a));

                let mut square = vec![7; 2 * len + 1];
                limbs.product(&mut square, &a, &a);
                assert_eq!(big(&square[..2 * len]), big(&a).pow(2));
                limbs.square(&mut square, &a);
                assert_eq!((square.pop(), big(&square)), (Some(7), big(&a).pow(2)));
            }
        }
    }
}

#[test]
fn digits_of_every_width() {
    let (p, mut random) = (NTT50 as u64, Random::new(2));
    let numbers =
        [vec![u64::MAX; 29], vec![0x8080_8080_8080_8080; 29], random.residues(1 << 64, 29)];
    for (width, signed) in (1..=MAX_DIGIT_BYTES).flat_map(|width| [(width, false), (width, true)]) {
        for limbs in &numbers {
            let padded = [bytes(limbs), vec![0; 32 * width]].concat();
            let residue = |digit: &[u8]| {
                let digit =
                    BigInt::from_signed_bytes_le(&[digit, &[0][..usize::from(!signed)]].concat());
                u64::try_from(digit.mod_floor(&p.into())).unwrap()
            };
            let digits: Vec<_> = padded.chunks(width).take(27).map(residue).collect();
            let combine =
                |i: usize| sub_mod(add_mod(digits[i], digits[i + 3], NTT50), digits[i + 1], NTT50);
            let expected: Vec<_> = (0..24).map(combine).collect();
            for platform in Platform::available() {
                let Some(AnyKernel::Wide(kernel)) = kernels(NTT50, platform).transform else {
                    panic!("50 bits")
                };
                let (mut values, mut found) = ([7; 24], [0; 24]);
                for (start, mode) in
                    [(0, Accumulate::Set), (3, Accumulate::Add), (1, Accumulate::Sub)]
                {
                    kernel.load(
                        &mut values,
                        &Source::Digits(Digits { limbs, width, signed }),
                        start,
                        mode,
                    );
                }
                kernel.store(WordsMut::U64(&mut found), &values);
                assert_eq!(found[..], expected, "{width} bytes on {}", platform.name());
            }
        }
    }
}

/// Runs on the back end that `POLYNTT_BACKEND` names.
#[test]
fn whole_products() {
    for len in [40, 700, 1100] {
        let a = BigInt::from(big(&vec![u64::MAX; len]));
        assert_eq!(int::product(&a, &a).unwrap(), (&a << (64 * len)) - &a);
    }
    for bits in [20, 64, 256] {
        let c: BigInt = (BigInt::from(1) << bits) - 1u8;
        let product = int::poly_product(&vec![c.clone(); 128], &vec![-&c; 128]).unwrap();
        assert!(product.into_iter().eq((1..256).map(|k| -&c * &c * k.min(256 - k))));
    }
}
