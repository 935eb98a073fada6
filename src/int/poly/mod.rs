//! Products of polynomials over Z and over Z/N, in `O(M(n b))` for `n` coefficients of `b` limbs.

mod coefficients;
mod kronecker;
mod method;
mod multivariate;
mod primes;
mod rows;
mod uneven;
mod words;

use coefficients::{Coefficient, Operand, Output, assign};
use method::{Encoding, Sizes};
pub use multivariate::{multivariate_product, multivariate_product_zn};
use num_bigint::{BigInt, BigUint};

pub(super) use rows::{product_of_residues, product_of_rows};

use super::crt;
use super::divide::{Divisor, Reuse};
use super::natural::{self, Naturals};
use crate::{Error, Result, memory};

/// Two operands, neither of them zero.
struct Factors<'a, C: ?Sized> {
    a: Operand<'a, C>,
    /// `None` for a square.
    b: Option<Operand<'a, C>>,
    shape: Sizes,
}

impl<'a, C: Coefficient + ?Sized> Factors<'a, C> {
    /// `None` if the product is zero.
    fn new(a: Operand<'a, C>, b: Option<Operand<'a, C>>) -> Result<Option<Self>> {
        let other = b.as_ref().unwrap_or(&a);
        let shape = Sizes { lens: [a.len, other.len], bits: [a.bits, other.bits] };
        if shape.lens.contains(&0) {
            return Ok(None);
        }
        memory::check_len("the product's length", shape.product_len() as u128)?;
        Ok(Some(Self { a, b, shape }))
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
        self.shape.check()?;
        let (naturals, b) = (Naturals::detect()?, self.b.as_ref());
        let out = Output { items: &mut items[..self.shape.product_len() * width], width, store };
        match self.shape.choose(naturals.planner()) {
            Encoding::Words => words::product(self.shape, out, &self.a, b),
            Encoding::Kronecker => kronecker::product(naturals, self.shape, out, &self.a, b),
            Encoding::Primes(layout, digits) => {
                primes::product(naturals, (layout, digits), out, &self.a, b)
            }
        }
    }

    /// Fills the start of `out` with the product's coefficients, as rows of `width` limbs.
    fn write_rows(&self, out: &mut [u64], width: usize) -> Result<()> {
        self.multiply(out, width, |out, row| row.write(out))
    }

    fn rows(&self) -> Result<Vec<u64>> {
        self.shape.check()?;
        let mut rows = natural::zeros(self.shape.product_len().saturating_mul(self.row_len()))?;
        self.write_rows(&mut rows, self.row_len()).map(|()| rows)
    }

    /// The rows of a product of natural coefficients, each reduced.
    fn reduced_rows(&self, modulus: &[u64]) -> Result<Vec<u64>> {
        let divisor = Divisor::new(Naturals::detect()?, modulus, self.row_len(), Reuse::Often)?;
        let mut rows = self.rows()?;
        for row in rows.chunks_exact_mut(self.row_len()) {
            let residue = divisor.rem(row)?;
            natural::write(row, &residue);
        }
        Ok(rows)
    }

    /// Fills the start of `out` with the product's coefficients.
    fn write_integers(&self, out: &mut [BigInt]) -> Result<()> {
        self.shape.check()?;
        natural::check_room(self.shape.product_len().saturating_mul(self.row_len()))?;
        self.multiply(out, 1, |out, row| assign(&mut out[0], row))
    }
}

fn with_factors<C: Coefficient, T>(
    a: &[C],
    b: &[C],
    f: impl FnOnce(Option<Factors<'_, C>>) -> Result<T>,
) -> Result<T> {
    let (at_a, at_b) = (|i| a.get(i), |i| b.get(i));
    let other = (!std::ptr::eq(a, b)).then(|| Operand::new(b.len(), &at_b));
    f(Factors::new(Operand::new(a.len(), &at_a), other)?)
}

/// Lets `write` fill the coefficients that the product has, and clears the others. Each takes
/// `width` items, a positive divisor of their number.
fn deliver<C: Coefficient + ?Sized, T: Default>(
    (out, width): (&mut [T], usize),
    factors: Option<Factors<'_, C>>,
    write: impl FnOnce(&mut [T], Factors<'_, C>) -> Result<()>,
) -> Result<()> {
    let needed = factors.as_ref().map_or(0, |factors| factors.shape.product_len());
    if out.len() / width < needed {
        return Err(Error::OutputTooShort { len: out.len() / width, needed });
    }
    let (out, padding) = out.split_at_mut(needed * width);
    factors.map_or(Ok(()), |factors| write(out, factors)).map(|()| padding.fill_with(T::default))
}

/// Lets `write` fill a new vector with the product of two slices, unless that is zero.
fn product_of_slices<C: Coefficient, T: Default>(
    a: &[C],
    b: &[C],
    write: impl FnOnce(&mut [T], Factors<'_, C>) -> Result<()>,
) -> Result<Vec<T>> {
    let len = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
    with_factors(a, b, |factors| {
        let mut out = memory::with_capacity(len)?;
        out.resize_with(len, T::default);
        deliver((&mut out, 1), factors, write).map(|()| out)
    })
}

fn write_product(
    out: &mut [BigInt],
    [a, b]: [&[BigInt]; 2],
    factors: Factors<'_, BigInt>,
) -> Result<()> {
    match uneven::product(a, b, factors.shape.bits)? {
        Some(product) => out.iter_mut().zip(product).for_each(|(out, c)| *out = c),
        None => factors.write_integers(out)?,
    }
    Ok(())
}

/// The product of two polynomials over Z, lowest degree first.
///
/// It has `a.len() + b.len() - 1` coefficients, or none if an operand has none. The cost is that of
/// an integer product of the result's size, where every coefficient counts as the largest. A few that
/// are far larger than the rest, or few terms in all, are multiplied one by one.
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
    product_of_slices(a, b, |out, factors| write_product(out, [a, b], factors))
}

/// As [`poly_product`], into `out`, which is padded with zeros.
///
/// The integers in `out` lend their memory to the results. For coefficients of a few limbs,
/// allocating that memory costs about as much as the product.
///
/// # Errors
/// `out` has fewer than `deg a + deg b + 1` coefficients.
pub fn poly_product_into(out: &mut [BigInt], a: &[BigInt], b: &[BigInt]) -> Result<()> {
    with_factors(a, b, |factors| {
        deliver((out, 1), factors, |out, factors| write_product(out, [a, b], factors))
    })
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
    product_of_slices(a, b, |out: &mut [BigUint], factors| {
        let rows = factors.reduced_rows(&limbs)?;
        natural::check_room(out.len().saturating_mul(limbs.len()))?;
        for (out, row) in out.iter_mut().zip(rows.chunks_exact(factors.row_len())) {
            out.assign_from_slice(&natural::halves(row));
        }
        Ok(())
    })
}
