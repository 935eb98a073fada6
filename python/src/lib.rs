//! The Python package: conversions and glue. Every algorithm is the library's.

mod arrays;
mod buffers;
mod cache;
mod codes;
mod convolve;
mod domain;
mod error;
mod field;
mod integers;
mod matrix;
mod output;
mod pickle;
mod poly;
mod scalars;
mod shards;
mod transform;

use pyo3::prelude::*;

use crate::error::Result;
use crate::scalars::Count;

/// Any Python object.
type Object<'py> = Bound<'py, PyAny>;

/// Runs `work`, and lets other threads run meanwhile unless it is on so few words that handing the
/// interpreter over would cost more.
fn run<T: Send>(py: Python<'_>, words: usize, work: impl FnOnce() -> T + Send) -> T {
    if words < 1 << 11 { work() } else { py.detach(work) }
}

/// Limits later calls to `count` threads. With 0, the default, a large call uses all cores.
///
/// >>> set_threads(0)
#[pyfunction]
fn set_threads(count: Count) {
    polyntt::set_threads(count.0);
}

/// The instruction set in use, which `POLYNTT_BACKEND` can choose.
///
/// >>> backend() in ["scalar", "avx2", "avx512", "neon"]
/// True
#[pyfunction]
fn backend() -> Result<&'static str> {
    Ok(polyntt::Backend::detect()?.name())
}

/// Frees the tables that are kept for the latest moduli and transforms.
///
/// >>> release_memory()
#[pyfunction]
fn release_memory() {
    domain::RINGS.clear();
    transform::PLANS.clear();
    polyntt::release_memory();
}

/// Number-theoretic transforms and exact polynomial arithmetic on NumPy arrays.
///
/// Coefficients have the lowest degree first. They may be arrays of any integer type or sequences of
/// Python integers, of any size and sign, and are reduced by `mod`.
///
/// >>> convolve([1, 2, 3], [4, 5], mod=17)
/// array([ 4, 13,  5, 15], dtype=uint64)
/// >>> Poly("x^4 - 1", mod=17).gcd(Poly([1, 2, 1], mod=17))
/// Poly('x + 1', mod=17)
#[pymodule(name = "polyntt", gil_used = true)]
mod module {
    #[pymodule_export]
    use super::codes::{ByteCode, EvaluationCode, GeneratorCode};
    #[pymodule_export]
    use super::convolve::convolve;
    #[pymodule_export]
    use super::field::Field;
    #[pymodule_export]
    use super::integers::{int_divmod, int_format, int_gcd, int_parse, int_product};
    #[pymodule_export]
    use super::matrix::Matrix;
    #[pymodule_export]
    use super::poly::{Poly, PolyModulus, shift_samples, sparse_interpolate};
    #[pymodule_export]
    use super::shards::{ShardCode, recover_bytes, split_bytes};
    #[pymodule_export]
    use super::transform::{Plan, intt, ntt, primes};
    #[pymodule_export]
    use super::{backend, release_memory, set_threads};

    #[pymodule_export]
    #[allow(non_upper_case_globals, reason = "Python's name")]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
