//! Shards as the values of a polynomial over GF(2^16), after Lin, Al-Naffouri, Han and Chung.
//!
//! Encoding takes transforms as long as the smaller count of shards, and recovery two as long as
//! both together. docs/shards.md has the points of the shards, which are part of the format.

use std::ops::Range;
use std::sync::OnceLock;

use polyntt_kernels::binary::{Logarithms, PairTransform};

use super::Counts;
use super::locator::{POINTS, UNITS, locator, logarithms};
use super::strips::{Output, Pass, Work, by_points, in_turn};
use crate::engine::additive::Tree;
use crate::memory::Pool;
use crate::mul::bits::fastest_maps;
use crate::threads::{Columns, Rows, Split, Workers};
use crate::thresholds::codes::{
    SHARD_GRAIN_BYTES, SHARD_ROW_BYTES, SHARD_SCRATCH_BYTES, SHARD_STRIP_BYTES,
};
use crate::{Backend, Error, Result, memory};

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    /// The parity starts the first block, and the data follow that. The polynomial has a block of
    /// coefficients fewer than there are points, so the blocks' inverse transforms add up to zero.
    ParityFirst,
    /// The data start the first block, and the parity follows that. The polynomial has one block of
    /// coefficients.
    DataFirst,
    /// The field has no room for padding: the parity follows the data, and is found as if lost.
    Tight,
}

pub(super) struct ByTransform {
    counts: Counts,
    layout: Layout,
    /// The points before the second kind of shards: a power of two, unless the layout is tight.
    block: usize,
    kernel: Box<dyn PairTransform>,
    logarithms: OnceLock<Logarithms>,
    pool: Pool,
}

impl ByTransform {
    pub fn new(counts @ Counts { data, parity }: Counts, backend: Backend) -> Result<Self> {
        let (layout, block) = match [data, parity].map(usize::next_power_of_two) {
            [_, block] if parity <= data && block + data <= POINTS => (Layout::ParityFirst, block),
            [block, _] if block + parity <= POINTS => (Layout::DataFirst, block),
            _ => (Layout::Tight, data),
        };
        let kernel = fastest_maps(backend.platform()?).pairs();
        Ok(Self {
            counts,
            layout,
            block,
            kernel,
            logarithms: OnceLock::new(),
            pool: Pool::default(),
        })
    }

    /// The number of the point of a shard.
    fn point(&self, index: usize) -> usize {
        match (index.checked_sub(self.counts.data), self.layout == Layout::ParityFirst) {
            (Some(i), true) => i,
            (None, true) => self.block + index,
            (Some(i), false) => self.block + i,
            (None, false) => index,
        }
    }

    /// How many points there are, and those where the polynomial is zero because the data end.
    fn domain(&self) -> (usize, Range<usize>) {
        let Counts { data, parity } = self.counts;
        if self.layout == Layout::ParityFirst {
            let size = (self.block + data).next_power_of_two();
            return (size, self.block + data..size);
        }
        ((self.block + parity).next_power_of_two(), data..self.block)
    }

    /// Calls `work` for each strip of the outputs, with scratch for so many rows. Threads take strips
    /// of their own while their scratch stays within bounds.
    fn each_strip(&self, outputs: Vec<Output<'_>>, rows: usize, work: Work<'_>) -> Result<()> {
        let (kernel, outputs) = (&*self.kernel, Columns(outputs));
        let len = outputs.len().max(1);
        let widest =
            (SHARD_STRIP_BYTES / rows).clamp(*SHARD_ROW_BYTES.start(), *SHARD_ROW_BYTES.end());
        let width = len.div_ceil(len.div_ceil(widest)).next_multiple_of(kernel.unit());
        let workers =
            Workers::for_words(len.saturating_mul(self.counts.data + self.counts.parity) / 16);
        let tasks = workers.count().min(SHARD_SCRATCH_BYTES / (rows * width)).max(1);
        let share = len.div_ceil(tasks).next_multiple_of(width);
        let mut scratch = self.pool.take::<u64>(len.div_ceil(share) * rows * width / 8)?;
        let spaces = Rows::new(bytemuck::cast_slice_mut::<u64, u8>(scratch.words()), rows * width);
        let tree = Tree { kernel, width, grain: SHARD_GRAIN_BYTES.div_ceil(width) };
        workers.strips(
            (spaces, Rows::new(outputs, share)),
            1,
            &|task, (space, mut outputs), workers| {
                let workers = workers.limited_to(rows * width / 16);
                for start in (0..outputs.data.len()).step_by(width) {
                    let starts = [task * share + start, start];
                    work(&Pass { kernel, tree, starts, workers }, &mut outputs.data.0, space.data);
                }
            },
        );
        Ok(())
    }

    pub fn encode(&self, parity: &mut [&mut [u8]], data: &[&[u8]]) -> Result<()> {
        let parity = parity.iter_mut().map(|shard| &mut **shard);
        let (Counts { data: k, parity: m }, block) = (self.counts, self.block);
        if self.layout == Layout::Tight {
            return self.recover(
                &mut memory::collect((k..k + m).zip(parity))?,
                &memory::collect(data.iter().copied().enumerate())?,
            );
        }
        let (data, parity) =
            (in_turn(self.point(0), data.iter().copied())?, in_turn(self.point(k), parity)?);
        self.each_strip(
            parity,
            if k.max(m) > block { 2 * block } else { block },
            &|pass, parity, space| {
                let (first, other) = space.split_at_mut(block * pass.tree.width);
                if self.layout == Layout::ParityFirst {
                    pass.interpolate(first, &data[..k.min(block)], 1);
                    for (node, shards) in (1..).zip(data.chunks(block)).skip(1) {
                        pass.interpolate(other, shards, node);
                        self.kernel.add(first, other);
                    }
                    return pass.evaluate(parity, first, 0);
                }
                pass.interpolate(first, &data, 0);
                for (node, shards) in (1..).zip(parity.chunks_mut(block)).skip(1) {
                    other.copy_from_slice(first);
                    pass.evaluate(shards, other, node);
                }
                pass.evaluate(&mut parity[..m.min(block)], first, 1);
            },
        )
    }

    /// With `e` the polynomial that vanishes at the unknown points, `e f` is known everywhere, and
    /// has few enough coefficients. At those points its derivative is `e' f`.
    pub fn recover(&self, lost: &mut [(usize, &mut [u8])], known: &[(usize, &[u8])]) -> Result<()> {
        if known.len() < self.counts.data {
            return Err(Error::TooFewShards { count: known.len(), needed: self.counts.data });
        }
        let ((size, zeros), tables) = (self.domain(), memory::cached(&self.logarithms, logarithms));
        let mut is_unknown = memory::filled(1, size)?;
        is_unknown[zeros].fill(0);
        known.iter().for_each(|&(index, _)| is_unknown[self.point(index)] = 0);
        let locator = locator(tables, is_unknown)?;
        let place = |index, sign: i64| {
            let point = self.point(index);
            (point, tables.power((sign * locator[point]).rem_euclid(UNITS) as usize) as u16)
        };
        let known = by_points(known.iter().map(|&(index, bytes)| (place(index, 1), bytes)))?;
        let lost =
            by_points(lost.iter_mut().map(|(index, bytes)| (place(*index, -1), &mut **bytes)))?;
        self.each_strip(lost, size, &|pass, lost, rows| {
            pass.interpolate(rows, &known, 0);
            pass.tree.add_derivative(rows);
            pass.evaluate(lost, rows, 0);
        })
    }
}
