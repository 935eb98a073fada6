//! Right-hand sides: lists, or matrix files with one column.

use anyhow::{Result, ensure};
use num_bigint::BigInt;
use polyntt::Zn;
use polyntt::linalg::{BlackBox, IntegerMatrix, SparseMatrix};
use polyntt::poly::text;

use crate::input::Operand;
use crate::{Context, padded};

/// Whether a right-hand side is a matrix file, and not a list.
fn is_matrix(text: &str) -> bool {
    let mut lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let is_banner = |line: &str| line.to_ascii_lowercase().starts_with("%%matrixmarket");
    let is_kind = |word: &str| word.len() == 1 && "MIRPmirp".contains(word);
    let is_header = |line: &str| {
        let words: Vec<_> = line.split_whitespace().take(3).collect();
        matches!(words[..], [_, cols, kind] if cols.parse::<u64>().is_ok() && is_kind(kind))
    };
    lines.clone().next().is_some_and(is_banner)
        || lines.find(|line| !line.starts_with(['%', '#'])).is_some_and(is_header)
}

/// The column with these entries, which must fit a matrix with so many `rows`.
fn column<T: Clone + Default>(
    rows: usize,
    shape: (usize, usize),
    triplets: impl Iterator<Item = (usize, usize, T)>,
) -> Result<Vec<T>> {
    ensure!(
        shape == (rows, 1),
        "the right-hand side is {} by {}, but must be {rows} by 1",
        shape.0,
        shape.1
    );
    let mut b = padded(Vec::new(), rows)?;
    triplets.for_each(|(i, _, value)| b[i] = value);
    Ok(b)
}

/// A right-hand side for so many `rows`, modulo a word.
pub fn residues(context: &Context, ring: &Zn, b: &Operand, rows: usize) -> Result<Vec<u64>> {
    if context.raw_input.is_some() {
        return context.residues(ring, b);
    }
    b.parse(|text| {
        if !is_matrix(text) {
            return Ok(text::residues(ring, text)?);
        }
        let b = SparseMatrix::parse(ring, text)?;
        column(rows, b.shape(), b.triplets())
    })
}

/// The same over the integers.
pub fn integers(b: &Operand, rows: usize) -> Result<Vec<BigInt>> {
    b.parse(|text| {
        if !is_matrix(text) {
            return Ok(text::integers(text)?);
        }
        let b = IntegerMatrix::parse(text)?;
        column(rows, b.shape(), b.triplets().map(|(i, j, value)| (i, j, value.clone())))
    })
}
