//! The quadratic product of packed polynomials.
//!
//! It works on *digits* of two words, whose products take three multiplications by Karatsuba's
//! formula. The three are added up apart, and put together once for each vector of the output.

use std::ops::Range;

use bytemuck::Zeroable;

use super::carryless::Carryless;
use super::passes::{load, store};
use crate::StackWords;

/// The most words in the shorter operand.
pub const MAX_SCHOOLBOOK_WORDS: usize = 128;

/// So many words of the longer operand at a time are copied between margins of zeros.
const STRIP: usize = 256;

/// The sums of the low, the high and the middle products.
#[derive(Clone, Copy)]
struct Sums<C: Carryless>([C::Words; 3]);

impl<C: Carryless> Sums<C> {
    #[inline(always)]
    fn zero() -> Self {
        Self([Zeroable::zeroed(); 3])
    }

    /// Adds the products of digits, each given with the sum of its words in its even lane.
    #[inline(always)]
    fn add(&mut self, cpu: C, x: [C::Words; 2], y: [C::Words; 2]) {
        let [low, high, middle] = cpu.mul_three(x, y);
        self.0 = [cpu.xor(self.0[0], low), cpu.xor(self.0[1], high), cpu.xor(self.0[2], middle)];
    }

    /// The next vector of the product, given and leaving what one vector passes to the next.
    #[inline(always)]
    fn finish(self, cpu: C, before: &mut [C::Words; 2]) -> C::Words {
        let [low, high, middle] = self.0;
        let upper = cpu.xor(cpu.xor(middle, low), cpu.xor(high, cpu.raise(before[1], high)));
        let sum = cpu.xor(low, cpu.raise(before[0], upper));
        *before = [upper, high];
        sum
    }
}

/// As `store`, with no call for a part of a vector.
#[inline(always)]
fn store_words<C: Carryless>(vector: C::Words, out: &mut [u64]) {
    if out.len() >= C::LANES {
        return store(vector, out);
    }
    for (i, &word) in bytemuck::cast_slice::<_, u64>(&[vector]).iter().enumerate() {
        if let Some(out) = out.get_mut(i) {
            *out = word;
        }
    }
}

/// For operands of at most `N` digits, in registers of two lanes.
#[inline(always)]
pub(super) fn few_digits<C: Carryless, const N: usize>(
    cpu: C,
    out: &mut [u64],
    long: &[u64],
    short: &[u64],
) {
    let mut digits = [[[C::Words::zeroed(); 2]; N]; 2];
    for (digits, a) in digits.iter_mut().zip([short, long]) {
        for (i, digit) in digits.iter_mut().enumerate() {
            match a.get(2 * i..) {
                Some(&[low, high, ..]) => *digit = [load(&[low, high]), load(&[low ^ high, 0])],
                Some(&[low]) => *digit = [load(&[low, 0]); 2],
                _ => {}
            }
        }
    }
    // A digit of the product at a time, so that its sums stay in registers.
    let mut before = Zeroable::zeroed();
    for half in 0..2 {
        for k in half * N..(half + 1) * N {
            let mut sum = Sums::zero();
            for i in 0..N {
                if i <= k && k - i < N && 2 * i < short.len() {
                    sum.add(cpu, digits[0][i], digits[1][k - i]);
                }
            }
            store_words::<C>(
                sum.finish(cpu, &mut before),
                out.get_mut(2 * k..).unwrap_or_default(),
            );
        }
    }
}

/// For a shorter operand of one word.
#[inline(always)]
pub(super) fn one_row<C: Carryless>(cpu: C, out: &mut [u64], long: &[u64], word: u64) {
    let (vectors, mut before) = (long.chunks_exact(C::LANES), Zeroable::zeroed());
    let (rest, (out, last)) =
        (vectors.remainder(), out.split_at_mut(long.len() / C::LANES * C::LANES));
    for (out, x) in out.chunks_exact_mut(C::LANES).zip(vectors) {
        let [even, odd] = cpu.mul_wide(load(x), cpu.splat(word));
        store(cpu.xor(even, cpu.raise(before, odd)), out);
        before = odd;
    }
    let mut sum = u128::from(bytemuck::cast_slice::<_, u64>(&[before])[C::LANES - 1]);
    for (i, out) in last.iter_mut().enumerate() {
        sum ^= rest.get(i).map_or(0, |&x| cpu.mul_words(x, word));
        (*out, sum) = (sum as u64, sum >> 64);
    }
}

/// Fills at least the `wanted` words of `out`.
#[inline(always)]
pub(super) fn by_vectors<C: Carryless>(
    cpu: C,
    out: &mut [u64],
    [long, short]: [&[u64]; 2],
    wanted: Range<usize>,
) {
    // A word depends on what the digit before it passes on.
    let (begin, reach) = (wanted.start.saturating_sub(2) / 2 * 2, short.len().next_multiple_of(2));
    let mut space = StackWords::<{ 2 * MAX_SCHOOLBOOK_WORDS + STRIP + 8 }>::default();
    let (digits, window) =
        space.zeros(2 * reach + STRIP.min(wanted.end - begin) + C::LANES).split_at_mut(reach);
    digits[..short.len()].copy_from_slice(short);
    let (digits, mut before) = (digits.as_chunks().0, Zeroable::zeroed());
    for (start, out) in (begin..).step_by(STRIP).zip(out[begin..wanted.end].chunks_mut(STRIP)) {
        // Word `reach + j` of the window is word `start + j` of the long operand.
        let part =
            &long[start.saturating_sub(reach).min(long.len())..long.len().min(start + out.len())];
        if start > begin {
            window[part.len()..].fill(0);
        }
        window[reach.saturating_sub(start)..][..part.len()].copy_from_slice(part);
        for (v, out) in out.chunks_mut(C::LANES).enumerate() {
            let at = v * C::LANES;
            let first = (start + at + 2).saturating_sub(long.len()) / 2;
            let (end, mut sum) = (digits.len().min((start + at + C::LANES) / 2), Sums::zero());
            for (i, &[x0, x1]) in digits[..end].iter().enumerate().skip(first) {
                let y = &window[reach + at - 2 * i..][..C::LANES + 1];
                let x = [cpu.splat_digit([x0, x1]), cpu.xor(cpu.splat(x0), cpu.splat(x1))];
                sum.add(cpu, x, [load(y), cpu.xor(load(y), load(&y[1..]))]);
            }
            store_words::<C>(sum.finish(cpu, &mut before), out);
        }
    }
}
