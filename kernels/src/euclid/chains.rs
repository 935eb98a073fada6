//! Chains in which each value waits for the one before: recurrences and short divisions. Latency
//! decides here, so they run on the scalar multiplier.

use crate::arithmetic::{Scalars, Sums};
use crate::lanes::ScalarUnit;
use crate::{Modulus, OddModulus};

/// `x / 2`, for an odd `n`.
#[inline(always)]
fn half(n: Modulus, x: u64) -> u64 {
    (x >> 1) + (x & 1) * n.get().div_ceil(2)
}

/// See [`super::Basecases::invert`].
pub(super) fn invert(unit: ScalarUnit, m: &OddModulus, a: u64) -> Option<u64> {
    vectorized!(unit, m.invert(a))
}

/// See [`super::Basecases::reciprocals`]. If `n = q k + r`, then `1/k = -q/r`.
pub(super) fn reciprocals(n: Modulus, out: &mut [u64]) -> Result<(), u64> {
    let modulus = n.get();
    for i in 0..out.len() {
        let k = i as u64 + 1;
        out[i] = match k {
            1 => 1,
            _ if modulus.is_multiple_of(k) => return Err(k),
            _ if k.is_multiple_of(2) => half(n, out[i / 2]),
            _ => n.mul(modulus - modulus / k, out[(modulus % k) as usize - 1]),
        };
    }
    Ok(())
}

/// The sum of `-start` and of `x[i] y[len - 1 - i]`, for the length of `x`, times a weight.
#[inline(always)]
fn scaled<const W: usize>(s: Scalars<W>, weight: u64, start: u64, x: &[u64], y: &[u64]) -> u64 {
    let start = s.add(s.splat(s.modulus().neg(start)), s.zero());
    let pairs = x.iter().zip(y[..x.len()].iter().rev());
    s.finish_times(pairs.fold(start, |sum, (&x, &y)| s.add_product(x, y, sum)), weight)
}

/// See [`super::Basecases::recurrence`].
pub(super) fn recurrence<const W: usize>(
    &sums: &Scalars<W>,
    x: &mut [u64],
    b: &[u64],
    scales: &[u64],
) {
    let mut scale = 0;
    for k in 0..x.len() {
        if let Some(&next) = scales.get(k) {
            scale = sums.weight(next);
        }
        x[k] = scaled(sums, scale, x[k], &x[k.saturating_sub(b.len() - 1)..k], &b[1..]);
    }
}

/// See [`super::Basecases::divide`].
pub(super) fn divide<const W: usize>(
    &sums: &Scalars<W>,
    [q, r]: [&mut [u64]; 2],
    a: &[u64],
    b: &[u64],
    inverse: u64,
) {
    let (n, degree) = (sums.modulus(), b.len() - 1);
    let (scale, minus_one) = (sums.weight(n.neg(inverse)), sums.weight(n.max()));
    for k in (0..q.len()).rev() {
        let terms = degree.min(q.len() - 1 - k);
        q[k] = scaled(sums, scale, a[k + degree], &b[degree - terms..degree], &q[k + 1..]);
    }
    for (i, r) in r.iter_mut().enumerate() {
        let terms = q.len().min(i + 1);
        *r = scaled(sums, minus_one, a[i], &q[..terms], &b[i + 1 - terms..]);
    }
}

/// See [`super::Basecases::series_square_root`].
pub(super) fn square_root<const W: usize>(&sums: &Scalars<W>, s: &mut [u64], weight: u64) {
    let n = sums.modulus();
    let scale = sums.weight(n.neg(n.add(weight, weight)));
    for k in 1..s.len() {
        // Every product but the square in the middle occurs twice.
        let rest = if k % 2 == 0 { n.sub(s[k], n.mul(s[k / 2], s[k / 2])) } else { s[k] };
        s[k] = scaled(sums, scale, half(n, rest), &s[k / 2 + 1..k], &s[1..]);
    }
}
