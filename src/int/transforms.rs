//! Integers in the transform domain.
//!
//! An *image* holds the transforms of a number's digits modulo each prime of a plan, one after
//! another. The way back is Garner's algorithm on vectors, and then Horner's rule on limbs.

use std::sync::Arc;

use polyntt_kernels::limbs::{self, DigitReader, Digits, MAX_DIGIT_BYTES, Placement};
use polyntt_kernels::transform::{Accumulate, MAX_PRIMES};

use super::natural::{Naturals, add_wrapped, split, write};
use super::plan::Plan;
use crate::Result;
use crate::memory::{self, Scratch};
use crate::mul::crt::Banks;
use crate::mul::truncated::{self, MIN_CHUNK, Source, Truncated};
use crate::ntt::prime::Prime;
use crate::threads::{Rows, Split, Workers};
use crate::thresholds::int::STRIP_POINTS;

/// The limbs by which a sum of coefficients can pass the place of the next: it is below `2^401`.
const OVERHANG: usize = 7;

/// Matching stretches of an image's rows. Those past the plan's primes are empty.
pub(super) type Strips<'a> = [&'a mut [u64]; MAX_PRIMES];

impl Source<u64> for DigitReader<'_> {
    fn len(&self) -> usize {
        self.count()
    }

    fn load(&self, _: &Prime<u64>, dst: &mut [u64], start: usize, weight: Option<u64>) {
        DigitReader::load(self, dst, start, weight);
    }
}

/// A plan with its tables built, so that only allocations can fail.
#[derive(Clone)]
pub(super) struct Transforms {
    pub plan: Plan,
    pub workers: Workers,
    naturals: Naturals,
    banks: Arc<Banks>,
    /// What each row of an inverse transform must still be multiplied by.
    scales: [u64; MAX_PRIMES],
}

impl Transforms {
    pub fn new(naturals: Naturals, plan: Plan) -> Result<Self> {
        memory::check_len("the transform's length", plan.len as u128)?;
        let (banks, workers) = (Banks::get(naturals.platform), Workers::for_words(plan.len));
        let mut scales = [0; MAX_PRIMES];
        for (scale, prime) in scales.iter_mut().zip(&banks.wide.primes[..plan.primes]) {
            *scale = Truncated::new(prime, plan.len, workers)?.scale();
        }
        Ok(Self { plan, workers, naturals, banks, scales })
    }

    /// The same transforms with a share of some task's workers.
    pub fn with_workers(&self, workers: Workers) -> Self {
        Self { workers: workers.limited_to(self.plan.len), ..self.clone() }
    }

    /// The words in an image.
    pub fn image_len(&self) -> usize {
        self.plan.primes * self.plan.len
    }

    pub fn scratch(&self, words: usize) -> Result<Scratch<'_>> {
        self.banks.pool.take::<u64>(words)
    }

    /// Prime `i` of the plan.
    pub fn prime(&self, i: usize) -> u64 {
        self.banks.wide.primes[i].p.get()
    }

    /// Each prime's transform, with its row of the image.
    fn rows<'d>(
        &self,
        image: &'d mut [u64],
    ) -> impl Iterator<Item = (Truncated<'_, u64>, &'d mut [u64])> {
        let transforms = self.banks.wide.primes[..self.plan.primes].iter().map(|prime| {
            Truncated::new(prime, self.plan.len, self.workers).expect("the tables are built")
        });
        transforms.zip(image.chunks_exact_mut(self.plan.len))
    }

    /// The digits of a natural number.
    pub fn digits<'a>(&self, limbs: &'a [u64]) -> Digits<'a> {
        Digits { limbs, width: self.plan.width, signed: false }
    }

    fn reader<'a>(&self, digits: Digits<'a>, transform: &Truncated<'_, u64>) -> DigitReader<'a> {
        DigitReader::new(digits, transform.prime.p, self.naturals.platform)
    }

    /// Fills `image` with the transform of `a`, which has at most the plan's limbs.
    pub fn forward(&self, image: &mut [u64], a: &[u64]) {
        for (transform, row) in self.rows(image) {
            transform.forward(row, &self.reader(self.digits(a), &transform));
        }
    }

    /// Combines `out` with the product of two images, where `None` stands for `out` itself.
    pub fn multiply(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64], mode: Accumulate) {
        for (i, (transform, row)) in self.rows(out).enumerate() {
            let start = i * self.plan.len;
            transform.multiply(row, a.map(|a| &a[start..]), Some(&b[start..]), mode);
        }
    }

    /// Takes the image of a sum of products to the residues of its coefficients.
    pub fn inverse(&self, image: &mut [u64]) {
        self.rows(image).for_each(|(transform, row)| transform.inverse(row));
    }

    /// Calls `finish` on the residues of the coefficients of `a b`, or without `b` of `a^2`.
    pub fn convolve<T>(
        &self,
        a: Digits<'_>,
        b: Option<Digits<'_>>,
        finish: impl FnOnce(&mut [u64]) -> Result<T>,
    ) -> Result<T> {
        let spare =
            b.map_or(0, |b| truncated::second_operand_len(self.plan.len, a.count().max(b.count())));
        let mut scratch = self.scratch(self.image_len() + spare)?;
        let (image, spare) = scratch.words().split_at_mut(self.image_len());
        for (transform, row) in self.rows(image) {
            let (a, b) = (self.reader(a, &transform), b.map(|b| self.reader(b, &transform)));
            transform.product(row, spare, &a, b.as_ref().map(|b| b as &dyn Source<u64>));
        }
        finish(image)
    }

    /// The rows of `residues`, as far as they hold the first `points` coefficients.
    pub fn strips<'d>(&self, residues: &'d mut [u64], points: usize) -> Strips<'d> {
        let len = self.plan.len.min(points.next_multiple_of(MIN_CHUNK));
        let mut rows = residues.chunks_exact_mut(self.plan.len).take(self.plan.primes);
        std::array::from_fn(|_| rows.next().map_or(&mut [][..], |row| &mut row[..len]))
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
        self.banks.wide.to_digits(&mut strips[..self.plan.primes], &self.scales, offset);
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
        self.naturals.limbs.recombine(buffers, &digits[..self.plan.primes], &radices, placement);
    }

    /// Fills `out` with the low limbs of the number whose coefficients have these residues.
    pub fn emit(&self, out: &mut [u64], residues: &mut [u64]) {
        let (body, top) = out.split_at_mut(out.len().min(self.plan.limbs()));
        let strips = self.strips(residues, (8 * body.len()).div_ceil(self.plan.width));
        let overhang = self.emit_shared(body, strips, self.workers);
        write(top, split(&overhang, top.len()).0);
    }

    /// Fills `out`, which has the limbs of a cyclic plan, with that number modulo `B^limbs - 1`.
    pub fn emit_wrapped(&self, out: &mut [u64], residues: &mut [u64]) {
        let overhang = self.emit_shared(out, self.strips(residues, self.plan.len), self.workers);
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
            (out.split_at_mut(half / 8 * self.plan.width), strips.split(half));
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
        let width = self.plan.width;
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
