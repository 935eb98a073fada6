//! The choice of digit width, number of primes and transform length: a pure function from the
//! platform and the lengths to plain data.
//!
//! Each further prime allows about three more bytes in a digit. That barely changes the work in
//! the transforms and adds to that in the CRT, but it lets the digits fill a length with few
//! chunks.

use polyntt_kernels::transform::{MAX_DIGIT_BYTES, MAX_PRIMES};
use polyntt_kernels::{Arithmetic, Modulus, Platform};

use super::toom::ToomCost;
use crate::engine::cost::{self, BasisCost, Priced, Uses, cheaper};
use crate::engine::{MIN_CHUNK, WIDE_PRIMES};
use crate::thresholds::int::{
    GARNER_COST, HORNER_COST, LEAST_TRANSFORM_COST, READER_COST, TRANSFORM_LIMBS, read_cost,
};
use crate::thresholds::{MAX_PIECE_RATIO, TransformCost, transform_cost, vector_scale};

/// The primes lie between `0.99 2^PRIME_BITS` and `2^PRIME_BITS`.
pub(super) const PRIME_BITS: usize = 50;

/// The narrowest digit of an integer product: its coefficients are placed a word at a time.
pub(super) const MIN_DIGIT_BYTES: usize = 8;

/// Transforms of `len` points modulo the first `primes` wide primes, on digits of `width` bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub primes: usize,
    pub width: usize,
    pub len: usize,
}

impl Layout {
    /// The limbs that the points stand for. A cyclic layout works modulo `B^limbs - 1`.
    pub fn limbs(self) -> usize {
        self.len / 8 * self.width
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Strategy {
    Toom,
    Whole(Layout),
    /// The long operand in pieces of so many limbs, against one transform of the short one.
    Pieces(Layout, usize),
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

#[derive(Clone, Copy, Debug)]
pub(super) struct Planner {
    transform: TransformCost,
    /// What the linear passes cost, relative to vectors of four words.
    scale: f32,
    toom: ToomCost,
}

impl Planner {
    pub fn new(platform: Platform) -> Self {
        const PRIME: Modulus = Modulus::new(WIDE_PRIMES[0].p);
        let (mut transform, lanes) =
            (transform_cost(Arithmetic::of(PRIME, platform), platform.lanes()), platform.lanes());
        transform.chunk += READER_COST;
        Self { transform, scale: vector_scale(lanes), toom: ToomCost::new(platform) }
    }

    /// For products with so many `points`, which are about twice as many as each operand's digits.
    fn priced(
        self,
        layout @ Layout { primes, width, len }: Layout,
        points: usize,
        uses: Uses,
    ) -> Priced<Layout> {
        // Prime i has i + 1 terms in Garner's algorithm, and all but one a row in Horner's rule.
        let garner = (primes + 1) as f32 / 2.0 * GARNER_COST * self.scale;
        let horner = width as f32 / 8.0 * HORNER_COST * (primes - 1) as f32 / primes as f32;
        let (transform, read) = (self.transform, read_cost(width) * self.scale);
        (
            BasisCost { primes, transform, read, emit: garner + horner }.cycles(len, points, uses),
            layout,
        )
    }

    /// The cheapest layout with at least the points of `least`.
    pub fn covering(self, least: Layout, uses: Uses) -> Priced<Layout> {
        cost::covering(least.len, |len| self.priced(Layout { len, ..least }, least.len, uses))
    }

    /// For sums of `sums` whole products of `a` by `b` limbs.
    pub fn exact(self, a: usize, b: usize, sums: usize, uses: Uses) -> Priced<Layout> {
        let layouts = widths(a.min(b), sums).map(|(primes, width)| {
            let len = digits(a, width) + digits(b, width) - 1;
            self.covering(Layout { primes, width, len }, uses)
        });
        layouts.reduce(cheaper).expect("eight primes serve any size")
    }

    /// For sums of `sums` products modulo `B^n - 1` for some `n >= limbs`, where each has an
    /// operand of at most `short` limbs.
    pub fn cyclic(self, limbs: usize, short: usize, sums: usize, uses: Uses) -> Priced<Layout> {
        // An operand that fills `n < 2 limbs`, or narrower digits, can double the terms.
        let layouts = widths(2 * short.min(limbs).max(MIN_CHUNK), sums).map(|(primes, widest)| {
            let len = digits(limbs, widest).next_power_of_two().max(MIN_CHUNK);
            let width = (8 * limbs).div_ceil(len).max(MIN_DIGIT_BYTES);
            self.priced(Layout { primes, width, len }, len, uses)
        });
        layouts.reduce(cheaper).expect("eight primes serve any size")
    }

    /// For one product, where `long >= short >= 1`.
    pub fn choose(self, long: usize, short: usize) -> Priced<Strategy> {
        let toom = (self.toom.cycles(long, short), Strategy::Toom);
        if short < TRANSFORM_LIMBS || toom.0 < LEAST_TRANSFORM_COST {
            return toom;
        }
        let (cycles, layout) = self.exact(long, short, 1, Uses::PRODUCT);
        let pieces =
            widths(short, 1).take_while(|_| long >= 3 * short).flat_map(|(primes, width)| {
                let points = digits(short, width);
                (1..=MAX_PIECE_RATIO.ilog2()).filter_map(move |doublings| {
                    let layout =
                        Layout { primes, width, len: points.next_power_of_two() << doublings };
                    let step = (layout.len - points + 1) * width / 8;
                    let uses = Uses::pieces(long.div_ceil(step));
                    (step < long).then(|| {
                        (self.priced(layout, layout.len, uses).0, Strategy::Pieces(layout, step))
                    })
                })
            });
        pieces.fold(cheaper(toom, (cycles, Strategy::Whole(layout))), cheaper)
    }
}
