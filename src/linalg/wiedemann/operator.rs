//! The square operator `B = A R` that is iterated: the matrix, padded with zeros, after a random
//! invertible preconditioner.
//!
//! Blocks of `b` vectors span the range of `B` as long as it has fewer than about `b` nontrivial
//! invariant factors there, over any field. Most matrices do as they are. For the others `R` is a
//! product of sparse layers, each a permutation and a triangular band: `k` of them make an entry
//! depend on `3^k` others, so a few approach a uniformly random `R`, which has very few factors.

use std::borrow::Cow;

use polyntt_kernels::matrix::Panel;

use super::vectors::Vectors;
use crate::linalg::random::Random;
use crate::linalg::sparse::{Circuit, Compressed, Layout};
use crate::linalg::{BlackBox, SharedMatrix, is_odd};
use crate::threads::Workers;
use crate::thresholds::linalg::FOREIGN_WORK;
use crate::{Result, Ring, Zn, memory};

/// The entries in a row of one layer.
const BAND: usize = 3;

/// The matrix `A`.
pub(super) enum Source<'a> {
    Sparse(Cow<'a, Circuit>),
    Shared { matrix: &'a SharedMatrix, transposed: bool },
    Foreign { matrix: &'a dyn BlackBox, transposed: bool },
}

/// A matrix, and a panel to multiply it by.
pub(super) type Addend<'a> = Option<(&'a Compressed, &'a [u64])>;

impl<'a> Source<'a> {
    /// For any matrix but a `SparseMatrix`.
    pub fn new(matrix: &'a dyn BlackBox) -> Self {
        match matrix.as_shared() {
            Some(matrix) => Self::Shared { matrix, transposed: false },
            None => Self::Foreign { matrix, transposed: false },
        }
    }

    pub fn shape(&self) -> (usize, usize) {
        let ((rows, cols), transposed) = match *self {
            Self::Sparse(ref circuit) => (circuit.shape(), false),
            Self::Shared { matrix, transposed } => (matrix.shape(), transposed),
            Self::Foreign { matrix, transposed } => (matrix.shape(), transposed),
        };
        if transposed { (cols, rows) } else { (rows, cols) }
    }

    pub fn transpose(&self, field: &Zn) -> Result<Self> {
        Ok(match *self {
            Self::Sparse(ref circuit) => Self::Sparse(Cow::Owned(circuit.transpose(field)?)),
            Self::Shared { matrix, transposed } => Self::Shared { matrix, transposed: !transposed },
            Self::Foreign { matrix, transposed } => {
                Self::Foreign { matrix, transposed: !transposed }
            }
        })
    }

    /// Sets the first rows of the panel `out` to the product with the first rows of `x`, whose other
    /// rows are scratch.
    fn apply(
        &self,
        layout: Layout,
        out: &mut [u64],
        x: &mut [u64],
        workers: Workers,
    ) -> Result<()> {
        match *self {
            Self::Sparse(ref circuit) => {
                circuit.run_gates(layout, x, false, workers);
                circuit.outputs(layout, out, x, workers);
            }
            Self::Shared { matrix, transposed: false } => matrix.multiply(layout, out, x, None),
            Self::Shared { matrix, .. } => matrix.multiply_transpose(layout, out, x)?,
            Self::Foreign { matrix, transposed } => {
                self.apply_each(matrix, transposed, layout.1, out, x)?
            }
        }
        Ok(())
    }

    fn apply_each(
        &self,
        matrix: &dyn BlackBox,
        transposed: bool,
        panel: Panel,
        out: &mut [u64],
        x: &[u64],
    ) -> Result<()> {
        let (rows, cols) = self.shape();
        let (mut image, mut vector) = (memory::filled(0, rows)?, memory::filled(0, cols)?);
        for j in 0..panel.width() {
            vector.iter_mut().enumerate().for_each(|(i, entry)| *entry = panel.get(x, i, j));
            if vector.iter().all(|&entry| entry == 0) {
                image.fill(0);
            } else if transposed {
                matrix.apply_transpose(&mut image, &vector)?;
            } else {
                matrix.apply(&mut image, &vector)?;
            }
            matrix.ring().check("the black box's product", &image)?;
            image.iter().enumerate().for_each(|(i, &entry)| panel.set(out, i, j, entry));
        }
        Ok(())
    }
}

pub(super) struct Operator<'a> {
    pub field: &'a Zn,
    pub source: &'a Source<'a>,
    layers: Vec<Compressed>,
    /// The determinant of `R`.
    pub scale: u64,
}

impl<'a> Operator<'a> {
    /// `A` alone.
    pub fn new(field: &'a Zn, source: &'a Source<'a>) -> Self {
        Self { field, source, layers: Vec::new(), scale: 1 }
    }

    /// Adds a layer to `R`.
    pub fn mix(&mut self, random: &mut Random) -> Result<()> {
        let (field, size) = (self.field, self.size());
        let order = random.permutation(size)?;
        let mut layer = Compressed::new(field, (size, size), BAND * size)?;
        for i in 0..size {
            let values: [u64; BAND] = std::array::from_fn(|_| random.nonzero(field));
            self.scale = field.mul(&self.scale, &values[0]);
            layer.push_row(order[..=i].iter().rev().copied().zip(values));
        }
        if is_odd(&order)? {
            self.scale = field.neg(&self.scale);
        }
        self.layers.push(layer);
        Ok(())
    }

    pub fn size(&self) -> usize {
        let (rows, cols) = self.source.shape();
        rows.max(cols)
    }

    /// About how many products of entries one application to one vector takes.
    pub fn work(&self) -> usize {
        let own = match self.source {
            Source::Sparse(circuit) => circuit.entry_count() + circuit.gates(),
            Source::Shared { matrix, .. } => matrix.entry_count,
            Source::Foreign { .. } => FOREIGN_WORK.saturating_mul(self.size()),
        };
        own.saturating_add((BAND * self.layers.len() + 1).saturating_mul(self.size()))
    }

    /// The workers for so much work on several panels. The members of a team must take them in turn.
    pub fn workers(&self, work: usize) -> Workers {
        if matches!(self.source, Source::Shared { .. }) {
            Workers::SERIAL
        } else {
            Workers::for_words(work)
        }
    }

    /// Zero vectors: one alone if `count` is 1, and otherwise a panel for as many as suits.
    pub fn vectors(&self, count: usize) -> Result<Vectors> {
        let panel = if count == 1 {
            Panel::SINGLE
        } else {
            self.field.kernels().matrices.wide_panel(count)
        };
        let room = match self.source {
            Source::Sparse(circuit) => self.size() + circuit.gates(),
            Source::Shared { matrix, .. } => matrix.room(),
            Source::Foreign { .. } => self.size(),
        };
        Vectors::new(panel, count.min(panel.width()), self.size(), room)
    }

    /// `term = rows x`, for a few long `rows`, which the members of a team share out.
    pub fn project(&self, rows: &Compressed, term: &mut [u64], x: &Vectors, workers: Workers) {
        let Source::Shared { matrix, .. } = self.source else {
            return rows.multiply((self.field, x.panel), term, x.words(), false, workers);
        };
        let ((member, size), words, height) =
            (matrix.team.place(), x.panel.words(), rows.shape().0);
        let (mut own, first) =
            (vec![0; height.div_ceil(size) * words], height.min(member * height.div_ceil(size)));
        let (len, mut all) = (own.len().min((height - first) * words), vec![0; size * own.len()]);
        self.field.kernels().matrices.multiply_panel(
            x.panel,
            &mut own[..len],
            rows.rows_from(first),
            x.words(),
            false,
        );
        matrix.team.gather(&mut all, &own);
        term.copy_from_slice(&all[..term.len()]);
    }

    /// `x = R x`.
    pub fn precondition(&self, x: &mut Vectors, workers: Workers) {
        let layout = (self.field, x.panel);
        self.layers
            .iter()
            .for_each(|layer| x.replace(|out, x| layer.multiply(layout, out, x, false, workers)));
    }

    /// `x = A x`.
    pub fn apply_source(&self, x: &mut Vectors, workers: Workers) -> Result<()> {
        let layout = (self.field, x.panel);
        x.replace(|out, x| self.source.apply(layout, out, x, workers))?;
        x.words_mut()[self.source.shape().0 * layout.1.words()..].fill(0);
        Ok(())
    }

    /// `x = B x`, plus the product of the addend.
    pub fn apply(&self, x: &mut Vectors, addend: Addend, workers: Workers) -> Result<()> {
        self.precondition(x, workers);
        let layout = (self.field, x.panel);
        match *self.source {
            // The members share the addend too, if their rows are all that there are.
            Source::Shared { matrix, transposed: false } if matrix.shape().0 == self.size() => {
                x.replace(|out, x| matrix.multiply(layout, out, x, addend));
            }
            _ => {
                self.apply_source(x, workers)?;
                addend.into_iter().for_each(|(matrix, panel)| {
                    matrix.multiply(layout, x.words_mut(), panel, true, workers)
                });
            }
        }
        Ok(())
    }

    /// The operator on the transposed `source` whose `precondition` after its `apply_source` is `B^T`.
    pub fn backwards<'b>(&self, source: &'b Source<'b>) -> Result<Operator<'b>>
    where
        'a: 'b,
    {
        let layers = memory::try_collect(self.layers.iter().rev().map(Compressed::transpose))?;
        Ok(Operator { field: self.field, source, layers, scale: self.scale })
    }
}
