//! The cost model, in cycles, under the planners of polynomial and of integer products.
//!
//! A planner lists the methods that could serve, prices each here, and takes the cheapest. The
//! factors are in `thresholds`.

use super::truncated::MIN_CHUNK;
use crate::thresholds::{
    FOLD_COST, MAX_CHUNKS, PIECE_SURCHARGE, SHARED_TRANSFORMS, TransformCost, chunk_layers,
};

/// A choice and its cost.
pub(crate) type Priced<T> = (f32, T);

/// The first, unless the second costs less.
pub(crate) fn cheaper<T>(a: Priced<T>, b: Priced<T>) -> Priced<T> {
    if b.0 < a.0 { b } else { a }
}

/// How often a computation transforms in each direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Uses {
    pub forward: f32,
    pub inverse: f32,
}

impl Uses {
    pub const PRODUCT: Self = Self { forward: 2.0, inverse: 1.0 };
    /// One operand has its transform already.
    pub const PREPARED: Self = Self { forward: 1.0, inverse: 1.0 };
    /// Each transform serves two products.
    pub const SHARED: Self =
        Self { forward: SHARED_TRANSFORMS / 2.0, inverse: SHARED_TRANSFORMS / 2.0 };

    /// So many pieces of a long operand, against one transform of the short one.
    pub fn pieces(count: usize) -> Self {
        let each_way = count as f32 * PIECE_SURCHARGE;
        Self { forward: 1.0 + each_way, inverse: each_way }
    }
}

/// What the transforms of a basis cost. All but `primes` is for each prime.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BasisCost {
    pub primes: usize,
    pub transform: TransformCost,
    /// Reading a coefficient, beyond what a word costs.
    pub read: f32,
    /// Taking a coefficient back from its residues.
    pub emit: f32,
}

impl BasisCost {
    /// For transforms of length `len` whose products have so many `points`.
    pub fn cycles(&self, len: usize, points: usize, uses: Uses) -> f32 {
        let (TransformCost { layer, extra_layers, chunk }, chunks) =
            (self.transform, len.count_ones() as f32);
        let layers = len.ilog2() as f32 + extra_layers + chunk_layers(len) * (chunks - 1.0);
        let folds = (len >> len.trailing_zeros()) as f32;
        let transform = len as f32 * layers * layer + chunks * chunk + folds * FOLD_COST;
        // An operand has half the points, and is read for each chunk or each half of the only one.
        let read = points as f32 / 2.0 * chunks.max(2.0) * self.read;
        let emit = points as f32 * self.emit;
        self.primes as f32 * (uses.forward * (transform + read) + uses.inverse * (transform + emit))
    }
}

/// The lengths that are worth pricing for so many points, longest first: the next power of two,
/// and the next multiples of its quarter, its eighth and so on.
pub(crate) fn covering_lengths(points: usize) -> impl Iterator<Item = usize> {
    let (points, mut halvings, mut last) = (points.max(1), [0, 2, 3, 4, 5].into_iter(), usize::MAX);
    std::iter::from_fn(move || {
        while last - points >= MIN_CHUNK {
            let unit = (points.next_power_of_two() >> halvings.next()?).max(MIN_CHUNK);
            let len = (points + unit - 1) & !(unit - 1);
            if len < last && len.count_ones() <= MAX_CHUNKS {
                last = len;
                return Some(len);
            }
        }
        None
    })
}

/// The cheapest of those lengths.
#[inline(always)]
pub(crate) fn covering<T>(points: usize, price: impl Fn(usize) -> Priced<T>) -> Priced<T> {
    let mut lengths = covering_lengths(points);
    let mut best = price(lengths.next().expect("a power of two always serves"));
    for len in lengths {
        best = cheaper(best, price(len));
    }
    best
}

/// Karatsuba's method down to operands shorter than `threshold`, given the costs of one halving and
/// of a balanced product at the bottom, by the operands' length.
pub(crate) fn karatsuba(
    (long, short): (usize, usize),
    threshold: usize,
    halving: impl Fn(f32) -> f32,
    bottom: impl Fn(f32) -> f32,
) -> f32 {
    let (mut len, mut count, mut halvings) = (short, long as f32 / short as f32, 0.0);
    while len >= threshold {
        halvings += count * halving(len as f32);
        (len, count) = (len.div_ceil(2), 3.0 * count);
    }
    halvings + count * bottom(len as f32)
}
