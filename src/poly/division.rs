//! Division with remainder, in 5/2 products for `2n` by `n` coefficients.
//!
//! The quotient comes in blocks. Each is the top of the dividend times an inverse of the reversed
//! divisor; what is left of the dividend is short, so a wrapped product finds it.

use polyntt_kernels::euclid::{Pace, SHORT_QUOTIENT};
use polyntt_kernels::transform::Accumulate;

use super::cyclic::{Cyclic, Shared};
use super::dense::{self, high, low};
use super::{Poly, few_terms, series};
use crate::mul::products::{Basecases, Products, Shape};
use crate::ring::slices::Slices;
use crate::thresholds::PARALLEL_PASS_LEN;
use crate::thresholds::poly::{CHAIN_LEN, SHORT_FACTOR, SHORT_LEN};
use crate::{Error, PolyRing, Result, memory};

/// A quotient and a remainder.
pub(crate) type Division<E> = (Vec<E>, Vec<E>);

/// The quotient and the remainder of `a` by `b`. Operands may have leading zeros; results do not.
#[inline]
pub(crate) fn div_rem<R: PolyRing>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
) -> Result<Division<R::Elem>> {
    let (a, b) = (ring.slices().trim(a), ring.slices().trim(b));
    let (len, degree) = ((a.len() + 1).saturating_sub(b.len()), b.len().saturating_sub(1));
    if let (Some(packing), 3..) = (dense::packing(ring, a.len() / 2), len) {
        let (q, r) = packing.bits.div_rem(&packing.pack(a)?, &packing.pack(b)?)?;
        return Ok((packing.unpack(&q)?, packing.unpack(&r)?));
    }
    if let (Some(kernels), Some(lead), 1..) = (ring.products().basecases(), b.last(), len)
        && (a.len() <= SHORT_LEN
            || len <= ring.products().thresholds().short_quotient && a.len() < PARALLEL_PASS_LEN
            || len.saturating_mul(degree.max(1)) <= ring.products().thresholds().division[0])
    {
        return by_kernel(ring, kernels, a, b, &dense::invert(ring, lead)?);
    }
    by_products(ring, a, b, [len, degree])
}

/// As `div_rem`, given the `inverse` of the leading coefficient. `a` is no shorter than `b`.
#[inline]
fn by_kernel<R: PolyRing>(
    ring: &R,
    kernels: &dyn Basecases<R::Elem>,
    a: &[R::Elem],
    b: &[R::Elem],
    inverse: &R::Elem,
) -> Result<Division<R::Elem>> {
    let (mut q, mut r) =
        (dense::zeros(ring, a.len() + 1 - b.len())?, dense::zeros(ring, b.len() - 1)?);
    classical(ring, kernels, [&mut q, &mut r], a, b, inverse);
    Ok((q, dense::trimmed(ring, r)))
}

/// As `by_kernel`, into a quotient and a remainder of their exact lengths.
#[inline(always)]
pub(super) fn classical<R: PolyRing>(
    ring: &R,
    kernels: &dyn Basecases<R::Elem>,
    [q, r]: [&mut [R::Elem]; 2],
    a: &[R::Elem],
    b: &[R::Elem],
    inverse: &R::Elem,
) {
    let [degree, products] = ring.products().thresholds().division_by_terms;
    let pace = match () {
        () if r.len() <= degree => Pace::Terms,
        () if q.len() <= SHORT_QUOTIENT && r.len() >= 2 * CHAIN_LEN => Pace::Remainder,
        // Groups work on copies, which only for short operands are on the stack.
        () if a.len() > SHORT_LEN || q.len() * r.len() <= products => Pace::Terms,
        () => Pace::Groups,
    };
    kernels.divide([q, r], a, b, inverse, pace);
}

/// As `div_rem`, given the lengths of the quotient and the remainder.
fn by_products<R: PolyRing>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    [len, degree]: [usize; 2],
) -> Result<Division<R::Elem>> {
    let (products, thresholds) = (ring.products(), ring.products().thresholds());
    if len.min(degree) > thresholds.series
        && !few_terms::is_sparse(ring, b)
        && products.transforms(Shape::cyclic(degree.next_power_of_two(), len))
    {
        let (whole, full) = (len.next_power_of_two(), degree.next_power_of_two());
        let block = match len {
            _ if 2 * whole <= full => len,
            _ if len > 3 * full => full,
            // Blocks are of one length, unless the last can be too short for a transform.
            _ => len.div_ceil((len - SHORT_FACTOR).div_ceil(full / 2)).min(full / 2),
        };
        return Divisor::new(ring, memory::copied(b)?, block)?.div_rem(ring, a);
    }
    let q = quotient(ring, a, b)?;
    let mut r = dense::padded(ring, a, degree.min(a.len()))?;
    if !q.is_empty() {
        let product = products.window_vec(&q, b, 0, degree)?;
        ring.slices().sub(&mut r, &product);
    }
    Ok((q, dense::trimmed(ring, r)))
}

/// The quotient of [`div_rem`].
pub(crate) fn quotient<R: PolyRing>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
) -> Result<Vec<R::Elem>> {
    let (a, b) = (ring.slices().trim(a), ring.slices().trim(b));
    let degree = b.len().checked_sub(1).ok_or(Error::DivisionByZero)?;
    if dense::packing(ring, a.len().saturating_sub(degree) / 2).is_some() {
        return div_rem(ring, a, b).map(|(q, _)| q);
    }
    let top = dense::reversed(high(a, degree))?;
    let divisor = dense::reversed(high(b, b.len().saturating_sub(top.len().max(1))))?;
    let mut q = series::quotient(ring, &top, &divisor, top.len())?;
    q.reverse();
    Ok(q)
}

/// The remainder of [`div_rem`].
pub(crate) fn remainder<R: PolyRing>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
) -> Result<Vec<R::Elem>> {
    div_rem(ring, a, b).map(|(_, r)| r)
}

/// A divisor of degree `n`, prepared for quotients in blocks.
#[derive(Debug)]
pub(crate) struct Divisor<E> {
    b: Vec<E>,
    b_image: Shared<E>,
    is_sparse: bool,
    /// The quotient of `x^(n + block - 1)` by `b`.
    inverse: Vec<E>,
    inverse_image: Shared<E>,
}

/// A residue `c`, prepared for products modulo a divisor `b` at half their cost.
#[derive(Debug)]
pub(crate) struct PreparedResidue<E> {
    c: Vec<E>,
    c_image: Shared<E>,
    /// The quotient of `x^n c` by `b`.
    ratio: Vec<E>,
    ratio_image: Shared<E>,
}

impl<E: Clone + Send + Sync> Divisor<E> {
    /// `b` is not zero and has no leading zeros. `block` is at least 1, and at most the least power
    /// of two that is not below the degree.
    pub fn new<R: PolyRing<Elem = E>>(ring: &R, b: Vec<E>, block: usize) -> Result<Self> {
        let top = dense::reversed(high(&b, b.len().saturating_sub(block)))?;
        let mut inverse = series::inverse(ring, &top, block)?;
        inverse.reverse();
        let is_sparse = few_terms::is_sparse(ring, &b);
        let mut divisor = Self { b, b_image: None, is_sparse, inverse, inverse_image: None };
        divisor.b_image = divisor.remainders(ring).image(&divisor.b)?;
        divisor.inverse_image = divisor.quotients(ring).image(&divisor.inverse)?;
        Ok(divisor)
    }

    /// For products of residues, whose quotients are one block. `b` is as for `new`.
    pub fn for_products<R: PolyRing<Elem = E>>(ring: &R, b: Vec<E>) -> Result<Self> {
        let block = (b.len() - 1).max(1);
        Self::new(ring, b, block)
    }

    pub fn coefficients(&self) -> &[E] {
        &self.b
    }

    /// The inverse of the leading coefficient.
    pub fn lead_inverse(&self) -> &E {
        &self.inverse[self.inverse.len() - 1]
    }

    pub fn degree(&self) -> usize {
        self.b.len() - 1
    }

    fn quotients<'a, R: PolyRing<Elem = E>>(&self, ring: &'a R) -> Cyclic<'a, R> {
        let block = self.inverse.len();
        Cyclic::with_shape(ring, Shape::exact(2 * block - 1, block))
    }

    /// The terms allow for the two products of `multiply`, and for the top of `b`, which may wrap.
    fn remainder_shape(&self) -> Shape {
        Shape::cyclic(self.degree().next_power_of_two(), 2 * self.inverse.len() + 2)
    }

    fn remainders<'a, R: PolyRing<Elem = E>>(&self, ring: &'a R) -> Cyclic<'a, R> {
        Cyclic::with_shape(ring, self.remainder_shape())
    }

    /// The quotient and the remainder, without leading zeros.
    pub fn div_rem<R: PolyRing<Elem = E>>(&self, ring: &R, a: &[E]) -> Result<Division<E>> {
        self.divide(ring, memory::copied(a)?)
    }

    /// The remainder, without leading zeros.
    pub fn reduce<R: PolyRing<Elem = E>>(&self, ring: &R, a: Vec<E>) -> Result<Vec<E>> {
        self.divide(ring, a).map(|(_, r)| r)
    }

    fn divide<R: PolyRing<Elem = E>>(&self, ring: &R, a: Vec<E>) -> Result<Division<E>> {
        let (n, block, slices) = (self.degree(), self.inverse.len(), ring.slices());
        let mut a = dense::trimmed(ring, a);
        if a.len() <= n {
            return Ok((Vec::new(), a));
        }
        if let Some(kernels) = ring.products().basecases()
            && (a.len() - n).saturating_mul(n.max(1)) <= ring.products().thresholds().division[1]
        {
            return by_kernel(ring, kernels, &a, &self.b, self.lead_inverse());
        }
        if self.is_sparse {
            return by_products(ring, &a, &self.b, [a.len() - n, n]);
        }
        let mut q = dense::zeros(ring, a.len() - n)?;
        let (quotients, remainders) = (self.quotients(ring), self.remainders(ring));
        let len = remainders.len();
        let mut product = dense::zeros(ring, n)?;
        for q in q.rchunks_mut(block) {
            let start = a.len() - n - q.len();
            let (rest, shared) = (&mut a[start..], q.len() > SHORT_FACTOR);
            let image = if shared { &self.inverse_image } else { &None };
            quotients.window(q, (&self.inverse, image), &rest[n..], block - 1)?;
            let image = if shared { &self.b_image } else { &None };
            remainders.window(&mut product, (&self.b, image), q, 0)?;
            let (rest, top) = rest.split_at_mut(n);
            if image.is_some() {
                // The product wrapped, and from degree n on it agrees with the dividend.
                slices.add(rest, low(high(top, len - n), n));
            }
            slices.sub(rest, &product);
            a.truncate(start + n);
        }
        Ok((q, dense::trimmed(ring, a)))
    }

    /// `a c mod b`.
    pub fn product<R: PolyRing<Elem = E>>(&self, ring: &R, a: &[E], c: &[E]) -> Result<Vec<E>> {
        self.reduce(ring, ring.products().product(a, c)?)
    }

    /// Prepares the residue `c`. The divisor comes from `for_products`, and is not constant.
    pub fn multiplier<R: PolyRing<Elem = E>>(
        &self,
        ring: &R,
        c: Vec<E>,
    ) -> Result<PreparedResidue<E>> {
        let (n, quotients) = (self.degree(), self.quotients(ring));
        let mut ratio = dense::zeros(ring, n)?;
        quotients.window(&mut ratio, (&self.inverse, &self.inverse_image), &c, n - 1)?;
        let (c_image, ratio_image) = (self.remainders(ring).image(&c)?, quotients.image(&ratio)?);
        Ok(PreparedResidue { c, c_image, ratio, ratio_image })
    }

    /// `a c mod b` for a residue `a`, whose product with the ratio holds the quotient.
    pub fn multiply<R: PolyRing<Elem = E>>(
        &self,
        ring: &R,
        a: &[E],
        c: &PreparedResidue<E>,
    ) -> Result<Vec<E>> {
        let (n, products) = (self.degree(), ring.products());
        let (mut q, mut r) = (dense::zeros(ring, n - 1)?, dense::zeros(ring, n)?);
        self.quotients(ring).window(&mut q, (&c.ratio, &c.ratio_image), a, n)?;
        if let (Some(b), Some(c)) = (&self.b_image, &c.c_image) {
            let shape = self.remainder_shape();
            let mut sum = products.transform(shape, a)?;
            products.multiply_assign(&mut sum, c)?;
            products.multiply(&mut sum, &products.transform(shape, &q)?, b, Accumulate::Sub)?;
            products.inverse(&mut r, &mut sum, 0)?;
        } else {
            products.window(&mut r, a, &c.c, 0)?;
            ring.slices().sub(&mut r, &products.window_vec(&q, &self.b, 0, n)?);
        }
        Ok(dense::trimmed(ring, r))
    }
}

impl<R: PolyRing + PartialEq> Poly<R> {
    /// The `q` and `r` with `self = q divisor + r` and `deg r < deg divisor`, in `O(M(n))`.
    ///
    /// # Errors
    /// [`DivisionByZero`](Error::DivisionByZero), or the error of [`Ring::inv`](crate::Ring::inv)
    /// if the divisor's leading coefficient is no unit, however short `self` is.
    ///
    /// ```
    /// use polyntt::{Zn, poly::Poly};
    ///
    /// let ring = Zn::new(7)?;
    /// let (a, b) = (Poly::new(&ring, [0, 1, 2, 3, 4, 5])?, Poly::new(&ring, [3, 2, 1])?);
    /// let (q, r) = a.div_rem(&b)?;
    /// assert_eq!((q.coefficients(), r.coefficients()), (&[6, 0, 1, 5][..], &[3, 3][..]));
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        let (q, r) = div_rem(self.ring(), self.coefficients(), self.operand(divisor)?)?;
        Ok((self.with(q), self.with(r)))
    }

    /// The quotient of [`div_rem`](Self::div_rem), with its errors.
    pub fn try_div(&self, divisor: &Self) -> Result<Self> {
        Ok(self.with(quotient(self.ring(), self.coefficients(), self.operand(divisor)?)?))
    }

    /// The remainder of [`div_rem`](Self::div_rem), with its errors.
    pub fn try_rem(&self, divisor: &Self) -> Result<Self> {
        Ok(self.with(remainder(self.ring(), self.coefficients(), self.operand(divisor)?)?))
    }
}
