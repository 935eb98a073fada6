//! Truncated transforms modulo one prime, whose cost follows the length.
//!
//! A length falls into *chunks*, one for each of its bits, largest first. A chunk of `n` points
//! holds the residue modulo `P = x^n + 1`, and the last one modulo `x^n - 1`; so with one chunk,
//! products are cyclic. A polynomial with at most `len` coefficients comes back in Newton's form,
//! `g0 + P0 (g1 + P1 (g2 + ...))`. Each `P` is the constant 2 modulo all later ones, so the way to
//! the chunks and back takes little more than additions.

use polyntt_kernels::Word;
use polyntt_kernels::transform::{Accumulate, Direction, Source};

use super::prime::Prime;
use super::walk::{Node, Second, Walk};
use crate::threads::Workers;
use crate::thresholds::FREE_LAYER_LEN;

/// The shortest chunk: two blocks of any kernel.
pub(crate) const MIN_CHUNK: usize = 32;

/// The second factor of a product.
pub(super) enum Factor<'a, W> {
    /// The first again.
    Same,
    /// Coefficients, and [`spare_len`] words to transform them in.
    Source(&'a Source<'a>, &'a mut [W]),
    /// A transform.
    Operand(&'a [W]),
}

/// `len` points of a transform, from `offset` on, that are one node of the tree.
#[derive(Clone, Copy, Debug)]
struct Chunk {
    offset: usize,
    len: usize,
    node: usize,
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
}

fn chunks(total: usize, negacyclic: bool) -> impl Iterator<Item = Chunk> + Clone {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let len = 1 << (total - offset).checked_ilog2()?;
        offset += len;
        Some(Chunk { offset: offset - len, len, node: usize::from(negacyclic || offset < total) })
    })
}

/// The scratch words that `Truncated::product` needs for its second factor.
pub(super) fn spare_len(len: usize, longer_operand: usize) -> usize {
    let needed =
        |chunk: Chunk| chunk.free_halves(longer_operand).map_or(chunk.len, |[half, _]| half.len);
    chunks(len, false).map(needed).max().unwrap_or(0)
}

/// Transforms of `len` points, a multiple of [`MIN_CHUNK`].
#[derive(Clone, Copy)]
pub(super) struct Truncated<'a, W: Word> {
    pub prime: &'a Prime<W>,
    pub walk: Walk<'a, W>,
    pub len: usize,
    /// Whether products are modulo `x^len + 1`, where `len` is a power of two.
    pub negacyclic: bool,
    pub workers: Workers,
}

impl<W: Word> Truncated<'_, W> {
    fn chunks(&self) -> impl Iterator<Item = Chunk> + Clone + use<W> {
        chunks(self.len, self.negacyclic)
    }

    /// What a chunk's products are multiplied by, so that they come back with only the prime's factor.
    fn scale(&self, chunk: Chunk) -> u64 {
        let Prime { p, factor, .. } = self.prime;
        let scale = self.prime.invert_power_of_two(1 << self.walk.depth(chunk.len));
        factor.map_or(scale, |factor| p.mul(scale, factor))
    }

    /// Turns a sum modulo a prime that is no CRT prime into the operand that it would invert to.
    pub fn to_operand(self, data: &mut [W]) {
        for chunk in self.chunks() {
            self.workers.strips(&mut data[chunk.range()], 16 * Walk::<W>::STRIP, &|_, strip, _| {
                self.prime.kernel.scale(strip, 1 << self.walk.depth(chunk.len));
            });
        }
    }

    /// Fills `data` with the transform of `a`.
    pub fn forward(&self, data: &mut [W], a: &Source<'_>) {
        self.chunks().for_each(|chunk| self.forward_chunk(&mut data[chunk.range()], chunk, a));
    }

    /// As `forward` for a power of two, given the cyclic transform `half` of half the length.
    pub fn double(&self, data: &mut [W], half: &[W], a: &Source<'_>) {
        let len = self.len / 2;
        self.workers.copy(&mut data[..len], &half[..len]);
        self.forward_chunk(&mut data[len..], Chunk { offset: len, len, node: 1 }, a);
    }

    /// Fills `data` with one chunk of the transform of `a`.
    fn forward_chunk(&self, data: &mut [W], chunk: Chunk, a: &Source<'_>) {
        if let Some(halves) = chunk.free_halves(a.count()) {
            for (data, half) in data.chunks_exact_mut(chunk.len / 2).zip(halves) {
                self.forward_chunk(data, half, a);
            }
        } else {
            let residue = Node { data, loader: Some(&self.loader(chunk, a)) };
            self.walk.forward(residue, chunk.node, self.workers, &|_, _| {});
        }
    }

    /// Combines `out` with the product of two transforms, where `None` stands for `out` itself.
    pub fn multiply(&self, out: &mut [W], a: Option<&[W]>, b: &[W], mode: Accumulate) {
        for chunk in self.chunks() {
            self.workers.strips(
                &mut out[chunk.range()],
                16 * Walk::<W>::STRIP,
                &|offset, out, _| {
                    let start = chunk.offset + offset;
                    let factors = [a, Some(b)]
                        .map(|factor| factor.map(|factor| &factor[start..][..out.len()]));
                    self.walk.multiply(
                        out,
                        factors.into(),
                        chunk.node * chunk.len + offset,
                        self.scale(chunk),
                        mode,
                    );
                },
            );
        }
    }

    /// Takes a tight transform back to coefficients.
    pub fn inverse(&self, data: &mut [W]) {
        for chunk in self.chunks() {
            self.walk.inverse(&mut data[chunk.range()], chunk.node, self.workers);
        }
        self.merge(data);
    }

    /// Fills `data` with the coefficients of `a b`.
    pub fn product(&self, data: &mut [W], a: &Source<'_>, mut b: Factor<'_, W>) {
        let longer =
            if let Factor::Source(b, _) = b { a.count().max(b.count()) } else { a.count() };
        let mut convolve = |data: &mut [W], chunk: Chunk, scale: u64| {
            let (load_a, load_b);
            let b = match &mut b {
                Factor::Same => Second::Same,
                Factor::Operand(b) => Second::Blocks(&b[chunk.range()]),
                Factor::Source(b, spare) => {
                    load_b = self.loader(chunk, b);
                    Second::Residue(Node { data: &mut spare[..chunk.len], loader: Some(&load_b) })
                }
            };
            load_a = self.loader(chunk, a);
            self.walk.convolve(
                Node { data, loader: Some(&load_a) },
                (b, scale),
                chunk.node,
                self.workers,
            );
        };
        for chunk in self.chunks() {
            let scale = self.scale(chunk);
            if let Some(halves) = chunk.free_halves(longer) {
                halves.into_iter().for_each(|half| convolve(&mut data[half.range()], half, scale));
                self.walk.pass(
                    Direction::Inverse,
                    &mut data[chunk.range()],
                    2,
                    chunk.node,
                    self.workers,
                );
            } else {
                convolve(&mut data[chunk.range()], chunk, scale);
            }
        }
        self.merge(data);
    }

    /// Loads strips of the residue of `a` at `chunk`. Only nodes 0 and 1 are ever shorter than `a`.
    fn loader<'s>(
        &'s self,
        chunk: Chunk,
        a: &'s Source<'s>,
    ) -> impl Fn(usize, &mut [W]) + Sync + 's {
        let len = a.count();
        move |offset, strip| {
            if offset >= len {
                return strip.fill(W::default());
            }
            let (mut start, mut mode) = (offset, Accumulate::Set);
            while start < len {
                self.prime.kernel.load(strip, a, start, mode);
                // The first chunk reads every coefficient once.
                if let (Source::Watched(words, watcher), 0) = (a, chunk.offset) {
                    watcher.see(words.part(start..len.min(start + strip.len())));
                }
                let negates = chunk.node == 1 && mode != Accumulate::Sub;
                (start, mode) =
                    (start + chunk.len, if negates { Accumulate::Sub } else { Accumulate::Add });
            }
        }
    }

    /// From the chunks' residues to coefficients.
    fn merge(&self, data: &mut [W]) {
        if self.len.is_power_of_two() {
            return;
        }
        let kernel = &self.prime.kernel;

        // g[j] = (..((r[j] - g[0]) / 2 - g[1]) / 2 ..), all modulo P[j].
        for (j, chunk) in self.chunks().enumerate().skip(1) {
            let (done, rest) = data.split_at_mut(chunk.offset);
            self.workers.strips(&mut rest[..chunk.len], Walk::<W>::STRIP, &|offset, strip, _| {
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
