//! The additive transform of Lin, Chung and Han, in `O(n log n)`: the order of its layers.
//!
//! With the points and the polynomials `s_k` of Cantor's basis, let `X_j` be the product of the
//! `s_k` at the bits of `j`. The transform takes coefficients of the `X_j` to values. Node `i` of
//! `2^k` points has those from `i 2^k` on. There `s_(k-1)` is the node's twiddle on the low half,
//! and one more on the high half, so a butterfly reduces a polynomial to both.

use std::ops::Range;

use polyntt_kernels::binary::{Additive, Butterfly};
use polyntt_kernels::transform::Direction;

use crate::threads::Workers;
use crate::thresholds::{COPY_STRIP, LEAF_BYTES};

/// Those of a node's points that matter: that are not zero before an inverse transform, or that are
/// wanted from a forward one.
pub(crate) trait Points<W>: Sized + Send {
    fn count(&self) -> usize;
    /// Those below `point`, and the others.
    fn split(self, point: usize) -> (Self, Self);
    /// Fills or empties a node, whose first point is given, while it is in the cache.
    fn visit(self, _data: &mut [W], _first: usize) {}
}

/// Points whose values are in place.
impl<W> Points<W> for Range<usize> {
    fn count(&self) -> usize {
        self.len()
    }

    fn split(self, point: usize) -> (Self, Self) {
        (self.start..self.end.min(point), self.start.max(point)..self.end)
    }
}

/// Transforms of points that have `width` items each.
#[derive(Clone, Copy)]
pub(crate) struct Tree<'a, W> {
    pub kernel: &'a dyn Additive<W>,
    pub width: usize,
    /// A node of so many points is transformed whole if any of them matters.
    pub grain: usize,
}

impl<W: Copy + Send + Sync> Tree<'_, W> {
    fn first_point(&self, data: &[W], node: usize) -> usize {
        node * (data.len() / self.width)
    }

    /// Whether to leave a node to the kernel, given how many of its points matter.
    fn is_leaf(&self, data: &[W], count: usize) -> bool {
        let is_whole = count * self.width == data.len() || data.len() <= self.grain * self.width;
        is_whole && size_of_val(data) <= LEAF_BYTES || data.len() == self.width
    }

    fn layer(&self, kind: Butterfly, [low, high]: [&mut [W]; 2], node: usize, workers: Workers) {
        let strip = low.len().div_ceil(workers.count()).next_multiple_of(COPY_STRIP).max(1);
        workers.strips((low, high), strip, &|_, (low, high), _| match (node, kind) {
            (0, Butterfly::Lower) => {}
            (0, _) => self.kernel.add(high, low),
            _ => self.kernel.layer(kind, [low, high], node),
        });
    }

    /// From coefficients to the values at the `wanted` points of `node`; the others are spoiled.
    /// Only the first `filled` items are read, a power of two of points, and the rest count as zeros.
    pub fn forward(
        &self,
        (data, filled): (&mut [W], usize),
        node: usize,
        wanted: impl Points<W>,
        workers: Workers,
    ) {
        if wanted.count() == 0 {
            return;
        }
        if filled == data.len() && self.is_leaf(data, wanted.count()) {
            self.kernel.subtree(Direction::Forward, data, self.width, node);
            return wanted.visit(data, self.first_point(data, node));
        }
        let (low, high) = data.split_at_mut(data.len() / 2);
        let (in_low, in_high) = wanted.split(self.first_point(high, 2 * node + 1));
        if filled > low.len() {
            let kind = if in_high.count() > 0 { Butterfly::Forward } else { Butterfly::Lower };
            self.layer(kind, [low, high], node, workers);
        } else if in_high.count() > 0 {
            workers.copy(&mut high[..filled], &low[..filled]);
        }
        let filled = filled.min(low.len());
        workers.join(
            |workers| self.forward((low, filled), 2 * node, in_low, workers),
            |workers| self.forward((high, filled), 2 * node + 1, in_high, workers),
        );
    }

    /// From the values at all points of `node` to coefficients.
    pub fn inverse(&self, data: &mut [W], node: usize, nonzero: impl Points<W>, workers: Workers) {
        let count = nonzero.count();
        if count == 0 || self.is_leaf(data, count) {
            nonzero.visit(data, self.first_point(data, node));
            if count > 0 {
                self.kernel.subtree(Direction::Inverse, data, self.width, node);
            }
            return;
        }
        let (low, high) = data.split_at_mut(data.len() / 2);
        let (in_low, in_high) = nonzero.split(self.first_point(high, 2 * node + 1));
        workers.join(
            |workers| self.inverse(low, 2 * node, in_low, workers),
            |workers| self.inverse(high, 2 * node + 1, in_high, workers),
        );
        self.layer(Butterfly::Inverse, [low, high], node, workers);
    }

    /// Van der Hoeven's truncated inverse. The first `known` items are values, a multiple of the
    /// grain, and the rest are coefficients already.
    pub fn interpolate(&self, data: &mut [W], known: usize, node: usize, workers: Workers) {
        if known == 0 || known == data.len() {
            let first = self.first_point(data, node);
            return self.inverse(data, node, first..first + known / self.width, workers);
        }
        let (low, high) = data.split_at_mut(data.len() / 2);
        if let Some(known) = known.checked_sub(low.len()) {
            self.interpolate(low, low.len(), 2 * node, workers);
            self.kernel.add(&mut high[known..], &low[known..]);
            self.interpolate(high, known, 2 * node + 1, workers);
            self.layer(Butterfly::Inverse, [low, high], node, workers);
        } else {
            self.layer(Butterfly::Lower, [&mut low[known..], &mut high[known..]], node, workers);
            self.interpolate(low, known, 2 * node, workers);
            self.layer(Butterfly::Lower, [low, high], node, workers);
        }
    }

    /// Adds its derivative to a polynomial. Every `s_k` has the derivative 1.
    pub fn add_derivative(&self, data: &mut [W]) {
        for i in 1..data.len() / self.width {
            let (before, after) = data.split_at_mut(i * self.width);
            let (len, end) = (self.width << i.trailing_zeros(), before.len());
            self.kernel.add(&mut before[end - len..], &after[..len]);
        }
    }
}
