//! The one error type.

use crate::Backend;

/// The result of a call that can be refused.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call was refused. A refused call leaves its outputs untouched.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum Error {
    /// The modulus is 0 or 1.
    #[error("the modulus must be at least 2, not {modulus}")]
    ModulusTooSmall { modulus: u64 },
    /// The operation needs a field.
    #[error("the modulus {modulus} is not prime, and this operation needs a field")]
    NotPrime { modulus: u128 },
    /// An input holds something that is not an element of the ring.
    #[error("{operand}[{index}] = {value} is not reduced: it is no element of the ring")]
    Unreduced { operand: &'static str, index: usize, value: String },
    /// The slices' words cannot hold every residue.
    #[error("residues modulo {modulus} do not fit {bits}-bit words")]
    WordTooNarrow { modulus: u128, bits: u32 },
    /// An output cannot hold the result.
    #[error("the output has length {len}, but the result needs {needed}")]
    OutputTooShort { len: usize, needed: usize },
    /// A slice must have a certain length.
    #[error("{operand} has length {len}, but must have length {expected}")]
    WrongLength { operand: &'static str, len: usize, expected: usize },
    /// A size is past a stated limit.
    #[error("{what} is {size}, past the limit of {limit}")]
    TooLarge { what: &'static str, size: u128, limit: u128 },
    /// An index lies outside what it points into.
    #[error("{what} {index} is out of range: it must be below {len}")]
    IndexOutOfRange { what: &'static str, index: usize, len: usize },
    /// Some other argument is unusable.
    #[error("invalid {name}: {reason}")]
    InvalidArgument { name: &'static str, reason: String },
    /// The operands belong to different rings or plans.
    #[error("the operands belong to different {what}")]
    Incompatible { what: &'static str },
    /// An allocation failed.
    #[error("out of memory: could not allocate {bytes} bytes")]
    OutOfMemory { bytes: usize },
    /// A back end's name is not known.
    #[error("unknown back end {name:?}: choose scalar, avx2, avx512 or neon")]
    UnknownBackend { name: String },
    /// This CPU cannot run the back end.
    #[error("this CPU cannot run the {backend} back end")]
    BackendUnavailable { backend: Backend },
    /// Text could not be read. Lines and columns count from 1.
    #[error("line {line}, column {column}: {reason}")]
    Parse { line: usize, column: usize, reason: String },

    /// The divisor is zero.
    #[error("division by zero")]
    DivisionByZero,
    /// A residue that had to be inverted shares a factor with the modulus.
    #[error("{element} is a zero divisor: it shares the factor {factor} with the modulus")]
    ZeroDivisor { element: u64, factor: u64 },
    /// A nonzero element of some other ring had to be inverted, and has no inverse.
    #[error("{element} has no inverse")]
    NotAUnit { element: String },
    /// An element has no square root.
    #[error("{element} is not a square")]
    NotASquare { element: String },
    /// An element is not a power of the base.
    #[error("{element} is not a power of {base}")]
    NoLogarithm { element: u64, base: u64 },

    /// The prime lacks the roots of unity for a transform.
    #[error("the prime {modulus} has no transform of length {len}: {advice}")]
    UnsupportedLength { modulus: u64, len: usize, advice: String },
    /// A caller's root of unity has the wrong order.
    #[error("{root} is not a root of unity of order {order} modulo {modulus}")]
    FalseRoot { root: u64, order: u64, modulus: u64 },

    /// A series with constant term zero was inverted.
    #[error("the series has no inverse: its constant term is zero")]
    SeriesNotInvertible,
    /// A series has no square root.
    #[error("the series has no square root: {reason}")]
    SeriesNotASquare { reason: &'static str },
    /// A series has the wrong constant term for the operation.
    #[error("{operation} needs a series with constant term {expected}")]
    ConstantTerm { operation: &'static str, expected: u8 },
    /// The operation divides by an integer that is no unit of the ring.
    #[error("the characteristic is too small: this operation divides by {divisor}")]
    CharacteristicTooSmall { divisor: u64 },
    /// Two points that must differ are equal.
    #[error("points {first} and {second} are equal")]
    RepeatedPoint { first: usize, second: usize },
    /// Two things that must be coprime are not.
    #[error("{what} have the common factor {factor}")]
    NotCoprime { what: String, factor: String },
    /// Nothing within the given bounds fits the data.
    #[error("no {what} fits the data within the given bounds")]
    NoReconstruction { what: &'static str },

    /// A field's defining polynomial factors.
    #[error("the field polynomial {polynomial} is reducible")]
    Reducible { polynomial: String },
    /// More symbols are erased than the code can restore.
    #[error("{count} erasures are too many: the code restores at most {limit}")]
    TooManyErasures { count: usize, limit: usize },
    /// No code word lies within the decoding radius.
    #[error("too many errors: no code word lies within {radius} errors of the received word")]
    Undecodable { radius: usize },
    /// A secret cannot be recovered from so few shares.
    #[error("{count} shares are too few: the secret needs {needed}")]
    TooFewShares { count: usize, needed: usize },
    /// Stored data has a format version that this release does not know.
    #[error("format version {version} is not known to this release")]
    UnknownVersion { version: u32 },
    /// The operating system gave no random bytes.
    #[error("the operating system gave no entropy: {reason}")]
    NoEntropy { reason: String },

    /// Matrix dimensions, as (rows, columns), do not fit each other.
    #[error("the shapes {left:?} and {right:?} do not fit")]
    ShapeMismatch { left: (usize, usize), right: (usize, usize) },
    /// The operation needs a square matrix.
    #[error("the matrix is {rows} by {cols}, but must be square")]
    MatrixNotSquare { rows: usize, cols: usize },
    /// The matrix has no inverse.
    #[error("the matrix is singular")]
    Singular,
    /// A linear system has no solution.
    #[error("the system is inconsistent")]
    Inconsistent,
    /// Two curves meet in a whole component.
    #[error("the curves share a component")]
    SharedComponent,
    /// A randomized algorithm used up its retries.
    #[error("{what} did not succeed in {attempts} random attempts: try another seed")]
    Unlucky { what: &'static str, attempts: usize },
    /// The caller's progress callback stopped the run.
    #[error("cancelled")]
    Cancelled,
}
