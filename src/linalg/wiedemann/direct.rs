//! Answers from the dense elimination of a Schur complement.
//!
//! One of low rank is not written out. A few more random combinations of its rows than that rank have
//! the same kernel, and their number doubles until they are found to depend on each other.

use super::monitor::Monitor;
use super::{Method, Stage, is_nonzero, trials};
use crate::linalg::echelon::Echelon;
use crate::linalg::sparse::{Costs, Reduction};
use crate::linalg::{Matrix, Random};
use crate::ring::slices::Slices;
use crate::{Error, Result, Ring, Zn, memory};

pub(super) struct Direct<'a> {
    field: &'a Zn,
    reduction: &'a Reduction,
    /// Of rows that span the complement's, with any right-hand side as the last column.
    echelon: Echelon<u64>,
    random: Random,
}

impl<'a> Direct<'a> {
    /// `None` if Wiedemann's method is cheaper, or this takes more than `memory` bytes.
    pub fn new(
        field: &'a Zn,
        reduction: &'a Reduction,
        side: Option<&[u64]>,
        (memory, seed): (usize, u64),
        monitor: &mut Monitor,
    ) -> Result<Option<Self>> {
        let (complement, mut random) = (reduction.complement(), Random::new(seed));
        let (rows, costs, margin) =
            (complement.shape().0, Costs::new(field, complement), trials(field, 72));
        let is_sketched = |count: &usize| {
            2 * count < rows && 12.0 * costs.dense(*count, memory) < costs.finish(memory)
        };
        let sketches = (3..usize::BITS).map(|k| margin + (1 << k)).take_while(is_sketched);
        let whole = (costs.dense(rows, memory) <= costs.wiedemann()).then_some(rows);
        let mut counts = sketches.chain(whole).peekable();
        let Some(transpose) = counts.peek().map(|_| complement.transpose(field)).transpose()?
        else {
            return Ok(None);
        };
        let mut eliminate = |count, stride| {
            let mut column = memory::with_capacity(count)?;
            let mut combinations = transpose.images(field, (count, stride), |k, set| {
                if count == rows {
                    set(k, 1);
                    column.extend(side.map(|b| b[k]));
                } else {
                    let weights = random.vector(field, rows)?;
                    weights.iter().enumerate().for_each(|(i, &weight)| set(i, weight));
                    column.extend(side.map(|b| field.slices().dot(&weights, b)));
                }
                Ok(())
            })?;
            if side.is_some() {
                combinations = combinations.with_side(&column)?;
            }
            Matrix::eliminate(&combinations)
        };
        for count in counts {
            monitor.report(Stage::Sequence, 0, 1)?;
            // A few columns often show that the rank is higher, in a small part of the memory.
            let stride = complement.shape().1 / (2 * count).max(1);
            if count < rows && stride >= 4 && eliminate(count, stride)?.rank() + margin > count {
                continue;
            }
            let echelon = eliminate(count, 1)?;
            if count == rows || echelon.rank() + margin <= count {
                [Stage::Sequence, Stage::Generator, Stage::Evaluation]
                    .into_iter()
                    .try_for_each(|stage| monitor.report(stage, 1, 1))?;
                return Ok(Some(Self { field, reduction, echelon, random }));
            }
        }
        Ok(None)
    }

    /// The vector that is `value` in the free column of this number and 0 in the others, and that the
    /// complement takes to `image`. Only a sketch that fell short, by a chance of 2^-64, has none.
    fn vector(&self, free: usize, value: u64, image: &[u64]) -> Result<Vec<u64>> {
        let (field, echelon) = (self.field, &self.echelon);
        let mut y = memory::filled(0, echelon.rank() + echelon.free.len())?;
        y[echelon.free[free]] = value;
        for (i, &j) in echelon.pivots.iter().enumerate() {
            y[j] = field.neg(&field.mul(&value, &echelon.row(i)[free]));
        }
        y.truncate(self.reduction.complement().shape().1);
        let found = self.reduction.image(&y)?;
        let holds = if image.is_empty() { !is_nonzero(&found) } else { found == image };
        holds.then_some(y).ok_or(Error::Unlucky { what: "elimination", attempts: 1 })
    }
}

impl Method for Direct<'_> {
    fn solve(&mut self, b: &[u64], _: &mut Monitor) -> Result<Vec<u64>> {
        let (free, cols) = (&self.echelon.free, self.reduction.complement().shape().1);
        if free.last() != Some(&cols) {
            return Err(Error::Inconsistent);
        }
        self.vector(free.len() - 1, self.field.neg(&1), b)
    }

    fn determinant(&mut self, _: &mut Monitor) -> Result<u64> {
        if self.echelon.free.is_empty() {
            self.echelon.determinant(self.field, self.echelon.rank())
        } else {
            self.vector(0, 1, &[]).map(|_| 0)
        }
    }

    fn rank(&mut self, _: &mut Monitor) -> Result<usize> {
        Ok(self.echelon.rank())
    }

    fn kernel(&mut self, count: usize, _: &mut Monitor) -> Result<Vec<Vec<u64>>> {
        let free = self.echelon.free.len();
        let first = if count < free { self.random.index(free) } else { 0 };
        memory::try_collect((first..first + count.min(free)).map(|k| self.vector(k % free, 1, &[])))
    }
}
