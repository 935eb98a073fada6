//! The lane operations on x86-64: `pshufb`, GFNI, and `pclmulqdq` at each of its three widths.

use std::arch::asm;
use std::arch::x86_64::*;

use bytemuck::cast;

use super::carryless::Carryless;
use super::maps::{Map, Mapper, Shuffle};
use crate::lanes::Cpu;
use crate::lanes::avx2::Avx2;
use crate::lanes::avx512::Avx512;

/// The part of what [`Avx512`] proves that bytes need. Unlike that, it has no size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shuffle512(());

impl Shuffle512 {
    pub fn new(_: Avx512) -> Self {
        Self(())
    }
}

cpu!(Shuffle512, "avx512f,avx512bw,avx512vl");

macro_rules! shuffle {
    ($cpu:ty, $vector:ty: $broadcast:ident, $shuffle:ident, $splat:ident, $shr:ident, $xor:ident,
        $and:ident, $pack:ident, $lows:ident, $highs:ident) => {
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
                intrinsics!([$and(x, $splat(0x0F0F)), $and($shr::<4>(x), $splat(0x0F0F))])
            }

            #[inline(always)]
            fn xor(self, x: $vector, y: $vector) -> $vector {
                intrinsics!($xor(x, y))
            }

            #[inline(always)]
            fn and(self, x: $vector, y: $vector) -> $vector {
                intrinsics!($and(x, y))
            }

            #[inline(always)]
            fn unzip(self, [x, y]: [$vector; 2]) -> [$vector; 2] {
                intrinsics!([
                    $pack($and(x, $splat(0xFF)), $and(y, $splat(0xFF))),
                    $pack($shr::<8>(x), $shr::<8>(y)),
                ])
            }

            #[inline(always)]
            fn zip(self, [even, odd]: [$vector; 2]) -> [$vector; 2] {
                intrinsics!([$lows(even, odd), $highs(even, odd)])
            }
        }
    };
}

shuffle!(Avx2, __m256i: _mm256_broadcastsi128_si256, _mm256_shuffle_epi8, _mm256_set1_epi16,
    _mm256_srli_epi16, _mm256_xor_si256, _mm256_and_si256, _mm256_packus_epi16,
    _mm256_unpacklo_epi8, _mm256_unpackhi_epi8);
shuffle!(Shuffle512, __m512i: _mm512_broadcast_i32x4, _mm512_shuffle_epi8, _mm512_set1_epi16,
    _mm512_srli_epi16, _mm512_xor_si512, _mm512_and_si512, _mm512_packus_epi16,
    _mm512_unpacklo_epi8, _mm512_unpackhi_epi8);

cpufeatures::new!(gfni, "gfni");

/// The matrix as GFNI reads it: its rows are the bytes from the top down.
#[inline(always)]
fn affine_matrix(columns: [u8; 8]) -> u64 {
    let mut x = u64::from_le_bytes(columns);
    for (shift, mask) in
        [(7, 0x00AA_00AA_00AA_00AA), (14, 0x0000_CCCC_0000_CCCC), (28, 0xF0F0_F0F0)]
    {
        let difference = (x ^ x >> shift) & mask;
        x ^= difference ^ difference << shift;
    }
    x.swap_bytes()
}

macro_rules! affine {
    ($cpu:ident, $features:literal, $lanes:ty, $vector:ty: $splat:ident, $affine:ident) => {
        /// Proof of GFNI on vectors of this width.
        #[derive(Clone, Copy, Debug)]
        pub(super) struct $cpu($lanes);

        impl $cpu {
            pub fn detect(lanes: $lanes) -> Option<Self> {
                gfni::get().then_some(Self(lanes))
            }
        }

        cpu!($cpu, $features);

        impl Mapper for $cpu {
            type Lanes = $lanes;
            type Loaded = $vector;
            type Operand = $vector;

            #[inline(always)]
            fn lanes(self) -> $lanes {
                self.0
            }

            #[inline(always)]
            fn prepare(columns: [u8; 8]) -> Map {
                Map([affine_matrix(columns), 0, 0, 0])
            }

            #[inline(always)]
            fn load(self, map: &Map) -> $vector {
                intrinsics!($splat(map.0[0] as i64))
            }

            #[inline(always)]
            fn operand(self, x: $vector) -> $vector {
                x
            }

            #[inline(always)]
            fn add_operands(self, x: $vector, y: $vector) -> $vector {
                self.0.xor(x, y)
            }

            #[inline(always)]
            fn add_image(self, sum: $vector, map: $vector, x: $vector) -> $vector {
                self.0.xor(sum, intrinsics!($affine::<0>(x, map)))
            }
        }
    };
}

affine!(Gfni256, "avx2,gfni", Avx2, __m256i: _mm256_set1_epi64x, _mm256_gf2p8affine_epi64_epi8);
affine!(Gfni512, "avx512f,avx512bw,avx512vl,gfni", Shuffle512, __m512i:
    _mm512_set1_epi64, _mm512_gf2p8affine_epi64_epi8);

macro_rules! carryless {
    ($cpu:ident, $features:ident = [$($feature:tt),+], $vector:ty, $register:ident:
        $clmul:ident, $splat:ident, $xor:ident, $shl:ident, $shr:ident, $lows:ident, $highs:ident;
        $($shuffles:item)+) => {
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
            type Narrow = Clmul128;

            #[inline(always)]
            fn narrow(self) -> Clmul128 {
                Clmul128(())
            }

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

            #[inline(always)]
            fn mul_wide(self, x: $vector, y: $vector) -> [$vector; 2] {
                intrinsics!([$clmul::<0x00>(x, y), $clmul::<0x11>(x, y)])
            }

            /// AMD's CPUs take these from microcode, and lose a cycle whenever they return from it.
            /// The compiler would put other instructions between them.
            #[inline(always)]
            fn mul_three(self, x: [$vector; 2], y: [$vector; 2]) -> [$vector; 3] {
                #[inline]
                $(#[target_feature(enable = $feature)])+
                fn in_a_row(x: [$vector; 2], y: [$vector; 2]) -> [$vector; 3] {
                    let (low, high, middle);
                    // SAFETY: these instructions only compute registers, and are enabled here.
                    unsafe {
                        asm!(
                            "vpclmulqdq {0}, {3}, {4}, 0x00",
                            "vpclmulqdq {1}, {3}, {4}, 0x11",
                            "vpclmulqdq {2}, {5}, {6}, 0x00",
                            out($register) low, out($register) high, lateout($register) middle,
                            in($register) x[0], in($register) y[0], in($register) x[1], in($register) y[1],
                            options(pure, nomem, nostack, preserves_flags),
                        );
                    }
                    [low, high, middle]
                }
                intrinsics!(in_a_row(x, y))
            }

            #[inline(always)]
            fn digits(self, [even, odd]: [$vector; 2]) -> [$vector; 2] {
                intrinsics!([$lows(even, odd), $highs(even, odd)])
            }

            #[inline(always)]
            fn mul_words(self, a: u64, b: u64) -> u128 {
                cast(intrinsics!(_mm_clmulepi64_si128::<0>(cast([a, 0]), cast([b, 0]))))
            }

            $(#[inline(always)] $shuffles)+
        }
    };
}

carryless!(Clmul128, narrow = ["avx2", "pclmulqdq"], __m128i, xmm_reg:
    _mm_clmulepi64_si128, _mm_set1_epi64x, _mm_xor_si128, _mm_sllv_epi64, _mm_srlv_epi64,
    _mm_unpacklo_epi64, _mm_unpackhi_epi64;
    fn raise(self, before: __m128i, x: __m128i) -> __m128i {
        intrinsics!(_mm_alignr_epi8::<8>(x, before))
    }
);
carryless!(Clmul256, wide = ["avx2", "pclmulqdq", "vpclmulqdq"], __m256i, ymm_reg:
    _mm256_clmulepi64_epi128, _mm256_set1_epi64x, _mm256_xor_si256, _mm256_sllv_epi64,
    _mm256_srlv_epi64, _mm256_unpacklo_epi64, _mm256_unpackhi_epi64;
    fn raise(self, before: __m256i, x: __m256i) -> __m256i {
        intrinsics!(_mm256_alignr_epi8::<8>(x, _mm256_permute2x128_si256::<0x21>(before, x)))
    }
    fn exchange(self, [x, y]: [__m256i; 2], _: usize) -> [__m256i; 2] {
        intrinsics!([_mm256_permute2x128_si256::<0x20>(x, y), _mm256_permute2x128_si256::<0x31>(x, y)])
    }
);
carryless!(Clmul512, widest = ["avx512f", "avx2", "pclmulqdq", "vpclmulqdq"], __m512i, zmm_reg:
    _mm512_clmulepi64_epi128, _mm512_set1_epi64, _mm512_xor_si512, _mm512_sllv_epi64,
    _mm512_srlv_epi64, _mm512_unpacklo_epi64, _mm512_unpackhi_epi64;
    fn raise(self, before: __m512i, x: __m512i) -> __m512i {
        intrinsics!(_mm512_alignr_epi64::<7>(x, before))
    }
    fn exchange(self, [x, y]: [__m512i; 2], group: usize) -> [__m512i; 2] {
        let [even, odd]: [[u64; 8]; 2] = match group {
            2 => [[0, 1, 8, 9, 4, 5, 12, 13], [2, 3, 10, 11, 6, 7, 14, 15]],
            _ => [[0, 1, 2, 3, 8, 9, 10, 11], [4, 5, 6, 7, 12, 13, 14, 15]],
        };
        intrinsics!([
            _mm512_permutex2var_epi64(x, cast(even), y),
            _mm512_permutex2var_epi64(x, cast(odd), y),
        ])
    }
);
