//! The quadratic base cases of the polynomial toolbox: runs of Euclid's algorithm, the leaves of
//! subproduct trees, short quotients of series, and powers and compositions modulo a short polynomial.

mod chains;
mod points;
mod power;
mod steps;

pub use steps::{Keep, Run, Step};

use crate::OddModulus;
use crate::arithmetic::{CompactSums, Scalars, Sums};
use crate::lanes::{Isa, ScalarUnit};

/// The base cases over a ring with elements `E`. The toolbox calls them on operands of bounded length.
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

    /// Sets `out[i]` to `a(points[i])`.
    fn values(&self, out: &mut [E], a: &[E], points: &[E]);

    /// Sets `out[j]` to the sum of `weights[i] points[i]^j`.
    fn power_sums(&self, out: &mut [E], weights: &[E], points: &[E]);

    /// The product of all `x - roots[i]`.
    fn expand(&self, roots: &[E]) -> Vec<E>;

    /// `a(x + c)`.
    fn taylor_shift(&self, a: &[E], c: &E) -> Vec<E>;

    /// `1 / a`, if `a` is a unit and the modulus is odd.
    fn invert(&self, a: &E) -> Option<E>;

    /// Fills `out` with the inverses of 1, 2, 3 and so on, or names the first that has none.
    fn reciprocals(&self, out: &mut [E]) -> Result<(), u64>;

    /// For each `k` in turn, replaces `x[k]` by `scales[k]` times the sum of `-x[k]` and of
    /// `b[j] x[k - j]` for `j >= 1`. The last scale serves all later `k`. `b` is not empty.
    fn recurrence(&self, x: &mut [E], b: &[E], scales: &[E]);

    /// Fills the quotient and the remainder of `a` by `b`, which have their exact lengths, given the
    /// `inverse` of the leading coefficient.
    fn divide(&self, results: [&mut [E]; 2], a: &[E], b: &[E], inverse: &E);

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

impl<S: CompactSums> Basecases<u64> for Compiled<S> {
    fn euclid(
        &self,
        operands: [&[u64]; 2],
        budget: usize,
        keep: Keep,
        steps: Option<&mut Vec<Step<u64>>>,
    ) -> Run<u64> {
        vectorized!(self.s, steps::run(self.s, operands, budget, keep, steps))
    }

    fn values(&self, out: &mut [u64], a: &[u64], points: &[u64]) {
        vectorized!(self.s, points::values(self.s, out, a, points));
    }

    fn power_sums(&self, out: &mut [u64], weights: &[u64], points: &[u64]) {
        vectorized!(self.s, points::power_sums(self.s, out, weights, points));
    }

    fn expand(&self, roots: &[u64]) -> Vec<u64> {
        vectorized!(self.s, points::expand(self.s, roots))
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

    fn divide(&self, results: [&mut [u64]; 2], a: &[u64], b: &[u64], &inverse: &u64) {
        chain!(self, results[0].len().min(b.len() - 1), chains::divide, results, a, b, inverse);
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
