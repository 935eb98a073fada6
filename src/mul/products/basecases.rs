//! The quadratic kernels that a ring may bring for the bottom of the toolbox's recursions.

use polyntt_kernels::euclid::{Keep, Method, Run, Step};

use crate::{Result, Zn};

/// See [`polyntt_kernels::euclid::Basecases`]. The toolbox calls these on operands of bounded length.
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
    fn taylor_shift(&self, a: &[E], c: &E) -> Vec<E>;
    fn reciprocals(&self, out: &mut [E]) -> Result<(), u64>;
    fn recurrence(&self, x: &mut [E], b: &[E], scales: &[E]);
    fn divide(&self, results: [&mut [E]; 2], a: &[E], b: &[E], inverse: &E);
    fn series_square_root(&self, s: &mut [E], weight: &E);
    fn compose_modulo(&self, g: &[E], h: &[E], f: &[E], inverse: &E) -> Vec<E>;
    fn compose_series(&self, f: &[E], g: &[E], len: usize) -> Vec<E>;
    fn linear_power(&self, c: &E, exponent: u64, f: &[E]) -> Vec<E>;
    /// The smaller square root.
    fn square_root(&self, a: &E) -> Result<E>;
}

impl Basecases<u64> for Zn {
    #[inline]
    fn method(&self) -> Method {
        self.basecases().method()
    }

    fn euclid(
        &self,
        operands: [&[u64]; 2],
        budget: usize,
        keep: Keep,
        steps: Option<&mut Vec<Step<u64>>>,
    ) -> Run<u64> {
        self.basecases().euclid(operands, budget, keep, steps)
    }

    fn values(&self, out: &mut [u64], a: &[u64], points: &[u64]) {
        self.basecases().values(out, a, points);
    }

    fn power_sums(&self, out: &mut [u64], weights: &[u64], points: &[u64]) {
        self.basecases().power_sums(out, weights, points);
    }

    fn expand(&self, roots: &[u64]) -> Vec<u64> {
        self.basecases().expand(roots)
    }

    fn taylor_shift(&self, a: &[u64], c: &u64) -> Vec<u64> {
        self.basecases().taylor_shift(a, *c)
    }

    fn reciprocals(&self, out: &mut [u64]) -> Result<(), u64> {
        self.basecases().reciprocals(out)
    }

    fn recurrence(&self, x: &mut [u64], b: &[u64], scales: &[u64]) {
        self.basecases().recurrence(x, b, scales);
    }

    fn divide(&self, results: [&mut [u64]; 2], a: &[u64], b: &[u64], inverse: &u64) {
        self.basecases().divide(results, a, b, *inverse);
    }

    fn series_square_root(&self, s: &mut [u64], weight: &u64) {
        self.basecases().square_root(s, *weight);
    }

    fn compose_modulo(&self, g: &[u64], h: &[u64], f: &[u64], inverse: &u64) -> Vec<u64> {
        self.basecases().compose_modulo(g, h, f, *inverse)
    }

    fn compose_series(&self, f: &[u64], g: &[u64], len: usize) -> Vec<u64> {
        self.basecases().compose_series(f, g, len)
    }

    fn linear_power(&self, c: &u64, exponent: u64, f: &[u64]) -> Vec<u64> {
        self.basecases().linear_power(*c, exponent, f)
    }

    fn square_root(&self, a: &u64) -> Result<u64> {
        self.sqrt(a)
    }
}
