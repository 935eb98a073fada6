//! Transform plans.

use polyntt::Error;
use polyntt::ntt::{self, Plan, Root};

use crate::boundary::{arguments, call, free, invalid};
use crate::memory::collect;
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

/// Makes the transform whose output j is a(root^j), or a(root^(2j + 1)) if negacyclic. The modulus
/// p must be prime.
///
/// `flags` is 0 or a sum of POLYNTT_NEGACYCLIC, POLYNTT_BIT_REVERSED and POLYNTT_LEAST_ROOT. `root`
/// has order len, or 2 len if negacyclic, and that order must divide p - 1. A `root` of 0 asks for
/// g^((p - 1) / order), g the least primitive root.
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
/// for each point z, the output holds the coefficients of a mod (x^block_len - z). The order of
/// `root` follows the number of points. With 1 for both, this is `polyntt_ntt_new`.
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
    call(|| {
        arguments!(handles ring; out out);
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
        out.give(polyntt_ntt(builder.root(root).coset(shift).block_len(block_len).build()?))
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
    call(|| {
        arguments!(handles plan; out out);
        out.set(plan.0.root())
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
    call(|| {
        arguments!(out out[out_len]);
        let primes = collect(out_len, ntt::primes(bits, order)?)?;
        if primes.len() < out_len {
            return Err(Error::NoReconstruction { what: "list of so many primes" });
        }
        out.write(&primes)
    })
}

/// Replaces coefficients by values. `data_len` is the plan's length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_forward(
    plan: *const polyntt_ntt,
    data: *mut u64,
    data_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles plan; out data[data_len]);
        plan.0.forward(data.slice())
    })
}

/// As `polyntt_ntt_forward`, on 32-bit words, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_forward_u32(
    plan: *const polyntt_ntt,
    data: *mut u32,
    data_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles plan; out data[data_len]);
        plan.0.forward(data.slice())
    })
}

/// Undoes `polyntt_ntt_forward`, scaling included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_inverse(
    plan: *const polyntt_ntt,
    data: *mut u64,
    data_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles plan; out data[data_len]);
        plan.0.inverse(data.slice())
    })
}

/// As `polyntt_ntt_inverse`, on 32-bit words, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_inverse_u32(
    plan: *const polyntt_ntt,
    data: *mut u32,
    data_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles plan; out data[data_len]);
        plan.0.inverse(data.slice())
    })
}

/// Transforms any number of polynomials that stand one after another, in parallel. `data_len` is a
/// multiple of the plan's length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_forward_batch(
    plan: *const polyntt_ntt,
    data: *mut u64,
    data_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles plan; out data[data_len]);
        plan.0.forward_batch(data.slice())
    })
}

/// As `polyntt_ntt_forward_batch`, on 32-bit words, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_forward_batch_u32(
    plan: *const polyntt_ntt,
    data: *mut u32,
    data_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles plan; out data[data_len]);
        plan.0.forward_batch(data.slice())
    })
}

/// Undoes `polyntt_ntt_forward_batch`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_inverse_batch(
    plan: *const polyntt_ntt,
    data: *mut u64,
    data_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles plan; out data[data_len]);
        plan.0.inverse_batch(data.slice())
    })
}

/// As `polyntt_ntt_inverse_batch`, on 32-bit words, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_inverse_batch_u32(
    plan: *const polyntt_ntt,
    data: *mut u32,
    data_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles plan; out data[data_len]);
        plan.0.inverse_batch(data.slice())
    })
}

/// Transforms each column of a row-major matrix with rows of `width` words, in parallel. `data_len`
/// is `width` times the plan's length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_forward_columns(
    plan: *const polyntt_ntt,
    data: *mut u64,
    data_len: usize,
    width: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles plan; out data[data_len]);
        plan.0.forward_columns(data.slice(), width)
    })
}

/// As `polyntt_ntt_forward_columns`, on 32-bit words, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_forward_columns_u32(
    plan: *const polyntt_ntt,
    data: *mut u32,
    data_len: usize,
    width: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles plan; out data[data_len]);
        plan.0.forward_columns(data.slice(), width)
    })
}

/// Undoes `polyntt_ntt_forward_columns`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_inverse_columns(
    plan: *const polyntt_ntt,
    data: *mut u64,
    data_len: usize,
    width: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles plan; out data[data_len]);
        plan.0.inverse_columns(data.slice(), width)
    })
}

/// As `polyntt_ntt_inverse_columns`, on 32-bit words, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ntt_inverse_columns_u32(
    plan: *const polyntt_ntt,
    data: *mut u32,
    data_len: usize,
    width: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles plan; out data[data_len]);
        plan.0.inverse_columns(data.slice(), width)
    })
}

/// out = a b, for transformed polynomials. The operands and the result have the plan's length.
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
    call(|| {
        arguments!(handles plan; out out[out_len]; in a[a_len], b[b_len]);
        out.fill(plan.0.len(), |out| plan.0.product(out, &a, &b))
    })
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
    call(|| {
        arguments!(handles plan; out out[out_len]; in a[a_len], b[b_len]);
        out.fill(plan.0.len(), |out| plan.0.product(out, &a, &b))
    })
}

/// out += a b, for transformed polynomials. All three arrays have the plan's length.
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
    call(|| {
        arguments!(handles plan; out out[out_len]; in a[a_len], b[b_len]);
        plan.0.add_product(out.slice(), &a, &b)
    })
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
    call(|| {
        arguments!(handles plan; out out[out_len]; in a[a_len], b[b_len]);
        plan.0.add_product(out.slice(), &a, &b)
    })
}

/// Low-degree extension of `width` columns: from their values under `plan` to their values under
/// `target`, which is at least as long. Both matrices are row-major, with as many rows as their
/// plan's length.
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
    call(|| {
        arguments!(handles plan, target; out out[out_len]; in values[values_len]);
        let len = target.0.len().saturating_mul(width);
        out.fill(len, |out| plan.0.extend_columns(&target.0, out, &values, width))
    })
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
    call(|| {
        arguments!(handles plan, target; out out[out_len]; in values[values_len]);
        let len = target.0.len().saturating_mul(width);
        out.fill(len, |out| plan.0.extend_columns(&target.0, out, &values, width))
    })
}
