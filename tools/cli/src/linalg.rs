//! `polyntt solve`, `det` and `rank`.

use std::ops::ControlFlow;

use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use num_bigint::BigInt;
use polyntt::linalg::{BlackBox, IntegerMatrix, Matrix, SparseMatrix, Wiedemann};
use polyntt::poly::text;
use polyntt::ring::FiniteField;
use polyntt::{BigZn, Zn, int};

use crate::input::Operand;
use crate::output::Value;
use crate::ring::{AnyRing, Residues};
use crate::{Context, modulus, padded};

/// Elimination beats Wiedemann's method up to so many places, or so many for each entry.
const DENSE_AREA: u128 = 1 << 16;
const DENSE_PLACES_PER_ENTRY: u128 = 16;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Solve a linear system A x = b, modulo a prime or over the rationals
    #[command(
        after_help = "Examples:\n  polyntt solve --mod 998244353 a.mtx b.txt\n  polyntt solve a.sms '1 -2 34'"
    )]
    Solve {
        #[command(flatten)]
        system: System,
        /// The right-hand side: a list, or a matrix file with one column
        #[arg(allow_hyphen_values = true)]
        b: Operand,
    },
    /// Compute the determinant of a matrix, modulo a prime or over the integers
    #[command(after_help = "Examples:\n  polyntt det --mod 998244353 a.mtx\n  polyntt det a.sms")]
    Det(System),
    /// Compute the rank of a matrix, modulo a prime or over the rationals
    #[command(after_help = "Examples:\n  polyntt rank --mod 2 a.mtx\n  polyntt rank a.sms")]
    Rank(System),
}

#[derive(clap::Args)]
pub struct System {
    /// The prime, such as 2, 998244353, 2^61-1 or bn254 [default: none, the integers]
    #[arg(long = "mod", value_name = "P", value_parser = modulus::ring)]
    field: Option<AnyRing>,
    /// How to work modulo the prime [default: by the matrix's size and density]
    #[arg(long, requires = "field")]
    method: Option<Method>,
    /// The seed of Wiedemann's method
    #[arg(long, default_value_t = 0, value_parser = modulus::number::<u64>)]
    seed: u64,
    /// A Matrix Market or SMS file, or `-` for standard input
    matrix: Operand,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Method {
    /// Elimination
    Dense,
    /// Block Wiedemann, for a prime below 2^64, with a progress bar on a terminal
    Sparse,
}

impl System {
    fn read(&self, field: &Zn) -> Result<SparseMatrix> {
        field.check_field()?;
        self.matrix.parse(|text| SparseMatrix::parse(field, text))
    }

    /// The matrix modulo a prime past 2^64.
    fn read_dense(&self, field: &BigZn) -> Result<Matrix<BigZn>> {
        field.check_field()?;
        ensure!(
            self.method != Some(Method::Sparse),
            "--method sparse needs a modulus of at most 2^64"
        );
        let a = self.matrix.parse(IntegerMatrix::parse)?;
        let (rows, cols) = a.shape();
        let mut entries = padded(Vec::new(), rows.saturating_mul(cols))?;
        for (i, j, value) in a.triplets() {
            entries[i * cols + j] = field.reduce(value)?;
        }
        Ok(Matrix::new(field, rows, cols, entries)?)
    }

    /// The answer of one of the two methods.
    fn answer<T>(
        &self,
        a: &SparseMatrix,
        dense: impl FnOnce(Matrix) -> polyntt::Result<T>,
        sparse: impl FnOnce(Wiedemann, u64) -> polyntt::Result<T>,
    ) -> Result<T> {
        let area = a.shape().0.max(1) as u128 * a.shape().1.max(1) as u128;
        let is_dense = area <= DENSE_AREA.max(DENSE_PLACES_PER_ENTRY * a.entry_count() as u128);
        if self.method.map_or(is_dense, |method| method == Method::Dense) {
            return Ok(dense(a.to_dense()?)?);
        }
        // The bar goes to standard error, and only if that is a terminal.
        let style = ProgressStyle::with_template("{msg:10} {wide_bar} {percent:>3}%, {eta} left")?;
        let bar = ProgressBar::new(1).with_style(style).with_finish(ProgressFinish::AndClear);
        let mut current = None;
        let solver = Wiedemann::new(a).on_progress(move |progress| {
            if current.replace(progress.stage()) != Some(progress.stage()) || progress.done() == 0 {
                bar.reset();
                bar.set_length(progress.total() as u64);
                bar.set_message(progress.stage().to_string());
            }
            bar.set_position(progress.done() as u64);
            ControlFlow::Continue(())
        });
        Ok(sparse(solver, self.seed)?)
    }
}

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

fn solve_modulo(context: &Context, system: &System, field: &Zn, b: &Operand) -> Result<()> {
    let a = system.read(field)?;
    let b = match context.raw_input {
        Some(_) => context.residues(field, b)?,
        None => b.parse(|text| {
            if !is_matrix(text) {
                return Ok(text::residues(field, text)?);
            }
            let b = SparseMatrix::parse(field, text)?;
            column(a.shape().0, b.shape(), b.triplets())
        })?,
    };
    let x = system.answer(&a, |a| a.solve(&b), |mut a, seed| a.solve(&b, seed))?;
    context.print(&[("solution", Value::Words(&x))])
}

/// A right-hand side for so many `rows`, over the integers.
fn integer_column(b: &Operand, rows: usize) -> Result<Vec<BigInt>> {
    b.parse(|text| {
        if !is_matrix(text) {
            return Ok(text::integers(text)?);
        }
        let b = IntegerMatrix::parse(text)?;
        column(rows, b.shape(), b.triplets().map(|(i, j, value)| (i, j, value.clone())))
    })
}

fn solve_dense(context: &Context, system: &System, field: &BigZn, b: &Operand) -> Result<()> {
    let a = system.read_dense(field)?;
    let b = match context.raw_input {
        Some(_) => context.residues(field, b)?,
        None => integer_column(b, a.shape().0)?
            .iter()
            .map(|x| field.reduce(x))
            .collect::<Result<_>>()?,
    };
    context.print(&[("solution", field.list(&a.solve(&b)?))])
}

fn solve_rational(context: &Context, system: &System, b: &Operand) -> Result<()> {
    let a = system.matrix.parse(IntegerMatrix::parse)?;
    let (numerators, denominator) = a.solve(&integer_column(b, a.shape().0)?)?;
    let denominator = BigInt::from(denominator);
    let fraction = |numerator: &BigInt| {
        let common = int::gcd(numerator, &denominator)?;
        let reduced = |x| int::format(&int::div_rem(x, &common)?.0, 10);
        Ok(match reduced(&denominator)? {
            whole if whole == "1" => reduced(numerator)?,
            below => format!("{}/{below}", reduced(numerator)?),
        })
    };
    let x = numerators.iter().map(fraction).collect::<Result<Vec<_>>>()?;
    context.print(&[("solution", Value::Texts(&x))])
}

impl Command {
    pub fn run(self, context: &Context) -> Result<()> {
        let (Self::Solve { system, .. } | Self::Det(system) | Self::Rank(system)) = &self;
        if system.field.is_none() {
            context.refuse_raw_input()?;
        }
        let integers = || system.matrix.parse(IntegerMatrix::parse);
        match (&self, &system.field) {
            (Self::Solve { b, .. }, Some(AnyRing::Word(field))) => {
                solve_modulo(context, system, field, b)
            }
            (Self::Solve { b, .. }, Some(AnyRing::Big(field))) => {
                solve_dense(context, system, field, b)
            }
            (Self::Solve { b, .. }, None) => solve_rational(context, system, b),
            (Self::Det(_), Some(AnyRing::Big(field))) => {
                let value = system.read_dense(field)?.determinant()?;
                context.print(&[("determinant", field.single(&value))])
            }
            (Self::Det(_), Some(AnyRing::Word(field))) => {
                let a = system.read(field)?;
                let value =
                    system.answer(&a, |a| a.determinant(), |mut a, seed| a.determinant(seed))?;
                context.print(&[("determinant", Value::Word(value))])
            }
            (Self::Det(_), None) => {
                let value = int::format(&integers()?.determinant()?, 10)?;
                context.print(&[("determinant", Value::Text(&value))])
            }
            (Self::Rank(_), field) => {
                let rank = match field {
                    Some(AnyRing::Big(field)) => system.read_dense(field)?.rank()?,
                    Some(AnyRing::Word(field)) => system.answer(
                        &system.read(field)?,
                        |a| a.rank(),
                        |mut a, seed| a.rank(seed),
                    )?,
                    None => integers()?.rank()?,
                };
                context.print(&[("rank", Value::Word(rank as u64))])
            }
        }
    }
}
