//! Approximant bases over GF(2), with 64 coefficients in a word.

use std::ops::Range;

use super::Entries;
use crate::linalg::poly_matrix::PolyMatrix;
use crate::linalg::sort_places;
use crate::linalg::try_each;
use crate::mul::bits::shifts::extract;
use crate::mul::bits::{Bits, trimmed};
use crate::poly::dense::{high, low};
use crate::threads::Workers;
use crate::thresholds::sparse::PACKED_ORDER;
use crate::{Result, memory};

/// The places of the ones.
fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(k, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| 64 * k + rest.trailing_zeros() as usize)
    })
}

impl Entries for Bits {
    type Item = u64;

    fn one(&self) -> u64 {
        1
    }

    fn iterative_order(&self, _: usize) -> usize {
        PACKED_ORDER
    }

    fn window(
        &self,
        [a, b]: [&PolyMatrix<u64>; 2],
        cols: usize,
        degrees: Range<usize>,
    ) -> Result<PolyMatrix<u64>> {
        // Only `b`'s words in `from..to` reach the window.
        let (mut out, len) = (PolyMatrix::zero(a.rows(), cols)?, a.len());
        let (from, to) =
            ((degrees.start / 64).saturating_sub(len), b.len().min(degrees.end.div_ceil(64)));
        let total = len + to.saturating_sub(from);
        let (start, end) = (degrees.start - 64 * from, (degrees.end - 64 * from).min(64 * total));
        let workers = Workers::for_words((out.entries.len() * a.cols).saturating_mul(total));
        try_each(workers, &mut out.entries, cols, &|i, out, _| {
            let (mut sums, mut product) =
                (memory::filled(0, cols * total)?, memory::filled(0, total)?);
            for (k, x) in a.row(i).iter().enumerate().filter(|(_, x)| !x.is_empty()) {
                for (sum, y) in sums.chunks_exact_mut(total).zip(b.row(k)) {
                    let y = high(low(y, to), from);
                    let product = &mut product[..x.len() + y.len()];
                    let wanted = product.len().min(start / 64)..product.len().min(end.div_ceil(64));
                    self.product_part(product, x, y, wanted.clone())?;
                    sum[wanted.clone()]
                        .iter_mut()
                        .zip(&product[wanted])
                        .for_each(|(sum, word)| *sum ^= word);
                }
            }
            for (out, sum) in out.iter_mut().zip(sums.chunks_exact(total.max(1))) {
                *out = trimmed(memory::collect(extract(sum, start, end.saturating_sub(start)))?);
            }
            Ok(())
        })?;
        Ok(out)
    }

    fn iterate(
        &self,
        degrees: &mut [usize],
        f: &PolyMatrix<u64>,
        order: usize,
        cols: usize,
    ) -> Result<PolyMatrix<u64>> {
        // A row is laid out as for elements, with each coefficient of the row in whole words.
        let (rows, [width, breadth]) = (f.rows(), [f.cols, cols].map(|bits| bits.div_ceil(64)));
        let split = order * width;
        let mut work = memory::try_collect(
            (0..rows).map(|_| memory::filled(0u64, split + (order + 1) * breadth)),
        )?;
        for (i, row) in work.iter_mut().enumerate() {
            for (j, entry) in f.row(i).iter().enumerate() {
                ones(entry)
                    .take_while(|&k| k < order)
                    .for_each(|k| row[k * width + j / 64] |= 1 << (j % 64));
            }
            if i < cols {
                row[split + i / 64] = 1 << (i % 64);
            }
        }
        let (mut ends, mut sorted, mut pivots) =
            (vec![split + breadth; rows], Vec::from_iter(0..rows), Vec::<(usize, usize)>::new());
        for start in (0..split).step_by(width) {
            sort_places(&mut sorted, degrees);
            for &i in &sorted {
                let mut row = std::mem::take(&mut work[i]);
                for &(pivot, j) in &pivots {
                    if row[start + j / 64] >> (j % 64) & 1 == 1 {
                        self.kernels.add(&mut row[start..], &work[pivot][start..ends[pivot]]);
                        ends[i] = ends[i].max(ends[pivot]);
                    }
                }
                pivots.extend(ones(&row[start..start + width]).next().map(|j| (i, j)));
                work[i] = row;
            }
            for (i, _) in pivots.drain(..) {
                work[i].copy_within(start..split - width, start + width);
                work[i].copy_within(split..ends[i], split + breadth);
                work[i][split..split + breadth].fill(0);
                (ends[i], degrees[i]) = (ends[i] + breadth, degrees[i] + 1);
            }
        }

        let mut basis = PolyMatrix::zero(rows, cols)?;
        for ((entries, row), end) in basis.entries.chunks_exact_mut(cols).zip(work).zip(ends) {
            let len = ((end - split) / breadth).div_ceil(64);
            let mut words = memory::filled(0, cols * len)?;
            for (k, coefficient) in row[split..end].chunks_exact(breadth).enumerate() {
                ones(coefficient).for_each(|j| words[j * len + k / 64] |= 1 << (k % 64));
            }
            entries
                .iter_mut()
                .zip(words.chunks_exact(len))
                .for_each(|(entry, words)| *entry = trimmed(words.to_vec()));
        }
        Ok(basis)
    }
}
