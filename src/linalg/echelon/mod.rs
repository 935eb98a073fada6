//! The reduced row echelon form, by divide and conquer on the rows.
//!
//! The upper half is reduced, cleared from the lower half by one matrix product, and after the
//! lower half is reduced in turn, that is cleared from the upper half by another. Only the columns
//! without a pivot are stored, so an `n` by `n` matrix takes the `n^3 / 3` products of an LU
//! factorization, and `O(n^2.81)` once Strassen's recursion sets in.

mod elements;
mod packed;

pub(super) use self::elements::{Elements, select};
use super::is_odd;
use crate::mul::products::Products;
use crate::thresholds::bits::PACKED_SIZE;
use crate::{PolyRing, Result, memory};

/// A matrix's reduced row echelon form, with its rows in the order of those that they came from,
/// or if they are packed, of their pivots.
pub(crate) struct Echelon<E> {
    /// The rows that do not depend on earlier ones.
    pub rows: Vec<usize>,
    /// The column of the leading 1 that each of them ends up with.
    pub pivots: Vec<usize>,
    /// The other columns, in rising order.
    pub free: Vec<usize>,
    /// The reduced rows in those columns.
    pub entries: Vec<E>,
    /// The determinant of `rows` in the columns `pivots`, in that order.
    pub minor: E,
}

/// A way to store rows: as elements, or as packed bits.
pub(crate) trait Storage: Sized {
    type Item: Clone;

    /// The most rows for `by_rows`, and what the recursion cuts at a multiple of.
    const ROWS: [usize; 2];

    /// The items in a row.
    fn stride(&self, cols: usize) -> usize;
    /// Gauss and Jordan's elimination, for a few rows or for no columns.
    fn by_rows(&self, a: &[Self::Item], cols: usize) -> Result<Echelon<Self::Item>>;
    /// Some of the `cols` columns of `a`.
    fn select(&self, a: &[Self::Item], cols: usize, columns: &[usize]) -> Result<Vec<Self::Item>>;
    /// `x -= a b`, for matrices of this shape.
    fn sub_product(
        &self,
        x: &mut [Self::Item],
        a: Vec<Self::Item>,
        b: &[Self::Item],
        shape: (usize, usize, usize),
    ) -> Result<()>;
    /// Completes the join of two forms, which has only the minor of the upper one.
    fn complete(
        &self,
        joined: Echelon<Self::Item>,
        minor: &Self::Item,
    ) -> Result<Echelon<Self::Item>>;

    /// Reduces a `rows` by `cols` matrix. Fails only if a leading entry is no unit.
    fn echelon(&self, a: &[Self::Item], rows: usize, cols: usize) -> Result<Echelon<Self::Item>> {
        if rows <= Self::ROWS[0] || cols == 0 {
            return self.by_rows(a, cols);
        }
        let half = (rows / 2).next_multiple_of(Self::ROWS[1]);
        let (upper, lower) = a.split_at(half * self.stride(cols));
        let mut top = self.echelon(upper, half, cols)?;
        let lower = top.clear(self, lower, rows - half)?;
        let bottom = self.echelon(&lower, rows - half, top.free.len())?;
        drop(lower);

        let mut entries = bottom.clear(self, &top.entries, top.rank())?;
        memory::append(&mut entries, bottom.entries.iter().cloned())?;
        memory::append(&mut top.rows, bottom.rows.iter().map(|i| half + i))?;
        memory::append(&mut top.pivots, bottom.pivots.iter().map(|&j| top.free[j]))?;
        let mut free = bottom.free;
        free.iter_mut().for_each(|j| *j = top.free[*j]);
        self.complete(Echelon { free, entries, ..top }, &bottom.minor)
    }
}

impl<E: Clone> Echelon<E> {
    /// See [`Storage::echelon`].
    pub fn new<R: PolyRing<Elem = E>>(ring: &R, a: &[E], rows: usize, cols: usize) -> Result<Self> {
        match ring.products().packing() {
            Some(packing) if rows.min(cols) >= PACKED_SIZE => packing
                .bits
                .echelon(&packing.pack_rows(a, cols)?, rows, cols)?
                .unpacked(ring, &packing),
            _ => Elements { ring, units_before: None }.echelon(a, rows, cols),
        }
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
    pub fn clear(&self, storage: &impl Storage<Item = E>, a: &[E], count: usize) -> Result<Vec<E>> {
        if self.free.is_empty() {
            return Ok(Vec::new());
        }
        let select = |columns| storage.select(a, self.rank() + self.free.len(), columns);
        let (factors, mut rest) = (select(&self.pivots)?, select(&self.free)?);
        let shape = (count, self.rank(), self.free.len());
        storage.sub_product(&mut rest, factors, &self.entries, shape).map(|()| rest)
    }
}
