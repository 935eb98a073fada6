//! The matrix generator of a sequence of blocks, and the solution of block Hankel systems.
//!
//! Both are rows of a *minimal approximant basis*, which Giorgi, Jeannerod and Villard's divide and
//! conquer finds in `O(w^3 M(L) log L)` for `L` terms of blocks `w` wide. It is deterministic, and
//! works over every field, whatever minors vanish.

use super::echelon::Echelon;
use super::poly_matrix::PolyMatrix;
use crate::mul::products::Products;
use crate::ring::slices::Slices;
use crate::thresholds::linalg::iterative_order;
use crate::{PolyRing, Result, memory};

/// A polynomial for each source, and the highest degree among them.
type Recurrence<'a, E> = (&'a [Vec<E>], usize);

/// Linear relations among sequences of vectors: the *sources* `s_j` and the *targets* `t_k`.
///
/// A row `f` of degree `d` below the bound is a recurrence of the sources: the sum of
/// `f_j[l] s_j[i + l]` over `j` and `l` vanishes for every `i < len - d`.
pub(super) struct Relations<E> {
    /// One column for each source.
    rows: PolyMatrix<E>,
    degrees: Vec<usize>,
    first_target: usize,
    bound: usize,
}

impl<E: Clone + Send + Sync> Relations<E> {
    /// Finds the relations. Each row of `sequences` is one sequence with its `len` terms *last
    /// first*; the sources come first, and of the targets only the first `len - bound` terms count.
    /// `report` hears how many terms are done.
    pub fn new<R: PolyRing<Elem = E>>(
        ring: &R,
        mut sequences: PolyMatrix<E>,
        sources: usize,
        (len, bound): (usize, usize),
        report: &mut dyn FnMut(usize) -> Result<()>,
    ) -> Result<Self> {
        // With S for the sources and T for the targets, the rows (f, r, g) of the basis satisfy
        // f S + r + g T = 0 mod x^len. The shift keeps r shorter than f, and g constant.
        let (width, targets) = (sequences.cols, sequences.rows() - sources);
        let identity = (0..width * width)
            .map(|k| if k % (width + 1) == 0 { vec![ring.one()] } else { vec![] });
        sequences.entries.splice(sources * width..sources * width, identity);
        let mut degrees = [vec![0; sources], vec![1; width], vec![bound; targets]].concat();
        let mut basis = Basis { ring, degrees: &mut degrees, done: 0, report };
        let rows = basis.of(&sequences, len, sources)?;
        Ok(Self { rows, degrees, first_target: sources + width, bound })
    }

    /// The recurrences of least degree, one for each source, with their degrees, if they stand
    /// apart from all other rows. The degrees add up to at most the dimension of any space whose
    /// projections the sequences are.
    pub fn generator(&self) -> Option<Vec<Recurrence<'_, E>>> {
        let mut order: Vec<_> = (0..self.degrees.len()).collect();
        order.sort_by_key(|&i| self.degrees[i]);
        let (least, others) = order.split_at(self.rows.cols);
        let top = least.last().map(|&i| self.degrees[i]);
        let apart = top < Some(self.degrees[others[0]].min(self.bound));
        apart.then(|| least.iter().map(|&i| (self.rows.row(i), self.degrees[i])).collect())
    }

    /// The `f` of degree at most the bound for which `t_k[i]` and the sum of `f_j[l] s_j[i + l]`
    /// add up to zero. If every target has such an `f`, this is one, and a lone target that has
    /// none gets `None`; otherwise the answer needs checking.
    pub fn target(&self, k: usize) -> Option<&[Vec<E>]> {
        let i = self.first_target + k;
        (self.degrees[i] == self.bound).then(|| self.rows.row(i))
    }
}

/// The computation of a basis, which updates the shifted degrees of its rows as it goes.
struct Basis<'a, R> {
    ring: &'a R,
    degrees: &'a mut [usize],
    done: usize,
    report: &'a mut dyn FnMut(usize) -> Result<()>,
}

impl<R: PolyRing> Basis<'_, R> {
    /// The first `cols` columns of a minimal basis of the rows `p` with `p f = 0 mod x^order`.
    fn of(
        &mut self,
        f: &PolyMatrix<R::Elem>,
        order: usize,
        cols: usize,
    ) -> Result<PolyMatrix<R::Elem>> {
        if order <= iterative_order(f.cols) {
            self.done += order;
            (self.report)(self.done)?;
            return self.iterate(f, order, cols);
        }
        let half = order / 2;
        let first = self.of(f, half, f.rows())?;
        let residual = first.window(self.ring, f, f.cols, (half, order))?;
        let second = self.of(&residual, order - half, f.rows())?;
        drop(residual);
        second.window(self.ring, &first, cols, (0, usize::MAX))
    }

    /// The same, one order at a time: the rows of least degree that span the next coefficient of
    /// the residual `p f` clear it from the others, and are multiplied by `x`.
    fn iterate(
        &mut self,
        f: &PolyMatrix<R::Elem>,
        order: usize,
        cols: usize,
    ) -> Result<PolyMatrix<R::Elem>> {
        let (ring, slices, rows, width) = (self.ring, self.ring.slices(), f.rows(), f.cols);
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
            sorted.sort_unstable_by_key(|&i| (self.degrees[i], i));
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
                self.degrees[i] += 1;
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
