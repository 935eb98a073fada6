//! The packed polynomial.

use std::fmt;

use num_bigint::BigUint;

use crate::mul::bits::shifts::word_at;
use crate::mul::bits::{Bits, bit_len, trimmed};
use crate::operators::operators;
use crate::poly::factor::{self, Algebra, Factors};
use crate::{Error, Result, memory};

/// A polynomial over GF(2), as packed words without zeros on top. The default is 0.
///
/// # Panics
/// The operators `+ - * / %` and their assigning forms work on values and on references. Each
/// panics exactly when its `try_` method returns an error; that of `-` is `try_add`.
///
/// ```
/// use polyntt::gf2::Poly;
///
/// let a = Poly::new([0b111]);
/// assert_eq!((&a * &a).to_string(), "x^4 + x^2 + 1");
/// assert_eq!(Poly::new([0b1001]).gcd(&a)?, a);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Poly(Vec<u64>);

operators!([] Poly: Add try_add, Sub try_add, Mul try_mul, Div try_div, Rem try_rem);

impl Poly {
    /// The polynomial whose coefficient of `x^(64 j + i)` is bit `i` of word `j`.
    pub fn new(words: impl Into<Vec<u64>>) -> Self {
        Self(trimmed(words.into()))
    }

    /// The words, without zeros on top.
    pub fn words(&self) -> &[u64] {
        &self.0
    }

    /// Gives up the [`words`](Self::words).
    pub fn into_words(self) -> Vec<u64> {
        self.0
    }

    /// The degree, or `None` for 0.
    pub fn degree(&self) -> Option<usize> {
        bit_len(&self.0).checked_sub(1)
    }

    /// Whether `x^degree` is a term.
    pub fn coefficient(&self, degree: usize) -> bool {
        word_at(&self.0, degree) & 1 == 1
    }

    /// `self + other`.
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        Bits::detect()?.sum(memory::copied(&self.0)?, &other.0).map(Self)
    }

    /// `self other`, in `M(n) = O(n log n log log n)`.
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        Bits::detect()?.product(&self.0, &other.0).map(Self)
    }

    /// `self^2`, in `O(n)`.
    pub fn square(&self) -> Result<Self> {
        self.try_mul(self)
    }

    /// The `q` and `r` with `self = q divisor + r` and `deg r < deg divisor`, in `O(M(n))`.
    ///
    /// # Errors
    /// [`DivisionByZero`](Error::DivisionByZero).
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        let (q, r) = Bits::detect()?.div_rem(&self.0, &divisor.0)?;
        Ok((Self(q), Self(r)))
    }

    /// The quotient of [`div_rem`](Self::div_rem), with its error.
    pub fn try_div(&self, divisor: &Self) -> Result<Self> {
        self.div_rem(divisor).map(|(q, _)| q)
    }

    /// The remainder of [`div_rem`](Self::div_rem), with its error.
    pub fn try_rem(&self, divisor: &Self) -> Result<Self> {
        self.div_rem(divisor).map(|(_, r)| r)
    }

    /// The greatest common divisor, with `gcd(0, 0) = 0`, in `O(M(n) log n)`.
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        Bits::detect()?.gcd(&self.0, &other.0).map(Self)
    }

    /// `(g, s, t)` as [`poly::Poly::xgcd`](crate::poly::Poly::xgcd) gives them.
    pub fn xgcd(&self, other: &Self) -> Result<(Self, Self, Self)> {
        let ([g, _], [[s, _], [t, _]]) = Bits::detect()?.halt([&self.0, &other.0], 0)?;
        Ok(if g.is_empty() { Default::default() } else { (Self(g), Self(s), Self(t)) })
    }

    /// `1 / self mod modulus`, in `O(M(n) log n)`.
    ///
    /// # Errors
    /// [`DivisionByZero`](Error::DivisionByZero) for a multiple of the modulus or a modulus of 0,
    /// and [`NotCoprime`](Error::NotCoprime) for any other common factor.
    pub fn inv_mod(&self, modulus: &Self) -> Result<Self> {
        let residue = self.try_rem(modulus)?;
        match Bits::detect()?.halt([&modulus.0, &residue.0], 0)? {
            ([g, _], [[inverse, _]]) if g == [1] => Ok(Self(inverse)),
            _ if residue.0.is_empty() => Err(Error::DivisionByZero),
            ([g, _], _) => {
                let (what, degree) = ("the polynomial and the modulus".into(), bit_len(&g) - 1);
                let factor =
                    if degree < 16 { Self(g).to_string() } else { format!("of degree {degree}") };
                Err(Error::NotCoprime { what, factor })
            }
        }
    }

    /// `self^exponent mod modulus`, in about two products for each bit.
    ///
    /// # Errors
    /// [`DivisionByZero`](Error::DivisionByZero).
    pub fn pow_mod(&self, exponent: impl Into<BigUint>, modulus: &Self) -> Result<Self> {
        let bits = Bits::detect()?;
        bits.power(&bits.divisor(&modulus.0)?, &self.0, &exponent.into()).map(Self)
    }

    /// The `f` of least degree with `sum f[j] u[i + j] = 0` wherever that is defined, where `u` is
    /// the first `count` bits of `terms`, in `O(M(n) log n)`. Its degree is their linear complexity.
    ///
    /// # Errors
    /// `terms` has fewer bits.
    ///
    /// ```
    /// let f = polyntt::gf2::Poly::min_recurrence(&[0b1110_1001_1101_0011], 14)?;
    /// assert_eq!(f.to_string(), "x^3 + x + 1");
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn min_recurrence(terms: &[u64], count: usize) -> Result<Self> {
        let (len, expected) = (terms.len(), count.div_ceil(64));
        if len < expected {
            return Err(Error::WrongLength { operand: "terms", len, expected });
        }
        Bits::detect()?.min_recurrence(terms, count).map(Self)
    }

    /// Whether this has positive degree and no proper factor. The test is deterministic.
    pub fn is_irreducible(&self) -> Result<bool> {
        factor::is_irreducible(Bits::detect()?, &self.0)
    }

    /// The irreducible factors with their multiplicities, in rising order as numbers. The seed
    /// changes only the time, which is that of `O(n)` products.
    ///
    /// # Errors
    /// This is 0.
    ///
    /// ```
    /// use polyntt::gf2::Poly;
    ///
    /// let factors = Poly::new([0b100_0001]).factor(0)?;
    /// assert_eq!(factors, [(Poly::new([0b11]), 2), (Poly::new([0b111]), 2)]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn factor(&self, seed: u64) -> Result<Vec<(Self, usize)>> {
        if self.0.is_empty() {
            return Err(factor::zero_has_no_factors());
        }
        let factors: Factors<u64> = factor::factor(Bits::detect()?, &self.0, seed)?;
        Ok(factors.into_iter().map(|(g, e)| (Self(g), e)).collect())
    }
}

/// Highest degree first, as in `x^3 + x + 1`.
impl fmt::Display for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(top) = self.degree() else { return f.write_str("0") };
        for degree in (0..=top).rev().filter(|&degree| self.coefficient(degree)) {
            f.write_str(if degree < top { " + " } else { "" })?;
            match degree {
                0 => f.write_str("1"),
                1 => f.write_str("x"),
                _ => write!(f, "x^{degree}"),
            }?;
        }
        Ok(())
    }
}
