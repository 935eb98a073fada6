//! Linear algebra against plain elimination, identities and known answers.

#[path = "../common/mod.rs"]
mod common;

mod bivariate;
mod dense;
mod integer;
mod oracle;
mod sparse;
mod structured;
mod text;
