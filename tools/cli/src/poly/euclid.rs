//! Euclid's algorithm and linear recurrences.

use anyhow::Result;
use polyntt::poly::Poly;

use super::{Binary, Over, Unary, example};
use crate::machine;
use crate::modulus::number;
use crate::ring::Residues;

#[derive(clap::Subcommand)]
pub enum Command {
    /// The monic greatest common divisor of A and B
    #[command(after_help = example("gcd --mod 7 'x^2 - 1' 'x^2 + 2x + 1'"))]
    Gcd(Binary),
    /// G, S and T with S A + T B = G, the monic gcd
    #[command(after_help = example("xgcd --mod 7 'x^2 + 1' 'x + 1'"))]
    Xgcd(Binary),
    /// Euclid's algorithm, halted: the last two rows R, S, T with R = S A + T B, then the quotients
    #[command(after_help = example("half-gcd --mod 7 --degree 2 'x^4 + 1' 'x^3 + x'"))]
    HalfGcd {
        #[command(flatten)]
        operands: Binary,
        /// Halt at the first remainder below this degree
        #[arg(long, default_value_t = 0, value_parser = number::<usize>)]
        degree: usize,
    },
    /// The resultant of A and B
    #[command(after_help = example("resultant --mod 11 'x^2 + 1' 'x + 3'"))]
    Resultant(Binary),
    /// The discriminant of A
    #[command(after_help = example("discriminant --mod 11 'x^2 + 3x + 1'"))]
    Discriminant(Unary),
    /// The numerator and the denominator of a fraction that equals A modulo B
    #[command(after_help = example("reconstruct --mod 11 --degree 1 '1 1 1' 'x^3'"))]
    Reconstruct {
        #[command(flatten)]
        operands: Binary,
        /// The numerator's highest degree
        #[arg(long, value_name = "DEGREE", value_parser = number::<usize>)]
        degree: usize,
    },
    /// The numerator and the denominator of a Padé approximant of the series A
    #[command(after_help = example("pade --mod 11 --numerator 1 --denominator 2 '1 1 2 3'"))]
    Pade {
        #[command(flatten)]
        operand: Unary,
        /// The numerator's highest degree
        #[arg(long, value_name = "DEGREE", value_parser = number::<usize>)]
        numerator: usize,
        /// The denominator's highest degree
        #[arg(long, value_name = "DEGREE", value_parser = number::<usize>)]
        denominator: usize,
    },
    /// The shortest recurrence F of the terms A, with sum F(j) A(i + j) = 0
    #[command(visible_alias = "recurrence")]
    #[command(after_help = example("min-recurrence --mod 101 '0 1 1 2 3 5'"))]
    MinRecurrence(Unary),
    /// Terms of the sequence with the recurrence A and the initial terms B
    #[command(after_help = example("nth-term --mod 10^9+7 'x^2 - x - 1' '0 1' 10^18"))]
    NthTerm {
        #[command(flatten)]
        operands: Binary,
        /// The index of the first term to print, from 0
        #[arg(value_parser = number::<u64>)]
        index: u64,
        /// The number of terms
        #[arg(long, default_value_t = 1, value_parser = number::<usize>)]
        count: usize,
    },
}

const FRACTION: [&str; 2] = ["numerator", "denominator"];

impl Command {
    /// The operand that carries the modulus.
    pub(super) fn first(&self) -> &Unary {
        match self {
            Self::Gcd(operands)
            | Self::Xgcd(operands)
            | Self::HalfGcd { operands, .. }
            | Self::Resultant(operands)
            | Self::Reconstruct { operands, .. }
            | Self::NthTerm { operands, .. } => &operands.first,
            Self::Discriminant(operand)
            | Self::Pade { operand, .. }
            | Self::MinRecurrence(operand) => operand,
        }
    }

    pub(super) fn run<R: Residues>(self, context: &Over<'_, R>) -> Result<()> {
        match self {
            Self::Gcd(operands) => {
                let [a, b] = operands.polys(context)?;
                context.print_polys(["gcd"], [a.gcd(&b)?])
            }
            Self::Xgcd(operands) => {
                let [a, b] = operands.polys(context)?;
                context.print_polys(["gcd", "s", "t"], a.xgcd(&b)?)
            }
            Self::HalfGcd { operands, degree } => {
                let [a, b] = operands.polys(context)?;
                let halt = a.half_gcd(&b, degree)?;
                let [first, second] = halt.rows().each_ref().map(|row| context.rows(row));
                context.print(&[
                    ("first", first),
                    ("second", second),
                    ("quotients", context.rows(halt.quotients())),
                ])
            }
            Self::Resultant(operands) => {
                let [a, b] = operands.polys(context)?;
                context.print_residue("resultant", a.resultant(&b)?)
            }
            Self::Discriminant(a) => {
                context.print_residue("discriminant", a.poly(context)?.discriminant()?)
            }
            Self::Reconstruct { operands, degree } => {
                let [a, b] = operands.polys(context)?;
                context.print_polys(FRACTION, a.rational_reconstruction(&b, degree)?)
            }
            Self::Pade { operand, numerator, denominator } => {
                context.print_polys(FRACTION, operand.poly(context)?.pade(numerator, denominator)?)
            }
            Self::MinRecurrence(terms) => context.print_polys(
                ["recurrence"],
                [Poly::min_recurrence(&context.ring, &terms.list(context)?)?],
            ),
            Self::NthTerm { operands, index, count } => {
                // The terms, the series that they come from, and its transform.
                machine::check_count("--count", count, 3 * size_of::<R::Elem>())?;
                let (f, initial) = (operands.first.poly(context)?, operands.second_list(context)?);
                let terms = if count == 1 {
                    vec![f.nth_term(&initial, index)?]
                } else {
                    f.terms(&initial, index, count)?
                };
                context.print_list("terms", &terms)
            }
        }
    }
}
