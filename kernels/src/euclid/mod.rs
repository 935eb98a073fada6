//! The quadratic base cases of the polynomial toolbox: runs of Euclid's algorithm, the leaves of
//! subproduct trees, short quotients, and powers and compositions modulo a short polynomial.

mod chains;
mod division;
mod points;
mod power;
mod steps;

pub use division::SHORT_QUOTIENT;
pub use steps::{Keep, Run, Step};

use self::division::{Divider, GROUP, Rows};
use self::steps::{Reduce, Row};
use crate::OddModulus;
use crate::arithmetic::{CompactSums, Scalars, Sums};
use crate::lanes::{Isa, ScalarUnit, Vector};

/// Up to this length, a base case that returns no vector allocates nothing.
pub const STACK_LEN: usize = 256;

/// Up to this length, a gcd is over before vectors would be set up.
const SCALAR_GCD_LEN: usize = 4;

/// How a quotient is found. An arithmetic without vectors takes every pace as the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    /// A term at a time, each one sum on the scalar multiplier.
    Terms,
    /// The same for at most [`SHORT_QUOTIENT`] terms, and then a remainder of at least 16 on vectors.
    Remainder,
    /// A few terms at a time, each group one pass on vectors over copies of the operands.
    Groups,
}

/// The base cases over a ring with elements `E`. The toolbox calls them on operands of bounded
/// length.
pub trait Basecases<E>: Send + Sync {
    /// Euclid's algorithm without inversions, for as long as the quotients' degrees add up to at
    /// most `budget`. `a` is no shorter than `b`, and neither has leading zeros.
    fn euclid(
        &self,
        operands: [&[E]; 2],
        budget: usize,
        keep: Keep,
        steps: Option<&mut Vec<Step<E>>>,
    ) -> Run<E>;

    /// Writes a multiple of the gcd of two such operands, of which the first is not zero, to the
    /// start of `out`. Returns its length, and a scale: the result holds if that and its leading
    /// coefficient are units.
    fn gcd(&self, out: &mut [E], operands: [&[E]; 2]) -> (usize, E);

    /// Sets `out[i]` to `a(points[i])`.
    fn values(&self, out: &mut [E], a: &[E], points: &[E]);

    /// Sets `out[j]` to the sum of `weights[i] points[i]^j`.
    fn power_sums(&self, out: &mut [E], weights: &[E], points: &[E]);

    /// Fills `out` with the product of all `x - roots[i]`.
    fn expand(&self, out: &mut [E], roots: &[E]);

    /// Returns the product `d` of the differences of the points, and fills the first array with `d`
    /// times the polynomial that has these values there. It works on the second. All have one
    /// length.
    fn interpolate(&self, arrays: [&mut [E]; 2], points: &[E], values: &[E]) -> E;

    /// `a(x + c)`.
    fn taylor_shift(&self, a: &[E], c: &E) -> Vec<E>;

    /// `1 / a`, if `a` is a unit and the modulus is odd.
    fn invert(&self, a: &E) -> Option<E>;

    /// Fills `out` with the inverses of 1, 2, 3 and so on, or names the first that has none.
    fn reciprocals(&self, out: &mut [E]) -> Result<(), u64>;

    /// For each `k` in turn, replaces `x[k]` by `scales[k]` times the sum of `-x[k]` and of
    /// `b[j] x[k - j]` for `j >= 1`. The last scale serves all later `k`. `b` is not empty.
    fn recurrence(&self, x: &mut [E], b: &[E], scales: &[E]);

    /// Fills `g`, whose constant term is in place, with `1 / a`. It is no shorter than `a`.
    fn series_inverse(&self, g: &mut [E], a: &[E]);

    /// Fills the quotient and the remainder of `a` by `b`, which have their exact lengths, given
    /// the `inverse` of the leading coefficient. `a` is no shorter than `b`.
    fn divide(&self, results: [&mut [E]; 2], a: &[E], b: &[E], inverse: &E, pace: Pace);

    /// Replaces a series by its square root, whose constant term is in place and is half the
    /// inverse of `weight`.
    fn series_square_root(&self, s: &mut [E], weight: &E);

    /// `g(h) mod f`, perhaps with leading zeros, given the `inverse` of the leading coefficient of
    /// `f`, which is longer than `h` and not constant.
    fn compose_modulo(&self, g: &[E], h: &[E], f: &[E], inverse: &E) -> Vec<E>;

    /// `f(g) mod x^len`, for `g(0) = 0`.
    fn compose_series(&self, f: &[E], g: &[E], len: usize) -> Vec<E>;

    /// `(x + c)^exponent` modulo the monic `f`, of degree at least 2.
    fn linear_power(&self, c: &E, exponent: u64, f: &[E]) -> Vec<E>;
}

struct Compiled<S> {
    s: S,
    unit: ScalarUnit,
    odd: Option<OddModulus>,
    /// For chains, which take the fewest words that hold their sums.
    scalars: (Scalars<1>, Scalars<2>, Scalars<3>),
}

pub(crate) fn new(isa: impl Isa, s: impl CompactSums) -> Box<dyn Basecases<u64>> {
    let n = s.modulus();
    let scalars = (Scalars::new(isa, n), Scalars::new(isa, n), Scalars::new(isa, n));
    Box::new(Compiled { s, unit: isa.scalar_unit(), odd: OddModulus::new(n), scalars })
}

/// Calls a chain with the fastest sums of `$terms` products as its first argument.
macro_rules! chain {
    ($self:ident, $terms:expr, $chain:path, $($argument:expr),+) => {
        match (&$self.scalars, $terms) {
            ((sums, ..), terms) if terms < sums.terms() => $chain(sums, $($argument),+),
            ((_, sums, _), terms) if terms < sums.terms() => $chain(sums, $($argument),+),
            ((.., sums), _) => $chain(sums, $($argument),+),
        }
    };
}

impl<S: CompactSums> Compiled<S> {
    #[inline(never)]
    fn reduce(
        &self,
        rows: &mut [Row<'_>; 2],
        floor: usize,
        keep: Keep,
        steps: Option<&mut Vec<Step<u64>>>,
    ) {
        vectorized!(self.s, steps::reduce(self.s, rows, floor, keep, steps));
    }
}

impl<S: CompactSums> Divider for Compiled<S> {
    fn divide_rows(&self, q: &mut [u64], rows: &mut Rows<'_>, inverse: u64) {
        let (mut start, tail) = ([inverse; GROUP], rows.divisor_tail());
        let start = &mut start[..q.len().min(GROUP)];
        if start.len() > 1 {
            chain!(self, tail.len(), chains::inverse, start, &tail);
        }
        vectorized!(self.s, division::in_groups(self.s, q, rows, start));
    }
}

impl<S: CompactSums> Basecases<u64> for Compiled<S> {
    fn euclid(
        &self,
        operands: [&[u64]; 2],
        budget: usize,
        keep: Keep,
        mut steps: Option<&mut Vec<Step<u64>>>,
    ) -> Run<u64> {
        let reduce: Reduce<'_> =
            &mut |rows, floor, keep| self.reduce(rows, floor, keep, steps.take());
        steps::run(reduce, operands, budget, keep)
    }

    fn gcd(&self, out: &mut [u64], operands: [&[u64]; 2]) -> (usize, u64) {
        if operands[0].len() <= SCALAR_GCD_LEN {
            return chains::gcd::<SCALAR_GCD_LEN>(self.s.modulus(), out, operands);
        }
        let reduce: Reduce<'_> = &mut |rows, floor, keep| self.reduce(rows, floor, keep, None);
        steps::gcd(reduce, self.s.modulus(), out, operands)
    }

    fn values(&self, out: &mut [u64], a: &[u64], points: &[u64]) {
        vectorized!(self.s, points::values(self.s, out, a, points));
    }

    fn power_sums(&self, out: &mut [u64], weights: &[u64], points: &[u64]) {
        vectorized!(self.s, points::power_sums(self.s, out, weights, points));
    }

    fn expand(&self, out: &mut [u64], roots: &[u64]) {
        vectorized!(self.s, points::expand(self.s, out, roots));
    }

    fn interpolate(&self, arrays: [&mut [u64]; 2], points: &[u64], values: &[u64]) -> u64 {
        chains::interpolate(self.s.modulus(), arrays, points, values)
    }

    fn taylor_shift(&self, a: &[u64], &c: &u64) -> Vec<u64> {
        vectorized!(self.s, points::taylor_shift(self.s, a, c))
    }

    fn invert(&self, &a: &u64) -> Option<u64> {
        chains::invert(self.unit, self.odd.as_ref()?, a)
    }

    fn reciprocals(&self, out: &mut [u64]) -> Result<(), u64> {
        chains::reciprocals(self.s.modulus(), out)
    }

    fn recurrence(&self, x: &mut [u64], b: &[u64], scales: &[u64]) {
        chain!(self, b.len().min(x.len()).saturating_sub(1), chains::recurrence, x, b, scales);
    }

    fn series_inverse(&self, g: &mut [u64], a: &[u64]) {
        chain!(self, a.len() - 1, chains::inverse, g, &a[1..]);
    }

    fn divide(&self, results: [&mut [u64]; 2], a: &[u64], b: &[u64], &inverse: &u64, pace: Pace) {
        let ([q, r], terms) = (results, (a.len() + 1 - b.len()).min(b.len() - 1));
        match pace {
            Pace::Groups if const { S::V::LANES > 1 } => {
                division::div_rem(self, [q, r], a, b, inverse)
            }
            Pace::Remainder if const { S::V::LANES > 1 } => {
                chain!(self, terms, chains::divide, [q, &mut []], a, b, inverse);
                vectorized!(self.s, division::remainder(self.s, r, a, q, b));
            }
            _ => chain!(self, terms, chains::divide, [q, r], a, b, inverse),
        }
    }

    fn series_square_root(&self, s: &mut [u64], &weight: &u64) {
        chain!(self, s.len() / 2, chains::square_root, s, weight);
    }

    fn compose_modulo(&self, g: &[u64], h: &[u64], f: &[u64], &inverse: &u64) -> Vec<u64> {
        vectorized!(self.s, power::compose_modulo(self.s, g, h, f, inverse))
    }

    fn compose_series(&self, f: &[u64], g: &[u64], len: usize) -> Vec<u64> {
        vectorized!(self.s, power::compose_series(self.s, f, g, len))
    }

    fn linear_power(&self, &c: &u64, exponent: u64, f: &[u64]) -> Vec<u64> {
        vectorized!(self.s, power::linear(self.s, c, exponent, f))
    }
}
