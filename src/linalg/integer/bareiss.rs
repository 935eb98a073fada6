//! Bareiss's fraction-free elimination, for few rows or long entries. Every entry stays a minor.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::{IntegerMatrix, Solution};
use crate::{Result, int, memory};

pub(super) struct Bareiss {
    rows: Vec<Vec<BigInt>>,
    /// The column of each of the first rows' pivot.
    pub pivots: Vec<usize>,
    /// The last pivot, and whether the rows have been through an odd permutation.
    minor: BigInt,
    is_odd: bool,
}

impl Bareiss {
    /// Eliminates below the pivots, and if it `solves`, above them too.
    pub fn new(a: &IntegerMatrix, solves: bool) -> Result<Self> {
        let (count, cols) = a.shape;
        let mut rows = memory::with_capacity(count)?;
        (0..count)
            .try_for_each(|_| memory::filled(BigInt::ZERO, cols).map(|row| rows.push(row)))?;
        a.triplets().for_each(|(i, j, value)| rows[i][j] = value.clone());
        let (mut pivots, mut minor, mut is_odd) = (Vec::new(), BigInt::one(), false);
        for j in 0..cols {
            let k = pivots.len();
            let Some(found) = (k..count).find(|&i| !rows[i][j].is_zero()) else { continue };
            rows.swap(k, found);
            let mut top = std::mem::take(&mut rows[k]);
            let (pivot, first) = (std::mem::take(&mut top[j]), if solves { 0 } else { k });
            // The pivots' own columns are left as zeros.
            for row in rows[first..].iter_mut().filter(|row| !row.is_empty()) {
                let factor = std::mem::take(&mut row[j]);
                for (x, y) in row.iter_mut().zip(&top).filter(|(x, y)| !x.is_zero() || !y.is_zero())
                {
                    *x = int::product(x, &pivot)? - int::product(y, &factor)?;
                    if !minor.is_one() {
                        *x = int::div_rem(x, &minor)?.0;
                    }
                }
            }
            (rows[k], minor, is_odd) = (top, pivot, is_odd != (found != k));
            pivots.push(j);
        }
        Ok(Self { rows, pivots, minor, is_odd })
    }

    /// The determinant of a square matrix.
    pub fn determinant(self) -> BigInt {
        match (self.pivots.len() == self.rows.len(), self.is_odd) {
            (false, _) => BigInt::ZERO,
            (_, false) => self.minor,
            (_, true) => -self.minor,
        }
    }

    /// How the pivots' columns make up some others, after an elimination that solves.
    pub fn solution(&self, columns: &[usize]) -> Result<Solution> {
        let mut numerators = memory::with_capacity(self.pivots.len() * columns.len())?;
        numerators.extend(
            self.rows[..self.pivots.len()]
                .iter()
                .flat_map(|row| columns.iter().map(|&j| row[j].clone())),
        );
        Solution::new(numerators, self.minor.clone())
    }
}
