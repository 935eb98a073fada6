//! Sparse interpolation, by Ben-Or and Tiwari's method.

use super::tree::Points;
use super::{dense, factor, recurrence};
use crate::mul::products::Products;
use crate::ring::slices::Slices;
use crate::ring::{DiscreteLog, FiniteField};
use crate::{Error, PolyRing, Result, Ring, Zn, memory};

/// The terms `(exponent, coefficient)`, in increasing order, of the sparsest polynomial `f` with
/// `f(base^i) = values[i]`.
///
/// `2t` values determine `t` terms of any degree below the order of `base`; with
/// [`Zn::primitive_root`] that is `p - 1`. It takes `O(M(t) log t log p)` and `t` discrete
/// logarithms. The result does not depend on the seed.
///
/// # Errors
/// [`NoReconstruction`](Error::NoReconstruction) if no polynomial with at most half as many terms as
/// there are values has them. The modulus is not prime, or `base` is 0.
///
/// ```
/// use polyntt::{Ring, Zn, poly};
///
/// let ring = Zn::new(998_244_353)?;
/// let f = |x| ring.add(&ring.mul(&5, &ring.pow(&x, 123_456_789)), &7);
/// let values = [1, 3, 9, 27].map(f);
/// assert_eq!(poly::sparse_interpolate(&ring, 3, &values, 0)?, [(0, 7), (123_456_789, 5)]);
/// # Ok::<(), polyntt::Error>(())
/// ```
pub fn sparse_interpolate(
    ring: &Zn,
    base: u64,
    values: &[u64],
    seed: u64,
) -> Result<Vec<(u64, u64)>> {
    ring.check_field()?;
    ring.check("base", &[base])?;
    ring.check("values", values)?;
    ring.inv(&base)?;
    // The values obey the recurrence whose roots are the base to each exponent.
    let recurrence = recurrence::min_recurrence(ring, values)?;
    let (count, refusal) =
        (recurrence.len() - 1, Error::NoReconstruction { what: "sparse polynomial" });
    let roots = factor::distinct_roots(ring, &recurrence, seed)?;
    if 2 * count > values.len() || roots.len() < count {
        return Err(refusal);
    }
    // The coefficients are the residues of the sum of values[i] / x^(i + 1).
    let numerator = ring.products().window_vec(
        &dense::reversed(&values[..count])?,
        &recurrence,
        count,
        count,
    )?;
    let points = Points::new(ring, &roots)?;
    let mut coefficients = points.evaluate(ring, &numerator)?;
    ring.slices().mul(&mut coefficients, points.weights(ring)?);
    let logarithms = DiscreteLog::new(ring, &base, count)?;
    let term = |(root, c)| Ok((logarithms.find(root).map_err(|_| refusal.clone())?, c));
    let mut terms = memory::try_collect(roots.iter().zip(coefficients).map(term))?;
    terms.sort_unstable();
    Ok(terms)
}
