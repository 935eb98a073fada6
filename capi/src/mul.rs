//! Products of polynomials.

use polyntt::poly::capi::product_is_integer_only;
use polyntt::{int, mul};

use crate::boundary::{Output, export};
use crate::ring::polyntt_ring;

export!(
    /// out = a b, which always fits a_len + b_len - 1 words. Passing one array as both operands
    /// computes a square, which is faster.
    #[u32_twin = "for a modulus of at most 2^32"]
    #[integer_only(product_is_integer_only(a.len, b.len, usize::MAX))]
    fn polyntt_mul(ring: &polyntt_ring, out: &mut [W], a: &[W], b: &[W]) {
        mul::product(&ring.0, out, a, b)
    }

    /// out = a b mod x^out_len.
    #[u32_twin = "for a modulus of at most 2^32"]
    #[integer_only(product_is_integer_only(a.len, b.len, out.len))]
    fn polyntt_mul_low(ring: &polyntt_ring, out: &mut [W], a: &[W], b: &[W]) {
        mul::low_product(&ring.0, out, a, b)
    }

    /// `out[i]` is the coefficient of x^(start + i) in a b.
    #[u32_twin = "for a modulus of at most 2^32"]
    #[integer_only(product_is_integer_only(a.len, b.len, out.len))]
    fn polyntt_mul_middle(ring: &polyntt_ring, out: &mut [W], a: &[W], b: &[W], start: usize) {
        mul::middle_product(&ring.0, out, a, b, start)
    }

    /// out = a b mod (x^out_len - 1), where out_len is at least 1. The operands may be longer.
    #[u32_twin = "for a modulus of at most 2^32"]
    fn polyntt_mul_cyclic(ring: &polyntt_ring, out: &mut [W], a: &[W], b: &[W]) {
        mul::cyclic_product(&ring.0, out, a, b)
    }

    /// out = a b mod (x^out_len + 1), where out_len is at least 1. The operands may be longer.
    #[u32_twin = "for a modulus of at most 2^32"]
    fn polyntt_mul_negacyclic(ring: &polyntt_ring, out: &mut [W], a: &[W], b: &[W]) {
        mul::negacyclic_product(&ring.0, out, a, b)
    }

    /// out = a b for dense polynomials in several variables, as arrays in row-major order.
    ///
    /// A shape has, for each variable, one more than the bound on its degree. The product's is
    /// `a_shape[i] + b_shape[i] - 1`.
    fn polyntt_mul_multivariate(
        ring: &polyntt_ring,
        out: &mut [u64],
        a: &[u64],
        a_shape: &[usize],
        b: &[u64],
        b_shape: &[usize],
    ) {
        int::multivariate_product_zn(&ring.0, out, (a, a_shape), (b, b_shape))
    }

    /// out = a b modulo each `x_i^shape[i]`. All three arrays have that shape.
    fn polyntt_mul_multivariate_low(
        ring: &polyntt_ring,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        shape: &[usize],
    ) {
        out.write_with(a.len(), |out| {
            mul::truncated_multivariate_product(&ring.0, out, a, b, shape)
        })
    }

    /// The same modulo each `x_i^shape[i] - 1`. With every side 2, that is the XOR convolution.
    fn polyntt_mul_multivariate_cyclic(
        ring: &polyntt_ring,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        shape: &[usize],
    ) {
        out.write_with(a.len(), |out| mul::cyclic_multivariate_product(&ring.0, out, a, b, shape))
    }
);
