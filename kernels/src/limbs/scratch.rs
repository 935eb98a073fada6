//! Scratch on the stack, of a length that is known only at run time.

use std::mem::MaybeUninit;

/// Calls `f` on `len <= CAPACITY` zero limbs. Only those are cleared, not the whole capacity.
#[inline]
pub fn with_scratch<const CAPACITY: usize>(len: usize, f: impl FnOnce(&mut [u64])) {
    let mut space = [MaybeUninit::<u64>::uninit(); CAPACITY];
    let scratch = &mut space[..len];
    scratch.fill(MaybeUninit::new(0));
    // SAFETY: these `len` limbs have just been written.
    f(unsafe { std::slice::from_raw_parts_mut(scratch.as_mut_ptr().cast(), len) });
}
