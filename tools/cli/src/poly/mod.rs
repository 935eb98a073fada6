//! The commands of the polynomial toolbox, and the operands and results that they share.

mod arithmetic;
mod euclid;
mod factor;
mod points;
mod series;

use anyhow::Result;
use clap::{Args, Subcommand};
use polyntt::Zn;
use polyntt::poly::Poly;

use crate::input::Operand;
use crate::modulus::Modulus;
use crate::output::{Value, polynomial};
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

impl Unary {
    fn ring(&self) -> &Zn {
        &self.modulus.ring
    }

    fn list(&self, context: &Context) -> Result<Vec<u64>> {
        context.residues(self.ring(), &self.a)
    }

    fn poly(&self, context: &Context) -> Result<Poly> {
        self.other(context, &self.a)
    }

    fn other(&self, context: &Context, operand: &Operand) -> Result<Poly> {
        Ok(Poly::new(self.ring(), context.residues(self.ring(), operand)?)?)
    }
}

impl Binary {
    fn polys(&self, context: &Context) -> Result<[Poly; 2]> {
        Ok([self.first.poly(context)?, self.first.other(context, &self.b)?])
    }

    fn second_list(&self, context: &Context) -> Result<Vec<u64>> {
        context.residues(self.first.ring(), &self.b)
    }
}

fn rows<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Value<'a> {
    Value::Rows(
        polys.into_iter().map(|a| if a.is_zero() { &[0] } else { a.coefficients() }).collect(),
    )
}

impl Context {
    fn print_polys<const N: usize>(
        &self,
        names: [&str; N],
        polys: impl Into<[Poly; N]>,
    ) -> Result<()> {
        let polys = polys.into();
        self.print(&std::array::from_fn::<_, N, _>(|i| {
            (names[i], polynomial(polys[i].coefficients()))
        }))
    }

    /// Prints exactly `terms` coefficients.
    fn print_series(&self, series: Poly, terms: usize) -> Result<()> {
        self.print(&[("series", Value::Words(&padded(series.into_coefficients(), terms)?))])
    }

    fn print_result(&self, a: Poly) -> Result<()> {
        self.print_polys(["result"], [a])
    }

    fn print_word(&self, name: &str, word: u64) -> Result<()> {
        self.print(&[(name, Value::Word(word))])
    }
}
