//! Square-free decomposition, in `O(M(n) log n)` for a large characteristic `p`.
//!
//! Yun's method finds each factor's multiplicity modulo `p`. What it leaves is a `p`-th power.

use super::Factors;
use super::algebra::Algebra;
use crate::{Result, memory};

/// The coprime, square-free, monic parts of the monic `f`, each with its own multiplicity.
pub(crate) fn decompose<A: Algebra>(algebra: &A, f: &[A::Item]) -> Result<Factors<A::Item>> {
    let (mut parts, degree) = (yun(algebra, f)?, |a: &[A::Item]| algebra.len(a) - 1);
    if parts.iter().map(|(part, e)| degree(part) * e).sum::<usize>() == degree(f) {
        return Ok(parts);
    }
    let mut found = algebra.one();
    for bit in (0..parts.last().map_or(0, |(_, e)| e.ilog2() + 1)).rev() {
        found = algebra.product(&found, &found)?;
        for (part, _) in parts.iter().filter(|(_, e)| e >> bit & 1 == 1) {
            found = algebra.product(&found, part)?;
        }
    }
    // Some multiplicity reached p, so p is no larger than the degree.
    let (rest, p) =
        (algebra.quotient(f, &found)?, algebra.field().0.try_into().unwrap_or(usize::MAX));
    let mut merged = Vec::new();
    for (mut other, j) in decompose(algebra, &algebra.root(&rest, p)?)? {
        for (part, i) in &mut parts {
            let common = algebra.gcd(part, &other)?;
            (*part, other) = (algebra.quotient(part, &common)?, algebra.quotient(&other, &common)?);
            merged.push((common, *i + j * p));
        }
        merged.push((other, j * p));
        merged.retain(|(part, _)| degree(part) > 0);
        parts.retain(|(part, _)| degree(part) > 0);
    }
    merged.append(&mut parts);
    merged.sort_unstable_by_key(|&(_, e)| e);
    Ok(merged)
}

/// For each `e` from 1 to `p - 1`, the product of the factors whose multiplicity is `e` modulo `p`.
fn yun<A: Algebra>(algebra: &A, f: &[A::Item]) -> Result<Factors<A::Item>> {
    let derivative = algebra.derivative(f)?;
    let repeated = algebra.gcd(f, &derivative)?;
    if algebra.len(&repeated) == 1 && algebra.len(f) > 1 {
        return Ok(vec![(memory::copied(f)?, 1)]);
    }
    // w / v is the sum of (multiplicity - e) g' / g over the factors g of v.
    let (mut v, mut w) =
        (algebra.quotient(f, &repeated)?, algebra.quotient(&derivative, &repeated)?);
    let (mut parts, mut e) = (Vec::new(), 0);
    while algebra.len(&v) > 1 {
        (w, e) = (algebra.difference(w, &algebra.derivative(&v)?)?, e + 1);
        let part = algebra.gcd(&v, &w)?;
        if algebra.len(&part) > 1 {
            (v, w) = (algebra.quotient(&v, &part)?, algebra.quotient(&w, &part)?);
            parts.push((part, e));
        }
    }
    Ok(parts)
}
