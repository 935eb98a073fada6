//! Integers in the transform domain.
//!
//! A basis transforms a number's digits modulo each prime of a layout. The way back is Garner's
//! algorithm on vectors, and then Horner's rule on limbs.

use std::sync::Arc;

use polyntt_kernels::limbs::{self, Placement};
use polyntt_kernels::transform::{Digits, MAX_DIGIT_BYTES, MAX_PRIMES, Source};

use super::natural::{Naturals, add_wrapped, split, write};
use super::plan::Layout;
use crate::Result;
use crate::engine::{Bank, Basis, MIN_CHUNK, Primes};
use crate::memory::{self, Scratch};
use crate::threads::{Rows, Split, Workers};
use crate::thresholds::int::STRIP_POINTS;

/// The limbs by which a sum of coefficients can pass the place of the next: it is below `2^401`.
const OVERHANG: usize = 7;

/// Matching stretches of an image's rows. Those past the layout's primes are empty.
pub(super) type Strips<'a> = [&'a mut [u64]; MAX_PRIMES];

/// A layout with its tables built, so that only allocations can fail.
#[derive(Clone)]
pub(super) struct Transforms {
    pub layout: Layout,
    pub workers: Workers,
    naturals: Naturals,
    bank: Arc<Bank>,
}

impl Transforms {
    pub fn new(naturals: Naturals, layout: Layout) -> Result<Self> {
        memory::check_len("the transform's length", layout.len as u128)?;
        let (bank, workers) =
            (Bank::get(naturals.platform), Workers::for_words(layout.primes * layout.len));
        let transforms = Self { layout, workers, naturals, bank };
        transforms.basis().build_tables().map(|()| transforms)
    }

    /// The same transforms with a share of some task's workers.
    pub fn with_workers(&self, workers: Workers) -> Self {
        Self { workers: workers.limited_to(self.layout.primes * self.layout.len), ..self.clone() }
    }

    pub fn basis(&self) -> Basis<'_> {
        let primes = Primes::Wide(&self.bank.wide[..self.layout.primes]);
        Basis { primes, len: self.layout.len, negacyclic: false, workers: self.workers }
    }

    pub fn scratch(&self, words: usize) -> Result<Scratch<'_>> {
        self.bank.pool.take::<u64>(words)
    }

    /// Prime `i` of the layout.
    pub fn prime(&self, i: usize) -> u64 {
        self.bank.wide[i].p.get()
    }

    /// The digits of a natural number, which has at most the layout's limbs.
    pub fn digits<'a>(&self, limbs: &'a [u64]) -> Source<'a> {
        Source::Digits(Digits { limbs, width: self.layout.width, signed: false })
    }

    /// Makes `image` the operand `a`.
    pub fn forward(&self, image: &mut [u64], a: &[u64]) {
        self.basis().forward(image, &self.digits(a));
    }

    /// Scratch that starts with the residues of `a b`, or without `b` of `a^2`.
    pub fn product(&self, a: Source<'_>, b: Option<Source<'_>>) -> Result<Scratch<'_>> {
        let mut space =
            self.scratch(self.basis().product_space(a.count(), b.map(|b| b.count())))?;
        self.basis().product(space.words(), &a, b.as_ref());
        Ok(space)
    }

    /// The rows of `residues`, as far as they hold the first `points` coefficients.
    pub fn strips<'d>(&self, residues: &'d mut [u64], points: usize) -> Strips<'d> {
        self.basis().strips(residues, 0..self.layout.len.min(points.next_multiple_of(MIN_CHUNK)))
    }

    /// Sets the first buffer to the sum of the coefficients with the residues in `strips`, each at
    /// its place and each raised by `offset` times the product of all the primes but the last.
    pub fn recombine(
        &self,
        buffers: (&mut [u64], &mut [u64]),
        mut strips: Strips<'_>,
        placement: Placement,
        offset: u64,
    ) {
        Basis::to_digits(&self.bank.wide[..self.layout.primes], &mut strips, offset);
        self.evaluate(buffers, strips.map(|strip| &*strip), placement);
    }

    /// As `recombine`, from the coefficients' digits in the mixed radix of the primes.
    pub fn evaluate(
        &self,
        buffers: (&mut [u64], &mut [u64]),
        digits: [&[u64]; MAX_PRIMES],
        placement: Placement,
    ) {
        let radices: [u64; MAX_PRIMES] = std::array::from_fn(|i| self.prime(i));
        self.naturals.limbs.recombine(buffers, &digits[..self.layout.primes], &radices, placement);
    }

    /// Fills `out` with the low limbs of the number whose coefficients have these residues.
    pub fn emit(&self, out: &mut [u64], residues: &mut [u64]) {
        let (body, top) = out.split_at_mut(out.len().min(self.layout.limbs()));
        let strips = self.strips(residues, (8 * body.len()).div_ceil(self.layout.width));
        let overhang = self.emit_shared(body, strips, self.workers);
        write(top, split(&overhang, top.len()).0);
    }

    /// Fills `out`, which has the limbs of a cyclic layout, with that number modulo `B^limbs - 1`.
    pub fn emit_wrapped(&self, out: &mut [u64], residues: &mut [u64]) {
        let overhang = self.emit_shared(out, self.strips(residues, self.layout.len), self.workers);
        add_wrapped(out, &overhang);
    }

    /// Returns the limbs past `out`, if it has all those that `strips` stand for.
    fn emit_shared(
        &self,
        out: &mut [u64],
        strips: Strips<'_>,
        workers: Workers,
    ) -> [u64; OVERHANG] {
        let half = (strips[0].len() / 2).next_multiple_of(STRIP_POINTS);
        let workers = workers.limited_to(strips[0].len());
        if workers.count() == 1 {
            return self.emit_serial(out, strips);
        }
        let ((low, high), (low_strips, high_strips)) =
            (out.split_at_mut(half / 8 * self.layout.width), strips.split(half));
        let (middle, mut top) = workers.join(
            |workers| self.emit_shared(low, low_strips, workers),
            |workers| self.emit_shared(&mut *high, high_strips, workers),
        );
        let carry = limbs::add(high, &middle);
        limbs::add_word(&mut top, carry.into());
        top
    }

    fn emit_serial(&self, out: &mut [u64], strips: Strips<'_>) -> [u64; OVERHANG] {
        const BUFFER: usize = STRIP_POINTS / 8 * MAX_DIGIT_BYTES + OVERHANG;
        let (mut sum, mut spare, mut overhang) = ([0; BUFFER], [0; BUFFER], [0; OVERHANG]);
        let width = self.layout.width;
        let mut rest = (Rows::new(out, STRIP_POINTS / 8 * width), Rows::new(strips, STRIP_POINTS));
        while rest.len() > 0 {
            let (out, strips);
            ((Rows { data: out, .. }, Rows { data: strips, .. }), rest) = rest.split(1);
            let len = strips[0].len() / 8 * width;
            let (sum, spare) = (&mut sum[..len + OVERHANG], &mut spare[..len + OVERHANG]);
            self.recombine((sum, spare), strips, Placement::even(width), 0);
            limbs::add(sum, &overhang);
            out.copy_from_slice(&sum[..out.len()]);
            overhang.copy_from_slice(&sum[len..]);
        }
        overhang
    }
}
