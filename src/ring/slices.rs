//! Unchecked operations on slices of elements: the linear-time steps of every algorithm.

use super::Ring;
use crate::{Error, Result};

/// Slice operations of the ring `R`, written with its element operations unless it has better.
///
/// Where `x` is updated from `y`, it is at least as long, and the excess stays as it is.
pub trait Slices<R: Ring>: Copy + Sync {
    fn ring(&self) -> &R;

    /// Refuses a caller's slice, by the name `operand`, unless all its items are elements.
    fn check(&self, operand: &'static str, x: &[R::Elem]) -> Result<()> {
        match x.iter().position(|x| !self.ring().contains(x)) {
            Some(index) => {
                Err(Error::Unreduced { operand, index, value: format!("{:?}", x[index]) })
            }
            None => Ok(()),
        }
    }

    /// `x` without its leading zeros.
    fn trim<'a>(&self, x: &'a [R::Elem]) -> &'a [R::Elem] {
        &x[..x.iter().rposition(|x| !self.ring().is_zero(x)).map_or(0, |top| top + 1)]
    }

    /// `x += y`.
    fn add(&self, x: &mut [R::Elem], y: &[R::Elem]) {
        update(x, y, |x, y| self.ring().add(x, y));
    }

    /// `x -= y`.
    fn sub(&self, x: &mut [R::Elem], y: &[R::Elem]) {
        update(x, y, |x, y| self.ring().sub(x, y));
    }

    /// `x[i] *= y[i]`.
    fn mul(&self, x: &mut [R::Elem], y: &[R::Elem]) {
        update(x, y, |x, y| self.ring().mul(x, y));
    }

    /// `x += c y`.
    fn add_scaled(&self, x: &mut [R::Elem], y: &[R::Elem], c: &R::Elem) {
        update(x, y, |x, y| self.ring().add(x, &self.ring().mul(y, c)));
    }

    /// `x = -x`.
    fn neg(&self, x: &mut [R::Elem]) {
        x.iter_mut().for_each(|x| *x = self.ring().neg(x));
    }

    /// `x *= c`.
    fn scale(&self, x: &mut [R::Elem], c: &R::Elem) {
        x.iter_mut().for_each(|x| *x = self.ring().mul(x, c));
    }

    /// The sum of `x[i] y[i]` over the shorter length.
    fn dot(&self, x: &[R::Elem], y: &[R::Elem]) -> R::Elem {
        let ring = self.ring();
        x.iter().zip(y).fold(ring.zero(), |sum, (x, y)| ring.add(&sum, &ring.mul(x, y)))
    }

    /// `x = c x + (q[0] + q[1] t) y` as polynomials in `t`, cut to the length of `x`: a step of
    /// division without an inverse.
    fn eliminate(&self, x: &mut [R::Elem], c: &R::Elem, y: &[R::Elem], q: &[R::Elem; 2]) {
        self.scale(x, c);
        self.add_scaled(x, y, &q[0]);
        if let [_, higher @ ..] = x {
            self.add_scaled(higher, &y[..y.len().min(higher.len())], &q[1]);
        }
    }

    /// Replaces each element by its inverse, with one inversion and three products for each.
    /// The error is that of the first element without one, and leaves `x` untouched.
    fn invert(&self, x: &mut [R::Elem]) -> Result<()> {
        let ring = self.ring();
        let mut prefixes = crate::memory::filled(ring.zero(), x.len())?;
        invert_each(ring, x, &mut prefixes)
            .map_err(|error| x.iter().find_map(|x| ring.inv(x).err()).unwrap_or(error))
    }
}

fn update<E>(x: &mut [E], y: &[E], f: impl Fn(&E, &E) -> E) {
    x[..y.len()].iter_mut().zip(y).for_each(|(x, y)| *x = f(x, y));
}

/// A ring with nothing but its element operations.
pub struct Elementwise<'a, R>(pub &'a R);

impl<R> Clone for Elementwise<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Elementwise<'_, R> {}

impl<R: Ring> Slices<R> for Elementwise<'_, R> {
    fn ring(&self) -> &R {
        self.0
    }
}

/// Inverts each of `x`, with one inversion, on `prefixes` of its length. The error is that of their
/// product, and leaves `x` as it was.
pub(crate) fn invert_each<R: Ring>(
    ring: &R,
    x: &mut [R::Elem],
    prefixes: &mut [R::Elem],
) -> Result<()> {
    let mut product = ring.one();
    for (x, prefix) in x.iter().zip(&mut *prefixes) {
        (product, *prefix) = (ring.mul(&product, x), product);
    }
    let mut inverse = ring.inv(&product)?;
    for (x, prefix) in x.iter_mut().zip(&*prefixes).rev() {
        (*x, inverse) = (ring.mul(&inverse, prefix), ring.mul(&inverse, x));
    }
    Ok(())
}
