//! Transform plans.

use polyntt::ntt::{self, Plan, Root};
use polyntt::{Error, Result, Word, Zn};

use crate::boundary::{Operand, Output, Slot, export};
use crate::checks::invalid;
use crate::elementwise;
use crate::memory::collect;
use crate::ring::polyntt_ring;

/// A transform of one length modulo one prime, with its tables.
pub struct polyntt_ntt(Plan, BlockLen);

/// The number of coefficients that a plan leaves at each point.
#[derive(PartialEq)]
struct BlockLen(usize);

/// Evaluate at the odd powers of a root of order 2 len, for products modulo x^len + 1.
pub const POLYNTT_NEGACYCLIC: u32 = 1;
/// Leave the values in bit-reversed order, which is faster. Needs a power of two.
pub const POLYNTT_BIT_REVERSED: u32 = 2;
/// With root 0, take the least root of the right order, as SEAL and HEXL do.
pub const POLYNTT_LEAST_ROOT: u32 = 4;

/// The options of a new plan.
pub(crate) struct Flags {
    pub negacyclic: bool,
    pub bit_reversed: bool,
    pub least_root: bool,
}

impl Flags {
    pub fn new(flags: u32, has_root: bool) -> Result<Self> {
        if flags & !(POLYNTT_NEGACYCLIC | POLYNTT_BIT_REVERSED | POLYNTT_LEAST_ROOT) != 0 {
            return Err(invalid("flags", format!("{flags:#x} has an unknown bit")));
        }
        let [negacyclic, bit_reversed, least_root] =
            [POLYNTT_NEGACYCLIC, POLYNTT_BIT_REVERSED, POLYNTT_LEAST_ROOT]
                .map(|bit| flags & bit != 0);
        if least_root && has_root {
            return Err(invalid("root", "it must be 0 with POLYNTT_LEAST_ROOT"));
        }
        Ok(Self { negacyclic, bit_reversed, least_root })
    }
}

impl polyntt_ntt {
    fn new(
        ring: &Zn,
        len: usize,
        flags: u32,
        root: u64,
        shift: u64,
        block_len: usize,
    ) -> Result<Self> {
        let flags = Flags::new(flags, root != 0)?;
        let root = match root {
            0 if flags.least_root => Root::Least,
            0 => Root::Default,
            _ => Root::Given(root),
        };
        let builder =
            Plan::builder(ring, len).negacyclic(flags.negacyclic).bit_reversed(flags.bit_reversed);
        let plan = builder.root(root).coset(shift).block_len(block_len).build()?;
        Ok(Self(plan, BlockLen(block_len)))
    }

    /// Whether an operand is in the output, and the product is one of vectors, which can leave it
    /// there. The plan itself takes all else, and words the refusal of a wrong length.
    fn multiplies_in_place<W: Word>(&self, a: Operand<W>, b: Operand<W>) -> bool {
        (a.apart.is_none() || b.apart.is_none())
            && self.1 == BlockLen(1)
            && [a.len, b.len] == [self.0.len(); 2]
    }
}

export!(
    /// Makes the transform whose output j is a(root^j), or a(root^(2j + 1)) if negacyclic. The
    /// modulus p must be prime.
    ///
    /// `flags` is 0 or a sum of POLYNTT_NEGACYCLIC, POLYNTT_BIT_REVERSED and POLYNTT_LEAST_ROOT.
    /// `root` has order len, or 2 len if negacyclic, and that order must divide p - 1. A `root` of
    /// 0 asks for g^((p - 1) / order), g the least primitive root.
    fn polyntt_ntt_new(
        ring: &polyntt_ring,
        len: usize,
        flags: u32,
        root: u64,
        out: Slot<*mut polyntt_ntt>,
    ) {
        out.give(polyntt_ntt::new(&ring.0, len, flags, root, 1, 1)?)
    }

    /// As `polyntt_ntt_new`, with every point multiplied by `shift`, and only len / block_len
    /// points: for each point z, the output holds the coefficients of a mod (x^block_len - z). The
    /// order of `root` follows the number of points. With 1 for both, this is `polyntt_ntt_new`.
    fn polyntt_ntt_new_general(
        ring: &polyntt_ring,
        len: usize,
        flags: u32,
        root: u64,
        shift: u64,
        block_len: usize,
        out: Slot<*mut polyntt_ntt>,
    ) {
        out.give(polyntt_ntt::new(&ring.0, len, flags, root, shift, block_len)?)
    }
);

/// Frees a plan.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_ntt_free(plan: Option<Box<polyntt_ntt>>) {
    drop(plan);
}

export!(
    /// The plan's root of unity.
    fn polyntt_ntt_root(plan: &polyntt_ntt, out: Slot<u64>) {
        out.set(plan.0.root())
    }

    /// Fills `out` with the largest primes of exactly `bits` bits that have a root of unity of
    /// order `order`, largest first. POLYNTT_NO_SOLUTION if there are not so many.
    fn polyntt_ntt_primes(out: &mut [u64], bits: u32, order: u64) {
        let primes = collect(out.len(), ntt::primes(bits, order)?)?;
        if primes.len() < out.len() {
            return Err(Error::NoReconstruction { what: "list of so many primes" });
        }
        out.write(&primes)
    }

    /// Replaces coefficients by values. `data_len` is the plan's length.
    #[u32_twin = "for a prime below 2^32"]
    fn polyntt_ntt_forward(plan: &polyntt_ntt, data: &mut [W]) {
        plan.0.forward(data)
    }

    /// Undoes `polyntt_ntt_forward`, scaling included.
    #[u32_twin = "for a prime below 2^32"]
    fn polyntt_ntt_inverse(plan: &polyntt_ntt, data: &mut [W]) {
        plan.0.inverse(data)
    }

    /// Transforms any number of polynomials that stand one after another, in parallel. `data_len`
    /// is a multiple of the plan's length.
    #[u32_twin = "for a prime below 2^32"]
    fn polyntt_ntt_forward_batch(plan: &polyntt_ntt, data: &mut [W]) {
        plan.0.forward_batch(data)
    }

    /// Undoes `polyntt_ntt_forward_batch`.
    #[u32_twin = "for a prime below 2^32"]
    fn polyntt_ntt_inverse_batch(plan: &polyntt_ntt, data: &mut [W]) {
        plan.0.inverse_batch(data)
    }

    /// Transforms each column of a row-major matrix with rows of `width` words, in parallel.
    /// `data_len` is `width` times the plan's length.
    #[u32_twin = "for a prime below 2^32"]
    fn polyntt_ntt_forward_columns(plan: &polyntt_ntt, data: &mut [W], width: usize) {
        plan.0.forward_columns(data, width)
    }

    /// Undoes `polyntt_ntt_forward_columns`.
    #[u32_twin = "for a prime below 2^32"]
    fn polyntt_ntt_inverse_columns(plan: &polyntt_ntt, data: &mut [W], width: usize) {
        plan.0.inverse_columns(data, width)
    }

    /// out = a b, for transformed polynomials. The operands and the result have the plan's length.
    #[u32_twin = "for a prime below 2^32"]
    fn polyntt_ntt_mul(plan: &polyntt_ntt, out: &mut [W], a: Operand<W>, b: Operand<W>) {
        if plan.multiplies_in_place(a, b) {
            return elementwise::mul(plan.0.ring(), out, a, b);
        }
        let (a, b) = (a.detached(out)?, b.detached(out)?);
        out.write_with(plan.0.len(), |out| plan.0.product(out, &a, &b))
    }

    /// out += a b, for transformed polynomials. All three arrays have the plan's length.
    #[u32_twin = "for a prime below 2^32"]
    fn polyntt_ntt_mul_add(plan: &polyntt_ntt, out: &mut [W], a: Operand<W>, b: Operand<W>) {
        if plan.multiplies_in_place(a, b) && out.len() == a.len {
            return elementwise::mul_add(plan.0.ring(), ("sum", out), a, b);
        }
        let (a, b) = (a.detached(out)?, b.detached(out)?);
        plan.0.add_product(out, &a, &b)
    }

    /// Low-degree extension of `width` columns: from their values under `plan` to their values
    /// under `target`, which is at least as long. Both matrices are row-major, with as many rows as
    /// their plan's length.
    #[u32_twin = "for a prime below 2^32"]
    fn polyntt_ntt_extend(
        plan: &polyntt_ntt,
        target: &polyntt_ntt,
        out: &mut [W],
        values: &[W],
        width: usize,
    ) {
        let len = target.0.len().saturating_mul(width);
        out.write_with(len, |out| plan.0.extend_columns(&target.0, out, values, width))
    }
);
