//! What a ring must offer.

use std::fmt::Debug;

use num_bigint::BigUint;

use super::slices::{Elementwise, Slices};
use crate::Result;

/// A commutative ring with 1.
///
/// The value holds the ring's parameters, such as a modulus, and should be cheap to clone; the
/// elements are plain data. Each element has one representation, so that `==` compares them.
pub trait Ring: Clone + Send + Sync {
    /// An element.
    type Elem: Clone + PartialEq + Debug + Send + Sync;

    /// 0.
    fn zero(&self) -> Self::Elem;

    /// 1.
    fn one(&self) -> Self::Elem;

    /// `a + b`.
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// `a - b`.
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// `a b`.
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// `1 / a`.
    ///
    /// # Errors
    /// [`DivisionByZero`](crate::Error::DivisionByZero) for 0, and
    /// [`ZeroDivisor`](crate::Error::ZeroDivisor) or [`NotAUnit`](crate::Error::NotAUnit) for any
    /// other element without an inverse.
    fn inv(&self, a: &Self::Elem) -> Result<Self::Elem>;

    /// Whether `a` represents an element. Slices are checked with this before they are used.
    fn contains(&self, _a: &Self::Elem) -> bool {
        true
    }

    /// Whether `a` is 0.
    fn is_zero(&self, a: &Self::Elem) -> bool {
        *a == self.zero()
    }

    /// `-a`.
    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&self.zero(), a)
    }

    /// The image of the integer `k`: a sum of `k` ones.
    fn integer(&self, k: u64) -> Self::Elem {
        binary_method(self.zero(), &self.one(), k, |a, b| self.add(a, b))
    }

    /// `a^e`, with `0^0 = 1`.
    fn pow(&self, a: &Self::Elem, e: u64) -> Self::Elem {
        binary_method(self.one(), a, e, |a, b| self.mul(a, b))
    }

    /// Not part of the public interface: lets this crate's rings bring vector kernels.
    #[doc(hidden)]
    fn slices(&self) -> impl Slices<Self> {
        Elementwise(self)
    }
}

/// `a` combined with itself `count` times.
fn binary_method<E>(identity: E, a: &E, count: u64, combine: impl Fn(&E, &E) -> E) -> E {
    (0..u64::BITS - count.leading_zeros()).rev().fold(identity, |x, bit| {
        let doubled = combine(&x, &x);
        if count >> bit & 1 == 1 { combine(&doubled, a) } else { doubled }
    })
}

/// A field with `p^k` elements, as factoring and the randomized algorithms need.
pub trait FiniteField: Ring {
    /// The prime `p`.
    fn characteristic(&self) -> BigUint;

    /// The degree `k` over the prime field.
    fn degree(&self) -> u32 {
        1
    }

    /// A uniformly distributed element, made from as many uniform words as it takes.
    fn random(&self, next_word: &mut dyn FnMut() -> u64) -> Self::Elem;

    /// Confirms that this value is a field, for types such as [`Zn`](crate::Zn) that also hold
    /// other rings.
    ///
    /// # Errors
    /// [`NotPrime`](crate::Error::NotPrime) if it is none.
    fn check_field(&self) -> Result<()> {
        Ok(())
    }
}
