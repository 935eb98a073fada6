//! Arrays of pointers to bytes.

use std::slice;

use polyntt::Result;

use crate::checks::invalid;
use crate::memory::collect;

/// A caller's pointer to bytes that are read. Only C can make one.
#[repr(transparent)]
pub(crate) struct Buffer(*const u8);

/// The same for bytes that are written.
#[repr(transparent)]
pub(crate) struct BufferMut(*mut u8);

/// Pointers, and the length at each of them by its place. The header must state those lengths.
type WithLens<'a, P> = (&'a [P], &'a dyn Fn(usize) -> usize);

/// Lends `work` the buffers, unless one could not exist, or one that is written overlaps another.
pub(crate) fn buffers(
    (outputs, output_len): WithLens<'_, BufferMut>,
    (inputs, input_len): WithLens<'_, Buffer>,
    work: impl FnOnce(Vec<&mut [u8]>, Vec<&[u8]>) -> Result<()>,
) -> Result<()> {
    let written = outputs.iter().enumerate().map(|(i, buffer)| (buffer.0, output_len(i), true));
    let read =
        inputs.iter().enumerate().map(|(i, buffer)| (buffer.0.cast_mut(), input_len(i), false));
    let mut spans = collect(outputs.len() + inputs.len(), written.clone().chain(read.clone()))?;
    spans.sort_unstable();
    // Where the buffers so far end: those that are written, and all.
    let mut ends = [0; 2];
    for (start, len, is_output) in spans.into_iter().filter(|&(_, len, _)| len > 0) {
        let end = start
            .addr()
            .checked_add(len)
            .filter(|_| !start.is_null() && len <= isize::MAX as usize);
        let end =
            end.ok_or_else(|| invalid("shard", "its pointer is null, or its length impossible"))?;
        if start.addr() < ends[usize::from(is_output)] {
            return Err(invalid("shard", "one that is written overlaps another"));
        }
        ends = [if is_output { end } else { ends[0] }, ends[1].max(end)];
    }
    let valid = |start: *mut u8, len| if len == 0 { std::ptr::dangling_mut() } else { start };
    // SAFETY: by the crate's contract each pointer is valid for its length, and by the checks above
    // no other buffer overlaps this one.
    let written =
        written.map(|(start, len, _)| unsafe { slice::from_raw_parts_mut(valid(start, len), len) });
    // SAFETY: the same, for those that are written.
    let read = read.map(|(start, len, _)| unsafe { slice::from_raw_parts(valid(start, len), len) });
    work(collect(outputs.len(), written)?, collect(inputs.len(), read)?)
}
