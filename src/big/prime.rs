//! Large primes: their test, their names and their default roots of unity.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::{BigZn, Residue};
use crate::{Error, Result, Ring, ring};

/// Scalar fields: the name, the prime in hexadecimal, and the generator that its users have.
#[rustfmt::skip]
const NAMED: [(&str, &str, u64); 6] = [
    ("bn254",     "30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001", 5),
    ("bls12-381", "73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001", 7),
    ("bls12-377", "12ab655e9a2ca55660b44d1e5c37b00159aa76fed00000010a11800000000001", 22),
    ("pallas",    "40000000000000000000000000000000224698fc0994a8dd8c46eb2100000001", 5),
    ("vesta",     "40000000000000000000000000000000224698fc094cf91b992d30ed00000001", 5),
    ("stark252",  "0800000000000011000000000000000000000000000000000000000000000001", 3),
];

fn from_hex(hex: &str) -> BigUint {
    BigUint::parse_bytes(hex.as_bytes(), 16).expect("the table is in hexadecimal")
}

/// See [`BigZn::named`].
pub(super) fn named(name: &str) -> Result<BigUint> {
    NAMED.iter().find(|row| row.0 == name).map(|row| from_hex(row.1)).ok_or_else(|| {
        let reason = format!("{name:?} is none of {}", NAMED.map(|row| row.0).join(", "));
        Error::InvalidArgument { name: "name", reason }
    })
}

/// The power of two in `x > 0`, and the limbs of the rest.
pub(super) fn split_twos(x: BigUint) -> (u64, Vec<u64>) {
    let twos = x.trailing_zeros().unwrap_or(0);
    (twos, (x >> twos).to_u64_digits())
}

/// See [`BigZn::two_power_root`]. For one word the generator is that of [`Zn`](crate::Zn), so that
/// both rings have the same transforms.
pub(super) fn two_power_root(field: &BigZn) -> Residue {
    let p = field.modulus();
    let generator = match (p.to_u64(), NAMED.iter().find(|row| from_hex(row.1) == *p)) {
        (Some(p), _) => ring::primitive_root(polyntt_kernels::Modulus::new(p)),
        (_, Some(row)) => row.2,
        _ => (2..u64::MAX).find(|&g| jacobi(g, p) == -1).expect("half the units are not squares"),
    };
    field.arithmetic().pow(&generator.into(), &split_twos(p - 1u8).1)
}

/// Jacobi's symbol of `a > 0` over the odd `n`.
fn jacobi(a: u64, n: &BigUint) -> i8 {
    let low = |n: &BigUint| n.iter_u64_digits().next().unwrap_or(0);
    ring::jacobi(a, low(n), |a| low(&(n % a)))
}

/// See [`BigZn::is_field`].
pub(super) fn is_prime(ring: &BigZn) -> bool {
    let n = ring.modulus();
    match n.to_u64() {
        Some(n) => ring::is_prime(n),
        None => n.bit(0) && is_strong_probable_prime(ring) && is_lucas_probable_prime(ring),
    }
}

/// Miller and Rabin's test to the base 2.
fn is_strong_probable_prime(ring: &BigZn) -> bool {
    let ((twos, odd), minus_one) = (split_twos(ring.modulus() - 1u8), ring.neg(&ring.one()));
    let x = ring.arithmetic().pow(&ring.integer(2), &odd);
    let squares = std::iter::successors(Some(x.clone()), |x| Some(ring.mul(x, x)));
    x == ring.one() || squares.take(twos as usize).any(|x| x == minus_one)
}

/// The extra strong test, on Lucas's sequence `V` of `x^2 - P x + 1` for the least `P` whose
/// discriminant is no square. The modulus is odd, and wider than any discriminant.
fn is_lucas_probable_prime(ring: &BigZn) -> bool {
    let n = ring.modulus();
    // Only for a square would the search never end.
    if n.sqrt().pow(2) == *n {
        return false;
    }
    let symbols = (3..1 << 32).map(|p| (p, jacobi(p * p - 4, n)));
    let Some((p, -1)) = symbols.into_iter().find(|&(_, symbol)| symbol != 1) else { return false };
    let (p, two, (twos, odd)) = (ring.integer(p), ring.integer(2), split_twos(n + 1u8));
    let doubled = |v: &Residue| ring.sub(&ring.mul(v, v), &two);

    // V[k] and V[k + 1], for ever more leading bits k of the odd part.
    let (mut v, mut next) = (two.clone(), p.clone());
    for bit in (0..64 * odd.len()).rev().map(|i| odd[i / 64] >> (i % 64) & 1) {
        let between = ring.sub(&ring.mul(&v, &next), &p);
        (v, next) = if bit == 1 { (between, doubled(&next)) } else { (doubled(&v), between) };
    }
    let u_vanishes = ring.mul(&p, &v) == ring.add(&next, &next);
    (u_vanishes && (v == two || v == ring.neg(&two)))
        || std::iter::successors(Some(v), |v| Some(doubled(v)))
            .take(twos as usize - 1)
            .any(|v| ring.is_zero(&v))
}
