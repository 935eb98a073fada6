//! Division with remainder: long division, then Burnikel and Ziegler's recursion, then Barrett's
//! method with a reciprocal from Newton's iteration, at about the cost of two products.

use polyntt_kernels::limbs::{self, WordDivisor};

use super::multiplier::{Canceller, Multiplier};
use super::natural::{self, Natural, Naturals, compare, is_negative, split, trim, trimmed};
use crate::thresholds::int::{
    FOLDED_LIMBS, NEWTON_LIMBS, RECIPROCAL_LIMBS, RECURSIVE_DIVISION_LIMBS,
};
use crate::{Error, Result, memory};

/// How many divisions a divisor is prepared for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reuse {
    Once,
    Often,
}

/// A divisor, with all that does not depend on the dividend.
pub(crate) struct Divisor {
    naturals: Naturals,
    /// The low zero limbs, which take no part.
    zeros: usize,
    /// The other limbs, moved left by `shift` until the top bit is set.
    d: Vec<u64>,
    shift: u32,
    barrett: Option<Barrett>,
}

/// Finds a quotient in blocks: one product estimates a block, and a wrapped one removes it.
struct Barrett {
    block: usize,
    /// Of the divisor's top `block` limbs.
    reciprocal: Multiplier,
    divisor: Canceller,
}

impl Divisor {
    /// Serves any dividend, and is fastest for those of about `dividend_len` limbs.
    pub fn new(naturals: Naturals, d: &[u64], dividend_len: usize, reuse: Reuse) -> Result<Self> {
        let d = trim(d);
        let shift = d.last().ok_or(Error::DivisionByZero)?.leading_zeros();
        let quotient_len = (dividend_len + 1).saturating_sub(d.len());
        let zeros = d.iter().take_while(|&&limb| limb == 0).count();
        let mut d = memory::copied(&d[zeros..])?;
        limbs::shift_left(&mut d, shift);

        let (n, least) = (d.len(), RECIPROCAL_LIMBS[reuse as usize]);
        let repeats = reuse == Reuse::Often || quotient_len >= 4 * n;
        let pays = n >= RECIPROCAL_LIMBS[usize::from(repeats)] && 2 * quotient_len >= least;
        let mut barrett = None;
        if pays {
            // A reciprocal that serves once is best kept to half of a balanced quotient.
            let halve = reuse == Reuse::Once && 3 * quotient_len > n;
            let block = quotient_len.div_ceil(quotient_len.div_ceil(n).max(1 + usize::from(halve)));
            let reciprocal = naturals.reciprocal(&d[n - block..])?;
            barrett = Some(Barrett {
                block,
                reciprocal: Multiplier::new(naturals, &reciprocal, block)?,
                divisor: Canceller::new(naturals, &d, block, n + 1)?,
            });
        }
        Ok(Self { naturals, zeros, d, shift, barrett })
    }

    /// The quotient and the remainder.
    pub fn div_rem(&self, a: &[u64]) -> Result<(Natural, Natural)> {
        let (a, n) = (trim(a), self.d.len());
        if a.len() < self.zeros + n {
            return Ok((Vec::new(), memory::copied(a)?));
        }
        let mut r = natural::resized(a, a.len() + 1)?;
        let x = &mut r[self.zeros..];
        limbs::shift_left(x, self.shift);
        let q = if n == 1 {
            let mut q = memory::copied(x)?;
            natural::write(x, &[WordDivisor::new(self.d[0]).divide(&mut q)]);
            q
        } else {
            let mut q = natural::zeros(x.len() - n)?;
            match &self.barrett {
                Some(barrett) => barrett.divide(self.naturals, &mut q, x, &self.d)?,
                None => self.naturals.divide(&mut q, x, &self.d)?,
            }
            q
        };
        limbs::shift_right(&mut x[..n], self.shift);
        r.truncate(self.zeros + n);
        Ok((trimmed(q), trimmed(r)))
    }

    pub fn rem(&self, a: &[u64]) -> Result<Natural> {
        self.div_rem(a).map(|(_, r)| r)
    }
}

impl Barrett {
    /// As `Naturals::divide`.
    fn divide(&self, naturals: Naturals, q: &mut [u64], x: &mut [u64], d: &[u64]) -> Result<()> {
        let n = d.len();
        for (i, q) in q.chunks_mut(self.block).enumerate().rev() {
            let x = &mut x[i * self.block..][..q.len() + n];
            if 4 * q.len() < self.block {
                naturals.divide(q, x, d)?;
                continue;
            }
            // Truncating x, d and the reciprocal leaves the estimate off by less than 8.
            let estimate = self.reciprocal.times(&x[n..])?;
            let mut estimate = natural::resized(split(&estimate, self.block).1, q.len() + 1)?;
            let mut r = self.divisor.subtract(x, &estimate)?;
            while is_negative(&r) {
                limbs::add(&mut r, d);
                limbs::sub_word(&mut estimate, 1);
            }
            while compare(&r, d).is_ge() {
                limbs::sub(&mut r, d);
                limbs::add_word(&mut estimate, 1);
            }
            q.copy_from_slice(&estimate[..q.len()]);
            natural::write(x, &r[..n]);
        }
        Ok(())
    }
}

impl Naturals {
    /// The quotient and the remainder.
    pub fn div_rem(self, a: &[u64], d: &[u64]) -> Result<(Natural, Natural)> {
        Divisor::new(self, d, trim(a).len(), Reuse::Once)?.div_rem(a)
    }

    /// The remainder. Long division waits for each limb of the quotient, so by a short divisor it is
    /// several times slower than replacing the upper half by its product with a power of `B`.
    pub fn rem(self, mut a: Natural, d: &[u64]) -> Result<Natural> {
        let ([most, least], divisor) = (FOLDED_LIMBS, Divisor::new(self, d, a.len(), Reuse::Once)?);
        if d.len() <= most && a.len() > 4 * least {
            let mut power = natural::zeros(least + 1)?;
            power[least] = 1;
            let mut powers = vec![divisor.rem(&power)?];
            while least << powers.len() < a.len() {
                let last = &powers[powers.len() - 1];
                powers.push(divisor.rem(&self.mul(last, last)?)?);
            }
            for (level, power) in powers.iter().enumerate().rev() {
                let high = self.mul(split(&a, least << level).1, power)?;
                a.truncate(least << level);
                a = natural::plus(a, &high)?;
            }
        }
        divisor.rem(&a)
    }

    /// Divides `x` by `d`, under the terms of `Limbs::divide`, in `O(M(n) log n)`.
    fn divide(self, q: &mut [u64], x: &mut [u64], d: &[u64]) -> Result<()> {
        let (len, n) = (q.len(), d.len());
        if len.min(n) < RECURSIVE_DIVISION_LIMBS {
            self.limbs.divide(q, x, d);
        } else if len >= n {
            let (low, high) = q.split_at_mut(len / 2);
            self.divide(high, &mut x[len / 2..], d)?;
            self.divide(low, &mut x[..len / 2 + n], d)?;
        } else {
            // The top limbs alone give a quotient that is too large by at most 2.
            let (d_low, d_top) = d.split_at(n - len);
            let x_top = &mut x[n - len..];
            if x_top[len..] == *d_top {
                q.fill(u64::MAX);
                x_top[len..].fill(0);
                limbs::add(x_top, d_top);
            } else {
                self.divide(q, x_top, d_top)?;
            }
            let mut negative = limbs::sub(x, &self.mul(q, d_low)?);
            while negative {
                negative = !limbs::add(x, d);
                limbs::sub_word(q, 1);
            }
        }
        Ok(())
    }

    /// The `n + 1` limbs of an `x` with `d x < B^2n <= d (x + 2)`, where `d` has `n >= 2` limbs and
    /// its top bit set. This is Brent and Zimmermann's form of Newton's iteration.
    fn reciprocal(self, d: &[u64]) -> Result<Vec<u64>> {
        let n = d.len();
        let mut x = natural::zeros(n + 1)?;
        if n < NEWTON_LIMBS {
            let mut all_ones = memory::filled(u64::MAX, 2 * n + 1)?;
            all_ones[2 * n] = 0;
            return self.divide(&mut x, &mut all_ones, d).map(|()| x);
        }
        let low = (n - 1) / 2;
        let high = n - low;
        let mut top = self.reciprocal(&d[low..])?;

        // The error B^(n + high) - d top is less than 2 B^n in magnitude.
        let mut power = natural::zeros(n + high + 1)?;
        power[n + high] = 1;
        let mut error = Canceller::new(self, d, high, n + 1)?.subtract(&power, &top)?;
        while is_negative(&error) || trim(&error).is_empty() {
            limbs::add(&mut error, d);
            limbs::sub_word(&mut top, 1);
        }
        let correction = self.mul(&error[low..], &top)?;
        x[low..].copy_from_slice(&top);
        limbs::add(&mut x, split(&correction, 2 * high - low).1);
        Ok(x)
    }
}
