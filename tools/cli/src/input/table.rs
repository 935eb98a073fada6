//! Tables: how their lines are cut into cells, and what their heading says of the columns.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::heading::data;

/// What a first column that only numbers the rows may be called.
const INDEX_NAMES: [&str; 10] =
    ["index", "idx", "id", "row", "i", "k", "n", "degree", "exponent", "unnamed: 0"];

/// Cuts lines at commas or semicolons, by CSV's rules, or else at blanks.
pub struct Cutter(Option<(u8, Reader)>, Vec<u8>);

impl Cutter {
    fn at(delimiter: Option<u8>) -> Self {
        Self(delimiter.map(|mark| (mark, ReaderBuilder::new().delimiter(mark).build())), Vec::new())
    }

    pub fn is_at_commas(&self) -> bool {
        matches!(self.0, Some((b',', _)))
    }

    /// Hands on each cell as it stands, but without its quotes.
    pub fn each<E>(
        &mut self,
        line: &str,
        mut take: impl FnMut(&str) -> Result<(), E>,
    ) -> Result<(), E> {
        let Self(Some((_, reader)), cell) = self else {
            return line
                .split_ascii_whitespace()
                .map(|word| word.trim_matches('"'))
                .try_for_each(take);
        };
        reader.reset();
        cell.resize(cell.len().max(line.len() + 1), 0);
        let (mut rest, mut len) = (line.as_bytes(), 0);
        loop {
            let (outcome, read, written) = reader.read_field(rest, &mut cell[len..]);
            (rest, len) = (&rest[read..], len + written);
            match outcome {
                ReadFieldResult::Field { .. } => {
                    take(&String::from_utf8_lossy(&cell[..std::mem::take(&mut len)]))?;
                }
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::End | ReadFieldResult::OutputFull => return Ok(()),
            }
        }
    }

    pub fn cells(&mut self, line: &str) -> Vec<String> {
        let mut cells = Vec::new();
        let Ok(()) = self.each::<std::convert::Infallible>(line, |cell| {
            cells.push(cell.trim().into());
            Ok(())
        });
        cells
    }
}

/// What the first column is, by the heading.
#[derive(Clone, Copy, PartialEq)]
pub enum First {
    Data,
    /// It has no name, as the labels of pandas's and R's rows have none.
    Labels,
    /// It has a name such as `index`.
    Index,
}

pub struct Table {
    pub cutter: Cutter,
    /// The cells of the first row.
    pub width: usize,
    /// The name of each column, or none.
    pub names: Vec<String>,
    pub first: First,
}

impl Table {
    /// The table with this heading and this first line.
    pub fn new(heading: Option<&str>, line: &str) -> Self {
        let line = data(line);
        let delimiter = [b';', b','].into_iter().find(|mark| line.as_bytes().contains(mark));
        let mut cutter = Cutter::at(delimiter);
        let (row, heading) = (cutter.cells(line), heading.unwrap_or(""));
        let mut names = match delimiter.is_none() && heading.contains('\t') {
            true => Cutter::at(Some(b'\t')).cells(heading),
            false => cutter.cells(heading),
        };
        // Both leave out the corner when blanks part the cells.
        let is_pandas = heading.starts_with(' ')
            && (row.first().is_some_and(|label| label == "0") || heading.len() == line.len());
        let is_r = heading.starts_with('"') && line.starts_with("\"1\"");
        if names.len() + 1 == row.len() && (is_pandas || is_r) {
            names.insert(0, String::new());
        }
        if names.len() != row.len() {
            names.clear();
        }
        let first = match &names[..] {
            [name, _, ..] if name.is_empty() => First::Labels,
            [name, _, ..] if INDEX_NAMES.contains(&&*name.to_lowercase()) => First::Index,
            _ => First::Data,
        };
        Self { cutter, width: row.len(), names, first }
    }
}
