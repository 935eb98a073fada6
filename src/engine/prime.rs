//! A transform prime: its kernel, and twiddle tables that grow on demand.

use std::sync::{Arc, OnceLock};

use polyntt_kernels::transform::{Kernel, Twiddles};
use polyntt_kernels::{Modulus, Word};

use super::walk::{Tables, Walk};
use crate::threads::Workers;
use crate::thresholds::TWIDDLE_STRIP;
use crate::{MAX_LEN, Result, memory};

/// One more than the bits of a node's number.
const LEVELS: usize = MAX_LEN.ilog2() as usize + 1;

/// The nodes' twiddles as plain residues: that of node `k` is the product of `steps[j]` over the
/// bits `j` of `k`, where `steps[j]` has order `2^(j + 2)`.
#[derive(Clone, Debug)]
pub(crate) struct Roots {
    p: Modulus,
    steps: Vec<u64>,
}

impl Roots {
    /// From a root of unity of order `2^adicity`.
    pub fn new(p: Modulus, root: u64, adicity: u32) -> Self {
        let squares = std::iter::successors(Some(root), |&w| Some(p.mul(w, w)));
        let mut steps: Vec<_> = squares.take(adicity.saturating_sub(1) as usize).collect();
        steps.reverse();
        Self { p, steps }
    }

    pub fn inverse(&self) -> Self {
        let root = self.steps.last().map_or(1, |&w| self.p.pow(w, self.p.max() - 1));
        Self::new(self.p, root, self.steps.len() as u32 + 1)
    }

    /// The table of the first `count` nodes, a power of two.
    pub fn table<W: Word>(&self, kernel: &dyn Kernel<W>, count: usize) -> Result<Twiddles<W>> {
        let mut table = empty_table(count)?;
        self.writer(kernel, count)(table.parts_mut(), 1);
        Ok(table)
    }

    /// What fills the parts of a table with a constant times the twiddles of the first nodes, for a
    /// power of two of them up to `most`. Each strip is a multiple of the first.
    pub fn writer<'a, W: Word>(
        &'a self,
        kernel: &'a dyn Kernel<W>,
        most: usize,
    ) -> impl Fn([&mut [W]; 2], u64) + 'a {
        let (p, strip) = (self.p, most.min(TWIDDLE_STRIP));
        let mut first = [W::truncate(1); TWIDDLE_STRIP];
        for (bit, &step) in self.steps[..strip.ilog2() as usize].iter().enumerate() {
            let (known, new) = first.split_at_mut(1 << bit);
            new.iter_mut()
                .zip(known)
                .for_each(|(new, w)| *new = W::truncate(p.mul((*w).into(), step)));
        }
        move |parts, c| {
            Workers::for_words(parts[0].len()).strips(parts, strip, &|offset, parts, _| {
                let steps =
                    self.steps.iter().enumerate().filter(|(bit, _)| offset as u64 >> bit & 1 == 1);
                kernel.write_twiddles(parts, &first, steps.fold(c, |c, (_, &step)| p.mul(c, step)));
            });
        }
    }
}

pub(crate) fn empty_table<W: Word>(len: usize) -> Result<Twiddles<W>> {
    Twiddles::new(len).ok_or_else(|| memory::out_of_memory::<W>(2 * len))
}

/// Garner's constants for prime `i` of a list, where `P[j]` is the product of the first `j`.
pub(crate) struct Garner {
    /// `1 / P[i] mod p`.
    pub inverse: u64,
    /// `-P[j] / P[i] mod p`, for `j < i`.
    pub weights: &'static [u64],
}

/// Everything that products need modulo one prime.
pub(crate) struct Prime<W> {
    pub p: Modulus,
    pub kernel: Arc<dyn Kernel<W>>,
    /// If it is a CRT prime.
    pub garner: Option<&'static Garner>,
    /// What products come back multiplied by, if the way on from their residues starts with that.
    pub factor: Option<u64>,
    roots: Roots,
    inverse_roots: Roots,
    /// The length of the blocks that transforms stop at.
    pub block: usize,
    /// Entry `i` has `2^i` nodes. Tables are never replaced, so readers take no lock.
    tables: Box<[OnceLock<Tables<W>>]>,
}

impl<W: Word> Prime<W> {
    /// Takes a root of unity of the largest two-power order.
    pub fn new(
        p: u64,
        root: u64,
        kernel: Arc<dyn Kernel<W>>,
        garner: Option<&'static Garner>,
    ) -> Self {
        let p = Modulus::new(p);
        let roots = Roots::new(p, root, p.max().trailing_zeros());
        let (inverse_roots, block) = (roots.inverse(), kernel.block_len());
        Self {
            p,
            kernel,
            garner,
            factor: garner.map(|garner| garner.inverse),
            roots,
            inverse_roots,
            block,
            tables: Box::new([const { OnceLock::new() }; LEVELS]),
        }
    }

    /// The transforms that lie within the first `len` points of the tree.
    pub fn walk(&self, len: usize) -> Result<Walk<'_, W>> {
        let level = (len.next_power_of_two() >> (self.block.ilog2() + 1)).max(1).ilog2() as usize;
        let tables = match self.tables[level..].iter().find_map(OnceLock::get) {
            Some(tables) => tables,
            None => {
                // Built outside the cell: racing threads repeat the work, and none waits for it.
                let forward = self.roots.table(&*self.kernel, 1 << level)?;
                let inverse = self.inverse_roots.table(&*self.kernel, 1 << level)?;
                self.tables[level].get_or_init(|| Tables { forward, inverse })
            }
        };
        Ok(Walk { kernel: &*self.kernel, tables, block: self.block })
    }

    /// The inverse of `power`, a power of two that divides `p - 1`.
    pub fn invert_power_of_two(&self, power: usize) -> u64 {
        self.p.get() - (self.p.max() >> power.trailing_zeros())
    }
}
