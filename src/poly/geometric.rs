//! Evaluation and interpolation at points in geometric progression, in `O(M(n))`.
//!
//! With `T(k) = k (k - 1) / 2`, Bluestein's identity `i j = T(i + j) - T(i) - T(j)` turns the
//! evaluation into one middle product, and needs no square root of the ratio.

use super::tree::{self, Points};
use super::{Poly, dense};
use crate::mul::products::Products;
use crate::ring::slices::Slices;
use crate::{Error, PolyRing, Result, memory};

/// `q^T(k)` for `k` from 0 to `top`.
fn triangular_powers<R: PolyRing>(ring: &R, q: &R::Elem, top: usize) -> Result<Vec<R::Elem>> {
    dense::running_products(ring, &dense::powers(ring, q, top)?)
}

/// `a(q^i)` for `i < count`, given `[q, 1/q]`. `a` is not empty.
fn values<R: PolyRing>(
    ring: &R,
    mut a: Vec<R::Elem>,
    [q, inverse]: [&R::Elem; 2],
    count: usize,
) -> Result<Vec<R::Elem>> {
    let (len, weights) = (a.len(), triangular_powers(ring, inverse, a.len().max(count))?);
    ring.slices().mul(&mut a, &weights[..len]);
    a.reverse();
    let mut out = ring.products().window_vec(
        &a,
        &triangular_powers(ring, q, len + count)?,
        len - 1,
        count,
    )?;
    ring.slices().mul(&mut out, &weights[..count]);
    Ok(out)
}

/// The polynomial with the value `v[i]` at `start q^i`, by Lagrange's formula. `v` is not empty.
///
/// With `F(k)` the product of `q^j - 1` for `j` from 1 to `k`, and `u(k) = (-1)^k q^T(k) / F(k)`,
/// the product of all `x - q^i` has the coefficient `u(k) F(n) / F(n - k)` at `x^(n - k)`, and its
/// derivative at `q^i` is `q^T(n - 1) F(i) / u(n - 1 - i)`.
fn interpolate<R: PolyRing>(
    ring: &R,
    start: &R::Elem,
    q: &R::Elem,
    v: &[R::Elem],
) -> Result<Vec<R::Elem>> {
    let (slices, n, one) = (ring.slices(), v.len(), ring.one());
    let (start_inverse, q_inverse) = (ring.inv(start)?, ring.inv(q)?);
    let gaps =
        memory::collect(dense::powers(ring, q, n + 1)?[1..].iter().map(|x| ring.sub(x, &one)))?;
    let mut inverses = dense::running_products(ring, &gaps)?;
    let last = inverses.swap_remove(n);
    dense::invert_all(ring, &mut inverses)?;
    let mut u = triangular_powers(ring, q, n - 1)?;
    let scale = ring.inv(&u[n - 1])?;
    slices.mul(&mut u, &inverses);
    u.iter_mut().skip(1).step_by(2).for_each(|u| *u = ring.neg(u));

    let mut weights = dense::reversed(&u)?;
    slices.mul(&mut weights, &inverses);
    slices.mul(&mut weights, v);
    slices.scale(&mut weights, &scale);
    let power_sums = values(ring, weights, [q, &q_inverse], n)?;
    inverses[1..].reverse();
    slices.mul(&mut u, &inverses);
    slices.scale(&mut u[1..], &last);
    let mut out = ring.products().window_vec(&u, &power_sums, 0, n)?;
    out.reverse();
    slices.mul(&mut out, &dense::powers(ring, &start_inverse, n)?);
    Ok(out)
}

fn progression<R: PolyRing>(
    ring: &R,
    start: &R::Elem,
    ratio: &R::Elem,
    count: usize,
) -> Result<Vec<R::Elem>> {
    let mut points = dense::powers(ring, ratio, count)?;
    ring.slices().scale(&mut points, start);
    Ok(points)
}

/// The points `start ratio^i`. If `ratio` is no unit, or in interpolation `start`, these take as
/// long as arbitrary points.
impl<R: PolyRing> Poly<R> {
    /// The values at the first `count` points, in one middle product.
    ///
    /// # Errors
    /// `start` or `ratio` is no element of the ring.
    ///
    /// ```
    /// use polyntt::{Zn, poly::Poly};
    ///
    /// let ring = Zn::new(101)?;
    /// let a = Poly::parse(&ring, "x^2 + 1")?;
    /// assert_eq!(a.evaluate_geometric(&1, &3, 3)?, [2, 10, 82]);
    /// assert_eq!(Poly::interpolate_geometric(&ring, &1, &3, &[2, 10, 82])?, a);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn evaluate_geometric(
        &self,
        start: &R::Elem,
        ratio: &R::Elem,
        count: usize,
    ) -> Result<Vec<R::Elem>> {
        self.check_element("start", start)?;
        self.check_element("ratio", ratio)?;
        let (ring, a) = (self.ring(), self.coefficients());
        memory::check_len("the number of points", count as u128)?;
        let (Ok(inverse), false) = (ring.inv(ratio), a.is_empty()) else {
            return tree::evaluate(ring, a, &progression(ring, start, ratio, count)?);
        };
        let mut scaled = dense::powers(ring, start, a.len())?;
        ring.slices().mul(&mut scaled, a);
        values(ring, scaled, [ratio, &inverse], count)
    }

    /// The polynomial of least degree with these values at the first points, in two products.
    ///
    /// # Errors
    /// As [`interpolate`](Self::interpolate).
    pub fn interpolate_geometric(
        ring: &R,
        start: &R::Elem,
        ratio: &R::Elem,
        values: &[R::Elem],
    ) -> Result<Self> {
        let zero = Self::zero(ring);
        zero.check_element("start", start)?;
        zero.check_element("ratio", ratio)?;
        ring.slices().check("values", values)?;
        if values.is_empty() {
            return Ok(zero);
        }
        Ok(zero.with(match interpolate(ring, start, ratio, values) {
            Ok(coefficients) => coefficients,
            Err(error @ Error::OutOfMemory { .. }) => return Err(error),
            // Something is no unit. The general method does without it, or names the points.
            Err(_) => Points::new(ring, &progression(ring, start, ratio, values.len())?)?
                .interpolate(ring, values)?,
        }))
    }
}
