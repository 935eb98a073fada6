//! Division, powers, composition and the elementary operations.

use anyhow::Result;
use clap::Args;
use polyntt::poly::PolyModulus;

use super::{Binary, Over, Unary, example};
use crate::input::Operand;
use crate::modulus::{Residue, number};
use crate::ring::Residues;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Divide A by B: the quotient, then the remainder
    #[command(visible_alias = "div")]
    #[command(after_help = example("div-rem --mod 7 'x^3 + 2' 'x - 1'"))]
    DivRem(Binary),
    /// The derivative of A
    #[command(after_help = example("derivative --mod 7 'x^3 + x'"))]
    Derivative(Unary),
    /// The integral of A
    #[command(after_help = example("integral --mod 7 '3x^2 + 1'"))]
    Integral(Unary),
    /// A(x + C)
    #[command(after_help = example("taylor-shift --mod 7 --by -1 'x^2'"))]
    TaylorShift {
        #[command(flatten)]
        operand: Unary,
        /// The shift
        #[arg(long, value_name = "C", allow_hyphen_values = true)]
        by: Residue,
    },
    /// A to a power: whole, as a series, or modulo a polynomial
    #[command(after_help = example("pow --mod 7 --modulo 'x^2 + 1' 'x + 1' 10^18"))]
    Pow {
        #[command(flatten)]
        operand: Unary,
        /// The exponent
        #[arg(value_parser = number::<u64>)]
        exponent: u64,
        #[command(flatten)]
        reduction: Reduction,
    },
    /// A(B): whole, as a series, or modulo a polynomial
    #[command(after_help = example("compose --mod 7 --terms 4 'x^2' 'x + x^2'"))]
    Compose {
        #[command(flatten)]
        operands: Binary,
        #[command(flatten)]
        reduction: Reduction,
    },
    /// The inverse of A modulo B
    #[command(after_help = example("inv-mod --mod 7 'x + 1' 'x^2 + 1'"))]
    InvMod(Binary),
}

/// What a result is reduced by, if anything.
#[derive(Args)]
#[group(multiple = false)]
pub struct Reduction {
    /// Keep this many terms
    #[arg(long, short = 'n', value_name = "COUNT", value_parser = number::<usize>)]
    terms: Option<usize>,
    /// Reduce modulo this polynomial
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    modulo: Option<Operand>,
}

impl Command {
    /// The operand that carries the modulus.
    pub(super) fn first(&self) -> &Unary {
        match self {
            Self::DivRem(operands) | Self::InvMod(operands) | Self::Compose { operands, .. } => {
                &operands.first
            }
            Self::Derivative(operand)
            | Self::Integral(operand)
            | Self::TaylorShift { operand, .. }
            | Self::Pow { operand, .. } => operand,
        }
    }

    pub(super) fn run(self, context: &Over<'_, impl Residues>) -> Result<()> {
        match self {
            Self::DivRem(operands) => {
                let [a, b] = operands.polys(context)?;
                context.print_polys(["quotient", "remainder"], a.div_rem(&b)?)
            }
            Self::Derivative(a) => context.print_result(a.poly(context)?.derivative()?),
            Self::Integral(a) => context.print_result(a.poly(context)?.integral()?),
            Self::TaylorShift { operand, by } => context
                .print_result(operand.poly(context)?.taylor_shift(&by.reduced(&context.ring)?)?),
            Self::Pow { operand, exponent, reduction } => {
                let a = operand.poly(context)?;
                match (reduction.terms, reduction.modulo) {
                    (Some(terms), _) => context.print_series(a.pow_series(exponent, terms)?, terms),
                    (_, Some(f)) => context
                        .print_result(PolyModulus::new(&context.poly(&f)?)?.pow(&a, exponent)?),
                    _ => context.print_result(a.pow(exponent)?),
                }
            }
            Self::Compose { operands, reduction } => {
                let [a, b] = operands.polys(context)?;
                match (reduction.terms, reduction.modulo) {
                    (Some(terms), _) => context.print_series(a.compose_series(&b, terms)?, terms),
                    (_, Some(f)) => {
                        context.print_result(PolyModulus::new(&context.poly(&f)?)?.compose(&a, &b)?)
                    }
                    _ => context.print_result(a.compose(&b)?),
                }
            }
            Self::InvMod(operands) => {
                let [a, b] = operands.polys(context)?;
                context.print_result(PolyModulus::new(&b)?.inv(&a)?)
            }
        }
    }
}
