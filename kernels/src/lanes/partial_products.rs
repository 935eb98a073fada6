//! 64-bit products from 32-bit ones, for instruction sets whose vector multiplier is that narrow.
#![cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]

use super::Halves;

/// The low word of `a b`.
#[inline(always)]
pub(super) fn mul_low<V: Halves>(a: V, b: V) -> V {
    a.mul_halves(b) + cross(a, b).shl(32)
}

/// The two middle partial products.
#[inline(always)]
fn cross<V: Halves>(a: V, b: V) -> V {
    a.mul_halves(b.high_half()) + a.high_half().mul_halves(b)
}

/// The low and the high word of `a b`.
#[inline(always)]
pub(super) fn mul_wide<V: Halves>(a: V, b: V) -> (V, V) {
    let (a_high, b_high) = (a.high_half(), b.high_half());
    let low = a.mul_halves(b);
    // Neither sum overflows: (2^32 - 1)^2 + 2^32 - 1 < 2^64.
    let first = a_high.mul_halves(b) + low.shr(32);
    let second = a.mul_halves(b_high) + first.low_half();
    let high = a_high.mul_halves(b_high) + first.shr(32) + second.shr(32);
    (low.low_half() | second.shl(32), high)
}

/// The products of the low halves, and of the high halves.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(super) fn even_and_odd<V: Halves>(a: V, b: V) -> (V, V) {
    (a.mul_halves(b), a.high_half().mul_halves(b.high_half()))
}

/// `x w - q p` modulo 2^64, with one shift for both products.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(super) fn sub_multiple<V: Halves>(x: V, w: V, q: V, p: V) -> V {
    x.mul_halves(w) - q.mul_halves(p) + (cross(x, w) - cross(q, p)).shl(32)
}
