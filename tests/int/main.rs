//! Big integers and big coefficients, against num-bigint and against identities.

#[path = "../common/mod.rs"]
mod common;

mod crt;
mod divide;
mod gcd;
mod numbers;
mod poly;
mod product;
mod radix;
