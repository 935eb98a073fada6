//! `polyntt speed`: timed products and transforms, each checked first.

use std::time::Instant;

use anyhow::{Result, ensure};
use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use num_bigint::BigUint;
use polyntt::ntt::Plan;
use polyntt::ring::FiniteField;
use polyntt::{Backend, BigZn, Error, MAX_LEN, Ring, Zn, big};
use serde_json::json;

use crate::ring::{AnyRing, Residues, flattened, with_ring};
use crate::{Context, machine, modulus};

/// Each case is repeated for this long, and at least three times; the median counts.
const SECONDS: f64 = 0.1;

/// Time products and transforms, and check their results
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  polyntt speed --mod 2^61-1 --sizes 1000,2^16 --backend scalar --threads 1"
)]
pub struct Command {
    /// The moduli
    #[arg(long = "mod", value_name = "N,...", value_delimiter = ',', value_parser = modulus::ring,
        default_value = "998244353,babybear,10^9+7,2^50-2^44+1,2^64-59,goldilocks,bn254")]
    rings: Vec<AnyRing>,
    /// The terms of each operand, and the lengths of the transforms
    #[arg(long, value_name = "LEN,...", value_delimiter = ',', value_parser = modulus::number::<usize>,
        default_value = "2^10,2^15,2^20")]
    sizes: Vec<usize>,
    /// What to time. A transform is left out where the modulus has none of that length
    #[arg(long, value_name = "OP,...", value_delimiter = ',', default_value = "mul,ntt")]
    operations: Vec<Operation>,
    /// scalar, avx2, avx512 or neon [default: the fastest]
    #[arg(long)]
    backend: Option<Backend>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Operation {
    Mul,
    Ntt,
}

impl Command {
    pub fn run(self, context: &Context) -> Result<()> {
        let (backend, threads) =
            (self.backend.map_or_else(Backend::detect, Ok)?, context.thread_count());
        let rings = self
            .rings
            .iter()
            .map(|ring| match ring {
                AnyRing::Word(ring) => ring.with_backend(backend).map(AnyRing::Word),
                AnyRing::Big(ring) => ring.with_backend(backend).map(AnyRing::Big),
            })
            .collect::<Result<Vec<_>, _>>()?;
        let limit = MAX_LEN / 2;
        ensure!(
            self.sizes.iter().all(|len| (1..=limit).contains(len)),
            "sizes must be from 1 to {limit}"
        );
        let line = |text: String| {
            if context.output.json { Ok(()) } else { context.print_bytes((text + "\n").as_bytes()) }
        };
        let cpu = machine::cpu();
        line(format!("{cpu}, back end {backend}, threads {threads}; every result is checked\n"))?;
        line(format!(
            "{:9} {:>20} {:>9} {:>13} {:>16}",
            "operation", "modulus", "terms", "time", "million terms/s"
        ))?;

        let mut results = Vec::new();
        for &operation in &self.operations {
            for (ring, &len) in
                rings.iter().flat_map(|ring| self.sizes.iter().map(move |len| (ring, len)))
            {
                let (name, seconds) = match (operation, ring) {
                    (Operation::Mul, _) => {
                        ("mul", Some(with_ring!(ring, ring => time_product(ring, len))?))
                    }
                    (Operation::Ntt, AnyRing::Word(ring)) => ("ntt", time_transform(ring, len)?),
                    (Operation::Ntt, AnyRing::Big(ring)) => ("ntt", time_big_transform(ring, len)?),
                };
                let Some(seconds) = seconds else { continue };
                let (modulus, rate) =
                    (with_ring!(ring, ring => ring.characteristic()), len as f64 / seconds);
                line(format!(
                    "{name:9} {:>20} {len:9} {:>13} {:16.1}",
                    label(&modulus),
                    duration(seconds),
                    rate / 1e6
                ))?;
                results.push(json!({
                    "operation": name, "modulus": modulus.to_string(), "terms": len,
                    "seconds": seconds, "terms_per_second": rate,
                }));
            }
        }
        ensure!(
            !results.is_empty(),
            "none of these moduli has a transform of any of these lengths"
        );
        if context.output.json {
            let report = json!({ "cpu": cpu, "backend": backend.name(), "threads": threads, "results": results });
            context.print_bytes(format!("{report}\n").as_bytes())?;
        }
        Ok(())
    }
}

/// A time with three or four digits, and its unit.
fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) =
        units.into_iter().find(|&(scale, _)| seconds >= scale).unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    format!("{value:.*} {unit}", usize::from(value < 10.0) + usize::from(value < 100.0))
}

/// A modulus in at most 20 characters.
fn label(n: &BigUint) -> String {
    let is_named = |name: &&str| BigZn::named(name).is_ok_and(|field| field.modulus() == n);
    match modulus::NAMED_BIG.into_iter().find(is_named) {
        Some(name) => name.into(),
        None if n.bits() > 66 => format!("{} bits", n.bits()),
        None => n.to_string(),
    }
}

fn random_residues<R: Residues>(ring: &R, len: usize, seed: u64) -> Result<Vec<R::Elem>> {
    let (mut random, mut residues) = (ChaCha8Rng::seed_from_u64(seed), Vec::new());
    residues.try_reserve_exact(len)?;
    residues.extend((0..len).map(|_| ring.random(&mut || random.next_u64())));
    Ok(residues)
}

fn evaluate<R: Ring>(ring: &R, a: &[R::Elem], x: &R::Elem) -> R::Elem {
    a.iter().rev().fold(ring.zero(), |value, c| ring.add(&ring.mul(&value, x), c))
}

fn median_seconds(mut work: impl FnMut() -> polyntt::Result<()>) -> Result<f64> {
    let (start, mut times, mut repeats) = (Instant::now(), Vec::new(), 1u32);
    while times.len() < 3 || start.elapsed().as_secs_f64() < SECONDS {
        let lap = Instant::now();
        (0..repeats).try_for_each(|_| work())?;
        let seconds = lap.elapsed().as_secs_f64();
        // A lap must be long enough for the clock.
        if seconds < 1e-4 { repeats *= 2 } else { times.push(seconds / f64::from(repeats)) }
    }
    times.sort_by(f64::total_cmp);
    Ok(times[times.len() / 2])
}

fn time_product<R: Residues>(ring: &R, len: usize) -> Result<f64> {
    let (a, b) = (random_residues(ring, len, 1)?, random_residues(ring, len, 2)?);
    let mut c = random_residues(ring, 2 * len - 1, 3)?;
    let seconds = median_seconds(|| ring.middle_product(&mut c, &a, &b, 0))?;

    // Values test every coefficient, but weakly for a tiny modulus; so some are also summed directly.
    let holds_at = |x: &R::Elem| {
        evaluate(ring, &c, x) == ring.mul(&evaluate(ring, &a, x), &evaluate(ring, &b, x))
    };
    let mut right = random_residues(ring, 2, 4)?.iter().all(holds_at);
    let direct = |a: &[R::Elem], b: &[R::Elem]| {
        a.iter()
            .zip(b.iter().rev())
            .fold(ring.zero(), |sum, (a, b)| ring.add(&sum, &ring.mul(a, b)))
    };
    let samples = if ring.characteristic().bits() > 64 { 2 } else { 16 };
    for k in (0..len).step_by(len / samples + 1) {
        right &= c[k] == direct(&a[..=k], &b[..=k]) && c[len - 1 + k] == direct(&a[k..], &b[k..]);
    }
    ensure!(right, "wrong product of {len} terms in {ring:?}");
    Ok(seconds)
}

fn time_transform(ring: &Zn, len: usize) -> Result<Option<f64>> {
    let plan = match Plan::builder(ring, len).bit_reversed(len.is_power_of_two()).build() {
        Err(Error::NotPrime { .. } | Error::UnsupportedLength { .. }) => return Ok(None),
        plan => plan?,
    };
    let (a, mut data) = (random_residues(ring, len, 1)?, random_residues(ring, len, 1)?);
    plan.forward(&mut data)?;
    // The last point is the root's inverse in either order.
    let mut right = data[len - 1] == evaluate(ring, &a, &ring.inv(&plan.root())?);
    plan.inverse(&mut data)?;
    right &= data == a;
    ensure!(right, "wrong transform by {plan:?}");
    if ring.modulus() >> 32 != 0 {
        return median_seconds(|| plan.forward(&mut data)).map(Some);
    }
    let mut narrow: Vec<_> = data.into_iter().map(|word| word as u32).collect();
    median_seconds(|| plan.forward(&mut narrow)).map(Some)
}

fn time_big_transform(ring: &BigZn, len: usize) -> Result<Option<f64>> {
    let plan = match big::Plan::builder(ring, len).bit_reversed(true).build() {
        Err(Error::BigNotPrime { .. } | Error::BigUnsupportedLength { .. }) => return Ok(None),
        plan => plan?,
    };
    let a = random_residues(ring, len, 1)?;
    let mut data = flattened(ring, &a)?;
    plan.forward(&mut data)?;
    let last = big::Residue::from_limbs(&data[data.len() - ring.width()..]);
    let mut right = last == evaluate(ring, &a, &ring.inv(plan.root())?);
    plan.inverse(&mut data)?;
    right &= data == flattened(ring, &a)?;
    ensure!(right, "wrong transform by {plan:?}");
    median_seconds(|| plan.forward(&mut data)).map(Some)
}
