//! The half-gcd: the quotients whose degrees add up to at most `k` depend only on the top `2k + 1`
//! coefficients, and are found in two halves, in `O(M(k) log k)`.
//!
//! The first half has a power of two as its budget, so that all of a level's products are cyclic
//! of one length: two middle products for the second half's operands, and the product of the two
//! matrices, whose one wrapped coefficient is known. That product's transforms are half of those
//! that the level above needs.

use polyntt_kernels::euclid::Keep;

use super::classical::{self, Trace};
use super::matrix::{self, Matrix, Pair};
use crate::mul::products::{Products, Shape, Spectrum};
use crate::poly::cyclic::{Shared, both, workers};
use crate::poly::dense::{self, high, low};
use crate::ring::slices::Slices;
use crate::thresholds::poly::SHORT_FACTOR;
use crate::{PolyRing, Result};

type Spectra<E> = [[Spectrum<E>; 2]; 2];

/// The matrix that takes two remainders to two later ones.
pub(super) struct Jump<E> {
    pub rows: Matrix<E>,
    /// The leading coefficient of the first of the later remainders.
    lead: E,
    /// Cyclic transforms of the entries, where they came for free.
    images: [[Shared<E>; 2]; 2],
}

/// The jump over the quotients whose degrees add up to at most `k`, or `None` if the first is
/// larger. `a` has degree `2k`, and `b` less.
pub(super) fn half_gcd<R: PolyRing>(
    ring: &R,
    [a, b]: [&[R::Elem]; 2],
    trace: &mut Trace<R::Elem>,
) -> Result<Option<Jump<R::Elem>>> {
    let (k, b) = (a.len() / 2, ring.slices().trim(b));
    if b.len() <= k {
        return Ok(None);
    }
    if k <= ring.products().thresholds().half_gcd {
        let rows =
            classical::run(ring, [a, b], k, Keep { remainders: false, cofactors: true }, trace)?;
        return Ok(Some(Jump::new(rows.cofactors, rows.lead)));
    }
    let len = k.next_power_of_two();
    let (half, shape) = (len / 2, Shape::cyclic(len, len + 2));
    let shared = k - half > SHORT_FACTOR && ring.products().transforms(shape);

    let mut first = half_gcd(ring, [a, b].map(|x| high(x, 2 * (k - half))), trace)?
        .unwrap_or_else(|| Jump::new(matrix::identity(ring), a[2 * k].clone()));
    let mut spectra = (shared && first.degree() > SHORT_FACTOR)
        .then(|| first.spectra(ring, shape))
        .transpose()?;
    let [mut c, mut d] = first.middle(ring, [a, b], spectra.as_ref())?;
    if d.len() <= c.len() / 2 {
        return Ok(Some(first));
    }
    if first.degree() < half {
        // The next quotient straddles the two halves.
        let (q, r) = trace.divide(ring, &c, &d)?;
        first = Jump::new(matrix::advance(ring, first.rows, &q)?, d[d.len() - 1].clone());
        (c, d, spectra) = (d, r, None);
    }
    let skip = c.len() - 1 - 2 * (k - first.degree());
    let Some(second) = half_gcd(ring, [&c, &d].map(|x| high(x, skip)), trace)? else {
        return Ok(Some(first));
    };
    drop((c, d));
    if !shared || second.degree() <= SHORT_FACTOR {
        let mut rows = matrix::product(ring, &second.rows, &first.rows)?;
        return Ok(Some(Jump::new([0, 1].map(|i| std::mem::take(&mut rows[i])), second.lead)));
    }
    let spectra = spectra.map_or_else(|| first.spectra(ring, shape), Ok)?;
    second.after(ring, &first, &spectra).map(Some)
}

impl<E: Clone + Send + Sync> Jump<E> {
    fn new(rows: Matrix<E>, lead: E) -> Self {
        Self { rows, lead, images: Default::default() }
    }

    /// The sum of the quotients' degrees. Only the last entry has this degree; the rest have less.
    fn degree(&self) -> usize {
        self.rows[1][1].len() - 1
    }

    fn row_spectra<R: PolyRing<Elem = E>>(
        &self,
        ring: &R,
        shape: Shape,
        i: usize,
    ) -> Result<[Spectrum<E>; 2]> {
        let entry = |j: usize| match &self.images[i][j] {
            Some(half) => ring.products().double(shape, half, &self.rows[i][j]),
            None => ring.products().transform(shape, &self.rows[i][j]),
        };
        Ok([entry(0)?, entry(1)?])
    }

    fn spectra<R: PolyRing<Elem = E>>(&self, ring: &R, shape: Shape) -> Result<Spectra<E>> {
        both(workers(shape.len), |i| self.row_spectra(ring, shape, i))
    }

    /// The coefficients of the later remainders that the tops `operands` determine: those from the
    /// jump's degree on.
    fn middle<R: PolyRing<Elem = E>>(
        &self,
        ring: &R,
        operands: [&[E]; 2],
        spectra: Option<&Spectra<E>>,
    ) -> Result<Pair<E>> {
        let (products, degree) = (ring.products(), self.degree());
        let count = operands[0].len() - 1 - 2 * degree;
        let Some(spectra) = spectra else {
            let row =
                |i| matrix::plain_window(ring, &self.rows[i], operands, degree, count + 1 - i);
            return Ok([row(0)?, row(1)?]);
        };
        let shape = spectra[0][0].shape;
        let piece = |start: usize, out: [&mut [E]; 2]| {
            if out[0].is_empty() {
                return Ok(());
            }
            let transform =
                |x| products.transform(shape, low(high(x, start), degree + out[0].len()));
            let column = [transform(operands[0])?, transform(operands[1])?];
            let mut sum = products.spectrum(shape)?;
            spectra.iter().zip(out).try_for_each(|(row, out)| {
                products.multiply_pairs(&mut sum, row.each_ref(), column.each_ref())?;
                products.inverse(out, &mut sum, degree)
            })
        };
        let (mut c, mut d) = (dense::zeros(ring, count + 1)?, dense::zeros(ring, count)?);
        c[count] = self.lead.clone();
        let step = count.min(shape.len - degree);
        let ((c0, c1), (d0, d1)) = (c[..count].split_at_mut(step), d.split_at_mut(step));
        let (first, second) =
            workers(shape.len).join(|_| piece(0, [c0, d0]), |_| piece(step, [c1, d1]));
        first.and(second).map(|()| [c, dense::trimmed(ring, d)])
    }

    /// The jump `first`, given with its `spectra`, and then this one.
    fn after<R: PolyRing<Elem = E>>(
        self,
        ring: &R,
        first: &Self,
        spectra: &Spectra<E>,
    ) -> Result<Self> {
        let (products, shape) = (ring.products(), spectra[0][0].shape);
        let degree = self.degree() + first.degree();
        let [mut upper, mut lower] = both(workers(shape.len), |i| {
            let (row, mut sum) = (self.row_spectra(ring, shape, i)?, products.spectrum(shape)?);
            let mut entry = |j: usize| {
                products.multiply_pairs(
                    &mut sum,
                    row.each_ref(),
                    [&spectra[0][j], &spectra[1][j]],
                )?;
                let (image, mut entry) =
                    (products.retain(&sum)?, dense::zeros(ring, degree + i * j)?);
                products.inverse(&mut entry[..shape.len.min(degree + i * j)], &mut sum, 0)?;
                Ok((entry, image))
            };
            Ok([entry(0)?, entry(1)?])
        })?;
        if degree == shape.len {
            let t = &mut lower[1].0;
            t[degree] =
                ring.mul(&self.rows[1][1][self.degree()], &first.rows[1][1][first.degree()]);
            t[0] = ring.sub(&t[0], &t[degree]);
        }
        let images = [&mut upper, &mut lower].map(|row| row.each_mut().map(|entry| entry.1.take()));
        let rows = [upper, lower].map(|row| row.map(|entry| dense::trimmed(ring, entry.0)));
        Ok(Self { rows, lead: self.lead, images })
    }

    /// The later remainders, from the whole earlier ones. They are short, so products may wrap.
    pub fn apply<R: PolyRing<Elem = E>>(&self, ring: &R, operands: [&[E]; 2]) -> Result<Pair<E>> {
        let (products, degree) = (ring.products(), operands[0].len() - 1 - self.degree());
        let len = degree.next_power_of_two();
        let shape = Shape::cyclic(len, 2 * (self.degree() + 1) * operands[0].len().div_ceil(len));
        if self.degree() <= SHORT_FACTOR || !products.transforms(shape) {
            let row = |i| matrix::plain_window(ring, &self.rows[i], operands, 0, degree + 1 - i);
            return Ok([row(0)?, row(1)?]);
        }
        let column = both(workers(len), |i| products.transform(shape, operands[i]))?;
        let [mut c, d] = both(workers(len), |i| {
            let fresh;
            let row = match &self.images[i] {
                [Some(s), Some(t)] if s.shape.len == len => [s, t],
                _ => {
                    fresh = self.row_spectra(ring, shape, i)?;
                    fresh.each_ref()
                }
            };
            let (mut sum, mut out) = (products.spectrum(shape)?, dense::zeros(ring, degree + 1)?);
            products.multiply_pairs(&mut sum, row, column.each_ref())?;
            products.inverse(&mut out[..degree], &mut sum, 0).map(|()| out)
        })?;
        c[degree] = self.lead.clone();
        if degree == len {
            c[0] = ring.sub(&c[0], &self.lead);
        }
        Ok([c, dense::trimmed(ring, d)])
    }
}
