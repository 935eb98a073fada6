//! Long products by the additive transform over GF(2^64), in `O(n log n log log n)`.
//!
//! The coefficients are *digits*: polynomials of 32 bits, whose products fit a word and so need no
//! reduction. Packed bits are cut into digits, and an element of GF(2^m) is one or two.

use polyntt_kernels::binary::{BitKernels, MAX_SUBTREE_WORDS, WORD_GRAIN};
use polyntt_kernels::transform::Direction;

use super::Bits;
use crate::engine::Bank;
use crate::engine::additive::Tree;
use crate::threads::Workers;
use crate::thresholds::bits::{CONVERSION_WORDS, LEAST_TRUNCATION, PIECES_RATIO, TRUNCATION_STEPS};
use crate::thresholds::{COPY_STRIP, LEAF_BYTES};
use crate::{Result, memory};

const _: () = assert!(LEAF_BYTES <= 8 * MAX_SUBTREE_WORDS);

/// The transforms for products of at most so many coefficients.
pub(crate) struct Digits {
    kernels: &'static dyn BitKernels,
    tree: Tree<'static, u64>,
    /// The points in use, of the power of two that an image has room for.
    points: usize,
    workers: Workers,
}

impl Digits {
    /// Lends `f` the transforms for `len` coefficients, and room for `N` images.
    pub fn with<const N: usize, T>(
        bits: &Bits,
        len: usize,
        f: impl FnOnce(&Self, [&mut [u64]; N]) -> T,
    ) -> Result<T> {
        let len = memory::check_len("the product's length", len as u128)?;
        let size = len.next_power_of_two().max(LEAST_TRUNCATION);
        let grain = (size / TRUNCATION_STEPS).max(LEAST_TRUNCATION);
        let digits = Self {
            kernels: bits.kernels,
            tree: Tree { kernel: bits.kernels, width: 1, grain },
            points: len.next_multiple_of(grain),
            workers: Workers::for_words(size),
        };
        let bank = Bank::get(bits.platform);
        let mut scratch = bank.pool.take::<u64>(N.saturating_mul(size))?;
        let mut images = scratch.words().chunks_exact_mut(size);
        Ok(f(&digits, std::array::from_fn(|_| images.next().unwrap_or_default())))
    }

    /// Transforms the `len` digits that start `image`.
    pub fn forward(&self, image: &mut [u64], len: usize) {
        let filled = len.next_power_of_two().max(self.tree.grain);
        image[len..filled].fill(0);
        self.convert(Direction::Forward, &mut image[..len.next_multiple_of(WORD_GRAIN)]);
        self.tree.forward((image, filled), 0, 0..self.points, self.workers);
    }

    /// `x *= y`.
    pub fn mul(&self, x: &mut [u64], y: &[u64]) {
        self.workers.strips((&mut x[..self.points], y), COPY_STRIP, &|_, (x, y), _| {
            self.kernels.mul(x, y);
        });
    }

    /// `sum = x[0] y[0] + x[1] y[1]`.
    pub fn mul_pairs(&self, sum: &mut [u64], x: [&[u64]; 2], y: [&[u64]; 2]) {
        self.workers.strips(
            (&mut sum[..self.points], (x, y)),
            COPY_STRIP,
            &|_, (sum, (x, y)), _| {
                sum.copy_from_slice(&x[0][..sum.len()]);
                self.kernels.mul(sum, y[0]);
                self.kernels.add_product(sum, x[1], y[1]);
            },
        );
    }

    /// Turns an image into coefficients of 63 bits, with zeros past the product's end.
    pub fn inverse(&self, image: &mut [u64]) {
        image[self.points..].fill(0);
        self.tree.interpolate(image, self.points, 0, self.workers);
        self.convert(Direction::Inverse, &mut image[..self.points]);
    }

    /// Transforms packed bits.
    pub fn forward_bits(&self, image: &mut [u64], a: &[u64]) {
        for (digits, &word) in image.as_chunks_mut().0.iter_mut().zip(a) {
            *digits = [word & 0xFFFF_FFFF, word >> 32];
        }
        self.forward(image, 2 * a.len());
    }

    /// Adds to `out` the packed bits that `image` inverts to.
    pub fn add_inverse(&self, out: &mut [u64], image: &mut [u64]) {
        self.inverse(image);
        let pairs = image.as_chunks::<2>().0;
        out[0] ^= pairs[0][0] ^ pairs[0][1] << 32;
        for ((out, before), [even, odd]) in out[1..].iter_mut().zip(pairs).zip(&pairs[1..]) {
            *out ^= before[1] >> 32 ^ even ^ odd << 32;
        }
    }

    /// Forward, from the powers of `x` to the basis of the transform.
    fn convert(&self, way: Direction, data: &mut [u64]) {
        let (mut steps, size) =
            (Steps { list: [[0; 2]; 96], len: 0 }, data.len().next_power_of_two());
        steps.push(size.ilog2(), 1);
        let steps = &mut steps.list[..steps.len];
        if way == Direction::Inverse {
            steps.reverse();
        }
        self.run(way, steps, data, size, self.workers);
    }

    /// Runs `steps` on a block of `size` words, of which only the first are there. Successive steps
    /// that keep within its halves run on one half first, so that they meet in the cache.
    fn run(&self, way: Direction, steps: &[Step], data: &mut [u64], size: usize, workers: Workers) {
        let is_whole = |step: &Step| 2 * step[0] == size || size <= CONVERSION_WORDS;
        for steps in steps.chunk_by(|a, b| is_whole(a) == is_whole(b)) {
            if is_whole(&steps[0]) {
                steps.iter().for_each(|&step| match step {
                    FINISH => self.kernels.convert(way, data),
                    [half, low] => self.kernels.divide(way, data, half, low),
                });
            } else {
                workers.strips(&mut *data, size / 2, &|_, half, workers| {
                    self.run(way, steps, half, size / 2, workers);
                });
            }
        }
    }
}

/// A division of blocks by `x^half + x^low`, as `[half, low]`.
type Step = [usize; 2];

/// The kernel's own conversion of the shortest blocks.
const FINISH: Step = [0; 2];

struct Steps {
    list: [Step; 96],
    len: usize,
}

impl Steps {
    /// The steps for polynomials of `2^bits` coefficients, each of `unit` words.
    ///
    /// For a power of two `k`, `s_k` is `y = x^(2^k) + x`. Divisions by its repeated squares expand
    /// a polynomial in powers of `y`, with coefficients of `2^k` terms. Those convert alone, and so
    /// does the polynomial in `y`, because `s_(k+j)(x) = s_j(y)`.
    fn push(&mut self, bits: u32, unit: usize) {
        if unit == 1 && 1 << bits == WORD_GRAIN {
            self.list[self.len] = FINISH;
            self.len += 1;
        } else if bits > 1 {
            let k = 1 << (bits - 1).ilog2();
            for level in (k..bits).rev() {
                self.list[self.len] = [unit << level, unit << (level - k)];
                self.len += 1;
            }
            self.push(bits - k, unit << k);
            self.push(k, unit);
        }
    }
}

/// Fills `out`, which is as long as both together, with `long short`.
pub(super) fn product(bits: &Bits, out: &mut [u64], long: &[u64], short: &[u64]) -> Result<()> {
    let piece = match long.len() / short.len() {
        ..PIECES_RATIO => long.len(),
        _ => (3 * short.len()).next_power_of_two() - short.len(),
    };
    Digits::with(bits, 2 * (piece + short.len()), |digits, [factor, image]| {
        digits.forward_bits(factor, short);
        out.fill(0);
        for (i, words) in long.chunks(piece).enumerate() {
            digits.forward_bits(image, words);
            digits.mul(image, factor);
            digits.add_inverse(&mut out[i * piece..][..words.len() + short.len()], image);
        }
    })
}
