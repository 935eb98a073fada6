//! Matrices in brackets, as NumPy, Sage, PARI, SymPy, Magma, NTL and FLINT print them.
//!
//! A row is an innermost pair of brackets, or a part of one between semicolons. The text is taken a
//! character at a time, because all of it may be one line.

use std::io::BufRead;

use anyhow::{Context as _, Result, bail, ensure};

use super::grid::{Entries, Grid};
use super::numbers::Numbers;

/// The most text that may stand before the first bracket.
const MAX_WRAPPER: usize = 200;

/// Calls whose first arguments are the rows and any columns.
const SIZED: [&str; 6] = ["Vector", "fmpz_mat", "nmod_mat", "fmpz_mod_mat", "Matrix", "matrix"];

fn opens(c: char) -> bool {
    matches!(c, '[' | '(' | '{' | '⎡' | '⎢' | '⎣')
}

fn closes(c: char) -> bool {
    matches!(c, ']' | ')' | '}' | '⎤' | '⎥' | '⎦')
}

/// What stands before the first bracket, such as `A = array(`.
fn prefix(text: &str) -> Option<&str> {
    let is_start = |&(at, c): &(usize, char)| {
        opens(c) && (c != '(' || !text[..at].ends_with(|c: char| c.is_ascii_alphanumeric()))
    };
    let (at, _) = text.char_indices().take(MAX_WRAPPER).find(is_start)?;
    let is_name = |c: char| c.is_ascii_alphabetic() || "%_".contains(c);
    Some(&text[..at]).filter(|before| before.trim_start().chars().next().is_none_or(is_name))
}

/// Whether a matrix in brackets starts here.
pub fn starts(text: &str) -> bool {
    prefix(text).is_some() || text.trim_start().starts_with("Mat(")
}

/// Whether the text has more than the one pair of brackets of a list.
pub fn has_rows(text: &str) -> bool {
    let is_sized = prefix(text).is_some_and(|before| sizes(&before.replace(' ', "")).1.is_some());
    is_sized
        || text.contains(';')
        || text.chars().filter(|&c| opens(c) && c != '(').nth(1).is_some()
}

/// So many `lines` came before the text.
pub fn read<N: Numbers>(
    numbers: &N,
    mut text: impl BufRead,
    lines: usize,
) -> Result<Entries<N::Value>> {
    let mut reader = Reader {
        grid: Grid::new(numbers),
        line: lines + 1,
        cell: String::new(),
        parentheses: 0,
        depth: 0,
        row_depth: None,
        mark: None,
        last: ' ',
        is_in_comment: false,
        is_continued: false,
        has_semicolon: false,
        is_wrapped_row: false,
        before: String::new(),
        after: String::new(),
        has_begun: false,
    };
    let mut bytes = Vec::new();
    loop {
        // A batch ends between two characters.
        let buffer = text.fill_buf()?;
        let (len, is_last) = (buffer.len(), buffer.is_empty());
        bytes.extend_from_slice(buffer);
        text.consume(len);
        let end = if is_last { None } else { bytes.iter().rposition(|byte| byte & 0xc0 != 0x80) };
        let end = end.unwrap_or(bytes.len());
        for c in String::from_utf8_lossy(&bytes[..end]).chars() {
            reader.take(c).with_context(|| format!("line {}", reader.line))?;
            reader.line += usize::from(c == '\n');
        }
        bytes.drain(..end);
        if is_last {
            return reader.finish(numbers);
        }
    }
}

struct Reader<'a, N: Numbers> {
    grid: Grid<'a, N>,
    line: usize,
    /// The cell so far, and the parentheses that are open in it, as in `Mod(1, 17)`.
    cell: String,
    parentheses: usize,
    depth: usize,
    /// The depth at which cells stand.
    row_depth: Option<usize>,
    /// A comma that no cell has followed yet, and whether nothing else has.
    mark: Option<bool>,
    last: char,
    is_in_comment: bool,
    /// Whether a backslash has broken a long number.
    is_continued: bool,
    has_semicolon: bool,
    /// Whether a row went on over a line's end.
    is_wrapped_row: bool,
    /// The text before the brackets, and after them.
    before: String,
    after: String,
    has_begun: bool,
}

impl<N: Numbers> Reader<'_, N> {
    fn take(&mut self, c: char) -> Result<()> {
        let last = std::mem::replace(&mut self.last, c);
        let word = if self.depth == 0 { &mut self.after } else { &mut self.cell };
        let is_doubled = c == last && matches!(c, '/' | '\\') && word.ends_with(c);
        if is_doubled || (last, c) == ('\\', '\n') && !self.is_in_comment {
            word.pop();
            self.is_continued = !is_doubled;
        }
        let starts_comment =
            is_doubled || c == '#' || c == '%' && self.has_begun && last.is_whitespace();
        self.is_in_comment = c != '\n' && (self.is_in_comment || starts_comment);
        self.is_continued &= c.is_whitespace();
        if self.is_in_comment || self.is_continued {
            return Ok(());
        }
        if self.depth == 0 {
            return self.take_outside(c);
        }
        if self.parentheses > 0 || c == '(' && !self.cell.is_empty() {
            self.parentheses = self.parentheses + usize::from(c == '(') - usize::from(c == ')');
        } else if c.is_whitespace() || c == ',' || c == ';' || opens(c) || closes(c) {
            return self.take_mark(c);
        }
        self.cell.try_reserve(4)?;
        self.cell.push(c);
        Ok(())
    }

    fn take_outside(&mut self, c: char) -> Result<()> {
        let is_call = c == '(' && self.before.ends_with(|c: char| c.is_ascii_alphanumeric());
        let is_next_row =
            matches!(&*self.after, "" | ",") && self.row_depth != Some(2) && !self.has_semicolon;
        if opens(c) && if self.has_begun { is_next_row } else { !is_call } {
            self.after.clear();
            (self.depth, self.has_begun) = (1, true);
            return Ok(());
        }
        let text = if self.has_begun { &mut self.after } else { &mut self.before };
        if !c.is_whitespace() {
            text.push(c);
        }
        ensure!(text.len() < 1 << 16, "expected a row in brackets, found `{text:.40}`");
        Ok(())
    }

    fn take_mark(&mut self, c: char) -> Result<()> {
        if !self.cell.is_empty() {
            ensure!(
                *self.row_depth.get_or_insert(self.depth) == self.depth,
                "`{:.40}` stands outside the brackets of a row",
                self.cell
            );
            ensure!(
                !self.cell.contains("...") && !self.cell.contains('\u{22ef}'),
                "`...` stands for entries that were not printed: save the whole array"
            );
            self.grid.cell(self.cell.trim_matches(['"', '\'']), self.mark.take() == Some(true))?;
            self.cell.clear();
        }
        match c {
            ',' => {
                let follows_row = self.depth == 1 && self.row_depth != Some(1);
                let follows = self.grid.filled > 0 || follows_row && self.grid.rows() > 0;
                ensure!(
                    follows && self.mark.replace(true).is_none(),
                    "an entry is missing: write 0 for zero"
                );
            }
            '\n' if self.grid.filled > 0 && self.mark.is_none() => self.is_wrapped_row = true,
            _ if c.is_whitespace() => self.mark = self.mark.map(|_| false),
            _ if opens(c) => {
                ensure!(
                    self.depth < 2 && self.grid.filled == 0,
                    "this is nested deeper than a matrix"
                );
                (self.depth, self.mark) = (2, None);
                ensure!(
                    *self.row_depth.get_or_insert(2) == 2,
                    "this is nested deeper than a matrix"
                );
            }
            _ => {
                if self.grid.filled > 0 || self.depth == 2 && c != ';' {
                    self.grid.end_row()?;
                }
                (self.depth, self.mark) = (self.depth - usize::from(c != ';'), None);
                self.has_semicolon |= c == ';';
            }
        }
        Ok(())
    }

    fn finish(mut self, numbers: &N) -> Result<Entries<N::Value>> {
        ensure!(self.depth == 0, "the text ends before its brackets close");
        if let Some(entry) = self.before.strip_prefix("Mat(").filter(|_| !self.has_begun) {
            self.grid.cell(entry.strip_suffix(')').unwrap_or(entry), false)?;
            return self.grid.end_row().map(|()| self.grid.finish());
        }
        ensure!(self.has_begun, "expected a row in brackets, found `{:.40}`", self.before);
        ensure!(
            self.grid.rows() != 1 || self.row_depth == Some(2) || !self.is_wrapped_row,
            "these lines could be one row or several: end each row with `;`, or put it in brackets"
        );

        // The library knows the calls that may stand around a list, and checks any modulus in them.
        let (before, sizes) = sizes(&self.before);
        if numbers.parse(&format!("{before}[]{}", self.after)).is_err() {
            match numbers.parse(&format!("array([]{}", self.after)) {
                Err(polyntt::Error::Parse { reason, .. }) if reason.contains("modulus ") => {
                    bail!(reason)
                }
                _ => bail!(
                    "`{:.40}` and `{:.40}` cannot stand around a matrix",
                    self.before,
                    self.after
                ),
            }
        }
        let mut entries = self.grid.finish();
        match sizes {
            Some((rows, cols)) if entries.shape == (1, rows.saturating_mul(cols)) && cols > 0 => {
                for (i, j, _) in &mut entries.triplets {
                    (*i, *j) = (*j / cols as u32, *j % cols as u32);
                }
                entries.shape = (rows, cols);
            }
            Some(shape) => {
                ensure!(shape == entries.shape, "the entries do not fill the shape {shape:?}")
            }
            None => {}
        }
        // PARI's transpose.
        if self.after.starts_with('~') {
            entries.triplets.iter_mut().for_each(|(i, j, _)| std::mem::swap(i, j));
            entries.shape = (entries.shape.1, entries.shape.0);
        }
        Ok(entries)
    }
}

/// Takes the sizes out of a start such as `nmod_mat(2,3,`.
fn sizes(before: &str) -> (&str, Option<(usize, usize)>) {
    let read = || {
        let (name, sizes) = before.rsplit_once('(')?;
        let sizes = sizes.strip_suffix(',')?;
        let (rows, cols) = sizes.split_once(',').unwrap_or((sizes, "1"));
        SIZED.iter().find(|known| name.ends_with(*known))?;
        Some((rows.parse().ok()?, cols.parse().ok()?))
    };
    read().map_or((before, None), |sizes| ("array(", Some(sizes)))
}
