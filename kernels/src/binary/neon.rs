//! The lane operations on NEON: `tbl`, and `pmull` where the CPU has it.

use std::arch::aarch64::*;

use bytemuck::cast;

use super::carryless::Carryless;
use super::maps::Shuffle;
use crate::lanes::Cpu;
use crate::lanes::neon::Neon;

impl Shuffle for Neon {
    type Bytes = uint8x16_t;

    #[inline(always)]
    fn table(self, entries: [u8; 16]) -> uint8x16_t {
        cast(entries)
    }

    #[inline(always)]
    fn look_up(self, table: uint8x16_t, index: uint8x16_t) -> uint8x16_t {
        intrinsics!(vqtbl1q_u8(table, index))
    }

    #[inline(always)]
    fn nibbles(self, x: uint8x16_t) -> [uint8x16_t; 2] {
        intrinsics!([vandq_u8(x, vdupq_n_u8(15)), vshrq_n_u8::<4>(x)])
    }

    #[inline(always)]
    fn xor(self, x: uint8x16_t, y: uint8x16_t) -> uint8x16_t {
        intrinsics!(veorq_u8(x, y))
    }

    #[inline(always)]
    fn and(self, x: uint8x16_t, y: uint8x16_t) -> uint8x16_t {
        intrinsics!(vandq_u8(x, y))
    }

    #[inline(always)]
    fn unzip(self, [x, y]: [uint8x16_t; 2]) -> [uint8x16_t; 2] {
        intrinsics!([vuzp1q_u8(x, y), vuzp2q_u8(x, y)])
    }

    #[inline(always)]
    fn zip(self, [even, odd]: [uint8x16_t; 2]) -> [uint8x16_t; 2] {
        intrinsics!([vzip1q_u8(even, odd), vzip2q_u8(even, odd)])
    }
}

// Rust's `aes` stands for the AES and the PMULL instructions together.
cpufeatures::new!(features, "aes");

/// Proof of NEON with the 64-bit polynomial multiplier.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pmull(());

impl Pmull {
    pub fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }
}

impl Cpu for Pmull {
    #[inline(always)]
    fn run<T>(self, f: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "neon,aes")]
        fn enabled<T>(f: impl FnOnce() -> T) -> T {
            f()
        }
        // SAFETY: `self` proves the features.
        unsafe { enabled(f) }
    }
}

// These intrinsics inline only into a function that enables their feature itself.
#[inline]
#[target_feature(enable = "neon,aes")]
fn pmull(a: u64, b: u64) -> u128 {
    vmull_p64(a, b)
}

#[inline]
#[target_feature(enable = "neon,aes")]
fn pmull_lanes(x: uint64x2_t, y: uint64x2_t) -> [uint64x2_t; 2] {
    let first = vmull_p64(vgetq_lane_u64::<0>(x), vgetq_lane_u64::<0>(y));
    [cast(first), cast(vmull_high_p64(vreinterpretq_p64_u64(x), vreinterpretq_p64_u64(y)))]
}

impl Carryless for Pmull {
    type Words = uint64x2_t;
    type Narrow = Self;

    #[inline(always)]
    fn narrow(self) -> Self {
        self
    }

    #[inline(always)]
    fn splat(self, x: u64) -> uint64x2_t {
        intrinsics!(vdupq_n_u64(x))
    }

    #[inline(always)]
    fn xor(self, x: uint64x2_t, y: uint64x2_t) -> uint64x2_t {
        intrinsics!(veorq_u64(x, y))
    }

    #[inline(always)]
    fn shl(self, x: uint64x2_t, count: u32) -> uint64x2_t {
        intrinsics!(vshlq_u64(x, vdupq_n_s64(count.into())))
    }

    #[inline(always)]
    fn shr(self, x: uint64x2_t, count: u32) -> uint64x2_t {
        intrinsics!(vshlq_u64(x, vdupq_n_s64(-i64::from(count))))
    }

    #[inline(always)]
    fn mul_wide(self, x: uint64x2_t, y: uint64x2_t) -> [uint64x2_t; 2] {
        intrinsics!(pmull_lanes(x, y))
    }

    #[inline(always)]
    fn digits(self, [first, second]: [uint64x2_t; 2]) -> [uint64x2_t; 2] {
        intrinsics!([vzip1q_u64(first, second), vzip2q_u64(first, second)])
    }

    #[inline(always)]
    fn raise(self, before: uint64x2_t, x: uint64x2_t) -> uint64x2_t {
        intrinsics!(vextq_u64::<1>(before, x))
    }

    #[inline(always)]
    fn mul_words(self, a: u64, b: u64) -> u128 {
        intrinsics!(pmull(a, b))
    }
}
