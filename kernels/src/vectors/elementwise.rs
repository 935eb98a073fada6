//! Passes that treat each position alone, and the two that sum over positions.
//!
//! Each is generic over only the types that it needs, so that moduli which differ in others share it.

use crate::Word;
use crate::arithmetic::Sums;
use crate::lanes::{Cpu, Vector};

/// Runs `update` on `$runner`'s features, after the statements that prepare its constants.
macro_rules! update {
    ($runner:expr, $x:ident, $y:expr, { $($setup:stmt);* }, $cpu:expr, |$a:ident, $b:pat_param| $f:expr) => {
        vectorized!($runner, {
            $($setup)*
            update($cpu, $x, $y, #[inline(always)] move |$a, $b| $f)
        })
    };
}

pub(super) fn add<V: Vector>(cpu: V::Cpu, n: u64, x: &mut [V::Word], y: &[V::Word]) {
    update!(cpu, x, Some(y), { let n = V::constant(cpu, n) }, cpu, |a, b| V::add_mod(a, b, n));
}

pub(super) fn sub<V: Vector>(cpu: V::Cpu, n: u64, x: &mut [V::Word], y: &[V::Word]) {
    update!(cpu, x, Some(y), { let n = V::constant(cpu, n) }, cpu, |a, b| V::sub_mod(a, b, n));
}

pub(super) fn neg<V: Vector>(cpu: V::Cpu, n: u64, x: &mut [V::Word]) {
    update!(cpu, x, None, { let n = V::constant(cpu, n) }, cpu, |a, _| V::constant(cpu, 0).sub_mod(a, n));
}

pub(super) fn mul<S: Sums, W: Word>(s: &S, x: &mut [W], y: &[W]) {
    update!(s, x, Some(y), { let s = *s }, s.cpu(), |a, b| s.product(a, b));
}

pub(super) fn scale<S: Sums, W: Word>(s: &S, x: &mut [W], c: u64) {
    update!(s, x, None, { let times = s.times(c) }, s.cpu(), |a, _| times(a));
}

pub(super) fn add_scaled<S: Sums, W: Word>(s: &S, x: &mut [W], y: &[W], c: u64) {
    update!(s, x, Some(y), { let (s, times) = (*s, s.times(c)) }, s.cpu(), |a, b| s.add_residues(a, times(b)));
}

pub(super) fn add_products<S: Sums, W: Word>(s: &S, x: &mut [W], y: &[W], z: &[W]) {
    vectorized!(s, accumulate(*s, x, y, z));
}

pub(super) fn exceeds<V: Vector>(cpu: V::Cpu, x: &[V::Word], max: V::Word) -> bool {
    vectorized!(cpu, any_above::<V>(cpu, x, max))
}

pub(super) fn dot<S: Sums, W: Word>(s: &S, x: &[W], y: &[W]) -> u64 {
    vectorized!(s, sum_of_products(*s, x, y))
}

/// `x[i] = f(x[i], y[i])` over the length of `y`, or `f(x[i], x[i])` without it.
#[inline(always)]
fn update<V: Vector, W: Word>(cpu: V::Cpu, x: &mut [W], y: Option<&[W]>, f: impl Fn(V, V) -> V) {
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
fn accumulate<S: Sums, W: Word>(s: S, x: &mut [W], y: &[W], z: &[W]) {
    let (cpu, lanes, n) = (s.cpu(), S::V::LANES, s.modulus());
    let whole = x.len() - x.len() % lanes;
    for ((x, y), z) in
        x.chunks_exact_mut(lanes).zip(y.chunks_exact(lanes)).zip(z.chunks_exact(lanes))
    {
        let product = s.product(Vector::load(cpu, y), Vector::load(cpu, z));
        s.add_residues(product, Vector::load(cpu, x)).store(x);
    }
    for ((x, &y), &z) in x[whole..].iter_mut().zip(&y[whole..]).zip(&z[whole..]) {
        *x = W::truncate(n.add((*x).into(), n.mul(y.into(), z.into())));
    }
}

/// Whether any word exceeds `max`.
#[inline(always)]
fn any_above<V: Vector>(cpu: V::Cpu, x: &[V::Word], max: V::Word) -> bool {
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
fn sum_of_products<S: Sums, W: Word>(s: S, x: &[W], y: &[W]) -> u64 {
    let (cpu, lanes, len) = (s.cpu(), S::V::LANES, x.len().min(y.len()));
    let (pair, mut sums) = (2 * lanes, [s.zero(); 2]);
    let tails = x[len - len % pair..len].chunks(lanes).zip(y[len - len % pair..len].chunks(lanes));
    for (sum, (x, y)) in sums.iter_mut().zip(tails) {
        let (x, y) = (Vector::load_partial(cpu, x), Vector::load_partial(cpu, y));
        *sum = s.fold(s.mul_add(s.operand(x), s.factor(y), *sum));
    }
    s.add_in_runs(
        &mut sums,
        0..len / pair,
        #[inline(always)]
        |sums, run| {
            let [x, y] = [&x[pair * run.start..pair * run.end], &y[pair * run.start..]];
            for (x, y) in x.chunks_exact(pair).zip(y.chunks_exact(pair)) {
                for (j, sum) in sums.iter_mut().enumerate() {
                    let (x, y) =
                        (Vector::load(cpu, &x[j * lanes..]), Vector::load(cpu, &y[j * lanes..]));
                    *sum = s.mul_add(s.operand(x), s.factor(y), *sum);
                }
            }
        },
    );
    let total = s.add_residues(s.finish(sums[0]), s.finish(sums[1])).to_array();
    total.as_ref().iter().fold(0, |total, &lane| s.modulus().add(total, lane))
}
