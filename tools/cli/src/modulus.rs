//! The numbers in options, written as sums of products of powers, and moduli also by name.

use std::str::FromStr;

use polyntt::Zn;

const NAMED: [(&str, u128); 7] = [
    ("babybear", 0x7800_0001),
    ("koalabear", 0x7f00_0001),
    ("goldilocks", 0xffff_ffff_0000_0001),
    ("mersenne31", (1 << 31) - 1),
    ("mersenne61", (1 << 61) - 1),
    ("mlkem", 3329),
    ("mldsa", 8_380_417),
];

/// The `--mod` option.
#[derive(clap::Args)]
pub struct Modulus {
    /// The modulus, from 2 to 2^64: 998244353, 0x3001, 2^61-1, 15*2^27+1, or one of babybear,
    /// koalabear, goldilocks, mersenne31, mersenne61, ml-kem and ml-dsa
    #[arg(long = "mod", value_name = "N", value_parser = ring)]
    pub ring: Zn,
}

/// Reads a modulus.
pub fn ring(text: &str) -> Result<Zn, String> {
    let name = text.trim().to_lowercase().replace(['-', '_', ' '], "");
    let named = NAMED.iter().find(|(known, _)| *known == name);
    let ring = match named.map_or_else(|| number(text), |&(_, n)| Ok(n))? {
        n if n == 1 << 64 => Zn::wrapping(),
        n => {
            Zn::new(n.try_into().map_err(|_| format!("the modulus must be at most 2^64, not {n}"))?)
        }
    };
    ring.map_err(|error| error.to_string())
}

/// Reads a length, a count or a word.
pub fn number<T: TryFrom<u128>>(text: &str) -> Result<T, String> {
    let natural = u128::try_from(evaluate(text)?).map_err(|_| format!("`{text}` is negative"))?;
    natural.try_into().map_err(|_| format!("`{text}` is too large"))
}

/// An integer of either sign that stands for its residue. Give its option `allow_hyphen_values`.
#[derive(Clone, Copy)]
pub struct Residue(i128);

impl FromStr for Residue {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        evaluate(text).map(Self)
    }
}

impl Residue {
    pub fn reduced(self, ring: &Zn) -> u64 {
        self.0.rem_euclid(ring.modulus() as i128) as u64
    }
}

fn evaluate(text: &str) -> Result<i128, String> {
    let malformed = || format!("`{text}` is neither an integer nor a formula such as 2^61-1");
    let too_large = || format!("`{text}` is too large");
    let integer = |digits: &str| {
        let digits = digits.trim().replace('_', "").to_lowercase();
        let (digits, radix) = digits.strip_prefix("0x").map_or((&*digits, 10), |hex| (hex, 16));
        let valid = !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix));
        i128::from_str_radix(digits, radix)
            .map_err(|_| if valid { too_large() } else { malformed() })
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
        let power = exponent.try_into().ok().and_then(|exponent| base.checked_pow(exponent));
        power.and_then(|power| power.checked_mul(scale)).ok_or_else(too_large)
    };
    let formula = text.trim().replace("**", "^").replace(['-', '\u{2212}'], "+-");
    let mut sum = 0i128;
    for term in formula.strip_prefix('+').unwrap_or(&formula).split('+') {
        let (mut product, factors) =
            term.strip_prefix('-').map_or((1i128, term), |rest| (-1, rest));
        for factor in factors.split('*') {
            product = product.checked_mul(power(factor)?).ok_or_else(too_large)?;
        }
        sum = sum.checked_add(product).ok_or_else(too_large)?;
    }
    Ok(sum)
}
