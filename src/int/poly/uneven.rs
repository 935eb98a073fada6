//! Products over Z whose coefficients differ widely in size, or are mostly zeros.
//!
//! A dense product treats every coefficient as the largest. Where it is cheaper, those past some size
//! are taken out of an operand, and multiplied by the other's terms one at a time.

use std::cmp::Ordering;

use num_bigint::BigInt;
use polyntt_kernels::limbs;

use crate::int::gcd::Pair;
use crate::int::natural::{self, Natural, Naturals, compare, from_signed, minus, to_signed};
use crate::thresholds::int::{DENSE_LIMB_CYCLES, TERM_CYCLES};
use crate::{Result, memory};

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
    let mut out = super::poly_product(&rest, b)?;
    add_terms(&mut out, &terms(a, &is_large)?, &terms(b, &|c| c.bits() > 0)?)?;
    Ok(Some(out))
}

/// A coefficient's degree, whether it is negative, and its magnitude.
type Term = (usize, (bool, Natural));

fn terms(a: &[BigInt], is_wanted: &dyn Fn(&BigInt) -> bool) -> Result<Vec<Term>> {
    let mut terms = Vec::new();
    for (i, c) in a.iter().enumerate().filter(|(_, c)| is_wanted(c)) {
        memory::push(&mut terms, (i, from_signed(c)?))?;
    }
    Ok(terms)
}

/// Adds the product of each term of `a` and each of `b`.
fn add_terms(out: &mut [BigInt], a: &[Term], b: &[Term]) -> Result<()> {
    let (naturals, mut product) = (Naturals::detect()?, Vec::new());
    let first = a[0].0 + b[0].0;
    // The positive and the negative products of each degree.
    let mut sums =
        memory::filled(Pair::default(), a[a.len() - 1].0 + b[b.len() - 1].0 + 1 - first)?;
    for (i, (x_negative, x)) in a {
        for (j, (y_negative, y)) in b {
            let sum = &mut sums[i + j - first][usize::from(x_negative != y_negative)];
            let len = x.len() + y.len();
            natural::extend(&mut product, len)?;
            natural::extend(sum, len + 1)?;
            naturals.product(&mut product[..len], x, y)?;
            limbs::add(sum, &product[..len]);
        }
    }
    for (out, [positive, negative]) in out[first..].iter_mut().zip(sums) {
        let sum = match compare(&positive, &negative) {
            Ordering::Equal => continue,
            Ordering::Greater => to_signed(false, &minus(positive, &negative))?,
            Ordering::Less => to_signed(true, &minus(negative, &positive))?,
        };
        *out = std::mem::take(out) + sum;
    }
    Ok(())
}
