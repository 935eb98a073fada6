//! The choice of method: a pure function from modulus, back end and lengths to plain data.

use num_bigint::BigUint;
use polyntt_kernels::transform::{AnyKernel, Arithmetic};
use polyntt_kernels::vectors::{MAX_SCHOOLBOOK_LEN, Multiplier};
use polyntt_kernels::{Modulus, Platform};

use super::crt::{CrtPrime, NARROW_PRIMES, WIDE_PRIMES};
use super::truncated::MIN_CHUNK;
use crate::thresholds::{
    self, CALL_COST, FOLD_COST, RECOMBINATION_COST, SchoolbookCost, TransformCost,
};

/// The most primes that a product modulo a word needs: 2^128 times `MAX_LEN` terms fit four.
pub(crate) const MAX_BASIS: usize = 4;

/// The primes that transforms run modulo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primes {
    /// The modulus itself.
    Direct,
    /// So many 30-bit CRT primes.
    Narrow(usize),
    /// So many 50-bit CRT primes.
    Wide(usize),
}

impl Primes {
    pub fn count(self) -> usize {
        match self {
            Self::Direct => 1,
            Self::Narrow(count) | Self::Wide(count) => count,
        }
    }
}

/// A transform: cyclic if `len` is a power of two, and truncated otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Transform {
    pub primes: Primes,
    pub len: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Schoolbook,
    Karatsuba,
    /// One product in the transform domain, with no wanted coefficient wrapped.
    Whole(Transform),
    /// A cyclic product that is a little too short, and a small product to undo the wrapping.
    Wrapped(Transform),
    /// The long operand in pieces, against one transform of the short one.
    Pieces(Transform),
}

/// The coefficients `start..end` of a product whose operands have lengths `long >= short >= 1`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub long: usize,
    pub short: usize,
    pub start: usize,
    pub end: usize,
}

impl Window {
    fn full_len(self) -> usize {
        self.long + self.short - 1
    }

    /// The coefficient products that contribute.
    fn products(self) -> f32 {
        let triangle = |side: usize| side as f32 * side as f32 / 2.0;
        let ramp = |k: usize| triangle(k) - triangle(k.saturating_sub(self.short));
        let below = |k: usize| ramp(k) - ramp(k.saturating_sub(self.long));
        below(self.end) - below(self.start)
    }
}

/// One choice of primes, with its limits.
#[derive(Clone, Copy, Debug)]
struct Candidate {
    primes: Primes,
    max_len: usize,
    /// How many coefficient products a sum may have: if all are added, and if some are subtracted.
    max_terms: [usize; 2],
    cost: TransformCost,
}

impl Candidate {
    /// Cycles for so many transforms of length `len`.
    fn cycles(&self, len: usize, transforms: f32) -> f32 {
        let chunks = len.count_ones() as f32;
        let layers = len.ilog2() as f32
            + self.cost.extra_layers
            + thresholds::chunk_layers(len) * (chunks - 1.0);
        let crt = if self.primes == Primes::Direct { 0.0 } else { RECOMBINATION_COST };
        let prime = len as f32 * (layers * self.cost.layer * transforms + crt);
        let calls = chunks * self.cost.chunk + (len >> len.trailing_zeros()) as f32 * FOLD_COST;
        self.primes.count() as f32 * (prime + calls * transforms / 3.0)
    }
}

/// All that the choice depends on, for one modulus on one platform.
#[derive(Clone, Debug)]
pub(crate) struct Profile {
    schoolbook: SchoolbookCost,
    /// Cheapest first. The last serves every size.
    candidates: Vec<Candidate>,
}

impl Profile {
    pub fn new(n: Modulus, is_prime: bool, platform: Platform) -> Self {
        let lanes = platform.lanes();
        let candidate = |primes, p: u64, max_terms| {
            let arithmetic = Arithmetic::of(p, platform);
            // The tree ends at blocks, so it has that many times more points than roots.
            let points =
                (AnyKernel::new(p, platform).block_len() as u128) << (p - 1).trailing_zeros();
            let max_len = points.try_into().unwrap_or(usize::MAX);
            Candidate {
                primes,
                max_len,
                max_terms,
                cost: thresholds::transform_cost(arithmetic, lanes),
            }
        };
        let crt = |primes: Primes, list: &[CrtPrime]| {
            let list = &list[..primes.count()];
            let fewest_roots =
                list.iter().map(|prime| prime.p).min_by_key(|p| (p - 1).trailing_zeros());
            candidate(primes, fewest_roots.unwrap_or(list[0].p), max_terms(n, list))
        };

        let mut candidates = Vec::new();
        if is_prime && n.get() > 2 {
            candidates.push(candidate(Primes::Direct, n.get(), [usize::MAX; 2]));
        }
        if n.max() < 1 << 30 {
            candidates
                .extend((1..=NARROW_PRIMES.len()).map(|k| crt(Primes::Narrow(k), &NARROW_PRIMES)));
        }
        candidates.extend((1..=MAX_BASIS).map(|k| crt(Primes::Wide(k), &WIDE_PRIMES)));
        candidates.retain(|candidate| candidate.max_terms[0] > 0 && candidate.max_len >= MIN_CHUNK);
        candidates.sort_by(|a, b| a.cycles(1 << 12, 3.0).total_cmp(&b.cycles(1 << 12, 3.0)));
        Self {
            schoolbook: thresholds::schoolbook_cost(Multiplier::of(n, platform), lanes),
            candidates,
        }
    }

    pub fn karatsuba_len(&self) -> usize {
        self.schoolbook.karatsuba_len
    }

    fn candidate(&self, len: usize, terms: usize, signed: bool) -> &Candidate {
        let serves = |c: &&Candidate| len <= c.max_len && terms <= c.max_terms[usize::from(signed)];
        self.candidates.iter().find(serves).expect("four wide primes serve every permitted size")
    }

    /// The cheapest primes for transforms of length `len` whose outputs sum `terms` products.
    pub fn transform(&self, len: usize, terms: usize, signed: bool) -> Transform {
        Transform { primes: self.candidate(len, terms, signed).primes, len }
    }

    /// The cheapest transform with at least `len` points.
    pub fn covering(&self, len: usize, terms: usize, signed: bool) -> Transform {
        self.priced_covering(len, terms, signed).1
    }

    fn priced_covering(&self, len: usize, terms: usize, signed: bool) -> (f32, Transform) {
        let len = len.max(MIN_CHUNK);
        let top = len.next_power_of_two();
        let mut best = self.priced(top, terms, signed);
        for unit in [top / 4, top / 8, top / 16, top / 32] {
            let len = (len + unit - 1) & !(unit - 1);
            if unit >= MIN_CHUNK && len < best.1.len && len.count_ones() <= 3 {
                best = cheaper(best, self.priced(len, terms, signed));
            }
        }
        best
    }

    fn priced(&self, len: usize, terms: usize, signed: bool) -> (f32, Transform) {
        let candidate = self.candidate(len, terms, signed);
        (candidate.cycles(len, 3.0), Transform { primes: candidate.primes, len })
    }

    /// The transform that wraps products at `len` by itself, if there is one.
    pub fn wrapping(
        &self,
        len: usize,
        terms: usize,
        negacyclic: bool,
        signed: bool,
    ) -> Option<Transform> {
        let points = len << usize::from(negacyclic);
        (len.is_power_of_two() && len >= MIN_CHUNK)
            .then(|| Transform { primes: self.candidate(points, terms, signed).primes, len })
    }

    /// Whether such a transform beats the whole product of the window.
    pub fn wrapping_pays(&self, transform: Transform, window: Window) -> bool {
        self.priced(transform.len, window.short, true).0 < self.priced_choice(window).0
    }

    /// The most terms that a signed sum may have modulo these primes.
    pub fn capacity(&self, primes: Primes) -> usize {
        self.candidates.iter().find(|c| c.primes == primes).map_or(0, |c| c.max_terms[1])
    }

    /// Whether transforms of length `len` that are each used twice beat quadratic products.
    pub fn spectra_pay(&self, len: usize, terms: usize) -> bool {
        let half = len / 2;
        let window = Window { long: half, short: half, start: 0, end: len };
        // Near enough to what `covering` would choose.
        let points = len.next_multiple_of(MIN_CHUNK.max(len.next_power_of_two() / 4));
        len >= MIN_CHUNK
            && self.candidate(points, terms, true).cycles(points, 1.8) < self.quadratic(window).0
    }

    pub fn choose(&self, window: Window) -> Method {
        self.priced_choice(window).1
    }

    fn priced_choice(&self, window: Window) -> (f32, Method) {
        let Window { long, short, start, end } = window;
        let mut best = self.quadratic(window);
        if short <= thresholds::ALWAYS_SCHOOLBOOK_LEN {
            return best;
        }
        let full = window.full_len();
        let whole = |(cycles, transform)| (cycles, Method::Whole(transform));
        let terms = |len: usize| if long > len { 2 * short } else { short };

        // Wrapping is harmless if it lands below the window.
        let cyclic = end.max(full - start).next_power_of_two().max(MIN_CHUNK);
        best = cheaper(best, whole(self.priced_covering(full, short, false)));
        if cyclic < full {
            best = cheaper(best, whole(self.priced(cyclic, terms(cyclic), false)));
        }

        let len = cyclic / 2;
        let excess = full - len.min(full);
        if len >= MIN_CHUNK && (1..=len / 2).contains(&excess) {
            let rows = excess.min(short);
            let top = Window { long: excess, short: rows, start: rows - 1, end: excess + rows - 1 };
            let (cycles, transform) = self.priced(len, terms(len), false);
            let undoing = self.priced_choice(top).0 + 2.0 * (CALL_COST + excess as f32);
            best = cheaper(best, (cycles + undoing, Method::Wrapped(transform)));
        }

        let mut len = (2 * short).next_power_of_two().max(MIN_CHUNK);
        while len < cyclic && len <= 32 * short {
            let candidate = self.candidate(len, short, false);
            let pieces = (end - start).div_ceil(len - short + 1) as f32;
            let cycles = candidate.cycles(len, 1.0) + pieces * candidate.cycles(len, 2.3);
            best = cheaper(
                best,
                (cycles, Method::Pieces(Transform { primes: candidate.primes, len })),
            );
            len *= 2;
        }
        best
    }

    fn quadratic(&self, window: Window) -> (f32, Method) {
        let SchoolbookCost { product, output, karatsuba_len } = self.schoolbook;
        let cycles = |products: f32, outputs: usize| {
            CALL_COST + products * product + outputs as f32 * output
        };
        let schoolbook = match window.short {
            ..=MAX_SCHOOLBOOK_LEN => cycles(window.products(), window.end - window.start),
            _ => f32::INFINITY,
        };
        if window.short < karatsuba_len {
            return (schoolbook, Method::Schoolbook);
        }
        let (mut len, mut count) = (window.short, window.long as f32 / window.short as f32);
        while len >= karatsuba_len {
            (len, count) = (len.div_ceil(2), 3.0 * count);
        }
        // The additions cost about half as much again as the leaves' reductions.
        let karatsuba = count * cycles((len * len) as f32, 3 * len);
        cheaper((schoolbook, Method::Schoolbook), (karatsuba, Method::Karatsuba))
    }
}

fn cheaper<T>(a: (f32, T), b: (f32, T)) -> (f32, T) {
    if b.0 < a.0 { b } else { a }
}

/// The exact limits of [`Candidate::max_terms`]. Unsigned sums lie below the product of the primes;
/// signed ones are moved up by the offset of `Bank::to_digits`, and must not exceed it.
fn max_terms(n: Modulus, primes: &[CrtPrime]) -> [usize; 2] {
    let (last, others) = primes.split_last().expect("a basis has a prime");
    let radix: BigUint = others.iter().map(|prime| prime.p).product();
    let limits = [&radix * last.p - 1u8, radix * (last.p / 2)];
    limits.map(|limit| (limit / n.max() / n.max()).try_into().unwrap_or(usize::MAX))
}

#[cfg(test)]
mod tests;
