//! Rings, transforms, products and text, through the public interface.

#[path = "../common/mod.rs"]
mod common;

mod mul;
mod ntt;
mod resources;
mod ring;
mod team;
mod text;
