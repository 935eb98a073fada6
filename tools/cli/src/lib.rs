//! The commands of `polyntt` and `polyntt-mpi`. This library serves those two programs alone.

#![forbid(unsafe_code)]

mod codes;
mod frames;
mod info;
mod input;
mod int;
mod linalg;
mod modulus;
mod mul;
mod ntt;
mod output;
mod poly;
mod protect;
mod ring;
mod speed;
mod stream;
pub mod team;

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand, ValueEnum};

const EXAMPLES: &str = "\
Examples:
  polyntt mul --mod 17 '1 2 3' '4 5'
  polyntt mul --mod 2^61-1 a.txt '5*x^3 - 2*x + 3'
  polyntt ntt --mod babybear --raw-input u32 --raw-output u32 - < in.bin > out.bin
  polyntt speed

An operand is a file, `-` for standard input, or the text itself: a list of integers, lowest
degree first, or an expression in one variable. Results are lists, one to a line.";

/// Exact polynomial, integer and matrix arithmetic on a SIMD transform engine
#[derive(Parser)]
#[command(name = "polyntt", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    context: Context,
}

/// The options that every command takes. See `input` and `output` for its methods.
#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
struct Context {
    /// Print one JSON object
    #[arg(long, global = true)]
    json: bool,
    /// Use at most this many threads [default: all cores]
    #[arg(long, global = true, value_name = "COUNT", value_parser = modulus::number::<usize>)]
    threads: Option<usize>,
    /// Read lists of residues as little-endian words; past 2^64, as many for each as the modulus has
    #[arg(long, global = true, value_name = "WORD")]
    raw_input: Option<Raw>,
    /// Write the result, one list of residues, as little-endian words
    #[arg(long, global = true, value_name = "WORD", conflicts_with = "json")]
    raw_output: Option<Raw>,
}

/// A word of raw data, by its bytes.
#[derive(Clone, Copy, ValueEnum)]
enum Raw {
    U32 = 4,
    U64 = 8,
}

impl Raw {
    /// The bytes of the words that hold so many bits.
    fn bytes_for(self, bits: u64) -> usize {
        (bits.div_ceil(8) as usize).next_multiple_of(self as usize)
    }
}

#[derive(Subcommand)]
enum Command {
    Mul(mul::Command),
    #[command(flatten)]
    Ntt(ntt::Command),
    #[command(flatten)]
    Poly(poly::Command),
    #[command(flatten)]
    Int(int::Command),
    #[command(flatten)]
    Codes(codes::Command),
    #[command(flatten)]
    Linalg(linalg::Command),
    Speed(speed::Command),
    /// Show the version, the back ends and the limits
    #[command(after_help = "Example:\n  polyntt info --json")]
    Info,
}

/// `items`, followed by zeros if there are fewer than `len`.
fn padded<T: Clone + Default>(mut items: Vec<T>, len: usize) -> anyhow::Result<Vec<T>> {
    items.try_reserve_exact(len.saturating_sub(items.len()))?;
    items.resize(len.max(items.len()), T::default());
    Ok(items)
}

/// Runs `polyntt` on the arguments of this process.
pub fn main() -> ExitCode {
    let Cli { command, context } = Cli::parse();
    polyntt::set_threads(context.threads.unwrap_or(0));
    let outcome = match command {
        Command::Mul(command) => command.run(&context),
        Command::Ntt(command) => command.run(&context),
        Command::Poly(command) => command.run(&context),
        Command::Int(command) => command.run(&context),
        Command::Codes(command) => command.run(&context),
        Command::Linalg(command) => command.run(&context),
        Command::Speed(command) => command.run(&context),
        Command::Info => info::run(&context),
    };
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    // A reader that has seen enough, such as `head`, is no failure.
    if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
    {
        return ExitCode::SUCCESS;
    }
    let _ = writeln!(io::stderr(), "polyntt: {error:#}");
    ExitCode::FAILURE
}
