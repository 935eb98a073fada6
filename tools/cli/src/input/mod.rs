//! Input: from an operand's bytes, by their content, to a list or a matrix.
//!
//! Bytes are unpacked (`source`), and are then a NumPy array or text (`encoding`). `list` and `matrix`
//! tell the kinds of text apart. Each number goes through the library's own reader.

mod columns;
mod encoding;
mod flint;
mod grid;
mod heading;
mod json;
mod list;
mod matrix;
mod nested;
mod npy;
mod numbers;
mod operand;
mod rows;
mod source;
mod table;

use std::io::{Cursor, Read};

use anyhow::{Context as _, Result, bail, ensure};
use num_bigint::BigInt;

pub use self::grid::Entries;
pub use self::matrix::Matrix;
pub use self::numbers::{Integers, Numbers};
pub use self::operand::Operand;
use self::source::{Source, peek};
use crate::ring::Residues;
use crate::{Context, Raw, modulus, progress};

/// The options that say how to read.
#[derive(Clone, clap::Parser)]
#[command(about = None, long_about = None)]
pub struct Options {
    /// What the files hold [default: told from their content]
    #[arg(long, global = true)]
    format: Option<Format>,
    /// The column of a table, by its name or its number from 1, or the part of a JSON result
    #[arg(long, global = true, value_name = "NAME")]
    select: Option<String>,
    /// Read lists of residues as little-endian words; past 2^64, as many for each as the modulus has
    #[arg(long, global = true, value_name = "WORD")]
    raw_input: Option<Raw>,
    /// Refuse a gzip or bzip2 file that unpacks to more
    #[arg(long, global = true, value_name = "BYTES", default_value = "2^30")]
    #[arg(value_parser = modulus::number::<u64>)]
    max_unpacked: u64,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// Every number in order, after any lines of words
    List,
    /// A polynomial in one variable
    Expression,
    /// Lines of a degree and its coefficient
    Indexed,
    /// A matrix with a row on each line, after any lines of words
    Rows,
    /// The same, under a first line that names or numbers the columns
    Table,
    /// Lines of a row, a column and a value, counted from 1, or from 0 if that occurs
    Triplets,
    /// A Matrix Market file
    MatrixMarket,
    /// An SMS file
    Sms,
    /// As FLINT prints: the length, any modulus, two blanks and the coefficients
    Flint,
    /// A result of --json
    Json,
    /// A NumPy array
    Npy,
    /// The words of --raw-input, even if they start like a compressed or NumPy file
    Raw,
}

/// One operand's reading: what its numbers become, and by which options.
struct Reading<'a, N> {
    numbers: &'a N,
    name: &'a str,
    format: Option<Format>,
    select: Option<&'a str>,
}

impl<N> Reading<'_, N> {
    /// Whether the text is in the `format`, given what its content says.
    fn is(&self, format: Format, seems: bool) -> Result<bool> {
        use clap::ValueEnum;
        if self.format == Some(format) && !seems {
            let name = format.to_possible_value().unwrap_or_else(|| "".into());
            bail!("this is not in the format `{}`, which --format names", name.get_name());
        }
        Ok(seems && self.format.is_none_or(|given| given == format))
    }

    /// Tells the user of a guess.
    fn note(&self, what: impl std::fmt::Display) {
        progress::note(format_args!("{}: {what}", self.name));
    }
}

impl Options {
    /// A format counts only for the operands that it can describe.
    fn reading<'a, N>(&'a self, numbers: &'a N, name: &'a str, is_list: bool) -> Reading<'a, N> {
        let format = self.format.filter(|format| match format {
            Format::List | Format::Expression | Format::Indexed => is_list,
            Format::Rows | Format::Table | Format::Triplets => !is_list,
            Format::MatrixMarket | Format::Sms => !is_list,
            Format::Flint | Format::Json | Format::Npy => true,
            Format::Raw => false,
        });
        Reading { numbers, name, format, select: self.select.as_deref() }
    }

    fn unpack(&self, bytes: Box<dyn Read>) -> Result<(bool, Source)> {
        let (head, source) = peek(source::unpack(bytes, self.max_unpacked)?, npy::MAGIC.len())?;
        Ok((head == npy::MAGIC, source))
    }

    /// The list or the polynomial in a file, whose `name` goes into notes.
    pub fn list<N: Numbers>(
        &self,
        numbers: &N,
        name: &str,
        bytes: Box<dyn Read>,
    ) -> Result<Vec<N::Value>> {
        let (reading, (is_npy, source)) = (self.reading(numbers, name, true), self.unpack(bytes)?);
        if is_npy || reading.is(Format::Npy, is_npy)? {
            return npy::list(numbers, source);
        }
        list::read(&reading, &encoding::whole(source)?)
    }

    /// The matrix in a file.
    pub fn matrix<N: Numbers>(
        &self,
        numbers: &N,
        name: &str,
        bytes: Box<dyn Read>,
    ) -> Result<Matrix<N::Value>> {
        let (reading, (is_npy, source)) = (self.reading(numbers, name, false), self.unpack(bytes)?);
        if is_npy || reading.is(Format::Npy, is_npy)? {
            return npy::matrix(numbers, source).map(Matrix::Entries);
        }
        matrix::read(&reading, encoding::decode(source)?)
    }

    /// Any words are raw data, so a file is taken for compressed only if it unpacks without a fault.
    fn raw<R: Residues>(&self, ring: &R, word: Raw, mut bytes: Vec<u8>) -> Result<Vec<R::Elem>> {
        if self.format != Some(Format::Raw) {
            bytes = source::unpack_if_sound(bytes, self.max_unpacked)?;
            if source::is_tar(&bytes) {
                let archive = Box::new(Cursor::new(std::mem::take(&mut bytes)));
                source::unpack(archive, self.max_unpacked)?.read_to_end(&mut bytes)?;
            }
            if source::seems_packed(&bytes) {
                progress::note(
                    "these words start like a compressed file, but are read as they are",
                );
            }
            if bytes.starts_with(npy::MAGIC) {
                let list = npy::list(ring, Box::new(Cursor::new(bytes)));
                return list.context("read as a NumPy file, which --format raw prevents");
            }
        }
        let size = ring.raw_size(word);
        let unit = if size == word as usize { "words" } else { "residues" };
        ensure!(
            bytes.len().is_multiple_of(size),
            "{} bytes are no whole number of {size}-byte {unit}",
            bytes.len()
        );
        ring.read_raw(&bytes, size)
    }
}

impl Context {
    fn list<N: Numbers>(&self, numbers: &N, operand: &Operand) -> Result<Vec<N::Value>> {
        ensure!(self.input.format != Some(Format::Raw), "--format raw needs --raw-input");
        let (name, bytes) = (operand.to_string(), operand.content()?);
        let list = match operand.inline() {
            Some(text) => list::read_inline(self.input.reading(numbers, &name, true), &text),
            None => self.input.list(numbers, &name, bytes),
        };
        list.with_context(|| format!("in {name}"))
    }

    /// A list or a polynomial, reduced.
    pub(crate) fn residues<R: Residues>(
        &self,
        ring: &R,
        operand: &Operand,
    ) -> Result<Vec<R::Elem>> {
        let Some(word) = self.input.raw_input else { return self.list(ring, operand) };
        self.input.raw(ring, word, operand.bytes()?).with_context(|| format!("in {operand}"))
    }

    /// A list or a polynomial over the integers.
    pub(crate) fn integers(&self, operand: &Operand) -> Result<Vec<BigInt>> {
        self.refuse_raw_input()?;
        self.list(&Integers, operand)
    }

    /// One integer: what `digits` makes of text or of a JSON result, or the only entry of an array.
    pub(crate) fn integer(
        &self,
        operand: &Operand,
        digits: impl Fn(&str) -> Result<BigInt>,
    ) -> Result<BigInt> {
        self.refuse_raw_input()?;
        let (name, bytes) = (operand.to_string(), operand.content()?);
        let read = || {
            let reading = self.input.reading(&Integers, &name, true);
            let (is_npy, source) = self.input.unpack(bytes)?;
            if is_npy {
                return numbers::single(npy::list(&Integers, source)?);
            }
            let text = encoding::whole(source)?;
            match json::Object::parse(&text) {
                Some(object) => digits(object.part(&reading)?.trim_matches('"')),
                None => digits(&text),
            }
        };
        read().with_context(|| format!("in {name}"))
    }

    /// A matrix, as what `build` makes of it.
    pub(crate) fn matrix<N: Numbers, T>(
        &self,
        numbers: &N,
        operand: &Operand,
        build: impl FnOnce(Matrix<N::Value>) -> Result<T>,
    ) -> Result<T> {
        let (name, bytes) = (operand.to_string(), operand.content()?);
        let matrix = self.input.matrix(numbers, &name, bytes);
        matrix.and_then(build).with_context(|| format!("in {name}"))
    }

    /// For work on bytes.
    pub(crate) fn refuse_formats(&self, reason: &'static str) -> Result<()> {
        let Options { format, select, raw_input, .. } = &self.input;
        let reads_bytes = format.is_none() && select.is_none() && raw_input.is_none();
        ensure!(reads_bytes && self.output.is_plain(), reason);
        Ok(())
    }

    /// For work over the integers.
    pub(crate) fn refuse_raw_input(&self) -> Result<()> {
        ensure!(self.input.raw_input.is_none(), "--raw-input is for residues, not for integers");
        Ok(())
    }
}
