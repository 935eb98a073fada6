//! The commands of `polyntt` and `polyntt-mpi`. This library serves those two programs alone.

#![forbid(unsafe_code)]

mod codes;
mod frames;
mod help;
mod info;
pub mod input;
mod int;
mod linalg;
mod machine;
mod modulus;
mod mul;
mod ntt;
mod output;
mod poly;
mod progress;
mod protect;
mod ring;
mod speed;
mod stream;
pub mod team;

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};

const EXAMPLES: &str = "\
Examples:
  polyntt mul --mod 17 '1 2 3' '4 5'
  polyntt mul --mod 2^61-1 a.txt '5*x^3 - 2*x + 3'
  polyntt ntt --mod babybear --raw-input u32 --raw-output u32 - < in.bin > out.bin
  polyntt speed

An operand is a file, `-` for standard input, or the text itself: a list of integers, lowest
degree first, or an expression in one variable. Files are known by their content: tables, what other
algebra systems print, JSON, NumPy arrays, Matrix Market and SMS, also under gzip or bzip2.
Results are lists, one to a line.";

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
    #[command(flatten)]
    input: input::Options,
    #[command(flatten)]
    output: output::Options,
    /// Use at most this many threads [default: all cores]
    #[arg(long, global = true, value_name = "COUNT", value_parser = modulus::number::<usize>)]
    threads: Option<usize>,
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
    #[command(flatten)]
    Help(help::Command),
}

/// `items`, followed by zeros if there are fewer than `len`.
fn padded<T: Clone + Default>(mut items: Vec<T>, len: usize) -> anyhow::Result<Vec<T>> {
    items.try_reserve_exact(len.saturating_sub(items.len()))?;
    items.resize(len.max(items.len()), T::default());
    Ok(items)
}

/// `Vec::push`, where running out of memory is an error.
fn push<T>(items: &mut Vec<T>, item: T) -> anyhow::Result<()> {
    items.try_reserve(1)?;
    items.push(item);
    Ok(())
}

/// Runs `polyntt` on the arguments of this process.
pub fn main() -> ExitCode {
    let matches = help::by_subject(Cli::command()).get_matches();
    let Cli { command, context } =
        Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    polyntt::set_threads(context.threads.unwrap_or(0));
    let outcome =
        progress::start(matches.subcommand_name().unwrap_or("")).and_then(|()| match command {
            Command::Mul(command) => command.run(&context),
            Command::Ntt(command) => command.run(&context),
            Command::Poly(command) => command.run(&context),
            Command::Int(command) => command.run(&context),
            Command::Codes(command) => command.run(&context),
            Command::Linalg(command) => command.run(&context),
            Command::Speed(command) => command.run(&context),
            Command::Info => info::run(&context),
            Command::Help(command) => command.run(&context, Cli::command()),
        });
    progress::pause(true);
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    // A reader that has seen enough, such as `head`, is no failure.
    if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
    {
        return ExitCode::SUCCESS;
    }
    progress::note(format_args!("{error:#}"));
    ExitCode::FAILURE
}
