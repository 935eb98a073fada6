//! Arithmetic on slices of elements of GF(2^m), held as the bits of polynomials in `z`.
//!
//! The passes are written once, over three ways to multiply: table shuffles on bytes, carry-less
//! products on words, and logarithms where the CPU has no carry-less multiplier.

mod carryless;
mod logarithms;
#[cfg(target_arch = "aarch64")]
mod neon;
mod passes;
mod portable;
mod shuffles;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use carryless::{BinaryModulus, carryless_kernels};
pub use logarithms::Logarithms;
pub use shuffles::byte_kernels;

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
