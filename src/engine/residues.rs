//! What a ring Z/n keeps between products, and the way between its residues and images.

use std::ops::Deref;
use std::slice;
use std::sync::{Arc, OnceLock};

use polyntt_kernels::transform::{AnyKernel, Source};
use polyntt_kernels::{Kernels, Modulus, Platform, Recombiner, Word, Words, WordsMut};

use super::basis::{Basis, Primes};
use super::crt::Bank;
use super::prime::Prime;
use super::profile::{MAX_MODULI, Moduli, Profile, Transform};
use super::truncated::MIN_CHUNK;
use super::walk::Walk;
use crate::Result;
use crate::memory::{Pool, Shelf, Shelved};
use crate::threads::{Split, Workers};

pub(crate) struct Engine {
    pub profile: Profile,
    pub pool: Pool,
    n: Modulus,
    platform: Platform,
    recombiner: Arc<dyn Recombiner>,
    shelf: Arc<Shelf>,
    own: Option<Own>,
    bank: OnceLock<Arc<Bank>>,
}

/// The modulus as a transform prime.
enum Own {
    Narrow(Box<Prime<u32>>),
    Wide(Box<Prime<u64>>),
}

impl Engine {
    /// If `n` is an odd prime, `root` is a root of unity of the largest two-power order.
    pub fn new(n: Modulus, platform: Platform, kernels: &Kernels, root: Option<u64>) -> Self {
        let own = root.map(|root| (AnyKernel::new(n, platform), root));
        Self {
            profile: Profile::new(n, own.as_ref().map(|(kernel, _)| kernel), platform),
            pool: Pool::default(),
            n,
            platform,
            recombiner: kernels.recombiner.clone(),
            shelf: Arc::default(),
            own: own.map(|(kernel, root)| match kernel {
                AnyKernel::Narrow(kernel) => {
                    Own::Narrow(Prime::new(n.get(), root, kernel, None).into())
                }
                AnyKernel::Wide(kernel) => {
                    Own::Wide(Prime::new(n.get(), root, kernel, None).into())
                }
            }),
            bank: OnceLock::new(),
        }
    }

    /// The basis for a transform from the profile, with its tables built.
    pub fn build(&self, transform: Transform) -> Result<RingBasis<'_>> {
        let basis = self.basis(transform);
        basis.build_tables().map(|()| basis)
    }

    /// The basis for a transform that has been built.
    pub fn basis(&self, Transform { moduli, len, negacyclic }: Transform) -> RingBasis<'_> {
        let bank = || self.bank.get_or_init(|| Bank::get(self.platform));
        let primes = match (moduli, &self.own) {
            (Moduli::Narrow(count), _) => Primes::Narrow(&bank().narrow[..count]),
            (Moduli::Wide(count), _) => Primes::Wide(&bank().wide[..count]),
            (Moduli::Own, Some(Own::Narrow(prime))) => Primes::Narrow(slice::from_ref(prime)),
            (Moduli::Own, Some(Own::Wide(prime))) => Primes::Wide(slice::from_ref(prime)),
            (Moduli::Own, None) => unreachable!("the profile offers only primes"),
        };
        RingBasis {
            basis: Basis::new(primes, len, negacyclic),
            engine: self,
            is_own: moduli == Moduli::Own,
        }
    }
}

/// A basis for products modulo the engine's `n`.
#[derive(Clone, Copy)]
pub(crate) struct RingBasis<'a> {
    basis: Basis<'a>,
    engine: &'a Engine,
    is_own: bool,
}

impl<'a> Deref for RingBasis<'a> {
    type Target = Basis<'a>;

    fn deref(&self) -> &Basis<'a> {
        &self.basis
    }
}

impl RingBasis<'_> {
    /// See [`Basis::with_workers`].
    pub fn with_workers(self, workers: Workers) -> Self {
        Self { basis: self.basis.with_workers(workers), ..self }
    }

    /// Room for an image.
    pub fn image(&self) -> Result<Shelved> {
        self.engine.shelf.take::<u64>(self.image_len())
    }

    /// Residues as the primes read them.
    #[inline]
    pub fn source<'s, W: Word>(&self, a: &'s [W]) -> Source<'s> {
        match W::erase(a) {
            Words::U64(a) if !self.is_own && self.engine.n.max() >> 50 != 0 => Source::Unreduced(a),
            words => Source::Reduced(words),
        }
    }

    /// Fills `out` with the coefficients from `start` on of `a b`, as far as the transform holds
    /// it.
    pub fn window<W: Word>(&self, out: &mut [W], a: &[W], b: &[W], start: usize) -> Result<()> {
        let (a, b) = (self.source(a), (!std::ptr::eq(a, b)).then(|| self.source(b)));
        let mut space = self.engine.pool.take::<u64>(self.product_space(&a, b.as_ref()))?;
        self.product(space.words(), &a, b.as_ref());
        self.emit(W::erase_mut(out), space.words(), start, self.negacyclic);
        Ok(())
    }

    /// As `window`, for the operand `a` in an image.
    pub fn prepared_window<W: Word>(
        &self,
        out: &mut [W],
        a: &[u64],
        b: &[W],
        start: usize,
    ) -> Result<()> {
        let mut image = self.engine.pool.take::<u64>(self.image_len())?;
        self.times(image.words(), &self.source(b), a);
        self.emit(W::erase_mut(out), image.words(), start, true);
        Ok(())
    }

    /// Fills `out` with the coefficients from `start` on, given their residues in `image`, which is
    /// spoiled. Over the integers they may be negative only if `signed`.
    pub fn emit(&self, out: WordsMut<'_>, image: &mut [u64], start: usize, signed: bool) {
        match self.primes {
            _ if self.is_own => self.store(out, image, start),
            Primes::Narrow(primes) => self.recombine(primes, out, image, (start, signed)),
            Primes::Wide(primes) => self.recombine(primes, out, image, (start, signed)),
        }
    }

    fn recombine<W: Word>(
        &self,
        primes: &[Prime<W>],
        out: WordsMut<'_>,
        image: &mut [u64],
        (start, signed): (usize, bool),
    ) {
        let (n, last, mut weights) = (self.engine.n, primes.len() - 1, [1; MAX_MODULI]);
        for i in 0..last {
            weights[i + 1] = n.mul(weights[i], n.reduce(primes[i].p.get()));
        }
        let shift = if signed { primes[last].p.get() / 2 } else { 0 };
        let offset = n.neg(n.mul(n.reduce(shift), weights[last]));
        let combine = |out: WordsMut<'_>, mut strips: [&mut [W]; MAX_MODULI], skip: usize| {
            Basis::to_digits(primes, &mut strips, shift);
            let digits = strips.map(|strip| W::erase(strip.get(skip..).unwrap_or(&[])));
            self.engine.recombiner.combine(out, &digits[..=last], &weights, offset);
        };

        // Digits are made on whole vectors, so a window that starts inside one has a head.
        let (skip, end) = (start % MIN_CHUNK, (start + out.len()).next_multiple_of(MIN_CHUNK));
        let (head, rows) =
            self.strips(image, start - skip..end).split(skip.next_multiple_of(MIN_CHUNK));
        let (out_head, out) = out.split((MIN_CHUNK - skip) % MIN_CHUNK);
        if skip > 0 {
            combine(out_head, head, skip);
        }
        self.workers
            .strips((out, rows), Walk::<W>::STRIP, &|_, (out, strips), _| combine(out, strips, 0));
    }
}
