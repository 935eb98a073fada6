//! The minimal polynomial, from the shortest recurrences of single sequences.
//!
//! A known factor `f` is applied to random vectors. If one survives, the recurrence of its
//! projected powers is a further factor. Small fields merely take more rounds.

use super::checkpoints::{Record, Saved};
use super::monitor::{Monitor, Steps};
use super::operator::Operator;
use super::vectors::Vectors;
use super::{Stage, is_nonzero, trials};
use crate::linalg::random::Random;
use crate::linalg::sparse::add_scaled;
use crate::linalg::try_each;
use crate::mul::products::Products;
use crate::poly::recurrence::min_recurrence;
use crate::ring::slices::Slices;
use crate::{Error, PolyRing, Result, Ring, memory};

/// The most rounds. Each finds what is missing of any one irreducible factor with probability at
/// least 1/4, or else other factors.
const ROUNDS: usize = 1024;

/// A vector, and its projections so far.
struct Single(Vectors, Vec<u64>);

impl Saved for Single {
    fn exchange(&mut self, record: &mut Record) -> Result<()> {
        self.0.exchange(record).and_then(|()| record.words(&mut self.1))
    }
}

/// The minimal polynomial of a square operator.
pub(super) fn minimal_polynomial(
    operator: &Operator,
    random: &mut Random,
    monitor: &mut Monitor,
) -> Result<Vec<u64>> {
    let (field, size) = (operator.field, operator.size());
    let mut f = vec![1];
    for _ in 0..ROUNDS {
        if f.len() > size {
            return Ok(f);
        }
        // A proper factor kills a random vector with probability at most 1/p. One vector usually
        // refutes it; many confirm the whole.
        let mut w = survivor(operator, &f, 1, random, monitor)?;
        if w.is_none() {
            w = survivor(operator, &f, trials(field, 64 + ROUNDS.ilog2()), random, monitor)?;
        }
        let Some(w) = w else { return Ok(f) };

        let (u, mut x) = (random.vector(field, size)?, operator.vectors(1)?);
        x.add(field, 0, &w);
        let (len, workers) = (2 * (size + 1 - f.len()), operator.workers(operator.work()));
        let (mut state, steps) = (
            [Single(x, memory::filled(0, len)?)],
            Steps { total: len, work: operator.work(), window: 1 },
        );
        monitor.run(Stage::Sequence, steps, &mut state, |state, mut steps| {
            let Single(x, terms) = &mut state[0];
            steps.try_for_each(|step| {
                terms[step] = field.slices().dot(&u, x.words());
                operator.apply(x, None, workers)
            })
        })?;
        let [Single(_, terms)] = state;
        monitor.report(Stage::Generator, 0, len)?;
        f = field.products().product(&f, &min_recurrence(field, &terms)?)?;
        monitor.report(Stage::Generator, len, len)?;
    }
    Err(Error::Unlucky { what: "the minimal polynomial", attempts: ROUNDS })
}

/// A nonzero `f(A) v`, if one of at least `count` random vectors `v` has one. `f` is monic.
fn survivor(
    operator: &Operator,
    f: &[u64],
    count: usize,
    random: &mut Random,
    monitor: &mut Monitor,
) -> Result<Option<Vec<u64>>> {
    let (field, size) = (operator.field, operator.size());
    let (mut starts, mut panels, mut drawn) = (Vec::new(), Vec::new(), 0);
    while drawn < count {
        let (mut v, x) = (operator.vectors(count - drawn)?, operator.vectors(count - drawn)?);
        for j in 0..v.count {
            v.add(field, j, &random.vector(field, size)?);
        }
        drawn += v.count;
        starts.push(v);
        panels.push(x);
    }
    let work = operator.work().saturating_mul(panels.len());
    monitor.run(
        Stage::Evaluation,
        Steps { total: f.len(), work, window: 1 },
        &mut panels,
        |panels, steps| {
            try_each(operator.workers(work), panels, 1, &|k, panel, workers| {
                let x = &mut panel[0];
                steps.clone().try_for_each(|step| {
                    operator.apply(x, None, workers)?;
                    add_scaled(
                        (field, x.panel),
                        x.words_mut(),
                        starts[k].words(),
                        f[f.len() - 1 - step],
                    );
                    Ok(())
                })
            })
        },
    )?;
    let mut images = panels.iter().flat_map(|x| (0..x.count).map(|j| x.get(j, size)));
    images.find(|image| image.as_deref().map_or(true, is_nonzero)).transpose()
}
