//! Compressed sparse rows, unchecked.

use polyntt_kernels::matrix::{Entry, Panel, SparseRows};

use crate::linalg::Matrix;
use crate::threads::{Rows, Workers};
use crate::{Result, Zn, memory};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::linalg) struct Compressed {
    cols: usize,
    starts: Vec<usize>,
    entries: Vec<Entry>,
    highs: Vec<u32>,
}

impl Compressed {
    /// A matrix without rows yet, and with room for so many rows and entries.
    pub fn with_capacity(rows: usize, cols: usize, len: usize) -> Result<Self> {
        let mut starts = memory::with_capacity(rows + 1)?;
        starts.push(0);
        Ok(Self {
            cols,
            starts,
            entries: memory::with_capacity(len)?,
            highs: memory::with_capacity(len)?,
        })
    }

    /// Appends a row, given as columns and values.
    pub fn push_row(&mut self, entries: impl IntoIterator<Item = (usize, u64)>) {
        for (column, value) in entries {
            self.entries.push(Entry { column: column as u32, low: value as u32 });
            self.highs.push((value >> 32) as u32);
        }
        self.starts.push(self.entries.len());
    }

    pub fn shape(&self) -> (usize, usize) {
        (self.starts.len() - 1, self.cols)
    }

    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    pub fn row(&self, i: usize) -> impl Iterator<Item = (usize, u64)> {
        self.rows_from(i).row(self.starts[i]..self.starts[i + 1])
    }

    fn rows_from(&self, first: usize) -> SparseRows<'_> {
        SparseRows { starts: &self.starts[first..], entries: &self.entries, highs: &self.highs }
    }

    pub fn to_dense(&self, ring: &Zn) -> Result<Matrix> {
        let mut dense = Matrix::zero(ring, self.shape().0, self.cols)?;
        for i in 0..self.shape().0 {
            self.row(i).for_each(|(j, value)| dense.row_mut(i)[j] = value);
        }
        Ok(dense)
    }

    pub fn transpose(&self) -> Result<Self> {
        let (rows, len) = (self.shape().0, self.entry_count());
        let mut starts = memory::filled(0, self.cols + 1)?;
        self.entries.iter().for_each(|entry| starts[entry.column as usize] += 1);
        for j in 0..self.cols {
            starts[j + 1] += starts[j];
        }
        // Each row fills from its end, which leaves `starts` at its start.
        let (mut entries, mut highs) =
            (memory::filled(Entry::default(), len)?, memory::filled(0, len)?);
        for i in (0..rows).rev() {
            for (j, value) in self.row(i) {
                starts[j] -= 1;
                entries[starts[j]] = Entry { column: i as u32, low: value as u32 };
                highs[starts[j]] = (value >> 32) as u32;
            }
        }
        Ok(Self { cols: rows, starts, entries, highs })
    }

    /// Sets the first rows of the panel `out` to the product with the panel `x`, or adds it.
    pub fn multiply(
        &self,
        (ring, panel): (&Zn, Panel),
        out: &mut [u64],
        x: &[u64],
        add: bool,
        workers: Workers,
    ) {
        let (rows, words) = (self.shape().0, panel.words());
        let x = &x[..self.cols * words];
        let workers = workers.limited_to(self.entry_count());
        let strip = rows.div_ceil(workers.count()).max(1);
        workers.strips(Rows::new(&mut out[..rows * words], words), strip, &|first, out, _| {
            ring.kernels().matrices.multiply_panel(panel, out.data, self.rows_from(first), x, add);
        });
    }
}
