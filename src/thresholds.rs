//! Every crossover and cost. None of them changes a result.
//!
//! The kernels' example `costs` measures the costs, and `tools/peers/run sweep` finds the lengths
//! where a crossover is misplaced.

use polyntt_kernels::Arithmetic;

/// Jobs smaller than a transform of this many words stay on the calling thread.
pub(crate) const PARALLEL_WORDS: usize = 1 << 16;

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

/// From this length on, a transform whose upper half is zero skips its first layer.
pub(crate) const FREE_LAYER_LEN: usize = 256;

/// With an operand this short, or so few outputs, no method beats the schoolbook.
pub(crate) const ALWAYS_SCHOOLBOOK_LEN: usize = 16;

/// Nor if both are this short, and asking the cost model would show in the time.
pub(crate) const UNPLANNED_LEN: usize = 48;

/// Short products. *Terms* is the length of the shorter operand.
pub(crate) mod short {
    use polyntt_kernels::Arithmetic;

    /// A product within any one of these limits is faster on the scalar multiplier than on vectors.
    #[derive(Clone, Copy, Debug)]
    pub struct ColumnLimits {
        /// The coefficient products, which take less time than setting up vectors.
        pub products: usize,
        /// The terms, where vectors are slower to reduce a sum.
        pub terms: usize,
        /// The outputs, which would leave most lanes of the schoolbook idle.
        pub outputs: usize,
    }

    impl ColumnLimits {
        #[inline]
        pub fn of(arithmetic: Arithmetic) -> &'static Self {
            use Arithmetic::*;
            match arithmetic {
                Lazy30 | Strict31 => &SMALL,
                Float50 | Ifma50 => &FLOAT,
                Lazy60 | Lazy62 | Goldilocks | Strict64 => &WIDE,
            }
        }
    }

    /// The least limit on `products`. The C library relies on these running no floating-point
    /// instruction.
    pub const COLUMN_PRODUCTS: usize = FLOAT.products;

    const SMALL: ColumnLimits = ColumnLimits { products: 130, terms: 0, outputs: 4 };
    const FLOAT: ColumnLimits = ColumnLimits { products: 110, terms: 0, outputs: 5 };
    const WIDE: ColumnLimits = ColumnLimits { products: 170, terms: 3, outputs: 15 };
    const _: () = assert!(COLUMN_PRODUCTS <= SMALL.products && COLUMN_PRODUCTS <= WIDE.products);
}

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

/// One of the figures for vectors of 1, 2, 4 and 8 words. Those for 1 and 4 are measured on a Zen 3,
/// and those for 8 on a Zen 4; those for NEON's 2 are modelled.
fn by_width(lanes: usize, figures: [f32; 4]) -> f32 {
    figures[lanes.ilog2() as usize]
}

/// The costs on vectors of `lanes` 64-bit words.
pub(crate) fn schoolbook_cost(arithmetic: Arithmetic, lanes: usize) -> SchoolbookCost {
    use Arithmetic::*;
    let [product, output] = match arithmetic {
        Lazy30 | Strict31 => [[1.15, 0.52, 0.26, 0.22], [19.0, 13.0, 6.5, 7.0]],
        Float50 => [[3.2, 1.04, 0.52, 0.41], [14.0, 16.0, 8.0, 10.0]],
        // Modelled: a product is two instructions where floats take four, and its loads remain.
        Ifma50 => [[0.3; 4], [8.0; 4]],
        _ => [[3.2, 3.2, 1.45, 1.2], [14.0, 14.0, 22.0, 21.0]],
    }
    .map(|figures| by_width(lanes, figures));
    // Halving to h terms saves h^2 products, and makes two more calls.
    let pays = |h: f32| product * h * h > HALVING_OUTPUTS * output * h + 2.0 * CALL_COST;
    let karatsuba_len = 2 * (2..128u8).find(|&h| pays(h.into())).map_or(128, usize::from);
    SchoolbookCost { product, output, karatsuba_len }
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

/// The transforms' worth in a product whose transforms each serve twice: half of three, and the half
/// of the blocks' product that this leaves out.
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

/// The dense matrix product.
pub(crate) mod matrix {
    /// Strassen's recursion splits a product of words while every dimension is at least this, for a
    /// kernel that takes so many vector products for one product of residues.
    pub fn strassen_size(products: usize) -> usize {
        if products <= 2 { 768 } else { 384 }
    }

    /// The same for any other ring.
    pub const GENERIC_STRASSEN_SIZE: usize = 64;

    /// Packing pays from so many rows and so many products in each sum on.
    pub fn packed_shape(products: usize) -> (usize, usize) {
        if products <= 2 { (4, 6) } else { (6, 24) }
    }

    /// With fewer columns than this, and long rows, each entry is a dot product.
    pub const DOT_COLUMNS: usize = 4;
    pub const DOT_LEN: usize = 16;

    /// So many products of entries cost about as much as one word of a transform.
    pub const PRODUCTS_PER_WORD: usize = 16;

    /// Each task packs the right operand anew, and so gets at least this many rows.
    pub const TASK_ROWS: usize = 32;
}

/// Integer arithmetic. Lengths are in limbs.
pub(crate) mod int {
    /// Up to this product of the lengths, an operand of a few limbs is multiplied in straight-line
    /// code. x86-64 soon has better loops than the compiler's.
    pub const UNROLLED_AREA: usize = if cfg!(target_arch = "x86_64") { 25 } else { 144 };

    /// From here on, a schoolbook square forms each cross product once.
    pub const TRIANGLE_LIMBS: usize = 8;

    /// With IFMA, the schoolbook works in 52-bit digits from this length of the shorter operand
    /// and this product of the lengths. Below, converting costs more than the digits save. Modelled.
    pub const DIGIT_LIMBS: usize = 4;
    pub const DIGIT_AREA: usize = 128;

    /// Where the methods above the schoolbook start.
    #[derive(Clone, Copy)]
    pub struct Limits {
        /// Lengths of the shorter operand.
        pub karatsuba: usize,
        pub karatsuba_square: usize,
        pub toom: usize,
        /// Below this product of the lengths, transforms save less than pricing them costs.
        pub planned_area: usize,
    }

    /// Over a schoolbook on whole limbs.
    pub const LIMB_LIMITS: Limits =
        Limits { karatsuba: 30, karatsuba_square: 60, toom: 150, planned_area: 44_000 };

    /// Over the schoolbook in 52-bit digits, whose products are cheaper while sums are not.
    /// Karatsuba's limits are modelled, and the others are estimated from them.
    pub const IFMA_LIMITS: Limits =
        Limits { karatsuba: 88, karatsuba_square: 144, toom: 400, planned_area: 80_000 };

    /// The recursive methods keep up to this much scratch on the stack.
    pub const STACK_LIMBS: usize = 1024;

    /// Against a short operand, a long one is multiplied in pieces of this length, which stay in cache.
    pub const TOOM_PIECE_LIMBS: usize = 1024;

    /// Transforms are not considered for a shorter operand. The C interface counts on this and
    /// [`TOOM_PIECE_LIMBS`] to keep products of up to 2000 by 40 limbs free of floating point.
    pub const TRANSFORM_LIMBS: usize = 48;

    /// Cycles in the schoolbook: for a product of two limbs, and for each limb of the longer
    /// operand. Only x86-64's vector back ends have two carry chains. IFMA's figures are modelled.
    pub fn schoolbook_cost(lanes: usize, ifma: bool) -> [f32; 2] {
        match (ifma, lanes >= 4) {
            (true, _) => [0.45, 5.5],
            (false, true) => [1.25, 2.5],
            (false, false) => [3.0, 6.0],
        }
    }

    /// Cycles for a step of Karatsuba's method: for each limb of an operand, and for the calls.
    pub const KARATSUBA_COST: [f32; 2] = [3.7, 75.0];

    /// Cycles for reading a digit modulo one prime, on vectors of four words: whole limbs are
    /// loaded, and any other width is gathered six bytes at a time.
    pub fn read_cost(width: usize) -> f32 {
        if width == 8 { 1.3 } else { width.div_ceil(6) as f32 }
    }

    /// Cycles for one term of Garner's algorithm, on vectors of four words.
    pub const GARNER_COST: f32 = 1.3;

    /// Cycles for each limb of a step of Horner's rule.
    pub const HORNER_COST: f32 = 3.5;

    /// Cycles in each chunk of a transform for the constants that reading digits takes.
    pub const READER_COST: f32 = 200.0;

    /// No product by transforms takes fewer cycles.
    pub const LEAST_TRANSFORM_COST: f32 = 8000.0;

    /// Coefficients go from residues to limbs in strips of this many.
    pub const STRIP_POINTS: usize = 256;

    /// Division splits a quotient of this length.
    pub const RECURSIVE_DIVISION_LIMBS: usize = 48;

    /// Newton's iteration starts from a reciprocal shorter than this.
    pub const NEWTON_LIMBS: usize = 200;

    /// A reciprocal pays for a divisor of this length and a quotient of half that: if it serves one
    /// division, and if it serves many.
    pub const RECIPROCAL_LIMBS: [usize; 2] = [700, 150];

    /// The half-gcd recurses when it has this many limbs to remove.
    pub const HALF_GCD_LIMBS: usize = 60;

    /// Radix conversion is quadratic up to this length: when writing digits, and when reading them.
    pub const RADIX_LEAF_LIMBS: [usize; 2] = [24, 48];

    /// A polynomial's coefficient is cut into at most this many digits; a longer one is packed.
    pub const MAX_COEFFICIENT_DIGITS: usize = 8;

    /// Cycles for moving a coefficient into and out of a packed integer.
    pub const PACKING_COST: f32 = 15.0;
}

/// The toolbox.
pub(crate) mod poly {
    use polyntt_kernels::Arithmetic;

    /// Where the quadratic methods end, for one kind of coefficient.
    #[derive(Clone, Copy, Debug)]
    pub struct Thresholds {
        /// The shortest product whose transforms are shared.
        pub transform: usize,
        /// Newton's iteration for inverses starts from this power of two.
        pub series: usize,
        /// Newton's iteration for square roots starts from this power of two.
        pub square_root: usize,
        /// Newton's iteration for exponentials starts from this power of two.
        pub exponential: usize,
        /// A recurrence runs in blocks of this length, with a product between them.
        pub block: usize,
        /// The most coefficient products in a division that is left to the ring's kernel: by a
        /// new divisor if the dividend is past `SHORT_LEN`, and by a prepared one.
        pub division: [usize; 2],
        /// Up to this length of a series, the kernel finds a short inverse without products.
        pub series_by_terms: usize,
        /// Up to this degree of the divisor, or so many coefficient products, the kernel finds a
        /// quotient a term at a time.
        pub division_by_terms: [usize; 2],
        /// The ring's kernel composes by Horner's rule up to this degree of the modulus, and up to
        /// twice this length of the outer polynomial.
        pub composition: usize,
        /// The largest total quotient degree in a base case of the half-gcd.
        pub half_gcd: usize,
        /// The highest degree at which Euclid's algorithm runs to its end, without and with cofactors.
        pub euclid: [usize; 2],
        /// The most points in a leaf of a subproduct tree.
        pub leaf: usize,
        /// Horner's rule beats building a tree up to this many points or coefficients.
        pub horner: usize,
        /// Up to this many points, one interpolation builds no tree. Near `SHORT_LEN` a tree is faster
        /// for the widest residues, but allocates.
        pub interpolation: usize,
    }

    impl Thresholds {
        /// For residues modulo a word.
        #[inline]
        pub fn of(arithmetic: Arithmetic) -> &'static Self {
            match arithmetic {
                Arithmetic::Lazy30 | Arithmetic::Strict31 => &SMALL,
                Arithmetic::Float50 | Arithmetic::Ifma50 => &FLOAT,
                Arithmetic::Lazy60 => &TWO_LIMBS,
                Arithmetic::Lazy62 | Arithmetic::Goldilocks | Arithmetic::Strict64 => &SCALAR,
            }
        }
    }

    const SMALL: Thresholds = Thresholds {
        transform: 64,
        series: 128,
        square_root: 128,
        exponential: 256,
        block: 16,
        division: [1200, 100],
        series_by_terms: 64,
        division_by_terms: [10, 100],
        composition: 32,
        half_gcd: 64,
        euclid: [1024, 256],
        leaf: 64,
        horner: 1024,
        interpolation: SHORT_LEN,
    };

    const FLOAT: Thresholds = Thresholds {
        exponential: 128,
        series_by_terms: 80,
        division_by_terms: [24, 180],
        half_gcd: 32,
        euclid: [256, 64],
        leaf: 32,
        horner: 256,
        ..SMALL
    };

    const TWO_LIMBS: Thresholds = Thresholds {
        transform: 128,
        series: 128,
        square_root: 512,
        exponential: 256,
        block: MAX_BLOCK,
        division: [12_000, 1000],
        series_by_terms: SHORT_LEN,
        division_by_terms: [40, 180],
        composition: 24,
        half_gcd: 128,
        euclid: [1024, 256],
        leaf: 128,
        horner: 800,
        interpolation: SHORT_LEN,
    };

    const SCALAR: Thresholds =
        Thresholds { half_gcd: 64, euclid: [512, 64], leaf: 64, horner: 350, ..TWO_LIMBS };

    pub const GENERIC: Thresholds = Thresholds {
        transform: 0,
        series: 32,
        square_root: 32,
        exponential: 64,
        block: 128,
        division: [0, 0],
        series_by_terms: 0,
        division_by_terms: [0, 0],
        composition: 0,
        half_gcd: 16,
        euclid: [128, 32],
        leaf: 16,
        horner: 64,
        interpolation: 16,
    };

    /// Up to this length, inverses, divisions and gcds over a ring with kernels are quadratic, and
    /// allocate nothing but their results.
    pub const SHORT_LEN: usize = polyntt_kernels::euclid::STACK_LEN;

    /// The longest `block` of a ring with kernels.
    pub const MAX_BLOCK: usize = 80;

    /// With a divisor of this length, or a dividend or an inverse of twice that, every ring with
    /// kernels works a term at a time. The C library relies on that running no floating-point
    /// instruction.
    pub const CHAIN_LEN: usize = 10;

    const _: () = {
        let (all, mut i) = ([SMALL, FLOAT, TWO_LIMBS, SCALAR], 0);
        while i < all.len() {
            let [degree, products] = all[i].division_by_terms;
            assert!(CHAIN_LEN <= degree && CHAIN_LEN * CHAIN_LEN <= products);
            assert!(2 * CHAIN_LEN <= all[i].series_by_terms && all[i].block <= MAX_BLOCK);
            i += 1;
        }
    };

    /// Up to this many elements are scaled one by one.
    pub const SCALAR_SCALE_LEN: usize = 4;

    /// If the operands of a short gcd differ in length by more than this, one division with an
    /// inversion is faster than a pass for each term of the quotient.
    pub const GCD_GAP: usize = 4;

    /// Up to this many points, Newton's interpolation on scalars beats Lagrange's on vectors.
    pub const NEWTON_POINTS: usize = 12;

    /// Up to this many inverses of integers come from the ring's kernel.
    pub const KERNEL_RECIPROCALS: usize = 1 << 10;

    /// A factor with at most this many coefficients is not worth a shared transform.
    pub const SHORT_FACTOR: usize = 16;

    /// A level of a recursion costs about this many transforms of its length.
    pub const LEVEL_TRANSFORMS: usize = 8;

    /// Long chains of dependent products run on rows of this many elements at once.
    pub const ROW_LEN: usize = 64;

    /// Series up to this length are composed by Brent and Kung's method.
    pub const BRENT_KUNG_LEN: usize = 256;

    /// From this exponent on, the power of a series is the exponential of a logarithm.
    pub const LOGARITHMIC_POWER: u64 = 32;

    /// The most elements in a table of powers for modular composition.
    pub const MAX_TABLE_LEN: usize = 1 << 25;

    /// Up to this degree of the modulus, a ring's own kernel takes powers of linear polynomials.
    pub const LINEAR_POWER_DEGREE: usize = 24;

    /// Up to this length, a ring's own kernel composes series by Horner's rule.
    pub const HORNER_SERIES_LEN: usize = 60;

    /// Up to this length, a ring's own kernel shifts by Horner's rule.
    pub const HORNER_SHIFT_LEN: usize = 32;
}

/// Products over finite fields. Lengths are those of the shorter operand.
pub(crate) mod field {
    /// Polynomials over bytes go from the schoolbook to Karatsuba's method here.
    pub const BYTE_KARATSUBA_LEN: usize = 384;

    /// The same over words.
    pub const WORD_KARATSUBA_LEN: usize = 48;

    /// The schoolbook computes only the part of a product that is asked for, so for a part it keeps its
    /// lead this many times longer.
    pub const PARTIAL_SCHOOLBOOK_FACTOR: usize = 4;

    /// Beyond this, words that hold the elements of a small field are narrowed to bytes for a product.
    pub const NARROWING_LEN: usize = 8;

    /// Polynomials over GF(2^degree) go from Karatsuba's method to Kronecker's substitution here.
    pub fn binary_kronecker_len(degree: u32, is_portable: bool) -> usize {
        match (degree as usize, is_portable) {
            (degree, true) => 32 * degree,
            (degree @ ..=8, false) => 2048 * degree * degree,
            (degree, false) => 48 * degree * degree,
        }
    }

    /// Up to this many terms, a field polynomial reduces term by term, and elements of GF(p^k) with
    /// this many digits are multiplied on the stack.
    pub const SCALAR_DEGREE: usize = 12;

    /// Polynomials over a field with Zech's logarithms go to Kronecker's substitution here.
    pub fn zech_kronecker_len(degree: usize) -> usize {
        4 * degree
    }
}

/// Linear algebra.
pub(crate) mod linalg {
    /// Up to so many rows are eliminated one by one, without matrix products.
    pub const ELIMINATION_ROWS: usize = 8;

    /// Up to this size, a determinant is found by Schur complements of small blocks.
    pub const CONDENSATION_SIZE: usize = 32;

    /// A matrix is transposed in bands of so many rows.
    pub const TRANSPOSITION_ROWS: usize = 8;

    /// Up to this order, the approximant basis of a series with so many columns is built step by step.
    pub fn iterative_order(columns: usize) -> usize {
        if columns == 1 { 96 } else { 144 }
    }

    /// Progress is reported after about so many products of an entry with a panel.
    pub const REPORT_WORK: usize = 1 << 24;

    /// A caller's black box is taken to cost this much for each row.
    pub const FOREIGN_WORK: usize = 256;

    /// A quasi-Toeplitz matrix of up to this size is eliminated as a dense one.
    pub const DENSE_SIZE: usize = 64;

    /// The longest run of vanishing leading minors that the recursion steps over. Over GF(2), a random
    /// matrix's runs of length `k` are about as rare as `0.8^k`.
    pub const LOOK_AHEAD: usize = 96;

    /// From so many bits on, an integer is reduced modulo all primes at once, along a tree.
    pub const TREE_REDUCTION_BITS: u64 = 1 << 17;

    /// An entry of an integer matrix costs, for each prime, about as much as so many words of a
    /// transform.
    pub const ENTRY_WORDS: usize = 8;

    /// The same for a coefficient of a bivariate polynomial, for each point.
    pub const RESULTANT_WORDS: usize = 16;

    /// So many products of points of two spectra cost about as much as one word of a transform.
    pub const SPECTRUM_PRODUCTS_PER_WORD: usize = 8;

    /// A bivariate resultant is evaluated at no fewer points at once.
    pub const RESULTANT_BATCH: usize = 64;
}

/// Codes.
pub(crate) mod codes {
    /// Fewer points than this, which is at least 2, are treated as arbitrary.
    pub const STRUCTURED_POINTS: usize = 8;

    /// Up to this many shares times the threshold, sharing works on whole rows with a matrix; beyond,
    /// on one element of the secret at a time with a subproduct tree.
    pub const SHARING_MATRIX_ENTRIES: usize = 1 << 16;

    /// Sharing works on strips of this many bytes of each share, which stay in cache.
    pub const SHARING_STRIP_BYTES: usize = 4096;

    /// A product with an operand of at most this many times the square of the fingerprint's degree
    /// is checked by multiplying, which is faster than finding the fingerprint's modulus.
    pub const CHECK_BY_PRODUCT_FACTOR: usize = 256;

    /// So is one that needs a fingerprint of a higher degree than this.
    pub fn max_fingerprint_degree(has_vector_kernels: bool) -> usize {
        if has_vector_kernels { 16 } else { 2 }
    }

    /// Over GF(2), so is one with an operand of at most this length.
    pub const CHECK_BY_PRODUCT_BITS: usize = 1 << 14;

    /// The order of a code's root is first looked for among so many of its powers.
    pub const FIRST_POWERS: usize = 1 << 16;

    /// The longest block of coefficients that a fingerprint absorbs at once.
    pub const FINGERPRINT_BLOCK: usize = 1024;
}
