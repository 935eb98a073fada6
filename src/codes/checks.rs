//! Randomized checks of products: in time linear in their input, or by multiplying where that is
//! faster.
//!
//! A true product always passes. A false one passes for at most a fraction 2^-64 of the random
//! choices, over every field, GF(2) included. The choices are drawn from `seed` by ChaCha, so
//! whoever supplies the product must not know the seed beforehand: take it from the operating
//! system.
//!
//! ```
//! use polyntt::{Zn, codes::checks};
//!
//! let ring = Zn::new(17)?;
//! assert!(checks::is_product(&ring, &[4, 13, 5, 15], &[1, 2, 3], &[4, 5], 2026)?);
//! assert!(!checks::is_product(&ring, &[4, 13, 6, 15], &[1, 2, 3], &[4, 5], 2026)?);
//! # Ok::<(), polyntt::Error>(())
//! ```

use num_bigint::BigUint;

use crate::field::BinaryField;
use crate::linalg::{Matrix, Random};
use crate::mul::products::Products;
use crate::poly::{Poly, dense};
use crate::ring::FiniteField;
use crate::ring::slices::Slices;
use crate::thresholds::codes::{
    CHECK_BY_PRODUCT_BITS, CHECK_BY_PRODUCT_FACTOR, FINGERPRINT_BLOCK, max_fingerprint_degree,
};
use crate::{Error, PolyRing, Result, Ring, memory};

/// Whether `c = a b`, for polynomials with the lowest degree first and any leading zeros.
///
/// Both sides are reduced modulo a random irreducible polynomial of degree `d`, which is to
/// evaluate them at a random point of GF(q^d). A nonzero difference of degree below `n` has at most
/// `n / d` factors among at least `q^d / 2d` such polynomials, so it escapes with a probability of
/// at most `2n / q^d`; `d` is the least degree that makes this 2^-64. The cost is `d` products for
/// each coefficient: 2 for a 64-bit prime, 3 or 4 for a 30-bit one. Over GF(2), the coefficients
/// are packed into words and reduced modulo two or three polynomials of degree 64.
///
/// A short operand, a field so small that `d` products cost more, and a modulus that is not prime
/// get an exact answer by multiplying.
///
/// # Errors
/// A coefficient is not reduced.
pub fn is_product<F: FiniteField + PolyRing>(
    field: &F,
    c: &[F::Elem],
    a: &[F::Elem],
    b: &[F::Elem],
    seed: u64,
) -> Result<bool> {
    let (slices, products) = (field.slices(), field.products());
    let operand = |name, x| slices.check(name, x).map(|()| slices.trim(x));
    let (c, a, b) = (operand("c", c)?, operand("a", a)?, operand("b", b)?);
    let multiply = || Ok(slices.trim(&products.product(a, b)?) == c);
    let shorter = a.len().min(b.len());
    if shorter <= CHECK_BY_PRODUCT_FACTOR || field.check_field().is_err() {
        return multiply();
    }
    if c.len() != a.len() + b.len() - 1 {
        return Ok(false);
    }
    let (order, random) = (order(field), &mut Random::new(seed));
    if order == 2u32.into() && shorter > CHECK_BY_PRODUCT_BITS {
        return is_binary_product(field, [c, a, b], random);
    }
    let degree = least_exponent(&order, BigUint::from(c.len()) << 65u32);
    if degree > max_fingerprint_degree(has_vector_kernels(field))
        || shorter <= CHECK_BY_PRODUCT_FACTOR * degree * degree
    {
        return multiply();
    }
    let modulus = random_irreducible(degree, || {
        let tail = random.vector(field, degree)?;
        let candidate = Poly::new(field, [&tail[..], &[field.one()]].concat())?;
        Ok(candidate.is_irreducible()?.then_some(tail))
    })?;
    let fingerprint = Fingerprint::new(field, &modulus, c.len().isqrt().min(FINGERPRINT_BLOCK))?;
    let product = products.product(&fingerprint.of(a)?, &fingerprint.of(b)?)?;
    Ok(fingerprint.of(&product)? == fingerprint.of(c)?)
}

/// Whether `c = a b` over GF(2), where `c` is as long as `a b`.
///
/// Modulo `f` of degree 64, a word of coefficients is an element of GF(2^64), and a polynomial is
/// the value of its words at `z^64`. A false product escapes each `f` with a probability of at most
/// `2n / 2^64`.
fn is_binary_product<F: Ring>(
    field: &F,
    [c, a, b]: [&[F::Elem]; 3],
    random: &mut Random,
) -> Result<bool> {
    let rounds = u64::BITS.div_ceil(u64::BITS - (2 * c.len()).next_power_of_two().ilog2());
    let zero = field.zero();
    let word = |bits: &[F::Elem]| {
        bits.iter().enumerate().fold(0, |word, (i, bit)| word | u64::from(*bit != zero) << i)
    };
    let pack = |x: &[F::Elem]| memory::collect(x.chunks(64).map(word));
    let (c, a, b) = (pack(c)?, pack(a)?, pack(b)?);
    for _ in 0..rounds {
        let extension = random_irreducible(64, || {
            match BinaryField::with_polynomial(1 << 64 | u128::from(random.word()) | 1) {
                Err(Error::Reducible { .. }) => Ok(None),
                outcome => outcome.map(Some),
            }
        })?;
        let remainder = |words| dense::value(&extension, words, &(extension.polynomial() as u64));
        if extension.mul(&remainder(&a)?, &remainder(&b)?) != remainder(&c)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether `c = a b`, for matrices, by Freivalds's method.
///
/// It compares `c x` with `a (b x)` for `r` random columns `x`. Each exposes a false product with a
/// probability of at least `1 - 1/q`, and `r` is the least number with `q^r >= 2^64`. Modulo a
/// composite, 2 stands for `q`. The cost is `r` products for each entry. Where multiplying takes
/// no more than that, it gives an exact answer.
///
/// ```
/// use polyntt::{Zn, codes::checks, linalg::Matrix};
///
/// let a = Matrix::new(&Zn::new(2)?, 2, 2, [1, 1, 0, 1])?;
/// assert!(checks::is_matrix_product(&a.product(&a)?, &a, &a, 2026)?);
/// assert!(!checks::is_matrix_product(&a, &a, &a, 2026)?);
/// # Ok::<(), polyntt::Error>(())
/// ```
///
/// # Errors
/// The shapes do not fit, or the rings differ.
pub fn is_matrix_product<F: FiniteField + PolyRing + PartialEq>(
    c: &Matrix<F>,
    a: &Matrix<F>,
    b: &Matrix<F>,
    seed: u64,
) -> Result<bool> {
    let field = c.ring();
    if a.ring() != field || b.ring() != field {
        return Err(Error::Incompatible { what: "rings" });
    }
    let ((rows, inner), (_, cols)) = (a.shape(), b.shape());
    if b.shape().0 != inner {
        return Err(Error::ShapeMismatch { left: a.shape(), right: b.shape() });
    }
    if c.shape() != (rows, cols) {
        return Err(Error::ShapeMismatch { left: c.shape(), right: (rows, cols) });
    }
    let rounds = least_exponent(&order(field), BigUint::from(1u128 << 64));
    let entries = [a, b, c].iter().map(|matrix| matrix.entries().len() as u128).sum::<u128>();
    if a.entries().len() as u128 * cols as u128 <= rounds as u128 * entries {
        return Ok(a.product(b)? == *c);
    }
    let x = Matrix::new(field, cols, rounds, Random::new(seed).vector(field, cols * rounds)?)?;
    Ok(a.product(&b.product(&x)?)? == c.product(&x)?)
}

/// The number of elements of a field; for another ring, a lower bound on that of any ideal but 0.
fn order(field: &impl FiniteField) -> BigUint {
    field.check_field().map_or(2u32.into(), |()| field.characteristic().pow(field.degree()))
}

/// Whether dot products over the field run on vectors, as far as its shape tells.
fn has_vector_kernels<F: FiniteField>(field: &F) -> bool {
    size_of::<F::Elem>() <= size_of::<u64>()
        && (field.degree() == 1 || field.characteristic() == 2u32.into())
}

/// The least `e >= 1` with `base^e >= bound`, for `base >= 2`.
fn least_exponent(base: &BigUint, bound: BigUint) -> usize {
    let powers = std::iter::successors(Some(base.clone()), |power| Some(power * base));
    1 + powers.take_while(|power| *power < bound).take(192).count()
}

/// The first result of `attempt`, which tests a uniformly random monic polynomial of this degree
/// for irreducibility, and so succeeds with a probability of at least `1 / 2d`.
fn random_irreducible<T>(
    degree: usize,
    mut attempt: impl FnMut() -> Result<Option<T>>,
) -> Result<T> {
    let (what, attempts) = ("the search for an irreducible polynomial", 256 * degree);
    let found = (0..attempts).find_map(|_| attempt().transpose());
    found.unwrap_or(Err(Error::Unlucky { what, attempts }))
}

/// Remainders modulo a polynomial of small degree `d`, by Horner's rule on blocks of coefficients.
struct Fingerprint<'a, F: PolyRing> {
    field: &'a F,
    /// `d` rows, where column `j` is the remainder of `x^j`, for `j` below `block + d`.
    powers: Vec<F::Elem>,
    degree: usize,
    block: usize,
}

impl<'a, F: PolyRing> Fingerprint<'a, F> {
    /// For the modulus `x^d + tail`.
    fn new(field: &'a F, tail: &[F::Elem], block: usize) -> Result<Self> {
        let (degree, width) = (tail.len(), block + tail.len());
        let mut powers = memory::filled(field.zero(), degree * width)?;
        let mut power = memory::filled(field.zero(), degree)?;
        power[0] = field.one();
        for j in 0..width {
            powers[j..]
                .iter_mut()
                .step_by(width)
                .zip(&power)
                .for_each(|(entry, c)| entry.clone_from(c));
            power.rotate_right(1);
            let overflow = std::mem::replace(&mut power[0], field.zero());
            field.slices().add_scaled(&mut power, tail, &field.neg(&overflow));
        }
        Ok(Self { field, powers, degree, block })
    }

    fn of(&self, a: &[F::Elem]) -> Result<Vec<F::Elem>> {
        let (field, slices) = (self.field, self.field.slices());
        let mut remainder = memory::filled(field.zero(), self.degree)?;
        let mut next = remainder.clone();
        for block in a.chunks(self.block).rev() {
            for (next, row) in next.iter_mut().zip(self.powers.chunks(self.block + self.degree)) {
                *next =
                    field.add(&slices.dot(row, block), &slices.dot(&row[self.block..], &remainder));
            }
            std::mem::swap(&mut remainder, &mut next);
        }
        Ok(remainder)
    }
}
