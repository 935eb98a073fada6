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

/// Up to this many coefficient products, plain loops beat setting up a kernel.
pub(crate) const TINY_PRODUCTS: usize = 16;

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
    match multiplier {
        Multiplier::Small => SchoolbookCost {
            product: 0.19 * scale,
            output: 4.0 * scale,
            karatsuba_len: 40 * lanes.min(4),
        },
        Multiplier::Float => SchoolbookCost {
            product: 0.42 * scale,
            output: 7.0 * scale,
            karatsuba_len: 20 * lanes.min(4),
        },
        Multiplier::Large => SchoolbookCost { product: 1.5, output: 20.0, karatsuba_len: 40 },
    }
}

/// The costs on vectors of `lanes` 64-bit words, measured at 4 and 1 and scaled from there.
pub(crate) fn transform_cost(arithmetic: Arithmetic, lanes: usize) -> TransformCost {
    let scale = 4.0 / lanes as f32;
    let layer = match (arithmetic, lanes) {
        (Arithmetic::Lazy30, 1) => 1.5,
        (Arithmetic::Strict31, 1) => 1.8,
        (Arithmetic::Lazy30, _) => 0.22 * scale,
        (Arithmetic::Strict31, _) => 0.26 * scale,
        (Arithmetic::Ifma50, _) => 0.36 * scale,
        (Arithmetic::Float50, _) => 0.38 * scale,
        (Arithmetic::Lazy62, ..=2) => 1.7,
        (Arithmetic::Lazy62, _) => 1.3 * scale,
        (Arithmetic::Goldilocks | Arithmetic::Montgomery64, ..=2) => 2.6,
        (Arithmetic::Goldilocks, _) => 1.5 * scale,
        (Arithmetic::Montgomery64, _) => 2.0 * scale,
    };
    TransformCost { layer, extra_layers: 0.5, chunk: 250.0 }
}

/// Cycles for each coefficient and each CRT prime, to get back to the modulus.
pub(crate) const RECOMBINATION_COST: f32 = 2.5;

/// Cycles for entering any kernel that multiplies polynomials.
pub(crate) const CALL_COST: f32 = 60.0;

/// Lengths with a larger prime factor go to Bluestein's method.
pub(crate) const MAX_RADIX: u64 = 13;

/// A mixed-radix transform uses the power-of-two kernels on rows of at least this length.
pub(crate) const MIN_FAST_ROW: usize = 32;

/// Blocks of an incomplete transform are multiplied side by side up to this length.
pub(crate) const MAX_COLUMN_BLOCK: usize = 8;
