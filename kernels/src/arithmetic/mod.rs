//! Arithmetic modulo a word, with one file for each way to multiply.
//!
//! A kernel asks for one of two things: [`Butterflies`] if it is part of a transform, and [`Sums`]
//! of products if it is not. The two differ because a transform may assume an odd modulus and keep
//! its values unreduced between passes, where every other kernel reads and writes plain residues.
//!
//! Numbers of several words need less: a [`Multiplier`] of digits.
//!
//! A new multiplier implements these traits in a file here, and gets a row in `choice.rs`.

/// Implements [`Sums::cpu`] and [`Sums::modulus`].
macro_rules! accessors {
    ($self:ident => $cpu:expr, $modulus:expr) => {
        #[inline(always)]
        fn cpu($self) -> <Self::V as $crate::lanes::Vector>::Cpu {
            $cpu
        }

        #[inline(always)]
        fn modulus($self) -> $crate::Modulus {
            $modulus
        }
    };
}

mod butterflies;
pub(crate) mod float;
mod long_products;
mod montgomery;
mod multiplier;
mod scalars;
mod shoup;
mod small;
mod split;
mod sums;
mod two_limbs;
mod whole;

pub use butterflies::PIECE_BITS;
pub(crate) use butterflies::{ArrayOf, Butterflies, Twiddle, WordOf};
pub(crate) use montgomery::{GOLDILOCKS, Montgomery};
pub(crate) use multiplier::{ByHalves, Multiplier, digit};
pub(crate) use scalars::Scalars;
pub(crate) use shoup::Shoup;
pub(crate) use small::Small;
pub(crate) use split::Split;
pub(crate) use sums::{CompactSums, Parts, Sums};
pub(crate) use two_limbs::TwoLimbs;
pub(crate) use whole::Whole;
