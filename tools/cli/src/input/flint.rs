//! FLINT's printed forms: sizes, any modulus, two blanks, and entries that single blanks part.

use anyhow::{Context as _, Result, bail, ensure};

use super::grid::{Entries, Grid};
use super::heading::data;
use super::numbers::Numbers;
use super::{Format, Reading};

pub struct Printed<'a> {
    /// A length, or rows and columns; and then any modulus.
    sizes: Vec<&'a str>,
    entries: &'a str,
    len: usize,
}

fn is_natural(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

impl<'a> Printed<'a> {
    /// The form of a line, with so many `axes`, if its sizes count its entries.
    fn of(line: &'a str, axes: usize) -> Option<Self> {
        let (sizes, entries) = line.split_once("  ")?;
        let sizes = Vec::from_iter(sizes.split(' ').take(axes + 2));
        let is_header =
            (axes..=axes + 1).contains(&sizes.len()) && sizes.iter().all(|s| is_natural(s));
        let times = |len: usize, size: &&str| len.checked_mul(size.parse().ok()?);
        let len = sizes.iter().take(axes).try_fold(1, times).filter(|_| is_header)?;
        let fits = |entry: &str| match sizes.get(axes) {
            Some(&n) => is_natural(entry) && (entry.len(), entry) < (n.len(), n),
            None => is_natural(entry.strip_prefix('-').unwrap_or(entry)),
        };
        let count = entries.split(' ').try_fold(0, |count, entry| fits(entry).then_some(count + 1));
        (count == Some(len)).then_some(Self { sizes, entries, len })
    }

    fn confirm(&self, numbers: &impl Numbers, axes: usize, escape: &str) -> Result<()> {
        let outcome = self.sizes.get(axes).map_or(Ok(()), |modulus| numbers.confirm(modulus));
        outcome.with_context(|| format!("read as FLINT prints, which --format {escape} prevents"))
    }
}

/// The polynomial, if the text is one of FLINT's.
pub fn list<N: Numbers>(reading: &Reading<N>, text: &str) -> Result<Option<Vec<N::Value>>> {
    let mut lines = text.lines().map(data).filter(|line| !line.is_empty());
    let (first, is_alone) = (lines.next().unwrap_or(""), lines.next().is_none());
    let line = first.trim_start();
    if reading.format == Some(Format::Flint) && line.split(' ').next() == Some("0") && is_alone {
        // Zero has no coefficients, and so nothing shows that it is FLINT's.
        let modulus = line[1..].trim();
        if modulus.is_empty() || is_natural(modulus) {
            return Some(modulus)
                .filter(|modulus| !modulus.is_empty())
                .map_or(Ok(()), |modulus| reading.numbers.confirm(modulus))
                .map(|()| Some(Vec::new()));
        }
    }
    // In ` 3  1 12 13`, the blanks align numbers to the right.
    let is_aligned = |form: &Printed| {
        let width = first.len() - form.entries.len() - 2;
        reading.format.is_none()
            && first.starts_with(' ')
            && form.entries.split(' ').skip(1).all(|entry| entry.len() == width)
    };
    let is_vector = |form: &Printed| form.len > 1 && form.sizes[..2].contains(&"1");
    let form = Printed::of(line, 1)
        .map(|form| (form, 1))
        .or_else(|| Some((Printed::of(line, 2).filter(is_vector)?, 2)));
    let form = form.filter(|(form, _)| {
        !is_aligned(form) && (is_alone || form.len > 1 || form.sizes.len() > 1)
    });
    let is_flint = reading.is(Format::Flint, form.is_some())?;
    let Some((form, axes)) = form.filter(|_| is_flint) else { return Ok(None) };
    ensure!(
        is_alone,
        "the first line is a polynomial as FLINT prints it, but more follow: --format list reads every number"
    );
    form.confirm(reading.numbers, axes, "list")?;
    if reading.format.is_none() {
        ensure!(
            form.len > 1 || form.sizes.len() > 1,
            "`{line:.40}` could be two numbers, or a constant as FLINT prints it: give --format list \
             or --format flint"
        );
        reading.note(format_args!(
            "read as FLINT prints a polynomial of {} terms; --format list reads every number",
            form.len
        ));
    }
    Ok(Some(reading.numbers.parse(form.entries)?))
}

/// Whether the start of a text could be a matrix in FLINT's one line.
pub fn may_start_matrix(head: &str) -> bool {
    let mut lines = head.lines().map(data).filter(|line| !line.is_empty());
    let sizes = lines.next().and_then(|line| line.trim_start().split_once("  "));
    sizes.is_some_and(|(sizes, _)| sizes.split(' ').all(is_natural)) && lines.next().is_none()
}

/// The matrix, if the text is one of FLINT's.
pub fn matrix<N: Numbers>(reading: &Reading<N>, text: &str) -> Result<Option<Entries<N::Value>>> {
    let Some(form) = Printed::of(text.trim(), 2) else { return Ok(None) };
    form.confirm(reading.numbers, 2, "rows")?;
    if reading.format.is_none() {
        reading.note("read as FLINT prints a matrix; --format rows reads every number");
    }
    let (mut grid, cols) = (Grid::new(reading.numbers), form.sizes[1].parse::<usize>()?);
    for entry in form.entries.split(' ') {
        grid.cell(entry, false)?;
        if grid.filled == cols {
            grid.end_row()?;
        }
    }
    Ok(Some(grid.finish()))
}

/// Checks a heading such as `<2 x 2 integer matrix mod 17>`.
pub fn confirm_heading(numbers: &impl Numbers, heading: &str) -> Result<()> {
    match heading.trim().split_once(" integer matrix mod ") {
        Some((_, rest)) if rest.ends_with('>') => numbers.confirm(rest.trim_end_matches('>')),
        Some(_) => bail!("`{heading:.60}` is cut short"),
        None => Ok(()),
    }
}
