//! Working space that costs no allocation while it is small.

use std::mem::MaybeUninit;

/// Room for `N` words on the stack, starting on a cache line. Only the words that are asked for
/// are cleared, so a generous `N` does not slow a short call.
#[derive(Debug)]
#[repr(C, align(64))]
pub struct StackWords<const N: usize> {
    stack: [MaybeUninit<u64>; N],
    heap: Vec<u64>,
}

impl<const N: usize> Default for StackWords<N> {
    #[inline(always)]
    fn default() -> Self {
        Self { stack: [const { MaybeUninit::uninit() }; N], heap: Vec::new() }
    }
}

impl<const N: usize> StackWords<N> {
    /// `len` zeros, which are on the heap if there are more than `N`.
    #[inline(always)]
    pub fn zeros(&mut self, len: usize) -> &mut [u64] {
        let Some(words) = self.stack.get_mut(..len) else {
            return on_heap(&mut self.heap, len);
        };
        words.fill(MaybeUninit::new(0));
        // SAFETY: these words have just been written, and `MaybeUninit<u64>` has the layout of
        // `u64`.
        unsafe { &mut *(std::ptr::from_mut(words) as *mut [u64]) }
    }
}

/// `len` zeros in `heap`, starting on a cache line.
#[cold]
fn on_heap(heap: &mut Vec<u64>, len: usize) -> &mut [u64] {
    const LINE_WORDS: usize = 8;
    *heap = vec![0; len + LINE_WORDS];
    let start = heap.as_ptr().addr().wrapping_neg() / size_of::<u64>() % LINE_WORDS;
    &mut heap[start..][..len]
}
