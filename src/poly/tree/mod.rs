//! Subproduct trees: many points or many moduli at once, in `O(M(n) log n)`.

pub(super) mod interpolation;
mod leaves;
mod moduli;
mod nodes;
mod points;
mod root;

pub use moduli::RemainderTree;
pub use points::SubproductTree;
pub(super) use points::check_values;
pub(crate) use points::{Points, evaluate, from_roots};
