//! The toolbox's tuned numbers. None of them changes a result.

use polyntt_kernels::vectors::Multiplier;

use crate::PolyRing;
use crate::mul::products::Products;

/// Where the quadratic methods end, for one kind of coefficient.
#[derive(Clone, Copy, Debug)]
pub(super) struct Thresholds {
    /// The longest quotient of series, or divisor of one, that is left to the recurrence.
    pub series: usize,
    /// The largest total quotient degree in a base case of the half-gcd.
    pub half_gcd: usize,
    /// The highest degree at which Euclid's algorithm runs to its end, without and with cofactors.
    pub euclid: [usize; 2],
    /// The most points in a leaf of a subproduct tree.
    pub leaf: usize,
    /// Horner's rule beats building a tree up to this many points or coefficients.
    pub horner: usize,
}

impl Thresholds {
    #[inline]
    pub fn of<R: PolyRing>(ring: &R) -> Self {
        match ring.products().basecases().map(|kernels| kernels.multiplier()) {
            Some(Multiplier::Small) => {
                Self { series: 16, half_gcd: 64, euclid: [512, 128], leaf: 64, horner: 512 }
            }
            Some(Multiplier::Float) => {
                Self { series: 16, half_gcd: 32, euclid: [256, 64], leaf: 32, horner: 256 }
            }
            Some(Multiplier::Large) => {
                Self { series: 32, half_gcd: 64, euclid: [512, 128], leaf: 64, horner: 400 }
            }
            None => Self { series: 32, half_gcd: 16, euclid: [128, 32], leaf: 16, horner: 64 },
        }
    }
}

/// A factor with at most this many coefficients is not worth a shared transform.
pub(super) const SHORT_FACTOR: usize = 16;

/// A level of a recursion costs about this many transforms of its length.
pub(super) const LEVEL_TRANSFORMS: usize = 8;

/// Long chains of dependent products run on rows of this many elements at once.
pub(super) const ROW_LEN: usize = 64;

/// Series up to this length are composed by Brent and Kung's method.
pub(super) const BRENT_KUNG_LEN: usize = 256;

/// From this exponent on, the power of a series is the exponential of a logarithm.
pub(super) const LOGARITHMIC_POWER: u64 = 32;

/// The most elements in a table of powers for modular composition.
pub(super) const MAX_TABLE_LEN: usize = 1 << 25;

/// Up to this degree of the modulus, a ring's own kernel takes powers of linear polynomials.
pub(super) const LINEAR_POWER_DEGREE: usize = 24;
