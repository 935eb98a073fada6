//! One image of an integer matrix modulo a prime, which is dense or stays sparse. Every answer is
//! certain: a sparse one is eliminated down to a dense Schur complement.

use polyntt_kernels::matrix::Panel;

use super::Minor;
use crate::linalg::Matrix;
use crate::linalg::sparse::{Compressed, MEMORY, Reduction};
use crate::threads::Workers;
use crate::{Result, Ring, Zn, memory};

#[derive(Clone)]
pub(super) enum Image {
    Dense(Matrix),
    Sparse(Zn, Compressed),
}

/// An inverse: written out, or as an elimination and the inverse of what that leaves.
pub(super) struct Inverse(Option<Reduction>, Matrix);

/// The matrix whose columns are `f` of those of `x`, with so many rows.
fn by_columns(
    x: &Matrix,
    rows: usize,
    mut f: impl FnMut(usize, &[u64]) -> Result<Vec<u64>>,
) -> Result<Matrix> {
    let mut entries = memory::with_capacity(rows * x.shape().1)?;
    for (k, column) in x.transpose()?.rows().enumerate() {
        entries.append(&mut f(k, column)?);
    }
    Matrix::new(x.ring(), x.shape().1, rows, entries)?.transpose()
}

impl Image {
    pub fn ring(&self) -> &Zn {
        match self {
            Self::Dense(a) => a.ring(),
            Self::Sparse(field, _) => field,
        }
    }

    pub fn into_dense(self) -> Result<Matrix> {
        match self {
            Self::Dense(a) => Ok(a),
            Self::Sparse(field, a) => a.to_dense(&field),
        }
    }

    /// What elimination has taken out, and the rest.
    fn reduced(self) -> Result<(Option<Reduction>, Matrix)> {
        let Self::Sparse(field, a) = self else { return Ok((None, self.into_dense()?)) };
        let reduction = Reduction::new(&field, &a, MEMORY)?;
        let rest = reduction.complement().to_dense(&field)?;
        Ok((Some(reduction), rest))
    }

    /// A largest minor that is not zero, with rising rows and columns.
    pub fn minor(self) -> Result<Minor> {
        let (reduction, rest) = self.reduced()?;
        let echelon = rest.eliminate()?;
        let mut lines = [echelon.rows, echelon.pivots];
        if let Some(reduction) = reduction {
            lines = reduction.minor(lines);
        }
        lines.iter_mut().for_each(|lines| lines.sort_unstable());
        let [rows, cols] = lines;
        Ok(Minor { rows, cols })
    }

    pub fn rank(self) -> Result<usize> {
        let (reduction, rest) = self.reduced()?;
        Ok(reduction.map_or(0, |reduction| reduction.pivot_count()) + rest.rank()?)
    }

    pub fn determinant(self) -> Result<u64> {
        let (reduction, rest) = self.reduced()?;
        let factor @ 1.. = reduction.map_or(Ok(1), |reduction| reduction.determinant())? else {
            return Ok(0);
        };
        Ok(rest.ring().mul(&factor, &rest.determinant()?))
    }

    /// The inverse of the first `size` rows, which has one, and the other rows.
    pub fn split(self, size: usize) -> Result<(Inverse, Self)> {
        let [top, others] = match self {
            Self::Dense(a) => {
                let (field, rows, mut top) = (a.ring().clone(), a.shape().0, a.into_entries());
                let others = Matrix::new(&field, rows - size, size, top.split_off(size * size))?;
                [Matrix::new(&field, size, size, top)?, others].map(Self::Dense)
            }
            Self::Sparse(field, a) => [a.part(0..size)?, a.part(size..a.shape().0)?]
                .map(|part| Self::Sparse(field.clone(), part)),
        };
        let (reduction, rest) = top.reduced()?;
        Ok((Inverse(reduction, rest.inverse()?), others))
    }

    pub fn times(&self, x: &Matrix) -> Result<Matrix> {
        match self {
            Self::Dense(a) => a.times(x),
            Self::Sparse(field, a) => by_columns(x, a.shape().0, |_, column| {
                let mut out = memory::filled(0, a.shape().0)?;
                a.multiply((field, Panel::SINGLE), &mut out, column, false, Workers::SERIAL);
                Ok(out)
            }),
        }
    }
}

impl Inverse {
    pub fn times(&self, b: &Matrix) -> Result<Matrix> {
        let Self(Some(reduction), inverse) = self else { return self.1.times(b) };
        let mut sides = Vec::new();
        let rests = by_columns(b, inverse.shape().0, |_, column| {
            let mut side = reduction.side(column)?;
            let rest = std::mem::take(&mut side.rest);
            sides.push(side);
            Ok(rest)
        })?;
        by_columns(&inverse.times(&rests)?, b.shape().0, |k, y| {
            reduction.unknowns(memory::copied(y)?, Some(&sides[k]), None)
        })
    }
}
