//! Passes that treat each position alone, and the two that sum over positions.

use super::residues::Residues;
use crate::lanes::Vector;
use crate::{Modulus, Word};

/// `x[i] = f(x[i], y[i])` over the length of `y`, or `f(x[i], x[i])` without it.
#[inline(always)]
pub(super) fn update<V: Vector, W: Word>(
    cpu: V::Cpu,
    x: &mut [W],
    y: Option<&[W]>,
    f: impl Fn(V, V) -> V,
) {
    let len = y.map_or(x.len(), <[W]>::len);
    let x = &mut x[..len];
    let Some(last) = len.checked_sub(V::LANES) else {
        return f(V::load_partial(cpu, x), V::load_partial(cpu, y.unwrap_or(x))).store_partial(x);
    };
    // The last vector may overlap the one before, so it is read first and written last.
    let tail = f(V::load(cpu, &x[last..]), V::load(cpu, &y.unwrap_or(x)[last..]));
    let body = x[..len - 1].chunks_exact_mut(V::LANES);
    if let Some(y) = y {
        for (x, y) in body.zip(y.chunks_exact(V::LANES)) {
            f(V::load(cpu, x), V::load(cpu, y)).store(x);
        }
    } else {
        for x in body {
            f(V::load(cpu, x), V::load(cpu, x)).store(x);
        }
    }
    tail.store(&mut x[last..]);
}

/// `x[i] += y[i] z[i]`.
#[inline(always)]
pub(super) fn add_products<R: Residues, W: Word>(r: R, n: Modulus, x: &mut [W], y: &[W], z: &[W]) {
    let (cpu, lanes, whole) = (r.cpu(), R::V::LANES, x.len() - x.len() % R::V::LANES);
    let modulus = R::V::splat(cpu, n.get());
    for ((x, y), z) in
        x.chunks_exact_mut(lanes).zip(y.chunks_exact(lanes)).zip(z.chunks_exact(lanes))
    {
        r.product(Vector::load(cpu, y), Vector::load(cpu, z))
            .add_mod(Vector::load(cpu, x), modulus)
            .store(x);
    }
    for ((x, &y), &z) in x[whole..].iter_mut().zip(&y[whole..]).zip(&z[whole..]) {
        *x = W::truncate(n.add((*x).into(), n.mul(y.into(), z.into())));
    }
}

/// Whether any word exceeds `max`.
#[inline(always)]
pub(super) fn exceeds<V: Vector>(cpu: V::Cpu, x: &[V::Word], max: V::Word) -> bool {
    let Some(last) = x.len().checked_sub(V::LANES) else {
        return x.iter().any(|&x| x > max);
    };
    let (limit, ones) = (V::splat(cpu, max), V::constant(cpu, u64::MAX));
    let mut found = V::load(cpu, &x[last..]);
    // Only 32-bit lanes have a fast maximum everywhere.
    if V::Word::BITS == 32 {
        for x in x.chunks_exact(V::LANES) {
            found = found.max(V::load(cpu, x));
        }
        found = ones.where_less(limit, found);
    } else {
        found = ones.where_less(limit, found);
        for x in x.chunks_exact(V::LANES) {
            found = found | ones.where_less(limit, V::load(cpu, x));
        }
    }
    found.to_array().as_ref().iter().fold(0, |any, &lane| any | lane.into()) != 0
}

/// The sum of `x[i] y[i]` over the shorter length.
#[inline(always)]
pub(super) fn dot<R: Residues, W: Word>(r: R, n: Modulus, x: &[W], y: &[W]) -> u64 {
    let (cpu, lanes, len) = (r.cpu(), R::V::LANES, x.len().min(y.len()));
    let whole = len - len % (2 * lanes);
    let run = r.terms().saturating_mul(2 * lanes);
    let mut sums = [r.zero(); 2];
    for (x, y) in x[..whole].chunks(run).zip(y[..whole].chunks(run)) {
        for (x, y) in x.chunks_exact(2 * lanes).zip(y.chunks_exact(2 * lanes)) {
            for (j, sum) in sums.iter_mut().enumerate() {
                let (x, y) =
                    (Vector::load(cpu, &x[j * lanes..]), Vector::load(cpu, &y[j * lanes..]));
                *sum = r.mul_add(r.operand(x), r.operand(y), *sum);
            }
        }
        sums = [r.fold(sums[0]), r.fold(sums[1])];
    }
    let tails = x[whole..len].chunks(lanes).zip(y[whole..len].chunks(lanes));
    for (sum, (x, y)) in sums.iter_mut().zip(tails) {
        let (x, y) = (Vector::load_partial(cpu, x), Vector::load_partial(cpu, y));
        *sum = r.mul_add(r.operand(x), r.operand(y), *sum);
    }
    let total = r.finish(sums[0]).add_mod(r.finish(sums[1]), Vector::splat(cpu, n.get()));
    total.to_array().as_ref().iter().fold(0, |total, &lane| n.add(total, lane))
}
