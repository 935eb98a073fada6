//! Operands that are used more than once, and so keep their transforms.

use std::borrow::Cow;

use polyntt_kernels::limbs;

use super::natural::{self, Natural, Naturals, is_negative, split, trim, trimmed};
use super::plan::Layout;
use super::transforms::Transforms;
use crate::Result;
use crate::engine::cost::{Priced, Uses};
use crate::memory::{self, Buffer};
use crate::thresholds::int::TRANSFORM_LIMBS;

/// An operand with its transform, or with its limbs where transforms do not pay.
enum Kept {
    Limbs(Naturals, Natural),
    Image(Transforms, Buffer),
}

impl Kept {
    /// Takes the layout if it beats separate products by `other` limbs.
    fn new(
        naturals: Naturals,
        x: &[u64],
        other: usize,
        layout: impl FnOnce() -> Priced<Layout>,
    ) -> Result<Self> {
        let (long, short) = (x.len().max(other), x.len().min(other));
        let layout = (short >= TRANSFORM_LIMBS).then(layout);
        let Some((_, layout)) =
            layout.filter(|layout| layout.0 < naturals.planner().choose(long, short).0)
        else {
            return Ok(Self::Limbs(naturals, memory::copied(x)?));
        };
        let transforms = Transforms::new(naturals, layout)?;
        let mut image = Buffer::new::<u64>(transforms.basis().image_len())?;
        transforms.forward(image.words_mut(), &transforms.wrap(x)?);
        Ok(Self::Image(transforms, image))
    }
}

impl Transforms {
    /// Any `a` in at most the layout's limbs: a longer one wraps around.
    fn wrap<'a>(&self, a: &'a [u64]) -> Result<Cow<'a, [u64]>> {
        let len = self.layout.limbs();
        Ok(if a.len() > len { natural::wrapped(a, len)?.into() } else { a.into() })
    }

    /// Scratch with the residues of the coefficients of `a` times the operand behind `image`.
    fn times(&self, image: &Buffer, a: &[u64]) -> Result<memory::Scratch<'_>> {
        let mut scratch = self.scratch(self.basis().image_len())?;
        self.basis().times(scratch.words(), &self.digits(&self.wrap(a)?), image.words());
        Ok(scratch)
    }
}

/// A number to multiply others by.
pub(super) struct Multiplier {
    kept: Kept,
    len: usize,
}

impl Multiplier {
    /// For products with at most `other` limbs.
    pub fn new(naturals: Naturals, x: &[u64], other: usize) -> Result<Self> {
        let layout = || naturals.planner().exact(x.len(), other, 1, Uses::PREPARED);
        Ok(Self { kept: Kept::new(naturals, x, other, layout)?, len: x.len() })
    }

    pub fn times(&self, a: &[u64]) -> Result<Natural> {
        match &self.kept {
            Kept::Limbs(naturals, x) => naturals.mul(x, a),
            Kept::Image(transforms, image) => {
                let mut out = natural::zeros(self.len + a.len())?;
                transforms.emit(&mut out, transforms.times(image, a)?.words());
                Ok(trimmed(out))
            }
        }
    }
}

/// A number whose multiples are subtracted from others that they nearly cancel.
///
/// A difference that is known to be short is determined modulo `B^n - 1`, for `n` just above its
/// length, so the product may wrap around.
pub(super) struct Canceller {
    kept: Kept,
    len: usize,
}

impl Canceller {
    /// For multiples of about `other` limbs, and differences of magnitude below `B^len / 4`.
    pub fn new(naturals: Naturals, x: &[u64], other: usize, len: usize) -> Result<Self> {
        let layout = || naturals.planner().cyclic(len, x.len().min(other + 1), 1, Uses::PREPARED);
        Ok(Self { kept: Kept::new(naturals, x, other, layout)?, len })
    }

    /// `minuend - a x`, in `len` limbs of two's complement. `a` has at most `other + 1` limbs.
    pub fn subtract(&self, minuend: &[u64], a: &[u64]) -> Result<Vec<u64>> {
        match &self.kept {
            Kept::Limbs(naturals, x) => {
                let mut difference = natural::resized(minuend, self.len)?;
                limbs::sub(&mut difference, split(&naturals.mul(x, a)?, self.len).0);
                Ok(difference)
            }
            Kept::Image(transforms, image) => {
                let mut difference = natural::zeros(transforms.layout.limbs())?;
                transforms.emit_wrapped(&mut difference, transforms.times(image, trim(a))?.words());
                // Modulo B^n - 1, negatives are in ones' complement.
                difference.iter_mut().for_each(|limb| *limb = !*limb);
                natural::add_wrapped(&mut difference, minuend);
                let negative = is_negative(&difference);
                difference.truncate(self.len);
                limbs::add_word(&mut difference, negative.into());
                Ok(difference)
            }
        }
    }
}
