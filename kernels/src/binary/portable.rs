//! The lane operations in portable code.

use std::array::from_fn;

use super::carryless::Carryless;
use super::shuffles::Shuffle;
use crate::lanes::scalar::Scalar;

impl Shuffle for Scalar {
    type Bytes = [u8; 16];

    #[inline(always)]
    fn table(self, entries: [u8; 16]) -> [u8; 16] {
        entries
    }

    #[inline(always)]
    fn look_up(self, table: [u8; 16], index: [u8; 16]) -> [u8; 16] {
        from_fn(|i| table[usize::from(index[i] & 15)])
    }

    #[inline(always)]
    fn nibbles(self, x: [u8; 16]) -> [[u8; 16]; 2] {
        [from_fn(|i| x[i] & 15), from_fn(|i| x[i] >> 4)]
    }

    #[inline(always)]
    fn xor(self, x: [u8; 16], y: [u8; 16]) -> [u8; 16] {
        from_fn(|i| x[i] ^ y[i])
    }

    #[inline(always)]
    fn and(self, x: [u8; 16], y: [u8; 16]) -> [u8; 16] {
        from_fn(|i| x[i] & y[i])
    }
}

impl Carryless for Scalar {
    type Words = u64;

    #[inline(always)]
    fn splat(self, x: u64) -> u64 {
        x
    }

    #[inline(always)]
    fn xor(self, x: u64, y: u64) -> u64 {
        x ^ y
    }

    #[inline(always)]
    fn shl(self, x: u64, count: u32) -> u64 {
        x << count
    }

    #[inline(always)]
    fn shr(self, x: u64, count: u32) -> u64 {
        x >> count
    }

    #[inline(always)]
    fn mul_wide(self, x: u64, y: u64) -> [u64; 2] {
        let product = self.mul_words(x, y);
        [product as u64, (product >> 64) as u64]
    }

    #[inline(always)]
    fn digits(self, wide: [u64; 2]) -> [u64; 2] {
        wide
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
