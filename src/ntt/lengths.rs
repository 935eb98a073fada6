//! Which lengths a prime serves, and which primes serve a length.

use crate::ring::{factor, is_prime};
use crate::{Error, MAX_LEN, Result};

/// The primes of exactly `bits` bits that have a root of unity of order `order`, largest first.
///
/// A cyclic transform of length `n` needs order `n`, a negacyclic one `2n`. Primes of at most 30,
/// 31 and 50 bits run on the three fastest kinds of lanes.
///
/// # Errors
/// `bits` is not from 2 to 64, or `order` is 0.
///
/// ```
/// let primes: Vec<_> = polyntt::ntt::primes(30, 1 << 23)?.take(2).collect();
/// assert_eq!(primes, [998_244_353, 897_581_057]);
/// # Ok::<(), polyntt::Error>(())
/// ```
pub fn primes(bits: u32, order: u64) -> Result<impl Iterator<Item = u64>> {
    if !(2..=64).contains(&bits) {
        return Err(Error::InvalidArgument {
            name: "bits",
            reason: format!("{bits} is not from 2 to 64"),
        });
    }
    if order == 0 {
        return Err(Error::InvalidArgument {
            name: "order",
            reason: "it must be at least 1".into(),
        });
    }
    let largest = u64::MAX >> (64 - bits);
    let multipliers = (largest / 2).div_ceil(order)..=(largest - 1) / order;
    Ok(multipliers.rev().map(move |k| k * order + 1).filter(|&p| is_prime(p)))
}

/// The refusal of `len`, which says what would work: `block` times the divisors of `p - 1`, or if
/// `negacyclic` of half of it.
pub(super) fn unsupported(p: u64, len: usize, block: usize, negacyclic: bool) -> Error {
    let (group, name) = if negacyclic { ((p - 1) / 2, "(p - 1)/2") } else { (p - 1, "p - 1") };
    if group == 0 {
        return Error::UnsupportedLength {
            modulus: p,
            len,
            advice: "it has no negacyclic one at all".into(),
        };
    }
    let factors = factor(group);
    let mut divisors = vec![1u64];
    for &(q, e) in &factors {
        divisors = divisors.iter().flat_map(|&d| (0..=e).map(move |i| d * q.pow(i))).collect();
    }
    let lengths =
        divisors.iter().map(|&d| u128::from(d) * block as u128).filter(|&l| l <= MAX_LEN as u128);
    let below = lengths.clone().filter(|&l| l < len as u128).max();
    let above = lengths.filter(|&l| l > len as u128).min();
    let nearest: Vec<_> = below.into_iter().chain(above).map(|l| l.to_string()).collect();
    let powers: Vec<_> = factors
        .iter()
        .map(|&(q, e)| if e == 1 { q.to_string() } else { format!("{q}^{e}") })
        .collect();
    let subject =
        if block == 1 { "the length".into() } else { format!("the number of blocks of {block}") };
    let product = if powers.is_empty() { "1".into() } else { powers.join(" * ") };
    let advice = format!(
        "{subject} must divide {name} = {product}; the nearest that would work: {}",
        nearest.join(" and ")
    );
    Error::UnsupportedLength { modulus: p, len, advice }
}
