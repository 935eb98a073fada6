//! [`Products`] for Z/n: spectra are images under a basis wherever that pays.

use polyntt_kernels::WordsMut;
use polyntt_kernels::euclid::Basecases;
use polyntt_kernels::transform::Accumulate;

use super::products::{Evaluator, Form, PolyRing, Products, Shape, Spectrum, SquareRoot};
use super::window::window;
use crate::engine::cost::Uses;
use crate::engine::{Moduli, RingBasis, Transform};
use crate::ntt::coset::Coset;
use crate::thresholds::poly::Thresholds;
use crate::{Result, Zn, memory};

impl PolyRing for Zn {
    #[inline]
    fn products(&self) -> impl Products<Self> {
        Images(self)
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
struct Images<'a>(&'a Zn);

impl<'a> Images<'a> {
    /// The basis and the image of a spectrum that has them, which is about to become a sum or not.
    fn rewrite<'s>(
        &self,
        spectrum: &'s mut Spectrum<u64>,
        becomes_sum: bool,
    ) -> Option<(RingBasis<'a>, &'s mut [u64])> {
        let Form::Image { transform, words, is_sum } = &mut spectrum.form else { return None };
        *is_sum = becomes_sum;
        Some((self.0.engine().basis(*transform), words.words_mut()))
    }
}

impl Products<Zn> for Images<'_> {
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
        Some(&*self.0.kernels().basecases)
    }

    #[inline]
    fn is_field(&self) -> bool {
        self.0.is_field()
    }

    #[inline]
    fn thresholds(&self) -> &'static Thresholds {
        Thresholds::of(self.0.kernels().arithmetic)
    }

    fn square_root(&self) -> Option<SquareRoot<Zn>> {
        Some(Zn::sqrt)
    }

    fn coset(
        &self,
        points: &[u64],
        ratio: Option<&u64>,
    ) -> Result<Option<Box<dyn Evaluator<u64>>>> {
        Ok(Coset::find(self.0, points, ratio.copied())?.map(|coset| Box::new(coset) as _))
    }

    fn transforms(&self, shape: Shape) -> bool {
        shape.len <= memory::MAX_LEN && self.0.engine().profile.spectra_pay(shape.len, shape.terms)
    }

    fn spectrum(&self, shape @ Shape { len, cyclic, terms }: Shape) -> Result<Spectrum<u64>> {
        memory::check_len("the product's length", len as u128)?;
        if !self.transforms(shape) {
            return Ok(Spectrum::coefficients(shape));
        }
        let engine = self.0.engine();
        let (_, transform) = match cyclic {
            true => engine.profile.priced(len, terms, true, Uses::PRODUCT),
            false => engine.profile.covering(len, terms, true),
        };
        let words = engine.build(transform)?.image()?;
        Ok(Spectrum { shape, form: Form::Image { transform, words, is_sum: true } })
    }

    fn forward(&self, spectrum: &mut Spectrum<u64>, a: &[u64]) -> Result<()> {
        let Some((basis, image)) = self.rewrite(spectrum, false) else {
            return Windows(self.0).forward(spectrum, a);
        };
        basis.forward(image, &basis.source(a));
        Ok(())
    }

    fn double(&self, shape: Shape, half: &Spectrum<u64>, a: &[u64]) -> Result<Spectrum<u64>> {
        let mut spectrum = self.spectrum(shape)?;
        if let Form::Image { transform, .. } = spectrum.form
            && let Form::Image { transform: known, words: half, is_sum: false } = &half.form
            && *known == (Transform { len: transform.len / 2, ..transform })
            && let Some((basis, image)) = self.rewrite(&mut spectrum, false)
        {
            basis.double(image, half.words(), &basis.source(a));
        } else {
            self.forward(&mut spectrum, a)?;
        }
        Ok(spectrum)
    }

    fn retain(&self, sum: &Spectrum<u64>) -> Result<Option<Spectrum<u64>>> {
        let Form::Image { transform: transform @ Transform { moduli: Moduli::Own, .. }, .. } =
            sum.form
        else {
            return Ok(None);
        };
        let basis = self.0.engine().basis(transform);
        let (mut words, len) = (basis.image()?, basis.image_len());
        basis.workers.copy(&mut words.words_mut()[..len], &image(sum)[..len]);
        basis.to_operand(words.words_mut());
        Ok(Some(Spectrum {
            shape: sum.shape,
            form: Form::Image { transform, words, is_sum: false },
        }))
    }

    fn multiply(
        &self,
        sum: &mut Spectrum<u64>,
        a: &Spectrum<u64>,
        b: &Spectrum<u64>,
        mode: Accumulate,
    ) -> Result<()> {
        check_alike(sum, &[a, b]);
        let Some((basis, out)) = self.rewrite(sum, true) else {
            return Windows(self.0).multiply(sum, a, b, mode);
        };
        basis.multiply(out, Some(image(a)), image(b), mode);
        Ok(())
    }

    fn multiply_assign(&self, a: &mut Spectrum<u64>, b: &Spectrum<u64>) -> Result<()> {
        check_alike(a, &[b]);
        let Some((basis, out)) = self.rewrite(a, true) else {
            return Windows(self.0).multiply_assign(a, b);
        };
        basis.multiply(out, None, image(b), Accumulate::Set);
        Ok(())
    }

    fn inverse(&self, out: &mut [u64], sum: &mut Spectrum<u64>, start: usize) -> Result<()> {
        let is_operand = matches!(sum.form, Form::Image { is_sum: false, .. });
        debug_assert!(!is_operand, "an operand's values are too loose to invert");
        let Some((basis, image)) = self.rewrite(sum, true) else {
            return Windows(self.0).inverse(out, sum, start);
        };
        basis.inverse(image);
        basis.emit(WordsMut::U64(out), image, start, true);
        Ok(())
    }

    fn prepared_window(
        &self,
        out: &mut [u64],
        a: &Spectrum<u64>,
        b: &[u64],
        start: usize,
    ) -> Result<()> {
        let Form::Image { transform, .. } = a.form else {
            return Windows(self.0).prepared_window(out, a, b, start);
        };
        self.0.engine().basis(transform).prepared_window(out, image(a), b, start)
    }
}

fn check_alike(spectrum: &Spectrum<u64>, others: &[&Spectrum<u64>]) {
    let transform = |spectrum: &Spectrum<u64>| match spectrum.form {
        Form::Image { transform, .. } => Some(transform),
        Form::Coefficients(_) => None,
    };
    let alike = others.iter().all(|other| transform(other) == transform(spectrum));
    assert!(alike, "spectra of one shape have one form");
}

fn image(spectrum: &Spectrum<u64>) -> &[u64] {
    match &spectrum.form {
        Form::Image { words, .. } => words.words(),
        Form::Coefficients(_) => unreachable!("spectra of one shape have one form"),
    }
}

impl Evaluator<u64> for Coset {
    fn evaluate(&self, data: &mut [u64]) -> Result<()> {
        self.forward(data)
    }

    fn interpolate(&self, data: &mut [u64]) -> Result<()> {
        self.inverse(data)
    }
}
