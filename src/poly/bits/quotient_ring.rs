//! Packed bits as an [`Algebra`] for factoring, with powers and compositions modulo a polynomial.

use num_bigint::BigUint;

use super::division::Divisor;
use crate::mul::bits::shifts::extract;
use crate::mul::bits::{Bits, bit_len, trim, trimmed};
use crate::poly::factor::Algebra;
use crate::ring::power;
use crate::thresholds::bits::COMPOSITION_DEGREE;
use crate::thresholds::poly::MAX_TABLE_LEN;
use crate::{Result, memory};

/// The first powers of a residue `h`, for Brent and Kung's method.
pub(crate) struct Powers {
    /// One row for each of `h^0` to `h^(rows - 1)`.
    table: Vec<u64>,
    rows: usize,
    /// `h^rows`.
    giant: Vec<u64>,
}

const EVEN_BITS: u64 = u64::MAX / 3;

/// The even bits of a word, side by side.
fn even_bits(word: u64) -> u64 {
    let halve = |x: u64, shift: u32| (x | x >> shift) & (u64::MAX / ((1 << (2 * shift)) + 1));
    [1, 2, 4, 8, 16].into_iter().fold(word & EVEN_BITS, halve)
}

impl Algebra for Bits {
    type Item = u64;
    type Divisor = Divisor;
    type Powers = Powers;

    const COMPOSITION_DEGREE: usize = COMPOSITION_DEGREE;

    fn field(&self) -> (BigUint, u32) {
        (2u32.into(), 1)
    }

    fn len(&self, a: &[u64]) -> usize {
        bit_len(a)
    }

    fn one(&self) -> Vec<u64> {
        vec![1]
    }

    fn variable(&self) -> Vec<u64> {
        vec![2]
    }

    fn random(&self, len: usize, next_word: &mut dyn FnMut() -> u64) -> Result<Vec<u64>> {
        let words = memory::collect((0..len.div_ceil(64)).map(|_| next_word()))?;
        memory::collect(extract(&words, 0, len)).map(trimmed)
    }

    fn sum(&self, a: Vec<u64>, b: &[u64]) -> Result<Vec<u64>> {
        self.sum(a, b)
    }

    fn difference(&self, a: Vec<u64>, b: &[u64]) -> Result<Vec<u64>> {
        self.sum(a, b)
    }

    fn product(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        self.product(a, b)
    }

    fn quotient(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        self.div_rem(a, b).map(|(q, _)| q)
    }

    fn remainder(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        self.div_rem(a, b).map(|(_, r)| r)
    }

    fn gcd(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        self.gcd(a, b)
    }

    fn derivative(&self, a: &[u64]) -> Result<Vec<u64>> {
        memory::collect(a.iter().map(|word| word >> 1 & EVEN_BITS)).map(trimmed)
    }

    fn root(&self, a: &[u64], _: usize) -> Result<Vec<u64>> {
        let join = |pair: &[u64]| pair.iter().rev().fold(0, |x, &word| x << 32 | even_bits(word));
        memory::collect(a.chunks(2).map(join))
    }

    fn divisor(&self, f: &[u64]) -> Result<Divisor> {
        self.prepare(f, (2 * bit_len(f)).saturating_sub(3).div_ceil(64))
    }

    fn degree(&self, f: &Divisor) -> usize {
        f.degree()
    }

    fn reduce(&self, f: &Divisor, mut a: Vec<u64>) -> Result<Vec<u64>> {
        self.divide(f, &mut a, &mut []).map(|()| a)
    }

    fn power(&self, f: &Divisor, a: &[u64], exponent: &BigUint) -> Result<Vec<u64>> {
        if exponent.bits() == 0 {
            return self.reduce(f, vec![1]);
        }
        let a = self.reduce(f, memory::copied(a)?)?;
        power(a, &exponent.to_u64_digits(), |x, y| self.product_modulo(f, x, y))
    }

    fn powers(&self, f: &Divisor, h: &[u64], uses: usize) -> Result<Powers> {
        let (degree, stride) = (f.degree(), f.degree().div_ceil(64));
        let rows =
            degree.saturating_mul(uses).isqrt().min(degree).min(MAX_TABLE_LEN / stride).max(1);
        let (mut table, mut power) = (memory::filled(0, rows * stride)?, vec![1]);
        for i in 0..rows {
            table[i * stride..][..power.len()].copy_from_slice(&power);
            // A square costs less than a product.
            let half = trim(&table[i.div_ceil(2) * stride..][..stride]);
            power = match i % 2 {
                0 => self.product_modulo(f, &power, h)?,
                _ => self.product_modulo(f, half, half)?,
            };
        }
        Ok(Powers { table, rows, giant: power })
    }

    /// One product of matrices evaluates the pieces of `g`, and Horner's rule joins them.
    fn compose(&self, f: &Divisor, g: &[u64], h: &Powers) -> Result<Vec<u64>> {
        let count = bit_len(g).div_ceil(h.rows);
        let mut pieces = memory::with_capacity(count * h.rows.div_ceil(64))?;
        pieces.extend((0..count).flat_map(|i| extract(g, i * h.rows, h.rows)));
        let values = self.matrix_product(&pieces, &h.table, (count, h.rows, f.degree()))?;
        values.chunks_exact(f.degree().div_ceil(64)).rev().try_fold(Vec::new(), |sum, value| {
            self.sum(self.product_modulo(f, &sum, &h.giant)?, value)
        })
    }
}
