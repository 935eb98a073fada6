//! A transform prime: its kernel, and twiddle tables that grow on demand.

use std::sync::{Arc, OnceLock};

use polyntt_kernels::transform::{Kernel, Twiddles};
use polyntt_kernels::{Modulus, Word};

use super::walk::{Tables, Walk};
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

    /// The twiddles of the first `count` nodes, a power of two.
    pub fn list(&self, count: usize) -> Result<Vec<u64>> {
        let mut roots = memory::with_capacity(count)?;
        roots.push(1);
        for &step in &self.steps[..count.ilog2() as usize] {
            for k in 0..roots.len() {
                roots.push(self.p.mul(roots[k], step));
            }
        }
        Ok(roots)
    }
}

/// Twiddles in the form that `kernel` multiplies by.
pub(crate) fn table<W>(kernel: &dyn Kernel<W>, roots: &[u64]) -> Result<Twiddles<W>> {
    kernel.twiddles(roots).map_err(|_| memory::out_of_memory::<W>(2 * roots.len()))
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
    roots: Roots,
    inverse_roots: Roots,
    /// The length of the blocks that transforms stop at.
    pub block: usize,
    /// Entry `i` has `2^i` nodes. Tables are never replaced, so readers take no lock.
    tables: [OnceLock<Tables<W>>; LEVELS],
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
            roots,
            inverse_roots,
            block,
            tables: [const { OnceLock::new() }; LEVELS],
        }
    }

    /// The transforms that lie within the first `len` points of the tree.
    pub fn walk(&self, len: usize) -> Result<Walk<'_, W>> {
        let level = (len.next_power_of_two() >> (self.block.ilog2() + 1)).max(1).ilog2() as usize;
        let tables = match self.tables[level..].iter().find_map(OnceLock::get) {
            Some(tables) => tables,
            None => {
                // Built outside the cell: racing threads repeat the work, and none waits for it.
                let forward = table(&*self.kernel, &self.roots.list(1 << level)?)?;
                let inverse = table(&*self.kernel, &self.inverse_roots.list(1 << level)?)?;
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
