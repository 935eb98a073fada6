//! The polynomial toolbox, against naive algorithms, identities and known answers.

#[path = "../common/mod.rs"]
mod common;

mod division;
mod euclid;
mod naive;
mod points;
