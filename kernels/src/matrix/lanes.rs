//! Two operations that the lane traits lack.

use bytemuck::Zeroable;

use crate::lanes::Vector64;

/// `x` in every lane, for `mul_halves`; what stands above it is unspecified. This is one load,
/// where widening `x` first would take two more instructions.
#[inline(always)]
pub(super) fn splat_half<V: Vector64>(cpu: V::Cpu, x: u32) -> V {
    if V::LANES <= 2 {
        return V::splat(cpu, x.into());
    }
    let mut lanes = V::Array::zeroed();
    bytemuck::cast_slice_mut(lanes.as_mut()).fill(x);
    V::new(cpu, lanes)
}

/// Asks for the cache line of `items[index]`, which need not exist.
#[inline(always)]
pub(super) fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    #[allow(unused_unsafe, reason = "older compilers need it")]
    // SAFETY: a prefetch never faults, and every x86-64 CPU has the instruction.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults, and every AArch64 CPU has the instruction.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    let _ = address;
}
