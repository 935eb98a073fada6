//! The additive transform over GF(2^16), on rows of symbols.
//!
//! A symbol is a pair of bytes, so a product with a constant is three maps of GF(256), and needs no
//! table beyond that field's. The twiddles of the first 128 nodes of every layer lie in GF(256), and
//! take only two maps. In a row, a vector of low bytes is followed by that of their high bytes.

use bytemuck::Zeroable;

use super::cantor::{pair_matrix, pair_twiddle};
use super::maps::{Map, Mapper, Shuffle, Vector, multiples};
use super::passes::{load, store};
use super::{Additive, BinaryModulus, Butterfly};
use crate::transform::Direction;

/// The transform, and the ways between its rows and the caller's little-endian symbols.
pub trait PairTransform: Additive<u8> {
    /// What the length of a row is a multiple of.
    fn unit(&self) -> usize;
    /// Fills the row with the `symbols`, and then with zeros.
    fn read(&self, row: &mut [u8], symbols: &[u8]);
    /// Fills `symbols` from the start of the row.
    fn write(&self, symbols: &mut [u8], row: &[u8]);
    /// `row *= c`.
    fn scale(&self, row: &mut [u8], c: u16);
}

pub(super) struct OnPairs<M> {
    cpu: M,
    multiples: Box<[Map; 256]>,
}

type Planes<M> = [Vector<M>; 2];

impl<M: Mapper> OnPairs<M> {
    const LANES: usize = size_of::<Vector<M>>();

    pub fn new(cpu: M) -> Self {
        Self { cpu, multiples: multiples::<M>(BinaryModulus::new(0x11D)) }
    }

    #[inline(always)]
    fn map(&self, c: u8) -> M::Loaded {
        self.cpu.load(&self.multiples[usize::from(c)])
    }

    #[inline(always)]
    fn matrix(&self, [p, q, _, s]: [u8; 4]) -> [M::Loaded; 3] {
        [self.map(p), self.map(q), self.map(s)]
    }

    /// `sum + c x`, given the maps of `c`: three, or one if it is a byte.
    #[inline(always)]
    fn add_product<const N: usize>(
        cpu: M,
        sum: Planes<M>,
        c: [M::Loaded; N],
        x: Planes<M>,
    ) -> Planes<M> {
        let (a, b) = (cpu.operand(x[0]), cpu.operand(x[1]));
        let [p, q, s] = match c[..] {
            [p, q, s] => [p, q, s],
            _ => return [cpu.add_image(sum[0], c[0], a), cpu.add_image(sum[1], c[0], b)],
        };
        let shared = cpu.add_image(Zeroable::zeroed(), p, a);
        let sum = Self::add_planes(cpu, sum, [shared; 2]);
        [cpu.add_image(sum[0], q, b), cpu.add_image(sum[1], s, cpu.add_operands(a, b))]
    }

    #[inline(always)]
    fn add_planes(cpu: M, x: Planes<M>, y: Planes<M>) -> Planes<M> {
        [cpu.lanes().xor(x[0], y[0]), cpu.lanes().xor(x[1], y[1])]
    }

    #[inline(always)]
    fn butterflies<const N: usize>(
        cpu: M,
        butterfly: Butterfly,
        [low, high]: [&mut [u8]; 2],
        c: [M::Loaded; N],
    ) {
        let step = 2 * Self::LANES;
        for (low, high) in low.chunks_exact_mut(step).zip(high.chunks_exact_mut(step)) {
            let (x, mut y): (Planes<M>, Planes<M>) = (load(low), load(high));
            if butterfly == Butterfly::Inverse {
                y = Self::add_planes(cpu, x, y);
                store(y, high);
            }
            let x = Self::add_product(cpu, x, c, y);
            store(x, low);
            if butterfly == Butterfly::Forward {
                store(Self::add_planes(cpu, x, y), high);
            }
        }
    }

    #[inline(always)]
    fn node(&self, butterfly: Butterfly, halves: [&mut [u8]; 2], node: usize) {
        match pair_twiddle(node) {
            [c, _, 0, _] => Self::butterflies(self.cpu, butterfly, halves, [self.map(c)]),
            matrix => Self::butterflies(self.cpu, butterfly, halves, self.matrix(matrix)),
        }
    }

    /// One layer of the `2^depth` nodes that lie so deep under `node`.
    #[inline(always)]
    fn level(&self, butterfly: Butterfly, data: &mut [u8], node: usize, depth: u32) {
        let half = data.len() >> (depth + 1);
        for j in 0..1 << depth {
            let (low, high) = data[2 * j * half..][..2 * half].split_at_mut(half);
            self.node(butterfly, [low, high], (node << depth) + j);
        }
    }
}

impl<M: Mapper> Additive<u8> for OnPairs<M> {
    fn add(&self, x: &mut [u8], y: &[u8]) {
        let (cpu, step) = (self.cpu, 2 * Self::LANES);
        vectorized!(cpu, {
            for (x, y) in x.chunks_exact_mut(step).zip(y.chunks_exact(step)) {
                store(Self::add_planes(cpu, load(x), load(y)), x);
            }
        });
    }

    fn layer(&self, butterfly: Butterfly, halves: [&mut [u8]; 2], node: usize) {
        vectorized!(
            self.cpu,
            match butterfly {
                Butterfly::Forward => self.node(Butterfly::Forward, halves, node),
                Butterfly::Inverse => self.node(Butterfly::Inverse, halves, node),
                Butterfly::Lower => self.node(Butterfly::Lower, halves, node),
            }
        );
    }

    fn subtree(&self, way: Direction, data: &mut [u8], width: usize, node: usize) {
        let depths = 0..(data.len() / width).ilog2();
        vectorized!(self.cpu, {
            if way == Direction::Forward {
                for depth in depths {
                    self.level(Butterfly::Forward, data, node, depth);
                }
            } else {
                for depth in depths.rev() {
                    self.level(Butterfly::Inverse, data, node, depth);
                }
            }
        });
    }
}

impl<M: Mapper> PairTransform for OnPairs<M> {
    fn unit(&self) -> usize {
        2 * Self::LANES
    }

    fn read(&self, row: &mut [u8], symbols: &[u8]) {
        let (lanes, step) = (self.cpu.lanes(), 2 * Self::LANES);
        vectorized!(self.cpu, {
            let (mut planes, symbols) = (row.chunks_exact_mut(step), symbols.chunks_exact(step));
            let mut rest = symbols.remainder();
            for (symbols, planes) in symbols.zip(&mut planes) {
                store(lanes.unzip(load(symbols)), planes);
            }
            for planes in planes {
                store(lanes.unzip(load(std::mem::take(&mut rest))), planes);
            }
        });
    }

    fn write(&self, symbols: &mut [u8], row: &[u8]) {
        let (lanes, step) = (self.cpu.lanes(), 2 * Self::LANES);
        vectorized!(self.cpu, {
            for (symbols, planes) in symbols.chunks_mut(step).zip(row.chunks_exact(step)) {
                store(lanes.zip(load(planes)), symbols);
            }
        });
    }

    fn scale(&self, row: &mut [u8], c: u16) {
        vectorized!(self.cpu, {
            let (cpu, c) = (self.cpu, self.matrix(pair_matrix(c)));
            for planes in row.chunks_exact_mut(2 * Self::LANES) {
                store(Self::add_product(cpu, Zeroable::zeroed(), c, load(planes)), planes);
            }
        });
    }
}
