//! AVX-512: 16 lanes of 32 bits, 8 of 64, and with IFMA a 52-bit multiplier for those 8.

use std::arch::asm;
use std::arch::x86_64::*;

use bytemuck::cast;

use super::avx2::Avx2;
use super::{Factor, Halves, Isa, ScalarUnit, Vector, partial_products};

cpufeatures::new!(features, "avx512f", "avx512dq", "avx512bw", "avx512vl", "avx2", "fma", "bmi2");
cpufeatures::new!(ifma, "avx512ifma");

/// Proof of AVX-512 F, DQ, BW and VL, and of all that `Avx2` proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx512(Option<Ifma>);

/// Proof of that and of IFMA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ifma(());

#[derive(Clone, Copy, Debug)]
pub(crate) struct U32x16(__m512i);
#[derive(Clone, Copy, Debug)]
pub(crate) struct U64x8(__m512i);
/// 64-bit lanes whose products see only the low 52 bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct U52x8(__m512i);
#[derive(Clone, Copy, Debug)]
pub(crate) struct F64x8(__m512d);

impl Avx512 {
    pub fn detect() -> Option<Self> {
        features::get().then_some(Self(None))
    }

    pub fn with_ifma(self) -> Option<Self> {
        ifma::get().then_some(Self(Some(Ifma(()))))
    }
}

cpu!(Avx512, "avx512f,avx512dq,avx512bw,avx512vl,bmi2");
cpu!(Ifma, "avx512f,avx512dq,avx512bw,avx512vl,bmi2,avx512ifma");

impl Isa for Avx512 {
    type U32 = U32x16;
    type U64 = U64x8;
    type Long = U64x8;

    fn long(self) -> Self {
        self
    }

    fn scalar_unit(self) -> ScalarUnit {
        ScalarUnit(Avx2::detect())
    }

    fn ifma(self) -> Option<Ifma> {
        self.0
    }
}

operators!(U32x16: Add::add = _mm512_add_epi32, Sub::sub = _mm512_sub_epi32);
operators!(U32x16: BitOr::bitor = _mm512_or_si512, BitAnd::bitand = _mm512_and_si512);
operators!(U64x8: Add::add = _mm512_add_epi64, Sub::sub = _mm512_sub_epi64);
operators!(U64x8: BitOr::bitor = _mm512_or_si512, BitAnd::bitand = _mm512_and_si512);
operators!(U52x8: Add::add = _mm512_add_epi64, Sub::sub = _mm512_sub_epi64);
operators!(U52x8: BitOr::bitor = _mm512_or_si512, BitAnd::bitand = _mm512_and_si512);
operators!(F64x8: Add::add = _mm512_add_pd, Sub::sub = _mm512_sub_pd, Mul::mul = _mm512_mul_pd);
operators!(F64x8: Div::div = _mm512_div_pd);

/// Implements `permute`, `shuffle` as an interleaving of the two vectors, and its inverse.
macro_rules! interleavings {
    ($permute:ident) => {
        #[inline(always)]
        fn permute(cpu: Self::Cpu, [a, b]: [Self; 2], source: impl Fn(usize) -> usize) -> Self {
            let indices = Self::from_fn(cpu, #[inline(always)] |i| source(i) as _);
            Self(intrinsics!($permute(a.0, indices.0, b.0)))
        }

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

/// Implements the loads and stores of a vector's first lanes, and `any`.
macro_rules! masked {
    ($load:ident, $store:ident) => {
        #[inline(always)]
        fn load_masked(_: Self::Cpu, src: &[Self::Word]) -> Self {
            let mask = (1u32 << src.len().min(Self::LANES)) - 1;
            // SAFETY: the `Cpu` proves the instruction, which touches only the words in the mask.
            Self(unsafe { $load(mask as _, src.as_ptr().cast()) })
        }

        #[inline(always)]
        fn store_masked(self, dst: &mut [Self::Word]) {
            let mask = (1u32 << dst.len().min(Self::LANES)) - 1;
            // SAFETY: `self` proves the instruction, which touches only the words in the mask.
            unsafe { $store(dst.as_mut_ptr().cast(), mask as _, self.0) }
        }

        #[inline(always)]
        fn any(self) -> bool {
            intrinsics!(_mm512_test_epi64_mask(self.0, self.0)) != 0
        }
    };
}

impl Vector for U32x16 {
    storage!(Avx512, [u32; 16], _mm512_set1_epi32);
    interleavings!(_mm512_permutex2var_epi32);
    masked!(_mm512_maskz_loadu_epi32, _mm512_mask_storeu_epi32);
    even_and_odd!(U64x8);

    methods! {
        fn shl(x; count) = _mm512_sllv_epi32(x, _mm512_set1_epi32(count as i32));
        fn shr(x; count) = _mm512_srlv_epi32(x, _mm512_set1_epi32(count as i32));
        fn max(a, b) = _mm512_max_epu32(a, b);
        fn reduce_once(x, m) = _mm512_min_epu32(x, _mm512_sub_epi32(x, m));
        fn where_less(x, a, b) = _mm512_maskz_mov_epi32(_mm512_cmplt_epu32_mask(a, b), x);
        fn mul_low(a, b) = _mm512_mullo_epi32(a, b);
    }

    wide_in_two!(
        Avx512(None),
        U64x8,
        |a, b| partial_products::even_and_odd(U64x8(a.0), U64x8(b.0)),
        |even, odd| (
            _mm512_mask_shuffle_epi32::<0xa0>(even.0, 0xaaaa, odd.0),
            _mm512_mask_shuffle_epi32::<0xf5>(odd.0, 0x5555, even.0)
        )
    );
}

/// What 64-bit lanes do whatever their multiplier.
macro_rules! words {
    ($cpu:ty) => {
        storage!($cpu, [u64; 8], _mm512_set1_epi64);
        interleavings!(_mm512_permutex2var_epi64);
        masked!(_mm512_maskz_loadu_epi64, _mm512_mask_storeu_epi64);

        const HAS_MAX: bool = true;

        methods! {
            fn shl(x; count) = _mm512_sllv_epi64(x, _mm512_set1_epi64(count.into()));
            fn shr(x; count) = _mm512_srlv_epi64(x, _mm512_set1_epi64(count.into()));
            fn max(a, b) = _mm512_max_epu64(a, b);
            fn reduce_once(x, m) = _mm512_min_epu64(x, _mm512_sub_epi64(x, m));
            fn where_less(x, a, b) = _mm512_maskz_mov_epi64(_mm512_cmplt_epu64_mask(a, b), x);
        }
    };
}

impl Vector for U64x8 {
    words!(Avx512);
    wide_by_halves!(Avx512(None));
    methods!(fn mul_low(a, b) = _mm512_mullo_epi64(a, b););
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

impl Halves for U64x8 {
    methods! {
        fn mul_halves(a, b) = all_bits_used(_mm512_mul_epu32(a, b));
        fn high_half(x) = _mm512_shuffle_epi32::<0xf5>(x);
        fn add_in_turn(x, sum) = all_bits_used(_mm512_add_epi64(x, sum));
    }

    #[inline(always)]
    fn splat_half(cpu: Avx512, x: u32) -> Self {
        Self(U32x16::splat(cpu, x).0)
    }
}

impl U52x8 {
    #[inline(always)]
    fn zero(self) -> Self {
        Self::splat(Ifma(()), 0)
    }

    #[inline(always)]
    fn low_digit(self) -> Self {
        self & Self::splat(Ifma(()), (1 << 52) - 1)
    }
}

impl Vector for U52x8 {
    words!(Ifma);
    methods!(fn mul_low(a, b) = _mm512_madd52lo_epu64(_mm512_setzero_si512(), a, b););

    /// The sums of the low and of the high digits, the carries between them still to come.
    type Wide = (Self, Self);

    const BITS: u32 = 52;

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
        (low.low_digit(), high + low.shr(52))
    }

    #[inline(always)]
    fn add_wide(self, (low, high): Self::Wide) -> Self::Wide {
        (low + self, high)
    }

    #[inline(always)]
    fn wide_zero(cpu: Ifma) -> Self::Wide {
        (Self::splat(cpu, 0), Self::splat(cpu, 0))
    }

    #[inline(always)]
    fn sub_multiple(self, w: Self, q: Self, p: Self) -> Self {
        q.mul_add_wide(self.zero() - p, self.mul_wide(w)).0.low_digit()
    }

    #[inline(always)]
    fn word_digits(self) -> Option<(Self, Self)> {
        Some((self.low_digit(), self.shr(52)))
    }
}

floats!(F64x8 in U64x8 {
    fn mul_add(a, b, c) = _mm512_fmadd_pd(a, b, c);
    fn mul_sub(a, b, c) = _mm512_fmsub_pd(a, b, c);
    fn neg_mul_add(a, b, c) = _mm512_fnmadd_pd(a, b, c);
    fn round(x) = _mm512_roundscale_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(x);
});
