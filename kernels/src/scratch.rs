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
        match self.stack.get_mut(..len) {
            Some(words) => cleared(words),
            None => on_heap(&mut self.heap, len),
        }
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

/// Room for a list, which is on the stack if it has no more items than most codes have shards.
#[derive(Default)]
pub struct StackList<T> {
    stack: [T; 20],
    heap: Vec<T>,
}

impl<T> StackList<T> {
    /// The list of these items, or the bytes that it takes if memory runs out.
    #[inline]
    pub fn of(&mut self, items: impl ExactSizeIterator<Item = T>) -> Result<&mut [T], usize> {
        let len = items.len();
        if let Some(list) = self.stack.get_mut(..len) {
            list.iter_mut().zip(items).for_each(|(place, item)| *place = item);
            return Ok(list);
        }
        self.heap.clear();
        self.heap.try_reserve_exact(len).map_err(|_| len.saturating_mul(size_of::<T>()))?;
        self.heap.extend(items);
        Ok(&mut self.heap)
    }
}

/// Room for `N` words on the stack that are written in order, and so need no clearing first.
#[repr(C, align(64))]
pub(crate) struct Tape<const N: usize> {
    words: [MaybeUninit<u64>; N],
    /// So many of them have been written.
    len: usize,
}

impl<const N: usize> Tape<N> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { words: [const { MaybeUninit::uninit() }; N], len: 0 }
    }

    /// Ends the tape with `len` zeros from word `at` on, which leave no gap. Those that the caller
    /// overwrites at once are never stored.
    #[inline(always)]
    pub fn zeros(&mut self, at: usize, len: usize) -> &mut [u64] {
        assert!(at <= self.len);
        let words = cleared(&mut self.words[at..][..len]);
        self.len = at + len;
        words
    }

    #[inline(always)]
    pub fn words(&self) -> &[u64] {
        // SAFETY: `zeros` has written these, and `MaybeUninit<u64>` has the layout of `u64`.
        unsafe { std::slice::from_raw_parts(self.words.as_ptr().cast(), self.len) }
    }
}

#[inline(always)]
fn cleared(words: &mut [MaybeUninit<u64>]) -> &mut [u64] {
    words.fill(MaybeUninit::new(0));
    // SAFETY: these words have just been written, and `MaybeUninit<u64>` has the layout of `u64`.
    unsafe { &mut *(std::ptr::from_mut(words) as *mut [u64]) }
}
