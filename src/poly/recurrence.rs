//! Linear recurrences: the shortest one of a sequence by the half-gcd, a far term by Bostan and
//! Mori's halving, and a run of terms by one power modulo the recurrence.

use polyntt_kernels::transform::Accumulate;

use super::dense::{self, low};
use super::division::{self, Divisor};
use super::{Poly, euclid, modulus, series};
use crate::mul::products::{Products, Shape};
use crate::ring::slices::Slices;
use crate::{Error, PolyRing, Result, memory};

/// The monic `f` of least degree with `sum f[j] terms[i + j] = 0` wherever that is defined.
///
/// With `b` the reversed terms, that asks for `f b mod x^n` to have a lower degree than `f`. The
/// first row of Euclid's algorithm on `x^n` and `b` with that property is the least.
pub(crate) fn min_recurrence<R: PolyRing>(ring: &R, terms: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let n = terms.len();
    let (a, b) = (dense::shifted(ring, &[ring.one()], n)?, dense::reversed(terms)?);
    let mut halt = euclid::halt(ring, &a, &b, n.div_ceil(2), true)?;
    let [before, last] = std::mem::take(&mut halt.remainders);
    if last.len() + before.len() <= n + 1 {
        let [_, t] = halt.row(ring, 1)?;
        return dense::monic(ring, t);
    }
    let ([[_, t0], [_, t1]], q) = (halt.rows(ring)?, division::quotient(ring, &before, &last)?);
    dense::monic(ring, dense::difference(ring, t0, &ring.products().product(&q, &t1)?)?)
}

/// The coefficient of `x^index` in `p / q`, where `p` is shorter than `q`.
///
/// With `q = e(x^2) + x o(x^2)`, multiplying through by `q(-x)` leaves an even denominator, so half
/// the numerator can be dropped.
fn coefficient<R: PolyRing>(
    ring: &R,
    mut p: Vec<R::Elem>,
    mut q: Vec<R::Elem>,
    mut index: u64,
) -> Result<R::Elem> {
    let (products, len) = (ring.products(), q.len());
    let shape = Shape::exact(len, len + 1);
    let mut sum = products.spectrum(shape)?;
    while index >= len as u64 {
        let ([p_even, p_odd], [even, odd]) = (dense::even_and_odd(&p)?, dense::even_and_odd(&q)?);
        let transform = |a: &[R::Elem]| products.transform(shape, a);
        let (p_even, p_odd) = (transform(&p_even)?, transform(&p_odd)?);
        let raised = transform(&dense::shifted(ring, &odd, 1)?)?;
        let (even, odd) = (transform(&even)?, transform(&odd)?);
        let numerator = if index.is_multiple_of(2) {
            [&p_even, &p_odd, &raised]
        } else {
            [&p_odd, &p_even, &odd]
        };
        for (out, [a, b, c]) in [(&mut p, numerator), (&mut q, [&even, &odd, &raised])] {
            products.multiply(&mut sum, a, &even, Accumulate::Set)?;
            products.multiply(&mut sum, b, c, Accumulate::Sub)?;
            products.inverse(out, &mut sum, 0)?;
        }
        index /= 2;
    }
    Ok(series::quotient(ring, &p, &q, index as usize + 1)?.swap_remove(index as usize))
}

/// Linear recurrences. A polynomial `f` of degree `d` stands for `sum f[j] u[i + j] = 0`.
impl<R: PolyRing> Poly<R> {
    /// The monic recurrence of least degree that `terms` obey, in `O(M(n) log n)`.
    ///
    /// Any sequence has one. It is unique if its degree is at most half the number of terms.
    ///
    /// # Errors
    /// A term is no element of the ring, or a zero divisor is met.
    ///
    /// ```
    /// use polyntt::{Zn, poly::Poly};
    ///
    /// let ring = Zn::new(1_000_000_007)?;
    /// let fibonacci = Poly::min_recurrence(&ring, &[0, 1, 1, 2, 3, 5])?;
    /// assert_eq!(fibonacci.degree(), Some(2));
    /// assert_eq!(fibonacci.nth_term(&[0, 1], 1_000_000_000_000_000_000)?, 209_783_453);
    /// assert_eq!(fibonacci.terms(&[0, 1], 10, 3)?, [55, 89, 144]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn min_recurrence(ring: &R, terms: &[R::Elem]) -> Result<Self> {
        ring.slices().check("terms", terms)?;
        Ok(Self::from_reduced(ring, min_recurrence(ring, terms)?))
    }

    /// `u[index]`, given the first `d` terms, in `O(M(d) log index)`. Further ones are ignored.
    ///
    /// ```
    /// # let poly = |text| polyntt::poly::Poly::parse(&polyntt::Zn::new(7)?, text);
    /// // The tenth Fibonacci number, modulo 7.
    /// assert_eq!(poly("x^2 - x - 1")?.nth_term(&[0, 1], 10)?, 55 % 7);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    ///
    /// # Errors
    /// There are fewer than `d` initial terms, one is no element of the ring, or the leading
    /// coefficient of `self` is no unit.
    pub fn nth_term(&self, initial: &[R::Elem], index: u64) -> Result<R::Elem> {
        let q = self.denominator(initial)?;
        coefficient(self.ring(), self.numerator(&q, initial)?, q, index)
    }

    /// The `count` terms from `u[start]` on, in `O(M(d) (log start + count / d))`.
    ///
    /// # Errors
    /// As [`nth_term`](Self::nth_term).
    pub fn terms(&self, initial: &[R::Elem], start: u64, count: usize) -> Result<Vec<R::Elem>> {
        let (ring, q) = (self.ring(), self.denominator(initial)?);
        let (degree, count) =
            (q.len() - 1, memory::check_len("the number of terms", count as u128)?);
        let mut p = self.numerator(&q, initial)?;
        if start > 0 && degree > 0 {
            // u[start + i] is the sum of r[j] u[i + j], for r = x^start mod f.
            let divisor = Divisor::for_products(ring, dense::reversed(&q)?)?;
            let power = modulus::power(ring, &divisor, &[ring.zero(), ring.one()], &start.into())?;
            let mut power = dense::padded(ring, &power, degree)?;
            power.reverse();
            let head = series::quotient(ring, &p, &q, 2 * degree - 1)?;
            p = self
                .numerator(&q, &ring.products().window_vec(&head, &power, degree - 1, degree)?)?;
        }
        series::quotient(ring, &p, &q, count)
    }

    /// The generating function's denominator, with constant term 1. Checks the arguments.
    fn denominator(&self, initial: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let degree = self.degree().ok_or(Error::DivisionByZero)?;
        self.ring().slices().check("initial", initial)?;
        if initial.len() < degree {
            return Err(Error::WrongLength {
                operand: "initial",
                len: initial.len(),
                expected: degree,
            });
        }
        dense::reversed(self.monic()?.coefficients())
    }

    fn numerator(&self, q: &[R::Elem], initial: &[R::Elem]) -> Result<Vec<R::Elem>> {
        self.ring().products().window_vec(q, low(initial, q.len() - 1), 0, q.len() - 1)
    }
}
