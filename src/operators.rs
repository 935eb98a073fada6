//! Macros that write the arithmetic operators of a type, on values and on references.

/// Implements operators for a type, with these generic parameters, each by its fallible method.
macro_rules! operators {
    ($generics:tt $type:ty: $($op:ident $fallible:ident),+) => {$(
        $crate::operators::operator!($op $generics $type, &$type, |a, b| a.$fallible(b));
        $crate::operators::operator!($op $generics $type, $type, |a, b| a.$fallible(&b));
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
        $($crate::operators::operator!($op [R: PolyRing<Elem = $element> + PartialEq] $type<R>, $element, |$a, scalar| {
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
    (Add $($rest:tt)+) => { $crate::operators::operator!(@named Add add AddAssign add_assign $($rest)+); };
    (Sub $($rest:tt)+) => { $crate::operators::operator!(@named Sub sub SubAssign sub_assign $($rest)+); };
    (Mul $($rest:tt)+) => { $crate::operators::operator!(@named Mul mul MulAssign mul_assign $($rest)+); };
    (Div $($rest:tt)+) => { $crate::operators::operator!(@named Div div DivAssign div_assign $($rest)+); };
    (Rem $($rest:tt)+) => { $crate::operators::operator!(@named Rem rem RemAssign rem_assign $($rest)+); };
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
