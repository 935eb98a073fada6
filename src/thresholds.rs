//! Every crossover and cost: here those of the engine, and in a module each those of the other
//! parts. None of them changes a result.
//!
//! The kernels' example `costs` measures the costs, and `tools/peers/run sweep` finds the lengths
//! where a crossover is misplaced.

pub(crate) mod big;
pub(crate) mod bits;
pub(crate) mod codes;
pub(crate) mod field;
pub(crate) mod int;
pub(crate) mod linalg;
pub(crate) mod log;
pub(crate) mod matrix;
pub(crate) mod poly;
pub(crate) mod short;
pub(crate) mod sparse;

use std::ops::RangeInclusive;

use polyntt_kernels::Arithmetic;

/// Jobs smaller than a transform of this many words stay on the calling thread.
pub(crate) const PARALLEL_WORDS: usize = 1 << 16;

/// So do linear passes over fewer items than this.
pub(crate) const PARALLEL_PASS_LEN: usize = 1 << 17;

/// A task is worth at least a transform of this many words.
pub(crate) const TASK_WORDS: usize = 1 << 14;

/// Spare tasks even out the load.
pub(crate) const TASKS_PER_THREAD: usize = 4;

/// From this length on, a transform has tasks enough, and the primes of a product take turns.
pub(crate) const SELF_SUFFICIENT_LEN: usize = 1 << 21;

/// A task copies at least this many words.
pub(crate) const COPY_STRIP: usize = 1 << 15;

/// A table of twiddles is made of multiples of this many, which are made one at a time.
pub(crate) const TWIDDLE_STRIP: usize = 256;

/// A row of this many bytes is worth fetching by itself, in bit-reversed order.
pub(crate) const GATHERED_ROW_BYTES: usize = 32;

/// Rows of so many bytes take their lowest two layers four at a time, straight from or to the
/// caller's words. Shorter ones do not repay a loop of their own, and four longer ones crowd the
/// second cache.
pub(crate) const FUSED_ROW_BYTES: RangeInclusive<usize> = 1 << 10..=32 << 10;

/// A node of this many bytes is past the last cache, and takes three layers in one pass. Inside the
/// caches, that is slower than two.
pub(crate) const THREE_LAYER_BYTES: usize = 32 << 20;

/// The strips of a pass that goes over them several times have so many bytes together. Shorter ones
/// would fit the nearest cache, but end before the CPU has learnt to fetch them ahead.
pub(crate) const PASS_BYTES: usize = 64 << 10;

/// A transform of this many bytes runs breadth first, in the nearest cache.
pub(crate) const LEAF_BYTES: usize = 16 << 10;

/// Passes over longer data are fused by running them on strips of this many bytes.
pub(crate) const STRIP_BYTES: usize = 4 << 10;

/// An allocation up to this size is taken to come from memory that the allocator holds: it is
/// not expected to fail, and is not zero by itself.
pub(crate) const HEAP_BYTES: usize = 32 << 10;

/// A ring keeps dropped spectra of at least this size for reuse, up to this total.
pub(crate) const MIN_SHELVED_BYTES: usize = 32 << 10;
pub(crate) const SHELF_BYTES: usize = 64 << 20;

/// From this length on, input is checked on several threads.
pub(crate) const PARALLEL_CHECK_LEN: usize = 1 << 19;

/// From so many coefficients in both operands on, a product checks them inside its first pass.
/// Fewer are still in the second cache after a pass of their own.
pub(crate) const WATCHED_LEN: usize = 1 << 16;

/// From this length on, a transform whose upper half is zero skips its first layer.
pub(crate) const FREE_LAYER_LEN: usize = 256;

/// With an operand this short, or so few outputs, no method beats the schoolbook.
pub(crate) const ALWAYS_SCHOOLBOOK_LEN: usize = 16;

/// Nor if both are this short, and asking the cost model would show in the time.
pub(crate) const UNPLANNED_LEN: usize = 60;

/// Karatsuba's method on a caller's ring starts at this length.
pub(crate) const GENERIC_KARATSUBA_LEN: usize = 12;

/// Toom-3 starts at this length.
pub(crate) const TOOM_LEN: usize = 120;

/// Schönhage and Strassen's method starts at this length of the operands.
pub(crate) const SCHONHAGE_LEN: usize = 400;

/// Its inner products do without it up to this length.
pub(crate) const SCHONHAGE_INNER_LEN: usize = 128;

/// The cost of the quadratic kernel, in cycles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SchoolbookCost {
    pub product: f32,
    pub output: f32,
    /// Karatsuba's method starts at this length.
    pub karatsuba_len: usize,
    /// With an operand this short, no transform is priced.
    pub unrivalled_len: usize,
}

/// The cost of a product modulo one prime, in cycles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TransformCost {
    /// One layer of one transform, for each point.
    pub layer: f32,
    /// What the linear passes add to the layers' count.
    pub extra_layers: f32,
    /// Calls and constants, for each chunk of one transform.
    pub chunk: f32,
}

/// What a pass costs on vectors of `lanes` 64-bit words, if it costs 1 on vectors of four. Eight
/// are far from twice as fast, because many CPUs run them in halves.
pub(crate) fn vector_scale(lanes: usize) -> f32 {
    by_width(lanes, [4.0, 2.0, 1.0, 0.85])
}

/// One of the figures for vectors of 1, 2, 4 and 8 words. Those for 1 and 4 are measured on a Zen
/// 3, and those for 8 on a Zen 4; those for NEON's 2 are modelled.
fn by_width(lanes: usize, figures: [f32; 4]) -> f32 {
    figures[lanes.ilog2() as usize]
}

/// The costs on vectors of `lanes` 64-bit words.
pub(crate) fn schoolbook_cost(arithmetic: Arithmetic, lanes: usize) -> SchoolbookCost {
    use Arithmetic::*;
    let [product, output] = match arithmetic {
        Lazy30 | Strict31 => [[1.15, 0.52, 0.25, 0.22], [19.0, 13.0, 5.0, 7.0]],
        Float50 => [[3.2, 1.04, 0.49, 0.41], [14.0, 16.0, 6.5, 10.0]],
        // Modelled: a product is two instructions where floats take four, and its loads remain.
        Ifma50 => [[0.3; 4], [8.0; 4]],
        // The figures for 8 words are scaled from those for 4.
        _ => [[3.2, 3.2, 1.02, 1.0], [14.0, 14.0, 12.0, 16.0]],
    }
    .map(|figures| by_width(lanes, figures));
    // Halving to h terms saves h^2 products, and makes two more calls.
    let pays = |h: f32| product * h * h > HALVING_OUTPUTS * output * h + 2.0 * CALL_COST;
    let karatsuba_len = 2 * (2..128u8).find(|&h| pays(h.into())).map_or(128, usize::from);
    SchoolbookCost { product, output, karatsuba_len, unrivalled_len: ALWAYS_SCHOOLBOOK_LEN }
}

/// A step of Karatsuba's method to halves of h terms reduces 2h more outputs, and its additions and
/// copies take as long as 3h.
const HALVING_OUTPUTS: f32 = 5.0;

/// A product of h terms at the bottom of Karatsuba's method has 2h outputs, and its share of the
/// additions above takes as long as h.
pub(crate) const KARATSUBA_OUTPUTS: f32 = 3.0;

/// The costs on vectors of `lanes` 64-bit words.
pub(crate) fn transform_cost(arithmetic: Arithmetic, lanes: usize) -> TransformCost {
    use Arithmetic::*;
    let layer = match arithmetic {
        Lazy30 => [2.0, 0.35, 0.27, 0.23],
        Strict31 => [2.5, 0.4, 0.33, 0.28],
        Ifma50 => [0.35; 4],
        Float50 => [2.4, 0.9, 0.45, 0.38],
        Lazy60 | Lazy62 => [2.4, 1.5, 1.22, 0.64],
        Goldilocks => [3.4, 2.0, 1.35, 1.01],
        Strict64 => [3.4, 2.0, 2.15, 1.38],
    };
    let layer = by_width(lanes, layer);
    TransformCost { layer, extra_layers: 2.5, chunk: 167.0 }
}

/// The primes that could serve a ring are put in order by their cost at this length.
pub(crate) const TYPICAL_LEN: usize = 1 << 12;

/// The most chunks in a truncated transform. A fourth costs more to fold and merge than it saves.
pub(crate) const MAX_CHUNKS: u32 = 3;

/// What folding into one more chunk of a truncated transform, and merging it, costs in layers.
/// Past the caches, each is several more passes over memory.
pub(crate) fn chunk_layers(len: usize) -> f32 {
    if len < 1 << 19 { 0.8 } else { 2.5 }
}

/// Cycles in each transform for the calls that fold or merge a stretch as long as the last chunk.
pub(crate) const FOLD_COST: f32 = 15.0;

/// The transforms' worth in a product whose transforms each serve twice: half of three, and the
/// half of the blocks' product that this leaves out.
pub(crate) const SHARED_TRANSFORMS: f32 = 1.8;

/// A piece of a long operand takes two transforms, whose extra layers pay for only two thirds of
/// its blocks' product. This factor makes up the rest.
pub(crate) const PIECE_SURCHARGE: f32 = 1.15;

/// A piece's transform is at most so many times longer than the short operand. Past that, the
/// overlap that it saves is less than the layer that it adds.
pub(crate) const MAX_PIECE_RATIO: usize = 32;

/// Undoing a wrapped product takes a subtraction and a copy, each a call and a cycle a term.
pub(crate) const UNWRAPPING_PASSES: f32 = 2.0;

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
