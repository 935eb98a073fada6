//! Rabin's test of irreducibility, behind a sieve for small factors.

use super::algebra::Algebra;
use super::frobenius::{self, Frobenius, fixed_part};
use crate::{Result, memory};

/// Whether the roots of the monic `f` lie in the extension of its degree, and in no smaller one.
pub(crate) fn is_irreducible<A: Algebra>(algebra: &A, f: &[A::Item]) -> Result<bool> {
    let degree = algebra.len(f).saturating_sub(1);
    if degree < 2 {
        return Ok(degree == 1);
    }
    let image = frobenius::image(algebra, f)?;
    if algebra.len(&fixed_part(algebra, f, memory::copied(&image)?)?) > 1 {
        return Ok(false);
    }
    let divisor = algebra.divisor(f)?;

    // Only about 1 in 2d polynomials has no factor of degree up to d. The sieve goes on for as long
    // as it costs a small part of the test, with a gcd whenever the degree has doubled.
    let squarings = 2 * degree.isqrt() / algebra.order().bits() as usize;
    let reach = squarings.max(degree.ilog2() as usize).min(degree / 2);
    if reach > 1 {
        let frobenius = Frobenius::new(algebra, &divisor, &image, 1, reach - 1)?;
        let (mut power, mut product) = (memory::copied(&image)?, algebra.one());
        for d in 2..=reach {
            power = frobenius.apply(algebra, &divisor, &power)?;
            let difference = algebra.difference(memory::copied(&power)?, &algebra.variable())?;
            product = algebra.product_modulo(&divisor, &product, &difference)?;
            if (d.is_power_of_two() || d == reach) && algebra.len(&algebra.gcd(f, &product)?) > 1 {
                return Ok(false);
            }
        }
    }
    if reach == degree / 2 {
        return Ok(true);
    }

    let iterate =
        |count| frobenius::iterate(algebra, &divisor, &image, &[], count).map(|[power, _]| power);
    if iterate(degree)? != algebra.variable() {
        return Ok(false);
    }
    for (prime, _) in crate::ring::factor(degree as u64) {
        let d = degree / prime as usize;
        if d > reach && algebra.len(&fixed_part(algebra, f, iterate(d)?)?) > 1 {
            return Ok(false);
        }
    }
    Ok(true)
}
