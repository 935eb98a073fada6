//! Lehmer's step: up to a limb of Euclid's quotients, found from the leading bits alone.
//!
//! See [`super::gcd`] for reductions, and for the lemma that carries one from the leading bits to
//! the whole numbers.

use super::natural::{bits, word_at};

/// A reduction's matrix, with entries below 2^63.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Step([[u64; 2]; 2]);

impl Step {
    const IDENTITY: Self = Self([[1, 0], [0, 1]]);

    /// A reduction that leaves both numbers at least `2^floor`, if their leading bits reveal one.
    pub fn find(a: &[u64], b: &[u64], floor: u64) -> Option<Self> {
        let len = bits(a).max(bits(b));
        let leading = |x: &[u64]| {
            let start = len.saturating_sub(128);
            let top = u128::from(word_at(x, start)) | u128::from(word_at(x, start + 64)) << 64;
            top << (128 - (len - start))
        };
        let (mut a, mut b) = (leading(a), leading(b));
        // The lemma, from 128 bits to the whole.
        let floor = (floor + 129).saturating_sub(len).max(65);
        let mut step = Self::IDENTITY;
        for _ in 0..2 {
            // The lemma again, from 64 bits to 128.
            let dropped = 64 - (a | b).leading_zeros();
            let floor = (floor + 1).saturating_sub(dropped.into()).max(33);
            let half = Self::of_words((a >> dropped) as u64, (b >> dropped) as u64, floor);
            let [[m00, m01], [m10, m11]] = half.0.map(|row| row.map(u128::from));
            (a, b) = (
                m11.wrapping_mul(a).wrapping_sub(m01.wrapping_mul(b)),
                m00.wrapping_mul(b).wrapping_sub(m10.wrapping_mul(a)),
            );
            step = Self(step.0.map(|row| half.times(row).map(|entry| entry as u64)));
        }
        (step != Self::IDENTITY).then_some(step)
    }

    /// The longest reduction of two words that leaves both at least `2^floor`.
    #[inline]
    fn of_words(mut a: u64, mut b: u64, floor: u64) -> Self {
        if floor >= 64 || a.min(b) >> floor == 0 {
            return Self::IDENTITY;
        }
        let least = 1 << floor;
        let [[mut m00, mut m01], [mut m10, mut m11]] = Self::IDENTITY.0;
        loop {
            let q;
            (q, a) = ((a - least) / b, (a - least) % b + least);
            (m01, m11) = (m01 + q * m00, m11 + q * m10);
            if b - least < a {
                return Self([[m00, m01], [m10, m11]]);
            }
            let q;
            (q, b) = ((b - least) / a, (b - least) % a + least);
            (m00, m10) = (m00 + q * m01, m10 + q * m11);
        }
    }

    /// A row vector times the matrix.
    #[inline(always)]
    fn times(self, [x, y]: [u64; 2]) -> [u128; 2] {
        let wide = |a: u64, b: u64| u128::from(a) * u128::from(b);
        [0, 1].map(|j| wide(x, self.0[0][j]) + wide(y, self.0[1][j]))
    }

    /// Reduces two numbers of the same length.
    pub fn reduce(self, a: &mut [u64], b: &mut [u64]) {
        let [[m00, m01], [m10, m11]] = self.0;
        let wide = |a: u64, b: u64| (u128::from(a) * u128::from(b)) as i128;
        let mut carries = [0; 2];
        for (a, b) in a.iter_mut().zip(b) {
            let first = wide(m11, *a) - wide(m01, *b) + carries[0];
            let second = wide(m00, *b) - wide(m10, *a) + carries[1];
            (*a, *b, carries) = (first as u64, second as u64, [first >> 64, second >> 64]);
        }
    }

    /// Multiplies a row of cofactors by the matrix. They have the same length, and room to grow.
    pub fn advance(self, x: &mut [u64], y: &mut [u64]) {
        let mut carries = [0; 2];
        for (x, y) in x.iter_mut().zip(y) {
            let [first, second] = self.times([*x, *y]);
            let (first, second) = (first + carries[0], second + carries[1]);
            (*x, *y, carries) = (first as u64, second as u64, [first >> 64, second >> 64]);
        }
    }
}
