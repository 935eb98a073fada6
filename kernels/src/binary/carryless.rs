//! Fields of any degree up to 64, one element to a word: a carry-less product, and two more for
//! Barrett's reduction. Sums of products are reduced once.

use bytemuck::Pod;

use super::passes::Arithmetic;
use crate::lanes::Cpu;
use crate::lanes::scalar::Scalar;

/// The operations on 64-bit lanes of an instruction set with a carry-less multiplier.
pub(super) trait Carryless: Cpu {
    /// Two, four or eight lanes.
    type Words: Pod;

    /// The same multiplier on two lanes.
    type Narrow: Carryless;

    const LANES: usize = size_of::<Self::Words>() / 8;
    const IS_PORTABLE: bool = false;

    fn narrow(self) -> Self::Narrow;
    fn splat(self, x: u64) -> Self::Words;
    /// The two words in each pair of lanes.
    #[inline(always)]
    fn splat_digit(self, digit: [u64; 2]) -> Self::Words {
        super::passes::load([digit; 4].as_flattened())
    }
    fn xor(self, x: Self::Words, y: Self::Words) -> Self::Words;
    /// Shifts left by `count < 64`.
    fn shl(self, x: Self::Words, count: u32) -> Self::Words;
    /// Shifts right by `count < 64`.
    fn shr(self, x: Self::Words, count: u32) -> Self::Words;
    /// The 128-bit products of the even lanes, and those of the odd lanes.
    fn mul_wide(self, x: Self::Words, y: Self::Words) -> [Self::Words; 2];
    /// `mul_wide` of the first vectors, and the products of the second ones' even lanes.
    #[inline(always)]
    fn mul_three(self, x: [Self::Words; 2], y: [Self::Words; 2]) -> [Self::Words; 3] {
        let [even, odd] = self.mul_wide(x[0], y[0]);
        [even, odd, self.mul_wide(x[1], y[1])[0]]
    }
    /// The even lanes of both vectors in turn, and their odd lanes: of `mul_wide`, the low and the
    /// high words.
    fn digits(self, wide: [Self::Words; 2]) -> [Self::Words; 2];
    /// As `digits`, for groups of `group` lanes, where `1 < group < LANES`.
    fn exchange(self, _vectors: [Self::Words; 2], _group: usize) -> [Self::Words; 2] {
        unreachable!("two lanes have no such groups")
    }
    /// The last lane of `before`, and then all but the last of `x`.
    fn raise(self, before: Self::Words, x: Self::Words) -> Self::Words;
    /// The product of two words.
    fn mul_words(self, a: u64, b: u64) -> u128;
}

/// A polynomial `f` over GF(2), of degree 1 to 64, with its reciprocal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BinaryModulus {
    /// `64 - deg f`.
    shift: u32,
    /// `d - z^64`, for the normalized divisor `d = f z^shift`.
    tail: u64,
    /// `floor(z^128 / d) - z^64`.
    reciprocal: u64,
}

impl BinaryModulus {
    /// The polynomial with these bits as coefficients.
    pub fn new(polynomial: u128) -> Self {
        let shift = 64 - polynomial.ilog2();
        let tail = (polynomial << shift) as u64;
        let (mut remainder, mut reciprocal) = (tail, 0);
        for _ in 0..64 {
            let top = remainder >> 63;
            (remainder, reciprocal) = ((remainder << 1) ^ (top * tail), reciprocal << 1 | top);
        }
        Self { shift, tail, reciprocal }
    }

    /// The degree of `f`.
    #[inline]
    pub fn degree(self) -> u32 {
        64 - self.shift
    }

    /// The coefficients of `f`.
    pub fn polynomial(self) -> u128 {
        (1 << 64 | u128::from(self.tail)) >> self.shift
    }

    /// The largest remainder.
    #[inline]
    pub fn max(self) -> u64 {
        u64::MAX >> self.shift
    }

    /// `x mod f`, for `deg x < 64 + deg f`, in portable code.
    pub fn reduce(self, x: u128) -> u64 {
        self.reduce_shifted(Scalar, x << self.shift)
    }

    /// `x mod f`, given `x z^shift`. Over GF(2), Barrett's quotient is exact.
    #[inline(always)]
    fn reduce_shifted(self, cpu: impl Carryless, shifted: u128) -> u64 {
        let high = (shifted >> 64) as u64;
        let quotient = high ^ (cpu.mul_words(high, self.reciprocal) >> 64) as u64;
        (shifted ^ cpu.mul_words(quotient, self.tail)) as u64 >> self.shift
    }
}

pub(super) struct Barrett<C> {
    pub cpu: C,
    pub f: BinaryModulus,
}

/// Sums are kept times `z^shift`, which one operand of each product brings.
impl<C: Carryless> Arithmetic for Barrett<C> {
    type Cpu = C;
    type Word = u64;
    type V = C::Words;
    type Factor = C::Words;
    type Sum = [C::Words; 2];

    #[inline(always)]
    fn cpu(&self) -> C {
        self.cpu
    }

    #[inline(always)]
    fn product(&self, a: u64, b: u64) -> u64 {
        self.f.reduce_shifted(self.cpu, self.cpu.mul_words(a << self.f.shift, b))
    }

    #[inline(always)]
    fn add(&self, x: C::Words, y: C::Words) -> C::Words {
        self.cpu.xor(x, y)
    }

    #[inline(always)]
    fn factor(&self, c: u64) -> C::Words {
        self.cpu.splat(c << self.f.shift)
    }

    #[inline(always)]
    fn scale_add(&self, c: C::Words, x: C::Words, sum: Self::Sum) -> Self::Sum {
        let product = self.cpu.mul_wide(c, x);
        [self.cpu.xor(sum[0], product[0]), self.cpu.xor(sum[1], product[1])]
    }

    #[inline(always)]
    fn mul_add(&self, x: C::Words, y: C::Words, sum: Self::Sum) -> Self::Sum {
        self.scale_add(self.cpu.shl(x, self.f.shift), y, sum)
    }

    #[inline(always)]
    fn finish(&self, sum: Self::Sum) -> C::Words {
        let Self { cpu, f } = *self;
        let [low, high] = cpu.digits(sum);
        let quotient = cpu.xor(high, cpu.digits(cpu.mul_wide(high, cpu.splat(f.reciprocal)))[1]);
        cpu.shr(cpu.xor(low, cpu.digits(cpu.mul_wide(quotient, cpu.splat(f.tail)))[0]), f.shift)
    }
}
