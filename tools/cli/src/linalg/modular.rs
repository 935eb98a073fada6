//! Matrices modulo a number.

use std::ops::ControlFlow;
use std::time::Duration;

use anyhow::{Result, ensure};
use polyntt::linalg::{BlackBox, Matrix, Wiedemann};
use polyntt::{BigZn, Ring, Zn};

use super::{Command, Method, System};
use crate::input::Operand;
use crate::output::Value;
use crate::ring::Residues;
use crate::{Context, padded, progress};

/// Dense elimination beats the sparse methods up to so many places, or so many for each entry.
const DENSE_AREA: u128 = 1 << 16;
const DENSE_PLACES_PER_ENTRY: u128 = 16;

pub fn run_on_words(
    command: &Command,
    context: &Context,
    ring: &Zn,
    matrix: &Operand,
) -> Result<()> {
    let a = context.matrix(ring, matrix, |a| a.modulo(ring))?;
    let side = |b: &Operand| context.residues(ring, b);
    let area = a.shape().0.max(1) as u128 * a.shape().1.max(1) as u128;
    let is_sparse = area > DENSE_AREA.max(DENSE_PLACES_PER_ENTRY * a.entry_count() as u128);
    match command.system() {
        Ok(system) if system.wants_sparse()?.unwrap_or(is_sparse) => {
            run_sparse(command, system, Some(context), &a, side)
        }
        _ => run_dense(command, context, &a.to_dense()?, side),
    }
}

/// Without a context, it prints nothing.
pub fn run_sparse(
    command: &Command,
    system: &System,
    context: Option<&Context>,
    a: &dyn BlackBox,
    side: impl Fn(&Operand) -> Result<Vec<u64>>,
) -> Result<()> {
    let (mut solver, seed) = (Wiedemann::new(a), system.seed);
    if system.method == Some(Method::Wiedemann) {
        solver = solver.elimination_memory(0);
    }
    if let Some(folder) = &system.checkpoint {
        solver = solver.checkpoints(folder, Duration::from_secs(system.checkpoint_interval));
    }
    // The bar is gone before the answer is printed.
    let solver = || if context.is_some() { with_bar(solver) } else { Ok(solver) };
    let print =
        |name, value: Value| context.map_or(Ok(()), |context| context.print(&[(name, value)]));
    match command {
        Command::Solve { b, .. } => {
            let b = side(b)?;
            let x = solver()?.solve(&b, seed)?;
            print("solution", Value::Words(&x))
        }
        Command::Kernel { count, .. } => {
            let basis = solver()?.kernel(count.unwrap_or(usize::MAX), seed)?;
            print(
                "kernel",
                Value::Matrix { rows: basis.rows().map(Value::Words).collect(), cols: a.shape().1 },
            )
        }
        Command::Det(_) => {
            let value = solver()?.determinant(seed)?;
            print("determinant", Value::Word(value))
        }
        _ => {
            let rank = solver()?.rank(seed)?;
            print("rank", Value::Word(rank as u64))
        }
    }
}

fn with_bar(solver: Wiedemann<'_>) -> Result<Wiedemann<'_>> {
    const TEMPLATE: &str = "{msg:11} {wide_bar} {percent:>3}%, {elapsed} gone, {eta} left";
    let bar = progress::bar(Some(1), TEMPLATE)?.with_message("eliminating");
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
    let wants_sparse = command.system().map_or(Ok(None), System::wants_sparse)?;
    ensure!(
        wants_sparse != Some(true),
        "--method sparse needs a modulus of at most 2^64, and so do checkpoints"
    );
    let a = context.matrix(ring, matrix, |a| a.entries(ring))?;
    let (rows, cols) = a.shape;
    let mut entries = padded(Vec::new(), rows.saturating_mul(cols))?;
    for (i, j, value) in a.into_triplets() {
        entries[i * cols + j] = ring.add(&entries[i * cols + j], &value);
    }
    run_dense(command, context, &Matrix::new(ring, rows, cols, entries)?, |b| {
        context.residues(ring, b)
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
        context.print(&[(name, Value::Matrix { rows: rows.collect(), cols: a.shape().1 })])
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
