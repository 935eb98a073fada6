//! Barrett's division, in `O(M(n))`. It cuts only between words, so nothing is ever shifted.

use polyntt_kernels::StackWords;

use crate::mul::bits::shifts::{shifted_left, shifted_right, word_at};
use crate::mul::bits::{Bits, bit_len, trim, trimmed};
use crate::poly::dense::high;
use crate::thresholds::bits::LEAST_BLOCK;
use crate::{Error, Result, memory};

/// A divisor `b`, whose leading term is in word `low`, prepared for quotients of `block` words.
#[derive(Debug)]
pub(crate) struct Divisor {
    pub b: Vec<u64>,
    block: usize,
    /// The quotient of `x^(64 (low + block))` by `b`.
    inverse: Vec<u64>,
}

impl Divisor {
    pub fn degree(&self) -> usize {
        bit_len(&self.b) - 1
    }
}

impl Bits {
    /// The quotient of `x^(n + k)` by `b`, of degree `n`. In characteristic 2, Newton's step is
    /// `g^2 b`.
    fn reciprocal(&self, b: &[u64], k: usize) -> Result<Vec<u64>> {
        let degree = bit_len(b) - 1;
        if k < 64 {
            let top = word_at(b, degree.saturating_sub(63)) << 63usize.saturating_sub(degree);
            let (mut remainder, mut quotient) = (1u64 << 63, 0);
            for _ in 0..=k {
                let bit = remainder >> 63;
                (remainder, quotient) =
                    ((remainder ^ top & bit.wrapping_neg()) << 1, 2 * quotient + bit);
            }
            return Ok(vec![quotient]);
        }
        let half = self.reciprocal(b, k / 2)?;
        let skip = degree.saturating_sub(k) / 64;
        let product = self.product(&self.product(&half, &half)?, &b[skip..])?;
        match (bit_len(&product) - 1).checked_sub(k) {
            Some(excess) => shifted_right(&product, excess),
            None => shifted_left(&product, k + 1 - bit_len(&product)),
        }
    }

    /// Prepares `b` for dividends of about so many words.
    pub(crate) fn prepare(&self, b: &[u64], words: usize) -> Result<Divisor> {
        let low = b.len().checked_sub(1).ok_or(Error::DivisionByZero)?;
        let block = words.saturating_sub(low).clamp(2, LEAST_BLOCK.max(b.len() + 1));
        let inverse = self.reciprocal(b, 64 * (low + block) + 1 - bit_len(b))?;
        Ok(Divisor { b: memory::copied(b)?, block, inverse })
    }

    /// Replaces `a` by its remainder, and adds the quotient to `q` unless that is empty.
    pub(crate) fn divide(&self, divisor: &Divisor, a: &mut Vec<u64>, q: &mut [u64]) -> Result<()> {
        let Divisor { b, block, inverse } = divisor;
        let (low, mut few, mut many) = (b.len() - 1, StackWords::<1024>::default(), None);
        let space = match 3 * block + 1 + b.len() {
            len @ ..=1024 => few.zeros(len),
            len => many.insert(memory::filled(0, len)?),
        };
        let (estimate, multiple) = space.split_at_mut(2 * block + 1);
        while bit_len(a) >= bit_len(b) {
            let count = (a.len() - low).min(*block);
            let (start, inverse) = (a.len() - low - count, high(inverse, block - count));
            let estimate = &mut estimate[..count + inverse.len()];
            self.product_part(estimate, &a[start + low..], inverse, count..count + inverse.len())?;
            let part = trim(&estimate[count..]);
            let multiple = &mut multiple[..part.len() + b.len()];
            self.product_part(multiple, b, part, 0..b.len())?;
            a.truncate(start + b.len());
            self.kernels.add(&mut a[start..], &multiple[..b.len()]);
            a.truncate(trim(a).len());
            if !q.is_empty() {
                self.kernels.add(&mut q[start..], part);
            }
        }
        Ok(())
    }

    /// The quotient and the remainder.
    pub(crate) fn div_rem(&self, a: &[u64], b: &[u64]) -> Result<(Vec<u64>, Vec<u64>)> {
        let mut r = memory::copied(a)?;
        if bit_len(a) < bit_len(b) {
            return Ok((Vec::new(), r));
        }
        // Two blocks halve the inverse, and cost little more than one.
        let words = a.len() - b.len() + 1;
        let block = if 2 * words > b.len().max(2 * LEAST_BLOCK) { words / 2 + 1 } else { words };
        let (divisor, mut q) = (self.prepare(b, b.len() + block - 1)?, memory::filled(0, words)?);
        self.divide(&divisor, &mut r, &mut q).map(|()| (trimmed(q), r))
    }
}
