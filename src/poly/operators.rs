//! The arithmetic operators, on values and on references. [`Poly`] says when they panic.

use std::ops;

use super::Poly;
use crate::PolyRing;
use crate::ring::slices::Slices;

/// Implements operators for a type, with these generic parameters, each by its fallible method.
macro_rules! operators {
    ($generics:tt $type:ty: $($op:ident $fallible:ident),+) => {$(
        $crate::poly::operators::operator!($op $generics $type, &$type, |a, b| a.$fallible(b));
        $crate::poly::operators::operator!($op $generics $type, $type, |a, b| a.$fallible(&b));
    )+};
}
pub(crate) use operators;

/// The same with an element on the right, and for a product on the left, for each type of element.
macro_rules! scalar_operators {
    ($type:ident: $($op:ident |$a:ident, $c:ident| $body:expr),+) => {
        scalar_operators!($type, u64: $($op |$a, $c| $body),+);
        scalar_operators!($type, u8: $($op |$a, $c| $body),+);
        scalar_operators!($type, $crate::big::Residue: $($op |$a, $c| $body),+);
    };
    ($type:ident, $element:ty: $($op:ident |$a:ident, $c:ident| $body:expr),+) => {
        $($crate::poly::operators::operator!($op [R: PolyRing<Elem = $element> + PartialEq] $type<R>, $element, |$a, scalar| {
            // As the ring's own operations do, this takes any word as its residue.
            let $c = $a.ring().add(&scalar, &$a.ring().zero());
            $body
        });)+
        scalar_operators!(@left $type, $element, $type<R>);
        scalar_operators!(@left $type, $element, &$type<R>);
    };
    (@left $type:ident, $element:ty, $right:ty) => {
        impl<R: PolyRing<Elem = $element> + PartialEq> std::ops::Mul<$right> for $element {
            type Output = $type<R>;

            fn mul(self, other: $right) -> $type<R> {
                other * self
            }
        }
    };
}
pub(crate) use scalar_operators;

/// One operator with one type on the right: on a value, on a reference, and assigning.
macro_rules! operator {
    (Add $($rest:tt)+) => { $crate::poly::operators::operator!(@named Add add AddAssign add_assign $($rest)+); };
    (Sub $($rest:tt)+) => { $crate::poly::operators::operator!(@named Sub sub SubAssign sub_assign $($rest)+); };
    (Mul $($rest:tt)+) => { $crate::poly::operators::operator!(@named Mul mul MulAssign mul_assign $($rest)+); };
    (Div $($rest:tt)+) => { $crate::poly::operators::operator!(@named Div div DivAssign div_assign $($rest)+); };
    (Rem $($rest:tt)+) => { $crate::poly::operators::operator!(@named Rem rem RemAssign rem_assign $($rest)+); };
    (
        @named $op:ident $f:ident $assign:ident $assign_f:ident
        [$($g:tt)*] $type:ty, $right:ty, |$a:ident, $b:ident| $body:expr
    ) => {
        impl<$($g)*> std::ops::$op<$right> for &$type {
            type Output = $type;

            #[track_caller]
            fn $f(self, $b: $right) -> $type {
                let $a = self;
                match $body {
                    Ok(result) => result,
                    Err(error) => panic!("{error}"),
                }
            }
        }

        impl<$($g)*> std::ops::$op<$right> for $type {
            type Output = $type;

            #[track_caller]
            fn $f(self, other: $right) -> $type {
                std::ops::$op::$f(&self, other)
            }
        }

        impl<$($g)*> std::ops::$assign<$right> for $type {
            #[track_caller]
            fn $assign_f(&mut self, other: $right) {
                *self = std::ops::$op::$f(&*self, other);
            }
        }
    };
}
pub(crate) use operator;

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
