//! The numbers in options, written as sums of products of powers, and moduli also by name.

use std::str::FromStr;

use num_bigint::{BigInt, BigUint};
use polyntt::{BigZn, int};

use crate::ring::{AnyRing, Residues};

/// A formula's value has at most so many bits.
const MAX_BITS: u64 = 1 << 24;

const NAMED: [(&str, u128); 7] = [
    ("babybear", 0x7800_0001),
    ("koalabear", 0x7f00_0001),
    ("goldilocks", 0xffff_ffff_0000_0001),
    ("mersenne31", (1 << 31) - 1),
    ("mersenne61", (1 << 61) - 1),
    ("mlkem", 3329),
    ("mldsa", 8_380_417),
];

/// The names of [`BigZn::named`].
pub const NAMED_BIG: [&str; 6] = ["bn254", "bls12-381", "bls12-377", "pallas", "vesta", "stark252"];

/// The `--mod` option.
#[derive(clap::Args)]
pub struct Modulus {
    /// The modulus, of any size: 998244353, 0x3001, 2^255-19, 15*2^27+1, or one of babybear,
    /// koalabear, goldilocks, mersenne31, mersenne61, ml-kem, ml-dsa, bn254, bls12-381, bls12-377,
    /// pallas, vesta and stark252
    #[arg(long = "mod", value_name = "N", value_parser = ring)]
    pub ring: AnyRing,
}

/// Reads a modulus.
pub fn ring(text: &str) -> Result<AnyRing, String> {
    let plain = |name: &str| name.trim().to_lowercase().replace(['-', '_', ' '], "");
    let name = plain(text);
    let ring = match NAMED_BIG.into_iter().find(|known| plain(known) == name) {
        Some(name) => BigZn::named(name).map(AnyRing::Big),
        None => {
            let named = NAMED.iter().find(|(known, _)| *known == name);
            AnyRing::new(&named.map_or_else(|| natural(text), |&(_, n)| Ok(n.into()))?)
        }
    };
    ring.map_err(|error| error.to_string())
}

fn natural(text: &str) -> Result<BigUint, String> {
    evaluate(text)?.try_into().map_err(|_| format!("`{text}` is negative"))
}

/// Reads a length, a count or a word.
pub fn number<T: TryFrom<BigUint>>(text: &str) -> Result<T, String> {
    natural(text)?.try_into().map_err(|_| format!("`{text}` is too large"))
}

/// An integer of either sign that stands for its residue. Give its option `allow_hyphen_values`.
#[derive(Clone)]
pub struct Residue(BigInt);

impl FromStr for Residue {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        evaluate(text).map(Self)
    }
}

impl Residue {
    pub fn reduced<R: Residues>(&self, ring: &R) -> anyhow::Result<R::Elem> {
        ring.reduce(&self.0)
    }
}

fn evaluate(text: &str) -> Result<BigInt, String> {
    let malformed = || format!("`{text}` is neither an integer nor a formula such as 2^61-1");
    let too_large = || format!("`{text}` is too large");
    let integer = |digits: &str| {
        let digits = digits.trim().replace('_', "").to_lowercase();
        let (digits, radix) = digits.strip_prefix("0x").map_or((&*digits, 10), |hex| (hex, 16));
        let valid = !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix));
        int::parse(digits, radix).ok().filter(|_| valid).ok_or_else(malformed)
    };
    let power = |factor: &str| {
        let (scale, base, exponent) = match (factor.split_once('^'), factor.split_once(['e', 'E']))
        {
            (Some((base, exponent)), _) => ("1", base, exponent),
            // As in 1e9+7. In hexadecimal, e is a digit.
            (_, Some((scale, exponent))) if !factor.contains(['x', 'X']) => (scale, "10", exponent),
            _ => ("1", factor, "1"),
        };
        let (scale, base, exponent) = (integer(scale)?, integer(base)?, integer(exponent)?);
        let fits = |&e: &u32| base.bits().saturating_sub(1).saturating_mul(e.into()) < MAX_BITS;
        exponent.try_into().ok().filter(fits).map(|e| base.pow(e) * scale).ok_or_else(too_large)
    };
    let formula = text.trim().replace("**", "^").replace(['-', '\u{2212}'], "+-");
    let mut sum = BigInt::ZERO;
    for term in formula.strip_prefix('+').unwrap_or(&formula).split('+') {
        let (mut product, factors) =
            term.strip_prefix('-').map_or((BigInt::from(1), term), |rest| (BigInt::from(-1), rest));
        for factor in factors.split('*') {
            product *= power(factor)?;
            if product.bits() > MAX_BITS {
                return Err(too_large());
            }
        }
        sum += product;
    }
    Ok(sum)
}
