//! One attempt of Coppersmith's block method.
//!
//! The *sources* are the columns of `B W` for a random `W`. Their images under the powers of `B`
//! span a *Krylov space* inside the range of `B`, and with luck all of it. The projections of those
//! images by a random `U` give the space's generator, and express any *targets* in it.

use super::Stage;
use super::blocking::Blocking;
use super::checkpoints::{Record, Saved};
use super::guard::Guard;
use super::monitor::{Monitor, Steps};
use super::operator::{Addend, Operator, Source};
use super::vectors::Vectors;
use crate::linalg::poly_matrix::PolyMatrix;
use crate::linalg::random::Random;
use crate::linalg::relations::{Over, Relations};
use crate::linalg::sparse::Compressed;
use crate::linalg::{Matrix, try_each};
use crate::mul::bits::bit_len;
use crate::mul::products::Products;
use crate::threads::Workers;
use crate::{PolyRing, Result, Ring, Zn, memory};

/// What is to be expressed in the Krylov space.
#[derive(Clone, Copy)]
pub(super) enum Targets<'a> {
    /// A right-hand side.
    Given(&'a [u64]),
    /// The images `B w` of so many uniformly random vectors.
    Random(usize),
}

pub(super) struct Attempt<'a> {
    iteration: Iteration<'a>,
    /// The `w` of each random target.
    preimages: Vec<Vec<u64>>,
    relations: Relations<u64>,
}

struct Iteration<'a> {
    operator: Operator<'a>,
    /// `W`.
    spread: Compressed,
    guard: Option<Guard>,
}

/// A panel, and its own rows of the sequences, of which so many terms are needed.
struct Sequences<'a>(Vectors, &'a mut [Vec<u64>], usize);

impl Saved for Sequences<'_> {
    fn exchange(&mut self, record: &mut Record) -> Result<()> {
        // Each vector goes with its rows, however the panels divide them.
        let Self(x, entries, _) = self;
        let width = entries.len() / x.count;
        x.exchange_with(record, |j, record| {
            entries[j * width..][..width].iter_mut().try_for_each(|entry| record.words(entry))
        })
    }
}

/// The vector `w + sum B^i W f_i`, to be evaluated.
struct Combination<'a> {
    f: &'a [Vec<u64>],
    w: &'a [u64],
}

/// A panel, and the combinations that it evaluates.
struct Horner<'a>(Vectors, &'a [Combination<'a>]);

impl Saved for Horner<'_> {
    fn exchange(&mut self, record: &mut Record) -> Result<()> {
        self.0.exchange(record)
    }
}

/// A coefficient of a polynomial, which over GF(2) is packed.
fn coefficient(is_packed: bool, f: &[u64], degree: usize) -> u64 {
    if is_packed {
        f.get(degree / 64).map_or(0, |word| word >> (degree % 64) & 1)
    } else {
        f.get(degree).map_or(0, |&c| c)
    }
}

/// A random `size` by `width` matrix with up to `weight` entries in a row, and balanced columns.
fn projection(
    field: &Zn,
    (size, width): (usize, usize),
    weight: usize,
    random: &mut Random,
) -> Result<Compressed> {
    let mut matrix = Compressed::new(field, (size, width), size * weight.min(width))?;
    for i in 0..size {
        if weight >= width {
            matrix.push_row((0..width).map(|j| (j, random.element(field))));
        } else {
            let first = (i as u64 * width as u64 / size as u64) as usize;
            // The others may be zero: over GF(2), rows of equal weight would tie the columns
            // together.
            let first = (first, random.nonzero(field));
            let others = (1..weight).map(|_| (random.index(width), random.element(field)));
            matrix.push_row(others.chain([first]));
        }
    }
    Ok(matrix)
}

impl Iteration<'_> {
    fn is_packed(&self) -> bool {
        self.operator.field.modulus() == 2
    }

    fn step(&self, step: usize, x: &mut Vectors, addend: Addend, workers: Workers) -> Result<()> {
        match &self.guard {
            Some(guard) => guard.apply(&self.operator, step, x, addend, workers),
            None => self.operator.apply(x, addend, workers),
        }
    }

    /// Runs `total` steps on each panel. A step also has a product with the `other` matrix.
    fn run<S: Saved + Send>(
        &self,
        monitor: &mut Monitor,
        (stage, total, other): (Stage, usize, &Compressed),
        panels: &mut [S],
        step: impl Fn(usize, &mut S, Workers) -> Result<()> + Sync,
    ) -> Result<()> {
        let work =
            self.operator.work().saturating_add(other.entry_count()).saturating_mul(panels.len());
        let (steps, workers) = (
            Steps { total, work, window: Guard::window(&self.operator) },
            self.operator.workers(work),
        );
        monitor.run(stage, steps, panels, |panels, steps| {
            try_each(workers, panels, 1, &|_, panel, workers| {
                steps.clone().try_for_each(|k| step(k, &mut panel[0], workers))
            })
        })
    }

    /// `len` projections of the sources and of the targets, last first.
    fn sequences(
        &self,
        monitor: &mut Monitor,
        project: &Compressed,
        (preimages, given): (&[Vec<u64>], Option<&[u64]>),
        (len, bound): (usize, usize),
    ) -> Result<PolyMatrix<u64>> {
        let (operator, is_packed) = (&self.operator, self.is_packed());
        let (field, sources, width) = (operator.field, self.spread.shape().1, project.shape().0);
        let count = sources + preimages.len() + usize::from(given.is_some());
        let mut sequences = PolyMatrix::zero(count, width)?;
        for entry in &mut sequences.entries {
            *entry = memory::filled(0, if is_packed { len.div_ceil(64) } else { len })?;
        }
        let (mut panels, mut first, mut rest) = (Vec::new(), 0, &mut sequences.entries[..]);
        while first < count {
            let mut x = operator.vectors(count - first)?;
            let (columns, mut choice) =
                (first..first + x.count, vec![0; sources * x.panel.words()]);
            for (j, column) in columns.clone().enumerate() {
                match column.checked_sub(sources) {
                    None => x.panel.set(&mut choice, column, j, 1),
                    Some(k) => x.add(field, j, preimages.get(k).map_or(&[], |w| w)),
                }
            }
            self.spread.multiply((field, x.panel), x.words_mut(), &choice, true, Workers::SERIAL);
            operator.apply(&mut x, None, Workers::SERIAL)?;
            if let Some(b) = given.filter(|_| columns.contains(&sources)) {
                x.add(field, sources - first, b);
            }
            let entries;
            (entries, rest) = rest.split_at_mut(x.count * width);
            panels.push(Sequences(x, entries, if first < sources { len } else { len - bound }));
            first = columns.end;
        }
        self.run(
            monitor,
            (Stage::Sequence, len, project),
            &mut panels,
            |step, Sequences(x, entries, needed), workers| {
                if step >= *needed {
                    return Ok(());
                }
                let (mut term, place) = (vec![0; width * x.panel.words()], len - 1 - step);
                operator.project(project, &mut term, x, workers);
                for (j, row) in entries.chunks_exact_mut(width).enumerate() {
                    for (i, entry) in row.iter_mut().enumerate() {
                        let value = x.panel.get(&term, i, j);
                        if is_packed {
                            entry[place / 64] |= value << (place % 64)
                        } else {
                            entry[place] = value
                        }
                    }
                }
                self.step(step, x, None, workers)
            },
        )?;
        drop(panels);
        Ok(sequences)
    }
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
            Blocking::new(field.modulus(), source, count, number);
        let mut operator = Operator::new(field, source);
        (0..layers).try_for_each(|_| operator.mix(random))?;
        let size = operator.size();
        let spread = projection(field, (size, sources), weight, random)?;
        let project = projection(field, (size, width), weight, random)?.transpose()?;
        let preimages =
            (0..count).take_while(|_| given.is_none()).map(|_| random.vector(field, size));
        let preimages = preimages.collect::<Result<Vec<_>>>()?;
        let guard = monitor.folder.is_some().then(|| Guard::new(&operator, &spread)).transpose()?;
        let iteration = Iteration { operator, spread, guard };

        let bound = rows.min(cols).div_ceil(sources) + slack;
        let len = bound + rows.min(cols).div_ceil(width) + slack;
        let sequences =
            iteration.sequences(monitor, &project, (&preimages, given), (len, bound))?;
        let observer = &mut monitor.generator(len);
        let relations = match field.products().packing() {
            Some(packing) => {
                Relations::new(&packing.bits, sequences, sources, (len, bound), observer)?
            }
            None => Relations::new(&Over(field), sequences, sources, (len, bound), observer)?,
        };
        Ok(Self { iteration, preimages, relations })
    }

    /// A certain lower bound on the dimension of the Krylov space, and so on the rank.
    pub fn dimension(&self) -> usize {
        self.relations.generator().map_or(0, |rows| rows.iter().map(|row| row.1).sum())
    }

    /// The determinant of a square matrix, if the Krylov space is everything. The generator's own
    /// determinant is then a multiple of the characteristic polynomial of `B`.
    pub fn determinant(&self) -> Result<Option<u64>> {
        let (operator, is_packed) = (&self.iteration.operator, self.iteration.is_packed());
        let (field, size) = (operator.field, operator.size());
        let Some(rows) = self.relations.generator().filter(|_| self.dimension() == size) else {
            return Ok(None);
        };
        let minor = |leading: bool| {
            let entries = rows.iter().flat_map(|&(row, degree)| {
                row.iter().map(move |f| coefficient(is_packed, f, if leading { degree } else { 0 }))
            });
            Matrix::new(field, rows.len(), rows.len(), Vec::from_iter(entries))?.determinant()
        };
        let Ok(inverse) = field.inv(&field.mul(&minor(true)?, &operator.scale)) else {
            return Ok(None);
        };
        let value = field.mul(&minor(false)?, &inverse);
        Ok(Some(if size % 2 == 1 { field.neg(&value) } else { value }))
    }

    /// A checked solution of `A x = b`, for the given target `b`.
    pub fn solution(&self, b: &[u64], monitor: &mut Monitor) -> Result<Option<Vec<u64>>> {
        let Some(f) = self.relations.target(0) else { return Ok(None) };
        let (field, mut minus_b) = (self.iteration.operator.field, memory::copied(b)?);
        field.vectors().neg(&mut minus_b);
        let mut found = self.evaluate(&[Combination { f, w: &[] }], &minus_b, monitor)?;
        found.iter_mut().for_each(|x| field.vectors().neg(x));
        Ok(found.pop())
    }

    /// The random targets that were expressed. Each differs from its `w` by a kernel vector.
    fn differences(&self) -> impl Iterator<Item = Combination<'_>> {
        let targets = self.preimages.iter().enumerate();
        targets.filter_map(|(k, w)| Some(Combination { f: self.relations.target(k)?, w }))
    }

    /// Checked kernel vectors, uniformly distributed if the Krylov space is the whole range.
    pub fn kernel_vectors(&self, monitor: &mut Monitor) -> Result<Vec<Vec<u64>>> {
        self.evaluate(&Vec::from_iter(self.differences()), &[], monitor)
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
        let mut count = 0;
        self.evaluate_each(&combinations, &[], monitor, |_, _| {
            count += 1;
            Ok(())
        })?;
        Ok(count == combinations.len())
    }

    /// `R` times each combination, if `A` takes that to `image`, padded with zeros.
    fn evaluate(
        &self,
        all: &[Combination],
        image: &[u64],
        monitor: &mut Monitor,
    ) -> Result<Vec<Vec<u64>>> {
        let (cols, mut found) = (self.iteration.operator.source.shape().1, Vec::new());
        self.evaluate_each(all, image, monitor, |x, j| x.get(j, cols).map(|x| found.push(x)))?;
        Ok(found)
    }

    /// The same by Horner's rule, with each such vector handed on as its panel and its number there.
    fn evaluate_each(
        &self,
        all: &[Combination],
        image: &[u64],
        monitor: &mut Monitor,
        mut found: impl FnMut(&Vectors, usize) -> Result<()>,
    ) -> Result<()> {
        let (Iteration { operator, spread, .. }, is_packed) =
            (&self.iteration, self.iteration.is_packed());
        let (mut panels, mut rest) = (Vec::new(), all);
        while !rest.is_empty() {
            let (x, some);
            x = operator.vectors(rest.len())?;
            (some, rest) = rest.split_at(x.count);
            panels.push(Horner(x, some));
        }
        let len = all
            .iter()
            .flat_map(|one| one.f)
            .map(|f| if is_packed { bit_len(f) } else { f.len() })
            .max()
            .unwrap_or(0);
        self.iteration.run(
            monitor,
            (Stage::Evaluation, len, spread),
            &mut panels,
            |step, Horner(x, some), workers| {
                let mut term = vec![0; spread.shape().1 * x.panel.words()];
                for (j, one) in some.iter().enumerate() {
                    for (i, f) in one.f.iter().enumerate() {
                        x.panel.set(&mut term, i, j, coefficient(is_packed, f, len - 1 - step));
                    }
                }
                self.iteration.step(step, x, Some((spread, &term)), workers)
            },
        )?;

        let (rows, workers) = (operator.source.shape().0, operator.workers(operator.work()));
        for Horner(mut x, some) in panels {
            some.iter().enumerate().for_each(|(j, one)| x.add(operator.field, j, one.w));
            operator.precondition(&mut x, workers);
            let mut images = operator.vectors(x.panel.width())?;
            images.words_mut().copy_from_slice(x.words());
            operator.apply_source(&mut images, workers)?;
            let holds = |&j: &usize| {
                images
                    .entries(j, rows)
                    .enumerate()
                    .all(|(i, entry)| entry == image.get(i).map_or(0, |&b| b))
            };
            (0..x.count).filter(holds).try_for_each(|j| found(&x, j))?;
        }
        Ok(())
    }
}
