//! Integer arithmetic. Lengths are in limbs.

/// Up to this product of the lengths, an operand of a few limbs is multiplied in straight-line
/// code. x86-64 soon has better loops than the compiler's.
pub const UNROLLED_AREA: usize = if cfg!(target_arch = "x86_64") { 36 } else { 144 };

/// The longer operand of such a product has at most so many limbs.
pub const UNROLLED_LIMBS: usize = if cfg!(target_arch = "x86_64") { 20 } else { 144 };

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

/// A remainder by at most so many limbs folds its dividend in halves, down to the second length.
pub const FOLDED_LIMBS: [usize; 2] = [4, 128];

/// The half-gcd recurses when it has this many limbs to remove.
pub const HALF_GCD_LIMBS: usize = 60;

/// Radix conversion is quadratic up to this length: when writing digits, and when reading them.
pub const RADIX_LEAF_LIMBS: [usize; 2] = [24, 48];

/// A polynomial's coefficient is cut into at most this many digits; a longer one is packed.
pub const MAX_COEFFICIENT_DIGITS: usize = 8;

/// Whether polynomials of these lengths, with coefficients of one word, take the schoolbook.
pub fn words_pay([a, b]: [usize; 2]) -> bool {
    a as u128 * b as u128 <= 14 * (a as u128 + b as u128) + 256
}

/// Cycles for moving a coefficient into and out of a packed integer.
pub const PACKING_COST: f32 = 15.0;

/// A dense product over Z takes about so many cycles for each limb of its padded result, and a product
/// of two terms so many besides its multiplications.
pub const DENSE_LIMB_CYCLES: f64 = 120.0;
pub const TERM_CYCLES: f64 = 200.0;

/// Whether num-bigint has multiplied numbers of so many limbs before we could copy them in and out.
pub fn is_too_short_to_convert([a, b]: [usize; 2]) -> bool {
    a.min(b) <= 4 || a.saturating_mul(b) <= 100
}
