//! The entries of a matrix, and their collection from rows of text.

use anyhow::{Context as _, Result, ensure};

use super::numbers::Numbers;
use crate::{padded, push};

/// A matrix by its nonzero entries.
pub struct Entries<V> {
    /// The rows and the columns.
    pub shape: (usize, usize),
    /// Rows and columns count from 0. Values at one place add up.
    pub triplets: Vec<(u32, u32, V)>,
}

impl<V: Clone + Default + PartialEq> Entries<V> {
    pub(super) fn new(shape: (usize, usize)) -> Self {
        Self { shape, triplets: Vec::new() }
    }

    pub(super) fn push(&mut self, i: usize, j: usize, value: V) -> Result<()> {
        if value == V::default() {
            return Ok(());
        }
        let narrow = |index: usize| u32::try_from(index).context("the matrix is too large");
        push(&mut self.triplets, (narrow(i)?, narrow(j)?, value))
    }

    /// The triplets, as the library takes them.
    pub fn into_triplets(self) -> impl Iterator<Item = (usize, usize, V)> {
        self.triplets.into_iter().map(|(i, j, value)| (i as usize, j as usize, value))
    }

    /// The only row or column.
    pub(super) fn into_list(self) -> Result<Vec<V>> {
        let (rows, cols) = self.shape;
        ensure!(rows <= 1 || cols <= 1, "this is a {rows} by {cols} matrix, where a list belongs");
        let mut list = padded(Vec::new(), rows * cols)?;
        self.into_triplets().for_each(|(i, j, value)| list[i + j] = value);
        Ok(list)
    }
}

/// Takes a matrix cell by cell.
pub struct Grid<'a, N: Numbers> {
    numbers: &'a N,
    entries: Entries<N::Value>,
    /// The cells of this row so far.
    pub filled: usize,
    /// Whether a cell has no point, and one whose point could group thousands.
    has_plain: bool,
    suspect: Option<String>,
}

impl<'a, N: Numbers> Grid<'a, N> {
    pub fn new(numbers: &'a N) -> Self {
        Self { numbers, entries: Entries::new((0, 0)), filled: 0, has_plain: false, suspect: None }
    }

    pub fn rows(&self) -> usize {
        self.entries.shape.0
    }

    /// `is_tight` says that only a comma parts the cell from the one before.
    pub fn cell(&mut self, cell: &str, is_tight: bool) -> Result<()> {
        ensure!(
            !(is_tight && matches!(cell.as_bytes(), [b'0', b'0'..=b'9', b'0'..=b'9'])),
            "`,{cell}` could be a group of thousands: write integers without commas in them"
        );
        match cell.strip_suffix(".000").map(|whole| whole.trim_start_matches('-')) {
            Some(whole) if whole.len() <= 3 && whole != "0" => {
                self.suspect.get_or_insert_with(|| cell.into());
            }
            _ => self.has_plain = self.has_plain || !cell.contains('.'),
        }
        if let Some(cell) = self.suspect.as_ref().filter(|_| self.has_plain) {
            anyhow::bail!("the point in `{cell}` could group thousands: write it without one");
        }
        self.filled += 1;
        self.entries.push(self.rows(), self.filled - 1, self.numbers.entry(cell)?)
    }

    pub fn end_row(&mut self) -> Result<()> {
        let ((rows, cols), len) = (self.entries.shape, std::mem::take(&mut self.filled));
        ensure!(
            rows == 0 || len == cols,
            "row {} has {len} entries, but the first has {cols}",
            rows + 1
        );
        self.entries.shape = (rows + 1, len);
        Ok(())
    }

    pub fn finish(self) -> Entries<N::Value> {
        self.entries
    }
}
