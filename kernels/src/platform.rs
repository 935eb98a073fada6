//! Run-time choice of the instruction set.

#[cfg(target_arch = "aarch64")]
use crate::lanes::neon::Neon;
use crate::lanes::{Isa, Vector};
#[cfg(target_arch = "x86_64")]
use crate::lanes::{avx2::Avx2, avx512::Avx512};

/// An instruction set that this CPU is known to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Platform(pub(crate) Token);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Scalar,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
}

/// Evaluates `$body` with `$isa` bound to the platform's `Isa`.
macro_rules! dispatch {
    ($platform:expr, $isa:ident => $body:expr) => {
        match $platform.0 {
            $crate::platform::Token::Scalar => {
                let $isa = $crate::lanes::scalar::Scalar;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::platform::Token::Avx2($isa) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::platform::Token::Avx512($isa) => $body,
            #[cfg(target_arch = "aarch64")]
            $crate::platform::Token::Neon($isa) => $body,
        }
    };
}

/// Evaluates `$body` in a function compiled for the features of `$cpu`: a `Cpu`, or `Sums`.
///
/// Let the body be one call to an `#[inline(always)]` function that takes its constants by
/// value: read through a captured reference, they would be reloaded after every store.
macro_rules! vectorized {
    ($cpu:expr, $body:expr) => {
        $cpu.run(
            #[inline(always)]
            || $body,
        )
    };
}

impl Platform {
    /// Portable code, which runs anywhere.
    pub const SCALAR: Self = Self(Token::Scalar);

    /// Every platform that this CPU runs, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let tokens = [
            Some(Token::Scalar),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(Token::Avx2),
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().map(Token::Avx512),
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().and_then(Avx512::with_ifma).map(Token::Avx512),
            #[cfg(target_arch = "aarch64")]
            Neon::detect().map(Token::Neon),
        ];
        tokens.into_iter().flatten().map(Self)
    }

    /// The 64-bit words in a vector.
    pub fn lanes(self) -> usize {
        fn lanes<I: Isa>(_: I) -> usize {
            I::U64::LANES
        }
        dispatch!(self, isa => lanes(isa))
    }

    /// Whether vectors have a 52-bit multiplier.
    pub fn has_ifma(self) -> bool {
        dispatch!(self, isa => isa.ifma().is_some())
    }

    /// `scalar`, `avx2`, `avx512`, `avx512-ifma` or `neon`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Token::Scalar => "scalar",
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Token::Avx512(isa) if isa.ifma().is_some() => "avx512-ifma",
            #[cfg(target_arch = "x86_64")]
            Token::Avx512(_) => "avx512",
            #[cfg(target_arch = "aarch64")]
            Token::Neon(_) => "neon",
        }
    }
}
