//! The quadratic algorithm at the bottom of the half-gcd, and the record of its divisions.

use polyntt_kernels::euclid::{Keep, Step};

use super::matrix::{self, Matrix, Pair};
use super::scaled;
use crate::mul::products::Products;
use crate::poly::{dense, division};
use crate::ring::slices::Slices;
use crate::thresholds::poly::GCD_GAP;
use crate::{PolyRing, Result, memory};

/// What is recorded of each division. Whoever sets a list reserves room for all its items.
#[derive(Debug)]
pub(super) struct Trace<E> {
    pub quotients: Option<Vec<Vec<E>>>,
    pub steps: Option<Vec<Step<E>>>,
}

impl<E> Default for Trace<E> {
    fn default() -> Self {
        Self { quotients: None, steps: None }
    }
}

impl<E: Clone> Trace<E> {
    /// Divides `a` by `b`, which is not zero, and records that.
    pub fn divide<R: PolyRing<Elem = E>>(
        &mut self,
        ring: &R,
        a: &[E],
        b: &[E],
    ) -> Result<division::Division<E>> {
        let (q, r) = division::div_rem(ring, a, b)?;
        if let Some(steps) = &mut self.steps {
            let degree = q.len().saturating_sub(1);
            steps.push(Step { degree, lead: b[b.len() - 1].clone(), scale: ring.one() });
        }
        if let Some(quotients) = &mut self.quotients {
            quotients.push(memory::copied(&q)?);
        }
        Ok((q, r))
    }
}

/// The two rows at which a run halts, as far as they were to be kept.
pub(super) struct Rows<E> {
    pub remainders: Pair<E>,
    pub cofactors: Matrix<E>,
    /// The leading coefficient of the first remainder.
    pub lead: E,
}

/// Divides for as long as the quotients' degrees add up to at most `budget < a.len()`. `a` is no
/// shorter than `b`, and neither has leading zeros.
///
/// A run to the end that records nothing may return any unit multiples of the rows.
pub(super) fn run<R: PolyRing>(
    ring: &R,
    [a, b]: [&[R::Elem]; 2],
    budget: usize,
    keep: Keep,
    trace: &mut Trace<R::Elem>,
) -> Result<Rows<R::Elem>> {
    if trace.quotients.is_none() {
        let mut run = match ring.products().basecases() {
            Some(kernels) => kernels.euclid([a, b], budget, keep, trace.steps.as_mut()),
            None => scaled::euclid(ring, [a, b], budget, keep, trace.steps.as_mut()),
        };
        // If a leading coefficient was no unit, the divisions below meet it and name it.
        let free = keep.remainders && budget + 1 == a.len() && trace.steps.is_none();
        let divisors = if free {
            // The first row comes out monic, and the second stays as it is.
            [run.lead.clone(), ring.mul(&run.scales[0], &run.scales[1])]
        } else {
            run.scales
        };
        if let Ok(inverse) = dense::invert(ring, &ring.mul(&divisors[0], &divisors[1])) {
            let inverses = [1, 0].map(|other| ring.mul(&inverse, &divisors[other]));
            for (i, inverse) in inverses.iter().enumerate().take(if free { 1 } else { 2 }) {
                let row = run.cofactors[i].iter_mut().chain([&mut run.remainders[i]]);
                row.filter(|x| !x.is_empty()).for_each(|x| ring.slices().scale(x, inverse));
            }
            let lead = ring.mul(&run.lead, &inverses[0]);
            return Ok(Rows { remainders: run.remainders, cofactors: run.cofactors, lead });
        }
        trace.steps = None;
    }
    let (mut r, mut cofactors) = ([a.to_vec(), b.to_vec()], matrix::identity(ring));
    while r[1].len() + budget >= a.len() {
        let (q, next) = trace.divide(ring, &r[0], &r[1])?;
        r = [std::mem::take(&mut r[1]), next];
        if keep.cofactors {
            cofactors = matrix::advance(ring, cofactors, &q)?;
        }
    }
    Ok(Rows { lead: r[0][r[0].len() - 1].clone(), remainders: r, cofactors })
}

/// The monic gcd of operands without leading zeros, by the ring's kernels, at the start of `work`,
/// which is as long as both together. `None` leaves it to [`run`] to name what went wrong.
pub(in crate::poly) fn short_gcd<'a, R: PolyRing>(
    ring: &R,
    work: &'a mut [R::Elem],
    a: &[R::Elem],
    b: &[R::Elem],
) -> Option<&'a [R::Elem]> {
    let products = ring.products();
    let kernels = products.basecases()?;
    let (mut a, mut b) = (a, b);
    if a.len() < b.len() {
        // The first division, which only swaps them, is by this too.
        dense::check_unit(ring, &b[b.len() - 1]).ok()?;
        (a, b) = (b, a);
    }
    let (g, rest) = work.split_at_mut(if b.is_empty() { a.len() } else { b.len() });
    if b.len() > 1 && a.len() - b.len() > GCD_GAP {
        let (r, q) = rest.split_at_mut(b.len() - 1);
        let inverse = dense::invert(ring, &b[r.len()]).ok()?;
        division::classical(ring, kernels, [q, r], a, b, &inverse);
        (a, b) = (b, ring.slices().trim(r));
    }
    let (len, scale) = if b.len() > 1 {
        kernels.gcd(g, [a, b])
    } else {
        let last = if b.is_empty() { a } else { b };
        g[..last.len()].clone_from_slice(last);
        (last.len(), ring.one())
    };
    let g = &mut g[..len];
    if let Some((lead, lower)) = g.split_last_mut() {
        let divisor = ring.mul(lead, &scale);
        if !lower.is_empty() {
            let inverse = ring.mul(&dense::invert(ring, &divisor).ok()?, &scale);
            dense::scale(ring, lower, &inverse);
        } else {
            dense::check_unit(ring, &divisor).ok()?;
        }
        *lead = ring.one();
    }
    Some(g)
}
