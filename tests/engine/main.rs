//! Rings, transforms, products and text, through the public interface.

#[path = "../common/mod.rs"]
mod common;

mod elements;
mod mul;
mod multivariate;
mod ntt;
mod resources;
mod ring;
#[cfg(feature = "serde")]
mod stored;
#[cfg(not(target_family = "wasm"))]
mod team;
mod text;
