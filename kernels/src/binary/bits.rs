//! Polynomials and rows over GF(2) on packed bits: bit `i` of word `j` is coefficient `64 j + i`.

use std::ops::Range;

use bytemuck::Zeroable;

use super::carryless::{Barrett, Carryless};
use super::passes::{Compiled, load, store};
use super::schoolbook::{by_vectors, few_digits, one_row};
use super::{BinaryModulus, BinaryVectors, WordTransform};
use crate::lanes::Cpu;
use crate::lanes::scalar::Scalar;
use crate::platform::Token;
use crate::word::typed;
use crate::{Platform, Word, Words, WordsMut};

/// The operands of [`BitKernels::advance`] have a multiple of so many words, and the rows of
/// [`BitKernels::eliminate`] of half as many.
pub const ROW_WORDS: usize = 8;

/// All that runs on one carry-less multiplier.
pub trait BitKernels: WordTransform {
    /// The products of words that one instruction takes, or 0 in portable code.
    fn width(&self) -> usize;
    /// The passes over a field of degree at most 64.
    fn field(&self, f: BinaryModulus) -> Box<dyn BinaryVectors<u64>>;

    /// Fills at least the `wanted` words of `out`, which is as long as both together, with those of
    /// the product of a longer and a shorter polynomial, which has a word at least.
    fn schoolbook(&self, out: &mut [u64], operands: [&[u64]; 2], wanted: Range<usize>);
    /// Fills `out`, of twice the length, with `a^2`.
    fn square(&self, out: &mut [u64], a: &[u64]);
    /// Replaces a column of two polynomials by its product with a matrix of words, cut to its length.
    fn advance(&self, column: [&mut [u64]; 2], matrix: [[u64; 2]; 2]);
    /// Gauss and Jordan's elimination of at most 64 rows of `stride` words. Gives each row in turn
    /// the column of its leading one, or `None` if it has become zero.
    fn eliminate(&self, rows: &mut [u64], stride: usize, pivots: &mut [Option<usize>]);

    /// Fills `words` with the `digits`, each 0 or 1. They just fit.
    fn pack(&self, words: &mut [u64], digits: Words<'_>);
    /// Fills `digits` with the bits of `words` from `start` on, and then with zeros.
    fn unpack(&self, digits: WordsMut<'_>, words: &[u64], start: usize);
}

/// The kernels for each multiplier that `platform` and this CPU have, slowest first. The first is
/// always the portable one.
#[inline]
pub fn bit_kernels(platform: Platform) -> impl Iterator<Item = &'static dyn BitKernels> {
    /// A proof has no size, so this allocates nothing.
    fn on(cpu: Option<impl Carryless>) -> Option<&'static dyn BitKernels> {
        Some(Box::leak(Box::new(cpu?)))
    }
    #[cfg(target_arch = "x86_64")]
    use super::x86::{Clmul128, Clmul256, Clmul512};
    let faster = match platform.0 {
        Token::Scalar => [None, None],
        #[cfg(target_arch = "x86_64")]
        Token::Avx2(_) => [on(Clmul128::detect()), on(Clmul256::detect())],
        #[cfg(target_arch = "x86_64")]
        Token::Avx512(..) => [on(Clmul128::detect()), on(Clmul512::detect())],
        #[cfg(target_arch = "aarch64")]
        Token::Neon(_) => [on(super::neon::Pmull::detect()), None],
    };
    [on(Some(Scalar)), faster[0], faster[1]].into_iter().flatten()
}

/// `x += y`, for `x` at least as long.
#[inline(always)]
pub(super) fn xor<C: Carryless>(cpu: C, x: &mut [u64], y: &[u64]) {
    let (mut xs, mut ys) = (x[..y.len()].chunks_exact_mut(C::LANES), y.chunks_exact(C::LANES));
    for (x, y) in (&mut xs).zip(&mut ys) {
        store(cpu.xor(load(x), load(y)), x);
    }
    xs.into_remainder().iter_mut().zip(ys.remainder()).for_each(|(x, y)| *x ^= y);
}

#[inline(always)]
fn eliminate(rows: &mut [[u64; 4]], stride: usize, pivots: &mut [Option<usize>]) {
    let mut others = [0; 64];
    for i in 0..pivots.len() {
        let row = rows[i * stride..][..stride].as_flattened();
        let Some(word) = row.iter().position(|&word| word != 0) else {
            pivots[i] = None;
            continue;
        };
        let bit = row[word].trailing_zeros();
        pivots[i] = Some(64 * word + bit as usize);
        // A list of the rows to clear, since a branch for each would be a toss of a coin.
        let (mut count, pivot) = (0, i * stride);
        rows[pivot + word / 4][word % 4] ^= 1 << bit;
        for start in (0..pivots.len()).map(|row| row * stride) {
            others[count % 64] = start;
            count += (rows.as_flattened()[4 * start + word] >> bit & 1) as usize;
        }
        rows[pivot + word / 4][word % 4] ^= 1 << bit;
        for column in word / 4..stride {
            let (y, rows) = (rows[pivot + column], &mut rows[column..]);
            for &start in &others[..count] {
                let x = &mut rows[start];
                *x = [x[0] ^ y[0], x[1] ^ y[1], x[2] ^ y[2], x[3] ^ y[3]];
            }
        }
    }
}

#[inline(always)]
fn pack<W: Word>(words: &mut [u64], digits: &[W]) {
    #[inline(always)]
    fn gather<W: Word>(digits: &[W]) -> u64 {
        digits.iter().enumerate().fold(0, |word, (i, &digit)| word | digit.into() << i)
    }
    let (whole, rest) = digits.as_chunks::<64>();
    for (word, digits) in words.iter_mut().zip(whole) {
        *word = gather(digits);
    }
    if !rest.is_empty() {
        words[whole.len()] = gather(rest);
    }
}

#[inline(always)]
fn unpack<W: Word>(digits: &mut [W], words: &[u64], start: usize) {
    let word = |j: usize| u128::from(words.get(start / 64 + j).copied().unwrap_or(0));
    for (j, digits) in digits.chunks_mut(64).enumerate() {
        let bits = ((word(j + 1) << 64 | word(j)) >> (start % 64)) as u64;
        for (i, digit) in digits.iter_mut().enumerate() {
            *digit = W::truncate(bits >> i & 1);
        }
    }
}

impl<C: Carryless> BitKernels for C {
    fn width(&self) -> usize {
        if C::IS_PORTABLE { 0 } else { C::LANES / 2 }
    }

    fn field(&self, f: BinaryModulus) -> Box<dyn BinaryVectors<u64>> {
        Box::new(Compiled(Barrett { cpu: *self, f }))
    }

    fn schoolbook(&self, out: &mut [u64], [long, short]: [&[u64]; 2], wanted: Range<usize>) {
        let (cpu, narrow) = (*self, self.narrow());
        match (long.len(), short) {
            (..=2, _) => vectorized!(narrow, few_digits::<_, 1>(narrow, out, long, short)),
            (_, &[word]) => vectorized!(cpu, one_row(cpu, out, long, word)),
            (3..=4, _) => vectorized!(narrow, few_digits::<_, 2>(narrow, out, long, short)),
            (5..=6, _) => vectorized!(narrow, few_digits::<_, 3>(narrow, out, long, short)),
            (7..=8, _) if const { !C::IS_PORTABLE } => {
                vectorized!(narrow, few_digits::<_, 4>(narrow, out, long, short))
            }
            _ => vectorized!(cpu, by_vectors(cpu, out, [long, short], wanted)),
        }
    }

    fn square(&self, out: &mut [u64], a: &[u64]) {
        vectorized!(*self, {
            for (out, &a) in out.as_chunks_mut().0.iter_mut().zip(a) {
                let square = self.mul_words(a, a);
                *out = [square as u64, (square >> 64) as u64];
            }
        });
    }

    fn advance(&self, [x, y]: [&mut [u64]; 2], matrix: [[u64; 2]; 2]) {
        let cpu = *self;
        vectorized!(cpu, {
            let mut before = [C::Words::zeroed(); 2];
            for (x, y) in x.chunks_exact_mut(C::LANES).zip(y.chunks_exact_mut(C::LANES)) {
                let (a, b) = (load(x), load(y));
                for (i, out) in [x, y].into_iter().enumerate() {
                    let first = cpu.mul_wide(a, cpu.splat(matrix[i][0]));
                    let second = cpu.mul_wide(b, cpu.splat(matrix[i][1]));
                    let odd = cpu.xor(first[1], second[1]);
                    store(cpu.xor(cpu.xor(first[0], second[0]), cpu.raise(before[i], odd)), out);
                    before[i] = odd;
                }
            }
        });
    }

    fn eliminate(&self, rows: &mut [u64], stride: usize, pivots: &mut [Option<usize>]) {
        vectorized!(*self, eliminate(rows.as_chunks_mut().0, stride / 4, pivots));
    }

    fn pack(&self, words: &mut [u64], digits: Words<'_>) {
        vectorized!(*self, typed!(digits, Words(digits) => pack(words, digits)));
    }

    fn unpack(&self, digits: WordsMut<'_>, words: &[u64], start: usize) {
        vectorized!(*self, typed!(digits, WordsMut(digits) => unpack(digits, words, start)));
    }
}
