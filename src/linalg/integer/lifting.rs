//! Dixon's lifting: a solution modulo ever higher powers of one prime, a digit at a time, until it
//! shows the fractions that it stands for.
//!
//! The residual stays as small as a row's sum, and is kept modulo a few other primes. So every step
//! is products of matrices of words.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::bounds::Hadamard;
use super::images::{PRIME_BITS, Primes};
use super::modular::{Image, Inverse};
use super::{IntegerMatrix, Minor, Solution};
use crate::linalg::{Matrix, Random};
use crate::memory::{collect, try_collect};
use crate::ring::slices::Slices;
use crate::{Result, Ring, Zn, int, memory};

/// A number that is so many bits shorter than the modulus is taken to be no accident.
const MARGIN: u64 = 32;

/// How a lifting has ended.
pub(super) enum Outcome {
    Solved(Solution),
    /// The system holds modulo the power that was asked for.
    HoldsSoFar,
    /// The rows outside the minor do not follow.
    Fails,
}

/// The columns of a minor that is invertible modulo a prime, ready for right-hand sides.
pub(super) struct Lifter {
    field: Zn,
    /// Where each row stands when the minor's come first.
    places: Vec<usize>,
    size: usize,
    inverse: Inverse,
    /// The other rows.
    others: Image,
    carriers: Vec<Carrier>,
    /// The product of their primes, modulo the first.
    product: u64,
    row_sum_bits: u64,
    minor_bits: u64,
}

/// One of the primes `q` that carry the residual, as the terms of the explicit remainder theorem.
struct Carrier {
    image: Image,
    /// With `Q` the product of the others: `1 / Q` and `1 / p` modulo `q`, and `Q` modulo `p`.
    weight: u64,
    shift: u64,
    cofactor: u64,
}

impl Lifter {
    /// `primes` are those after the minor's.
    pub fn new(a: &IntegerMatrix, minor: &Minor, field: &Zn, mut primes: Primes) -> Result<Self> {
        let (rows, size, p) = (a.shape.0, minor.rows.len(), field.modulus() as u64);
        let mut order = memory::with_capacity(rows)?;
        order.extend(
            minor
                .rows
                .iter()
                .copied()
                .chain((0..rows).filter(|i| minor.rows.binary_search(i).is_err())),
        );
        let mut places = memory::filled(0, rows)?;
        order.iter().enumerate().for_each(|(place, &i)| places[i] = place);
        let arranged;
        let a = if (size, size) == a.shape {
            a
        } else {
            arranged = a.restrict(&Minor { rows: order, cols: minor.cols.clone() })?;
            &arranged
        };
        let (bounds, (inverse, others)) = (Hadamard::new(a)?, a.image(p)?.split(size)?);
        let moduli = primes.past(bounds.row_sum_bits() + 4)?;
        let product = |ring: &Zn, except: u64| {
            moduli.iter().filter(|&&q| q != except).fold(1, |x, q| ring.mul(&x, q))
        };
        let carrier = |(image, &q): (Option<Image>, &u64)| {
            let image = image.expect("each prime has its result");
            let (weight, shift) =
                (image.ring().inv(&product(image.ring(), q))?, image.ring().inv(&p)?);
            Ok(Carrier { image, weight, shift, cofactor: product(field, q) })
        };
        Ok(Self {
            field: field.clone(),
            places,
            size,
            inverse,
            others,
            carriers: try_collect(
                a.modulo(&moduli, |image| Ok(Some(image)))?.into_iter().zip(&moduli).map(carrier),
            )?,
            product: product(field, 0),
            row_sum_bits: bounds.row_sum_bits(),
            minor_bits: bounds.minor_bits(size),
        })
    }

    /// Solves for the columns of `b`, or gives up once the modulus is past `2^enough`.
    pub fn lift(&self, b: &IntegerMatrix, enough: u64) -> Result<Outcome> {
        let (field, count, size) = (&self.field, b.shape.1, self.size);
        let (p, len) = (field.modulus() as u64, self.places.len() * count);
        let mut pending =
            collect(b.entries.iter().map(|(i, j, value)| {
                (self.places[*i as usize] * count + *j as usize, value.clone())
            }))?;
        let side_bits = pending.iter().map(|(_, value)| value.bits()).max().unwrap_or(0);
        let (mut residuals, mut random) =
            (try_collect(self.carriers.iter().map(|_| memory::filled(0, len)))?, Random::new(0));
        let weights = collect((0..size * count).map(|_| 1 + random.word() % 16))?;
        let mut expansion =
            Expansion { p, digits: Vec::new(), probe: Vec::new(), powers: vec![p.into()] };
        // Fractions are looked for whenever the digits have doubled, and when Cramer's rule promises them.
        let promised = (2 * (self.minor_bits + side_bits) + self.row_sum_bits + MARGIN + 16) as f64
            / (p as f64).log2();
        let (promised, mut next) = (promised as usize + 1, 3);
        for steps in 1.. {
            let mut target = self.residual(&residuals)?;
            for (place, value) in &mut pending {
                let (rest, digit) = value.div_rem(&p.into());
                let magnitude = digit.iter_u64_digits().next().unwrap_or(0);
                let signed =
                    |ring: &Zn| if digit.is_negative() { ring.neg(&magnitude) } else { magnitude };
                target[*place] = field.add(&target[*place], &signed(field));
                for (carrier, residual) in self.carriers.iter().zip(&mut residuals) {
                    residual[*place] =
                        carrier.image.ring().add(&residual[*place], &signed(carrier.image.ring()));
                }
                *value = rest;
            }
            pending.retain(|(_, value)| !value.is_zero());
            let rest = target.split_off(size * count);
            let x = self.inverse.times(&Matrix::new(field, size, count, target)?)?;
            if self.others.times(&x)?.entries() != rest {
                return Ok(Outcome::Fails);
            } else if steps as u64 * PRIME_BITS >= enough {
                return Ok(Outcome::HoldsSoFar);
            }
            for (Carrier { image, shift, .. }, residual) in self.carriers.iter().zip(&mut residuals)
            {
                let ring = image.ring();
                let digits = collect(x.entries().iter().map(|&x| ring.integer(x)))?;
                ring.slices().sub(
                    residual,
                    image.times(&Matrix::new(ring, size, count, digits)?)?.entries(),
                );
                ring.slices().scale(residual, shift);
            }
            expansion
                .probe
                .push(x.entries().iter().zip(&weights).map(|(x, weight)| x * weight).sum());
            expansion.digits.push(collect(x.entries().iter().map(|&x| x as u32))?);
            if steps == next {
                if let Some(solution) = expansion.fractions([self.row_sum_bits, side_bits])? {
                    return Ok(Outcome::Solved(solution));
                }
                next =
                    if steps < promised { promised.min(2 * steps) } else { steps + steps / 4 + 1 };
            }
        }
        unreachable!("the steps have no end")
    }

    /// The residual modulo `p`. It is within an eighth of the primes' product from zero, so rounding
    /// finds the multiple of that to take off.
    fn residual(&self, residuals: &[Vec<u64>]) -> Result<Vec<u64>> {
        let (field, len) = (&self.field, residuals[0].len());
        let (mut sum, mut turns) = (memory::filled(0, len)?, memory::filled(0.5, len)?);
        for (carrier, residual) in self.carriers.iter().zip(residuals) {
            let (ring, mut terms) = (carrier.image.ring(), memory::copied(residual)?);
            ring.slices().scale(&mut terms, &carrier.weight);
            let scale = 1.0 / ring.modulus() as f64;
            turns.iter_mut().zip(&terms).for_each(|(turns, &y)| *turns += y as i64 as f64 * scale);
            // The carriers' primes are below p.
            field.slices().add_scaled(&mut sum, &terms, &carrier.cofactor);
        }
        let turns = collect(turns.iter().map(|&turns| u64::from(turns as u32)))?;
        field.slices().add_scaled(&mut sum, &turns, &field.neg(&self.product));
        Ok(sum)
    }
}

/// The unknowns in base `p`.
struct Expansion {
    p: u64,
    /// Each step's digit of each unknown, and of a random sum of them all.
    digits: Vec<Vec<u32>>,
    probe: Vec<u64>,
    /// `p^(2^i)`.
    powers: Vec<BigInt>,
}

impl Expansion {
    fn number(&self, digits: &[u64]) -> Result<BigInt> {
        if digits.len() <= 32 {
            return Ok(digits.iter().rfold(BigUint::ZERO, |x, &digit| x * self.p + digit).into());
        }
        let level = (digits.len() - 1).ilog2();
        let (low, high) = digits.split_at(1 << level);
        Ok(int::product(&self.number(high)?, &self.powers[level as usize])? + self.number(low)?)
    }

    /// The solution, if the digits prove it: `A y = d b` holds modulo their power of `p`, and so holds
    /// outright if both sides are smaller, given the `bits` of a row's sum and of `b`.
    fn fractions(&mut self, bits: [u64; 2]) -> Result<Option<Solution>> {
        while 1 << self.powers.len() <= self.probe.len() {
            self.powers.push(int::square(&self.powers[self.powers.len() - 1])?);
        }
        let modulus = self.number(&[vec![0; self.probe.len()], vec![1]].concat())?;
        let is_short = |x: &BigInt, other: u64| x.bits() + other + MARGIN < modulus.bits();
        let denominator_of = |x: &BigInt| {
            let (n, d) = int::rational_reconstruction(x, modulus.magnitude()).ok()?;
            is_short(&n, d.bits()).then(|| BigInt::from(d))
        };
        let Some(mut denominator) = denominator_of(&self.number(&self.probe)?) else {
            return Ok(None);
        };
        let (count, half) = (self.digits[0].len(), &modulus >> 1);
        let (mut numerators, divisor) =
            (memory::with_capacity(count)?, int::Modulus::new(&modulus)?);
        let centred = |x: &BigInt, d: &BigInt| {
            divisor.product(x, d).map(|y| if y > half { y - &modulus } else { y })
        };
        for i in 0..count {
            let x = self.number(&collect(self.digits.iter().map(|digits| digits[i].into()))?)?;
            let mut y = centred(&x, &denominator)?;
            if !is_short(&y, bits[0]) {
                let Some(more) = denominator_of(&y).filter(|more| !more.is_one()) else {
                    return Ok(None);
                };
                for earlier in numerators.iter_mut().chain([&mut denominator]) {
                    *earlier = int::product(earlier, &more)?;
                }
                y = centred(&x, &denominator)?;
            }
            numerators.push(y);
        }
        let is_proved =
            is_short(&denominator, bits[1]) && numerators.iter().all(|y| is_short(y, bits[0]));
        is_proved.then(|| Solution::new(numerators, denominator)).transpose()
    }
}
