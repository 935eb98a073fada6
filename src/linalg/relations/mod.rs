//! The matrix generator of a sequence of blocks, and the solution of block Hankel systems.
//!
//! Both are rows of a *minimal approximant basis*, which Giorgi, Jeannerod and Villard's divide and
//! conquer finds in `O(w^3 M(L) log L)` for `L` terms of blocks `w` wide. It is deterministic, and
//! works over every field, whatever minors vanish.

mod elements;
mod packed;

use std::ops::Range;

pub(super) use self::elements::Over;
use super::poly_matrix::PolyMatrix;
use super::sort_places;
use crate::Result;

/// A way to store polynomials: as elements, or as packed bits.
pub(super) trait Entries {
    type Item: Clone + Send + Sync;

    fn one(&self) -> Self::Item;
    /// Up to this order, the basis of a series with so many columns is built by `iterate`.
    fn iterative_order(&self, cols: usize) -> usize;
    /// The coefficients of some `degrees` of one matrix times the first `cols` columns of another.
    fn window(
        &self,
        factors: [&PolyMatrix<Self::Item>; 2],
        cols: usize,
        degrees: Range<usize>,
    ) -> Result<PolyMatrix<Self::Item>>;
    /// As [`Basis::of`], one order at a time: the rows of least degree that span the next coefficient
    /// of the residual `p f` clear it from the others, and are multiplied by `x`.
    fn iterate(
        &self,
        degrees: &mut [usize],
        f: &PolyMatrix<Self::Item>,
        order: usize,
        cols: usize,
    ) -> Result<PolyMatrix<Self::Item>>;
}

/// Follows the computation, and may keep the bases for some runs of the terms from an earlier one.
pub(super) trait Observer<E> {
    fn report(&mut self, _done: usize) -> Result<()> {
        Ok(())
    }

    /// A basis that was kept, whose `degrees` then replace these. Otherwise `keep` follows.
    fn recall(
        &mut self,
        _terms: Range<usize>,
        _degrees: &mut [usize],
    ) -> Result<Option<PolyMatrix<E>>> {
        Ok(None)
    }

    fn keep(
        &mut self,
        _terms: Range<usize>,
        _degrees: &[usize],
        _basis: &PolyMatrix<E>,
    ) -> Result<()> {
        Ok(())
    }
}

impl<E> Observer<E> for () {}

/// The two runs that the recursion cuts some terms into.
pub(super) fn halves(terms: Range<usize>) -> [Range<usize>; 2] {
    let middle = terms.start + terms.len() / 2;
    [terms.start..middle, middle..terms.end]
}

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
    pub fn new(
        entries: &impl Entries<Item = E>,
        mut sequences: PolyMatrix<E>,
        sources: usize,
        (len, bound): (usize, usize),
        observer: &mut dyn Observer<E>,
    ) -> Result<Self> {
        // With S for the sources and T for the targets, the rows (f, r, g) of the basis satisfy
        // f S + r + g T = 0 mod x^len. The shift keeps r shorter than f, and g constant.
        let (width, targets) = (sequences.cols, sequences.rows() - sources);
        let identity = (0..width * width)
            .map(|k| if k % (width + 1) == 0 { vec![entries.one()] } else { vec![] });
        sequences.entries.splice(sources * width..sources * width, identity);
        let mut degrees = [vec![0; sources], vec![1; width], vec![bound; targets]].concat();
        let rows =
            Basis { entries, degrees: &mut degrees, observer }.of(&sequences, 0..len, sources)?;
        Ok(Self { rows, degrees, first_target: sources + width, bound })
    }

    /// The recurrences of least degree, one for each source, with their degrees, if they stand
    /// apart from all other rows. The degrees add up to at most the dimension of any space whose
    /// projections the sequences are.
    pub fn generator(&self) -> Option<Vec<Recurrence<'_, E>>> {
        let mut order: Vec<_> = (0..self.degrees.len()).collect();
        sort_places(&mut order, &self.degrees);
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
struct Basis<'a, S: Entries> {
    entries: &'a S,
    degrees: &'a mut [usize],
    observer: &'a mut dyn Observer<S::Item>,
}

impl<S: Entries> Basis<'_, S> {
    /// The first `cols` columns of a minimal basis of the rows `p` with `p f = 0` to the order of the
    /// number of `terms`.
    fn of(
        &mut self,
        f: &PolyMatrix<S::Item>,
        terms: Range<usize>,
        cols: usize,
    ) -> Result<PolyMatrix<S::Item>> {
        if let Some(basis) = self.observer.recall(terms.clone(), self.degrees)? {
            return self.observer.report(terms.end).map(|()| basis);
        }
        let basis = if terms.len() <= self.entries.iterative_order(f.cols) {
            self.observer.report(terms.end)?;
            self.entries.iterate(self.degrees, f, terms.len(), cols)?
        } else {
            let [lower, upper] = halves(terms.clone());
            let first = self.of(f, lower.clone(), f.rows())?;
            let residual = self.entries.window([&first, f], f.cols, lower.len()..terms.len())?;
            let second = self.of(&residual, upper, f.rows())?;
            drop(residual);
            self.entries.window([&second, &first], cols, 0..usize::MAX)?
        };
        self.observer.keep(terms, self.degrees, &basis).map(|()| basis)
    }
}
