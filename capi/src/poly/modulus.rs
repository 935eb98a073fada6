//! Arithmetic modulo a polynomial.

use polyntt::Zn;
use polyntt::poly::PolyModulus;

use super::write_polys;
use crate::boundary::{arguments, call, free};
use crate::ring::{InRing, polyntt_ring};
use crate::status::polyntt_status;

/// out = g(h) mod f. The leading coefficient of f must be a unit. The result always fits f_len - 1
/// words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_compose_mod(
    ring: *const polyntt_ring,
    out: *mut u64,
    out_len: usize,
    g: *const u64,
    g_len: usize,
    h: *const u64,
    h_len: usize,
    f: *const u64,
    f_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out[out_len]; in g[g_len], h[h_len], f[f_len]);
        out.write(
            PolyModulus::new(&f.poly(ring)?)?
                .compose(&g.poly(ring)?, &h.poly(ring)?)?
                .coefficients(),
        )
    })
}

/// A polynomial f, prepared for arithmetic modulo it. A residue always fits deg f words.
pub struct polyntt_modulus(PolyModulus);

impl InRing for polyntt_modulus {
    fn ring(&self) -> &Zn {
        self.0.polynomial().ring()
    }
}

/// Prepares f, whose leading coefficient must be a unit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_modulus_new(
    ring: *const polyntt_ring,
    f: *const u64,
    f_len: usize,
    out: *mut *mut polyntt_modulus,
) -> polyntt_status {
    call(|| {
        arguments!(handles ring; out out; in f[f_len]);
        out.give(polyntt_modulus(PolyModulus::new(&f.poly(ring)?)?))
    })
}

/// Frees a prepared modulus.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_modulus_free(modulus: *mut polyntt_modulus) {
    // SAFETY: the crate's contract.
    unsafe { free(modulus) }
}

/// a = q f + r with deg r < deg f.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_modulus_div_rem(
    modulus: *const polyntt_modulus,
    q: *mut u64,
    q_len: usize,
    r: *mut u64,
    r_len: usize,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles modulus; out q[q_len], r[r_len]; in a[a_len]);
        write_polys([q, r], modulus.0.div_rem(&a.poly(modulus)?)?.into())
    })
}

/// out = a mod f.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_modulus_reduce(
    modulus: *const polyntt_modulus,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles modulus; out out[out_len]; in a[a_len]);
        out.write(modulus.0.reduce(&a.poly(modulus)?)?.coefficients())
    })
}

/// out = a b mod f.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_modulus_mul(
    modulus: *const polyntt_modulus,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles modulus; out out[out_len]; in a[a_len], b[b_len]);
        out.write(modulus.0.mul(&a.poly(modulus)?, &b.poly(modulus)?)?.coefficients())
    })
}

/// out = a^exponent mod f.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_modulus_pow(
    modulus: *const polyntt_modulus,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
    exponent: u64,
) -> polyntt_status {
    call(|| {
        arguments!(handles modulus; out out[out_len]; in a[a_len]);
        out.write(modulus.0.pow(&a.poly(modulus)?, exponent)?.coefficients())
    })
}

/// out = 1 / a mod f.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_modulus_inv(
    modulus: *const polyntt_modulus,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    a_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles modulus; out out[out_len]; in a[a_len]);
        out.write(modulus.0.inv(&a.poly(modulus)?)?.coefficients())
    })
}

/// out = g(h) mod f.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_modulus_compose(
    modulus: *const polyntt_modulus,
    out: *mut u64,
    out_len: usize,
    g: *const u64,
    g_len: usize,
    h: *const u64,
    h_len: usize,
) -> polyntt_status {
    call(|| {
        arguments!(handles modulus; out out[out_len]; in g[g_len], h[h_len]);
        out.write(modulus.0.compose(&g.poly(modulus)?, &h.poly(modulus)?)?.coefficients())
    })
}
