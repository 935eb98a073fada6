//! Vectors of residues: elementwise operations and dot products, on SIMD lanes.
//!
//! The verbs work in place, and the nouns write an output apart from their operands.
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

use std::ops::RangeInclusive;

use polyntt_kernels::vectors::{Addition, Multiplication, Operands};

use super::slices::Slices;
use super::{Ring, Word, Zn};
use crate::error::check_length;
use crate::{Error, Result, memory};

fn check_pair<W: Word>(ring: &Zn, x: &[W], y: &[W]) -> Result<()> {
    check_length("y", y.len(), x.len())?;
    ring.check("x", x)?;
    ring.check("y", y)
}

/// The slices of an operation whose output is apart, checked.
fn apart<'a, W: Word>(
    ring: &Zn,
    out: &'a mut [W],
    x: &'a [W],
    y: &'a [W],
) -> Result<Operands<'a, W>> {
    check_length("out", out.len(), x.len())?;
    check_pair(ring, x, y).map(|()| Operands::apart(out, x, y))
}

/// Refuses `x` unless its words are residues.
pub fn check<W: Word>(ring: &Zn, x: &[W]) -> Result<()> {
    ring.check("x", x)
}

/// `out[i] = x[i] + y[i]`.
pub fn sum<W: Word>(ring: &Zn, out: &mut [W], x: &[W], y: &[W]) -> Result<()> {
    apart(ring, out, x, y).map(|slices| ring.vectors().addition(Addition::Add, slices))
}

/// `out[i] = x[i] - y[i]`.
pub fn difference<W: Word>(ring: &Zn, out: &mut [W], x: &[W], y: &[W]) -> Result<()> {
    apart(ring, out, x, y).map(|slices| ring.vectors().addition(Addition::Sub, slices))
}

/// `out[i] = x[i] y[i]`.
pub fn product<W: Word>(ring: &Zn, out: &mut [W], x: &[W], y: &[W]) -> Result<()> {
    apart(ring, out, x, y).map(|slices| ring.vectors().multiplication(Multiplication::Mul, slices))
}

/// `out[i] = c x[i]`.
pub fn scaled<W: Word>(ring: &Zn, out: &mut [W], x: &[W], c: W) -> Result<()> {
    check_length("out", out.len(), x.len())?;
    ring.check("c", &[c])?;
    ring.check("x", x)?;
    ring.vectors().multiplication(Multiplication::Scale(c.into()), Operands::apart(out, x, x));
    Ok(())
}

/// `sum[i] += x[i] y[i]`, in one pass.
///
/// ```
/// let mut sum = [1u64, 16];
/// polyntt::ring::vector::add_product(&polyntt::Zn::new(17)?, &mut sum, &[2, 3], &[4, 5])?;
/// assert_eq!(sum, [9, 14]);
/// # Ok::<(), polyntt::Error>(())
/// ```
pub fn add_product<W: Word>(ring: &Zn, sum: &mut [W], x: &[W], y: &[W]) -> Result<()> {
    check_length("sum", sum.len(), x.len())?;
    if y.len() == x.len() && try_add_product(ring, sum, x, y) {
        return Ok(());
    }
    ring.check("sum", sum)?;
    check_pair(ring, x, y)
}

/// `sum[i] += x[i] y[i]` on slices of one length, if they hold residues. The words are checked on
/// the way, and what has been added before a fault is taken off again.
#[inline]
pub(crate) fn try_add_product<W: Word>(ring: &Zn, sum: &mut [W], x: &[W], y: &[W]) -> bool {
    if !ring.fits::<W>() {
        return false;
    }
    let (vectors, len) = (ring.vectors(), sum.len());
    let done = vectors.add_products(sum, x, y);
    if done < len {
        vectors.neg(&mut sum[..done]);
        vectors.add_products(&mut sum[..done], x, y);
        vectors.neg(&mut sum[..done]);
    }
    done == len
}

/// `x[i] += c`.
pub fn add_constant<W: Word>(ring: &Zn, x: &mut [W], c: W) -> Result<()> {
    add_where(ring, x, W::default()..=W::truncate(u64::MAX), c)
}

/// `x[i] += c` where `x[i]` lies in `range`. With the upper half of the residues as the range, this
/// carries centred residues to a larger modulus.
pub fn add_where<W: Word>(ring: &Zn, x: &mut [W], range: RangeInclusive<W>, c: W) -> Result<()> {
    ring.check("c", &[c])?;
    ring.check("x", x)?;
    if !range.is_empty() {
        let [least, greatest, c] = [*range.start(), *range.end(), c].map(Into::into);
        ring.vectors().addition(Addition::Where { least, greatest, c }, Operands::one(x));
    }
    Ok(())
}

/// An addition in place, which checks the words on its way. `undo` takes back what it has done
/// before a fault.
#[inline(always)]
fn update<W: Word>(
    ring: &Zn,
    x: &mut [W],
    y: Option<&[W]>,
    operation: Addition,
    undo: Addition,
) -> Result<()> {
    if ring.fits::<W>() && y.is_none_or(|y| y.len() == x.len()) {
        let done = ring.vectors().checked_addition(operation, Operands { out: x, x: None, y });
        if done == x.len() {
            return Ok(());
        }
        ring.vectors().addition(undo, Operands { out: &mut x[..done], x: None, y });
    }
    Err(refusal(ring, x, y.unwrap_or(x)))
}

/// Why a kernel that checks its operands has refused them.
#[cold]
fn refusal<W: Word>(ring: &Zn, x: &[W], y: &[W]) -> Error {
    check_pair(ring, x, y).expect_err("the kernels refuse only what the checks do")
}

/// `x[i] += y[i]`.
pub fn add<W: Word>(ring: &Zn, x: &mut [W], y: &[W]) -> Result<()> {
    update(ring, x, Some(y), Addition::Add, Addition::Sub)
}

/// `x[i] -= y[i]`.
pub fn sub<W: Word>(ring: &Zn, x: &mut [W], y: &[W]) -> Result<()> {
    update(ring, x, Some(y), Addition::Sub, Addition::Add)
}

/// `x[i] *= y[i]`.
pub fn mul<W: Word>(ring: &Zn, x: &mut [W], y: &[W]) -> Result<()> {
    check_pair(ring, x, y).map(|()| ring.vectors().mul(x, y))
}

/// `x[i] = -x[i]`.
pub fn neg<W: Word>(ring: &Zn, x: &mut [W]) -> Result<()> {
    update(ring, x, None, Addition::Neg, Addition::Neg)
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
    let fits = x.len() == y.len() && ring.fits::<W>();
    let sum = fits.then(|| ring.vectors().checked_dot(x, y)).flatten();
    sum.map(W::truncate).ok_or_else(|| refusal(ring, x, y))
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
    ring.vectors().multiplication(Multiplication::Reduce, Operands::one(x));
    Ok(())
}
