//! A matrix of maps times a column of byte strings: the parity of shards, and with 8 by 8 blocks as
//! the maps, the product of packed matrices.

use std::array::from_fn;

use bytemuck::Zeroable;

use super::maps::{Map, Mapper, Vector};
use super::passes::{load, store};

/// The outputs that share each load of a source. With two vectors each, they fill 16 registers.
const GROUP: usize = 4;

/// Where several groups read the sources, they take turns on strips of so many bytes in all.
const SHARED_BYTES: usize = 1 << 18;

/// See [`ByteKernels::combine`](super::ByteKernels::combine).
pub(super) fn combine<M: Mapper>(
    cpu: M,
    outputs: &mut [&mut [u8]],
    maps: &[Map],
    sources: &[&[u8]],
    offset: usize,
) {
    let (len, count) = (outputs.first().map_or(0, |out| out.len()), sources.len());
    let strip = if outputs.len() > GROUP { SHARED_BYTES / count.max(1) } else { len };
    let strip = strip.max(1).next_multiple_of(512);
    for start in (0..len).step_by(strip) {
        for (i, outputs) in outputs.chunks_mut(GROUP).enumerate() {
            let job = Job { cpu, maps: &maps[i * GROUP * count..], sources, offset };
            let range = [start, len.min(start + strip)];
            match outputs.len() {
                1 => vectorized!(cpu, job.group::<1>(outputs, range)),
                2 => vectorized!(cpu, job.group::<2>(outputs, range)),
                3 => vectorized!(cpu, job.group::<3>(outputs, range)),
                _ => vectorized!(cpu, job.group::<GROUP>(outputs, range)),
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Job<'a, M> {
    cpu: M,
    maps: &'a [Map],
    sources: &'a [&'a [u8]],
    offset: usize,
}

impl<M: Mapper> Job<'_, M> {
    #[inline(always)]
    fn group<const N: usize>(self, outputs: &mut [&mut [u8]], [mut at, end]: [usize; 2]) {
        let lanes = size_of::<Vector<M>>();
        while at + 2 * lanes <= end {
            self.tile::<N, 2>(outputs, at, 2 * lanes);
            at += 2 * lanes;
        }
        while at < end {
            // The last vector overlaps the one before, if there is one.
            at = at.min(end.saturating_sub(lanes));
            self.tile::<N, 1>(outputs, at, lanes.min(end - at));
            at += lanes;
        }
    }

    /// The `len` bytes from `at` on of `N` outputs, in `V` vectors each.
    #[inline(always)]
    fn tile<const N: usize, const V: usize>(
        self,
        outputs: &mut [&mut [u8]],
        at: usize,
        len: usize,
    ) {
        let (Self { cpu, sources, .. }, lanes) = (self, size_of::<Vector<M>>());
        let rows: [_; N] = from_fn(|i| &self.maps[i * sources.len()..][..sources.len()]);
        let mut sums = [[Vector::<M>::zeroed(); V]; N];
        for (j, source) in sources.iter().enumerate() {
            let bytes = &source[self.offset + at..self.offset + at + len];
            let mut operands = [cpu.operand(load(bytes)); V];
            for (v, operand) in operands.iter_mut().enumerate().skip(1) {
                *operand = cpu.operand(load(&bytes[v * lanes..]));
            }
            for (sums, row) in sums.iter_mut().zip(rows) {
                let map = cpu.load(&row[j]);
                for (sum, operand) in sums.iter_mut().zip(operands) {
                    *sum = cpu.add_image(*sum, map, operand);
                }
            }
        }
        for (sums, out) in sums.iter().zip(&mut outputs[..N]) {
            for (v, &sum) in sums.iter().enumerate() {
                store(sum, &mut out[at..at + len][v * lanes..]);
            }
        }
    }
}

/// See [`ByteKernels::transpose`](super::ByteKernels::transpose).
#[inline(always)]
pub(super) fn transpose(rows: &mut [u64]) {
    let len = rows.len() / 8;
    let whole = len / 4 * 4;
    for at in (0..whole).step_by(4) {
        transpose_words::<4>(rows, len, at);
    }
    for at in whole..len {
        transpose_words::<1>(rows, len, at);
    }
}

/// Three rounds exchange the corners of blocks of 8, 4 and 2 bits.
#[inline(always)]
fn transpose_words<const N: usize>(rows: &mut [u64], len: usize, at: usize) {
    let mut words = [[0; N]; 8];
    for (i, words) in words.iter_mut().enumerate() {
        words.copy_from_slice(&rows[i * len + at..][..N]);
    }
    exchange_corners::<N, 4>(&mut words);
    exchange_corners::<N, 2>(&mut words);
    exchange_corners::<N, 1>(&mut words);
    for (i, words) in words.iter().enumerate() {
        rows[i * len + at..][..N].copy_from_slice(words);
    }
}

#[inline(always)]
fn exchange_corners<const N: usize, const SIDE: usize>(words: &mut [[u64; N]; 8]) {
    let mask = u64::MAX / ((1 << SIDE) + 1);
    for pair in 0..4 {
        let row = pair + pair / SIDE * SIDE;
        let (upper, lower) = words.split_at_mut(row + SIDE);
        for (x, y) in upper[row].iter_mut().zip(&mut lower[0]) {
            let difference = (*x >> SIDE ^ *y) & mask;
            (*x, *y) = (*x ^ difference << SIDE, *y ^ difference);
        }
    }
}

/// See [`ByteKernels::prepare`](super::ByteKernels::prepare).
#[inline(always)]
pub(super) fn prepare<M: Mapper>(maps: &mut [Map], transposed: &[u64]) {
    let bytes: &[u8] = bytemuck::cast_slice(transposed);
    let columns: [_; 8] = from_fn(|i| &bytes[i * transposed.len()..][..transposed.len()]);
    let in_word = if cfg!(target_endian = "big") { 7 } else { 0 };
    for (j, map) in maps.iter_mut().enumerate() {
        *map = M::prepare(from_fn(|i| columns[i][j ^ in_word]));
    }
}
