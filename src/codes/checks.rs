//! Randomized checks of products, in time linear in their input.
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
use rand_chacha::ChaCha12Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::linalg::Matrix;
use crate::mul::products::Products;
use crate::poly::Poly;
use crate::ring::FiniteField;
use crate::ring::slices::Slices;
use crate::thresholds::codes::{CHECK_BY_PRODUCT_FACTOR, FINGERPRINT_BLOCK};
use crate::{Error, PolyRing, Result, memory};

/// Whether `c = a b`, for polynomials with the lowest degree first and any leading zeros.
///
/// Both sides are reduced modulo a random irreducible polynomial of degree `d`, which is to
/// evaluate them at a random point of GF(q^d). A nonzero difference of degree below `n` has at most
/// `n / d` factors among at least `q^d / 2d` such polynomials, so it escapes with a probability of
/// at most `2n / q^d`; `d` is the least degree that makes this 2^-64. The cost is `d` products for
/// each coefficient: 2 for a 64-bit prime, 3 or 4 for a 30-bit one, below 100 for GF(2).
///
/// A short operand, and a modulus that is not prime, get an exact answer by multiplying.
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
    let degree = least_exponent(&order(field), BigUint::from(c.len()) << 65u32);
    if a.len().min(b.len()) <= CHECK_BY_PRODUCT_FACTOR * degree || field.check_field().is_err() {
        return Ok(slices.trim(&products.product(a, b)?) == c);
    }
    if c.len() != a.len() + b.len() - 1 {
        return Ok(false);
    }
    let modulus = random_irreducible(field, degree, &mut ChaCha12Rng::seed_from_u64(seed))?;
    let fingerprint = Fingerprint::new(field, &modulus, c.len().isqrt().min(FINGERPRINT_BLOCK))?;
    let product = products.product(&fingerprint.of(a)?, &fingerprint.of(b)?)?;
    Ok(fingerprint.of(&product)? == fingerprint.of(c)?)
}

/// Whether `c = a b`, for matrices, by Freivalds's method.
///
/// It compares `c x` with `a (b x)` for `r` random columns `x`. Each exposes a false product with a
/// probability of at least `1 - 1/q`, and `r` is the least number with `q^r >= 2^64`. Modulo a
/// composite, 2 stands for `q`. The cost is `r` products for each entry.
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
    let mut stream = ChaCha12Rng::seed_from_u64(seed);
    let x =
        Matrix::new(field, cols, rounds, random(field, cols.saturating_mul(rounds), &mut stream)?)?;
    Ok(a.product(&b.product(&x)?)? == c.product(&x)?)
}

/// The number of elements of a field; for another ring, a lower bound on that of any ideal but 0.
fn order(field: &impl FiniteField) -> BigUint {
    field.check_field().map_or(2u32.into(), |()| field.characteristic().pow(field.degree()))
}

/// The least `e >= 1` with `base^e >= bound`, for `base >= 2`.
fn least_exponent(base: &BigUint, bound: BigUint) -> usize {
    let powers = std::iter::successors(Some(base.clone()), |power| Some(power * base));
    1 + powers.take_while(|power| *power < bound).take(192).count()
}

fn random<F: FiniteField>(field: &F, len: usize, stream: &mut impl Rng) -> Result<Vec<F::Elem>> {
    let mut elements = memory::with_capacity(len)?;
    elements.resize_with(len, || field.random(&mut || stream.next_u64()));
    Ok(elements)
}

/// All but the leading 1 of a uniformly distributed monic irreducible polynomial.
fn random_irreducible<F: FiniteField + PolyRing>(
    field: &F,
    degree: usize,
    stream: &mut impl Rng,
) -> Result<Vec<F::Elem>> {
    // Each attempt succeeds with a probability of at least 1 / 2d.
    let attempts = 256 * degree;
    for _ in 0..attempts {
        let tail = random(field, degree, stream)?;
        if Poly::new(field, [&tail[..], &[field.one()]].concat())?.is_irreducible()? {
            return Ok(tail);
        }
    }
    Err(Error::Unlucky { what: "the search for an irreducible polynomial", attempts })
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
