//! The way between the caller's shards and the rows of the transform, a strip of columns at a time.

use polyntt_kernels::binary::PairTransform;

use super::list;
use crate::Result;
use crate::engine::additive::{Points, Tree};
use crate::poly::dense::high;
use crate::threads::{Split, Workers};

/// A shard at its point, and what its row is multiplied by on the way in or out.
pub(super) struct Shard<B> {
    point: usize,
    factor: u16,
    bytes: B,
}

pub(super) type Input<'a> = Shard<&'a [u8]>;
pub(super) type Output<'a> = Shard<&'a mut [u8]>;

/// Shards at successive points.
pub(super) fn in_turn<B>(
    first: usize,
    shards: impl ExactSizeIterator<Item = B>,
) -> Result<Vec<Shard<B>>> {
    list(shards.enumerate().map(|(i, bytes)| Shard { point: first + i, factor: 1, bytes }))
}

/// The bytes from `start` on of some shards, by rising points, as rows of this width.
#[derive(Clone, Copy)]
struct Strip<'a, S> {
    kernel: &'a dyn PairTransform,
    width: usize,
    start: usize,
    shards: S,
}

impl Points<u8> for Strip<'_, &[Input<'_>]> {
    fn count(&self) -> usize {
        self.shards.len()
    }

    fn split(self, point: usize) -> (Self, Self) {
        let (low, high) =
            self.shards.split_at(self.shards.partition_point(|shard| shard.point < point));
        (Self { shards: low, ..self }, Self { shards: high, ..self })
    }

    fn visit(self, rows: &mut [u8], first: usize) {
        if self.shards.len() * self.width < rows.len() {
            rows.fill(0);
        }
        for shard in self.shards {
            let row = &mut rows[(shard.point - first) * self.width..][..self.width];
            self.kernel.read(row, high(shard.bytes, self.start));
            if shard.factor != 1 {
                self.kernel.scale(row, shard.factor);
            }
        }
    }
}

impl Points<u8> for Strip<'_, &mut [Output<'_>]> {
    fn count(&self) -> usize {
        self.shards.len()
    }

    fn split(self, point: usize) -> (Self, Self) {
        let count = self.shards.partition_point(|shard| shard.point < point);
        let (low, high) = self.shards.split_at_mut(count);
        (Self { shards: low, ..self }, Self { shards: high, ..self })
    }

    fn visit(self, rows: &mut [u8], first: usize) {
        for shard in self.shards {
            let row = &mut rows[(shard.point - first) * self.width..][..self.width];
            if shard.factor != 1 {
                self.kernel.scale(row, shard.factor);
            }
            self.kernel.write(shard.bytes.get_mut(self.start..).unwrap_or_default(), row);
        }
    }
}

/// The transforms of one strip.
pub(super) struct Pass<'a> {
    pub kernel: &'a dyn PairTransform,
    pub tree: Tree<'a, u8>,
    /// Where it starts in the inputs, and in this task's part of the outputs.
    pub starts: [usize; 2],
    pub workers: Workers,
}

/// What is done to a strip, given the outputs and the scratch.
pub(super) type Work<'a> = &'a (dyn Fn(&Pass<'_>, &mut [Output<'_>], &mut [u8]) + Sync);

impl Pass<'_> {
    /// From the shards in a node, and zeros at its other points, to coefficients.
    pub(super) fn interpolate(&self, rows: &mut [u8], shards: &[Input<'_>], node: usize) {
        let strip =
            Strip { kernel: self.kernel, width: self.tree.width, start: self.starts[0], shards };
        self.tree.inverse(rows, node, strip, self.workers);
    }

    /// From coefficients to shards in a node.
    pub(super) fn evaluate(&self, shards: &mut [Output<'_>], rows: &mut [u8], node: usize) {
        let strip =
            Strip { kernel: self.kernel, width: self.tree.width, start: self.starts[1], shards };
        let filled = rows.len();
        self.tree.forward((rows, filled), node, strip, self.workers);
    }
}

/// Outputs that threads share out by their columns.
pub(super) struct Outputs<'a>(pub Vec<Output<'a>>);

impl<'a> Split for Outputs<'a> {
    fn len(&self) -> usize {
        self.0.iter().map(|shard| shard.bytes.len()).max().unwrap_or(0)
    }

    fn split(self, mid: usize) -> (Self, Self) {
        let halves = |Shard { point, factor, bytes }: Output<'a>| {
            <[_; 2]>::from(Split::split(bytes, mid))
                .map(|bytes| Shard { point, factor, bytes })
                .into()
        };
        let (low, high) = self.0.into_iter().map(halves).unzip();
        (Self(low), Self(high))
    }
}

pub(super) fn by_points<B>(
    shards: impl ExactSizeIterator<Item = ((usize, u16), B)>,
) -> Result<Vec<Shard<B>>> {
    let mut shards = list(shards.map(|((point, factor), bytes)| Shard { point, factor, bytes }))?;
    shards.sort_by_key(|shard| shard.point);
    Ok(shards)
}
