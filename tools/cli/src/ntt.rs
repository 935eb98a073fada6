//! `polyntt ntt` and `polyntt primes`.

use anyhow::{Result, ensure};
use polyntt::ntt::{self, Plan, Root};
use polyntt::{BigZn, Error, Zn, big};

use crate::input::Operand;
use crate::modulus::{Modulus, Residue, number};
use crate::output::Value;
use crate::ring::{AnyRing, Residues, flattened};
use crate::{Context, padded, progress, push};

/// So many take 2 GiB and an hour.
const MAX_PRIMES: u64 = 1 << 28;

#[derive(clap::Subcommand)]
pub enum Command {
    Ntt(Transform),
    /// Find the largest primes of a given size that have roots of unity of a given order
    #[command(after_help = "Example:\n  polyntt primes --bits 50 --order 2^17 --count 3")]
    Primes {
        /// Their size, from 2 to 64
        #[arg(long)]
        bits: u32,
        /// The transform's length, or twice that if it is negacyclic
        #[arg(long, value_parser = number::<u64>)]
        order: u64,
        /// How many, at most
        #[arg(long, default_value_t = 1, value_parser = number::<usize>)]
        count: usize,
    },
}

/// Evaluate a polynomial at the powers of a root of unity, or undo that
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  polyntt ntt --mod 769 '1 2 3 4'\n  \
    polyntt ntt --mod ml-kem --len 256 --negacyclic --bit-reversed --block-len 2 --root 17 a.txt")]
pub struct Transform {
    #[command(flatten)]
    modulus: Modulus,
    /// From values back to coefficients
    #[arg(long)]
    inverse: bool,
    /// The length; shorter coefficient lists are padded with zeros [default: that of the data]
    #[arg(long, value_parser = number::<usize>)]
    len: Option<usize>,
    /// Evaluate at the odd powers of a root of twice the order
    #[arg(long)]
    negacyclic: bool,
    /// Values are in bit-reversed order
    #[arg(long)]
    bit_reversed: bool,
    /// The root of unity: `default` (a power of the least primitive root, or past 2^64 of the field's usual generator or the least non-square), `least`, or a residue
    #[arg(long, default_value = "default", value_parser = root, allow_hyphen_values = true)]
    root: RootChoice,
    /// Multiply every point by this
    #[arg(long, value_name = "SHIFT", default_value = "1", allow_hyphen_values = true)]
    coset: Residue,
    /// Stop at blocks of this many coefficients
    #[arg(long, value_name = "LEN", default_value_t = 1, value_parser = number::<usize>)]
    block_len: usize,
    /// A file, `-` for standard input, or the list itself
    #[arg(allow_hyphen_values = true)]
    data: Operand,
}

/// A [`Root`] before the modulus is known.
#[derive(Clone)]
enum RootChoice {
    Default,
    Least,
    Given(Residue),
}

fn root(text: &str) -> Result<RootChoice, String> {
    match text {
        "default" => Ok(RootChoice::Default),
        "least" => Ok(RootChoice::Least),
        _ => text.parse().map(RootChoice::Given),
    }
}

impl Command {
    pub fn run(self, context: &Context) -> Result<()> {
        match self {
            Self::Ntt(transform) => transform.run(context),
            Self::Primes { bits, order, count } => {
                context.print(&[("primes", Value::Words(&primes(bits, order, count)?))])
            }
        }
    }
}

fn primes(bits: u32, order: u64, count: usize) -> Result<Vec<u64>> {
    let (all, mut primes) = (ntt::primes(bits, order)?, Vec::new());
    // Where there are this many candidates, fewer than one in four is prime.
    let most = (1 << (bits - 1)) / order.max(2) / 4;
    ensure!(
        most.min(count as u64) <= MAX_PRIMES,
        "--count {count} cannot be met: the limit is {MAX_PRIMES} primes"
    );
    all.take(count).try_for_each(|p| push(&mut primes, p))?;
    ensure!(
        count == 0 || !primes.is_empty(),
        "no prime of {bits} bits has a root of order {order}"
    );
    if primes.len() < count {
        progress::note(format_args!("there are only {} such primes", primes.len()));
    }
    Ok(primes)
}

impl Transform {
    fn run(self, context: &Context) -> Result<()> {
        let name = if self.inverse { "coefficients" } else { "values" };
        match &self.modulus.ring {
            AnyRing::Word(ring) => {
                context.print(&[(name, ring.list(&self.on_words(context, ring)?))])
            }
            AnyRing::Big(ring) => {
                context.print(&[(name, ring.list(&self.on_limbs(context, ring)?))])
            }
        }
    }

    fn on_words(&self, context: &Context, ring: &Zn) -> Result<Vec<u64>> {
        let data = context.residues(ring, &self.data)?;
        let root = match &self.root {
            RootChoice::Default => Root::Default,
            RootChoice::Least => Root::Least,
            RootChoice::Given(root) => Root::Given(root.reduced(ring)?),
        };
        let plan = Plan::builder(ring, self.len.unwrap_or(data.len()))
            .negacyclic(self.negacyclic)
            .bit_reversed(self.bit_reversed)
            .root(root)
            .coset(self.coset.reduced(ring)?)
            .block_len(self.block_len)
            .build()?;
        let mut data = self.fitted(data, plan.len())?;
        if self.inverse { plan.inverse(&mut data) } else { plan.forward(&mut data) }?;
        Ok(data)
    }

    fn on_limbs(&self, context: &Context, ring: &BigZn) -> Result<Vec<big::Residue>> {
        ensure!(self.block_len == 1, "--block-len needs a modulus of at most 2^64");
        let data = context.residues(ring, &self.data)?;
        let root = match &self.root {
            RootChoice::Default => big::Root::Default,
            RootChoice::Least => big::Root::Least,
            RootChoice::Given(root) => big::Root::Given(root.reduced(ring)?),
        };
        let plan = big::Plan::builder(ring, self.len.unwrap_or(data.len()))
            .negacyclic(self.negacyclic)
            .bit_reversed(self.bit_reversed)
            .root(root)
            .coset(self.coset.reduced(ring)?)
            .build()?;
        let mut data = self.fitted(data, plan.len())?;
        let mut limbs = flattened(ring, &data)?;
        if self.inverse { plan.inverse(&mut limbs) } else { plan.forward(&mut limbs) }?;
        data.clear();
        data.extend(limbs.chunks_exact(ring.width()).map(big::Residue::from_limbs));
        Ok(data)
    }

    /// Coefficients padded to the length, or values as they are.
    fn fitted<T: Clone + Default>(&self, data: Vec<T>, len: usize) -> Result<Vec<T>> {
        let data = if self.inverse { data } else { padded(data, len)? };
        ensure!(
            data.len() == len,
            Error::WrongLength { operand: "data", len: data.len(), expected: len }
        );
        Ok(data)
    }
}
