//! Reports from a long run, which may stop it.

use std::fmt;
use std::ops::{ControlFlow, Range};

use crate::thresholds::linalg::REPORT_WORK;
use crate::{Error, Result};

/// The stages of one attempt, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Projecting powers of the matrix. This is most of the work.
    Sequence,
    /// Finding the recurrence of that sequence.
    Generator,
    /// Evaluating the recurrence at the matrix, for a solution or a check.
    Evaluation,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Sequence => "sequence",
            Self::Generator => "generator",
            Self::Evaluation => "evaluation",
        })
    }
}

/// How far a run has come. Most runs pass through the stages once; a retry starts them anew.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    stage: Stage,
    done: usize,
    total: usize,
}

impl Progress {
    /// The current stage.
    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// Its finished steps.
    pub fn done(&self) -> usize {
        self.done
    }

    /// All of its steps.
    pub fn total(&self) -> usize {
        self.total
    }
}

/// The caller's callback, if there is one.
pub(super) struct Monitor<'a>(pub Option<Box<dyn FnMut(Progress) -> ControlFlow<()> + 'a>>);

impl Monitor<'_> {
    pub fn report(&mut self, stage: Stage, done: usize, total: usize) -> Result<()> {
        match self.0.as_mut().map(|callback| callback(Progress { stage, done, total })) {
            Some(ControlFlow::Break(())) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    /// Runs `total` steps of `work` products each, in batches with a report after each.
    pub fn run(
        &mut self,
        stage: Stage,
        total: usize,
        work: usize,
        mut steps: impl FnMut(Range<usize>) -> Result<()>,
    ) -> Result<()> {
        let batch = REPORT_WORK.div_ceil(work.max(1));
        self.report(stage, 0, total)?;
        (0..total).step_by(batch).try_for_each(|start| {
            let end = total.min(start + batch);
            steps(start..end)?;
            self.report(stage, end, total)
        })
    }
}
