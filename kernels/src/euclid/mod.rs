//! The quadratic base cases of the polynomial toolbox: runs of Euclid's algorithm, the leaves of
//! subproduct trees, short quotients of series, and powers and compositions modulo a short polynomial.

mod arithmetic;
mod chains;
mod points;
mod power;
mod steps;

use arithmetic::{Exact, Limbs, Narrow, Wide};
use chains::Short;
pub use steps::{Keep, Run, Step};

use crate::float::FloatModulus;
use crate::lanes::Isa;
use crate::vectors::Multiplier;
use crate::vectors::residues::{Large, Small};
use crate::{Modulus, OddModulus, Platform};

/// The base cases for one modulus. All operands are residues.
#[derive(Clone, Debug)]
pub struct Basecases {
    n: Modulus,
    platform: Platform,
    method: Method,
    odd: Option<(OddModulus, Short<1>, Short<2>)>,
}

/// How the vector kernels multiply, fastest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Montgomery's reduction on 32 bits, for odd `n < 2^30`.
    Narrow,
    /// Integer vectors, for any `n < 2^31`.
    Small,
    /// Float vectors, for `n < 2^50`.
    Float,
    /// Montgomery's reduction on two limbs, for odd `n < 2^60` and at least four lanes.
    Limbs,
    /// Montgomery's reduction on the scalar multiplier, for odd `n < 2^62`.
    Wide,
    /// The scalar multiplier, for any `n`.
    Large,
}

type Lanes<I> = <I as Isa>::U64;

/// Calls a kernel with the fastest arithmetic for the modulus as its first argument.
macro_rules! with_arithmetic {
    ($self:ident, $kernel:path, $($argument:expr),+) => {{
        fn small<I: Isa>(isa: I, n: Modulus) -> Exact<Small<Lanes<I>>> {
            Exact(Small::new(isa, n), n)
        }
        fn float<I: Isa>(isa: I, n: Modulus) -> Exact<FloatModulus<Lanes<I>>> {
            Exact(FloatModulus::new(isa, n.get()), n)
        }
        let n = $self.n;
        dispatch!($self.platform, isa => match ($self.method, $self.odd) {
            (Method::Narrow, Some((m, ..))) => vectorized!(isa, $kernel(Narrow::new(isa, m), $($argument),+)),
            (Method::Limbs, Some((m, ..))) => vectorized!(isa, $kernel(Limbs::new(isa, m), $($argument),+)),
            (Method::Wide, Some((m, ..))) => vectorized!(isa, $kernel(Wide(m), $($argument),+)),
            (Method::Small, _) => vectorized!(isa, $kernel(small(isa, n), $($argument),+)),
            (Method::Float, _) => vectorized!(isa, $kernel(float(isa, n), $($argument),+)),
            _ => vectorized!(isa, $kernel(Exact(Large(n), n), $($argument),+)),
        })
    }};
}

/// Calls a chain with the fastest sums of `$terms` products as its first argument.
macro_rules! with_sums {
    ($self:ident, $terms:expr, $chain:path, $($argument:expr),+) => {
        match ($self.odd, $terms) {
            (Some((_, sums, _)), terms) if terms <= sums.terms => $chain(sums, $($argument),+),
            (Some((_, _, sums)), terms) if terms <= sums.terms => $chain(sums, $($argument),+),
            _ => $chain($self.n, $($argument),+),
        }
    };
}

impl Basecases {
    /// The base cases modulo `n`.
    pub fn new(n: Modulus, platform: Platform) -> Self {
        let odd = OddModulus::new(n).map(|m| (m, Short::new(m), Short::new(m)));
        let odd_below = |bits: u32| odd.is_some() && n.get() >> bits == 0;
        let method = match Multiplier::of(n, platform) {
            Multiplier::Small if odd_below(30) => Method::Narrow,
            Multiplier::Small => Method::Small,
            Multiplier::Float => Method::Float,
            Multiplier::Large if odd_below(60) && platform.lanes() >= 4 => Method::Limbs,
            Multiplier::Large if odd_below(62) => Method::Wide,
            Multiplier::Large => Method::Large,
        };
        Self { n, platform, method, odd }
    }

    /// The fastest method for the modulus.
    #[inline]
    pub fn method(&self) -> Method {
        self.method
    }

    /// Euclid's algorithm without inversions, for as long as the quotients' degrees add up to at
    /// most `budget`. `a` is no shorter than `b`, and neither has leading zeros.
    pub fn euclid(
        &self,
        operands: [&[u64]; 2],
        budget: usize,
        keep: Keep,
        steps: Option<&mut Vec<Step<u64>>>,
    ) -> Run<u64> {
        with_arithmetic!(self, steps::run, operands, budget, keep, steps)
    }

    /// Sets `out[i]` to `a(points[i])`.
    pub fn values(&self, out: &mut [u64], a: &[u64], points: &[u64]) {
        with_arithmetic!(self, points::values, out, a, points);
    }

    /// Sets `out[j]` to the sum of `weights[i] points[i]^j`.
    pub fn power_sums(&self, out: &mut [u64], weights: &[u64], points: &[u64]) {
        with_arithmetic!(self, points::power_sums, out, weights, points);
    }

    /// The product of all `x - roots[i]`.
    pub fn expand(&self, roots: &[u64]) -> Vec<u64> {
        with_arithmetic!(self, points::expand, roots)
    }

    /// `a(x + c)`.
    pub fn taylor_shift(&self, a: &[u64], c: u64) -> Vec<u64> {
        with_arithmetic!(self, points::taylor_shift, a, c)
    }

    /// `1 / a`, if `n` is odd and `a` is a unit.
    #[inline]
    pub fn invert(&self, a: u64) -> Option<u64> {
        let (m, ..) = self.odd?;
        dispatch!(self.platform, isa => vectorized!(isa, m.invert(a)))
    }

    /// Fills `out` with the inverses of 1, 2, 3 and so on, or names the first that has none.
    pub fn reciprocals(&self, out: &mut [u64]) -> Result<(), u64> {
        chains::reciprocals(self.n, out)
    }

    /// For each `k` in turn, replaces `x[k]` by `scales[k]` times the sum of `-x[k]` and of
    /// `b[j] x[k - j]` for `j >= 1`. The last scale serves all later `k`. `b` is not empty.
    pub fn recurrence(&self, x: &mut [u64], b: &[u64], scales: &[u64]) {
        with_sums!(self, b.len().min(x.len()).saturating_sub(1), chains::recurrence, x, b, scales);
    }

    /// Fills the quotient and the remainder of `a` by `b`, which have their exact lengths, given the
    /// `inverse` of the leading coefficient.
    pub fn divide(&self, results: [&mut [u64]; 2], a: &[u64], b: &[u64], inverse: u64) {
        with_sums!(self, results[0].len().min(b.len() - 1), chains::divide, results, a, b, inverse);
    }

    /// Replaces a series by its square root, whose constant term is in place and is half the
    /// inverse of `weight`.
    pub fn square_root(&self, s: &mut [u64], weight: u64) {
        with_sums!(self, s.len() / 2, chains::square_root, s, weight);
    }

    /// `g(h) mod f`, perhaps with leading zeros, given the `inverse` of the leading coefficient of
    /// `f`, which is longer than `h` and not constant.
    pub fn compose_modulo(&self, g: &[u64], h: &[u64], f: &[u64], inverse: u64) -> Vec<u64> {
        with_arithmetic!(self, power::compose_modulo, g, h, f, inverse)
    }

    /// `f(g) mod x^len`, for `g(0) = 0`.
    pub fn compose_series(&self, f: &[u64], g: &[u64], len: usize) -> Vec<u64> {
        with_arithmetic!(self, power::compose_series, f, g, len)
    }

    /// `(x + c)^exponent` modulo the monic `f`, of degree at least 2.
    pub fn linear_power(&self, c: u64, exponent: u64, f: &[u64]) -> Vec<u64> {
        with_arithmetic!(self, power::linear, c, exponent, f)
    }
}
