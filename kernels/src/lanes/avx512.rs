//! AVX-512: 16 lanes of 32 bits, 8 of 64, and with IFMA a 52-bit multiplier for those 8.

use std::arch::asm;
use std::arch::x86_64::*;

use bytemuck::cast;

use super::{Cpu, Factor, Floats, Halves, Isa, Vector, Vector64, partial_products};

cpufeatures::new!(features, "avx512f", "avx512dq", "avx512bw", "avx512vl", "avx2", "fma", "bmi2");
cpufeatures::new!(ifma, "avx512ifma");

/// Proof of AVX-512 F, DQ, BW and VL, of all that `Avx2` proves, and of IFMA if asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx512<const IFMA: bool>(());

#[derive(Clone, Copy, Debug)]
pub(crate) struct U32x16(__m512i);
#[derive(Clone, Copy, Debug)]
pub(crate) struct U64x8(__m512i);
/// 64-bit lanes whose products see only the low 52 bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct U52x8(__m512i);
#[derive(Clone, Copy, Debug)]
pub(crate) struct F64x8(__m512d);

impl<const IFMA: bool> Avx512<IFMA> {
    pub fn detect() -> Option<Self> {
        (features::get() && (!IFMA || ifma::get())).then_some(Self(()))
    }
}

impl<const IFMA: bool> Cpu for Avx512<IFMA> {
    #[inline(always)]
    fn run<T>(self, f: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512dq,avx512bw,avx512vl,bmi2")]
        fn enabled<T>(f: impl FnOnce() -> T) -> T {
            f()
        }
        #[target_feature(enable = "avx512f,avx512dq,avx512bw,avx512vl,bmi2,avx512ifma")]
        fn enabled_with_ifma<T>(f: impl FnOnce() -> T) -> T {
            f()
        }
        // SAFETY: `self` proves the features.
        unsafe { if IFMA { enabled_with_ifma(f) } else { enabled(f) } }
    }
}

impl Isa for Avx512<false> {
    type U32 = U32x16;
    type U64 = U64x8;
    type Long = U64x8;
}

operators!(U32x16: Add::add = _mm512_add_epi32, Sub::sub = _mm512_sub_epi32);
operators!(U32x16: BitOr::bitor = _mm512_or_si512);
operators!(U64x8: Add::add = _mm512_add_epi64, Sub::sub = _mm512_sub_epi64);
operators!(U64x8: BitOr::bitor = _mm512_or_si512, BitAnd::bitand = _mm512_and_si512);
operators!(U52x8: Add::add = _mm512_add_epi64, Sub::sub = _mm512_sub_epi64);
operators!(U52x8: BitOr::bitor = _mm512_or_si512);
operators!(F64x8: Add::add = _mm512_add_pd, Sub::sub = _mm512_sub_pd, Mul::mul = _mm512_mul_pd);

/// Implements `shuffle` as an interleaving of the two vectors, and `unshuffle` as its inverse.
macro_rules! interleavings {
    ($permute:ident) => {
        #[inline(always)]
        fn shuffle([a, b]: [Self; 2], _step: u32) -> [Self; 2] {
            let [low, high] = interleavings!(@indices i => i / 2 + i % 2 * Self::LANES);
            intrinsics!([Self($permute(a.0, low, b.0)), Self($permute(a.0, high, b.0))])
        }

        #[inline(always)]
        fn unshuffle([a, b]: [Self; 2], _step: u32) -> [Self; 2] {
            let [even, odd] = interleavings!(@indices i => i % Self::LANES * 2 + i / Self::LANES);
            intrinsics!([Self($permute(a.0, even, b.0)), Self($permute(a.0, odd, b.0))])
        }
    };
    (@indices $i:ident => $source:expr) => {
        cast::<_, [__m512i; 2]>(const {
            let (mut indices, mut $i) = ([0 as Self::Word; 2 * Self::LANES], 0);
            while $i < indices.len() {
                indices[$i] = $source as Self::Word;
                $i += 1;
            }
            indices
        })
    };
}

impl Vector for U32x16 {
    type Cpu = Avx512<false>;
    type Word = u32;
    type Array = [u32; 16];
    /// The even lanes and the odd lanes.
    type Wide = (U64x8, U64x8);

    #[inline(always)]
    fn splat(_: Avx512<false>, x: u32) -> Self {
        Self(intrinsics!(_mm512_set1_epi32(x as i32)))
    }

    #[inline(always)]
    fn new(_: Avx512<false>, lanes: [u32; 16]) -> Self {
        Self(cast(lanes))
    }

    #[inline(always)]
    fn to_array(self) -> [u32; 16] {
        cast(self.0)
    }

    #[inline(always)]
    fn reduce_once(self, m: Self) -> Self {
        Self(intrinsics!(_mm512_min_epu32(self.0, (self - m).0)))
    }

    #[inline(always)]
    fn where_less(self, a: Self, b: Self) -> Self {
        Self(intrinsics!(_mm512_maskz_mov_epi32(_mm512_cmplt_epu32_mask(a.0, b.0), self.0)))
    }

    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(intrinsics!(_mm512_mullo_epi32(self.0, other.0)))
    }

    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        Self::digits(self.mul_wide(other)).1
    }

    #[inline(always)]
    fn mul_wide(self, other: Self) -> Self::Wide {
        let (a, b) = (U64x8(self.0), U64x8(other.0));
        (a.mul_halves(b), a.high_half().mul_halves(b.high_half()))
    }

    #[inline(always)]
    fn mul_add_wide(self, other: Self, sum: Self::Wide) -> Self::Wide {
        let (even, odd) = self.mul_wide(other);
        (sum.0 + even, sum.1 + odd)
    }

    #[inline(always)]
    fn digits((even, odd): Self::Wide) -> (Self, Self) {
        let low = intrinsics!(_mm512_mask_shuffle_epi32::<0xa0>(even.0, 0xaaaa, odd.0));
        let high = intrinsics!(_mm512_mask_shuffle_epi32::<0xf5>(odd.0, 0x5555, even.0));
        (Self(low), Self(high))
    }

    interleavings!(_mm512_permutex2var_epi32);

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(intrinsics!(_mm512_max_epu32(self.0, other.0)))
    }
}

impl Vector for U64x8 {
    type Cpu = Avx512<false>;
    type Word = u64;
    type Array = [u64; 8];
    type Wide = (Self, Self);

    #[inline(always)]
    fn splat(_: Avx512<false>, x: u64) -> Self {
        Self(intrinsics!(_mm512_set1_epi64(x as i64)))
    }

    #[inline(always)]
    fn new(_: Avx512<false>, lanes: [u64; 8]) -> Self {
        Self(cast(lanes))
    }

    #[inline(always)]
    fn to_array(self) -> [u64; 8] {
        cast(self.0)
    }

    #[inline(always)]
    fn reduce_once(self, m: Self) -> Self {
        Self(intrinsics!(_mm512_min_epu64(self.0, (self - m).0)))
    }

    #[inline(always)]
    fn where_less(self, a: Self, b: Self) -> Self {
        Self(intrinsics!(_mm512_maskz_mov_epi64(_mm512_cmplt_epu64_mask(a.0, b.0), self.0)))
    }

    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(intrinsics!(_mm512_mullo_epi64(self.0, other.0)))
    }

    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        self.mul_wide(other).1
    }

    #[inline(always)]
    fn mul_wide(self, other: Self) -> Self::Wide {
        partial_products::mul_wide(self, other)
    }

    #[inline(always)]
    fn mul_add_wide(self, other: Self, sum: Self::Wide) -> Self::Wide {
        partial_products::mul_add_wide(self, other, sum, Self::splat(Avx512(()), 1))
    }

    #[inline(always)]
    fn digits(sum: Self::Wide) -> (Self, Self) {
        sum
    }

    interleavings!(_mm512_permutex2var_epi64);

    #[inline(always)]
    fn mul_shoup(self, w: Factor<Self>, p: Self, _half: Self) -> Self {
        let q = partial_products::short_quotient(self, w.companion);
        (self.mul_low(w.value) - q.mul_low(p)).reduce_once(p + p)
    }
}

/// Where LLVM sees that only the low half of a 32-bit product is used, it takes the 64-bit
/// multiplier, which on Intel's cores is three times slower.
#[target_feature(enable = "avx512f")]
#[inline]
fn all_bits_used(mut x: __m512i) -> __m512i {
    intrinsics!(
        asm!("/* {0} */", inout(zmm_reg) x, options(pure, nomem, nostack, preserves_flags))
    );
    x
}

impl Vector64 for U64x8 {
    type Floats = F64x8;
}

impl Halves for U64x8 {
    #[inline(always)]
    fn mul_halves(self, other: Self) -> Self {
        Self(intrinsics!(all_bits_used(_mm512_mul_epu32(self.0, other.0))))
    }

    #[inline(always)]
    fn shl(self, count: u32) -> Self {
        Self(intrinsics!(_mm512_sllv_epi64(self.0, _mm512_set1_epi64(count.into()))))
    }

    #[inline(always)]
    fn shr(self, count: u32) -> Self {
        Self(intrinsics!(_mm512_srlv_epi64(self.0, _mm512_set1_epi64(count.into()))))
    }

    #[inline(always)]
    fn high_half(self) -> Self {
        Self(intrinsics!(_mm512_shuffle_epi32::<0xf5>(self.0)))
    }
}

impl U52x8 {
    #[inline(always)]
    fn zero(self) -> Self {
        Self::splat(Avx512(()), 0)
    }

    #[inline(always)]
    fn low_digit(self) -> Self {
        Self(intrinsics!(_mm512_and_si512(self.0, _mm512_set1_epi64((1 << 52) - 1))))
    }

    #[inline(always)]
    fn high_digit(self) -> Self {
        Self(intrinsics!(_mm512_srli_epi64::<52>(self.0)))
    }
}

impl Vector for U52x8 {
    type Cpu = Avx512<true>;
    type Word = u64;
    type Array = [u64; 8];
    /// The sums of the low and of the high digits, the carries between them still to come.
    type Wide = (Self, Self);

    const BITS: u32 = 52;

    #[inline(always)]
    fn splat(_: Avx512<true>, x: u64) -> Self {
        Self(intrinsics!(_mm512_set1_epi64(x as i64)))
    }

    #[inline(always)]
    fn new(_: Avx512<true>, lanes: [u64; 8]) -> Self {
        Self(cast(lanes))
    }

    #[inline(always)]
    fn to_array(self) -> [u64; 8] {
        cast(self.0)
    }

    #[inline(always)]
    fn reduce_once(self, m: Self) -> Self {
        Self(U64x8(self.0).reduce_once(U64x8(m.0)).0)
    }

    #[inline(always)]
    fn where_less(self, a: Self, b: Self) -> Self {
        Self(U64x8(self.0).where_less(U64x8(a.0), U64x8(b.0)).0)
    }

    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        self.mul_wide(other).0
    }

    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        self.mul_wide(other).1
    }

    #[inline(always)]
    fn mul_wide(self, other: Self) -> Self::Wide {
        self.mul_add_wide(other, (self.zero(), self.zero()))
    }

    #[inline(always)]
    fn mul_add_wide(self, other: Self, (low, high): Self::Wide) -> Self::Wide {
        let low = intrinsics!(_mm512_madd52lo_epu64(low.0, self.0, other.0));
        let high = intrinsics!(_mm512_madd52hi_epu64(high.0, self.0, other.0));
        (Self(low), Self(high))
    }

    #[inline(always)]
    fn digits((low, high): Self::Wide) -> (Self, Self) {
        (low.low_digit(), high + low.high_digit())
    }

    #[inline(always)]
    fn mul_shoup(self, w: Factor<Self>, p: Self, _half: Self) -> Self {
        let (q, minus_p) = (self.mul_high(w.companion), self.zero() - p);
        q.mul_add_wide(minus_p, self.mul_wide(w.value)).0.low_digit()
    }

    #[inline(always)]
    fn word_digits(self) -> Option<(Self, Self)> {
        Some((self.low_digit(), self.high_digit()))
    }

    interleavings!(_mm512_permutex2var_epi64);
}

impl Floats for F64x8 {
    type Bits = U64x8;

    #[inline(always)]
    fn from_bits(bits: U64x8) -> Self {
        Self(intrinsics!(_mm512_castsi512_pd(bits.0)))
    }

    #[inline(always)]
    fn to_bits(self) -> U64x8 {
        U64x8(intrinsics!(_mm512_castpd_si512(self.0)))
    }

    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        Self(intrinsics!(_mm512_fmadd_pd(self.0, b.0, c.0)))
    }

    #[inline(always)]
    fn mul_sub(self, b: Self, c: Self) -> Self {
        Self(intrinsics!(_mm512_fmsub_pd(self.0, b.0, c.0)))
    }

    #[inline(always)]
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        Self(intrinsics!(_mm512_fnmadd_pd(self.0, b.0, c.0)))
    }

    #[inline(always)]
    fn round(self) -> Self {
        Self(intrinsics!(
            _mm512_roundscale_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(self.0)
        ))
    }
}
