//! The polynomial toolbox modulo a number of any size.

use std::ffi::c_int;

use polyntt::big::Residue;
use polyntt::poly::Poly;
use polyntt::{BigZn, PolyRing, Result};

use super::polyntt_big_ring;
use crate::boundary::{Named, Output, Slot, export};
use crate::memory::collect;

type Series = fn(&Poly<BigZn>, usize) -> Result<Poly<BigZn>>;

impl polyntt_big_ring {
    /// Fills `out` with the coefficients of `a b` from `start` on, which must be all if `is_whole`.
    fn window(
        &self,
        out: &mut [u64],
        [a, b]: [Named<u64>; 2],
        start: usize,
        is_whole: bool,
    ) -> Result<()> {
        let is_square = std::ptr::eq::<[u64]>(&*a, &*b);
        let (a, b) = (self.poly(a)?, (!is_square).then(|| self.poly(b)).transpose()?);
        let b = b.as_ref().unwrap_or(&a);
        let len = a.degree().zip(b.degree()).map_or(0, |(a, b)| (a + b + 1).saturating_sub(start));
        self.fits(out, if is_whole { len } else { 0 })?;
        let len = len.min(out.len() / self.0.width());
        let mut product = collect(len, std::iter::repeat_with(Residue::default))?;
        self.0.middle_product(&mut product, a.coefficients(), b.coefficients(), start)?;
        self.write(out, &product)
    }

    /// Fills `out` with the start of a series made of `a`.
    fn series(&self, out: &mut [u64], a: Named<u64>, f: Series) -> Result<()> {
        let len = self.count("output", out.len())?;
        self.write(out, f(&self.poly(a)?, len)?.coefficients())
    }
}

export!(
    /// out = a b, which always fits one residue less than the operands have together.
    fn polyntt_big_mul(ring: &polyntt_big_ring, out: &mut [u64], a: Named<u64>, b: Named<u64>) {
        ring.window(out, [a, b], 0, true)
    }

    /// The lowest coefficients of a b, as many as `out` holds.
    fn polyntt_big_mul_low(ring: &polyntt_big_ring, out: &mut [u64], a: Named<u64>, b: Named<u64>) {
        ring.window(out, [a, b], 0, false)
    }

    /// Residue i of `out` is the coefficient of x^(start + i) in a b.
    fn polyntt_big_mul_middle(
        ring: &polyntt_big_ring,
        out: &mut [u64],
        a: Named<u64>,
        b: Named<u64>,
        start: usize,
    ) {
        ring.window(out, [a, b], start, false)
    }

    /// a = q b + r with deg r < deg b. The leading coefficient of b must be a unit. The results
    /// always fit the length of a, and one residue less than b has.
    fn polyntt_big_div_rem(
        ring: &polyntt_big_ring,
        q: &mut [u64],
        r: &mut [u64],
        a: Named<u64>,
        b: Named<u64>,
    ) {
        ring.write_polys([q, r], ring.poly(a)?.div_rem(&ring.poly(b)?)?.into())
    }

    /// The monic gcd of a and b; gcd(0, 0) = 0. It always fits the length of the longer operand.
    fn polyntt_big_gcd(ring: &polyntt_big_ring, g: &mut [u64], a: Named<u64>, b: Named<u64>) {
        ring.write_polys([g], [ring.poly(a)?.gcd(&ring.poly(b)?)?])
    }

    /// s a + t b = g, the monic gcd, with s and t of least degrees. Each result always fits the
    /// length of the longer operand.
    fn polyntt_big_xgcd(
        ring: &polyntt_big_ring,
        g: &mut [u64],
        s: &mut [u64],
        t: &mut [u64],
        a: Named<u64>,
        b: Named<u64>,
    ) {
        ring.write_polys([g, s, t], ring.poly(a)?.xgcd(&ring.poly(b)?)?.into())
    }

    /// The determinant of Sylvester's matrix for the true degrees: one residue.
    fn polyntt_big_resultant(
        ring: &polyntt_big_ring,
        out: &mut [u64],
        a: Named<u64>,
        b: Named<u64>,
    ) {
        ring.write(out, [&ring.poly(a)?.resultant(&ring.poly(b)?)?])
    }

    /// The monic f of least degree for which the sum of `f[j] terms[i + j]` is 0 for every i. It
    /// always fits one residue more than there are terms.
    fn polyntt_big_min_recurrence(ring: &polyntt_big_ring, f: &mut [u64], terms: Named<u64>) {
        ring.write_polys([f], [Poly::min_recurrence(&ring.0, &ring.residues(terms)?)?])
    }

    /// As many terms of 1 / a as `out` holds. The constant term must be a unit.
    fn polyntt_big_inv_series(ring: &polyntt_big_ring, out: &mut [u64], a: Named<u64>) {
        ring.series(out, a, Poly::inv_series)
    }

    /// As many terms of log a as `out` holds. The constant term must be 1.
    fn polyntt_big_log_series(ring: &polyntt_big_ring, out: &mut [u64], a: Named<u64>) {
        ring.series(out, a, Poly::log_series)
    }

    /// As many terms of exp a as `out` holds. The constant term must be 0.
    fn polyntt_big_exp_series(ring: &polyntt_big_ring, out: &mut [u64], a: Named<u64>) {
        ring.series(out, a, Poly::exp_series)
    }

    /// The value of a at each of the points.
    fn polyntt_big_evaluate(
        ring: &polyntt_big_ring,
        values: &mut [u64],
        a: Named<u64>,
        points: Named<u64>,
    ) {
        let points = ring.residues(points)?;
        ring.fits(values, points.len())?;
        ring.write(values, &ring.poly(a)?.evaluate_many(&points)?)
    }

    /// The polynomial of least degree that has these values at these distinct points. It always fits
    /// points_len limbs.
    fn polyntt_big_interpolate(
        ring: &polyntt_big_ring,
        out: &mut [u64],
        points: Named<u64>,
        values: Named<u64>,
    ) {
        let (points, values) = (ring.residues(points)?, ring.residues(values)?);
        ring.write_polys([out], [Poly::interpolate(&ring.0, &points, &values)?])
    }

    /// The monic polynomial with these roots. It has one residue more.
    fn polyntt_big_from_roots(ring: &polyntt_big_ring, out: &mut [u64], roots: Named<u64>) {
        ring.write_polys([out], [Poly::from_roots(&ring.0, &ring.residues(roots)?)?])
    }

    /// The `count` roots of a modulo a prime, in increasing order, and their multiplicities. deg a
    /// of each always suffice. The seed changes only the time.
    fn polyntt_big_roots(
        ring: &polyntt_big_ring,
        roots: &mut [u64],
        multiplicities: &mut [usize],
        count: Slot<usize>,
        a: Named<u64>,
        seed: u64,
    ) {
        let found = ring.poly(a)?.roots(seed)?;
        multiplicities.fits(found.len())?;
        ring.write(roots, found.iter().map(|(root, _)| root))?;
        multiplicities.write_from(found.len(), found.iter().map(|&(_, e)| e))?;
        count.set(found.len())
    }

    /// Sets `out` to 1 if a is irreducible modulo a prime, and to 0 if not.
    fn polyntt_big_is_irreducible(ring: &polyntt_big_ring, out: Slot<c_int>, a: Named<u64>) {
        out.set(ring.poly(a)?.is_irreducible()?.into())
    }

    /// The `count` monic irreducible factors of a modulo a prime, one after another by degree, with
    /// their lengths in limbs and their multiplicities. They take at most 2 deg a residues, and the
    /// other two lists deg a entries. The seed changes only the time.
    fn polyntt_big_factor(
        ring: &polyntt_big_ring,
        factors: &mut [u64],
        lens: &mut [usize],
        multiplicities: &mut [usize],
        count: Slot<usize>,
        a: Named<u64>,
        seed: u64,
    ) {
        let found = ring.poly(a)?.factor(seed)?;
        let each = found.iter().map(|(factor, _)| factor.coefficients());
        lens.fits(found.len())?;
        multiplicities.fits(found.len())?;
        ring.write(factors, each.clone().flatten())?;
        lens.write_from(found.len(), each.map(|factor| factor.len() * ring.0.width()))?;
        multiplicities.write_from(found.len(), found.iter().map(|&(_, e)| e))?;
        count.set(found.len())
    }
);
