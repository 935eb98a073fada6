//! Toom and Cook's product in three parts, in `O(n^1.47)`, for rings in which 6 is a unit.

use super::Inverses;
use crate::ring::slices::Slices;
use crate::{Result, Ring, memory};

/// `a`, as a quadratic in `x^third`, at 1, -1 and -2.
fn evaluate<R: Ring>(ring: &R, a: &[R::Elem], third: usize) -> Result<[Vec<R::Elem>; 3]> {
    let (slices, a0, a1, a2) = (ring.slices(), &a[..third], &a[third..2 * third], &a[2 * third..]);
    let mut at_one = memory::copied(a0)?;
    slices.add(&mut at_one, a2);
    let mut at_minus_one = memory::copied(&at_one)?;
    slices.add(&mut at_one, a1);
    slices.sub(&mut at_minus_one, a1);
    let mut at_minus_two = memory::copied(&at_minus_one)?;
    slices.add(&mut at_minus_two, a2);
    at_minus_two.iter_mut().zip(a0).for_each(|(x, a0)| *x = ring.sub(&ring.add(x, x), a0));
    Ok([at_one, at_minus_one, at_minus_two])
}

/// Whether both operands have a third part.
pub(super) fn fits(long: usize, short: usize) -> bool {
    short > 2 * long.div_ceil(3)
}

/// `a b`, given `1/2` and `1/3`, for operands that [`fits`] accepts.
pub(super) fn product<R: Ring>(
    inverses: &Inverses<'_, R>,
    a: &[R::Elem],
    b: &[R::Elem],
    [half, one_third]: [&R::Elem; 2],
) -> Result<Vec<R::Elem>> {
    let (ring, third) = (inverses.ring, a.len().div_ceil(3));
    let (slices, x, y) = (ring.slices(), evaluate(ring, a, third)?, evaluate(ring, b, third)?);
    let at = |i: usize| inverses.product(&x[i], &y[i]);
    let (mut c1, mut c2, mut c3) = (at(0)?, at(1)?, at(2)?);
    let c0 = inverses.product(&a[..third], &b[..third])?;
    let c4 = inverses.product(&a[2 * third..], &b[2 * third..])?;

    // Each comment gives the new value in terms of the product's five parts.
    slices.sub(&mut c3, &c1);
    slices.scale(&mut c3, one_third); // -p1 + p2 - 3 p3 + 5 p4
    slices.sub(&mut c1, &c2);
    slices.scale(&mut c1, half); // p1 + p3
    slices.sub(&mut c2, &c0); // -p1 + p2 - p3 + p4
    slices.sub(&mut c3, &c2);
    slices.scale(&mut c3, &ring.neg(half)); // p3 - 2 p4
    slices.add(&mut c3, &c4);
    slices.add(&mut c3, &c4); // p3
    slices.add(&mut c2, &c1);
    slices.sub(&mut c2, &c4); // p2
    slices.sub(&mut c1, &c3); // p1

    let mut out = memory::filled(ring.zero(), a.len() + b.len() - 1)?;
    for (i, part) in [c0, c1, c2, c3, c4].iter().enumerate() {
        let out = &mut out[i * third..];
        slices.add(out, &part[..part.len().min(out.len())]);
    }
    Ok(out)
}
