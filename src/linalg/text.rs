//! Reading the Matrix Market and SMS formats, in one pass.

use std::cell::Cell;
use std::io::BufRead;

use polyntt_kernels::Modulus;

use super::{check_shape, push};
use crate::{Error, Result};

const BANNER: &str = "%%MatrixMarket";
const MINUS: [char; 3] = ['-', '\u{2212}', '\u{2013}'];

type Shape = (usize, usize);

/// A shape, and entries with their rows and columns from 0.
type Contents<V> = (Shape, Vec<(u32, u32, V)>);

/// Takes the shape, and an entry with its row and its column from 0.
type Sink<'a> = &'a mut dyn FnMut(Shape, u32, u32, Decimal) -> Result<()>;

/// The whole number `whole fraction`, written as one run of digits, times `10^zeros`.
#[derive(Clone, Copy)]
pub(super) struct Decimal<'a> {
    pub negative: bool,
    pub whole: &'a str,
    pub fraction: &'a str,
    pub zeros: usize,
}

/// Reads either format a line at a time, and returns the shape.
pub(super) fn read(source: &mut dyn BufRead, sink: Sink) -> Result<Shape> {
    let (rest, word) = Default::default();
    let mut reader =
        Reader { source, is_after_cr: false, number: 0, line: String::new(), rest, word };
    while reader.read_line()? && reader.line.trim().is_empty() {}
    let is_banner = |start: &str| start.eq_ignore_ascii_case(BANNER);
    let shape = if reader.line.trim_start().get(..BANNER.len()).is_some_and(is_banner) {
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
pub(super) fn entries<V>(text: &str, value: &dyn Fn(Decimal) -> Result<V>) -> Result<Contents<V>> {
    let mut entries = Vec::new();
    let shape = read(&mut text.as_bytes(), &mut |_, i, j, number| {
        push(&mut entries, (i, j, value(number)?))
    })?;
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
        self.choice(&[("matrix", ())])?;
        let array = self.choice(&[("coordinate", false), ("array", true)])?;
        let fields = [("integer", false), ("real", false), ("pattern", true)];
        let pattern = self.choice(&fields[..if array { 2 } else { 3 }])?;
        let symmetry = self.choice(&[
            ("general", Symmetry::General),
            ("symmetric", Symmetry::Symmetric),
            ("skew-symmetric", Symmetry::Skew),
        ])?;
        self.end_line()?;

        self.next_line()?;
        let shape @ (rows, cols) = self.shape()?;
        if symmetry != Symmetry::General && rows != cols {
            return Err(self.fault("a matrix with a symmetry must be square"));
        }
        let count = match (array, symmetry, rows as u64) {
            (false, ..) => self.count("the number of entries")? as u64,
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
        let mut next = (top(0), 0);
        for done in 0..count {
            if !self.next_line()? {
                return Err(self.fault(format!("the file ends after {done} of {count} entries")));
            }
            let (i, j) = if array { next } else { self.place(shape)? };
            next = if i as usize + 1 < rows { (i + 1, j) } else { (top(j + 1), j + 1) };
            let value = if pattern { Decimal::ONE } else { self.value()? };
            if symmetry == Symmetry::Skew && i == j && value.digits().any(|digit| digit != b'0') {
                return Err(self.fault("a skew-symmetric matrix has zeros on its diagonal"));
            }
            self.end_line()?;
            sink(shape, i, j, value)?;
            if symmetry != Symmetry::General && i != j {
                let negative = value.negative != (symmetry == Symmetry::Skew);
                sink(shape, j, i, Decimal { negative, ..value })?;
            }
        }
        Ok(shape)
    }

    fn sms(&mut self, sink: Sink) -> Result<Shape> {
        if !self.line.is_empty() && !self.strip_comment() {
            self.next_line()?;
        }
        let shape = self.shape()?;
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
            let (i, j) = self.place(shape)?;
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

    fn end_line(&self) -> Result<()> {
        if self.line[self.rest.get()..].trim_start().is_empty() {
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

    fn count(&self, what: &str) -> Result<usize> {
        self.word(what)?.parse().map_err(|error: std::num::ParseIntError| match error.kind() {
            std::num::IntErrorKind::PosOverflow => self.fault(format!("{what} is too large")),
            _ => self.unexpected(what),
        })
    }

    /// The two dimensions that start the line.
    fn shape(&self) -> Result<Shape> {
        let dimension = |what| {
            let size = self.count(what)?;
            check_shape(size, 0).map(|()| size).map_err(|error| self.fault(error.to_string()))
        };
        Ok((dimension("the number of rows")?, dimension("the number of columns")?))
    }

    /// A row and a column, then counted from 0.
    fn place(&self, (rows, cols): Shape) -> Result<(u32, u32)> {
        let index = |what, len| match self.count(what)? {
            index if (1..=len).contains(&index) => Ok(index as u32 - 1),
            index => Err(self.fault(format!("{what} is {index}, outside the range 1 to {len}"))),
        };
        Ok((index("the row index", rows)?, index("the column index", cols)?))
    }

    fn value(&self) -> Result<Decimal<'_>> {
        let word = self.word("the value")?;
        Decimal::new(word).ok_or_else(|| self.unexpected("a whole number"))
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

impl<'a> Decimal<'a> {
    const ONE: Self = Self { negative: false, whole: "1", fraction: "", zeros: 0 };
    /// The range of the floating-point formats, and so of any exponent that a program writes.
    const MAX_EXPONENT: isize = 5000;

    /// Reads a word such as `-12` or `1.50e+01`, if it is a whole number.
    fn new(word: &'a str) -> Option<Self> {
        let unsigned = word.strip_prefix(MINUS).or(word.strip_prefix('+')).unwrap_or(word);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let (mut digits, len) =
            (whole.bytes().chain(fraction.bytes()), whole.len() + fraction.len());
        let exponent = isize::from(exponent.parse::<i16>().ok()?);
        let kept = whole.len().saturating_add_signed(exponent).min(len);
        let valid = digits.by_ref().take(kept).all(|digit| digit.is_ascii_digit())
            && digits.all(|digit| digit == b'0');
        (valid && len > 0 && exponent <= Self::MAX_EXPONENT).then(|| Self {
            negative: word.starts_with(MINUS),
            whole: &whole[..kept.min(whole.len())],
            fraction: &fraction[..kept.saturating_sub(whole.len())],
            zeros: (exponent - fraction.len() as isize).max(0) as usize,
        })
    }

    pub fn residue(self, n: Modulus) -> u64 {
        let append =
            |x: u64, digit: u8| n.reduce_wide(u128::from(x) * 10 + u128::from(digit - b'0'));
        let magnitude = self.digits().fold(0, append);
        if self.negative { n.neg(magnitude) } else { magnitude }
    }

    pub fn digits(self) -> impl Iterator<Item = u8> {
        let zeros = std::iter::repeat_n(b'0', self.zeros);
        self.whole.bytes().chain(self.fraction.bytes()).chain(zeros)
    }
}
