//! Products of polynomials over Z and over Z/N, in `O(M(n b))` for `n` coefficients of `b` limbs.

mod coefficients;
mod kronecker;
mod method;
mod multivariate;
mod primes;

use coefficients::{Coefficient, Operand, Output, to_integer};
use method::{Method, Shape};
pub use multivariate::{multivariate_product, multivariate_product_zn};
use num_bigint::{BigInt, BigUint};

use super::crt::{self, collect};
use super::divide::{Divisor, Reuse};
use super::natural::{self, Naturals};
use crate::{Error, Result, memory};

/// Two operands, neither of them zero, whose product is within the limits.
struct Factors<'a, C: ?Sized> {
    a: Operand<'a, C>,
    /// `None` for a square.
    b: Option<Operand<'a, C>>,
    shape: Shape,
}

impl<'a, C: Coefficient + ?Sized> Factors<'a, C> {
    /// `None` if the product is zero.
    fn new(a: Operand<'a, C>, b: Option<Operand<'a, C>>) -> Result<Option<Self>> {
        let other = b.as_ref().unwrap_or(&a);
        let shape = Shape { lens: [a.len, other.len], bits: [a.bits, other.bits] };
        if shape.lens.contains(&0) {
            return Ok(None);
        }
        shape.check().map(|()| Some(Self { a, b, shape }))
    }

    /// The limbs that hold any coefficient of the product, with its sign.
    fn row_len(&self) -> usize {
        self.shape.slot_bits().div_ceil(64) as usize
    }

    /// Stores the product's coefficients at the start of `items`. An error leaves them untouched.
    fn multiply<T: Send>(
        &self,
        items: &mut [T],
        width: usize,
        store: impl Fn(&mut [T], &mut [u64]) + Sync,
    ) -> Result<()> {
        let (naturals, b) = (Naturals::detect()?, self.b.as_ref());
        let out = Output { items: &mut items[..self.shape.product_len() * width], width, store };
        match self.shape.choose(naturals.planner()) {
            Method::Kronecker => kronecker::product(naturals, self.shape, out, &self.a, b),
            Method::Primes(plan, digits) => {
                primes::product(naturals, (plan, digits), out, &self.a, b)
            }
        }
    }

    /// Fills the start of `out` with the product's coefficients, as rows of `width` limbs.
    fn write_rows(&self, out: &mut [u64], width: usize) -> Result<()> {
        self.multiply(out, width, |out, row| row.write(out))
    }

    fn rows(&self) -> Result<Vec<u64>> {
        let mut rows = natural::zeros(self.shape.product_len().saturating_mul(self.row_len()))?;
        self.write_rows(&mut rows, self.row_len()).map(|()| rows)
    }

    /// Fills the start of `out` with the product's coefficients.
    fn write_integers(&self, out: &mut [BigInt]) -> Result<()> {
        natural::check_room(self.shape.product_len().saturating_mul(self.row_len()))?;
        self.multiply(out, 1, |out, row| out[0] = to_integer(row))
    }
}

/// Calls `f` with room for the product of two slices, unless that is zero.
fn product_of_slices<C: Coefficient, T: Clone + Default>(
    a: &[C],
    b: &[C],
    f: impl FnOnce(&mut [T], Factors<'_, C>) -> Result<()>,
) -> Result<Vec<T>> {
    let len = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
    let (at_a, at_b) = (|i| a.get(i), |i| b.get(i));
    let other = (!std::ptr::eq(a, b)).then(|| Operand::new(b.len(), &at_b));
    let factors = Factors::new(Operand::new(a.len(), &at_a), other)?;
    let mut out = memory::filled(T::default(), len)?;
    factors.map_or(Ok(()), |factors| f(&mut out, factors)).map(|()| out)
}

/// The product of two polynomials over Z, lowest degree first.
///
/// It has `a.len() + b.len() - 1` coefficients, or none if an operand has none. The cost is that of
/// an integer product of the result's size, where every coefficient counts as the largest.
///
/// ```
/// use polyntt::int::{self, BigInt};
///
/// let [a, b] = [[2, -1], [3, 1]].map(|f| f.map(BigInt::from));
/// assert_eq!(int::poly_product(&a, &b)?, [6, -1, -1].map(BigInt::from));
/// # Ok::<(), polyntt::Error>(())
/// ```
///
/// # Errors
/// Only those of [the module](crate::int).
pub fn poly_product(a: &[BigInt], b: &[BigInt]) -> Result<Vec<BigInt>> {
    product_of_slices(a, b, |out, factors| factors.write_integers(out))
}

/// As [`poly_product`], for `i64` coefficients. The result is exact.
///
/// # Errors
/// Only those of [the module](crate::int).
pub fn poly_product_i64(a: &[i64], b: &[i64]) -> Result<Vec<BigInt>> {
    product_of_slices(a, b, |out, factors| factors.write_integers(out))
}

/// As [`poly_product`], over Z/N for a modulus of any size.
///
/// # Errors
/// The modulus is below 2, or a coefficient is not below it.
pub fn poly_product_mod(a: &[BigUint], b: &[BigUint], modulus: &BigUint) -> Result<Vec<BigUint>> {
    let limbs = crt::modulus(modulus)?;
    for (operand, x) in [("a", a), ("b", b)] {
        if let Some(index) = x.iter().position(|c| c >= modulus) {
            return Err(Error::Unreduced { operand, index, value: crt::describe(&x[index]) });
        }
    }
    product_of_slices(a, b, |out, factors| {
        let divisor = Divisor::new(Naturals::detect()?, &limbs, factors.row_len(), Reuse::Often)?;
        let rows = factors.rows()?;
        natural::check_room(out.len().saturating_mul(limbs.len()))?;
        for (out, row) in out.iter_mut().zip(rows.chunks_exact(factors.row_len())) {
            *out = natural::to_big_unchecked(&divisor.rem(row)?);
        }
        Ok(())
    })
}

/// See [`super::limbs::poly_product`].
pub(super) fn product_of_rows(
    (out, width): (&mut [u64], usize),
    a: (&[u64], usize),
    b: (&[u64], usize),
) -> Result<()> {
    let slices = [("out", (&*out, width)), ("a", a), ("b", b)];
    let lens = collect(slices.len(), |i| match slices[i] {
        (_, (limbs, width)) if width > 0 && limbs.len() % width == 0 => Ok(limbs.len() / width),
        (name, (limbs, width)) => {
            let reason = format!("{name} has {} limbs, not rows of {width}", limbs.len());
            Err(Error::InvalidArgument { name: "coefficient width", reason })
        }
    })?;
    let at_a = |i: usize| a.0.get(i * a.1..(i + 1) * a.1);
    let at_b = |i: usize| b.0.get(i * b.1..(i + 1) * b.1);
    let other = (!std::ptr::eq(a.0, b.0) || a.1 != b.1).then(|| Operand::new(lens[2], &at_b));
    let mut len = 0;
    if let Some(factors) = Factors::new(Operand::new(lens[1], &at_a), other)? {
        len = factors.shape.product_len();
        if lens[0] < len {
            return Err(Error::OutputTooShort { len: lens[0], needed: len });
        }
        if factors.row_len() <= width {
            factors.write_rows(out, width)?;
        } else {
            narrow(out, width, &factors.rows()?, factors.row_len())?;
        }
    }
    out[len * width..].fill(0);
    Ok(())
}

/// Copies rows into shorter ones, if all of them fit.
fn narrow(out: &mut [u64], width: usize, rows: &[u64], row_len: usize) -> Result<()> {
    let size = rows.chunks_exact(row_len).map(|row| row.bits() + 1).max().unwrap_or(0).into();
    let limit = 64 * width as u128;
    if size > limit {
        return Err(Error::TooLarge { what: "the size of a coefficient in bits", size, limit });
    }
    out.chunks_exact_mut(width)
        .zip(rows.chunks_exact(row_len))
        .for_each(|(out, row)| row.write(out));
    Ok(())
}
