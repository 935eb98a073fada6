//! AVX2 with FMA: 8 lanes of 32 bits, 4 of 64.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::twice::Twice;
use super::{Cpu, Factor, Floats, Halves, Isa, Vector, Vector64, partial_products};

cpufeatures::new!(features, "avx2", "fma", "bmi2");

/// Proof of AVX2, FMA and BMI2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx2(());

#[derive(Clone, Copy, Debug)]
pub(crate) struct U32x8(__m256i);
#[derive(Clone, Copy, Debug)]
pub(crate) struct U64x4(__m256i);
#[derive(Clone, Copy, Debug)]
pub(crate) struct F64x4(__m256d);

impl Avx2 {
    pub fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }
}

impl Cpu for Avx2 {
    #[inline(always)]
    fn run<T>(self, f: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma,bmi2")]
        fn enabled<T>(f: impl FnOnce() -> T) -> T {
            f()
        }
        // SAFETY: `self` proves the features.
        unsafe { enabled(f) }
    }
}

impl Isa for Avx2 {
    type U32 = U32x8;
    type U64 = U64x4;
    type Long = Twice;
}

operators!(U32x8: Add::add = _mm256_add_epi32, Sub::sub = _mm256_sub_epi32);
operators!(U32x8: BitOr::bitor = _mm256_or_si256);
operators!(U64x4: Add::add = _mm256_add_epi64, Sub::sub = _mm256_sub_epi64);
operators!(U64x4: BitOr::bitor = _mm256_or_si256, BitAnd::bitand = _mm256_and_si256);
operators!(F64x4: Add::add = _mm256_add_pd, Sub::sub = _mm256_sub_pd, Mul::mul = _mm256_mul_pd);

impl U64x4 {
    /// The low 128 bits of both vectors, and their high 128 bits. Its own inverse.
    #[inline(always)]
    fn transpose_halves([a, b]: [Self; 2]) -> [Self; 2] {
        let low = intrinsics!(_mm256_permute2x128_si256::<0x20>(a.0, b.0));
        [Self(low), Self(intrinsics!(_mm256_permute2x128_si256::<0x31>(a.0, b.0)))]
    }

    /// The even lanes of both vectors in turn, and the odd ones. Its own inverse.
    #[inline(always)]
    fn transpose_pairs([a, b]: [Self; 2]) -> [Self; 2] {
        intrinsics!([Self(_mm256_unpacklo_epi64(a.0, b.0)), Self(_mm256_unpackhi_epi64(a.0, b.0))])
    }
}

impl U32x8 {
    #[inline(always)]
    fn transpose_halves([a, b]: [Self; 2]) -> [Self; 2] {
        let [a, b] = U64x4::transpose_halves([U64x4(a.0), U64x4(b.0)]);
        [Self(a.0), Self(b.0)]
    }
}

impl Vector for U32x8 {
    type Cpu = Avx2;
    type Word = u32;
    type Array = [u32; 8];
    /// The even lanes and the odd lanes.
    type Wide = (U64x4, U64x4);

    #[inline(always)]
    fn splat(_: Avx2, x: u32) -> Self {
        Self(intrinsics!(_mm256_set1_epi32(x as i32)))
    }

    #[inline(always)]
    fn new(_: Avx2, lanes: [u32; 8]) -> Self {
        Self(cast(lanes))
    }

    #[inline(always)]
    fn to_array(self) -> [u32; 8] {
        cast(self.0)
    }

    #[inline(always)]
    fn reduce_once(self, m: Self) -> Self {
        Self(intrinsics!(_mm256_min_epu32(self.0, (self - m).0)))
    }

    #[inline(always)]
    fn where_less(self, a: Self, b: Self) -> Self {
        let at_least = intrinsics!(_mm256_cmpeq_epi32(_mm256_max_epu32(a.0, b.0), a.0));
        Self(intrinsics!(_mm256_andnot_si256(at_least, self.0)))
    }

    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(intrinsics!(_mm256_mullo_epi32(self.0, other.0)))
    }

    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        Self::digits(self.mul_wide(other)).1
    }

    #[inline(always)]
    fn mul_wide(self, other: Self) -> Self::Wide {
        let (a, b) = (U64x4(self.0), U64x4(other.0));
        (a.mul_halves(b), a.high_half().mul_halves(b.high_half()))
    }

    #[inline(always)]
    fn mul_add_wide(self, other: Self, sum: Self::Wide) -> Self::Wide {
        let (even, odd) = self.mul_wide(other);
        (sum.0 + even, sum.1 + odd)
    }

    #[inline(always)]
    fn digits((even, odd): Self::Wide) -> (Self, Self) {
        let low = intrinsics!(_mm256_blend_epi32::<0xaa>(even.0, odd.shl(32).0));
        let high = intrinsics!(_mm256_blend_epi32::<0xaa>(even.high_half().0, odd.0));
        (Self(low), Self(high))
    }

    /// The first step gives each vector a half of the register, and the others stay within halves.
    #[inline(always)]
    fn shuffle([a, b]: [Self; 2], step: u32) -> [Self; 2] {
        if step == 0 {
            return Self::transpose_halves([a, b]);
        }
        let pair = intrinsics!([
            Self(_mm256_unpacklo_epi32(a.0, b.0)),
            Self(_mm256_unpackhi_epi32(a.0, b.0))
        ]);
        if step == 3 { Self::transpose_halves(pair) } else { pair }
    }

    #[inline(always)]
    fn unshuffle(pair: [Self; 2], step: u32) -> [Self; 2] {
        if step == 0 {
            return Self::transpose_halves(pair);
        }
        let [a, b] = if step == 3 { Self::transpose_halves(pair) } else { pair };
        let (a, b) = (cast(a.0), cast(b.0));
        let (even, odd) =
            intrinsics!((_mm256_shuffle_ps::<0x88>(a, b), _mm256_shuffle_ps::<0xdd>(a, b)));
        [Self(cast(even)), Self(cast(odd))]
    }

    #[inline(always)]
    fn spread(cpu: Avx2, w: &[u32], step: u32) -> Self {
        match step {
            0 => Self::new(cpu, [w[0], w[0], w[0], w[0], w[1], w[1], w[1], w[1]]),
            1 => Self::new(cpu, [w[0], w[1], w[0], w[1], w[2], w[3], w[2], w[3]]),
            _ => Self::load(cpu, w),
        }
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(intrinsics!(_mm256_max_epu32(self.0, other.0)))
    }
}

impl Vector for U64x4 {
    type Cpu = Avx2;
    type Word = u64;
    type Array = [u64; 4];
    type Wide = (Self, Self);

    #[inline(always)]
    fn splat(_: Avx2, x: u64) -> Self {
        Self(intrinsics!(_mm256_set1_epi64x(x as i64)))
    }

    #[inline(always)]
    fn new(_: Avx2, lanes: [u64; 4]) -> Self {
        Self(cast(lanes))
    }

    #[inline(always)]
    fn to_array(self) -> [u64; 4] {
        cast(self.0)
    }

    #[inline(always)]
    fn reduce_once(self, m: Self) -> Self {
        let (kept, reduced) = (F64x4::from_bits(self).0, F64x4::from_bits(self - m).0);
        F64x4(intrinsics!(_mm256_blendv_pd(reduced, kept, reduced))).to_bits()
    }

    #[inline(always)]
    fn where_less(self, a: Self, b: Self) -> Self {
        // The comparison is signed, so move both operands down by half the range.
        let half = Self::splat(Avx2(()), 1 << 63);
        self & Self(intrinsics!(_mm256_cmpgt_epi64((b - half).0, (a - half).0)))
    }

    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        partial_products::mul_low(self, other)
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
        partial_products::mul_add_wide(self, other, sum, Self::splat(Avx2(()), 1))
    }

    #[inline(always)]
    fn digits(sum: Self::Wide) -> (Self, Self) {
        sum
    }

    #[inline(always)]
    fn shuffle(pair: [Self; 2], step: u32) -> [Self; 2] {
        match step {
            0 => Self::transpose_halves(pair),
            1 => Self::transpose_pairs(pair),
            _ => Self::transpose_halves(Self::transpose_pairs(pair)),
        }
    }

    #[inline(always)]
    fn unshuffle(pair: [Self; 2], step: u32) -> [Self; 2] {
        match step {
            0 | 1 => Self::shuffle(pair, step),
            _ => Self::transpose_pairs(Self::transpose_halves(pair)),
        }
    }

    #[inline(always)]
    fn spread(cpu: Avx2, w: &[u64], step: u32) -> Self {
        if step == 0 { Self::new(cpu, [w[0], w[0], w[1], w[1]]) } else { Self::load(cpu, w) }
    }

    #[inline(always)]
    fn mul_shoup(self, w: Factor<Self>, p: Self, _half: Self) -> Self {
        partial_products::mul_shoup(self, w, p)
    }
}

impl Vector64 for U64x4 {
    type Floats = F64x4;
}

impl Halves for U64x4 {
    #[inline(always)]
    fn mul_halves(self, other: Self) -> Self {
        Self(intrinsics!(_mm256_mul_epu32(self.0, other.0)))
    }

    #[inline(always)]
    fn shl(self, count: u32) -> Self {
        Self(intrinsics!(_mm256_sllv_epi64(self.0, _mm256_set1_epi64x(count.into()))))
    }

    #[inline(always)]
    fn shr(self, count: u32) -> Self {
        Self(intrinsics!(_mm256_srlv_epi64(self.0, _mm256_set1_epi64x(count.into()))))
    }

    #[inline(always)]
    fn high_half(self) -> Self {
        Self(intrinsics!(_mm256_shuffle_epi32::<0xf5>(self.0)))
    }
}

impl Floats for F64x4 {
    type Bits = U64x4;

    #[inline(always)]
    fn from_bits(bits: U64x4) -> Self {
        Self(intrinsics!(_mm256_castsi256_pd(bits.0)))
    }

    #[inline(always)]
    fn to_bits(self) -> U64x4 {
        U64x4(intrinsics!(_mm256_castpd_si256(self.0)))
    }

    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        Self(intrinsics!(_mm256_fmadd_pd(self.0, b.0, c.0)))
    }

    #[inline(always)]
    fn mul_sub(self, b: Self, c: Self) -> Self {
        Self(intrinsics!(_mm256_fmsub_pd(self.0, b.0, c.0)))
    }

    #[inline(always)]
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        Self(intrinsics!(_mm256_fnmadd_pd(self.0, b.0, c.0)))
    }

    #[inline(always)]
    fn round(self) -> Self {
        Self(intrinsics!(_mm256_round_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(
            self.0
        )))
    }
}
