//! Which primes serve the products of one ring, and at what cost: a pure function of the
//! modulus and the platform.

use num_bigint::BigUint;
use polyntt_kernels::transform::AnyKernel;
use polyntt_kernels::{Arithmetic, Modulus, Platform};

use super::cost::{self, BasisCost, Priced, Uses};
use super::crt::{CrtPrime, NARROW_PRIMES, WIDE_PRIMES};
use super::truncated::MIN_CHUNK;
use crate::thresholds::{self, RECOMBINATION_COST, SchoolbookCost, TYPICAL_LEN};

/// The most primes that a product modulo a word needs.
pub(super) const MAX_MODULI: usize = polyntt_kernels::MAX_DIGITS;

/// The primes that transforms run modulo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Moduli {
    /// The modulus itself.
    Own,
    /// So many 30-bit CRT primes.
    Narrow(usize),
    /// So many 50-bit CRT primes.
    Wide(usize),
}

/// The description of a basis. See [`super::Basis`] for the fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Transform {
    pub moduli: Moduli,
    pub len: usize,
    pub negacyclic: bool,
}

/// One choice of primes, with its limits.
#[derive(Clone, Copy, Debug)]
struct Candidate {
    moduli: Moduli,
    max_len: usize,
    /// How many coefficient products a sum may have: if all are added, and if some are subtracted.
    max_terms: [usize; 2],
    cost: BasisCost,
}

/// All that the choice of a method depends on.
#[derive(Clone, Debug)]
pub(crate) struct Profile {
    pub schoolbook: SchoolbookCost,
    /// Cheapest first. The last serves every size.
    candidates: Vec<Candidate>,
}

impl Profile {
    /// `own` is the transform kernel modulo `n`, if that is an odd prime.
    pub fn new(n: Modulus, own: Option<&AnyKernel>, platform: Platform) -> Self {
        let lanes = platform.lanes();
        let candidate = |moduli, primes: &[u64], kernel: &AnyKernel, max_terms| {
            // The tree ends at blocks, so it has that many times more points than roots.
            let adicity = primes.iter().map(|p| (p - 1).trailing_zeros()).min().unwrap_or(0);
            let max_len =
                ((kernel.block_len() as u128) << adicity).try_into().unwrap_or(usize::MAX);
            let arithmetic = Arithmetic::of(Modulus::new(primes[0]), platform);
            let (primes, transform) = (primes.len(), thresholds::transform_cost(arithmetic, lanes));
            let emit = if moduli == Moduli::Own { 0.0 } else { RECOMBINATION_COST };
            Candidate {
                moduli,
                max_len,
                max_terms,
                cost: BasisCost { primes, transform, read: 0.0, emit },
            }
        };
        let typical = |c: &Candidate| c.cost.cycles(TYPICAL_LEN, TYPICAL_LEN, Uses::PRODUCT);
        let mut candidates = Vec::with_capacity(1 + NARROW_PRIMES.len() + MAX_MODULI);
        let mut offer = |new: Candidate| {
            if new.max_terms[0] > 0 && new.max_len >= MIN_CHUNK {
                let cycles = typical(&new);
                candidates.insert(candidates.partition_point(|c| typical(c) <= cycles), new);
            }
        };
        if let Some(kernel) = own {
            offer(candidate(Moduli::Own, &[n.get()], kernel, [usize::MAX; 2]));
        }
        let mut add = |list: &[CrtPrime], moduli: fn(usize) -> Moduli| {
            let (kernel, primes) =
                (list[0].kernel(platform), Vec::from_iter(list.iter().map(|prime| prime.p)));
            for primes in (1..=list.len()).map(|count| &primes[..count]) {
                offer(candidate(moduli(primes.len()), primes, &kernel, max_terms(n, primes)));
            }
        };
        if n.max() < 1 << 30 {
            add(&NARROW_PRIMES, Moduli::Narrow);
        }
        add(&WIDE_PRIMES[..MAX_MODULI], Moduli::Wide);
        Self {
            schoolbook: thresholds::schoolbook_cost(Arithmetic::of(n, platform), lanes),
            candidates,
        }
    }

    /// For wide primes that serve every length, in these numbers with their most terms and costs.
    /// The last serves any sum.
    pub fn with_primes(
        schoolbook: SchoolbookCost,
        choices: impl Iterator<Item = (usize, BasisCost)>,
    ) -> Self {
        let candidate = |(max_terms, cost): (usize, BasisCost)| Candidate {
            moduli: Moduli::Wide(cost.primes),
            max_len: usize::MAX,
            max_terms: [max_terms; 2],
            cost,
        };
        Self { schoolbook, candidates: choices.map(candidate).collect() }
    }

    fn candidate(&self, len: usize, terms: usize, signed: bool) -> &Candidate {
        let serves = |c: &&Candidate| len <= c.max_len && terms <= c.max_terms[usize::from(signed)];
        self.candidates.iter().find(serves).expect("the last serves every permitted size")
    }

    /// The cheapest transform of length `len` whose outputs sum `terms` products, of which some may
    /// be subtracted if `signed`.
    #[inline(always)]
    pub fn priced(&self, len: usize, terms: usize, signed: bool, uses: Uses) -> Priced<Transform> {
        let Candidate { moduli, cost, .. } = *self.candidate(len, terms, signed);
        (cost.cycles(len, len, uses), Transform { moduli, len, negacyclic: false })
    }

    /// The same with at least `len` points, for a product.
    #[inline]
    pub fn covering(&self, len: usize, terms: usize, signed: bool) -> Priced<Transform> {
        cost::covering(len, |len| self.priced(len, terms, signed, Uses::PRODUCT))
    }

    /// The transform that wraps products at `len` by itself, if there is one.
    pub fn wrapping(
        &self,
        len: usize,
        terms: usize,
        negacyclic: bool,
        signed: bool,
    ) -> Option<Transform> {
        let moduli = || self.candidate(len << usize::from(negacyclic), terms, signed).moduli;
        (len.is_power_of_two() && len >= MIN_CHUNK).then(|| Transform {
            moduli: moduli(),
            len,
            negacyclic,
        })
    }

    /// The most terms that a signed sum may have modulo these primes.
    pub fn capacity(&self, moduli: Moduli) -> usize {
        self.candidates.iter().find(|c| c.moduli == moduli).map_or(0, |c| c.max_terms[1])
    }
}

/// The exact limits of [`Candidate::max_terms`]. Unsigned sums lie below the product of the primes;
/// signed ones are moved up by the offset of `Basis::to_digits`, and must not exceed it.
fn max_terms(n: Modulus, primes: &[u64]) -> [usize; 2] {
    let (last, others) = primes.split_last().expect("a basis has a prime");
    let radix: BigUint = others.iter().product();
    let limits = [&radix * last - 1u8, radix * (last / 2)];
    limits.map(|limit| (limit / n.max() / n.max()).try_into().unwrap_or(usize::MAX))
}
