//! The commands on a matrix that a team of processes shares. The first member reads and prints.

use std::io::{self, BufReader, Cursor, Read};

use anyhow::{Context as _, Result, anyhow, bail, ensure};
use clap::{CommandFactory, FromArgMatches, Parser};
use polyntt::linalg::{SharedMatrix, Team};
use polyntt::ring::FiniteField;

use crate::Context;
use crate::input::Matrix;
use crate::linalg::{Command, modular};
use crate::ring::AnyRing;

/// The bytes of the matrix's file that are sent at a time.
const BATCH: u64 = 1 << 18;

/// Sparse linear algebra modulo a prime on many machines. Start it with mpirun
#[derive(Parser)]
#[command(
    name = "polyntt-mpi",
    version,
    after_help = "Example:\n  mpirun -n 16 polyntt-mpi det --mod 998244353 --checkpoint run a.mtx"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    context: Context,
}

/// Gives every member the outcome of the first one's `work`.
fn from_first(team: &dyn Team, work: impl FnOnce() -> Result<Vec<u8>>) -> Result<Vec<u8>> {
    let mut bytes = match (team.place().0 == 0).then(work) {
        Some(Ok(bytes)) => [bytes, vec![1]].concat(),
        Some(Err(error)) => format!("{error:#}\0").into_bytes(),
        None => Vec::new(),
    };
    team.broadcast(&mut bytes);
    if bytes.pop() == Some(1) {
        Ok(bytes)
    } else {
        Err(anyhow!("{}", String::from_utf8_lossy(&bytes)))
    }
}

/// What the first member reads, for all.
struct Relay {
    team: &'static dyn Team,
    source: Box<dyn Read>,
    batch: Cursor<Vec<u8>>,
}

impl Read for Relay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.batch.position() == self.batch.get_ref().len() as u64 {
            let mut bytes = Vec::new();
            let next =
                || Ok(self.source.by_ref().take(BATCH).read_to_end(&mut bytes).map(|_| bytes)?);
            self.batch = Cursor::new(from_first(self.team, next).map_err(io::Error::other)?);
        }
        self.batch.read(buffer)
    }
}

/// The matrix in a format that gives its shape first, so that each member knows its rows.
fn as_sparse_text(matrix: Matrix<u64>) -> Box<dyn Read> {
    let a = match matrix {
        Matrix::Sparse(text) => return Box::new(text),
        Matrix::Entries(a) => a,
    };
    let header = format!("{} {} M\n", a.shape.0, a.shape.1);
    let lines = a.into_triplets().map(|(i, j, value)| format!("{} {} {value}\n", i + 1, j + 1));
    Box::new(Cursor::new(String::from_iter(
        [header].into_iter().chain(lines).chain(["0 0 0".into()]),
    )))
}

/// Runs one member's part of `polyntt-mpi`. Bad input gives every member the same error, which for
/// bad arguments and for `--help` is clap's.
pub fn run(team: &'static dyn Team) -> Result<()> {
    let hidden = |command: clap::Command| command.hide(true);
    let parser =
        Cli::command().mut_subcommand("inverse", hidden).mut_subcommand("charpoly", hidden);
    let Cli { command, context } = Cli::from_arg_matches(&parser.try_get_matches()?)?;
    polyntt::set_threads(context.threads.unwrap_or(0));
    let Ok(system) = command.system() else {
        bail!("only solve, det, rank and kernel are shared: use polyntt")
    };
    let Some(AnyRing::Word(field)) = &system.input.ring else {
        bail!("give --mod with a prime below 2^64, or use polyntt")
    };
    field.check_field()?;
    ensure!(system.wants_sparse()? != Some(false), "--method dense is not shared: use polyntt");

    let (matrix, mut source) = (&system.input.matrix, Box::new(io::empty()) as Box<dyn Read>);
    from_first(team, || {
        source = context.matrix(field, matrix, |a| Ok(as_sparse_text(a)))?;
        Ok(Vec::new())
    })?;
    let mut relay = BufReader::new(Relay { team, source, batch: Cursor::default() });
    let a = SharedMatrix::read(field, &mut relay, team).with_context(|| format!("in {matrix}"))?;
    modular::run_sparse(&command, system, (team.place().0 == 0).then_some(&context), &a, |b| {
        let read =
            || Ok(context.residues(field, b)?.iter().flat_map(|x| x.to_le_bytes()).collect());
        Ok(from_first(team, read)?
            .as_chunks()
            .0
            .iter()
            .map(|&bytes| u64::from_le_bytes(bytes))
            .collect())
    })
}
