//! Euclid's algorithm: Lehmer's steps on the top words, under a half-gcd, in `O(M(n) log n)`.

use std::mem::{swap, take};

use polyntt_kernels::binary::ROW_WORDS;

use crate::mul::bits::digits::Digits;
use crate::mul::bits::shifts::{reversed, shifted_left, word_at};
use crate::mul::bits::{Bits, bit_len, trim, trimmed};
use crate::poly::dense::{high, low};
use crate::thresholds::bits::LEHMER_BITS;
use crate::{Result, memory};

/// Two successive remainders, or the cofactors of one operand in both.
type Column = [Vec<u64>; 2];

/// The matrix of the divisions that the top words `a` and `b` decide, for as long as the divisor
/// reaches bit `least` of its word. That is at least 32, so a cofactor fits half a word.
#[inline]
fn word_steps([mut a, mut b]: [u64; 2], least: u32) -> [[u64; 2]; 2] {
    let (mut u, mut v) = (1u64, 1u64 << 32);
    let (mut top, mut divisor_top) = (63, (b | 1).ilog2());
    while divisor_top >= least {
        (a, u) = (a ^ b << (top - divisor_top), u ^ v << (top - divisor_top));
        top = (a | 1).ilog2();
        let is_done = top < divisor_top;
        let order = |x, y| std::hint::select_unpredictable(is_done, (y, x), (x, y));
        ((a, b), (u, v)) = (order(a, b), order(u, v));
        (top, divisor_top) = (top.max(divisor_top), top.min(divisor_top));
    }
    [u, v].map(|row| [row & 0xFFFF_FFFF, row >> 32])
}

/// Column `i` of the identity.
fn unit(i: usize) -> Column {
    [vec![1; 1 - i], vec![1; i]]
}

impl Bits {
    /// Divides until the second remainder has a degree below `degree`, and does to the `others`
    /// what it does to the remainders. From the identity, they become the matrix of cofactors.
    fn descend(&self, remainders: &mut Column, degree: usize, others: &mut [Column]) -> Result<()> {
        while bit_len(&remainders[1]) > degree {
            let [n, m] = remainders.each_ref().map(|r| bit_len(r));
            if !(m..m + 32).contains(&n) {
                self.step(remainders, others)?;
                continue;
            }
            // The quotients whose degrees add up to k depend only on the top 2k + 1 coefficients.
            let (k, cut) = (n - 1 - degree, (2 * degree + 1).saturating_sub(n) / 64);
            if k <= LEHMER_BITS && 64 * cut <= LEHMER_BITS {
                self.lehmer(remainders, degree, others)?;
            } else if 64 * cut > k / 2 {
                self.jump(remainders, cut, degree, others)?;
            } else {
                let halfway = degree + k / 2;
                self.jump(remainders, (2 * halfway + 1).saturating_sub(n) / 64, halfway, others)?;
                if bit_len(&remainders[1]) > degree {
                    self.step(remainders, others)?;
                }
            }
        }
        Ok(())
    }

    /// As `descend`, where the lowest `cut` words do not decide any quotient.
    fn jump(
        &self,
        remainders: &mut Column,
        cut: usize,
        degree: usize,
        others: &mut [Column],
    ) -> Result<()> {
        if cut == 0 {
            return self.descend(remainders, degree, others);
        }
        let top = |i: usize| memory::copied(high(&remainders[i], cut));
        let (mut tops, mut matrix) = ([top(0)?, top(1)?], [unit(0), unit(1)]);
        self.descend(&mut tops, degree - 64 * cut, &mut matrix)?;
        remainders.iter_mut().for_each(|r| r.truncate(trim(low(r, cut)).len()));
        if *others == [unit(0), unit(1)] {
            self.transform(&matrix, remainders, &mut [])?;
            others.swap_with_slice(&mut matrix);
        } else {
            self.transform(&matrix, remainders, others)?;
        }
        for (r, top) in remainders.iter_mut().zip(tops) {
            *r = self.sum(shifted_left(&top, 64 * cut)?, r)?;
        }
        Ok(())
    }

    /// Multiplies each column by the matrix, which is given by its own columns.
    fn transform(
        &self,
        matrix: &[Column; 2],
        first: &mut Column,
        others: &mut [Column],
    ) -> Result<()> {
        let longest =
            |columns: &[Column]| columns.iter().flatten().map(Vec::len).max().unwrap_or(0);
        let (short, long) =
            (longest(matrix), longest(std::slice::from_ref(first)).max(longest(others)));
        let columns = [first].into_iter().chain(others);
        if 2 * short.min(long) < self.crossovers.transform {
            for [x, y] in columns {
                let row = |i: usize| {
                    self.sum(self.product(&matrix[0][i], x)?, &self.product(&matrix[1][i], y)?)
                };
                (*x, *y) = (row(0)?, row(1)?);
            }
            return Ok(());
        }
        Digits::with(self, 2 * (short + long), |digits, [x, y, sum, mut entries @ ..]: [_; 7]| {
            for (image, entry) in entries.iter_mut().zip(matrix.as_flattened()) {
                digits.forward_bits(image, entry);
            }
            for column in columns {
                digits.forward_bits(x, &column[0]);
                digits.forward_bits(y, &column[1]);
                for (i, out) in column.iter_mut().enumerate() {
                    digits.mul_pairs(sum, [entries[i], entries[2 + i]], [x, y]);
                    let mut words = memory::filled(0, short + long)?;
                    digits.add_inverse(&mut words, sum);
                    *out = trimmed(words);
                }
            }
            Ok(())
        })?
    }

    /// One division.
    fn step(&self, [a, b]: &mut Column, others: &mut [Column]) -> Result<()> {
        let (q, r) = self.div_rem(a, b)?;
        *a = std::mem::replace(b, r);
        for [x, y] in others {
            *x = self.sum(take(x), &self.product(&q, y)?)?;
            swap(x, y);
        }
        Ok(())
    }

    /// As `descend`, in quadratic time, but stops at a quotient of a degree past 31.
    fn lehmer(&self, remainders: &mut Column, degree: usize, others: &mut [Column]) -> Result<()> {
        let padded = |bits: usize| bits.div_ceil(64).next_multiple_of(ROW_WORDS);
        let longest = others.iter().flatten().map(|x| bit_len(x)).max().unwrap_or(0);
        let [first, mut m] = remainders.each_ref().map(|r| bit_len(r));
        remainders.iter_mut().try_for_each(|r| memory::grow(r, padded(first)))?;
        let room = padded(longest + first - degree);
        others.iter_mut().flatten().try_for_each(|x| memory::grow(x, room))?;
        let mut n = first;
        while m > degree && n - m < 32 {
            let top = |r: &Vec<u64>| word_at(r, n.saturating_sub(64)) << 64usize.saturating_sub(n);
            let least = (64 + degree).saturating_sub(n).max(32) as u32;
            let matrix = word_steps(remainders.each_ref().map(top), least);
            self.kernels.advance(remainders.each_mut().map(|r| &mut r[..padded(n)]), matrix);
            [n, m] = remainders.each_ref().map(|r| bit_len(trim(&r[..n.div_ceil(64)])));
            for column in &mut *others {
                let len = padded(longest + first - n);
                self.kernels.advance(column.each_mut().map(|x| &mut x[..len]), matrix);
            }
        }
        remainders
            .iter_mut()
            .chain(others.iter_mut().flatten())
            .for_each(|x| x.truncate(trim(x).len()));
        Ok(())
    }

    /// The first two remainders of `a` and `b`, `b` included, of which the second has a degree below
    /// `degree`. With them, the cofactors of the last `N` operands.
    pub(crate) fn halt<const N: usize>(
        &self,
        [a, b]: [&[u64]; 2],
        degree: usize,
    ) -> Result<(Column, [Column; N])> {
        let mut remainders = [memory::copied(a)?, memory::copied(b)?];
        let mut cofactors = std::array::from_fn(|i| unit(2 - N + i));
        self.descend(&mut remainders, degree, &mut cofactors).map(|()| (remainders, cofactors))
    }

    /// The gcd, or zero for two zeros.
    pub(crate) fn gcd(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        let operands = if bit_len(a) < bit_len(b) { [b, a] } else { [a, b] };
        self.halt::<0>(operands, 0).map(|([g, _], _)| g)
    }

    /// See [`min_recurrence`](crate::poly::recurrence::min_recurrence).
    pub(crate) fn min_recurrence(&self, terms: &[u64], count: usize) -> Result<Vec<u64>> {
        let (a, b) = (shifted_left(&[1], count)?, reversed(terms, count)?);
        let (mut remainders, mut cofactors) = self.halt::<1>([&a, &b], count.div_ceil(2))?;
        if bit_len(&remainders[0]) + bit_len(&remainders[1]) > count + 1 {
            self.step(&mut remainders, &mut cofactors)?;
        }
        Ok(take(&mut cofactors[0][1]))
    }
}
