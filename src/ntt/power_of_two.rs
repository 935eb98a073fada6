//! Complete transforms of `2^k` rows, from natural to bit-reversed order and back.
//!
//! The cyclic transform is node 0 of the usual tree. On a coset, which includes the negacyclic
//! case, the root is node 1 of a tree of its own, whose twiddles carry the powers of the shift.
//!
//! Checking the input first would take one more pass over memory. So each stretch is checked when a
//! layer is about to read it, and after a refusal the layers that have run are undone.

use std::iter::successors;
use std::sync::Arc;

use polyntt_kernels::transform::{Direction, Gather, Kernel, Twiddles};
use polyntt_kernels::{Modulus, Platform, Word};

use super::permute::reverse_rows;
use super::{Convention, invert};
use crate::engine::prime::{Roots, empty_table};
use crate::engine::walk::{Tables, Walk};
use crate::threads::{Refusals, Rows, Workers};
use crate::thresholds::FUSED_ROW_BYTES;
use crate::{Result, Zn};

/// Whether a stretch of the caller's words holds only residues.
pub(super) type Check<'a, L> = &'a (dyn Fn(&[L]) -> bool + Sync);

pub(super) struct PowerOfTwo<L> {
    kernel: Arc<dyn Kernel<L>>,
    p: Modulus,
    pub platform: Platform,
    lanes: usize,
    tables: Tables<L>,
    pub points: usize,
    pub bit_reversed: bool,
    pub root_node: usize,
    /// `1 / points`, and that times the root's inverse twiddle.
    scales: [u64; 2],
}

/// The twiddles for the points `first ratio^j`, and that of the root.
fn twiddles<L: Word>(
    kernel: &dyn Kernel<L>,
    p: Modulus,
    [first, ratio]: [u64; 2],
    points: usize,
) -> Result<(Twiddles<L>, u64)> {
    let roots = Roots::new(p, ratio, points.ilog2());
    if first == 1 {
        return Ok((roots.table(kernel, points / 2)?, 1));
    }
    // Each level of the tree is the start of the cyclic table, times the square of the next's
    // shift.
    let (mut table, writer) = (empty_table(points)?, roots.writer(kernel, points / 2));
    let shifts = successors(Some(first), |&shift| Some(p.mul(shift, shift)));
    for (level, shift) in (0..points.ilog2()).rev().zip(shifts) {
        writer(table.parts_mut().map(|part| &mut part[1 << level..2 << level]), shift);
    }
    Ok((table, p.pow(first, points as u64 / 2)))
}

impl<L: Word> PowerOfTwo<L> {
    pub fn new(ring: &Zn, convention: Convention, kernel: Arc<dyn Kernel<L>>) -> Result<Self> {
        let (p, Convention { points, first, ratio, bit_reversed, .. }) =
            (ring.arithmetic(), convention);
        let (forward, _) = twiddles(&*kernel, p, [first, ratio], points)?;
        let (inverse, root) = twiddles(&*kernel, p, [first, ratio].map(|x| invert(p, x)), points)?;
        let scale = invert(p, points as u64);
        Ok(Self {
            lanes: kernel.lanes(),
            kernel,
            p,
            platform: ring.platform(),
            tables: Tables { forward, inverse },
            points,
            bit_reversed,
            root_node: usize::from(first != 1),
            scales: [scale, p.mul(scale, root)],
        })
    }

    /// Transforms matrices of `width` columns that stand one after another. If `check` refuses a
    /// stretch, leaves them as they were and returns false.
    pub fn run(&self, way: Direction, data: &mut [L], width: usize, check: Check<'_, L>) -> bool {
        let (size, workers) = (self.points * width, Workers::for_words(data.len()));
        let matrix = self.matrix(width, self.points);
        if data.len() == size {
            return matrix.run(way, data, workers, check);
        }
        let refusals = Refusals::default();
        workers.strips(Rows::new(&mut *data, size), 1, &|i, rows, workers| {
            refusals.note(i, matrix.run(way, rows.data, workers.limited_to(size), check));
        });
        refusals.or_undo(|is_done| {
            let back =
                if way == Direction::Forward { Direction::Inverse } else { Direction::Forward };
            for (_, data) in data.chunks_exact_mut(size).enumerate().filter(|&(i, _)| is_done(i)) {
                matrix.run(back, data, workers, &|_| true);
            }
        })
    }

    /// The transforms of nodes that have so many rows.
    pub fn matrix(&self, width: usize, rows: usize) -> Matrix<'_, L> {
        let is_short = width < self.lanes;
        let block = if is_short && width.is_power_of_two() {
            if rows * width >= 2 * self.lanes { self.lanes } else { width }
        } else if rows >= 8 && (is_short || FUSED_ROW_BYTES.contains(&(width * size_of::<L>()))) {
            4 * width
        } else {
            width
        };
        Matrix {
            plan: self,
            walk: Walk { kernel: &*self.kernel, tables: &self.tables, block },
            width,
        }
    }
}

/// The transforms of one shape of matrix. The walk stops at blocks that a kernel finishes: vectors
/// that several rows fill, or else four rows, or one.
pub(super) struct Matrix<'a, L: Word> {
    pub plan: &'a PowerOfTwo<L>,
    pub walk: Walk<'a, L>,
    pub width: usize,
}

impl<L: Word> Matrix<'_, L> {
    /// See [`PowerOfTwo::run`].
    #[inline]
    fn run(&self, way: Direction, data: &mut [L], workers: Workers, check: Check<'_, L>) -> bool {
        let reorder = |data: &mut [L]| {
            if !self.plan.bit_reversed {
                reverse_rows(self.plan.platform, data, self.width, workers);
            }
        };
        let done = if way == Direction::Forward {
            self.forward(data, workers, check)
        } else {
            reorder(data);
            self.inverse(data, self.plan.root_node, workers, &|node, leaf| {
                check(leaf).then(|| self.border(way, node, leaf, None)).is_some()
            })
        };
        if done == (way == Direction::Forward) {
            reorder(data);
        }
        done
    }

    /// What lies between a leaf's blocks and the caller's words. Inverse, those may be elsewhere.
    #[inline]
    pub fn border(&self, way: Direction, node: usize, leaf: &mut [L], rows: Option<Gather<'_, L>>) {
        let (Walk { kernel, block, .. }, table) = (self.walk, self.walk.table(way));
        let first_block = node << self.walk.depth(leaf.len());
        let is_packed = block == self.plan.lanes;
        if block == 4 * self.width && !is_packed {
            return kernel.rows(way, (leaf, self.width), rows, first_block, table);
        }
        rows.inspect(|rows| rows.copy_to(leaf, self.width));
        match (block.ilog2() - self.width.ilog2(), way) {
            (0, Direction::Forward) => kernel.decode(leaf),
            (0, Direction::Inverse) => kernel.encode(leaf),
            (depth, _) => kernel.tail(way, leaf, first_block, depth, table),
        }
    }

    /// From loose residues at `node` to values.
    #[inline]
    pub fn descend(&self, data: &mut [L], node: usize, workers: Workers) {
        self.walk.forward(data.into(), node, workers, &|node, leaf| {
            self.border(Direction::Forward, node, leaf, None)
        });
    }

    /// From coefficients to values, unless `check` refuses some.
    fn forward(&self, data: &mut [L], workers: Workers, check: Check<'_, L>) -> bool {
        let (walk, node) = (&self.walk, self.plan.root_node);
        let (len, fan) = (data.len(), walk.fan(data.len()));
        if fan == 1 {
            let admitted = check(data);
            if admitted {
                walk.kernel.encode(data);
                self.descend(data, node, workers);
            }
            return admitted;
        }
        let (cut, refusals) = ((fan, Walk::<L>::strip(fan)), Refusals::default());
        Walk::<L>::each_strip(data, cut, workers, &|offset, strips| {
            let admitted = strips.iter().all(|strip| check(strip));
            if refusals.note(offset, admitted) {
                strips.iter_mut().for_each(|strip| walk.kernel.encode(strip));
                walk.layers(Direction::Forward, strips, node);
            }
        });
        let admitted = refusals.or_undo(|is_done| {
            let scale = invert(self.plan.p, fan as u64);
            Walk::<L>::each_strip(data, cut, Workers::SERIAL, &|offset, strips| {
                if is_done(offset) {
                    strips.iter_mut().for_each(|strip| walk.kernel.scale(strip, scale));
                    walk.layers(Direction::Inverse, strips, node);
                    strips.iter_mut().for_each(|strip| walk.kernel.decode(strip));
                }
            });
        });
        if admitted {
            workers.strips(data, len / fan, &|offset, child, workers| {
                self.descend(child, fan * node + offset / (len / fan), workers);
            });
        }
        admitted
    }

    /// From values to tight residues at `node`, or to plain ones at the root. `admit` takes each
    /// leaf, given its node, across the [border](Self::border), or refuses it.
    pub fn inverse(
        &self,
        data: &mut [L],
        node: usize,
        workers: Workers,
        admit: &(dyn Fn(usize, &mut [L]) -> bool + Sync),
    ) -> bool {
        let (walk, len, is_root) =
            (&self.walk, data.len(), data.len() == self.plan.points * self.width);
        let fan = walk.fan(len);
        if fan == 1 {
            if !admit(node, data) {
                return false;
            }
            if is_root {
                let depth = walk.depth(len) - 1;
                let (low, high) = data.split_at_mut(len / 2);
                let table = walk.table(Direction::Inverse);
                walk.kernel.subtree(Direction::Inverse, low, 2 * node, depth, table);
                walk.kernel.subtree(Direction::Inverse, high, 2 * node + 1, depth, table);
                walk.kernel.last_layer([low, high], self.plan.scales);
            } else {
                walk.leaf(Direction::Inverse, data, node);
            }
            return true;
        }
        let (child_len, refusals) = (len / fan, Refusals::default());
        workers.strips(Rows::new(&mut *data, child_len), 1, &|i, child, workers| {
            refusals.note(i, self.inverse(child.data, fan * node + i, workers, admit));
        });
        let admitted = refusals.or_undo(|is_done| {
            let scale = invert(self.plan.p, (child_len / self.width) as u64);
            for (i, child) in
                data.chunks_exact_mut(child_len).enumerate().filter(|&(i, _)| is_done(i))
            {
                walk.kernel.scale(child, scale);
                self.descend(child, fan * node + i, workers);
            }
        });
        if admitted && is_root {
            Walk::<L>::each_strip(data, (fan, Walk::<L>::strip(fan)), workers, &|_, strips| {
                self.last_layers(strips);
            });
        } else if admitted {
            walk.pass(Direction::Inverse, data, fan, node, workers);
        }
        admitted
    }

    /// From matching strips of the root's children, four or eight, to coefficients.
    pub fn last_layers(&self, strips: &mut [&mut [L]]) {
        let (walk, node) = (&self.walk, self.plan.root_node);
        let (low, high) = strips.split_at_mut(strips.len() / 2);
        walk.layers(Direction::Inverse, low, 2 * node);
        walk.layers(Direction::Inverse, high, 2 * node + 1);
        for (low, high) in low.iter_mut().zip(high) {
            walk.kernel.last_layer([low, high], self.plan.scales);
        }
    }
}
