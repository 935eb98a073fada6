//! Products modulo any `n`, with the reduction delayed over sums.

use crate::Modulus;
use crate::float::{self, FloatModulus, FloatSum};
use crate::lanes::scalar::{Lane, Scalar};
use crate::lanes::{Factor, Floats, Vector, Vector64};

/// Multiplication of residues in `[0, n)`, held in 64-bit lanes.
pub(crate) trait Residues: Copy + Send + Sync + 'static {
    type V: Vector64;
    /// An unreduced sum of products.
    type Sum: Copy;

    /// How many sums the registers hold at once.
    const SUMS: usize;

    fn cpu(self) -> <Self::V as Vector>::Cpu;
    /// The constant `c`, prepared for `mul`.
    fn factor(self, n: Modulus, c: u64) -> Factor<Self::V>;
    /// The residue `x c`.
    fn mul(self, x: Self::V, c: Factor<Self::V>) -> Self::V;

    /// The residue `x y`.
    #[inline(always)]
    fn product(self, x: Self::V, y: Self::V) -> Self::V {
        self.finish(self.mul_add(self.operand(x), self.operand(y), self.zero()))
    }

    /// A residue in the form that `mul_add` takes. Zero stays zero.
    #[inline(always)]
    fn operand(self, x: Self::V) -> Self::V {
        x
    }

    fn zero(self) -> Self::Sum;
    /// How many products may be added to a zero or a folded sum.
    fn terms(self) -> usize;
    fn mul_add(self, x: Self::V, y: Self::V, sum: Self::Sum) -> Self::Sum;
    /// Makes room in a sum.
    fn fold(self, sum: Self::Sum) -> Self::Sum;
    /// The residue of a sum.
    fn finish(self, sum: Self::Sum) -> Self::V;
}

/// [`Small`] serves the moduli below this.
pub(crate) const SMALL_LIMIT: u64 = 1 << 31;

/// For `n < 2^31`: products and sums fit the lanes.
#[derive(Clone, Copy)]
pub(crate) struct Small<V: Vector64> {
    cpu: V::Cpu,
    n: V,
    /// `2^32 mod n`.
    radix: Factor<V>,
    /// `floor(2^32 / n)`.
    reciprocal: V,
    /// The width `b` of `n`, and `floor((4^b - 1) / n)`.
    barrett: (u32, V),
    terms: usize,
}

impl<V: Vector64> Small<V> {
    #[inline(always)]
    pub fn new(cpu: V::Cpu, n: Modulus) -> Self {
        let (radix, bits) = (n.reduce(1 << 32), n.get().ilog2() + 1);
        // A folded sum is below (radix + 1) 2^32 <= 2^63, which leaves room for 2 terms or more.
        let terms = (u64::MAX - ((radix + 1) << 32)) / (n.max() * n.max());
        Self {
            cpu,
            n: V::splat(cpu, n.get()),
            radix: Factor { value: radix, companion: n.quotient(radix) >> 32 }.splat(cpu),
            reciprocal: V::splat(cpu, n.quotient(1) >> 32),
            barrett: (bits, V::splat(cpu, ((1 << (2 * bits)) - 1) / n.get())),
            terms: terms.min(1 << 30) as usize,
        }
    }

    /// `x c` in `[0, 2n)` by Shoup's method, for any `x` in the low half.
    #[inline(always)]
    fn mul_lazy(self, x: V, c: Factor<V>) -> V {
        x.mul_halves(c.value) - x.mul_halves(c.companion).high_half().mul_halves(self.n)
    }
}

impl<V: Vector64> Residues for Small<V> {
    type V = V;
    type Sum = V;

    const SUMS: usize = 4;

    #[inline(always)]
    fn cpu(self) -> V::Cpu {
        self.cpu
    }

    #[inline(always)]
    fn factor(self, n: Modulus, c: u64) -> Factor<V> {
        Factor { value: c, companion: n.quotient(c) >> 32 }.splat(self.cpu)
    }

    #[inline(always)]
    fn mul(self, x: V, c: Factor<V>) -> V {
        self.mul_lazy(x, c).reduce_once(self.n)
    }

    #[inline(always)]
    fn zero(self) -> V {
        V::splat(self.cpu, 0)
    }

    #[inline(always)]
    fn terms(self) -> usize {
        self.terms
    }

    #[inline(always)]
    fn mul_add(self, x: V, y: V, sum: V) -> V {
        sum + x.mul_halves(y)
    }

    #[inline(always)]
    fn fold(self, sum: V) -> V {
        sum.low_half() + sum.high_half().mul_halves(self.radix.value)
    }

    #[inline(always)]
    fn finish(self, sum: V) -> V {
        let low = sum.low_half() - sum.mul_halves(self.reciprocal).high_half().mul_halves(self.n);
        let total = low + self.mul_lazy(sum.high_half(), self.radix);
        total.reduce_once(self.n + self.n).reduce_once(self.n)
    }

    /// Barrett's estimate from the top `b + 1` bits falls short by at most 2.
    #[inline(always)]
    fn product(self, x: V, y: V) -> V {
        let (product, (bits, reciprocal)) = (x.mul_halves(y), self.barrett);
        let q = product.shr(bits - 1).mul_halves(reciprocal).shr(bits + 1);
        (product - q.mul_halves(self.n)).reduce_once(self.n + self.n).reduce_once(self.n)
    }
}

/// For `2^31 <= n < 2^50`.
impl<V: Vector64> Residues for FloatModulus<V> {
    type V = V;
    type Sum = FloatSum<V::Floats>;

    const SUMS: usize = 4;

    #[inline(always)]
    fn cpu(self) -> V::Cpu {
        self.cpu
    }

    #[inline(always)]
    fn factor(self, n: Modulus, c: u64) -> Factor<V> {
        float::factor(c, n.get()).splat(self.cpu)
    }

    #[inline(always)]
    fn mul(self, x: V, c: Factor<V>) -> V {
        self.decode(FloatModulus::mul(self, self.encode(x), c))
    }

    #[inline(always)]
    fn operand(self, x: V) -> V {
        self.reduce(self.encode(x)).to_bits()
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        self.start_sum(self.splat(0.0))
    }

    #[inline(always)]
    fn terms(self) -> usize {
        Self::TERMS
    }

    #[inline(always)]
    fn mul_add(self, x: V, y: V, sum: Self::Sum) -> Self::Sum {
        FloatModulus::mul_add(self, Floats::from_bits(x), Floats::from_bits(y), sum)
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum) -> Self::Sum {
        self.start_sum(FloatModulus::finish(self, sum))
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum) -> V {
        self.decode(FloatModulus::finish(self, sum))
    }
}

/// For `n >= 2^31`, on the scalar multiplier: sums have three words.
#[derive(Clone, Copy)]
pub(crate) struct Large(pub Modulus);

impl Residues for Large {
    type V = Lane<u64>;
    type Sum = (u128, u64);

    const SUMS: usize = 2;

    #[inline(always)]
    fn cpu(self) -> Scalar {
        Scalar
    }

    #[inline(always)]
    fn factor(self, n: Modulus, c: u64) -> Factor<Lane<u64>> {
        Factor { value: c, companion: n.quotient(c) }.splat(Scalar)
    }

    #[inline(always)]
    fn mul(self, x: Lane<u64>, c: Factor<Lane<u64>>) -> Lane<u64> {
        if self.0.max() >> 63 != 0 {
            return Lane(self.0.mul(x.0, c.value.0));
        }
        let n = Lane(self.0.get());
        x.mul_shoup(c, n, n).reduce_once(n)
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        (0, 0)
    }

    #[inline(always)]
    fn terms(self) -> usize {
        usize::MAX
    }

    #[inline(always)]
    fn mul_add(self, x: Lane<u64>, y: Lane<u64>, (sum, carries): Self::Sum) -> Self::Sum {
        let (sum, carry) = sum.overflowing_add(x.mul_wide(y));
        (sum, carries + u64::from(carry))
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum) -> Self::Sum {
        sum
    }

    #[inline(always)]
    fn finish(self, (sum, carries): Self::Sum) -> Lane<u64> {
        Lane(self.0.reduce_sum(carries, sum))
    }

    #[inline(always)]
    fn product(self, x: Lane<u64>, y: Lane<u64>) -> Lane<u64> {
        Lane(self.0.mul(x.0, y.0))
    }
}
