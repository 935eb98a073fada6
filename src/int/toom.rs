//! Products below the transforms: the schoolbook, Karatsuba's method and Toom's three-way method.
//!
//! Operands may have leading zeros. A product is a square if its operands are the same slice.

use std::ptr;

use polyntt_kernels::limbs::{self, Limbs, add, sub};

use super::natural::{compare, trim, write};
use crate::engine::cost;
use crate::thresholds::int::{
    KARATSUBA_COST, KARATSUBA_LIMBS, ROW_PRODUCTS, TOOM_LIMBS, TRIANGLE_LIMBS,
};

/// Enough scratch for [`product`].
pub(super) fn scratch_len(long: usize, short: usize) -> usize {
    7 * long.min(2 * short) + 64
}

/// About what [`product`] costs, given the cost of a product of two limbs.
pub(super) fn cycles(long: usize, short: usize, limb_product: f32) -> f32 {
    let halving = |len: f32| KARATSUBA_COST[0] * len + KARATSUBA_COST[1];
    let bottom = |len: f32| len * (len + ROW_PRODUCTS) * limb_product;
    cost::karatsuba((long, short), KARATSUBA_LIMBS[0], halving, bottom)
}

/// Whether [`schoolbook`] is the best method.
#[inline]
pub(super) fn is_small(long: &[u64], short: &[u64]) -> bool {
    short.len() < KARATSUBA_LIMBS[usize::from(ptr::eq(long, short))]
}

#[inline]
pub(super) fn schoolbook(limbs: Limbs, out: &mut [u64], long: &[u64], short: &[u64]) {
    if ptr::eq(long, short) && long.len() >= TRIANGLE_LIMBS {
        limbs.square(out, long);
    } else {
        limbs.product(out, long, short);
    }
}

/// `out = a b`, for nonempty operands whose lengths add up to that of `out`.
pub(super) fn product(limbs: Limbs, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if is_small(long, short) {
        schoolbook(limbs, out, long, short);
    } else if short.len() <= long.len().div_ceil(2) {
        unbalanced(limbs, out, long, short, scratch);
    } else if short.len() >= TOOM_LIMBS && short.len() > 2 * long.len().div_ceil(3) {
        toom3(limbs, out, long, short, scratch);
    } else {
        karatsuba(limbs, out, long, short, scratch);
    }
}

fn unbalanced(limbs: Limbs, out: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
    let len = short.len();
    let (overlap, scratch) = scratch.split_at_mut(len);
    product(limbs, &mut out[..2 * len], &long[..len], short, scratch);
    for (i, piece) in long.chunks(len).enumerate().skip(1) {
        let out = &mut out[i * len..][..len + piece.len()];
        overlap.copy_from_slice(&out[..len]);
        product(limbs, out, piece, short, scratch);
        add(out, overlap);
    }
}

/// `out = |a - b|`, where `out` is as long as `a`, and `b` no longer. Returns whether `a < b`.
fn distance(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let less = compare(a, b).is_lt();
    if less {
        let (low, high) = out.split_at_mut(b.len());
        limbs::difference(low, b, &a[..b.len()]);
        high.fill(0);
    } else {
        limbs::difference(out, a, b);
    }
    less
}

/// The middle term is `a0 b0 + a1 b1 - (a0 - a1)(b0 - b1)`.
fn karatsuba(limbs: Limbs, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let half = a.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let (cross, scratch) = scratch.split_at_mut(2 * half);
    let (low, high) = out.split_at_mut(2 * half);

    let (left, right) = low.split_at_mut(half);
    let left_negative = distance(left, a0, a1);
    let (right, negative) = if ptr::eq(a, b) {
        (&*left, false)
    } else {
        let right_negative = distance(right, b0, b1);
        (&*right, left_negative != right_negative)
    };
    product(limbs, cross, left, right, scratch);
    product(limbs, low, a0, b0, scratch);
    product(limbs, high, a1, b1, scratch);

    let middle = &mut scratch[..2 * half];
    let mut top = u64::from(limbs::sum(middle, low, high));
    if negative {
        top += u64::from(add(middle, cross));
    } else {
        top -= u64::from(sub(middle, cross));
    }
    add(&mut out[half..], middle);
    limbs::add_word(&mut out[3 * half..], top);
}

/// Cuts `scratch` into three rows of `len` limbs, and the rest.
fn rows(scratch: &mut [u64], len: usize) -> ([&mut [u64]; 3], &mut [u64]) {
    let (rows, rest) = scratch.split_at_mut(3 * len);
    let mut rows = rows.chunks_exact_mut(len);
    (std::array::from_fn(|_| rows.next().unwrap_or_default()), rest)
}

/// The magnitudes at 1, -1 and 2 of `a` in three parts. Returns whether the second is negative.
fn evaluate([one, minus_one, two]: &mut [&mut [u64]; 3], a: &[u64]) -> bool {
    let part = one.len() - 1;
    let (a0, a1, a2) = (&a[..part], &a[part..2 * part], &a[2 * part..]);
    one[part] = limbs::sum(&mut one[..part], a0, a2).into();
    let negative = distance(minus_one, one, a1);
    add(one, a1);
    limbs::sum(two, one, a2);
    limbs::shift_left(two, 1);
    sub(two, a0);
    negative
}

/// Evaluates at 0, 1, -1, 2 and infinity, and interpolates in Bodrato's order, in which no
/// intermediate value is negative.
fn toom3(limbs: Limbs, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let part = a.len().div_ceil(3);
    let (mut left, scratch) = rows(scratch, part + 1);
    let (mut right, scratch) = rows(scratch, part + 1);
    let (mut values, scratch) = rows(scratch, 2 * part + 2);

    let left_negative = evaluate(&mut left, a);
    let (right, negative) = if ptr::eq(a, b) {
        (&left, false)
    } else {
        let right_negative = evaluate(&mut right, b);
        (&right, left_negative != right_negative)
    };
    for ((value, left), right) in values.iter_mut().zip(&left).zip(right) {
        product(limbs, value, left, right, scratch);
    }
    let (c0, rest) = out.split_at_mut(2 * part);
    let (gap, c4) = rest.split_at_mut(2 * part);
    product(limbs, c0, &a[..part], &b[..part], scratch);
    product(limbs, c4, &a[2 * part..], &b[2 * part..], scratch);

    let [c2, at_minus_one, c3] = values;
    let c1 = &mut scratch[..c2.len()];
    if negative {
        add(c3, at_minus_one);
        limbs::sum(c1, c2, at_minus_one);
    } else {
        sub(c3, at_minus_one);
        limbs::difference(c1, c2, at_minus_one);
    }
    divide_by_three(c3);
    limbs::shift_right(c1, 1);
    sub(c2, c0);
    sub(c3, c2);
    limbs::shift_right(c3, 1);
    sub(c2, c1);
    sub(c2, c4);
    sub(c3, c4);
    sub(c3, c4);
    sub(c1, c3);

    write(gap, &c2[..2 * part]);
    add(c4, trim(&c2[2 * part..]));
    add(&mut out[part..], trim(c1));
    add(&mut out[3 * part..], trim(c3));
}

/// For a multiple of 3: `x / 3 = x m / (B - 1)` with `m = (B - 1) / 3`, and dividing by `B - 1`
/// from the low end is a running difference.
fn divide_by_three(x: &mut [u64]) {
    let mut running = 0u64;
    for x in x {
        let product = u128::from(*x) * u128::from(u64::MAX / 3);
        let borrow;
        (*x, borrow) = running.overflowing_sub(product as u64);
        running = x.wrapping_sub((product >> 64) as u64).wrapping_sub(borrow.into());
    }
}
