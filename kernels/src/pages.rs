//! Hints about memory, to the operating system and to the caches.

use std::ffi::c_int;
use std::mem::MaybeUninit;

/// The bytes in a huge page.
pub const HUGE_PAGE: usize = 2 << 20;

/// The unused capacity of a vector, whatever its items.
pub fn spare_bytes<T>(items: &mut Vec<T>) -> &mut [MaybeUninit<u8>] {
    let spare = items.spare_capacity_mut();
    // SAFETY: these are the same bytes, and either type allows them any contents.
    unsafe { std::slice::from_raw_parts_mut(spare.as_mut_ptr().cast(), size_of_val(spare)) }
}

/// Asks for huge pages behind the whole 2 MiB stretches of `memory`. They fault 512 times less
/// often, and a transform's long strides stay within the TLB. Only Linux takes the hint.
pub fn prefer_huge_pages<T>(memory: &mut [T]) {
    const MADV_HUGEPAGE: c_int = 14;
    advise(memory, HUGE_PAGE, MADV_HUGEPAGE);
}

/// Asks for the pages of `memory` in one call, which takes two thirds of the time of their faults.
pub(crate) fn populate<T>(memory: &mut [T]) {
    const MADV_POPULATE_WRITE: c_int = 23;
    advise(memory, 1 << 16, MADV_POPULATE_WRITE);
}

/// Gives Linux advice, which changes no contents, about the whole aligned units of `memory`.
fn advise<T>(memory: &mut [T], unit: usize, advice: c_int) {
    #[cfg(target_os = "linux")]
    {
        unsafe extern "C" {
            fn madvise(start: *mut std::ffi::c_void, len: usize, advice: c_int) -> c_int;
        }
        let start = memory.as_mut_ptr().cast::<u8>();
        let skip = start.addr().wrapping_neg() % unit;
        let len = size_of_val(memory).saturating_sub(skip) / unit * unit;
        if len > 0 {
            // SAFETY: the memory is ours and keeps its contents, and a refusal changes nothing.
            unsafe { madvise(start.wrapping_add(skip).cast(), len, advice) };
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = (memory, unit, advice);
}

/// Asks for the cache line of `items[index]`, which need not exist.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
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
