//! A plan's work along one axis of an array.

use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use polyntt::big::{self, Residue};
use polyntt::ring::{FiniteField, vector};
use polyntt::{Error, Word, Zn, ntt};
use pyo3::prelude::*;

use crate::arrays::{self, Integers, Plain};
use crate::convolve::{as_words, is_narrow, narrowed, with_residues};
use crate::domain::{AnyRing, Domain};
use crate::error::{Result, bad_type, bad_value, collect, filled};
use crate::{Object, run};

#[derive(Clone)]
pub enum AnyPlan {
    Word(ntt::Plan),
    Big(big::Plan),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    Inverse,
}

/// An axis, counted from the end if it is negative.
pub fn axis(shape: &[usize], axis: isize) -> Result<usize> {
    let from_start =
        if axis < 0 { shape.len().checked_add_signed(axis) } else { Some(axis as usize) };
    let no_such = || bad_value(format!("an array of {} axes has no axis {axis}", shape.len()));
    from_start.filter(|&axis| axis < shape.len()).ok_or_else(no_such)
}

fn wrong_length(len: usize, expected: usize) -> crate::error::Error {
    Error::WrongLength { operand: "the axis", len, expected }.into()
}

/// Transforms the columns of matrices of this `width` that stand one after another. Words that are no
/// residues are reduced.
fn transform<W: Word>(
    plan: &ntt::Plan,
    data: &mut [W],
    width: usize,
    direction: Direction,
) -> polyntt::Result<()> {
    let apply = |part: &mut [W]| match (direction, width) {
        (Direction::Forward, 1) => plan.forward_batch(part),
        (Direction::Inverse, 1) => plan.inverse_batch(part),
        (Direction::Forward, _) => plan.forward_columns(part, width),
        (Direction::Inverse, _) => plan.inverse_columns(part, width),
    };
    let part_len = if width == 1 { data.len() } else { plan.len() * width };
    data.chunks_mut(part_len.max(1)).try_for_each(|part| match apply(part) {
        Err(Error::Unreduced { .. }) => {
            vector::reduce(plan.ring(), part).and_then(|()| apply(part))
        }
        outcome => outcome,
    })
}

/// Fills `out` with the residues of `a`, in parts of `len` words that zeros pad to `stride`.
fn load<W: Word + Plain>(
    ring: &Zn,
    out: &mut [W],
    a: &Integers<'_>,
    len: usize,
    stride: usize,
) -> Result<()> {
    if len < stride {
        out.fill(narrowed(0));
    }
    let is_sound = |words: &&[W]| a.slice::<W>().is_some() || vector::check(ring, words).is_ok();
    if let Some(words) = as_words(ring, a).filter(is_sound) {
        let parts = out.chunks_exact_mut(stride.max(1)).zip(words.chunks_exact(len.max(1)));
        parts.for_each(|(out, part)| out[..len].copy_from_slice(part));
        return Ok(());
    }
    let place = |k: usize| if len == stride || k < len { k } else { k / len * stride + k % len };
    a.each(|k, x| ring.element(x).map(|x| out[place(k)] = narrowed(x)))
}

/// The limbs of `a`, with residue `k` at `place(k)` among `count`.
fn limbs(
    ring: &polyntt::BigZn,
    a: &Integers<'_>,
    count: usize,
    place: impl Fn(usize) -> usize,
) -> Result<Vec<u64>> {
    let mut limbs = filled(0, count.saturating_mul(ring.width()))?;
    a.each(|k, x| {
        let residue = ring.element(x)?;
        limbs[place(k) * ring.width()..][..residue.limbs().len()].copy_from_slice(residue.limbs());
        Ok(())
    })?;
    Ok(limbs)
}

fn from_limbs<'py>(
    py: Python<'py>,
    ring: &polyntt::BigZn,
    shape: &[usize],
    limbs: &[u64],
    place: impl Fn(usize) -> usize,
) -> Result<Object<'py>> {
    let residue = |k| Residue::from_limbs(&limbs[place(k) * ring.width()..][..ring.width()]);
    arrays::from_objects(
        py,
        shape,
        (0..limbs.len() / ring.width()).map(|k| ring.scalar(py, &residue(k))),
    )
}

impl AnyPlan {
    pub fn len(&self) -> usize {
        match self {
            Self::Word(plan) => plan.len(),
            Self::Big(plan) => plan.len(),
        }
    }

    pub fn ring(&self) -> AnyRing {
        match self {
            Self::Word(plan) => plan.ring().any(),
            Self::Big(plan) => plan.ring().any(),
        }
    }

    /// The transform, as a new array.
    pub fn copy<'py>(
        &self,
        py: Python<'py>,
        a: &Integers<'_>,
        axis: usize,
        direction: Direction,
    ) -> Result<Object<'py>> {
        let (mut shape, len) = (a.shape().to_vec(), self.len());
        let (given, width) =
            (std::mem::replace(&mut shape[axis], len), shape[axis + 1..].iter().product::<usize>());
        if given > len || given < len && direction == Direction::Inverse {
            return Err(wrong_length(given, len));
        }
        macro_rules! on_words {
            ($plan:expr, $word:ty) => {
                arrays::new::<$word>(py, &shape, |out| {
                    load($plan.ring(), out, a, given * width, len * width)?;
                    Ok(run(py, out.len(), || transform($plan, out, width, direction))?)
                })
            };
        }
        match self {
            Self::Word(plan) if is_narrow(plan.ring(), a) => on_words!(plan, u32),
            Self::Word(plan) => on_words!(plan, u64),
            Self::Big(plan) => {
                // The plan takes each polynomial in one piece.
                let place = |rows: usize| {
                    move |k: usize| {
                        (k / (rows * width) * width + k % width) * len + k / width % rows
                    }
                };
                let count = shape.iter().fold(1, |count: usize, &len| count.saturating_mul(len));
                let mut limbs = limbs(plan.ring(), a, count, place(given))?;
                py.detach(|| match direction {
                    Direction::Forward => plan.forward_batch(&mut limbs),
                    Direction::Inverse => plan.inverse_batch(&mut limbs),
                })?;
                from_limbs(py, plan.ring(), &shape, &limbs, place(len))
            }
        }
    }

    /// Works in the array's own memory if that is unsigned words without gaps, and else copies back.
    pub fn in_place(&self, a: &Object<'_>, given_axis: isize, direction: Direction) -> Result<()> {
        let py = a.py();
        let mut array = a
            .cast::<PyUntypedArray>()
            .map_err(|_| bad_type("in_place needs a NumPy array"))?
            .clone();
        let (shape, dtype) = (array.shape(), array.dtype());
        let axis = axis(shape, given_axis)?;
        if shape[axis] != self.len() {
            return Err(wrong_length(shape[axis], self.len()));
        }
        let bits = match dtype.kind() {
            b'O' => u64::MAX,
            kind => 8 * dtype.itemsize() as u64 - u64::from(kind == b'i'),
        };
        let fits = match self {
            Self::Word(plan) => bits >= 64 || plan.ring().modulus() <= 1 << bits,
            Self::Big(plan) => plan.ring().characteristic().bits() <= bits,
        };
        if !fits || !b"uiO".contains(&dtype.kind()) {
            return Err(bad_type(format!("an array of {dtype} cannot hold these residues")));
        }
        arrays::refuse_masks(&array)?;
        let faster_axes = if array.is_c_contiguous() { &shape[axis + 1..] } else { &shape[..axis] };
        let width = faster_axes.iter().product();
        if let Self::Word(plan) = self {
            if let Some(data) = arrays::writable::<u32>(&mut array) {
                return Ok(run(py, data.len(), || transform(plan, data, width, direction))?);
            }
            if let Some(data) = arrays::writable::<u64>(&mut array) {
                return Ok(run(py, data.len(), || transform(plan, data, width, direction))?);
            }
        }
        Ok(a.set_item(py.Ellipsis(), self.copy(py, &Integers::of(a)?, axis, direction)?)?)
    }

    pub fn product<'py>(
        &self,
        py: Python<'py>,
        a: &Integers<'_>,
        b: &Integers<'_>,
    ) -> Result<Object<'py>> {
        let (shape, len) = (a.shape().to_vec(), self.len());
        if shape != b.shape() {
            return Err(bad_value(format!("the shapes {shape:?} and {:?} differ", b.shape())));
        }
        if shape.last() != Some(&len) {
            return Err(wrong_length(shape.last().copied().unwrap_or(0), len));
        }
        fn each<W>(
            out: &mut [W],
            a: &[W],
            b: &[W],
            len: usize,
            f: impl Fn(&mut [W], &[W], &[W]) -> polyntt::Result<()>,
        ) -> polyntt::Result<()> {
            out.chunks_mut(len)
                .zip(a.chunks(len).zip(b.chunks(len)))
                .try_for_each(|(out, (a, b))| f(out, a, b))
        }
        macro_rules! on_words {
            ($plan:expr, $word:ty) => {
                with_residues::<$word>(py, $plan.ring(), [a, b], &shape, |out, a, b| {
                    each(out, a, b, len, |out, a, b| $plan.product(out, a, b))
                })
            };
        }
        match self {
            Self::Word(plan) if is_narrow(plan.ring(), a) && is_narrow(plan.ring(), b) => {
                on_words!(plan, u32)
            }
            Self::Word(plan) => on_words!(plan, u64),
            Self::Big(plan) => {
                let (ring, count) = (plan.ring(), a.len());
                let operands = collect([a, b].map(|a| limbs(ring, a, count, |k| k)))?;
                let (mut out, len) = (filled(0, count * ring.width())?, len * ring.width());
                py.detach(|| {
                    each(&mut out, &operands[0], &operands[1], len, |out, a, b| {
                        plan.product(out, a, b)
                    })
                })?;
                from_limbs(py, ring, &shape, &out, |k| k)
            }
        }
    }
}
