//! Finite fields beyond Z/p. Each works with the whole toolbox.
//!
//! An element is a polynomial in `z`, reduced modulo the field polynomial.
//!
//! | type | field | element | a product of elements |
//! |---|---|---|---|
//! | [`Gf256`] | GF(2^8) | a byte of coefficients | logarithms; table shuffles on slices |
//! | [`BinaryField`] | GF(2^m), `m <= 64` | a word of coefficients | logarithms, or carry-less |
//! | [`ZechField`] | GF(p^k), `p^k <= 2^20` | a word of digits in base `p` | Zech's logarithms |
//! | [`ExtensionField`] | GF(p^k), any size | a vector of `k` residues | a product of polynomials |
//!
//! Long polynomials over the first two are multiplied by the additive transform, and over the others
//! by the engine, through Kronecker's substitution. Nothing here runs in constant time.

mod binary;
mod binary_long;
mod binary_slices;
mod extension;
mod gf256;
mod kronecker;
mod zech;

pub use binary::BinaryField;
pub use extension::ExtensionField;
pub use gf256::Gf256;
pub use zech::ZechField;
