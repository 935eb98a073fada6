//! Rings: the traits that the algorithms ask for, and the integers modulo a word.

pub(crate) mod log;
mod prime;
pub(crate) mod slices;
mod sqrt;
mod traits;
pub mod vector;
mod word;
mod zn;

pub use prime::is_prime;
pub(crate) use prime::{factor, primitive_root};
pub use traits::{FiniteField, Ring};
pub use word::Word;
pub use zn::Zn;
