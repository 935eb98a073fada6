//! Euclid's algorithm and linear recurrences.

use std::array;

use polyntt::poly::{Poly, capi};

use super::{write_list, write_polys};
use crate::boundary::{Named, Output, Slot, export};
use crate::ring::polyntt_ring;

export!(
    /// The monic gcd of a and b; gcd(0, 0) = 0. It always fits the length of the longer operand.
    fn polyntt_gcd(ring: &polyntt_ring, g: &mut [u64], a: &[u64], b: &[u64]) {
        capi::gcd(&ring.0, g, a, b)
    }

    /// s a + t b = g, the monic gcd, with s and t of least degrees. Each result always fits the
    /// length of the longer operand.
    fn polyntt_xgcd(
        ring: &polyntt_ring,
        g: &mut [u64],
        s: &mut [u64],
        t: &mut [u64],
        a: Named<u64>,
        b: Named<u64>,
    ) {
        write_polys([g, s, t], a.poly(ring)?.xgcd(&b.poly(ring)?)?.into())
    }

    /// The last two rows r = s a + t b of Euclid's algorithm, where r1 is the first remainder, b
    /// included, whose degree is below `degree`. Each result always fits one word more than the
    /// longer operand has.
    fn polyntt_half_gcd(
        ring: &polyntt_ring,
        r0: &mut [u64],
        s0: &mut [u64],
        t0: &mut [u64],
        r1: &mut [u64],
        s1: &mut [u64],
        t1: &mut [u64],
        a: Named<u64>,
        b: Named<u64>,
        degree: usize,
    ) {
        let halt = a.poly(ring)?.half_gcd(&b.poly(ring)?, degree)?;
        let entries = array::from_fn(|i| &halt.rows()[i / 3][i % 3]);
        write_polys([r0, s0, t0, r1, s1, t1], entries)
    }

    /// The `count` quotients that lead to the rows of `polyntt_half_gcd`, one after another, and
    /// their lengths. Each list always fits a_len + 2 b_len entries.
    fn polyntt_quotient_sequence(
        ring: &polyntt_ring,
        quotients: &mut [u64],
        lens: &mut [usize],
        count: Slot<usize>,
        a: Named<u64>,
        b: Named<u64>,
        degree: usize,
    ) {
        let halt = a.poly(ring)?.half_gcd(&b.poly(ring)?, degree)?;
        write_list(quotients, lens, halt.quotients().iter())?;
        count.set(halt.quotients().len())
    }

    /// The determinant of Sylvester's matrix for the true degrees; 0 if a or b is 0.
    fn polyntt_resultant(ring: &polyntt_ring, out: Slot<u64>, a: Named<u64>, b: Named<u64>) {
        out.set(a.poly(ring)?.resultant(&b.poly(ring)?)?)
    }

    /// The discriminant of a; 0 for a constant.
    fn polyntt_discriminant(ring: &polyntt_ring, out: Slot<u64>, a: Named<u64>) {
        out.set(a.poly(ring)?.discriminant()?)
    }

    /// r / t = a mod f in lowest terms, with t monic, deg r <= degree and deg t < deg f - degree.
    fn polyntt_rational_reconstruction(
        ring: &polyntt_ring,
        r: &mut [u64],
        t: &mut [u64],
        a: Named<u64>,
        f: Named<u64>,
        degree: usize,
    ) {
        write_polys([r, t], a.poly(ring)?.rational_reconstruction(&f.poly(ring)?, degree)?.into())
    }

    /// p / q = a mod x^(m + n + 1) in lowest terms, with deg p <= m, deg q <= n and q(0) = 1.
    fn polyntt_pade(
        ring: &polyntt_ring,
        p: &mut [u64],
        q: &mut [u64],
        a: Named<u64>,
        m: usize,
        n: usize,
    ) {
        write_polys([p, q], a.poly(ring)?.pade(m, n)?.into())
    }

    /// The monic f of least degree for which the sum of `f[j] terms[i + j]` is 0 for every i. It
    /// always fits terms_len + 1 words.
    fn polyntt_min_recurrence(ring: &polyntt_ring, f: &mut [u64], terms: &[u64]) {
        f.write(Poly::min_recurrence(&ring.0, terms)?.coefficients())
    }

    /// Term `index`, counted from 0, of the sequence that starts with deg f initial terms and obeys
    /// the recurrence f, as `polyntt_min_recurrence` defines it.
    fn polyntt_nth_term(
        ring: &polyntt_ring,
        out: Slot<u64>,
        f: Named<u64>,
        initial: &[u64],
        index: u64,
    ) {
        out.set(f.poly(ring)?.nth_term(initial, index)?)
    }

    /// As `polyntt_nth_term`, for the out_len terms from `start` on.
    fn polyntt_recurrence_terms(
        ring: &polyntt_ring,
        out: &mut [u64],
        f: Named<u64>,
        initial: &[u64],
        start: u64,
    ) {
        out.write(&f.poly(ring)?.terms(initial, start, out.len())?)
    }
);
