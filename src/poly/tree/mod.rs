//! Subproduct trees: many points or many moduli at once, in `O(M(n) log n)`.

mod leaves;
mod moduli;
mod nodes;
mod points;
mod root;

pub use moduli::RemainderTree;
pub use points::SubproductTree;
pub(crate) use points::{Points, evaluate};
