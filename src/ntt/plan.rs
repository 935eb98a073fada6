//! The plan: checks, layouts and the choice of algorithm.
//!
//! Every transform here is that of a row-major matrix with one row for each point. An incomplete
//! transform has a column for each coefficient of a block, so blocks only widen the matrix.

use std::fmt;
use std::sync::{Arc, OnceLock};

use polyntt_kernels::transform::{AnyKernel, Direction};

use super::Convention;
use super::general::General;
use super::power_of_two::PowerOfTwo;
use crate::error::check_length;
use crate::memory::Pool;
use crate::threads::Workers;
use crate::thresholds::COPY_STRIP;
use crate::{Result, Word, Zn};

pub(super) enum Algorithm {
    /// One point: the transform changes nothing.
    Identity,
    Narrow(PowerOfTwo<u32>),
    Wide(PowerOfTwo<u64>),
    General(General),
}

/// A transform of one length modulo one prime, with its tables. Clones are cheap, and threads may
/// share one.
///
/// Data are `u32` or `u64` residues. Every method refuses unreduced words, a slice of the wrong
/// length, and `u32` slices for a prime above 2^32.
#[derive(Clone)]
pub struct Plan(pub(super) Arc<Shared>);

pub(super) struct Shared {
    pub ring: Zn,
    pub convention: Convention,
    pub algorithm: Algorithm,
    pub pool: Pool,
    /// The points in output order, for products of blocks.
    pub points: OnceLock<Vec<u64>>,
}

impl Plan {
    pub(super) fn with(ring: &Zn, convention: Convention) -> Result<Self> {
        let algorithm = match convention.points {
            1 => Algorithm::Identity,
            points if points.is_power_of_two() => {
                match AnyKernel::new(ring.arithmetic(), ring.platform()) {
                    AnyKernel::Narrow(kernel) => {
                        Algorithm::Narrow(PowerOfTwo::new(ring, convention, kernel)?)
                    }
                    AnyKernel::Wide(kernel) => {
                        Algorithm::Wide(PowerOfTwo::new(ring, convention, kernel)?)
                    }
                }
            }
            _ => Algorithm::General(General::new(ring, convention)?),
        };
        let (ring, pool, points) = (ring.clone(), Pool::default(), OnceLock::new());
        Ok(Self(Arc::new(Shared { ring, convention, algorithm, pool, points })))
    }

    /// The ring.
    pub fn ring(&self) -> &Zn {
        &self.0.ring
    }

    /// The number of coefficients.
    #[allow(clippy::len_without_is_empty, reason = "no transform is empty")]
    pub fn len(&self) -> usize {
        self.0.convention.points * self.0.convention.block_len
    }

    /// The root of unity in use.
    pub fn root(&self) -> u64 {
        self.0.convention.root
    }

    /// Replaces coefficients by values.
    ///
    /// ```
    /// let plan = polyntt::ntt::Plan::new(&polyntt::Zn::new(17)?, 4)?;
    /// let mut data = [1u32, 2, 3, 4];
    /// plan.forward(&mut data)?;
    /// assert_eq!(data, [10, 6, 15, 7]);
    /// plan.inverse(&mut data)?;
    /// assert_eq!(data, [1, 2, 3, 4]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn forward<W: Word>(&self, data: &mut [W]) -> Result<()> {
        self.forward_columns(data, 1)
    }

    /// Replaces values by coefficients. It undoes [`forward`](Self::forward), scaling included.
    pub fn inverse<W: Word>(&self, data: &mut [W]) -> Result<()> {
        self.inverse_columns(data, 1)
    }

    /// Transforms any number of polynomials that stand one after another, in parallel.
    pub fn forward_batch<W: Word>(&self, data: &mut [W]) -> Result<()> {
        self.check_len("data", data.len(), data.len().div_ceil(self.len()))?;
        self.run(Direction::Forward, data, 1)
    }

    /// Undoes [`forward_batch`](Self::forward_batch).
    pub fn inverse_batch<W: Word>(&self, data: &mut [W]) -> Result<()> {
        self.check_len("data", data.len(), data.len().div_ceil(self.len()))?;
        self.run(Direction::Inverse, data, 1)
    }

    /// Transforms each column of a row-major matrix with `len` rows of `width` words, in parallel.
    /// Any width runs in place.
    ///
    /// ```
    /// let plan = polyntt::ntt::Plan::new(&polyntt::Zn::new(17)?, 2)?;
    /// let mut rows = [[5u64, 6, 7], [1, 2, 3]];
    /// plan.forward_columns(rows.as_flattened_mut(), 3)?;
    /// assert_eq!(rows, [[6, 8, 10], [4, 4, 4]]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn forward_columns<W: Word>(&self, data: &mut [W], width: usize) -> Result<()> {
        self.check_len("data", data.len(), width)?;
        self.run(Direction::Forward, data, width)
    }

    /// Undoes [`forward_columns`](Self::forward_columns).
    pub fn inverse_columns<W: Word>(&self, data: &mut [W], width: usize) -> Result<()> {
        self.check_len("data", data.len(), width)?;
        self.run(Direction::Inverse, data, width)
    }

    pub(super) fn check_len(&self, operand: &'static str, len: usize, count: usize) -> Result<()> {
        check_length(operand, len, self.len().saturating_mul(count))
    }

    /// Refuses all but `count` polynomials' worth of residues.
    pub(super) fn check<W: Word>(
        &self,
        operand: &'static str,
        data: &[W],
        count: usize,
    ) -> Result<()> {
        self.check_len(operand, data.len(), count)?;
        self.ring().check(operand, data)
    }

    /// Transforms matrices of `width` columns that stand one after another, and refuses them unless
    /// they hold residues.
    #[inline]
    pub(super) fn run<W: Word>(&self, way: Direction, data: &mut [W], width: usize) -> Result<()> {
        let Shared { convention, algorithm, pool, ring, .. } = &*self.0;
        let width = width * convention.block_len;
        match algorithm {
            Algorithm::Narrow(algorithm) if !data.is_empty() => {
                self.by_halving(algorithm, way, data, width)
            }
            Algorithm::Wide(algorithm) if !data.is_empty() => {
                self.by_halving(algorithm, way, data, width)
            }
            Algorithm::General(algorithm) if !data.is_empty() => {
                ring.check("data", data)?;
                algorithm.run(ring, pool, way, data, width)
            }
            _ => ring.check("data", data),
        }
    }

    fn by_halving<L: Word, W: Word>(
        &self,
        algorithm: &PowerOfTwo<L>,
        way: Direction,
        data: &mut [W],
        width: usize,
    ) -> Result<()> {
        let ring = self.ring();
        if W::BITS == L::BITS {
            let (words, vectors) = (bytemuck::cast_slice_mut(data), ring.vectors());
            let done = algorithm.run(way, words, width, &|words| vectors.all_reduced(words));
            return if done { Ok(()) } else { ring.check("data", data) };
        }
        ring.check("data", data)?;
        let mut copy = self.0.pool.take::<L>(data.len())?;
        convert::<L, W>(copy.words(), data);
        algorithm.run(way, copy.words(), width, &|_| true);
        convert::<W, L>(data, copy.words());
        Ok(())
    }
}

/// Copies words to the other width.
pub(super) fn convert<A: Word, B: Word>(to: &mut [A], from: &[B]) {
    Workers::for_words(to.len()).strips((to, from), COPY_STRIP, &|_, (to, from), _| {
        A::erase_mut(to).copy_from(B::erase(from));
    });
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan")
            .field("ring", self.ring())
            .field("convention", &self.0.convention)
            .finish()
    }
}
