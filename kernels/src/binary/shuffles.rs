//! Fields of at most 256 elements, one to a byte.
//!
//! Multiplying by a constant is linear over GF(2), so it is the sum of two look-ups, one for each
//! half of the byte, in tables of 16 bytes: two shuffles for a whole vector.

use bytemuck::Pod;

use super::passes::{Arithmetic, Compiled};
use super::{BinaryModulus, BinaryVectors};
use crate::Platform;
use crate::lanes::Cpu;

/// The operations on byte lanes of an instruction set.
pub(super) trait Shuffle: Cpu {
    type Bytes: Pod;

    /// The same 16 bytes in each group of 16 lanes.
    fn table(self, entries: [u8; 16]) -> Self::Bytes;
    /// `table[index]` in each lane, for indices below 16.
    fn look_up(self, table: Self::Bytes, index: Self::Bytes) -> Self::Bytes;
    /// The low and the high four bits of each lane.
    fn nibbles(self, x: Self::Bytes) -> [Self::Bytes; 2];
    fn xor(self, x: Self::Bytes, y: Self::Bytes) -> Self::Bytes;
    fn and(self, x: Self::Bytes, y: Self::Bytes) -> Self::Bytes;
}

/// The kernels for a field of degree at most 8.
pub fn byte_kernels(modulus: BinaryModulus, platform: Platform) -> Box<dyn BinaryVectors<u8>> {
    let mut multiples = Box::new([Multiples([[0; 16]; 2]); 256]);
    for c in 1..256usize {
        // The tables are linear in c too.
        let (bit, rest) = (c & c.wrapping_neg(), c & (c - 1));
        for (half, nibble) in (0..2).flat_map(|half| (0..16).map(move |nibble| (half, nibble))) {
            multiples[c].0[half][nibble] = match rest {
                0 => modulus.reduce(((nibble << (4 * half)) * bit) as u128) as u8,
                _ => multiples[bit].0[half][nibble] ^ multiples[rest].0[half][nibble],
            };
        }
    }
    dispatch!(platform, cpu => Box::new(Compiled(Shuffles { cpu, multiples })))
}

/// A constant times each low nibble and each high nibble.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Multiples([[u8; 16]; 2]);

struct Shuffles<S> {
    cpu: S,
    multiples: Box<[Multiples; 256]>,
}

/// For each bit of a nibble, the table that spreads it over a byte.
const BIT_MASKS: [[u8; 16]; 4] = {
    let (mut masks, mut i) = ([[0; 16]; 4], 0);
    while i < 64 {
        masks[i / 16][i % 16] = 0xff * ((i % 16) >> (i / 16) & 1) as u8;
        i += 1;
    }
    masks
};

impl<S: Shuffle> Arithmetic for Shuffles<S> {
    type Cpu = S;
    type Word = u8;
    type V = S::Bytes;
    type Factor = [S::Bytes; 2];
    type Sum = S::Bytes;

    #[inline(always)]
    fn cpu(&self) -> S {
        self.cpu
    }

    #[inline(always)]
    fn product(&self, a: u8, b: u8) -> u8 {
        let [low, high] = &self.multiples[usize::from(a)].0;
        low[usize::from(b & 15)] ^ high[usize::from(b >> 4)]
    }

    #[inline(always)]
    fn add(&self, x: S::Bytes, y: S::Bytes) -> S::Bytes {
        self.cpu.xor(x, y)
    }

    #[inline(always)]
    fn factor(&self, c: u8) -> [S::Bytes; 2] {
        let [low, high] = self.multiples[usize::from(c)].0;
        [self.cpu.table(low), self.cpu.table(high)]
    }

    #[inline(always)]
    fn scale_add(&self, c: [S::Bytes; 2], x: S::Bytes, sum: S::Bytes) -> S::Bytes {
        let (cpu, [low, high]) = (self.cpu, self.cpu.nibbles(x));
        cpu.xor(sum, cpu.xor(cpu.look_up(c[0], low), cpu.look_up(c[1], high)))
    }

    /// Adds `x z^bit` wherever `y` has that bit.
    #[inline(always)]
    fn mul_add(&self, x: S::Bytes, y: S::Bytes, mut sum: S::Bytes) -> S::Bytes {
        let (cpu, y) = (self.cpu, self.cpu.nibbles(y));
        for bit in 0..8 {
            let mask = cpu.look_up(cpu.table(BIT_MASKS[bit % 4]), y[bit / 4]);
            let term = self.scale_add(self.factor(1 << bit), x, bytemuck::Zeroable::zeroed());
            sum = cpu.xor(sum, cpu.and(term, mask));
        }
        sum
    }

    #[inline(always)]
    fn finish(&self, sum: S::Bytes) -> S::Bytes {
        sum
    }
}
