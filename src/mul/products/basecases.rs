//! The quadratic kernels that a ring may bring for the bottom of the toolbox's recursions.

use polyntt_kernels::euclid::{self, Keep, Run, Step};
use polyntt_kernels::vectors::Multiplier;

use crate::{Result, Zn};

/// See [`euclid::Basecases`]. The toolbox calls these on operands of bounded length.
pub trait Basecases<E> {
    /// How the kernels multiply, which decides where they give way to the fast methods.
    fn multiplier(&self) -> Multiplier;
    fn euclid(
        &self,
        operands: [&[E]; 2],
        budget: usize,
        keep: Keep,
        steps: Option<&mut Vec<Step<E>>>,
    ) -> Run<E>;
    fn values(&self, out: &mut [E], a: &[E], points: &[E]);
    fn power_sums(&self, out: &mut [E], weights: &[E], points: &[E]);
    fn expand(&self, roots: &[E]) -> Vec<E>;
    fn divide_series(&self, x: &mut [E], b: &[E], inverse: &E);
    fn linear_power(&self, c: &E, exponent: u64, f: &[E]) -> Vec<E>;
    /// The smaller square root.
    fn square_root(&self, a: &E) -> Result<E>;
}

fn kernels(ring: &Zn) -> euclid::Basecases {
    euclid::Basecases::new(ring.arithmetic(), ring.platform())
}

impl Basecases<u64> for Zn {
    #[inline]
    fn multiplier(&self) -> Multiplier {
        Multiplier::of(self.arithmetic(), self.platform())
    }

    fn euclid(
        &self,
        operands: [&[u64]; 2],
        budget: usize,
        keep: Keep,
        steps: Option<&mut Vec<Step<u64>>>,
    ) -> Run<u64> {
        kernels(self).euclid(operands, budget, keep, steps)
    }

    fn values(&self, out: &mut [u64], a: &[u64], points: &[u64]) {
        kernels(self).values(out, a, points);
    }

    fn power_sums(&self, out: &mut [u64], weights: &[u64], points: &[u64]) {
        kernels(self).power_sums(out, weights, points);
    }

    fn expand(&self, roots: &[u64]) -> Vec<u64> {
        kernels(self).expand(roots)
    }

    fn divide_series(&self, x: &mut [u64], b: &[u64], inverse: &u64) {
        kernels(self).divide_series(x, b, *inverse);
    }

    fn linear_power(&self, c: &u64, exponent: u64, f: &[u64]) -> Vec<u64> {
        kernels(self).linear_power(*c, exponent, f)
    }

    fn square_root(&self, a: &u64) -> Result<u64> {
        self.sqrt(a)
    }
}
