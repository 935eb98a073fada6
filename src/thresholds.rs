//! Every tuned number. None of them changes a result.

use polyntt_kernels::transform::Arithmetic;
use polyntt_kernels::vectors::Multiplier;

/// Jobs smaller than a transform of this many words stay on the calling thread.
pub(crate) const PARALLEL_WORDS: usize = 1 << 16;

/// A transform of this many bytes runs breadth first, in the nearest cache.
pub(crate) const LEAF_BYTES: usize = 16 << 10;

/// Passes over longer data are fused by running them on strips of this many bytes.
pub(crate) const STRIP_BYTES: usize = 4 << 10;

/// From this length on, a transform whose upper half is zero skips its first layer.
pub(crate) const FREE_LAYER_LEN: usize = 256;

/// With an operand this short, no method beats the schoolbook.
pub(crate) const ALWAYS_SCHOOLBOOK_LEN: usize = 16;

/// Karatsuba's method on a caller's ring starts at this length.
pub(crate) const GENERIC_KARATSUBA_LEN: usize = 12;

/// The cost of the quadratic kernel, in cycles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SchoolbookCost {
    pub product: f32,
    pub output: f32,
    /// Karatsuba's method starts at this length.
    pub karatsuba_len: usize,
}

/// The cost of a product modulo one prime, in cycles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TransformCost {
    /// One layer of one transform, for each point.
    pub layer: f32,
    /// What the linear passes add to the layers' count.
    pub extra_layers: f32,
    /// Calls and constants, for each chunk.
    pub chunk: f32,
}

/// The costs on vectors of `lanes` 64-bit words, measured at 4 and scaled from there.
pub(crate) fn schoolbook_cost(multiplier: Multiplier, lanes: usize) -> SchoolbookCost {
    let scale = 4.0 / lanes as f32;
    let (product, output, karatsuba_len) = match (multiplier, lanes) {
        (Multiplier::Small, _) => (0.26 * scale, 6.5 * scale, 40 * lanes.min(4)),
        (Multiplier::Float, _) => (0.52 * scale, 8.0 * scale, 24 * lanes.min(4)),
        (Multiplier::Large, ..=2) => (3.2, 14.0, 24),
        (Multiplier::Large, _) => (1.45 * scale, 22.0 * scale, 72),
    };
    SchoolbookCost { product, output, karatsuba_len }
}

/// The costs on vectors of `lanes` 64-bit words, measured at 4 and 1 and scaled from there.
pub(crate) fn transform_cost(arithmetic: Arithmetic, lanes: usize) -> TransformCost {
    let scale = 4.0 / lanes as f32;
    let layer = match (arithmetic, lanes) {
        (Arithmetic::Lazy30, 1) => 1.6,
        (Arithmetic::Strict31, 1) => 1.9,
        (Arithmetic::Lazy30, _) => 0.27 * scale,
        (Arithmetic::Strict31, _) => 0.33 * scale,
        (Arithmetic::Ifma50, _) => 0.42 * scale,
        (Arithmetic::Float50, _) => 0.45 * scale,
        (Arithmetic::Lazy62, ..=2) => 2.2,
        (Arithmetic::Lazy62, _) => 1.5 * scale,
        (Arithmetic::Goldilocks | Arithmetic::Montgomery64, ..=2) => 3.2,
        (Arithmetic::Goldilocks, _) => 1.85 * scale,
        (Arithmetic::Montgomery64, _) => 2.35 * scale,
    };
    TransformCost { layer, extra_layers: 2.5, chunk: 500.0 }
}

/// What folding into one more chunk of a truncated transform, and merging it, costs in layers.
pub(crate) const CHUNK_LAYERS: f32 = 0.8;

/// Cycles for each coefficient and each CRT prime, to get back to the modulus.
pub(crate) const RECOMBINATION_COST: f32 = 2.0;

/// Cycles for entering any kernel that multiplies polynomials.
pub(crate) const CALL_COST: f32 = 110.0;

/// Lengths with a larger prime factor go to Bluestein's method.
pub(crate) const MAX_RADIX: u64 = 13;

/// A mixed-radix transform uses the power-of-two kernels on rows of at least this length.
pub(crate) const MIN_FAST_ROW: usize = 32;

/// Blocks of an incomplete transform are multiplied side by side up to this length.
pub(crate) const MAX_COLUMN_BLOCK: usize = 8;
