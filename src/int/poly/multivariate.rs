//! Dense multivariate products, by Kronecker's substitution.
//!
//! Each variable becomes the power of one variable that is its stride in the product's array. No
//! exponent then reaches the next, and the univariate product is that array.

use num_bigint::BigInt;

use super::Factors;
use super::coefficients::Operand;
use crate::error::check_length;
use crate::{Error, Result, Word, Zn, memory, mul};

/// Where an operand's array lies in the product's.
#[derive(Clone, Copy)]
struct Embedding<'a> {
    shape: &'a [usize],
    product_shape: &'a [usize],
}

impl Embedding<'_> {
    /// The position in the product's array of entry `index` of the operand's.
    fn position(self, mut index: usize) -> usize {
        let (mut position, mut stride) = (0, 1);
        for (&len, &product_len) in self.shape.iter().zip(self.product_shape).rev() {
            (position, index) = (position + index % len * stride, index / len);
            stride *= product_len;
        }
        position
    }

    /// The nonempty univariate polynomial whose coefficients are `f` of the entries.
    fn spread<'a, E, T: Clone + Default>(
        self,
        entries: &'a [E],
        f: impl Fn(&'a E) -> T,
    ) -> Result<Vec<T>> {
        let mut spread = memory::filled(T::default(), self.position(entries.len() - 1) + 1)?;
        let row_len = self.shape.last().copied().unwrap_or(1);
        for (i, row) in entries.chunks_exact(row_len).enumerate() {
            let place = &mut spread[self.position(i * row_len)..];
            place.iter_mut().zip(row).for_each(|(place, entry)| *place = f(entry));
        }
        Ok(spread)
    }
}

fn volume(shape: &[usize]) -> Result<usize> {
    let len = shape.iter().fold(1u128, |len, &side| len.saturating_mul(side as u128));
    memory::check_len("the number of coefficients", len)
}

/// Checks the operands' lengths and shapes. The product's shape, unless an operand is empty.
fn product_shape(a: (usize, &[usize]), b: (usize, &[usize])) -> Result<Option<Vec<usize>>> {
    check_length("b's shape", b.1.len(), a.1.len())?;
    for (operand, (len, shape)) in [("a", a), ("b", b)] {
        let expected = volume(shape)?;
        check_length(operand, len, expected)?;
    }
    if a.0 == 0 || b.0 == 0 {
        return Ok(None);
    }
    let mut shape = memory::with_capacity(a.1.len())?;
    shape.extend(a.1.iter().zip(b.1).map(|(a, b)| a + b - 1));
    Ok(Some(shape))
}

/// The product of two dense multivariate polynomials over Z.
///
/// Each operand is an array in row-major order, with its shape: for each variable, one more than
/// the bound on its degree. The last variable's exponent runs fastest. The product's shape is
/// `a.1[i] + b.1[i] - 1`, and the cost is that of a univariate product with as many coefficients.
///
/// # Errors
/// The shapes have different numbers of variables, or an array does not have its shape's length.
pub fn multivariate_product(
    a: (&[BigInt], &[usize]),
    b: (&[BigInt], &[usize]),
) -> Result<Vec<BigInt>> {
    let Some(product_shape) = &product_shape((a.0.len(), a.1), (b.0.len(), b.1))? else {
        return Ok(Vec::new());
    };
    let mut out = memory::filled(BigInt::ZERO, volume(product_shape)?)?;
    let a = Embedding { shape: a.1, product_shape }.spread(a.0, Some)?;
    let b = Embedding { shape: b.1, product_shape }.spread(b.0, Some)?;
    let (at_a, at_b) = (|i: usize| a[i], |i: usize| b[i]);
    let factors = Factors::new(Operand::new(a.len(), &at_a), Some(Operand::new(b.len(), &at_b)))?;
    factors.map_or(Ok(()), |factors| factors.write_integers(&mut out)).map(|()| out)
}

/// As [`multivariate_product`], over Z/n. The product fills `out`, padded with zeros.
///
/// ```
/// use polyntt::{Zn, int};
///
/// // (1 + 2y + 3x)(4 + 5y) = 4 + 13y + 10y^2 + 12x + 15xy
/// let mut out = [0u32; 6];
/// let (a, b) = ([1, 2, 3, 0], [4, 5]);
/// int::multivariate_product_zn(&Zn::new(17)?, &mut out, (&a, &[2, 2]), (&b, &[1, 2]))?;
/// assert_eq!(out, [4, 13, 10, 12, 15, 0]);
/// # Ok::<(), polyntt::Error>(())
/// ```
///
/// # Errors
/// Also, a coefficient is not reduced, or `out` is shorter than the product's array.
pub fn multivariate_product_zn<W: Word>(
    ring: &Zn,
    out: &mut [W],
    a: (&[W], &[usize]),
    b: (&[W], &[usize]),
) -> Result<()> {
    ring.check("a", a.0)?;
    ring.check("b", b.0)?;
    let Some(product_shape) = &product_shape((a.0.len(), a.1), (b.0.len(), b.1))? else {
        out.fill(W::default());
        return Ok(());
    };
    let needed = volume(product_shape)?;
    if out.len() < needed {
        return Err(Error::OutputTooShort { len: out.len(), needed });
    }
    let a = Embedding { shape: a.1, product_shape }.spread(a.0, |&c| c)?;
    let b = Embedding { shape: b.1, product_shape }.spread(b.0, |&c| c)?;
    mul::product(ring, out, &a, &b)
}
