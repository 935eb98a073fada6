//! Polynomials over Z/n or over a ring of your own, with quasi-linear algorithms.
//!
//! [`Poly`] has the arithmetic, series, Euclid's algorithm, recurrences, evaluation and factoring
//! as methods. Work that is worth keeping has a type of its own: [`PolyModulus`],
//! [`SubproductTree`] and [`RemainderTree`]. Costs are stated in terms of `M(n)`, one product of
//! two polynomials with `n` coefficients.
//!
//! Resultants, discriminants and modular inverses work modulo any number. Any other operation works as
//! long as what it must invert is a unit; otherwise the error names the zero divisor. Nothing here runs in constant time.

pub(crate) mod bits;
#[doc(hidden)]
pub mod capi;
mod composite;
mod composition;
mod cyclic;
pub(crate) mod dense;
pub(crate) mod division;
pub(crate) mod euclid;
pub(crate) mod factor;
mod few_terms;
mod geometric;
pub(crate) mod modulus;
mod newton_basis;
mod operators;
mod polynomial;
pub(crate) mod recurrence;
mod samples;
pub(crate) mod series;
mod sparse;
pub mod text;
pub(crate) mod tree;

pub use euclid::HalfGcd;
pub use modulus::PolyModulus;
pub use polynomial::Poly;
pub use samples::shift_samples;
pub use sparse::sparse_interpolate;
pub use tree::{RemainderTree, SubproductTree};
