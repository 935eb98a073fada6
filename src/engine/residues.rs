//! The primes of a ring Z/n, and the way between its residues and images.

use std::slice;
use std::sync::{Arc, OnceLock};

use polyntt_kernels::transform::{AnyKernel, Source};
use polyntt_kernels::{Kernels, Modulus, Platform, Recombiner, Word, Words, WordsMut};

use super::basis::{Basis, Input, Primes};
use super::crt::Bank;
use super::prime::Prime;
use super::profile::{MAX_MODULI, Moduli, Profile};
use super::ring::{Codec, Engine, Supply};
use super::truncated::MIN_CHUNK;
use super::walk::Walk;
use crate::threads::Split;

pub(crate) struct WordCodec {
    n: Modulus,
    platform: Platform,
    recombiner: Arc<dyn Recombiner>,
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
    pub fn modulo(n: Modulus, platform: Platform, kernels: &Kernels, root: Option<u64>) -> Self {
        let own = root.map(|root| (AnyKernel::new(n, platform), root));
        let profile = Profile::new(n, own.as_ref().map(|(kernel, _)| kernel), platform);
        let own = own.map(|(kernel, root)| match kernel {
            AnyKernel::Narrow(kernel) => {
                Own::Narrow(Prime::new(n.get(), root, kernel, None).into())
            }
            AnyKernel::Wide(kernel) => Own::Wide(Prime::new(n.get(), root, kernel, None).into()),
        });
        let recombiner = kernels.recombiner.clone();
        Self::new(profile, WordCodec { n, platform, recombiner, own, bank: OnceLock::new() })
    }
}

impl Supply for WordCodec {
    fn primes(&self, moduli: Moduli) -> Primes<'_> {
        let bank = || self.bank.get_or_init(|| Bank::get(self.platform));
        match (moduli, &self.own) {
            (Moduli::Narrow(count), _) => Primes::Narrow(&bank().narrow[..count]),
            (Moduli::Wide(count), _) => Primes::Wide(&bank().wide[..count]),
            (Moduli::Own, Some(Own::Narrow(prime))) => Primes::Narrow(slice::from_ref(prime)),
            (Moduli::Own, Some(Own::Wide(prime))) => Primes::Wide(slice::from_ref(prime)),
            (Moduli::Own, None) => unreachable!("the profile offers only primes"),
        }
    }
}

impl<W: Word> Codec<W> for WordCodec {
    #[inline]
    fn read<'s>(&self, basis: &Basis<'_>, a: &'s [W], _: &'s mut [u64]) -> impl Input + 's {
        match W::erase(a) {
            Words::U64(a) if self.n.max() >> 50 != 0 && basis.has_crt_primes() => {
                Source::Unreduced(a)
            }
            words => Source::Reduced(words),
        }
    }

    #[inline]
    fn write(
        &self,
        basis: &Basis<'_>,
        out: &mut [W],
        image: &mut [u64],
        start: usize,
        signed: bool,
    ) {
        self.emit(basis, W::erase_mut(out), image, (start, signed));
    }
}

impl WordCodec {
    /// [`Codec::write`], compiled once for both words.
    fn emit(&self, basis: &Basis<'_>, out: WordsMut<'_>, image: &mut [u64], from: (usize, bool)) {
        match basis.primes {
            _ if !basis.has_crt_primes() => basis.store(out, image, from.0),
            Primes::Narrow(primes) => self.recombine(basis, primes, out, image, from),
            Primes::Wide(primes) => self.recombine(basis, primes, out, image, from),
        }
    }

    fn recombine<W: Word>(
        &self,
        basis: &Basis<'_>,
        primes: &[Prime<W>],
        out: WordsMut<'_>,
        image: &mut [u64],
        (start, signed): (usize, bool),
    ) {
        let (n, last, mut weights) = (self.n, primes.len() - 1, [1; MAX_MODULI]);
        for i in 0..last {
            weights[i + 1] = n.mul(weights[i], n.reduce(primes[i].p.get()));
        }
        let shift = if signed { primes[last].p.get() / 2 } else { 0 };
        let offset = n.neg(n.mul(n.reduce(shift), weights[last]));
        let combine = |out: WordsMut<'_>, mut strips: [&mut [W]; MAX_MODULI], skip: usize| {
            Basis::to_digits(primes, &mut strips, shift);
            let digits = strips.map(|strip| W::erase(strip.get(skip..).unwrap_or(&[])));
            self.recombiner.combine(out, &digits[..=last], &weights, offset);
        };

        // Digits are made on whole vectors, so a window that starts inside one has a head.
        let (skip, end) = (start % MIN_CHUNK, (start + out.len()).next_multiple_of(MIN_CHUNK));
        let (head, rows) =
            basis.strips(image, start - skip..end).split(skip.next_multiple_of(MIN_CHUNK));
        let (out_head, out) = out.split((MIN_CHUNK - skip) % MIN_CHUNK);
        if skip > 0 {
            combine(out_head, head, skip);
        }
        basis
            .workers
            .strips((out, rows), Walk::<W>::STRIP, &|_, (out, strips), _| combine(out, strips, 0));
    }
}
