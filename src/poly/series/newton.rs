//! Square roots, logarithms, exponentials and powers of series, unchecked.
//!
//! The square root and the exponential double their precision and carry their own inverse along,
//! half a step behind, so that each transform serves two or three products.

use super::quotient::{correct, inverse, quotient, recurrence};
use crate::mul::products::Products;
use crate::poly::cyclic::{Cyclic, Operand, Shared};
use crate::poly::dense::{self, high, low};
use crate::poly::few_terms;
use crate::ring::slices::Slices;
use crate::thresholds::poly::LOGARITHMIC_POWER;
use crate::{Error, PolyRing, Result, memory};

/// The inverse of a series that is known to `m` coefficients, itself known to `m / 2`.
struct Inverse<E> {
    g: Vec<E>,
    /// At length `m`.
    image: Shared<E>,
}

impl<E: Clone> Inverse<E> {
    fn new<R: PolyRing<Elem = E>>(ring: &R, f: &[E]) -> Result<Self> {
        let g = inverse(ring, f, f.len() / 2)?;
        Ok(Self { image: Cyclic::new(ring, f.len(), f.len()).image(&g)?, g })
    }

    /// Replaces `x`, of at most `m` coefficients, by `x / f`. Returns the products of length `2m`,
    /// which are plain if `x` is too short to need them.
    fn divide<'a, R: PolyRing<Elem = E>>(
        &mut self,
        ring: &'a R,
        cyclic: &mut Cyclic<'_, R>,
        f: Operand<'_, E>,
        x: &mut [E],
    ) -> Result<Cyclic<'a, R>> {
        let (m, half) = (f.0.len(), self.g.len());
        let wide = Cyclic::new(ring, 2 * m, 2 * m).only_if(x.len() > half);
        if x.len() > half {
            self.g = dense::padded(ring, &self.g, m)?;
            let ((g, new), mut error) = (self.g.split_at_mut(half), dense::zeros(ring, half)?);
            cyclic.shared_window(&mut error, (g, &self.image), f, half)?;
            correct(ring, cyclic, new, (g, &self.image), &mut error)?;
        }
        self.image = wide.image(&self.g)?;
        let dividend = memory::copied(x)?;
        wide.window(x, (&self.g, &self.image), &dividend, 0).map(|()| wide)
    }
}

/// The square root of `a` that starts with `root`, to `len` coefficients, given `1/2`.
pub(super) fn square_root<R: PolyRing>(
    ring: &R,
    a: &[R::Elem],
    [root, half]: [&R::Elem; 2],
    len: usize,
) -> Result<Vec<R::Elem>> {
    let (slices, weight) = (ring.slices(), ring.mul(&dense::invert(ring, root)?, half));
    let (mut s, limit) = (dense::padded(ring, a, len)?, ring.products().thresholds().square_root);
    let mut known = if len < limit + limit / 2 { len } else { limit };
    if let Some(constant) = s.first_mut() {
        *constant = root.clone();
    }
    short_square_root(ring, &mut s[..known], &weight);
    if known == len {
        return Ok(s);
    }
    let mut inverse = Inverse::new(ring, &s[..known])?;
    while known < len {
        // The new coefficients are (a - s^2) / 2s.
        let (s, new) = s[..len.min(2 * known)].split_at_mut(known);
        let (mut cyclic, mut square) =
            (Cyclic::new(ring, known, known), dense::zeros(ring, new.len())?);
        let image = cyclic.image(s)?;
        cyclic.overflow(&mut square, (s, &image), (s, &image), a)?;
        slices.sub(new, &square);
        slices.scale(new, half);
        inverse.divide(ring, &mut cyclic, (s, &image), new)?;
        known += new.len();
    }
    Ok(s)
}

/// Replaces `s` by its root a coefficient at a time, given `s[0]` and `weight = 1 / 2 s[0]`.
fn short_square_root<R: PolyRing>(ring: &R, s: &mut [R::Elem], weight: &R::Elem) {
    if let Some(kernels) = ring.products().basecases() {
        return kernels.series_square_root(s, weight);
    }
    for k in 1..s.len() {
        let rest =
            (1..k).fold(s[k].clone(), |rest, i| ring.sub(&rest, &ring.mul(&s[i], &s[k - i])));
        s[k] = ring.mul(&rest, weight);
    }
}

/// The integral of `a' / a`, to `len` coefficients.
pub(super) fn logarithm<R: PolyRing>(ring: &R, a: &[R::Elem], len: usize) -> Result<Vec<R::Elem>> {
    let Some(top) = len.checked_sub(1) else { return Ok(Vec::new()) };
    if let stride @ 2.. = few_terms::stride(ring, low(a, len)) {
        let short =
            logarithm(ring, &few_terms::deflated(low(a, len), stride)?, len.div_ceil(stride))?;
        return few_terms::inflated(ring, short, stride);
    }
    let mut out = dense::shifted(ring, &dense::reciprocals(ring, top)?, 1)?;
    ring.slices()
        .mul(&mut out[1..], &quotient(ring, &dense::derivative(ring, low(a, len))?, a, top)?);
    Ok(out)
}

/// `exp h` to `len` coefficients, for `h(0) = 0`.
///
/// With `D = x d/dx`, the exponential `f` satisfies `D f = f D h`. If `f` is right to `m` terms and
/// `q` is `D h` cut there, then `f q - D f` starts at `x^m`, and dividing it by `f` gives
/// `q - D log f`. The new coefficients are `f (h - log f)`.
pub(super) fn exponential<R: PolyRing>(
    ring: &R,
    h: &[R::Elem],
    len: usize,
) -> Result<Vec<R::Elem>> {
    let Some(top) = len.checked_sub(1) else { return Ok(Vec::new()) };
    if let Some(f) = few_terms::by_equation(ring, h, (None, ring.one()), len) {
        return Ok(f);
    }
    let (slices, limit) = (ring.slices(), ring.products().thresholds().exponential);
    let (reciprocals, h) = (dense::reciprocals(ring, top)?, low(h, len));
    let mut known = if len < limit + limit / 4 || h.len() <= limit / 4 { len } else { limit };
    // At first, k f[k] is the sum of slope[j] f[k - j].
    let mut slope = dense::padded(ring, h, h.len().max(1))?;
    dense::scale_by_integers(ring, &mut slope[1..])?;
    let mut f = dense::zeros(ring, len)?;
    f[0] = ring.one();
    slices.sub(&mut f[1..known], low(&slope[1..], known - 1));
    recurrence(ring, &mut f[1..known], &slope, &reciprocals)?;
    if known == len {
        return Ok(f);
    }
    let degrees = dense::shifted(ring, &dense::integers(ring, len / 2)?, 1)?;
    let mut inverse = Inverse::new(ring, &f[..known])?;
    while known < len {
        let (f, new) = f[..len.min(2 * known)].split_at_mut(known);
        let (count, q, mut cyclic) =
            (new.len(), low(&slope, known), Cyclic::new(ring, known, known));
        let (image, mut error) = (cyclic.image(f)?, dense::zeros(ring, count)?);
        new.clone_from_slice(&f[..count]);
        slices.mul(new, &degrees[..count]);
        let q_image = cyclic.image(q)?;
        cyclic.overflow(&mut error, (f, &image), (q, &q_image), new)?;
        let wide = inverse.divide(ring, &mut cyclic, (f, &image), &mut error)?;
        slices.add(&mut error, low(high(&slope, known), count));
        slices.mul(&mut error, &reciprocals[known - 1..][..count]);
        let image = wide.doubled(&image, f)?;
        wide.window(new, (f, &image), &error, 0)?;
        known += count;
    }
    Ok(f)
}

/// `a^exponent mod x^len`.
pub(super) fn power<R: PolyRing>(
    ring: &R,
    a: &[R::Elem],
    exponent: u64,
    len: usize,
) -> Result<Vec<R::Elem>> {
    let Some(bits) = exponent.checked_ilog2() else { return Ok(low(&[ring.one()], len).to_vec()) };
    let lowest = a.iter().position(|c| !ring.is_zero(c)).unwrap_or(len);
    let shift = (lowest as u128 * u128::from(exponent)).min(len as u128) as usize;
    let (a, len) = (low(high(a, lowest), len - shift), len - shift);
    if len == 0 {
        return Ok(Vec::new());
    }
    let whole = (a.len() as u128 - 1) * u128::from(exponent) + 1;
    let equation = (Some(&ring.integer(exponent)), ring.pow(&a[0], exponent));
    if exponent >= 4
        && let Some(f) = few_terms::by_equation(ring, a, equation, whole.min(len as u128) as usize)
    {
        return dense::shifted(ring, &f, shift);
    }
    // A short base has short powers, which are cheap.
    let is_long = whole > 8 * len as u128;
    if exponent >= LOGARITHMIC_POWER && is_long {
        let scaled = |mut log: Vec<_>| {
            ring.slices().scale(&mut log, &ring.integer(exponent));
            log
        };
        match logarithm(ring, a, len).and_then(|log| exponential(ring, &scaled(log), len)) {
            Ok(mut out) => {
                ring.slices().scale(&mut out, &ring.pow(&a[0], exponent));
                return dense::shifted(ring, &out, shift);
            }
            Err(error @ Error::OutOfMemory { .. }) => return Err(error),
            // Something is no unit, and squaring needs none.
            Err(_) => {}
        }
    }
    let times = |x: &[R::Elem], y: &[R::Elem]| {
        ring.products().window_vec(x, y, 0, len.min(x.len() + y.len() - 1))
    };
    let mut out = memory::copied(a)?;
    for bit in (0..bits).rev() {
        out = times(&out, &out)?;
        if exponent >> bit & 1 == 1 {
            out = times(&out, a)?;
        }
    }
    dense::shifted(ring, &out, shift)
}
