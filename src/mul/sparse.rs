//! Products of long operands that are mostly zeros.

use super::window::{Coefficient, OnEngine, window};
use crate::Result;

/// The degrees of the terms of `a`, if there are at most so many. A dense operand is soon left.
fn degrees<E: Coefficient>(a: &[E], most: usize) -> Option<Vec<usize>> {
    let all = (0..a.len()).filter(|&i| a[i] != E::default());
    all.clone().nth(most).is_none().then(|| all.collect())
}

/// The zeros below the lowest term, if they are a good part of `a`.
fn low_zeros<E: Coefficient>(a: &[E]) -> usize {
    Some(a.iter().take_while(|&c| *c == E::default()).count())
        .filter(|&count| 8 * count >= a.len())
        .unwrap_or(0)
}

/// Whether [`try_window`] may serve an operand, as far as a glance at its start shows.
#[inline]
pub(super) fn may_serve<E: Coefficient>(a: &[E]) -> bool {
    let is_zero = |i: usize| a.get(i).is_some_and(|c| *c == E::default());
    // Three places, in no common stride, spare a dense operand the count.
    (is_zero(29) || is_zero(46) || is_zero(63)) && (0..64).filter(|&i| is_zero(i)).count() > 32
}

/// Fills `out` as [`window`] does, if the operands' zeros make that cheap.
#[inline(never)]
pub(super) fn try_window<E: Coefficient, R: OnEngine<E>>(
    ring: &R,
    out: &mut [E],
    [a, b]: [&[E]; 2],
    start: usize,
) -> Option<Result<()>> {
    let most = out.len().isqrt().max(R::SPARSE_TERMS);
    let (terms, other, runs) = match (degrees(a, most), degrees(b, most)) {
        (Some(i), Some(j)) => ((a, i), b, Vec::from_iter(j.into_iter().map(|j| j..j + 1))),
        (Some(i), _) if i.len() <= R::SPARSE_TERMS => ((a, i), b, Vec::from_iter(Some(0..b.len()))),
        (_, Some(j)) if j.len() <= R::SPARSE_TERMS => ((b, j), a, Vec::from_iter(Some(0..a.len()))),
        _ => {
            let [i, j] = [a, b].map(low_zeros);
            let (zeros, out) = out.split_at_mut((i + j).saturating_sub(start).min(out.len()));
            let product = (i + j > 0)
                .then(|| window(ring, out, &a[i..], &b[j..], start.saturating_sub(i + j)))?;
            return Some(product.map(|()| zeros.fill(E::default())));
        }
    };
    out.fill(E::default());
    for (i, run) in terms.1.into_iter().flat_map(|i| runs.iter().map(move |run| (i, run))) {
        let (first, end) = ((i + run.start).max(start), (i + run.end).min(start + out.len()));
        if first < end {
            ring.add_scaled(&mut out[first - start..], &other[first - i..end - i], &terms.0[i]);
        }
    }
    Some(Ok(()))
}
