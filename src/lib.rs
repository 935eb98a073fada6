//! Number-theoretic transforms and quasi-linear polynomial arithmetic for word-size moduli.

#![forbid(unsafe_code)]

mod backend;
mod error;
mod memory;
mod threads;
mod thresholds;

// Each of these uses only those above it.
pub mod ring;

pub mod ntt;

pub mod mul;

pub mod int;

pub mod poly;

pub mod field;

pub mod linalg;

pub mod codes;

pub use backend::Backend;
pub use error::{Error, Result};
pub use memory::MAX_LEN;
pub use mul::PolyRing;
pub use mul::crt::release_memory;
pub use ring::{Ring, Word, Zn};
pub use threads::set_threads;
