//! The commands on matrices, and their options.

pub mod modular;
mod rational;

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::input::Operand;
use crate::ring::AnyRing;
use crate::{Context, modulus};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Solve a linear system A x = b, modulo a number or over the rationals
    #[command(
        after_help = "Examples:\n  polyntt solve --mod 998244353 a.mtx b.txt\n  polyntt solve a.sms '1 -2 34'"
    )]
    Solve {
        #[command(flatten)]
        system: System,
        /// The right-hand side: a list, or a matrix with one column
        #[arg(allow_hyphen_values = true)]
        b: Operand,
    },
    /// Compute the determinant of a matrix, modulo a number or over the integers
    #[command(after_help = "Examples:\n  polyntt det --mod 998244353 a.mtx\n  polyntt det a.sms")]
    Det(System),
    /// Compute the rank of a matrix, modulo a prime or over the rationals
    #[command(after_help = "Examples:\n  polyntt rank --mod 2 a.mtx\n  polyntt rank a.sms")]
    Rank(System),
    /// Print a basis of the solutions of A x = 0, or modulo a composite, vectors that generate them
    #[command(
        after_help = "Examples:\n  polyntt kernel --mod 2 --count 10 a.mtx\n  polyntt kernel a.sms"
    )]
    Kernel {
        #[command(flatten)]
        system: System,
        /// Print at most so many vectors [default: all]
        #[arg(long, value_parser = modulus::number::<usize>)]
        count: Option<usize>,
    },
    /// Invert a matrix, modulo a number or over the rationals
    #[command(after_help = "Examples:\n  polyntt inverse --mod 26 a.mtx\n  polyntt inverse a.sms")]
    Inverse(Input),
    /// Compute the characteristic polynomial of a matrix, modulo a number or over the integers
    #[command(
        after_help = "Examples:\n  polyntt charpoly --mod 101 a.mtx\n  polyntt charpoly a.sms"
    )]
    Charpoly(Input),
}

/// A matrix and its ring.
#[derive(clap::Args)]
pub struct Input {
    /// The modulus, such as 2, 26, 998244353, 2^61-1 or bn254 [default: none, the integers]
    #[arg(long = "mod", value_name = "P", value_parser = modulus::ring)]
    pub ring: Option<AnyRing>,
    /// A file, `-` for standard input, or the matrix itself: Matrix Market, SMS, rows, CSV, nested lists or NumPy
    pub matrix: Operand,
}

/// Those, and how to work on them.
#[derive(clap::Args)]
pub struct System {
    #[command(flatten)]
    pub input: Input,
    /// How to work modulo a prime [default: by the matrix's size and density]
    #[arg(long, requires = "ring")]
    method: Option<Method>,
    /// The seed of the sparse method
    #[arg(long, default_value_t = 0, value_parser = modulus::number::<u64>)]
    seed: u64,
    /// Save the sparse method's work in this folder, and resume from there
    #[arg(long, value_name = "DIR", requires = "ring")]
    checkpoint: Option<PathBuf>,
    /// The seconds between checkpoints
    #[arg(long, value_name = "SECONDS", default_value_t = 30, requires = "checkpoint")]
    checkpoint_interval: u64,
}

impl System {
    /// Whether the options ask for a sparse method, or for the dense one.
    pub fn wants_sparse(&self) -> Result<Option<bool>> {
        ensure!(
            self.checkpoint.is_none() || self.method != Some(Method::Dense),
            "--method dense has no checkpoints"
        );
        Ok(self
            .method
            .map(|method| method != Method::Dense)
            .or(self.checkpoint.as_ref().map(|_| true)))
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Method {
    /// Dense elimination
    Dense,
    /// Elimination without fill, then block Wiedemann, for a prime below 2^64
    Sparse,
    /// Block Wiedemann alone
    Wiedemann,
}

impl Command {
    /// The options of a command that has a sparse method.
    pub fn system(&self) -> Result<&System, &Input> {
        match self {
            Self::Solve { system, .. } | Self::Kernel { system, .. } => Ok(system),
            Self::Det(system) | Self::Rank(system) => Ok(system),
            Self::Inverse(input) | Self::Charpoly(input) => Err(input),
        }
    }

    pub fn run(self, context: &Context) -> Result<()> {
        let Input { ring, matrix } =
            self.system().map_or_else(|input| input, |system| &system.input);
        match ring {
            Some(AnyRing::Word(ring)) => modular::run_on_words(&self, context, ring, matrix),
            Some(AnyRing::Big(ring)) => modular::run_on_limbs(&self, context, ring, matrix),
            None => rational::run(&self, context, matrix),
        }
    }
}
