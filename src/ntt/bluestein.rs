//! Bluestein's transform of any length, as one middle product.
//!
//! With `T(k) = k (k - 1) / 2`, `j k = T(j + k) - T(j) - T(k)`. So `A[k]` is `w^-T(k)` times the sum
//! of `a[j] w^-T(j) w^T(j + k)`, which needs no square root of `w`.

use polyntt_kernels::Modulus;

use super::{Convolve, geometric, invert};
use crate::{Result, Zn, memory};

pub(super) struct Bluestein {
    /// `w^T(k)` for `k < 2n - 1`.
    chirp: Vec<u64>,
    /// `w^-T(k)` for `k < n`.
    inverse_chirp: Vec<u64>,
}

fn chirp(p: Modulus, w: u64, len: usize) -> Result<Vec<u64>> {
    let (mut terms, mut product) = (geometric(p, 1, w, len)?, 1);
    for term in &mut terms {
        (*term, product) = (product, p.mul(product, *term));
    }
    Ok(terms)
}

impl Bluestein {
    pub fn new(p: Modulus, len: usize, root: u64) -> Result<Self> {
        memory::check_len("the length of Bluestein's product", 3 * len as u128)?;
        Ok(Self {
            chirp: chirp(p, root, 2 * len - 1)?,
            inverse_chirp: chirp(p, invert(p, root), len)?,
        })
    }

    pub fn forward(&self, ring: &Zn, data: &mut [u64], spare: &mut [u64]) -> Result<()> {
        spare.copy_from_slice(data);
        ring.vectors().mul(spare, &self.inverse_chirp);
        spare.reverse();
        ring.window(data, &self.chirp, spare, data.len() - 1)?;
        ring.vectors().mul(data, &self.inverse_chirp);
        Ok(())
    }
}
