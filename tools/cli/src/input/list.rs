//! Which kind of list a text is.

use std::io::Cursor;

use anyhow::{Result, bail};
use polyntt::Error;

use super::heading::{Preamble, data};
use super::numbers::Numbers;
use super::{Format, Reading, columns, flint, json, matrix, nested};

/// Text from the command line need not have the format of the files beside it.
pub fn read_inline<N: Numbers>(reading: Reading<N>, text: &str) -> Result<Vec<N::Value>> {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let guessing = Reading { format: None, ..reading };
    match reading.format {
        Some(Format::Flint) => read(&reading, &text).or_else(|_| read(&guessing, &text)),
        Some(Format::Indexed) if text.trim().contains('\n') => read(&reading, &text),
        Some(Format::List | Format::Expression) => read(&reading, &text),
        _ => read(&guessing, &text),
    }
}

pub fn read<N: Numbers>(reading: &Reading<N>, text: &str) -> Result<Vec<N::Value>> {
    let numbers = reading.numbers;
    if reading.format == Some(Format::Expression) {
        return Ok(numbers.parse(text)?);
    }
    if reading.is(Format::Json, json::starts(text))? {
        return plain(numbers, json::Object::read(text)?.part(reading)?, 0);
    }
    if matrix::is_sparse(text) {
        return matrix::sparse_entries(numbers, text.as_bytes())?.into_list();
    }
    let joined = joined(text);
    let text = joined.as_deref().unwrap_or(text);
    let preamble = Preamble::of(text, reading.format);
    let is_name = |heading: &&str| heading.contains(char::is_alphabetic);
    if let Some(heading) = preamble.heading.filter(is_name) {
        let whole = || Ok(numbers.parse(text)?);
        let is_letter = heading.trim().len() == 1;
        match signed_column(preamble.body) {
            Some(0) => return whole(),
            Some(_) if reading.format.is_some() => {}
            Some(1) if is_letter => bail!(
                "this could be a polynomial in {}, or one number under a heading: give --format \
                 expression or --format list",
                heading.trim()
            ),
            Some(_) => {}
            None if is_letter && preamble.body.trim_start().starts_with(['^', '*']) => {
                return whole();
            }
            None => match whole() {
                Ok(list) => return Ok(list),
                Err(error) if continues_sum(preamble.body) => return Err(error),
                Err(_) => {}
            },
        }
    }
    let list = match flint::list(reading, preamble.body)? {
        Some(list) => list,
        None => match columns::read(reading, &preamble)? {
            Some(list) => list,
            None => plain(numbers, preamble.body, preamble.lines)?,
        },
    };
    preamble.heading.map_or(Ok(()), |heading| flint::confirm_heading(numbers, heading))?;
    preamble.skip(reading, "list").map(|()| list)
}

/// What the library reads, or a matrix in brackets that is one row or column. So many `lines` came before.
fn plain<N: Numbers>(numbers: &N, text: &str, lines: usize) -> Result<Vec<N::Value>> {
    numbers.parse(text).or_else(|error| {
        let matrix = nested::starts(text).then(|| nested::read(numbers, Cursor::new(text), lines));
        match (matrix, error) {
            (Some(Ok(matrix)), _) if nested::has_rows(text) => matrix.into_list(),
            (_, Error::Parse { line, column, reason }) => {
                bail!(Error::Parse { line: line + lines, column, reason })
            }
            (_, error) => bail!(error),
        }
    })
}

/// The lines of the text, if each is one number with a sign. Under a letter, they are also a sum.
fn signed_column(text: &str) -> Option<usize> {
    let is_signed = |line: &str| {
        let digits = line.trim_start().strip_prefix(['+', '-', '\u{2212}', '\u{2013}']);
        digits.is_some_and(|digits| !digits.starts_with(' ') && digits.parse::<f64>().is_ok())
    };
    let mut lines = text.lines().map(data).filter(|line| !line.is_empty());
    lines.try_fold(0, |count, line| is_signed(line).then_some(count + 1))
}

/// Whether the text starts with a sign and has a variable, so that the line above may be its first term.
fn continues_sum(text: &str) -> bool {
    let first = data(text.lines().next().unwrap_or("")).trim_start();
    let is_variable = |c: char| c.is_ascii_alphabetic() && !"eE".contains(c);
    first.starts_with(['+', '-']) && !first.contains("0x") && first.contains(is_variable)
}

/// The text with the long numbers joined that Magma, Maple and `bc` break with a backslash, if it has any.
fn joined(text: &str) -> Option<String> {
    let is_broken = |line: &str| {
        let is_bare = !line.contains(['#', '/']) && !line.contains("\\\\");
        is_bare && line.ends_with('\\')
    };
    let mut was_broken = false;
    let join = |line: &'_ str| {
        let line = if was_broken { line.trim_start() } else { line };
        was_broken = is_broken(line);
        if was_broken { line[..line.len() - 1].to_owned() } else { format!("{line}\n") }
    };
    text.contains("\\\n").then(|| text.lines().map(join).collect())
}
