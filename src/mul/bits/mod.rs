//! Products over GF(2) on packed bits: bit `i` of word `j` is coefficient `64 j + i`.
//!
//! Polynomials go from the carry-less schoolbook to Karatsuba's method, Toom's, and the additive
//! transform. Unless a function says otherwise, a vector of words has no zero word on top.

pub(crate) mod digits;
mod matrix;
mod packing;
pub(crate) mod shifts;
mod toom;

use std::ops::Range;
use std::sync::OnceLock;

pub(crate) use packing::Packing;
use polyntt_kernels::binary::{BitKernels, ByteKernels, bit_kernels, byte_kernels};
use polyntt_kernels::{Platform, StackWords};

use super::karatsuba::Basecase;
use crate::backend::default_platform;
use crate::thresholds::bits::{Crossovers, crossovers};
use crate::{Result, memory};

/// GF(2) on one platform.
#[derive(Clone, Copy)]
pub struct Bits {
    pub(crate) platform: Platform,
    pub(crate) kernels: &'static dyn BitKernels,
    pub(crate) crossovers: Crossovers,
}

/// The number of coefficients.
#[inline]
pub(crate) fn bit_len(a: &[u64]) -> usize {
    a.last().map_or(0, |top| 64 * a.len() - top.leading_zeros() as usize)
}

/// Any words, without the zeros on top.
#[inline]
pub(crate) fn trim(a: &[u64]) -> &[u64] {
    super::slices::trim(a)
}

/// As [`trim`].
#[inline]
pub(crate) fn trimmed(mut a: Vec<u64>) -> Vec<u64> {
    a.truncate(trim(&a).len());
    a
}

/// The fastest way to apply maps of bytes.
pub(crate) fn fastest_maps(platform: Platform) -> &'static dyn ByteKernels {
    byte_kernels(platform).last().expect("every platform has one")
}

impl Bits {
    pub(crate) fn on(platform: Platform) -> Self {
        let kernels = bit_kernels(platform).last().expect("portable code runs anywhere");
        Self { platform, kernels, crossovers: crossovers(kernels.width()) }
    }

    /// On the default back end.
    #[inline]
    pub(crate) fn detect() -> Result<&'static Self> {
        static DEFAULT: OnceLock<Result<Bits>> = OnceLock::new();
        DEFAULT.get_or_init(|| default_platform().map(Self::on)).as_ref().map_err(Clone::clone)
    }

    /// Fills `out`, which is as long as both together, with the product of any words. An error
    /// leaves it untouched.
    #[inline]
    pub(crate) fn product_into(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        if short.is_empty() {
            out.fill(0);
        } else if std::ptr::eq(a, b) {
            self.kernels.square(out, a);
        } else if short.len() < self.crossovers.karatsuba {
            self.kernels.schoolbook(out, [long, short], 0..long.len() + short.len());
        } else {
            return self.long_product(out, long, short);
        }
        Ok(())
    }

    /// As `product_into`, but only the `wanted` words of `out` are sure to be right.
    #[inline]
    pub(crate) fn product_part(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        wanted: Range<usize>,
    ) -> Result<()> {
        let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        if !(1..self.crossovers.partial).contains(&short.len()) {
            return self.product_into(out, a, b);
        }
        self.kernels.schoolbook(out, [long, short], wanted);
        Ok(())
    }

    fn long_product(&self, out: &mut [u64], long: &[u64], short: &[u64]) -> Result<()> {
        if short.len() >= self.crossovers.transform {
            return digits::product(self, out, long, short);
        }
        toom::product(
            self,
            out,
            long,
            short,
            StackWords::<4096>::default().zeros(toom::scratch_len(self, short.len())),
        );
        Ok(())
    }

    /// `a b`.
    pub(crate) fn product(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        let mut out = memory::filled(0, a.len() + b.len())?;
        self.product_into(&mut out, a, b).map(|()| trimmed(out))
    }

    /// `a + b`.
    pub(crate) fn sum(&self, mut a: Vec<u64>, b: &[u64]) -> Result<Vec<u64>> {
        if a.len() < b.len() {
            memory::grow(&mut a, b.len())?;
        }
        self.kernels.add(&mut a, b);
        Ok(trimmed(a))
    }
}

impl Basecase<u64> for Bits {
    const SPILL: usize = 1;

    fn karatsuba_len(&self) -> usize {
        self.crossovers.karatsuba
    }

    fn add(&self, x: &mut [u64], y: &[u64]) {
        self.kernels.add(x, y);
    }

    fn sub(&self, x: &mut [u64], y: &[u64]) {
        self.kernels.add(x, y);
    }

    fn schoolbook(&self, out: &mut [u64], long: &[u64], short: &[u64], _: usize) {
        self.kernels.schoolbook(out, [long, short], 0..long.len() + short.len());
    }
}
