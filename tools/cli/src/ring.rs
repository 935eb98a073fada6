//! The two rings that `--mod` can name, and what the commands need of either.

use anyhow::{Result, bail};
use num_bigint::{BigInt, BigUint, Sign};
use polyntt::big::Residue;
use polyntt::ring::{FiniteField, vector};
use polyntt::{BigZn, PolyRing, Ring, Zn};

use crate::input::Numbers;
use crate::output::Value;
use crate::{Raw, padded};

/// Z/n, by the type that serves `n` fastest.
#[derive(Clone)]
pub enum AnyRing {
    Word(Zn),
    Big(BigZn),
}

/// Evaluates `$body` with `$ring` bound to the ring in an [`AnyRing`].
macro_rules! with_ring {
    ($any:expr, $ring:ident => $body:expr) => {
        match $any {
            $crate::ring::AnyRing::Word($ring) => $body,
            $crate::ring::AnyRing::Big($ring) => $body,
        }
    };
}
pub(crate) use with_ring;

impl AnyRing {
    pub fn new(n: &BigUint) -> polyntt::Result<Self> {
        match u64::try_from(n) {
            Ok(n) => Zn::new(n).map(Self::Word),
            Err(_) if *n == BigUint::from(1u128 << 64) => Zn::wrapping().map(Self::Word),
            Err(_) => BigZn::new(n).map(Self::Big),
        }
    }
}

/// A ring whose elements are read and printed as integers.
pub trait Residues:
    PolyRing
    + FiniteField<Elem: Ord + Default>
    + Numbers<Value = <Self as Ring>::Elem>
    + PartialEq
    + std::fmt::Debug
    + 'static
{
    /// The bytes of a residue in raw data.
    fn raw_size(&self, word: Raw) -> usize;

    /// The residues of little-endian numbers of `size` bytes.
    fn read_raw(&self, bytes: &[u8], size: usize) -> Result<Vec<Self::Elem>>;

    fn list<'a>(&self, residues: &'a [Self::Elem]) -> Value<'a>;
    fn single<'a>(&self, residue: &'a Self::Elem) -> Value<'a>;

    /// The ring as a `Zn`, for `what` needs that.
    fn word_size(&self, what: &str) -> Result<&Zn>;

    /// A polynomial as it is printed: without leading zeros, and `0` for zero.
    fn polynomial<'a>(&self, coefficients: &'a [Self::Elem]) -> Value<'a>;
}

/// `coefficients` without leading zeros, or else `zero`.
fn significant<'a, E: PartialEq>(coefficients: &'a [E], zero: &'a [E; 1]) -> &'a [E] {
    coefficients.iter().rposition(|c| *c != zero[0]).map_or(zero, |degree| &coefficients[..=degree])
}

impl Residues for Zn {
    fn raw_size(&self, word: Raw) -> usize {
        word as usize
    }

    fn read_raw(&self, bytes: &[u8], size: usize) -> Result<Vec<u64>> {
        let mut words = padded(Vec::new(), bytes.len() / size)?;
        for (word, bytes) in words.iter_mut().zip(bytes.chunks_exact(size)) {
            *word = bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        }
        vector::reduce(self, &mut words)?;
        Ok(words)
    }

    fn list<'a>(&self, residues: &'a [u64]) -> Value<'a> {
        Value::Words(residues)
    }

    fn single<'a>(&self, residue: &'a u64) -> Value<'a> {
        Value::Word(*residue)
    }

    fn word_size(&self, _: &str) -> Result<&Zn> {
        Ok(self)
    }

    fn polynomial<'a>(&self, coefficients: &'a [u64]) -> Value<'a> {
        Value::Polynomial(self.list(significant(coefficients, &[0])).into())
    }
}

impl Residues for BigZn {
    fn raw_size(&self, word: Raw) -> usize {
        word.bytes_for(self.modulus().bits())
    }

    fn read_raw(&self, bytes: &[u8], size: usize) -> Result<Vec<Residue>> {
        let mut residues = padded(Vec::new(), bytes.len() / size)?;
        for (residue, bytes) in residues.iter_mut().zip(bytes.chunks_exact(size)) {
            *residue = self.reduce(&BigInt::from_bytes_le(Sign::Plus, bytes))?;
        }
        Ok(residues)
    }

    fn list<'a>(&self, residues: &'a [Residue]) -> Value<'a> {
        Value::Residues { residues, bits: self.modulus().bits() }
    }

    fn single<'a>(&self, residue: &'a Residue) -> Value<'a> {
        Value::Residue(residue)
    }

    fn word_size(&self, what: &str) -> Result<&Zn> {
        bail!("{what} needs a modulus of at most 2^64")
    }

    fn polynomial<'a>(&self, coefficients: &'a [Residue]) -> Value<'a> {
        static ZERO: std::sync::LazyLock<[Residue; 1]> = std::sync::LazyLock::new(Default::default);
        Value::Polynomial(self.list(significant(coefficients, &ZERO)).into())
    }
}

/// The limbs of the residues, as a plan of `ring` takes them.
pub fn flattened(ring: &BigZn, residues: &[Residue]) -> Result<Vec<u64>> {
    let mut limbs = padded(Vec::new(), residues.len().saturating_mul(ring.width()))?;
    for (limbs, residue) in limbs.chunks_exact_mut(ring.width()).zip(residues) {
        limbs[..residue.limbs().len()].copy_from_slice(residue.limbs());
    }
    Ok(limbs)
}
