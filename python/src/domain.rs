//! The rings that `mod` can name, and their elements as Python's integers.

use std::hash::Hash;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use polyntt::big::Residue;
use polyntt::field::{BinaryField, ExtensionField, ZechField};
use polyntt::ring::FiniteField;
use polyntt::{BigZn, PolyRing, Ring, Zn, int};
use pyo3::prelude::*;

use crate::Object;
use crate::arrays::{self, Integers};
use crate::cache::Cache;
use crate::error::{Result, bad_value, check_room, collect};
use crate::field::Field;
use crate::scalars::{self, Int};

/// A ring keeps its tables, so a call that names its modulus again finds them.
pub static RINGS: Cache<Int, AnyRing> = Cache::new();

#[derive(Clone, PartialEq)]
pub enum AnyRing {
    Word(Zn),
    Big(BigZn),
    Binary(BinaryField),
    Zech(ZechField),
    Extension(ExtensionField),
}

/// Evaluates `$body` with `$ring` bound to the ring in an [`AnyRing`].
macro_rules! with_ring {
    ($any:expr, $ring:ident => $body:expr) => {
        match $any {
            $crate::domain::AnyRing::Word($ring) => $body,
            $crate::domain::AnyRing::Big($ring) => $body,
            $crate::domain::AnyRing::Binary($ring) => $body,
            $crate::domain::AnyRing::Zech($ring) => $body,
            $crate::domain::AnyRing::Extension($ring) => $body,
        }
    };
}
pub(crate) use with_ring;

impl AnyRing {
    pub fn modulo(n: Int) -> Result<Self> {
        RINGS.get(n, |n| {
            let n = n
                .clone()
                .into_big()
                .to_biguint()
                .ok_or_else(|| bad_value("the modulus must be at least 2"))?;
            Ok(match u64::try_from(&n) {
                Ok(n) => Self::Word(Zn::new(n)?),
                Err(_) if n == BigUint::from(1u128 << 64) => Self::Word(Zn::wrapping()?),
                Err(_) => Self::Big(BigZn::new(&n)?),
            })
        })
    }

    /// The value of `mod` that names this ring.
    pub fn name<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        match self {
            Self::Word(ring) => scalars::from_natural(py, &ring.characteristic()),
            Self::Big(ring) => scalars::from_natural(py, ring.modulus()),
            _ => Ok(Bound::new(py, Field(self.clone()))?.into_any()),
        }
    }

    /// The same as text. Python refuses to print a long integer.
    pub fn describe(&self) -> Result<String> {
        Ok(match self {
            Self::Word(ring) => ring.modulus().to_string(),
            Self::Big(ring) => int::format(&ring.modulus().clone().into(), 10)?,
            _ => Field(self.clone()).describe(),
        })
    }
}

impl<'py> FromPyObject<'_, 'py> for AnyRing {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        match object.cast_exact::<Field>() {
            Ok(field) => Ok(field.get().0.clone()),
            Err(_) => Ok(Self::modulo(Int::of(&object)?)?),
        }
    }
}

/// A ring whose elements Python sees as integers.
pub trait Domain: PolyRing + FiniteField<Elem: Ord + Hash> + PartialEq + 'static {
    fn any(&self) -> AnyRing;
    fn element(&self, x: Int) -> Result<Self::Elem>;
    fn number(&self, x: &Self::Elem) -> BigUint;

    /// The elements as words, if that is what they are.
    fn words(_elements: &[Self::Elem]) -> Option<&[u64]> {
        None
    }

    /// The words that an element takes.
    fn weight(&self) -> usize {
        1
    }

    fn scalar<'py>(&self, py: Python<'py>, x: &Self::Elem) -> Result<Object<'py>> {
        match Self::words(std::slice::from_ref(x)) {
            Some(words) => scalars::from_word(py, words[0]),
            None => scalars::from_natural(py, &self.number(x)),
        }
    }

    /// An array of `uint64` if the ring's elements fit that, and else of Python's integers.
    fn array<'py>(
        &self,
        py: Python<'py>,
        shape: &[usize],
        elements: &[Self::Elem],
    ) -> Result<Object<'py>> {
        match Self::words(elements) {
            Some(words) => arrays::from_slice(py, shape, words),
            None if self.degree() > 1 && self.characteristic().pow(self.degree()).bits() <= 64 => {
                let words =
                    collect(elements.iter().map(|x| Ok(self.number(x).iter_u64_digits().sum())))?;
                arrays::from_slice::<u64>(py, shape, &words)
            }
            None => arrays::from_objects(py, shape, elements.iter().map(|x| self.scalar(py, x))),
        }
    }

    /// A length of a result, if there is room to work on so many elements. Words need no such care.
    fn room_for(&self, len: usize) -> Result<usize> {
        check_room(len, if Self::words(&[]).is_some() { 0 } else { 64 * self.weight() })
            .map(|()| len)
    }

    fn elements(&self, integers: &Integers<'_>) -> Result<Vec<Self::Elem>> {
        self.room_for(integers.len() / 4)?;
        integers.map(|x| self.element(x))
    }

    fn list(&self, object: &Object<'_>) -> Result<Vec<Self::Elem>> {
        self.elements(&Integers::list(object)?)
    }
}

/// `x mod n`, from 0 up.
fn remainder(x: BigInt, n: &BigUint) -> Result<BigUint> {
    let x = if x.magnitude() < n { x } else { int::div_rem(&x, &n.clone().into())?.1 };
    let (sign, magnitude) = x.into_parts();
    Ok(if sign == Sign::Minus { n - magnitude } else { magnitude })
}

impl Domain for Zn {
    fn any(&self) -> AnyRing {
        AnyRing::Word(self.clone())
    }

    #[inline(always)]
    fn element(&self, x: Int) -> Result<u64> {
        let n = self.modulus() as i128;
        match x {
            // Centred residues have either sign at random, so that takes no branch.
            Int::Small(x) if ((x + (x >> 127 & n)) as u128) < n as u128 => {
                Ok((x + (x >> 127 & n)) as u64)
            }
            Int::Small(x) => {
                let magnitude = self.integer(x.unsigned_abs() as u64);
                Ok(if x < 0 { self.neg(&magnitude) } else { magnitude })
            }
            Int::Big(x) => Ok(remainder(x, &self.characteristic())?.iter_u64_digits().sum()),
        }
    }

    fn number(&self, x: &u64) -> BigUint {
        (*x).into()
    }

    fn words(elements: &[u64]) -> Option<&[u64]> {
        Some(elements)
    }
}

impl Domain for BigZn {
    fn any(&self) -> AnyRing {
        AnyRing::Big(self.clone())
    }

    fn element(&self, x: Int) -> Result<Residue> {
        Ok((&remainder(x.into_big(), self.modulus())?).into())
    }

    fn number(&self, x: &Residue) -> BigUint {
        x.into()
    }

    fn weight(&self) -> usize {
        self.width()
    }

    fn scalar<'py>(&self, py: Python<'py>, x: &Residue) -> Result<Object<'py>> {
        scalars::from_limbs(py, x.limbs().iter().copied())
    }
}

fn no_element(field: &impl FiniteField) -> crate::error::Error {
    let (p, k) = (field.characteristic(), field.degree());
    bad_value(format!(
        "an element of GF({p}^{k}) is an integer below {p}^{k}, whose digits are its coefficients"
    ))
}

macro_rules! field_on_words {
    ($field:ty, $variant:ident) => {
        impl Domain for $field {
            fn any(&self) -> AnyRing {
                AnyRing::$variant(self.clone())
            }

            fn element(&self, x: Int) -> Result<u64> {
                match x {
                    Int::Small(x @ 0..) if self.contains(&(x as u64)) => Ok(x as u64),
                    Int::Small(x @ ..0) if self.contains(&(-x as u64)) => {
                        Ok(self.neg(&(-x as u64)))
                    }
                    _ => Err(no_element(self)),
                }
            }

            fn number(&self, x: &u64) -> BigUint {
                (*x).into()
            }

            fn words(elements: &[u64]) -> Option<&[u64]> {
                Some(elements)
            }
        }
    };
}

field_on_words!(BinaryField, Binary);
field_on_words!(ZechField, Zech);

/// The digits of `x` in base `p`, lowest first, if there are at most `count`.
pub fn digits(mut x: BigUint, p: u64, count: usize) -> Option<Vec<u64>> {
    let (p, mut digits) = (BigUint::from(p), Vec::new());
    while x.bits() > 0 && digits.len() < count {
        let digit;
        (x, digit) = x.div_rem(&p);
        digits.push(digit.iter_u64_digits().sum());
    }
    (x.bits() == 0).then_some(digits)
}

pub fn from_digits(digits: &[u64], p: u64) -> BigUint {
    digits.iter().rev().fold(BigUint::ZERO, |x, &digit| x * p + digit)
}

impl Domain for ExtensionField {
    fn any(&self) -> AnyRing {
        AnyRing::Extension(self.clone())
    }

    fn element(&self, x: Int) -> Result<Vec<u64>> {
        let (sign, magnitude) = x.into_big().into_parts();
        let digits = digits(magnitude, self.base().modulus() as u64, self.weight())
            .ok_or_else(|| no_element(self))?;
        let element = ExtensionField::element(self, &digits);
        Ok(if sign == Sign::Minus { self.neg(&element) } else { element })
    }

    fn number(&self, x: &Vec<u64>) -> BigUint {
        from_digits(x, self.base().modulus() as u64)
    }

    fn weight(&self) -> usize {
        self.degree() as usize
    }
}
