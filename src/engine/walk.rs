//! The order in which a transform visits its tree: two or three layers at a time and depth first,
//! so that a node is finished while it is in cache. The tree is described in
//! `polyntt_kernels::transform`.

use polyntt_kernels::Word;
use polyntt_kernels::transform::{Accumulate, Direction, Kernel, Twiddles};

use crate::threads::Workers;
use crate::thresholds::{LEAF_BYTES, PASS_BYTES, STRIP_BYTES, THREE_LAYER_BYTES};

/// The most children of a pass.
pub(crate) const MAX_FAN: usize = 8;

/// The twiddles of the first nodes of the tree, and their inverses.
pub(crate) struct Tables<W> {
    pub forward: Twiddles<W>,
    pub inverse: Twiddles<W>,
}

/// Fills a strip, given its offset, just before the first layer reads it.
pub(crate) type Loader<'a, W> = &'a (dyn Fn(usize, &mut [W]) + Sync);

/// Works on a leaf, given its node, while it is in cache.
pub(crate) type LeafHook<'a, W> = &'a (dyn Fn(usize, &mut [W]) + Sync);

/// Works on matching strips of a node's children, given their offset in each child.
pub(crate) type StripsHook<'a, W> = &'a (dyn Fn(usize, &mut [&mut [W]]) + Sync);

/// The data of a node, and what fills it unless that has been done.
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

/// What a walk asks of its arithmetic. The first three methods are those of [`Kernel`].
pub(crate) trait Layers<W>: Sync {
    /// What holds the twiddles.
    type Tables: ?Sized + Sync;

    fn radix2(&self, way: Direction, halves: [&mut [W]; 2], node: usize, tables: &Self::Tables);
    fn radix4(&self, way: Direction, quarters: [&mut [W]; 4], node: usize, tables: &Self::Tables);
    fn subtree(
        &self,
        way: Direction,
        data: &mut [W],
        node: usize,
        depth: u32,
        tables: &Self::Tables,
    );

    /// A stretch has a multiple of so many words.
    fn grain(&self) -> usize {
        1
    }
}

impl<W> Tables<W> {
    #[inline]
    fn of(&self, way: Direction) -> &Twiddles<W> {
        match way {
            Direction::Forward => &self.forward,
            Direction::Inverse => &self.inverse,
        }
    }
}

impl<W: Word> Layers<W> for dyn Kernel<W> + '_ {
    type Tables = Tables<W>;

    #[inline]
    fn radix2(&self, way: Direction, halves: [&mut [W]; 2], node: usize, tables: &Tables<W>) {
        Kernel::radix2(self, way, halves, node, tables.of(way));
    }

    #[inline]
    fn radix4(&self, way: Direction, quarters: [&mut [W]; 4], node: usize, tables: &Tables<W>) {
        Kernel::radix4(self, way, quarters, node, tables.of(way));
    }

    #[inline]
    fn subtree(&self, way: Direction, data: &mut [W], node: usize, depth: u32, tables: &Tables<W>) {
        Kernel::subtree(self, way, data, node, depth, tables.of(way));
    }
}

/// Transforms down to blocks of length `block`, with tables that are known to be long enough. A
/// node has a power of two of blocks.
pub(crate) struct Walk<'a, W, K: Layers<W> + ?Sized = dyn Kernel<W> + 'a> {
    pub kernel: &'a K,
    pub tables: &'a K::Tables,
    pub block: usize,
}

impl<W, K: Layers<W> + ?Sized> Clone for Walk<'_, W, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<W, K: Layers<W> + ?Sized> Copy for Walk<'_, W, K> {}

impl<W: Word, K: Layers<W> + ?Sized> Walk<'_, W, K> {
    pub const STRIP: usize = STRIP_BYTES / size_of::<W>();

    /// How many children one pass over a node of this length reaches; 1 for a leaf.
    #[inline]
    pub fn fan(&self, len: usize) -> usize {
        match len * size_of::<W>() {
            ..=LEAF_BYTES => 1,
            THREE_LAYER_BYTES.. if len >= 8 * self.block => 8,
            _ if len >= 4 * self.block => 4,
            _ => 1,
        }
    }

    /// The layers between a node of this length and its blocks.
    #[inline]
    pub fn depth(&self, len: usize) -> u32 {
        len.trailing_zeros() - self.block.trailing_zeros()
    }

    /// Takes the residue at `node` to its blocks, and runs `finish` on each leaf.
    pub fn forward(&self, a: Node<'_, W>, node: usize, workers: Workers, finish: LeafHook<'_, W>) {
        let (len, fan) = (a.data.len(), self.fan(a.data.len()));
        if fan == 1 {
            return finish(node, self.forward_leaf(a, node));
        }
        let (data, child_len) = (self.forward_pass(a, node, workers), len / fan);
        workers.strips(data, child_len, &|offset, child, workers| {
            self.forward(child.into(), fan * node + offset / child_len, workers, finish);
        });
    }

    /// Takes blocks to `data.len() / block` times their residue at `node`.
    pub fn inverse(&self, data: &mut [W], node: usize, workers: Workers) {
        let fan = self.fan(data.len());
        if fan == 1 {
            return self.leaf(Direction::Inverse, data, node);
        }
        let child_len = data.len() / fan;
        workers.strips(&mut *data, child_len, &|offset, child, workers| {
            self.inverse(child, fan * node + offset / child_len, workers);
        });
        self.pass(Direction::Inverse, data, fan, node, workers);
    }

    /// The layers between `node` and its `fan` children, in one pass over memory.
    pub fn pass(&self, way: Direction, data: &mut [W], fan: usize, node: usize, workers: Workers) {
        // Two layers run in registers, so nothing has to stay in cache.
        let strip = if fan <= 4 { 16 * Self::STRIP } else { Self::strip(fan) };
        let strip = strip.next_multiple_of(self.kernel.grain());
        Self::each_strip(data, (fan, strip), workers, &|_, strips| self.layers(way, strips, node));
    }

    fn forward_pass<'d>(&self, a: Node<'d, W>, node: usize, workers: Workers) -> &'d mut [W] {
        let (len, fan) = (a.data.len(), self.fan(a.data.len()));
        let Some(load) = a.loader else {
            self.pass(Direction::Forward, a.data, fan, node, workers);
            return a.data;
        };
        let strip = Self::strip(fan).next_multiple_of(self.kernel.grain());
        Self::each_strip(a.data, (fan, strip), workers, &|offset, strips| {
            for (i, strip) in strips.iter_mut().enumerate() {
                load(offset + i * (len / fan), strip);
            }
            self.layers(Direction::Forward, strips, node);
        });
        a.data
    }

    /// The length of `fan` strips that stay in cache together.
    pub fn strip(fan: usize) -> usize {
        PASS_BYTES / size_of::<W>() / fan
    }

    /// Cuts `data` into `fan` children, and those into matching strips.
    pub fn each_strip(
        data: &mut [W],
        (fan, strip): (usize, usize),
        workers: Workers,
        hook: StripsHook<'_, W>,
    ) {
        let mut children = data.chunks_exact_mut(data.len() / fan);
        let children: [_; MAX_FAN] = std::array::from_fn(|_| children.next().unwrap_or_default());
        workers.strips(children, strip, &|offset, mut strips, _| hook(offset, &mut strips[..fan]));
    }

    /// The layers between `node` and its children, on matching strips of two, four or eight.
    pub fn layers(&self, way: Direction, strips: &mut [&mut [W]], node: usize) {
        let (kernel, table) = (self.kernel, self.tables);
        match strips {
            [a, b] => kernel.radix2(way, [a, b], node, table),
            [a, b, c, d] => kernel.radix4(way, [a, b, c, d], node, table),
            [a, b, c, d, e, f, g, h] => {
                // The pair of layers goes first either way, so that it hides the wait for memory.
                if way == Direction::Forward {
                    kernel.radix4(way, [a, c, e, g], node, table);
                    kernel.radix4(way, [b, d, f, h], node, table);
                    for (i, halves) in [[a, b], [c, d], [e, f], [g, h]].into_iter().enumerate() {
                        kernel.radix2(way, halves.map(|strip| &mut **strip), 4 * node + i, table);
                    }
                } else {
                    kernel.radix4(way, [a, b, c, d], 2 * node, table);
                    kernel.radix4(way, [e, f, g, h], 2 * node + 1, table);
                    for halves in [[a, e], [b, f], [c, g], [d, h]] {
                        kernel.radix2(way, halves.map(|strip| &mut **strip), node, table);
                    }
                }
            }
            _ => unreachable!("a pass has two, four or eight children"),
        }
    }

    /// All the layers below `node`, for data that fits the nearest cache.
    #[inline]
    pub fn leaf(&self, way: Direction, data: &mut [W], node: usize) {
        self.kernel.subtree(way, data, node, self.depth(data.len()), self.tables);
    }

    #[inline]
    fn forward_leaf<'d>(&self, a: Node<'d, W>, node: usize) -> &'d mut [W] {
        a.loader.inspect(|load| load(0, a.data));
        self.leaf(Direction::Forward, a.data, node);
        a.data
    }
}

impl<W: Word> Walk<'_, W> {
    /// Leaves in `a` its product with `b` and with `scale` at `node`, further scaled as by
    /// `inverse`. All the transforms of each leaf run back to back.
    pub fn convolve(
        &self,
        a: Node<'_, W>,
        (b, scale): (Second<'_, W>, u64),
        node: usize,
        workers: Workers,
    ) {
        let (len, fan) = (a.data.len(), self.fan(a.data.len()));
        if fan == 1 {
            let a = self.forward_leaf(a, node);
            let b = match b {
                Second::Same => None,
                Second::Residue(b) => Some(&*self.forward_leaf(b, node)),
                Second::Blocks(b) => Some(b),
            };
            self.multiply(a, (None, b), node * len, scale, Accumulate::Set);
            return self.leaf(Direction::Inverse, a, node);
        }
        let (a, child_len) = (self.forward_pass(a, node, workers), len / fan);
        let (residue, blocks): (&mut [W], &[W]) = match b {
            Second::Same => Default::default(),
            Second::Residue(b) => (self.forward_pass(b, node, workers), &[]),
            Second::Blocks(b) => (&mut [], b),
        };
        workers.strips((&mut *a, (residue, blocks)), child_len, &|offset, (a, b), workers| {
            let b = match b {
                ([], []) => Second::Same,
                ([], blocks) => Second::Blocks(blocks),
                (residue, _) => Second::Residue(residue.into()),
            };
            self.convolve(a.into(), (b, scale), fan * node + offset / child_len, workers);
        });
        self.pass(Direction::Inverse, a, fan, node, workers);
    }

    /// Multiplies blocks that start `offset` points into the tree. `None` stands for `out`.
    pub fn multiply(
        &self,
        out: &mut [W],
        factors: (Option<&[W]>, Option<&[W]>),
        offset: usize,
        scale: u64,
        mode: Accumulate,
    ) {
        let first_block = offset >> self.block.trailing_zeros();
        self.kernel.multiply(out, factors, (first_block, &self.tables.forward), scale, mode);
    }

    #[inline]
    pub fn table(&self, way: Direction) -> &Twiddles<W> {
        self.tables.of(way)
    }
}
