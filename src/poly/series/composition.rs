//! Composition of series by Kinoshita and Li's method, in 7/3 products for each halving, and
//! reversion by Newton's iteration on it, which starts from Lagrange's formula where that holds.
//!
//! `f(g)` is a coefficient in `y` of `f(1/y) / Q(x, y)`, with `Q = 1 - y g(x)`. Multiplying through
//! by `Q(-x, y)` makes the denominator even in `x`, which halves the precision in `x` and doubles
//! the degree in `y`. Polynomials in both variables are rows of coefficients in `x`, far enough
//! apart that their products do not meet.

use polyntt_kernels::transform::Accumulate;

use super::{inverse, quotient};
use crate::mul::products::{Products, Shape};
use crate::poly::composition::{Powers, Quotient};
use crate::poly::cyclic::{Cyclic, Shared};
use crate::poly::dense::{self, low};
use crate::poly::few_terms;
use crate::ring::slices::Slices;
use crate::thresholds::poly::{BRENT_KUNG_LEN, HORNER_SERIES_LEN};
use crate::{Error, PolyRing, Result, memory};

/// The polynomials modulo `x^len`.
struct Truncation(usize);

impl Truncation {
    fn products<'a, R: PolyRing>(&self, ring: &'a R) -> Cyclic<'a, R> {
        // The schoolbook forms only the low half, and so keeps its lead for longer.
        let is_long = self.0 >= 2 * ring.products().thresholds().transform;
        Cyclic::with_shape(ring, Shape::exact(2 * self.0 - 1, self.0)).only_if(is_long)
    }
}

impl<R: PolyRing> Quotient<R> for Truncation {
    type Factor = (Shared<R::Elem>, Vec<R::Elem>);

    fn len(&self) -> usize {
        self.0
    }

    fn prepare(&self, ring: &R, a: Vec<R::Elem>) -> Result<Self::Factor> {
        Ok((self.products(ring).image(&a)?, a))
    }

    fn times(&self, ring: &R, a: &[R::Elem], (image, b): &Self::Factor) -> Result<Vec<R::Elem>> {
        let mut out = dense::zeros(ring, self.0)?;
        if image.is_some() {
            return self.products(ring).window(&mut out, (b, image), a, 0).map(|()| out);
        }
        // The powers of a series without constant term start later and later.
        let [i, j] = [a, b].map(|x| x.iter().take_while(|c| ring.is_zero(c)).count());
        ring.products().window(&mut out[self.0.min(i + j)..], &a[i..], &b[j..], 0).map(|()| out)
    }
}

/// `f(g) mod x^len`, for `g(0) = 0`.
pub(super) fn compose<R: PolyRing>(
    ring: &R,
    f: &[R::Elem],
    g: &[R::Elem],
    len: usize,
) -> Result<Vec<R::Elem>> {
    if len == 0 {
        return Ok(Vec::new());
    }
    let f = low(f, len);
    if let (Some(kernels), ..=HORNER_SERIES_LEN) = (ring.products().basecases(), len) {
        return Ok(kernels.compose_series(f, g, len));
    }
    // Only so many powers of `g` count, and they are series in the same power of x as it is.
    let g = ring.slices().trim(low(g, len));
    let lowest = g.iter().position(|c| !ring.is_zero(c)).unwrap_or(len);
    let f = low(f, len.div_ceil(lowest));
    if let stride @ 2.. = few_terms::stride(ring, g) {
        let deflated = compose(ring, f, &few_terms::deflated(g, stride)?, len.div_ceil(stride))?;
        return dense::padded(ring, &few_terms::inflated(ring, deflated, stride)?, len);
    }
    if f.len().saturating_mul(g.len().saturating_sub(1)) <= 4 * len {
        return dense::padded(ring, &crate::poly::composition::compose(ring, f, g)?, len);
    }
    if f.len() <= BRENT_KUNG_LEN {
        let (quotient, g) = (Truncation(len), memory::copied(low(g, len))?);
        return Powers::new(ring, &quotient, g, f.len(), 1)?.compose(ring, &quotient, f);
    }
    let width = len.next_power_of_two();
    let mut rows = dense::padded(ring, low(g, len), width)?;
    ring.slices().neg(&mut rows);
    let mut out = halve(ring, f, rows, width)?;
    out.truncate(len);
    Ok(out)
}

/// Given the rows of `y^1` to `y^k` of `Q`, each modulo `x^width`, returns the rows of `y^(1 - k)`
/// to `y^0` of `f(1/y) / Q`. Row 0 of `Q` is 1, and so is `Q(0, y)`.
fn halve<R: PolyRing>(
    ring: &R,
    f: &[R::Elem],
    mut q: Vec<R::Elem>,
    width: usize,
) -> Result<Vec<R::Elem>> {
    let (products, size, half) = (ring.products(), q.len(), width / 2);
    if width == 1 {
        let mut rows = dense::padded(ring, f, size)?;
        rows.reverse();
        return Ok(rows);
    }
    // Q = even(x^2) + x odd(x^2), and the next one is even^2 - x odd^2.
    let shape = Shape::cyclic(2 * size, size + width);
    let mut wide = dense::zeros(ring, 2 * size)?;
    let mut part = |parity: usize| {
        wide[0] = ring.integer(1 - parity as u64);
        for (row, q) in wide.chunks_exact_mut(width).skip(1).zip(q.chunks_exact(width)) {
            row.iter_mut()
                .zip(q.chunks_exact(2))
                .for_each(|(slot, pair)| *slot = pair[parity].clone());
        }
        products.transform(shape, &wide[..size + half])
    };
    let (even, odd) = (part(0)?, part(1)?);
    wide[..size + half + 1].rotate_right(1);
    let mut sum = products.transform(shape, &wide[..size + half + 1])?;
    products.multiply_assign(&mut sum, &odd)?;
    products.multiply(&mut sum, &even, &even, Accumulate::Sub)?;
    products.inverse(&mut wide, &mut sum, 0)?;
    // The top row has wrapped onto row 0.
    wide[0] = ring.add(&wide[0], &ring.one());
    for (q, row) in q.chunks_exact_mut(half).zip(wide.chunks_exact(width).cycle().skip(1)) {
        q.clone_from_slice(&row[..half]);
    }
    ring.slices().neg(&mut q);
    drop((wide, sum));

    let mut rows = halve(ring, f, q, half)?;
    let mut wide = dense::zeros(ring, 2 * size)?;
    for (slot, row) in wide.chunks_exact_mut(width).zip(rows.chunks_exact(half)) {
        slot[..half].clone_from_slice(row);
    }
    let (mut numerator, mut sum) = (products.transform(shape, &wide)?, products.spectrum(shape)?);
    let (with_even, with_odd) = wide.split_at_mut(size);
    products.multiply(&mut sum, &numerator, &even, Accumulate::Set)?;
    products.inverse(with_even, &mut sum, size)?;
    products.multiply_assign(&mut numerator, &odd)?;
    products.inverse(with_odd, &mut numerator, size)?;
    let parts = with_even.chunks_exact(width).zip(with_odd.chunks_exact(width));
    for (row, (even, odd)) in rows.chunks_exact_mut(width).zip(parts) {
        for (pair, (even, odd)) in row.chunks_exact_mut(2).zip(even.iter().zip(odd)) {
            (pair[0], pair[1]) = (even.clone(), ring.neg(odd));
        }
    }
    Ok(rows)
}

/// The `r` with `f(r) = x mod x^len`, given `f(0) = 0` and `slope = 1 / f'(0)`.
///
/// Newton's step divides the error by `f'(r)`, which is `f(r)' / r'`.
pub(super) fn revert<R: PolyRing>(
    ring: &R,
    f: &[R::Elem],
    slope: R::Elem,
    len: usize,
) -> Result<Vec<R::Elem>> {
    let mut r = dense::padded(ring, &[ring.zero(), slope], len)?;
    let mut known = len.min(BRENT_KUNG_LEN);
    match dense::reciprocals(ring, known.saturating_sub(1)) {
        Ok(reciprocals) if known > 2 => lagrange(ring, &mut r[1..known], f, &reciprocals)?,
        Ok(_) | Err(Error::CharacteristicTooSmall { .. }) => known = 2,
        Err(error) => return Err(error),
    }
    while known < len {
        let next = len.min(2 * known);
        let (r, new) = r[..next].split_at_mut(known);
        let image = dense::padded(ring, &compose(ring, f, r, next)?, next)?;
        let step = quotient(
            ring,
            &dense::derivative(ring, r)?,
            &dense::derivative(ring, &image)?,
            new.len(),
        )?;
        ring.products().window(new, &image[known..], &step, 0)?;
        ring.slices().neg(new);
        known = next;
    }
    Ok(r)
}

/// Lagrange's formula: coefficient `k + 1` of the reversion is `[x^k] h^(k + 1) / (k + 1)`, for
/// `h = x / f`. Each is a dot product of a small power of `h` with a power of a large one.
fn lagrange<R: PolyRing>(
    ring: &R,
    out: &mut [R::Elem],
    f: &[R::Elem],
    reciprocals: &[R::Elem],
) -> Result<()> {
    let (len, quotient) = (out.len(), Truncation(out.len()));
    let mut power = inverse(ring, &f[1..], len)?;
    let h = quotient.prepare(ring, power.clone())?;
    let mut backwards = vec![dense::reversed(&power)?];
    while backwards.len() < len.isqrt() {
        power = quotient.times(ring, &power, &h)?;
        backwards.push(dense::reversed(&power)?);
    }
    let (step, mut large) = (quotient.prepare(ring, power.clone())?, vec![ring.one()]);
    for (k, out) in out.iter_mut().enumerate() {
        match (k / backwards.len(), k % backwards.len()) {
            (1, 0) => large = std::mem::take(&mut power),
            (2.., 0) => large = quotient.times(ring, &large, &step)?,
            _ => {}
        }
        *out = ring.slices().dot(&large, &backwards[k % backwards.len()][len - 1 - k..]);
    }
    ring.slices().mul(out, reciprocals);
    Ok(())
}
