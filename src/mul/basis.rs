//! Transforms of one length modulo each prime of a product, and the way back to the ring.
//!
//! An *image* holds one transform for each prime, one after another. Nothing here depends on
//! whether the primes are the modulus itself or CRT primes, except the last step of `emit`.

use polyntt_kernels::transform::Accumulate;
use polyntt_kernels::{Recombiner, Word, Words};

use super::crt::Bank;
use super::engine::Engine;
use super::method::MAX_BASIS;
use super::truncated::{self, Chunk, Integers, MIN_CHUNK, Source, Truncated};
use crate::memory::Shelved;
use crate::ntt::prime::Prime;
use crate::ntt::walk::Walk;
use crate::threads::{Split, Workers};
use crate::{Result, Zn};

#[derive(Clone, Copy)]
pub(crate) struct Basis<'a, W> {
    pub ring: &'a Zn,
    pub primes: &'a [Prime<W>],
    pub crt: Option<(&'a Bank<W>, &'a Recombiner)>,
    pub len: usize,
    negacyclic: bool,
    pub workers: Workers,
}

impl<'a, W: Word> Basis<'a, W> {
    pub fn new(
        ring: &'a Zn,
        primes: &'a [Prime<W>],
        crt: Option<(&'a Bank<W>, &'a Recombiner)>,
        len: usize,
    ) -> Self {
        Self { ring, primes, crt, len, negacyclic: false, workers: Workers::for_words(len) }
    }

    pub fn with_workers(self, workers: Workers) -> Self {
        Self { workers, ..self }
    }

    /// For products modulo `x^len + 1`, if `negacyclic`. The primes must serve twice the length.
    pub fn twisted(self, negacyclic: bool) -> Self {
        Self { negacyclic, ..self }
    }

    /// The words in an image.
    pub fn image_len(&self) -> usize {
        self.primes.len() * self.len
    }

    /// An image of zero.
    pub fn image(&self) -> Result<Shelved> {
        Engine::of(self.ring).shelf.take::<W>(self.image_len())
    }

    /// Each prime's transform, with its row of the image.
    pub fn rows<'d>(
        &self,
        image: &'d mut [W],
    ) -> impl Iterator<Item = Result<(Truncated<'a, W>, &'d mut [W])>> {
        let rows = self.primes.iter().zip(image.chunks_exact_mut(self.len));
        rows.map(|(prime, row)| {
            Ok((Truncated::twisted(prime, self.len, self.negacyclic, self.workers)?, row))
        })
    }

    fn source<'s, I>(&self, words: &'s [I]) -> Integers<'s, I> {
        Integers { words, large: self.crt.is_some() && self.ring.arithmetic().max() >> 50 != 0 }
    }

    /// Fills `image` with the transform of `a`.
    pub fn forward<I: Word>(&self, image: &mut [W], a: &[I]) -> Result<()> {
        let a = self.source(a);
        self.workers
            .enter(|| self.rows(image).try_for_each(|row| row.map(|(t, row)| t.forward(row, &a))))
    }

    /// As `forward`, given the cyclic image `half` of half the length.
    pub fn double<I: Word>(&self, image: &mut [W], half: &[W], a: &[I]) -> Result<()> {
        let len = self.len / 2;
        for (row, known) in self.rows(image).zip(half.chunks_exact(len)) {
            let (transform, row) = row?;
            row[..len].copy_from_slice(known);
            transform.forward_chunk(
                &mut row[len..],
                Chunk { offset: len, len, node: 1 },
                &self.source(a),
            );
        }
        Ok(())
    }

    /// Combines `out` with the product of two images, where `None` stands for `out` itself.
    pub fn multiply(
        &self,
        out: &mut [W],
        a: Option<&[W]>,
        b: Option<&[W]>,
        mode: Accumulate,
    ) -> Result<()> {
        for (i, row) in self.rows(out).enumerate() {
            let (transform, row) = row?;
            let [a, b] = [a, b].map(|factor| factor.map(|factor| &factor[i * self.len..]));
            transform.multiply(row, a, b, mode);
        }
        Ok(())
    }

    /// Fills `out` with the coefficients from `start` on of the image of a sum of products, which
    /// is destroyed. Over the integers they may be negative only if `signed`.
    pub fn inverse<I: Word>(
        &self,
        out: &mut [I],
        image: &mut [W],
        start: usize,
        signed: bool,
    ) -> Result<()> {
        self.invert(out, image, (start, signed), |transform, row| transform.inverse(row))
    }

    /// Fills `out` with the coefficients from `start` on of `a b`, as far as the transform holds it.
    pub fn product<I: Word>(&self, out: &mut [I], a: &[I], b: &[I], start: usize) -> Result<()> {
        let square = std::ptr::eq(a, b);
        let spare =
            if square { 0 } else { truncated::second_operand_len(self.len, a.len().max(b.len())) };
        let mut scratch = Engine::of(self.ring).pool.take::<W>(self.image_len() + spare)?;
        let (image, spare) = scratch.words().split_at_mut(self.image_len());
        let (a, b) = (self.source(a), self.source(b));
        self.invert(out, image, (start, self.negacyclic), |transform, row| {
            transform.product(row, spare, &a, (!square).then_some(&b as &dyn Source<W>));
        })
    }

    /// Fills `out` from the unscaled coefficients that `finish` leaves in each row of `image`.
    fn invert<I: Word>(
        &self,
        out: &mut [I],
        image: &mut [W],
        (start, signed): (usize, bool),
        mut finish: impl FnMut(Truncated<'_, W>, &mut [W]) + Send,
    ) -> Result<()> {
        self.workers.enter(move || {
            let mut scales = [0; MAX_BASIS];
            for (row, scale) in self.rows(image).zip(&mut scales) {
                let (transform, row) = row?;
                finish(transform, row);
                *scale = transform.scale();
            }
            self.emit(out, image, &scales, start, signed);
            Ok(())
        })
    }

    fn emit<I: Word>(
        &self,
        out: &mut [I],
        image: &mut [W],
        scales: &[u64],
        start: usize,
        signed: bool,
    ) {
        let Some((bank, recombiner)) = self.crt else {
            return self.workers.strips(
                (out, &image[start..]),
                16 * Walk::<W>::STRIP,
                &|_, (out, row), _| {
                    self.primes[0].kernel.store(I::erase_mut(out), row, scales[0]);
                },
            );
        };
        let (n, count) = (self.ring.arithmetic(), self.primes.len());
        let shift = if signed { self.primes[count - 1].p.get() / 2 } else { 0 };
        let offset = n.neg(n.mul(n.reduce(shift), recombiner.weight(count - 1)));
        let combine = |out: &mut [I], mut strips: [&mut [W]; MAX_BASIS], skip: usize| {
            bank.to_digits(&mut strips[..count], scales, shift);
            let digits: [Words<'_>; MAX_BASIS] =
                strips.map(|strip| W::erase(strip.get(skip..).unwrap_or(&[])));
            recombiner.combine(I::erase_mut(out), &digits[..count], offset);
        };

        // Digits are made on whole vectors, so a window that starts inside one has a head.
        let (skip, end) = (start % MIN_CHUNK, (start + out.len()).next_multiple_of(MIN_CHUNK));
        let mut rows =
            image.chunks_exact_mut(self.len).take(count).map(|row| &mut row[start - skip..end]);
        let rows: [&mut [W]; MAX_BASIS] = std::array::from_fn(|_| rows.next().unwrap_or_default());
        let (head, rows) = rows.split(skip.next_multiple_of(MIN_CHUNK));
        let (out_head, out) = out.split((MIN_CHUNK - skip) % MIN_CHUNK);
        if skip > 0 {
            combine(out_head, head, skip);
        }
        self.workers
            .strips((out, rows), Walk::<W>::STRIP, &|_, (out, strips), _| combine(out, strips, 0));
    }
}
