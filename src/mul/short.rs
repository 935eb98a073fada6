//! Quadratic products that are too short to be worth pricing, and the choice of their kernel.

use polyntt_kernels::columns::{self, MAX_UNROLLED_LEN};
use polyntt_kernels::vectors::{MAX_SCHOOLBOOK_LEN, Multiplication, Operands};

use crate::thresholds::short::{COLUMN_PRODUCTS, ColumnLimits};
use crate::thresholds::{ALWAYS_SCHOOLBOOK_LEN, UNPLANNED_LEN};
use crate::{Word, Zn};

/// Fills `out` as [`window`](super::window::window) does, and returns true, if the operands are so
/// short that finding their relevant parts would cost more than it saves.
#[inline(always)]
pub(super) fn try_tiny<W: Word>(ring: &Zn, out: &mut [W], a: &[W], b: &[W], start: usize) -> bool {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let is_tiny = (1..=MAX_UNROLLED_LEN).contains(&short.len())
        && long.len() * short.len() <= COLUMN_PRODUCTS;
    if !is_tiny || start >= long.len() + short.len() {
        return false;
    }
    let len = out.len().min(long.len() + short.len() - 1 - start);
    let (out, padding) = out.split_at_mut(len);
    if !padding.is_empty() {
        padding.fill(W::default());
    }
    columns::window(ring.arithmetic_in_place(), out, long, short, start);
    true
}

/// Fills `out` with coefficients of the product of two [relevant](super::window::relevant)
/// operands, none of them past its end, and returns true, unless a subquadratic method might be
/// faster.
#[inline]
pub(super) fn try_window<W: Word>(
    ring: &Zn,
    out: &mut [W],
    long: &[W],
    short: &[W],
    start: usize,
) -> bool {
    let limits = ColumnLimits::of(ring.kernels().arithmetic);
    let (terms, outputs) = (short.len(), out.len());
    if terms > MAX_SCHOOLBOOK_LEN {
        return false;
    }
    // Each output is a sum of `terms` products, but for a triangle at either end.
    let triangle = |side: usize| side * (side + 1) / 2;
    let missing =
        triangle(terms - 1 - start) + triangle((start + outputs).saturating_sub(long.len()));
    let products = if terms <= MAX_UNROLLED_LEN { limits.products } else { limits.long_products };
    if terms == 1 && outputs > products {
        let (x, scale) = (&long[start..], Multiplication::Scale(short[0].into()));
        ring.vectors().multiplication(scale, Operands::apart(out, x, x));
    } else if outputs <= limits.outputs || terms.saturating_mul(outputs) <= products + missing {
        columns::window(ring.arithmetic_in_place(), out, long, short, start);
    } else if terms.min(outputs) <= ALWAYS_SCHOOLBOOK_LEN || long.len() <= UNPLANNED_LEN {
        ring.vectors().schoolbook(out, short, long, start);
    } else {
        return false;
    }
    true
}
