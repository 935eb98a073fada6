//! Linear algebra against plain elimination, identities and known answers.

#[path = "../common/mod.rs"]
mod common;

mod bivariate;
mod checkpoints;
mod composite;
mod dense;
mod elimination;
mod integer;
mod oracle;
mod similarity;
mod sparse;
mod structured;
mod text;
