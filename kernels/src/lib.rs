//! The SIMD kernels of [polyntt](https://docs.rs/polyntt). This crate is an implementation
//! detail: its interface may change in any release.
//!
//! There are three layers. `lanes` has each instruction set's operations, `arithmetic` has each way
//! to multiply modulo a word on them, and every kernel is written once over that. A [`Platform`]
//! picks the instruction set at run time, and [`Kernels`] the arithmetic.
//!
//! Every function here is safe. Callers are trusted to pass reduced values and fitting lengths;
//! if they do not, the result is unspecified or the call panics, and nothing worse happens.

// Some arithmetic serves the vector units alone.
#![cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(dead_code, unused_imports)
)]

#[macro_use]
mod platform;
#[macro_use]
mod lanes;

mod arithmetic;
mod choice;
mod modulus;
mod odd_modulus;
mod pages;
mod recombine;
mod reversal;
mod rounding;
mod scratch;
mod team;
mod total;
mod vacancy;
mod word;

#[macro_use]
pub mod limbs;

pub mod big;
pub mod binary;
pub mod columns;
pub mod euclid;
pub mod matrix;
pub mod meter;
pub mod transform;
pub mod vectors;

pub use choice::{Arithmetic, Kernels};
pub use modulus::Modulus;
pub use odd_modulus::{OddModulus, word_inverse};
pub use pages::{HUGE_PAGE, prefer_huge_pages, prefetch, spare_bytes};
pub use platform::Platform;
pub use recombine::{MAX_DIGITS, Recombiner};
pub use reversal::{Reversal, reversed};
pub use rounding::DefaultRounding;
pub use scratch::{StackList, StackWords};
pub use team::Team;
pub use vacancy::Vacancy;
pub use word::{Word, Words, WordsMut, join};
