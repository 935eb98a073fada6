//! Memory as the operating system supplies it.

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
    let start = memory.as_mut_ptr().cast::<u8>();
    let skip = start.addr().wrapping_neg() % HUGE_PAGE;
    let len = size_of_val(memory).saturating_sub(skip) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        advise(start.wrapping_add(skip), len);
    }
}

#[cfg(target_os = "linux")]
fn advise(start: *mut u8, len: usize) {
    use std::ffi::{c_int, c_void};

    const MADV_HUGEPAGE: c_int = 14;
    unsafe extern "C" {
        fn madvise(start: *mut c_void, len: usize, advice: c_int) -> c_int;
    }
    // SAFETY: this advice changes no contents, and a refusal changes nothing at all.
    unsafe { madvise(start.cast(), len, MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn advise(_: *mut u8, _: usize) {}
