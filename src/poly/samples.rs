//! Polynomials by their values at successive integers.

use super::dense;
use crate::mul::products::Products;
use crate::ring::Factorials;
use crate::ring::slices::Slices;
use crate::{PolyRing, Result, memory};

/// `f(start)` to `f(start + count - 1)`, for the polynomial of least degree that has `values` at 0,
/// 1, 2 and so on, in one middle product. The two runs of points may overlap.
///
/// # Errors
/// An argument is no element of the ring. 1 to `values.len() - 1` are not all units, or a new point
/// and an old one differ by a zero divisor.
///
/// ```
/// let ring = polyntt::Zn::new(101)?;
/// assert_eq!(polyntt::poly::shift_samples(&ring, &[0, 1, 4], &2, 3)?, [4, 9, 16]);
/// # Ok::<(), polyntt::Error>(())
/// ```
pub fn shift_samples<R: PolyRing>(
    ring: &R,
    values: &[R::Elem],
    start: &R::Elem,
    count: usize,
) -> Result<Vec<R::Elem>> {
    let slices = ring.slices();
    slices.check("values", values)?;
    slices.check("start", std::slice::from_ref(start))?;
    let count = memory::check_len("the number of points", count as u128)?;
    let Some(degree) = values.len().checked_sub(1) else { return dense::zeros(ring, count) };
    let (table, mut weights) = (Factorials::new(ring, degree)?, memory::copied(values)?);
    slices.mul(&mut weights, table.inverses());
    slices.mul(&mut weights, &dense::reversed(table.inverses())?);
    weights.iter_mut().rev().skip(1).step_by(2).for_each(|weight| *weight = ring.neg(weight));

    // By Lagrange's formula, value i is the product of differences i to i + degree, times the sum of
    // the weights over them. Where one of them is zero, it is an old value instead.
    let mut differences = dense::integers(ring, degree + count)?;
    let offset = ring.sub(start, &ring.integer(degree as u64 + 1));
    let mut zeros = Vec::new();
    for (k, x) in differences.iter_mut().enumerate() {
        *x = ring.add(x, &offset);
        if ring.is_zero(x) {
            *x = ring.one();
            zeros.push(k);
        }
    }
    let products = dense::running_products(ring, &differences)?;
    dense::invert_all(ring, &mut differences)?;
    let mut out = ring.products().window_vec(&differences, &weights, degree, count)?;
    slices.mul(&mut out, &products[degree + 1..]);
    slices.mul(&mut out, &dense::running_products(ring, &differences[..count])?[..count]);
    for k in zeros {
        (k.saturating_sub(degree)..count.min(k + 1))
            .for_each(|i| out[i] = values[i + degree - k].clone());
    }
    Ok(out)
}
