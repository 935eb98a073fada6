//! `polyntt int`.

use anyhow::{Result, bail, ensure};
use polyntt::Error;
use polyntt::int::{self, BigInt};

use crate::Context;
use crate::input::Operand;
use crate::output::Value;

const EXAMPLES: &str = "\
Examples:
  polyntt int mul 123456789123456789 -987654321
  polyntt int div a.txt 0xffffffff00000001
  polyntt int gcd --hex --cofactors ff00 f0f

An operand is a file, `-` for standard input, or the integer itself: decimal, or hexadecimal after
0x. Underscores and line breaks may stand between its digits.";

#[derive(clap::Subcommand)]
pub enum Command {
    /// Multiply or divide big integers, or find their gcd
    #[command(after_help = EXAMPLES)]
    Int {
        #[command(subcommand)]
        operation: Operation,
        /// Read hexadecimal even without 0x, and print it, without 0x
        #[arg(long, global = true)]
        hex: bool,
    },
}

#[derive(clap::Subcommand)]
pub enum Operation {
    /// The product
    #[command(after_help = EXAMPLES)]
    #[command(visible_alias = "multiply")]
    Mul(Operands),
    /// The quotient, rounded towards zero, and the remainder
    #[command(after_help = EXAMPLES)]
    #[command(visible_alias = "divide")]
    Div(Operands),
    /// The greatest common divisor
    #[command(after_help = EXAMPLES)]
    Gcd {
        #[command(flatten)]
        operands: Operands,
        /// Also print s and t with s A + t B = gcd
        #[arg(long)]
        cofactors: bool,
    },
}

#[derive(clap::Args)]
pub struct Operands {
    /// A file, `-` for standard input, or the integer itself
    #[arg(allow_hyphen_values = true)]
    a: Operand,
    /// The second integer
    #[arg(allow_hyphen_values = true)]
    b: Operand,
}

impl Command {
    pub fn run(self, context: &Context) -> Result<()> {
        let Self::Int { operation, hex } = self;
        let radix = if hex { 16 } else { 10 };
        let (Operation::Mul(operands) | Operation::Div(operands) | Operation::Gcd { operands, .. }) =
            &operation;
        let a = context.integer(&operands.a, |text| integer(text, radix))?;
        let b = context.integer(&operands.b, |text| integer(text, radix))?;
        let results = match operation {
            Operation::Mul(_) => vec![("product", int::product(&a, &b)?)],
            Operation::Div(_) => {
                let (q, r) = int::div_rem(&a, &b)?;
                vec![("quotient", q), ("remainder", r)]
            }
            Operation::Gcd { cofactors: false, .. } => vec![("gcd", int::gcd(&a, &b)?)],
            Operation::Gcd { cofactors: true, .. } => {
                let (g, s, t) = int::xgcd(&a, &b)?;
                vec![("gcd", g), ("s", s), ("t", t)]
            }
        };
        let texts: Vec<_> =
            results.iter().map(|(_, x)| int::format(x, radix)).collect::<Result<_, _>>()?;
        let parts = results.iter().zip(&texts).map(|((name, _), text)| (*name, Value::Text(text)));
        context.print(&parts.collect::<Vec<_>>())
    }
}

/// Reads one integer. It may go on over several lines, which may have comments, be indented, or end
/// in a backslash as those of `bc` do.
fn integer(text: &str, mut radix: u32) -> Result<BigInt> {
    const MINUS: [char; 3] = ['-', '\u{2212}', '\u{2013}'];
    let (mut digits, mut negative, mut end) = (String::new(), None, None);
    digits.try_reserve_exact(text.len())?;
    for (line, number) in text.lines().zip(1..) {
        let comment = ["#", "//", r"\\"].iter().filter_map(|mark| line.find(mark)).min();
        let line = line[..comment.unwrap_or(line.len())].trim_end();
        let line = line.strip_suffix('\\').unwrap_or(line).trim_end();
        let mut body = line.trim_start();
        if body.is_empty() {
            continue;
        }
        if negative.is_none() {
            negative = Some(body.starts_with(MINUS));
            body = body.strip_prefix(MINUS).or(body.strip_prefix('+')).unwrap_or(body);
            if let Some(hex) = body.strip_prefix("0x").or(body.strip_prefix("0X")) {
                (body, radix) = (hex, 16);
            }
        }
        let column = |offset: usize| line[..line.len() - body.len() + offset].chars().count() + 1;
        for (offset, symbol) in body.char_indices().filter(|&(_, symbol)| symbol != '_') {
            if !symbol.is_digit(radix) {
                let reason = format!("{symbol:?} is not a digit in base {radix}");
                bail!(Error::Parse { line: number, column: column(offset), reason });
            }
            digits.push(symbol);
        }
        end = Some((number, column(body.len())));
    }
    let (line, column) = end.unwrap_or((1, 1));
    ensure!(!digits.is_empty(), Error::Parse { line, column, reason: "expected a digit".into() });
    let magnitude = int::parse(&digits, radix)?;
    Ok(if negative == Some(true) { -magnitude } else { magnitude })
}
