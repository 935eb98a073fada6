//! Transforms modulo a large prime, from natural to bit-reversed order and back, in two passes.
//!
//! The kernels' digits take more room than the caller's limbs, so the data are a matrix whose
//! columns, and then rows, are transformed a few at a time in a *tile* that stays in cache. With
//! `h` rows of `l` residues, and points `g w^k`:
//!
//! 1. Row `r` is multiplied by `g^(l r)`, and each column gets a cyclic transform.
//! 2. Its output `k` in column `c` is *twisted* by `g^c w^(c k)`.
//! 3. Each row gets a cyclic transform.
//!
//! So all tiles share `l / 2` twiddles, and a plan has `O(sqrt(n))` constants. The inverse takes
//! the steps backwards. Its cyclic transforms are forward ones too, read at the negated index.

use polyntt_kernels::big::{Lines, Order, TileKernel};
use polyntt_kernels::transform::Direction;

use super::{BigZn, Residue};
use crate::engine::walk::{Layers, Walk};
use crate::ring::slices::Slices;
use crate::threads::{Rows, Workers};
use crate::{Result, Ring, memory};

pub(super) struct FourStep {
    ring: BigZn,
    /// The residues in a column, and in a row.
    shape: [usize; 2],
    /// The factors of the tree's nodes.
    twiddles: Vec<u64>,
    /// Forward, and inverse.
    twists: [Twist; 2],
}

struct Twist {
    /// The factor of each row, unless all are 1.
    scales: Option<Vec<u64>>,
    /// For each column, the first term of its progression; then for each, the ratio.
    progressions: [Vec<u64>; 2],
}

/// `first ratio^i` for `i < len`.
fn geometric(ring: &BigZn, first: Residue, ratio: &Residue, len: usize) -> Vec<Residue> {
    std::iter::successors(Some(first), |x| Some(ring.arithmetic().mul(x, ratio)))
        .take(len)
        .collect()
}

fn factors(ring: &BigZn, residues: &[Residue]) -> Result<Vec<u64>> {
    let mut table = memory::filled(0, residues.len() * ring.kernel().factor_len())?;
    ring.kernel().write_factors(&mut table, &ring.arithmetic().flattened(residues)?);
    Ok(table)
}

impl FourStep {
    /// For the `len >= 2` points `first ratio^k`.
    pub fn new(ring: &BigZn, len: usize, first: &Residue, ratio: &Residue) -> Result<Self> {
        let shape @ [height, row_len] = [1 << (len.ilog2() / 2), 1 << len.ilog2().div_ceil(2)];
        let mut roots = vec![ring.one()];
        while roots.len() < row_len / 2 {
            let known = roots.len();
            roots.extend_from_within(..);
            ring.slices().scale(&mut roots[known..], &ring.pow(ratio, (len / 4 / known) as u64));
        }
        let twist = |scale: Residue, first: &Residue, ratio: &Residue| -> Result<Twist> {
            let step = ring.pow(first, row_len as u64);
            let scales = (step != ring.one()).then(|| geometric(ring, ring.one(), &step, height));
            let flat =
                |start, ratio| ring.arithmetic().flattened(&geometric(ring, start, ratio, row_len));
            Ok(Twist {
                scales: scales.map(|scales| factors(ring, &scales)).transpose()?,
                progressions: [flat(scale, first)?, flat(ring.one(), ratio)?],
            })
        };
        let mut inverses = [ring.integer(len as u64), first.clone(), ratio.clone()];
        ring.slices().invert(&mut inverses)?;
        let [scale, inverse_first, inverse_ratio] = inverses;
        let twists =
            [twist(ring.one(), first, ratio)?, twist(scale, &inverse_first, &inverse_ratio)?];
        Ok(Self { ring: ring.clone(), shape, twiddles: factors(ring, &roots)?, twists })
    }

    /// The words of scratch for each worker.
    pub fn tile_len(&self) -> usize {
        self.shape[1] * self.ring.kernel().row_len()
    }

    /// Transforms residues, given `tiles` for the workers.
    pub fn run(&self, way: Direction, data: &mut [u64], tiles: &mut [u64], workers: Workers) {
        let (kernel, width, [height, row_len]) =
            (self.ring.kernel(), self.ring.width(), self.shape);
        let Twist { scales, progressions } = &self.twists[usize::from(way == Direction::Inverse)];
        let twist = |tile: &mut [u64], lines: &Lines<'_>, first: usize, order| {
            let part =
                progressions.each_ref().map(|x| &x[first * width..][..lines.count() * width]);
            kernel.twist(tile, part, order);
        };
        let scale = |tile: &mut [u64], order| {
            scales.as_ref().inspect(|scales| kernel.scale(tile, scales, order)).is_some()
        };
        let (from, to) = match way {
            Direction::Forward => (Order::Natural, Order::Natural),
            Direction::Inverse => (Order::Reversed, Order::NegatedReversed),
        };
        let on_columns = |first, lines: &mut Lines<'_>, tile: &mut [u64]| {
            kernel.load(tile, lines, from);
            let are_products = if way == Direction::Forward {
                scale(tile, Order::Natural);
                self.cyclic(tile);
                twist(tile, lines, first, Order::Reversed);
                true
            } else {
                twist(tile, lines, first, Order::Natural);
                self.cyclic(tile);
                scale(tile, to)
            };
            kernel.store(lines, tile, to, are_products);
        };
        let on_rows = |_, lines: &mut Lines<'_>, tile: &mut [u64]| {
            kernel.load(tile, lines, from);
            self.cyclic(tile);
            kernel.store(lines, tile, to, false);
        };
        if way == Direction::Inverse {
            self.pass(Lines::rows(data, row_len, width), row_len, tiles, workers, &on_rows);
        }
        self.pass(Lines::columns(data, height, width), height, tiles, workers, &on_columns);
        if way == Direction::Forward {
            self.pass(Lines::rows(data, row_len, width), row_len, tiles, workers, &on_rows);
        }
    }

    /// Calls `f` on each tile's worth of lines of length `len`, with the number of the first.
    fn pass(
        &self,
        lines: Lines<'_>,
        len: usize,
        tiles: &mut [u64],
        workers: Workers,
        f: TileHook<'_>,
    ) {
        let (lanes, words) = (self.ring.kernel().lanes(), len * self.ring.kernel().row_len());
        let share = lines.count().div_ceil(workers.count()).next_multiple_of(lanes);
        let tasks = (Rows::new(lines, share), Rows::new(tiles, self.tile_len()));
        workers.strips(tasks, 1, &|task, (lines, tile), _| {
            let (mut first, mut rest) = (task * share, lines.data);
            while rest.count() > 0 {
                let mut lines;
                (lines, rest) = rest.split_at(lanes);
                f(first, &mut lines, &mut tile.data[..words]);
                first += lanes;
            }
        });
    }

    /// The cyclic transform of the rows of a tile.
    fn cyclic(&self, tile: &mut [u64]) {
        let kernel = self.ring.kernel();
        let layers =
            TileLayers { kernel, row_len: kernel.row_len(), factor_len: kernel.factor_len() };
        let walk = Walk { kernel: &layers, tables: &self.twiddles[..], block: layers.row_len };
        walk.forward(tile.into(), 0, Workers::SERIAL, &|_, _| {});
    }
}

type TileHook<'a> = &'a (dyn Fn(usize, &mut Lines<'_>, &mut [u64]) + Sync);

/// Forward layers on the rows of a tile. There are no inverse ones.
struct TileLayers<'a> {
    kernel: &'a dyn TileKernel,
    row_len: usize,
    factor_len: usize,
}

impl TileLayers<'_> {
    fn layer(&self, halves: [&mut [u64]; 2], node: usize, table: &[u64], tightened: usize) {
        let w = (node > 0).then(|| &table[node * self.factor_len..][..self.factor_len]);
        self.kernel.layer(halves, w, tightened);
    }
}

impl Layers<u64> for TileLayers<'_> {
    type Tables = [u64];

    fn radix2(&self, way: Direction, halves: [&mut [u64]; 2], node: usize, table: &[u64]) {
        debug_assert_eq!(way, Direction::Forward);
        self.layer(halves, node, table, usize::MAX);
    }

    fn radix4(&self, way: Direction, [a, b, c, d]: [&mut [u64]; 4], node: usize, table: &[u64]) {
        self.radix2(way, [a, c], node, table);
        self.layer([b, d], node, table, 0);
        self.layer([a, b], 2 * node, table, 0);
        self.layer([c, d], 2 * node + 1, table, 0);
    }

    /// A layer at a time, so that no product waits for the one before.
    fn subtree(&self, way: Direction, data: &mut [u64], node: usize, depth: u32, table: &[u64]) {
        debug_assert_eq!(way, Direction::Forward);
        for level in 0..depth {
            let half = data.len() >> (level + 1);
            let tightened = match (level % 2, depth - level) {
                (1, _) => 0,
                (_, 1) => half,
                _ => half / 2,
            };
            let factors = (&table[(node << level) * self.factor_len..], node == 0);
            self.kernel.level(data, half, factors, tightened);
        }
    }

    fn grain(&self) -> usize {
        self.row_len
    }
}
