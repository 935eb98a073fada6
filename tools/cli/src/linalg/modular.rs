//! Matrices modulo a number.

use std::ops::ControlFlow;

use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use polyntt::linalg::{BlackBox, IntegerMatrix, Matrix, SparseMatrix, Wiedemann};
use polyntt::{BigZn, Zn};

use super::{Command, Method, System, sides};
use crate::input::Operand;
use crate::output::Value;
use crate::ring::Residues;
use crate::{Context, padded};

/// Dense elimination beats the sparse methods up to so many places, or so many for each entry.
const DENSE_AREA: u128 = 1 << 16;
const DENSE_PLACES_PER_ENTRY: u128 = 16;

pub fn run_on_words(
    command: &Command,
    context: &Context,
    ring: &Zn,
    matrix: &Operand,
) -> Result<()> {
    let a = matrix.parse(|text| SparseMatrix::parse(ring, text))?;
    let side = |b: &Operand| match context.raw_input {
        Some(_) => context.residues(ring, b),
        None => sides::residues(ring, b, a.shape().0),
    };
    let area = a.shape().0.max(1) as u128 * a.shape().1.max(1) as u128;
    let is_dense = area <= DENSE_AREA.max(DENSE_PLACES_PER_ENTRY * a.entry_count() as u128);
    let is_sparse =
        |system: &&System| system.method.map_or(!is_dense, |method| method != Method::Dense);
    let Some(&System { seed, .. }) = command.system().ok().filter(is_sparse) else {
        return run_dense(command, context, &a.to_dense()?, side);
    };
    let solver = || with_bar(Wiedemann::new(&a));
    match command {
        Command::Solve { b, .. } => {
            let x = solver()?.solve(&side(b)?, seed)?;
            context.print(&[("solution", Value::Words(&x))])
        }
        Command::Det(_) => {
            let value = solver()?.determinant(seed)?;
            context.print(&[("determinant", Value::Word(value))])
        }
        Command::Rank(_) => {
            let rank = solver()?.rank(seed)?;
            context.print(&[("rank", Value::Word(rank as u64))])
        }
        _ => run_dense(command, context, &a.to_dense()?, side),
    }
}

/// The bar goes to standard error, and only if that is a terminal.
fn with_bar(solver: Wiedemann<'_>) -> Result<Wiedemann<'_>> {
    let style = ProgressStyle::with_template("{msg:11} {wide_bar} {percent:>3}%, {eta} left")?;
    let bar = ProgressBar::new(1).with_style(style).with_finish(ProgressFinish::AndClear);
    let mut current = None;
    Ok(solver.on_progress(move |progress| {
        if current.replace(progress.stage()) != Some(progress.stage()) || progress.done() == 0 {
            bar.reset();
            bar.set_length(progress.total() as u64);
            bar.set_message(progress.stage().to_string());
        }
        bar.set_position(progress.done() as u64);
        ControlFlow::Continue(())
    }))
}

pub fn run_on_limbs(
    command: &Command,
    context: &Context,
    ring: &BigZn,
    matrix: &Operand,
) -> Result<()> {
    let method = command.system().ok().and_then(|system| system.method);
    ensure!(
        method.is_none_or(|method| method == Method::Dense),
        "--method sparse needs a modulus of at most 2^64"
    );
    let a = matrix.parse(IntegerMatrix::parse)?;
    let (rows, cols) = a.shape();
    let mut entries = padded(Vec::new(), rows.saturating_mul(cols))?;
    for (i, j, value) in a.triplets() {
        entries[i * cols + j] = ring.reduce(value)?;
    }
    run_dense(command, context, &Matrix::new(ring, rows, cols, entries)?, |b| {
        match context.raw_input {
            Some(_) => context.residues(ring, b),
            None => sides::integers(b, rows)?.iter().map(|x| ring.reduce(x)).collect(),
        }
    })
}

fn run_dense<R: Residues>(
    command: &Command,
    context: &Context,
    a: &Matrix<R>,
    side: impl Fn(&Operand) -> Result<Vec<R::Elem>>,
) -> Result<()> {
    let ring = a.ring();
    let print_rows = |name, a: Matrix<R>, count: Option<usize>| {
        let rows = a.rows().take(count.unwrap_or(usize::MAX)).map(|row| ring.list(row));
        context.print(&[(name, Value::Rows(rows.collect()))])
    };
    match command {
        Command::Solve { b, .. } => context.print(&[("solution", ring.list(&a.solve(&side(b)?)?))]),
        Command::Det(_) => context.print(&[("determinant", ring.single(&a.determinant()?))]),
        Command::Rank(_) => {
            ring.check_field()?;
            context.print(&[("rank", Value::Word(a.rank()? as u64))])
        }
        Command::Kernel { count, .. } => print_rows("kernel", a.kernel()?, *count),
        Command::Inverse(_) => print_rows("inverse", a.inverse()?, None),
        Command::Charpoly(_) => {
            let f = a.characteristic_polynomial()?;
            context.print(&[("polynomial", ring.polynomial(f.coefficients()))])
        }
    }
}
