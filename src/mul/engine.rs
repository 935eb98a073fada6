//! What a ring keeps between products: its profile, its primes' tables and its scratch space.

use std::sync::{Arc, OnceLock};

use polyntt_kernels::transform::AnyKernel;
use polyntt_kernels::{Recombiner, Word};

use super::basis::Basis;
use super::crt::{Bank, Banks, CrtPrime, NARROW_PRIMES, WIDE_PRIMES};
use super::method::{Primes, Profile};
use crate::Zn;
use crate::memory::{Pool, Shelf};
use crate::ntt::prime::Prime;

pub(crate) struct Engine {
    pub profile: Profile,
    pub pool: Pool,
    pub shelf: Arc<Shelf>,
    direct: OnceLock<Direct>,
    crt: OnceLock<Crt>,
}

enum Direct {
    Narrow(Box<Prime<u32>>),
    Wide(Box<Prime<u64>>),
}

struct Crt {
    banks: Arc<Banks>,
    narrow: Recombiner,
    wide: Recombiner,
}

/// A basis on lanes of either width. See `with_basis!`.
pub(crate) enum AnyBasis<'a> {
    Narrow(Basis<'a, u32>),
    Wide(Basis<'a, u64>),
}

/// Evaluates `$body` with `$basis` bound to the ring's basis for a `Transform`.
macro_rules! with_basis {
    ($ring:expr, $transform:expr, $basis:ident => $body:expr) => {
        match $crate::mul::engine::Engine::of($ring).basis($ring, $transform) {
            $crate::mul::engine::AnyBasis::Narrow($basis) => $body,
            $crate::mul::engine::AnyBasis::Wide($basis) => $body,
        }
    };
}

pub(crate) use with_basis;

impl Engine {
    pub fn of(ring: &Zn) -> &Self {
        ring.engine(|| Self {
            profile: Profile::new(ring.arithmetic(), ring.is_field(), ring.platform()),
            pool: Pool::default(),
            shelf: Arc::default(),
            direct: OnceLock::new(),
            crt: OnceLock::new(),
        })
    }

    pub fn basis<'a>(&'a self, ring: &'a Zn, transform: super::method::Transform) -> AnyBasis<'a> {
        fn direct<'a, W: Word>(ring: &'a Zn, prime: &'a Prime<W>, len: usize) -> Basis<'a, W> {
            Basis::new(ring, std::slice::from_ref(prime), None, len)
        }
        fn crt<'a, W: Word>(
            ring: &'a Zn,
            crt: (&'a Bank<W>, &'a Recombiner),
            count: usize,
            len: usize,
        ) -> Basis<'a, W> {
            Basis::new(ring, &crt.0.primes[..count], Some(crt), len)
        }
        let len = transform.len;
        match transform.primes {
            Primes::Direct => match self.direct(ring) {
                Direct::Narrow(prime) => AnyBasis::Narrow(direct(ring, prime, len)),
                Direct::Wide(prime) => AnyBasis::Wide(direct(ring, prime, len)),
            },
            Primes::Narrow(count) => {
                let Crt { banks, narrow, .. } = self.crt(ring);
                AnyBasis::Narrow(crt(ring, (&banks.narrow, narrow), count, len))
            }
            Primes::Wide(count) => {
                let Crt { banks, wide, .. } = self.crt(ring);
                AnyBasis::Wide(crt(ring, (&banks.wide, wide), count, len))
            }
        }
    }

    fn direct(&self, ring: &Zn) -> &Direct {
        self.direct.get_or_init(|| {
            let (p, root) = (ring.arithmetic().get(), ring.two_power_root());
            match AnyKernel::new(p, ring.platform()) {
                AnyKernel::Narrow(kernel) => Direct::Narrow(Box::new(Prime::new(p, root, kernel))),
                AnyKernel::Wide(kernel) => Direct::Wide(Box::new(Prime::new(p, root, kernel))),
            }
        })
    }

    fn crt(&self, ring: &Zn) -> &Crt {
        let recombiner = |primes: &[CrtPrime]| {
            let primes: Vec<_> = primes.iter().map(|prime| prime.p).collect();
            Recombiner::new(ring.arithmetic(), &primes, ring.platform())
        };
        self.crt.get_or_init(|| Crt {
            banks: Banks::get(ring.platform()),
            narrow: recombiner(&NARROW_PRIMES),
            wide: recombiner(&WIDE_PRIMES),
        })
    }
}
