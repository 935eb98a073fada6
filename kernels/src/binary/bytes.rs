//! Fields of at most 256 elements, one to a byte. A product with a constant is a linear map.

use bytemuck::Zeroable;

use super::maps::{Map, Mapper, Shuffle, Vector};
use super::passes::Arithmetic;

pub(super) struct Bytes<M> {
    pub cpu: M,
    pub multiples: Box<[Map; 256]>,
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

impl<M: Mapper> Arithmetic for Bytes<M> {
    type Cpu = M;
    type Word = u8;
    type V = Vector<M>;
    type Factor = M::Loaded;
    type Sum = Vector<M>;

    #[inline(always)]
    fn cpu(&self) -> M {
        self.cpu
    }

    #[inline(always)]
    fn product(&self, a: u8, b: u8) -> u8 {
        self.cpu.image(&self.multiples[usize::from(a)], b)
    }

    #[inline(always)]
    fn add(&self, x: Self::V, y: Self::V) -> Self::V {
        self.cpu.lanes().xor(x, y)
    }

    #[inline(always)]
    fn factor(&self, c: u8) -> M::Loaded {
        self.cpu.load(&self.multiples[usize::from(c)])
    }

    #[inline(always)]
    fn scale_add(&self, c: M::Loaded, x: Self::V, sum: Self::V) -> Self::V {
        self.cpu.add_image(sum, c, self.cpu.operand(x))
    }

    /// Adds `x z^bit` wherever `y` has that bit.
    #[inline(always)]
    fn mul_add(&self, x: Self::V, y: Self::V, mut sum: Self::V) -> Self::V {
        let lanes = self.cpu.lanes();
        let y = lanes.nibbles(y);
        for bit in 0..8 {
            let mask = lanes.look_up(lanes.table(BIT_MASKS[bit % 4]), y[bit / 4]);
            let term = self.scale_add(self.factor(1 << bit), x, Zeroable::zeroed());
            sum = lanes.xor(sum, lanes.and(term, mask));
        }
        sum
    }

    #[inline(always)]
    fn finish(&self, sum: Self::V) -> Self::V {
        sum
    }
}
