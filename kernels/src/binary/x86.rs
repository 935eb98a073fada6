//! The lane operations on x86-64: `pshufb`, and `pclmulqdq` at each of its three widths.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::carryless::Carryless;
use super::shuffles::Shuffle;
use crate::lanes::Cpu;
use crate::lanes::avx2::Avx2;
use crate::lanes::avx512::Avx512;

macro_rules! shuffle {
    ($cpu:ty, $vector:ty: $broadcast:ident, $shuffle:ident, $splat:ident, $shr:ident, $xor:ident, $and:ident) => {
        impl Shuffle for $cpu {
            type Bytes = $vector;

            #[inline(always)]
            fn table(self, entries: [u8; 16]) -> $vector {
                intrinsics!($broadcast(cast(entries)))
            }

            #[inline(always)]
            fn look_up(self, table: $vector, index: $vector) -> $vector {
                intrinsics!($shuffle(table, index))
            }

            #[inline(always)]
            fn nibbles(self, x: $vector) -> [$vector; 2] {
                intrinsics!([$and(x, $splat(15)), $and($shr::<4>(x), $splat(15))])
            }

            #[inline(always)]
            fn xor(self, x: $vector, y: $vector) -> $vector {
                intrinsics!($xor(x, y))
            }

            #[inline(always)]
            fn and(self, x: $vector, y: $vector) -> $vector {
                intrinsics!($and(x, y))
            }
        }
    };
}

shuffle!(Avx2, __m256i: _mm256_broadcastsi128_si256, _mm256_shuffle_epi8, _mm256_set1_epi8,
    _mm256_srli_epi16, _mm256_xor_si256, _mm256_and_si256);
shuffle!(Avx512, __m512i: _mm512_broadcast_i32x4, _mm512_shuffle_epi8, _mm512_set1_epi8,
    _mm512_srli_epi16, _mm512_xor_si512, _mm512_and_si512);

macro_rules! carryless {
    ($cpu:ident, $features:ident = [$($feature:tt),+], $vector:ty:
        $clmul:ident, $splat:ident, $xor:ident, $shl:ident, $shr:ident, $lows:ident, $highs:ident) => {
        cpufeatures::new!($features, $($feature),+);

        /// Proof of a carry-less multiplier of this width.
        #[derive(Clone, Copy, Debug)]
        pub(super) struct $cpu(());

        impl $cpu {
            pub fn detect() -> Option<Self> {
                $features::get().then_some(Self(()))
            }
        }

        impl Cpu for $cpu {
            #[inline(always)]
            fn run<T>(self, f: impl FnOnce() -> T) -> T {
                $(#[target_feature(enable = $feature)])+
                fn enabled<T>(f: impl FnOnce() -> T) -> T {
                    f()
                }
                // SAFETY: `self` proves the features.
                unsafe { enabled(f) }
            }
        }

        impl Carryless for $cpu {
            type Words = $vector;

            #[inline(always)]
            fn splat(self, x: u64) -> $vector {
                intrinsics!($splat(x as i64))
            }

            #[inline(always)]
            fn xor(self, x: $vector, y: $vector) -> $vector {
                intrinsics!($xor(x, y))
            }

            #[inline(always)]
            fn shl(self, x: $vector, count: u32) -> $vector {
                intrinsics!($shl(x, self.splat(count.into())))
            }

            #[inline(always)]
            fn shr(self, x: $vector, count: u32) -> $vector {
                intrinsics!($shr(x, self.splat(count.into())))
            }

            /// The even lanes' products, and the odd lanes'.
            #[inline(always)]
            fn mul_wide(self, x: $vector, y: $vector) -> [$vector; 2] {
                intrinsics!([$clmul::<0x00>(x, y), $clmul::<0x11>(x, y)])
            }

            #[inline(always)]
            fn digits(self, [even, odd]: [$vector; 2]) -> [$vector; 2] {
                intrinsics!([$lows(even, odd), $highs(even, odd)])
            }

            #[inline(always)]
            fn mul_words(self, a: u64, b: u64) -> u128 {
                cast(intrinsics!(_mm_clmulepi64_si128::<0>(cast([a, 0]), cast([b, 0]))))
            }
        }
    };
}

carryless!(Clmul128, narrow = ["avx2", "pclmulqdq"], __m128i:
    _mm_clmulepi64_si128, _mm_set1_epi64x, _mm_xor_si128, _mm_sllv_epi64, _mm_srlv_epi64,
    _mm_unpacklo_epi64, _mm_unpackhi_epi64);
carryless!(Clmul256, wide = ["avx2", "pclmulqdq", "vpclmulqdq"], __m256i:
    _mm256_clmulepi64_epi128, _mm256_set1_epi64x, _mm256_xor_si256, _mm256_sllv_epi64,
    _mm256_srlv_epi64, _mm256_unpacklo_epi64, _mm256_unpackhi_epi64);
carryless!(Clmul512, widest = ["avx512f", "pclmulqdq", "vpclmulqdq"], __m512i:
    _mm512_clmulepi64_epi128, _mm512_set1_epi64, _mm512_xor_si512, _mm512_sllv_epi64,
    _mm512_srlv_epi64, _mm512_unpacklo_epi64, _mm512_unpackhi_epi64);
