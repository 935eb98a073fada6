//! What factoring asks of polynomials over a finite field, so that it is written once for slices of
//! elements and for packed bits.

use num_bigint::BigUint;

use crate::mul::products::Products;
use crate::poly::composition::Powers;
use crate::poly::division::{self, Divisor};
use crate::poly::{dense, euclid, modulus};
use crate::ring::FiniteField;
use crate::thresholds::poly::LINEAR_POWER_DEGREE;
use crate::{PolyRing, Result, memory};

/// A polynomial of the algebra `A`, without leading zeros.
pub(crate) type Items<A> = Vec<<A as Algebra>::Item>;

/// The polynomials over a field of `q = p^k` elements. Every modulus is monic.
pub(crate) trait Algebra: Sized {
    /// What a polynomial is a slice of.
    type Item: Clone + PartialEq;
    /// A polynomial that is prepared as a modulus.
    type Divisor;
    /// A residue that is prepared for compositions.
    type Powers;

    /// Below this degree of the modulus, no composition beats a power.
    const COMPOSITION_DEGREE: usize = 0;

    /// `p` and `k`.
    fn field(&self) -> (BigUint, u32);
    /// The number of coefficients.
    fn len(&self, a: &[Self::Item]) -> usize;
    fn one(&self) -> Items<Self>;
    fn variable(&self) -> Items<Self>;
    /// A uniform polynomial of at most `len` coefficients.
    fn random(&self, len: usize, next_word: &mut dyn FnMut() -> u64) -> Result<Items<Self>>;

    fn sum(&self, a: Items<Self>, b: &[Self::Item]) -> Result<Items<Self>>;
    fn difference(&self, a: Items<Self>, b: &[Self::Item]) -> Result<Items<Self>>;
    fn product(&self, a: &[Self::Item], b: &[Self::Item]) -> Result<Items<Self>>;
    fn quotient(&self, a: &[Self::Item], b: &[Self::Item]) -> Result<Items<Self>>;
    fn remainder(&self, a: &[Self::Item], b: &[Self::Item]) -> Result<Items<Self>>;
    fn gcd(&self, a: &[Self::Item], b: &[Self::Item]) -> Result<Items<Self>>;
    fn derivative(&self, a: &[Self::Item]) -> Result<Items<Self>>;
    /// The polynomial whose `p`-th power is `a`.
    fn root(&self, a: &[Self::Item], p: usize) -> Result<Items<Self>>;

    fn divisor(&self, f: &[Self::Item]) -> Result<Self::Divisor>;
    fn degree(&self, f: &Self::Divisor) -> usize;
    fn reduce(&self, f: &Self::Divisor, a: Items<Self>) -> Result<Items<Self>>;
    fn power(&self, f: &Self::Divisor, a: &[Self::Item], exponent: &BigUint)
    -> Result<Items<Self>>;
    /// Prepares the residue `h` for so many compositions.
    fn powers(&self, f: &Self::Divisor, h: &[Self::Item], uses: usize) -> Result<Self::Powers>;
    /// `g(h) mod f`.
    fn compose(&self, f: &Self::Divisor, g: &[Self::Item], h: &Self::Powers)
    -> Result<Items<Self>>;

    /// `q`.
    fn order(&self) -> BigUint {
        let (p, k) = self.field();
        p.pow(k)
    }

    /// `a b mod f`.
    fn product_modulo(
        &self,
        f: &Self::Divisor,
        a: &[Self::Item],
        b: &[Self::Item],
    ) -> Result<Items<Self>> {
        self.reduce(f, self.product(a, b)?)
    }

    /// `linear^exponent mod f`, where `linear` is monic of degree 1.
    fn linear_power(
        &self,
        f: &[Self::Item],
        linear: &[Self::Item],
        exponent: &BigUint,
    ) -> Result<Items<Self>> {
        self.power(&self.divisor(f)?, linear, exponent)
    }

    /// A factor of `f`, which is a product of two or more, if there is a formula for it.
    fn factor_by_formula(&self, _f: &[Self::Item]) -> Result<Option<Items<Self>>> {
        Ok(None)
    }
}

/// Polynomials as slices of elements.
pub(crate) struct Dense<'a, R>(pub &'a R);

impl<R: PolyRing + FiniteField> Algebra for Dense<'_, R> {
    type Item = R::Elem;
    type Divisor = Divisor<R::Elem>;
    type Powers = Box<Powers<R, Divisor<R::Elem>>>;

    fn field(&self) -> (BigUint, u32) {
        (self.0.characteristic(), self.0.degree())
    }

    fn len(&self, a: &[R::Elem]) -> usize {
        a.len()
    }

    fn one(&self) -> Items<Self> {
        vec![self.0.one()]
    }

    fn variable(&self) -> Items<Self> {
        vec![self.0.zero(), self.0.one()]
    }

    fn random(&self, len: usize, next_word: &mut dyn FnMut() -> u64) -> Result<Items<Self>> {
        Ok(dense::trimmed(self.0, memory::collect((0..len).map(|_| self.0.random(next_word)))?))
    }

    fn sum(&self, a: Items<Self>, b: &[R::Elem]) -> Result<Items<Self>> {
        dense::sum(self.0, a, b)
    }

    fn difference(&self, a: Items<Self>, b: &[R::Elem]) -> Result<Items<Self>> {
        dense::difference(self.0, a, b)
    }

    fn product(&self, a: &[R::Elem], b: &[R::Elem]) -> Result<Items<Self>> {
        self.0.products().product(a, b)
    }

    fn quotient(&self, a: &[R::Elem], b: &[R::Elem]) -> Result<Items<Self>> {
        division::quotient(self.0, a, b)
    }

    fn remainder(&self, a: &[R::Elem], b: &[R::Elem]) -> Result<Items<Self>> {
        division::remainder(self.0, a, b)
    }

    fn gcd(&self, a: &[R::Elem], b: &[R::Elem]) -> Result<Items<Self>> {
        euclid::gcd(self.0, a, b)
    }

    fn derivative(&self, a: &[R::Elem]) -> Result<Items<Self>> {
        Ok(dense::trimmed(self.0, dense::derivative(self.0, a)?))
    }

    fn root(&self, a: &[R::Elem], p: usize) -> Result<Items<Self>> {
        let root =
            |c: &R::Elem| (1..self.0.degree()).fold(c.clone(), |c, _| self.0.pow(&c, p as u64));
        memory::collect(a.iter().step_by(p).map(root))
    }

    fn divisor(&self, f: &[R::Elem]) -> Result<Self::Divisor> {
        Divisor::for_products(self.0, memory::copied(f)?)
    }

    fn degree(&self, f: &Self::Divisor) -> usize {
        f.degree()
    }

    fn reduce(&self, f: &Self::Divisor, a: Items<Self>) -> Result<Items<Self>> {
        f.reduce(self.0, a)
    }

    fn power(&self, f: &Self::Divisor, a: &[R::Elem], exponent: &BigUint) -> Result<Items<Self>> {
        modulus::power(self.0, f, a, exponent)
    }

    fn powers(&self, f: &Self::Divisor, h: &[R::Elem], uses: usize) -> Result<Self::Powers> {
        Powers::new(self.0, f, memory::copied(h)?, f.degree(), uses).map(Box::new)
    }

    fn compose(&self, f: &Self::Divisor, g: &[R::Elem], h: &Self::Powers) -> Result<Items<Self>> {
        h.compose(self.0, f, g)
    }

    fn linear_power(
        &self,
        f: &[R::Elem],
        linear: &[R::Elem],
        exponent: &BigUint,
    ) -> Result<Items<Self>> {
        match (self.0.products().basecases(), u64::try_from(exponent), f.len() - 1) {
            (Some(kernels), Ok(exponent), 2..=LINEAR_POWER_DEGREE) => {
                Ok(dense::trimmed(self.0, kernels.linear_power(&linear[0], exponent, f)))
            }
            _ => self.power(&self.divisor(f)?, linear, exponent),
        }
    }

    fn factor_by_formula(&self, f: &[R::Elem]) -> Result<Option<Items<Self>>> {
        let ring = self.0;
        let (Some(square_root), [c, b, _]) = (ring.products().square_root(), f) else {
            return Ok(None);
        };
        let Ok(half) = ring.inv(&ring.integer(2)) else { return Ok(None) };
        let middle = ring.mul(b, &half);
        let root = square_root(ring, &ring.sub(&ring.mul(&middle, &middle), c))?;
        Ok(Some(vec![ring.add(&middle, &root), ring.one()]))
    }
}
