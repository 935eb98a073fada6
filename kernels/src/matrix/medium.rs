//! Sums of products in two words, which leaves registers for twice as many as in three.

use crate::Modulus;
use crate::lanes::Factor;
use crate::lanes::scalar::{Lane, Scalar};
use crate::vectors::residues::{Large, Residues};

/// For `n <= 2^62`, on the scalar multiplier.
#[derive(Clone, Copy)]
pub(super) struct Medium(Modulus);

impl Medium {
    pub fn new(n: Modulus) -> Option<Self> {
        (n.max() >> 62 == 0).then_some(Self(n))
    }
}

impl Residues for Medium {
    type V = Lane<u64>;
    type Sum = u128;

    const SUMS: usize = 4;

    #[inline(always)]
    fn cpu(self) -> Scalar {
        Scalar
    }

    #[inline(always)]
    fn factor(self, n: Modulus, c: u64) -> Factor<Lane<u64>> {
        Large(self.0).factor(n, c)
    }

    #[inline(always)]
    fn mul(self, x: Lane<u64>, c: Factor<Lane<u64>>) -> Lane<u64> {
        Large(self.0).mul(x, c)
    }

    #[inline(always)]
    fn zero(self) -> u128 {
        0
    }

    /// With `z` leading zeros in a residue, `4^z` products and one residue stay below 2^128.
    #[inline(always)]
    fn terms(self) -> usize {
        1 << (2 * self.0.max().leading_zeros()).min(30)
    }

    #[inline(always)]
    fn mul_add(self, x: Lane<u64>, y: Lane<u64>, sum: u128) -> u128 {
        sum.wrapping_add(u128::from(x.0) * u128::from(y.0))
    }

    #[inline(always)]
    fn fold(self, sum: u128) -> u128 {
        self.0.reduce_sum(0, sum).into()
    }

    #[inline(always)]
    fn finish(self, sum: u128) -> Lane<u64> {
        Lane(self.0.reduce_sum(0, sum))
    }
}
