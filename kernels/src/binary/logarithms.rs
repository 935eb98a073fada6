//! Fields of at most 2^16 elements: products by tables of logarithms and powers.

use std::sync::Arc;

use super::BinaryVectors;
use super::passes::{Arithmetic, Compiled};
use crate::lanes::scalar::Scalar;

/// The tables of a field with `q` elements, to the base of a generator `g`. Clones share them.
///
/// The logarithm of 0 is `2 (q - 1)`, and the powers from there on are 0, so a product needs no
/// test and no reduction.
#[derive(Clone, Debug)]
pub struct Logarithms {
    logs: Arc<[u32]>,
    powers: Arc<[u16]>,
}

impl Logarithms {
    /// The highest degree of a field with tables.
    pub const MAX_DEGREE: u32 = 16;

    /// The tables for the field of this degree, given the map `x -> g x`.
    pub fn new(degree: u32, times_generator: impl Fn(u64) -> u64) -> Self {
        let units = (1 << degree) - 1;
        let (mut logs, mut powers) = (vec![2 * units as u32; units + 1], vec![0; 4 * units + 1]);
        let mut x = 1;
        for i in 0..units {
            (logs[x as usize], powers[i], powers[units + i]) = (i as u32, x as u16, x as u16);
            x = times_generator(x);
        }
        Self { logs: logs.into(), powers: powers.into() }
    }

    /// `a b`.
    #[inline(always)]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.power(self.log(a) + self.log(b))
    }

    /// `a / b`, for `b` other than 0.
    #[inline(always)]
    pub fn div(&self, a: u64, b: u64) -> u64 {
        self.power(self.log(a) + (self.logs.len() - 1) - self.log(b))
    }

    /// The passes over slices, one element at a time.
    pub fn kernels(&self) -> Box<dyn BinaryVectors<u64>> {
        Box::new(Compiled(self.clone()))
    }

    /// The logarithm of `a`.
    #[inline(always)]
    pub fn log(&self, a: u64) -> usize {
        self.logs[a as usize] as usize
    }

    /// `g^exponent`, for an exponent below `2 (q - 1)`.
    #[inline(always)]
    pub fn power(&self, exponent: usize) -> u64 {
        self.powers[exponent].into()
    }
}

impl Arithmetic for Logarithms {
    type Cpu = Scalar;
    type Word = u64;
    type V = u64;
    type Factor = usize;
    type Sum = u64;

    #[inline(always)]
    fn cpu(&self) -> Scalar {
        Scalar
    }

    #[inline(always)]
    fn product(&self, a: u64, b: u64) -> u64 {
        self.mul(a, b)
    }

    #[inline(always)]
    fn add(&self, x: u64, y: u64) -> u64 {
        x ^ y
    }

    #[inline(always)]
    fn factor(&self, c: u64) -> usize {
        self.log(c)
    }

    #[inline(always)]
    fn scale_add(&self, c: usize, x: u64, sum: u64) -> u64 {
        sum ^ self.power(c + self.log(x))
    }

    #[inline(always)]
    fn mul_add(&self, x: u64, y: u64, sum: u64) -> u64 {
        sum ^ self.mul(x, y)
    }

    #[inline(always)]
    fn finish(&self, sum: u64) -> u64 {
        sum
    }
}
