//! SIMD number-theoretic transforms, and the quasi-linear polynomial toolbox
//! built on their product.
//!
//! Everything starts from a ring. [`Zn`] is Z/n for any `n` from 2 to 2^64; it owns the tables of
//! its products, so keep it between calls. [`mul`] and [`ntt`] work on your own slices:
//!
//! ```
//! use polyntt::{Zn, mul, ntt::Plan};
//!
//! let ring = Zn::new(998_244_353)?;
//! let mut c = [0u32; 4];
//! mul::product(&ring, &mut c, &[1, 2, 3], &[4, 5])?;
//! assert_eq!(c, [4, 13, 22, 15]);
//!
//! Plan::new(&ring, 4)?.forward(&mut c)?;
//! assert_eq!(c[0], 4 + 13 + 22 + 15);
//! # Ok::<(), polyntt::Error>(())
//! ```
//!
//! [`poly::Poly`] is for writing algebra, over `Zn`, [`BigZn`] for a modulus of any size, the fields
//! of [`field`], or a [`Ring`] of your own:
//!
//! ```
//! use polyntt::{Zn, poly::Poly};
//!
//! let ring = Zn::new(1_000_000_007)?;
//! let fibonacci = Poly::parse(&ring, "1 - x - x^2")?.inv_series(6)?;
//! assert_eq!(fibonacci.to_string(), "8*x^5 + 5*x^4 + 3*x^3 + 2*x^2 + x + 1");
//!
//! let (f, g) = (Poly::parse(&ring, "x^4 - 1")?, Poly::parse(&ring, "x^2 + 2x + 1")?);
//! assert_eq!((&f * &g / &f).gcd(&f)?.to_string(), "x + 1");
//! # Ok::<(), polyntt::Error>(())
//! ```
//!
//! On the same engine, [`int`] has big integers and Z\[x\], [`linalg`] exact linear algebra,
//! [`gf2`] polynomials and matrices of packed bits, and [`codes`] Reed-Solomon codes, erasure codes
//! on shards and secret sharing.
//!
//! Bad input is an [`Error`] that names the cause, and leaves the outputs untouched:
//!
//! ```
//! let refusal = polyntt::mul::square(&polyntt::Zn::new(17)?, &mut [0u64; 3], &[1, 17]);
//! assert!(refusal.unwrap_err().to_string().starts_with("a[1] = 17 is not reduced"));
//! # Ok::<(), polyntt::Error>(())
//! ```
//!
//! The instruction set is picked at run time ([`Backend`]), and large calls use threads
//! ([`set_threads`]). Neither changes a result. Nothing here is constant-time.

#![forbid(unsafe_code)]

mod backend;
mod error;
mod memory;
mod operators;
mod threads;
mod thresholds;

// Each of these uses only those above it.
mod engine;

pub mod ring;

pub mod ntt;

pub mod mul;

pub mod int;

pub mod big;

pub mod poly;

pub mod field;

pub mod linalg;

pub mod gf2;

pub mod codes;

#[cfg(feature = "serde")]
mod stored;

pub use backend::Backend;
pub use big::BigZn;
pub use engine::release_memory;
pub use error::{Error, Result};
pub use memory::MAX_LEN;
pub use mul::PolyRing;
pub use ring::{Ring, Word, Zn};
pub use threads::set_threads;
