//! `convolve`.

use std::borrow::Cow;

use num_bigint::BigInt;
use polyntt::{Word, Zn, int, mul};
use pyo3::prelude::*;

use crate::arrays::{self, Integers, Plain};
use crate::domain::{AnyRing, Domain, with_ring};
use crate::error::{Result, check_room, filled};
use crate::scalars::{self, Int};
use crate::{Object, run};

/// The product of two polynomials: `len(a) + len(b) - 1` coefficients, or none if either has none.
///
/// With `mod`, the result is `uint32` if both operands are and its residues fit, otherwise `uint64`, and
/// past 2^64 Python's integers. Without, it is exact: `int64` if it fits, and else Python's integers.
///
/// >>> convolve([1, 2, 3], [4, -5], mod=17)
/// array([4, 3, 2, 2], dtype=uint64)
/// >>> convolve([1, 2**62], [-1, 4])
/// array([-1, -4611686018427387900, 18446744073709551616], dtype=object)
#[pyfunction]
#[pyo3(signature = (a, b, r#mod = None))]
pub fn convolve<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    r#mod: Option<AnyRing>,
) -> Result<Object<'py>> {
    let (py, a, b) = (a.py(), Integers::list(a)?, Integers::list(b)?);
    let len = if a.len() == 0 || b.len() == 0 { 0 } else { a.len() + b.len() - 1 };
    match &r#mod {
        None => exact(py, &a, &b, len),
        Some(AnyRing::Word(ring)) if is_narrow(ring, &a) && is_narrow(ring, &b) => {
            on_words::<u32>(py, ring, [&a, &b], len)
        }
        Some(AnyRing::Word(ring)) => on_words::<u64>(py, ring, [&a, &b], len),
        Some(ring) => with_ring!(ring, ring => on_elements(py, ring, &a, &b, len)),
    }
}

/// Whether results for these integers are `uint32`.
pub fn is_narrow(ring: &Zn, a: &Integers<'_>) -> bool {
    ring.modulus() <= 1 << 32 && a.slice::<u32>().is_some()
}

/// The caller's memory, if the words there are right whenever they are below the modulus.
pub fn as_words<'a, W: Plain>(ring: &Zn, a: &'a Integers<'_>) -> Option<&'a [W]> {
    let may_be_signed = size_of::<W>() == 8 && ring.modulus() <= 1 << 63;
    a.slice().or_else(|| a.slice::<i64>().filter(|_| may_be_signed).map(bytemuck::cast_slice))
}

pub fn narrowed<W: Plain>(word: u64) -> W {
    bytemuck::cast_slice(&[word])[usize::from(cfg!(target_endian = "big") && size_of::<W>() == 4)]
}

fn reduced<'a, W: Plain>(ring: &Zn, a: &Integers<'_>) -> Result<Cow<'a, [W]>> {
    Ok(a.map(|x| ring.element(x).map(narrowed))?.into())
}

/// A new array that `work` fills from two operands. The library checks those anyway, so the caller's
/// words are copied and reduced only if it refuses them.
pub fn with_residues<'py, W: Word + Plain>(
    py: Python<'py>,
    ring: &Zn,
    [a, b]: [&Integers<'_>; 2],
    shape: &[usize],
    work: impl Fn(&mut [W], &[W], &[W]) -> polyntt::Result<()> + Sync,
) -> Result<Object<'py>> {
    let hopeful =
        |a| as_words::<W>(ring, a).map_or_else(|| reduced(ring, a), |words| Ok(words.into()));
    arrays::new(py, shape, |out| {
        let mut attempt = |a: &[W], b: &[W]| run(py, out.len(), || work(out, a, b));
        match attempt(&hopeful(a)?, &hopeful(b)?) {
            Err(polyntt::Error::Unreduced { .. }) => {
                Ok(attempt(&reduced(ring, a)?, &reduced(ring, b)?)?)
            }
            outcome => Ok(outcome?),
        }
    })
}

fn on_words<'py, W: Word + Plain>(
    py: Python<'py>,
    ring: &Zn,
    operands: [&Integers<'_>; 2],
    len: usize,
) -> Result<Object<'py>> {
    with_residues::<W>(py, ring, operands, &[len], |out, a, b| mul::product(ring, out, a, b))
}

fn on_elements<'py>(
    py: Python<'py>,
    ring: &impl Domain,
    a: &Integers<'_>,
    b: &Integers<'_>,
    len: usize,
) -> Result<Object<'py>> {
    let (a, b, mut out) =
        (ring.elements(a)?, ring.elements(b)?, filled(ring.zero(), ring.room_for(len)?)?);
    run(py, len * ring.weight(), || ring.middle_product(&mut out, &a, &b, 0))?;
    ring.array(py, &[len], &out)
}

/// The integers as `i64`, if they fit.
fn signed<'a>(a: &'a Integers<'_>) -> Result<Option<Cow<'a, [i64]>>> {
    if let Some(words) = a.slice() {
        return Ok(Some(words.into()));
    }
    let (mut words, mut all_fit) = (filled(0, a.len())?, true);
    a.each(|k, x| {
        match x {
            Int::Small(x) if x == i128::from(x as i64) => words[k] = x as i64,
            _ => all_fit = false,
        }
        Ok(())
    })?;
    Ok(all_fit.then(|| words.into()))
}

fn exact<'py>(
    py: Python<'py>,
    a: &Integers<'_>,
    b: &Integers<'_>,
    len: usize,
) -> Result<Object<'py>> {
    let largest = |a: &[i64]| u128::from(a.iter().fold(0, |bits, x| bits | x.unsigned_abs()));
    let product = match (signed(a)?, signed(b)?) {
        (Some(a), Some(b))
            if (largest(&a) * largest(&b)).saturating_mul(a.len().min(b.len()) as u128) >> 63
                == 0 =>
        {
            let [a, b] = [&a, &b].map(|words| (bytemuck::cast_slice(words), 1));
            return arrays::new::<i64>(py, &[len], |out| {
                Ok(run(py, len, || {
                    int::limbs::poly_product((bytemuck::cast_slice_mut(out), 1), a, b)
                })?)
            });
        }
        (Some(a), Some(b)) => run(py, len, || int::poly_product_i64(&a, &b))?,
        _ => {
            check_room(len, 64)?;
            let (a, b) = (a.map(|x| Ok(x.into_big()))?, b.map(|x| Ok(x.into_big()))?);
            py.detach(|| int::poly_product(&a, &b))?
        }
    };
    integer_array(py, &[len], product.iter().chain(std::iter::repeat(&BigInt::ZERO)).take(len))
}

/// An array of `int64` if all the integers fit that, and else of Python's own.
pub fn integer_array<'a, 'py>(
    py: Python<'py>,
    shape: &[usize],
    integers: impl Iterator<Item = &'a BigInt> + Clone,
) -> Result<Object<'py>> {
    if integers.clone().any(|x| i64::try_from(x).is_err()) {
        return arrays::from_objects(py, shape, integers.map(|x| scalars::from_big(py, x)));
    }
    arrays::new(py, shape, |out| {
        out.iter_mut().zip(integers).for_each(|(out, x)| *out = i64::try_from(x).unwrap_or(0));
        Ok(())
    })
}
