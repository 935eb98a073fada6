//! Elimination on rows of elements.

use super::{Echelon, Storage};
use crate::mul::products::Products;
use crate::ring::slices::Slices;
use crate::thresholds::linalg::{ELIMINATION_ROWS, UNIT_TRIES};
use crate::{PolyRing, Result, memory};

pub(in crate::linalg) struct Elements<'a, R> {
    pub ring: &'a R,
    /// With this, a pivot is any unit before the last so many columns, and a row without one is passed
    /// over. The form is then no longer triangular.
    pub units_before: Option<usize>,
}

impl<R: PolyRing> Storage for Elements<'_, R> {
    type Item = R::Elem;

    const ROWS: [usize; 2] = [ELIMINATION_ROWS, 4];

    fn stride(&self, cols: usize) -> usize {
        cols
    }

    fn by_rows(&self, a: &[R::Elem], cols: usize) -> Result<Echelon<R::Elem>> {
        let (ring, slices, mut a) = (self.ring, self.ring.slices(), memory::copied(a)?);
        let (mut rows, mut pivots, mut minor) = (Vec::new(), Vec::new(), ring.one());
        for i in 0..a.len().checked_div(cols).unwrap_or(0) {
            let (above, rest) = a.split_at_mut(i * cols);
            let (row, below) = rest.split_at_mut(cols);
            let mut nonzero =
                (0..cols - self.units_before.unwrap_or(0)).filter(|&j| !ring.is_zero(&row[j]));
            let Some(first) = nonzero.clone().next() else { continue };
            let unit = |j: usize| Some((j, ring.inv(&row[j]).ok()?));
            let (j, inverse) = match self.units_before {
                None => (first, ring.inv(&row[first])?),
                Some(_) => match nonzero.by_ref().take(UNIT_TRIES).find_map(unit) {
                    Some(unit) => unit,
                    None => continue,
                },
            };
            minor = ring.mul(&minor, &row[j]);
            // Beside an identity, most rows end in zeros.
            let end = slices.trim(row).len();
            let row = &mut row[first..end];
            slices.scale(row, &inverse);
            for other in above.chunks_exact_mut(cols).chain(below.chunks_exact_mut(cols)) {
                if !ring.is_zero(&other[j]) {
                    let factor = ring.neg(&other[j]);
                    slices.add_scaled(&mut other[first..], row, &factor);
                }
            }
            rows.push(i);
            pivots.push(j);
        }
        let mut free = memory::with_capacity(cols - pivots.len())?;
        free.extend((0..cols).filter(|j| !pivots.contains(j)));
        let entries = select(rows.iter().map(|i| &a[i * cols..][..cols]), &free)?;
        Ok(Echelon { rows, pivots, free, entries, minor })
    }

    fn select(&self, a: &[R::Elem], cols: usize, columns: &[usize]) -> Result<Vec<R::Elem>> {
        select(a.chunks_exact(cols), columns)
    }

    fn sub_product(
        &self,
        x: &mut [R::Elem],
        mut a: Vec<R::Elem>,
        b: &[R::Elem],
        shape: (usize, usize, usize),
    ) -> Result<()> {
        // Triangular and block matrices have much that needs no clearing.
        let slices = self.ring.slices();
        if slices.trim(&a).is_empty() || slices.trim(b).is_empty() {
            return Ok(());
        }
        slices.neg(&mut a);
        self.ring.products().add_matrix_product(x, [&a, b], shape)
    }

    fn complete(&self, joined: Echelon<R::Elem>, minor: &R::Elem) -> Result<Echelon<R::Elem>> {
        Ok(Echelon { minor: self.ring.mul(&joined.minor, minor), ..joined })
    }
}

/// The given columns of some rows.
pub(in crate::linalg) fn select<'a, E: Clone + 'a>(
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
