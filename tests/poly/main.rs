//! The polynomial toolbox, against naive algorithms, identities and known answers.

#[path = "../common/mod.rs"]
mod common;

mod arithmetic;
mod composite;
mod division;
mod euclid;
mod factor;
mod few_terms;
mod naive;
mod own_ring;
mod points;
mod samples;
mod series;
mod short;
