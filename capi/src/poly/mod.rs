//! The polynomial toolbox: how arrays become polynomials, and polynomials arrays.

mod arithmetic;
mod euclid;
mod factor;
mod modulus;
mod points;
mod series;

use std::borrow::Borrow;
use std::ops::Range;

use polyntt::Result;
use polyntt::poly::Poly;

use crate::boundary::{Named, Output, write_all};
use crate::checks::invalid;
use crate::memory::{collect, copied};
use crate::ring::InRing;

impl Named<'_, u64> {
    /// The array as a polynomial over the handle's ring.
    fn poly(&self, handle: &impl InRing) -> Result<Poly> {
        self.part(handle, 0..self.len())
    }

    fn part(&self, handle: &impl InRing, range: Range<usize>) -> Result<Poly> {
        let start = range.start;
        Poly::new(handle.ring(), copied(&self[range])?).map_err(|error| self.blame(error, start))
    }

    /// The array as polynomials of these lengths, one after another.
    fn polys(&self, handle: &impl InRing, lens: &[usize]) -> Result<Vec<Poly>> {
        if lens.iter().try_fold(0usize, |sum, &len| sum.checked_add(len)) != Some(self.len()) {
            let reason = "its length is not the sum of the polynomials' lengths";
            return Err(invalid(self.name, reason));
        }
        let (mut polys, mut start) = (collect(lens.len(), [])?, 0);
        for &len in lens {
            polys.push(self.part(handle, start..start + len)?);
            start += len;
        }
        Ok(polys)
    }
}

/// Writes each polynomial to its output, or none of them.
fn write_polys<P: Borrow<Poly>, const N: usize>(
    outputs: [&mut [u64]; N],
    polys: [P; N],
) -> Result<()> {
    write_all(outputs, polys.each_ref().map(|a| a.borrow().coefficients()))
}

/// Writes polynomials one after another and their lengths, or neither.
fn write_list<'a>(
    words: &mut [u64],
    lens: &mut [usize],
    polys: impl ExactSizeIterator<Item = &'a Poly> + Clone,
) -> Result<()> {
    let each_len = polys.clone().map(|a| a.coefficients().len());
    lens.fits(each_len.len())?;
    words.write_from(each_len.clone().sum(), polys.flat_map(Poly::coefficients).copied())?;
    lens.write_from(each_len.len(), each_len)
}
