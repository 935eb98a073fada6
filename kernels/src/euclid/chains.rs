//! Chains in which each value waits for the one before: recurrences, and divisions, gcds and
//! interpolations of a few terms. Latency decides here, so they run on the scalar multiplier.

use crate::arithmetic::{Scalars, Sums};
use crate::lanes::ScalarUnit;
use crate::lanes::scalar::Lane;
use crate::total::add_reversed;
use crate::{Modulus, OddModulus, columns};

/// `x / 2`, for an odd `n`.
#[inline(always)]
fn half(n: Modulus, x: u64) -> u64 {
    (x >> 1) + (x & 1) * n.get().div_ceil(2)
}

/// `x unit`, for a factor that is often 1.
#[inline(always)]
fn times_unit(n: Modulus, x: u64, unit: u64) -> u64 {
    if unit == 1 { x } else { n.mul(x, unit) }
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
fn scaled<const W: usize>(
    s: &Scalars<W>,
    weight: Option<u64>,
    start: u64,
    x: &[u64],
    y: &[u64],
) -> u64 {
    s.finish_times(add_reversed::<u64, W>((s.modulus().neg(start).into(), 0), x, y), weight)
}

/// See [`super::Basecases::recurrence`].
#[inline(never)]
pub(super) fn recurrence<const W: usize>(
    sums: &Scalars<W>,
    x: &mut [u64],
    b: &[u64],
    scales: &[u64],
) {
    let mut scale = None;
    for k in 0..x.len() {
        if let Some(&next) = scales.get(k) {
            scale = sums.weight(next);
        }
        x[k] = scaled(sums, scale, x[k], &x[k.saturating_sub(b.len() - 1)..k], &b[1..]);
    }
}

/// See [`super::Basecases::series_inverse`].
#[inline(never)]
pub(super) fn inverse<const W: usize>(sums: &Scalars<W>, g: &mut [u64], tail: &[u64]) {
    let (n, mut term) = (sums.modulus(), Lane(g[0]));
    if let &[slope] = tail {
        // The inverse of a line is geometric.
        let times = sums.times(n.neg(times_unit(n, slope, g[0])));
        for g in &mut g[1..] {
            term = times(term);
            *g = term.0;
        }
        return;
    }
    let scale = sums.weight(n.neg(g[0]));
    for k in 1..g.len() {
        g[k] = scaled(sums, scale, 0, &g[k.saturating_sub(tail.len())..k], tail);
    }
}

/// See [`super::Basecases::divide`]. An empty remainder is left out.
#[inline(never)]
pub(super) fn divide<const W: usize>(
    sums: &Scalars<W>,
    [q, r]: [&mut [u64]; 2],
    a: &[u64],
    b: &[u64],
    inverse: u64,
) {
    let (n, degree, last) = (sums.modulus(), b.len() - 1, q.len() - 1);
    let top = &a[degree..][..q.len()];
    q[last] = times_unit(n, top[last], inverse);
    if degree == 1 && last > 0 {
        // Horner's rule at the root, in which a step waits for one product only.
        let (times, mut term) = (sums.times(n.neg(times_unit(n, b[0], inverse))), q[last]);
        for k in (0..last).rev() {
            term = n.add(times(Lane(term)).0, times_unit(n, top[k], inverse));
            q[k] = term;
        }
    } else if last > 0 {
        let scale = sums.weight(n.neg(inverse));
        for k in (0..last).rev() {
            let terms = degree.min(last - k);
            q[k] = scaled(sums, scale, top[k], &b[degree - terms..degree], &q[k + 1..]);
        }
    }
    let (q, b) = (&q[..q.len().min(degree)], &b[..degree]);
    match (q, b) {
        _ if r.is_empty() => {}
        (&[q], &[b]) => r[0] = n.sub(a[0], n.mul(q, b)),
        (&[q], _) => {
            let times = sums.times(q);
            r.iter_mut().zip(a).zip(b).for_each(|((r, &a), &b)| *r = n.sub(a, times(Lane(b)).0));
        }
        (&[constant, slope], _) => {
            // The usual step of Euclid's algorithm, in one pass.
            let c = [Lane(n.mul(constant, sums.radix())), Lane(n.mul(slope, sums.radix()))];
            let mut below = 0;
            for ((r, &a), &b) in r.iter_mut().zip(a).zip(b) {
                (*r, below) = (n.sub(a, sums.short_sum([Lane(b), Lane(below)], c).0), b);
            }
        }
        _ => {
            columns::window(&n, r, b, q, 0);
            r.iter_mut().zip(a).for_each(|(r, &a)| *r = n.sub(a, *r));
        }
    }
}

/// See [`super::Basecases::series_square_root`].
pub(super) fn square_root<const W: usize>(sums: &Scalars<W>, s: &mut [u64], weight: u64) {
    let n = sums.modulus();
    let scale = sums.weight(n.neg(n.add(weight, weight)));
    for k in 1..s.len() {
        // Every product but the square in the middle occurs twice.
        let rest = if k % 2 == 0 { n.sub(s[k], n.mul(s[k / 2], s[k / 2])) } else { s[k] };
        s[k] = scaled(sums, scale, half(n, rest), &s[k / 2 + 1..k], &s[1..]);
    }
}

/// See [`super::Basecases::interpolate`]: Newton's method, over a common denominator. Each point
/// adds a multiple of the monic `product` of the earlier `x - points[i]`.
pub(super) fn interpolate(
    n: Modulus,
    [numerator, product]: [&mut [u64]; 2],
    points: &[u64],
    values: &[u64],
) -> u64 {
    let mut denominator = 1;
    for (i, (&x, &y)) in points.iter().zip(values).enumerate() {
        let (numerator, product) = (&mut numerator[..=i], &mut product[..=i]);
        let Some(top) = i.checked_sub(1) else {
            (numerator[0], product[0]) = (y, n.neg(x));
            continue;
        };
        let (mut value, mut weight) = (numerator[top], n.add(product[top], x));
        for j in (0..top).rev() {
            value = n.add(n.mul(value, x), numerator[j]);
            weight = n.add(n.mul(weight, x), product[j]);
        }
        let (error, mut below) = (n.sub(times_unit(n, y, denominator), value), 0);
        for j in 0..i {
            numerator[j] = n.add(n.mul(numerator[j], weight), n.mul(product[j], error));
            (product[j], below) = (n.sub(below, n.mul(product[j], x)), product[j]);
        }
        (numerator[i], product[i]) = (error, n.sub(below, x));
        denominator = times_unit(n, weight, denominator);
    }
    denominator
}

/// See [`super::Basecases::gcd`], for operands of at most `N` terms. A step cancels one term.
pub(super) fn gcd<const N: usize>(
    n: Modulus,
    out: &mut [u64],
    [a, b]: [&[u64]; 2],
) -> (usize, u64) {
    let padded = |a: &[u64]| -> [u64; N] { std::array::from_fn(|i| *a.get(i).unwrap_or(&0)) };
    let (mut x, mut y, mut scale) = (&mut padded(a)[..a.len()], &mut padded(b)[..b.len()], 1);
    while let [lower @ .., lead] = y
        && !lower.is_empty()
    {
        while x.len() > lower.len() {
            let (&mut top, rest) = x.split_last_mut().expect("it is longer than another");
            let (below, aligned) = rest.split_at_mut(rest.len() - lower.len());
            below.iter_mut().for_each(|x| *x = n.mul(*x, *lead));
            for (x, &y) in aligned.iter_mut().zip(&*lower) {
                *x = n.sub(n.mul(*x, *lead), n.mul(y, top));
            }
            let len = rest.iter().rposition(|&x| x != 0).map_or(0, |top| top + 1);
            x = &mut rest[..len];
        }
        scale = times_unit(n, *lead, scale);
        (x, y) = (y, x);
    }
    let last = if y.is_empty() { x } else { y };
    out[..last.len()].copy_from_slice(last);
    (last.len(), scale)
}
