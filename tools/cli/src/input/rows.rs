//! Matrices with a row on each line, and lines of a row, a column and a value.

use std::io::BufRead;

use anyhow::{Context as _, Result, bail, ensure};

use super::grid::{Entries, Grid};
use super::heading::data;
use super::numbers::{Integers, Numbers};
use super::table::{First, Table};
use super::{Format, Reading};
use crate::push;

/// What the first two of three columns are called when they are places.
const PLACE_NAMES: [[&str; 2]; 5] =
    [["i", "j"], ["row", "col"], ["row", "column"], ["rows", "cols"], ["r", "c"]];

/// So many `lines` came before the text, the `heading` among them.
pub fn read<N: Numbers>(
    reading: &Reading<N>,
    mut text: impl BufRead,
    heading: Option<&str>,
    lines: usize,
) -> Result<Entries<N::Value>> {
    let (mut rows, mut bytes) = (None, Vec::new());
    for number in lines + 1.. {
        bytes.clear();
        if text.read_until(b'\n', &mut bytes)? == 0 {
            break;
        }
        let line = String::from_utf8_lossy(&bytes);
        let line = data(&line);
        if !line.is_empty() {
            let rows = rows.get_or_insert_with(|| Rows::new(reading, Table::new(heading, line)));
            rows.take(line).with_context(|| format!("line {number}"))?;
        }
    }
    rows.context("there is no matrix here")?.finish(reading)
}

struct Rows<'a, N: Numbers> {
    table: Table,
    grid: Grid<'a, N>,
    is_triplets: bool,
    /// The number in the first cell of the last line, if that cell is no entry.
    label: Option<u64>,
    /// The first two cells of each line, while there are three and those could be a place.
    places: Option<Vec<(u32, u32)>>,
    /// The third cell of the first line.
    count: Option<u32>,
    /// Whether the first line is 0, 1, 2 and so on, between separators.
    is_numbered: bool,
}

fn index(cell: &str) -> Option<u32> {
    cell.parse().ok().or_else(|| Integers.entry(cell).ok()?.try_into().ok())
}

impl<'a, N: Numbers> Rows<'a, N> {
    fn new(reading: &Reading<'a, N>, mut table: Table) -> Self {
        let has_places = |names: &[&str; 2]| {
            table.names.len() == 3
                && names.iter().zip(&table.names).all(|(a, b)| a.eq_ignore_ascii_case(b))
        };
        let is_triplets = match reading.format {
            None => PLACE_NAMES.iter().any(has_places),
            format => format == Some(Format::Triplets),
        };
        if is_triplets || reading.format.is_some() && table.first == First::Index {
            table.first = First::Data;
        }
        let places = (table.width == 3 && table.first == First::Data).then(Vec::new);
        let grid = Grid::new(reading.numbers);
        Self { table, grid, is_triplets, label: None, places, count: None, is_numbered: true }
    }

    fn take(&mut self, line: &str) -> Result<()> {
        let (is_first, is_at_commas) = (self.grid.rows() == 0, self.table.cutter.is_at_commas());
        let is_exported = is_first && line.contains([',', ';', '\t']);
        let (mut j, mut place) = (0, [None; 3]);
        self.table.cutter.each(line, |raw| {
            let cell = raw.trim();
            j += 1;
            if j == 1 && self.table.first != First::Data {
                let (label, last) = (cell.parse().ok(), self.label);
                let counts_on = last.map_or(label <= Some(1), |last| label == last.checked_add(1));
                self.label = label;
                ensure!(
                    self.table.first == First::Labels || label.is_some() && counts_on,
                    "the first column is named like an index, but does not count the rows: \
                     --format rows reads it as entries"
                );
                return Ok(());
            }
            if self.places.is_some() && j <= 2 + usize::from(is_first) {
                place[j - 1] = index(cell);
            }
            self.is_numbered &= !is_first || is_exported && cell.parse() == Ok(j - 1);
            self.grid
                .cell(cell, is_at_commas && j > 1 && raw == cell)
                .with_context(|| format!("entry {j}"))
        })?;
        self.count = self.count.or(place[2]);
        match (&mut self.places, place) {
            (Some(places), [Some(i), Some(j), _]) => push(places, (i, j))?,
            _ => self.places = None,
        }
        ensure!(self.places.is_some() || !self.is_triplets, "expected a row, a column and a value");
        self.grid.end_row()
    }

    fn finish(self, reading: &Reading<N>) -> Result<Entries<N::Value>> {
        let (entries, places) = (self.grid.finish(), self.places.unwrap_or_default());
        let (rows, cols) = entries.shape;
        let base = u32::from(!self.is_triplets || places.iter().all(|&(i, j)| i > 0 && j > 0));
        let within = |index: u32, size: u32| index.checked_sub(base).is_some_and(|k| k < size);
        let fits = |&(i, j): &(u32, u32)| within(i, places[0].0) && within(j, places[0].1);
        let has_sizes = places.len() > 1
            && self.count == Some(places.len() as u32 - 1)
            && places[1..].iter().all(fits);
        if self.is_triplets {
            if has_sizes {
                reading
                    .note("read the first line as the rows, the columns and the number of entries");
            }
            return triplets(entries, &places, base as usize, has_sizes);
        }
        if reading.format.is_none() && self.table.names.is_empty() {
            let is_sorted = places.is_sorted_by(|a, b| a < b)
                || places.is_sorted_by(|a, b| (a.1, a.0) < (b.1, b.0));
            let are_near = places.iter().all(|&(i, j)| i.max(j) as usize <= rows);
            if has_sizes || places.len() > 3 && is_sorted && are_near {
                bail!(
                    "these lines could be a matrix of three columns, or each a row, a column and a \
                     value: give --format rows or --format triplets"
                );
            }
            ensure!(
                !(self.is_numbered && rows == cols + 1),
                "the first line could be a row, or number the columns as pandas does: give --format rows \
                 or --format table"
            );
            if self.is_numbered && cols > 1 {
                reading.note(
                    "read the first line as a row; if it numbers the columns, give --format table",
                );
            }
        }
        if self.table.first != First::Data && reading.format.is_none() {
            reading.note("skipped the first column, which labels the rows");
        }
        Ok(entries)
    }
}

/// The matrix with the third column of `table` at the `places`, the first of which may be its shape.
fn triplets<V: Clone + Default + PartialEq>(
    table: Entries<V>,
    places: &[(u32, u32)],
    base: usize,
    has_sizes: bool,
) -> Result<Entries<V>> {
    let end = |axis: fn(&(u32, u32)) -> u32| {
        let last = places.iter().map(axis).max().unwrap_or(0) as usize;
        if has_sizes { last } else { last + 1 - base }
    };
    let mut entries = Entries::new((end(|place| place.0), end(|place| place.1)));
    for (line, _, value) in
        table.into_triplets().filter(|&(line, j, _)| j == 2 && (line > 0 || !has_sizes))
    {
        let (i, j) = places[line];
        entries.push(i as usize - base, j as usize - base, value)?;
    }
    Ok(entries)
}
