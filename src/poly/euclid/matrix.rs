//! The two by two matrices of cofactors, and their products with shared transforms.

use crate::mul::products::{Products, Shape, Spectrum};
use crate::poly::cyclic::{both, workers};
use crate::poly::dense;
use crate::thresholds::poly::SHORT_FACTOR;
use crate::{PolyRing, Result};

/// Two polynomials without leading zeros: a row `[s, t]`, or a column of remainders.
pub(crate) type Pair<E> = [Vec<E>; 2];

/// Two rows.
pub(crate) type Matrix<E> = [Pair<E>; 2];

pub(super) fn identity<R: PolyRing>(ring: &R) -> Matrix<R::Elem> {
    [[vec![ring.one()], Vec::new()], [Vec::new(), vec![ring.one()]]]
}

/// The rows after one more division, with the quotient `q`.
pub(super) fn advance<R: PolyRing>(
    ring: &R,
    [[s, t], second]: Matrix<R::Elem>,
    q: &[R::Elem],
) -> Result<Matrix<R::Elem>> {
    let next =
        |old, last: &[R::Elem]| dense::difference(ring, old, &ring.products().product(q, last)?);
    let third = [next(s, &second[0])?, next(t, &second[1])?];
    Ok([second, third])
}

/// `len` coefficients of `row[0] column[0] + row[1] column[1]` from `start` on, by plain products.
pub(super) fn plain_window<R: PolyRing>(
    ring: &R,
    row: &Pair<R::Elem>,
    column: [&[R::Elem]; 2],
    start: usize,
    len: usize,
) -> Result<Vec<R::Elem>> {
    let term = |i: usize| ring.products().window_vec(&row[i], column[i], start, len);
    dense::sum(ring, term(0)?, &term(1)?)
}

/// The product of one or two `rows` and the matrix `right`.
pub(super) fn product<R: PolyRing>(
    ring: &R,
    rows: &[Pair<R::Elem>],
    right: &Matrix<R::Elem>,
) -> Result<Vec<Pair<R::Elem>>> {
    let longest = |rows: &[Pair<R::Elem>]| rows.iter().flatten().map(Vec::len).max().unwrap_or(0);
    let (left_len, right_len) = (longest(rows), longest(right));
    let (len, short) = ((left_len + right_len).saturating_sub(1), left_len.min(right_len));
    let (products, shape) = (ring.products(), Shape::exact(len, 2 * short));
    if short <= SHORT_FACTOR.max(len / 16) || !products.transforms(shape) {
        let entry = |row, j: usize| plain_window(ring, row, [&right[0][j], &right[1][j]], 0, len);
        return rows.iter().map(|row| Ok([entry(row, 0)?, entry(row, 1)?])).collect();
    }
    let workers = workers(len);
    let transform =
        |pair: [&Vec<R::Elem>; 2]| both(workers, |i| products.transform(shape, pair[i]));
    let columns =
        [transform([&right[0][0], &right[1][0]])?, transform([&right[0][1], &right[1][1]])?];
    let times = |row: [Spectrum<R::Elem>; 2]| {
        both(workers, |j| {
            let (mut sum, mut entry) = (products.spectrum(shape)?, dense::zeros(ring, len)?);
            products.multiply_pairs(&mut sum, row.each_ref(), columns[j].each_ref())?;
            products.inverse(&mut entry, &mut sum, 0)?;
            Ok(dense::trimmed(ring, entry))
        })
    };
    rows.iter().map(|row| times(transform(row.each_ref())?)).collect()
}
