//! Which arithmetic and which lanes serve a prime on a platform.

use super::family::{Family, WordOf};
use super::floating::Floating;
use super::montgomery::{GOLDILOCKS, Montgomery};
use super::shoup::Shoup;
use super::{Compiled, Kernel};
use crate::lanes::{Isa, Vector};
use crate::platform::Token;
use crate::{Modulus, Platform, float};

/// A way to compute modulo a prime, cheapest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    /// 32-bit lanes, for primes below 2^30.
    Lazy30,
    /// 32-bit lanes, for primes below 2^31.
    Strict31,
    /// 52-bit integer multipliers, for primes below 2^50.
    Ifma50,
    /// `f64` lanes, for primes between 2^31 and 2^50.
    Float50,
    /// 64-bit lanes, for primes below 2^62.
    Lazy62,
    /// Long vectors of 64-bit lanes, for 2^64 - 2^32 + 1.
    Goldilocks,
    /// 64-bit lanes, for any odd prime.
    Montgomery64,
}

impl Arithmetic {
    /// The fastest arithmetic for the odd prime `p`.
    pub fn of(p: u64, platform: Platform) -> Self {
        match (p.ilog2() + 1, platform.0) {
            (..=30, _) => Self::Lazy30,
            (31, _) => Self::Strict31,
            #[cfg(target_arch = "x86_64")]
            (..=50, Token::Avx512(_, Some(_))) => Self::Ifma50,
            // A CPU without vectors may well lack a fused multiply-add.
            (..=50, Token::Scalar) => Self::Lazy62,
            _ if p < float::LIMIT => Self::Float50,
            (..=62, _) => Self::Lazy62,
            _ if p == GOLDILOCKS && platform.lanes() >= 4 => Self::Goldilocks,
            _ => Self::Montgomery64,
        }
    }
}

/// A kernel on lanes of either width.
pub enum AnyKernel {
    /// 32-bit lanes.
    Narrow(Box<dyn Kernel<u32>>),
    /// 64-bit lanes.
    Wide(Box<dyn Kernel<u64>>),
}

impl AnyKernel {
    /// The fastest kernel for the odd prime `p`.
    pub fn new(p: u64, platform: Platform) -> Self {
        Self::with_arithmetic(p, platform, Arithmetic::of(p, platform))
    }

    /// The kernel with a given arithmetic, which must suit `p`.
    pub fn with_arithmetic(p: u64, platform: Platform, arithmetic: Arithmetic) -> Self {
        let p = Modulus::new(p);
        match (arithmetic, platform.0) {
            #[cfg(target_arch = "x86_64")]
            (Arithmetic::Ifma50, Token::Avx512(_, Some(cpu))) => {
                Self::Wide(boxed(Shoup::<crate::lanes::avx512::U52x8, true>::new(cpu, p), p))
            }
            // The scalar multiplier makes a 64-bit product in fewer cycles than NEON's four.
            #[cfg(target_arch = "aarch64")]
            (Arithmetic::Lazy62 | Arithmetic::Montgomery64, Token::Neon(_)) => {
                Self::on(crate::lanes::scalar::Scalar, p, arithmetic)
            }
            _ => dispatch!(platform, isa => Self::on(isa, p, arithmetic)),
        }
    }

    /// See [`Kernel::block_len`].
    pub fn block_len(&self) -> usize {
        match self {
            Self::Narrow(kernel) => kernel.block_len(),
            Self::Wide(kernel) => kernel.block_len(),
        }
    }

    fn on<I: Isa>(isa: I, p: Modulus, arithmetic: Arithmetic) -> Self {
        match arithmetic {
            Arithmetic::Lazy30 => Self::Narrow(boxed(Shoup::<I::U32, true>::new(isa, p), p)),
            Arithmetic::Strict31 => Self::Narrow(boxed(Shoup::<I::U32, false>::new(isa, p), p)),
            Arithmetic::Float50 => Self::Wide(boxed(Floating::<I::U64>::new(isa, p), p)),
            Arithmetic::Ifma50 | Arithmetic::Lazy62 => {
                Self::Wide(boxed(Shoup::<I::Long, true>::new(isa, p), p))
            }
            Arithmetic::Goldilocks if const { I::Long::LANES >= 4 } => {
                Self::Wide(boxed(Montgomery::<I::Long, true>::new(isa, p), p))
            }
            Arithmetic::Goldilocks | Arithmetic::Montgomery64 => {
                Self::Wide(boxed(Montgomery::<I::Long, false>::new(isa, p), p))
            }
        }
    }
}

fn boxed<F: Family>(f: F, p: Modulus) -> Box<dyn Kernel<WordOf<F>>> {
    Box::new(Compiled { f, p })
}
