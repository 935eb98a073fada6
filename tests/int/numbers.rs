//! Seeded numbers, of the kinds that carries go wrong on.

use polyntt::int::{BigInt, BigUint};

use crate::common::Random;

pub const KINDS: usize = 5;

/// Random limbs, all ones, a power of two, long runs of equal bits, or a small top limb.
pub fn limbs(random: &mut Random, len: usize, kind: usize) -> Vec<u64> {
    let mut run = 0;
    let limb = |i: usize| match (kind % KINDS, i + 1 == len) {
        (1, _) => u64::MAX,
        (2, top) => u64::from(top) << random.index(64),
        (3, top) => {
            let flip = if random.index(6) == 0 { u64::MAX << random.index(64) } else { 0 };
            let limb = run ^ flip;
            run = (limb >> 63).wrapping_neg();
            limb.max(top.into())
        }
        (4, true) => 1,
        _ => random.word(),
    };
    (0..len).map(limb).collect()
}

pub fn big(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}

pub fn natural(random: &mut Random, len: usize, kind: usize) -> BigUint {
    big(&limbs(random, len, kind))
}

/// Of either sign.
pub fn integer(random: &mut Random, len: usize, kind: usize) -> BigInt {
    let x = BigInt::from(natural(random, len, kind));
    if random.index(2) == 0 { x } else { -x }
}

/// Of either sign, and of magnitude below `2^bits`.
pub fn with_bits(random: &mut Random, bits: usize) -> BigInt {
    integer(random, bits.div_ceil(64), 0) % (BigInt::from(1) << bits)
}

/// A length from 1 to `2^log`, about as likely in each octave.
pub fn length(random: &mut Random, log: usize) -> usize {
    let octave = 1 << random.index(log);
    octave + random.index(octave + 1) - random.index(2).min(octave - 1)
}

/// The residue modulo a prime that no product here uses.
pub fn checksum(limbs: &[u64]) -> u128 {
    limbs.iter().rev().fold(0, |sum, &limb| (sum << 64 | u128::from(limb)) % crate::common::PRIME64)
}
