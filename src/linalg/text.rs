//! Reading the Matrix Market and SMS formats, in one pass.

use super::check_shape;
use super::push;
use crate::{Error, Result};

const BANNER: &str = "%%MatrixMarket";
const MINUS: [char; 3] = ['-', '\u{2212}', '\u{2013}'];

/// A shape, and entries with their rows and columns from 0.
type Contents<V> = ((usize, usize), Vec<(u32, u32, V)>);

/// The whole number `whole fraction`, written as one run of digits, times `10^zeros`.
#[derive(Clone, Copy)]
pub(super) struct Decimal<'a> {
    pub negative: bool,
    pub whole: &'a str,
    pub fraction: &'a str,
    pub zeros: usize,
}

/// Reads either format, with `value` to convert the numbers.
pub(super) fn read<V>(text: &str, value: &dyn Fn(Decimal) -> Result<V>) -> Result<Contents<V>> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut reader = Reader { lines: Lines(text), number: 0, line: "", rest: "", word: 0 };
    let is_banner = |start: &str| start.eq_ignore_ascii_case(BANNER);
    let contents = if text.trim_start().get(..BANNER.len()).is_some_and(is_banner) {
        reader.matrix_market(value)?
    } else {
        reader.sms(value)?
    };
    if reader.next_line() {
        return Err(reader.fault("the matrix has ended, but the file goes on"));
    }
    Ok(contents)
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

/// The lines of a text, which may end in LF, CR LF or CR.
struct Lines<'a>(&'a str);

impl<'a> Iterator for Lines<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        if self.0.is_empty() {
            return None;
        }
        let end = self.0.bytes().position(|byte| byte == b'\n' || byte == b'\r');
        let (line, rest) = self.0.split_at(end.unwrap_or(self.0.len()));
        self.0 = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or("");
        Some(line)
    }
}

struct Reader<'a> {
    lines: Lines<'a>,
    number: usize,
    /// The current line without its comment, and what is left of it.
    line: &'a str,
    rest: &'a str,
    /// Where in the line the last word began.
    word: usize,
}

impl<'a> Reader<'a> {
    fn matrix_market<V>(&mut self, convert: &dyn Fn(Decimal) -> Result<V>) -> Result<Contents<V>> {
        while self.line.trim().is_empty() {
            self.line = self.lines.next().unwrap_or(BANNER);
            self.number += 1;
        }
        self.rest = self.line;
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
        let (mut entries, mut next) = (Vec::new(), (top(0), 0));
        for done in 0..count {
            if !self.next_line() {
                return Err(self.fault(format!("the file ends after {done} of {count} entries")));
            }
            let (i, j) = if array { next } else { self.place(shape)? };
            next = if i as usize + 1 < rows { (i + 1, j) } else { (top(j + 1), j + 1) };
            let value = if pattern { Decimal::ONE } else { self.value()? };
            if symmetry == Symmetry::Skew && i == j && value.digits().any(|digit| digit != b'0') {
                return Err(self.fault("a skew-symmetric matrix has zeros on its diagonal"));
            }
            self.end_line()?;
            push(&mut entries, (i, j, convert(value)?))?;
            if symmetry != Symmetry::General && i != j {
                let negative = value.negative != (symmetry == Symmetry::Skew);
                push(&mut entries, (j, i, convert(Decimal { negative, ..value })?))?;
            }
        }
        Ok((shape, entries))
    }

    fn sms<V>(&mut self, convert: &dyn Fn(Decimal) -> Result<V>) -> Result<Contents<V>> {
        let shape = self.shape()?;
        let expected =
            "the letter M of an SMS header (a Matrix Market file starts with its banner)";
        let kind = self.word(expected)?;
        if kind.len() != 1 || !"MIRPmirp".contains(kind) {
            return Err(self.unexpected(expected));
        }
        self.end_line()?;
        let mut entries = Vec::new();
        while self.next_line() {
            if self.line.split_whitespace().eq(["0"; 3]) {
                return Ok((shape, entries));
            }
            let (i, j) = self.place(shape)?;
            push(&mut entries, (i, j, convert(self.value()?)?))?;
            self.end_line()?;
        }
        Err(self.fault("the file ends without its last line, 0 0 0"))
    }

    /// Moves to the next line that holds anything, or else past the last line.
    fn next_line(&mut self) -> bool {
        loop {
            let line = self.lines.next();
            self.line = line.and_then(|line| line.split(['%', '#']).next()).unwrap_or("");
            self.rest = self.line.trim_start();
            (self.number, self.word) = (self.number + 1, self.line.len() - self.rest.len());
            if line.is_none() || !self.rest.is_empty() {
                return line.is_some();
            }
        }
    }

    fn end_line(&mut self) -> Result<()> {
        if self.rest.trim_start().is_empty() {
            return Ok(());
        }
        self.word("a word")?;
        Err(self.unexpected("the end of the line"))
    }

    fn word(&mut self, expected: &str) -> Result<&'a str> {
        let (word, start) = (self.rest.split_whitespace().next(), self.rest.trim_start());
        self.word = self.line.len() - start.len();
        self.rest = &start[word.map_or(0, str::len)..];
        word.ok_or_else(|| self.fault(format!("{expected} is missing")))
    }

    /// One of the given words, in either case.
    fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<T> {
        let expected = Vec::from_iter(choices.iter().map(|choice| choice.0)).join(" or ");
        let word = self.word(&expected)?;
        let found = choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(word));
        found.map(|choice| choice.1).ok_or_else(|| self.unexpected(&expected))
    }

    fn count(&mut self, what: &str) -> Result<usize> {
        self.word(what)?.parse().map_err(|error: std::num::ParseIntError| match error.kind() {
            std::num::IntErrorKind::PosOverflow => self.fault(format!("{what} is too large")),
            _ => self.unexpected(what),
        })
    }

    /// The two dimensions that start the next line.
    fn shape(&mut self) -> Result<(usize, usize)> {
        self.next_line();
        let mut dimension = |what| {
            let size = self.count(what)?;
            check_shape(size, 0).map(|()| size).map_err(|error| self.fault(error.to_string()))
        };
        Ok((dimension("the number of rows")?, dimension("the number of columns")?))
    }

    /// A row and a column, then counted from 0.
    fn place(&mut self, (rows, cols): (usize, usize)) -> Result<(u32, u32)> {
        let mut index = |what, len| match self.count(what)? {
            index if (1..=len).contains(&index) => Ok(index as u32 - 1),
            index => Err(self.fault(format!("{what} is {index}, outside the range 1 to {len}"))),
        };
        Ok((index("the row index", rows)?, index("the column index", cols)?))
    }

    fn value(&mut self) -> Result<Decimal<'a>> {
        let word = self.word("the value")?;
        Decimal::new(word).ok_or_else(|| self.unexpected("a whole number"))
    }

    fn unexpected(&self, expected: &str) -> Error {
        let word = &self.line[self.word..self.line.len() - self.rest.len()];
        let shown = String::from_iter(word.chars().take(40));
        self.fault(format!("expected {expected}, found {shown:?}"))
    }

    fn fault(&self, reason: impl Into<String>) -> Error {
        let column = self.line[..self.word].chars().count() + 1;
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

    pub fn digits(self) -> impl Iterator<Item = u8> {
        let zeros = std::iter::repeat_n(b'0', self.zeros);
        self.whole.bytes().chain(self.fraction.bytes()).chain(zeros)
    }
}
