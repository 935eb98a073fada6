//! The elements of a [`BigZn`](super::BigZn).

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigUint;
use polyntt_kernels::big::{INLINE_LIMBS, Inline};

use crate::int::natural::{compare, halves, trim};

/// A natural number, as an element of a [`BigZn`](super::BigZn). The default is 0.
///
/// Up to 256 bits it is plain limbs, and allocates nothing. It does not know its ring.
///
/// ```
/// use polyntt::big::Residue;
///
/// let x = Residue::from_limbs(&[0, 1, 0, 0]);
/// assert_eq!((x.limbs(), &*x.to_string()), (&[0, 1][..], "18446744073709551616"));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Residue(Limbs);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Limbs {
    Inline(Inline),
    /// More than fit inline, without leading zeros.
    Heap(Box<[u64]>),
}

impl Residue {
    /// The number with these limbs, least significant first.
    #[inline]
    pub fn from_limbs(limbs: &[u64]) -> Self {
        match if limbs.len() <= INLINE_LIMBS { limbs } else { trim(limbs) } {
            long if long.len() > INLINE_LIMBS => Self(Limbs::Heap(long.into())),
            short => Self::inline(std::array::from_fn(|i| short.get(i).copied().unwrap_or(0))),
        }
    }

    /// The limbs, least significant first, without leading zeros.
    #[inline]
    pub fn limbs(&self) -> &[u64] {
        trim(self.padded_limbs())
    }

    #[inline]
    pub(super) const fn inline(limbs: Inline) -> Self {
        Self(Limbs::Inline(limbs))
    }

    /// The limbs, perhaps with leading zeros.
    #[inline]
    pub(super) fn padded_limbs(&self) -> &[u64] {
        match &self.0 {
            Limbs::Inline(limbs) => limbs,
            Limbs::Heap(limbs) => limbs,
        }
    }

    /// The inline limbs, or if there are more, the largest, which no inline modulus exceeds.
    #[inline]
    pub(super) fn saturated(&self) -> &Inline {
        match &self.0 {
            Limbs::Inline(limbs) => limbs,
            Limbs::Heap(_) => &[u64::MAX; INLINE_LIMBS],
        }
    }

    /// Becomes `from_limbs(limbs)`, in the same memory if that fits.
    #[inline]
    pub(super) fn assign(&mut self, limbs: &[u64]) {
        match &mut self.0 {
            Limbs::Heap(old) if old.len() == trim(limbs).len() => old.copy_from_slice(trim(limbs)),
            _ => *self = Self::from_limbs(limbs),
        }
    }
}

impl Default for Residue {
    #[inline]
    fn default() -> Self {
        Self::inline(Inline::default())
    }
}

impl From<u64> for Residue {
    #[inline]
    fn from(x: u64) -> Self {
        Self::from_limbs(&[x])
    }
}

impl From<&BigUint> for Residue {
    fn from(x: &BigUint) -> Self {
        Self::from_limbs(&x.to_u64_digits())
    }
}

impl From<&Residue> for BigUint {
    fn from(x: &Residue) -> Self {
        Self::from_slice(&halves(x.limbs()))
    }
}

impl Ord for Residue {
    fn cmp(&self, other: &Self) -> Ordering {
        compare(self.padded_limbs(), other.padded_limbs())
    }
}

impl PartialOrd for Residue {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// In decimal.
impl fmt::Display for Residue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        BigUint::from(self).fmt(f)
    }
}

/// In decimal.
impl fmt::Debug for Residue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
