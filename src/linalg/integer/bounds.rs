//! Hadamard's bound on the minors of an integer matrix.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::IntegerMatrix;
use crate::{Result, memory};

/// The Euclidean length of some integers: the sum of their squares, over `4^scale`.
#[derive(Clone, Copy, Default)]
struct Length {
    sum: f64,
    scale: u64,
}

impl Length {
    fn add(&mut self, value: &BigInt) {
        let (top, scale) = match value.magnitude().to_u64() {
            Some(small) => (small as f64, 0),
            None => (
                (value.magnitude() >> (value.bits() - 64)).to_u64().unwrap_or(u64::MAX) as f64,
                value.bits() - 64,
            ),
        };
        let lower =
            |x: f64, gap: u64| if gap == 0 { x } else { x * 0.25f64.powi(gap.min(500) as i32) };
        let common = self.scale.max(scale);
        *self = Self {
            sum: lower(self.sum, common - self.scale) + lower(top * top, common - scale),
            scale: common,
        };
    }

    /// Its logarithm, rounded up by far more than the sums can have lost, and at least 0.
    fn bits(self) -> f64 {
        (self.sum.log2() / 2.0 + self.scale as f64).max(0.0) * (1.0 + 1e-9) + 1e-5
    }
}

/// The bits in the lengths of the rows, and in those of the columns, from the longest down.
pub(super) struct Hadamard([Vec<f64>; 2]);

impl Hadamard {
    pub fn new(a: &IntegerMatrix) -> Result<Self> {
        let (mut rows, mut cols) = (
            memory::filled(Length::default(), a.shape.0)?,
            memory::filled(Length::default(), a.shape.1)?,
        );
        for (i, j, value) in a.triplets() {
            rows[i].add(value);
            cols[j].add(value);
        }
        let mut bits = [
            memory::collect(rows.into_iter().map(Length::bits))?,
            memory::collect(cols.into_iter().map(Length::bits))?,
        ];
        bits.iter_mut().for_each(|bits| bits.sort_unstable_by(|x, y| y.total_cmp(x)));
        Ok(Self(bits))
    }

    /// Every minor of at most this size is below 2 to this power.
    pub fn minor_bits(&self, size: usize) -> u64 {
        let [rows, cols] = self.0.each_ref().map(|bits| bits.iter().take(size).sum::<f64>());
        rows.min(cols) as u64 + 1
    }

    /// The same for the sum of the magnitudes in any row.
    pub fn row_sum_bits(&self) -> u64 {
        (self.0[0].first().unwrap_or(&0.0) + (self.0[1].len().max(1) as f64).log2() / 2.0) as u64
            + 1
    }
}
