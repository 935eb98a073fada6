//! The lane operations in portable code.

use std::array::from_fn;

use super::carryless::Carryless;
use super::maps::Shuffle;
use crate::lanes::scalar::Scalar;

impl Shuffle for Scalar {
    type Bytes = [u8; 16];

    #[inline(always)]
    fn table(self, entries: [u8; 16]) -> [u8; 16] {
        entries
    }

    #[inline]
    fn look_up(self, table: [u8; 16], mut index: [u8; 16]) -> [u8; 16] {
        index.iter_mut().for_each(|i| *i = table[usize::from(*i & 15)]);
        index
    }

    #[inline(always)]
    fn nibbles(self, x: [u8; 16]) -> [[u8; 16]; 2] {
        [self.and(x, [15; 16]), self.and((u128::from_ne_bytes(x) >> 4).to_ne_bytes(), [15; 16])]
    }

    #[inline(always)]
    fn xor(self, x: [u8; 16], y: [u8; 16]) -> [u8; 16] {
        (u128::from_ne_bytes(x) ^ u128::from_ne_bytes(y)).to_ne_bytes()
    }

    #[inline(always)]
    fn and(self, x: [u8; 16], y: [u8; 16]) -> [u8; 16] {
        (u128::from_ne_bytes(x) & u128::from_ne_bytes(y)).to_ne_bytes()
    }

    #[inline]
    fn unzip(self, vectors: [[u8; 16]; 2]) -> [[u8; 16]; 2] {
        from_fn(|plane| from_fn(|i| vectors.as_flattened()[2 * i + plane]))
    }

    #[inline]
    fn zip(self, planes: [[u8; 16]; 2]) -> [[u8; 16]; 2] {
        from_fn(|half| from_fn(|i| planes[i % 2][8 * half + i / 2]))
    }
}

impl Carryless for Scalar {
    type Words = [u64; 2];
    type Narrow = Self;

    const IS_PORTABLE: bool = true;

    #[inline(always)]
    fn narrow(self) -> Self {
        self
    }

    #[inline(always)]
    fn splat(self, x: u64) -> [u64; 2] {
        [x; 2]
    }

    #[inline(always)]
    fn xor(self, x: [u64; 2], y: [u64; 2]) -> [u64; 2] {
        [x[0] ^ y[0], x[1] ^ y[1]]
    }

    #[inline(always)]
    fn shl(self, x: [u64; 2], count: u32) -> [u64; 2] {
        [x[0] << count, x[1] << count]
    }

    #[inline(always)]
    fn shr(self, x: [u64; 2], count: u32) -> [u64; 2] {
        [x[0] >> count, x[1] >> count]
    }

    #[inline(always)]
    fn mul_wide(self, x: [u64; 2], y: [u64; 2]) -> [[u64; 2]; 2] {
        let (even, odd) = (self.mul_words(x[0], y[0]), self.mul_words(x[1], y[1]));
        [[even as u64, (even >> 64) as u64], [odd as u64, (odd >> 64) as u64]]
    }

    #[inline(always)]
    fn digits(self, [x, y]: [[u64; 2]; 2]) -> [[u64; 2]; 2] {
        [[x[0], y[0]], [x[1], y[1]]]
    }

    #[inline(always)]
    fn raise(self, before: [u64; 2], x: [u64; 2]) -> [u64; 2] {
        [before[1], x[0]]
    }

    /// Integer products of every fifth bit. At most 13 ones meet in a column, and their sum fits
    /// the five bits up to the next.
    fn mul_words(self, a: u64, b: u64) -> u128 {
        const COMB: u128 = 0x2108_4210_8421_0842_1084_2108_4210_8421;
        let teeth = |x: u64| from_fn::<_, 5, _>(|i| u128::from(x & (COMB as u64) << i));
        let (a, b) = (teeth(a), teeth(b));
        let mut product = 0;
        for k in 0..5 {
            let mut columns = 0;
            for i in 0..5 {
                columns ^= a[i] * b[(5 + k - i) % 5];
            }
            product |= columns & COMB << k;
        }
        product
    }
}
