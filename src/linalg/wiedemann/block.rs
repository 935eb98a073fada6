//! One attempt of Coppersmith's block method.
//!
//! The *sources* are the columns of `B W` for a random `W`. Their images under the powers of `B`
//! span a *Krylov space* inside the range of `B`, and with luck all of it. The projections of those
//! images by a random `U` give the space's generator, and express any *targets* in it.

use super::blocking::Blocking;
use super::is_nonzero;
use super::operator::{Operator, Source, Vectors};
use super::progress::{Monitor, Stage};
use crate::linalg::poly_matrix::PolyMatrix;
use crate::linalg::random::Random;
use crate::linalg::relations::Relations;
use crate::linalg::sparse::Compressed;
use crate::linalg::{Matrix, try_each};
use crate::threads::Workers;
use crate::{Result, Ring, Zn, memory};

/// What is to be expressed in the Krylov space.
#[derive(Clone, Copy)]
pub(super) enum Targets<'a> {
    /// A right-hand side.
    Given(&'a [u64]),
    /// The images `B w` of so many uniformly random vectors.
    Random(usize),
}

pub(super) struct Attempt<'a> {
    operator: Operator<'a>,
    /// `W`.
    spread: Compressed,
    /// The `w` of each random target.
    preimages: Vec<Vec<u64>>,
    relations: Relations<u64>,
}

/// The vector `w + sum B^i W f_i`, to be evaluated.
struct Combination<'a> {
    f: &'a [Vec<u64>],
    w: &'a [u64],
}

/// A vector and its image under `A`.
struct Evaluated {
    x: Vec<u64>,
    image: Vec<u64>,
}

impl Evaluated {
    fn is_in_kernel(&self) -> bool {
        !is_nonzero(&self.image)
    }
}

/// A random `size` by `width` matrix with up to `weight` entries in a row, and balanced columns.
fn projection(
    field: &Zn,
    (size, width): (usize, usize),
    weight: usize,
    random: &mut Random,
) -> Result<Compressed> {
    let mut matrix = Compressed::with_capacity(size, width, size * weight.min(width))?;
    for i in 0..size {
        if weight >= width {
            matrix.push_row((0..width).map(|j| (j, random.element(field))));
        } else {
            let first = (i as u64 * width as u64 / size as u64) as usize;
            // The others may be zero: over GF(2), rows of equal weight would tie the columns
            // together.
            let first = (first, random.nonzero(field));
            let others = (1..weight).map(|_| (random.index(width), random.element(field)));
            matrix.push_row(others.filter(|entry| entry.1 != 0).chain([first]));
        }
    }
    Ok(matrix)
}

impl<'a> Attempt<'a> {
    /// Makes the attempt of this number, from 0: later ones take more care, and more time.
    pub fn new(
        field: &'a Zn,
        source: &'a Source<'a>,
        targets: Targets,
        number: usize,
        random: &mut Random,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let (rows, cols) = source.shape();
        let (given, count) = match targets {
            Targets::Given(b) => (Some(b), 1),
            Targets::Random(count) => (None, count),
        };
        let Blocking { sources, width, weight, layers, slack } =
            Blocking::new(field.modulus(), (rows, cols), count, number);
        let mut operator = Operator::new(field, source);
        (0..layers).try_for_each(|_| operator.mix(random))?;
        let size = operator.size();
        let spread = projection(field, (size, sources), weight, random)?;
        let project = projection(field, (size, width), weight, random)?.transpose()?;
        let preimages =
            (0..count).take_while(|_| given.is_none()).map(|_| random.vector(field, size));
        let preimages = preimages.collect::<Result<Vec<_>>>()?;

        let bound = rows.min(cols).div_ceil(sources) + slack;
        let len = bound + rows.min(cols).div_ceil(width) + slack;
        let mut sequences = PolyMatrix::zero(sources + count, width)?;
        for entry in &mut sequences.entries {
            *entry = memory::filled(0, len)?;
        }

        // Each panel iterates on its own, and writes its own rows of the sequences.
        let mut panels = Vec::new();
        let (mut first, mut rest) = (0, &mut sequences.entries[..]);
        while !rest.is_empty() {
            let mut x = operator.vectors(sources)?;
            let columns = first..(sources + count).min(first + x.panel.width());
            let mut choice = vec![0; sources * x.panel.words()];
            for (j, column) in columns.clone().enumerate() {
                match column.checked_sub(sources) {
                    None => x.panel.set(&mut choice, column, j, 1),
                    Some(k) => x.add(field, j, preimages.get(k).map_or(&[], |w| w)),
                }
            }
            x.add_product(field, &spread, &choice, Workers::SERIAL);
            operator.apply(&mut x, Workers::SERIAL)?;
            if let Some(b) = given.filter(|_| columns.contains(&sources)) {
                x.add(field, sources - first, b);
            }
            let entries;
            (entries, rest) = rest.split_at_mut(columns.len() * width);
            panels.push((x, entries, if first < sources { len } else { len - bound }));
            first = columns.end;
        }
        let work = (operator.work() + project.entry_count()) * panels.len();
        let workers = Workers::for_words(work);
        monitor.run(Stage::Sequence, len, work, |steps| {
            let advance = |_, panel: &mut [(Vectors, &mut [Vec<u64>], usize)], workers| {
                let (x, entries, needed) = &mut panel[0];
                let mut term = vec![0; width * x.panel.words()];
                for step in steps.start..steps.end.min(*needed) {
                    project.multiply(
                        (operator.field, x.panel),
                        &mut term,
                        x.words(),
                        false,
                        workers,
                    );
                    for (k, entry) in entries.iter_mut().enumerate() {
                        entry[len - 1 - step] = x.panel.get(&term, k % width, k / width);
                    }
                    operator.apply(x, workers)?;
                }
                Ok(())
            };
            try_each(workers, &mut panels, 1, &advance)
        })?;
        drop(panels);

        let report = &mut |done| monitor.report(Stage::Generator, done, len);
        let relations = Relations::new(field, sequences, sources, (len, bound), report)?;
        Ok(Self { operator, spread, preimages, relations })
    }

    /// A certain lower bound on the dimension of the Krylov space, and so on the rank.
    pub fn dimension(&self) -> usize {
        self.relations.generator().map_or(0, |rows| rows.iter().map(|row| row.1).sum())
    }

    /// The determinant of a square matrix, if the Krylov space is everything. The generator's own
    /// determinant is then a multiple of the characteristic polynomial of `B`.
    pub fn determinant(&self) -> Result<Option<u64>> {
        let (field, size) = (self.operator.field, self.operator.size());
        let Some(rows) = self.relations.generator().filter(|_| self.dimension() == size) else {
            return Ok(None);
        };
        let minor = |leading: bool| {
            let entries = rows.iter().flat_map(|&(row, degree)| {
                row.iter().map(move |f| f.get(if leading { degree } else { 0 }).map_or(0, |&c| c))
            });
            Matrix::new(field, rows.len(), rows.len(), Vec::from_iter(entries))?.determinant()
        };
        let Ok(inverse) = field.inv(&field.mul(&minor(true)?, &self.operator.scale)) else {
            return Ok(None);
        };
        let value = field.mul(&minor(false)?, &inverse);
        Ok(Some(if size % 2 == 1 { field.neg(&value) } else { value }))
    }

    /// A checked solution of `A x = b`, for the given target `b`.
    pub fn solution(&self, b: &[u64], monitor: &mut Monitor) -> Result<Option<Vec<u64>>> {
        let Some(f) = self.relations.target(0) else { return Ok(None) };
        let negate = |x: &mut Vec<u64>| self.operator.field.vectors().neg(x);
        let mut found = self.evaluate(&[Combination { f, w: &[] }], monitor)?.remove(0);
        negate(&mut found.x);
        negate(&mut found.image);
        Ok((found.image == b).then_some(found.x))
    }

    /// The random targets that were expressed. Each differs from its `w` by a kernel vector.
    fn differences(&self) -> impl Iterator<Item = Combination<'_>> {
        let targets = self.preimages.iter().enumerate();
        targets.filter_map(|(k, w)| Some(Combination { f: self.relations.target(k)?, w }))
    }

    /// Checked kernel vectors, uniformly distributed if the Krylov space is the whole range.
    pub fn kernel_vectors(
        &self,
        monitor: &mut Monitor,
    ) -> Result<impl Iterator<Item = Vec<u64>> + use<>> {
        let found = self.evaluate(&Vec::from_iter(self.differences()), monitor)?;
        Ok(found.into_iter().filter(Evaluated::is_in_kernel).map(|found| found.x))
    }

    /// Whether the Krylov space provably has just its known dimension and holds every random
    /// target. If it is not the whole range, it holds each with probability at most `1/p`.
    pub fn spans_targets(&self, monitor: &mut Monitor) -> Result<bool> {
        let Some(generator) = self.relations.generator() else { return Ok(false) };
        let mut combinations = Vec::from_iter(self.differences());
        if combinations.len() < self.preimages.len() {
            return Ok(false);
        }
        combinations.extend(generator.iter().map(|&(f, _)| Combination { f, w: &[] }));
        Ok(self.evaluate(&combinations, monitor)?.iter().all(Evaluated::is_in_kernel))
    }

    /// `R` times each combination, by Horner's rule.
    fn evaluate(&self, all: &[Combination], monitor: &mut Monitor) -> Result<Vec<Evaluated>> {
        let Self { operator, spread, .. } = self;
        let (mut panels, mut rest) = (Vec::new(), all);
        while !rest.is_empty() {
            let (x, some);
            x = operator.vectors(rest.len())?;
            (some, rest) = rest.split_at(x.panel.width().min(rest.len()));
            panels.push((x, some));
        }
        let len = all.iter().flat_map(|one| one.f).map(Vec::len).max().unwrap_or(0);
        let work = (operator.work() + spread.entry_count()) * panels.len();
        let workers = Workers::for_words(work);
        monitor.run(Stage::Evaluation, len, work, |steps| {
            let advance = |_, panel: &mut [(Vectors, &[Combination])], workers| {
                let (x, some) = &mut panel[0];
                let mut term = vec![0; spread.shape().1 * x.panel.words()];
                for step in steps.clone() {
                    for (j, one) in some.iter().enumerate() {
                        for (i, f) in one.f.iter().enumerate() {
                            x.panel.set(&mut term, i, j, f.get(len - 1 - step).map_or(0, |&c| c));
                        }
                    }
                    operator.apply(x, workers)?;
                    x.add_product(operator.field, spread, &term, workers);
                }
                Ok(())
            };
            try_each(workers, &mut panels, 1, &advance)
        })?;

        let ((rows, cols), mut found) = (operator.source.shape(), Vec::new());
        for (mut x, some) in panels {
            some.iter().enumerate().for_each(|(j, one)| x.add(operator.field, j, one.w));
            operator.precondition(&mut x, workers);
            let vectors = (0..some.len()).map(|j| x.get(j, cols)).collect::<Result<Vec<_>>>()?;
            operator.apply_source(&mut x, workers)?;
            for (j, vector) in vectors.into_iter().enumerate() {
                found.push(Evaluated { x: vector, image: x.get(j, rows)? });
            }
        }
        Ok(found)
    }
}
