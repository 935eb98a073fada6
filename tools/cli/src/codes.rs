//! `polyntt rs`, with its verbs `encode` and `decode`.

use std::io;

use anyhow::{Context as _, Result, bail, ensure};
use polyntt::codes::{ByteCode, Encoding, EvaluationCode, Parameters};
use polyntt::field::BinaryField;

use crate::input::Operand;
use crate::modulus::{self, number};
use crate::output::Value;
use crate::ring::{AnyRing, Residues, with_ring};
use crate::{Context, frames, padded, progress, protect};

const EXAMPLES: &str = "\
Examples:
  polyntt rs encode --mod 11 -n 8 '5 3 1 9'
  polyntt rs decode --mod 11 -k 4 '5 7 1 2 9 4 1 5'
  polyntt rs encode --preset ccsds frames.bin > words.bin
  polyntt rs decode --preset ccsds words.bin > frames.bin

With --mod, a word is the message's values at the points. With --preset or --field, bytes are coded
block by block, and the last block is shortened. That is for frames, not files: after a long burst
or a lost byte, decode can write wrong bytes without noticing. For files, use rs protect.";

#[derive(clap::Subcommand)]
pub enum Command {
    /// Protect and repair files; encode and decode Reed-Solomon codes
    #[command(subcommand, after_help = EXAMPLES)]
    Rs(Verb),
}

#[derive(clap::Subcommand)]
pub enum Verb {
    #[command(flatten)]
    File(protect::Verb),
    /// Print the code word of a message
    #[command(after_help = EXAMPLES)]
    Encode {
        #[command(flatten)]
        code: Code,
        /// A file, `-` for standard input, or with --mod the message itself
        #[arg(allow_hyphen_values = true)]
        message: Operand,
    },
    /// Print the message of a received word, and then the positions that were corrected
    #[command(after_help = EXAMPLES)]
    Decode {
        #[command(flatten)]
        code: Code,
        /// The positions that are known to be lost, counted from 0 over the whole input
        #[arg(long, value_name = "I,J,...", value_delimiter = ',', value_parser = number::<usize>)]
        erasures: Vec<usize>,
        /// A file, `-` for standard input, or with --mod the word itself
        #[arg(allow_hyphen_values = true)]
        received: Operand,
    },
}

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("kind").required(true).args(["ring", "preset", "field"]))]
pub struct Code {
    /// An evaluation code modulo this prime
    #[arg(long = "mod", value_name = "P", value_parser = modulus::ring)]
    ring: Option<AnyRing>,
    /// A standard code on bytes; qr needs -n and -k
    #[arg(long)]
    preset: Option<Preset>,
    /// A systematic code on bytes, over the field with this polynomial, such as 0x11d
    #[arg(long, value_name = "POLYNOMIAL", value_parser = number::<u16>)]
    field: Option<u16>,
    /// The symbols in a word
    #[arg(short, value_parser = number::<usize>)]
    n: Option<usize>,
    /// The symbols in a message
    #[arg(short, value_parser = number::<usize>)]
    k: Option<usize>,
    /// With --mod, the points [default: 0 to n - 1]
    #[arg(long, allow_hyphen_values = true, conflicts_with_all = ["preset", "field"])]
    points: Option<Operand>,
    /// With --mod, the word starts with the message
    #[arg(long)]
    systematic: bool,
    /// With --field, the generator's roots are alpha^(STEP (FIRST + i)) [default: 0]
    #[arg(long, value_name = "FIRST", value_parser = number::<u64>)]
    #[arg(conflicts_with_all = ["ring", "preset"])]
    first_root: Option<u64>,
    /// See --first-root [default: 1]
    #[arg(long, value_name = "STEP", value_parser = number::<u64>)]
    #[arg(conflicts_with_all = ["ring", "preset"])]
    root_step: Option<u64>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Preset {
    Qr,
    DvdInner,
    DvdOuter,
    Ccsds,
    CcsdsConventional,
}

impl Command {
    pub fn run(self, context: &Context) -> Result<()> {
        match self {
            Self::Rs(Verb::File(verb)) => verb.run(context),
            Self::Rs(Verb::Encode { code, message }) => match &code.ring {
                Some(ring) => {
                    with_ring!(ring, ring => code.encode(context, ring, context.residues(ring, &message)?))
                }
                None => {
                    let code = code.on_bytes(context)?;
                    frames::encode(
                        &code,
                        &mut message.stream("encoding")?,
                        &mut io::stdout().lock(),
                    )
                }
            },
            Self::Rs(Verb::Decode { code, erasures, received }) => match &code.ring {
                Some(ring) => {
                    with_ring!(ring, ring => code.decode(context, ring, &context.residues(ring, &received)?, &erasures))
                }
                None => {
                    let (code, out) = (code.on_bytes(context)?, &mut io::stdout().lock());
                    let count =
                        frames::decode(&code, &mut received.stream("decoding")?, out, erasures)?;
                    if count > 0 {
                        progress::note(format_args!("bytes corrected: {count}"));
                    }
                    Ok(())
                }
            },
        }
    }
}

impl Code {
    fn encode<R: Residues>(
        &self,
        context: &Context,
        ring: &R,
        message: Vec<R::Elem>,
    ) -> Result<()> {
        let code = self.at_points(context, ring, None, self.k.unwrap_or(message.len()))?;
        let mut word = padded(Vec::new(), code.word_len())?;
        code.encode(&mut word, &padded(message, code.message_len())?)?;
        context.print(&[("word", ring.list(&word))])
    }

    fn decode<R: Residues>(
        &self,
        context: &Context,
        ring: &R,
        received: &[R::Elem],
        erasures: &[usize],
    ) -> Result<()> {
        let k = self.k.context("give the message length with -k")?;
        let code = self.at_points(context, ring, Some(received.len()), k)?;
        let mut message = padded(Vec::new(), k)?;
        let corrected = code.decode(&mut message, received, erasures)?;
        let corrected: Vec<_> = corrected.into_iter().map(|i| i as u64).collect();
        let parts = [("message", ring.list(&message)), ("corrected", Value::Words(&corrected))];
        context.print(&parts[..if context.output.is_binary() { 1 } else { 2 }])
    }

    fn at_points<R: Residues>(
        &self,
        context: &Context,
        ring: &R,
        n: Option<usize>,
        k: usize,
    ) -> Result<EvaluationCode<R>> {
        let points = match (&self.points, self.n.or(n)) {
            (Some(points), _) => context.residues(ring, points)?,
            (None, None) => bail!("give the word length with -n, or --points"),
            (None, Some(n)) => {
                let limit = ring.characteristic().min(polyntt::MAX_LEN.into());
                ensure!(limit >= n.into(), "a word has at most {limit} symbols here, not {n}");
                let mut points = Vec::new();
                points.try_reserve_exact(n)?;
                points.extend((0..n as u64).map(|k| ring.integer(k)));
                points
            }
        };
        ensure!(self.n.is_none_or(|n| n == points.len()), "-n is not the number of points");
        let encoding = if self.systematic { Encoding::Systematic } else { Encoding::Plain };
        Ok(EvaluationCode::new(ring, &points, k, encoding)?)
    }

    fn on_bytes(&self, context: &Context) -> Result<ByteCode> {
        context.refuse_formats(
            "a code on bytes reads and writes bytes: formats, such as --json and --raw-*, need --mod",
        )?;
        let size = self.n.zip(self.k).context("give the lengths of a block with -n and -k");
        let code = match (self.preset, self.field) {
            (Some(Preset::Qr), _) => size.map(|(n, k)| ByteCode::qr(n, k))?,
            (Some(Preset::DvdInner), _) => ByteCode::dvd_inner(),
            (Some(Preset::DvdOuter), _) => ByteCode::dvd_outer(),
            (Some(Preset::Ccsds), _) => ByteCode::ccsds(),
            (Some(Preset::CcsdsConventional), _) => ByteCode::ccsds_conventional(),
            (None, polynomial) => {
                let field = BinaryField::with_polynomial(polynomial.unwrap_or(0).into())?;
                let parameters = size.map(|(n, k)| Parameters::new(n, k))?;
                let (first, step) = (self.first_root.unwrap_or(0), self.root_step.unwrap_or(1));
                ByteCode::new(&field, parameters.first_root(first).root_step(step))
            }
        }?;
        let (n, k) = (code.word_len(), code.message_len());
        ensure!(
            self.n.unwrap_or(n) == n && self.k.unwrap_or(k) == k,
            "this preset has n = {n} and k = {k}"
        );
        Ok(code)
    }
}
