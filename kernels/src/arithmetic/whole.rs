//! Sums on a vector multiplier that takes whole residues: 32-bit lanes for `n < 2^31`, and IFMA's
//! 52 bits for `n < 2^50`. `R` is its radix, and a sum is a number of two such digits, or with IFMA
//! up to three.

use std::convert::identity;

use super::Sums;
use crate::Modulus;
use crate::lanes::{Factor, Vector};

#[derive(Clone, Copy)]
pub(crate) struct Whole<V: Vector> {
    cpu: V::Cpu,
    n: Modulus,
    /// 1, `R` and `R^2`.
    powers: [Factor<V::Word>; 3],
    terms: usize,
}

impl<V: Vector> Whole<V> {
    pub fn new(cpu: V::Cpu, n: Modulus) -> Self {
        let radix = n.reduce(1 << V::BITS);
        let terms = match V::BITS {
            // A folded sum is below (radix + 1) R <= 2^63, which leaves room for 2 terms or more.
            32 => ((u64::MAX - ((radix + 1) << 32)) / (n.max() * n.max())).min(1 << 30),
            // Each digit of a product is summed by itself, with 12 bits to spare.
            _ => 4000,
        };
        let powers = [1, radix, n.mul(radix, radix)].map(|c| Factor::shoup(n, c, V::BITS));
        Self { cpu, n, powers, terms: terms as usize }
    }

    #[inline(always)]
    fn n(self) -> V {
        self.splat(self.n.get())
    }

    #[inline(always)]
    fn power(self, exponent: usize) -> Factor<V> {
        self.powers[exponent].splat(self.cpu)
    }

    /// Shoup's product of any digit, in `[0, 2n)` if the companion is short by less than `R / x`.
    #[inline(always)]
    fn mul(self, x: V, c: Factor<V>) -> V {
        x.sub_multiple(c.value, x.mul_high(c.companion), self.n())
    }

    /// The residue of a sum below `R^2`. Each digit is reduced to `[0, 2n)`.
    #[inline(always)]
    fn reduce(self, sum: V::Wide) -> V {
        let ((low, high), n) = (V::digits(sum), self.n());
        if V::BITS == 32 {
            let (low, high) = (self.mul(low, self.power(0)), self.mul(high, self.power(1)));
            return self.add_residues(low.reduce_once(n), high.reduce_once(n));
        }
        // With room for 4n, the two quotients share their product by n.
        let q = low.mul_high(self.power(0).companion) + high.mul_high(self.power(1).companion);
        let r =
            (high.sub_multiple(self.power(1).value, q, n) + low) & self.splat((1 << V::BITS) - 1);
        r.reduce_once(n + n).reduce_once(n)
    }
}

impl<V: Vector> Sums for Whole<V> {
    type V = V;
    type Factor = V;
    type Sum = V::Wide;

    const SUMS: usize = 4;

    accessors!(self => self.cpu, self.n);

    #[inline(always)]
    fn factor(self, c: V) -> V {
        c
    }

    #[inline(always)]
    fn zero(self) -> V::Wide {
        V::wide_zero(self.cpu)
    }

    #[inline(always)]
    fn terms(self) -> usize {
        self.terms
    }

    #[inline(always)]
    fn add(self, x: V, sum: V::Wide) -> V::Wide {
        x.add_wide(sum)
    }

    #[inline(always)]
    fn mul_add(self, x: V, c: V, sum: V::Wide) -> V::Wide {
        x.mul_add_wide(c, sum)
    }

    /// Each higher digit times its weight: less than `n R` in all, or with three digits `2n R`.
    #[inline(always)]
    fn fold(self, sum: V::Wide) -> V::Wide {
        let (low, high) = V::digits(sum);
        match high.word_digits() {
            None => high.mul_add_wide(self.power(1).value, low.add_wide(self.zero())),
            Some((high, top)) => {
                let sum = high.mul_add_wide(self.power(1).value, low.add_wide(self.zero()));
                top.mul_add_wide(self.power(2).value, sum)
            }
        }
    }

    #[inline(always)]
    fn finish(self, sum: V::Wide) -> V {
        self.reduce(if V::BITS == 32 { sum } else { self.fold(sum) })
    }

    /// `R^2 / n` has the digits `floor(R / n)` and the companion of `R`. So two products give the
    /// companion of `y`, short by less than `1 + y / R`, and the quotient by less than 2.
    #[inline(always)]
    fn product(self, x: V, y: V) -> V {
        let companion = y.mul_low(self.power(0).companion) + y.mul_high(self.power(1).companion);
        self.mul(x, Factor { value: y, companion }).reduce_once(self.n())
    }

    #[inline(always)]
    fn times(self, c: u64) -> impl Fn(V) -> V + Copy {
        let (n, c) = (self.n(), Factor::shoup(self.n, c, V::BITS).splat(self.cpu));
        identity(
            #[inline(always)]
            move |x: V| x.mul_shoup(c, n, n).reduce_once(n),
        )
    }

    #[inline(always)]
    fn short_sum<const N: usize>(self, x: [V; N], c: [V; N]) -> V {
        self.reduce(self.unreduced(x, c))
    }
}
