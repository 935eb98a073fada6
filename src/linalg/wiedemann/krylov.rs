//! Answers from attempts of the block method. Each ends in a proof, or is repeated with more care.

use super::block::{Attempt, Targets};
use super::monitor::Monitor;
use super::operator::Source;
use super::{Method, is_nonzero, trials};
use crate::linalg::Random;
use crate::linalg::echelon::Echelon;
use crate::ring::slices::Slices;
use crate::{Error, Result, Ring, Zn};

/// The most attempts at one answer.
const ATTEMPTS: usize = 32;

/// The most kernel vectors that one attempt looks for.
const TARGETS: usize = 64;

pub(super) struct Krylov<'a> {
    pub field: &'a Zn,
    pub source: Source<'a>,
    pub random: Random,
}

/// The first answer that an attempt gives.
fn persist<T>(what: &'static str, attempt: impl FnMut(usize) -> Result<Option<T>>) -> Result<T> {
    let answer = (0..ATTEMPTS).map(attempt).find_map(Result::transpose);
    answer.unwrap_or(Err(Error::Unlucky { what, attempts: ATTEMPTS }))
}

impl Method for Krylov<'_> {
    fn solve(&mut self, b: &[u64], monitor: &mut Monitor) -> Result<Vec<u64>> {
        let Self { field, source, random } = self;
        persist("solving", |number| {
            let attempt = Attempt::new(field, source, Targets::Given(b), number, random, monitor)?;
            if let Some(x) = attempt.solution(b, monitor)? {
                return Ok(Some(x));
            }
            drop(attempt);
            let (transpose, targets) =
                (source.transpose(field)?, Targets::Random(trials(field, 4)));
            let attempt = Attempt::new(field, &transpose, targets, number, random, monitor)?;
            if attempt.kernel_vectors(monitor)?.iter().any(|u| field.slices().dot(u, b) != 0) {
                return Err(Error::Inconsistent);
            }
            Ok(None)
        })
    }

    fn determinant(&mut self, monitor: &mut Monitor) -> Result<u64> {
        let Self { field, source, random } = self;
        persist("the determinant", |number| {
            let attempt = Attempt::new(
                field,
                source,
                Targets::Random(trials(field, 4)),
                number,
                random,
                monitor,
            )?;
            if let Some(determinant) = attempt.determinant()? {
                return Ok(Some(determinant));
            }
            Ok(attempt.kernel_vectors(monitor)?.iter().any(|x| is_nonzero(x)).then_some(0))
        })
    }

    fn rank(&mut self, monitor: &mut Monitor) -> Result<usize> {
        let Self { field, source, random } = self;
        let ((rows, cols), targets) =
            (source.shape(), Targets::Random(trials(field, 64 + ATTEMPTS.ilog2())));
        persist("the rank", |number| {
            let attempt = Attempt::new(field, source, targets, number, random, monitor)?;
            let rank = attempt.dimension();
            Ok((rank == rows.min(cols) || attempt.spans_targets(monitor)?).then_some(rank))
        })
    }

    fn kernel(&mut self, mut count: usize, monitor: &mut Monitor) -> Result<Vec<Vec<u64>>> {
        let Self { field, source, random } = self;
        let ((rows, cols), mut basis) = (source.shape(), Vec::<Vec<u64>>::new());
        // Until an attempt has bounded the kernel, it is taken to be what the shape demands, or small.
        let mut wanted = count.min(cols.saturating_sub(rows).max(4));
        persist("finding kernel vectors", |number| {
            loop {
                let targets = Targets::Random(TARGETS.min(wanted - 1 + trials(field, 4)));
                let (attempt, known) =
                    (Attempt::new(field, source, targets, number, random, monitor)?, basis.len());
                count = count.min(cols - attempt.dimension());
                if known < count {
                    basis.append(&mut attempt.kernel_vectors(monitor)?);
                    let independent =
                        Echelon::new(*field, &basis.concat(), basis.len(), cols)?.rows;
                    basis = independent
                        .iter()
                        .take(count)
                        .map(|&i| std::mem::take(&mut basis[i]))
                        .collect();
                }
                wanted = count - basis.len();
                if wanted == 0 || basis.len() == known {
                    return Ok((wanted == 0).then(|| std::mem::take(&mut basis)));
                }
            }
        })
    }
}
