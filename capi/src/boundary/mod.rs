//! The one crossing from C: pointers become references, errors and panics become statuses.
//!
//! [`export!`] writes each C function. That function tests its pointers with [`is_plain`], which
//! folds to a few comparisons, and passes its body to [`call`], which all exports share. Whatever
//! is not plain is refused or mended out of line.

mod buffers;
mod export;
mod parameters;
mod pointers;

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use polyntt::{Error, Result};
use polyntt_kernels::DefaultRounding;

pub(crate) use self::buffers::{Buffer, BufferMut, buffers};
pub(crate) use self::export::export;
pub(crate) use self::parameters::{
    Changed, Char, Named, Operand, Output, Pointer, Slot, write_all,
};
pub(crate) use self::pointers::{Parameter, Span, is_plain, operands_output};
use crate::status::{polyntt_status, set_last_error};

/// The body of an export, which takes spans that have passed the checks.
type Body<'a> = &'a dyn Fn(&[Span]) -> Result<()>;

/// Runs `body` in the default floating-point mode, on mended spans unless they are `plain`.
///
/// # Safety
/// The spans obey the crate's contract, and `plain` is false or what [`is_plain`] says of them.
#[inline(never)]
pub(crate) unsafe fn call(
    parameters: &[Parameter],
    spans: &mut [Span],
    plain: bool,
    body: Body<'_>,
) -> polyntt_status {
    let _rounding = DefaultRounding::enter();
    // SAFETY: the caller's promise.
    catch(|| if plain { body(spans) } else { unsafe { pointers::mended(parameters, spans, body) } })
}

/// The panic boundary.
#[inline(always)]
pub(crate) fn catch(body: impl FnOnce() -> Result<()>) -> polyntt_status {
    let status = || match body() {
        Ok(()) => polyntt_status::POLYNTT_OK,
        Err(error) => refused(error),
    };
    catch_unwind(AssertUnwindSafe(status)).unwrap_or_else(panicked)
}

#[cold]
#[inline(never)]
fn refused(error: Error) -> polyntt_status {
    set_last_error(&error.to_string());
    (&error).into()
}

#[cold]
#[inline(never)]
fn panicked(panic: Box<dyn Any + Send>) -> polyntt_status {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("panic");
    set_last_error(&format!("internal error: {text}"));
    polyntt_status::POLYNTT_INTERNAL_ERROR
}

/// Returns `body`. Only as an argument may a closure carry `#[inline(always)]`.
#[inline(always)]
pub(crate) fn inlined<F: Fn(&[Span]) -> Result<()>>(body: F) -> F {
    body
}
