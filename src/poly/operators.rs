//! The arithmetic operators, on values and on references. [`Poly`] says when they panic.

use std::ops;

use super::Poly;
use crate::PolyRing;
use crate::ring::slices::Slices;

macro_rules! operator {
    ($op:ident::$method:ident, $assign:ident::$assign_method:ident, $fallible:ident) => {
        operator!(@binary $op::$method, $fallible, &Poly<R>, &Poly<R>);
        operator!(@binary $op::$method, $fallible, &Poly<R>, Poly<R>);
        operator!(@binary $op::$method, $fallible, Poly<R>, &Poly<R>);
        operator!(@binary $op::$method, $fallible, Poly<R>, Poly<R>);
        operator!(@assign $assign::$assign_method, $op::$method, &Poly<R>);
        operator!(@assign $assign::$assign_method, $op::$method, Poly<R>);
    };
    (@binary $op:ident::$method:ident, $fallible:ident, $left:ty, $right:ty) => {
        impl<R: PolyRing + PartialEq> ops::$op<$right> for $left {
            type Output = Poly<R>;

            #[track_caller]
            fn $method(self, other: $right) -> Poly<R> {
                match self.$fallible(&other) {
                    Ok(result) => result,
                    Err(error) => panic!("{error}"),
                }
            }
        }
    };
    (@assign $assign:ident::$assign_method:ident, $op:ident::$method:ident, $right:ty) => {
        impl<R: PolyRing + PartialEq> ops::$assign<$right> for Poly<R> {
            #[track_caller]
            fn $assign_method(&mut self, other: $right) {
                *self = ops::$op::$method(&*self, other);
            }
        }
    };
}

operator!(Add::add, AddAssign::add_assign, try_add);
operator!(Sub::sub, SubAssign::sub_assign, try_sub);
operator!(Mul::mul, MulAssign::mul_assign, try_mul);
operator!(Div::div, DivAssign::div_assign, try_div);
operator!(Rem::rem, RemAssign::rem_assign, try_rem);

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
