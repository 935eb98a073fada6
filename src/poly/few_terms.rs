//! Series with few terms, whose quotients, powers and exponentials take `O(n)` for each term.

use super::dense::{self, low};
use super::series::recurrence;
use crate::ring::slices::Slices;
use crate::thresholds::poly::{NEAR_DEGREE, ODE_TERMS, QUOTIENT_TERMS};
use crate::{PolyRing, Result, Ring, memory};

/// The degrees of the terms past the constant, if there are at most so many.
fn degrees<R: Ring>(ring: &R, a: &[R::Elem], most: usize) -> Option<Vec<usize>> {
    let all = (1..a.len()).filter(|&j| !ring.is_zero(&a[j]));
    all.clone().nth(most).is_none().then(|| all.collect())
}

/// The greatest `d` for which `a` is a polynomial in `x^d`, or 0 for a constant.
pub(super) fn stride<R: Ring>(ring: &R, a: &[R::Elem]) -> usize {
    let mut degrees = (1..a.len()).filter(|&j| !ring.is_zero(&a[j]));
    degrees.try_fold(0, |d, j| Some(num_integer::gcd(d, j)).filter(|&d| d > 1)).unwrap_or(1)
}

/// The `b` with `a = b(x^stride)`.
pub(super) fn deflated<E: Clone>(a: &[E], stride: usize) -> Result<Vec<E>> {
    memory::collect(a.iter().step_by(stride).cloned())
}

/// `a(x^stride)`.
pub(super) fn inflated<R: Ring>(ring: &R, a: Vec<R::Elem>, stride: usize) -> Result<Vec<R::Elem>> {
    if stride == 1 || a.is_empty() {
        return Ok(a);
    }
    let len = crate::memory::check_len(
        "the polynomial's length",
        (a.len() as u128 - 1) * stride as u128 + 1,
    )?;
    let mut out = dense::zeros(ring, len)?;
    out.iter_mut().step_by(stride).zip(a).for_each(|(out, c)| *out = c);
    Ok(out)
}

/// Whether [`divide`] serves this divisor, or its reverse.
pub(super) fn is_sparse<R: Ring>(ring: &R, b: &[R::Elem]) -> bool {
    b.len() > 4 * NEAR_DEGREE && degrees(ring, b, QUOTIENT_TERMS).is_some()
}

/// Divides `x` by such a `b`, given `-1 / b[0]`. It goes in blocks, within which only the near terms
/// count.
pub(super) fn divide<R: PolyRing>(
    ring: &R,
    x: &mut [R::Elem],
    b: &[R::Elem],
    scale: R::Elem,
) -> Result<()> {
    let (degrees, scale) = (degrees(ring, b, usize::MAX).unwrap_or_default(), [scale]);
    let block = degrees.iter().copied().find(|&j| j >= NEAR_DEGREE).unwrap_or(b.len());
    let near = ring.slices().trim(low(b, NEAR_DEGREE));
    for start in (0..x.len()).step_by(block) {
        let (done, new) = x.split_at_mut(start);
        let len = new.len().min(block);
        for &j in degrees.iter().take_while(|&&j| j < start + len) {
            let reach = j.saturating_sub(start)..j.min(len);
            let earlier = &done[start + reach.start - j..][..reach.len()];
            ring.slices().add_scaled(&mut new[reach], earlier, &ring.neg(&b[j]));
        }
        match near {
            [_] => ring.slices().scale(&mut new[..len], &ring.neg(&scale[0])),
            _ => recurrence(ring, &mut new[..len], near, &scale)?,
        }
    }
    Ok(())
}

/// `len` coefficients of `a^exponent` with the constant term `first`, or without an exponent of
/// `exp a`, by the differential equation. `None` if `a` has many terms, or something is no unit.
pub(super) fn by_equation<R: PolyRing>(
    ring: &R,
    a: &[R::Elem],
    (exponent, first): (Option<&R::Elem>, R::Elem),
    len: usize,
) -> Option<Vec<R::Elem>> {
    let a = low(a, len);
    (len > 4 * NEAR_DEGREE).then(|| degrees(ring, a, ODE_TERMS))??;
    let stride = Some(stride(ring, a)).filter(|&d| d > 0).unwrap_or(len);
    let (a, len) = (deflated(a, stride).ok()?, len.div_ceil(stride));
    let unit = if exponent.is_some() { ring.inv(&a[0]).ok()? } else { ring.one() };
    // k f[k] is the sum of weight f[k - j], and for a power, each weight falls with k.
    let term = |j: usize| {
        let c = ring.mul(&a[j], &unit);
        let (times, fall) = exponent.map_or((ring.one(), ring.zero()), |e| (e.clone(), c.clone()));
        (j, ring.mul(&ring.mul(&c, &times), &ring.integer(j as u64)), fall)
    };
    let mut terms = Vec::from_iter((1..a.len()).filter(|&j| !ring.is_zero(&a[j])).map(term));
    let mut f = dense::shifted(ring, &dense::reciprocals(ring, len - 1).ok()?, 1).ok()?;
    f[0] = first;
    for k in 1..len {
        let mut sum = ring.zero();
        for (j, weight, fall) in terms.iter_mut().take_while(|term| term.0 <= k) {
            sum = ring.add(&sum, &ring.mul(&ring.mul(weight, &f[k]), &f[k - *j]));
            *weight = ring.sub(weight, fall);
        }
        f[k] = sum;
    }
    inflated(ring, f, stride).ok()
}
