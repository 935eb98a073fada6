//! Transform plans.

use polyntt::ntt::{self, Plan, Root};
use polyntt::{Error, Result, Word};

use crate::boundary::{call, free, invalid};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// A transform of one length modulo one prime, with its tables.
pub struct polyntt_ntt(Plan);

/// Evaluate at the odd powers of a root of order 2 len, for products modulo x^len + 1.
pub const POLYNTT_NEGACYCLIC: u32 = 1;
/// Leave the values in bit-reversed order, which is faster. Needs a power of two.
pub const POLYNTT_BIT_REVERSED: u32 = 2;
/// With root 0, take the least root of the right order, as SEAL and HEXL do.
pub const POLYNTT_LEAST_ROOT: u32 = 4;

/// Makes the transform whose output j is a(root^j), for any `len` that divides p - 1.
///
/// `flags` is a sum of POLYNTT_NEGACYCLIC, POLYNTT_BIT_REVERSED and POLYNTT_LEAST_ROOT. `root` has
/// order len, or 2 len if negacyclic; 0 asks for g^((p - 1) / order), g the least primitive root.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_new(
    ring: *const polyntt_ring,
    len: usize,
    flags: u32,
    root: u64,
    out: *mut *mut polyntt_ntt,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { polyntt_ntt_new_general(ring, len, flags, root, 1, 1, out) }
}

/// As `polyntt_ntt_new`, with every point multiplied by `shift`, and only len / block_len points:
/// for each point z, the output holds the coefficients of a mod (x^block_len - z).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_new_general(
    ring: *const polyntt_ring,
    len: usize,
    flags: u32,
    root: u64,
    shift: u64,
    block_len: usize,
    out: *mut *mut polyntt_ntt,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out) = unsafe { (args.handle("ring", ring)?, args.output("out", out, 1)?) };
        if flags & !(POLYNTT_NEGACYCLIC | POLYNTT_BIT_REVERSED | POLYNTT_LEAST_ROOT) != 0 {
            return Err(invalid("flags", format!("{flags:#x} has an unknown bit")));
        }
        let root = match (root, flags & POLYNTT_LEAST_ROOT) {
            (0, 0) => Root::Default,
            (0, _) => Root::Least,
            (_, 0) => Root::Given(root),
            _ => return Err(invalid("root", "it must be 0 with POLYNTT_LEAST_ROOT")),
        };
        let builder = Plan::builder(&ring.0, len)
            .negacyclic(flags & POLYNTT_NEGACYCLIC != 0)
            .bit_reversed(flags & POLYNTT_BIT_REVERSED != 0);
        out.give(polyntt_ntt(builder.root(root).coset(shift).block_len(block_len).build()?));
        Ok(())
    })
}

/// Frees a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_free(plan: *mut polyntt_ntt) {
    // SAFETY: the crate's contract.
    unsafe { free(plan) }
}

/// The plan's root of unity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_root(
    plan: *const polyntt_ntt,
    out: *mut u64,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    call(|args| unsafe {
        args.output("out", out, 1)?.write(&[args.handle("plan", plan)?.0.root()])
    })
}

/// Fills `out` with the largest primes of exactly `bits` bits that have a root of unity of order
/// `order`, largest first. POLYNTT_NO_SOLUTION if there are not so many.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_primes(
    out: *mut u64,
    out_len: usize,
    bits: u32,
    order: u64,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let out = unsafe { args.output("out", out, out_len)? };
        let primes: Vec<_> = ntt::primes(bits, order)?.take(out_len).collect();
        if primes.len() < out_len {
            return Err(Error::NoReconstruction { what: "list of so many primes" });
        }
        out.write(&primes)
    })
}

unsafe fn in_place<W: Word>(
    plan: *const polyntt_ntt,
    (data, len): (*mut W, usize),
    operation: impl FnOnce(&Plan, &mut [W]) -> Result<()>,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    call(|args| unsafe {
        operation(&args.handle("plan", plan)?.0, args.output("data", data, len)?.slice())
    })
}

unsafe fn pointwise<W: Word>(
    plan: *const polyntt_ntt,
    (out, out_len): (*mut W, usize),
    (a, a_len): (*const W, usize),
    (b, b_len): (*const W, usize),
    operation: impl FnOnce(&Plan, &mut [W], &[W], &[W]) -> Result<()>,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (plan, mut out, a, b) = unsafe {
            (
                args.handle("plan", plan)?,
                args.output("out", out, out_len)?,
                args.input("a", a, a_len)?,
                args.input("b", b, b_len)?,
            )
        };
        operation(&plan.0, out.slice(), &a, &b)
    })
}

unsafe fn extend<W: Word>(
    (plan, target): (*const polyntt_ntt, *const polyntt_ntt),
    (out, out_len): (*mut W, usize),
    (values, values_len): (*const W, usize),
    width: usize,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (plan, target, mut out, values) = unsafe {
            (
                args.handle("plan", plan)?,
                args.handle("target", target)?,
                args.output("out", out, out_len)?,
                args.input("values", values, values_len)?,
            )
        };
        plan.0.extend_columns(&target.0, out.slice(), &values, width)
    })
}

/// Replaces coefficients by values. `data_len` is the plan's length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_forward(
    plan: *const polyntt_ntt,
    data: *mut u64,
    data_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { in_place(plan, (data, data_len), Plan::forward) }
}

/// As `polyntt_ntt_forward`, on 32-bit words, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_forward_u32(
    plan: *const polyntt_ntt,
    data: *mut u32,
    data_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { in_place(plan, (data, data_len), Plan::forward) }
}

/// Undoes `polyntt_ntt_forward`, scaling included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_inverse(
    plan: *const polyntt_ntt,
    data: *mut u64,
    data_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { in_place(plan, (data, data_len), Plan::inverse) }
}

/// As `polyntt_ntt_inverse`, on 32-bit words, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_inverse_u32(
    plan: *const polyntt_ntt,
    data: *mut u32,
    data_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { in_place(plan, (data, data_len), Plan::inverse) }
}

/// Transforms any number of polynomials that stand one after another, in parallel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_forward_batch(
    plan: *const polyntt_ntt,
    data: *mut u64,
    data_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { in_place(plan, (data, data_len), Plan::forward_batch) }
}

/// As `polyntt_ntt_forward_batch`, on 32-bit words, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_forward_batch_u32(
    plan: *const polyntt_ntt,
    data: *mut u32,
    data_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { in_place(plan, (data, data_len), Plan::forward_batch) }
}

/// Undoes `polyntt_ntt_forward_batch`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_inverse_batch(
    plan: *const polyntt_ntt,
    data: *mut u64,
    data_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { in_place(plan, (data, data_len), Plan::inverse_batch) }
}

/// As `polyntt_ntt_inverse_batch`, on 32-bit words, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_inverse_batch_u32(
    plan: *const polyntt_ntt,
    data: *mut u32,
    data_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { in_place(plan, (data, data_len), Plan::inverse_batch) }
}

/// Transforms each column of a row-major matrix with rows of `width` words, in parallel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_forward_columns(
    plan: *const polyntt_ntt,
    data: *mut u64,
    data_len: usize,
    width: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { in_place(plan, (data, data_len), |plan, data| plan.forward_columns(data, width)) }
}

/// As `polyntt_ntt_forward_columns`, on 32-bit words, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_forward_columns_u32(
    plan: *const polyntt_ntt,
    data: *mut u32,
    data_len: usize,
    width: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { in_place(plan, (data, data_len), |plan, data| plan.forward_columns(data, width)) }
}

/// Undoes `polyntt_ntt_forward_columns`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_inverse_columns(
    plan: *const polyntt_ntt,
    data: *mut u64,
    data_len: usize,
    width: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { in_place(plan, (data, data_len), |plan, data| plan.inverse_columns(data, width)) }
}

/// As `polyntt_ntt_inverse_columns`, on 32-bit words, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_inverse_columns_u32(
    plan: *const polyntt_ntt,
    data: *mut u32,
    data_len: usize,
    width: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { in_place(plan, (data, data_len), |plan, data| plan.inverse_columns(data, width)) }
}

/// out = a b, for transformed polynomials.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_mul(
    plan: *const polyntt_ntt,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { pointwise(plan, (out, out_len), (a, a_len), (b, b_len), Plan::product) }
}

/// As `polyntt_ntt_mul`, on 32-bit words, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_mul_u32(
    plan: *const polyntt_ntt,
    out: *mut u32,
    out_len: usize,
    a: *const u32,
    a_len: usize,
    b: *const u32,
    b_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { pointwise(plan, (out, out_len), (a, a_len), (b, b_len), Plan::product) }
}

/// out += a b, for transformed polynomials.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_mul_add(
    plan: *const polyntt_ntt,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { pointwise(plan, (out, out_len), (a, a_len), (b, b_len), Plan::add_product) }
}

/// As `polyntt_ntt_mul_add`, on 32-bit words, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_mul_add_u32(
    plan: *const polyntt_ntt,
    out: *mut u32,
    out_len: usize,
    a: *const u32,
    a_len: usize,
    b: *const u32,
    b_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { pointwise(plan, (out, out_len), (a, a_len), (b, b_len), Plan::add_product) }
}

/// Low-degree extension of `width` columns: from their values under `plan` to their values under
/// `target`, which is at least as long.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_extend(
    plan: *const polyntt_ntt,
    target: *const polyntt_ntt,
    out: *mut u64,
    out_len: usize,
    values: *const u64,
    values_len: usize,
    width: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { extend((plan, target), (out, out_len), (values, values_len), width) }
}

/// As `polyntt_ntt_extend`, on 32-bit words, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_extend_u32(
    plan: *const polyntt_ntt,
    target: *const polyntt_ntt,
    out: *mut u32,
    out_len: usize,
    values: *const u32,
    values_len: usize,
    width: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { extend((plan, target), (out, out_len), (values, values_len), width) }
}
