//! Products by transforms modulo one or several primes: their tables, their order and their cost.
//!
//! Nothing here knows a ring. A [`Basis`] takes coefficients from a source to an *image*,
//! multiplies images, and takes them back to residues modulo each prime. [`Engine`] goes on from
//! there to residues modulo a word, and `int` to limbs.

mod basis;
pub(crate) mod cost;
mod crt;
pub(crate) mod prime;
mod profile;
mod residues;
mod truncated;
pub(crate) mod walk;

pub(crate) use basis::{Basis, Primes};
pub use crt::release_memory;
pub(crate) use crt::{Bank, WIDE_PRIMES};
pub(crate) use profile::{Moduli, Profile, Transform};
pub(crate) use residues::{Engine, RingBasis};
pub(crate) use truncated::MIN_CHUNK;
