//! Roots, factors and logarithms, modulo a prime.

use anyhow::{Result, bail};
use clap::Args;
use polyntt::poly::sparse_interpolate;

use super::{Unary, example, rows};
use crate::Context;
use crate::modulus::{Residue, number};
use crate::output::Value;

#[derive(clap::Subcommand)]
pub enum Command {
    /// The roots of A modulo a prime, then their multiplicities
    #[command(after_help = example("roots --mod 7 'x^3 + 2x^2 + x'"))]
    Roots(Seeded),
    /// Whether A is irreducible modulo a prime
    #[command(after_help = example("irreducible --mod 2 'x^127 + x + 1'"))]
    Irreducible(Unary),
    /// The monic irreducible factors of A modulo a prime, then their multiplicities
    #[command(after_help = example("factor --mod 2 'x^6 + 1'"))]
    Factor(Seeded),
    /// The least exponent that takes a base to A, modulo a prime
    #[command(after_help = example("discrete-log --mod 101 --base 2 3"))]
    DiscreteLog {
        #[command(flatten)]
        operand: Unary,
        /// The base [default: the least primitive root]
        #[arg(long, allow_hyphen_values = true)]
        base: Option<Residue>,
    },
    /// The exponents, then the coefficients, of the sparse polynomial whose value at base^i is A(i)
    #[command(after_help = example("sparse-interpolate --mod 101 --base 2 '8 82 19 74'"))]
    SparseInterpolate {
        #[command(flatten)]
        values: Seeded,
        /// The base [default: the least primitive root]
        #[arg(long, allow_hyphen_values = true)]
        base: Option<Residue>,
    },
}

/// One operand and the seed of a randomized search.
#[derive(Args)]
pub struct Seeded {
    #[command(flatten)]
    operand: Unary,
    /// Changes only the time, never the result
    #[arg(long, default_value_t = 0, value_parser = number::<u64>)]
    seed: u64,
}

impl Unary {
    fn base(&self, base: Option<Residue>) -> Result<u64> {
        Ok(base
            .map_or_else(|| self.ring().primitive_root(), |base| Ok(base.reduced(self.ring())))?)
    }
}

impl Context {
    fn print_pairs(&self, names: [&str; 2], pairs: impl Iterator<Item = (u64, u64)>) -> Result<()> {
        let (firsts, seconds): (Vec<_>, Vec<_>) = pairs.unzip();
        self.print(&[(names[0], Value::Words(&firsts)), (names[1], Value::Words(&seconds))])
    }
}

impl Command {
    pub fn run(self, context: &Context) -> Result<()> {
        match self {
            Self::Roots(Seeded { operand, seed }) => {
                let roots = operand.poly(context)?.roots(seed)?;
                context.print_pairs(
                    ["roots", "multiplicities"],
                    roots.into_iter().map(|(root, e)| (root, e as u64)),
                )
            }
            Self::Irreducible(a) => {
                context.print(&[("irreducible", Value::Truth(a.poly(context)?.is_irreducible()?))])
            }
            Self::Factor(Seeded { operand, seed }) => {
                let (factors, multiplicities): (Vec<_>, Vec<_>) = operand
                    .poly(context)?
                    .factor(seed)?
                    .into_iter()
                    .map(|(g, e)| (g, e as u64))
                    .unzip();
                context.print(&[
                    ("factors", rows(&factors)),
                    ("multiplicities", Value::Words(&multiplicities)),
                ])
            }
            Self::DiscreteLog { operand, base } => {
                let [a] = operand.list(context)?[..] else { bail!("A must be one residue") };
                context
                    .print_word("exponent", operand.ring().discrete_log(&a, &operand.base(base)?)?)
            }
            Self::SparseInterpolate { values: Seeded { operand, seed }, base } => {
                let terms = sparse_interpolate(
                    operand.ring(),
                    operand.base(base)?,
                    &operand.list(context)?,
                    seed,
                )?;
                context.print_pairs(["exponents", "coefficients"], terms.into_iter())
            }
        }
    }
}
