//! The running check, which catches a vector that has been corrupted.
//!
//! For a few random rows `u`, the rows `u B^d` are found once. Then `u` times a panel must be what
//! `u B^d` foretold `d` steps earlier. That costs a few dense rows in each window of `d` steps, and
//! misses an error with probability about 2^-16, or for a large prime `1 / p`.

use super::operator::{Addend, Operator};
use super::trials;
use super::vectors::Vectors;
use crate::linalg::Random;
use crate::linalg::sparse::Compressed;
use crate::threads::Workers;
use crate::thresholds::linalg::WINDOW_WORK;
use crate::{Error, Result, Zn, memory};

pub(super) struct Guard {
    /// `u` and `u B^d`.
    near: Compressed,
    far: Compressed,
    /// `u B^s W` for each `s` below `d`, for the addends of Horner's rule.
    weights: Vec<Compressed>,
}

fn rows(
    field: &Zn,
    count: usize,
    len: usize,
    entry: impl Fn(usize, usize) -> u64,
) -> Result<Compressed> {
    let mut rows = Compressed::new(field, (count, len), count * len)?;
    (0..count).for_each(|k| rows.push_row((0..len).map(|i| (i, entry(k, i)))));
    Ok(rows)
}

impl Guard {
    /// `d`, which is a power of two.
    pub fn window(operator: &Operator) -> usize {
        1 << (WINDOW_WORK / operator.work().max(1) as u64).clamp(1, 64).ilog2()
    }

    /// `spread` is `W`.
    pub fn new(operator: &Operator, spread: &Compressed) -> Result<Self> {
        let (field, size, sources) = (operator.field, operator.size(), spread.shape().1);
        let (source, spread) = (operator.source.transpose(field)?, spread.transpose()?);
        let (backwards, workers) =
            (operator.backwards(&source)?, operator.workers(operator.work()));
        let (count, random, mut panels) =
            (trials(field, 16), &mut Random::new(size as u64), Vec::<Vectors>::new());
        while let left @ 1.. = count - panels.iter().map(|u| u.count).sum::<usize>() {
            let mut u = backwards.vectors(left)?;
            (0..u.count).try_for_each(|j| {
                random.vector(field, size).map(|entries| u.add(field, j, &entries))
            })?;
            panels.push(u);
        }
        let width = panels[0].count;
        let whole = |panels: &[Vectors]| {
            rows(field, count, size, |k, i| {
                panels[k / width].panel.get(panels[k / width].words(), i, k % width)
            })
        };
        let (near, mut weights) = (whole(&panels)?, Vec::new());
        for _ in 0..Self::window(operator) {
            let mut terms = Vec::new();
            for u in &mut panels {
                let mut term = memory::filled(0, sources * u.panel.words())?;
                spread.multiply((field, u.panel), &mut term, u.words(), false, workers);
                terms.push((u.panel, term));
                backwards.apply_source(u, workers)?;
                backwards.precondition(u, workers);
            }
            weights.push(rows(field, count, sources, |k, i| {
                terms[k / width].0.get(&terms[k / width].1, i, k % width)
            })?);
        }
        Ok(Self { near, far: whole(&panels)?, weights })
    }

    /// The step of this number of [`Operator::apply`], checked if it ends a window.
    pub fn apply(
        &self,
        operator: &Operator,
        step: usize,
        x: &mut Vectors,
        addend: Addend,
        workers: Workers,
    ) -> Result<()> {
        let (layout, window) = ((operator.field, x.panel), self.weights.len());
        let project = |rows: &Compressed, x: &Vectors| {
            let mut image = vec![0; rows.shape().0 * x.panel.words()];
            rows.multiply(layout, &mut image, x.words(), false, workers);
            image
        };
        if x.forecast.is_empty() {
            x.forecast = project(&self.far, x);
        }
        operator.apply(x, addend, workers)?;
        if let Some((_, term)) = addend {
            self.weights[window - 1 - step % window].multiply(
                layout,
                &mut x.forecast,
                term,
                true,
                Workers::SERIAL,
            );
        }
        if (step + 1).is_multiple_of(window) {
            let next = project(&self.far, x);
            if std::mem::replace(&mut x.forecast, next) != project(&self.near, x) {
                return Err(Error::Corrupted { step: step + 1 });
            }
        }
        Ok(())
    }
}
