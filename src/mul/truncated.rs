//! Truncated transforms modulo one prime, whose cost follows the length.
//!
//! The first `len` points of the transform tree fall into *chunks*, one for each bit of `len`,
//! largest first. A chunk is a node, with modulus `P = x^n - w`. A polynomial with at most `len`
//! coefficients is determined by its residues at the chunks, and comes back in Newton's form
//! `g0 + P0 (g1 + P1 (g2 + ...))`. That takes only linear passes, because every later chunk lies in
//! the sibling `x^n + w`, where `P` is the constant `-2w`. With one chunk, products are cyclic.

use polyntt_kernels::Word;
use polyntt_kernels::transform::Direction;

use crate::Result;
use crate::ntt::prime::Prime;
use crate::ntt::walk::{Operand, Walk};
use crate::threads::Workers;
use crate::thresholds::FREE_LAYER_LEN;

/// The shortest chunk: two blocks of any kernel.
pub(crate) const MIN_CHUNK: usize = 32;

/// Coefficients that can be read modulo a prime.
pub(crate) trait Source<W>: Sync {
    fn len(&self) -> usize;

    /// Puts the coefficients from `start < len` on into `dst`, as far as both go. Without a
    /// `weight`, zeros fill the rest; with one, that multiple of them is added to `dst`.
    fn load(&self, prime: &Prime<W>, dst: &mut [W], start: usize, weight: Option<u64>);
}

/// Coefficients that are words. See `Kernel::load` for `large`.
pub(crate) struct Integers<'a, I> {
    pub words: &'a [I],
    pub large: bool,
}

impl<W: Word, I: Word> Source<W> for Integers<'_, I> {
    fn len(&self) -> usize {
        self.words.len()
    }

    fn load(&self, prime: &Prime<W>, dst: &mut [W], start: usize, weight: Option<u64>) {
        let words = I::erase(&self.words[start..self.words.len().min(start + dst.len())]);
        match weight {
            None => prime.kernel.load(dst, words, self.large),
            Some(c) => prime.kernel.load_add(dst, words, self.large, c),
        }
    }
}

/// A node of the tree, `offset` points from its start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chunk {
    pub offset: usize,
    pub len: usize,
}

impl Chunk {
    fn range(self) -> std::ops::Range<usize> {
        self.offset..self.offset + self.len
    }

    /// The children, if the layer above them would only copy operands this short.
    fn free_halves(self, operand_len: usize) -> Option<[Self; 2]> {
        let len = self.len / 2;
        let halves = [self.offset, self.offset + len].map(|offset| Self { offset, len });
        (operand_len <= len && self.len >= FREE_LAYER_LEN).then_some(halves)
    }
}

fn chunks(len: usize) -> impl Iterator<Item = Chunk> + Clone {
    let at = move |offset: usize| {
        (offset < len).then(|| Chunk { offset, len: 1 << (len - offset).ilog2() })
    };
    std::iter::successors(at(0), move |chunk| at(chunk.offset + chunk.len))
}

/// The scratch words that `Truncated::product` needs for its second operand.
pub(crate) fn second_operand_len(len: usize, longer_operand: usize) -> usize {
    let needed =
        |chunk: Chunk| chunk.free_halves(longer_operand).map_or(chunk.len, |[half, _]| half.len);
    chunks(len).map(needed).max().unwrap_or(0)
}

/// Transforms of `len` points, a multiple of [`MIN_CHUNK`].
#[derive(Clone, Copy)]
pub(crate) struct Truncated<'a, W> {
    pub prime: &'a Prime<W>,
    pub walk: Walk<'a, W>,
    len: usize,
    /// Where the points start in the tree.
    pub origin: usize,
    workers: Workers,
}

impl<'a, W: Word> Truncated<'a, W> {
    /// Builds the tables; nothing after this can fail.
    pub fn new(prime: &'a Prime<W>, len: usize, workers: Workers) -> Result<Self> {
        Self::at(0, prime, len, workers)
    }

    /// As `new`, `origin` points into the tree. With `origin = len`, a power of two, products are
    /// negacyclic.
    pub fn at(origin: usize, prime: &'a Prime<W>, len: usize, workers: Workers) -> Result<Self> {
        Ok(Self { prime, walk: prime.walk(origin + len)?, len, origin, workers })
    }

    fn node(&self, chunk: Chunk) -> usize {
        (self.origin + chunk.offset) >> chunk.len.trailing_zeros()
    }

    /// What the coefficients that `inverse` and `product` leave must be multiplied by.
    pub fn scale(&self) -> u64 {
        self.prime.invert_power_of_two((1 << self.len.ilog2()) / self.prime.block)
    }

    /// Fills `data` with the transform of `a`.
    pub fn forward(&self, data: &mut [W], a: &dyn Source<W>) {
        chunks(self.len).for_each(|chunk| self.forward_chunk(&mut data[chunk.range()], chunk, a));
    }

    /// Fills `data` with one chunk of the transform of `a`.
    pub fn forward_chunk(&self, data: &mut [W], chunk: Chunk, a: &dyn Source<W>) {
        if let Some(halves) = chunk.free_halves(a.len()) {
            for (data, half) in data.chunks_exact_mut(chunk.len / 2).zip(halves) {
                self.forward_chunk(data, half, a);
            }
        } else {
            let operand = Operand { data, loader: Some(&self.loader(chunk, a)) };
            self.walk.forward(operand, self.node(chunk), self.workers);
        }
    }

    /// Takes a tight transform back to coefficients, which still lack the `scale`.
    pub fn inverse(&self, data: &mut [W]) {
        for chunk in chunks(self.len) {
            self.walk.inverse(&mut data[chunk.range()], self.node(chunk), self.workers);
        }
        self.merge(data);
    }

    /// Fills `data` with the coefficients of `a b`, or of `a^2`, which still lack the `scale`.
    pub fn product(
        &self,
        data: &mut [W],
        spare: &mut [W],
        a: &dyn Source<W>,
        b: Option<&dyn Source<W>>,
    ) {
        let longer = a.len().max(b.map_or(0, Source::len));
        let mut convolve = |data: &mut [W], chunk: Chunk| {
            let (load_a, load_b) = (self.loader(chunk, a), b.map(|b| self.loader(chunk, b)));
            let b = load_b
                .as_ref()
                .map(|load| Operand { data: &mut spare[..chunk.len], loader: Some(load) });
            self.walk.convolve(
                Operand { data, loader: Some(&load_a) },
                b,
                self.node(chunk),
                self.workers,
            );
        };
        for chunk in chunks(self.len) {
            if let Some(halves) = chunk.free_halves(longer) {
                halves.into_iter().for_each(|half| convolve(&mut data[half.range()], half));
                self.walk.radix2(
                    Direction::Inverse,
                    &mut data[chunk.range()],
                    self.node(chunk),
                    self.workers,
                );
            } else {
                convolve(&mut data[chunk.range()], chunk);
            }
        }
        self.merge(data);
    }

    /// Loads strips of the residue of `a` at `chunk`.
    fn loader<'s>(
        &'s self,
        chunk: Chunk,
        a: &'s dyn Source<W>,
    ) -> impl Fn(usize, &mut [W]) + Sync + 's {
        let prime: &Prime<W> = self.prime;
        let w = if a.len() > chunk.len { prime.roots.constant(self.node(chunk)) } else { 0 };
        move |offset, strip| {
            if offset >= a.len() {
                return strip.fill(W::default());
            }
            a.load(prime, strip, offset, None);
            let mut weight = 1;
            for start in (offset + chunk.len..a.len()).step_by(chunk.len) {
                weight = prime.p.mul(weight, w);
                a.load(prime, strip, start, Some(weight));
            }
        }
    }

    /// From the chunks' residues, each scaled by its own length, to coefficients scaled as the first.
    fn merge(&self, data: &mut [W]) {
        if self.len.is_power_of_two() {
            return;
        }
        let Prime { p, kernel, roots, inverse_roots, .. } = self.prime;
        let minus_half = p.max() / 2;
        let (first, count) = (1 << self.len.ilog2(), self.len.count_ones() as usize);

        // g[j] = (..((r[j] - g[0]) / P0 - g[1]) / P1 ..), all modulo P[j].
        for (j, chunk) in chunks(self.len).enumerate().skip(1) {
            let divide =
                |x, by: Chunk| p.mul(p.mul(x, minus_half), inverse_roots.constant(self.node(by)));
            let divisor_from = |i| chunks(self.len).take(j).skip(i).fold(1, divide);
            let scale = p.mul(divisor_from(0), p.reduce((first / chunk.len) as u64));
            let w = roots.constant(self.node(chunk));
            let (done, rest) = data.split_at_mut(chunk.offset);
            self.workers.strips(&mut rest[..chunk.len], Walk::<W>::STRIP, &|offset, strip, _| {
                kernel.scale(strip, scale);
                for (i, earlier) in chunks(self.len).take(j).enumerate() {
                    let mut weight = p.neg(divisor_from(i));
                    for row in done[earlier.range()].chunks_exact(chunk.len) {
                        kernel.add_scaled(strip, &row[offset..][..strip.len()], weight);
                        weight = p.mul(weight, w);
                    }
                }
            });
        }

        // g + (x^n - w) h, innermost first; h already stands n places up.
        for chunk in (0..count - 1).rev().filter_map(|i| chunks(self.len).nth(i)) {
            let (g, h) = data[chunk.offset..self.len].split_at_mut(chunk.len);
            let minus_w = p.neg(roots.constant(self.node(chunk)));
            self.workers.strips((&*h, g), 4 * Walk::<W>::STRIP, &|_, (h, g), _| {
                kernel.add_scaled(&mut g[..h.len()], h, minus_w);
            });
        }
    }
}
