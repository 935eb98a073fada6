//! Shards as the values of a polynomial over GF(2^16), after Lin, Al-Naffouri, Han and Chung.
//!
//! Encoding takes transforms as long as the smaller count of shards, and recovery two as long as
//! both together. docs/shards.md has the points of the shards, which are part of the format.

use std::ops::Range;
use std::sync::OnceLock;

use polyntt_kernels::binary::{Logarithms, PAIR_BYTES, PairTransform, pair_point, pair_product};

use super::{Columns, Counts, list};
use crate::engine::additive::{Tree, below};
use crate::memory::Pool;
use crate::mul::bits::fastest_maps;
use crate::poly::dense::high;
use crate::threads::{Rows, Split, Workers};
use crate::thresholds::codes::{
    SHARD_GRAIN_BYTES, SHARD_ROW_BYTES, SHARD_SCRATCH_BYTES, SHARD_STRIP_BYTES,
};
use crate::{Backend, Error, Result, memory};

/// The elements of the field, and its units.
pub(super) const POINTS: usize = 1 << 16;
const UNITS: i64 = POINTS as i64 - 1;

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

/// A strip of the shards, in rows of the kernel.
struct Strip<'a> {
    kernel: &'a dyn PairTransform,
    tree: Tree<'a, u8>,
    /// Where it starts in the sources, and in this task's part of the outputs.
    starts: [usize; 2],
    workers: Workers,
}

/// What is done to a strip, given the outputs and the scratch.
type Work<'a> = &'a (dyn Fn(&Strip<'_>, &mut [&mut [u8]], &mut [u8]) + Sync);

impl Strip<'_> {
    /// Fills each row from its source and times its factor, or else with zeros.
    fn read<'s>(&self, rows: &mut [u8], source: impl Fn(usize) -> Option<(&'s [u8], u16)> + Sync) {
        let (width, rows) = (self.tree.width, Rows::new(rows, self.tree.width));
        let share = rows.len().div_ceil(self.workers.count());
        self.workers.strips(rows, share, &|first, rows, _| {
            for (i, row) in (first..).zip(rows.data.chunks_exact_mut(width)) {
                let (shard, factor) = source(i).unwrap_or((&[], 1));
                self.kernel.read(row, high(shard, self.starts[0]));
                if factor != 1 {
                    self.kernel.scale(row, factor);
                }
            }
        });
    }

    fn write(&self, shard: &mut [u8], row: &[u8]) {
        let start = self.starts[1].min(shard.len());
        self.kernel.write(&mut shard[start..], row);
    }

    /// From `shards` at the first points of block `node` to coefficients.
    fn interpolate(&self, rows: &mut [u8], shards: &[&[u8]], node: usize) {
        let first = node * rows.len() / self.tree.width;
        self.read(rows, |i| Some((shards.get(i)?, 1)));
        self.tree.inverse(rows, node, &below(first + shards.len()), self.workers);
    }

    /// From coefficients to `shards` at the first points of block `node`.
    fn evaluate(&self, shards: &mut [&mut [u8]], rows: &mut [u8], node: usize) {
        let (len, width) = (rows.len(), self.tree.width);
        self.tree.forward(
            (rows, len),
            node,
            &below(node * len / width + shards.len()),
            self.workers,
        );
        shards
            .iter_mut()
            .zip(rows.chunks_exact(width))
            .for_each(|(shard, row)| self.write(shard, row));
    }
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

    /// Calls `work` for each strip of the outputs, with scratch for so many rows, of which `hot` are
    /// in use at a time. Threads take strips of their own while their scratch stays within bounds.
    fn each_strip(
        &self,
        outputs: Columns<'_>,
        [rows, hot]: [usize; 2],
        work: Work<'_>,
    ) -> Result<()> {
        let len = outputs.len().max(1);
        let widest =
            (SHARD_STRIP_BYTES / hot).clamp(*SHARD_ROW_BYTES.start(), *SHARD_ROW_BYTES.end());
        let width = len.div_ceil(len.div_ceil(widest)).next_multiple_of(PAIR_BYTES);
        let workers =
            Workers::for_words(len.saturating_mul(self.counts.data + self.counts.parity) / 16);
        let tasks = workers.count().min(SHARD_SCRATCH_BYTES / (rows * width)).max(1);
        let share = len.div_ceil(tasks).next_multiple_of(width);
        let mut scratch = self.pool.take::<u64>(len.div_ceil(share) * rows * width / 8)?;
        let spaces = Rows::new(bytemuck::cast_slice_mut::<u64, u8>(scratch.words()), rows * width);
        let (kernel, grain) = (&*self.kernel, SHARD_GRAIN_BYTES.div_ceil(width));
        workers.strips(
            (Rows::new(outputs, share), spaces),
            1,
            &|task, (mut outputs, space), workers| {
                for start in (0..outputs.data.len()).step_by(width) {
                    let (tree, starts) =
                        (Tree { kernel, width, grain }, [task * share + start, start]);
                    let workers = workers.limited_to(hot * width / 16);
                    work(&Strip { kernel, tree, starts, workers }, &mut outputs.data.0, space.data);
                }
            },
        );
        Ok(())
    }

    pub fn encode(&self, parity: Columns<'_>, data: &[&[u8]]) -> Result<()> {
        let (Counts { data: k, parity: m }, block) = (self.counts, self.block);
        if self.layout == Layout::Tight {
            return self
                .recover((&list(k..k + m)?, parity), &list(data.iter().copied().enumerate())?);
        }
        let blocks = if k.max(m) > block { 2 } else { 1 };
        self.each_strip(parity, [blocks * block; 2], &|strip, parity, space| {
            let (first, other) = space.split_at_mut(block * strip.tree.width);
            if self.layout == Layout::ParityFirst {
                strip.interpolate(first, &data[..k.min(block)], 1);
                for (node, shards) in (1..).zip(data.chunks(block)).skip(1) {
                    strip.interpolate(other, shards, node);
                    self.kernel.add(first, other);
                }
                return strip.evaluate(parity, first, 0);
            }
            strip.interpolate(first, data, 0);
            for (node, shards) in (1..).zip(parity.chunks_mut(block)).skip(1) {
                other.copy_from_slice(first);
                strip.evaluate(shards, other, node);
            }
            strip.evaluate(&mut parity[..m.min(block)], first, 1);
        })
    }

    /// With `e` the polynomial that vanishes at the unknown points, `e f` is known everywhere, and
    /// has few enough coefficients. At those points its derivative is `e' f`.
    pub fn recover(
        &self,
        (indices, lost): (&[usize], Columns<'_>),
        known: &[(usize, &[u8])],
    ) -> Result<()> {
        if known.len() < self.counts.data {
            return Err(Error::TooFewShards { count: known.len(), needed: self.counts.data });
        }
        let ((size, zeros), tables) = (self.domain(), self.logarithms.get_or_init(logarithms));
        let mut shards = memory::filled(None, size)?;
        known.iter().for_each(|&(index, shard)| shards[self.point(index)] = Some(shard));
        let is_unknown = |i: usize| shards[i].is_none() && !zeros.contains(&i);
        let locator = locator(tables, list((0..size).map(|i| is_unknown(i).into()))?)?;
        let nonzero = self.support(size, known.iter().map(|&(index, _)| index))?;
        let wanted = self.support(size, indices.iter().copied())?;

        self.each_strip(lost, [size; 2], &|strip, lost, rows| {
            let (tree, len) = (&strip.tree, rows.len());
            strip.read(rows, |i| Some((shards[i]?, tables.power(locator[i] as usize) as u16)));
            tree.inverse(rows, 0, &nonzero, strip.workers);
            tree.add_derivative(rows);
            tree.forward((rows, len), 0, &wanted, strip.workers);
            for (shard, i) in lost.iter_mut().zip(indices.iter().map(|&index| self.point(index))) {
                let row = &mut rows[i * tree.width..][..tree.width];
                self.kernel.scale(row, tables.power((UNITS - locator[i]) as usize) as u16);
                strip.write(shard, row);
            }
        })
    }

    /// Counts the points of these shards in any range.
    fn support<I: Iterator<Item = usize>>(
        &self,
        size: usize,
        indices: I,
    ) -> Result<impl Fn(Range<usize>) -> usize + Sync + use<I>> {
        let mut before = memory::filled(0u32, size + 1)?;
        indices.for_each(|index| before[self.point(index) + 1] = 1);
        (1..=size).for_each(|i| before[i] += before[i - 1]);
        Ok(move |points: Range<usize>| (before[points.end] - before[points.start]) as usize)
    }
}

/// The field's tables, to the base of its least generator.
fn logarithms() -> Logarithms {
    let power = |g: u16, e: i64| {
        (0..16).rev().fold(1, |x, bit| {
            pair_product(pair_product(x, x), if e >> bit & 1 == 1 { g } else { 1 })
        })
    };
    let generates = |&g: &u16| [3, 5, 17, 257].iter().all(|prime| power(g, UNITS / prime) != 1);
    let g = (256..).find(generates).expect("the units of a field form a cyclic group");
    let multiples =
        [0, 8].map(|shift| Vec::from_iter((0..256).map(|byte| pair_product(byte << shift, g))));
    Logarithms::new(16, |x| {
        (multiples[0][x as usize % 256] ^ multiples[1][x as usize / 256]).into()
    })
}

/// For each point, the logarithm of the product of its differences from the other points that are
/// marked with 1. Points add as their numbers do under exclusive or, so that is a convolution which
/// the Walsh-Hadamard transform makes pointwise.
fn locator(tables: &Logarithms, mut marks: Vec<i64>) -> Result<Vec<i64>> {
    let size = marks.len();
    let mut point = 0;
    let mut logs = list((0..size).map(|i| {
        // From one number to the next, a run of low bits flips.
        point ^= if i == 0 { 0 } else { FLIPS[i.trailing_zeros() as usize] };
        if i == 0 { 0 } else { tables.log(point.into()) as i64 }
    }))?;
    walsh_hadamard(&mut marks);
    walsh_hadamard(&mut logs);
    // 2^16 is 1 modulo the number of units, so this divides by the size.
    let scale = (POINTS / size) as i64;
    logs.iter_mut().zip(marks).for_each(|(x, y)| *x = *x * y % UNITS * scale);
    walsh_hadamard(&mut logs);
    logs.iter_mut().for_each(|x| *x = x.rem_euclid(UNITS));
    Ok(logs)
}

/// Point `2^(i + 1) - 1` for each `i`.
const FLIPS: [u16; 16] = {
    let (mut flips, mut i) = ([0; 16], 0);
    while i < 16 {
        flips[i] = pair_point((2 << i) - 1);
        i += 1;
    }
    flips
};

fn walsh_hadamard(x: &mut [i64]) {
    for half in (0..x.len().ilog2()).map(|level| 1 << level) {
        for block in x.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            low.iter_mut().zip(high).for_each(|(x, y)| (*x, *y) = (*x + *y, *x - *y));
        }
    }
}
