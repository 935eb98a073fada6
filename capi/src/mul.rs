//! Products of polynomials.

use polyntt::{int, mul};

use crate::boundary::{arguments, call};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// out = a b, which always fits a_len + b_len - 1 words. Passing one array as both operands
/// computes a square, which is faster.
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
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len], b[b_len]);
        mul::product(&ring.0, out.slice(), &a, &b)
    })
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
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len], b[b_len]);
        mul::product(&ring.0, out.slice(), &a, &b)
    })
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
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len], b[b_len]);
        mul::low_product(&ring.0, out.slice(), &a, &b)
    })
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
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len], b[b_len]);
        mul::low_product(&ring.0, out.slice(), &a, &b)
    })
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
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len], b[b_len]);
        mul::middle_product(&ring.0, out.slice(), &a, &b, start)
    })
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
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len], b[b_len]);
        mul::middle_product(&ring.0, out.slice(), &a, &b, start)
    })
}

/// out = a b mod (x^out_len - 1), where out_len is at least 1. The operands may be longer.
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
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len], b[b_len]);
        mul::cyclic_product(&ring.0, out.slice(), &a, &b)
    })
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
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len], b[b_len]);
        mul::cyclic_product(&ring.0, out.slice(), &a, &b)
    })
}

/// out = a b mod (x^out_len + 1), where out_len is at least 1. The operands may be longer.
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
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len], b[b_len]);
        mul::negacyclic_product(&ring.0, out.slice(), &a, &b)
    })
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
    call(|| {
        arguments!(handles ring; out out[out_len]; in a[a_len], b[b_len]);
        mul::negacyclic_product(&ring.0, out.slice(), &a, &b)
    })
}

/// out = a b for dense polynomials in several variables, as arrays in row-major order.
///
/// A shape has, for each variable, one more than the bound on its degree. The product's is
/// `a_shape[i] + b_shape[i] - 1`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_mul_multivariate(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    a_shape: *const usize,
    a_shape_len: usize,
    b: *const u64,
    b_len: usize,
    b_shape: *const usize,
    b_shape_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(
            handles ring;
            out out[out_len];
            in a[a_len], a_shape[a_shape_len], b[b_len], b_shape[b_shape_len]
        );
        int::multivariate_product_zn(&ring.0, out.slice(), (&a, &a_shape), (&b, &b_shape))
    })
}
