//! Shamir's secret sharing, with recovery that corrects and names wrong shares.
//!
//! Each element of the secret is the constant term of its own random polynomial of degree below the
//! threshold `t`, and a share holds the values of these polynomials at one point. Fewer than `t`
//! shares tell nothing about the secret but its length. Any `t` determine it, and from `t + 2e`
//! shares it is recovered even if `e` of them are wrong. With exactly `t`, nothing can show that
//! one is wrong: the result is then a wrong secret.
//!
//! The coefficients come from ChaCha20, keyed anew for each split by the operating system. The
//! arithmetic is not constant-time, and memory is not wiped.
//!
//! ```
//! use polyntt::codes::sharing;
//!
//! let mut shares = sharing::split_bytes(b"open sesame", 3, 5)?;
//! *shares[1].last_mut().unwrap() ^= 1;
//!
//! let recovery = sharing::recover_bytes(&shares)?;
//! assert_eq!(recovery.secret(), b"open sesame");
//! assert_eq!(recovery.wrong_shares(), [1]);
//! assert!(sharing::recover_bytes(&shares[3..]).is_err());
//! # Ok::<(), polyntt::Error>(())
//! ```

mod bytes;
mod recovery;

use std::fmt;

use chacha20::ChaCha20Rng;
use chacha20::rand_core::{Rng, SeedableRng};

pub use bytes::{recover_bytes, split_bytes};
pub use recovery::{Recovery, recover};

use super::{Encoding, EvaluationCode};
use crate::mul::products::Products;
use crate::ring::FiniteField;
use crate::ring::slices::Slices;
use crate::thresholds::codes::{SHARING_MATRIX_ENTRIES, SHARING_STRIP_BYTES};
use crate::{Error, PolyRing, Result, memory};

/// One holder's part of a secret: a point, and a value for each element of the secret.
///
/// Shares at the same point can be added, which shares the sum of their secrets. Their products
/// share the product, with the threshold `2t - 1`.
#[derive(Clone, PartialEq, Eq)]
pub struct Share<E = u64> {
    point: E,
    values: Vec<E>,
}

/// Leaves out the values, which must not reach a log.
impl<E: fmt::Debug> fmt::Debug for Share<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Share").field("point", &self.point).finish_non_exhaustive()
    }
}

impl<E> Share<E> {
    /// The share with these values at `point`.
    pub fn new(point: E, values: impl Into<Vec<E>>) -> Self {
        Self { point, values: values.into() }
    }

    /// The point, which need not be kept secret.
    pub fn point(&self) -> &E {
        &self.point
    }

    /// The values.
    pub fn values(&self) -> &[E] {
        &self.values
    }
}

/// Splits `secret` into a share at each of `n` points, of which any `threshold` recover it. Each
/// element costs `O(M(n) log n)`.
///
/// ```
/// use polyntt::{Zn, codes::sharing};
///
/// let field = Zn::new(998_244_353)?;
/// let shares = sharing::split(&field, &[42], 2, &[1, 2, 3])?;
/// assert_eq!(sharing::recover(&field, &shares[1..], 2)?.secret(), [42]);
/// # Ok::<(), polyntt::Error>(())
/// ```
///
/// # Errors
/// The threshold is not from 1 to `n`, a point is 0 or repeated, an input is not reduced, the ring
/// is no field, or the operating system gives [no entropy](Error::NoEntropy).
pub fn split<F: FiniteField + PolyRing + 'static>(
    field: &F,
    secret: &[F::Elem],
    threshold: usize,
    points: &[F::Elem],
) -> Result<Vec<Share<F::Elem>>> {
    let n = points.len();
    check_threshold(threshold, n)?;
    field.slices().check("secret", secret)?;
    let code = code(field, points, threshold)?;
    let mut stream = ChaCha20Rng::from_seed(entropy()?);

    let mut shares = memory::with_capacity(n)?;
    for point in points {
        shares.push(Share::new(point.clone(), memory::with_capacity(secret.len())?));
    }
    let vandermonde = uses_matrix(n, threshold).then(|| vandermonde(field, points, threshold));
    let width = if vandermonde.is_some() { strip_len::<F::Elem>().min(secret.len()) } else { 1 };
    let mut coefficients = memory::filled(field.zero(), threshold * width)?;
    let mut values = memory::filled(field.zero(), n * width)?;
    for strip in secret.chunks(width.max(1)) {
        let width = strip.len();
        let (coefficients, values) =
            (&mut coefficients[..threshold * width], &mut values[..n * width]);
        coefficients[..width].clone_from_slice(strip);
        coefficients[width..].fill_with(|| field.random(&mut || stream.next_u64()));
        match &vandermonde {
            Some(powers) => {
                field.products().matrix_product(
                    values,
                    powers,
                    coefficients,
                    (n, threshold, width),
                )?;
            }
            None => code.encode(values, coefficients)?,
        }
        for (share, row) in shares.iter_mut().zip(values.chunks(width)) {
            share.values.extend_from_slice(row);
        }
    }
    Ok(shares)
}

#[cfg(all(target_family = "wasm", target_os = "unknown", not(feature = "wasm-js")))]
fn entropy<const N: usize>() -> Result<[u8; N]> {
    Err(Error::NoEntropy { reason: "on this target, it needs the feature `wasm-js`".into() })
}

/// Random bytes from the operating system.
#[cfg(not(all(target_family = "wasm", target_os = "unknown", not(feature = "wasm-js"))))]
fn entropy<const N: usize>() -> Result<[u8; N]> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).map_err(|error| Error::NoEntropy { reason: error.to_string() })?;
    Ok(bytes)
}

fn check_threshold(threshold: usize, count: usize) -> Result<()> {
    if (1..=count).contains(&threshold) {
        return Ok(());
    }
    let reason = format!("{threshold} must be at least 1 and at most the {count} shares");
    Err(Error::InvalidArgument { name: "threshold", reason })
}

/// The code whose words are the shares of one element.
fn code<F: FiniteField + PolyRing + 'static>(
    field: &F,
    points: &[F::Elem],
    threshold: usize,
) -> Result<EvaluationCode<F>> {
    if let Some(index) = points.iter().position(|point| *point == field.zero()) {
        let reason = format!("point {index} is 0, where the share is the secret itself");
        return Err(Error::InvalidArgument { name: "point", reason });
    }
    EvaluationCode::new(field, points, threshold, Encoding::Plain)
}

fn uses_matrix(count: usize, threshold: usize) -> bool {
    count.saturating_mul(threshold) <= SHARING_MATRIX_ENTRIES
}

fn strip_len<E>() -> usize {
    SHARING_STRIP_BYTES.div_ceil(size_of::<E>().max(1))
}

/// The first `len` powers of each point.
fn vandermonde<F: PolyRing>(field: &F, points: &[F::Elem], len: usize) -> Vec<F::Elem> {
    let powers =
        |x| std::iter::successors(Some(field.one()), move |power| Some(field.mul(power, x)));
    points.iter().flat_map(|x| powers(x).take(len)).collect()
}
