//! Matrices of polynomials. A product transforms each entry once, and sums in the transform domain.

use polyntt_kernels::transform::Accumulate;

use super::try_each;
use crate::mul::products::{Products, Shape, Spectrum};
use crate::ring::slices::Slices;
use crate::threads::Workers;
use crate::thresholds::linalg::SPECTRUM_PRODUCTS_PER_WORD;
use crate::{PolyRing, Result, memory};

/// Polynomials row by row. An entry without coefficients is zero, and costs nothing in a product.
pub(super) struct PolyMatrix<E> {
    pub cols: usize,
    pub entries: Vec<Vec<E>>,
}

impl<E: Clone + Send + Sync> PolyMatrix<E> {
    /// The zero matrix, with at least one column.
    pub fn zero(rows: usize, cols: usize) -> Result<Self> {
        Ok(Self { cols, entries: memory::filled(Vec::new(), rows * cols)? })
    }

    pub fn rows(&self) -> usize {
        self.entries.len() / self.cols
    }

    pub fn row(&self, i: usize) -> &[Vec<E>] {
        &self.entries[i * self.cols..][..self.cols]
    }

    /// The length of the longest entry.
    pub fn len(&self) -> usize {
        self.entries.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The coefficients of degree `start..end` of `self` times the first `cols` columns of `other`.
    pub fn window<R: PolyRing<Elem = E>>(
        &self,
        ring: &R,
        other: &Self,
        cols: usize,
        (start, end): (usize, usize),
    ) -> Result<Self> {
        let (products, mut out) = (ring.products(), Self::zero(self.rows(), cols)?);
        // Only `other`'s coefficients in `from..to` reach the window.
        let len = self.len().max(1);
        let (from, to) = (start.saturating_sub(len - 1), other.len().min(end));
        let total = (len + to).saturating_sub(from + 1);
        let (start, end) = (start - from, (end - from).min(total));
        if from >= to || start >= end {
            return Ok(out);
        }
        let terms = self.cols * len.min(to - from);
        let wrapped = end.max(total - start).next_power_of_two();
        let shape = if wrapped <= total {
            Shape::cyclic(wrapped, terms)
        } else {
            Shape::exact(total, terms)
        };
        let work = (out.entries.len() * self.cols).saturating_mul(total);
        let workers = Workers::for_words(work / SPECTRUM_PRODUCTS_PER_WORD);

        let mut right: Vec<Option<Spectrum<E>>> = memory::with_capacity(self.cols * cols)?;
        right.resize_with(self.cols * cols, || None);
        try_each(workers, &mut right, 1, &|index, slot, _| {
            let entry = &other.row(index / cols)[index % cols];
            if entry.len() > from {
                slot[0] = Some(products.transform(shape, &entry[from..entry.len().min(to)])?);
            }
            Ok(())
        })?;

        try_each(workers, &mut out.entries, cols, &|i, out, _| {
            let mut left = Vec::new();
            for (k, entry) in self.row(i).iter().enumerate().filter(|(_, entry)| !entry.is_empty())
            {
                left.push((k, products.transform(shape, entry)?));
            }
            let mut sum = products.spectrum(shape)?;
            for (j, out) in out.iter_mut().enumerate() {
                let mut mode = Accumulate::Set;
                for (k, a) in &left {
                    if let Some(b) = &right[k * cols + j] {
                        products.multiply(&mut sum, a, b, mode)?;
                        mode = Accumulate::Add;
                    }
                }
                if mode == Accumulate::Add {
                    *out = memory::filled(ring.zero(), end - start)?;
                    products.inverse(out, &mut sum, start)?;
                    out.truncate(ring.slices().trim(out).len());
                }
            }
            Ok(())
        })?;
        Ok(out)
    }
}
