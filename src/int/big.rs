//! Products, quotients and gcds of num-bigint's integers.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::divide::{Divisor, Reuse};
use super::natural::{Naturals, check_room, compare, from_signed, minus, plus, to_signed};
use crate::Result;
use crate::thresholds::int::is_too_short_to_convert;

/// `a b`, in `M(n) = O(n log n)`.
///
/// ```
/// let a = polyntt::int::BigInt::from(3).pow(100_000);
/// assert_eq!(polyntt::int::product(&a, &-&a)?, -(&a * &a));
/// # Ok::<(), polyntt::Error>(())
/// ```
///
/// # Errors
/// Only those of [the module](super).
pub fn product(a: &BigInt, b: &BigInt) -> Result<BigInt> {
    let lens = [a, b].map(|x| x.iter_u64_digits().len());
    if is_too_short_to_convert(lens) {
        return check_room(lens[0] + lens[1]).map(|()| a * b);
    }
    let ((a_negative, a), (b_negative, b)) = (from_signed(a)?, from_signed(b)?);
    to_signed(a_negative != b_negative, &Naturals::detect()?.mul(&a, &b)?)
}

/// `a^2`, in about two thirds of the time of a product.
///
/// # Errors
/// Only those of [the module](super).
pub fn square(a: &BigInt) -> Result<BigInt> {
    if is_too_short_to_convert([a.iter_u64_digits().len(); 2]) {
        return Ok(a * a);
    }
    let (_, a) = from_signed(a)?;
    to_signed(false, &Naturals::detect()?.mul(&a, &a)?)
}

/// `(q, r)` with `a = q b + r` and `|r| < |b|`, in `O(M(n))`.
///
/// As with Rust's `/` and `%`, the quotient is rounded towards zero.
///
/// ```
/// let (q, r) = polyntt::int::div_rem(&(-17).into(), &5.into())?;
/// assert_eq!((q, r), ((-3).into(), (-2).into()));
/// # Ok::<(), polyntt::Error>(())
/// ```
///
/// # Errors
/// `b` is zero.
pub fn div_rem(a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
    let ((a_negative, a), (b_negative, b)) = (from_signed(a)?, from_signed(b)?);
    let (q, r) = Naturals::detect()?.div_rem(&a, &b)?;
    Ok((to_signed(a_negative != b_negative, &q)?, to_signed(a_negative, &r)?))
}

/// The nonnegative greatest common divisor, with `gcd(0, 0) = 0`, in `O(M(n) log n)`.
///
/// ```
/// assert_eq!(polyntt::int::gcd(&(-12).into(), &18.into())?, 6.into());
/// # Ok::<(), polyntt::Error>(())
/// ```
///
/// # Errors
/// Only those of [the module](super).
pub fn gcd(a: &BigInt, b: &BigInt) -> Result<BigInt> {
    to_signed(false, &Naturals::detect()?.gcd(from_signed(a)?.1, from_signed(b)?.1)?)
}

/// `(g, s, t)` with `s a + t b = g = gcd(a, b)`, in `O(M(n) log n)`.
///
/// The cofactors are GMP's: `|s| <= |b| / 2g` and `|t| <= |a| / 2g`, except that they are 0 and ±1
/// if one operand divides the other. If `|a| = |b|`, then `s = 0`.
///
/// ```
/// let (g, s, t) = polyntt::int::xgcd(&240.into(), &46.into())?;
/// assert_eq!((g, s, t), (2.into(), (-9).into(), 47.into()));
/// # Ok::<(), polyntt::Error>(())
/// ```
///
/// # Errors
/// Only those of [the module](super).
pub fn xgcd(a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt, BigInt)> {
    if a.is_zero() || b.is_zero() {
        return Ok((gcd(a, b)?, a.signum(), b.signum()));
    }
    let naturals = Naturals::detect()?;
    let ((a_negative, a), (b_negative, b)) = (from_signed(a)?, from_signed(b)?);
    let (g, [r, s]) = naturals.gcd_with_cofactors(&a, &b)?;
    let negative = compare(&r, &s).is_lt();
    let s = if negative { r } else { s };
    let multiple = naturals.mul(&s, &a)?;
    let multiple = if negative { plus(multiple, &g)? } else { minus(multiple, &g) };
    let (t, _) = naturals.div_rem(&multiple, &b)?;
    let (s, t) = (to_signed(negative != a_negative, &s)?, to_signed(negative == b_negative, &t)?);
    Ok((to_signed(false, &g)?, s, t))
}

/// A positive modulus, prepared for many products.
pub(crate) struct Modulus(Divisor);

impl Modulus {
    pub fn new(m: &BigInt) -> Result<Self> {
        let m = from_signed(m)?.1;
        Divisor::new(Naturals::detect()?, &m, 2 * m.len(), Reuse::Often).map(Self)
    }

    /// The remainder of the product of two natural numbers.
    pub fn product(&self, a: &BigInt, b: &BigInt) -> Result<BigInt> {
        to_signed(
            false,
            &self.0.rem(&Naturals::detect()?.mul(&from_signed(a)?.1, &from_signed(b)?.1)?)?,
        )
    }
}
