//! Distinct-degree factorization by Kaltofen and Shoup's baby steps and giant steps.
//!
//! `x^(q^i) - x^(q^j)` is the product of the irreducibles whose degree divides `i - j`. With `l` baby
//! steps `j` and giant steps `i` that are multiples of `l`, about `sqrt(2n)` modular compositions
//! and `n/2` modular products reach every degree up to `n/2`.

use super::Factors;
use super::frobenius::{Frobenius, variable};
use crate::poly::dense;
use crate::poly::division::{Divisor, quotient, remainder};
use crate::poly::euclid::gcd;
use crate::ring::FiniteField;
use crate::{PolyRing, Result, memory};

/// For each degree, the product of the factors of the square-free, monic `f` that have it, given
/// `image = x^q mod f`. The degree of `f` is at least 2.
pub(super) fn split<R: PolyRing + FiniteField>(
    ring: &R,
    mut f: Vec<R::Elem>,
    image: &[R::Elem],
) -> Result<Factors<R::Elem>> {
    let mut divisor = Divisor::for_products(ring, memory::copied(&f)?)?;
    let stride = (divisor.degree() / 2).isqrt();
    let (mut babies, mut leap) = (vec![variable(ring).to_vec()], memory::copied(image)?);
    if stride > 1 {
        let frobenius = Frobenius::new(ring, &divisor, image, 1, stride - 1)?;
        while babies.len() < stride {
            let next = frobenius.apply(ring, &divisor, &leap)?;
            babies.push(std::mem::replace(&mut leap, next));
        }
    }

    let (mut parts, mut giant, mut frobenius) = (Vec::new(), memory::copied(&leap)?, None);
    // No factor of f has a degree up to `reached`.
    let mut reached = 0;
    while 2 * (reached + 1) < f.len() {
        if 8 * f.len() < 7 * divisor.degree() {
            (divisor, frobenius) = (Divisor::for_products(ring, memory::copied(&f)?)?, None);
            for x in babies.iter_mut().chain([&mut leap, &mut giant]) {
                *x = divisor.reduce(ring, std::mem::take(x))?;
            }
        }
        if reached > 0 {
            let uses = (f.len() / 2 - reached).div_ceil(stride);
            let map = frobenius
                .take()
                .map_or_else(|| Frobenius::new(ring, &divisor, &leap, stride, uses), Ok)?;
            giant = frobenius.insert(map).apply(ring, &divisor, &giant)?;
        }
        // Item i of these catches the degree reached + 1 + i.
        let difference =
            |baby: &Vec<R::Elem>| dense::difference(ring, memory::copied(&giant)?, baby);
        let differences =
            dense::try_collect(babies.iter().rev().take(f.len() / 2 - reached).map(difference))?;
        let found = common_part(ring, &divisor, &f, &differences)?;
        if found.len() > 1 {
            f = quotient(ring, &f, &found)?;
            separate(ring, found, &differences, reached + 1, &mut parts)?;
        }
        reached += stride;
    }
    let degree = f.len() - 1;
    parts.extend((degree > 0).then_some((f, degree)));
    Ok(parts)
}

/// The gcd of `f`, which divides the divisor, and the product of the `differences`.
fn common_part<R: PolyRing>(
    ring: &R,
    divisor: &Divisor<R::Elem>,
    f: &[R::Elem],
    differences: &[Vec<R::Elem>],
) -> Result<Vec<R::Elem>> {
    let product = differences
        .iter()
        .try_fold(vec![ring.one()], |product, d| divisor.product(ring, &product, d))?;
    gcd(ring, f, &product)
}

/// Sorts the factors of `f` by bisection. Each has a degree `lowest + i`, and divides item `i`.
fn separate<R: PolyRing>(
    ring: &R,
    f: Vec<R::Elem>,
    differences: &[Vec<R::Elem>],
    lowest: usize,
    parts: &mut Factors<R::Elem>,
) -> Result<()> {
    let degree = f.len() - 1;
    if degree < 2 * lowest || differences.len() == 1 {
        let each = if differences.len() == 1 { lowest } else { degree };
        parts.extend((degree > 0).then_some((f, each)));
        return Ok(());
    }
    let reduced = dense::try_collect(differences.iter().map(|d| remainder(ring, d, &f)))?;
    let (low, high) = reduced.split_at(reduced.len() / 2);
    let smaller = common_part(ring, &Divisor::for_products(ring, memory::copied(&f)?)?, &f, low)?;
    let larger = quotient(ring, &f, &smaller)?;
    separate(ring, smaller, low, lowest, parts)?;
    separate(ring, larger, high, lowest + low.len(), parts)
}
