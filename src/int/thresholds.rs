//! The tuned numbers of integer arithmetic. None of them changes a result. Lengths are in limbs.

/// Products of this many limbs by as many are formed in line, without choosing a back end.
pub(super) const TINY_LIMBS: usize = 2;

/// From here on, a schoolbook square forms each cross product once.
pub(super) const TRIANGLE_LIMBS: usize = 8;

/// Karatsuba's method starts here, for products and for squares.
pub(super) const KARATSUBA_LIMBS: [usize; 2] = [28, 48];

/// Toom's three-way method starts here.
pub(super) const TOOM_LIMBS: usize = 150;

/// Transforms are not considered for a shorter operand.
pub(super) const TRANSFORM_LIMBS: usize = 48;

/// Cycles for a product of two limbs in a schoolbook row.
pub(super) const ROW_COST: f32 = 1.75;

/// Cycles for reading six bytes of a digit modulo one prime, on vectors of four words.
pub(super) const PIECE_COST: f32 = 0.7;

/// Cycles for one term of Garner's algorithm, on vectors of four words.
pub(super) const GARNER_COST: f32 = 1.0;

/// Cycles for setting up the transforms modulo one prime.
pub(super) const PRIME_COST: f32 = 600.0;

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
