//! Linear maps with intermediate values, laid out for fast products.
//!
//! The *work* is the inputs, followed by the *gates*. Each gate is a sparse combination of the work
//! before its *level*, and each output is one of all the work. A Schur complement is such a circuit,
//! and costs what its matrix costs however dense it is. A plain matrix has no gates.

use std::ops::Range;

use polyntt_kernels::matrix::add_signs;

use super::compressed::{Compressed, Layout, in_strips};
use crate::linalg::Matrix;
use crate::threads::Workers;
use crate::thresholds::sparse::{column_blocks, signs_pay};
use crate::{Result, Zn, memory};

#[derive(Clone)]
pub(in crate::linalg) struct Circuit {
    /// The gates before each level, and at the end all of them.
    levels: Vec<usize>,
    /// Matrices that add up to a row for each gate and each output. Each has one range of the
    /// columns, whose part of a panel stays in the cache.
    blocks: Vec<Compressed>,
    /// If they are many, the ones and the minus ones, as two runs for each row.
    signs: Option<Compressed>,
}

impl Circuit {
    pub fn plain(ring: &Zn, rows: Compressed) -> Result<Self> {
        Self::new(ring, rows, vec![0])
    }

    pub fn new(ring: &Zn, rows: Compressed, levels: Vec<usize>) -> Result<Self> {
        let (shape @ (height, width), n, len) =
            (rows.shape(), ring.arithmetic(), rows.entry_count());
        let (entries, units) = (|| (0..height).flat_map(|i| rows.row(i)), [1, n.max()]);
        let count = if signs_pay(n.max(), len, height) {
            entries().filter(|entry| units.contains(&entry.1)).count()
        } else {
            0
        };
        let mut signs = signs_pay(n.max(), count, height)
            .then(|| Compressed::pattern((2 * height, width), count))
            .transpose()?;
        if let Some(signs) = &mut signs {
            for (i, unit) in (0..height).flat_map(|i| units.map(|unit| (i, unit))) {
                signs.push_row(rows.row(i).filter(|entry| entry.1 == unit));
            }
        }
        let is_left = |entry: &(usize, u64)| signs.is_none() || !units.contains(&entry.1);
        let span = width
            .div_ceil(column_blocks(shape, len - signs.as_ref().map_or(0, Compressed::entry_count)))
            .max(1);
        if signs.is_none() && span >= width {
            return Ok(Self { levels, blocks: vec![rows], signs });
        }
        let mut lens = vec![0; width.div_ceil(span)];
        entries().filter(is_left).for_each(|(j, _)| lens[j / span] += 1);
        let block = |(k, &len): (usize, &usize)| {
            let (mut block, range) = (Compressed::new(ring, shape, len)?, k * span..(k + 1) * span);
            (0..height).for_each(|i| {
                block.push_row(
                    rows.row(i).filter(|entry| range.contains(&entry.0) && is_left(entry)),
                )
            });
            Ok(block)
        };
        Ok(Self { levels, blocks: memory::try_collect(lens.iter().enumerate().map(block))?, signs })
    }

    pub fn gates(&self) -> usize {
        self.levels[self.levels.len() - 1]
    }

    /// The outputs and the inputs.
    pub fn shape(&self) -> (usize, usize) {
        let (rows, cols) = self.blocks[0].shape();
        (rows - self.gates(), cols - self.gates())
    }

    pub fn entry_count(&self) -> usize {
        self.blocks.iter().chain(&self.signs).map(Compressed::entry_count).sum()
    }

    pub fn bytes(&self) -> usize {
        self.blocks.iter().chain(&self.signs).map(Compressed::bytes).sum()
    }

    /// The terms of a gate, or past those of an output.
    pub fn row(&self, ring: &Zn, i: usize) -> impl Iterator<Item = (usize, u64)> {
        let units = [(2 * i, 1), (2 * i + 1, ring.arithmetic().max())];
        let signs = self.signs.iter().flat_map(move |signs| {
            units
                .into_iter()
                .flat_map(|(run, unit)| signs.columns(run).iter().map(move |&j| (j as usize, unit)))
        });
        self.blocks.iter().flat_map(move |block| block.row(i)).chain(signs)
    }

    /// The circuit that runs backwards, from the outputs to the inputs.
    pub fn transpose(&self, ring: &Zn) -> Result<Self> {
        let (gates, (outputs, inputs)) = (self.gates(), self.shape());
        let mut turned = Compressed::new(ring, self.blocks[0].shape(), self.entry_count())?;
        let place = |j: usize| if j < inputs { gates + j } else { gates + inputs - 1 - j };
        for i in (gates..gates + outputs).chain((0..gates).rev()) {
            turned.push_row(self.row(ring, i).map(|(j, value)| (place(j), value)));
        }
        Self::new(
            ring,
            turned.transpose()?,
            memory::collect(self.levels.iter().rev().map(|before| gates - before))?,
        )
    }

    fn multiply(
        &self,
        (ring, panel): Layout,
        rows: Range<usize>,
        out: &mut [u64],
        work: &[u64],
        add: bool,
        workers: Workers,
    ) {
        let (matrices, words) = (&ring.kernels().matrices, panel.words());
        let weight = self.entry_count() / self.blocks[0].shape().0.max(1) + 1;
        in_strips(
            (workers, rows.len() * weight),
            &mut out[..rows.len() * words],
            words,
            &|first, out| {
                let first = rows.start + first;
                for (k, block) in self.blocks.iter().enumerate() {
                    matrices.multiply_panel(panel, out, block.rows_from(first), work, add || k > 0);
                }
                if let Some(signs) = &self.signs {
                    add_signs(
                        (ring.arithmetic(), ring.platform()),
                        panel,
                        out,
                        signs.rows_from(2 * first),
                        work,
                    );
                }
            },
        );
    }

    /// Sets the gates in the `work`, or adds to what they hold.
    pub fn run_gates(&self, layout: Layout, work: &mut [u64], add: bool, workers: Workers) {
        let inputs = self.shape().1;
        for level in self.levels.windows(2) {
            let (known, out) = work.split_at_mut((inputs + level[0]) * layout.1.words());
            self.multiply(layout, level[0]..level[1], out, known, add, workers);
        }
    }

    /// Sets the first rows of `out` to the outputs, once the gates have run.
    pub fn outputs(&self, layout: Layout, out: &mut [u64], work: &[u64], workers: Workers) {
        self.multiply(
            layout,
            self.gates()..self.gates() + self.shape().0,
            out,
            work,
            false,
            workers,
        );
    }

    /// A row for the image of each of `count` vectors, at the outputs that are multiples of `stride`.
    /// `input` gets the number of each vector in turn, and a way to set its entries.
    pub fn images(
        &self,
        ring: &Zn,
        (count, stride): (usize, usize),
        mut input: impl FnMut(usize, &mut dyn FnMut(usize, u64)) -> Result<()>,
    ) -> Result<Matrix> {
        let ((outputs, inputs), panel) = (self.shape(), ring.kernels().matrices.wide_panel(count));
        let (mut images, workers) = (
            Matrix::zero(ring, count, outputs.div_ceil(stride))?,
            Workers::for_words(self.entry_count()),
        );
        let buffer = |rows: usize| memory::Buffer::new::<u64>(rows * panel.words());
        let (mut work, mut out) = (buffer(inputs + self.gates())?, buffer(outputs)?);
        let (work, out) =
            (&mut work.words_mut()[..(inputs + self.gates()) * panel.words()], out.words_mut());
        for first in (0..count).step_by(panel.width()) {
            let vectors = (first..count).take(panel.width()).enumerate();
            work[..inputs * panel.words()].fill(0);
            vectors
                .clone()
                .try_for_each(|(j, k)| input(k, &mut |i, value| panel.set(work, i, j, value)))?;
            self.run_gates((ring, panel), work, false, workers);
            self.outputs((ring, panel), out, work, workers);
            for (j, k) in vectors {
                images
                    .row_mut(k)
                    .iter_mut()
                    .enumerate()
                    .for_each(|(i, entry)| *entry = panel.get(out, stride * i, j));
            }
        }
        Ok(images)
    }

    /// The matrix of the map.
    pub fn to_dense(&self, ring: &Zn) -> Result<Matrix> {
        self.transpose(ring)?.images(ring, (self.shape().0, 1), |k, set| {
            set(k, 1);
            Ok(())
        })
    }
}
