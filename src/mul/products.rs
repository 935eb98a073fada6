//! The products that the toolbox asks of a ring: windows of one product, and sums of products in
//! the transform domain, where an operand is transformed once and used many times.

pub(crate) use polyntt_kernels::euclid::Basecases;
use polyntt_kernels::transform::Accumulate;

use super::bits::Packing;
use super::generic;
use super::spectra::{Image, Images};
use crate::ring::integers::Integers;
use crate::ring::slices::{Elementwise, Slices};
use crate::thresholds::poly::{GENERIC, Thresholds};
use crate::{Result, Ring, memory};

/// A ring whose polynomials can be multiplied, which is all that the toolbox needs.
///
/// For a ring of your own, `impl PolyRing for MyRing {}` is enough: products then use its element
/// operations, in `O(n log n log log n)` of them if 2 is a unit. To reach the SIMD engine, override
/// [`middle_product`](Self::middle_product).
pub trait PolyRing: Ring {
    /// Fills `out` with the coefficients of `a b` from degree `start` on, and zeros past its end.
    ///
    /// Every polynomial product in the toolbox is a call of this. If your elements stand for
    /// residues, or for a few of them, write it with the same method of [`Zn`](crate::Zn) or
    /// [`BigZn`](crate::BigZn). The toolbox passes only elements, in slices that may be empty or end
    /// in zeros.
    ///
    /// # Errors
    /// A coefficient is no element of the ring.
    ///
    /// ```
    /// use polyntt::{PolyRing, Result, Ring, Zn, poly::Poly};
    ///
    /// #[derive(Clone, PartialEq)]
    /// struct Mine(Zn);
    /// # impl Ring for Mine {
    /// #     type Elem = u64;
    /// #     fn zero(&self) -> u64 { 0 }
    /// #     fn one(&self) -> u64 { 1 }
    /// #     fn add(&self, a: &u64, b: &u64) -> u64 { self.0.add(a, b) }
    /// #     fn sub(&self, a: &u64, b: &u64) -> u64 { self.0.sub(a, b) }
    /// #     fn mul(&self, a: &u64, b: &u64) -> u64 { self.0.mul(a, b) }
    /// #     fn inv(&self, a: &u64) -> Result<u64> { self.0.inv(a) }
    /// # }
    ///
    /// impl PolyRing for Mine {
    ///     fn middle_product(&self, out: &mut [u64], a: &[u64], b: &[u64], start: usize) -> Result<()> {
    ///         self.0.middle_product(out, a, b, start)
    ///     }
    /// }
    ///
    /// let a = Poly::parse(&Mine(Zn::new(17)?), "x + 4")?;
    /// assert_eq!(a.pow(17)?.to_string(), "x^17 + 4");
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    fn middle_product(
        &self,
        out: &mut [Self::Elem],
        a: &[Self::Elem],
        b: &[Self::Elem],
        start: usize,
    ) -> Result<()> {
        self.slices().check("a", a)?;
        self.slices().check("b", b)?;
        self.products().unhooked_window(out, a, b, start)
    }

    /// Not part of the public interface: lets this crate's rings bring their transforms.
    #[doc(hidden)]
    fn products(&self) -> impl Products<Self> {
        Elementwise(self)
    }
}

/// What spectra that are used together must hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub(crate) len: usize,
    /// Whether products wrap around, modulo `x^len - 1`.
    pub(crate) cyclic: bool,
    /// The most coefficient products that are added to or subtracted from one output.
    pub(crate) terms: usize,
}

impl Shape {
    /// For products modulo `x^len - 1`, where `len` is a power of two. Longer operands wrap too.
    pub(crate) fn cyclic(len: usize, terms: usize) -> Self {
        debug_assert!(len.is_power_of_two());
        Self { len, cyclic: true, terms }
    }

    /// For products with at most `len` coefficients. The cost follows `len`.
    pub(crate) fn exact(len: usize, terms: usize) -> Self {
        Self { len, cyclic: false, terms }
    }
}

/// A polynomial in the form that the ring multiplies fastest.
///
/// It is an *operand* after `forward` or `double`, and a *sum* after `multiply`. Only operands may
/// be multiplied, because a sum may be an unreduced integer polynomial, and only sums inverted.
#[derive(Debug)]
pub struct Spectrum<E> {
    pub(crate) shape: Shape,
    form: Form<E>,
}

#[derive(Debug)]
enum Form<E> {
    /// Where transforms do not exist or do not pay: at most `len` coefficients.
    Coefficients(Vec<E>),
    Image(Image),
}

impl<E> Spectrum<E> {
    fn plain(&self) -> &[E] {
        match &self.form {
            Form::Coefficients(coefficients) => coefficients,
            Form::Image(_) => unreachable!("spectra of one shape have one form"),
        }
    }

    fn image(&self) -> &Image {
        match &self.form {
            Form::Image(image) => image,
            Form::Coefficients(_) => unreachable!("spectra of one shape have one form"),
        }
    }
}

/// A transform between coefficients and the values at some points, in place.
pub trait Evaluator<E>: Send + Sync {
    fn evaluate(&self, data: &mut [E]) -> Result<()>;
    fn interpolate(&self, data: &mut [E]) -> Result<()>;
}

/// Finds the smaller square root of an element of a field.
pub type SquareRoot<R> = fn(&R, &<R as Ring>::Elem) -> Result<<R as Ring>::Elem>;

/// Unchecked products over `R`. Operands are reduced, and may be empty or have leading zeros.
///
/// A ring needs only a good `window`. Without `images`, its spectra hold coefficients.
pub trait Products<R: Ring>: Copy + Sync {
    fn base(&self) -> &R;

    /// Fills `out` with the coefficients of `a b` from degree `start` on, and zeros past its end.
    /// This is the full, the low, the middle and the high product; if `a` is `b`, the square.
    fn window(
        &self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        start: usize,
    ) -> Result<()> {
        generic::window(self.base(), out, a, b, start)
    }

    /// As `window`, without a call of [`PolyRing::middle_product`].
    fn unhooked_window(
        &self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        start: usize,
    ) -> Result<()> {
        self.window(out, a, b, start)
    }

    /// The first `len` coefficients of `a b` from degree `start` on.
    fn window_vec(
        &self,
        a: &[R::Elem],
        b: &[R::Elem],
        start: usize,
        len: usize,
    ) -> Result<Vec<R::Elem>> {
        let mut out = memory::filled(self.base().zero(), len)?;
        self.window(&mut out, a, b, start).map(|()| out)
    }

    /// `a b`, with `a.len() + b.len() - 1` coefficients, or none if an operand has none.
    fn product(&self, a: &[R::Elem], b: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let len = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
        self.window_vec(a, b, 0, memory::check_len("the product's length", len as u128)?)
    }

    /// Fills the `rows` by `cols` matrix `out` with the product of `a`, `rows` by `inner`, and `b`,
    /// `inner` by `cols`. All three are dense and row-major.
    fn matrix_product(
        &self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        (rows, inner, cols): (usize, usize, usize),
    ) -> Result<()> {
        super::matrix::generic(self.base(), out, a, b, (rows, inner, cols))
    }

    /// Adds that product to `out`.
    fn add_matrix_product(
        &self,
        out: &mut [R::Elem],
        [a, b]: [&[R::Elem]; 2],
        shape: (usize, usize, usize),
    ) -> Result<()> {
        let mut product = memory::filled(self.base().zero(), out.len())?;
        self.matrix_product(&mut product, a, b, shape)?;
        self.base().slices().add(out, &product);
        Ok(())
    }

    /// The ring's own quadratic kernels, if it has any.
    fn basecases(&self) -> Option<&dyn Basecases<R::Elem>> {
        None
    }

    /// The ring's own transforms, if it has any.
    fn images(&self) -> Option<&dyn Images<R::Elem>> {
        None
    }

    /// The way to packed bits, if the ring is GF(2).
    fn packing(&self) -> Option<Packing<R::Elem>> {
        None
    }

    /// The ring as Z/n, if it is that.
    fn integers(&self) -> Option<&dyn Integers<R>> {
        None
    }

    /// Whether every element but zero is known to be a unit.
    fn is_field(&self) -> bool {
        false
    }

    /// Where the toolbox's quadratic methods end.
    fn thresholds(&self) -> &'static Thresholds {
        &GENERIC
    }

    /// The ring's own way to square roots, if it has one.
    fn square_root(&self) -> Option<SquareRoot<R>> {
        None
    }

    /// The ring's own transform at these distinct points, if they are a coset of roots of unity
    /// and it has one. There are at least two, and they have this `ratio` if they are a
    /// progression.
    fn coset(
        &self,
        _points: &[R::Elem],
        _ratio: Option<&R::Elem>,
    ) -> Result<Option<Box<dyn Evaluator<R::Elem>>>> {
        Ok(None)
    }

    /// Whether spectra of this shape are real transforms, and worth sharing between a few products.
    /// If not, `window` is the faster way to a part of a product.
    fn transforms(&self, shape: Shape) -> bool {
        self.images().is_some_and(|images| images.transforms(shape)) && self.packing().is_none()
    }

    /// Room for a spectrum, which `forward` or a product must set first.
    fn spectrum(&self, shape: Shape) -> Result<Spectrum<R::Elem>> {
        memory::check_len("the product's length", shape.len as u128)?;
        let form = match self.images() {
            Some(images) if images.transforms(shape) => Form::Image(images.spectrum(shape)?),
            _ => Form::Coefficients(Vec::new()),
        };
        Ok(Spectrum { shape, form })
    }

    /// Makes `spectrum` the operand `a`.
    fn forward(&self, spectrum: &mut Spectrum<R::Elem>, a: &[R::Elem]) -> Result<()> {
        match (&mut spectrum.form, self.images()) {
            (Form::Image(image), Some(images)) => images.forward(image, None, a),
            _ => accumulate(self.base(), spectrum, a, Accumulate::Set),
        }
    }

    /// The operand `a` in a new spectrum.
    fn transform(&self, shape: Shape, a: &[R::Elem]) -> Result<Spectrum<R::Elem>> {
        let mut spectrum = self.spectrum(shape)?;
        self.forward(&mut spectrum, a).map(|()| spectrum)
    }

    /// As `transform` for a cyclic shape, given the operand `half` that equals `a` at half
    /// that length. Costs half as much where `half` can be reused.
    fn double(
        &self,
        shape: Shape,
        half: &Spectrum<R::Elem>,
        a: &[R::Elem],
    ) -> Result<Spectrum<R::Elem>> {
        let mut spectrum = self.spectrum(shape)?;
        match (&mut spectrum.form, &half.form, self.images()) {
            (Form::Image(image), Form::Image(half), Some(images)) => {
                images.forward(image, Some(half), a)?;
            }
            _ => self.forward(&mut spectrum, a)?,
        }
        Ok(spectrum)
    }

    /// A copy of `sum` as the operand that it will invert to, if the ring has that for free.
    fn retain(&self, sum: &Spectrum<R::Elem>) -> Result<Option<Spectrum<R::Elem>>> {
        let (Form::Image(image), Some(images)) = (&sum.form, self.images()) else {
            return Ok(None);
        };
        Ok(images
            .retain(image)?
            .map(|image| Spectrum { shape: sum.shape, form: Form::Image(image) }))
    }

    /// Sets `sum` to, or adds or subtracts, the product of two operands of its shape.
    fn multiply(
        &self,
        sum: &mut Spectrum<R::Elem>,
        a: &Spectrum<R::Elem>,
        b: &Spectrum<R::Elem>,
        mode: Accumulate,
    ) -> Result<()> {
        let (Form::Image(image), Some(images)) = (&mut sum.form, self.images()) else {
            return accumulate(self.base(), sum, &self.product(a.plain(), b.plain())?, mode);
        };
        images.multiply(image, Some(a.image()), b.image(), mode);
        Ok(())
    }

    /// Sets `sum` to `a[0] b[0] + a[1] b[1]`.
    fn multiply_pairs(
        &self,
        sum: &mut Spectrum<R::Elem>,
        a: [&Spectrum<R::Elem>; 2],
        b: [&Spectrum<R::Elem>; 2],
    ) -> Result<()> {
        self.multiply(sum, a[0], b[0], Accumulate::Set)?;
        self.multiply(sum, a[1], b[1], Accumulate::Add)
    }

    /// Turns the operand `a` into the sum `a b`.
    fn multiply_assign(&self, a: &mut Spectrum<R::Elem>, b: &Spectrum<R::Elem>) -> Result<()> {
        let (Form::Image(image), Some(images)) = (&mut a.form, self.images()) else {
            let product = self.product(a.plain(), b.plain())?;
            return accumulate(self.base(), a, &product, Accumulate::Set);
        };
        images.multiply(image, None, b.image(), Accumulate::Set);
        Ok(())
    }

    /// Fills `out` with the coefficients of `sum` from degree `start` on, all below the shape's
    /// length. The spectrum is spoiled until it is set again.
    fn inverse(
        &self,
        out: &mut [R::Elem],
        sum: &mut Spectrum<R::Elem>,
        start: usize,
    ) -> Result<()> {
        match (&mut sum.form, self.images()) {
            (Form::Image(image), Some(images)) => images.inverse(out, image, start),
            _ => read(self.base(), out, sum.plain(), start),
        }
        Ok(())
    }

    /// Fills `out` with the coefficients from degree `start` on of the operand `a` times `b`.
    fn prepared_window(
        &self,
        out: &mut [R::Elem],
        a: &Spectrum<R::Elem>,
        b: &[R::Elem],
        start: usize,
    ) -> Result<()> {
        if let (Form::Image(image), Some(images)) = (&a.form, self.images()) {
            return images.prepared_window(out, image, b, start);
        }
        let mut sum = self.transform(a.shape, b)?;
        self.multiply_assign(&mut sum, a)?;
        self.inverse(out, &mut sum, start)
    }
}

impl<R: PolyRing> Products<R> for Elementwise<'_, R> {
    fn base(&self) -> &R {
        self.0
    }

    fn window(
        &self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        start: usize,
    ) -> Result<()> {
        self.0.middle_product(out, a, b, start)
    }

    fn unhooked_window(
        &self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        start: usize,
    ) -> Result<()> {
        generic::window(self.0, out, a, b, start)
    }
}

/// Fills `out` from `coefficients[start..]`, and with zeros where they end.
pub(crate) fn read<R: Ring>(ring: &R, out: &mut [R::Elem], coefficients: &[R::Elem], start: usize) {
    let available = coefficients.get(start..).unwrap_or(&[]);
    let (copied, rest) = out.split_at_mut(available.len().min(out.len()));
    copied.clone_from_slice(&available[..copied.len()]);
    rest.fill(ring.zero());
}

/// Combines a spectrum that holds coefficients with `a`, wrapped to its length.
fn accumulate<R: Ring>(
    ring: &R,
    spectrum: &mut Spectrum<R::Elem>,
    a: &[R::Elem],
    mode: Accumulate,
) -> Result<()> {
    let Form::Coefficients(sum) = &mut spectrum.form else {
        unreachable!("spectra of one shape have one form")
    };
    if mode == Accumulate::Set {
        sum.clear();
    }
    let len = a.len().min(spectrum.shape.len).max(sum.len());
    sum.try_reserve(len - sum.len()).map_err(|_| memory::out_of_memory::<R::Elem>(len))?;
    sum.resize(len, ring.zero());
    for row in a.chunks(spectrum.shape.len.max(1)).take_while(|_| len > 0) {
        match mode {
            Accumulate::Sub => ring.slices().sub(sum, row),
            _ => ring.slices().add(sum, row),
        }
    }
    Ok(())
}
