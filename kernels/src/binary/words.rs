//! The additive transform over GF(2^64), one point to a word, and the change of basis before it.

use super::bits::xor;
use super::cantor::{WORD_TWIDDLES, word_twiddle};
use super::carryless::Carryless;
use super::passes::{load, store};
use super::{Additive, Butterfly};
use crate::transform::Direction;

/// Every length here is a multiple of this.
pub const WORD_GRAIN: usize = 16;

/// The most words in a call of `subtree`.
pub const MAX_SUBTREE_WORDS: usize = 2 * WORD_TWIDDLES.len();

/// The transform, whose values stand in an order of its own within each [`WORD_GRAIN`].
pub trait WordTransform: Additive<u64> {
    /// `x[i] *= y[i]`.
    fn mul(&self, x: &mut [u64], y: &[u64]);
    /// `sum[i] += x[i] y[i]`.
    fn add_product(&self, sum: &mut [u64], x: &[u64], y: &[u64]);
    /// Forward, replaces each polynomial of `2 half` words, the last perhaps shorter, by its
    /// remainder and its quotient by `x^half + x^low`, where `2 low <= half`.
    fn divide(&self, way: Direction, data: &mut [u64], half: usize, low: usize);
    /// Forward, takes each polynomial of [`WORD_GRAIN`] words to the basis of the transform.
    fn convert(&self, way: Direction, data: &mut [u64]);
}

/// The products of the lanes. `z^64` is `(1 + z) (1 + z^3)`, and a high word has only 63 bits.
#[inline(always)]
fn mul<C: Carryless>(cpu: C, x: C::Words, y: C::Words) -> C::Words {
    let [low, high] = cpu.digits(cpu.mul_wide(x, y));
    let once = cpu.xor(high, cpu.shl(high, 1));
    let overflow = cpu.shr(once, 61);
    let once = cpu.xor(cpu.xor(once, overflow), cpu.shl(overflow, 1));
    cpu.xor(cpu.xor(low, once), cpu.shl(once, 3))
}

#[inline(always)]
fn butterfly<C: Carryless>(
    cpu: C,
    kind: Butterfly,
    [x, y]: [C::Words; 2],
    twiddle: C::Words,
) -> [C::Words; 2] {
    let y = if kind == Butterfly::Inverse { cpu.xor(x, y) } else { y };
    let x = cpu.xor(x, mul(cpu, y, twiddle));
    [x, if kind == Butterfly::Forward { cpu.xor(x, y) } else { y }]
}

#[inline(always)]
fn layer<C: Carryless>(cpu: C, kind: Butterfly, [low, high]: [&mut [u64]; 2], twiddle: u64) {
    let twiddle = cpu.splat(twiddle);
    for (low, high) in low.chunks_exact_mut(C::LANES).zip(high.chunks_exact_mut(C::LANES)) {
        let [x, y] = butterfly(cpu, kind, [load(low), load(high)], twiddle);
        store(x, low);
        store(y, high);
    }
}

/// One layer of the `2^depth` nodes that lie so deep under `node`.
#[inline(always)]
fn level<C: Carryless>(cpu: C, kind: Butterfly, data: &mut [u64], node: usize, depth: u32) {
    let (half, first) = (data.len() >> (depth + 1), word_twiddle(node << depth));
    for (j, twiddle) in WORD_TWIDDLES[..1 << depth].iter().enumerate() {
        let (low, high) = data[2 * j * half..][..2 * half].split_at_mut(half);
        layer(cpu, kind, [low, high], first ^ twiddle);
    }
}

/// The layer of the nodes of `2 HALF` words, where that is less than two vectors. Forward, each pair
/// of vectors first exchanges groups of lanes, so that the halves of its nodes face each other.
#[inline(always)]
fn within_vectors<C: Carryless, const HALF: usize>(
    cpu: C,
    kind: Butterfly,
    data: &mut [u64],
    node: usize,
) {
    if HALF >= C::LANES {
        return;
    }
    let first = word_twiddle(node * (data.len() / (2 * HALF)));
    let lanes: [u64; 8] = std::array::from_fn(|lane| first ^ WORD_TWIDDLES[lane / HALF]);
    let lanes = load(&lanes);
    for (j, pair) in data.chunks_exact_mut(2 * C::LANES).enumerate() {
        let twiddles = cpu.xor(lanes, cpu.splat(WORD_TWIDDLES[j * (C::LANES / HALF)]));
        let mut vectors = load(pair);
        if kind == Butterfly::Inverse {
            vectors = butterfly(cpu, kind, vectors, twiddles);
        }
        vectors = if HALF == 1 { cpu.digits(vectors) } else { cpu.exchange(vectors, HALF) };
        if kind == Butterfly::Forward {
            vectors = butterfly(cpu, kind, vectors, twiddles);
        }
        store(vectors, pair);
    }
}

/// As [`WordTransform::divide`], on a few words that stay in registers.
#[inline(always)]
fn divide_words<const HALF: usize, const LOW: usize>(way: Direction, x: &mut [u64; WORD_GRAIN]) {
    for k in 0..WORD_GRAIN / 2 {
        let k = if way == Direction::Forward { WORD_GRAIN / 2 - 1 - k } else { k };
        let i = k + k / HALF * HALF;
        x[i + LOW] ^= x[i + HALF];
    }
}

impl<C: Carryless> Additive<u64> for C {
    fn add(&self, x: &mut [u64], y: &[u64]) {
        vectorized!(*self, xor(*self, x, y));
    }

    fn layer(&self, kind: Butterfly, halves: [&mut [u64]; 2], node: usize) {
        let (cpu, twiddle) = (*self, word_twiddle(node));
        vectorized!(
            cpu,
            match kind {
                Butterfly::Forward => layer(cpu, Butterfly::Forward, halves, twiddle),
                Butterfly::Inverse => layer(cpu, Butterfly::Inverse, halves, twiddle),
                Butterfly::Lower => layer(cpu, Butterfly::Lower, halves, twiddle),
            }
        );
    }

    fn subtree(&self, way: Direction, data: &mut [u64], _: usize, node: usize) {
        let (cpu, depths) = (*self, 0..(data.len() / C::LANES).ilog2());
        vectorized!(cpu, {
            if way == Direction::Forward {
                for depth in depths {
                    level(cpu, Butterfly::Forward, data, node, depth);
                }
                within_vectors::<C, 4>(cpu, Butterfly::Forward, data, node);
                within_vectors::<C, 2>(cpu, Butterfly::Forward, data, node);
                within_vectors::<C, 1>(cpu, Butterfly::Forward, data, node);
            } else {
                within_vectors::<C, 1>(cpu, Butterfly::Inverse, data, node);
                within_vectors::<C, 2>(cpu, Butterfly::Inverse, data, node);
                within_vectors::<C, 4>(cpu, Butterfly::Inverse, data, node);
                for depth in depths.rev() {
                    level(cpu, Butterfly::Inverse, data, node, depth);
                }
            }
        });
    }
}

impl<C: Carryless> WordTransform for C {
    fn mul(&self, x: &mut [u64], y: &[u64]) {
        vectorized!(*self, {
            for (x, y) in x.chunks_exact_mut(C::LANES).zip(y.chunks_exact(C::LANES)) {
                store(mul(*self, load(x), load(y)), x);
            }
        });
    }

    fn add_product(&self, sum: &mut [u64], x: &[u64], y: &[u64]) {
        let (cpu, operands) = (*self, x.chunks_exact(C::LANES).zip(y.chunks_exact(C::LANES)));
        vectorized!(cpu, {
            for (sum, (x, y)) in sum.chunks_exact_mut(C::LANES).zip(operands) {
                store(cpu.xor(load(sum), mul(cpu, load(x), load(y))), sum);
            }
        });
    }

    /// Word `half + i` is added to word `low + i`, from the top down. The two are at least a vector
    /// apart, so a vector is complete before it is read.
    fn divide(&self, way: Direction, data: &mut [u64], half: usize, low: usize) {
        let cpu = *self;
        vectorized!(cpu, {
            for block in data.chunks_mut(2 * half) {
                let count = block.len().saturating_sub(half) / C::LANES;
                for k in 0..count {
                    let i = C::LANES * if way == Direction::Forward { count - 1 - k } else { k };
                    let top = load(&block[half + i..half + i + C::LANES]);
                    let target = &mut block[low + i..low + i + C::LANES];
                    store(cpu.xor(top, load(target)), target);
                }
            }
        });
    }

    fn convert(&self, way: Direction, data: &mut [u64]) {
        for words in data.as_chunks_mut().0 {
            let mut x = *words;
            if way == Direction::Forward {
                divide_words::<8, 2>(Direction::Forward, &mut x);
                divide_words::<4, 1>(Direction::Forward, &mut x);
                divide_words::<8, 4>(Direction::Forward, &mut x);
                divide_words::<2, 1>(Direction::Forward, &mut x);
            } else {
                divide_words::<2, 1>(Direction::Inverse, &mut x);
                divide_words::<8, 4>(Direction::Inverse, &mut x);
                divide_words::<4, 1>(Direction::Inverse, &mut x);
                divide_words::<8, 2>(Direction::Inverse, &mut x);
            }
            *words = x;
        }
    }
}
