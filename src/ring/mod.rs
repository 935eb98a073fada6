//! Rings: the traits that the algorithms ask for, and the integers modulo a word.

mod factorials;
pub(crate) mod integers;
mod log;
mod power;
mod prime;
mod roots;
pub(crate) mod slices;
mod traits;
pub mod vector;
mod word;
mod zn;

pub use factorials::Factorials;
pub use log::DiscreteLog;
pub(crate) use power::power;
pub use prime::{factor, is_prime};
pub(crate) use prime::{jacobi, primitive_root};
pub use traits::{FiniteField, Ring};
pub use word::Word;
pub use zn::Zn;
