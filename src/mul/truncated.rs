//! Truncated transforms modulo one prime, whose cost follows the length.
//!
//! A length falls into *chunks*, one for each of its bits, largest first. A chunk of `n` points
//! holds the residue modulo `P = x^n + 1`, and the last one modulo `x^n - 1`; so with one chunk,
//! products are cyclic. A polynomial with at most `len` coefficients comes back in Newton's form,
//! `g0 + P0 (g1 + P1 (g2 + ...))`. Each `P` is the constant 2 modulo all later ones, so the way to
//! the chunks and back takes little more than additions.

use polyntt_kernels::Word;
use polyntt_kernels::transform::{Accumulate, Direction};

use crate::Result;
use crate::ntt::prime::Prime;
use crate::ntt::walk::{Operand, Walk};
use crate::threads::Workers;
use crate::thresholds::{FREE_LAYER_LEN, WHOLE_PRODUCT_LENS};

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

/// `len` points of a transform, from `offset` on, that are one node of the tree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chunk {
    pub offset: usize,
    pub len: usize,
    pub node: usize,
}

impl Chunk {
    fn range(self) -> std::ops::Range<usize> {
        self.offset..self.offset + self.len
    }

    /// The children, if the layer above them would only copy operands this short.
    fn free_halves(self, operand_len: usize) -> Option<[Self; 2]> {
        let len = self.len / 2;
        let halves =
            [0, 1].map(|i| Self { offset: self.offset + i * len, len, node: 2 * self.node + i });
        (operand_len <= len && self.len >= FREE_LAYER_LEN).then_some(halves)
    }

    /// The same for a product, which must then join the halves in a pass of its own.
    fn product_halves(self, operand_len: usize) -> Option<[Self; 2]> {
        self.free_halves(operand_len).filter(|_| !WHOLE_PRODUCT_LENS.contains(&self.len))
    }
}

fn chunks(total: usize, negacyclic: bool) -> impl Iterator<Item = Chunk> + Clone {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let len = 1 << (total - offset).checked_ilog2()?;
        offset += len;
        Some(Chunk { offset: offset - len, len, node: usize::from(negacyclic || offset < total) })
    })
}

/// The scratch words that `Truncated::product` needs for its second operand.
pub(crate) fn second_operand_len(len: usize, longer_operand: usize) -> usize {
    let needed =
        |chunk: Chunk| chunk.product_halves(longer_operand).map_or(chunk.len, |[half, _]| half.len);
    chunks(len, false).map(needed).max().unwrap_or(0)
}

/// Transforms of `len` points, a multiple of [`MIN_CHUNK`].
#[derive(Clone, Copy)]
pub(crate) struct Truncated<'a, W> {
    pub prime: &'a Prime<W>,
    pub walk: Walk<'a, W>,
    len: usize,
    negacyclic: bool,
    workers: Workers,
}

impl<'a, W: Word> Truncated<'a, W> {
    /// Builds the tables; nothing after this can fail.
    pub fn new(prime: &'a Prime<W>, len: usize, workers: Workers) -> Result<Self> {
        Self::twisted(prime, len, false, workers)
    }

    /// As `new`; if `negacyclic`, `len` is a power of two and products are modulo `x^len + 1`.
    pub fn twisted(
        prime: &'a Prime<W>,
        len: usize,
        negacyclic: bool,
        workers: Workers,
    ) -> Result<Self> {
        Ok(Self {
            prime,
            walk: prime.walk(len << usize::from(negacyclic))?,
            len,
            negacyclic,
            workers,
        })
    }

    fn chunks(&self) -> impl Iterator<Item = Chunk> + Clone + use<W> {
        chunks(self.len, self.negacyclic)
    }

    /// What the coefficients that `inverse` and `product` leave must be multiplied by.
    pub fn scale(&self) -> u64 {
        self.prime.invert_power_of_two((1 << self.len.ilog2()) / self.prime.block)
    }

    /// Fills `data` with the transform of `a`.
    pub fn forward(&self, data: &mut [W], a: &dyn Source<W>) {
        self.chunks().for_each(|chunk| self.forward_chunk(&mut data[chunk.range()], chunk, a));
    }

    /// Fills `data` with one chunk of the transform of `a`.
    pub fn forward_chunk(&self, data: &mut [W], chunk: Chunk, a: &dyn Source<W>) {
        if let Some(halves) = chunk.free_halves(a.len()) {
            for (data, half) in data.chunks_exact_mut(chunk.len / 2).zip(halves) {
                self.forward_chunk(data, half, a);
            }
        } else {
            let operand = Operand { data, loader: Some(&self.loader(chunk, a)) };
            self.walk.forward(operand, chunk.node, self.workers);
        }
    }

    /// Combines `out` with the product of two transforms, where `None` stands for `out` itself.
    pub fn multiply(&self, out: &mut [W], a: Option<&[W]>, b: Option<&[W]>, mode: Accumulate) {
        for chunk in self.chunks() {
            self.workers.strips(
                &mut out[chunk.range()],
                16 * Walk::<W>::STRIP,
                &|offset, out, _| {
                    let start = chunk.offset + offset;
                    let factors =
                        [a, b].map(|factor| factor.map(|factor| &factor[start..][..out.len()]));
                    self.walk.multiply(out, factors.into(), chunk.node * chunk.len + offset, mode);
                },
            );
        }
    }

    /// Takes a tight transform back to coefficients, which still lack the `scale`.
    pub fn inverse(&self, data: &mut [W]) {
        for chunk in self.chunks() {
            self.walk.inverse(&mut data[chunk.range()], chunk.node, self.workers);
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
                chunk.node,
                self.workers,
            );
        };
        for chunk in self.chunks() {
            if let Some(halves) = chunk.product_halves(longer) {
                halves.into_iter().for_each(|half| convolve(&mut data[half.range()], half));
                self.walk.radix2(
                    Direction::Inverse,
                    &mut data[chunk.range()],
                    chunk.node,
                    self.workers,
                );
            } else {
                convolve(&mut data[chunk.range()], chunk);
            }
        }
        self.merge(data);
    }

    /// Loads strips of the residue of `a` at `chunk`. Only nodes 0 and 1 are ever shorter than `a`.
    fn loader<'s>(
        &'s self,
        chunk: Chunk,
        a: &'s dyn Source<W>,
    ) -> impl Fn(usize, &mut [W]) + Sync + 's {
        let (prime, len) = (self.prime, a.len());
        move |offset, strip| {
            if offset >= len {
                return strip.fill(W::default());
            }
            a.load(prime, strip, offset, None);
            let (mut start, mut sign) = (offset + chunk.len, 1);
            while start < len {
                sign = if chunk.node == 1 { prime.p.neg(sign) } else { sign };
                a.load(prime, strip, start, Some(sign));
                start += chunk.len;
            }
        }
    }

    /// From the chunks' residues, each scaled by its own length, to coefficients scaled as the first.
    fn merge(&self, data: &mut [W]) {
        if self.len.is_power_of_two() {
            return;
        }
        let (p, kernel, first) = (self.prime.p, &self.prime.kernel, 1 << self.len.ilog2());

        // g[j] = (..((r[j] - g[0]) / 2 - g[1]) / 2 ..), all modulo P[j].
        for (j, chunk) in self.chunks().enumerate().skip(1) {
            let (done, rest) = data.split_at_mut(chunk.offset);
            self.workers.strips(&mut rest[..chunk.len], Walk::<W>::STRIP, &|offset, strip, _| {
                kernel.scale(strip, p.reduce(first >> chunk.len.ilog2()));
                for earlier in self.chunks().take(j) {
                    for (i, start) in earlier.range().step_by(chunk.len).enumerate() {
                        kernel.add(
                            strip,
                            &done[start + offset..][..strip.len()],
                            i & chunk.node == 0,
                        );
                    }
                    kernel.scale(strip, self.prime.invert_power_of_two(2));
                }
            });
        }

        // g + (x^n + 1) h, innermost first; h already stands n places up.
        for chunk in
            (0..self.len.count_ones() as usize - 1).rev().filter_map(|i| self.chunks().nth(i))
        {
            let (g, h) = data[chunk.offset..self.len].split_at_mut(chunk.len);
            self.workers
                .strips((&*h, g), 4 * Walk::<W>::STRIP, &|_, (h, g), _| kernel.add(g, h, false));
        }
    }
}
