//! Windows of products that share their operands' transforms where those pay, and are plain
//! products elsewhere.

use polyntt_kernels::transform::Accumulate;

use super::dense;
use crate::mul::products::{Products, Shape, Spectrum};
use crate::ring::slices::Slices;
use crate::threads::Workers;
use crate::thresholds::poly::LEVEL_TRANSFORMS;
use crate::{PolyRing, Result};

/// A polynomial's transform, if transforms pay at its size.
pub(super) type Shared<E> = Option<Spectrum<E>>;

/// Coefficients with their image.
pub(super) type Operand<'a, E> = (&'a [E], &'a Shared<E>);

/// Products of one shape. Whether they wrap around is open, so callers ask only for windows that
/// wrapping does not reach.
pub(super) struct Cyclic<'a, R: PolyRing> {
    ring: &'a R,
    shape: Shape,
    transforms: bool,
    work: Shared<R::Elem>,
}

impl<'a, R: PolyRing> Cyclic<'a, R> {
    /// Modulo `x^n - 1`, for the least power of two `n >= len`.
    pub fn new(ring: &'a R, len: usize, terms: usize) -> Self {
        Self::with_shape(ring, Shape::cyclic(len.next_power_of_two(), terms))
    }

    pub fn with_shape(ring: &'a R, shape: Shape) -> Self {
        let transforms = shape.len >= ring.products().thresholds().transform
            && ring.products().transforms(shape);
        Self { ring, shape, transforms, work: None }
    }

    /// Makes these plain products unless `wanted`.
    pub fn only_if(self, wanted: bool) -> Self {
        Self { transforms: self.transforms && wanted, ..self }
    }

    pub fn len(&self) -> usize {
        self.shape.len
    }

    pub fn image(&self, a: &[R::Elem]) -> Result<Shared<R::Elem>> {
        self.doubled(&None, a)
    }

    /// As `image`, given the one at half the length.
    pub fn doubled(&self, half: &Shared<R::Elem>, a: &[R::Elem]) -> Result<Shared<R::Elem>> {
        match half {
            _ if !self.transforms => Ok(None),
            Some(half) => self.ring.products().double(self.shape, half, a).map(Some),
            None => self.ring.products().transform(self.shape, a).map(Some),
        }
    }

    fn work(&mut self) -> Result<&mut Spectrum<R::Elem>> {
        let work =
            self.work.take().map_or_else(|| self.ring.products().spectrum(self.shape), Ok)?;
        Ok(self.work.insert(work))
    }

    /// Fills `out` with the coefficients of `a b` from degree `start` on.
    pub fn window(
        &self,
        out: &mut [R::Elem],
        a: Operand<'_, R::Elem>,
        b: &[R::Elem],
        start: usize,
    ) -> Result<()> {
        let products = self.ring.products();
        match a.1 {
            Some(spectrum) => products.prepared_window(out, spectrum, b, start),
            None => products.window(out, a.0, b, start),
        }
    }

    /// As `window`, for two operands with images.
    pub fn shared_window(
        &mut self,
        out: &mut [R::Elem],
        a: Operand<'_, R::Elem>,
        b: Operand<'_, R::Elem>,
        start: usize,
    ) -> Result<()> {
        let products = self.ring.products();
        let (Some(a), Some(b)) = (a.1, b.1) else { return products.window(out, a.0, b.0, start) };
        let work = self.work()?;
        products.multiply(work, a, b, Accumulate::Set)?;
        products.inverse(out, work, start)
    }

    /// Fills `out` with the coefficients of `a b` from the cyclic length on, given the `low` ones,
    /// onto which they wrap.
    pub fn overflow(
        &mut self,
        out: &mut [R::Elem],
        a: Operand<'_, R::Elem>,
        b: Operand<'_, R::Elem>,
        low: &[R::Elem],
    ) -> Result<()> {
        if a.1.is_none() || b.1.is_none() {
            return self.shared_window(out, a, b, self.len());
        }
        self.shared_window(out, a, b, 0)?;
        self.ring.slices().sub(out, dense::low(low, out.len()));
        Ok(())
    }
}

/// The workers for independent products of length `len`.
pub(super) fn workers(len: usize) -> Workers {
    Workers::for_words(LEVEL_TRANSFORMS.saturating_mul(len))
}

/// `[f(0), f(1)]`, at the same time if there are workers.
pub(super) fn both<T: Send>(
    workers: Workers,
    f: impl Fn(usize) -> Result<T> + Sync,
) -> Result<[T; 2]> {
    let (first, second) = workers.join(|_| f(0), |_| f(1));
    Ok([first?, second?])
}
