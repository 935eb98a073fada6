//! Arithmetic modulo a polynomial.

use polyntt::Zn;
use polyntt::poly::PolyModulus;

use super::write_polys;
use crate::boundary::{Named, Output, Slot, export};
use crate::ring::{InRing, polyntt_ring};

export!(
    /// out = g(h) mod f. The leading coefficient of f must be a unit. The result always fits f_len
    /// - 1 words.
    fn polyntt_compose_mod(
        ring: &polyntt_ring,
        out: &mut [u64],
        g: Named<u64>,
        h: Named<u64>,
        f: Named<u64>,
    ) {
        out.write(
            PolyModulus::new(&f.poly(ring)?)?
                .compose(&g.poly(ring)?, &h.poly(ring)?)?
                .coefficients(),
        )
    }
);

/// A polynomial f, prepared for arithmetic modulo it. A residue always fits deg f words.
pub struct polyntt_modulus(PolyModulus);

impl InRing for polyntt_modulus {
    fn ring(&self) -> &Zn {
        self.0.polynomial().ring()
    }
}

export!(
    /// Prepares f, whose leading coefficient must be a unit.
    fn polyntt_modulus_new(ring: &polyntt_ring, f: Named<u64>, out: Slot<*mut polyntt_modulus>) {
        out.give(polyntt_modulus(PolyModulus::new(&f.poly(ring)?)?))
    }
);

/// Frees a prepared modulus.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_modulus_free(modulus: Option<Box<polyntt_modulus>>) {
    drop(modulus);
}

export!(
    /// a = q f + r with deg r < deg f.
    fn polyntt_modulus_div_rem(
        modulus: &polyntt_modulus,
        q: &mut [u64],
        r: &mut [u64],
        a: Named<u64>,
    ) {
        write_polys([q, r], modulus.0.div_rem(&a.poly(modulus)?)?.into())
    }

    /// out = a mod f.
    fn polyntt_modulus_reduce(modulus: &polyntt_modulus, out: &mut [u64], a: Named<u64>) {
        out.write(modulus.0.reduce(&a.poly(modulus)?)?.coefficients())
    }

    /// out = a b mod f.
    fn polyntt_modulus_mul(
        modulus: &polyntt_modulus,
        out: &mut [u64],
        a: Named<u64>,
        b: Named<u64>,
    ) {
        out.write(modulus.0.mul(&a.poly(modulus)?, &b.poly(modulus)?)?.coefficients())
    }

    /// out = a^exponent mod f.
    fn polyntt_modulus_pow(
        modulus: &polyntt_modulus,
        out: &mut [u64],
        a: Named<u64>,
        exponent: u64,
    ) {
        out.write(modulus.0.pow(&a.poly(modulus)?, exponent)?.coefficients())
    }

    /// out = 1 / a mod f.
    fn polyntt_modulus_inv(modulus: &polyntt_modulus, out: &mut [u64], a: Named<u64>) {
        out.write(modulus.0.inv(&a.poly(modulus)?)?.coefficients())
    }

    /// out = g(h) mod f.
    fn polyntt_modulus_compose(
        modulus: &polyntt_modulus,
        out: &mut [u64],
        g: Named<u64>,
        h: Named<u64>,
    ) {
        out.write(modulus.0.compose(&g.poly(modulus)?, &h.poly(modulus)?)?.coefficients())
    }
);
