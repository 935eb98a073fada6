//! The checks on the pointers of one call: a quick one for the usual case, and the exact ones.

use std::ptr;

use polyntt::{Error, Result};

use super::{Body, Pointer};
use crate::checks::invalid;
use crate::memory::collect;

/// What a function does with a pointer. Faults are reported in this order.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Handle,
    Output,
    Input,
}

/// What the declaration of an export says about one of its pointers.
#[derive(Clone, Copy)]
pub(crate) struct Parameter {
    name: &'static str,
    role: Role,
    /// Whether it is an input that needs no copy if it [starts](Span::starts) the output.
    in_place: bool,
    /// The size and the alignment of one item, in bytes.
    size: usize,
    align: usize,
}

/// What a caller passed for a [`Parameter`]. The length counts items, and is 1 if C has none.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub data: *mut u8,
    pub len: usize,
}

impl Span {
    /// Whether this array is all of `output`, or its first items.
    #[inline(always)]
    pub(super) fn starts(self, output: Span) -> bool {
        self.data == output.data && self.len <= output.len
    }
}

impl Parameter {
    pub const fn of<P: Pointer>(name: &'static str) -> Self {
        let (size, align) = (size_of::<P::Item>(), align_of::<P::Item>());
        assert!(matches!(P::ROLE, Role::Handle) || align <= align_of::<u64>(), "see `copy`");
        Self { name, role: P::ROLE, in_place: P::IN_PLACE, size, align }
    }

    /// The address after an array. It wraps only for one that could not exist.
    #[inline(always)]
    fn end(&self, span: Span) -> usize {
        span.data.addr().wrapping_add(span.len.wrapping_mul(self.size))
    }
}

/// The index of the output that [`Operand`](super::Operand)s may start, or one past the last if
/// there are no such inputs. Where there are, it must be the only output, and have their items.
pub(crate) const fn operands_output(parameters: &[Parameter]) -> usize {
    let (mut output, mut k) = (parameters.len(), 0);
    while k < parameters.len() * parameters.len() {
        let (i, j) = (k / parameters.len(), k % parameters.len());
        if parameters[i].in_place && matches!(parameters[j].role, Role::Output) {
            assert!(output == parameters.len() || output == j);
            assert!(parameters[i].size == parameters[j].size);
            output = j;
        }
        k += 1;
    }
    output
}

/// Whether references can be made of the spans as they are: every pointer is aligned and not null,
/// every array could exist, and no output overlaps another array, unless that works in place.
///
/// It may say no to spans that are fine. With constant `parameters` it folds to one test for all
/// pointers, and at most two comparisons for each output and other array.
#[inline(always)]
pub(crate) fn is_plain<const N: usize>(parameters: &[Parameter], spans: &[Span; N]) -> bool {
    // An array that starts in the lower half of the address space, and is shorter than that half,
    // does not wrap. Subtracting the alignment takes a null pointer to the upper half.
    const UPPER_HALF: usize = 1 << (usize::BITS - 1);
    let (mut bad_addresses, mut bad_lens) = (0, 0);
    for i in 0..N {
        let (Parameter { size, align, .. }, span) = (parameters[i], spans[i]);
        bad_addresses |= span.data.addr().wrapping_sub(align) & (UPPER_HALF | (align - 1));
        bad_lens |= span.len & !((UPPER_HALF - 1) / size.next_power_of_two());
    }
    if bad_addresses | bad_lens != 0 {
        return unusual();
    }
    for i in 0..N {
        for j in 0..i {
            let may_overlap = matches!(
                (parameters[i].role, parameters[j].role),
                (Role::Handle, _) | (_, Role::Handle) | (Role::Input, Role::Input)
            );
            if !may_overlap
                && spans[i].data.addr() < parameters[j].end(spans[j])
                && spans[j].data.addr() < parameters[i].end(spans[i])
                && !(parameters[i].in_place && spans[i].starts(spans[j]))
            {
                return unusual();
            }
        }
    }
    true
}

/// False, and a hint to lay the branch out of the way.
#[cold]
fn unusual() -> bool {
    false
}

/// Refuses the spans, or runs `body` on mended ones: an empty array gets an aligned pointer, and
/// an input that overlaps an output is copied, unless it works in place.
///
/// # Safety
/// The spans obey the crate's contract.
#[cold]
#[inline(never)]
pub(super) unsafe fn mended(
    parameters: &[Parameter],
    spans: &mut [Span],
    body: Body<'_>,
) -> Result<()> {
    let with = |role| (0..parameters.len()).filter(move |&i| parameters[i].role == role);
    let overlap = |spans: &[Span], i: usize, j: usize| {
        let start = spans[i].data.addr().max(spans[j].data.addr());
        start < parameters[i].end(spans[i]).min(parameters[j].end(spans[j]))
    };
    if let Some(i) = with(Role::Handle).find(|&i| spans[i].data.is_null()) {
        return Err(invalid(parameters[i].name, "the handle is null"));
    }
    for i in with(Role::Output) {
        spans[i] = checked(&parameters[i], spans[i])?;
        if with(Role::Output).any(|j| j < i && overlap(spans, i, j)) {
            return Err(invalid(parameters[i].name, "it overlaps another output"));
        }
    }
    let mut copies = Vec::new();
    for i in with(Role::Input) {
        spans[i] = checked(&parameters[i], spans[i])?;
        let in_place = |j: usize| parameters[i].in_place && spans[i].starts(spans[j]);
        if with(Role::Output).any(|j| overlap(spans, i, j) && !in_place(j)) {
            // SAFETY: the array has been checked, and the caller promises that it is there.
            let mut words = unsafe { copy(spans[i].data, spans[i].len * parameters[i].size) }?;
            spans[i].data = words.as_mut_ptr().cast();
            copies.push(words);
        }
    }
    body(spans)
}

/// Refuses an array that could not exist, and gives an empty one a pointer that a slice may hold.
fn checked(parameter: &Parameter, Span { data, len }: Span) -> Result<Span> {
    let limit = (isize::MAX as usize).min(usize::MAX - data.addr()) / parameter.size;
    if len == 0 {
        Ok(Span { data: ptr::without_provenance_mut(parameter.align), len })
    } else if len > limit {
        Err(Error::TooLarge { what: "an array's length", size: len as u128, limit: limit as u128 })
    } else if data.is_null() {
        Err(invalid(parameter.name, "the pointer is null"))
    } else if !data.addr().is_multiple_of(parameter.align) {
        Err(invalid(parameter.name, "the pointer is not aligned for its type"))
    } else {
        Ok(Span { data, len })
    }
}

/// A vector whose spare capacity holds the `bytes` at `data`, aligned for any array's items.
///
/// # Safety
/// Those bytes may be read.
unsafe fn copy(data: *const u8, bytes: usize) -> Result<Vec<u64>> {
    let mut words: Vec<u64> = collect(bytes.div_ceil(size_of::<u64>()), [])?;
    // SAFETY: the caller's promise, and the new vector has room.
    unsafe { ptr::copy_nonoverlapping(data, words.as_mut_ptr().cast(), bytes) };
    Ok(words)
}
