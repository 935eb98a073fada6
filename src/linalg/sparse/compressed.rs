//! Compressed sparse rows, unchecked.

use polyntt_kernels::matrix::{Panel, SparseRows};

use crate::threads::{Rows, Workers};
use crate::{Result, memory};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::linalg) struct Compressed {
    cols: usize,
    starts: Vec<usize>,
    columns: Vec<u32>,
    values: Vec<u64>,
}

impl Compressed {
    /// A matrix without rows yet, and with room for so many rows and entries.
    pub fn with_capacity(rows: usize, cols: usize, entries: usize) -> Result<Self> {
        let mut starts = memory::with_capacity(rows + 1)?;
        starts.push(0);
        let (columns, values) = (memory::with_capacity(entries)?, memory::with_capacity(entries)?);
        Ok(Self { cols, starts, columns, values })
    }

    /// Appends a row, given as columns and values.
    pub fn push_row(&mut self, entries: impl IntoIterator<Item = (usize, u64)>) {
        for (column, value) in entries {
            self.columns.push(column as u32);
            self.values.push(value);
        }
        self.starts.push(self.values.len());
    }

    pub fn shape(&self) -> (usize, usize) {
        (self.starts.len() - 1, self.cols)
    }

    pub fn entry_count(&self) -> usize {
        self.values.len()
    }

    pub fn row(&self, i: usize) -> impl Iterator<Item = (usize, u64)> {
        (self.starts[i]..self.starts[i + 1]).map(|k| (self.columns[k] as usize, self.values[k]))
    }

    pub fn transpose(&self) -> Result<Self> {
        let (rows, len) = (self.shape().0, self.entry_count());
        let mut starts = memory::filled(0, self.cols + 1)?;
        self.columns.iter().for_each(|&j| starts[j as usize] += 1);
        for j in 0..self.cols {
            starts[j + 1] += starts[j];
        }
        // Each row fills from its end, which leaves `starts` at its start.
        let (mut columns, mut values) = (memory::filled(0, len)?, memory::filled(0, len)?);
        for i in (0..rows).rev() {
            for (j, value) in self.row(i) {
                starts[j] -= 1;
                (columns[starts[j]], values[starts[j]]) = (i as u32, value);
            }
        }
        Ok(Self { cols: rows, starts, columns, values })
    }

    /// Sets the first rows of the panel `out` to the product with the panel `x`, or adds it.
    pub fn multiply(&self, panel: &Panel, out: &mut [u64], x: &[u64], add: bool, workers: Workers) {
        let (rows, words) = (self.shape().0, panel.words());
        let x = &x[..self.cols * words];
        let workers = workers.limited_to(self.entry_count());
        let strip = rows.div_ceil(workers.count()).max(1);
        workers.strips(Rows::new(&mut out[..rows * words], words), strip, &|first, out, _| {
            let starts = &self.starts[first..];
            let rows = SparseRows { starts, columns: &self.columns, values: &self.values };
            panel.multiply(out.data, rows, x, add);
        });
    }
}
