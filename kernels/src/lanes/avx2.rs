//! AVX2 with FMA: 8 lanes of 32 bits, 4 of 64.

use std::arch::asm;
use std::arch::x86_64::*;

use bytemuck::cast;

use super::twice::Twice;
use super::{Factor, Halves, Isa, ScalarUnit, Vector, partial_products};

cpufeatures::new!(features, "avx2", "fma", "bmi2");

/// Proof of AVX2, FMA and BMI2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx2(pub(super) ());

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

cpu!(Avx2, "avx2,fma,bmi2");

impl Isa for Avx2 {
    type U32 = U32x8;
    type U64 = U64x4;
    type Long = Twice;

    fn long(self) -> Self {
        self
    }

    fn scalar_unit(self) -> ScalarUnit {
        ScalarUnit(Some(self))
    }
}

operators!(U32x8: Add::add = _mm256_add_epi32, Sub::sub = _mm256_sub_epi32);
operators!(U32x8: BitOr::bitor = _mm256_or_si256, BitAnd::bitand = _mm256_and_si256);
operators!(U64x4: Add::add = _mm256_add_epi64, Sub::sub = _mm256_sub_epi64);
operators!(U64x4: BitOr::bitor = _mm256_or_si256, BitAnd::bitand = _mm256_and_si256);
operators!(F64x4: Add::add = _mm256_add_pd, Sub::sub = _mm256_sub_pd, Mul::mul = _mm256_mul_pd);
operators!(F64x4: Div::div = _mm256_div_pd);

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

/// Implements the load of a vector's first lanes, and `any`. Masked stores are slow on AMD's cores.
macro_rules! masked {
    () => {
        #[inline(always)]
        fn load_masked(cpu: Avx2, src: &[Self::Word]) -> Self {
            let halves = src.len().min(Self::LANES) * (8 / Self::LANES);
            let (count, places) =
                (U32x8::splat(cpu, halves as u32), cast([0, 1, 2, 3, 4, 5, 6, 7]));
            // SAFETY: `cpu` proves the instruction, which touches only the words in the mask.
            Self(unsafe {
                _mm256_maskload_epi32(src.as_ptr().cast(), _mm256_cmpgt_epi32(count.0, places))
            })
        }

        #[inline(always)]
        fn any(self) -> bool {
            intrinsics!(_mm256_testz_si256(self.0, self.0)) == 0
        }
    };
}

impl Vector for U32x8 {
    storage!(Avx2, [u32; 8], _mm256_set1_epi32);
    masked!();
    even_and_odd!(U64x4);

    methods! {
        fn shl(x; count) = _mm256_sllv_epi32(x, _mm256_set1_epi32(count as i32));
        fn shr(x; count) = _mm256_srlv_epi32(x, _mm256_set1_epi32(count as i32));
        fn max(a, b) = _mm256_max_epu32(a, b);
        fn reduce_once(x, m) = _mm256_min_epu32(x, _mm256_sub_epi32(x, m));
        fn where_less(x, a, b) =
            _mm256_andnot_si256(_mm256_cmpeq_epi32(_mm256_max_epu32(a, b), a), x);
        fn mul_low(a, b) = _mm256_mullo_epi32(a, b);
    }

    wide_in_two!(
        Avx2(()),
        U64x4,
        |a, b| partial_products::even_and_odd(U64x4(a.0), U64x4(b.0)),
        |even, odd| (
            _mm256_blend_epi32::<0xaa>(even.0, odd.shl(32).0),
            _mm256_blend_epi32::<0xaa>(even.high_half().0, odd.0)
        )
    );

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
}

impl Vector for U64x4 {
    storage!(Avx2, [u64; 4], _mm256_set1_epi64x);
    wide_by_halves!(Avx2(()));
    masked!();

    methods! {
        fn shl(x; count) = _mm256_sllv_epi64(x, _mm256_set1_epi64x(count.into()));
        fn shr(x; count) = _mm256_srlv_epi64(x, _mm256_set1_epi64x(count.into()));
        fn reduce_once(x, m) = {
            let reduced = cast(_mm256_sub_epi64(x, m));
            cast(_mm256_blendv_pd(reduced, cast(x), reduced))
        };
        fn where_less(x, a, b) = {
            // The comparison is signed, so move both operands down by half the range.
            let half = _mm256_set1_epi64x(i64::MIN);
            let (a, b) = (_mm256_sub_epi64(a, half), _mm256_sub_epi64(b, half));
            _mm256_and_si256(x, _mm256_cmpgt_epi64(b, a))
        };
        fn mul_low(a, b) = partial_products::mul_low(Self(a), Self(b)).0;
    }

    const COMPARES_HALVES: bool = true;

    #[inline(always)]
    fn above_half<const N: usize>(_: Avx2, x: [Self; N], limit: Self) -> Self {
        let mut greatest = U32x8(limit.0);
        for x in x {
            greatest = greatest.max(U32x8(x.0));
        }
        Self(greatest.0) - limit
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
    fn sub_multiple(self, w: Self, q: Self, p: Self) -> Self {
        partial_products::sub_multiple(self, w, q, p)
    }
}

/// `x`, which LLVM must have in a register at this point.
#[target_feature(enable = "avx2")]
#[inline]
fn pinned(mut x: __m256i) -> __m256i {
    intrinsics!(asm!("/* {0} */", inout(ymm_reg) x, options(nomem, nostack, preserves_flags)));
    x
}

impl Halves for U64x4 {
    methods! {
        fn mul_halves(a, b) = _mm256_mul_epu32(a, b);
        fn high_half(x) = _mm256_shuffle_epi32::<0xf5>(x);
        fn add_in_turn(x, sum) = pinned(_mm256_add_epi64(x, sum));
    }

    #[inline(always)]
    fn splat_half(cpu: Avx2, x: u32) -> Self {
        Self(U32x8::splat(cpu, x).0)
    }
}

floats!(F64x4 in U64x4 {
    fn mul_add(a, b, c) = _mm256_fmadd_pd(a, b, c);
    fn mul_sub(a, b, c) = _mm256_fmsub_pd(a, b, c);
    fn neg_mul_add(a, b, c) = _mm256_fnmadd_pd(a, b, c);
    fn round(x) = _mm256_round_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(x);
});
