//! `polyntt rs protect` and `polyntt rs repair`.

mod format;
mod repair;
mod scan;
mod write;

use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use anyhow::{Result, anyhow, ensure};

use crate::input::Operand;
use crate::{Context, progress};

const EXAMPLES: &str = "\
Examples:
  polyntt rs protect photo.jpg > photo.prs
  polyntt rs repair photo.prs > photo.jpg
  tar c folder | polyntt rs protect --parity 25 - > folder.tar.prs

Repair exits with status 0 only if it has written the original bytes.";

#[derive(clap::Subcommand)]
pub enum Verb {
    /// Write a file with parity, so that it can be repaired after damage
    #[command(after_help = EXAMPLES)]
    Protect {
        /// The parity's size, in percent of the file's, from 1 to 200
        #[arg(long, value_name = "PERCENT", default_value_t = 10, value_parser = percent)]
        parity: usize,
        /// A file, or `-` for standard input
        file: Operand,
    },
    /// Write the original of a protected file, which may be damaged
    #[command(after_help = EXAMPLES)]
    Repair {
        /// If some bytes are lost, write all the others, with zeros in the gaps
        #[arg(long)]
        salvage: bool,
        /// A protected file, or `-` for standard input
        file: Operand,
    },
}

fn percent(text: &str) -> Result<usize, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse().ok();
    number.filter(|number| (1..=200).contains(number)).ok_or("give a whole number from 1 to 200")
}

impl Verb {
    pub fn run(self, context: &Context) -> Result<()> {
        context.refuse_formats(
            "this command reads and writes bytes: it takes no format, such as --json or --raw-*",
        )?;
        let out = &mut io::stdout().lock();
        let outcome = match self {
            Self::Protect { parity, file } => {
                ensure!(!out.is_terminal(), "the output is binary: send it to a file with >");
                write::protect(&mut file.stream("protecting")?, out, parity)
            }
            Self::Repair { salvage, file } => run_repair(&file, out, salvage),
        };
        // As text, a closed pipe is a failure too: the output is not whole.
        outcome.map_err(|error| anyhow!("{error:#}"))
    }
}

fn run_repair(file: &Operand, out: &mut impl Write, salvages: bool) -> Result<()> {
    let input = file.stream("repairing")?;
    let mut report = |lost: Range<u64>| {
        let what = match lost {
            Range { start, end: u64::MAX } => format!("bytes {start} to the end"),
            Range { start, end } if start == end => {
                format!("the hash for the bytes from {start} on")
            }
            Range { start, end } => format!("bytes {start} to {}", end - 1),
        };
        progress::note(format_args!("lost: {what}"));
    };
    let damage = repair::repair(input, out, salvages, &mut report)?;
    let counts = [
        ("pieces missing", damage.missing_pieces),
        ("single bytes corrected", damage.mended_bytes),
        ("bytes skipped", damage.stray_bytes),
    ];
    let found = Vec::from_iter(
        counts
            .iter()
            .filter(|(_, count)| *count > 0)
            .map(|(what, count)| format!("{what}: {count}")),
    );
    if !found.is_empty() {
        progress::note(format_args!("repaired ({})", found.join(", ")));
    }
    Ok(())
}
