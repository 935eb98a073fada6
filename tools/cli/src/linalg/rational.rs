//! Matrices over the integers, and their rational answers.

use anyhow::Result;
use num_bigint::BigInt;
use polyntt::int;
use polyntt::linalg::IntegerMatrix;

use super::Command;
use crate::input::{Integers, Matrix, Operand};
use crate::output::Value;
use crate::{Context, padded};

/// Each numerator over the denominator, in lowest terms.
fn fractions(numerators: &[BigInt], denominator: &BigInt) -> Result<Vec<String>> {
    let fraction = |numerator: &BigInt| {
        let common = int::gcd(numerator, denominator)?;
        let reduced = |x| int::format(&int::div_rem(x, &common)?.0, 10);
        Ok(match reduced(denominator)? {
            whole if whole == "1" => reduced(numerator)?,
            below => format!("{}/{below}", reduced(numerator)?),
        })
    };
    numerators.iter().map(fraction).collect()
}

/// Prints the first so many rows of `a / denominator`.
fn print_rows(
    context: &Context,
    name: &str,
    a: &IntegerMatrix,
    denominator: &BigInt,
    count: usize,
) -> Result<()> {
    let (mut entries, mut rows) = (a.triplets().peekable(), Vec::new());
    for i in 0..count.min(a.shape().0) {
        let mut row = padded(Vec::new(), a.shape().1)?;
        while let Some((_, j, value)) = entries.next_if(|entry| entry.0 == i) {
            row[j] = value.clone();
        }
        rows.push(fractions(&row, denominator)?);
    }
    let rows = rows.iter().map(|row| Value::Texts(row)).collect();
    context.print(&[(name, Value::Matrix { rows, cols: a.shape().1 })])
}

pub fn run(command: &Command, context: &Context, matrix: &Operand) -> Result<()> {
    context.refuse_raw_input()?;
    let (a, one) = (context.matrix(&Integers, matrix, Matrix::exact)?, BigInt::from(1));
    match command {
        Command::Solve { b, .. } => {
            let (numerators, denominator) = a.solve(&context.integers(b)?)?;
            context
                .print(&[("solution", Value::Texts(&fractions(&numerators, &denominator.into())?))])
        }
        Command::Det(_) => {
            context.print(&[("determinant", Value::Text(&int::format(&a.determinant()?, 10)?))])
        }
        Command::Rank(_) => context.print(&[("rank", Value::Word(a.rank()? as u64))]),
        Command::Kernel { count, .. } => {
            print_rows(context, "kernel", &a.kernel()?, &one, count.unwrap_or(usize::MAX))
        }
        Command::Inverse(_) => {
            let (numerators, denominator) = a.inverse()?;
            print_rows(context, "inverse", &numerators, &denominator.into(), usize::MAX)
        }
        Command::Charpoly(_) => context.print(&[(
            "polynomial",
            Value::Polynomial(
                Value::Texts(&fractions(&a.characteristic_polynomial()?, &one)?).into(),
            ),
        )]),
    }
}
