//! The minimal polynomial, from the shortest recurrences of single sequences.
//!
//! A known factor `f` is applied to random vectors. If one survives, the recurrence of its
//! projected powers is a further factor. Small fields merely take more rounds.

use super::operator::{Operator, Vectors};
use super::progress::{Monitor, Stage};
use super::{is_nonzero, trials};
use crate::linalg::random::Random;
use crate::linalg::try_each;
use crate::mul::products::Products;
use crate::poly::recurrence::min_recurrence;
use crate::ring::slices::Slices;
use crate::threads::Workers;
use crate::{Error, PolyRing, Result, Ring, memory};

/// The most rounds. Each finds what is missing of any one irreducible factor with probability at
/// least 1/4, or else other factors.
const ROUNDS: usize = 1024;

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
        let (len, workers) = (2 * (size + 1 - f.len()), Workers::for_words(operator.work()));
        let mut terms = memory::with_capacity(len)?;
        monitor.run(Stage::Sequence, len, operator.work(), |mut steps| {
            steps.try_for_each(|_| {
                terms.push(field.slices().dot(&u, x.words()));
                operator.apply(&mut x, workers)
            })
        })?;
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
    let (mut panels, mut drawn) = (Vec::new(), 0);
    while drawn < count {
        let (mut v, x) = (operator.vectors(count)?, operator.vectors(count)?);
        for j in 0..v.panel.width().min(count - drawn) {
            v.add(field, j, &random.vector(field, size)?);
        }
        drawn += v.panel.width();
        panels.push((v, x));
    }
    let work = operator.work() * panels.len();
    let workers = Workers::for_words(work);
    monitor.run(Stage::Evaluation, f.len(), work, |steps| {
        let advance = |_, panel: &mut [(Vectors, Vectors)], workers| {
            let (v, x) = &mut panel[0];
            steps.clone().try_for_each(|step| {
                operator.apply(x, workers)?;
                x.add_scaled(field, v, f[f.len() - 1 - step]);
                Ok(())
            })
        };
        try_each(workers, &mut panels, 1, &advance)
    })?;
    let mut images = panels.iter().flat_map(|(_, x)| (0..x.panel.width()).map(|j| x.get(j, size)));
    images.find(|image| image.as_deref().map_or(true, is_nonzero)).transpose()
}
