//! The quadratic base cases of the polynomial toolbox: runs of Euclid's algorithm, the leaves of
//! subproduct trees, short quotients of series, and powers modulo a short polynomial.

mod arithmetic;
mod points;
mod power;
mod series;
mod steps;

use arithmetic::{Exact, Narrow, Wide};
pub use steps::{Keep, Run, Step};

use crate::float::FloatModulus;
use crate::lanes::Isa;
use crate::vectors::Multiplier;
use crate::vectors::residues::{Large, Small};
use crate::{Modulus, Platform};

/// The base cases for one modulus. All operands are residues.
#[derive(Clone, Copy, Debug)]
pub struct Basecases {
    n: Modulus,
    platform: Platform,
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
        dispatch!($self.platform, isa => match Multiplier::of(n, $self.platform) {
            Multiplier::Small if arithmetic::suits(n, 32) => {
                vectorized!(isa, $kernel(Narrow::new(isa, n), $($argument),+))
            }
            Multiplier::Small => vectorized!(isa, $kernel(small(isa, n), $($argument),+)),
            Multiplier::Float => vectorized!(isa, $kernel(float(isa, n), $($argument),+)),
            Multiplier::Large if arithmetic::suits(n, 64) => {
                vectorized!(isa, $kernel(Wide::new(n), $($argument),+))
            }
            Multiplier::Large => vectorized!(isa, $kernel(Exact(Large(n), n), $($argument),+)),
        })
    }};
}

impl Basecases {
    /// The base cases modulo `n`.
    #[inline]
    pub fn new(n: Modulus, platform: Platform) -> Self {
        Self { n, platform }
    }

    /// Euclid's algorithm without inversions, for as long as the quotients' degrees add up to at
    /// most `budget`. `a` is longer than `b`, and neither has leading zeros.
    pub fn euclid(
        self,
        operands: [&[u64]; 2],
        budget: usize,
        keep: Keep,
        steps: Option<&mut Vec<Step<u64>>>,
    ) -> Run<u64> {
        with_arithmetic!(self, steps::run, operands, budget, keep, steps)
    }

    /// Sets `out[i]` to `a(points[i])`.
    pub fn values(self, out: &mut [u64], a: &[u64], points: &[u64]) {
        with_arithmetic!(self, points::values, out, a, points);
    }

    /// Sets `out[j]` to the sum of `weights[i] points[i]^j`.
    pub fn power_sums(self, out: &mut [u64], weights: &[u64], points: &[u64]) {
        with_arithmetic!(self, points::power_sums, out, weights, points);
    }

    /// The product of all `x - roots[i]`.
    pub fn expand(self, roots: &[u64]) -> Vec<u64> {
        with_arithmetic!(self, points::expand, roots)
    }

    /// Divides the series `x` by `b` in place, given the `inverse` of `b[0]`.
    pub fn divide_series(self, x: &mut [u64], b: &[u64], inverse: u64) {
        series::divide(self.n, x, b, inverse);
    }

    /// `(x + c)^exponent` modulo the monic `f`, of degree at least 2.
    pub fn linear_power(self, c: u64, exponent: u64, f: &[u64]) -> Vec<u64> {
        with_arithmetic!(self, power::linear, c, exponent, f)
    }
}
