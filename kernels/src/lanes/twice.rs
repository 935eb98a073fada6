//! Two AVX2 vectors as one, for arithmetic on 64-bit integers.
//!
//! A product of partial products is a long chain. Two chains whose instructions alternate keep the
//! CPU busy, where one after the other they overflow its window of waiting instructions.

use std::ops::{Add, BitAnd, BitOr, Sub};

use bytemuck::cast;

use super::avx2::{Avx2, U64x4};
use super::{Factor, Halves, Vector, partial_products};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Twice(U64x4, U64x4);

/// Defines methods that call their namesakes on both vectors. Arguments in brackets are shared.
macro_rules! on_both {
    ($(fn $method:ident($($vector:ident),*) $([$shared:ident])?;)+) => {$(
        #[inline(always)]
        fn $method(self $(, $vector: Self)* $(, $shared: u32)?) -> Self {
            Self(self.0.$method($($vector.0),* $($shared)?), self.1.$method($($vector.1),* $($shared)?))
        }
    )+};
}

macro_rules! twice_operators {
    ($($op:ident::$method:ident),+) => {$(
        impl $op for Twice {
            type Output = Self;

            on_both!(fn $method(other););
        }
    )+};
}

twice_operators!(Add::add, Sub::sub, BitOr::bitor, BitAnd::bitand);

/// The first vectors of both, and their second vectors. Its own inverse.
#[inline(always)]
fn transpose([a, b]: [Twice; 2]) -> [Twice; 2] {
    [Twice(a.0, b.0), Twice(a.1, b.1)]
}

impl Vector for Twice {
    type Cpu = Avx2;
    type Word = u64;
    type Array = [u64; 8];

    wide_by_halves!(Avx2(()));

    on_both! {
        fn shl() [count];
        fn shr() [count];
        fn reduce_once(m);
        fn where_less(a, b);
    }

    #[inline(always)]
    fn splat(cpu: Avx2, x: u64) -> Self {
        Self(U64x4::splat(cpu, x), U64x4::splat(cpu, x))
    }

    #[inline(always)]
    fn new(cpu: Avx2, lanes: [u64; 8]) -> Self {
        Self(U64x4::load(cpu, &lanes), U64x4::load(cpu, &lanes[4..]))
    }

    #[inline(always)]
    fn to_array(self) -> [u64; 8] {
        cast([self.0.to_array(), self.1.to_array()])
    }

    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        partial_products::mul_low(self, other)
    }

    #[inline(always)]
    fn sub_multiple(self, w: Self, q: Self, p: Self) -> Self {
        partial_products::sub_multiple(self, w, q, p)
    }

    /// The first step moves nothing but names, and so does the end of the last.
    #[inline(always)]
    fn shuffle([a, b]: [Self; 2], step: u32) -> [Self; 2] {
        let Some(inner) = step.checked_sub(1) else { return transpose([a, b]) };
        let (first, second) =
            (U64x4::shuffle([a.0, b.0], inner), U64x4::shuffle([a.1, b.1], inner));
        let pair = [Self(first[0], second[0]), Self(first[1], second[1])];
        if step == 3 { transpose(pair) } else { pair }
    }

    #[inline(always)]
    fn unshuffle(pair: [Self; 2], step: u32) -> [Self; 2] {
        let Some(inner) = step.checked_sub(1) else { return transpose(pair) };
        let [a, b] = if step == 3 { transpose(pair) } else { pair };
        let (first, second) =
            (U64x4::unshuffle([a.0, b.0], inner), U64x4::unshuffle([a.1, b.1], inner));
        [Self(first[0], second[0]), Self(first[1], second[1])]
    }

    #[inline(always)]
    fn spread(cpu: Avx2, w: &[u64], step: u32) -> Self {
        let Some(inner) = step.checked_sub(1) else {
            return Self(U64x4::splat(cpu, w[0]), U64x4::splat(cpu, w[1]));
        };
        Self(U64x4::spread(cpu, w, inner), U64x4::spread(cpu, &w[1 << step..], inner))
    }
}

impl Halves for Twice {
    on_both! {
        fn mul_halves(other);
        fn high_half();
    }
}
