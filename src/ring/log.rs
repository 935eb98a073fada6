//! Discrete logarithms modulo a prime: Pohlig and Hellman's reduction to subgroups of prime order,
//! and Shanks's baby steps and giant steps in each.

use std::collections::HashMap;

use polyntt_kernels::Modulus;

use super::{FiniteField, Ring, Zn, factor};
use crate::{Error, Result, memory};

/// The largest prime factor that a base's order may have.
const MAX_PRIME: u64 = 1 << 44;

/// The most baby steps in a table.
const MAX_BABY_STEPS: u64 = 1 << 22;

impl Zn {
    /// The least `e` with `base^e = a`.
    ///
    /// It takes about `sqrt(q)` products and as many words, for the largest prime factor `q` of the
    /// order of `base`, which may be at most 2^44. Every prime below 2^45 is within that limit.
    ///
    /// # Errors
    /// [`NoLogarithm`](Error::NoLogarithm) if there is no such `e`, [`TooLarge`](Error::TooLarge)
    /// past the limit, and [`NotPrime`](Error::NotPrime).
    ///
    /// ```
    /// assert_eq!(polyntt::Zn::new(101)?.discrete_log(&3, &2)?, 69);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn discrete_log(&self, a: &u64, base: &u64) -> Result<u64> {
        self.check_field()?;
        let (element, base) = (self.integer(*a), self.integer(*base));
        let exponent = match base {
            0 => (element <= 1).then(|| 1 - element),
            _ => Logarithms::new(self, base, 1)?.find(element),
        };
        exponent.ok_or(Error::NoLogarithm { element, base })
    }
}

/// A nonzero base modulo a prime, prepared for logarithms.
pub(crate) struct Logarithms {
    p: Modulus,
    order: u64,
    base_inverse: u64,
    subgroups: Vec<Subgroup>,
}

/// The subgroup of prime order `q`, where `q^multiplicity` exactly divides the base's order.
struct Subgroup {
    q: u64,
    multiplicity: u32,
    /// The first powers of the generator, with their exponents.
    baby_steps: HashMap<u64, u32>,
    /// The inverse of the next power.
    giant_step: u64,
}

impl Logarithms {
    /// Tables of the size that is best for so many `uses`.
    pub fn new(ring: &Zn, base: u64, uses: usize) -> Result<Self> {
        let p = ring.arithmetic();
        let (mut order, mut factors) = (p.max(), factor(p.max()));
        for (q, multiplicity) in &mut factors {
            while *multiplicity > 0 && p.pow(base, order / *q) == 1 {
                (order, *multiplicity) = (order / *q, *multiplicity - 1);
            }
        }
        factors.retain(|&(_, multiplicity)| multiplicity > 0);
        if let Some(&(q, _)) = factors.last().filter(|&&(q, _)| q > MAX_PRIME) {
            let what = "the largest prime factor of the base's order";
            return Err(Error::TooLarge { what, size: q.into(), limit: MAX_PRIME.into() });
        }
        let subgroup = |(q, multiplicity): (u64, u32)| {
            let searches = (uses as u64).saturating_mul(multiplicity.into());
            let count = (q.saturating_mul(searches) / 2).isqrt().clamp(1, q.min(MAX_BABY_STEPS));
            let (generator, mut power, mut baby_steps) =
                (p.pow(base, order / q), 1, HashMap::new());
            baby_steps
                .try_reserve(count as usize)
                .map_err(|_| memory::out_of_memory::<(u64, u32)>(count as usize))?;
            for exponent in 0..count as u32 {
                baby_steps.insert(power, exponent);
                power = p.mul(power, generator);
            }
            Ok(Subgroup { q, multiplicity, baby_steps, giant_step: ring.inv(&power)? })
        };
        let subgroups = factors.into_iter().map(subgroup).collect::<Result<_>>()?;
        Ok(Self { p, order, base_inverse: ring.inv(&base)?, subgroups })
    }

    /// The least exponent that gives `a`, a digit at a time in the mixed radix of the primes.
    pub fn find(&self, mut a: u64) -> Option<u64> {
        let p = self.p;
        if p.pow(a, self.order) != 1 {
            return None;
        }
        // What is left of `a` is a power of base^weight, whose inverse is `unit`.
        let (mut exponent, mut weight, mut unit) = (0, 1, self.base_inverse);
        for subgroup in &self.subgroups {
            for _ in 0..subgroup.multiplicity {
                let digit = subgroup.search(p, p.pow(a, self.order / weight / subgroup.q))?;
                (a, exponent) = (p.mul(a, p.pow(unit, digit)), exponent + digit * weight);
                (unit, weight) = (p.pow(unit, subgroup.q), weight * subgroup.q);
            }
        }
        Some(exponent)
    }
}

impl Subgroup {
    fn search(&self, p: Modulus, a: u64) -> Option<u64> {
        let giants = std::iter::successors(Some(a), |&a| Some(p.mul(a, self.giant_step)));
        let mut steps = (0..self.q).step_by(self.baby_steps.len()).zip(giants);
        steps.find_map(|(start, a)| Some(start + u64::from(*self.baby_steps.get(&a)?)))
    }
}
