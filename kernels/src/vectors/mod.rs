//! Arithmetic on slices of residues modulo any `n`, prime or not.

mod elementwise;
mod schoolbook;

pub use schoolbook::MAX_SCHOOLBOOK_LEN;

use crate::Word;
use crate::arithmetic::Sums;
use crate::lanes::Vector;

/// Operations on residues in `[0, n)`, for a modulus whose residues fit `W`.
///
/// Where `x` is updated from `y`, it is at least as long, and the excess stays as it is.
pub trait Vectors<W>: Send + Sync {
    /// Whether every word, of any value, is below `n`.
    fn all_reduced(&self, x: &[W]) -> bool;
    /// `x += y`.
    fn add(&self, x: &mut [W], y: &[W]);
    /// `x -= y`.
    fn sub(&self, x: &mut [W], y: &[W]);
    /// `x = -x`.
    fn neg(&self, x: &mut [W]);
    /// `x[i] *= y[i]`.
    fn mul(&self, x: &mut [W], y: &[W]);
    /// `x[i] += y[i] z[i]`, for slices of one length.
    fn add_products(&self, x: &mut [W], y: &[W], z: &[W]);
    /// `x *= c`.
    fn scale(&self, x: &mut [W], c: u64);
    /// `x += c y`.
    fn add_scaled(&self, x: &mut [W], y: &[W], c: u64);
    /// The sum of `x[i] y[i]` over the shorter length.
    fn dot(&self, x: &[W], y: &[W]) -> u64;
    /// Fills `out` with the coefficients of the polynomial `a b` from degree `start` on, in
    /// quadratic time. `a` has 1 to [`MAX_SCHOOLBOOK_LEN`] coefficients.
    fn schoolbook(&self, out: &mut [W], a: &[W], b: &[W], start: usize);
}

/// Additions run on the lanes `V` of the slice's own word, products on `S`, and the schoolbook on `T`.
struct Compiled<V: Vector, S, T> {
    cpu: V::Cpu,
    s: S,
    reused: T,
}

pub(crate) fn new<V: Vector>(
    cpu: V::Cpu,
    s: impl Sums,
    reused: impl Sums,
) -> Box<dyn Vectors<V::Word>> {
    Box::new(Compiled::<V, _, _> { cpu, s, reused })
}

impl<V: Vector<Word = W>, W: Word, S: Sums, T: Sums> Vectors<W> for Compiled<V, S, T> {
    fn all_reduced(&self, x: &[W]) -> bool {
        !elementwise::exceeds::<V>(self.cpu, x, W::truncate(self.s.modulus().max()))
    }

    fn add(&self, x: &mut [W], y: &[W]) {
        elementwise::add::<V>(self.cpu, self.s.modulus().get(), x, y);
    }

    fn sub(&self, x: &mut [W], y: &[W]) {
        elementwise::sub::<V>(self.cpu, self.s.modulus().get(), x, y);
    }

    fn neg(&self, x: &mut [W]) {
        elementwise::neg::<V>(self.cpu, self.s.modulus().get(), x);
    }

    fn mul(&self, x: &mut [W], y: &[W]) {
        elementwise::mul(&self.s, x, y);
    }

    fn add_products(&self, x: &mut [W], y: &[W], z: &[W]) {
        elementwise::add_products(&self.s, x, y, z);
    }

    fn scale(&self, x: &mut [W], c: u64) {
        elementwise::scale(&self.s, x, c);
    }

    fn add_scaled(&self, x: &mut [W], y: &[W], c: u64) {
        elementwise::add_scaled(&self.s, x, y, c);
    }

    fn dot(&self, x: &[W], y: &[W]) -> u64 {
        elementwise::dot(&self.s, x, y)
    }

    fn schoolbook(&self, out: &mut [W], a: &[W], b: &[W], start: usize) {
        schoolbook::window(&self.reused, W::erase_mut(out), W::erase(a), W::erase(b), start);
    }
}
