//! Z/n.

use polyntt::Zn;

use crate::boundary::{arguments, call, free};
use crate::status::polyntt_status;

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

/// Makes the ring of integers modulo `modulus`, which is at least 2; 0 means 2^64.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ring_new(
    modulus: u64,
    out: *mut *mut polyntt_ring,
) -> polyntt_status {
    call(|| {
        arguments!(out out);
        out.give(polyntt_ring(if modulus == 0 { Zn::wrapping() } else { Zn::new(modulus) }?))
    })
}

/// Frees a ring. Handles that were made from it stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyntt_ring_free(ring: *mut polyntt_ring) {
    // SAFETY: the crate's contract.
    unsafe { free(ring) }
}
