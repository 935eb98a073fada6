//! The arithmetic operators, on values and on references. [`Poly`] says when they panic.

use std::ops;

use super::Poly;
use crate::PolyRing;
use crate::ring::slices::Slices;

/// Implements the five operators for a type, with these generic parameters, by its `try_` methods.
macro_rules! operators {
    ($generics:tt $poly:ty) => {
        operators!(@each $generics $poly, Add::add, AddAssign::add_assign, try_add);
        operators!(@each $generics $poly, Sub::sub, SubAssign::sub_assign, try_sub);
        operators!(@each $generics $poly, Mul::mul, MulAssign::mul_assign, try_mul);
        operators!(@each $generics $poly, Div::div, DivAssign::div_assign, try_div);
        operators!(@each $generics $poly, Rem::rem, RemAssign::rem_assign, try_rem);
    };
    (@each $g:tt $poly:ty, $op:ident::$f:ident, $assign:ident::$assign_f:ident, $fallible:ident) => {
        operators!(@binary $g $op::$f, $fallible, &$poly, &$poly, $poly);
        operators!(@binary $g $op::$f, $fallible, &$poly, $poly, $poly);
        operators!(@binary $g $op::$f, $fallible, $poly, &$poly, $poly);
        operators!(@binary $g $op::$f, $fallible, $poly, $poly, $poly);
        operators!(@assign $g $assign::$assign_f, $op::$f, $poly, &$poly);
        operators!(@assign $g $assign::$assign_f, $op::$f, $poly, $poly);
    };
    (@binary [$($g:tt)*] $op:ident::$f:ident, $fallible:ident, $left:ty, $right:ty, $poly:ty) => {
        impl<$($g)*> std::ops::$op<$right> for $left {
            type Output = $poly;

            #[track_caller]
            fn $f(self, other: $right) -> $poly {
                match self.$fallible(&other) {
                    Ok(result) => result,
                    Err(error) => panic!("{error}"),
                }
            }
        }
    };
    (@assign [$($g:tt)*] $assign:ident::$assign_f:ident, $op:ident::$f:ident, $poly:ty, $right:ty) => {
        impl<$($g)*> std::ops::$assign<$right> for $poly {
            #[track_caller]
            fn $assign_f(&mut self, other: $right) {
                *self = std::ops::$op::$f(&*self, other);
            }
        }
    };
}
pub(crate) use operators;

operators!([R: PolyRing + PartialEq] Poly<R>);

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
