//! The last step of Chinese remaindering: from Garner's mixed-radix digits to residues modulo `n`.

use crate::arithmetic::Sums;
use crate::lanes::{MAX_LANES, Vector};
use crate::{Words, WordsMut};

/// Evaluates numbers in a mixed radix modulo `n`.
pub trait Recombiner: Send + Sync {
    /// Sets `out[i]` to the residue of `offset + digits[0][i] + weights[1] digits[1][i] + ...`, for
    /// one to four rows of digits below 2^50. The weights and the offset are residues.
    fn combine(&self, out: WordsMut<'_>, digits: &[Words<'_>], weights: &[u64], offset: u64);
}

impl<S: Sums> Recombiner for S {
    fn combine(&self, mut out: WordsMut<'_>, digits: &[Words<'_>], weights: &[u64], offset: u64) {
        let (s, len) = (*self, out.len());
        if len < S::V::LANES {
            let (mut rows, mut result) = ([[0; MAX_LANES]; 4], [0; MAX_LANES]);
            for (row, digits) in rows.iter_mut().zip(digits) {
                WordsMut::U64(row).copy_from(digits.part(0..len));
            }
            let rows = rows.each_ref().map(|row| Words::U64(row));
            self.combine(WordsMut::U64(&mut result), &rows[..digits.len()], weights, offset);
            return out.copy_from(Words::U64(&result[..len]));
        }
        let weights = &weights[1..];
        match *digits {
            [a] => vectorized!(s, combine(s, out, (a, offset), [], weights)),
            [a, b] => vectorized!(s, combine(s, out, (a, offset), [b], weights)),
            [a, b, c] => vectorized!(s, combine(s, out, (a, offset), [b, c], weights)),
            [a, b, c, d] => vectorized!(s, combine(s, out, (a, offset), [b, c, d], weights)),
            _ => panic!("a product modulo a word has one to four digits"),
        }
    }
}

#[inline(always)]
fn combine<S: Sums, const N: usize>(
    s: S,
    mut out: WordsMut<'_>,
    (first, offset): (Words<'_>, u64),
    others: [Words<'_>; N],
    weights: &[u64],
) {
    let (cpu, lanes, len) = (s.cpu(), S::V::LANES, out.len());
    let (offset, mut factors) = (s.add(s.splat(offset), s.zero()), [s.constant(0); N]);
    for (factor, &weight) in factors.iter_mut().zip(&weights[..N]) {
        *factor = s.constant(weight);
    }
    for i in 0..len.div_ceil(lanes) {
        // The last vector may overlap the one before.
        let at = (len - lanes).min(i * lanes);
        let mut sum = s.add(first.load(cpu, at), offset);
        for j in 0..N {
            sum = s.mul_add(s.operand(others[j].load(cpu, at)), factors[j], sum);
        }
        out.store(at, s.finish(sum));
    }
}
