//! NEON: 4 lanes of 32 bits, 2 of 64.

use std::arch::aarch64::*;
use std::arch::asm;

use bytemuck::cast;

use super::{Cpu, Factor, Floats, Halves, Isa, Vector, Vector64, partial_products};

/// Proof of NEON.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Neon(());

#[derive(Clone, Copy, Debug)]
pub(crate) struct U32x4(uint32x4_t);
#[derive(Clone, Copy, Debug)]
pub(crate) struct U64x2(uint64x2_t);
#[derive(Clone, Copy, Debug)]
pub(crate) struct F64x2(float64x2_t);

impl Neon {
    /// NEON is part of every aarch64 target that has floating point, so the target decides.
    pub fn detect() -> Option<Self> {
        cfg!(target_feature = "neon").then_some(Self(()))
    }
}

impl Cpu for Neon {
    #[inline(always)]
    fn run<T>(self, f: impl FnOnce() -> T) -> T {
        f()
    }
}

impl Isa for Neon {
    type U32 = U32x4;
    type U64 = U64x2;
    type Long = U64x2;
}

operators!(U32x4: Add::add = vaddq_u32, Sub::sub = vsubq_u32, BitOr::bitor = vorrq_u32);
operators!(U64x2: Add::add = vaddq_u64, Sub::sub = vsubq_u64);
operators!(U64x2: BitOr::bitor = vorrq_u64, BitAnd::bitand = vandq_u64);
operators!(F64x2: Add::add = vaddq_f64, Sub::sub = vsubq_f64, Mul::mul = vmulq_f64);

impl Vector for U32x4 {
    type Cpu = Neon;
    type Word = u32;
    type Array = [u32; 4];
    /// The first two lanes and the last two.
    type Wide = (U64x2, U64x2);

    #[inline(always)]
    fn splat(_: Neon, x: u32) -> Self {
        Self(intrinsics!(vdupq_n_u32(x)))
    }

    #[inline(always)]
    fn new(_: Neon, lanes: [u32; 4]) -> Self {
        Self(cast(lanes))
    }

    #[inline(always)]
    fn to_array(self) -> [u32; 4] {
        cast(self.0)
    }

    #[inline(always)]
    fn reduce_once(self, m: Self) -> Self {
        Self(intrinsics!(vminq_u32(self.0, (self - m).0)))
    }

    #[inline(always)]
    fn where_less(self, a: Self, b: Self) -> Self {
        Self(intrinsics!(vandq_u32(self.0, vcltq_u32(a.0, b.0))))
    }

    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(intrinsics!(vmulq_u32(self.0, other.0)))
    }

    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        Self::digits(self.mul_wide(other)).1
    }

    #[inline(always)]
    fn mul_wide(self, other: Self) -> Self::Wide {
        let first = intrinsics!(vmull_u32(vget_low_u32(self.0), vget_low_u32(other.0)));
        (U64x2(first), U64x2(intrinsics!(vmull_high_u32(self.0, other.0))))
    }

    #[inline(always)]
    fn mul_add_wide(self, other: Self, sum: Self::Wide) -> Self::Wide {
        let (first, last) = self.mul_wide(other);
        (sum.0 + first, sum.1 + last)
    }

    #[inline(always)]
    fn digits(sum: Self::Wide) -> (Self, Self) {
        let (first, last) = (cast(sum.0.0), cast(sum.1.0));
        (Self(intrinsics!(vuzp1q_u32(first, last))), Self(intrinsics!(vuzp2q_u32(first, last))))
    }

    /// The doubling high multiply is signed, so work on `x = self - half`, with `|x| < 2^31`.
    /// The halved companion `c` is within 1/2 of `w 2^31 / p`, and `q = round(x c / 2^31)` within
    /// `1/2 + |x| / 2^32 < 1` of `x w / p`. Hence `x w - q p + p` lies in `(0, 2p)`.
    #[inline(always)]
    fn mul_shoup(self, w: Factor<Self>, p: Self, half: Self) -> Self {
        let x = self - half;
        let c = intrinsics!(vrshrq_n_u32::<1>(w.companion.0));
        let q = Self(cast(intrinsics!(vqrdmulhq_s32(cast(x.0), cast(c)))));
        x.mul_low(w.value) - q.mul_low(p) + p
    }

    #[inline(always)]
    fn shuffle([a, b]: [Self; 2], _step: u32) -> [Self; 2] {
        intrinsics!([Self(vzip1q_u32(a.0, b.0)), Self(vzip2q_u32(a.0, b.0))])
    }

    #[inline(always)]
    fn unshuffle([a, b]: [Self; 2], _step: u32) -> [Self; 2] {
        intrinsics!([Self(vuzp1q_u32(a.0, b.0)), Self(vuzp2q_u32(a.0, b.0))])
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(intrinsics!(vmaxq_u32(self.0, other.0)))
    }
}

impl Vector for U64x2 {
    type Cpu = Neon;
    type Word = u64;
    type Array = [u64; 2];
    type Wide = (Self, Self);

    #[inline(always)]
    fn splat(_: Neon, x: u64) -> Self {
        Self(intrinsics!(vdupq_n_u64(x)))
    }

    #[inline(always)]
    fn new(_: Neon, lanes: [u64; 2]) -> Self {
        Self(cast(lanes))
    }

    #[inline(always)]
    fn to_array(self) -> [u64; 2] {
        cast(self.0)
    }

    #[inline(always)]
    fn reduce_once(self, m: Self) -> Self {
        Self(intrinsics!(vbslq_u64(vcltq_u64(self.0, m.0), self.0, (self - m).0)))
    }

    #[inline(always)]
    fn where_less(self, a: Self, b: Self) -> Self {
        self & Self(intrinsics!(vcltq_u64(a.0, b.0)))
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
        partial_products::mul_add_wide(self, other, sum, Self::splat(Neon(()), 1))
    }

    #[inline(always)]
    fn digits(sum: Self::Wide) -> (Self, Self) {
        sum
    }

    #[inline(always)]
    fn shuffle([a, b]: [Self; 2], _step: u32) -> [Self; 2] {
        intrinsics!([Self(vzip1q_u64(a.0, b.0)), Self(vzip2q_u64(a.0, b.0))])
    }

    #[inline(always)]
    fn unshuffle([a, b]: [Self; 2], _step: u32) -> [Self; 2] {
        intrinsics!([Self(vuzp1q_u64(a.0, b.0)), Self(vuzp2q_u64(a.0, b.0))])
    }

    #[inline(always)]
    fn mul_shoup(self, w: Factor<Self>, p: Self, _half: Self) -> Self {
        partial_products::mul_shoup(self, w, p)
    }
}

impl U64x2 {
    /// The low halves. Their origin is hidden from LLVM, which would otherwise widen some of their
    /// products to 64 bits, and then have to take those to the scalar multiplier.
    #[inline(always)]
    fn narrow(self) -> uint32x2_t {
        let mut halves = intrinsics!(vmovn_u64(self.0));
        intrinsics!(
            asm!("/* {0:v} */", inout(vreg) halves, options(pure, nomem, nostack, preserves_flags))
        );
        halves
    }
}

impl Vector64 for U64x2 {
    type Floats = F64x2;
}

impl Halves for U64x2 {
    #[inline(always)]
    fn mul_halves(self, other: Self) -> Self {
        Self(intrinsics!(vmull_u32(self.narrow(), other.narrow())))
    }

    #[inline(always)]
    fn shl(self, count: u32) -> Self {
        Self(intrinsics!(vshlq_u64(self.0, vdupq_n_s64(count.into()))))
    }

    #[inline(always)]
    fn shr(self, count: u32) -> Self {
        Self(intrinsics!(vshlq_u64(self.0, vdupq_n_s64(-i64::from(count)))))
    }
}

impl Floats for F64x2 {
    type Bits = U64x2;

    #[inline(always)]
    fn from_bits(bits: U64x2) -> Self {
        Self(intrinsics!(vreinterpretq_f64_u64(bits.0)))
    }

    #[inline(always)]
    fn to_bits(self) -> U64x2 {
        U64x2(intrinsics!(vreinterpretq_u64_f64(self.0)))
    }

    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        Self(intrinsics!(vfmaq_f64(c.0, self.0, b.0)))
    }

    #[inline(always)]
    fn mul_sub(self, b: Self, c: Self) -> Self {
        Self(intrinsics!(vfmaq_f64(vnegq_f64(c.0), self.0, b.0)))
    }

    #[inline(always)]
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        Self(intrinsics!(vfmsq_f64(c.0, self.0, b.0)))
    }

    #[inline(always)]
    fn round(self) -> Self {
        Self(intrinsics!(vrndnq_f64(self.0)))
    }
}
