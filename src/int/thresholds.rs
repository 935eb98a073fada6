//! The tuned numbers of integer arithmetic. None of them changes a result. Lengths are in limbs.

/// Up to this length, an allocation is taken to come from memory that the allocator holds.
pub(super) const SMALL_ALLOCATION_LIMBS: usize = 1 << 12;

/// From here on, a schoolbook square forms each cross product once.
pub(super) const TRIANGLE_LIMBS: usize = 8;

/// Karatsuba's method starts here, for products and for squares.
pub(super) const KARATSUBA_LIMBS: [usize; 2] = [28, 48];

/// Toom's three-way method starts here.
pub(super) const TOOM_LIMBS: usize = 160;

/// Against a short operand, a long one is multiplied in pieces of this length, which stay in cache.
pub(super) const TOOM_PIECE_LIMBS: usize = 1024;

/// Transforms are not considered for a shorter operand.
pub(super) const TRANSFORM_LIMBS: usize = 48;

/// Cycles for a product of two limbs in a schoolbook row.
pub(super) const ROW_COST: f32 = 1.3;

/// Cycles for a step of Karatsuba's method: for each limb of an operand, and for the calls.
pub(super) const KARATSUBA_COST: [f32; 2] = [3.7, 75.0];

/// Cycles for reading a digit modulo one prime, on vectors of four words: a digit of one limb, and
/// each six bytes of any other.
pub(super) const LOAD_COST: [f32; 2] = [1.3, 1.0];

/// Cycles for one term of Garner's algorithm, on vectors of four words.
pub(super) const GARNER_COST: f32 = 1.3;

/// Cycles for each limb of a step of Horner's rule.
pub(super) const HORNER_COST: f32 = 3.5;

/// Cycles that each chunk of a product modulo one prime adds to those of the transforms.
pub(super) const CHUNK_COST: f32 = 600.0;

/// What folding into a further chunk and merging it cost, in layers of the transform.
pub(super) const CHUNK_LAYERS: f32 = 1.1;

/// No product by transforms takes fewer cycles.
pub(super) const LEAST_TRANSFORM_COST: f32 = 8000.0;

/// Coefficients go from residues to limbs in strips of this many.
pub(super) const STRIP_POINTS: usize = 256;

/// Division splits a quotient of this length.
pub(super) const RECURSIVE_DIVISION_LIMBS: usize = 48;

/// Newton's iteration starts from a reciprocal shorter than this.
pub(super) const NEWTON_LIMBS: usize = 200;

/// A reciprocal pays for a divisor of this length and a quotient of half that: if it serves one
/// division, and if it serves many.
pub(super) const RECIPROCAL_LIMBS: [usize; 2] = [700, 150];

/// The half-gcd recurses when it has this many limbs to remove.
pub(super) const HALF_GCD_LIMBS: usize = 60;

/// Radix conversion is quadratic up to this length: when writing digits, and when reading them.
pub(super) const RADIX_LEAF_LIMBS: [usize; 2] = [16, 48];

/// A polynomial's coefficient is cut into at most this many digits; a longer one is packed.
pub(super) const MAX_COEFFICIENT_DIGITS: usize = 8;

/// Cycles for moving a coefficient into and out of a packed integer.
pub(super) const PACKING_COST: f32 = 15.0;
