//! Tables of twiddle factors.

use std::collections::TryReserveError;

use crate::Word;
use crate::arithmetic::{Butterflies, WordOf};
use crate::lanes::{Factor, Vector};

/// One constant for each node of the transform tree, in the form that one kernel multiplies by.
///
/// Values and companions are kept apart, so that a vector of either is one load.
#[derive(Clone, Debug)]
pub struct Twiddles<W> {
    pub(super) values: Vec<W>,
    pub(super) companions: Vec<W>,
}

impl<W: Word> Twiddles<W> {
    pub(super) fn collect(
        factors: impl ExactSizeIterator<Item = Factor<W>>,
    ) -> Result<Self, TryReserveError> {
        let mut table = Self { values: Vec::new(), companions: Vec::new() };
        table.values.try_reserve_exact(factors.len())?;
        table.companions.try_reserve_exact(factors.len())?;
        for factor in factors {
            table.values.push(factor.value);
            table.companions.push(factor.companion);
        }
        Ok(table)
    }

    /// The twiddles of `count` nodes from `first` on.
    #[inline(always)]
    pub(super) fn run<F>(&self, f: F, first: usize, count: usize) -> Run<'_, F>
    where
        F: Butterflies<V: Vector<Word = W>>,
    {
        let (values, companions) = (&self.values[first..], &self.companions[first..]);
        Run { f, values: &values[..count], companions: &companions[..count] }
    }
}

/// Consecutive twiddles, whose bounds have been checked once.
#[derive(Clone, Copy)]
pub(super) struct Run<'a, F: Butterflies> {
    f: F,
    values: &'a [WordOf<F>],
    companions: &'a [WordOf<F>],
}

impl<F: Butterflies> Run<'_, F> {
    /// Twiddle `i` in every lane.
    #[inline(always)]
    pub fn splat(&self, i: usize) -> Factor<F::V> {
        Factor { value: self.values[i], companion: self.companions[i] }.splat(self.f.cpu())
    }

    /// The twiddles from `i` on, each in the lanes of its block after shuffle `step`.
    #[inline(always)]
    pub fn spread(&self, i: usize, step: u32) -> Factor<F::V> {
        let (cpu, count) = (self.f.cpu(), 2 << step);
        Factor {
            value: Vector::spread(cpu, &self.values[i..][..count], step),
            companion: Vector::spread(cpu, &self.companions[i..][..count], step),
        }
    }
}
