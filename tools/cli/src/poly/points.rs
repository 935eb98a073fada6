//! Many points or many moduli at once.

use anyhow::{Result, ensure};
use clap::Args;
use polyntt::poly::{Poly, RemainderTree};

use super::{Binary, Over, Unary, example};
use crate::input::Operand;
use crate::ring::Residues;

#[derive(clap::Subcommand)]
pub enum Command {
    /// The values of A at the points B
    #[command(visible_alias = "eval")]
    #[command(after_help = example("evaluate --mod 13 'x^2 + 1' '0 1 2'"))]
    Evaluate(Binary),
    /// The polynomial that has, at the points A, the values B
    #[command(after_help = example("interpolate --mod 13 '0 1 2' '1 2 5'"))]
    Interpolate(Binary),
    /// The monic polynomial with the roots A
    #[command(after_help = example("from-roots --mod 13 '1 2 3'"))]
    FromRoots(Unary),
    /// The remainders of A by each B
    #[command(after_help = example("remainders --mod 13 'x^3' 'x^2 + 1' 'x - 2'"))]
    Remainders(Many),
    /// The polynomial with given remainders; the operands are a residue and its modulus in turn
    #[command(after_help = example("chinese-remainder --mod 13 '7x + 2' 'x^2 + 1' 4 x"))]
    ChineseRemainder(Many),
}

/// A ring and any number of polynomials.
#[derive(Args)]
pub struct Many {
    #[command(flatten)]
    first: Unary,
    /// Further polynomials. If one starts with a minus and is no number, put `--` before them
    #[arg(value_name = "B", required = true, allow_negative_numbers = true)]
    rest: Vec<Operand>,
}

impl Many {
    fn polys<R: Residues>(&self, context: &Over<'_, R>) -> Result<Vec<Poly<R>>> {
        [&self.first.a].into_iter().chain(&self.rest).map(|x| context.poly(x)).collect()
    }
}

impl Command {
    /// The operand that carries the modulus.
    pub(super) fn first(&self) -> &Unary {
        match self {
            Self::Evaluate(operands) | Self::Interpolate(operands) => &operands.first,
            Self::FromRoots(operand) => operand,
            Self::Remainders(operands) | Self::ChineseRemainder(operands) => &operands.first,
        }
    }

    pub(super) fn run(self, context: &Over<'_, impl Residues>) -> Result<()> {
        match self {
            Self::Evaluate(operands) => {
                let values =
                    operands.first.poly(context)?.evaluate_many(&operands.second_list(context)?)?;
                context.print_list("values", &values)
            }
            Self::Interpolate(operands) => {
                let (points, values) =
                    (operands.first.list(context)?, operands.second_list(context)?);
                context.print_result(Poly::interpolate(&context.ring, &points, &values)?)
            }
            Self::FromRoots(roots) => {
                context.print_result(Poly::from_roots(&context.ring, &roots.list(context)?)?)
            }
            Self::Remainders(operands) => {
                let polys = operands.polys(context)?;
                let tree = RemainderTree::new(&context.ring, &polys[1..])?;
                context.print(&[("remainders", context.rows(&tree.remainders(&polys[0])?))])
            }
            Self::ChineseRemainder(operands) => {
                let polys = operands.polys(context)?;
                ensure!(polys.len() % 2 == 0, "the last residue has no modulus");
                let [residues, moduli] =
                    [0, 1].map(|i| polys[i..].iter().step_by(2).cloned().collect::<Vec<_>>());
                context.print_result(
                    RemainderTree::new(&context.ring, &moduli)?.chinese_remainder(&residues)?,
                )
            }
        }
    }
}
