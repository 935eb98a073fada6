//! What Z/n brings to products: its kernels, and its engine.

use polyntt_kernels::euclid::Basecases;
use polyntt_kernels::vectors::Vectors;

use super::bits::{Bits, Packing};
use super::karatsuba::Basecase;
use super::products::{Evaluator, PolyRing, Products, SquareRoot};
use super::spectra::Images;
use super::window::{OnEngine, window};
use crate::engine::{Engine, WordCodec};
use crate::ntt::coset::Coset;
use crate::ring::integers::Integers;
use crate::thresholds::poly::{SPARSE_WORD_TERMS, Thresholds};
use crate::{Result, Word, Zn};

#[inline]
pub(super) fn packing<W: Word>(ring: &Zn) -> Option<Packing<W>> {
    (ring.modulus() == 2).then(|| Packing::new(Bits::on(ring.platform())))
}

impl<W: Word> OnEngine<W> for Zn {
    type Codec = WordCodec;

    const SPARSE_TERMS: usize = SPARSE_WORD_TERMS;

    #[inline]
    fn engine(&self) -> &Engine {
        self.engine()
    }

    #[inline]
    fn basecase(&self) -> impl Basecase<W> {
        let karatsuba_len = self.engine().profile.schoolbook.karatsuba_len;
        Quadratic { vectors: self.vectors(), karatsuba_len }
    }

    #[inline(always)]
    fn try_short(&self, out: &mut [W], long: &[W], short: &[W], start: usize) -> bool {
        super::short::try_window(self, out, long, short, start)
    }

    #[inline]
    fn packing(&self) -> Option<Packing<W>> {
        packing(self)
    }

    fn add_scaled(&self, x: &mut [W], y: &[W], &c: &W) {
        self.vectors().add_scaled(x, y, c.into());
    }

    fn with_scratch(&self, len: usize, f: impl FnOnce(&mut [W]) -> Result<()>) -> Result<()> {
        let (mut few, mut scratch) = ([W::default(); 8], None);
        f(match few.get_mut(..len) {
            Some(few) => few,
            None => scratch.insert(self.engine().pool.take::<W>(len)?).words(),
        })
    }
}

struct Quadratic<'a, W> {
    vectors: &'a dyn Vectors<W>,
    karatsuba_len: usize,
}

impl<W> Basecase<W> for Quadratic<'_, W> {
    fn karatsuba_len(&self) -> usize {
        self.karatsuba_len
    }

    fn add(&self, x: &mut [W], y: &[W]) {
        self.vectors.add(x, y);
    }

    fn sub(&self, x: &mut [W], y: &[W]) {
        self.vectors.sub(x, y);
    }

    fn schoolbook(&self, out: &mut [W], long: &[W], short: &[W], start: usize) {
        self.vectors.schoolbook(out, short, long, start);
    }
}

impl PolyRing for Zn {
    #[inline]
    fn products(&self) -> impl Products<Self> {
        OnKernels(self)
    }
}

#[derive(Clone, Copy)]
struct OnKernels<'a>(&'a Zn);

impl Products<Zn> for OnKernels<'_> {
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

    fn add_matrix_product(
        &self,
        out: &mut [u64],
        factors: [&[u64]; 2],
        shape: (usize, usize, usize),
    ) -> Result<()> {
        super::matrix::add_words(self.0, out, factors, shape)
    }

    #[inline]
    fn basecases(&self) -> Option<&dyn Basecases<u64>> {
        Some(&*self.0.kernels().basecases)
    }

    #[inline]
    fn images(&self) -> Option<&dyn Images<u64>> {
        Some(self.0.engine())
    }

    #[inline]
    fn packing(&self) -> Option<Packing<u64>> {
        packing(self.0)
    }

    fn integers(&self) -> Option<&dyn Integers<Zn>> {
        Some(self.0)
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
}

impl Evaluator<u64> for Coset {
    fn evaluate(&self, data: &mut [u64]) -> Result<()> {
        self.forward(data)
    }

    fn interpolate(&self, data: &mut [u64]) -> Result<()> {
        self.inverse(data)
    }
}

impl crate::ntt::Convolve for Zn {
    fn window(&self, out: &mut [u64], a: &[u64], b: &[u64], start: usize) -> Result<()> {
        window(self, out, a, b, start)
    }
}
