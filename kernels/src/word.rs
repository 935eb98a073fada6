//! The two machine words that hold coefficients.

use std::fmt::{Debug, Display};
use std::ops::Range;

use crate::lanes::Vector;

use bytemuck::Pod;

/// `u32` or `u64`.
pub trait Word: Pod + Ord + Default + Debug + Display + Send + Sync + Into<u64> {
    /// The width.
    const BITS: u32;

    /// The low bits of `x`.
    fn truncate(x: u64) -> Self;

    /// Moves the width of a slice from its type to its value.
    fn erase(slice: &[Self]) -> Words<'_>;

    /// Moves the width of a slice from its type to its value.
    fn erase_mut(slice: &mut [Self]) -> WordsMut<'_>;
}

/// A slice of either word, for kernels that are called through a trait object.
#[derive(Clone, Copy, Debug)]
pub enum Words<'a> {
    /// 32-bit words.
    U32(&'a [u32]),
    /// 64-bit words.
    U64(&'a [u64]),
}

/// The mutable form of [`Words`].
#[derive(Debug)]
pub enum WordsMut<'a> {
    /// 32-bit words.
    U32(&'a mut [u32]),
    /// 64-bit words.
    U64(&'a mut [u64]),
}

/// Evaluates `$body` with `$slice` bound to the slice in `$words`, a `$kind`.
macro_rules! typed {
    ($words:expr, $kind:ident($slice:ident) => $body:expr) => {
        match $words {
            $crate::$kind::U32($slice) => $body,
            $crate::$kind::U64($slice) => $body,
        }
    };
}
pub(crate) use typed;

#[allow(clippy::len_without_is_empty, reason = "nothing asks")]
impl Words<'_> {
    /// The number of words.
    #[inline(always)]
    pub fn len(self) -> usize {
        typed!(self, Words(words) => words.len())
    }

    /// The words in `range`.
    #[inline(always)]
    pub fn part(self, range: Range<usize>) -> Self {
        typed!(self, Words(words) => Word::erase(&words[range]))
    }

    /// The vector from word `at` on. The branch on the width costs little beside a modular product,
    /// and saves a copy of the kernel.
    #[inline(always)]
    pub(crate) fn load<V: Vector>(self, cpu: V::Cpu, at: usize) -> V {
        typed!(self, Words(words) => V::load(cpu, &words[at..]))
    }
}

#[allow(clippy::len_without_is_empty, reason = "nothing asks")]
impl WordsMut<'_> {
    /// The number of words.
    #[inline(always)]
    pub fn len(&self) -> usize {
        typed!(self, WordsMut(words) => words.len())
    }

    /// The words before `mid`, and the rest.
    #[inline(always)]
    pub fn split_at(self, mid: usize) -> (Self, Self) {
        typed!(self, WordsMut(words) => {
            let (low, high) = words.split_at_mut(mid);
            (Word::erase_mut(low), Word::erase_mut(high))
        })
    }

    /// Copies words, widened or truncated, as far as both slices go.
    pub fn copy_from(&mut self, source: Words<'_>) {
        typed!(self, WordsMut(to) => typed!(source, Words(from) => {
            #[allow(clippy::useless_conversion, reason = "one of the widths needs it")]
            to.iter_mut().zip(from).for_each(|(to, &from)| *to = Word::truncate(from.into()));
        }));
    }
}

/// The whole product.
#[inline(always)]
pub(crate) fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// The number with these two words.
#[inline(always)]
pub fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

macro_rules! impl_word {
    ($word:ty, $variant:ident) => {
        impl Word for $word {
            const BITS: u32 = <$word>::BITS;

            #[inline(always)]
            fn truncate(x: u64) -> Self {
                x as $word
            }

            #[inline(always)]
            fn erase(slice: &[Self]) -> Words<'_> {
                Words::$variant(slice)
            }

            #[inline(always)]
            fn erase_mut(slice: &mut [Self]) -> WordsMut<'_> {
                WordsMut::$variant(slice)
            }
        }
    };
}

impl_word!(u32, U32);
impl_word!(u64, U64);
