//! Roots and factors modulo a prime, and logarithms.

use anyhow::{Result, bail};
use clap::Args;
use polyntt::Zn;
use polyntt::poly::sparse_interpolate;

use super::{Over, Unary, example};
use crate::modulus::{Residue, number};
use crate::output::Value;
use crate::ring::Residues;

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
    /// The least exponent that takes a base to A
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

/// The given base, or else the least primitive root.
fn base_or_default(field: &Zn, base: Option<Residue>) -> Result<u64> {
    base.map_or_else(|| Ok(field.primitive_root()?), |base| base.reduced(field))
}

/// Things with multiplicities, as two lists.
fn unzip<T>(pairs: Vec<(T, usize)>) -> (Vec<T>, Vec<u64>) {
    pairs.into_iter().map(|(item, e)| (item, e as u64)).unzip()
}

impl Command {
    /// The operand that carries the modulus.
    pub(super) fn first(&self) -> &Unary {
        match self {
            Self::Roots(seeded)
            | Self::Factor(seeded)
            | Self::SparseInterpolate { values: seeded, .. } => &seeded.operand,
            Self::Irreducible(operand) | Self::DiscreteLog { operand, .. } => operand,
        }
    }

    pub(super) fn run(self, context: &Over<'_, impl Residues>) -> Result<()> {
        match self {
            Self::Roots(Seeded { operand, seed }) => {
                let (roots, multiplicities) = unzip(operand.poly(context)?.roots(seed)?);
                context.print(&[
                    ("roots", context.ring.list(&roots)),
                    ("multiplicities", Value::Words(&multiplicities)),
                ])
            }
            Self::Irreducible(a) => {
                context.print(&[("irreducible", Value::Truth(a.poly(context)?.is_irreducible()?))])
            }
            Self::Factor(Seeded { operand, seed }) => {
                let (a, ring) = (operand.poly(context)?, &context.ring);
                let factors = a.factor(seed)?;
                if let Some(unit) =
                    a.leading_coefficient().filter(|_| context.output.is_expression())
                {
                    let factors =
                        factors.iter().map(|(f, e)| (ring.list(f.coefficients()), *e)).collect();
                    let product = Value::Product { unit: ring.single(unit).into(), factors };
                    return context.print(&[("product", product)]);
                }
                let (factors, multiplicities) = unzip(factors);
                context.print(&[
                    ("factors", context.rows(&factors)),
                    ("multiplicities", Value::Words(&multiplicities)),
                ])
            }
            Self::DiscreteLog { operand, base } => {
                let field = context.ring.word_size("a discrete logarithm")?;
                let [a] = context.residues(field, &operand.a)?[..] else {
                    bail!("A must be one residue")
                };
                let exponent = field.discrete_log(&a, &base_or_default(field, base)?)?;
                context.print(&[("exponent", Value::Word(exponent))])
            }
            Self::SparseInterpolate { values: Seeded { operand, seed }, base } => {
                let field = context.ring.word_size("sparse interpolation")?;
                let (base, values) =
                    (base_or_default(field, base)?, context.residues(field, &operand.a)?);
                let (exponents, coefficients): (Vec<_>, Vec<_>) =
                    sparse_interpolate(field, base, &values, seed)?.into_iter().unzip();
                context.print(&[
                    ("exponents", Value::Words(&exponents)),
                    ("coefficients", Value::Words(&coefficients)),
                ])
            }
        }
    }
}
