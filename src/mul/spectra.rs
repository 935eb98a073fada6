//! [`Products`] for Z/n: spectra are images under a basis wherever that pays.

use polyntt_kernels::Word;
use polyntt_kernels::transform::Accumulate;

use super::basis::Basis;
use super::engine::{Engine, with_basis};
use super::method::{Primes, Transform};
use super::products::{Basecases, Form, PolyRing, Products, Shape, Spectrum};
use super::window::window;
use crate::memory::{self, Buffer, Shelved};
use crate::{Result, Zn};

impl PolyRing for Zn {
    #[inline]
    fn products(&self) -> impl Products<Self> {
        Transforms(self)
    }
}

/// Spectra as coefficients, on the engine's windows.
#[derive(Clone, Copy)]
struct Windows<'a>(&'a Zn);

impl Products<Zn> for Windows<'_> {
    fn base(&self) -> &Zn {
        self.0
    }

    fn window(&self, out: &mut [u64], a: &[u64], b: &[u64], start: usize) -> Result<()> {
        window(self.0, out, a, b, start)
    }
}

#[derive(Clone, Copy)]
struct Transforms<'a>(&'a Zn);

impl Products<Zn> for Transforms<'_> {
    fn base(&self) -> &Zn {
        self.0
    }

    fn window(&self, out: &mut [u64], a: &[u64], b: &[u64], start: usize) -> Result<()> {
        window(self.0, out, a, b, start)
    }

    fn matrix_product(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        shape: (usize, usize, usize),
    ) -> Result<()> {
        super::matrix::words(self.0, out, a, b, shape)
    }

    #[inline]
    fn basecases(&self) -> Option<&dyn Basecases<u64>> {
        Some(self.0)
    }

    fn transforms(&self, shape: Shape) -> bool {
        shape.len <= memory::MAX_LEN
            && Engine::of(self.0).profile.spectra_pay(shape.len, shape.terms)
    }

    fn spectrum(&self, shape: Shape) -> Result<Spectrum<u64>> {
        memory::check_len("the product's length", shape.len as u128)?;
        if !self.transforms(shape) {
            return Ok(Spectrum::coefficients(shape));
        }
        let profile = &Engine::of(self.0).profile;
        let transform = match shape {
            Shape { cyclic: true, len, terms } => profile.transform(len, terms, true),
            Shape { cyclic: false, len, terms } => profile.covering(len, terms, true),
        };
        let words = with_basis!(self.0, transform, basis => basis.image())?;
        Ok(Spectrum { shape, form: Form::Image { transform, words, is_sum: true } })
    }

    fn forward(&self, spectrum: &mut Spectrum<u64>, a: &[u64]) -> Result<()> {
        let Form::Image { transform, words, is_sum } = &mut spectrum.form else {
            return Windows(self.0).forward(spectrum, a);
        };
        *is_sum = false;
        with_basis!(self.0, *transform, basis => basis.forward(words.words_mut(), a))
    }

    fn double(&self, shape: Shape, half: &Spectrum<u64>, a: &[u64]) -> Result<Spectrum<u64>> {
        let mut spectrum = self.spectrum(shape)?;
        if let Form::Image { transform, words, is_sum } = &mut spectrum.form
            && let Form::Image { transform: known, words: half, is_sum: half_is_sum } = &half.form
            && *known == (Transform { len: transform.len / 2, ..*transform })
            // Modulo CRT primes, a sum stands for integers that `a` only agrees with modulo n.
            && (!half_is_sum || known.primes == Primes::Direct)
        {
            *is_sum = false;
            with_basis!(self.0, *transform, basis => basis.double(words.words_mut(), half.words(), a))?;
        } else {
            self.forward(&mut spectrum, a)?;
        }
        Ok(spectrum)
    }

    fn retain(&self, sum: &Spectrum<u64>) -> Result<Option<Spectrum<u64>>> {
        let Form::Image {
            transform: transform @ Transform { primes: Primes::Direct, .. },
            words,
            ..
        } = &sum.form
        else {
            return Ok(None);
        };
        let words = with_basis!(self.0, *transform, basis => basis.copy(words))?;
        let form = Form::Image { transform: *transform, words, is_sum: false };
        Ok(Some(Spectrum { shape: sum.shape, form }))
    }

    fn multiply(
        &self,
        sum: &mut Spectrum<u64>,
        a: &Spectrum<u64>,
        b: &Spectrum<u64>,
        mode: Accumulate,
    ) -> Result<()> {
        let Form::Image { transform, words, is_sum } = &mut sum.form else {
            return Windows(self.0).multiply(sum, a, b, mode);
        };
        *is_sum = true;
        let (a, b) = (operand(a, *transform), operand(b, *transform));
        with_basis!(self.0, *transform, basis => {
            basis.multiply(words.words_mut(), Some(a.words()), Some(b.words()), mode)
        })
    }

    fn multiply_assign(&self, a: &mut Spectrum<u64>, b: &Spectrum<u64>) -> Result<()> {
        let Form::Image { transform, words, is_sum } = &mut a.form else {
            return Windows(self.0).multiply_assign(a, b);
        };
        *is_sum = true;
        let b = operand(b, *transform);
        with_basis!(self.0, *transform, basis => {
            basis.multiply(words.words_mut(), None, Some(b.words()), Accumulate::Set)
        })
    }

    fn inverse(&self, out: &mut [u64], sum: &mut Spectrum<u64>, start: usize) -> Result<()> {
        let Form::Image { transform, words, is_sum } = &mut sum.form else {
            return Windows(self.0).inverse(out, sum, start);
        };
        debug_assert!(*is_sum, "an operand's values are too loose to invert");
        with_basis!(self.0, *transform, basis => basis.inverse(out, words.words_mut(), start, true))
    }
}

impl<W: Word> Basis<'_, W> {
    fn copy(&self, image: &Buffer) -> Result<Shelved> {
        let mut copy = self.image()?;
        copy.words_mut::<W>()[..self.image_len()]
            .copy_from_slice(&image.words()[..self.image_len()]);
        Ok(copy)
    }
}

fn operand(spectrum: &Spectrum<u64>, expected: Transform) -> &Buffer {
    match &spectrum.form {
        Form::Image { transform, words, .. } if *transform == expected => words,
        _ => unreachable!("spectra of one shape have one form"),
    }
}
