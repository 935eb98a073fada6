//! Passes over slices of large residues.

use super::{BigZn, Residue};
use crate::ring::slices::Slices;

/// Slice operations that reduce once for each result.
#[derive(Clone, Copy)]
pub(super) struct Lazy<'a>(pub &'a BigZn);

impl Slices<BigZn> for Lazy<'_> {
    fn ring(&self) -> &BigZn {
        self.0
    }

    fn add(&self, x: &mut [Residue], y: &[Residue]) {
        x[..y.len()].iter_mut().zip(y).for_each(|(x, y)| self.0.arithmetic().add(x, y));
    }

    fn sub(&self, x: &mut [Residue], y: &[Residue]) {
        x[..y.len()].iter_mut().zip(y).for_each(|(x, y)| self.0.arithmetic().sub(x, y));
    }

    fn mul(&self, x: &mut [Residue], y: &[Residue]) {
        x[..y.len()].iter_mut().zip(y).for_each(|(x, y)| *x = self.0.arithmetic().mul(x, y));
    }

    fn add_scaled(&self, x: &mut [Residue], y: &[Residue], c: &Residue) {
        x[..y.len()].iter_mut().zip(y).for_each(|(x, y)| *x = self.0.arithmetic().mul_add(y, c, x));
    }

    fn scale(&self, x: &mut [Residue], c: &Residue) {
        x.iter_mut().for_each(|x| *x = self.0.arithmetic().mul(x, c));
    }

    fn dot(&self, x: &[Residue], y: &[Residue]) -> Residue {
        self.0.arithmetic().sum(&Residue::default(), x.iter().zip(y))
    }

    fn eliminate(&self, x: &mut [Residue], c: &Residue, y: &[Residue], [q0, q1]: &[Residue; 2]) {
        let zero = Residue::default();
        for (i, x) in x.iter_mut().enumerate() {
            let [at, below] = [i, i.wrapping_sub(1)].map(|i| y.get(i).unwrap_or(&zero));
            *x = self.0.arithmetic().sum(&zero, [(&*x, c), (at, q0), (below, q1)].into_iter());
        }
    }
}
