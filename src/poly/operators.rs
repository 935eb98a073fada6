//! The arithmetic operators, on values and on references. [`Poly`] says when they panic.

use std::ops;

use super::Poly;
use crate::PolyRing;
use crate::operators::{operators, scalar_operators};
use crate::ring::slices::Slices;

operators!([R: PolyRing + PartialEq] Poly<R>: Add try_add, Sub try_sub, Mul try_mul, Div try_div, Rem try_rem);
scalar_operators!(Poly:
    Add |a, c| Poly::new(a.ring(), [c]).and_then(|c| a.try_add(&c)),
    Sub |a, c| Poly::new(a.ring(), [c]).and_then(|c| a.try_sub(&c)),
    Mul |a, c| a.scale(&c),
    Div |a, c| a.ring().inv(&c).and_then(|inverse| a.scale(&inverse))
);

/// Combines polynomials so that the operands of each step are of about one length.
fn balanced<R: PolyRing>(
    all: impl Iterator<Item = Poly<R>>,
    combine: fn(Poly<R>, Poly<R>) -> Poly<R>,
) -> Option<Poly<R>> {
    let mut stack: Vec<(Poly<R>, usize)> = Vec::new();
    for mut next in all {
        let mut weight = next.coefficients().len().max(1);
        while let Some((last, other)) = stack.pop_if(|(_, other)| *other < 2 * weight) {
            (next, weight) = (combine(last, next), weight + other);
        }
        stack.push((next, weight));
    }
    stack.into_iter().rev().map(|(poly, _)| poly).reduce(combine)
}

macro_rules! folds {
    ($($fold:ident::$f:ident by $op:path),+) => {$(
        folds!($fold::$f, $op, Poly<R>, std::convert::identity);
        folds!($fold::$f, $op, &'a Poly<R>, Clone::clone);
    )+};
    ($fold:ident::$f:ident, $op:path, $item:ty, $owned:path) => {
        #[allow(clippy::extra_unused_lifetimes, reason = "only references use it")]
        impl<'a, R: PolyRing + PartialEq> std::iter::$fold<$item> for Option<Poly<R>> {
            fn $f<I: Iterator<Item = $item>>(all: I) -> Self {
                balanced(all.map($owned), $op)
            }
        }

        #[allow(clippy::extra_unused_lifetimes, reason = "only references use it")]
        impl<'a, R: PolyRing + PartialEq> std::iter::$fold<$item> for Poly<R> {
            #[track_caller]
            fn $f<I: Iterator<Item = $item>>(all: I) -> Self {
                all.$f::<Option<Self>>().expect("without a polynomial there is no ring")
            }
        }
    };
}

folds!(Sum::sum by ops::Add::add, Product::product by ops::Mul::mul);

impl<R: PolyRing> ops::Neg for Poly<R> {
    type Output = Self;

    fn neg(self) -> Self {
        let ring = self.ring().clone();
        let mut coefficients = self.into_coefficients();
        ring.slices().neg(&mut coefficients);
        Self::from_reduced(&ring, coefficients)
    }
}

impl<R: PolyRing> ops::Neg for &Poly<R> {
    type Output = Poly<R>;

    fn neg(self) -> Poly<R> {
        -self.clone()
    }
}
