//! What each way to finish a sparse elimination costs, in nanoseconds.
//!
//! These numbers are no thresholds. They are the same on every machine, because they decide which
//! solution a caller gets, and what a checkpoint holds.

use super::Circuit;
use crate::Zn;

/// A round of elimination, for each entry, row and column.
const ROUND: f64 = 40.0;

/// No dense elimination takes longer, since it can be neither watched nor resumed.
const LONGEST_DENSE: f64 = 5e9;

pub(in crate::linalg) struct Costs {
    rows: f64,
    cols: f64,
    entries: f64,
    /// An entry times one vector of a panel, a dense product of two entries, and Wiedemann's
    /// generator for each unknown.
    rates: [f64; 3],
}

impl Costs {
    pub fn new(field: &Zn, complement: &Circuit) -> Self {
        let (rows, cols) = complement.shape();
        let rates = match field.modulus() {
            2 => [0.015, 0.002, 4e3],
            p if p >> 31 == 0 => [0.17, 0.08, 12e3],
            _ => [0.9, 0.45, 35e3],
        };
        let entries = (complement.entry_count() + 2 * complement.gates()) as f64;
        Self { rows: rows as f64, cols: cols as f64, entries, rates }
    }

    /// Forming and eliminating so many combinations of the rows, unless that takes too long or more
    /// than `memory` bytes.
    pub fn dense(&self, count: usize, memory: usize) -> f64 {
        let (m, [product, dense, _]) = (count as f64, self.rates);
        let cost = m
            * (product * self.entries
                + 4.0 * self.rows
                + self.cols * (8.0 + dense * m.min(self.cols) / 2.0));
        if cost <= LONGEST_DENSE && 32.0 * m * self.cols < memory as f64 {
            cost
        } else {
            f64::INFINITY
        }
    }

    /// A matrix far from square needs a preconditioner, and vectors of its greater dimension.
    pub fn wiedemann(&self) -> f64 {
        let (least, excess, [product, _, generator]) =
            (self.rows.min(self.cols), (self.rows - self.cols).abs(), self.rates);
        least * (2.5 * product * (self.entries + 4.0 * self.rows + 12.0 * excess) + generator) + 1e5
    }

    /// The cheaper of the two.
    pub fn finish(&self, memory: usize) -> f64 {
        self.dense(self.rows as usize, memory).min(self.wiedemann())
    }

    pub fn round(&self) -> f64 {
        ROUND * (self.entries + self.rows + self.cols)
    }
}
