//! Status codes, and the message of the last failure.

use std::cell::RefCell;
use std::ffi::{CString, c_char};

use polyntt::Error;

/// What became of a call. Later releases may add values; treat any that is not 0 as a failure.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum polyntt_status {
    /// Success.
    POLYNTT_OK = 0,
    /// A null pointer, a wrong length or index, overlapping outputs, or another unusable argument.
    POLYNTT_INVALID_ARGUMENT = 1,
    /// An input word is not below the modulus.
    POLYNTT_UNREDUCED = 2,
    /// An output cannot hold the result.
    POLYNTT_OUTPUT_TOO_SHORT = 3,
    /// A size is past a stated limit.
    POLYNTT_TOO_LARGE = 4,
    /// An allocation failed.
    POLYNTT_OUT_OF_MEMORY = 5,
    /// The CPU lacks the back end, the prime lacks the transform length, or the system gave no
    /// entropy.
    POLYNTT_UNSUPPORTED = 6,
    /// The operation needs a prime modulus.
    POLYNTT_NOT_PRIME = 7,
    /// A series, a matrix or a residue modulo a polynomial has no inverse, or moduli share a
    /// factor.
    POLYNTT_NOT_INVERTIBLE = 8,
    /// The root, logarithm, reconstruction or solution that was asked for does not exist.
    POLYNTT_NO_SOLUTION = 9,
    /// A received word or a set of shares or shards has more faults than can be corrected.
    POLYNTT_UNDECODABLE = 10,
    /// A randomized algorithm used up its retries, or was cancelled.
    POLYNTT_GAVE_UP = 11,
    /// A fault in the library. Please report it.
    POLYNTT_INTERNAL_ERROR = 12,
    /// The divisor is zero.
    POLYNTT_DIVISION_BY_ZERO = 13,
    /// A residue that had to be inverted shares a factor with the modulus. The message names both.
    POLYNTT_ZERO_DIVISOR = 14,
    /// The operation divides by an integer that is no unit modulo n.
    POLYNTT_SMALL_CHARACTERISTIC = 15,
    /// Two points that must differ are equal.
    POLYNTT_REPEATED_POINT = 16,
}

impl From<&Error> for polyntt_status {
    fn from(error: &Error) -> Self {
        match error {
            Error::Unreduced { .. } => Self::POLYNTT_UNREDUCED,
            Error::OutputTooShort { .. } => Self::POLYNTT_OUTPUT_TOO_SHORT,
            Error::TooLarge { .. } => Self::POLYNTT_TOO_LARGE,
            Error::OutOfMemory { .. } => Self::POLYNTT_OUT_OF_MEMORY,
            Error::BackendUnavailable { .. }
            | Error::UnsupportedLength { .. }
            | Error::BigUnsupportedLength { .. }
            | Error::NoEntropy { .. } => Self::POLYNTT_UNSUPPORTED,
            Error::NotPrime { .. } | Error::BigNotPrime { .. } => Self::POLYNTT_NOT_PRIME,
            Error::DivisionByZero => Self::POLYNTT_DIVISION_BY_ZERO,
            Error::ZeroDivisor { .. } | Error::BigZeroDivisor { .. } => Self::POLYNTT_ZERO_DIVISOR,
            Error::CharacteristicTooSmall { .. } => Self::POLYNTT_SMALL_CHARACTERISTIC,
            Error::RepeatedPoint { .. } => Self::POLYNTT_REPEATED_POINT,
            Error::NotAUnit { .. }
            | Error::SeriesNotInvertible
            | Error::NotCoprime { .. }
            | Error::Singular => Self::POLYNTT_NOT_INVERTIBLE,
            Error::NotASquare { .. }
            | Error::SeriesNotASquare { .. }
            | Error::NoRoot { .. }
            | Error::NoLogarithm { .. }
            | Error::NoReconstruction { .. }
            | Error::Inconsistent
            | Error::SharedComponent => Self::POLYNTT_NO_SOLUTION,
            Error::TooManyErasures { .. }
            | Error::Undecodable { .. }
            | Error::TooFewShares { .. }
            | Error::TooFewShards { .. } => Self::POLYNTT_UNDECODABLE,
            Error::Unlucky { .. } | Error::Cancelled => Self::POLYNTT_GAVE_UP,
            _ => Self::POLYNTT_INVALID_ARGUMENT,
        }
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

pub(crate) fn set_last_error(message: &str) {
    let message = CString::new(message.replace('\0', "\\0")).unwrap_or_default();
    // A thread that is exiting has no place left for it.
    let _ = LAST_ERROR.try_with(|last| last.replace(message));
}

/// The message of this thread's last failure, or "" if there was none. It stays valid until the
/// thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_last_error() -> *const c_char {
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}
