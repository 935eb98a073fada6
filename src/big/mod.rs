//! The integers modulo a number of any size, and transforms modulo large primes.
//!
//! [`BigZn`] is a ring like any other: [`Poly`](crate::poly::Poly), the trees, factoring,
//! [`Matrix`](crate::linalg::Matrix), the structured matrices, evaluation codes and secret sharing
//! all take it. Its long products run on transforms modulo many primes of 50 bits.
//!
//! ```
//! use polyntt::{BigZn, Ring, poly::Poly};
//!
//! let field = BigZn::named("bn254")?;
//! let roots = Poly::parse(&field, "x^2 - 5x + 6")?.roots(0)?;
//! assert_eq!(roots, [(field.integer(2), 1), (field.integer(3), 1)]);
//! # Ok::<(), polyntt::Error>(())
//! ```
//!
//! A [`Plan`] transforms the caller's own limbs in place. There, a residue is
//! [`width`](BigZn::width) limbs, least significant first.
//!
//! ```
//! use polyntt::{BigZn, big::Plan};
//!
//! let plan = Plan::new(&BigZn::named("bls12-381")?, 2)?;
//! let mut data = [5, 0, 0, 0, 3, 0, 0, 0];
//! plan.forward(&mut data)?;
//! assert_eq!(data, [8, 0, 0, 0, 2, 0, 0, 0]);
//! # Ok::<(), polyntt::Error>(())
//! ```

mod arithmetic;
mod builder;
mod codec;
mod four_step;
mod plan;
mod prime;
mod products;
mod residue;
mod ring;
mod slices;

pub use builder::{Builder, Root};
pub use plan::Plan;
pub use residue::Residue;
pub use ring::BigZn;
