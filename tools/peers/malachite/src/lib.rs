//! malachite's operations behind C functions. Built without FMA, its transforms emulate it.

use std::hint::black_box;
use std::slice;

use malachite_base::num::arithmetic::traits::{DivRem, ExtendedGcd, Gcd};
use malachite_nz::natural::Natural;

/// Runs one operation, and returns the low limb of its first result, or the length of its text.
pub struct Job(Box<dyn Fn() -> u64>);

fn low_limb(x: Natural) -> u64 {
    black_box(x).limbs().next().unwrap_or(0)
}

/// Prepares the product, the division, writing or reading `a` in decimal, the gcd or the extended
/// gcd, for `operation` from 0 to 5.
///
/// # Safety
/// Each pointer is valid for its length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn job_new(
    operation: u32,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> Box<Job> {
    // SAFETY: the caller's promise.
    let operands = unsafe { [slice::from_raw_parts(a, a_len), slice::from_raw_parts(b, b_len)] };
    let [a, b] = operands.map(Natural::from_limbs_asc);
    Box::new(Job(match operation {
        0 => Box::new(move || low_limb(&a * &b)),
        1 => Box::new(move || low_limb(black_box((&a).div_rem(&b)).0)),
        2 => Box::new(move || black_box(a.to_string()).len() as u64),
        3 => {
            let text = a.to_string();
            Box::new(move || low_limb(text.parse().unwrap()))
        }
        4 => Box::new(move || low_limb((&a).gcd(&b))),
        _ => Box::new(move || low_limb(black_box((&a).extended_gcd(&b)).0)),
    }))
}

#[unsafe(no_mangle)]
pub extern "C" fn job_run(job: &Job) -> u64 {
    job.0()
}

#[unsafe(no_mangle)]
pub extern "C" fn job_free(_: Box<Job>) {}
