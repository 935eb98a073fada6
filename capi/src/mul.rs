//! Products of polynomials.

use polyntt::{Result, Word, Zn, mul};

use crate::boundary::call;
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// The body of an export with one output and two inputs.
pub(crate) unsafe fn binary<W: Word>(
    ring: *const polyntt_ring,
    (out, out_len): (*mut W, usize),
    (a, a_len): (*const W, usize),
    (b, b_len): (*const W, usize),
    operation: impl FnOnce(&Zn, &mut [W], &[W], &[W]) -> Result<()>,
) -> polyntt_status {
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, mut out, a, b) = unsafe {
            (
                args.handle("ring", ring)?,
                args.output("out", out, out_len)?,
                args.input("a", a, a_len)?,
                args.input("b", b, b_len)?,
            )
        };
        operation(&ring.0, out.slice(), &a, &b)
    })
}

/// out = a b. Passing one array as both operands computes a square, which is faster.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_mul(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { binary(ring, (out, out_len), (a, a_len), (b, b_len), mul::product) }
}

/// As `polyntt_mul`, on 32-bit words, for a modulus of at most 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_mul_u32(
    ring: *const polyntt_ring,
    out: *mut u32,
    out_len: usize,
    a: *const u32,
    a_len: usize,
    b: *const u32,
    b_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { binary(ring, (out, out_len), (a, a_len), (b, b_len), mul::product) }
}

/// out = a b mod x^out_len.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_mul_low(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { binary(ring, (out, out_len), (a, a_len), (b, b_len), mul::low_product) }
}

/// As `polyntt_mul_low`, on 32-bit words, for a modulus of at most 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_mul_low_u32(
    ring: *const polyntt_ring,
    out: *mut u32,
    out_len: usize,
    a: *const u32,
    a_len: usize,
    b: *const u32,
    b_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { binary(ring, (out, out_len), (a, a_len), (b, b_len), mul::low_product) }
}

/// `out[i]` is the coefficient of x^(start + i) in a b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_mul_middle(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
    start: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        binary(ring, (out, out_len), (a, a_len), (b, b_len), |ring, out, a, b| {
            mul::middle_product(ring, out, a, b, start)
        })
    }
}

/// As `polyntt_mul_middle`, on 32-bit words, for a modulus of at most 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_mul_middle_u32(
    ring: *const polyntt_ring,
    out: *mut u32,
    out_len: usize,
    a: *const u32,
    a_len: usize,
    b: *const u32,
    b_len: usize,
    start: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe {
        binary(ring, (out, out_len), (a, a_len), (b, b_len), |ring, out, a, b| {
            mul::middle_product(ring, out, a, b, start)
        })
    }
}

/// out = a b mod (x^out_len - 1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_mul_cyclic(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { binary(ring, (out, out_len), (a, a_len), (b, b_len), mul::cyclic_product) }
}

/// As `polyntt_mul_cyclic`, on 32-bit words, for a modulus of at most 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_mul_cyclic_u32(
    ring: *const polyntt_ring,
    out: *mut u32,
    out_len: usize,
    a: *const u32,
    a_len: usize,
    b: *const u32,
    b_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { binary(ring, (out, out_len), (a, a_len), (b, b_len), mul::cyclic_product) }
}

/// out = a b mod (x^out_len + 1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_mul_negacyclic(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { binary(ring, (out, out_len), (a, a_len), (b, b_len), mul::negacyclic_product) }
}

/// As `polyntt_mul_negacyclic`, on 32-bit words, for a modulus of at most 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_mul_negacyclic_u32(
    ring: *const polyntt_ring,
    out: *mut u32,
    out_len: usize,
    a: *const u32,
    a_len: usize,
    b: *const u32,
    b_len: usize,
) -> polyntt_status {
    // SAFETY: the crate's contract.
    unsafe { binary(ring, (out, out_len), (a, a_len), (b, b_len), mul::negacyclic_product) }
}
