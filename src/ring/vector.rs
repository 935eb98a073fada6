//! Vectors of residues: elementwise operations and dot products, in place and on SIMD lanes.
//!
//! Every function refuses unreduced words, slices of unequal length, and `u32` slices for a
//! modulus above 2^32.
//!
//! ```
//! use polyntt::{Zn, ring::vector};
//!
//! let ring = Zn::new(17)?;
//! let mut x = [1u32, 2, 3];
//! vector::add_scaled(&ring, &mut x, &[4, 5, 6], 3)?;
//! assert_eq!(x, [13, 0, 4]);
//! assert_eq!(vector::dot(&ring, &x, &[1, 1, 2])?, 4);
//! # Ok::<(), polyntt::Error>(())
//! ```

use super::slices::Slices;
use super::{Ring, Word, Zn};
use crate::{Error, Result, memory};

fn check_pair<W: Word>(ring: &Zn, x: &[W], y: &[W]) -> Result<()> {
    if x.len() != y.len() {
        return Err(Error::WrongLength { operand: "y", len: y.len(), expected: x.len() });
    }
    ring.check("x", x)?;
    ring.check("y", y)
}

/// `x[i] += y[i]`.
pub fn add<W: Word>(ring: &Zn, x: &mut [W], y: &[W]) -> Result<()> {
    check_pair(ring, x, y).map(|()| ring.vectors().add(x, y))
}

/// `x[i] -= y[i]`.
pub fn sub<W: Word>(ring: &Zn, x: &mut [W], y: &[W]) -> Result<()> {
    check_pair(ring, x, y).map(|()| ring.vectors().sub(x, y))
}

/// `x[i] *= y[i]`.
pub fn mul<W: Word>(ring: &Zn, x: &mut [W], y: &[W]) -> Result<()> {
    check_pair(ring, x, y).map(|()| ring.vectors().mul(x, y))
}

/// `x[i] = -x[i]`.
pub fn neg<W: Word>(ring: &Zn, x: &mut [W]) -> Result<()> {
    ring.check("x", x).map(|()| ring.vectors().neg(x))
}

/// `x[i] *= c`.
pub fn scale<W: Word>(ring: &Zn, x: &mut [W], c: W) -> Result<()> {
    ring.check("c", &[c])?;
    ring.check("x", x).map(|()| ring.vectors().scale(x, c.into()))
}

/// `x[i] += c y[i]`.
pub fn add_scaled<W: Word>(ring: &Zn, x: &mut [W], y: &[W], c: W) -> Result<()> {
    ring.check("c", &[c])?;
    check_pair(ring, x, y).map(|()| ring.vectors().add_scaled(x, y, c.into()))
}

/// The sum of `x[i] y[i]`.
pub fn dot<W: Word>(ring: &Zn, x: &[W], y: &[W]) -> Result<W> {
    check_pair(ring, x, y).map(|()| W::truncate(ring.vectors().dot(x, y)))
}

/// `x[i] = 1 / x[i]`, with one inversion in all and three products for each element.
///
/// # Errors
/// Also that of [`Ring::inv`] for the first element that has no inverse.
pub fn inv<W: Word>(ring: &Zn, x: &mut [W]) -> Result<()> {
    ring.check("x", x)?;
    let mut inverses = memory::with_capacity(x.len())?;
    inverses.extend(x.iter().map(|&x| x.into()));
    ring.slices().invert(&mut inverses)?;
    x.iter_mut().zip(inverses).for_each(|(x, inverse)| *x = W::truncate(inverse));
    Ok(())
}

/// Replaces any words by their residues.
pub fn reduce<W: Word>(ring: &Zn, x: &mut [W]) -> Result<()> {
    ring.check::<W>("x", &[])?;
    x.iter_mut().for_each(|x| *x = W::truncate(ring.integer((*x).into())));
    Ok(())
}
