//! Which kind of matrix a text is. Only its start is held, to decide.

use std::io::{BufRead, Cursor, Read};

use anyhow::{Result, ensure};
use num_bigint::BigInt;
use polyntt::Zn;
use polyntt::linalg::{IntegerMatrix, SparseMatrix};

use super::grid::Entries;
use super::heading::{Preamble, data, words};
use super::numbers::Numbers;
use super::source::{Source, peek};
use super::{Format, Reading, encoding, flint, json, nested, rows};

/// So much of the data is seen before its kind is decided.
const HEAD: usize = 1 << 12;

/// A matrix whose kind is known.
pub enum Matrix<V> {
    /// Matrix Market or SMS, still to be read by the library.
    Sparse(Source),
    /// Any other.
    Entries(Entries<V>),
}

impl Matrix<u64> {
    /// The matrix modulo a word.
    pub fn modulo(self, ring: &Zn) -> Result<SparseMatrix> {
        Ok(match self {
            Self::Sparse(text) => SparseMatrix::read(ring, text)?,
            Self::Entries(a) => SparseMatrix::new(ring, a.shape.0, a.shape.1, a.into_triplets())?,
        })
    }
}

impl Matrix<BigInt> {
    /// The matrix over the integers.
    pub fn exact(self) -> Result<IntegerMatrix> {
        Ok(match self {
            Self::Sparse(text) => IntegerMatrix::read(text)?,
            Self::Entries(a) => {
                IntegerMatrix::from_triplets(a.shape.0, a.shape.1, a.into_triplets())?
            }
        })
    }
}

impl<V: Clone + Default + PartialEq> Matrix<V> {
    /// The entries in any ring. Those of one place may still have to be added.
    pub fn entries(self, numbers: &impl Numbers<Value = V>) -> Result<Entries<V>> {
        match self {
            Self::Sparse(text) => sparse_entries(numbers, text),
            Self::Entries(entries) => Ok(entries),
        }
    }
}

pub fn sparse_entries<N: Numbers>(numbers: &N, text: impl BufRead) -> Result<Entries<N::Value>> {
    let a = IntegerMatrix::read(text)?;
    let mut entries = Entries::new(a.shape());
    a.triplets().try_for_each(|(i, j, value)| entries.push(i, j, numbers.reduce(value)?))?;
    Ok(entries)
}

fn is_matrix_market(text: &str) -> bool {
    let mut comments =
        text.lines().map(str::trim).take_while(|line| line.is_empty() || line.starts_with('%'));
    let is_banner = |word: &str| word.eq_ignore_ascii_case("MatrixMarket");
    comments.any(|line| line.trim_start_matches('%').get(..12).is_some_and(is_banner))
}

fn is_sms(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim);
    let header = lines.find(|line| !line.is_empty() && !line.starts_with(['%', '#'])).unwrap_or("");
    let is_size = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let is_kind = |word: &str| word.len() == 1 && "MIRPmirp".contains(word);
    matches!(Vec::from_iter(words(header).take(3))[..], [rows, cols, kind] if is_size(rows) && is_size(cols) && is_kind(kind))
}

/// Whether the text is in one of the library's formats.
pub fn is_sparse(text: &str) -> bool {
    is_matrix_market(text) || is_sms(text)
}

pub fn read<N: Numbers>(reading: &Reading<N>, mut text: Source) -> Result<Matrix<N::Value>> {
    let numbers = reading.numbers;
    let mut len = 2 * HEAD;
    let head = loop {
        let bytes;
        (bytes, text) = peek(text, len)?;
        let head = String::from_utf8_lossy(&bytes).into_owned();
        // Whether a line numbers the columns shows only when the next one is whole.
        let body = Preamble::of(&head, reading.format).body;
        let is_in_doubt = words(body).take(2).eq(["0", "1"]) && body.lines().nth(2).is_none();
        if bytes.len() < len || body.len() >= HEAD && !is_in_doubt {
            break head;
        }
        len *= 2;
    };
    if reading.is(Format::MatrixMarket, is_matrix_market(&head))?
        || reading.is(Format::Sms, is_sms(&head))?
    {
        return Ok(Matrix::Sparse(text));
    }
    if reading.is(Format::Json, json::starts(&head))? {
        let text = encoding::string(text)?;
        let object = json::Object::read(&text)?;
        let part = || nested::read(numbers, object.part(reading)?.as_bytes(), 0);
        return object.stored_matrix(numbers)?.map_or_else(part, Ok).map(Matrix::Entries);
    }

    let preamble = Preamble::of(&head, reading.format);
    for _ in 0..preamble.lines {
        text.skip_until(b'\n')?;
    }
    ensure!(!preamble.is_series, "this is a series, where a matrix belongs");
    preamble.heading.map_or(Ok(()), |heading| flint::confirm_heading(numbers, heading))?;
    let (heading, lines) = (preamble.heading, preamble.lines);
    let entries = if reading.is(Format::Flint, flint::may_start_matrix(preamble.body))? {
        let mut line = String::new();
        text.read_line(&mut line)?;
        let is_alone =
            String::from_utf8_lossy(text.fill_buf()?).lines().all(|line| data(line).is_empty());
        let printed = if is_alone { flint::matrix(reading, data(&line))? } else { None };
        reading.is(Format::Flint, printed.is_some())?;
        printed.map_or_else(
            || rows::read(reading, Cursor::new(line).chain(text), heading, lines),
            Ok,
        )?
    } else if nested::starts(preamble.body) {
        nested::read(numbers, text, lines)?
    } else {
        rows::read(reading, text, heading, lines)?
    };
    preamble.skip(reading, "rows").map(|()| Matrix::Entries(entries))
}
