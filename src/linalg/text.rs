//! Reading the Matrix Market and SMS formats, in one pass.

use std::cell::Cell;
use std::io::BufRead;

use super::check_dimension;
use crate::poly::text::{Doubt, Literal};
use crate::{Error, Result, memory};

/// The word that follows the first `%%`, which some programs write as `%`.
const BANNER: &str = "MatrixMarket";

type Shape = (usize, usize);

/// A shape, and entries with their rows and columns from 0.
type Contents<V> = (Shape, Vec<(u32, u32, V)>);

/// Takes the shape, and an entry with its row and its column from 0.
type Sink<'a> = &'a mut dyn FnMut(Shape, u32, u32, Literal) -> Result<()>;

/// Reads either format a line at a time, and returns the shape.
pub(super) fn read(source: &mut dyn BufRead, sink: Sink) -> Result<Shape> {
    let (rest, word) = Default::default();
    let mut reader =
        Reader { source, is_after_cr: false, number: 0, line: String::new(), rest, word };
    while reader.read_line()? && reader.line.trim().is_empty() {}
    let words = reader.line.trim_start().trim_start_matches('%');
    let is_banner = |start: &str| start.eq_ignore_ascii_case(BANNER);
    let shape = if words.get(..BANNER.len()).is_some_and(is_banner) {
        reader.rest.set(reader.line.len() - words.len());
        reader.matrix_market(sink)?
    } else {
        reader.sms(sink)?
    };
    if reader.next_line()? {
        return Err(reader.fault("the matrix has ended, but the file goes on"));
    }
    Ok(shape)
}

/// The shape and all the entries, with `value` to convert the numbers.
pub(super) fn entries<V>(
    source: &mut dyn BufRead,
    value: &dyn Fn(Literal) -> Result<V>,
) -> Result<Contents<V>> {
    let mut entries = Vec::new();
    let shape =
        read(source, &mut |_, i, j, number| memory::push(&mut entries, (i, j, value(number)?)))?;
    Ok((shape, entries))
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

struct Reader<'a> {
    source: &'a mut dyn BufRead,
    is_after_cr: bool,
    number: usize,
    /// The current line, where what is left of it starts, and where its last word began.
    line: String,
    rest: Cell<usize>,
    word: Cell<usize>,
}

impl Reader<'_> {
    fn matrix_market(&mut self, sink: Sink) -> Result<Shape> {
        self.choice(&[(BANNER, ())])?;
        let is_vector = self.choice(&[("matrix", false), ("vector", true)])?;
        let array = self.choice(&[("coordinate", false), ("array", true)])?;
        // With the numbers that each value has.
        let fields = [
            ("integer", 1),
            ("unsigned-integer", 1),
            ("real", 1),
            ("double", 1),
            ("complex", 2),
            ("pattern", 0),
        ];
        let parts = self.choice(&fields[..fields.len() - usize::from(array)])?;
        let symmetries = [
            ("general", Symmetry::General),
            ("symmetric", Symmetry::Symmetric),
            ("hermitian", Symmetry::Symmetric),
            ("skew-symmetric", Symmetry::Skew),
        ];
        let is_implied = is_vector && self.is_at_end();
        let symmetry = if is_implied { Symmetry::General } else { self.choice(&symmetries)? };
        self.end_line()?;

        // A vector is a column, whose second dimension and index some programs write all the same.
        self.next_line()?;
        let is_flat = is_vector && self.line.split_whitespace().count() < 3 - usize::from(array);
        let shape @ (rows, cols) = self.shape(is_flat)?;
        if symmetry != Symmetry::General && rows != cols {
            return Err(self.fault("a matrix with a symmetry must be square"));
        }
        let count = match (array, symmetry, rows as u64) {
            (false, ..) => self.count("the number of entries")?,
            (_, Symmetry::General, rows) => rows * cols as u64,
            (_, Symmetry::Symmetric, rows) => rows * (rows + 1) / 2,
            (_, Symmetry::Skew, rows) => rows * rows.saturating_sub(1) / 2,
        };
        self.end_line()?;

        // An array goes column by column, and with a symmetry holds only the lower triangle.
        let top = |j: u32| match symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric => j,
            Symmetry::Skew => j.saturating_add(1),
        };
        let (mut next, mut is_lower) = ((top(0), 0), None);
        for done in 0..count {
            if !self.next_line()? {
                return Err(self.fault(format!("the file ends after {done} of {count} entries")));
            }
            let (i, j) = if array { next } else { self.place(shape, is_flat)? };
            next = if i as usize + 1 < rows { (i + 1, j) } else { (top(j + 1), j + 1) };
            let is_mirrored = symmetry != Symmetry::General && i != j;
            if is_mirrored && *is_lower.get_or_insert(i > j) != (i > j) {
                return Err(self.fault(
                    "a matrix with a symmetry lists one triangle, but this one has entries in both: \
                     if it lists them all, write `general` in its first line",
                ));
            }
            let value = if parts == 0 { Literal::ONE } else { self.value()? };
            if symmetry == Symmetry::Skew && i == j && !value.is_zero() {
                return Err(self.fault("a skew-symmetric matrix has zeros on its diagonal"));
            }
            if parts == 2 && !self.value()?.is_zero() {
                return Err(self.unexpected("an imaginary part of 0"));
            }
            self.end_line()?;
            sink(shape, i, j, value)?;
            if is_mirrored {
                sink(shape, j, i, value.signed(symmetry == Symmetry::Skew))?;
            }
        }
        Ok(shape)
    }

    fn sms(&mut self, sink: Sink) -> Result<Shape> {
        if !self.line.is_empty() && !self.strip_comment() {
            self.next_line()?;
        }
        let shape = self.shape(false)?;
        let expected =
            "the letter M of an SMS header (a Matrix Market file starts with its banner)";
        let kind = self.word(expected)?;
        if kind.len() != 1 || !"MIRPmirp".contains(kind) {
            return Err(self.unexpected(expected));
        }
        self.end_line()?;
        while self.next_line()? {
            if self.line.split_whitespace().eq(["0"; 3]) {
                return Ok(shape);
            }
            let (i, j) = self.place(shape, false)?;
            sink(shape, i, j, self.value()?)?;
            self.end_line()?;
        }
        Err(self.fault("the file ends without its last line, 0 0 0"))
    }

    /// Moves to the next line, which may end in LF, CR LF or CR, or else past the last.
    fn read_line(&mut self) -> Result<bool> {
        let (mut bytes, mut has_ended) = (std::mem::take(&mut self.line).into_bytes(), false);
        (self.number, self.rest, self.word) = (self.number + 1, 0.into(), 0.into());
        bytes.clear();
        while !has_ended {
            let buffer = match self.source.fill_buf() {
                Ok([]) => break,
                Ok(buffer) => buffer,
                Err(error) => return Err(self.fault(error.to_string())),
            };
            let start = usize::from(std::mem::take(&mut self.is_after_cr) && buffer[0] == b'\n');
            let len = buffer[start..].iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let end = len.map_or(buffer.len(), |len| start + len);
            bytes.extend_from_slice(&buffer[start..end]);
            (has_ended, self.is_after_cr) = (len.is_some(), buffer.get(end) == Some(&b'\r'));
            self.source.consume(end + usize::from(has_ended));
        }
        self.line = String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        if self.number == 1 && self.line.starts_with('\u{feff}') {
            self.line.remove(0);
        }
        Ok(has_ended || !self.line.is_empty())
    }

    /// Returns whether the line holds anything else.
    fn strip_comment(&mut self) -> bool {
        self.line.truncate(
            self.line.bytes().position(|byte| byte == b'%' || byte == b'#').unwrap_or(usize::MAX),
        );
        self.word.set(self.line.len() - self.line.trim_start().len());
        self.word.get() < self.line.len()
    }

    /// Moves to the next line that holds anything, or else past the last line.
    fn next_line(&mut self) -> Result<bool> {
        while self.read_line()? {
            if self.strip_comment() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_at_end(&self) -> bool {
        self.line[self.rest.get()..].trim_start().is_empty()
    }

    fn end_line(&self) -> Result<()> {
        if self.is_at_end() {
            return Ok(());
        }
        self.word("a word")?;
        Err(self.unexpected("the end of the line"))
    }

    fn word(&self, expected: &str) -> Result<&str> {
        let start = self.line[self.rest.get()..].trim_start();
        let word = start.split_whitespace().next();
        self.word.set(self.line.len() - start.len());
        self.rest.set(self.word.get() + word.map_or(0, str::len));
        word.ok_or_else(|| self.fault(format!("{expected} is missing")))
    }

    /// One of the given words, in either case.
    fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        let expected = Vec::from_iter(choices.iter().map(|choice| choice.0)).join(" or ");
        let word = self.word(&expected)?;
        let found = choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(word));
        found.map(|choice| choice.1).ok_or_else(|| self.unexpected(&expected))
    }

    fn count(&self, what: &str) -> Result<u64> {
        self.word(what)?.parse().map_err(|error: std::num::ParseIntError| match error.kind() {
            std::num::IntErrorKind::PosOverflow => self.fault(format!("{what} is too large")),
            _ => self.unexpected(what),
        })
    }

    /// The two dimensions that start the line, or if it `is_flat` the one.
    fn shape(&self, is_flat: bool) -> Result<Shape> {
        let dimension = |what| {
            let size = self.count(what)?;
            check_dimension(size)
                .map(|()| size as usize)
                .map_err(|error| self.fault(error.to_string()))
        };
        let rows = dimension("the number of rows")?;
        Ok((rows, if is_flat { 1 } else { dimension("the number of columns")? }))
    }

    /// A row and a column, then counted from 0.
    fn place(&self, (rows, cols): Shape, is_flat: bool) -> Result<(u32, u32)> {
        let index = |what, len| match self.count(what)? {
            index if (1..=len as u64).contains(&index) => Ok(index as u32 - 1),
            index => Err(self.fault(format!("{what} is {index}, outside the range 1 to {len}"))),
        };
        let i = index("the row index", rows)?;
        Ok((i, if is_flat { 0 } else { index("the column index", cols)? }))
    }

    fn value(&self) -> Result<Literal<'_>> {
        let word = self.word("the value")?;
        Literal::decimal(word).map_err(|doubt| match doubt {
            Doubt::NotWhole => self.unexpected("a whole number"),
            Doubt::Rounded => self.fault(doubt.reason(word)),
        })
    }

    fn unexpected(&self, expected: &str) -> Error {
        let word = &self.line[self.word.get()..self.rest.get()];
        let shown = String::from_iter(word.chars().take(40));
        self.fault(format!("expected {expected}, found {shown:?}"))
    }

    fn fault(&self, reason: impl Into<String>) -> Error {
        let column = self.line[..self.word.get()].chars().count() + 1;
        Error::Parse { line: self.number, column, reason: reason.into() }
    }
}
