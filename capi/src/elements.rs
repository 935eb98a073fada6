//! Factors, roots, factorials and logarithms of single words.

use polyntt::ring::{DiscreteLog, Factorials, factor};

use crate::boundary::{Output, Slot, export};
use crate::checks::invalid;
use crate::ring::polyntt_ring;

export!(
    /// The prime factors of n, which is at least 1: from the least, each as often as it divides, and
    /// then zeros. 63 words always suffice.
    fn polyntt_word_factors(primes: &mut [u64], n: u64) {
        if n == 0 {
            return Err(invalid("n", "it is zero"));
        }
        let repeated = |(p, k): (u64, u32)| std::iter::repeat_n(p, k as usize);
        primes.write(&Vec::from_iter(factor(n).into_iter().flat_map(repeated)))
    }

    /// An x with x^k = a modulo a prime, or POLYNTT_NO_SOLUTION. For k = 2 it is the smaller one.
    fn polyntt_nth_root(ring: &polyntt_ring, out: Slot<u64>, a: u64, k: u64) {
        out.set(ring.0.nth_root(&a, k)?)
    }

    /// `values[k] = k!` and `inverses[k] = 1 / k!`, throughout both arrays.
    fn polyntt_factorials(ring: &polyntt_ring, values: &mut [u64], inverses: &mut [u64]) {
        let table = Factorials::new(&ring.0, values.len().max(inverses.len()).saturating_sub(1))?;
        values.write(&table.values()[..values.len()])?;
        inverses.write(&table.inverses()[..inverses.len()])
    }
);

/// A base, prepared for many discrete logarithms.
pub struct polyntt_discrete_logs(DiscreteLog);

export!(
    /// Prepares `base`, with tables of the size that is best for so many `uses`.
    fn polyntt_discrete_logs_new(
        ring: &polyntt_ring,
        base: u64,
        uses: usize,
        out: Slot<*mut polyntt_discrete_logs>,
    ) {
        out.give(polyntt_discrete_logs(DiscreteLog::new(&ring.0, &base, uses)?))
    }
);

/// Frees a prepared base.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_discrete_logs_free(base: Option<Box<polyntt_discrete_logs>>) {
    drop(base);
}

export!(
    /// The least e with base^e = a, or POLYNTT_NO_SOLUTION.
    fn polyntt_discrete_logs_find(base: &polyntt_discrete_logs, out: Slot<u64>, a: u64) {
        out.set(base.0.find(&a)?)
    }
);
