//! The choice of digit width, number of primes and transform length: a pure function from the
//! platform and the lengths to plain data.
//!
//! Each further prime allows about three more bytes in a digit. That barely changes the work in
//! the transforms and adds to that in the CRT, but it lets the digits fill a length with few chunks.

use polyntt_kernels::Platform;
use polyntt_kernels::limbs::MAX_DIGIT_BYTES;
use polyntt_kernels::transform::{Arithmetic, MAX_PRIMES};

use super::toom;
use crate::mul::crt::WIDE_PRIMES;
use crate::mul::truncated::MIN_CHUNK;
use crate::thresholds::int::{
    CHUNK_COST, CHUNK_LAYERS, GARNER_COST, HORNER_COST, LEAST_TRANSFORM_COST, LOAD_COST,
    TRANSFORM_LIMBS, limb_product_cost,
};
use crate::thresholds::{TransformCost, transform_cost};

/// The primes lie between `0.99 2^PRIME_BITS` and `2^PRIME_BITS`.
pub(super) const PRIME_BITS: usize = 50;

/// The narrowest digit of an integer product: its coefficients are placed a word at a time.
pub(super) const MIN_DIGIT_BYTES: usize = 8;

/// Transforms of `len` points modulo the first `primes` wide primes, on digits of `width` bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Plan {
    pub primes: usize,
    pub width: usize,
    pub len: usize,
}

impl Plan {
    /// The limbs that the points stand for. A cyclic plan works modulo `B^limbs - 1`.
    pub fn limbs(self) -> usize {
        self.len / 8 * self.width
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Toom,
    Whole(Plan),
    /// The long operand in pieces of so many limbs, against one transform of the short one.
    Pieces(Plan, usize),
}

/// A choice and its cost in cycles.
pub(super) type Priced<T> = (f32, T);

pub(super) fn cheapest<T>(choices: impl Iterator<Item = Priced<T>>) -> Option<Priced<T>> {
    choices.reduce(|a, b| if b.0 < a.0 { b } else { a })
}

/// The bits in a product of `primes` primes that are left after a sum of `terms` terms.
///
/// A sum of so many values up to `2^headroom` is below that product, which exceeds
/// `0.99^8 2^(50 primes) > 8/9 2^(50 primes)`.
pub(super) fn headroom(primes: usize, terms: usize) -> usize {
    let terms = terms as u64 + (terms as u64).div_ceil(8);
    (PRIME_BITS * primes).saturating_sub(terms.next_power_of_two().ilog2() as usize)
}

fn digits(limbs: usize, width: usize) -> usize {
    (8 * limbs).div_ceil(width)
}

/// For each number of primes, the widest digits for sums of `sums` products that each have an
/// operand of at most `short` limbs. Eight primes serve any size.
fn widths(short: usize, sums: usize) -> impl Iterator<Item = (usize, usize)> {
    (3..=MAX_PRIMES).filter_map(move |primes| {
        let widest = (PRIME_BITS * primes / 16).min(MAX_DIGIT_BYTES);
        let fits = |&width: &usize| 16 * width <= headroom(primes, sums * digits(short, width));
        Some((primes, (MIN_DIGIT_BYTES..=widest).rev().find(fits)?))
    })
}

/// How often a computation transforms in each direction.
#[derive(Clone, Copy, Debug)]
pub(super) struct Uses {
    pub forward: f32,
    pub inverse: f32,
}

impl Uses {
    pub const PRODUCT: Self = Self { forward: 2.0, inverse: 1.0 };
    /// One operand has its transform already.
    pub const PREPARED: Self = Self { forward: 1.0, inverse: 1.0 };
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Planner {
    transform: TransformCost,
    /// What the linear passes cost, relative to vectors of four words.
    scale: f32,
    limb_product: f32,
}

impl Planner {
    pub fn new(platform: Platform) -> Self {
        let (arithmetic, lanes) = (Arithmetic::of(WIDE_PRIMES[0].p, platform), platform.lanes());
        Self {
            transform: transform_cost(arithmetic, lanes),
            scale: 4.0 / lanes as f32,
            limb_product: limb_product_cost(lanes),
        }
    }

    /// For products with so many `points`, which are about twice as many as each operand's digits.
    fn priced(self, plan: Plan, points: usize, uses: Uses) -> Priced<Plan> {
        let TransformCost { layer, extra_layers, chunk, .. } = self.transform;
        let (primes, chunks) = (plan.primes as f32, plan.len.count_ones() as f32);
        let layers = plan.len.ilog2() as f32 + extra_layers + CHUNK_LAYERS * (chunks - 1.0);
        let transform = plan.len as f32 * layers * layer + chunks * (chunk + CHUNK_COST) / 3.0;
        // The digits are read for each chunk, or for each half of the only one.
        let digit = match plan.width {
            8 => LOAD_COST[0],
            width => LOAD_COST[1] * width.div_ceil(6) as f32,
        };
        let load = points as f32 / 2.0 * chunks.max(2.0) * digit * self.scale;
        let garner = (primes + 1.0) / 2.0 * GARNER_COST * self.scale;
        let emit = points as f32
            * (garner + plan.width as f32 / 8.0 * HORNER_COST * (primes - 1.0) / primes);
        (primes * (uses.forward * (transform + load) + uses.inverse * (transform + emit)), plan)
    }

    /// The cheapest plan with at least the points of `least`.
    pub fn covering(self, least: Plan, uses: Uses) -> Priced<Plan> {
        let top = least.len.next_power_of_two().max(MIN_CHUNK);
        let mut best = self.priced(Plan { len: top, ..least }, least.len, uses);
        for unit in [top / 4, top / 8, top / 16].into_iter().filter(|&unit| unit >= MIN_CHUNK) {
            let len = (least.len + unit - 1) & !(unit - 1);
            if len < best.1.len {
                let other = self.priced(Plan { len, ..least }, least.len, uses);
                best = if other.0 < best.0 { other } else { best };
            }
        }
        best
    }

    /// For sums of `sums` whole products of `a` by `b` limbs.
    pub fn exact(self, a: usize, b: usize, sums: usize, uses: Uses) -> Priced<Plan> {
        let plans = widths(a.min(b), sums).map(|(primes, width)| {
            let len = digits(a, width) + digits(b, width) - 1;
            self.covering(Plan { primes, width, len }, uses)
        });
        cheapest(plans).expect("eight primes serve any size")
    }

    /// For sums of `sums` products modulo `B^n - 1` for some `n >= limbs`, where each has an operand
    /// of at most `short` limbs.
    pub fn cyclic(self, limbs: usize, short: usize, sums: usize, uses: Uses) -> Priced<Plan> {
        // An operand that fills `n < 2 limbs`, or narrower digits, can double the terms.
        let plans = widths(2 * short.min(limbs).max(MIN_CHUNK), sums).map(|(primes, widest)| {
            let len = digits(limbs, widest).next_power_of_two().max(MIN_CHUNK);
            let width = (8 * limbs).div_ceil(len).max(MIN_DIGIT_BYTES);
            self.priced(Plan { primes, width, len }, len, uses)
        });
        cheapest(plans).expect("eight primes serve any size")
    }

    /// For one product, where `long >= short >= 1`.
    pub fn choose(self, long: usize, short: usize) -> Priced<Method> {
        let toom = (toom::cycles(long, short, self.limb_product), Method::Toom);
        if short < TRANSFORM_LIMBS || toom.0 < LEAST_TRANSFORM_COST {
            return toom;
        }
        let (cycles, plan) = self.exact(long, short, 1, Uses::PRODUCT);
        let pieces =
            widths(short, 1).take_while(|_| long >= 3 * short).flat_map(|(primes, width)| {
                let points = digits(short, width);
                (1..6).filter_map(move |doublings| {
                    let plan = Plan { primes, width, len: points.next_power_of_two() << doublings };
                    let step = (plan.len - points + 1) * width / 8;
                    let count = long.div_ceil(step) as f32;
                    let uses = Uses { forward: count + 1.0, inverse: count };
                    (step < long)
                        .then(|| (self.priced(plan, plan.len, uses).0, Method::Pieces(plan, step)))
                })
            });
        cheapest([toom, (cycles, Method::Whole(plan))].into_iter().chain(pieces)).unwrap_or(toom)
    }
}
