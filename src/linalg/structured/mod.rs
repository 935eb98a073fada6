//! Matrices that `O(n)` elements describe, and whose products and solutions are quasi-linear.

mod points;
mod quasi_toeplitz;
mod schur;
mod toeplitz;
mod vectors;

pub use points::{Cauchy, Vandermonde};
pub use quasi_toeplitz::QuasiToeplitz;
pub use toeplitz::{Hankel, Toeplitz};
