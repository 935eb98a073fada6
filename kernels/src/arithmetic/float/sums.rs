//! Sums modulo `n < 2^50` in `f64` lanes. Operands and factors hold the floats' bits.

use std::convert::identity;

use super::{FloatModulus, FloatSum, value};
use crate::Modulus;
use crate::arithmetic::Sums;
use crate::lanes::{Floats, Vector64};

#[derive(Clone, Copy)]
pub(crate) struct FloatSums<V: Vector64> {
    m: FloatModulus<V>,
    n: Modulus,
}

impl<V: Vector64> FloatSums<V> {
    pub fn new(cpu: V::Cpu, n: Modulus) -> Self {
        Self { m: FloatModulus::new(cpu, n.get()), n }
    }
}

impl<V: Vector64> Sums for FloatSums<V> {
    type V = V;
    type Factor = V;
    type Sum = FloatSum<V::Floats>;

    const SUMS: usize = 4;

    accessors!(self => self.m.cpu, self.n);

    /// The residue of least magnitude, which is at most `n/2`.
    #[inline(always)]
    fn operand(self, x: V) -> V {
        self.m.reduce(self.m.encode(x)).to_bits()
    }

    #[inline(always)]
    fn factor(self, c: V) -> V {
        self.operand(c)
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        self.m.start_sum(self.m.splat(-0.0))
    }

    #[inline(always)]
    fn terms(self) -> usize {
        FloatModulus::<V>::TERMS
    }

    #[inline(always)]
    fn add(self, x: V, sum: Self::Sum) -> Self::Sum {
        FloatSum { low: sum.low + self.m.encode(x), ..sum }
    }

    #[inline(always)]
    fn mul_add(self, x: V, c: V, sum: Self::Sum) -> Self::Sum {
        self.m.mul_add(value(x), value(c), sum)
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum) -> V {
        self.m.decode(self.m.finish(sum))
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum) -> Self::Sum {
        self.m.start_sum(self.m.finish(sum))
    }

    /// The quotient is below 2^50 and its estimate within 1/4 of it, so the remainder's magnitude
    /// is at most `3n/4`.
    #[inline(always)]
    fn product(self, x: V, y: V) -> V {
        let (m, x, y) = (self.m, self.m.encode(x), self.m.encode(y));
        m.decode(m.remainder(x, y, m.quotient(x * y)))
    }

    #[inline(always)]
    fn times(self, c: u64) -> impl Fn(V) -> V + Copy {
        let (m, c) = (self.m, super::factor(c, self.n.get()).splat(self.m.cpu));
        identity(
            #[inline(always)]
            move |x| m.decode(m.mul(m.encode(x), c)),
        )
    }

    /// The residues need no reduction first: four products add up to at most `2 (n - 1) n`.
    #[inline(always)]
    fn short_sum<const N: usize>(self, x: [V; N], c: [V; N]) -> V {
        let (m, mut sum) = (self.m, self.zero());
        for i in 0..N {
            sum = m.mul_add(m.encode(x[i]), value(c[i]), sum);
        }
        m.decode(m.finish_short(sum))
    }
}
