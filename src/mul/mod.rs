//! Products of polynomials modulo a word, on the caller's own slices.
//!
//! Coefficients are `u32` or `u64` residues, lowest degree first. Each call picks the cheapest of
//! the schoolbook, Karatsuba's method and truncated transforms, modulo the ring's own prime if it
//! has the roots of unity and otherwise modulo as few CRT primes as the exact bound allows. The
//! cost is `M(n) = O(n log n)`. Once the ring has seen a size, calls of that size allocate nothing.
//!
//! Every function fills its whole output, and refuses unreduced coefficients, `u32` slices for a
//! modulus above 2^32, and products longer than [`MAX_LEN`](crate::MAX_LEN).
//!
//! ```
//! use polyntt::{Zn, mul};
//!
//! let ring = Zn::new(17)?;
//! let mut c = [0u32; 4];
//! mul::product(&ring, &mut c, &[1, 2, 3], &[4, 5])?;
//! assert_eq!(c, [4, 13, 5, 15]);
//! # Ok::<(), polyntt::Error>(())
//! ```

pub(crate) mod bits;
pub(crate) mod generic;
pub(crate) mod karatsuba;
pub(crate) mod matrix;
mod method;
mod multivariate;
mod prepared;
pub(crate) mod products;
mod short;
mod slices;
mod sparse;
pub(crate) mod spectra;
mod watched;
pub(crate) mod window;
mod words;
mod wrapped;

pub use multivariate::{cyclic_multivariate_product, truncated_multivariate_product};
pub use prepared::{Domain, Prepared, Sum};
pub use products::PolyRing;
pub(crate) use slices::operand;
pub use slices::{low_product, middle_product, product, square};
pub use wrapped::{cyclic_product, negacyclic_product};
