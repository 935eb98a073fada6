//! The quadratic kernels that a ring may bring for the bottom of the toolbox's recursions.

use polyntt_kernels::euclid::{self, Keep, Method, Run, Step};

use crate::{Result, Zn};

/// See [`euclid::Basecases`]. The toolbox calls these on operands of bounded length.
pub trait Basecases<E> {
    /// How the kernels multiply, which decides where they give way to the fast methods.
    fn method(&self) -> Method;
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
    fn invert(&self, a: &E) -> Option<E>;
    fn reciprocals(&self, out: &mut [E]) -> Result<(), u64>;
    fn recurrence(&self, x: &mut [E], b: &[E], scales: &[E]);
    fn divide(&self, results: [&mut [E]; 2], a: &[E], b: &[E], inverse: &E);
    fn compose_modulo(&self, g: &[E], h: &[E], f: &[E], inverse: &E) -> Vec<E>;
    fn compose_series(&self, f: &[E], g: &[E], len: usize) -> Vec<E>;
    fn linear_power(&self, c: &E, exponent: u64, f: &[E]) -> Vec<E>;
    /// The smaller square root.
    fn square_root(&self, a: &E) -> Result<E>;
}

fn kernels(ring: &Zn) -> euclid::Basecases {
    euclid::Basecases::new(ring.arithmetic(), ring.platform())
}

impl Basecases<u64> for Zn {
    #[inline]
    fn method(&self) -> Method {
        kernels(self).method()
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

    fn invert(&self, a: &u64) -> Option<u64> {
        kernels(self).invert(*a)
    }

    fn reciprocals(&self, out: &mut [u64]) -> Result<(), u64> {
        kernels(self).reciprocals(out)
    }

    fn recurrence(&self, x: &mut [u64], b: &[u64], scales: &[u64]) {
        kernels(self).recurrence(x, b, scales);
    }

    fn divide(&self, results: [&mut [u64]; 2], a: &[u64], b: &[u64], inverse: &u64) {
        kernels(self).divide(results, a, b, *inverse);
    }

    fn compose_modulo(&self, g: &[u64], h: &[u64], f: &[u64], inverse: &u64) -> Vec<u64> {
        kernels(self).compose_modulo(g, h, f, *inverse)
    }

    fn compose_series(&self, f: &[u64], g: &[u64], len: usize) -> Vec<u64> {
        kernels(self).compose_series(f, g, len)
    }

    fn linear_power(&self, c: &u64, exponent: u64, f: &[u64]) -> Vec<u64> {
        kernels(self).linear_power(*c, exponent, f)
    }

    fn square_root(&self, a: &u64) -> Result<u64> {
        self.sqrt(a)
    }
}
