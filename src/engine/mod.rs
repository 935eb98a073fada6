//! Products by transforms modulo one or several primes: their tables, their order and their cost.
//!
//! Nothing here knows a ring. A [`Basis`] takes coefficients from a source to an *image*,
//! multiplies images, and takes them back to residues modulo each prime. An [`Engine`] goes on from
//! there to a ring's elements, by its [`Codec`], and `int` to limbs.

pub(crate) mod additive;
mod basis;
pub(crate) mod cost;
mod crt;
pub(crate) mod prime;
mod profile;
mod residues;
mod ring;
mod truncated;
pub(crate) mod walk;

pub(crate) use basis::{Basis, Input, Primes};
pub use crt::release_memory;
pub(crate) use crt::{Bank, MANY_PRIMES, WIDE_PRIMES};
pub(crate) use profile::{Moduli, Profile, Transform};
pub(crate) use residues::WordCodec;
pub(crate) use ring::{Codec, Engine, RingBasis, Supply};
pub(crate) use truncated::MIN_CHUNK;
