//! Sparse elimination: rounds of pivots, each of which leaves a Schur complement as a circuit.
//!
//! A complement that stays sparse is written out for the next round. The last one never is, so
//! elimination causes no fill: a product with it costs what one with the matrix does.

use polyntt_kernels::matrix::Panel;

use super::peeling::{self, Pivot};
use super::{Circuit, Compressed, Costs};
use crate::linalg::is_odd;
use crate::poly::dense;
use crate::threads::Workers;
use crate::{Error, Result, Ring, Zn, memory};

/// Writing out a complement may take so many products for each entry of its circuit.
const FILL: usize = 4;

/// The default bound on the bytes that elimination adds to the matrix's.
pub(in crate::linalg) const MEMORY: usize = 1 << 30;

struct Round {
    /// The rows: those of the pivots, those of the complement, and the empty ones.
    rows: Vec<usize>,
    /// The columns: those of the complement, those of the pivots, and the empty ones.
    cols: Vec<usize>,
    /// The pivots' inverses.
    inverses: Vec<u64>,
    /// Each gate is the unknown that a pivot's row determines.
    complement: Circuit,
}

pub(in crate::linalg) struct Reduction {
    field: Zn,
    rounds: Vec<Round>,
}

/// A right-hand side: for each round its part in the gates, and what is left for the complement.
pub(in crate::linalg) struct Side {
    gates: Vec<Vec<u64>>,
    pub rest: Vec<u64>,
}

impl Round {
    fn new(field: &Zn, a: &Compressed, pivots: &[Pivot]) -> Result<Self> {
        let ((height, width), n, gates) = (a.shape(), field.arithmetic(), pivots.len());
        let mut levels = memory::filled(0, width)?;
        for &(i, j) in pivots {
            levels[j] = 1 + a.columns(i).iter().map(|&j| levels[j as usize]).max().unwrap_or(0);
        }
        let mut pivots = memory::copied(pivots)?;
        pivots.sort_unstable_by_key(|&(i, j)| (levels[j], a.columns(i).len(), i));
        let mut bounds = memory::with_capacity(gates + 1)?;
        bounds.extend(
            (0..=gates).filter(|&k| {
                k % gates.max(1) == 0 || levels[pivots[k - 1].1] != levels[pivots[k].1]
            }),
        );

        let (mut is_pivot, mut is_used) =
            (memory::filled(false, height)?, memory::filled(false, width)?);
        pivots.iter().for_each(|&(i, _)| is_pivot[i] = true);
        (0..height).flat_map(|i| a.columns(i)).for_each(|&j| is_used[j as usize] = true);
        let (mut rows, mut cols) = (memory::with_capacity(height)?, memory::with_capacity(width)?);
        rows.extend(
            pivots
                .iter()
                .map(|pivot| pivot.0)
                .chain((0..height).filter(|&i| !is_pivot[i] && !a.columns(i).is_empty())),
        );
        cols.extend(
            (0..width)
                .filter(|&j| is_used[j] && levels[j] == 0)
                .chain(pivots.iter().map(|pivot| pivot.1)),
        );
        let mut places = levels;
        cols.iter().enumerate().for_each(|(place, &j)| places[j] = place);

        let value =
            |&(i, j): &Pivot| a.row(i).find(|entry| entry.0 == j).map_or(0, |entry| entry.1);
        let mut inverses = memory::collect(pivots.iter().map(value))?;
        dense::invert_all(field, &mut inverses)?;
        let mut terms = Compressed::new(field, (rows.len(), cols.len()), a.entry_count() - gates)?;
        for (&(i, pivot), &inverse) in pivots.iter().zip(&inverses) {
            terms.push_row(
                a.row(i)
                    .filter(|entry| entry.0 != pivot)
                    .map(|(j, x)| (places[j], n.mul(x, n.neg(inverse)))),
            );
        }
        rows[gates..].iter().for_each(|&i| terms.push_row(a.row(i).map(|(j, x)| (places[j], x))));
        rows.extend((0..height).filter(|&i| a.columns(i).is_empty()));
        cols.extend((0..width).filter(|&j| !is_used[j]));
        Ok(Self { rows, cols, inverses, complement: Circuit::new(field, terms, bounds)? })
    }

    /// The complement's entries, unless they take too long to find or outnumber the circuit's.
    fn written_out(&self, field: &Zn) -> Result<Option<Compressed>> {
        let (circuit, n) = (&self.complement, field.arithmetic());
        let (gates, (outputs, inputs), len) =
            (circuit.gates(), circuit.shape(), circuit.entry_count());
        let mut is_needed = memory::filled(false, inputs + gates)?;
        for i in (0..gates + outputs).rev() {
            if i >= gates || is_needed[inputs + i] {
                circuit.row(field, i).for_each(|(j, _)| is_needed[j] = true);
            }
        }
        // Each gate and each output in terms of the inputs alone.
        let mut rows = Compressed::new(field, (gates + outputs, inputs), FILL * len)?;
        let (mut sums, mut touched, mut products) = (memory::filled(0, inputs)?, Vec::new(), 0);
        for i in 0..gates + outputs {
            for (j, c) in circuit.row(field, i).take_while(|_| i >= gates || is_needed[inputs + i])
            {
                products += j.checked_sub(inputs).map_or(1, |gate| rows.columns(gate).len());
                if products > FILL * len {
                    return Ok(None);
                }
                let mut add = |j: usize, term: u64| {
                    touched.extend((sums[j] == 0).then_some(j));
                    sums[j] = n.add(sums[j], term);
                };
                match j.checked_sub(inputs) {
                    Some(gate) => rows.row(gate).for_each(|(j, x)| add(j, n.mul(c, x))),
                    None => add(j, c),
                }
            }
            rows.push_row(touched.drain(..).map(|j| (j, std::mem::take(&mut sums[j]))));
        }
        Ok(Some(rows.part(gates..gates + outputs)?)
            .filter(|complement| complement.entry_count() <= len))
    }

    fn empty_columns(&self) -> &[usize] {
        &self.cols[self.complement.shape().1 + self.complement.gates()..]
    }

    /// The work of the circuit on `y`, with a right-hand side's part in the `gates`.
    fn run(&self, field: &Zn, y: &[u64], gates: &[u64]) -> Result<Vec<u64>> {
        let inputs = self.complement.shape().1;
        let mut work = dense::padded(field, y, inputs + self.complement.gates())?;
        work[inputs..][..gates.len()].copy_from_slice(gates);
        self.complement.run_gates((field, Panel::SINGLE), &mut work, true, Workers::SERIAL);
        Ok(work)
    }

    fn outputs(&self, field: &Zn, work: &[u64]) -> Result<Vec<u64>> {
        let mut out = memory::filled(0, self.complement.shape().0)?;
        self.complement.outputs((field, Panel::SINGLE), &mut out, work, Workers::SERIAL);
        Ok(out)
    }
}

impl Reduction {
    /// Reduces `a` for as long as that pays and fits so many bytes. With none, there are no pivots.
    pub fn new(field: &Zn, a: &Compressed, memory: usize) -> Result<Self> {
        let pivots = if memory > 0 { peeling::pivots(a)? } else { Vec::new() };
        let (mut rounds, mut time, mut bytes) = (vec![Round::new(field, a, &pivots)?], 0.0, 0);
        loop {
            let last = &rounds[rounds.len() - 1];
            let (costs, size) = (
                Costs::new(field, &last.complement),
                last.complement.bytes() + 16 * (last.rows.len() + last.cols.len()),
            );
            (time, bytes) = (time + costs.round(), bytes + size);
            let pays = last.complement.gates() > 0
                && 4.0 * time < costs.finish(memory)
                && size.saturating_mul(FILL + 2).saturating_add(bytes) < memory;
            match pays.then(|| last.written_out(field)).transpose()?.flatten() {
                Some(next) => rounds.push(Round::new(field, &next, &peeling::pivots(&next)?)?),
                None => return Ok(Self { field: field.clone(), rounds }),
            }
        }
    }

    fn last(&self) -> &Round {
        &self.rounds[self.rounds.len() - 1]
    }

    pub fn complement(&self) -> &Circuit {
        &self.last().complement
    }

    pub fn pivot_count(&self) -> usize {
        self.rounds.iter().map(|round| round.complement.gates()).sum()
    }

    /// The unknowns on which nothing depends.
    pub fn free_count(&self) -> usize {
        self.rounds.iter().map(|round| round.empty_columns().len()).sum()
    }

    /// The determinant of a square matrix over that of the complement, or 0 if both may vanish.
    pub fn determinant(&self) -> Result<u64> {
        let (field, mut product) = (&self.field, 1);
        for Round { rows, cols, inverses, complement } in &self.rounds {
            let size = rows.len() - inverses.len();
            if complement.shape() != (size, size) {
                return Ok(0);
            }
            product = inverses.iter().fold(product, |product, x| field.mul(&product, x));
            if is_odd(rows)? ^ is_odd(cols)? ^ (size % 2 == 1 && inverses.len() % 2 == 1) {
                product = field.neg(&product);
            }
        }
        field.inv(&product)
    }

    /// Takes `b` through the rounds.
    pub fn side(&self, b: &[u64]) -> Result<Side> {
        let (field, mut side) = (&self.field, Side { gates: Vec::new(), rest: memory::copied(b)? });
        for round in &self.rounds {
            let mut gates = memory::collect(round.rows.iter().map(|&i| side.rest[i]))?;
            side.rest = gates.split_off(round.inverses.len());
            if side.rest.drain(round.complement.shape().0..).any(|entry| entry != 0) {
                return Err(Error::Inconsistent);
            }
            field.vectors().mul(&mut gates, &round.inverses);
            field
                .vectors()
                .sub(&mut side.rest, &round.outputs(field, &round.run(field, &[], &gates)?)?);
            side.gates.push(gates);
        }
        Ok(side)
    }

    /// The complement times `y`.
    pub fn image(&self, y: &[u64]) -> Result<Vec<u64>> {
        self.last().outputs(&self.field, &self.last().run(&self.field, y, &[])?)
    }

    /// All unknowns, from the complement's. The free ones are zero, but for the one of this number.
    pub fn unknowns(
        &self,
        mut y: Vec<u64>,
        side: Option<&Side>,
        mut free: Option<usize>,
    ) -> Result<Vec<u64>> {
        for (k, round) in self.rounds.iter().enumerate().rev() {
            let work = round.run(&self.field, &y, side.map_or(&[], |side| &side.gates[k]))?;
            y = memory::filled(0, round.cols.len())?;
            round.cols.iter().zip(work).for_each(|(&j, value)| y[j] = value);
            if let Some(&j) = free.and_then(|number| round.empty_columns().get(number)) {
                y[j] = 1;
            }
            free = free.and_then(|number| number.checked_sub(round.empty_columns().len()));
        }
        Ok(y)
    }

    /// The rows and the columns of a largest minor, from those of one of the complement.
    pub fn minor(&self, [mut rows, mut cols]: [Vec<usize>; 2]) -> [Vec<usize>; 2] {
        for round in self.rounds.iter().rev() {
            let (gates, inputs) = (round.complement.gates(), round.complement.shape().1);
            rows =
                (0..gates).chain(rows.iter().map(|i| gates + i)).map(|i| round.rows[i]).collect();
            cols = (inputs..inputs + gates).chain(cols).map(|j| round.cols[j]).collect();
        }
        [rows, cols]
    }
}
