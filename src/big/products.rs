//! What a [`BigZn`] brings to products: sums that are reduced once, and its engine.
//!
//! A transform prime's own transform is not used for products. It costs about as much for each
//! point as those modulo all the small primes together, and it cannot be truncated.

use num_bigint::BigUint;

use super::codec::LimbCodec;
use super::slices::Lazy;
use super::{BigZn, Plan, Residue, Root};
use crate::engine::Engine;
use crate::mul::karatsuba::Basecase;
use crate::mul::products::{Evaluator, PolyRing, Products};
use crate::mul::spectra::Images;
use crate::mul::window::{OnEngine, relevant, window};
use crate::ring::integers::Integers;
use crate::ring::slices::Slices;
use crate::thresholds::big::{UNPRICED_LEN, toolbox};
use crate::thresholds::poly::{SPARSE_LIMB_TERMS, Thresholds};
use crate::{Result, Ring, int, memory, mul};

impl PolyRing for BigZn {
    #[inline]
    fn products(&self) -> impl Products<Self> {
        Lazy(self)
    }
}

impl Integers<Self> for BigZn {
    fn n(&self) -> BigUint {
        self.modulus().clone()
    }

    fn factors(&self) -> Vec<(BigUint, u32)> {
        vec![(self.n(), 1)]
    }

    fn quotient_ring(&self, m: &BigUint) -> Result<Self> {
        Self::new(m)?.with_backend(self.backend())
    }

    fn number(&self, a: &Residue) -> BigUint {
        a.into()
    }

    fn element(&self, x: &BigUint) -> Residue {
        (&(x % self.modulus())).into()
    }
}

impl Products<BigZn> for Lazy<'_> {
    fn base(&self) -> &BigZn {
        self.0
    }

    fn window(
        &self,
        out: &mut [Residue],
        a: &[Residue],
        b: &[Residue],
        start: usize,
    ) -> Result<()> {
        match self.0.engine() {
            Some(engine) => window(&WithEngine { ring: self.0, engine }, out, a, b, start),
            None => by_integers(self.0, out, a, b, start),
        }
    }

    fn matrix_product(
        &self,
        out: &mut [Residue],
        a: &[Residue],
        b: &[Residue],
        shape: (usize, usize, usize),
    ) -> Result<()> {
        mul::matrix::by_sums(self.0, out, a, b, shape)
    }

    fn images(&self) -> Option<&dyn Images<Residue>> {
        self.0.engine().map(|engine| engine as _)
    }

    fn integers(&self) -> Option<&dyn Integers<BigZn>> {
        Some(self.0)
    }

    fn thresholds(&self) -> &'static Thresholds {
        toolbox(self.0.width())
    }

    fn coset(
        &self,
        points: &[Residue],
        ratio: Option<&Residue>,
    ) -> Result<Option<Box<dyn Evaluator<Residue>>>> {
        let (field, len) = (self.0, points.len());
        let Some(ratio) = ratio
            .filter(|&ratio| len.is_power_of_two() && field.pow(ratio, len as u64) == field.one())
        else {
            return Ok(None);
        };
        let builder = Plan::builder(field, len).root(Root::Given(ratio.clone()));
        Ok(Some(Box::new(builder.coset(points[0].clone()).build()?)))
    }
}

impl Plan {
    fn on_limbs(&self, data: &mut [Residue], f: fn(&Self, &mut [u64]) -> Result<()>) -> Result<()> {
        let mut limbs = self.ring().arithmetic().flattened(data)?;
        f(self, &mut limbs).map(|()| self.ring().arithmetic().unflatten(data, &limbs))
    }
}

impl Evaluator<Residue> for Plan {
    fn evaluate(&self, data: &mut [Residue]) -> Result<()> {
        self.on_limbs(data, Self::forward)
    }

    fn interpolate(&self, data: &mut [Residue]) -> Result<()> {
        self.on_limbs(data, Self::inverse)
    }
}

/// For a modulus past the engine's: a product over the integers, by Kronecker's substitution.
fn by_integers(
    ring: &BigZn,
    out: &mut [Residue],
    a: &[Residue],
    b: &[Residue],
    start: usize,
) -> Result<()> {
    let (long, short, start) = relevant(a, b, start, out.len()).unwrap_or_default();
    let (arithmetic, width) = (ring.arithmetic(), ring.width());
    if short.len().min(out.len()) <= UNPRICED_LEN {
        schoolbook(ring, out, long, short, start);
        return Ok(());
    }
    let len = long.len() + short.len() - 1;
    let mut product = memory::filled(0, len.saturating_mul(width))?;
    let (long, short) = (arithmetic.flattened(long)?, arithmetic.flattened(short)?);
    int::limbs::poly_product_mod(&mut product, &long, &short, arithmetic.n.limbs())?;
    out.fill(Residue::default());
    arithmetic.unflatten(out, &product[start * width..]);
    Ok(())
}

/// See [`Basecase::schoolbook`].
fn schoolbook(
    ring: &BigZn,
    out: &mut [Residue],
    long: &[Residue],
    short: &[Residue],
    start: usize,
) {
    for (k, out) in (start..).zip(out) {
        let first = (k + 1).saturating_sub(long.len()).min(short.len());
        let pairs = short[first..].iter().zip(long[..long.len().min(k + 1)].iter().rev());
        *out = ring.arithmetic().sum(&Residue::default(), pairs);
    }
}

#[derive(Clone, Copy)]
struct WithEngine<'a> {
    ring: &'a BigZn,
    engine: &'a Engine<LimbCodec>,
}

impl OnEngine<Residue> for WithEngine<'_> {
    type Codec = LimbCodec;

    const SPARSE_TERMS: usize = SPARSE_LIMB_TERMS;

    fn engine(&self) -> &Engine<LimbCodec> {
        self.engine
    }

    fn basecase(&self) -> impl Basecase<Residue> {
        *self
    }

    fn try_short(
        &self,
        out: &mut [Residue],
        long: &[Residue],
        short: &[Residue],
        start: usize,
    ) -> bool {
        let is_short = short.len().min(out.len()) <= self.engine.profile.schoolbook.unrivalled_len;
        is_short.then(|| self.schoolbook(out, long, short, start)).is_some()
    }

    fn add_scaled(&self, x: &mut [Residue], y: &[Residue], c: &Residue) {
        self.ring.slices().add_scaled(x, y, c);
    }

    fn with_scratch(&self, len: usize, f: impl FnOnce(&mut [Residue]) -> Result<()>) -> Result<()> {
        f(&mut memory::filled(Residue::default(), len)?)
    }
}

impl Basecase<Residue> for WithEngine<'_> {
    fn karatsuba_len(&self) -> usize {
        self.engine.profile.schoolbook.karatsuba_len
    }

    fn add(&self, x: &mut [Residue], y: &[Residue]) {
        self.ring.slices().add(x, y);
    }

    fn sub(&self, x: &mut [Residue], y: &[Residue]) {
        self.ring.slices().sub(x, y);
    }

    fn schoolbook(&self, out: &mut [Residue], long: &[Residue], short: &[Residue], start: usize) {
        schoolbook(self.ring, out, long, short, start);
    }
}
