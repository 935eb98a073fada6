//! The SIMD kernels of [polyntt](https://docs.rs/polyntt). This crate is an implementation
//! detail: its interface may change in any release.
//!
//! Each kernel is written once over the traits in `lanes`, and compiled for every instruction
//! set. A [`Platform`] picks one at run time.
//!
//! Every function here is safe. Callers are trusted to pass reduced values and fitting lengths;
//! if they do not, the result is unspecified or the call panics, and nothing worse happens.

#[macro_use]
mod platform;
#[macro_use]
mod lanes;

mod float;
mod modulus;
mod odd_modulus;
mod pages;
mod recombine;
mod rounding;
mod short_products;
mod word;

pub mod binary;
pub mod euclid;
pub mod limbs;
pub mod matrix;
pub mod transform;
pub mod vectors;

pub use modulus::Modulus;
pub use odd_modulus::{OddModulus, word_inverse};
pub use pages::prefer_huge_pages;
pub use platform::Platform;
pub use recombine::Recombiner;
pub use rounding::DefaultRounding;
pub use word::{Word, Words, WordsMut};
