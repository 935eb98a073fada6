//! Arrays of pointers to bytes.

use std::slice;

use polyntt::Result;
use polyntt_kernels::StackList;

use crate::checks::invalid;
use crate::memory::listed;

/// A caller's pointer to bytes that are read. Only C can make one.
#[repr(transparent)]
pub(crate) struct Buffer(*const u8);

/// The same for bytes that are written.
#[repr(transparent)]
pub(crate) struct BufferMut(*mut u8);

/// Lends `work` the buffers, unless one could not exist, or one that is written overlaps another.
/// Each list of pointers comes with their lengths by place, which the header must state.
pub(crate) fn buffers(
    (outputs, output_len): (&[BufferMut], impl Fn(usize) -> usize),
    (inputs, input_len): (&[Buffer], impl Fn(usize) -> usize),
    work: impl FnOnce(&mut [&mut [u8]], &[&[u8]]) -> Result<()>,
) -> Result<()> {
    let written = outputs.iter().enumerate().map(|(i, buffer)| (buffer.0, output_len(i)));
    let read = inputs.iter().enumerate().map(|(i, buffer)| (buffer.0.cast_mut(), input_len(i)));
    let is_possible = |(start, len): (*mut u8, usize)| {
        len == 0 || !start.is_null() && len <= (usize::MAX - start.addr()).min(isize::MAX as usize)
    };
    if !written.clone().chain(read.clone()).all(is_possible) {
        return Err(invalid("shard", "its pointer is null, or its length impossible"));
    }
    // An empty buffer overlaps nothing, and no other starts at 0.
    let span = |(start, len): (*mut u8, usize)| match len {
        0 => (0, 0),
        _ => (start.addr(), start.addr() + len),
    };
    let mut room = StackList::default();
    let spans = listed(&mut room, written.clone().map(span))?;
    spans.sort_unstable();
    let meets_output = |(start, end)| {
        spans.get(spans.partition_point(|span| span.1 <= start)).is_some_and(|next| next.0 < end)
    };
    if !spans.is_sorted_by(|a, b| a.1 <= b.0) || read.clone().map(span).any(meets_output) {
        return Err(invalid("shard", "one that is written overlaps another"));
    }
    let valid = |start: *mut u8, len| if len == 0 { std::ptr::dangling_mut() } else { start };
    // SAFETY: by the crate's contract each pointer is valid for its length, and by the checks above
    // no other buffer overlaps this one.
    let written =
        written.map(|(start, len)| unsafe { slice::from_raw_parts_mut(valid(start, len), len) });
    // SAFETY: the same, for those that are written.
    let read = read.map(|(start, len)| unsafe { slice::from_raw_parts(valid(start, len), len) });
    work(listed(&mut StackList::default(), written)?, listed(&mut StackList::default(), read)?)
}
