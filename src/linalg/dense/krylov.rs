//! The characteristic polynomial of a generic matrix, by matrix products.
//!
//! The first `k` unit rows and their images under the powers of the matrix, `n` rows in all, are
//! usually a basis. How the next `k` depend on them is a `k` by `k` matrix of polynomials, whose
//! determinant is the answer.

use super::Matrix;
use super::elimination::has_dependent_start;
use crate::mul::products::Products;
use crate::poly::{Poly, dense};
use crate::ring::Factorials;
use crate::ring::slices::Slices;
use crate::thresholds::linalg::{KRYLOV_SIZE, krylov_block};
use crate::{PolyRing, Result, memory};

impl<R: PolyRing> Matrix<R> {
    /// The polynomial, and whether a single row's images were a basis, which proves it minimal. `None`
    /// if the square matrix is tiny or has some structure.
    pub(super) fn generic_polynomial(&self) -> Result<Option<(Poly<R>, bool)>> {
        let (ring, n) = (&self.ring, self.rows);
        if n < KRYLOV_SIZE
            || 4 * self.entries.iter().filter(|x| ring.is_zero(x)).count() > n * n
            || has_dependent_start(ring, &self.entries, n)
        {
            return Ok(None);
        }
        // The determinant of a wider block comes from its values at 0 to `n`.
        let k = Some(krylov_block(n)).filter(|&k| k > 1 && Factorials::new(ring, n).is_ok());
        let k = k.unwrap_or(1);
        let Some(relations) = self.krylov_relations(k)? else { return Ok(None) };

        // Row `i k + j` of the relations has the coefficients of `x^i` in row `j` of the matrix.
        let len = (n + k).div_ceil(k);
        let mut coefficients = dense::padded(ring, &relations.entries, len * k * k)?;
        (0..k).for_each(|r| coefficients[(n + r) * k + r] = ring.neg(&ring.one()));
        if k == 1 {
            ring.slices().neg(&mut coefficients);
            return Ok(Some((Poly::from_reduced(ring, coefficients), true)));
        }
        let (points, mut powers) =
            (dense::integers(ring, n + 1)?, memory::with_capacity((n + 1) * len)?);
        for x in &points {
            powers.append(&mut dense::powers(ring, x, len)?);
        }
        let values = Self::new(ring, n + 1, len, powers)?.times(&Self::new(
            ring,
            len,
            k * k,
            coefficients,
        )?)?;
        let determinants = memory::try_collect(
            values.rows().map(|entries| Self::new(ring, k, k, entries)?.determinant()),
        )?;
        Poly::interpolate(ring, &points, &determinants)?.monic().map(|f| Some((f, false)))
    }

    /// A column for each of the `k` rows after the first `n`, which makes it from those.
    fn krylov_relations(&self, k: usize) -> Result<Option<Self>> {
        let (ring, n) = (&self.ring, self.rows);
        let mut rows = memory::filled(ring.zero(), (n + k).next_multiple_of(k) * n)?;
        (0..k).for_each(|j| rows[j * n + j] = ring.one());
        rows[k * n..2 * k * n].clone_from_slice(&self.entries[..k * n]);
        for start in (2 * k * n..rows.len()).step_by(k * n) {
            let (last, next) = rows[start - k * n..][..2 * k * n].split_at_mut(k * n);
            ring.products().matrix_product(next, last, &self.entries, (k, n, n))?;
        }
        let basis = Self::new(ring, n, n, &rows[..n * n])?.transpose()?;
        let next = Self::new(ring, k, n, &rows[n * n..][..k * n])?.transpose()?;
        drop(rows);
        // A zero divisor is as good a reason for the other method as a zero.
        let solved = basis.divide(&next).ok().flatten();
        Ok(solved.filter(|(_, determinant)| !ring.is_zero(determinant)).map(|(x, _)| x))
    }
}
