//! Equal-degree splitting, by Cantor and Zassenhaus's method.
//!
//! The trace of a random residue is a random element of the field modulo each factor. Its quadratic
//! character, or in characteristic 2 its trace down to GF(2), sorts the factors into two halves.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use num_bigint::BigUint;

use super::algebra::{Algebra, Items};
use super::frobenius;
use crate::{Error, Result, memory};

/// An attempt separates two factors with probability at least 2/5, so this many fail with
/// probability below 2^-128.
const ATTEMPTS: usize = 180;

pub(super) struct Splitter<'a, A> {
    algebra: &'a A,
    /// `(q - 1) / 2`, or `None` if `q` is even.
    half_order: Option<BigUint>,
    generator: ChaCha8Rng,
}

impl<'a, A: Algebra> Splitter<'a, A> {
    pub fn new(algebra: &'a A, seed: u64) -> Self {
        let q = algebra.order();
        Self {
            algebra,
            half_order: q.bit(0).then(|| q >> 1),
            generator: ChaCha8Rng::seed_from_u64(seed),
        }
    }

    /// The factors of the monic `f`, which are distinct and all have this `degree`. Unless that is
    /// 1, `image` is `x^q` modulo a multiple of `f`.
    pub fn split(
        &mut self,
        f: Items<A>,
        degree: usize,
        image: &[A::Item],
    ) -> Result<Vec<Items<A>>> {
        let algebra = self.algebra;
        let mut factors = memory::with_capacity((algebra.len(&f) - 1) / degree)?;
        let mut pending = vec![(f, memory::copied(image)?)];
        while let Some((f, image)) = pending.pop() {
            if algebra.len(&f) <= degree + 1 {
                factors.extend((algebra.len(&f) > 1).then_some(f));
                continue;
            }
            let image = if degree > 1 { algebra.remainder(&image, &f)? } else { Vec::new() };
            let part = self.proper_factor(&f, degree, &image)?;
            pending.push((algebra.quotient(&f, &part)?, memory::copied(&image)?));
            pending.push((part, image));
        }
        Ok(factors)
    }

    fn proper_factor(
        &mut self,
        f: &[A::Item],
        degree: usize,
        image: &[A::Item],
    ) -> Result<Items<A>> {
        let algebra = self.algebra;
        if let Some(factor) = algebra.factor_by_formula(f)? {
            return Ok(factor);
        }
        for _ in 0..ATTEMPTS {
            let part = algebra.gcd(f, &self.sieve(f, degree, image)?)?;
            if (2..algebra.len(f)).contains(&algebra.len(&part)) {
                return Ok(part);
            }
        }
        Err(Error::Unlucky { what: "splitting a polynomial", attempts: ATTEMPTS })
    }

    /// A random residue that about half the factors divide.
    fn sieve(&mut self, f: &[A::Item], degree: usize, image: &[A::Item]) -> Result<Items<A>> {
        let algebra = self.algebra;
        let mut random = |len| algebra.random(len, &mut || self.generator.next_u64());
        if let (1, Some(exponent)) = (degree, &self.half_order) {
            let linear = algebra.sum(algebra.variable(), &random(1)?)?;
            return algebra.difference(algebra.linear_power(f, &linear, exponent)?, &algebra.one());
        }
        let (divisor, a) = (algebra.divisor(f)?, random(algebra.len(f) - 1)?);
        let [_, trace] = frobenius::iterate(algebra, &divisor, image, &a, degree)?;
        match &self.half_order {
            Some(exponent) => {
                algebra.difference(algebra.power(&divisor, &trace, exponent)?, &algebra.one())
            }
            None => (1..algebra.field().1).try_fold(memory::copied(&trace)?, |sum, _| {
                algebra.sum(algebra.product_modulo(&divisor, &sum, &sum)?, &trace)
            }),
        }
    }
}
