//! Equal-degree splitting, by Cantor and Zassenhaus's method.
//!
//! The trace of a random residue is a random element of the field modulo each factor. Its quadratic
//! character, or in characteristic 2 its trace down to GF(2), sorts the factors into two halves.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use num_bigint::BigUint;

use super::frobenius::{self, linear_power};
use crate::mul::products::Products;
use crate::poly::division::{Divisor, quotient, remainder};
use crate::poly::euclid::gcd;
use crate::poly::{dense, modulus};
use crate::ring::FiniteField;
use crate::{Error, PolyRing, Result, memory};

/// An attempt separates two factors with probability at least 2/5, so this many fail with
/// probability below 2^-128.
const ATTEMPTS: usize = 180;

pub(super) struct Splitter<'a, R> {
    ring: &'a R,
    /// `(q - 1) / 2`, or `None` if `q` is even.
    half_order: Option<BigUint>,
    generator: ChaCha8Rng,
}

impl<'a, R: PolyRing + FiniteField> Splitter<'a, R> {
    pub fn new(ring: &'a R, seed: u64) -> Self {
        let q = frobenius::order(ring);
        Self {
            ring,
            half_order: q.bit(0).then(|| q >> 1),
            generator: ChaCha8Rng::seed_from_u64(seed),
        }
    }

    /// The factors of the monic `f`, which are distinct and all have this `degree`. Unless that is
    /// 1, `image` is `x^q` modulo a multiple of `f`.
    pub fn split(
        &mut self,
        f: Vec<R::Elem>,
        degree: usize,
        image: &[R::Elem],
    ) -> Result<Vec<Vec<R::Elem>>> {
        let (ring, mut factors) = (self.ring, memory::with_capacity((f.len() - 1) / degree)?);
        let mut pending = vec![(f, memory::copied(image)?)];
        while let Some((f, image)) = pending.pop() {
            if f.len() <= degree + 1 {
                factors.extend((f.len() > 1).then_some(f));
                continue;
            }
            let image = if degree > 1 { remainder(ring, &image, &f)? } else { Vec::new() };
            let part = self.proper_factor(&f, degree, &image)?;
            pending.push((quotient(ring, &f, &part)?, memory::copied(&image)?));
            pending.push((part, image));
        }
        Ok(factors)
    }

    fn proper_factor(
        &mut self,
        f: &[R::Elem],
        degree: usize,
        image: &[R::Elem],
    ) -> Result<Vec<R::Elem>> {
        let ring = self.ring;
        if let (Some(square_root), Some(half), [c, b, _]) =
            (ring.products().square_root(), &self.half_order, f)
        {
            // Modulo a prime, 1/2 is (q + 1) / 2.
            let half = ring.integer(half.iter_u64_digits().sum::<u64>() + 1);
            let middle = ring.mul(b, &half);
            let root = square_root(ring, &ring.sub(&ring.mul(&middle, &middle), c))?;
            return Ok(vec![ring.add(&middle, &root), ring.one()]);
        }
        for _ in 0..ATTEMPTS {
            let part = gcd(ring, f, &self.sieve(f, degree, image)?)?;
            if (2..f.len()).contains(&part.len()) {
                return Ok(part);
            }
        }
        Err(Error::Unlucky { what: "splitting a polynomial", attempts: ATTEMPTS })
    }

    /// A random residue that about half the factors divide.
    fn sieve(&mut self, f: &[R::Elem], degree: usize, image: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let ring = self.ring;
        let mut random = || ring.random(&mut || self.generator.next_u64());
        if let (1, Some(exponent)) = (degree, &self.half_order) {
            return dense::difference(
                ring,
                linear_power(ring, random(), exponent, f)?,
                &[ring.one()],
            );
        }
        let divisor = Divisor::for_products(ring, memory::copied(f)?)?;
        let a = dense::collect((1..f.len()).map(|_| random()))?;
        let [_, trace] = frobenius::iterate(ring, &divisor, image, &a, degree)?;
        match &self.half_order {
            Some(exponent) => dense::difference(
                ring,
                modulus::power(ring, &divisor, &trace, exponent)?,
                &[ring.one()],
            ),
            None => (1..ring.degree()).try_fold(memory::copied(&trace)?, |sum, _| {
                dense::sum(ring, divisor.product(ring, &sum, &sum)?, &trace)
            }),
        }
    }
}
