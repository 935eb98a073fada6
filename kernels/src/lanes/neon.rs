//! NEON: 4 lanes of 32 bits, 2 of 64.

use std::arch::aarch64::*;
use std::arch::asm;

use bytemuck::cast;

use super::scalar::{Lane, Scalar};
use super::{Cpu, Factor, Halves, Isa, Vector, partial_products};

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
    /// The scalar multiplier makes a 64-bit product in fewer cycles than NEON's four.
    type Long = Lane<u64>;

    fn long(self) -> Scalar {
        Scalar
    }
}

operators!(U32x4: Add::add = vaddq_u32, Sub::sub = vsubq_u32);
operators!(U32x4: BitOr::bitor = vorrq_u32, BitAnd::bitand = vandq_u32);
operators!(U64x2: Add::add = vaddq_u64, Sub::sub = vsubq_u64);
operators!(U64x2: BitOr::bitor = vorrq_u64, BitAnd::bitand = vandq_u64);
operators!(F64x2: Add::add = vaddq_f64, Sub::sub = vsubq_f64);
operators!(F64x2: Mul::mul = vmulq_f64, Div::div = vdivq_f64);

/// Implements `shuffle` as an interleaving of the two vectors, and `unshuffle` as its inverse.
macro_rules! interleavings {
    ($($name:ident = $first:ident, $second:ident;)+) => {$(
        #[inline(always)]
        fn $name([a, b]: [Self; 2], _step: u32) -> [Self; 2] {
            intrinsics!([Self($first(a.0, b.0)), Self($second(a.0, b.0))])
        }
    )+};
}

impl Vector for U32x4 {
    storage!(Neon, [u32; 4], vdupq_n_u32);
    interleavings!(shuffle = vzip1q_u32, vzip2q_u32; unshuffle = vuzp1q_u32, vuzp2q_u32;);

    methods! {
        fn shl(x; count) = vshlq_u32(x, vdupq_n_s32(count as i32));
        fn shr(x; count) = vshlq_u32(x, vdupq_n_s32(-(count as i32)));
        fn max(a, b) = vmaxq_u32(a, b);
        fn reduce_once(x, m) = vminq_u32(x, vsubq_u32(x, m));
        fn where_less(x, a, b) = vandq_u32(x, vcltq_u32(a, b));
        fn mul_low(a, b) = vmulq_u32(a, b);
    }

    wide_in_two!(
        Neon(()),
        U64x2,
        |a, b| intrinsics!((
            U64x2(vmull_u32(vget_low_u32(a.0), vget_low_u32(b.0))),
            U64x2(vmull_high_u32(a.0, b.0))
        )),
        |first, last| (
            vuzp1q_u32(cast(first.0), cast(last.0)),
            vuzp2q_u32(cast(first.0), cast(last.0))
        )
    );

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
}

impl Vector for U64x2 {
    storage!(Neon, [u64; 2], vdupq_n_u64);
    wide_by_halves!(Neon(()));
    interleavings!(shuffle = vzip1q_u64, vzip2q_u64; unshuffle = vuzp1q_u64, vuzp2q_u64;);

    methods! {
        fn shl(x; count) = vshlq_u64(x, vdupq_n_s64(count.into()));
        fn shr(x; count) = vshlq_u64(x, vdupq_n_s64(-i64::from(count)));
        fn reduce_once(x, m) = vbslq_u64(vcltq_u64(x, m), x, vsubq_u64(x, m));
        fn where_less(x, a, b) = vandq_u64(x, vcltq_u64(a, b));
        fn mul_low(a, b) = partial_products::mul_low(Self(a), Self(b)).0;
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

impl Halves for U64x2 {
    methods!(fn mul_halves(a, b) = vmull_u32(Self(a).narrow(), Self(b).narrow()););

    #[inline(always)]
    fn mul_shared_half(self, _: Neon, other: u32) -> Self {
        Self(intrinsics!(vmull_n_u32(self.narrow(), other)))
    }
}

floats!(F64x2 in U64x2 {
    fn mul_add(a, b, c) = vfmaq_f64(c, a, b);
    fn mul_sub(a, b, c) = vfmaq_f64(vnegq_f64(c), a, b);
    fn neg_mul_add(a, b, c) = vfmsq_f64(c, a, b);
    fn round(x) = vrndnq_f64(x);
});
