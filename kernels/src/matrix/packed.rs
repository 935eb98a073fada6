//! The dense product on the 32-bit vector multiplier.
//!
//! A residue is cut into one, two or three limbs. The limbs and their sums in pairs make 1, 3 or 6
//! *planes*, and by Karatsuba's identity the product is a fixed combination of the products of
//! like planes. A block of `b` is packed to stay in the second cache, four rows of `a` to stay in
//! the first, and a tile of four rows by two vectors is summed in registers.

use super::lanes::splat_half;
use super::{Block, BlockMut};
use crate::lanes::{Isa, Vector64, arrays, arrays_mut};
use crate::vectors::residues::{Residues, SMALL_LIMIT, Small};
use crate::{Modulus, Platform};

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

type Tile<V> = [[V; 2]; ROWS];

/// The dense product for one modulus.
#[derive(Clone, Copy, Debug)]
pub struct PackedProduct {
    n: Modulus,
    platform: Platform,
    planes: usize,
    limb_bits: u32,
    /// What the product of each plane counts for, and 2^32 times that.
    weights: [[u64; 2]; 6],
}

impl PackedProduct {
    /// The product modulo `n`.
    pub fn new(n: Modulus, platform: Platform) -> Self {
        let bits = u64::BITS - n.max().leading_zeros();
        let mut product = Self { n, platform, planes: 1, limb_bits: bits, weights: [[0; 2]; 6] };
        if n.max() >= SMALL_LIMIT - 1 {
            let limbs = if bits <= TWO_LIMB_BITS { 2 } else { 3 };
            product.planes = limbs * (limbs + 1) / 2;
            product.limb_bits = bits.div_ceil(limbs as u32);
            // a_i b_j + a_j b_i = (a_i + a_j) (b_i + b_j) - a_i b_i - a_j b_j.
            let power = |e: usize| n.pow(1 << product.limb_bits, e as u64);
            for (weights, &(i, j)) in product.weights.iter_mut().zip(&PLANES) {
                let others = (0..limbs).filter(|&k| i == j && k != i);
                let weight = others.fold(power(i + j), |weight, k| n.sub(weight, power(i + k)));
                *weights = [weight, n.mul(weight, n.reduce(1 << 32))];
            }
        }
        product
    }

    /// How many vector products one product of residues takes.
    pub fn planes(&self) -> usize {
        self.planes
    }

    /// The words of scratch space for a right operand of this shape.
    pub fn scratch_len(&self, inner: usize, cols: usize) -> usize {
        let breadth = cols.next_multiple_of(MAX_TILE).min(BREADTH / self.planes);
        self.planes * (ROWS * DEPTH + inner.min(DEPTH) * breadth) / 2
    }

    /// `out += a b`.
    pub fn add_to(&self, out: BlockMut<u64>, a: Block<u64>, b: Block<u64>, scratch: &mut [u64]) {
        dispatch!(self.platform, isa => self.on(isa, out, [a, b], scratch));
    }

    fn on<I: Isa>(&self, isa: I, out: BlockMut<u64>, [a, b]: [Block<u64>; 2], scratch: &mut [u64]) {
        match self.planes {
            1 => vectorized!(isa, self.product::<I::U64, 1>(isa, out, a, b, scratch)),
            3 => vectorized!(isa, self.product::<I::U64, 3>(isa, out, a, b, scratch)),
            _ => vectorized!(isa, self.product::<I::U64, 6>(isa, out, a, b, scratch)),
        }
    }

    #[inline(always)]
    fn product<V: Vector64, const P: usize>(
        &self,
        cpu: V::Cpu,
        mut out: BlockMut<u64>,
        a: Block<u64>,
        b: Block<u64>,
        scratch: &mut [u64],
    ) {
        let (strip, block) = scratch.split_at_mut(P * ROWS * DEPTH / 2);
        let strip: &mut [[[u32; DEPTH]; ROWS]] = bytemuck::cast_slice_mut(strip);
        let (block, width) = (arrays_mut::<V>(block), 2 * V::LANES);
        let small = Small::<V>::new(cpu, if P == 1 { self.n } else { Modulus::new(2) });
        // Sums of equal depth: a short last one would cost as much to reduce as a long one.
        let step = a.cols().div_ceil(a.cols().div_ceil(DEPTH).max(1)).max(1);
        for j in (0..b.cols()).step_by(BREADTH / P) {
            let cols = j..b.cols().min(j + BREADTH / P);
            for k in (0..a.cols()).step_by(step) {
                let inner = k..a.cols().min(k + step);
                self.pack_block::<V, P>(cpu, block, b.part(inner.clone(), cols.clone()));
                for i in (0..a.rows()).step_by(ROWS) {
                    let rows = i..a.rows().min(i + ROWS);
                    self.pack_strip::<V, P>(cpu, strip, a.part(rows.clone(), inner.clone()));
                    let panels = block.chunks_exact(P * inner.len());
                    for (j, panel) in cols.clone().step_by(width).zip(panels) {
                        let out = out.part_mut(rows.clone(), j..cols.end.min(j + width));
                        if P == 1 {
                            add_small_tile(small, self.n, out, &strip[0], panel);
                        } else {
                            self.add_limb_tile::<V, P>(cpu, out, strip, panel);
                        }
                    }
                }
            }
        }
    }

    /// The planes of the first vector of `words`, which zeros complete.
    #[inline(always)]
    fn split<V: Vector64, const P: usize>(&self, cpu: V::Cpu, words: &[u64]) -> [V; P] {
        let whole = words.len() >= V::LANES;
        let x = if whole { V::load(cpu, words) } else { V::load_partial(cpu, words) };
        let mut planes = [x; P];
        if P > 1 {
            let (bits, mask) = (self.limb_bits, V::splat(cpu, (1 << self.limb_bits) - 1));
            let limbs = [x & mask, x.shr(bits) & mask, x.shr(2 * bits)];
            for (plane, &(i, j)) in planes.iter_mut().zip(&PLANES) {
                *plane = if i == j { limbs[i] } else { limbs[i] + limbs[j] };
            }
        }
        planes
    }

    /// Lays out `b` by tile, plane and row. The two vectors of a row share one, half a word each.
    #[inline(always)]
    fn pack_block<V: Vector64, const P: usize>(
        &self,
        cpu: V::Cpu,
        block: &mut [V::Array],
        b: Block<u64>,
    ) {
        let depth = b.rows();
        for k in 0..depth {
            for (tile, words) in b.row(k).chunks(2 * V::LANES).enumerate() {
                let low = self.split::<V, P>(cpu, words);
                let high = self.split::<V, P>(cpu, words.get(V::LANES..).unwrap_or(&[]));
                for plane in 0..P {
                    let both = low[plane] | high[plane].shl(32);
                    block[(tile * P + plane) * depth + k] = both.to_array();
                }
            }
        }
    }

    /// Lays out `a` by plane and row. Rows that it lacks keep any values: their sums are not used.
    #[inline(always)]
    fn pack_strip<V: Vector64, const P: usize>(
        &self,
        cpu: V::Cpu,
        strip: &mut [[[u32; DEPTH]; ROWS]],
        a: Block<u64>,
    ) {
        for i in 0..a.rows() {
            for (k, words) in a.row(i).chunks(V::LANES).enumerate() {
                for (rows, plane) in strip[..P].iter_mut().zip(self.split::<V, P>(cpu, words)) {
                    plane.store(&mut rows[i][k * V::LANES..]);
                }
            }
        }
    }

    #[inline(always)]
    fn add_limb_tile<V: Vector64, const P: usize>(
        &self,
        cpu: V::Cpu,
        mut out: BlockMut<u64>,
        strip: &[[[u32; DEPTH]; ROWS]],
        panel: &[V::Array],
    ) {
        let (zero, depth) = ([[V::splat(cpu, 0); 2]; ROWS], panel.len() / P);
        let mut digits = [[[[0; MAX_TILE]; ROWS]; 2]; P];
        for (plane, [low, high]) in digits.iter_mut().enumerate() {
            // Limbs of 22 bits leave a whole sum below 2^54. Of two limbs, each product is at most
            // (2^31 - 2)^2, so 4 of them fit a word beside a low half.
            let largest =
                ((1u64 << self.limb_bits) - 1) << (PLANES[plane].0 != PLANES[plane].1) as u32;
            let terms = if P == 3 { (u64::MAX << 32) / (largest * largest) } else { u64::MAX };
            let terms = terms.min(DEPTH as u64) as usize;
            let (mut sums, mut k) = (zero, 0);
            let panel = &panel[plane * depth..][..depth];
            while k < depth {
                let end = depth.min(k + terms);
                sums = accumulate(cpu, sums, &strip[plane], &panel[..end], k);
                k = end;
                for i in 0..if P == 3 { ROWS } else { 0 } {
                    for (sum, high) in sums[i].iter_mut().zip(arrays_mut::<V>(&mut high[i])) {
                        *high = (V::new(cpu, *high) + sum.shr(32)).to_array();
                        *sum = sum.low_half();
                    }
                }
            }
            for (sums, low) in sums.iter().zip(low) {
                sums[0].store(low);
                sums[1].store(&mut low[V::LANES..]);
            }
        }
        // At most six digits below 2^54, each times a residue, and one more residue.
        for i in 0..out.rows().min(ROWS) {
            for (j, out) in out.row_mut(i).iter_mut().enumerate().take(MAX_TILE) {
                let mut sum = u128::from(*out);
                for (digits, weights) in digits.iter().zip(&self.weights) {
                    for d in 0..if P == 3 { 2 } else { 1 } {
                        sum += u128::from(digits[d][i][j]) * u128::from(weights[d]);
                    }
                }
                // The sum is below 2^57 n.
                *out = self.n.reduce_wide(sum);
            }
        }
    }
}

/// The limbs that make each plane: one, or the sum of two.
const PLANES: [(usize, usize); 6] = [(0, 0), (1, 1), (0, 1), (2, 2), (0, 2), (1, 2)];

#[inline(always)]
fn add_small_tile<V: Vector64>(
    r: Small<V>,
    n: Modulus,
    mut out: BlockMut<u64>,
    rows: &[[u32; DEPTH]; ROWS],
    panel: &[V::Array],
) {
    let (cpu, n) = (r.cpu(), V::splat(r.cpu(), n.get()));
    let (mut sums, mut k) = ([[r.zero(); 2]; ROWS], 0);
    loop {
        let end = panel.len().min(k + r.terms());
        sums = accumulate(cpu, sums, rows, &panel[..end], k);
        if end == panel.len() {
            break;
        }
        k = end;
        for sum in sums.as_flattened_mut() {
            *sum = r.fold(*sum);
        }
    }
    if out.rows() == ROWS && out.cols() == 2 * V::LANES {
        for (i, sums) in sums.into_iter().enumerate() {
            let row = &mut out.row_mut(i)[..2 * V::LANES];
            for (out, sum) in arrays_mut::<V>(row).iter_mut().zip(sums) {
                *out = (r.finish(sum) + V::new(cpu, *out)).reduce_once(n).to_array();
            }
        }
        return;
    }
    let mut spilled = [0; ROWS * MAX_TILE];
    for (slot, sum) in arrays_mut::<V>(&mut spilled).iter_mut().zip(sums.as_flattened()) {
        *slot = sum.to_array();
    }
    for (i, sums) in arrays::<V>(&spilled).chunks(2).enumerate().take(out.rows()) {
        for (out, &sum) in out.row_mut(i).chunks_mut(V::LANES).zip(sums) {
            let total = r.finish(V::new(cpu, sum)) + V::load_partial(cpu, out);
            total.reduce_once(n).store_partial(out);
        }
    }
}

/// Adds the products from `start` to the end of `panel` to `sums`, without reduction.
#[inline(always)]
fn accumulate<V: Vector64>(
    cpu: V::Cpu,
    mut sums: Tile<V>,
    rows: &[[u32; DEPTH]; ROWS],
    panel: &[V::Array],
    start: usize,
) -> Tile<V> {
    for k in start..panel.len().min(DEPTH) {
        let low = V::new(cpu, panel[k]);
        let high = low.high_half();
        for (sums, row) in sums.iter_mut().zip(rows) {
            let x = splat_half::<V>(cpu, row[k]);
            *sums = [sums[0] + x.mul_halves(low), sums[1] + x.mul_halves(high)];
        }
    }
    sums
}
