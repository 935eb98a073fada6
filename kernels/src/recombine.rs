//! The last step of Chinese remaindering: from Garner's mixed-radix digits to residues modulo `n`.

use crate::arithmetic::Sums;
use crate::lanes::{Vector, side_by_side};
use crate::word::typed;
use crate::{Words, WordsMut};

/// The most digits of one integer: 2^32 products of words fit four primes.
pub const MAX_DIGITS: usize = 4;

/// Evaluates numbers in a mixed radix modulo `n`.
pub trait Recombiner: Send + Sync {
    /// Sets `out[i]` to the residue of `offset + digits[0][i] + weights[1] digits[1][i] + ...`, for
    /// one to four rows of digits. These are below 2^50, or in 32-bit words, for an `n` below 2^30,
    /// below that too. The weights and the offset are residues.
    fn combine(&self, out: WordsMut<'_>, digits: &[Words<'_>], weights: &[u64], offset: u64);
}

/// The sums for digits in 32-bit words, and for those in 64-bit ones.
pub(crate) struct ByWidth<A, B>(pub A, pub B);

impl<A: Recombiner, B: Recombiner> Recombiner for ByWidth<A, B> {
    fn combine(&self, out: WordsMut<'_>, digits: &[Words<'_>], weights: &[u64], offset: u64) {
        match digits[0] {
            Words::U32(_) => self.0.combine(out, digits, weights, offset),
            Words::U64(_) => self.1.combine(out, digits, weights, offset),
        }
    }
}

impl<S: Sums> Recombiner for S {
    fn combine(&self, mut out: WordsMut<'_>, digits: &[Words<'_>], weights: &[u64], offset: u64) {
        let (len, group) = (out.len(), side_by_side::<S::V>() * S::V::LANES);
        if len >= group {
            return vectorized!(self, combine(*self, out, digits, weights, offset));
        }
        let (mut rows, mut result) = ([[0; 32]; MAX_DIGITS], [0; 32]);
        for (row, digits) in rows.iter_mut().zip(digits) {
            WordsMut::U64(row).copy_from(digits.part(0..len));
        }
        let rows = rows.each_ref().map(|row| Words::U64(row));
        self.combine(WordsMut::U64(&mut result[..group]), &rows[..digits.len()], weights, offset);
        out.copy_from(Words::U64(&result[..len]));
    }
}

#[inline(always)]
fn combine<S: Sums>(
    s: S,
    mut out: WordsMut<'_>,
    digits: &[Words<'_>],
    weights: &[u64],
    offset: u64,
) {
    let (count, lanes, len) = (side_by_side::<S::V>(), S::V::LANES, out.len());
    let (offset, mut factors) = (s.add(s.splat(offset), s.zero()), [s.constant(0); MAX_DIGITS]);
    for j in 1..digits.len() {
        factors[j] = s.constant(weights[j]);
    }
    for i in 0..len.div_ceil(count * lanes) {
        // The last group may overlap the one before.
        let at = (len - count * lanes).min(i * count * lanes);
        let (mut sums, mut x) = ([offset; 4], group(s, digits[0], at));
        for k in 0..count {
            sums[k] = s.add(x[k], offset);
        }
        for (&digits, &factor) in digits.iter().zip(&factors).skip(1) {
            x = group(s, digits, at);
            for k in 0..count {
                sums[k] = s.mul_add(s.operand(x[k]), factor, sums[k]);
            }
        }
        for k in 0..count {
            x[k] = s.finish(sums[k]);
        }
        typed!(&mut out, WordsMut(out) => {
            let out = &mut out[at..][..count * lanes];
            for k in 0..count {
                x[k].store(&mut out[k * lanes..]);
            }
        });
    }
}

/// The vectors that run side by side, from word `at` on. The branch on the width costs little
/// beside their products, and saves a copy of the kernel.
#[inline(always)]
fn group<S: Sums>(s: S, words: Words<'_>, at: usize) -> [S::V; 4] {
    let (count, lanes, mut x) = (side_by_side::<S::V>(), S::V::LANES, [s.splat(0); 4]);
    typed!(words, Words(words) => {
        let words = &words[at..][..count * lanes];
        for k in 0..count {
            x[k] = Vector::load(s.cpu(), &words[k * lanes..]);
        }
    });
    x
}
