//! Recovering a secret.
//!
//! The shares of one element form a Reed-Solomon code word. A wrong share is at the same position
//! in all these words, so the decoder runs only until each is known: in between, `t` shares predict
//! the others and the secret by Lagrange's formula, a strip at a time.

use std::fmt;

use std::ops::Range;

use super::{Share, code, strip_len, uses_matrix};
use crate::codes::parameters::check_len;
use crate::ring::FiniteField;
use crate::ring::slices::Slices;
use crate::{Error, PolyRing, Result, Ring, memory};

/// A recovered secret, and the shares that disagreed with it.
#[derive(Clone, PartialEq, Eq)]
pub struct Recovery<E = u64> {
    pub(super) secret: Vec<E>,
    pub(super) wrong: Vec<usize>,
}

/// Leaves out the secret, which must not reach a log.
impl<E> fmt::Debug for Recovery<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recovery").field("wrong_shares", &self.wrong).finish_non_exhaustive()
    }
}

impl<E> Recovery<E> {
    /// The secret.
    pub fn secret(&self) -> &[E] {
        &self.secret
    }

    /// The secret, as a vector.
    pub fn into_secret(self) -> Vec<E> {
        self.secret
    }

    /// Where the wrong shares stand in the list that was given, in increasing order.
    pub fn wrong_shares(&self) -> &[usize] {
        &self.wrong
    }
}

/// The secret that all but at most `(n - threshold) / 2` of the `n` shares agree on. Each element
/// costs `O(M(n) log n)`.
///
/// # Errors
/// [`TooFewShares`](Error::TooFewShares); [`Undecodable`](Error::Undecodable) if there is no such
/// secret; the threshold is 0, a point is 0 or repeated, the shares differ in length or are not
/// reduced, or the ring is no field.
pub fn recover<F: FiniteField + PolyRing + 'static>(
    field: &F,
    shares: &[Share<F::Elem>],
    threshold: usize,
) -> Result<Recovery<F::Elem>> {
    let mut rows = memory::with_capacity(shares.len())?;
    rows.extend(shares.iter().map(|share| (share.point.clone(), share.values())));
    recover_rows(field, &rows, threshold)
}

/// A share's point and its values.
pub(super) type Row<'a, E> = (E, &'a [E]);

pub(super) fn recover_rows<F: FiniteField + PolyRing + 'static>(
    field: &F,
    rows: &[Row<F::Elem>],
    threshold: usize,
) -> Result<Recovery<F::Elem>> {
    let n = rows.len();
    if n < threshold {
        return Err(Error::TooFewShares { count: n, needed: threshold });
    }
    super::check_threshold(threshold, n)?;
    let len = rows[0].1.len();
    let mut word = memory::with_capacity(n)?;
    for (point, values) in rows {
        check_len("share", values, len)?;
        field.slices().check("share", values)?;
        word.push(point.clone());
    }
    let code = code(field, &word, threshold)?;

    let radius = (n - threshold) / 2;
    let mut secret = memory::filled(field.zero(), len)?;
    let mut message = memory::filled(field.zero(), threshold)?;
    let (mut wrong, mut column) = (Vec::new(), 0);
    loop {
        if uses_matrix(n, threshold) {
            let trusted = (0..n).filter(|i| wrong.binary_search(i).is_err());
            let trusted: Vec<_> = trusted.map(|i| rows[i].clone()).collect();
            column = recover_while_consistent(field, &mut secret, &trusted, threshold, column)?;
        }
        if column == len {
            return Ok(Recovery { secret, wrong });
        }
        word.iter_mut().zip(rows).for_each(|(symbol, row)| symbol.clone_from(&row.1[column]));
        wrong.extend(code.decode(&mut message, &word, &[])?);
        wrong.sort_unstable();
        wrong.dedup();
        if wrong.len() > radius {
            return Err(Error::Undecodable { radius });
        }
        secret[column] = message[0].clone();
        column += 1;
    }
}

/// Fills `secret` from `start` on, up to the first column in which the rows disagree. Returns that
/// column, or the secret's length.
fn recover_while_consistent<F: Ring>(
    field: &F,
    secret: &mut [F::Elem],
    rows: &[Row<F::Elem>],
    threshold: usize,
    start: usize,
) -> Result<usize> {
    let (basis, others) = rows.split_at(threshold);
    let lagrange = Lagrange::new(field, basis)?;
    let at_zero = lagrange.weights(&field.zero())?;
    let at_others: Vec<_> =
        others.iter().map(|row| lagrange.weights(&row.0)).collect::<Result<_>>()?;
    let strip = strip_len::<F::Elem>();
    let mut predicted = memory::filled(field.zero(), strip.min(secret.len()))?;
    for first in (start..secret.len()).step_by(strip) {
        let full = secret.len().min(first + strip);
        let mut end = full;
        for ((_, values), weights) in others.iter().zip(&at_others) {
            let predicted = &mut predicted[..end - first];
            lagrange.predict(predicted, weights, first..end);
            if *predicted != values[first..end] {
                end = first
                    + predicted.iter().zip(&values[first..]).take_while(|(a, b)| a == b).count();
            }
        }
        lagrange.predict(&mut secret[first..end], &at_zero, first..end);
        if end < full {
            return Ok(end);
        }
    }
    Ok(secret.len())
}

/// The polynomials through a few shares at distinct points, in barycentric form.
pub(super) struct Lagrange<'a, F: Ring> {
    field: &'a F,
    basis: &'a [Row<'a, F::Elem>],
    /// For each point, the product of its distances from the others.
    distances: Vec<F::Elem>,
}

impl<'a, F: Ring> Lagrange<'a, F> {
    pub fn new(field: &'a F, basis: &'a [Row<'a, F::Elem>]) -> Result<Self> {
        let mut distances = memory::with_capacity(basis.len())?;
        distances.extend(basis.iter().map(|(x, _)| {
            let others = basis.iter().filter(|(other, _)| other != x);
            others
                .fold(field.one(), |product, (other, _)| field.mul(&product, &field.sub(x, other)))
        }));
        Ok(Self { field, basis, distances })
    }

    /// The weight of each share in the values at `x`, which is none of their points.
    pub fn weights(&self, x: &F::Elem) -> Result<Vec<F::Elem>> {
        let (field, slices) = (self.field, self.field.slices());
        let mut weights: Vec<_> = self.basis.iter().map(|(point, _)| field.sub(x, point)).collect();
        let vanishing = weights.iter().fold(field.one(), |product, gap| field.mul(&product, gap));
        slices.mul(&mut weights, &self.distances);
        slices.invert(&mut weights)?;
        slices.scale(&mut weights, &vanishing);
        Ok(weights)
    }

    /// Fills `out` with these columns of the share that has these weights.
    pub fn predict(&self, out: &mut [F::Elem], weights: &[F::Elem], columns: Range<usize>) {
        out.fill(self.field.zero());
        for ((_, values), weight) in self.basis.iter().zip(weights) {
            self.field.slices().add_scaled(out, &values[columns.clone()], weight);
        }
    }
}
