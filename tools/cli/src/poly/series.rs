//! Power series.

use anyhow::Result;
use clap::Args;
use polyntt::poly::Poly;

use super::{Binary, Over, Unary, example};
use crate::modulus::number;
use crate::ring::Residues;

#[derive(clap::Subcommand)]
#[allow(clippy::enum_variant_names, reason = "these are the names of the commands")]
pub enum Command {
    /// The series 1 / A
    #[command(visible_alias = "inv")]
    #[command(after_help = example("inv-series --mod 101 --terms 8 '1 - x - x^2'"))]
    InvSeries(Series<Unary>),
    /// The series A / B
    #[command(after_help = example("div-series --mod 101 --terms 8 x '1 - x - x^2'"))]
    DivSeries(Series<Binary>),
    /// The series sqrt A
    #[command(visible_alias = "sqrt")]
    #[command(after_help = example("sqrt-series --mod 101 --terms 8 '1 - 4x'"))]
    SqrtSeries(Series<Unary>),
    /// The series log A
    #[command(visible_alias = "log")]
    #[command(after_help = example("log-series --mod 101 --terms 8 '1 + x'"))]
    LogSeries(Series<Unary>),
    /// The series exp A
    #[command(visible_alias = "exp")]
    #[command(after_help = example("exp-series --mod 101 --terms 8 x"))]
    ExpSeries(Series<Unary>),
    /// The series R with A(R) = x
    #[command(visible_alias = "revert")]
    #[command(after_help = example("revert-series --mod 101 --terms 8 'x - x^2'"))]
    RevertSeries(Series<Unary>),
}

/// Operands and a precision.
#[derive(Args)]
#[group(skip)]
pub struct Series<T: Args> {
    #[command(flatten)]
    operands: T,
    /// The number of terms
    #[arg(long, short = 'n', value_name = "COUNT", value_parser = number::<usize>)]
    terms: usize,
}

impl Series<Unary> {
    fn run<R: Residues>(
        self,
        context: &Over<'_, R>,
        operation: fn(&Poly<R>, usize) -> polyntt::Result<Poly<R>>,
    ) -> Result<()> {
        context.print_series(operation(&self.operands.poly(context)?, self.terms)?, self.terms)
    }
}

impl Command {
    /// The operand that carries the modulus.
    pub(super) fn first(&self) -> &Unary {
        match self {
            Self::DivSeries(series) => &series.operands.first,
            Self::InvSeries(series)
            | Self::SqrtSeries(series)
            | Self::LogSeries(series)
            | Self::ExpSeries(series)
            | Self::RevertSeries(series) => &series.operands,
        }
    }

    pub(super) fn run(self, context: &Over<'_, impl Residues>) -> Result<()> {
        match self {
            Self::InvSeries(series) => series.run(context, Poly::inv_series),
            Self::DivSeries(Series { operands, terms }) => {
                let [a, b] = operands.polys(context)?;
                context.print_series(a.div_series(&b, terms)?, terms)
            }
            Self::SqrtSeries(series) => series.run(context, Poly::sqrt_series),
            Self::LogSeries(series) => series.run(context, Poly::log_series),
            Self::ExpSeries(series) => series.run(context, Poly::exp_series),
            Self::RevertSeries(series) => series.run(context, Poly::revert_series),
        }
    }
}
