//! Runs the long pieces of work: reports on them, stops them, and saves and resumes them.

use std::ops::{ControlFlow, Range};
use std::time::Instant;

use super::checkpoints::{Folder, Record, Saved};
use super::{Progress, Stage};
use crate::linalg::poly_matrix::PolyMatrix;
use crate::linalg::relations::{Observer, halves};
use crate::thresholds::linalg::REPORT_WORK;
use crate::{Error, MAX_LEN, Result};

#[derive(Default)]
pub(super) struct Monitor<'a> {
    pub callback: Option<Box<dyn FnMut(Progress) -> ControlFlow<()> + 'a>>,
    pub folder: Option<Folder>,
    /// The pieces of this run that have begun.
    pub pieces: usize,
}

/// The steps of a stage, the products in each, and what a checkpoint's step is a multiple of.
pub(super) struct Steps {
    pub total: usize,
    pub work: usize,
    pub window: usize,
}

impl<'a> Monitor<'a> {
    pub fn report(&mut self, stage: Stage, done: usize, total: usize) -> Result<()> {
        match self.callback.as_mut().map(|callback| callback(Progress { stage, done, total })) {
            Some(ControlFlow::Break(())) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    fn next_name(&mut self, stage: Stage) -> String {
        self.pieces += 1;
        format!("{}-{stage}", self.pieces)
    }

    /// Advances the `state` through its steps, in batches with a report after each.
    pub fn run<S: Saved>(
        &mut self,
        stage: Stage,
        Steps { total, work, window }: Steps,
        state: &mut [S],
        mut advance: impl FnMut(&mut [S], Range<usize>) -> Result<()>,
    ) -> Result<()> {
        let (name, batch, mut done) =
            (self.next_name(stage), REPORT_WORK.div_ceil(work.max(1)).next_power_of_two(), 0);
        let exchange = |record: &mut Record, done: &mut usize, state: &mut [S]| {
            record.number(done, total)?;
            state.iter_mut().try_for_each(|part| part.exchange(record))
        };
        if let Some(folder) = &self.folder
            && let Some(mut record) = folder.load(&name)?
        {
            exchange(&mut record, &mut done, state)?;
        }
        let mut saved = self.folder.as_ref().map(|_| Instant::now());
        self.report(stage, done, total)?;
        while done < total {
            let end = total.min((done + 1).next_multiple_of(if saved.is_some() {
                batch.min(window)
            } else {
                batch
            }));
            advance(state, done..end)?;
            done = end;
            if let (Some(folder), Some(saved)) = (&self.folder, &mut saved)
                && (done == total
                    || done.is_multiple_of(window) && saved.elapsed() >= folder.interval)
            {
                folder.save(&name, |record| exchange(record, &mut done, state))?;
                *saved = Instant::now();
            }
            self.report(stage, done, total)?;
        }
        Ok(())
    }

    /// The observer of a generator of so many terms.
    pub fn generator(&mut self, total: usize) -> Generator<'_, 'a> {
        Generator {
            name: self.next_name(Stage::Generator),
            monitor: self,
            total,
            starts: Vec::new(),
        }
    }
}

/// Keeps the whole basis, and each part that has taken a good part of the interval.
pub(super) struct Generator<'m, 'a> {
    monitor: &'m mut Monitor<'a>,
    name: String,
    total: usize,
    /// When each unfinished part began.
    starts: Vec<Instant>,
}

impl Generator<'_, '_> {
    fn name(&self, terms: &Range<usize>) -> String {
        format!("{}-{}-{}", self.name, terms.start, terms.end)
    }
}

impl Observer<u64> for Generator<'_, '_> {
    fn report(&mut self, done: usize) -> Result<()> {
        self.monitor.report(Stage::Generator, done, self.total)
    }

    fn recall(
        &mut self,
        terms: Range<usize>,
        degrees: &mut [usize],
    ) -> Result<Option<PolyMatrix<u64>>> {
        let Some(folder) = &self.monitor.folder else { return Ok(None) };
        let Some(mut record) = folder.load(&self.name(&terms))? else {
            self.starts.push(Instant::now());
            return Ok(None);
        };
        let mut cols = 0;
        record.number(&mut cols, degrees.len())?;
        degrees.iter_mut().try_for_each(|degree| record.number(degree, MAX_LEN))?;
        let mut basis = PolyMatrix::zero(degrees.len(), cols.max(1))?;
        for entry in &mut basis.entries {
            let mut len = 0;
            record.number(&mut len, terms.len() + 1)?;
            entry.resize(len, 0);
            record.words(entry)?;
        }
        Ok(Some(basis))
    }

    fn keep(
        &mut self,
        terms: Range<usize>,
        degrees: &[usize],
        basis: &PolyMatrix<u64>,
    ) -> Result<()> {
        let (Some(folder), Some(start)) = (&self.monitor.folder, self.starts.pop()) else {
            return Ok(());
        };
        if self.starts.is_empty() || start.elapsed() >= folder.interval / 4 {
            folder.save(&self.name(&terms), |record| {
                [basis.cols]
                    .iter()
                    .chain(degrees)
                    .try_for_each(|&number| record.words(&mut [number as u64]))?;
                basis.entries.iter().try_for_each(|entry| {
                    record.words(&mut [&[entry.len() as u64], &entry[..]].concat())
                })
            })?;
            halves(terms).iter().for_each(|half| folder.discard(&self.name(half)));
        }
        Ok(())
    }
}
