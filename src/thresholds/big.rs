//! Moduli of several limbs. Costs are in cycles, for residues of `width` limbs.

use polyntt_kernels::{Arithmetic, Modulus, Platform};

use super::poly::{GENERIC, Thresholds};
use super::{SchoolbookCost, transform_cost, vector_scale};
use crate::engine::MANY_PRIMES;
use crate::engine::cost::BasisCost;

/// Up to this width, Barrett's quadratic reduction beats one by products.
pub(crate) const BARRETT_LIMBS: usize = 256;

/// A strip on its way to or from the primes takes about this many words.
pub(crate) const CONVERSION_WORDS: usize = 3 << 10;

/// With an operand this short, or so few outputs, no method beats the schoolbook at any width.
pub(crate) const UNPRICED_LEN: usize = 3;

/// A transform takes as long for each limb as one modulo a word does for so many words.
pub(crate) const LIMB_WORDS: usize = 8;

/// A task checks or multiplies at least this many residues.
pub(crate) const POINTWISE_STRIP: usize = 1 << 10;

/// Strassen's recursion starts at this size.
pub(crate) const STRASSEN_SIZE: usize = 96;

pub(crate) fn schoolbook_cost(width: usize) -> SchoolbookCost {
    let (area, is_inline) = ((width * width) as f32, width <= polyntt_kernels::big::INLINE_LIMBS);
    // Off the unrolled code, a product has calls to pay for, and an output an allocation.
    let (product, output) = match is_inline {
        true => (1.3 * area + 5.0, 2.5 * area + 30.0),
        false => (1.4 * area + 60.0, 2.0 * area + 250.0),
    };
    let unrivalled_len = if is_inline { 16 } else { UNPRICED_LEN };
    // Transforms take over before a halving would pay for its reductions.
    SchoolbookCost { product, output, karatsuba_len: usize::MAX, unrivalled_len }
}

pub(crate) fn basis_cost(primes: usize, width: usize, platform: Platform) -> BasisCost {
    const PRIME: Modulus = Modulus::new(MANY_PRIMES[0].0);
    let transform = transform_cost(Arithmetic::of(PRIME, platform), platform.lanes());
    let (width, scale) = (width as f32, vector_scale(platform.lanes()));
    // The cost model reads each coefficient twice, where the codec converts it once.
    let read = (0.5 * width + 2.0) * scale / 2.0;
    BasisCost { primes, transform, read, emit: (0.6 * width + 1.0) * scale + 4.0 }
}

pub(crate) fn toolbox(width: usize) -> &'static Thresholds {
    if width <= polyntt_kernels::big::INLINE_LIMBS { &INLINE } else { &WIDE }
}

const INLINE: Thresholds = Thresholds {
    transform: 32,
    series: 32,
    recurrence_by_sums: true,
    half_gcd: 16,
    euclid: [64, 32],
    leaf: 4,
    horner: 32,
    interpolation: 8,
    ..GENERIC
};

const WIDE: Thresholds = Thresholds {
    series: 16,
    half_gcd: 8,
    euclid: [32, 16],
    leaf: 2,
    horner: 16,
    interpolation: 4,
    ..INLINE
};
