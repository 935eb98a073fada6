//! Euclid's algorithm without inversions: each row is kept as a multiple of the true one.
//!
//! A quotient of degree 1, which is the rule over a large field, takes one pass of three products
//! and one reduction. Any other quotient is removed a term at a time.

use std::ops::Range;

use super::STACK_LEN;
use crate::arithmetic::CompactSums;
use crate::lanes::{MAX_LANES, Vector};
use crate::{Modulus, StackWords};

/// What a run must return.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Keep {
    /// The remainders. Without them, only the coefficients that decide a quotient are computed.
    pub remainders: bool,
    /// The cofactors.
    pub cofactors: bool,
}

/// One division, whose divisor has the leading coefficient `lead / scale`.
#[derive(Clone, Debug)]
pub struct Step<E> {
    /// The degree of the quotient.
    pub degree: usize,
    /// The numerator.
    pub lead: E,
    /// The denominator.
    pub scale: E,
}

/// The last two rows `r = s a + t b`, each times its scale, without leading zeros.
///
/// The scales are units exactly if every divisor's leading coefficient was one. If they are not,
/// nothing else has a meaning.
#[derive(Clone, Debug)]
pub struct Run<E> {
    /// Each row's `r`, if kept.
    pub remainders: [Vec<E>; 2],
    /// Each row's `[s, t]`, if kept.
    pub cofactors: [[Vec<E>; 2]; 2],
    /// The leading coefficient of the first `r`.
    pub lead: E,
    /// What each row has been multiplied by.
    pub scales: [E; 2],
}

/// Each part of a row starts after this many zeros, which shifted loads may read.
const MARGIN: usize = 8;

#[derive(Default)]
pub(super) struct Row<'a> {
    remainder: &'a mut [u64],
    /// The remainder's length.
    len: usize,
    /// The coefficients of `s` and `t` in turn.
    cofactors: &'a mut [u64],
    scale: u64,
}

impl<'a> Row<'a> {
    #[inline(always)]
    fn new(words: &'a mut [u64], split: usize, r: &[u64], index: usize) -> Self {
        let (remainder, cofactors) = words.split_at_mut(split);
        remainder[MARGIN..][..r.len()].copy_from_slice(r);
        cofactors[MARGIN + index] = 1;
        Self { remainder, len: r.len(), cofactors, scale: 1 }
    }

    /// The coefficient `depth` places below the leading one.
    #[inline(always)]
    fn top(&self, depth: usize) -> u64 {
        self.remainder[MARGIN + self.len - 1 - depth]
    }

    #[inline(always)]
    fn trim(&mut self, floor: usize) {
        while self.len > floor && self.top(0) == 0 {
            self.len -= 1;
        }
    }

    fn cofactor(&self, index: usize, len: usize) -> Vec<u64> {
        let pairs = self.cofactors[MARGIN..][..2 * len].chunks_exact(2);
        let len = pairs.clone().rposition(|pair| pair[index] != 0).map_or(0, |top| top + 1);
        pairs.take(len).map(|pair| pair[index]).collect()
    }
}

/// [`reduce`], compiled for one arithmetic.
pub(super) type Reduce<'a> = &'a mut dyn FnMut(&mut [Row<'_>; 2], usize, Keep);

/// The words in the first part of a row, and in all of it, for a remainder and cofactors of these
/// lengths. Both are whole vectors.
const fn row_layout(len: usize, cofactor_len: usize) -> (usize, usize) {
    let split = (2 * MARGIN + len).next_multiple_of(MAX_LANES);
    (split, (split + 2 * MARGIN + 2 * cofactor_len).next_multiple_of(MAX_LANES))
}

/// Holds two rows, unless they are long.
type Space = StackWords<{ 2 * row_layout(STACK_LEN, 1).1 }>;

#[inline(always)]
fn first_rows<'a>(space: &'a mut Space, [a, b]: [&[u64]; 2], cofactor_len: usize) -> [Row<'a>; 2] {
    let (split, row_len) = row_layout(a.len(), cofactor_len);
    let (first, second) = space.zeros(2 * row_len).split_at_mut(row_len);
    [Row::new(first, split, a, 0), Row::new(second, split, b, 1)]
}

/// See [`super::Basecases::euclid`].
pub(super) fn run(reduce: Reduce<'_>, [a, b]: [&[u64]; 2], budget: usize, keep: Keep) -> Run<u64> {
    let budget = budget.min(a.len() - 1);
    let cofactor_len = if keep.cofactors { budget + 1 } else { 1 };
    let mut space = Space::default();
    let mut rows = first_rows(&mut space, [a, b], cofactor_len);
    reduce(&mut rows, a.len() - 1 - budget, keep);

    let remainder = |row: &Row<'_>| row.remainder[MARGIN..][..row.len].to_vec();
    let cofactors = |row: &Row<'_>| [0, 1].map(|index| row.cofactor(index, cofactor_len));
    let rows = rows.each_ref();
    Run {
        remainders: if keep.remainders { rows.map(remainder) } else { Default::default() },
        cofactors: if keep.cofactors { rows.map(cofactors) } else { Default::default() },
        lead: rows[0].top(0),
        scales: rows.map(|row| row.scale),
    }
}

/// See [`super::Basecases::gcd`]. There is no need to divide by a constant.
pub(super) fn gcd(
    reduce: Reduce<'_>,
    n: Modulus,
    out: &mut [u64],
    operands: [&[u64]; 2],
) -> (usize, u64) {
    let mut space = Space::default();
    let mut rows = first_rows(&mut space, operands, 1);
    reduce(&mut rows, 1, Keep { remainders: true, cofactors: false });
    let last = &rows[rows[1].len];
    out[..last.len].copy_from_slice(&last.remainder[MARGIN..][..last.len]);
    (last.len, n.mul(rows[0].scale, rows[1].scale))
}

/// Divides for as long as the second row's remainder is longer than `floor`.
#[inline(always)]
pub(super) fn reduce<S: CompactSums>(
    m: S,
    rows: &mut [Row<'_>; 2],
    floor: usize,
    keep: Keep,
    mut steps: Option<&mut Vec<Step<u64>>>,
) {
    // Locals can stay in registers.
    let (n, [mut x, mut y]) = (m.modulus(), std::mem::take(rows));
    let first_len = x.len;
    while y.len > floor {
        let (lead, total) = (y.top(0), first_len - y.len);
        if let Some(steps) = &mut steps {
            steps.push(Step { degree: x.len - y.len, lead, scale: y.scale });
        }
        // If the operands are only the tops of polynomials, nothing below `total` has a meaning.
        let low = if keep.remainders { 0 } else { total.min(floor) };
        let pairs = if keep.cofactors { 2 * (total + 1) } else { 0 };
        if x.len == y.len + 1 {
            let constant =
                n.sub(m.short_product(x.top(0), y.top(1)), m.short_product(lead, x.top(1)));
            let c = [m.short_product(lead, lead), constant, n.neg(m.short_product(lead, x.top(0)))];
            linear_step(m, x.remainder, y.remainder, low..x.len, 1, c);
            linear_step(m, x.cofactors, y.cofactors, 0..pairs, 2, c);
            (x.len, x.scale) = (x.len - 2, m.short_product(x.scale, c[0]));
            x.trim(low);
        }
        while x.len >= y.len {
            let (shift, c) = (x.len - y.len, [lead, n.neg(x.top(0))]);
            single_step(m, x.remainder, y.remainder, x.len, shift, c);
            single_step(m, x.cofactors, y.cofactors, pairs, 2 * shift, c);
            (x.len, x.scale) = (x.len - 1, m.short_product(x.scale, lead));
            x.trim(low);
        }
        std::mem::swap(&mut x, &mut y);
    }
    *rows = [x, y];
}

/// `x[i] = c[0] x[i] + c[1] y[i] + c[2] y[i - shift]` on the vectors that meet `range`.
///
/// It runs downwards, so that the next step's leading coefficients are ready first.
#[inline(always)]
fn linear_step<S: CompactSums>(
    m: S,
    x: &mut [u64],
    y: &[u64],
    range: Range<usize>,
    shift: usize,
    c: [u64; 3],
) {
    let lanes = S::V::LANES;
    let c = [m.constant(c[0]), m.constant(c[1]), m.constant(c[2])];
    let start = MARGIN + range.start / lanes * lanes;
    let x = &mut x[start..MARGIN + range.end.next_multiple_of(lanes)];
    let (y, shifted) = (&y[start..][..x.len()], &y[start - shift..][..x.len()]);
    let sources = y.chunks_exact(lanes).zip(shifted.chunks_exact(lanes));
    for (x, (y, shifted)) in x.chunks_exact_mut(lanes).zip(sources).rev() {
        m.short_sum([m.load(x), m.load(y), m.load(shifted)], c).store(x);
    }
}

/// `x[i] = c[0] x[i] + c[1] y[i - shift]` on the vectors that meet `0..len`.
#[inline(always)]
fn single_step<S: CompactSums>(
    m: S,
    x: &mut [u64],
    y: &[u64],
    len: usize,
    shift: usize,
    c: [u64; 2],
) {
    let c = [m.constant(c[0]), m.constant(c[1])];
    for i in (MARGIN..MARGIN + len).step_by(S::V::LANES) {
        m.short_sum([m.load(&x[i..]), m.load(&y[i.saturating_sub(shift)..])], c).store(&mut x[i..]);
    }
}
