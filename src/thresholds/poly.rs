//! The toolbox.

use polyntt_kernels::Arithmetic;
use polyntt_kernels::euclid::SHORT_QUOTIENT;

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
    /// Whether each of its terms is best made as one sum of products, and not a row at a time.
    pub recurrence_by_sums: bool,
    /// The most coefficient products in a division that is left to the ring's kernel: by a
    /// new divisor if the dividend is past `SHORT_LEN`, and by a prepared one.
    pub division: [usize; 2],
    /// So is one with a quotient of up to so many terms, unless threads would share it.
    pub short_quotient: usize,
    /// Up to this length, the kernel finds an inverse without products.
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
    recurrence_by_sums: true,
    division: [1200, 100],
    short_quotient: SHORT_QUOTIENT,
    series_by_terms: 40,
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
    series_by_terms: 64,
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
    recurrence_by_sums: true,
    division: [12_000, 1000],
    short_quotient: SHORT_QUOTIENT,
    series_by_terms: 128,
    division_by_terms: [40, 180],
    composition: 24,
    half_gcd: 128,
    euclid: [1024, 256],
    leaf: 128,
    horner: 800,
    interpolation: SHORT_LEN,
};

const SCALAR: Thresholds = Thresholds {
    short_quotient: 2,
    half_gcd: 64,
    euclid: [512, 64],
    leaf: 64,
    horner: 350,
    ..TWO_LIMBS
};

pub const GENERIC: Thresholds = Thresholds {
    transform: 0,
    series: 32,
    square_root: 32,
    exponential: 64,
    block: 128,
    recurrence_by_sums: false,
    division: [0, 0],
    short_quotient: 0,
    series_by_terms: 0,
    division_by_terms: [0, 0],
    composition: 0,
    half_gcd: 16,
    euclid: [128, 32],
    leaf: 16,
    horner: 64,
    interpolation: 16,
};

/// Up to this length, divisions and gcds over a ring with kernels are quadratic, and
/// allocate nothing but their results.
pub const SHORT_LEN: usize = polyntt_kernels::euclid::STACK_LEN;

/// The same for inverses, where Newton's iteration is a third faster by `SHORT_LEN`.
pub const SHORT_INVERSE_LEN: usize = 200;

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

/// With cofactors or a resultant to keep, those passes must also take more than so many products.
pub const GAP_PRODUCTS: usize = 512;

/// Up to this many points, Newton's interpolation on scalars beats Lagrange's on vectors.
pub const NEWTON_POINTS: usize = 12;

/// Up to this many inverses of integers come from the ring's kernel.
pub const KERNEL_RECIPROCALS: usize = 1 << 10;

/// A factor with at most this many coefficients is not worth a shared transform.
pub const SHORT_FACTOR: usize = 16;

/// A tree is cut into so many times the usual tasks. Each sweep waits for its last subtree, and a
/// subtree is far more work than a transform of its length.
pub const TREE_TASKS: usize = 4;

/// A long vector is multiplied by the integers in strips of this length.
pub const INTEGER_STRIP: usize = 1 << 11;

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

/// Up to this characteristic, a shift goes by the digits of the degrees.
pub const MAX_SHIFT_RADIX: u64 = 127;

/// From this length on, a product looks for operands that are mostly zeros. So many terms of words,
/// or of several limbs, go one by one.
pub const SPARSE_LEN: usize = 64;
pub const SPARSE_WORD_TERMS: usize = 16;
pub const SPARSE_LIMB_TERMS: usize = 4;

/// A divisor with at most so many terms divides term by term. Those below this degree go to the
/// ring's recurrence.
pub const QUOTIENT_TERMS: usize = 24;
pub const NEAR_DEGREE: usize = 16;

/// The powers and the exponential of a series with at most so many terms follow their differential
/// equation.
pub const ODE_TERMS: usize = 5;

/// Up to so many points, Newton's basis is reached by Horner's rule.
pub const NEWTON_LEAF: usize = 16;

/// Euclid's algorithm takes up to so many plain steps for divisors with few terms.
pub const SPARSE_DIVISIONS: usize = 16;
