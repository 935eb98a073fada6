//! Z/n.

use std::ffi::c_int;

use polyntt::Zn;
use polyntt::ring::is_prime;

use crate::boundary::{Slot, export};

/// The integers modulo n, with the tables and the scratch space of their products.
pub struct polyntt_ring(pub(crate) Zn);

/// A handle whose operands belong to one ring.
pub(crate) trait InRing {
    fn ring(&self) -> &Zn;
}

impl InRing for polyntt_ring {
    fn ring(&self) -> &Zn {
        &self.0
    }
}

export!(
    /// Makes the ring of integers modulo `modulus`, which is at least 2; 0 means 2^64.
    fn polyntt_ring_new(modulus: u64, out: Slot<*mut polyntt_ring>) {
        out.give(polyntt_ring(if modulus == 0 { Zn::wrapping() } else { Zn::new(modulus) }?))
    }
);

/// Frees a ring. Handles that were made from it stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_ring_free(ring: Option<Box<polyntt_ring>>) {
    drop(ring);
}

export!(
    /// Sets `out` to 1 if n is prime, and to 0 if not. The answer is certain.
    fn polyntt_is_prime(out: Slot<c_int>, n: u64) {
        out.set(is_prime(n).into())
    }
);
