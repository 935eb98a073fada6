//! Single integers, on their way in and out.

use num_bigint::{BigInt, BigUint, Sign};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};
use pyo3::{ffi, intern};

use crate::Object;
use crate::error::{Result, bad_value, check_room};

/// Whatever has `__index__`, so no float.
#[derive(Clone, PartialEq)]
pub enum Int {
    /// Of at most 64 bits and a sign.
    Small(i128),
    Big(BigInt),
}

impl Int {
    #[inline]
    pub fn of(object: &Object<'_>) -> Result<Self> {
        let mut overflow = 0;
        // SAFETY: the object is alive, and the interpreter is ours.
        let word = unsafe { ffi::PyLong_AsLongLongAndOverflow(object.as_ptr(), &mut overflow) };
        if word != -1 { Ok(Self::Small(word.into())) } else { Self::rare(object, overflow) }
    }

    /// -1, an error, or a number past `i64` with the sign of the `overflow`.
    fn rare(object: &Object<'_>, overflow: i32) -> Result<Self> {
        let py = object.py();
        if overflow == 0 {
            return PyErr::take(py).map_or(Ok(Self::Small(-1)), |error| Err(error.into()));
        }
        // SAFETY: as above; the result is a new reference to a plain `int`, or null with an exception.
        let int =
            unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyNumber_Index(object.as_ptr())) }?;
        let magnitude = if overflow < 0 { int.neg()? } else { int };
        let bits: usize = magnitude.call_method0(intern!(py, "bit_length"))?.extract()?;
        if bits <= 64 {
            return Ok(Self::Small(i128::from(overflow) * i128::from(magnitude.extract::<u64>()?)));
        }
        let bytes = magnitude
            .call_method1(intern!(py, "to_bytes"), (bits.div_ceil(8), intern!(py, "little")))?;
        check_room(bits / 8, 2)?;
        let sign = if overflow < 0 { Sign::Minus } else { Sign::Plus };
        Ok(Self::Big(BigInt::from_bytes_le(sign, bytes.extract().map_err(PyErr::from)?)))
    }

    pub fn into_big(self) -> BigInt {
        match self {
            Self::Small(x) => x.into(),
            Self::Big(x) => x,
        }
    }
}

impl<'py> FromPyObject<'_, 'py> for Int {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self::of(&object)?)
    }
}

/// A length, an index, an exponent or a seed. One out of range is a `ValueError`.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Count<T = usize>(pub T);

impl<'py, T: TryFrom<i128>> FromPyObject<'_, 'py> for Count<T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self::of(Int::of(&object)?)?)
    }
}

impl<T: TryFrom<i128>> Count<T> {
    pub fn of(x: Int) -> Result<Self> {
        match x {
            Int::Small(x) => {
                x.try_into().map(Self).map_err(|_| bad_value(format!("{x} is out of range here")))
            }
            Int::Big(_) => Err(bad_value("a number of more than 64 bits is out of range here")),
        }
    }
}

pub fn from_word(py: Python<'_>, x: u64) -> Result<Object<'_>> {
    // SAFETY: the call gives a new reference, or sets an exception.
    Ok(unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyLong_FromUnsignedLongLong(x)) }?)
}

pub fn from_limbs<'py>(
    py: Python<'py>,
    limbs: impl ExactSizeIterator<Item = u64>,
) -> Result<Object<'py>> {
    if limbs.len() <= 1 {
        return from_word(py, limbs.sum());
    }
    let bytes = PyBytes::new_with(py, 8 * limbs.len(), |bytes| {
        bytes
            .chunks_exact_mut(8)
            .zip(limbs)
            .for_each(|(bytes, limb)| bytes.copy_from_slice(&limb.to_le_bytes()));
        Ok(())
    })?;
    Ok(py
        .get_type::<PyInt>()
        .call_method1(intern!(py, "from_bytes"), (bytes, intern!(py, "little")))?)
}

pub fn from_natural<'py>(py: Python<'py>, x: &BigUint) -> Result<Object<'py>> {
    from_limbs(py, x.iter_u64_digits())
}

pub fn from_big<'py>(py: Python<'py>, x: &BigInt) -> Result<Object<'py>> {
    let magnitude = from_natural(py, x.magnitude())?;
    Ok(if x.sign() == Sign::Minus { magnitude.neg()? } else { magnitude })
}

impl From<BigInt> for Int {
    fn from(x: BigInt) -> Self {
        i128::try_from(&x).ok().filter(|_| x.bits() <= 64).map_or(Self::Big(x), Self::Small)
    }
}
