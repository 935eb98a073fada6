//! What a ring keeps between products, whatever its elements are.

use std::ops::Deref;
use std::sync::Arc;

use super::basis::{Basis, Input, Primes};
use super::profile::{Moduli, Profile, Transform};
use super::residues::WordCodec;
use crate::Result;
use crate::memory::{Pool, Shelf, Shelved};
use crate::threads::Workers;

/// The primes that a ring's profile offers.
pub(crate) trait Supply: Sync {
    fn primes(&self, moduli: Moduli) -> Primes<'_>;
}

/// The way between a ring's elements `E` and their residues modulo those primes.
pub(crate) trait Codec<E>: Supply {
    /// The words of *staging* that `read` needs for so many elements.
    fn staging_len(&self, _basis: &Basis<'_>, _count: usize) -> usize {
        0
    }

    /// `a` as the primes read it.
    fn read<'s>(&self, basis: &Basis<'_>, a: &'s [E], staging: &'s mut [u64]) -> impl Input + 's;

    /// Fills `out` with the coefficients from `start` on, given their residues in `image`, which is
    /// spoiled. Over the integers they may be negative only if `signed`.
    fn write(
        &self,
        basis: &Basis<'_>,
        out: &mut [E],
        image: &mut [u64],
        start: usize,
        signed: bool,
    );
}

pub(crate) struct Engine<C = WordCodec> {
    pub profile: Profile,
    pub pool: Pool,
    shelf: Arc<Shelf>,
    codec: C,
}

impl<C: Supply> Engine<C> {
    pub fn new(profile: Profile, codec: C) -> Self {
        Self { profile, pool: Pool::default(), shelf: Arc::default(), codec }
    }

    /// The basis for a transform from the profile, with its tables built.
    pub fn build(&self, transform: Transform) -> Result<RingBasis<'_, C>> {
        let basis = self.basis(transform);
        basis.build_tables().map(|()| basis)
    }

    /// The basis for a transform that has been built.
    pub fn basis(&self, Transform { moduli, len, negacyclic }: Transform) -> RingBasis<'_, C> {
        RingBasis { basis: Basis::new(self.codec.primes(moduli), len, negacyclic), engine: self }
    }
}

/// A basis for products over the engine's ring.
pub(crate) struct RingBasis<'a, C = WordCodec> {
    basis: Basis<'a>,
    engine: &'a Engine<C>,
}

impl<'a, C> Deref for RingBasis<'a, C> {
    type Target = Basis<'a>;

    fn deref(&self) -> &Basis<'a> {
        &self.basis
    }
}

impl<C> RingBasis<'_, C> {
    /// See [`Basis::with_workers`].
    pub fn with_workers(&self, workers: Workers) -> Self {
        Self { basis: self.basis.with_workers(workers), engine: self.engine }
    }

    /// Room for an image.
    pub fn image(&self) -> Result<Shelved> {
        self.engine.shelf.take::<u64>(self.image_len())
    }

    /// See [`Codec::staging_len`].
    pub fn staging_len<E>(&self, count: usize) -> usize
    where
        C: Codec<E>,
    {
        self.engine.codec.staging_len(self, count)
    }

    /// See [`Codec::read`].
    #[inline]
    pub fn read<'s, E>(&'s self, a: &'s [E], staging: &'s mut [u64]) -> impl Input + 's
    where
        C: Codec<E>,
    {
        self.engine.codec.read(self, a, staging)
    }

    /// See [`Codec::write`].
    pub fn write<E>(&self, out: &mut [E], image: &mut [u64], start: usize, signed: bool)
    where
        C: Codec<E>,
    {
        self.engine.codec.write(self, out, image, start, signed);
    }

    /// Makes `image` the operand `a`, given perhaps its cyclic image of `half` the length.
    pub fn transform<E>(&self, image: &mut [u64], half: Option<&[u64]>, a: &[E]) -> Result<()>
    where
        C: Codec<E>,
    {
        let len = self.staging_len(a.len());
        let mut staging = (len > 0).then(|| self.engine.pool.take::<u64>(len)).transpose()?;
        let a = self.read(a, staging.as_mut().map_or(&mut [], |staging| staging.words()));
        match half {
            Some(half) => self.double(image, half, &a),
            None => self.forward(image, &a),
        }
        Ok(())
    }

    /// Fills `out` with the coefficients from `start` on of `a b`, as far as the transform holds
    /// it.
    pub fn window<E>(&self, out: &mut [E], a: &[E], b: &[E], start: usize) -> Result<()>
    where
        C: Codec<E>,
    {
        let b = (!std::ptr::eq(a, b)).then_some(b);
        let space_len = self.product_space(a.len(), b.map(<[E]>::len));
        let staging = [a, b.unwrap_or(&[])].map(|x| self.staging_len(x.len()));
        let mut scratch = self
            .engine
            .pool
            .take::<u64>(staging.into_iter().fold(space_len, usize::saturating_add))?;
        let (space, rest) = scratch.words().split_at_mut(space_len);
        let (for_a, for_b) = rest.split_at_mut(staging[0]);
        self.product(space, &self.read(a, for_a), b.map(|b| self.read(b, for_b)).as_ref());
        self.write(out, space, start, self.negacyclic);
        Ok(())
    }

    /// As `window`, for the operand `a` in an image.
    pub fn prepared_window<E>(&self, out: &mut [E], a: &[u64], b: &[E], start: usize) -> Result<()>
    where
        C: Codec<E>,
    {
        let len = self.image_len().saturating_add(self.staging_len(b.len()));
        let mut scratch = self.engine.pool.take::<u64>(len)?;
        let (image, staging) = scratch.words().split_at_mut(self.image_len());
        self.times(image, &self.read(b, staging), a);
        self.write(out, image, start, true);
        Ok(())
    }
}
