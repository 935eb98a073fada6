//! The stretches that a layer combines: of any length, and read from where they are written or
//! from elsewhere.

use std::marker::PhantomData;
use std::slice;

use crate::lanes::Vector;
use crate::{Word, reversed};

/// Consecutive rows of a matrix of `2^k` rows, in its own order or in bit-reversed order.
#[derive(Clone, Copy, Debug)]
pub struct Gather<'a, W> {
    /// The whole matrix.
    pub words: &'a [W],
    /// The number of the first row, in the order that is asked for.
    pub first: usize,
    /// `k`, if that order is bit-reversed.
    pub reversed_bits: Option<u32>,
}

impl<'a, W: Word> Gather<'a, W> {
    /// Fills `out` with the rows.
    pub fn copy_to(self, out: &mut [W], width: usize) {
        if self.reversed_bits.is_none() {
            return out.copy_from_slice(&self.words[self.first * width..][..out.len()]);
        }
        for (i, row) in out.chunks_exact_mut(width).enumerate() {
            row.copy_from_slice(self.rows::<1>(i, width)[0]);
        }
    }

    /// The rows from `N i` on. `N` is a power of two that divides `first`.
    #[inline(always)]
    fn rows<const N: usize>(self, i: usize, width: usize) -> [&'a [W]; N] {
        let (first, mut rows) = (self.first + N * i, [self.words; N]);
        for (j, row) in rows.iter_mut().enumerate() {
            let place = match self.reversed_bits {
                Some(bits) => reversed(first, bits) + (reversed(j, N.ilog2()) << bits) / N,
                None => first + j,
            };
            *row = &self.words[place * width..][..width];
        }
        rows
    }
}

/// The `N` parts of some nodes, and what stands for their contents, if not they themselves.
pub(super) enum Parts<'a, W, const N: usize> {
    /// Matching stretches of one node's parts.
    Apart([&'a mut [W]; N], Option<[&'a [W]; N]>),
    /// The whole of consecutive nodes.
    Nodes(&'a mut [W], Option<Gather<'a, W>>),
}

/// The matching stretches of one node after another, of `len` words each. They are pointers so that
/// one loop serves in place and not.
pub(super) struct Stretches<'a, W, const N: usize> {
    to: [*mut W; N],
    from: [*const W; N],
    gather: Option<Gather<'a, W>>,
    len: usize,
    count: usize,
    borrow: PhantomData<&'a mut W>,
}

impl<'a, W: Word, const N: usize> Stretches<'a, W, N> {
    #[inline(always)]
    pub fn new(parts: Parts<'a, W, N>, len: usize) -> Self {
        let mut to = [std::ptr::null_mut(); N];
        let (count, sources, gather) = match parts {
            Parts::Apart(parts, sources) => {
                for (to, part) in to.iter_mut().zip(parts) {
                    *to = part[..len].as_mut_ptr();
                }
                (1, sources, None)
            }
            Parts::Nodes(data, gather) => {
                let (count, start) = (data.len() / len / N, data.as_mut_ptr());
                for (j, to) in to.iter_mut().enumerate() {
                    *to = start.wrapping_add(j * len);
                }
                (count, None, gather)
            }
        };
        let mut from = [std::ptr::null(); N];
        for (j, from) in from.iter_mut().enumerate() {
            *from = if let Some(sources) = sources { sources[j][..len].as_ptr() } else { to[j] };
        }
        Self { to, from, gather, len, count, borrow: PhantomData }
    }

    /// How many nodes there are.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count
    }

    /// Takes matching vectors of node `i` through `first` and then `second`. A stretch holds at
    /// least one, and its last may overlap the one before. With `paired`, two places go through
    /// `first` before either goes on.
    #[inline(always)]
    pub fn map<V: Vector<Word = W>>(
        &mut self,
        cpu: V::Cpu,
        (i, paired): (usize, bool),
        first: impl Fn([V; N]) -> [V; N],
        second: impl Fn([V; N]) -> [V; N],
    ) {
        assert!(i < self.count && self.len >= V::LANES);
        let (mut at, end) = (N * i * self.len, (N * i + 1) * self.len - V::LANES);
        if let Some(gather) = self.gather {
            for (from, row) in self.from.iter_mut().zip(gather.rows::<N>(i, self.len)) {
                *from = row.as_ptr().wrapping_sub(at);
            }
        }
        // SAFETY: node `i` exists, and every vector below starts between its start and `end`.
        unsafe {
            // The last vector is read first and written last, so that the overlap gets the same
            // words twice.
            let last = second(first(self.load(cpu, end)));
            while paired && at + V::LANES < end {
                let next = at + V::LANES;
                let (x, y) = (first(self.load(cpu, at)), first(self.load(cpu, next)));
                self.store(at, second(x));
                self.store(next, second(y));
                at = next + V::LANES;
            }
            while at < end {
                self.store(at, second(first(self.load(cpu, at))));
                at += V::LANES;
            }
            self.store(end, last);
        }
    }

    /// # Safety
    /// At `at` past each pointer, a whole vector lies in a stretch.
    #[inline(always)]
    unsafe fn load<V: Vector<Word = W>>(&self, cpu: V::Cpu, at: usize) -> [V; N] {
        let mut vectors = [V::constant(cpu, 0); N];
        for (x, from) in vectors.iter_mut().zip(&self.from) {
            // SAFETY: the caller's promise, and no word is written while this slice lives.
            *x = V::load(cpu, unsafe { slice::from_raw_parts(from.wrapping_add(at), V::LANES) });
        }
        vectors
    }

    /// # Safety
    /// As `load`.
    #[inline(always)]
    unsafe fn store<V: Vector<Word = W>>(&self, at: usize, vectors: [V; N]) {
        for (x, to) in vectors.iter().zip(&self.to) {
            // SAFETY: the caller's promise, and this slice is the only one that lives.
            x.store(unsafe { slice::from_raw_parts_mut(to.add(at), V::LANES) });
        }
    }
}
