//! The one error type.

use std::fmt;

use num_bigint::BigUint;

use crate::Backend;

/// The result of a call that can be refused.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Defines [`Error`] from its variants, each with the message that its fields go into.
macro_rules! errors {
    ($($(#[$doc:meta])+ $name:ident $({ $($field:ident: $type:ty),+ })? => $message:literal,)+) => {
        /// Why a call was refused. A refused call leaves its outputs as they were.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        #[allow(missing_docs, reason = "each variant's message explains its fields")]
        pub enum Error {
            $($(#[$doc])+ $name $({ $($field: $type),+ })?,)+
        }

        impl fmt::Display for Error {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(Self::$name $({ $($field),+ })? => write!(f, $message),)+
                }
            }
        }
    };
}

impl std::error::Error for Error {}

errors! {
    /// The modulus is 0 or 1.
    ModulusTooSmall { modulus: u64 } => "the modulus must be at least 2, not {modulus}",
    /// The operation needs a field.
    NotPrime { modulus: u128 }
        => "the modulus {modulus} is not prime, and this operation needs a field",
    /// An input holds something that is not an element of the ring.
    Unreduced { operand: &'static str, index: usize, value: String }
        => "{operand}[{index}] = {value} is not reduced: it is no element of the ring",
    /// The slices' words cannot hold every residue.
    WordTooNarrow { modulus: u128, bits: u32 }
        => "residues modulo {modulus} do not fit {bits}-bit words",
    /// An output cannot hold the result.
    OutputTooShort { len: usize, needed: usize }
        => "the output has length {len}, but the result needs {needed}",
    /// A slice must have a certain length.
    WrongLength { operand: &'static str, len: usize, expected: usize }
        => "{operand} has length {len}, but must have length {expected}",
    /// A size is past a stated limit.
    TooLarge { what: &'static str, size: u128, limit: u128 }
        => "{what} is {size}, past the limit of {limit}",
    /// An index lies outside what it points into.
    IndexOutOfRange { what: &'static str, index: usize, len: usize }
        => "{what} {index} is out of range: it must be below {len}",
    /// Some other argument is unusable.
    InvalidArgument { name: &'static str, reason: String } => "invalid {name}: {reason}",
    /// The operands belong to different rings or plans.
    Incompatible { what: &'static str } => "the operands belong to different {what}",
    /// An allocation failed.
    OutOfMemory { bytes: usize } => "out of memory: could not allocate {bytes} bytes",
    /// A back end's name is not known.
    UnknownBackend { name: String }
        => "unknown back end {name:?}: choose scalar, avx2, avx512 or neon",
    /// This CPU cannot run the back end.
    BackendUnavailable { backend: Backend } => "this CPU cannot run the {backend} back end",
    /// Text could not be read. Lines and columns count from 1.
    Parse { line: usize, column: usize, reason: String }
        => "line {line}, column {column}: {reason}",

    /// The divisor is zero.
    DivisionByZero => "division by zero",
    /// A residue that had to be inverted shares a factor with the modulus.
    ZeroDivisor { element: u64, factor: u64 }
        => "{element} is a zero divisor: it shares the factor {factor} with the modulus",
    /// A nonzero element of some other ring had to be inverted, and has no inverse.
    NotAUnit { element: String } => "{element} has no inverse",
    /// An element has no square root.
    NotASquare { element: String } => "{element} is not a square",
    /// An element has no root of some degree.
    NoRoot { element: u64, degree: u64 } => "{element} has no root of degree {degree}",
    /// An element is not a power of the base.
    NoLogarithm { element: u64, base: u64 } => "{element} is not a power of {base}",

    /// The prime lacks the roots of unity for a transform.
    UnsupportedLength { modulus: u64, len: usize, advice: String }
        => "the prime {modulus} has no transform of length {len}: {advice}",
    /// A caller's root of unity has the wrong order.
    FalseRoot { root: u64, order: u64, modulus: u64 }
        => "{root} is not a root of unity of order {order} modulo {modulus}",

    /// As `NotPrime`, for a [`BigZn`](crate::BigZn).
    BigNotPrime { modulus: BigUint }
        => "the modulus {modulus} is not prime, and this operation needs a field",
    /// As `ZeroDivisor`, for a [`BigZn`](crate::BigZn).
    BigZeroDivisor { element: BigUint, factor: BigUint }
        => "{element} is a zero divisor: it shares the factor {factor} with the modulus",
    /// As `UnsupportedLength`, for a [`BigZn`](crate::BigZn).
    BigUnsupportedLength { modulus: BigUint, len: usize, advice: String }
        => "the prime {modulus} has no transform of length {len}: {advice}",
    /// As `FalseRoot`, for a [`BigZn`](crate::BigZn).
    BigFalseRoot { root: BigUint, order: u64, modulus: BigUint }
        => "{root} is not a root of unity of order {order} modulo {modulus}",

    /// A series with constant term zero was inverted.
    SeriesNotInvertible => "the series has no inverse: its constant term is zero",
    /// A series has no square root.
    SeriesNotASquare { reason: &'static str } => "the series has no square root: {reason}",
    /// A series has the wrong constant term for the operation.
    ConstantTerm { operation: &'static str, expected: u8 }
        => "{operation} needs a series with constant term {expected}",
    /// The operation divides by an integer that is no unit of the ring.
    CharacteristicTooSmall { divisor: u64 }
        => "the characteristic is too small: this operation divides by {divisor}",
    /// Two points that must differ are equal.
    RepeatedPoint { first: usize, second: usize } => "points {first} and {second} are equal",
    /// Two things that must be coprime are not.
    NotCoprime { what: String, factor: String } => "{what} have the common factor {factor}",
    /// Nothing within the given bounds fits the data.
    NoReconstruction { what: &'static str } => "no {what} fits the data within the given bounds",

    /// A field's defining polynomial factors.
    Reducible { polynomial: String } => "the field polynomial {polynomial} is reducible",
    /// More symbols are erased than the code can restore.
    TooManyErasures { count: usize, limit: usize }
        => "{count} erasures are too many: the code restores at most {limit}",
    /// No code word lies within the decoding radius.
    Undecodable { radius: usize }
        => "too many errors: no code word lies within {radius} errors of the received word",
    /// A secret cannot be recovered from so few shares.
    TooFewShares { count: usize, needed: usize }
        => "{count} shares are too few: the secret needs {needed}",
    /// Lost shards cannot be recovered from so few that are independent.
    TooFewShards { count: usize, needed: usize }
        => "{count} independent shards are too few: recovery needs {needed}",
    /// Stored data has a format version that this release does not know.
    UnknownVersion { version: u32 } => "format version {version} is not known to this release",
    /// The operating system gave no random bytes.
    NoEntropy { reason: String } => "the operating system gave no entropy: {reason}",

    /// Matrix dimensions, as (rows, columns), do not fit each other.
    ShapeMismatch { left: (usize, usize), right: (usize, usize) }
        => "the shapes {left:?} and {right:?} do not fit",
    /// The operation needs a square matrix.
    MatrixNotSquare { rows: usize, cols: usize }
        => "the matrix is {rows} by {cols}, but must be square",
    /// The matrix has no inverse.
    Singular => "the matrix is singular",
    /// A linear system has no solution.
    Inconsistent => "the system is inconsistent",
    /// Two curves meet in a whole component.
    SharedComponent => "the curves share a component",
    /// A randomized algorithm used up its retries.
    Unlucky { what: &'static str, attempts: usize }
        => "{what} did not succeed in {attempts} random attempts: try another seed",
    /// The caller's progress callback stopped the run.
    Cancelled => "cancelled",
    /// A checkpoint cannot be written or read, is damaged, or belongs to another run.
    Checkpoint { file: String, reason: String } => "the checkpoint {file} {reason}",
    /// The running check of a run with checkpoints failed. The checkpoints are from before that.
    Corrupted { step: usize }
        => "a vector was corrupted before step {step}, in memory or by the black box: run again to resume",
}

/// Refuses `operand` unless its length is the expected one.
#[inline]
pub(crate) fn check_length(operand: &'static str, len: usize, expected: usize) -> Result<()> {
    if len == expected { Ok(()) } else { Err(Error::WrongLength { operand, len, expected }) }
}
