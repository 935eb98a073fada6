//! Z/N for any N: the ring, and how arrays of limbs become residues and back.

mod poly;

mod ntt;

use std::ffi::c_int;

use polyntt::big::Residue;
use polyntt::int::BigUint;
use polyntt::poly::Poly;
use polyntt::{BigZn, Error, Result, Ring};

use crate::boundary::{Char, Named, Output, Slot, export};
use crate::checks::invalid;
use crate::memory::collect;

/// The integers modulo a number N of any size, with the tables and the scratch space of their
/// products.
///
/// A residue has as many limbs as N, its width, least significant first and in plain form. An array
/// holds residues one after another, and its length counts limbs, so it is a multiple of the width.
/// Otherwise a `polyntt_big_` function is its namesake for a modulus of one word.
pub struct polyntt_big_ring(BigZn);

fn natural(limbs: &[u64]) -> BigUint {
    (&Residue::from_limbs(limbs)).into()
}

impl polyntt_big_ring {
    /// The residues that fill an array of `len` limbs.
    fn count(&self, name: &'static str, len: usize) -> Result<usize> {
        let width = self.0.width();
        if !len.is_multiple_of(width) {
            let reason = format!("its length {len} is no multiple of the width, {width} limbs");
            return Err(invalid(name, reason));
        }
        Ok(len / width)
    }

    fn residues(&self, limbs: Named<u64>) -> Result<Vec<Residue>> {
        let residues = limbs.chunks_exact(self.0.width()).map(Residue::from_limbs);
        let residues = collect(self.count(limbs.name, limbs.len())?, residues)?;
        match residues.iter().position(|x| !self.0.contains(x)) {
            Some(index) => Err(Error::Unreduced {
                operand: limbs.name,
                index,
                value: residues[index].to_string(),
            }),
            None => Ok(residues),
        }
    }

    fn poly(&self, limbs: Named<u64>) -> Result<Poly<BigZn>> {
        Poly::new(&self.0, self.residues(limbs)?)
    }

    /// Refuses an output that cannot take so many residues.
    fn fits(&self, out: &[u64], count: usize) -> Result<()> {
        self.count("output", out.len())?;
        out.fits(count.saturating_mul(self.0.width()))
    }

    /// Writes residues, padded with zeros.
    fn write<'a>(
        &self,
        out: &mut [u64],
        residues: impl IntoIterator<Item = &'a Residue, IntoIter: Clone>,
    ) -> Result<()> {
        let (mut residues, zero) = (residues.into_iter(), Residue::default());
        self.fits(out, residues.clone().count())?;
        for out in out.chunks_exact_mut(self.0.width()) {
            let mut limbs = residues.next().map_or(zero.limbs(), Residue::limbs).iter();
            out.fill_with(|| limbs.next().copied().unwrap_or(0));
        }
        Ok(())
    }

    /// Writes each polynomial to its output, or none of them.
    fn write_polys<const N: usize>(
        &self,
        outputs: [&mut [u64]; N],
        polys: [Poly<BigZn>; N],
    ) -> Result<()> {
        let results = polys.each_ref().map(Poly::coefficients);
        outputs.iter().zip(results).try_for_each(|(out, result)| self.fits(out, result.len()))?;
        outputs.into_iter().zip(results).try_for_each(|(out, result)| self.write(out, result))
    }
}

export!(
    /// Makes the ring of integers modulo the number with these limbs, least significant first. It
    /// is at least 2, and its last limb is not 0.
    fn polyntt_big_ring_new(modulus: &[u64], out: Slot<*mut polyntt_big_ring>) {
        let ring = BigZn::new(&natural(modulus))?;
        if ring.width() != modulus.len() {
            return Err(invalid("modulus", "its last limb is 0, which leaves the width in doubt"));
        }
        out.give(polyntt_big_ring(ring))
    }

    /// Makes the scalar field with this name, of name_len bytes: bn254, bls12-381, bls12-377,
    /// pallas, vesta or stark252. Each has a width of 4.
    fn polyntt_big_ring_named(name: &[Char], out: Slot<*mut polyntt_big_ring>) {
        out.give(polyntt_big_ring(BigZn::named(&String::from_utf8_lossy(name))?))
    }
);

/// Frees a ring. Handles that were made from it stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn polyntt_big_ring_free(ring: Option<Box<polyntt_big_ring>>) {
    drop(ring);
}

export!(
    /// The limbs of N.
    fn polyntt_big_ring_modulus(ring: &polyntt_big_ring, out: &mut [u64]) {
        out.write(&ring.0.modulus().to_u64_digits())
    }

    /// Sets `out` to 1 if the number with the limbs n is prime, and to 0 if not. Past one limb, this
    /// is the Baillie-PSW test, which no composite is known to pass.
    fn polyntt_big_is_prime(out: Slot<c_int>, n: &[u64]) {
        let n = natural(n);
        out.set((n.bits() > 1 && BigZn::new(&n)?.is_field()).into())
    }
);
