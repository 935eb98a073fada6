//! Maps of bytes that are linear over GF(2): a product with a constant of GF(256), or with an 8 by
//! 8 matrix of bits.
//!
//! Such a map is the sum of two look-ups, one for each half of the byte, in tables of 16 bytes: two
//! shuffles for a whole vector. With GFNI, it is one instruction.

use bytemuck::{Pod, Zeroable};

use super::bytes::Bytes;
use super::pairs::{OnPairs, PairTransform};
use super::passes::Compiled;
use super::{BinaryModulus, BinaryVectors, matrix};
use crate::Platform;
use crate::lanes::Cpu;
use crate::lanes::scalar::Scalar;
use crate::platform::Token;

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
    /// The even bytes of two vectors and the odd ones, both in one order.
    fn unzip(self, vectors: [Self::Bytes; 2]) -> [Self::Bytes; 2];
    /// Undoes `unzip`.
    fn zip(self, planes: [Self::Bytes; 2]) -> [Self::Bytes; 2];
}

/// A linear map, in the form of the kernels that prepared it. All zeros are the zero map.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub struct Map(pub(super) [u64; 4]);

/// A way to apply maps to vectors.
pub(super) trait Mapper: Cpu {
    type Lanes: Shuffle;
    /// A map in registers.
    type Loaded: Copy;
    /// A vector, ready for any number of maps.
    type Operand: Copy;

    fn lanes(self) -> Self::Lanes;
    /// The map that takes `1 << i` to `columns[i]`.
    fn prepare(columns: [u8; 8]) -> Map;
    fn load(self, map: &Map) -> Self::Loaded;
    fn operand(self, x: Vector<Self>) -> Self::Operand;
    fn add_operands(self, x: Self::Operand, y: Self::Operand) -> Self::Operand;
    /// `sum + map(x)`.
    fn add_image(self, sum: Vector<Self>, map: Self::Loaded, x: Self::Operand) -> Vector<Self>;

    /// The image of one byte.
    #[inline(always)]
    fn image(self, map: &Map, x: u8) -> u8 {
        let x = self.operand(self.lanes().table([x; 16]));
        bytemuck::bytes_of(&self.add_image(Zeroable::zeroed(), self.load(map), x))[0]
    }
}

pub(super) type Vector<M> = <<M as Mapper>::Lanes as Shuffle>::Bytes;

impl<S: Shuffle> Mapper for S {
    type Lanes = S;
    type Loaded = [S::Bytes; 2];
    type Operand = [S::Bytes; 2];

    #[inline(always)]
    fn lanes(self) -> S {
        self
    }

    #[inline(always)]
    fn prepare(columns: [u8; 8]) -> Map {
        // A product puts a column in the entries whose index has that bit.
        const ENTRIES: [u64; 4] =
            [0x0100_0100_0100_0100, 0x0101_0000_0101_0000, 0x0101_0101 << 32, u64::MAX / 255];
        let term = |i: usize| ENTRIES[i % 4] * u64::from(columns[i]);
        let (low, high) = (term(0) ^ term(1) ^ term(2), term(4) ^ term(5) ^ term(6));
        Map([low, low ^ term(3), high, high ^ term(7)].map(u64::to_le))
    }

    #[inline(always)]
    fn load(self, map: &Map) -> [S::Bytes; 2] {
        let [low, high]: &[[u8; 16]; 2] = bytemuck::cast_ref(&map.0);
        [self.table(*low), self.table(*high)]
    }

    #[inline(always)]
    fn operand(self, x: S::Bytes) -> [S::Bytes; 2] {
        self.nibbles(x)
    }

    #[inline(always)]
    fn add_operands(self, x: [S::Bytes; 2], y: [S::Bytes; 2]) -> [S::Bytes; 2] {
        [self.xor(x[0], y[0]), self.xor(x[1], y[1])]
    }

    #[inline(always)]
    fn add_image(self, sum: S::Bytes, map: [S::Bytes; 2], x: [S::Bytes; 2]) -> S::Bytes {
        self.xor(sum, self.xor(self.look_up(map[0], x[0]), self.look_up(map[1], x[1])))
    }

    #[inline(always)]
    fn image(self, map: &Map, x: u8) -> u8 {
        let tables = bytemuck::bytes_of(&map.0);
        tables[usize::from(x & 15)] ^ tables[16 + usize::from(x >> 4)]
    }
}

/// The products with each byte, modulo a polynomial of degree at most 8.
pub(super) fn multiples<M: Mapper>(modulus: BinaryModulus) -> Box<[Map; 256]> {
    let mut maps = Box::new([Map::default(); 256]);
    for c in 1..256usize {
        // The maps are linear in c too.
        let (bit, rest) = (c & c.wrapping_neg(), c & (c - 1));
        maps[c] = match rest {
            0 => M::prepare(std::array::from_fn(|i| modulus.reduce((bit << i) as u128) as u8)),
            _ => Map(std::array::from_fn(|i| maps[bit].0[i] ^ maps[rest].0[i])),
        };
    }
    maps
}

/// All that runs on one way to apply maps.
pub trait ByteKernels: Send + Sync {
    /// The passes over a field of degree at most 8.
    fn field(&self, modulus: BinaryModulus) -> Box<dyn BinaryVectors<u8>>;
    /// The product with each element of such a field.
    fn multiples(&self, modulus: BinaryModulus) -> Box<[Map; 256]>;
    /// The additive transform over GF(2^16).
    fn pairs(&self) -> Box<dyn PairTransform>;

    /// Sets each output to the sum of the images of the `sources` from `offset` on, under its row of
    /// `maps`. The outputs have one length.
    fn combine(&self, outputs: &mut [&mut [u8]], maps: &[Map], sources: &[&[u8]], offset: usize);
    /// Transposes each 8 by 8 block of bits in eight rows of one length: bit `i` of a byte of row
    /// `j` changes places with bit `j` of that byte of row `i`.
    fn transpose(&self, rows: &mut [u64]);
    /// The maps of the first blocks of eight rows that have been through `transpose`.
    fn prepare(&self, maps: &mut [Map], transposed: &[u64]);
}

impl<M: Mapper> ByteKernels for M {
    fn field(&self, modulus: BinaryModulus) -> Box<dyn BinaryVectors<u8>> {
        Box::new(Compiled(Bytes { cpu: *self, multiples: multiples::<M>(modulus) }))
    }

    fn multiples(&self, modulus: BinaryModulus) -> Box<[Map; 256]> {
        multiples::<M>(modulus)
    }

    fn pairs(&self) -> Box<dyn PairTransform> {
        Box::new(OnPairs::new(*self))
    }

    fn combine(&self, outputs: &mut [&mut [u8]], maps: &[Map], sources: &[&[u8]], offset: usize) {
        matrix::combine(*self, outputs, maps, sources, offset);
    }

    fn transpose(&self, rows: &mut [u64]) {
        vectorized!(*self, matrix::transpose(rows));
    }

    fn prepare(&self, maps: &mut [Map], transposed: &[u64]) {
        vectorized!(*self, matrix::prepare::<M>(maps, transposed));
    }
}

/// The kernels for each way that `platform` and this CPU have, slowest first.
pub fn byte_kernels(platform: Platform) -> impl Iterator<Item = &'static dyn ByteKernels> {
    /// A proof has no size, so this allocates nothing.
    fn on(cpu: Option<impl Mapper>) -> Option<&'static dyn ByteKernels> {
        Some(Box::leak(Box::new(cpu?)))
    }
    #[cfg(target_arch = "x86_64")]
    use super::x86::{Gfni256, Gfni512, Shuffle512};
    let all = match platform.0 {
        Token::Scalar => [on(Some(Scalar)), None],
        #[cfg(target_arch = "x86_64")]
        Token::Avx2(cpu) => [on(Some(cpu)), on(Gfni256::detect(cpu))],
        #[cfg(target_arch = "x86_64")]
        Token::Avx512(cpu) => {
            let cpu = Shuffle512::new(cpu);
            [on(Some(cpu)), on(Gfni512::detect(cpu))]
        }
        #[cfg(target_arch = "aarch64")]
        Token::Neon(cpu) => [on(Some(cpu)), None],
    };
    all.into_iter().flatten()
}
