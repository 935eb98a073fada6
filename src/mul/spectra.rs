//! Spectra as images under a basis, for any ring that has an engine.

use polyntt_kernels::transform::Accumulate;

use super::products::Shape;
use crate::Result;
use crate::engine::cost::Uses;
use crate::engine::{Codec, Engine, Moduli, Transform};
use crate::memory::{self, Shelved};

/// A polynomial transformed under a basis. See [`super::products::Spectrum`].
#[derive(Debug)]
pub struct Image {
    transform: Transform,
    words: Shelved,
    is_sum: bool,
}

/// The transforms of polynomials with coefficients `E`. Each method is that of
/// [`Products`](super::products::Products) with its name.
pub trait Images<E> {
    fn transforms(&self, shape: Shape) -> bool;
    fn spectrum(&self, shape: Shape) -> Result<Image>;
    /// With `half`, this is `double`.
    fn forward(&self, image: &mut Image, half: Option<&Image>, a: &[E]) -> Result<()>;
    fn retain(&self, sum: &Image) -> Result<Option<Image>>;
    /// `None` stands for `sum` itself.
    fn multiply(&self, sum: &mut Image, a: Option<&Image>, b: &Image, mode: Accumulate);
    fn inverse(&self, out: &mut [E], sum: &mut Image, start: usize);
    fn prepared_window(&self, out: &mut [E], a: &Image, b: &[E], start: usize) -> Result<()>;
}

impl<E, C: Codec<E>> Images<E> for Engine<C> {
    fn transforms(&self, shape: Shape) -> bool {
        shape.len <= memory::MAX_LEN && self.profile.spectra_pay(shape.len, shape.terms)
    }

    fn spectrum(&self, Shape { len, cyclic, terms }: Shape) -> Result<Image> {
        let (_, transform) = match cyclic {
            true => self.profile.priced(len, terms, true, Uses::PRODUCT),
            false => self.profile.covering(len, terms, true),
        };
        Ok(Image { transform, words: self.build(transform)?.image()?, is_sum: true })
    }

    fn forward(&self, image: &mut Image, half: Option<&Image>, a: &[E]) -> Result<()> {
        let wanted = Transform { len: image.transform.len / 2, ..image.transform };
        let half = half.filter(|half| half.transform == wanted && !half.is_sum);
        image.is_sum = false;
        let basis = self.basis(image.transform);
        basis.transform(image.words.words_mut(), half.map(|half| half.words.words()), a)
    }

    fn retain(&self, sum: &Image) -> Result<Option<Image>> {
        if sum.transform.moduli != Moduli::Own {
            return Ok(None);
        }
        let basis = self.basis(sum.transform);
        let (mut words, len) = (basis.image()?, basis.image_len());
        basis.workers.copy::<u64>(&mut words.words_mut()[..len], &sum.words.words()[..len]);
        basis.to_operand(words.words_mut());
        Ok(Some(Image { transform: sum.transform, words, is_sum: false }))
    }

    fn multiply(&self, sum: &mut Image, a: Option<&Image>, b: &Image, mode: Accumulate) {
        let alike = a.into_iter().chain([b]).all(|other| other.transform == sum.transform);
        assert!(alike, "spectra of one shape have one form");
        sum.is_sum = true;
        let (basis, a) = (self.basis(sum.transform), a.map(|a| a.words.words()));
        basis.multiply(sum.words.words_mut(), a, b.words.words(), mode);
    }

    fn inverse(&self, out: &mut [E], sum: &mut Image, start: usize) {
        debug_assert!(sum.is_sum, "an operand's values are too loose to invert");
        let (basis, image) = (self.basis(sum.transform), sum.words.words_mut());
        basis.inverse(image);
        basis.write(out, image, start, true);
    }

    fn prepared_window(&self, out: &mut [E], a: &Image, b: &[E], start: usize) -> Result<()> {
        self.basis(a.transform).prepared_window(out, a.words.words(), b, start)
    }
}
