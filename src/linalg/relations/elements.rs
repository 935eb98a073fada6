//! Approximant bases over any field, with an element for each coefficient.

use std::ops::Range;

use super::Entries;
use crate::linalg::echelon::Echelon;
use crate::linalg::poly_matrix::PolyMatrix;
use crate::linalg::sort_places;
use crate::mul::products::Products;
use crate::ring::slices::Slices;
use crate::thresholds::linalg::iterative_order;
use crate::{PolyRing, Result, memory};

pub(in crate::linalg) struct Over<'a, R>(pub &'a R);

impl<R: PolyRing> Entries for Over<'_, R> {
    type Item = R::Elem;

    fn one(&self) -> R::Elem {
        self.0.one()
    }

    fn iterative_order(&self, cols: usize) -> usize {
        iterative_order(cols)
    }

    fn window(
        &self,
        [a, b]: [&PolyMatrix<R::Elem>; 2],
        cols: usize,
        degrees: Range<usize>,
    ) -> Result<PolyMatrix<R::Elem>> {
        a.window(self.0, b, cols, (degrees.start, degrees.end))
    }

    fn iterate(
        &self,
        degrees: &mut [usize],
        f: &PolyMatrix<R::Elem>,
        order: usize,
        cols: usize,
    ) -> Result<PolyMatrix<R::Elem>> {
        let (ring, slices, rows, width) = (self.0, self.0.slices(), f.rows(), f.cols);
        // A row holds its residual, then its part of the basis, each by rising degree. Whatever
        // may be nonzero at order k is thus one run, from `k width` to the row's end in `ends`.
        let split = order * width;
        let stride = split + (order + 1) * cols;
        let mut work = memory::filled(ring.zero(), rows * stride)?;
        for (i, row) in work.chunks_exact_mut(stride).enumerate() {
            for (j, entry) in f.row(i).iter().enumerate() {
                let slots = row[..split].iter_mut().skip(j).step_by(width);
                slots.zip(entry).for_each(|(slot, c)| *slot = c.clone());
            }
            if i < cols {
                row[split + i] = ring.one();
            }
        }
        let (mut ends, mut sorted) = (vec![split + cols; rows], Vec::from_iter(0..rows));
        let (mut pivots, mut gathered, mut factors) = (Vec::new(), Vec::new(), Vec::new());
        let mut product = Vec::new();
        for start in (0..split).step_by(width) {
            sort_places(&mut sorted, degrees);
            gathered.clear();
            for j in start..start + width {
                gathered.extend(sorted.iter().map(|i| work[i * stride + j].clone()));
            }
            dependencies(ring, &gathered, &sorted, &mut pivots, &mut factors)?;
            let Some(end) = pivots.iter().map(|&i| ends[i]).max() else { continue };

            let len = end - start;
            gathered.clear();
            for &i in &pivots {
                gathered.extend_from_slice(&work[i * stride..][start..end]);
            }
            let rest = sorted.iter().filter(|i| !pivots.contains(i));
            if let [_] = pivots[..] {
                for (&i, factor) in rest.zip(&factors).filter(|(_, c)| !ring.is_zero(c)) {
                    slices.add_scaled(
                        &mut work[i * stride + start..],
                        &gathered,
                        &ring.neg(factor),
                    );
                    ends[i] = ends[i].max(end);
                }
            } else {
                let shape = (rows - pivots.len(), pivots.len(), len);
                product.resize(shape.0 * len, ring.zero());
                ring.products().matrix_product(&mut product, &factors, &gathered, shape)?;
                for (&i, product) in rest.zip(product.chunks_exact(len)) {
                    slices.sub(&mut work[i * stride + start..], product);
                    ends[i] = ends[i].max(end);
                }
            }

            for (&i, old) in pivots.iter().zip(gathered.chunks_exact(len)) {
                let (row, (residual, basis)) =
                    (&mut work[i * stride..], old.split_at(split - start));
                row[start + width..split].clone_from_slice(&residual[..residual.len() - width]);
                row[split..split + cols].fill(ring.zero());
                row[split + cols..ends[i] + cols].clone_from_slice(&basis[..ends[i] - split]);
                ends[i] += cols;
                degrees[i] += 1;
            }
        }

        let mut basis = PolyMatrix::zero(rows, cols)?;
        for (k, entry) in basis.entries.iter_mut().enumerate() {
            let row = &work[k / cols * stride..][split..ends[k / cols]];
            let coefficients = row[k % cols..].iter().step_by(cols);
            let len = coefficients.clone().rposition(|c| !ring.is_zero(c)).map_or(0, |top| top + 1);
            entry.extend(coefficients.take(len).cloned());
        }
        Ok(basis)
    }
}

/// Given a matrix whose columns are named by `names`, sets `pivots` to the names of its first
/// independent columns, and `factors` to a row for each other column that makes it from those.
fn dependencies<R: PolyRing>(
    ring: &R,
    matrix: &[R::Elem],
    names: &[usize],
    pivots: &mut Vec<usize>,
    factors: &mut Vec<R::Elem>,
) -> Result<()> {
    pivots.clear();
    factors.clear();
    if matrix.len() > names.len() {
        let echelon = Echelon::new(ring, matrix, matrix.len() / names.len(), names.len())?;
        pivots.extend(echelon.pivots.iter().map(|&j| names[j]));
        for j in 0..echelon.free.len() {
            factors.extend((0..echelon.rank()).map(|i| echelon.row(i)[j].clone()));
        }
    } else if let Some(j) = matrix.iter().position(|x| !ring.is_zero(x)) {
        let inverse = ring.inv(&matrix[j])?;
        pivots.push(names[j]);
        factors.extend(matrix[..j].iter().chain(&matrix[j + 1..]).map(|x| ring.mul(x, &inverse)));
    }
    Ok(())
}
