//! Arithmetic modulo a polynomial.

use polyntt::Zn;
use polyntt::poly::PolyModulus;

use super::{Handle, Input, export, one, two};
use crate::boundary::{call, free};
use crate::ring::polyntt_ring;
use crate::status::polyntt_status;

/// out = g(h) mod f. The leading coefficient of f must be a unit.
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
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("ring", ring),
            [("out", out, out_len)],
            [("g", g, g_len), ("h", h, h_len), ("f", f, f_len)],
            |_, [g, h, f]| PolyModulus::new(&f.poly()?)?.compose(&g.poly()?, &h.poly()?).map(one),
        )
    }
}

/// A polynomial f, prepared for arithmetic modulo it.
pub struct polyntt_modulus(PolyModulus);

impl Handle for polyntt_modulus {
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
    call(|args| {
        // SAFETY: the crate's contract.
        let (ring, out, f) = unsafe {
            (&args.handle("ring", ring)?.0, args.output("out", out, 1)?, args.input("f", f, f_len)?)
        };
        out.give(polyntt_modulus(PolyModulus::new(&Input { ring, name: "f", words: f }.poly()?)?));
        Ok(())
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
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("modulus", modulus),
            [("q", q, q_len), ("r", r, r_len)],
            [("a", a, a_len)],
            |modulus, [a]| modulus.0.div_rem(&a.poly()?).map(two),
        )
    }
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
    // SAFETY: the crate's contract.
    unsafe {
        export(("modulus", modulus), [("out", out, out_len)], [("a", a, a_len)], |modulus, [a]| {
            modulus.0.reduce(&a.poly()?).map(one)
        })
    }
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
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("modulus", modulus),
            [("out", out, out_len)],
            [("a", a, a_len), ("b", b, b_len)],
            |modulus, [a, b]| modulus.0.mul(&a.poly()?, &b.poly()?).map(one),
        )
    }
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
    // SAFETY: the crate's contract.
    unsafe {
        export(("modulus", modulus), [("out", out, out_len)], [("a", a, a_len)], |modulus, [a]| {
            modulus.0.pow(&a.poly()?, exponent).map(one)
        })
    }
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
    // SAFETY: the crate's contract.
    unsafe {
        export(("modulus", modulus), [("out", out, out_len)], [("a", a, a_len)], |modulus, [a]| {
            modulus.0.inv(&a.poly()?).map(one)
        })
    }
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
    // SAFETY: the crate's contract.
    unsafe {
        export(
            ("modulus", modulus),
            [("out", out, out_len)],
            [("g", g, g_len), ("h", h, h_len)],
            |modulus, [g, h]| modulus.0.compose(&g.poly()?, &h.poly()?).map(one),
        )
    }
}
