//! `polyntt mul`.

use anyhow::Result;
use polyntt::int;

use crate::input::Operand;
use crate::output::Value;
use crate::ring::{AnyRing, Residues, with_ring};
use crate::{Context, modulus, padded};

/// Multiply two polynomials, modulo N or over the integers
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  polyntt mul --mod 17 '1 2 3' '4 5'\n  polyntt mul 'x^2 - 1' b.txt"
)]
pub struct Command {
    /// The modulus, such as 998244353, 2^61-1, goldilocks or bn254 [default: none, the integers]
    #[arg(long = "mod", value_name = "N", value_parser = modulus::ring)]
    ring: Option<AnyRing>,
    /// A file, `-` for standard input, or the polynomial itself
    #[arg(allow_hyphen_values = true)]
    a: Operand,
    /// The other factor
    #[arg(allow_hyphen_values = true)]
    b: Operand,
}

impl Command {
    pub fn run(self, context: &Context) -> Result<()> {
        let Some(ring) = &self.ring else { return self.over_the_integers(context) };
        with_ring!(ring, ring => self.modulo(context, ring))
    }

    fn modulo(&self, context: &Context, ring: &impl Residues) -> Result<()> {
        let (a, b) = (context.residues(ring, &self.a)?, context.residues(ring, &self.b)?);
        let mut product = padded(Vec::new(), a.len() + b.len())?;
        ring.middle_product(&mut product, &a, &b, 0)?;
        context.print(&[("product", ring.polynomial(&product))])
    }

    fn over_the_integers(&self, context: &Context) -> Result<()> {
        let mut product =
            int::poly_product(&context.integers(&self.a)?, &context.integers(&self.b)?)?;
        let len = product.iter().rposition(|c| c.bits() > 0).map_or(1, |degree| degree + 1);
        product.resize(len, 0.into());
        let texts = product.iter().map(|c| int::format(c, 10)).collect::<Result<Vec<_>, _>>()?;
        context.print(&[("product", Value::Polynomial(Value::Texts(&texts).into()))])
    }
}
