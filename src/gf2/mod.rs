//! Polynomials and matrices over GF(2), with 64 coefficients to a word.
//!
//! Bit `i` of word `j` is coefficient or column `64 j + i`, as in NTL, gf2x and M4RI. The types of
//! [`poly`](crate::poly) and [`linalg`](crate::linalg) run on the same code when their modulus is
//! 2; these spare the packing, and 63 parts in 64 of the memory.
//!
//! Every function can also find that memory has run out, or that `POLYNTT_BACKEND` is unusable.
//!
//! ```
//! use polyntt::gf2::Poly;
//!
//! let (aes, a) = (Poly::new([0x11B]), Poly::new([0x53]));
//! assert!(aes.is_irreducible()?);
//! assert_eq!(a.inv_mod(&aes)?.words(), [0xCA]);
//! # Ok::<(), polyntt::Error>(())
//! ```

mod matrix;
mod poly;

pub use matrix::Matrix;
pub use poly::Poly;
use polyntt_kernels::StackWords;

use crate::mul::bits::{Bits, bit_len, trim};
use crate::{Error, Result};

/// `out = a b`, padded with zeros, in `O(n log n log log n)`. If `a` is `b`, in `O(n)`.
///
/// # Errors
/// `out` cannot hold `deg a + deg b + 1` coefficients.
///
/// ```
/// let mut c = [0; 2];
/// polyntt::gf2::product(&mut c, &[1 << 63 | 1], &[0b11])?;
/// assert_eq!(c, [1 << 63 | 0b11, 1]);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[inline]
pub fn product(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (bits, a, b) = (Bits::detect()?, trim(a), trim(b));
    let Some((head, padding)) = out.split_at_mut_checked(a.len() + b.len()) else {
        return tight_product(bits, out, a, b);
    };
    bits.product_into(head, a, b)?;
    if !padding.is_empty() {
        padding.fill(0);
    }
    Ok(())
}

/// As [`product`], into fewer words than the operands have.
fn tight_product(bits: &Bits, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    if a.is_empty() || b.is_empty() {
        out.fill(0);
        return Ok(());
    }
    let needed = (bit_len(a) + bit_len(b) - 1).div_ceil(64);
    if out.len() < needed {
        return Err(Error::OutputTooShort { len: out.len(), needed });
    }
    if needed >= 256 {
        return bits.product(a, b).map(|product| out.copy_from_slice(&product));
    }
    let mut space = StackWords::<256>::default();
    let product = space.zeros(needed + 1);
    bits.product_into(product, a, b).map(|()| out.copy_from_slice(&product[..needed]))
}
