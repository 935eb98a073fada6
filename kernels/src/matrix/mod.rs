//! Products of dense and of sparse matrices modulo any `n`, with the reduction delayed over sums.

mod block;
mod direct;
mod lanes;
mod medium;
mod packed;
mod sparse;

pub use block::{Block, BlockMut};
pub use direct::add_direct_product;
pub use packed::PackedProduct;
pub use sparse::{Entry, Panel, SparseRows};
