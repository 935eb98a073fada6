//! Rational reconstruction: Wang's method, with the half-gcd to reach the middle of Euclid's
//! algorithm.

use num_bigint::{BigInt, BigUint};

use super::crt::modulus;
use super::gcd::identity;
use super::natural::{self, Naturals, bits, compare, from_big};
use crate::{Error, Result, memory};

/// The fraction `n / d` that is `x` modulo `m`, with `2 n^2 < m` and `2 d^2 < m`.
///
/// There is at most one. It comes in lowest terms, as `(n, d)` with `d` positive and coprime to
/// `m`. Costs `O(M(k) log k)` for `k` limbs.
///
/// ```
/// use polyntt::int;
///
/// let (n, d) = int::rational_reconstruction(&499.into(), &1009u32.into())?;
/// assert_eq!((n, d), ((-11).into(), 2u32.into()));
/// # Ok::<(), polyntt::Error>(())
/// ```
///
/// # Errors
/// `m` is below 2, or [`NoReconstruction`](Error::NoReconstruction).
pub fn rational_reconstruction(x: &BigInt, m: &BigUint) -> Result<(BigInt, BigUint)> {
    let (naturals, m) = (Naturals::detect()?, modulus(m)?);
    let is_small = |y: &[u64]| match 2 * bits(y) {
        len if len + 1 < bits(&m) => Ok(true),
        len if len > bits(&m) => Ok(false),
        _ => naturals.twice_product_is_less(y, y, &m),
    };
    naturals.reconstruct(x, &m, bits(&m) / 2, is_small, is_small)
}

/// As [`rational_reconstruction`], with `|n| <= max_numerator` and `d <= max_denominator`.
///
/// # Errors
/// Also, twice the product of the bounds is not below `m`, so that the answer would not be unique.
pub fn rational_reconstruction_within(
    x: &BigInt,
    m: &BigUint,
    max_numerator: &BigUint,
    max_denominator: &BigUint,
) -> Result<(BigInt, BigUint)> {
    let (naturals, m) = (Naturals::detect()?, modulus(m)?);
    let (max_n, max_d) = (from_big(max_numerator)?, from_big(max_denominator)?);
    if !naturals.twice_product_is_less(&max_n, &max_d, &m)? {
        let reason = "twice their product must be below the modulus".into();
        return Err(Error::InvalidArgument { name: "bounds", reason });
    }
    let (n_fits, d_fits) =
        (|n: &[u64]| Ok(compare(n, &max_n).is_le()), |d: &[u64]| Ok(compare(d, &max_d).is_le()));
    naturals.reconstruct(x, &m, bits(&max_n), n_fits, d_fits)
}

impl Naturals {
    fn twice_product_is_less(self, a: &[u64], b: &[u64], m: &[u64]) -> Result<bool> {
        Ok(compare(&self.mul(&self.mul(a, b)?, &[2])?, m).is_lt())
    }

    /// The numerator is the first remainder that fits, which no remainder from `2^floor` on does.
    fn reconstruct(
        self,
        x: &BigInt,
        m: &[u64],
        floor: u64,
        numerator_fits: impl Fn(&[u64]) -> Result<bool>,
        denominator_fits: impl Fn(&[u64]) -> Result<bool>,
    ) -> Result<(BigInt, BigUint)> {
        // Modulo m, the pair is (row[1] x, -row[0] x).
        let (mut pair, [_, row]) = ([self.residue(x, m)?, memory::copied(m)?], identity());
        let mut rows = [row];
        self.reduce(&mut pair, floor, &mut rows)?;
        let mut smaller = usize::from(compare(&pair[1], &pair[0]).is_lt());
        while !numerator_fits(&pair[smaller])? {
            let (q, r) = self.div_rem(&pair[1 - smaller], &pair[smaller])?;
            smaller = 1 - smaller;
            pair[smaller] = r;
            self.subtracted(smaller, &q, &mut rows)?;
        }
        let (n, d) = (&pair[smaller], &rows[0][1 - smaller]);
        if !denominator_fits(d)? || self.gcd(memory::copied(n)?, memory::copied(d)?)? != [1] {
            return Err(Error::NoReconstruction { what: "fraction" });
        }
        Ok((natural::to_signed(smaller == 1, n)?, natural::to_big(d)?))
    }
}
