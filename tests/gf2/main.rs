//! GF(2) on packed bits, and the calls modulo 2 that run on it.

#[path = "../common/mod.rs"]
mod common;

mod matrices;
mod modulo_two;
mod polynomials;

use polyntt::{PolyRing, Result, Ring, Zn};

/// Z/2 as a stranger's ring, whose toolbox is the generic one with no packing.
#[derive(Clone, PartialEq)]
struct Unpacked;

impl Ring for Unpacked {
    type Elem = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        a & b
    }

    fn inv(&self, &a: &u64) -> Result<u64> {
        if a == 1 { Ok(1) } else { Err(polyntt::Error::DivisionByZero) }
    }
}

impl PolyRing for Unpacked {
    /// The integers' product, from the engine.
    fn middle_product(&self, out: &mut [u64], a: &[u64], b: &[u64], start: usize) -> Result<()> {
        static RING: std::sync::LazyLock<Zn> =
            std::sync::LazyLock::new(|| common::ring(common::NTT30));
        RING.middle_product(out, a, b, start).map(|()| out.iter_mut().for_each(|c| *c %= 2))
    }
}

fn pack(bits: &[u64]) -> Vec<u64> {
    bits.chunks(64).map(|bits| bits.iter().rfold(0, |word, bit| 2 * word + bit)).collect()
}

impl common::Random {
    /// Bits, of which about one in `sparsity` is set.
    fn bits(&mut self, len: usize, sparsity: usize) -> Vec<u64> {
        (0..len).map(|_| (self.index(sparsity) == 0).into()).collect()
    }
}
