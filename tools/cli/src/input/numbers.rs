//! What the numbers of a file become: residues or integers.

use anyhow::{Result, anyhow, bail, ensure};
use num_bigint::{BigInt, BigUint};
use polyntt::poly::text;
use polyntt::ring::FiniteField;
use polyntt::{BigZn, Error, Ring, Zn};

/// A ring that integers map into. The default value is zero.
pub trait Numbers {
    /// An element.
    type Value: Clone + Default + PartialEq;

    /// The characteristic.
    fn modulo(&self) -> Option<BigUint>;

    /// The image of a number of up to 64 bits and either sign.
    fn small(&self, x: i128) -> Self::Value;

    /// The image of any integer.
    fn reduce(&self, x: &BigInt) -> Result<Self::Value>;

    /// See [`text`].
    fn parse(&self, text: &str) -> polyntt::Result<Vec<Self::Value>>;

    /// One entry of a table.
    fn entry(&self, cell: &str) -> Result<Self::Value> {
        if let Some(x) = cell.parse::<i128>().ok().filter(|x| x.unsigned_abs() >> 64 == 0) {
            return Ok(self.small(x));
        }
        ensure!(!cell.is_empty(), "an entry is missing: write 0 for zero");
        let list = self.parse(&format!("[{cell}\n]")).map_err(|error| match error {
            Error::Parse { reason, .. } => anyhow!(reason),
            error => error.into(),
        })?;
        single(list).map_err(|_| anyhow!("`{cell:.40}` is not one integer"))
    }

    /// Checks the modulus that a file declares.
    fn confirm(&self, declared: &str) -> Result<()> {
        match self.modulo() {
            Some(n) if n.to_string() == declared => Ok(()),
            Some(n) => bail!("the modulus {declared} in the text is not the one in use, {n}"),
            None => bail!("the text has the modulus {declared}, but there is no --mod"),
        }
    }
}

pub fn single<T>(list: Vec<T>) -> Result<T> {
    let [value] =
        list.try_into().map_err(|list: Vec<T>| anyhow!("{} numbers are not one", list.len()))?;
    Ok(value)
}

/// The ring of a command without `--mod`.
pub struct Integers;

impl Numbers for Integers {
    type Value = BigInt;

    fn modulo(&self) -> Option<BigUint> {
        None
    }

    fn small(&self, x: i128) -> BigInt {
        x.into()
    }

    fn reduce(&self, x: &BigInt) -> Result<BigInt> {
        Ok(x.clone())
    }

    fn parse(&self, text: &str) -> polyntt::Result<Vec<BigInt>> {
        text::integers(text)
    }
}

/// `x mod n`, from 0 up.
fn remainder(x: &BigInt, n: &BigUint) -> Result<BigUint> {
    if let Some(x) = x.to_biguint().filter(|x| x < n) {
        return Ok(x);
    }
    let (sign, r) = polyntt::int::div_rem(x, &n.clone().into())?.1.into_parts();
    Ok(if sign == num_bigint::Sign::Minus { n - r } else { r })
}

macro_rules! residues {
    ($ring:ty, $convert:expr) => {
        impl Numbers for $ring {
            type Value = <Self as Ring>::Elem;

            fn modulo(&self) -> Option<BigUint> {
                Some(self.characteristic())
            }

            fn small(&self, x: i128) -> Self::Value {
                let magnitude = self.integer(x.unsigned_abs() as u64);
                if x < 0 { self.neg(&magnitude) } else { magnitude }
            }

            fn reduce(&self, x: &BigInt) -> Result<Self::Value> {
                remainder(x, &self.characteristic()).map($convert)
            }

            fn parse(&self, text: &str) -> polyntt::Result<Vec<Self::Value>> {
                text::elements(self, text)
            }
        }
    };
}

residues!(Zn, |r| r.iter_u64_digits().next().unwrap_or(0));
residues!(BigZn, |r| (&r).into());
