//! The dense product on the 32-bit vector multiplier.
//!
//! A residue is cut into one, two or three limbs. The limbs and their sums in pairs make 1, 3 or 6
//! *planes*, and by Karatsuba's identity the product is a fixed combination of the products of
//! like planes. A block of `b` is packed to stay in the second cache, four rows of `a` to stay in
//! the first, and a tile of four rows by two vectors is summed in registers.
//!
//! Planes are not one more kind of [`Sums`]: each is summed by itself, so that its tile has all the
//! registers, and only then do they meet.

use std::hint::black_box;

use super::{Block, BlockMut};
use crate::arithmetic::{Small, Sums};
use crate::lanes::{Cpu, Vector, Vector64, arrays, arrays_mut};

/// The rows of a tile.
const ROWS: usize = 4;
/// The most products in one sum.
const DEPTH: usize = 256;
/// The columns in a packed block of `b`, times its planes.
const BREADTH: usize = 288;
/// The most columns in a tile.
const MAX_TILE: usize = 16;
/// Two limbs serve residues of up to so many bits: four products of limb sums then fit a word.
const TWO_LIMB_BITS: u32 = 60;

/// The dense product for one modulus.
pub trait PackedProduct: Send + Sync {
    /// How many vector products one product of residues takes.
    fn products(&self) -> usize;

    /// The words of scratch space for a right operand of this shape.
    fn scratch_len(&self, inner: usize, cols: usize) -> usize {
        let breadth = cols.next_multiple_of(MAX_TILE).min(BREADTH / self.products());
        self.products() * (ROWS * DEPTH + inner.min(DEPTH) * breadth) / 2
    }

    /// `out += a b`.
    fn add_to(&self, out: BlockMut<u64>, a: Block<u64>, b: Block<u64>, scratch: &mut [u64]);
}

/// For `n < 2^31`.
pub(crate) fn one_plane<V: Vector64>(s: Small<V>) -> Box<dyn PackedProduct> {
    Box::new(s)
}

/// For any larger `n`. The sums `s` take the planes' results to residues.
pub(crate) fn planes<V: Vector64, S: Sums>(cpu: V::Cpu, s: S) -> Box<dyn PackedProduct> {
    Box::new(Planes::<V, S> { cpu, s, bits: u64::BITS - s.modulus().max().leading_zeros() })
}

impl<V: Vector64> PackedProduct for Small<V> {
    fn products(&self) -> usize {
        1
    }

    fn add_to(&self, out: BlockMut<u64>, a: Block<u64>, b: Block<u64>, scratch: &mut [u64]) {
        vectorized!(self, {
            let (s, packer) = (*self, Packer::<V, 1> { cpu: self.cpu(), limb_bits: 31 });
            packer.product(
                out,
                [a, b],
                scratch,
                #[inline(always)]
                move |out, strip, panel| add_small_tile(s, out, &strip[0], panel),
            );
        });
    }
}

struct Planes<V: Vector64, S> {
    cpu: V::Cpu,
    s: S,
    bits: u32,
}

/// The limbs that make each plane: one, or the sum of two.
const PLANES: [(usize, usize); 6] = [(0, 0), (1, 1), (0, 1), (2, 2), (0, 2), (1, 2)];

/// A tile's results: of six planes, or the low and the high halves of three.
type Results = [[[u64; MAX_TILE]; ROWS]; 6];

impl<V: Vector64, S: Sums> PackedProduct for Planes<V, S> {
    fn products(&self) -> usize {
        if self.bits <= TWO_LIMB_BITS { 3 } else { 6 }
    }

    fn add_to(&self, out: BlockMut<u64>, a: Block<u64>, b: Block<u64>, scratch: &mut [u64]) {
        let (s, n, cpu, limbs) = (self.s, self.s.modulus(), self.cpu, 1 + self.products() / 3);
        let limb_bits = self.bits.div_ceil(limbs as u32);
        // a_i b_j + a_j b_i = (a_i + a_j) (b_i + b_j) - a_i b_i - a_j b_j.
        let power = |e: usize| n.pow(1 << limb_bits, e as u64);
        let weight = |(i, j): (usize, usize)| {
            let others = (0..limbs).filter(|&k| i == j && k != i);
            others.fold(power(i + j), |weight, k| n.sub(weight, power(i + k)))
        };
        let weights: [u64; 6] = std::array::from_fn(|k| match limbs {
            2 => n.reduce_wide(u128::from(weight(PLANES[k / 2])) << (k % 2 * 32)),
            _ => weight(PLANES[k]),
        });
        let factors = vectorized!(s, {
            let mut factors = [s.constant(0); 6];
            for (factor, weight) in factors.iter_mut().zip(weights) {
                *factor = s.constant(weight);
            }
            factors
        });
        let add = |out: BlockMut<u64>, results: &Results| {
            vectorized!(s, add_results(s, out, results, &factors));
        };
        match limbs {
            2 => Packer::<V, 3> { cpu, limb_bits }.by_planes(out, [a, b], scratch, &add),
            _ => Packer::<V, 6> { cpu, limb_bits }.by_planes(out, [a, b], scratch, &add),
        }
    }
}

/// Adds the results times their weights to `out`. Halves are below 2^38, and whole results, which
/// only moduli past 60 bits have, below 2^54.
#[inline(always)]
fn add_results<S: Sums>(s: S, mut out: BlockMut<u64>, results: &Results, weights: &[S::Factor; 6]) {
    for i in 0..out.rows().min(ROWS) {
        for (j, out) in out.row_mut(i).chunks_mut(S::V::LANES).enumerate() {
            let whole = out.len() == S::V::LANES;
            let old = if whole { s.load(out) } else { Vector::load_partial(s.cpu(), out) };
            let mut sum = s.add(old, s.zero());
            for (result, &weight) in results.iter().zip(weights) {
                sum = s.mul_add(s.operand(s.load(&result[i][j * S::V::LANES..])), weight, sum);
            }
            let sum = s.finish(sum);
            if whole { sum.store(out) } else { sum.store_partial(out) }
        }
    }
}

/// Cuts residues into `P` planes.
#[derive(Clone, Copy)]
struct Packer<V: Vector64, const P: usize> {
    cpu: V::Cpu,
    limb_bits: u32,
}

/// Four packed rows of `a`, by plane.
type Strip = [[[u32; DEPTH]; ROWS]];

impl<V: Vector64, const P: usize> Packer<V, P> {
    /// Calls `add_tile` on each tile of `out`, with its packed rows of `a` and columns of `b`.
    #[inline(always)]
    fn product(
        self,
        mut out: BlockMut<u64>,
        [a, b]: [Block<u64>; 2],
        scratch: &mut [u64],
        add_tile: impl Fn(BlockMut<u64>, &Strip, &[V::Array]),
    ) {
        let (strip, block) = scratch.split_at_mut(P * ROWS * DEPTH / 2);
        let strip: &mut Strip = bytemuck::cast_slice_mut(strip);
        let (block, width) = (arrays_mut::<V>(block), 2 * V::LANES);
        // Sums of equal depth: a short last one would cost as much to reduce as a long one.
        let step = a.cols().div_ceil(a.cols().div_ceil(DEPTH).max(1)).max(1);
        for j in (0..b.cols()).step_by(BREADTH / P) {
            let cols = j..b.cols().min(j + BREADTH / P);
            for k in (0..a.cols()).step_by(step) {
                let inner = k..a.cols().min(k + step);
                self.pack_block(block, b.part(inner.clone(), cols.clone()));
                for i in (0..a.rows()).step_by(ROWS) {
                    let rows = i..a.rows().min(i + ROWS);
                    self.pack_strip(strip, a.part(rows.clone(), inner.clone()));
                    let panels = block.chunks_exact(P * inner.len());
                    for (j, panel) in cols.clone().step_by(width).zip(panels) {
                        add_tile(
                            out.part_mut(rows.clone(), j..cols.end.min(j + width)),
                            strip,
                            panel,
                        );
                    }
                }
            }
        }
    }

    /// The planes of the first vector of `words`, which zeros complete.
    #[inline(always)]
    fn split(self, words: &[u64]) -> [V; P] {
        let whole = words.len() >= V::LANES;
        let x = if whole { V::load(self.cpu, words) } else { V::load_partial(self.cpu, words) };
        let mut planes = [x; P];
        if P > 1 {
            let (bits, mask) = (self.limb_bits, V::splat(self.cpu, (1 << self.limb_bits) - 1));
            let limbs = [x & mask, x.shr(bits) & mask, x.shr(2 * bits)];
            for (plane, &(i, j)) in planes.iter_mut().zip(&PLANES) {
                *plane = if i == j { limbs[i] } else { limbs[i] + limbs[j] };
            }
        }
        planes
    }

    /// Lays out `b` by tile, plane and row. The two vectors of a row share one, half a word each.
    #[inline(always)]
    fn pack_block(self, block: &mut [V::Array], b: Block<u64>) {
        let depth = b.rows();
        for k in 0..depth {
            for (tile, words) in b.row(k).chunks(2 * V::LANES).enumerate() {
                let (low, high) =
                    (self.split(words), self.split(words.get(V::LANES..).unwrap_or(&[])));
                for plane in 0..P {
                    let both = low[plane] | high[plane].shl(32);
                    block[(tile * P + plane) * depth + k] = both.to_array();
                }
            }
        }
    }

    /// Lays out `a` by plane and row. Rows that it lacks keep any values: their sums are not used.
    #[inline(always)]
    fn pack_strip(self, strip: &mut Strip, a: Block<u64>) {
        for i in 0..a.rows() {
            for (k, words) in a.row(i).chunks(V::LANES).enumerate() {
                for (rows, plane) in strip[..P].iter_mut().zip(self.split(words)) {
                    plane.store(&mut rows[i][k * V::LANES..]);
                }
            }
        }
    }

    /// The product with several planes, where `add` adds each tile's results to it.
    fn by_planes(
        self,
        out: BlockMut<u64>,
        operands: [Block<u64>; 2],
        scratch: &mut [u64],
        add: &dyn Fn(BlockMut<u64>, &Results),
    ) {
        vectorized!(
            self.cpu,
            self.product(
                out,
                operands,
                scratch,
                #[inline(always)]
                move |out, strip, panel| add(out, &self.results(strip, panel))
            )
        );
    }

    #[inline(always)]
    fn results(self, strip: &Strip, panel: &[V::Array]) -> Results {
        let (cpu, depth, mut results) = (self.cpu, panel.len() / P, Results::default());
        for (plane, results) in results.chunks_exact_mut(6 / P).enumerate() {
            // Limbs of 22 bits leave a whole sum below 2^54. Of two limbs, each product is at most
            // (2^31 - 2)^2, so 4 of them fit a word beside a low half.
            let largest =
                ((1u64 << self.limb_bits) - 1) << (PLANES[plane].0 != PLANES[plane].1) as u32;
            let terms = if P == 3 { (u64::MAX << 32) / (largest * largest) } else { u64::MAX };
            let terms = terms.min(DEPTH as u64) as usize;
            let (mut sums, mut k) = ([[V::splat(cpu, 0); 2]; ROWS], 0);
            let panel = &panel[plane * depth..][..depth];
            while k < depth {
                let end = depth.min(k + terms);
                accumulate(cpu, sums.as_flattened_mut(), &strip[plane], &panel[..end], k);
                k = end;
                for i in 0..if P == 3 { ROWS } else { 0 } {
                    for (sum, high) in sums[i].iter_mut().zip(arrays_mut::<V>(&mut results[1][i])) {
                        *high = (V::new(cpu, *high) + sum.shr(32)).to_array();
                        *sum = sum.low_half();
                    }
                }
            }
            for (sums, low) in sums.iter().zip(&mut results[0]) {
                sums[0].store(low);
                sums[1].store(&mut low[V::LANES..]);
            }
        }
        results
    }
}

#[inline(always)]
fn add_small_tile<V: Vector64>(
    s: Small<V>,
    mut out: BlockMut<u64>,
    rows: &[[u32; DEPTH]; ROWS],
    panel: &[V::Array],
) {
    let (cpu, mut sums) = (s.cpu(), [s.zero(); 2 * ROWS]);
    s.add_in_runs(
        &mut sums,
        0..panel.len(),
        #[inline(always)]
        |sums, run| accumulate(cpu, sums, rows, &panel[..run.end], run.start),
    );
    if out.rows() == ROWS && out.cols() == 2 * V::LANES {
        for (i, sums) in sums.chunks_exact(2).enumerate() {
            let row = &mut out.row_mut(i)[..2 * V::LANES];
            for (out, &sum) in arrays_mut::<V>(row).iter_mut().zip(sums) {
                *out = s.add_residues(s.finish(sum), V::new(cpu, *out)).to_array();
            }
        }
        return;
    }
    let mut spilled = [0; ROWS * MAX_TILE];
    for (slot, sum) in arrays_mut::<V>(&mut spilled).iter_mut().zip(sums) {
        *slot = sum.to_array();
    }
    for (i, sums) in arrays::<V>(&spilled).chunks(2).enumerate().take(out.rows()) {
        for (out, &sum) in out.row_mut(i).chunks_mut(V::LANES).zip(sums) {
            s.add_residues(s.finish(V::new(cpu, sum)), V::load_partial(cpu, out))
                .store_partial(out);
        }
    }
}

/// Adds the products from `start` to the end of `panel` to a tile, two sums for each row, without
/// reduction.
#[inline(always)]
fn accumulate<V: Vector64>(
    cpu: V::Cpu,
    sums: &mut [V],
    rows: &[[u32; DEPTH]; ROWS],
    panel: &[V::Array],
    start: usize,
) {
    // Seeing where the end comes from, LLVM would work it out anew in each round.
    let (start, panel) = black_box((start, panel));
    for k in start..panel.len().min(DEPTH) {
        let low = V::new(cpu, panel[k]);
        let high = low.high_half();
        for (i, row) in rows.iter().enumerate() {
            let x = V::splat_half(cpu, row[k]);
            sums[2 * i] = sums[2 * i] + x.mul_halves(low);
            sums[2 * i + 1] = sums[2 * i + 1] + x.mul_halves(high);
        }
    }
}
