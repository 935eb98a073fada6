//! The polynomial toolbox. Every export here reads lists of words and writes lists of words.

mod arithmetic;
mod euclid;
mod factor;
mod modulus;
mod points;
mod series;

use std::borrow::Cow;
use std::ops::Deref;

use polyntt::poly::Poly;
use polyntt::{Error, Result, Zn};

use crate::boundary::{call, invalid};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// An object whose operands belong to one ring.
trait Handle {
    fn ring(&self) -> &Zn;
}

impl Handle for polyntt_ring {
    fn ring(&self) -> &Zn {
        &self.0
    }
}

/// A caller's array.
struct Input<'a> {
    ring: &'a Zn,
    name: &'static str,
    words: Cow<'a, [u64]>,
}

impl Deref for Input<'_> {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.words
    }
}

impl Input<'_> {
    fn poly(&self) -> Result<Poly> {
        self.part(0, self.len())
    }

    fn part(&self, start: usize, len: usize) -> Result<Poly> {
        Poly::new(self.ring, collect(len, self[start..][..len].iter().copied())?).map_err(|error| {
            match error {
                Error::Unreduced { index, value, .. } => {
                    Error::Unreduced { operand: self.name, index: start + index, value }
                }
                other => other,
            }
        })
    }

    /// Polynomials of these lengths, one after another.
    fn polys(&self, lens: &[u64]) -> Result<Vec<Poly>> {
        if lens.iter().map(|&len| u128::from(len)).sum::<u128>() != self.len() as u128 {
            return Err(invalid(
                self.name,
                "its length is not the sum of the polynomials' lengths",
            ));
        }
        let (mut polys, mut start) = (collect(lens.len(), [])?, 0);
        for &len in lens {
            polys.push(self.part(start, len as usize)?);
            start += len as usize;
        }
        Ok(polys)
    }
}

/// A vector with room for `len` items, and these in it.
fn collect<T>(len: usize, items: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let mut all = Vec::new();
    all.try_reserve_exact(len)
        .map_err(|_| Error::OutOfMemory { bytes: len.saturating_mul(size_of::<T>()) })?;
    all.extend(items);
    Ok(all)
}

/// The coefficients of polynomials one after another, and their lengths.
fn joined<'a>(polys: impl ExactSizeIterator<Item = &'a Poly> + Clone) -> Result<[Vec<u64>; 2]> {
    let lens = collect(polys.len(), polys.clone().map(|a| a.coefficients().len() as u64))?;
    let total = lens.iter().sum::<u64>() as usize;
    Ok([collect(total, polys.flat_map(Poly::coefficients).copied())?, lens])
}

fn one(a: Poly) -> [Vec<u64>; 1] {
    [a.into_coefficients()]
}

fn two((a, b): (Poly, Poly)) -> [Vec<u64>; 2] {
    [a, b].map(Poly::into_coefficients)
}

/// The body of an export. Nothing is written unless every result fits.
unsafe fn export<H: Handle, const I: usize, const O: usize>(
    (name, handle): (&'static str, *const H),
    outputs: [(&'static str, *mut u64, usize); O],
    inputs: [(&'static str, *const u64, usize); I],
    operation: impl FnOnce(&H, &[Input<'_>; I]) -> Result<[Vec<u64>; O]>,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (handle, outputs) = unsafe {
            (
                args.handle(name, handle)?,
                all(outputs.map(|(name, data, len)| args.output(name, data, len)))?,
            )
        };
        let inputs = all(inputs.map(|(name, data, len)| {
            // SAFETY: the crate's contract.
            Ok(Input { ring: handle.ring(), name, words: unsafe { args.input(name, data, len) }? })
        }))?;
        let results = operation(handle, &inputs)?;
        outputs.iter().zip(&results).try_for_each(|(out, result)| out.fits(result.len()))?;
        outputs.into_iter().zip(&results).try_for_each(|(out, result)| out.write(result))
    })
}

/// The values, or the first error.
fn all<T, const N: usize>(results: [Result<T>; N]) -> Result<[T; N]> {
    match results.iter().find_map(|result| result.as_ref().err()) {
        Some(error) => Err(error.clone()),
        None => {
            Ok(results.map(|result| result.unwrap_or_else(|_| unreachable!("none is an error"))))
        }
    }
}
