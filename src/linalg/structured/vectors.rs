//! Lists of vectors, held as the rows of a matrix.

use std::ops::Range;

use crate::linalg::Matrix;
use crate::ring::slices::Slices;
use crate::{PolyRing, Result};

impl<R: PolyRing> Matrix<R> {
    /// A list of one vector, followed by zeros up to `len`.
    pub(super) fn single(ring: &R, vector: &[R::Elem], len: usize) -> Result<Self> {
        let mut list = Self::zero(ring, 1, len)?;
        let kept = vector.len().min(len);
        list.row_mut(0)[..kept].clone_from_slice(&vector[..kept]);
        Ok(list)
    }

    /// As many vectors of length `len`, each made by `f` from zeros, its number and this one's.
    fn map(&self, len: usize, f: impl Fn(&mut [R::Elem], usize, &[R::Elem])) -> Result<Self> {
        let mut out = Self::zero(self.ring(), self.shape().0, len)?;
        self.rows().enumerate().for_each(|(i, row)| f(out.row_mut(i), i, row));
        Ok(out)
    }

    /// The same positions of each vector.
    pub(super) fn part(&self, range: Range<usize>) -> Result<Self> {
        self.map(range.len(), |out, _, x| out.clone_from_slice(&x[range.clone()]))
    }

    /// Each vector followed by that of `other`.
    pub(super) fn join(&self, other: &Self) -> Result<Self> {
        self.map(self.shape().1 + other.shape().1, |out, i, x| {
            out[..x.len()].clone_from_slice(x);
            out[x.len()..].clone_from_slice(other.row(i));
        })
    }

    /// The vectors of `self`, and then those of each of the `others`.
    pub(super) fn chain(&self, others: &[&Self]) -> Result<Self> {
        let all = || self.rows().chain(others.iter().flat_map(|list| list.rows()));
        let mut out = Self::zero(self.ring(), all().count(), self.shape().1)?;
        all().enumerate().for_each(|(i, row)| out.row_mut(i).clone_from_slice(row));
        Ok(out)
    }

    /// The vectors of these numbers.
    pub(super) fn pick(&self, numbers: Range<usize>) -> Result<Self> {
        let mut out = Self::zero(self.ring(), numbers.len(), self.shape().1)?;
        numbers.enumerate().for_each(|(i, k)| out.row_mut(i).clone_from_slice(self.row(k)));
        Ok(out)
    }

    fn update(mut self, f: impl Fn(&R, usize, &mut [R::Elem])) -> Self {
        let ring = self.ring().clone();
        (0..self.shape().0).for_each(|i| f(&ring, i, self.row_mut(i)));
        self
    }

    pub(super) fn minus(self, other: &Self) -> Self {
        self.update(|ring, i, x| ring.slices().sub(x, other.row(i)))
    }

    pub(super) fn negated(self) -> Self {
        self.update(|ring, _, x| ring.slices().neg(x))
    }

    /// `J x`.
    pub(super) fn reversed(self) -> Self {
        self.update(|_, _, x| x.reverse())
    }

    /// `Z x`.
    pub(super) fn lowered(self) -> Self {
        self.update(|ring, _, x| {
            if let Some(last) = x.last_mut() {
                *last = ring.zero();
                x.rotate_right(1);
            }
        })
    }

    /// `(1 - Z) x`.
    pub(super) fn differences(&self) -> Result<Self> {
        self.map(self.shape().1, |out, _, x| {
            out.clone_from_slice(x);
            if let Some((_, shifted)) = x.split_last() {
                self.ring().slices().sub(&mut out[1..], shifted);
            }
        })
    }

    /// `(1 - Z)^-1 x`.
    pub(super) fn running_sums(self) -> Self {
        self.update(|ring, _, x| (1..x.len()).for_each(|i| x[i] = ring.add(&x[i], &x[i - 1])))
    }

    pub(super) fn is_zero(&self) -> bool {
        self.entries().iter().all(|x| self.ring().is_zero(x))
    }
}
