//! Tables of factorials.

use super::{Ring, Zn};
use crate::{Error, Result, memory};

/// The factorials from `0!` to `n!` in a ring, and their inverses.
///
/// ```
/// use polyntt::{Zn, ring::Factorials};
///
/// let table = Factorials::new(&Zn::new(1_000_000_007)?, 100)?;
/// assert_eq!(table.values()[5], 120);
/// assert_eq!(table.binomial(40, 20)?, 846_527_861);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Factorials<R: Ring = Zn> {
    ring: R,
    values: Vec<R::Elem>,
    inverses: Vec<R::Elem>,
}

impl<R: Ring> Factorials<R> {
    /// The tables up to `n`, in `2n` products and one inversion.
    ///
    /// # Errors
    /// [`CharacteristicTooSmall`](Error::CharacteristicTooSmall) unless 1 to `n` are units.
    pub fn new(ring: &R, n: usize) -> Result<Self> {
        let len = memory::check_len("the number of factorials", n as u128 + 1)?;
        let integer = |k: usize| ring.integer(k as u64);
        let (mut values, mut value) = (memory::to_fill(len)?, ring.one());
        while values.len() < len && !ring.is_zero(&value) {
            let next = ring.mul(&value, &integer(values.len() + 1));
            values.push(std::mem::replace(&mut value, next));
        }
        let last = values.get(n).and_then(|last| ring.inv(last).ok()).ok_or_else(|| {
            let divisor = values.partition_point(|factorial| ring.inv(factorial).is_ok()) as u64;
            Error::CharacteristicTooSmall { divisor }
        })?;
        let mut inverses = memory::filled(last, len)?;
        (1..len).rev().for_each(|k| inverses[k - 1] = ring.mul(&inverses[k], &integer(k)));
        Ok(Self { ring: ring.clone(), values, inverses })
    }

    /// `k!` for each `k`.
    pub fn values(&self) -> &[R::Elem] {
        &self.values
    }

    /// `1 / k!` for each `k`.
    pub fn inverses(&self) -> &[R::Elem] {
        &self.inverses
    }

    /// The ways to choose `k` of `n`, which are none if `k > n`.
    ///
    /// # Errors
    /// `n` is past the table.
    pub fn binomial(&self, n: usize, k: usize) -> Result<R::Elem> {
        let (ring, len) = (&self.ring, self.values.len());
        let all = self.values.get(n).ok_or(Error::IndexOutOfRange {
            what: "factorial",
            index: n,
            len,
        })?;
        Ok(n.checked_sub(k).map_or(ring.zero(), |rest| {
            ring.mul(&ring.mul(all, &self.inverses[k]), &self.inverses[rest])
        }))
    }
}
