//! Operands that are transformed once and used in many products.

use std::sync::{Mutex, MutexGuard, PoisonError};

use polyntt::mul::{Domain, Prepared, Sum};

use crate::boundary::{Changed, Slot, export};
use crate::ring::polyntt_ring;

/// Products of one size, for any modulus. A product is three transforms: a prepared operand saves
/// its one in every product, and a sum of any number of products shares the last.
pub struct polyntt_domain(Domain);

/// A polynomial, transformed for the products of a domain.
pub struct polyntt_prepared(Prepared);

/// A sum of products of prepared operands. Threads that share one take turns.
pub struct polyntt_sum(Mutex<Sum>);

impl polyntt_sum {
    fn lock(&self) -> MutexGuard<'_, Sum> {
        // The call that panicked has reported it.
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

export!(
    /// Makes the domain of products that have at most `len` coefficients.
    fn polyntt_domain_new(ring: &polyntt_ring, len: usize, out: Slot<*mut polyntt_domain>) {
        out.give(polyntt_domain(Domain::plain(&ring.0, len)?))
    }

    /// Makes the domain of products modulo x^len - 1, where `len` is at least 1.
    fn polyntt_domain_new_cyclic(ring: &polyntt_ring, len: usize, out: Slot<*mut polyntt_domain>) {
        out.give(polyntt_domain(Domain::cyclic(&ring.0, len)?))
    }

    /// Makes the domain of products modulo x^len + 1, where `len` is at least 1.
    fn polyntt_domain_new_negacyclic(
        ring: &polyntt_ring,
        len: usize,
        out: Slot<*mut polyntt_domain>,
    ) {
        out.give(polyntt_domain(Domain::negacyclic(&ring.0, len)?))
    }
);

/// Frees a domain. Handles that were made from it stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_domain_free(domain: Option<Box<polyntt_domain>>) {
    drop(domain);
}

export!(
    /// Prepares a, whose degree is below the domain's length, in one transform.
    #[u32_twin = "for a modulus of at most 2^32"]
    fn polyntt_prepared_new(domain: &polyntt_domain, a: &[W], out: Slot<*mut polyntt_prepared>) {
        out.give(polyntt_prepared(domain.0.prepare(a)?))
    }
);

/// Frees a prepared operand.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_prepared_free(a: Option<Box<polyntt_prepared>>) {
    drop(a);
}

export!(
    /// out = a b in the domain of a, in two transforms. The degree of b is below the domain's
    /// length, and out_len is at least that length.
    #[u32_twin = "for a modulus of at most 2^32"]
    fn polyntt_prepared_mul(a: &polyntt_prepared, out: &mut [W], b: &[W]) {
        a.0.product(out, b)
    }

    /// Makes a sum that is zero.
    fn polyntt_sum_new(domain: &polyntt_domain, out: Slot<*mut polyntt_sum>) {
        out.give(polyntt_sum(Mutex::new(domain.0.sum()?)))
    }
);

/// Frees a sum.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_sum_free(sum: Option<Box<polyntt_sum>>) {
    drop(sum);
}

export!(
    /// sum += a b, in linear time. The domains of all three have one modulus, length and kind.
    fn polyntt_sum_mul_add(sum: Changed<polyntt_sum>, a: &polyntt_prepared, b: &polyntt_prepared) {
        sum.lock().add_product(&a.0, &b.0)
    }

    /// As `polyntt_sum_mul_add`, but sum -= a b.
    fn polyntt_sum_mul_sub(sum: Changed<polyntt_sum>, a: &polyntt_prepared, b: &polyntt_prepared) {
        sum.lock().sub_product(&a.0, &b.0)
    }

    /// Writes the coefficients of the sum, in one transform, and sets it to zero. out_len is at
    /// least the domain's length.
    #[u32_twin = "for a modulus of at most 2^32"]
    fn polyntt_sum_take(sum: Changed<polyntt_sum>, out: &mut [W]) {
        sum.lock().take(out)
    }
);
