//! Distinct-degree factorization by Kaltofen and Shoup's baby steps and giant steps.
//!
//! `x^(q^i) - x^(q^j)` is the product of the irreducibles whose degree divides `i - j`. With `l` baby
//! steps `j` and giant steps `i` that are multiples of `l`, about `sqrt(2n)` modular compositions
//! and `n/2` modular products reach every degree up to `n/2`.

use super::Factors;
use super::algebra::{Algebra, Items};
use super::frobenius::Frobenius;
use crate::{Result, memory};

/// For each degree, the product of the factors of the square-free, monic `f` that have it, given
/// `image = x^q mod f`. The degree of `f` is at least 2.
pub(super) fn split<A: Algebra>(
    algebra: &A,
    mut f: Items<A>,
    image: &[A::Item],
) -> Result<Factors<A::Item>> {
    let mut divisor = algebra.divisor(&f)?;
    let stride = (algebra.degree(&divisor) / 2).isqrt();
    let (mut babies, mut leap) = (vec![algebra.variable()], memory::copied(image)?);
    if stride > 1 {
        let frobenius = Frobenius::new(algebra, &divisor, image, 1, stride - 1)?;
        while babies.len() < stride {
            let next = frobenius.apply(algebra, &divisor, &leap)?;
            babies.push(std::mem::replace(&mut leap, next));
        }
    }

    let (mut parts, mut giant, mut giant_steps) = (Vec::new(), memory::copied(&leap)?, None);
    // No factor of f has a degree up to `reached`.
    let (mut reached, mut len) = (0, algebra.len(&f));
    while 2 * (reached + 1) < len {
        if 16 * len < 15 * algebra.degree(&divisor) {
            divisor = algebra.divisor(&f)?;
            for baby in &mut babies {
                *baby = algebra.reduce(&divisor, std::mem::take(baby))?;
            }
        }
        if reached > 0 {
            // The map's table is dear, so giant steps keep their modulus until `f` is half as long.
            let (modulus, map) = match giant_steps.take() {
                Some((modulus, map)) if 2 * len > algebra.degree(&modulus) => (modulus, map),
                _ => {
                    for x in [&mut leap, &mut giant] {
                        *x = algebra.remainder(x, &f)?;
                    }
                    // Most polynomials are done well before half their degree.
                    let (modulus, uses) =
                        (algebra.divisor(&f)?, (len / 2 - reached).div_ceil(2 * stride));
                    let map = Frobenius::new(algebra, &modulus, &leap, stride, uses)?;
                    (modulus, map)
                }
            };
            giant = map.apply(algebra, &modulus, &giant)?;
            giant_steps = Some((modulus, map));
        }
        let reduced = algebra.reduce(&divisor, memory::copied(&giant)?)?;
        // Item i of these catches the degree reached + 1 + i.
        let difference = |baby: &Items<A>| algebra.difference(memory::copied(&reduced)?, baby);
        let differences =
            memory::try_collect(babies.iter().rev().take(len / 2 - reached).map(difference))?;
        let found = common_part(algebra, &divisor, &f, &differences)?;
        if algebra.len(&found) > 1 {
            f = algebra.quotient(&f, &found)?;
            separate(algebra, found, &differences, reached + 1, &mut parts)?;
        }
        (reached, len) = (reached + stride, algebra.len(&f));
    }
    parts.extend((len > 1).then_some((f, len - 1)));
    Ok(parts)
}

/// The gcd of `f`, which divides the divisor, and the product of the `differences`.
fn common_part<A: Algebra>(
    algebra: &A,
    divisor: &A::Divisor,
    f: &[A::Item],
    differences: &[Items<A>],
) -> Result<Items<A>> {
    let times = |product: Items<A>, d: &Items<A>| algebra.product_modulo(divisor, &product, d);
    algebra.gcd(f, &differences.iter().try_fold(algebra.one(), times)?)
}

/// Sorts the factors of `f` by bisection. Each has a degree `lowest + i`, and divides item `i`.
fn separate<A: Algebra>(
    algebra: &A,
    f: Items<A>,
    differences: &[Items<A>],
    lowest: usize,
    parts: &mut Factors<A::Item>,
) -> Result<()> {
    let degree = algebra.len(&f) - 1;
    if degree < 2 * lowest || differences.len() == 1 {
        let each = if differences.len() == 1 { lowest } else { degree };
        parts.extend((degree > 0).then_some((f, each)));
        return Ok(());
    }
    let reduced = memory::try_collect(differences.iter().map(|d| algebra.remainder(d, &f)))?;
    let (low, high) = reduced.split_at(reduced.len() / 2);
    let smaller = common_part(algebra, &algebra.divisor(&f)?, &f, low)?;
    let larger = algebra.quotient(&f, &smaller)?;
    separate(algebra, smaller, low, lowest, parts)?;
    separate(algebra, larger, high, lowest + low.len(), parts)
}
