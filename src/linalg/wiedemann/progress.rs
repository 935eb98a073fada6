//! Reports from a long run.

use std::fmt;

/// The stages of one attempt, in their order. Where elimination finishes a sparse matrix, they are
/// forming its dense rest, reducing that, and substituting back.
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
    pub(super) stage: Stage,
    pub(super) done: usize,
    pub(super) total: usize,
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
