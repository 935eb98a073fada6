//! Big integers, and polynomials with big coefficients.
//!
//! A long product cuts its operands into digits of 64 to 192 bits and multiplies them as
//! polynomials, by truncated transforms modulo three to eight primes of 50 bits. That costs
//! `M(n) = O(n log n)` for `n` limbs. Shorter ones take the schoolbook, Karatsuba's or Toom's method,
//! and everything else here is built on the product.
//!
//! Integers are num-bigint's; [`limbs`] works on plain slices instead. Nothing is constant-time.
//! Besides the errors that it lists, any function can find that a result would have more than
//! [`MAX_LEN`](crate::MAX_LEN) limbs, that memory has run out, or that `POLYNTT_BACKEND` is unusable.
//! Tables and scratch space stay for later calls, until [`release_memory`](crate::release_memory).
//!
//! ```
//! use polyntt::int;
//!
//! let a = int::parse(&"9".repeat(100_000), 10)?;
//! let square = int::square(&a)?;
//! assert!(int::format(&square, 10)?.ends_with("0001"));
//! assert_eq!(int::div_rem(&square, &a)?, (a, 0.into()));
//! # Ok::<(), polyntt::Error>(())
//! ```

mod big;
mod crt;
pub(crate) mod divide;
mod gcd;
mod lehmer;
pub mod limbs;
mod multiplier;
pub(crate) mod natural;
mod plan;
mod poly;
mod product;
mod radix;
mod rational;
#[cfg(test)]
mod tests;
mod toom;
mod transforms;

pub(crate) use big::Modulus;
pub use big::{div_rem, gcd, product, square, xgcd};
pub use crt::{Crt, remainders};
#[doc(no_inline)]
pub use num_bigint::{BigInt, BigUint};
pub use poly::{
    multivariate_product, multivariate_product_zn, poly_product, poly_product_i64,
    poly_product_into, poly_product_mod,
};
pub use radix::{format, parse};
pub use rational::{rational_reconstruction, rational_reconstruction_within};
