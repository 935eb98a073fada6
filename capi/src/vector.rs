//! Vectors of residues.

use polyntt::ring::vector;

use crate::boundary::{Operand, Slot, export};
use crate::elementwise;
use crate::ring::polyntt_ring;

/// Additions take no floating-point instruction. Up to this length they start no thread either,
/// which would inherit the caller's mode; past it, saving that mode is lost in their time.
const SHORT_LEN: usize = 1 << 12;

export!(
    /// `out[i] = x[i] + y[i]`. In every `polyntt_vector_` function the operands have one length,
    /// and so has the result.
    #[u32_twin = "for a modulus of at most 2^32"]
    #[integer_only(x.len <= SHORT_LEN)]
    fn polyntt_vector_add(ring: &polyntt_ring, out: &mut [W], x: Operand<W>, y: Operand<W>) {
        elementwise::add(&ring.0, out, x, y)
    }

    /// `out[i] = x[i] - y[i]`.
    #[u32_twin = "for a modulus of at most 2^32"]
    #[integer_only(x.len <= SHORT_LEN)]
    fn polyntt_vector_sub(ring: &polyntt_ring, out: &mut [W], x: Operand<W>, y: Operand<W>) {
        elementwise::sub(&ring.0, out, x, y)
    }

    /// `out[i] = -x[i]`.
    #[u32_twin = "for a modulus of at most 2^32"]
    #[integer_only(x.len <= SHORT_LEN)]
    fn polyntt_vector_neg(ring: &polyntt_ring, out: &mut [W], x: Operand<W>) {
        elementwise::map(&ring.0, out, x, &|x| vector::neg(&ring.0, x))
    }

    /// `out[i] = x[i] y[i]`.
    #[u32_twin = "for a modulus of at most 2^32"]
    fn polyntt_vector_mul(ring: &polyntt_ring, out: &mut [W], x: Operand<W>, y: Operand<W>) {
        elementwise::mul(&ring.0, out, x, y)
    }

    /// `out[i] += x[i] y[i]`. All three arrays have one length.
    #[u32_twin = "for a modulus of at most 2^32"]
    fn polyntt_vector_mul_add(ring: &polyntt_ring, out: &mut [W], x: Operand<W>, y: Operand<W>) {
        elementwise::mul_add(&ring.0, ("out", out), x, y)
    }

    /// `out[i] = c x[i]`, for a residue c.
    #[u32_twin = "for a modulus of at most 2^32"]
    fn polyntt_vector_scale(ring: &polyntt_ring, out: &mut [W], x: Operand<W>, c: W) {
        elementwise::scale(&ring.0, out, x, c)
    }

    /// `out[i] = x[i] + c y[i]`, for a residue c. It is fastest where `out` is x.
    #[u32_twin = "for a modulus of at most 2^32"]
    fn polyntt_vector_add_scaled(
        ring: &polyntt_ring,
        out: &mut [W],
        x: Operand<W>,
        y: Operand<W>,
        c: W,
    ) {
        elementwise::add_scaled(&ring.0, out, x, y, c)
    }

    /// `out[i] = x[i] + c`, for a residue c.
    #[u32_twin = "for a modulus of at most 2^32"]
    #[integer_only(x.len <= SHORT_LEN)]
    fn polyntt_vector_add_constant(ring: &polyntt_ring, out: &mut [W], x: Operand<W>, c: W) {
        elementwise::map(&ring.0, out, x, &|x| vector::add_constant(&ring.0, x, c))
    }

    /// `out[i] = x[i] + c` where `low <= x[i] <= high`, and `x[i]` elsewhere, for a residue c. The
    /// bounds are any words.
    #[u32_twin = "for a modulus of at most 2^32"]
    #[integer_only(x.len <= SHORT_LEN)]
    fn polyntt_vector_add_where(
        ring: &polyntt_ring,
        out: &mut [W],
        x: Operand<W>,
        low: W,
        high: W,
        c: W,
    ) {
        elementwise::map(&ring.0, out, x, &|x| vector::add_where(&ring.0, x, low..=high, c))
    }

    /// `out[i] = x[i] mod n`, for any words x.
    #[u32_twin = "for a modulus of at most 2^32"]
    fn polyntt_vector_reduce(ring: &polyntt_ring, out: &mut [W], x: Operand<W>) {
        elementwise::reduce(&ring.0, out, x)
    }

    /// The sum of all `x[i] y[i]`.
    #[u32_twin = "for a modulus of at most 2^32"]
    fn polyntt_vector_dot(ring: &polyntt_ring, out: Slot<W>, x: &[W], y: &[W]) {
        out.set(vector::dot(&ring.0, x, y)?)
    }
);
