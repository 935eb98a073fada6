//! The polynomial toolbox, against naive algorithms, identities and known answers.

#[path = "../common/mod.rs"]
mod common;

mod arithmetic;
mod division;
mod euclid;
mod factor;
mod naive;
mod own_ring;
mod points;
mod series;
mod short;
