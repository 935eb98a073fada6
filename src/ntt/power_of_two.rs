//! Complete transforms of `2^k` points, from natural to bit-reversed order and back.
//!
//! The cyclic transform is node 0 of the usual tree. On a coset, which includes the negacyclic
//! case, the root is node 1 of a tree of its own, whose twiddles carry the powers of the shift.

use std::sync::Arc;

use polyntt_kernels::transform::{Direction, Kernel};
use polyntt_kernels::{Modulus, Word};

use super::Convention;
use super::invert;
use super::permute::transpose;
use crate::engine::prime::{Roots, table};
use crate::engine::walk::{Node, Tables, Walk};
use crate::memory::Pool;
use crate::threads::{Rows, Workers};
use crate::{Result, memory};

pub(super) struct PowerOfTwo<L> {
    kernel: Arc<dyn Kernel<L>>,
    lanes: usize,
    tables: Tables<L>,
    points: usize,
    root_node: usize,
    /// `1 / points`.
    scale: u64,
}

/// The twiddles for the points `first ratio^j`.
fn twiddles(p: Modulus, first: u64, ratio: u64, points: usize) -> Result<Vec<u64>> {
    let cyclic = Roots::new(p, ratio, points.ilog2()).list(points / 2)?;
    if first == 1 {
        return Ok(cyclic);
    }
    let (mut twiddles, mut shift) = (memory::filled(0, points)?, first);
    for level in (0..points.ilog2()).rev() {
        for (twiddle, &w) in twiddles[1 << level..2 << level].iter_mut().zip(&cyclic) {
            *twiddle = p.mul(w, shift);
        }
        shift = p.mul(shift, shift);
    }
    Ok(twiddles)
}

impl<L: Word> PowerOfTwo<L> {
    pub fn new(p: Modulus, convention: Convention, kernel: Arc<dyn Kernel<L>>) -> Result<Self> {
        let Convention { points, first, ratio, .. } = convention;
        let forward = table(&*kernel, &twiddles(p, first, ratio, points)?)?;
        let inverse = table(&*kernel, &twiddles(p, invert(p, first), invert(p, ratio), points)?)?;
        Ok(Self {
            lanes: kernel.lanes(),
            kernel,
            tables: Tables { forward, inverse },
            points,
            root_node: usize::from(first != 1),
            scale: invert(p, points as u64),
        })
    }

    /// Whether the kernels can run on the caller's own matrices of this shape.
    pub fn in_place<W: Word>(&self, rows: usize, width: usize) -> bool {
        W::BITS == L::BITS && rows.is_power_of_two() && self.fits_lanes(rows, width)
    }

    /// Whether rows are whole vectors, or vectors whole rows.
    fn fits_lanes(&self, rows: usize, width: usize) -> bool {
        width & (self.lanes - 1) == 0 || width.is_power_of_two() && rows * width >= 2 * self.lanes
    }

    /// The node of a part, where each matrix is already cut into `parts`.
    fn node(&self, part: usize, parts: usize) -> usize {
        self.root_node * parts + (part & (parts - 1))
    }

    /// Transforms matrices, each already cut into `parts`, whose shape is [`in_place`](Self::in_place).
    #[inline]
    pub fn run<W: Word>(&self, way: Direction, data: &mut [W], width: usize, parts: usize) {
        let rows = self.points >> parts.trailing_zeros();
        self.each(way, bytemuck::cast_slice_mut(data), (rows, width), &|part| {
            self.node(part, parts)
        });
    }

    /// For any other shape: takes the scratch for `len` words, and returns the transform, which
    /// cannot fail.
    pub fn stage<'a, W: Word>(
        &'a self,
        pool: &'a Pool,
        len: usize,
        width: usize,
        parts: usize,
    ) -> Result<impl FnOnce(Direction, &mut [W]) + 'a> {
        let rows = self.points >> parts.trailing_zeros();
        let node = move |part: usize| self.node(part, parts);
        // Rows that do not fit the lanes are padded, or if that wastes too much, become columns.
        let fits = self.fits_lanes(rows, width);
        let transposed = !fits && width < self.lanes && self.fits_lanes(rows, 1);
        let padded = if fits || transposed { width } else { width.next_multiple_of(self.lanes) };
        let mut scratch = pool.take::<L>(len / width * padded)?;

        Ok(move |way, data: &mut [W]| {
            let copy = scratch.words::<L>();
            if transposed {
                let size = rows * width;
                copy.chunks_exact_mut(size)
                    .zip(data.chunks_exact(size))
                    .for_each(|(to, from)| transpose(to, from, width));
                self.each(way, copy, (rows, 1), &|column| node(column / width));
                data.chunks_exact_mut(size)
                    .zip(copy.chunks_exact(size))
                    .for_each(|(to, from)| transpose(to, from, rows));
            } else {
                let (from, to) = if fits { (len, len) } else { (width, padded) };
                copy.chunks_exact_mut(to)
                    .zip(data.chunks_exact(from))
                    .for_each(|(to, from)| convert(to, from));
                self.each(way, copy, (rows, padded), &node);
                data.chunks_exact_mut(from)
                    .zip(copy.chunks_exact(to))
                    .for_each(|(to, from)| convert(to, from));
            }
        })
    }

    /// Transforms each matrix of `data` from its node.
    #[inline]
    fn each(
        &self,
        way: Direction,
        data: &mut [L],
        (rows, width): (usize, usize),
        node: &(impl Fn(usize) -> usize + Sync),
    ) {
        let workers = Workers::for_words(data.len());
        if data.len() == rows * width {
            return self.transform(way, data, width, node(0), workers);
        }
        workers.strips(Rows::new(data, rows * width), 1, &|i, matrix, workers| {
            self.transform(way, matrix.data, width, node(i), workers.limited_to(rows * width));
        });
    }

    fn transform(
        &self,
        way: Direction,
        data: &mut [L],
        width: usize,
        node: usize,
        workers: Workers,
    ) {
        let (kernel, lanes) = (&*self.kernel, self.lanes);
        let walk = Walk { kernel, tables: &self.tables, block: width.max(lanes) };
        let leaf_pass = |node: usize, leaf: &mut [L]| match way {
            _ if width < lanes => {
                let first_vector = (node * leaf.len()) >> lanes.trailing_zeros();
                kernel.tail(
                    way,
                    leaf,
                    first_vector,
                    lanes.ilog2() - width.ilog2(),
                    walk.table(way),
                );
            }
            Direction::Forward => kernel.decode(leaf, 1),
            Direction::Inverse => kernel.encode(leaf),
        };
        let root_pass = |_, strip: &mut [L]| match way {
            Direction::Forward => kernel.encode(strip),
            Direction::Inverse => kernel.decode(strip, self.scale),
        };
        let root = Node { data, loader: Some(&root_pass) };
        match way {
            Direction::Forward => walk.forward_then(root, node, workers, &leaf_pass),
            Direction::Inverse => walk.inverse_after(root, node, workers, &leaf_pass),
        }
    }
}

/// Copies words to another width, as far as both slices go, and clears the rest of `to`.
fn convert<A: Word, B: Word>(to: &mut [A], from: &[B]) {
    let (to, padding) = to.split_at_mut(from.len().min(to.len()));
    to.iter_mut().zip(from).for_each(|(to, &from)| *to = A::truncate(from.into()));
    padding.fill(A::default());
}
