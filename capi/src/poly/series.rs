//! Power series. The precision is the output's length.

use polyntt::poly::capi;

use crate::boundary::{Named, Output, export};
use crate::ring::polyntt_ring;

export!(
    /// out = 1 / a mod x^out_len. The constant term must be a unit.
    #[integer_only(capi::quotient_is_integer_only(out.len, a.len))]
    fn polyntt_inv_series(ring: &polyntt_ring, out: &mut [u64], a: &[u64]) {
        capi::inv_series(&ring.0, out, a)
    }

    /// out = a / b mod x^out_len. The constant term of b must be a unit.
    fn polyntt_div_series(ring: &polyntt_ring, out: &mut [u64], a: Named<u64>, b: Named<u64>) {
        out.write(a.poly(ring)?.div_series(&b.poly(ring)?, out.len())?.coefficients())
    }

    /// The square root of a mod x^out_len that has the smaller lowest coefficient. The modulus must
    /// be odd, and prime unless the lowest coefficient of a is 1.
    fn polyntt_sqrt_series(ring: &polyntt_ring, out: &mut [u64], a: Named<u64>) {
        out.write(a.poly(ring)?.sqrt_series(out.len())?.coefficients())
    }

    /// out = log a mod x^out_len. The constant term must be 1, and 1 to out_len - 1 units.
    fn polyntt_log_series(ring: &polyntt_ring, out: &mut [u64], a: Named<u64>) {
        out.write(a.poly(ring)?.log_series(out.len())?.coefficients())
    }

    /// out = exp a mod x^out_len. The constant term must be 0, and 1 to out_len - 1 units.
    fn polyntt_exp_series(ring: &polyntt_ring, out: &mut [u64], a: Named<u64>) {
        out.write(a.poly(ring)?.exp_series(out.len())?.coefficients())
    }

    /// out = a^exponent mod x^out_len.
    fn polyntt_pow_series(ring: &polyntt_ring, out: &mut [u64], a: Named<u64>, exponent: u64) {
        out.write(a.poly(ring)?.pow_series(exponent, out.len())?.coefficients())
    }

    /// out = a(b) mod x^out_len. The constant term of b must be 0.
    fn polyntt_compose_series(ring: &polyntt_ring, out: &mut [u64], a: Named<u64>, b: Named<u64>) {
        out.write(a.poly(ring)?.compose_series(&b.poly(ring)?, out.len())?.coefficients())
    }

    /// a(out) = x mod x^out_len. The constant term must be 0, and the next a unit.
    fn polyntt_revert_series(ring: &polyntt_ring, out: &mut [u64], a: Named<u64>) {
        out.write(a.poly(ring)?.revert_series(out.len())?.coefficients())
    }
);
