//! Linear algebra. A dense matrix is an array of its rows, one after the other.

mod sparse;

mod dense;

mod integer;

mod structured;

mod quasi_toeplitz;

mod curves;

use polyntt::Result;
use polyntt::linalg::Matrix;

use crate::boundary::Named;
use crate::memory::copied;
use crate::ring::polyntt_ring;

impl Named<'_, u64> {
    /// The array as a dense matrix.
    pub fn matrix(&self, ring: &polyntt_ring, rows: usize, cols: usize) -> Result<Matrix> {
        Matrix::new(&ring.0, rows, cols, copied(self)?).map_err(|error| self.blame(error, 0))
    }
}
