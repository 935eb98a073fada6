//! Products below the transforms: the schoolbook, Karatsuba's method and Toom's three-way method.
//!
//! Operands may have leading zeros. A product is a square if its operands are the same slice.

use std::ptr;

use polyntt_kernels::Platform;
use polyntt_kernels::limbs::{self, Limbs, add, sub};

use super::natural::{clear, trim, write};
use crate::engine::cost;
use crate::thresholds::int::{
    DIGIT_AREA, DIGIT_LIMBS, IFMA_LIMITS, KARATSUBA_COST, LIMB_LIMITS, Limits, TRIANGLE_LIMBS,
    schoolbook_cost,
};

const _: () = assert!(IFMA_LIMITS.karatsuba <= limbs::MAX_DIGIT_PRODUCT_LIMBS);
const _: () = assert!(IFMA_LIMITS.karatsuba_square <= limbs::MAX_DIGIT_PRODUCT_LIMBS);

#[inline]
pub(super) fn limits(limbs: Limbs) -> Limits {
    if limbs.has_ifma() { IFMA_LIMITS } else { LIMB_LIMITS }
}

/// Enough scratch for [`product`], in limbs.
///
/// With `n = min(long, 2 short)`, a step of Karatsuba's method takes at most `n + 1` limbs and
/// halves `n`, rounding up; the 16 is for the roundings of eight steps. Cutting the long operand
/// takes less. A step of Toom's method takes at most `4 n + 20`, and leaves a third of `n`.
pub(super) fn scratch_len(limbs: Limbs, long: usize, short: usize) -> usize {
    let n = long.min(2 * short);
    if short < limits(limbs).toom { 2 * n + 16 } else { 7 * n + 64 }
}

/// About what [`product`] costs, in cycles.
#[derive(Clone, Copy, Debug)]
pub(super) struct ToomCost {
    schoolbook: [f32; 2],
    karatsuba_limbs: usize,
}

impl ToomCost {
    pub fn new(platform: Platform) -> Self {
        Self {
            schoolbook: schoolbook_cost(platform.lanes(), platform.has_ifma()),
            karatsuba_limbs: limits(Limbs::new(platform)).karatsuba,
        }
    }

    pub fn cycles(self, long: usize, short: usize) -> f32 {
        let halving = |len: f32| KARATSUBA_COST[0] * len + KARATSUBA_COST[1];
        let bottom = |len: f32| len * (self.schoolbook[0] * len + self.schoolbook[1]);
        cost::karatsuba((long, short), self.karatsuba_limbs, halving, bottom)
    }
}

/// Whether [`schoolbook`] is the best method.
#[inline]
pub(super) fn is_small(limbs: Limbs, long: &[u64], short: &[u64]) -> bool {
    let Limits { karatsuba, karatsuba_square, .. } = limits(limbs);
    short.len() < if ptr::eq(long, short) { karatsuba_square } else { karatsuba }
}

#[inline(always)]
pub(super) fn schoolbook(limbs: Limbs, out: &mut [u64], long: &[u64], short: &[u64]) {
    let square = ptr::eq(long, short) && long.len() >= TRIANGLE_LIMBS;
    let in_digits =
        limbs.has_ifma() && short.len() >= DIGIT_LIMBS && long.len() * short.len() >= DIGIT_AREA;
    match (square, in_digits) {
        (false, false) => limbs.product(out, long, short),
        (true, false) => limbs.square(out, long),
        (false, true) => limbs.digit_product(out, long, short),
        (true, true) => limbs.digit_square(out, long),
    }
}

/// `out = a b`, for nonempty operands whose lengths add up to that of `out`.
#[inline(always)]
pub(super) fn product(limbs: Limbs, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if is_small(limbs, long, short) {
        schoolbook(limbs, out, long, short);
    } else {
        split(limbs, out, long, short, scratch);
    }
}

/// The recursive methods. Apart from [`product`], so that their base cases cost one call.
fn split(limbs: Limbs, out: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
    if short.len() <= long.len().div_ceil(2) {
        unbalanced(limbs, out, long, short, scratch);
    } else if short.len() >= limits(limbs).toom && short.len() > 2 * long.len().div_ceil(3) {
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
#[inline(always)]
fn distance(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (low, high) = a.split_at(b.len());
    let less = trim(high).is_empty() && low.iter().rev().lt(b.iter().rev());
    if less {
        let (out, padding) = out.split_at_mut(b.len());
        limbs::difference(out, b, low);
        clear(padding);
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

    // `low + high` goes to `l1` and `h0`, which it is made of: so both get `l1 + h0`, formed once.
    let ((l0, l1), (h0, h1)) = (low.split_at_mut(half), high.split_at_mut(half));
    let shared = u64::from(add(h0, l1));
    let lower = shared + u64::from(limbs::sum(l1, h0, l0));
    let upper = shared + u64::from(add(h0, h1));
    limbs::add_word(high, lower);
    limbs::add_word(&mut high[half..], upper);
    // The product fits `out`, so a carry that has left its top cancels a borrow that leaves here.
    if negative {
        add(&mut out[half..], cross);
    } else {
        sub(&mut out[half..], cross);
    }
}

/// Cuts `scratch` into `N` rows of `len` limbs, and the rest.
fn rows<const N: usize>(scratch: &mut [u64], len: usize) -> ([&mut [u64]; N], &mut [u64]) {
    let (rows, rest) = scratch.split_at_mut(N * len);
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
