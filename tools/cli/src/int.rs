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
    #[command(visible_alias = "multiply")]
    Mul(Operands),
    /// The quotient, rounded towards zero, and the remainder
    #[command(visible_alias = "divide")]
    Div(Operands),
    /// The greatest common divisor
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
        ensure!(context.raw_input.is_none(), "--raw-input is for residues, not for integers");
        let radix = if hex { 16 } else { 10 };
        let (Operation::Mul(operands) | Operation::Div(operands) | Operation::Gcd { operands, .. }) =
            &operation;
        let a = operands.a.parse(|text| integer(text, radix))?;
        let b = operands.b.parse(|text| integer(text, radix))?;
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

/// Reads one integer, whose lines may also end in a backslash, as those of `bc` do.
fn integer(text: &str, radix: u32) -> Result<BigInt> {
    let signed = text.trim_start();
    let unsigned = signed.strip_prefix(['-', '+']).unwrap_or(signed);
    let hex = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X"));
    let (body, radix) = hex.map_or((unsigned, radix), |body| (body, 16));

    let (mut digits, body) = (String::new(), body.trim_end_matches(char::is_whitespace));
    digits.try_reserve_exact(body.len())?;
    let start = text.len() - hex.unwrap_or(unsigned).len();
    let refusal = |offset: usize, reason: String| {
        let before = &text[..start + offset];
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        Error::Parse { line: before.matches('\n').count() + 1, column, reason }
    };
    for (offset, symbol) in body.char_indices() {
        match symbol {
            _ if symbol.is_digit(radix) => digits.push(symbol),
            '_' | '\r' | '\n' => {}
            '\\' if body[offset + 1..].starts_with(['\r', '\n']) => {}
            _ => bail!(refusal(offset, format!("{symbol:?} is not a digit in base {radix}"))),
        }
    }
    ensure!(!digits.is_empty(), refusal(body.len(), "expected a digit".into()));
    let magnitude = int::parse(&digits, radix)?;
    Ok(if signed.starts_with('-') { -magnitude } else { magnitude })
}
