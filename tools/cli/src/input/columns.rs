//! Lists that stand in a table: beside an index, or as one of several columns.

use anyhow::{Context as _, Result, bail, ensure};
use polyntt::MAX_LEN;

use super::grid::Grid;
use super::heading::{Preamble, data, words};
use super::numbers::{Integers, Numbers};
use super::table::{First, Table};
use super::{Format, Reading};
use crate::{padded, push};

/// What the first of two columns looks like.
#[derive(PartialEq)]
enum Index {
    /// 0, 1, 2 and so on, from the top or from the bottom.
    Degrees,
    /// The same from the top, but from 1.
    Ordinals,
    /// Some other order that the numbers of a list would hardly have.
    Suspect,
    None,
}

impl Index {
    fn of(first: &[i64], second: &[Option<i64>]) -> Self {
        let len = first.len();
        let counts_from =
            |start: i64| first.iter().zip(0..).all(|(&i, k)| i.checked_sub(k) == Some(start));
        if counts_from(0) || len > 2 && first.iter().rev().zip(0..).all(|(&i, k)| i == k) {
            return Self::Degrees;
        }
        if counts_from(1) {
            return Self::Ordinals;
        }
        let all = || first.iter().zip(second).flat_map(|(&i, &x)| [i, x.unwrap_or(i64::MAX)]);
        let is_sorted_list = all().is_sorted() || all().is_sorted_by(|a, b| a >= b);
        let is_monotone = first.is_sorted_by(|a, b| a < b) || first.is_sorted_by(|a, b| a > b);
        let mut sorted = first.to_vec();
        sorted.sort_unstable();
        let is_sparse = is_monotone && sorted[0] >= 0 && (sorted[0] == 0 || len > 5);
        let is_shuffled = len > 3 && sorted.iter().zip(0..).all(|(&i, k)| i == k);
        let is_suspect = counts_from(first[0]) || is_shuffled || is_sparse && !is_sorted_list;
        if is_suspect { Self::Suspect } else { Self::None }
    }
}

struct Columns<'a> {
    table: Table,
    preamble: &'a Preamble<'a>,
}

impl Columns<'_> {
    /// Column `j`, with each cell as `read` has it.
    fn get<T>(&mut self, j: usize, mut read: impl FnMut(&str) -> Result<T>) -> Result<Vec<T>> {
        let (mut column, width) = (Vec::new(), self.table.width);
        for (number, line) in lines(self.preamble) {
            let cells = self.table.cutter.cells(line);
            let len = cells.len();
            ensure!(len == width, "line {number} has {len} entries, but the first row has {width}");
            push(&mut column, read(&cells[j]).with_context(|| format!("line {number}"))?)?;
        }
        Ok(column)
    }

    fn values<N: Numbers>(&mut self, j: usize, numbers: &N) -> Result<Vec<N::Value>> {
        let mut grid = Grid::new(numbers);
        self.get(j, |cell| grid.cell(cell, false))?;
        grid.end_row().and_then(|()| grid.finish().into_list())
    }

    fn small(&mut self, j: usize) -> Result<Vec<Option<i64>>> {
        self.get(j, |cell| Ok(Integers.entry(cell).ok().and_then(|x| x.try_into().ok())))
    }

    /// The second column, at the places that the first gives.
    fn indexed<N: Numbers>(&mut self, numbers: &N) -> Result<Vec<N::Value>> {
        ensure!(self.table.width == 2, "an indexed list has a degree and a value on each line");
        let degree = |cell: &str| {
            let degree = usize::try_from(Integers.entry(cell)?).ok().filter(|&i| i < MAX_LEN);
            degree.with_context(|| format!("`{cell:.40}` is no degree from 0 to {}", MAX_LEN - 1))
        };
        let (degrees, values) = (self.get(0, degree)?, self.values(1, numbers)?);
        let mut sorted = degrees.clone();
        sorted.sort_unstable();
        if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            bail!("the degree {} is listed twice", pair[0]);
        }
        let mut list = padded(Vec::new(), sorted.last().map_or(0, |degree| degree + 1))?;
        degrees.into_iter().zip(values).for_each(|(degree, value)| list[degree] = value);
        Ok(list)
    }

    fn selected(&self, name: &str) -> Result<usize> {
        let Table { names, width, .. } = &self.table;
        let by_number = name.parse().ok().filter(|number| (1..=*width).contains(number));
        let found = names
            .iter()
            .position(|known| known == name)
            .or(by_number.map(|number: usize| number - 1));
        found.with_context(|| {
            format!("--select {name} is none of the {width} columns {}", names.join(" "))
        })
    }
}

/// The lines that hold data, with their numbers.
fn lines<'a>(preamble: &Preamble<'a>) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
    (preamble.lines + 1..).zip(preamble.body.lines().map(data)).filter(|(_, line)| !line.is_empty())
}

/// Whether lines of unequal length are an index and values of which one is missing. Only the last line
/// of a list is short.
fn has_gap(preamble: &Preamble) -> bool {
    lines(preamble).zip(0usize..).all(|((_, line), k)| words(line).next() == Some(&k.to_string()))
        && lines(preamble).last().is_some_and(|(_, line)| words(line).count() == 2)
}

/// The list, if the body is a table of which not every number is an entry.
pub fn read<N: Numbers>(
    reading: &Reading<N>,
    preamble: &Preamble,
) -> Result<Option<Vec<N::Value>>> {
    let Some((_, line)) = lines(preamble).next() else { return Ok(None) };
    let (is_indexed, rows) =
        (reading.format == Some(Format::Indexed), lines(preamble).take(3).count());
    let may_be_table = match (preamble.heading, reading.select) {
        _ if preamble.is_series => true,
        (None, None) => rows > 1 && words(line).take(3).count() == 2,
        (None, Some(_)) => rows > 1,
        (Some(_), _) => true,
    };
    let is_bracketed = line.trim_start().starts_with(['[', '(', '{']);
    if !is_indexed && (!may_be_table || is_bracketed || reading.format.is_some()) {
        return Ok(None);
    }
    let mut columns = Columns { table: Table::new(preamble.heading, line), preamble };
    if preamble.is_series {
        (columns.table.first, columns.table.names) =
            (First::Labels, vec![String::new(); columns.table.width]);
    }
    let Table { width, first, .. } = columns.table;
    let is_named = !columns.table.names.is_empty();
    if is_indexed {
        return columns.indexed(reading.numbers).map(Some);
    }
    if width < 2 || rows == 1 && first == First::Data && !(is_named && reading.select.is_some()) {
        return Ok(None);
    }
    if let Some(name) = reading.select {
        return columns.values(columns.selected(name)?, reading.numbers).map(Some);
    }

    let numbered = match columns.small(0) {
        Err(error) if is_named || has_gap(preamble) => return Err(error),
        cells => cells.ok().filter(|_| width == 2),
    };
    let index =
        match numbered.as_ref().map(|cells| cells.iter().copied().collect::<Option<Vec<_>>>()) {
            Some(Some(numbers)) => Index::of(&numbers, &columns.small(1)?),
            Some(None) if first == First::Labels => Index::Ordinals,
            _ => Index::None,
        };
    match index {
        Index::Degrees if is_named || rows > 2 => {
            reading.note("read as lines of an index and a value; --format list reads every number");
            columns.indexed(reading.numbers).map(Some)
        }
        Index::Ordinals if first == First::Labels => columns.values(1, reading.numbers).map(Some),
        Index::None if is_named => bail!(
            "this is a table of {width} columns: choose one with --select, or give --format list to \
             read every number"
        ),
        Index::Ordinals | Index::Suspect if !is_named && rows < 3 => Ok(None),
        Index::None => Ok(None),
        _ => bail!(
            "the first of these two columns could be an index: give --format indexed if it holds \
             degrees, --select 2 for the second column alone, or --format list for every number"
        ),
    }
}
