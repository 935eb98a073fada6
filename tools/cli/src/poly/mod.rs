//! The commands of the polynomial toolbox, and the operands and results that they share.

mod arithmetic;
mod euclid;
mod factor;
mod points;
mod series;

use std::ops::Deref;

use anyhow::Result;
use clap::{Args, Subcommand};
use polyntt::poly::Poly;

use crate::input::Operand;
use crate::modulus::Modulus;
use crate::output::Value;
use crate::ring::{Residues, with_ring};
use crate::{Context, padded};

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Arithmetic(arithmetic::Command),
    #[command(flatten)]
    Euclid(euclid::Command),
    #[command(flatten)]
    Series(series::Command),
    #[command(flatten)]
    Points(points::Command),
    #[command(flatten)]
    Factor(factor::Command),
}

impl Command {
    pub fn run(self, context: &Context) -> Result<()> {
        let first = match &self {
            Self::Arithmetic(command) => command.first(),
            Self::Euclid(command) => command.first(),
            Self::Series(command) => command.first(),
            Self::Points(command) => command.first(),
            Self::Factor(command) => command.first(),
        };
        with_ring!(first.modulus.ring.clone(), ring => self.run_over(&Over { context, ring }))
    }

    fn run_over(self, context: &Over<'_, impl Residues>) -> Result<()> {
        match self {
            Self::Arithmetic(command) => command.run(context),
            Self::Euclid(command) => command.run(context),
            Self::Series(command) => command.run(context),
            Self::Points(command) => command.run(context),
            Self::Factor(command) => command.run(context),
        }
    }
}

fn example(arguments: &str) -> String {
    format!(
        "Example:\n  polyntt {arguments}\n\nLists, and the results, have the lowest degree first."
    )
}

/// A ring and one operand.
#[derive(Args)]
pub struct Unary {
    #[command(flatten)]
    modulus: Modulus,
    /// A file, `-` for standard input, or the list or polynomial itself
    #[arg(allow_hyphen_values = true)]
    a: Operand,
}

/// A ring and two operands.
#[derive(Args)]
pub struct Binary {
    #[command(flatten)]
    first: Unary,
    /// The second operand
    #[arg(allow_hyphen_values = true)]
    b: Operand,
}

/// The options of every command, and the ring of this one.
struct Over<'a, R> {
    context: &'a Context,
    ring: R,
}

impl<R> Deref for Over<'_, R> {
    type Target = Context;

    fn deref(&self) -> &Context {
        self.context
    }
}

impl Unary {
    fn list<R: Residues>(&self, context: &Over<'_, R>) -> Result<Vec<R::Elem>> {
        context.residues(&context.ring, &self.a)
    }

    fn poly<R: Residues>(&self, context: &Over<'_, R>) -> Result<Poly<R>> {
        context.poly(&self.a)
    }
}

impl Binary {
    fn polys<R: Residues>(&self, context: &Over<'_, R>) -> Result<[Poly<R>; 2]> {
        Ok([self.first.poly(context)?, context.poly(&self.b)?])
    }

    fn second_list<R: Residues>(&self, context: &Over<'_, R>) -> Result<Vec<R::Elem>> {
        context.residues(&context.ring, &self.b)
    }
}

impl<R: Residues> Over<'_, R> {
    fn poly(&self, operand: &Operand) -> Result<Poly<R>> {
        Ok(Poly::new(&self.ring, self.residues(&self.ring, operand)?)?)
    }

    fn rows<'a>(&self, polys: impl IntoIterator<Item = &'a Poly<R>>) -> Value<'a> {
        Value::Rows(polys.into_iter().map(|a| self.ring.polynomial(a.coefficients())).collect())
    }

    fn print_polys<const N: usize>(
        &self,
        names: [&str; N],
        polys: impl Into<[Poly<R>; N]>,
    ) -> Result<()> {
        let polys = polys.into();
        self.print(&std::array::from_fn::<_, N, _>(|i| {
            (names[i], self.ring.polynomial(polys[i].coefficients()))
        }))
    }

    fn print_list(&self, name: &str, residues: &[R::Elem]) -> Result<()> {
        self.print(&[(name, self.ring.list(residues))])
    }

    /// Prints exactly `terms` coefficients.
    fn print_series(&self, series: Poly<R>, terms: usize) -> Result<()> {
        let coefficients = padded(series.into_coefficients(), terms)?;
        self.print(&[("series", Value::Series(self.ring.list(&coefficients).into()))])
    }

    fn print_result(&self, a: Poly<R>) -> Result<()> {
        self.print_polys(["result"], [a])
    }

    fn print_residue(&self, name: &str, residue: R::Elem) -> Result<()> {
        self.print(&[(name, self.ring.single(&residue))])
    }
}
