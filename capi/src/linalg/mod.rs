//! Linear algebra. A dense matrix is an array of its rows, one after the other.

mod sparse;

mod dense;

mod integer;

mod structured;

mod quasi_toeplitz;

mod curves;

use polyntt::linalg::Matrix;
use polyntt::{Error, Result, Ring, Zn};

use crate::boundary::Input;
use crate::memory::copied;
use crate::ring::polyntt_ring;

impl Input<'_, u64> {
    /// The array as a dense matrix.
    pub fn matrix(&self, ring: &polyntt_ring, rows: usize, cols: usize) -> Result<Matrix> {
        Matrix::new(&ring.0, rows, cols, copied(self)?).map_err(|error| self.blame(error, 0))
    }
}

fn check_reduced(ring: &Zn, operand: &'static str, words: &[u64]) -> Result<()> {
    match words.iter().position(|word| !ring.contains(word)) {
        Some(index) => Err(Error::Unreduced { operand, index, value: words[index].to_string() }),
        None => Ok(()),
    }
}
