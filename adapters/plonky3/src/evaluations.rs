//! Values in the order that is fastest to compute, and that the host's commitments want.

use std::ops::Deref;

use p3_matrix::Matrix;
use p3_matrix::bitrev::BitReversibleMatrix;
use p3_matrix::dense::RowMajorMatrix;
use p3_util::reverse_bits_len;

/// A matrix of values whose rows are stored in bit-reversed order, so that
/// [`bit_reverse_rows`](BitReversibleMatrix::bit_reverse_rows) costs nothing. Unlike Plonky3's view
/// of that kind, it may be empty.
#[derive(Clone, Debug)]
pub struct Evaluations<F>(pub(crate) RowMajorMatrix<F>);

impl<F: Clone + Send + Sync> Evaluations<F> {
    fn stored_row(&self, r: usize) -> &[F] {
        let row = reverse_bits_len(r, self.height().ilog2() as usize);
        &self.0.values[row * self.0.width..][..self.0.width]
    }
}

impl<F: Clone + Send + Sync> Matrix<F> for Evaluations<F> {
    fn width(&self) -> usize {
        self.0.width()
    }

    fn height(&self) -> usize {
        self.0.height()
    }

    unsafe fn row_subseq_unchecked(
        &self,
        r: usize,
        start: usize,
        end: usize,
    ) -> impl IntoIterator<Item = F, IntoIter = impl Iterator<Item = F> + Send + Sync> {
        self.stored_row(r)[start..end].iter().cloned()
    }

    unsafe fn row_subslice_unchecked(
        &self,
        r: usize,
        start: usize,
        end: usize,
    ) -> impl Deref<Target = [F]> {
        &self.stored_row(r)[start..end]
    }

    fn to_row_major_matrix(self) -> RowMajorMatrix<F> {
        if self.height() == 0 { self.0 } else { self.0.bit_reverse_rows().to_row_major_matrix() }
    }
}

impl<F: Clone + Send + Sync> BitReversibleMatrix<F> for Evaluations<F> {
    type BitRev = RowMajorMatrix<F>;

    fn bit_reverse_rows(self) -> RowMajorMatrix<F> {
        self.0
    }
}
