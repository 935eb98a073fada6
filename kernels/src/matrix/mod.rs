//! Products of dense and of sparse matrices modulo any `n`, with the reduction delayed over sums.

mod block;
mod direct;
mod packed;
mod patterns;
mod sparse;
#[cfg(target_arch = "x86_64")]
mod tiled;

pub use block::{Block, BlockMut};
pub use packed::PackedProduct;
pub(crate) use packed::{one_plane, planes};
pub use patterns::add_signs;
pub use sparse::{Panel, SparseRows};
#[cfg(target_arch = "x86_64")]
pub(crate) use tiled::Tiled;

use crate::arithmetic::{Small, Sums};
use crate::lanes::Vector64;

/// Products of matrices modulo one `n`.
pub trait Matrices: Send + Sync {
    /// `out += a b`, for shapes too small or too thin to repay packing.
    fn add_product(&self, out: BlockMut<u64>, a: Block<u64>, b: Block<u64>);

    /// As many vectors side by side as keep the lanes busy. Modulo 2, those are 64 to 512, and
    /// `count` at least if that is in range.
    fn wide_panel(&self, count: usize) -> Panel;

    /// `out = a x`, or `out += a x` if `add` is set, where `panel` is a wide one or a single
    /// vector.
    fn multiply_panel(&self, panel: Panel, out: &mut [u64], a: SparseRows, x: &[u64], add: bool);
}

/// For `n < 2^31`, where a panel has a residue in each half of a word.
pub(crate) struct Paired<V: Vector64>(pub Small<V>);

/// For any `n`, with a residue in each word.
pub(crate) struct Unpaired<S>(pub S);

impl<V: Vector64> Matrices for Paired<V> {
    fn add_product(&self, out: BlockMut<u64>, a: Block<u64>, b: Block<u64>) {
        vectorized!(self.0, direct::add_product(self.0, out, a, b));
    }

    fn wide_panel(&self, count: usize) -> Panel {
        match self.0.modulus().get() {
            2 => Panel::wide(count.clamp(64, sparse::BIT_WIDTH).next_power_of_two(), 1),
            _ => Panel::wide(sparse::WIDTH.max(2 * V::LANES), 32),
        }
    }

    fn multiply_panel(&self, panel: Panel, out: &mut [u64], a: SparseRows, x: &[u64], add: bool) {
        match const { V::LANES } {
            _ if self.0.modulus().get() == 2 => {
                vectorized!(self.0, patterns::binary(panel, out, a, x, add))
            }
            _ if panel == Panel::SINGLE => sparse::single(self.0.modulus(), out, a, x, add),
            1 => vectorized!(self.0, sparse::paired::<V, 4>(self.0, out, a, x, add)),
            2 => vectorized!(self.0, sparse::paired::<V, 2>(self.0, out, a, x, add)),
            _ => vectorized!(self.0, sparse::paired::<V, 1>(self.0, out, a, x, add)),
        }
    }
}

impl<S: Sums> Matrices for Unpaired<S> {
    fn add_product(&self, out: BlockMut<u64>, a: Block<u64>, b: Block<u64>) {
        vectorized!(self.0, direct::add_product(self.0, out, a, b));
    }

    fn wide_panel(&self, _: usize) -> Panel {
        Panel::wide(sparse::WIDTH, 64)
    }

    fn multiply_panel(&self, panel: Panel, out: &mut [u64], a: SparseRows, x: &[u64], add: bool) {
        if panel == Panel::SINGLE {
            return sparse::single(self.0.modulus(), out, a, x, add);
        }
        vectorized!(self.0, sparse::unpaired(self.0, out, a, x, add));
    }
}
