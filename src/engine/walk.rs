//! The order in which a transform visits its tree: two layers at a time and depth first, so that
//! a node is finished while it is in cache. The tree is described in `polyntt_kernels::transform`.

use polyntt_kernels::Word;
use polyntt_kernels::transform::{Accumulate, Direction, Kernel, Twiddles};

use crate::threads::Workers;
use crate::thresholds::{LEAF_BYTES, STRIP_BYTES};

/// The twiddles of the first nodes of the tree, and their inverses.
pub(crate) struct Tables<W> {
    pub forward: Twiddles<W>,
    pub inverse: Twiddles<W>,
}

/// Works on a strip, given its offset, while it is in cache: just before the first forward layer,
/// which lets it fill the strip, or just after the last inverse one.
pub(crate) type Loader<'a, W> = &'a (dyn Fn(usize, &mut [W]) + Sync);

/// Works on a leaf, given its node, while it is in cache.
pub(crate) type LeafHook<'a, W> = &'a (dyn Fn(usize, &mut [W]) + Sync);

/// The data of a node, and the pass to fuse with its outermost layer.
pub(crate) struct Node<'a, W> {
    pub data: &'a mut [W],
    pub loader: Option<Loader<'a, W>>,
}

impl<'a, W> From<&'a mut [W]> for Node<'a, W> {
    fn from(data: &'a mut [W]) -> Self {
        Self { data, loader: None }
    }
}

/// The second factor of a product at a node.
pub(crate) enum Second<'a, W> {
    /// The first again.
    Same,
    /// A residue that is still to be transformed.
    Residue(Node<'a, W>),
    /// Blocks.
    Blocks(&'a [W]),
}

/// Transforms down to blocks of length `block`, with tables that are known to be long enough.
#[derive(Clone, Copy)]
pub(crate) struct Walk<'a, W> {
    pub kernel: &'a dyn Kernel<W>,
    pub tables: &'a Tables<W>,
    pub block: usize,
}

impl<W: Word> Walk<'_, W> {
    pub const STRIP: usize = STRIP_BYTES / size_of::<W>();
    const LEAF: usize = LEAF_BYTES / size_of::<W>();

    /// Takes the residue at `node` to its blocks.
    pub fn forward(&self, a: Node<'_, W>, node: usize, workers: Workers) {
        self.forward_then(a, node, workers, &|_, _| {});
    }

    /// As `forward`, with `finish` run on each leaf.
    #[inline]
    pub fn forward_then(
        &self,
        a: Node<'_, W>,
        node: usize,
        workers: Workers,
        finish: LeafHook<'_, W>,
    ) {
        let len = a.data.len();
        if self.is_leaf(len) {
            return finish(node, self.leaf(Direction::Forward, a, node));
        }
        let data = self.radix4(Direction::Forward, a, node, workers);
        workers.strips(data, len / 4, &|offset, child, workers| {
            self.forward_then(child.into(), 4 * node + offset / (len / 4), workers, finish);
        });
    }

    /// Takes blocks to `data.len() / block` times their residue at `node`.
    pub fn inverse(&self, data: &mut [W], node: usize, workers: Workers) {
        self.inverse_after(data.into(), node, workers, &|_, _| {});
    }

    /// As `inverse`, with `begin` run on each leaf first.
    pub fn inverse_after(
        &self,
        a: Node<'_, W>,
        node: usize,
        workers: Workers,
        begin: LeafHook<'_, W>,
    ) {
        let len = a.data.len();
        if self.is_leaf(len) {
            begin(node, a.data);
            self.leaf(Direction::Inverse, a, node);
            return;
        }
        workers.strips(&mut *a.data, len / 4, &|offset, child, workers| {
            self.inverse_after(child.into(), 4 * node + offset / (len / 4), workers, begin);
        });
        self.radix4(Direction::Inverse, a, node, workers);
    }

    /// Leaves in `a` its product with `b` at `node`, scaled as by `inverse`. All the transforms of
    /// each leaf run back to back.
    pub fn convolve(&self, a: Node<'_, W>, b: Second<'_, W>, node: usize, workers: Workers) {
        let len = a.data.len();
        if self.is_leaf(len) {
            let a = self.leaf(Direction::Forward, a, node);
            let b = match b {
                Second::Same => None,
                Second::Residue(b) => Some(&*self.leaf(Direction::Forward, b, node)),
                Second::Blocks(b) => Some(b),
            };
            self.multiply(a, (None, b), node * len, Accumulate::Set);
            self.leaf(Direction::Inverse, a.into(), node);
            return;
        }
        let a = self.radix4(Direction::Forward, a, node, workers);
        let (residue, blocks): (&mut [W], &[W]) = match b {
            Second::Same => Default::default(),
            Second::Residue(b) => (self.radix4(Direction::Forward, b, node, workers), &[]),
            Second::Blocks(b) => (&mut [], b),
        };
        workers.strips((&mut *a, (residue, blocks)), len / 4, &|offset, (a, b), workers| {
            let b = match b {
                ([], []) => Second::Same,
                ([], blocks) => Second::Blocks(blocks),
                (residue, _) => Second::Residue(residue.into()),
            };
            self.convolve(a.into(), b, 4 * node + offset / (len / 4), workers);
        });
        self.radix4(Direction::Inverse, a.into(), node, workers);
    }

    /// Multiplies blocks that start `offset` points into the tree. `None` stands for `out`.
    pub fn multiply(
        &self,
        out: &mut [W],
        factors: (Option<&[W]>, Option<&[W]>),
        offset: usize,
        mode: Accumulate,
    ) {
        let first_block = offset >> self.block.trailing_zeros();
        self.kernel.multiply(out, factors, first_block, &self.tables.forward, mode);
    }

    /// The one layer between `node` and its children.
    pub fn radix2(&self, way: Direction, data: &mut [W], node: usize, workers: Workers) {
        let halves: [&mut [W]; 2] = data.split_at_mut(data.len() / 2).into();
        workers.strips(halves, 4 * Self::STRIP, &|_, halves, _| {
            self.kernel.radix2(way, halves, node, self.table(way));
        });
    }

    fn radix4<'d>(
        &self,
        way: Direction,
        a: Node<'d, W>,
        node: usize,
        workers: Workers,
    ) -> &'d mut [W] {
        let quarter = a.data.len() / 4;
        let (low, high) = a.data.split_at_mut(2 * quarter);
        let ((first, second), (third, fourth)) =
            (low.split_at_mut(quarter), high.split_at_mut(quarter));
        let strip = if a.loader.is_some() { Self::STRIP } else { 4 * Self::STRIP };
        workers.strips([first, second, third, fourth], strip, &|offset, mut strips, _| {
            let visit = |strips: &mut [&mut [W]; 4]| {
                for (i, strip) in strips.iter_mut().enumerate() {
                    a.loader.inspect(|visit| visit(offset + i * quarter, strip));
                }
            };
            if way == Direction::Forward {
                visit(&mut strips);
            }
            self.kernel.radix4(
                way,
                strips.each_mut().map(|strip| &mut **strip),
                node,
                self.table(way),
            );
            if way == Direction::Inverse {
                visit(&mut strips);
            }
        });
        a.data
    }

    fn is_leaf(&self, len: usize) -> bool {
        len <= Self::LEAF || len < 4 * self.block
    }

    #[inline(always)]
    fn leaf<'d>(&self, way: Direction, a: Node<'d, W>, node: usize) -> &'d mut [W] {
        if let (Direction::Forward, Some(visit)) = (way, a.loader) {
            visit(0, a.data);
        }
        let depth = a.data.len().trailing_zeros() - self.block.trailing_zeros();
        self.kernel.subtree(way, a.data, node, depth, self.table(way));
        if let (Direction::Inverse, Some(visit)) = (way, a.loader) {
            visit(0, a.data);
        }
        a.data
    }

    pub fn table(&self, way: Direction) -> &Twiddles<W> {
        match way {
            Direction::Forward => &self.tables.forward,
            Direction::Inverse => &self.tables.inverse,
        }
    }
}
