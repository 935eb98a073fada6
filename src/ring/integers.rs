//! What an algorithm can do about zero divisors, in a ring that is Z/n.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use polyntt_kernels::Modulus;

use super::{Ring, Zn, factor};
use crate::{Error, Result};

/// A ring `R` that is Z/n, with its elements read as the numbers below `n`.
pub trait Integers<R: Ring> {
    fn n(&self) -> BigUint;
    /// `n` as powers of coprime numbers: primes, where those are easy to find.
    fn factors(&self) -> Vec<(BigUint, u32)>;
    /// Z/m on the same back end, for a divisor `m > 1`. Its elements are elements here too.
    fn quotient_ring(&self, m: &BigUint) -> Result<R>;
    fn number(&self, a: &R::Elem) -> BigUint;
    /// The residue of a number.
    fn element(&self, x: &BigUint) -> R::Elem;

    /// The residue of an element of a larger ring.
    fn reduce(&self, a: &R::Elem) -> R::Elem {
        self.element(&self.number(a))
    }

    /// The quotient and the remainder of two numbers.
    fn div_rem(&self, a: &R::Elem, b: &R::Elem) -> [R::Elem; 2] {
        <[_; 2]>::from(self.number(a).div_rem(&self.number(b))).map(|x| self.element(&x))
    }
}

impl Integers<Self> for Zn {
    fn n(&self) -> BigUint {
        self.modulus().into()
    }

    fn factors(&self) -> Vec<(BigUint, u32)> {
        self.prime_powers().into_iter().map(|(p, k)| (p.into(), k)).collect()
    }

    fn quotient_ring(&self, m: &BigUint) -> Result<Self> {
        // 2^64 has the low word 0, as the kernels want it.
        Ok(Self::on(Modulus::new(m.iter_u64_digits().next().unwrap_or(0)), self.platform()))
    }

    fn number(&self, &a: &u64) -> BigUint {
        a.into()
    }

    fn element(&self, x: &BigUint) -> u64 {
        (x % self.n()).iter_u64_digits().next().unwrap_or(0)
    }

    fn reduce(&self, &a: &u64) -> u64 {
        self.integer(a)
    }

    fn div_rem(&self, a: &u64, b: &u64) -> [u64; 2] {
        [a / b, a % b]
    }
}

impl Zn {
    /// The prime factors of the modulus, with their exponents.
    pub(crate) fn prime_powers(&self) -> Vec<(u64, u32)> {
        u64::try_from(self.modulus()).map_or_else(|_| vec![(2, 64)], factor)
    }
}

impl Error {
    /// The factor of the modulus that a zero divisor has shown.
    pub(crate) fn factor(&self) -> Option<BigUint> {
        match self {
            Self::ZeroDivisor { factor, .. } => Some((*factor).into()),
            Self::BigZeroDivisor { factor, .. } => Some(factor.clone()),
            _ => None,
        }
    }
}

/// A nonzero element `a`, prepared for dividing its multiples.
pub(crate) struct Pivot<E> {
    /// `g = gcd(a, n)` and `n / g`, unless `a` is a unit.
    pub ideal: Option<[E; 2]>,
    /// What takes `a` to `g`, or to 1.
    cofactor: E,
}

impl<E: Clone> Pivot<E> {
    /// Has the error of [`Ring::inv`] if `a` is no unit, and the ring is not known to be Z/n.
    pub fn new<R: Ring<Elem = E>>(
        ring: &R,
        integers: Option<&dyn Integers<R>>,
        a: &E,
    ) -> Result<Self> {
        let integers = match (ring.inv(a), integers) {
            (Err(_), Some(integers)) => integers,
            (inverse, _) => return inverse.map(|cofactor| Self { ideal: None, cofactor }),
        };
        let n = BigInt::from(integers.n());
        let bezout = BigInt::from(integers.number(a)).extended_gcd(&n);
        let [g, annihilator, cofactor] =
            [&bezout.gcd, &(&n / &bezout.gcd), &bezout.x.mod_floor(&n)]
                .map(|x| integers.element(x.magnitude()));
        Ok(Self { ideal: Some([g, annihilator]), cofactor })
    }

    /// An `x` with `a x = b`, if there is one.
    #[inline]
    pub fn divide<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        integers: Option<&dyn Integers<R>>,
        b: &E,
    ) -> Option<E> {
        let Some(([g, _], integers)) = self.ideal.as_ref().zip(integers) else {
            return Some(ring.mul(b, &self.cofactor));
        };
        let [quotient, remainder] = integers.div_rem(b, g);
        ring.is_zero(&remainder).then(|| ring.mul(&quotient, &self.cofactor))
    }
}
