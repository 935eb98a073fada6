//! Python's own integers, where its quadratic and Karatsuba methods are too slow.

use num_bigint::Sign;
use polyntt::int;
use pyo3::prelude::*;

use crate::Object;
use crate::error::Result;
use crate::scalars::{Count, Int, from_big};

/// `a * b`.
///
/// >>> int_product(3**100_000, -(3**100_000)) == -(9**100_000)
/// True
#[pyfunction]
pub fn int_product(py: Python<'_>, a: Int, b: Int) -> Result<Object<'_>> {
    from_big(py, &py.detach(|| int::product(&a.into_big(), &b.into_big()))?)
}

/// `divmod(a, b)`: the quotient is rounded down, as Python's is.
///
/// >>> int_divmod(-17, 5)
/// (-4, 3)
#[pyfunction]
pub fn int_divmod(py: Python<'_>, a: Int, b: Int) -> Result<(Object<'_>, Object<'_>)> {
    let b = b.into_big();
    let (mut q, mut r) = py.detach(|| int::div_rem(&a.into_big(), &b))?;
    if r.sign() != Sign::NoSign && r.sign() != b.sign() {
        (q, r) = (q - 1, r + b);
    }
    Ok((from_big(py, &q)?, from_big(py, &r)?))
}

/// `math.gcd(a, b)`.
///
/// >>> int_gcd(2**90 - 1, 2**60 - 1) == 2**30 - 1
/// True
#[pyfunction]
pub fn int_gcd(py: Python<'_>, a: Int, b: Int) -> Result<Object<'_>> {
    from_big(py, &py.detach(|| int::gcd(&a.into_big(), &b.into_big()))?)
}

/// The digits of `x`, however many there are.
///
/// >>> len(int_format(10**100_000)), int_format(-255, 16)
/// (100001, '-ff')
#[pyfunction]
#[pyo3(signature = (x, radix = Count(10)), text_signature = "(x, radix=10)")]
pub fn int_format(py: Python<'_>, x: Int, radix: Count<u32>) -> Result<String> {
    Ok(py.detach(|| int::format(&x.into_big(), radix.0))?)
}

/// The integer with these digits, however many there are.
///
/// >>> int_parse("1" + "0" * 100_000) == 10**100_000
/// True
#[pyfunction]
#[pyo3(signature = (text, radix = Count(10)), text_signature = "(text, radix=10)")]
pub fn int_parse<'py>(py: Python<'py>, text: &str, radix: Count<u32>) -> Result<Object<'py>> {
    from_big(py, &py.detach(|| int::parse(text.trim(), radix.0))?)
}
