//! The reduced row echelon form, by divide and conquer on the rows.
//!
//! The upper half is reduced, cleared from the lower half by one matrix product, and after the
//! lower half is reduced in turn, that is cleared from the upper half by another. Only the columns
//! without a pivot are stored, so an `n` by `n` matrix takes the `n^3 / 3` products of an LU
//! factorization, and `O(n^2.81)` once Strassen's recursion sets in.

use super::is_odd;
use crate::mul::products::Products;
use crate::ring::slices::Slices;
use crate::thresholds::linalg::ELIMINATION_ROWS;
use crate::{PolyRing, Result, memory};

/// A matrix's reduced row echelon form, with its rows in the order of those that they came from.
pub(super) struct Echelon<E> {
    /// The rows that do not depend on earlier ones, in rising order.
    pub rows: Vec<usize>,
    /// The column of the leading 1 that each of them ends up with.
    pub pivots: Vec<usize>,
    /// The other columns, in rising order.
    pub free: Vec<usize>,
    /// The reduced rows in those columns.
    pub entries: Vec<E>,
    /// The determinant of `rows` in the columns `pivots`, in that order.
    minor: E,
}

impl<E: Clone> Echelon<E> {
    /// Reduces a `rows` by `cols` matrix. Fails only if a leading entry is no unit.
    pub fn new<R: PolyRing<Elem = E>>(ring: &R, a: &[E], rows: usize, cols: usize) -> Result<Self> {
        if rows <= ELIMINATION_ROWS || cols == 0 {
            return Self::by_rows(ring, a, cols);
        }
        let half = (rows / 2).next_multiple_of(4);
        let (upper, lower) = a.split_at(half * cols);
        let mut top = Self::new(ring, upper, half, cols)?;
        let lower = top.clear(ring, lower, rows - half)?;
        let bottom = Self::new(ring, &lower, rows - half, top.free.len())?;
        drop(lower);

        let mut entries = bottom.clear(ring, &top.entries, top.rank())?;
        append(&mut entries, bottom.entries.iter().cloned())?;
        append(&mut top.rows, bottom.rows.iter().map(|i| half + i))?;
        append(&mut top.pivots, bottom.pivots.iter().map(|&j| top.free[j]))?;
        let mut free = bottom.free;
        free.iter_mut().for_each(|j| *j = top.free[*j]);
        Ok(Self { free, entries, minor: ring.mul(&top.minor, &bottom.minor), ..top })
    }

    /// Gauss and Jordan's elimination, for a few rows.
    fn by_rows<R: PolyRing<Elem = E>>(ring: &R, a: &[E], cols: usize) -> Result<Self> {
        let (slices, mut a) = (ring.slices(), memory::copied(a)?);
        let (mut rows, mut pivots, mut minor) = (Vec::new(), Vec::new(), ring.one());
        for i in 0..a.len().checked_div(cols).unwrap_or(0) {
            let (above, rest) = a.split_at_mut(i * cols);
            let (row, below) = rest.split_at_mut(cols);
            let Some(j) = row.iter().position(|x| !ring.is_zero(x)) else { continue };
            let inverse = ring.inv(&row[j])?;
            minor = ring.mul(&minor, &row[j]);
            slices.scale(&mut row[j..], &inverse);
            for other in above.chunks_exact_mut(cols).chain(below.chunks_exact_mut(cols)) {
                if !ring.is_zero(&other[j]) {
                    let factor = ring.neg(&other[j]);
                    slices.add_scaled(&mut other[j..], &row[j..], &factor);
                }
            }
            rows.push(i);
            pivots.push(j);
        }
        let mut free = memory::with_capacity(cols - pivots.len())?;
        free.extend((0..cols).filter(|j| !pivots.contains(j)));
        let entries = select(rows.iter().map(|i| &a[i * cols..][..cols]), &free)?;
        Ok(Self { rows, pivots, free, entries, minor })
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The determinant of the first `size` columns of a matrix with `size` rows and no pivot past
    /// those columns.
    pub fn determinant<R: PolyRing<Elem = E>>(&self, ring: &R, size: usize) -> Result<E> {
        if self.rank() < size {
            return Ok(ring.zero());
        }
        Ok(if is_odd(&self.pivots)? { ring.neg(&self.minor) } else { self.minor.clone() })
    }

    /// Reduced row `i`, in the free columns.
    pub fn row(&self, i: usize) -> &[E] {
        &self.entries[i * self.free.len()..][..self.free.len()]
    }

    /// The free columns of the `count` rows of `a`, once their pivot columns are eliminated.
    fn clear<R: PolyRing<Elem = E>>(&self, ring: &R, a: &[E], count: usize) -> Result<Vec<E>> {
        if self.free.is_empty() {
            return Ok(Vec::new());
        }
        let rows = a.chunks_exact(self.rank() + self.free.len());
        let (factors, mut rest) = (select(rows.clone(), &self.pivots)?, select(rows, &self.free)?);
        let mut product = memory::filled(ring.zero(), rest.len())?;
        let shape = (count, self.rank(), self.free.len());
        ring.products().matrix_product(&mut product, &factors, &self.entries, shape)?;
        ring.slices().sub(&mut rest, &product);
        Ok(rest)
    }
}

fn append<T>(items: &mut Vec<T>, more: impl ExactSizeIterator<Item = T>) -> Result<()> {
    let len = items.len() + more.len();
    items.try_reserve_exact(more.len()).map_err(|_| memory::out_of_memory::<T>(len))?;
    items.extend(more);
    Ok(())
}

/// The given columns of some rows.
pub(super) fn select<'a, E: Clone + 'a>(
    rows: impl ExactSizeIterator<Item = &'a [E]>,
    columns: &[usize],
) -> Result<Vec<E>> {
    let mut entries = memory::with_capacity(rows.len() * columns.len())?;
    let consecutive = columns.windows(2).all(|pair| pair[0] + 1 == pair[1]);
    for row in rows {
        match columns.first() {
            Some(&first) if consecutive => {
                entries.extend_from_slice(&row[first..][..columns.len()])
            }
            _ => entries.extend(columns.iter().map(|&j| row[j].clone())),
        }
    }
    Ok(entries)
}
