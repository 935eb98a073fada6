//! The Frobenius map `a -> a^q` modulo a polynomial. Its powers are compositions with `x^(q^i)`.

use num_bigint::BigUint;

use crate::mul::products::Products;
use crate::poly::composition::Powers;
use crate::poly::division::Divisor;
use crate::poly::{dense, modulus};
use crate::ring::FiniteField;
use crate::thresholds::poly::LINEAR_POWER_DEGREE;
use crate::{PolyRing, Result, memory};

/// The number `q` of elements.
pub(super) fn order<R: FiniteField>(ring: &R) -> BigUint {
    ring.characteristic().pow(ring.degree())
}

pub(super) fn variable<R: PolyRing>(ring: &R) -> [R::Elem; 2] {
    [ring.zero(), ring.one()]
}

/// `(x + c)^exponent` modulo the monic `f`.
pub(super) fn linear_power<R: PolyRing>(
    ring: &R,
    c: R::Elem,
    exponent: &BigUint,
    f: &[R::Elem],
) -> Result<Vec<R::Elem>> {
    match (ring.products().basecases(), u64::try_from(exponent), f.len() - 1) {
        (Some(kernels), Ok(exponent), 2..=LINEAR_POWER_DEGREE) => {
            Ok(dense::trimmed(ring, kernels.linear_power(&c, exponent, f)))
        }
        _ => modulus::power(
            ring,
            &Divisor::for_products(ring, memory::copied(f)?)?,
            &[c, ring.one()],
            exponent,
        ),
    }
}

/// One power of the Frobenius map, prepared for many uses.
pub(super) enum Frobenius<R: PolyRing> {
    Power(BigUint),
    Composition(Box<Powers<R, Divisor<R::Elem>>>),
}

impl<R: PolyRing + FiniteField> Frobenius<R> {
    /// The map `a -> a^(q^count)`, which takes `x` to `image`.
    pub fn new(
        ring: &R,
        divisor: &Divisor<R::Elem>,
        image: &[R::Elem],
        count: usize,
        uses: usize,
    ) -> Result<Self> {
        let (q, degree) = (order(ring), divisor.degree());
        // A bit of the exponent costs about as much as two steps of Brent and Kung's method.
        if (q.bits() - 1).saturating_mul(count as u64) <= (degree / uses.max(1)).isqrt() as u64 {
            return Ok(Self::Power(q.pow(count as u32)));
        }
        let powers = Powers::new(ring, divisor, memory::copied(image)?, degree, uses)?;
        Ok(Self::Composition(Box::new(powers)))
    }

    pub fn apply(
        &self,
        ring: &R,
        divisor: &Divisor<R::Elem>,
        a: &[R::Elem],
    ) -> Result<Vec<R::Elem>> {
        match self {
            Self::Power(exponent) => modulus::power(ring, divisor, a, exponent),
            Self::Composition(powers) => powers.compose(ring, divisor, a),
        }
    }
}

/// `x^(q^count)` and the sum of `a^(q^i)` for `i < count`, by doubling, given `image = x^q`.
pub(super) fn iterate<R: PolyRing + FiniteField>(
    ring: &R,
    divisor: &Divisor<R::Elem>,
    image: &[R::Elem],
    a: &[R::Elem],
    count: usize,
) -> Result<[Vec<R::Elem>; 2]> {
    let (mut power, mut sum) = (memory::copied(image)?, memory::copied(a)?);
    if count == 1 {
        return Ok([power, sum]);
    }
    let uses = if a.is_empty() { 1 } else { 2 };
    let single = Frobenius::new(ring, divisor, image, 1, uses * count.count_ones() as usize)?;
    for bit in (0..count.ilog2()).rev() {
        let doubling = Frobenius::new(ring, divisor, &power, count >> (bit + 1), uses)?;
        sum = dense::sum(ring, doubling.apply(ring, divisor, &sum)?, &sum)?;
        power = doubling.apply(ring, divisor, &power)?;
        if count >> bit & 1 == 1 {
            sum = dense::sum(ring, single.apply(ring, divisor, &sum)?, a)?;
            power = single.apply(ring, divisor, &power)?;
        }
    }
    Ok([power, sum])
}
