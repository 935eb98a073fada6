//! The Frobenius map `a -> a^q` modulo a polynomial. Its powers are compositions with `x^(q^i)`.

use num_bigint::BigUint;

use super::algebra::{Algebra, Items};
use crate::{Result, memory};

/// `x^q mod f`.
pub(super) fn image<A: Algebra>(algebra: &A, f: &[A::Item]) -> Result<Items<A>> {
    algebra.linear_power(f, &algebra.variable(), &algebra.order())
}

/// The part of `f` whose roots a power of the Frobenius map, with this `image`, fixes.
pub(super) fn fixed_part<A: Algebra>(
    algebra: &A,
    f: &[A::Item],
    image: Items<A>,
) -> Result<Items<A>> {
    algebra.gcd(f, &algebra.difference(image, &algebra.variable())?)
}

/// One power of the Frobenius map, prepared for many uses.
pub(super) enum Frobenius<A: Algebra> {
    Power(BigUint),
    Composition(A::Powers),
}

impl<A: Algebra> Frobenius<A> {
    /// The map `a -> a^(q^count)`, which takes `x` to `image`.
    pub fn new(
        algebra: &A,
        f: &A::Divisor,
        image: &[A::Item],
        count: usize,
        uses: usize,
    ) -> Result<Self> {
        let (q, degree) = (algebra.order(), algebra.degree(f));
        // A bit of the exponent costs about as much as two steps of Brent and Kung's method.
        let bits = (q.bits() - 1).saturating_mul(count as u64);
        if degree < A::COMPOSITION_DEGREE || bits <= (degree / uses.max(1)).isqrt() as u64 {
            return Ok(Self::Power(q.pow(count as u32)));
        }
        algebra.powers(f, image, uses).map(Self::Composition)
    }

    pub fn apply(&self, algebra: &A, f: &A::Divisor, a: &[A::Item]) -> Result<Items<A>> {
        match self {
            Self::Power(exponent) => algebra.power(f, a, exponent),
            Self::Composition(powers) => algebra.compose(f, a, powers),
        }
    }
}

/// `x^(q^count)` and the sum of `a^(q^i)` for `i < count`, by doubling, given `image = x^q`.
pub(super) fn iterate<A: Algebra>(
    algebra: &A,
    f: &A::Divisor,
    image: &[A::Item],
    a: &[A::Item],
    count: usize,
) -> Result<[Items<A>; 2]> {
    let (mut power, mut sum) = (memory::copied(image)?, memory::copied(a)?);
    if count == 1 {
        return Ok([power, sum]);
    }
    let uses = if a.is_empty() { 1 } else { 2 };
    let single = Frobenius::new(algebra, f, image, 1, uses * count.count_ones() as usize)?;
    for bit in (0..count.ilog2()).rev() {
        let doubling = Frobenius::new(algebra, f, &power, count >> (bit + 1), uses)?;
        sum = algebra.sum(doubling.apply(algebra, f, &sum)?, &sum)?;
        power = doubling.apply(algebra, f, &power)?;
        if count >> bit & 1 == 1 {
            sum = algebra.sum(single.apply(algebra, f, &sum)?, a)?;
            power = single.apply(algebra, f, &power)?;
        }
    }
    Ok([power, sum])
}
