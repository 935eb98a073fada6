//! Elimination over Z/n, where the ordinary one has met a zero divisor.
//!
//! Most rows have a unit somewhere, and those go through the fast echelon form. What they leave of
//! the others is made triangular by Euclid's algorithm on rows. For solving, the multiple of each
//! pivot's row that kills the pivot joins the rows below. That is Howell's property, and with it back
//! substitution never gets stuck.

use super::Matrix;
use crate::linalg::echelon::{Echelon, Elements, Storage};
use crate::linalg::is_odd;
use crate::memory::{collect, try_collect};
use crate::mul::products::Products;
use crate::ring::integers::Pivot;
use crate::ring::slices::Slices;
use crate::{PolyRing, Result, memory};

/// The column where a row starts, its entry there, and the row.
type Row<E> = (usize, Pivot<E>, Vec<E>);

pub(super) struct Howell<'a, R: PolyRing> {
    ring: &'a R,
    units: Echelon<R::Elem>,
    /// The other rows, in the free columns of `units`.
    rows: Vec<Row<R::Elem>>,
    /// For a square matrix without Howell's property.
    pub determinant: R::Elem,
}

impl<'a, R: PolyRing> Howell<'a, R> {
    /// Reduces `a`. With so many right-hand `sides` as its last columns, it gets Howell's property.
    pub fn new(a: &'a Matrix<R>, sides: Option<usize>) -> Result<Self> {
        let (ring, products) = (&a.ring, a.ring.products());
        let (slices, integers) = (ring.slices(), products.integers());
        let storage = Elements { ring, units_before: Some(sides.unwrap_or(0)) };
        let units = storage.echelon(&a.entries, a.rows, a.cols)?;
        let mut order = memory::with_capacity(a.rows)?;
        order.extend(
            units
                .rows
                .iter()
                .copied()
                .chain((0..a.rows).filter(|i| units.rows.binary_search(i).is_err())),
        );
        let mut others = memory::with_capacity((a.rows - units.rank()) * a.cols)?;
        order[units.rank()..].iter().for_each(|&i| others.extend_from_slice(a.row(i)));
        let rest = units.clear(&storage, &others, a.rows - units.rank())?;
        let mut pending = try_collect(rest.chunks(units.free.len().max(1)).map(memory::copied))?;

        let mut is_negative =
            is_odd(&order)? != is_odd(&[&units.pivots[..], &units.free].concat())?;
        let (mut determinant, mut rows) = (units.minor.clone(), Vec::new());
        for j in 0..units.free.len() {
            let Some(place) = pending.iter().position(|row| !ring.is_zero(&row[j])) else {
                determinant = ring.zero();
                continue;
            };
            let mut top = pending.remove(place);
            let mut pivot = Pivot::new(ring, integers, &top[j])?;
            is_negative ^= place % 2 == 1;
            for row in &mut pending {
                while !ring.is_zero(&row[j]) {
                    let exact = pivot.divide(ring, integers, &row[j]);
                    let rounded =
                        || integers.map(|integers| integers.div_rem(&row[j], &top[j])[0].clone());
                    let quotient = exact.or_else(rounded).expect("only Z/n has such pivots");
                    slices.add_scaled(&mut row[j..], &top[j..], &ring.neg(&quotient));
                    if !ring.is_zero(&row[j]) {
                        std::mem::swap(row, &mut top);
                        (pivot, is_negative) = (Pivot::new(ring, integers, &top[j])?, !is_negative);
                    }
                }
            }
            if let (Some([_, annihilator]), Some(_)) = (&pivot.ideal, sides) {
                let mut multiple = memory::copied(&top)?;
                slices.scale(&mut multiple, annihilator);
                memory::push(&mut pending, multiple)?;
            }
            determinant = ring.mul(&determinant, &top[j]);
            memory::push(&mut rows, (j, pivot, top))?;
        }
        let determinant = if is_negative { ring.neg(&determinant) } else { determinant };
        Ok(Self { ring, units, rows, determinant })
    }

    /// Vectors that the matrix takes to zero, as columns. Each has one of the `given` values in a
    /// free column, and otherwise is zero there but at the pivots before it.
    fn complete(&self, given: &[(usize, R::Elem)]) -> Result<Matrix<R>> {
        let (ring, Echelon { pivots, free, entries, .. }, count) =
            (self.ring, &self.units, given.len());
        let (products, mut y) = (ring.products(), Matrix::zero(ring, free.len(), count)?);
        given.iter().enumerate().for_each(|(k, (j, value))| y.row_mut(*j)[k] = value.clone());
        let mut sums = memory::filled(ring.zero(), count)?;
        for (j, pivot, row) in self.rows.iter().rev() {
            products.matrix_product(
                &mut sums,
                &row[*j..],
                &y.entries[j * count..],
                (1, free.len() - j, count),
            )?;
            for (y, sum) in y.row_mut(*j).iter_mut().zip(&sums) {
                *y = ring.sub(
                    y,
                    &pivot.divide(ring, products.integers(), sum).expect("Howell's property"),
                );
            }
        }
        let mut dependent =
            Matrix::new(ring, pivots.len(), free.len(), memory::copied(entries)?)?.times(&y)?;
        ring.slices().neg(&mut dependent.entries);
        let mut x = Matrix::zero(ring, pivots.len() + free.len(), count)?;
        pivots
            .iter()
            .chain(free)
            .zip(dependent.rows().chain(y.rows()))
            .for_each(|(&j, row)| x.row_mut(j).clone_from_slice(row));
        Ok(x)
    }

    /// The columns of the unknowns, without the rows of so many `sides`.
    fn unknowns(&self, given: &[(usize, R::Elem)], sides: usize) -> Result<Matrix<R>> {
        let mut x = self.complete(given)?;
        x.rows -= sides;
        x.entries.truncate(x.rows * x.cols);
        Ok(x)
    }

    /// A solution for each of the `sides`, if all have one.
    pub fn solution(&self, sides: usize) -> Result<Option<Matrix<R>>> {
        let (first, minus_one) = (self.units.free.len() - sides, self.ring.neg(&self.ring.one()));
        if self.rows.last().is_some_and(|row| row.0 >= first) {
            return Ok(None);
        }
        self.unknowns(&collect((first..first + sides).map(|j| (j, minus_one.clone())))?, sides)
            .map(Some)
    }

    /// Rows that generate the kernel of the matrix without its `sides`.
    pub fn kernel(&self, sides: usize) -> Result<Matrix<R>> {
        let least_multiple = |j: usize| match self.rows.binary_search_by_key(&j, |row| row.0) {
            Ok(i) => self.rows[i].1.ideal.as_ref().map(|[_, annihilator]| (j, annihilator.clone())),
            Err(_) => Some((j, self.ring.one())),
        };
        let mut given = memory::with_capacity(self.units.free.len())?;
        given.extend((0..self.units.free.len() - sides).filter_map(least_multiple));
        self.unknowns(&given, sides)?.transpose()
    }
}
