//! Polynomials and rows over GF(2) on packed bits: bit `i` of word `j` is coefficient `64 j + i`.

use bytemuck::Zeroable;

use super::carryless::{Barrett, Carryless};
use super::passes::{Compiled, load, store};
use super::{BinaryModulus, BinaryVectors, WordTransform};
use crate::lanes::scalar::Scalar;
use crate::platform::Token;
use crate::word::typed;
use crate::{Platform, StackWords, Word, Words, WordsMut};

/// The most words in the shorter operand of [`BitKernels::schoolbook`].
pub const MAX_SCHOOLBOOK_WORDS: usize = 64;

/// The operands of [`BitKernels::advance`] have a multiple of so many words, and the rows of
/// [`BitKernels::eliminate`] of half as many.
pub const ROW_WORDS: usize = 8;

/// Up to so many products of words are taken one at a time.
const FEW_PRODUCTS: usize = 36;

/// The schoolbook copies so many words of the longer operand at a time between margins of zeros.
const STRIP: usize = 128;

/// All that runs on one carry-less multiplier.
pub trait BitKernels: WordTransform {
    /// The products of words that one instruction takes, or 0 in portable code.
    fn width(&self) -> usize;
    /// The passes over a field of degree at most 64.
    fn field(&self, f: BinaryModulus) -> Box<dyn BinaryVectors<u64>>;

    /// Fills `out`, which is as long as both together, with the product of two polynomials that
    /// have a word each at least.
    fn schoolbook(&self, out: &mut [u64], long: &[u64], short: &[u64]);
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
fn by_columns<C: Carryless>(cpu: C, out: &mut [u64], long: &[u64], short: &[u64]) {
    let mut sum = 0;
    for (k, out) in out.iter_mut().enumerate() {
        for i in (k + 1).saturating_sub(long.len())..short.len().min(k + 1) {
            sum ^= cpu.mul_words(short[i], long[k - i]);
        }
        (*out, sum) = (sum as u64, sum >> 64);
    }
}

/// The schoolbook on digits of two words, whose products take three multiplications by Karatsuba's
/// formula. The three are added up apart, and put together once for each vector of the output.
#[inline(always)]
fn by_digits<C: Carryless>(cpu: C, out: &mut [u64], long: &[u64], short: &[u64]) {
    let reach = short.len().next_multiple_of(2);
    let mut space = StackWords::<{ 2 * MAX_SCHOOLBOOK_WORDS + STRIP + ROW_WORDS }>::default();
    let (digits, window) =
        space.zeros(2 * reach + STRIP.min(out.len()) + C::LANES).split_at_mut(reach);
    digits[..short.len()].copy_from_slice(short);
    let (digits, mut before) = (digits.as_chunks().0, [C::Words::zeroed(); 2]);
    for (strip, out) in out.chunks_mut(STRIP).enumerate() {
        // Word `reach + j` of the window is word `start + j` of the long operand.
        let start = strip * STRIP;
        if start == 0 {
            window[reach..][..long.len().min(STRIP)]
                .copy_from_slice(&long[..long.len().min(STRIP)]);
        } else {
            let part = &long[(start - reach).min(long.len())..long.len().min(start + STRIP)];
            window[..part.len()].copy_from_slice(part);
            window[part.len()..].fill(0);
        }
        for (v, out) in out.chunks_mut(C::LANES).enumerate() {
            let at = v * C::LANES;
            let first = (start + at + 2).saturating_sub(long.len()) / 2;
            let end = digits.len().min((start + at + C::LANES) / 2);
            let [mut low, mut middle, mut high] = [C::Words::zeroed(); 3];
            for (i, &[x0, x1]) in digits[..end].iter().enumerate().skip(first) {
                let y = &window[reach + at - 2 * i..][..C::LANES + 1];
                let (x0, x1, y0, y1) = (cpu.splat(x0), cpu.splat(x1), load(y), load(&y[1..]));
                low = cpu.xor(low, cpu.mul_wide(x0, y0)[0]);
                high = cpu.xor(high, cpu.mul_wide(x1, y1)[0]);
                middle = cpu.xor(middle, cpu.mul_wide(cpu.xor(x0, x1), cpu.xor(y0, y1))[0]);
            }
            let upper = cpu.xor(cpu.xor(middle, low), cpu.xor(high, cpu.raise(before[1], high)));
            let sum = cpu.xor(low, cpu.raise(before[0], upper));
            before = [upper, high];
            store_words::<C>(sum, out);
        }
    }
}

/// As `store`, with no call for a part of a vector.
#[inline(always)]
fn store_words<C: Carryless>(vector: C::Words, out: &mut [u64]) {
    if out.len() >= C::LANES {
        return store(vector, out);
    }
    let vector = [vector];
    let words: &[u64] = bytemuck::cast_slice(&vector);
    for (i, &word) in words.iter().enumerate() {
        if let Some(out) = out.get_mut(i) {
            *out = word;
        }
    }
}

#[inline(always)]
fn eliminate(rows: &mut [[u64; 4]], stride: usize, pivots: &mut [Option<usize>]) {
    for i in 0..pivots.len() {
        let row = rows[i * stride..][..stride].as_flattened();
        let Some(word) = row.iter().position(|&word| word != 0) else {
            pivots[i] = None;
            continue;
        };
        let bit = row[word].trailing_zeros();
        pivots[i] = Some(64 * word + bit as usize);
        // One mask for all rows, since a branch for each would be a toss of a coin.
        let column = rows.as_flattened()[word..].iter().step_by(4 * stride).rev();
        let mut others = column.fold(0u64, |mask, word| 2 * mask + (word >> bit & 1)) ^ 1 << i;
        while others != 0 {
            let spans = [i, others.trailing_zeros() as usize]
                .map(|row| row * stride + word / 4..(row + 1) * stride);
            let [pivot, other] = rows.get_disjoint_mut(spans).expect("the rows differ");
            for (x, y) in other.iter_mut().zip(&*pivot) {
                *x = [x[0] ^ y[0], x[1] ^ y[1], x[2] ^ y[2], x[3] ^ y[3]];
            }
            others &= others - 1;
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

    fn schoolbook(&self, out: &mut [u64], long: &[u64], short: &[u64]) {
        if long.len() * short.len() <= FEW_PRODUCTS {
            vectorized!(*self, by_columns(*self, out, long, short));
        } else {
            vectorized!(*self, by_digits(*self, out, long, short));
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
