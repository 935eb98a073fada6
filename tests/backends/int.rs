//! The limb loops and the digit kernels.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use polyntt::int;
use polyntt_kernels::limbs::{Limbs, MAX_DIGIT_PRODUCT_LIMBS};
use polyntt_kernels::transform::{Accumulate, AnyKernel, Digits, MAX_DIGIT_BYTES, Source};
use polyntt_kernels::{Platform, WordsMut};

use crate::common::{NTT50, Random, add_mod, platforms, sub_mod, transform_kernel};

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
            }
        }
    }
}

/// All ones for the longest carries, long runs of either bit for carries that start and stop
/// anywhere, and random limbs.
fn operands(random: &mut Random, len: usize) -> [Vec<u64>; 3] {
    let words = random.residues(1 << 64, len);
    let run = |word: &u64| [0, 1 << (word >> 58), !(1 << (word >> 58)), !0, !0][*word as usize % 5];
    [vec![u64::MAX; len], words.iter().map(run).collect(), words]
}

/// Checks that `multiply` writes `a b`, and leaves the limb after it as `after`.
fn check_product(a: &[u64], b: &[u64], after: u64, multiply: impl Fn(&mut [u64])) {
    let mut out = vec![7; a.len() + b.len() + 1];
    multiply(&mut out);
    let found = (out.pop(), big(&out));
    assert!(found == (Some(after), big(a) * big(b)), "{} by {} limbs", a.len(), b.len());
}

/// Every height of a band, every way to end a block of digits, and more blocks than are kept.
#[test]
fn schoolbooks() {
    let mut random = Random::new(3);
    for limbs in platforms().into_iter().map(Limbs::new) {
        for n in (1..28).chain([MAX_DIGIT_PRODUCT_LIMBS]) {
            for b in operands(&mut random, n) {
                check_product(&b, &b, 7, |out| limbs.square(out, &b));
                check_product(&b, &b, 7, |out| limbs.digit_square(out, &b));
            }
            for m in [n, n + 1, 2 * n + 5, n + 220] {
                for (a, b) in operands(&mut random, m).iter().zip(&operands(&mut random, n)) {
                    check_product(a, b, 7, |out| limbs.product(out, a, b));
                    check_product(a, b, 7, |out| limbs.digit_product(out, a, b));
                }
            }
        }
    }
}

/// Both sides of each change of method below the transforms, with IFMA and without. Runs on the
/// back end that `POLYNTT_BACKEND` names.
#[test]
fn short_products() {
    let mut random = Random::new(4);
    for n in
        [4, 6, 8, 12, 30, 48, 60, 88, 144, 150, 210, 283, 400].into_iter().flat_map(|n| [n - 1, n])
    {
        for b in operands(&mut random, n) {
            check_product(&b, &b, 0, |out| int::limbs::square(out, &b).unwrap());
        }
        for m in [n, n + 1, 2 * n - 2, 2 * n - 1, n + 45] {
            for (a, b) in operands(&mut random, m).iter().zip(&operands(&mut random, n)) {
                check_product(a, b, 0, |out| int::limbs::product(out, a, b).unwrap());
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
                let AnyKernel::Wide(kernel) = transform_kernel(NTT50, platform) else {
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
