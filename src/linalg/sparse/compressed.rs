//! Compressed sparse rows, unchecked. An entry takes 4 bytes modulo 2, 8 up to 2^32, and 12 beyond.

use std::ops::Range;

use polyntt_kernels::matrix::{Panel, SparseRows};

use crate::linalg::Matrix;
use crate::threads::{Rows, Workers};
use crate::thresholds::sparse::ENTRIES_PER_WORD;
use crate::{Result, Zn, memory};

/// A ring, and a layout of vectors over it.
pub(in crate::linalg) type Layout<'a> = (&'a Zn, Panel);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::linalg) struct Compressed {
    cols: usize,
    starts: Vec<usize>,
    columns: Vec<u32>,
    /// The low and the high halves of the values, of which so many are kept.
    halves: [Vec<u32>; 2],
    kept: usize,
}

impl Compressed {
    /// A matrix without rows yet, and with room for so many rows and entries.
    pub fn new(ring: &Zn, shape: (usize, usize), len: usize) -> Result<Self> {
        let kept = usize::from(ring.modulus() > 2) + usize::from(ring.modulus() > 1 << 32);
        Self::keeping(kept, shape, len)
    }

    /// The same for a matrix of ones.
    pub fn pattern(shape: (usize, usize), len: usize) -> Result<Self> {
        Self::keeping(0, shape, len)
    }

    fn keeping(kept: usize, (rows, cols): (usize, usize), len: usize) -> Result<Self> {
        let (mut starts, half) = (memory::with_capacity(rows + 1)?, |k| {
            memory::with_capacity(if k < kept { len } else { 0 })
        });
        starts.push(0);
        Ok(Self {
            cols,
            starts,
            columns: memory::with_capacity(len)?,
            halves: [half(0)?, half(1)?],
            kept,
        })
    }

    /// The matrix of entries that are in the order of their rows.
    pub fn from_sorted(
        ring: &Zn,
        shape: (usize, usize),
        entries: impl ExactSizeIterator<Item = (usize, usize, u64)>,
    ) -> Result<Self> {
        let (mut matrix, mut entries) =
            (Self::new(ring, shape, entries.len())?, entries.peekable());
        for i in 0..shape.0 {
            matrix.push_row(
                std::iter::from_fn(|| entries.next_if(|entry| entry.0 == i))
                    .map(|(_, j, value)| (j, value)),
            );
        }
        Ok(matrix)
    }

    /// Appends a row, given as columns and values. Zeros are left out.
    pub fn push_row(&mut self, entries: impl IntoIterator<Item = (usize, u64)>) {
        entries.into_iter().filter(|entry| entry.1 != 0).for_each(|(column, value)| {
            self.columns.push(column as u32);
            (0..self.kept).for_each(|k| self.halves[k].push((value >> (32 * k)) as u32));
        });
        self.starts.push(self.columns.len());
    }

    pub fn shape(&self) -> (usize, usize) {
        (self.starts.len() - 1, self.cols)
    }

    pub fn entry_count(&self) -> usize {
        self.columns.len()
    }

    pub fn bytes(&self) -> usize {
        8 * self.starts.len() + 4 * (1 + self.kept) * self.entry_count()
    }

    pub fn columns(&self, i: usize) -> &[u32] {
        &self.columns[self.starts[i]..self.starts[i + 1]]
    }

    pub fn row(&self, i: usize) -> impl Iterator<Item = (usize, u64)> {
        self.rows_from(i).row(self.starts[i]..self.starts[i + 1])
    }

    pub fn rows_from(&self, first: usize) -> SparseRows<'_> {
        let [lows, highs] = &self.halves;
        SparseRows { starts: &self.starts[first..], columns: &self.columns, lows, highs }
    }

    /// The matrix of some rows.
    pub fn part(&self, rows: Range<usize>) -> Result<Self> {
        let len = self.starts[rows.end] - self.starts[rows.start];
        let mut part = Self::keeping(self.kept, (rows.len(), self.cols), len)?;
        rows.for_each(|i| part.push_row(self.row(i)));
        Ok(part)
    }

    pub fn to_dense(&self, ring: &Zn) -> Result<Matrix> {
        let mut dense = Matrix::zero(ring, self.shape().0, self.cols)?;
        for i in 0..self.shape().0 {
            self.row(i).for_each(|(j, value)| dense.row_mut(i)[j] = value);
        }
        Ok(dense)
    }

    pub fn transpose(&self) -> Result<Self> {
        self.transposed(self.kept)
    }

    /// The pattern of the transpose.
    pub fn column_patterns(&self) -> Result<Self> {
        self.transposed(0)
    }

    fn transposed(&self, kept: usize) -> Result<Self> {
        let (rows, len) = (self.shape().0, self.entry_count());
        let mut starts = memory::filled(0, self.cols + 1)?;
        self.columns.iter().for_each(|&j| starts[j as usize] += 1);
        for j in 0..self.cols {
            starts[j + 1] += starts[j];
        }
        // Each row fills from its end, which leaves `starts` at its start.
        let half = |k| memory::filled(0, if k < kept { len } else { 0 });
        let (mut columns, mut halves) = (memory::filled(0, len)?, [half(0)?, half(1)?]);
        for i in (0..rows).rev() {
            for entry in self.starts[i]..self.starts[i + 1] {
                let place = &mut starts[self.columns[entry] as usize];
                *place -= 1;
                columns[*place] = i as u32;
                (0..kept).for_each(|k| halves[k][*place] = self.halves[k][entry]);
            }
        }
        Ok(Self { cols: rows, starts, columns, halves, kept })
    }

    /// Sets the first rows of the panel `out` to the product with the panel `x`, or adds it.
    pub fn multiply(
        &self,
        (ring, panel): Layout,
        out: &mut [u64],
        x: &[u64],
        add: bool,
        workers: Workers,
    ) {
        let (words, matrices) = (panel.words(), &ring.kernels().matrices);
        let (out, x) = (&mut out[..self.shape().0 * words], &x[..self.cols * words]);
        in_strips((workers, self.entry_count()), out, words, &|first, out| {
            matrices.multiply_panel(panel, out, self.rows_from(first), x, add);
        });
    }
}

/// Gives each worker that so many entries repay some rows of `words` words, with the number of the
/// first.
pub(super) fn in_strips(
    (workers, entries): (Workers, usize),
    out: &mut [u64],
    words: usize,
    f: &(dyn Fn(usize, &mut [u64]) + Sync),
) {
    let workers = workers.limited_to(entries / ENTRIES_PER_WORD);
    let strip = (out.len() / words).div_ceil(workers.count()).max(1);
    workers.strips(Rows::new(out, words), strip, &|first, out, _| f(first, out.data));
}

/// `x += c y` on panels.
pub(in crate::linalg) fn add_scaled((ring, panel): Layout, x: &mut [u64], y: &[u64], c: u64) {
    match panel.width() / panel.words() {
        1 => ring.vectors().add_scaled(x, y, c),
        2 => ring.vectors::<u32>().add_scaled(
            bytemuck::cast_slice_mut(x),
            bytemuck::cast_slice(y),
            c,
        ),
        _ => x.iter_mut().zip(y).for_each(|(x, y)| *x ^= y & c.wrapping_neg()),
    }
}
