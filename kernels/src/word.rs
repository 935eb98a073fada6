//! The two machine words that hold coefficients.

use std::fmt::{Debug, Display};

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
