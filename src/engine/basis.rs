//! Transforms of one length modulo each prime of a product: the one driver of several primes.
//!
//! An *image* holds a row for each prime, one after another, in 64-bit words whatever the lanes.
//! After `forward` it is an *operand*, which may be multiplied any number of times. After
//! `multiply` it is a *sum*, to which more products may be added, and which `inverse` takes to
//! *residues*: the coefficients modulo each prime, times that prime's `factor`.

use bytemuck::{cast_slice, cast_slice_mut};
use polyntt_kernels::transform::{Accumulate, MAX_PRIMES, Source};
use polyntt_kernels::{Word, WordsMut};

use super::prime::Prime;
use super::truncated::{self, Factor, Truncated};
use super::walk::Walk;
use crate::Result;
use crate::threads::{Rows, Workers};
use crate::thresholds::SELF_SUFFICIENT_LEN;

/// Primes whose kernels have lanes of one width.
#[derive(Clone, Copy)]
pub(crate) enum Primes<'a> {
    Narrow(&'a [Prime<u32>]),
    Wide(&'a [Prime<u64>]),
}

/// Coefficients as the primes of a basis read them.
pub(crate) trait Input: Sync {
    /// What prime `i` reads.
    fn source(&self, i: usize) -> Source<'_>;
}

impl Input for Source<'_> {
    #[inline]
    fn source(&self, _: usize) -> Source<'_> {
        *self
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Basis<'a> {
    pub primes: Primes<'a>,
    /// A multiple of `MIN_CHUNK`. If it is a power of two, products wrap around.
    pub len: usize,
    /// Whether they wrap modulo `x^len + 1`, for which the primes must serve twice the length.
    pub negacyclic: bool,
    pub workers: Workers,
}

/// Evaluates `$body` for each prime, with its transform, its row of `$image`, and its number.
macro_rules! for_each_row {
    ($basis:ident, $image:ident, |$transform:ident, $row:ident, $i:pat_param| $body:expr) => {
        with_primes!($basis, primes => {
            $basis.rows(primes, $image, &mut [], &|$transform, $row, $i, _| $body)
        })
    };
}

/// Works on a row of an image, given its number, and the row's share of some spare words.
type RowHook<'a, W> = &'a (dyn Fn(Truncated<'_, W>, &mut [W], usize, &mut [W]) + Sync);

macro_rules! with_primes {
    ($basis:expr, $primes:ident => $body:expr) => {
        match $basis.primes {
            Primes::Narrow($primes) => $body,
            Primes::Wide($primes) => $body,
        }
    };
}

impl<'a> Basis<'a> {
    pub fn new(primes: Primes<'a>, len: usize, negacyclic: bool) -> Self {
        let basis = Self { primes, len, negacyclic, workers: Workers::SERIAL };
        Self { workers: Workers::for_words(basis.count() * len), ..basis }
    }

    /// Builds the tables that the other methods need. Nothing after this can fail.
    pub fn build_tables(&self) -> Result<()> {
        with_primes!(self, primes => primes.iter().try_for_each(|p| p.walk(self.reach()).map(drop)))
    }

    /// The same transforms with a share of some task's workers.
    pub fn with_workers(self, workers: Workers) -> Self {
        Self { workers: workers.limited_to(self.count() * self.len), ..self }
    }

    /// How far into the tree the transforms reach.
    fn reach(&self) -> usize {
        self.len << usize::from(self.negacyclic)
    }

    pub fn count(&self) -> usize {
        with_primes!(self, primes => primes.len())
    }

    /// Whether Garner's algorithm serves these primes.
    pub fn has_crt_primes(&self) -> bool {
        with_primes!(self, primes => primes[0].garner.is_some())
    }

    /// How many rows run side by side. A long one keeps all the workers busy by itself, and needs
    /// less scratch so.
    fn concurrent_rows(&self) -> usize {
        if self.workers.count() > 1 && self.len < SELF_SUFFICIENT_LEN { self.count() } else { 1 }
    }

    fn rows<W: Word>(
        &self,
        primes: &[Prime<W>],
        image: &mut [u64],
        spare: &mut [u64],
        hook: RowHook<'_, W>,
    ) {
        let (&Self { len, negacyclic, .. }, spare) = (self, cast_slice_mut::<_, W>(spare));
        let image = &mut cast_slice_mut(image)[..primes.len() * len];
        let run = |i: usize, row: &mut [W], spare: &mut [W], workers| {
            let (prime, walk) =
                (&primes[i], primes[i].walk(self.reach()).expect("the tables are built"));
            hook(Truncated { prime, walk, len, negacyclic, workers }, row, i, spare);
        };
        if self.concurrent_rows() == 1 {
            for i in 0..primes.len() {
                run(i, &mut image[i * len..][..len], spare, self.workers);
            }
            return;
        }
        let share = (spare.len() / primes.len()).max(1);
        self.workers.strips(
            (Rows::new(image, len), Rows::new(spare, share)),
            1,
            &|i, (row, spare), workers| {
                run(i, row.data, spare.data, workers);
            },
        );
    }

    /// The 64-bit words in so many points.
    fn words(&self, points: usize) -> usize {
        if matches!(self.primes, Primes::Narrow(_)) { points / 2 } else { points }
    }

    /// The 64-bit words in an image.
    pub fn image_len(&self) -> usize {
        self.words(self.count() * self.len)
    }

    /// Makes `image` the operand `a`.
    pub fn forward(&self, image: &mut [u64], a: &impl Input) {
        for_each_row!(self, image, |transform, row, i| transform.forward(row, &a.source(i)));
    }

    /// As `forward`, given the cyclic image `half` of half the length.
    pub fn double(&self, image: &mut [u64], half: &[u64], a: &impl Input) {
        for_each_row!(self, image, |transform, row, i| {
            transform.double(row, &cast_slice(half)[i * self.len / 2..], &a.source(i))
        });
    }

    /// Combines the sum `out` with the product of two operands, where `None` stands for `out`.
    pub fn multiply(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64], mode: Accumulate) {
        for_each_row!(self, out, |transform, row, i| {
            let start = i * self.len;
            transform.multiply(
                row,
                a.map(|a| &cast_slice(a)[start..]),
                &cast_slice(b)[start..],
                mode,
            )
        });
    }

    /// Turns a sum modulo one prime that is no CRT prime into the operand that it would invert to.
    pub fn to_operand(self, image: &mut [u64]) {
        for_each_row!(self, image, |transform, row, _| transform.to_operand(row));
    }

    /// Takes a sum to its residues.
    pub fn inverse(&self, image: &mut [u64]) {
        for_each_row!(self, image, |transform, row, _| transform.inverse(row));
    }

    /// Fills `image` with the residues of `a` times the operand `b`. This is `forward`, `multiply`
    /// and `inverse`, but each leaf goes through all three while it is in cache.
    pub fn times(&self, image: &mut [u64], a: &impl Input, b: &[u64]) {
        for_each_row!(self, image, |transform, row, i| {
            transform.product(row, &a.source(i), Factor::Operand(&cast_slice(b)[i * self.len..]))
        });
    }

    /// The 64-bit words that `product` needs for operands of these lengths.
    pub fn product_space(&self, a: usize, b: Option<usize>) -> usize {
        let spare = |b| truncated::spare_len(self.len, a.max(b));
        self.image_len() + self.words(b.map_or(0, spare) * self.concurrent_rows())
    }

    /// Leaves at the start of `space`, which has exactly that length, the residues of `a b`, or
    /// without `b` of `a^2`.
    pub fn product<I: Input>(&self, space: &mut [u64], a: &I, b: Option<&I>) {
        let (image, spare) = space.split_at_mut(self.image_len());
        with_primes!(self, primes => self.rows(primes, image, spare, &|transform, row, i, spare| {
            let b = b.map(|b| b.source(i));
            transform.product(row, &a.source(i), b.as_ref().map_or(Factor::Same, |b| Factor::Source(b, spare)));
        }));
    }

    /// Fills `out` with the coefficients from `start` on, given the residues modulo the only prime.
    pub fn store(&self, out: WordsMut<'_>, image: &[u64], start: usize) {
        with_primes!(self, primes => {
            let (prime, row) = (&primes[0], &cast_slice(image)[start..]);
            self.workers.strips((out, row), 16 * Walk::<u64>::STRIP, &|_, (out, row), _| {
                prime.kernel.store(out, row);
            });
        });
    }

    /// Garner's algorithm: replaces matching strips of the residues modulo CRT `primes` by the
    /// digits of `c + offset P` in their mixed radix, where `P` is the product of all but the last
    /// prime. With `offset` half of that prime, negative coefficients `c` come out right too.
    pub fn to_digits<W: Word>(primes: &[Prime<W>], strips: &mut [&mut [W]], offset: u64) {
        for (i, prime) in primes.iter().enumerate() {
            let garner = prime.garner.expect("these are CRT primes");
            let (digits, rest) = strips.split_at_mut(i);
            let mut earlier = [(&[][..], 0); MAX_PRIMES];
            for (term, (digits, &c)) in earlier.iter_mut().zip(digits.iter().zip(garner.weights)) {
                *term = (&**digits, c);
            }
            let offset = if i + 1 == primes.len() { offset } else { 0 };
            prime.kernel.digit(rest[0], offset, &earlier[..i]);
        }
    }

    /// The rows of `image`, each cut to `range`. The other strips are empty.
    pub fn strips<'d, W: Word, const N: usize>(
        &self,
        image: &'d mut [u64],
        range: std::ops::Range<usize>,
    ) -> [&'d mut [W]; N] {
        let mut rows = cast_slice_mut(&mut image[..self.image_len()]).chunks_exact_mut(self.len);
        std::array::from_fn(|_| rows.next().map_or(&mut [][..], |row| &mut row[range.clone()]))
    }
}
