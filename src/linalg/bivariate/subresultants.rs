//! The resultant by Collins's sequence of subresultants, whose coefficients are polynomials in `x`.
//!
//! For degrees `m >= n` in `y`, it takes `O(m n)` products of the result's length, and needs no points.

use crate::poly::factor::{Algebra, Items};
use crate::{Result, memory, ring};

/// The coefficients of the powers of `y`, without leading zeros.
type InY<A> = Vec<Items<A>>;

fn power<A: Algebra>(algebra: &A, a: &[A::Item], exponent: usize) -> Result<Items<A>> {
    match exponent {
        0 => Ok(algebra.one()),
        _ => ring::power(memory::copied(a)?, &[exponent as u64], |x, y| algebra.product(x, y)),
    }
}

/// `a^exponent / b^(exponent - 1)`, which is exact.
fn next_scale<A: Algebra>(
    algebra: &A,
    a: &[A::Item],
    b: Items<A>,
    exponent: usize,
) -> Result<Items<A>> {
    let Some(less) = exponent.checked_sub(1) else { return Ok(b) };
    algebra.quotient(&power(algebra, a, exponent)?, &power(algebra, &b, less)?)
}

/// The remainder of `lead(b)^(deg a - deg b + 1) a` by `b`. A coefficient is scaled only from when
/// the division reaches it.
fn pseudo_remainder<A: Algebra>(algebra: &A, mut a: InY<A>, b: &InY<A>) -> Result<InY<A>> {
    let (degree, mut scale) = (b.len() - 1, algebra.one());
    while a.len() > degree {
        let (top, start) = (a.pop().unwrap_or_default(), a.len() - degree);
        a[start] = algebra.product(&a[start], &scale)?;
        for (x, y) in a[start..].iter_mut().zip(b) {
            *x = algebra.difference(algebra.product(x, &b[degree])?, &algebra.product(&top, y)?)?;
        }
        if start > 0 {
            scale = algebra.product(&scale, &b[degree])?;
        }
    }
    a.truncate(a.iter().rposition(|c| !c.is_empty()).map_or(0, |j| j + 1));
    Ok(a)
}

/// The resultant of two polynomials that are not zero.
pub(super) fn resultant<A: Algebra>(algebra: &A, mut a: InY<A>, mut b: InY<A>) -> Result<Items<A>> {
    let both_odd = |a: &InY<A>, b: &InY<A>| a.len().is_multiple_of(2) && b.len().is_multiple_of(2);
    let mut is_negative = a.len() < b.len() && both_odd(&a, &b);
    if a.len() < b.len() {
        std::mem::swap(&mut a, &mut b);
    }
    let (mut lead, mut scale) = (algebra.one(), algebra.one());
    while b.len() > 1 {
        let gap = a.len() - b.len();
        is_negative ^= both_odd(&a, &b);
        let divisor = algebra.product(&lead, &power(algebra, &scale, gap)?)?;
        let mut remainder = pseudo_remainder(algebra, a, &b)?;
        if divisor != algebra.one() {
            remainder.iter_mut().try_for_each(|c| algebra.quotient(c, &divisor).map(|q| *c = q))?;
        }
        (lead, a, b) = (b[b.len() - 1].clone(), b, remainder);
        scale = next_scale(algebra, &lead, scale, gap)?;
    }
    let Some(last) = b.first() else { return Ok(Vec::new()) };
    let value = next_scale(algebra, last, scale, a.len() - 1)?;
    if is_negative { algebra.difference(Vec::new(), &value) } else { Ok(value) }
}
