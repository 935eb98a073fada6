//! Moduli of several limbs, and num-bigint as their oracle.

use num_bigint::{BigInt, BigUint};
use polyntt::BigZn;
use polyntt::big::Residue;

use super::{Random, rings};

/// `2^bits + offset`.
pub fn near_power(bits: u32, offset: i64) -> BigUint {
    ((num_bigint::BigInt::from(1) << bits) + offset).try_into().unwrap()
}

/// Primes with roots of order 2^16: just under and just over each limb boundary and each limit of
/// a kernel's reductions, and a tiny one.
pub fn limit_primes() -> impl Iterator<Item = BigUint> {
    let under = [(20, -4), (64, -28), (116, -4), (126, -3), (128, -126), (192, -94), (232, -148)];
    let over = [(64, 17), (128, 80), (192, 39), (232, 92), (248, 21), (256, 99)];
    let primes = under.into_iter().chain(over).chain([(248, -18), (256, -81), (320, -183)]);
    primes.map(|(bits, multiple)| near_power(bits, (multiple << 16) + 1))
}

/// Z/n on each back end under test.
pub fn big_rings(n: &BigUint) -> impl Iterator<Item = BigZn> + use<> {
    let ring = BigZn::new(n).unwrap();
    rings(2).map(move |word| ring.with_backend(word.backend()).unwrap())
}

impl Random {
    pub fn big_below(&mut self, n: &BigUint) -> BigUint {
        let limbs: Vec<_> = (0..=n.bits().div_ceil(64)).map(|_| self.word()).collect();
        from_limbs(&limbs) % n
    }

    /// As `extremes`.
    pub fn big_extremes(&mut self, n: &BigUint, len: usize) -> Vec<BigUint> {
        let extremes = [n - 1u8, n / 2u8, BigUint::ZERO, 1u8.into()];
        match self.index(4) {
            0 => vec![extremes[0].clone(); len],
            1 => (0..len).map(|_| extremes[self.index(4)].clone()).collect(),
            _ => (0..len).map(|_| self.big_below(n)).collect(),
        }
    }
}

pub fn from_limbs(limbs: &[u64]) -> BigUint {
    limbs.iter().rev().fold(BigUint::ZERO, |x, &limb| (x << 64) + limb)
}

/// `width` limbs for each number.
pub fn to_limbs(numbers: &[BigUint], width: usize) -> Vec<u64> {
    let padded =
        |x: &BigUint| x.to_u64_digits().into_iter().chain(std::iter::repeat(0)).take(width);
    numbers.iter().flat_map(padded).collect()
}

pub fn to_residues(numbers: &[BigUint]) -> Vec<Residue> {
    numbers.iter().map(Residue::from).collect()
}

/// `a(x)` by Horner's rule.
pub fn big_value(a: &[BigUint], x: &BigUint, n: &BigUint) -> BigUint {
    a.iter().rev().fold(BigUint::ZERO, |value, c| (value * x + c) % n)
}

/// The coefficient of `x^k` in `a b`.
pub fn big_coefficient(a: &[BigUint], b: &[BigUint], k: usize, n: &BigUint) -> BigUint {
    let range = (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
    range.map(|i| &a[i] * &b[k - i]).sum::<BigUint>() % n
}

/// The determinant over the integers, by Bareiss's elimination without fractions.
pub fn integer_determinant(mut a: Vec<BigInt>, size: usize) -> BigInt {
    let (mut previous, mut sign) = (BigInt::from(1), 1);
    for k in 0..size {
        let Some(i) = (k..size).find(|i| a[i * size + k] != BigInt::ZERO) else {
            return BigInt::ZERO;
        };
        if i != k {
            (0..size).for_each(|j| a.swap(i * size + j, k * size + j));
            sign = -sign;
        }
        for (i, j) in (k + 1..size).flat_map(|i| (k + 1..size).map(move |j| (i, j))) {
            let cross = &a[i * size + j] * &a[k * size + k] - &a[i * size + k] * &a[k * size + j];
            a[i * size + j] = cross / &previous;
        }
        previous = a[k * size + k].clone();
    }
    previous * sign
}

/// That of some words, modulo `n`.
pub fn determinant_modulo(a: &[u64], size: usize, n: u128) -> u64 {
    let value = integer_determinant(a.iter().map(|&x| x.into()).collect(), size);
    ((value % n + n) % n).try_into().unwrap()
}
