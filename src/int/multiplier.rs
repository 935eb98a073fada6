//! Operands that are used more than once, and so keep their transforms.

use polyntt_kernels::limbs;
use polyntt_kernels::transform::Accumulate;

use super::natural::{self, Natural, Naturals, is_negative, split, trim, trimmed};
use super::plan::{Plan, Priced, Uses};
use super::transforms::Transforms;
use crate::Result;
use crate::memory::{self, Buffer};
use crate::thresholds::int::TRANSFORM_LIMBS;

/// An operand with its transform, or with its limbs where transforms do not pay.
enum Prepared {
    Limbs(Naturals, Natural),
    Image(Transforms, Buffer),
}

impl Prepared {
    /// Takes the plan if it beats separate products by `other` limbs.
    fn new(
        naturals: Naturals,
        x: &[u64],
        other: usize,
        plan: impl FnOnce() -> Priced<Plan>,
    ) -> Result<Self> {
        let (long, short) = (x.len().max(other), x.len().min(other));
        let plan = (short >= TRANSFORM_LIMBS).then(plan);
        let Some((_, plan)) = plan.filter(|plan| plan.0 < naturals.planner().choose(long, short).0)
        else {
            return Ok(Self::Limbs(naturals, memory::copied(x)?));
        };
        let transforms = Transforms::new(naturals, plan)?;
        let mut image = Buffer::new::<u64>(transforms.image_len())?;
        transforms.forward_wrapped(&mut image.words_mut()[..transforms.image_len()], x)?;
        Ok(Self::Image(transforms, image))
    }
}

impl Transforms {
    /// As `forward`, for any `a`: a longer one wraps around.
    pub fn forward_wrapped(&self, image: &mut [u64], a: &[u64]) -> Result<()> {
        if a.len() > self.plan.limbs() {
            self.forward(image, &natural::wrapped(a, self.plan.limbs())?);
        } else {
            self.forward(image, a);
        }
        Ok(())
    }

    /// Scratch with the residues of the coefficients of `a` times the operand behind `image`.
    fn times(&self, image: &Buffer, a: &[u64]) -> Result<memory::Scratch<'_>> {
        let mut scratch = self.scratch(self.image_len())?;
        self.forward_wrapped(scratch.words(), a)?;
        self.multiply(scratch.words(), None, image.words(), Accumulate::Set);
        self.inverse(scratch.words());
        Ok(scratch)
    }
}

/// A number to multiply others by.
pub(super) struct Multiplier {
    prepared: Prepared,
    len: usize,
}

impl Multiplier {
    /// For products with at most `other` limbs.
    pub fn new(naturals: Naturals, x: &[u64], other: usize) -> Result<Self> {
        let plan = || naturals.planner().exact(x.len(), other, 1, Uses::PREPARED);
        Ok(Self { prepared: Prepared::new(naturals, x, other, plan)?, len: x.len() })
    }

    pub fn times(&self, a: &[u64]) -> Result<Natural> {
        match &self.prepared {
            Prepared::Limbs(naturals, x) => naturals.mul(x, a),
            Prepared::Image(transforms, image) => {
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
    prepared: Prepared,
    len: usize,
}

impl Canceller {
    /// For multiples of about `other` limbs, and differences of magnitude below `B^len / 4`.
    pub fn new(naturals: Naturals, x: &[u64], other: usize, len: usize) -> Result<Self> {
        let plan = || naturals.planner().cyclic(len, x.len().min(other + 1), 1, Uses::PREPARED);
        Ok(Self { prepared: Prepared::new(naturals, x, other, plan)?, len })
    }

    /// `minuend - a x`, in `len` limbs of two's complement. `a` has at most `other + 1` limbs.
    pub fn subtract(&self, minuend: &[u64], a: &[u64]) -> Result<Vec<u64>> {
        match &self.prepared {
            Prepared::Limbs(naturals, x) => {
                let mut difference = natural::resized(minuend, self.len)?;
                limbs::sub(&mut difference, split(&naturals.mul(x, a)?, self.len).0);
                Ok(difference)
            }
            Prepared::Image(transforms, image) => {
                let mut difference = natural::zeros(transforms.plan.limbs())?;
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
