//! Moduli of several limbs, against num-bigint.

#[path = "../common/mod.rs"]
mod common;

mod products;
mod ring;
mod toolbox;
mod transforms;
