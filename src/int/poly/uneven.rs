//! Products over Z whose coefficients differ widely in size, or are mostly zeros.
//!
//! A dense product treats every coefficient as the largest. Where it is cheaper, those past some size
//! are taken out of an operand, and multiplied by the other's terms one at a time.

use num_bigint::BigInt;

use crate::thresholds::int::{DENSE_LIMB_CYCLES, TERM_CYCLES};
use crate::{Result, int, memory};

/// How many coefficients have up to `2^i` limbs and more than half that, and their limbs.
struct Sizes {
    len: f64,
    classes: [[f64; 2]; 64],
}

fn class(c: &BigInt) -> Option<usize> {
    (c.bits() > 0).then(|| c.bits().div_ceil(64).next_power_of_two().ilog2() as usize)
}

impl Sizes {
    fn of(a: &[BigInt]) -> Self {
        let mut classes = [[0.0; 2]; 64];
        for (c, class) in a.iter().filter_map(|c| Some((c, class(c)?))) {
            classes[class] =
                [classes[class][0] + 1.0, classes[class][1] + c.bits().div_ceil(64) as f64];
        }
        Self { len: a.len() as f64, classes }
    }

    /// The classes below `end` that have coefficients, with the number and the mean limbs of those.
    fn present(&self, end: usize) -> impl DoubleEndedIterator<Item = (usize, f64, f64)> {
        let classes = self.classes[..end].iter().enumerate().filter(|(_, [count, _])| *count > 0.0);
        classes.map(|(i, &[count, limbs])| (i, count, limbs / count))
    }

    /// The cycles of a product in which this operand's classes from `cut` on go term by term.
    fn cost(&self, cut: usize, other: &Self) -> f64 {
        let largest = |sizes: &Self, end| sizes.present(end).next_back().map(|(_, _, limbs)| limbs);
        let dense = largest(self, cut).zip(largest(other, 64));
        let dense =
            dense.map_or(0.0, |(x, y)| DENSE_LIMB_CYCLES * (self.len + other.len) * (x + y));
        let pair = |x: f64, y: f64| TERM_CYCLES + (3.0 * x * y).min(DENSE_LIMB_CYCLES * (x + y));
        let row = |x: f64| other.present(64).map(|(_, count, y)| count * pair(x, y)).sum::<f64>();
        dense
            + self
                .present(64)
                .filter(|&(i, ..)| i >= cut)
                .map(|(_, count, x)| count * row(x))
                .sum::<f64>()
    }
}

/// Whether a glance at some coefficients leaves it open that the sizes differ widely.
fn may_be_uneven(a: &[BigInt], largest: u64) -> bool {
    a.iter().step_by(a.len().div_ceil(8).max(1)).filter(|c| 4 * c.bits() <= largest).count() * 2
        >= a.len().min(8)
}

/// The product, if taking out some coefficients pays. `bits` are the operands' largest.
pub(super) fn product(a: &[BigInt], b: &[BigInt], bits: [u64; 2]) -> Result<Option<Vec<BigInt>>> {
    let is_lopsided = a.len().min(b.len()) <= 16 && bits[0].max(bits[1]) > 1024;
    if !is_lopsided && !may_be_uneven(a, bits[0]) && !may_be_uneven(b, bits[1]) {
        return Ok(None);
    }
    let sizes = [a, b].map(Sizes::of);
    let choices = (0..2).flat_map(|side| sizes[side].present(64).map(move |(cut, ..)| (side, cut)));
    let best = choices
        .map(|(side, cut)| (sizes[side].cost(cut, &sizes[1 - side]), side, cut))
        .min_by(|x, y| x.0.total_cmp(&y.0));
    let Some((_, side, cut)) = best.filter(|best| best.0 < 0.8 * sizes[0].cost(64, &sizes[1]))
    else {
        return Ok(None);
    };
    let (a, b) = if side == 0 { (a, b) } else { (b, a) };
    let is_large = |c: &BigInt| class(c).is_some_and(|class| class >= cut);
    let mut rest = memory::with_capacity(a.len())?;
    rest.extend(a.iter().map(|c| if is_large(c) { BigInt::ZERO } else { c.clone() }));
    let (mut out, mut terms) = (super::poly_product(&rest, b)?, memory::with_capacity(b.len())?);
    terms.extend(b.iter().enumerate().filter(|(_, c)| c.bits() > 0));
    for (i, x) in a.iter().enumerate().filter(|(_, c)| is_large(c)) {
        for &(j, y) in &terms {
            out[i + j] += int::product(x, y)?;
        }
    }
    Ok(Some(out))
}
