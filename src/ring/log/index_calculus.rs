//! Logarithms in a subgroup of large prime order `q` modulo a prime `p`, by index calculus.
//!
//! A residue is a fraction of two numbers below `sqrt(p)`. About one in 250 times, both are products
//! of small primes. For a known power of the generator, that is a linear relation modulo `q` between
//! the logarithms of those primes, and enough relations give the logarithm of any such fraction.

use polyntt_kernels::{Modulus, word_inverse};

use crate::ring::slices::Slices;
use crate::ring::{Ring, Zn, is_prime};
use crate::thresholds::log::smoothness_bound;
use crate::{Result, memory};

/// Successive trials differ by this power of the generator, whose digits are those of pi.
const STRIDE: u64 = 0x243F_6A88_85A3_08D3;

pub(super) struct IndexCalculus {
    p: Modulus,
    exponents: Zn,
    /// The generator to the power of the stride.
    step: u64,
    /// The odd small primes, each with its inverse modulo 2^32 and its number of multiples there.
    primes: Vec<[u32; 3]>,
    /// Relations in echelon form, by their last primes. Each has the exponents of 2 and of the odd
    /// primes after its logarithm, and ends in 1.
    relations: Vec<Vec<u64>>,
}

impl IndexCalculus {
    /// For a `generator` of `ring`, whose order modulo `p` is `q`.
    pub fn new(ring: &Zn, p: u64, generator: u64, q: u64) -> Result<Self> {
        let odd = (3..smoothness_bound(p)).filter(|&n| is_prime(n.into()));
        let primes = Vec::from_iter(odd.map(|n| [n, word_inverse(n.into()) as u32, u32::MAX / n]));
        let (p, exponents) = (Modulus::new(p), Zn::on(Modulus::new(q), ring.platform()));
        let (step, count) = (p.pow(p.reduce(generator), STRIDE), primes.len() + 2);
        let mut calculus =
            Self { p, exponents, step, primes, relations: memory::filled(Vec::new(), count)? };
        let (mut trial, mut redundant) = ([1, 0], 0);
        // The rarest primes may stay unknown. A search passes over the fractions that hold them.
        while redundant < count / 4 {
            let mut relation = calculus.next_relation(&mut trial);
            calculus.reduce(&mut relation);
            match relation[..] {
                [_, .., lead] => {
                    calculus
                        .exponents
                        .slices()
                        .scale(&mut relation, &calculus.exponents.inv(&lead)?);
                    let last = relation.len() - 1;
                    calculus.relations[last] = relation;
                }
                _ => redundant += 1,
            }
        }
        Ok(calculus)
    }

    /// The logarithm of `a`, which is in the subgroup.
    pub fn search(&self, a: u64) -> u64 {
        let mut trial = [self.p.reduce(a), 0];
        loop {
            let mut relation = self.next_relation(&mut trial);
            self.reduce(&mut relation);
            if let [difference] = relation[..] {
                return self.exponents.neg(&difference);
            }
        }
    }

    /// Steps a residue and what its logarithm has gained, until it is a fraction of small primes.
    fn next_relation(&self, [x, exponent]: &mut [u64; 2]) -> Vec<u64> {
        let (q, stride) = (self.exponents.arithmetic(), self.exponents.integer(STRIDE));
        loop {
            (*x, *exponent) = (self.p.mul(*x, self.step), q.add(*exponent, stride));
            let fraction = fraction(*x, self.p.get());
            if fraction.iter().all(|&n| self.divide_out(n, |_| {})) {
                let mut relation = vec![0; self.relations.len()];
                relation[0] = *exponent;
                for (n, sign) in fraction.into_iter().zip([1, q.max()]) {
                    self.divide_out(n, |i| relation[i] = q.add(relation[i], sign));
                }
                return relation;
            }
        }
    }

    /// Calls `found` with the place of each small prime in `n`, and returns whether those were all.
    #[inline]
    fn divide_out(&self, mut n: u32, mut found: impl FnMut(usize)) -> bool {
        (0..n.trailing_zeros()).for_each(|_| found(1));
        n >>= n.trailing_zeros();
        for (i, &[_, inverse, multiples]) in self.primes.iter().enumerate() {
            while n.wrapping_mul(inverse) <= multiples {
                n = n.wrapping_mul(inverse);
                found(2 + i);
            }
        }
        n == 1
    }

    /// Takes off the known relations, until the last prime has none or only the logarithm is left.
    fn reduce(&self, relation: &mut Vec<u64>) {
        while let [_, .., last] = relation[..] {
            let known = &self.relations[relation.len() - 1];
            if last != 0 && known.is_empty() {
                return;
            } else if last != 0 {
                self.exponents.slices().add_scaled(relation, known, &self.exponents.neg(&last));
            }
            relation.pop();
        }
    }
}

/// Positive `u` and `v` up to `sqrt(p)` with `x = ±u / v`. The sign has the logarithm 0, as `q` is odd.
fn fraction(x: u64, p: u64) -> [u32; 2] {
    let ([mut r0, mut r1], [mut t0, mut t1]) = ([p, x], [0, 1]);
    while r1.saturating_mul(r1) > p {
        (r0, r1, t0, t1) = (r1, r0 % r1, t1, t0 + r0 / r1 * t1);
    }
    [r1 as u32, t1 as u32]
}
