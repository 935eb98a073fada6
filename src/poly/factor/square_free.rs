//! Square-free decomposition, in `O(M(n) log n)` for a large characteristic `p`.
//!
//! Yun's method finds each factor's multiplicity modulo `p`. What it leaves is a `p`-th power.

use super::Factors;
use crate::mul::products::Products;
use crate::poly::division::quotient;
use crate::poly::euclid::gcd;
use crate::poly::{Poly, dense};
use crate::ring::FiniteField;
use crate::{PolyRing, Result, memory};

/// The coprime, square-free, monic parts of the monic `f`, each with its own multiplicity.
pub(super) fn decompose<R: PolyRing + FiniteField>(
    ring: &R,
    f: &[R::Elem],
) -> Result<Factors<R::Elem>> {
    let mut parts = yun(ring, f)?;
    if parts.iter().map(|(part, e)| (part.len() - 1) * e).sum::<usize>() == f.len() - 1 {
        return Ok(parts);
    }
    let mut found = vec![ring.one()];
    for (part, e) in &parts {
        let power = Poly::from_reduced(ring, memory::copied(part)?).pow(*e as u64)?;
        found = ring.products().product(&found, power.coefficients())?;
    }
    // Some multiplicity reached p, so p is no larger than the degree.
    let (rest, p) =
        (quotient(ring, f, &found)?, ring.characteristic().try_into().unwrap_or(usize::MAX));
    let pth_root = |c: &R::Elem| (1..ring.degree()).fold(c.clone(), |c, _| ring.pow(&c, p as u64));
    let mut merged = Vec::new();
    for (mut other, j) in decompose(ring, &dense::collect(rest.iter().step_by(p).map(pth_root))?)? {
        for (part, i) in &mut parts {
            let common = gcd(ring, part, &other)?;
            (*part, other) = (quotient(ring, part, &common)?, quotient(ring, &other, &common)?);
            merged.push((common, *i + j * p));
        }
        merged.push((other, j * p));
        merged.retain(|(part, _)| part.len() > 1);
        parts.retain(|(part, _)| part.len() > 1);
    }
    merged.append(&mut parts);
    merged.sort_unstable_by_key(|&(_, e)| e);
    Ok(merged)
}

/// For each `e` from 1 to `p - 1`, the product of the factors whose multiplicity is `e` modulo `p`.
fn yun<R: PolyRing>(ring: &R, f: &[R::Elem]) -> Result<Factors<R::Elem>> {
    let derivative = dense::derivative(ring, f)?;
    let repeated = gcd(ring, f, &derivative)?;
    if repeated.len() == 1 && f.len() > 1 {
        return Ok(vec![(memory::copied(f)?, 1)]);
    }
    // w / v is the sum of (multiplicity - e) g' / g over the factors g of v.
    let (mut v, mut w) = (quotient(ring, f, &repeated)?, quotient(ring, &derivative, &repeated)?);
    let (mut parts, mut e) = (Vec::new(), 0);
    while v.len() > 1 {
        (w, e) = (dense::difference(ring, w, &dense::derivative(ring, &v)?)?, e + 1);
        let part = gcd(ring, &v, &w)?;
        if part.len() > 1 {
            (v, w) = (quotient(ring, &v, &part)?, quotient(ring, &w, &part)?);
            parts.push((part, e));
        }
    }
    Ok(parts)
}
