//! Arithmetic in characteristic two.
//!
//! There are two multipliers. `Carryless` multiplies words, and a
//! `Mapper` applies a linear map to each byte of a vector, by table shuffles or by
//! GFNI. Everything else is written once over one of them.
//!
//! | on words | on bytes | |
//! |---|---|---|
//! | `carryless`, `logarithms` | `bytes` | GF(2^m), for the `passes` over slices |
//! | `bits`, `schoolbook` | `matrix` | packed polynomials; matrices of maps, for shards and packed matrices |
//! | `words` | `pairs` | the additive transform over GF(2^64) and over GF(2^16) |

mod bits;
mod bytes;
mod cantor;
mod carryless;
mod logarithms;
mod maps;
mod matrix;
#[cfg(target_arch = "aarch64")]
mod neon;
mod pairs;
mod passes;
mod portable;
mod schoolbook;
mod words;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use bits::{BitKernels, ROW_WORDS, bit_kernels};
pub use cantor::{pair_point, pair_product};
pub use carryless::BinaryModulus;
pub use logarithms::Logarithms;
pub use maps::{ByteKernels, Map, byte_kernels};
pub use pairs::PairTransform;
pub use schoolbook::MAX_SCHOOLBOOK_WORDS;
pub use words::{MAX_SUBTREE_WORDS, WORD_GRAIN, WordTransform};

use crate::transform::Direction;

/// The most bytes that a pass reads at once.
pub const BLOCK_BYTES: usize = 128;

/// Operations on reduced elements of one field, held in `W`.
///
/// Where `x` is updated from `y`, it is at least as long, and the excess stays as it is.
pub trait BinaryVectors<W>: Send + Sync {
    /// `a b`.
    fn product(&self, a: W, b: W) -> W;
    /// `x += y`.
    fn add(&self, x: &mut [W], y: &[W]);
    /// `x[i] *= y[i]`.
    fn mul(&self, x: &mut [W], y: &[W]);
    /// `x *= c`.
    fn scale(&self, x: &mut [W], c: W);
    /// `x += c y`.
    fn add_scaled(&self, x: &mut [W], y: &[W], c: W);
    /// The sum of `x[i] y[i]` over the shorter length.
    fn dot(&self, x: &[W], y: &[W]) -> W;
    /// Sets `out[j]` to the sum of `weights[i] rows[i stride + j]`. It is fastest if
    /// [`BLOCK_BYTES`] of anything follow the last row.
    fn combine(&self, out: &mut [W], weights: &[W], rows: &[W], stride: usize);
    /// Fills `out` with the coefficients of the polynomial `a b` from degree `start` on, in
    /// quadratic time. `padded` is `b` with [`BLOCK_BYTES`] of zeros on either side.
    fn schoolbook(&self, out: &mut [W], a: &[W], padded: &[W], start: usize);
}

/// What a layer does to the halves of a node whose twiddle is `t`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Butterfly {
    /// `low += t high`, and then `high += low`.
    Forward,
    /// The same steps in the other order, which undoes them.
    Inverse,
    /// Only `low += t high`.
    Lower,
}

impl From<Direction> for Butterfly {
    fn from(way: Direction) -> Self {
        if way == Direction::Forward { Self::Forward } else { Self::Inverse }
    }
}

/// The layers of an additive transform. Node `i` has the children `2i` and `2i + 1`, and whatever
/// its size, point `2i` of the field as its twiddle.
pub trait Additive<W>: Send + Sync {
    /// `x += y`, for `x` at least as long.
    fn add(&self, x: &mut [W], y: &[W]);
    /// One layer, on matching parts of the halves of a node.
    fn layer(&self, butterfly: Butterfly, halves: [&mut [W]; 2], node: usize);
    /// All the layers of a node whose points have `width` items each.
    fn subtree(&self, way: Direction, data: &mut [W], width: usize, node: usize);
}
