//! The way between the caller's shards and the rows of the transform, a strip of columns at a time.

use polyntt_kernels::binary::PairTransform;
use polyntt_kernels::prefetch;

use crate::engine::additive::{Points, Tree};
use crate::poly::dense::high;
use crate::threads::{Split, Workers};
use crate::{Result, memory};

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
    memory::collect(shards.enumerate().map(|(i, bytes)| Shard {
        point: first + i,
        factor: 1,
        bytes,
    }))
}

/// The bytes from `start` on of some shards, by rising points, as rows of this width.
#[derive(Clone, Copy)]
struct Strip<'a, S> {
    kernel: &'a dyn PairTransform,
    width: usize,
    start: usize,
    shards: S,
}

/// Asks for a strip of some shards at once. Each is too short for the CPU to see the next one coming.
fn fetch(shards: &[Shard<impl AsRef<[u8]>>], start: usize, width: usize) {
    for shard in shards {
        (start..start + width).step_by(64).for_each(|at| prefetch(shard.bytes.as_ref(), at));
    }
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
        fetch(self.shards, self.start, self.width);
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
        fetch(self.shards, self.start, self.width);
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

impl Split for Output<'_> {
    fn len(&self) -> usize {
        self.bytes.len()
    }

    fn split(self, mid: usize) -> (Self, Self) {
        let (low, high) = Split::split(self.bytes, mid);
        (Self { bytes: low, ..self }, Self { bytes: high, ..self })
    }
}

pub(super) fn by_points<B>(
    shards: impl ExactSizeIterator<Item = ((usize, u16), B)>,
) -> Result<Vec<Shard<B>>> {
    let mut shards =
        memory::collect(shards.map(|((point, factor), bytes)| Shard { point, factor, bytes }))?;
    shards.sort_unstable_by_key(|shard| shard.point);
    Ok(shards)
}
