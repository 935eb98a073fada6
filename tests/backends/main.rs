//! Every kernel on every back end, against integer arithmetic.
//!
//! This is one binary with modest sizes, so that emulators can run it: see `tools/emulation`.

#[path = "../common/mod.rs"]
mod common;

mod codes;
mod int;
mod linalg;
mod poly;
mod products;
mod transforms;
