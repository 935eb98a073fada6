//! Discrete logarithms modulo a word: Pohlig and Hellman's reduction to subgroups of prime order,
//! and in each Shanks's baby steps and giant steps, or index calculus.

mod index_calculus;

use std::collections::HashMap;
use std::fmt;
use std::iter::successors;

use num_integer::{gcd, lcm};
use polyntt_kernels::Modulus;

use self::index_calculus::IndexCalculus;
use super::{Ring, Zn, factor};
use crate::thresholds::log::{INDEX_CALCULUS_WORK, MAX_BABY_STEPS, SMALL_EXPONENT};
use crate::{Error, Result, memory};

/// From this exponent on, a power is 0 modulo every prime power whose prime divides its base.
const PREPERIOD: u64 = 64;

impl Zn {
    /// The least `e` with `base^e = a`, for any modulus and base.
    ///
    /// An exponent below 2^20 takes microseconds, and any other what [`DiscreteLog::new`] takes.
    ///
    /// # Errors
    /// [`NoLogarithm`](Error::NoLogarithm) if there is no such `e`.
    ///
    /// ```
    /// use polyntt::Zn;
    ///
    /// assert_eq!(Zn::new(101)?.discrete_log(&3, &2)?, 69);
    /// assert_eq!(Zn::new(10)?.discrete_log(&4, &2)?, 2);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn discrete_log(&self, a: &u64, base: &u64) -> Result<u64> {
        let (n, a, base) = (self.arithmetic(), self.integer(*a), self.integer(*base));
        if let Some(exponent) = early_exponent(n, base, a) {
            return Ok(exponent);
        }
        if n.max() > SMALL_EXPONENT
            && self.inv(&base).is_ok()
            && let Some(exponent) =
                Steps::new(self, base, SMALL_EXPONENT.isqrt())?.search(n, a, SMALL_EXPONENT)
        {
            return Ok(exponent);
        }
        DiscreteLog::new(self, &base, 1)?.find(&a)
    }
}

fn early_exponent(n: Modulus, base: u64, a: u64) -> Option<u64> {
    (0..PREPERIOD)
        .zip(successors(Some(1), |&x| Some(n.mul(x, base))))
        .find(|&(_, x)| x == a)
        .map(|(e, _)| e)
}

/// A base, prepared for many discrete logarithms modulo one number.
///
/// ```
/// use polyntt::{Ring, Zn, ring::DiscreteLog};
///
/// // Half of p - 1 is prime, which is the hardest case.
/// let ring = Zn::new(18_446_744_073_709_550_147)?;
/// let logarithms = DiscreteLog::new(&ring, &2, 100)?;
/// assert_eq!(logarithms.find(&ring.pow(&2, 1 << 62))?, 1 << 62);
/// # Ok::<(), polyntt::Error>(())
/// ```
pub struct DiscreteLog {
    ring: Zn,
    base: u64,
    /// The part of the modulus where the base is a unit, unless that is 1.
    units: Option<Cyclic>,
}

/// The powers of a unit.
struct Cyclic {
    n: Modulus,
    order: u64,
    inverse: u64,
    /// For each prime in the order, from the least: it, its exponent, and the search in its subgroup.
    subgroups: Vec<(u64, u32, Search)>,
}

enum Search {
    Steps(Steps),
    IndexCalculus(IndexCalculus),
}

impl DiscreteLog {
    /// Prepares the residue of `base`, with tables of the size that is best for so many `uses`.
    ///
    /// For each prime `q` in the base's order, that takes about `sqrt(q uses)` products, and at most
    /// 2^22 words. Where it is faster, a prime past 2^32 gets index calculus instead: a tenth of a
    /// second, and then a fifth of a millisecond for each logarithm.
    ///
    /// # Errors
    /// Memory runs out.
    pub fn new(ring: &Zn, base: &u64, uses: usize) -> Result<Self> {
        let (base, mut primes) = (ring.integer(*base), ring.prime_powers());
        primes.retain(|&(p, _)| !base.is_multiple_of(p));
        let units = (!primes.is_empty()).then(|| {
            let n = primes.iter().fold(1u64, |n, &(p, k)| n.wrapping_mul(p.wrapping_pow(k)));
            Cyclic::new(&Zn::on(Modulus::new(n), ring.platform()), &primes, base, uses as u64)
        });
        Ok(Self { ring: ring.clone(), base, units: units.transpose()? })
    }

    /// The least `e` with `base^e = a`.
    ///
    /// # Errors
    /// [`NoLogarithm`](Error::NoLogarithm) if there is none.
    pub fn find(&self, a: &u64) -> Result<u64> {
        let (n, element, base) = (self.ring.arithmetic(), self.ring.integer(*a), self.base);
        let periodic = || {
            let Some(units) = &self.units else { return (element == 0).then_some(PREPERIOD) };
            let exponent = units.find(units.n.reduce(element))?;
            let periods = PREPERIOD.saturating_sub(exponent).div_ceil(units.order);
            exponent.checked_add(periods * units.order).filter(|&e| n.pow(base, e) == element)
        };
        early_exponent(n, base, element)
            .or_else(periodic)
            .ok_or(Error::NoLogarithm { element, base })
    }
}

impl fmt::Debug for DiscreteLog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DiscreteLog")
            .field("ring", &self.ring)
            .field("base", &self.base)
            .finish_non_exhaustive()
    }
}

impl Cyclic {
    fn new(ring: &Zn, primes: &[(u64, u32)], base: u64, uses: u64) -> Result<Self> {
        let (n, base) = (ring.arithmetic(), ring.integer(base));
        let mut order = primes.iter().fold(1, |order, &(p, k)| lcm(order, p.pow(k - 1) * (p - 1)));
        let mut factors = factor(order);
        for (q, multiplicity) in &mut factors {
            while *multiplicity > 0 && n.pow(base, order / *q) == 1 {
                (order, *multiplicity) = (order / *q, *multiplicity - 1);
            }
        }
        let mut subgroups = Vec::new();
        for (q, multiplicity) in factors.into_iter().filter(|&(_, multiplicity)| multiplicity > 0) {
            let (generator, work) = (
                n.pow(base, order / q),
                q.saturating_mul(uses.saturating_mul(multiplicity.into())),
            );
            // A prime past 2^32 divides p - 1 for one prime p of the modulus, and only once.
            let search = match primes.iter().find(|(p, _)| gcd(p - 1, q) == q) {
                Some(&(p, _)) if q >> 32 > 0 && work > INDEX_CALCULUS_WORK => {
                    Search::IndexCalculus(IndexCalculus::new(ring, p, generator, q)?)
                }
                _ => Search::Steps(Steps::new(
                    ring,
                    generator,
                    (work / 2).isqrt().clamp(1, q.min(MAX_BABY_STEPS)),
                )?),
            };
            subgroups.push((q, multiplicity, search));
        }
        Ok(Self { n, order, inverse: ring.inv(&base)?, subgroups })
    }

    /// The exponent that gives `a` if any does, a digit at a time in the mixed radix of the primes.
    fn find(&self, mut a: u64) -> Option<u64> {
        let n = self.n;
        if n.pow(a, self.order) != 1 {
            return None;
        }
        // What is left of `a` is a power of base^weight, whose inverse is `unit`.
        let (mut exponent, mut weight, mut unit) = (0, 1, self.inverse);
        for &(q, multiplicity, ref search) in &self.subgroups {
            for _ in 0..multiplicity {
                let x = n.pow(a, self.order / weight / q);
                let digit = match search {
                    Search::Steps(steps) => steps.search(n, x, q)?,
                    Search::IndexCalculus(relations) => relations.search(x),
                };
                (a, exponent) = (n.mul(a, n.pow(unit, digit)), exponent + digit * weight);
                (unit, weight) = (n.pow(unit, q), weight * q);
            }
        }
        Some(exponent)
    }
}

/// The first powers of a unit with their least exponents, their number, and the inverse of the next.
struct Steps(HashMap<u64, u32>, usize, u64);

impl Steps {
    fn new(ring: &Zn, generator: u64, count: u64) -> Result<Self> {
        let (mut power, mut babies, count) = (1, HashMap::new(), count as usize);
        babies.try_reserve(count).map_err(|_| memory::out_of_memory::<(u64, u32)>(count))?;
        for exponent in 0..count as u32 {
            babies.entry(power).or_insert(exponent);
            power = ring.mul(&power, &generator);
        }
        Ok(Self(babies, count, ring.inv(&power)?))
    }

    /// The least exponent of `a`, if there is one below about `limit`.
    fn search(&self, n: Modulus, a: u64, limit: u64) -> Option<u64> {
        let mut steps =
            (0..limit).step_by(self.1).zip(successors(Some(a), |&a| Some(n.mul(a, self.2))));
        steps.find_map(|(start, a)| Some(start + u64::from(*self.0.get(&a)?)))
    }
}
