//! Division and the elementary operations.

use polyntt::poly::capi;

use crate::boundary::{Named, Output, export};
use crate::ring::polyntt_ring;

export!(
    /// a = q b + r with deg r < deg b. The leading coefficient of b must be a unit. The results
    /// always fit a_len and b_len - 1 words.
    #[integer_only(capi::quotient_is_integer_only(a.len, b.len))]
    fn polyntt_div_rem(ring: &polyntt_ring, q: &mut [u64], r: &mut [u64], a: &[u64], b: &[u64]) {
        capi::div_rem(&ring.0, q, r, a, b)
    }

    /// The derivative of a.
    fn polyntt_derivative(ring: &polyntt_ring, out: &mut [u64], a: Named<u64>) {
        out.write(a.poly(ring)?.derivative()?.coefficients())
    }

    /// The integral of a with constant term 0. The integers 1 to deg a + 1 must be units. It always
    /// fits a_len + 1 words.
    fn polyntt_integral(ring: &polyntt_ring, out: &mut [u64], a: Named<u64>) {
        out.write(a.poly(ring)?.integral()?.coefficients())
    }

    /// out = a^exponent. It always fits exponent (deg a) + 1 words.
    fn polyntt_pow(ring: &polyntt_ring, out: &mut [u64], a: Named<u64>, exponent: u64) {
        out.write(a.poly(ring)?.pow(exponent)?.coefficients())
    }

    /// out = a(b). It always fits (deg a)(deg b) + 1 words.
    fn polyntt_compose(ring: &polyntt_ring, out: &mut [u64], a: Named<u64>, b: Named<u64>) {
        out.write(a.poly(ring)?.compose(&b.poly(ring)?)?.coefficients())
    }

    /// out = a(x + c). It always fits a_len words.
    fn polyntt_taylor_shift(ring: &polyntt_ring, out: &mut [u64], a: Named<u64>, c: u64) {
        out.write(a.poly(ring)?.taylor_shift(&c)?.coefficients())
    }
);
