//! Transform plans modulo a large prime.

use polyntt::big::{Plan, Residue, Root};
use polyntt::{BigZn, Result};

use super::polyntt_big_ring;
use crate::boundary::{Output, Slot, export};
use crate::checks::check_len;
use crate::ntt::Flags;

/// A transform of one length modulo one large prime, with its tables.
pub struct polyntt_big_ntt(Plan);

impl polyntt_big_ntt {
    fn new(ring: &BigZn, len: usize, flags: u32, root: &[u64], shift: Residue) -> Result<Self> {
        check_len("root", root.len(), if root.is_empty() { 0 } else { ring.width() })?;
        let root = Some(Residue::from_limbs(root)).filter(|root| !root.limbs().is_empty());
        let flags = Flags::new(flags, root.is_some())?;
        let root =
            root.map_or(if flags.least_root { Root::Least } else { Root::Default }, Root::Given);
        let builder = Plan::builder(ring, len).negacyclic(flags.negacyclic);
        builder.bit_reversed(flags.bit_reversed).root(root).coset(shift).build().map(Self)
    }

    /// The limbs in so many polynomials.
    fn limbs(&self, count: usize) -> usize {
        self.0.len().saturating_mul(self.0.ring().width()).saturating_mul(count)
    }
}

export!(
    /// Makes the transform of `len` residues, a power of two, whose output j is a(root^j), or
    /// a(root^(2j + 1)) if negacyclic. The modulus p must be prime. `flags` is as for
    /// `polyntt_ntt_new`.
    ///
    /// `root` is one residue of order len, or 2 len if negacyclic. An empty one, or 0, asks for
    /// g^((p - 1) / order). For the primes of `polyntt_big_ring_named`, g is 5, 7, 22, 5, 5 and 3,
    /// as their users have it; for a prime of one limb the least primitive root; and for any other
    /// the least quadratic non-residue.
    ///
    /// A transform is linear, so residues in Montgomery's form stay in it.
    fn polyntt_big_ntt_new(
        ring: &polyntt_big_ring,
        len: usize,
        flags: u32,
        root: &[u64],
        out: Slot<*mut polyntt_big_ntt>,
    ) {
        out.give(polyntt_big_ntt::new(&ring.0, len, flags, root, 1.into())?)
    }

    /// As `polyntt_big_ntt_new`, with every point multiplied by the residue `shift`.
    fn polyntt_big_ntt_new_coset(
        ring: &polyntt_big_ring,
        len: usize,
        flags: u32,
        root: &[u64],
        shift: &[u64],
        out: Slot<*mut polyntt_big_ntt>,
    ) {
        check_len("shift", shift.len(), ring.0.width())?;
        out.give(polyntt_big_ntt::new(&ring.0, len, flags, root, Residue::from_limbs(shift))?)
    }
);

/// Frees a plan.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_big_ntt_free(plan: Option<Box<polyntt_big_ntt>>) {
    drop(plan);
}

export!(
    /// The plan's root of unity: one residue.
    fn polyntt_big_ntt_root(plan: &polyntt_big_ntt, out: &mut [u64]) {
        out.fits(plan.0.ring().width())?;
        out.write(plan.0.root().limbs())
    }

    /// Replaces coefficients by values, in place. `data_len` is the plan's length times the width.
    fn polyntt_big_ntt_forward(plan: &polyntt_big_ntt, data: &mut [u64]) {
        plan.0.forward(data)
    }

    /// Undoes `polyntt_big_ntt_forward`, scaling included.
    fn polyntt_big_ntt_inverse(plan: &polyntt_big_ntt, data: &mut [u64]) {
        plan.0.inverse(data)
    }

    /// Transforms any number of polynomials that stand one after another, in parallel.
    fn polyntt_big_ntt_forward_batch(plan: &polyntt_big_ntt, data: &mut [u64]) {
        plan.0.forward_batch(data)
    }

    /// Undoes `polyntt_big_ntt_forward_batch`.
    fn polyntt_big_ntt_inverse_batch(plan: &polyntt_big_ntt, data: &mut [u64]) {
        plan.0.inverse_batch(data)
    }

    /// out = a b, for transformed polynomials. The operands and the result have the plan's length.
    fn polyntt_big_ntt_mul(plan: &polyntt_big_ntt, out: &mut [u64], a: &[u64], b: &[u64]) {
        out.write_with(plan.limbs(1), |out| plan.0.product(out, a, b))
    }

    /// out += a b, for transformed polynomials. All three arrays have the plan's length.
    fn polyntt_big_ntt_mul_add(plan: &polyntt_big_ntt, out: &mut [u64], a: &[u64], b: &[u64]) {
        plan.0.add_product(out, a, b)
    }

    /// Low-degree extension of so many columns: from their values under `plan` to their values
    /// under `target`, which is at least as long. Both matrices are row-major, with as many rows as
    /// their plan's length.
    fn polyntt_big_ntt_extend(
        plan: &polyntt_big_ntt,
        target: &polyntt_big_ntt,
        out: &mut [u64],
        values: &[u64],
        columns: usize,
    ) {
        check_len("values", values.len(), plan.limbs(columns))?;
        out.write_with(target.limbs(columns), |out| {
            plan.0.extend_columns(&target.0, out, values, columns)
        })
    }
);
