//! The toolbox's tuned numbers. None of them changes a result.

use polyntt_kernels::euclid::Method;

use crate::PolyRing;
use crate::mul::products::Products;

/// Where the quadratic methods end, for one kind of coefficient.
#[derive(Clone, Copy, Debug)]
pub(super) struct Thresholds {
    /// The shortest product whose transforms are shared.
    pub transform: usize,
    /// Newton's iteration for inverses and square roots starts from this power of two.
    pub series: usize,
    /// Newton's iteration for exponentials starts from this power of two.
    pub exponential: usize,
    /// A recurrence runs in blocks of this length, with a product between them.
    pub block: usize,
    /// The most coefficient products in a division that is left to the ring's kernel.
    pub division: usize,
    /// The largest total quotient degree in a base case of the half-gcd.
    pub half_gcd: usize,
    /// The highest degree at which Euclid's algorithm runs to its end, without and with cofactors.
    pub euclid: [usize; 2],
    /// The most points in a leaf of a subproduct tree.
    pub leaf: usize,
    /// Horner's rule beats building a tree up to this many points or coefficients.
    pub horner: usize,
}

const SMALL: Thresholds = Thresholds {
    transform: 64,
    series: 128,
    exponential: 256,
    block: 16,
    division: 300,
    half_gcd: 64,
    euclid: [1024, 256],
    leaf: 64,
    horner: 1024,
};

const FLOAT: Thresholds = Thresholds {
    exponential: 128,
    half_gcd: 32,
    euclid: [256, 64],
    leaf: 32,
    horner: 256,
    ..SMALL
};

const LIMBS: Thresholds = Thresholds {
    transform: 128,
    series: 128,
    exponential: 256,
    block: 80,
    division: 12_000,
    half_gcd: 128,
    euclid: [1024, 256],
    leaf: 128,
    horner: 800,
};

const SCALAR: Thresholds =
    Thresholds { half_gcd: 64, euclid: [512, 64], leaf: 64, horner: 350, ..LIMBS };

const GENERIC: Thresholds = Thresholds {
    transform: 0,
    series: 32,
    exponential: 64,
    block: 128,
    division: 0,
    half_gcd: 16,
    euclid: [128, 32],
    leaf: 16,
    horner: 64,
};

impl Thresholds {
    #[inline]
    pub fn of<R: PolyRing>(ring: &R) -> &'static Self {
        match ring.products().basecases().map(|kernels| kernels.method()) {
            Some(Method::Narrow | Method::Small) => &SMALL,
            Some(Method::Float) => &FLOAT,
            Some(Method::Limbs) => &LIMBS,
            Some(Method::Wide | Method::Large) => &SCALAR,
            None => &GENERIC,
        }
    }
}

/// Up to this many inverses of integers come from the ring's kernel.
pub(super) const KERNEL_RECIPROCALS: usize = 1 << 10;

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

/// A ring's own kernel composes by Horner's rule up to this degree of the modulus, and up to twice
/// this length of the outer polynomial or the series.
pub(super) const HORNER_COMPOSITION: usize = 32;

/// Up to this length, a Taylor shift is Horner's rule.
pub(super) const HORNER_SHIFT_LEN: usize = 16;
