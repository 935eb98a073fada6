//! Number-theoretic transforms, in the caller's own convention.
//!
//! A [`Plan`] evaluates a polynomial at the powers of a root of unity, in place, for any prime
//! below 2^64 and any length that divides `p - 1`, in `O(n log n)`.
//!
//! ```
//! use polyntt::{Zn, ntt::Plan};
//!
//! let plan = Plan::new(&Zn::new(769)?, 4)?;
//! let mut data = [1u32, 2, 3, 4];
//! plan.forward(&mut data)?;
//! assert_eq!(data, [10, 643, 767, 122]);
//! plan.inverse(&mut data)?;
//! assert_eq!(data, [1, 2, 3, 4]);
//! # Ok::<(), polyntt::Error>(())
//! ```

mod bluestein;
mod builder;
pub(crate) mod coset;
pub(crate) mod extension;
mod general;
mod lengths;
mod mixed_radix;
pub(crate) mod permute;
mod plan;
mod pointwise;
mod power_of_two;

pub use builder::{Builder, Root};
pub use lengths::primes;
pub use plan::Plan;

use polyntt_kernels::Modulus;

use crate::{Result, memory};

/// What a transform computes: point `j` is `first ratio^j`.
#[derive(Clone, Copy, Debug)]
struct Convention {
    points: usize,
    block_len: usize,
    bit_reversed: bool,
    root: u64,
    first: u64,
    ratio: u64,
}

/// Polynomial products. Bluestein's method and products of long blocks need them, and `mul` needs
/// plans for its cosets, so `mul` implements this for the ring.
pub(crate) trait Convolve {
    /// Fills `out` with the coefficients of `a b` from degree `start` on.
    fn window(&self, out: &mut [u64], a: &[u64], b: &[u64], start: usize) -> Result<()>;
}

/// `first ratio^i` for `i < len`.
fn geometric(p: Modulus, first: u64, ratio: u64, len: usize) -> Result<Vec<u64>> {
    let mut terms = memory::with_capacity(len)?;
    terms.extend(std::iter::successors(Some(first), |&x| Some(p.mul(x, ratio))).take(len));
    Ok(terms)
}

/// `1 / x` modulo the prime `p`.
fn invert(p: Modulus, x: u64) -> u64 {
    p.pow(x, p.max() - 1)
}
