//! The way between wide residues and images modulo many primes.
//!
//! Both directions take a product for each prime and each piece of a residue, on vectors, and run
//! on strips of coefficients that stay in cache. The way back is `polyntt_kernels::big::Lifter`.

use std::sync::OnceLock;

use num_bigint::BigUint;
use polyntt_kernels::big::{BigModulus, Lifter, Lines, lifter};
use polyntt_kernels::transform::{AnyKernel, PIECE_BITS, Source};
use polyntt_kernels::{Modulus, Platform, StackWords, Words, WordsMut};

use super::{BigZn, Residue};
use crate::engine::prime::Prime;
use crate::engine::{
    Basis, Codec, Engine, Input, MANY_PRIMES, MIN_CHUNK, Moduli, Primes, Profile, Supply,
};
use crate::memory::cached;
use crate::thresholds::big::{CONVERSION_WORDS, basis_cost, schoolbook_cost};

pub(super) struct LimbCodec {
    n: BigModulus,
    platform: Platform,
    /// The pieces in a residue.
    pieces: usize,
    /// For each number of primes that the profile offers.
    sets: Vec<(usize, OnceLock<PrimeSet>)>,
}

struct PrimeSet {
    /// Each has the factor that the lifter expects.
    primes: Vec<Prime<u64>>,
    /// For each, those of the pieces.
    weights: Vec<Vec<u64>>,
    lifter: Box<dyn Lifter>,
}

impl LimbCodec {
    /// The engine of `ring`, unless there are too few primes for it.
    pub fn engine(ring: &BigZn) -> Option<Engine<Self>> {
        let (n, platform) = (&ring.arithmetic().n, ring.platform());
        if n.width() > MANY_PRIMES.len() / 2 {
            return None;
        }
        // A sum of so many terms is within 0.499 of the primes' product.
        let (largest, mut product) =
            ((ring.modulus() - 1u8).pow(2) * 1000u16, BigUint::from(499u16));
        let mut choices = Vec::new();
        for (count, (p, _)) in (1..).zip(MANY_PRIMES) {
            product *= p;
            match (&product / &largest).try_into().unwrap_or(usize::MAX) {
                ..MIN_CHUNK => {}
                terms => choices.push((terms, basis_cost(count, n.width(), platform))),
            }
            if let Some((usize::MAX, _)) = choices.last() {
                let sets = choices.iter().map(|(_, cost)| (cost.primes, OnceLock::new())).collect();
                let pieces = ring.modulus().bits().div_ceil(PIECE_BITS.into()) as usize;
                let profile = Profile::with_primes(schoolbook_cost(n.width()), choices.into_iter());
                return Some(Engine::new(profile, Self { n: n.clone(), platform, pieces, sets }));
            }
        }
        None
    }

    fn set(&self, count: usize) -> &PrimeSet {
        let (_, set) = &self.sets[count - self.sets[0].0];
        cached(set, || {
            let moduli: Vec<u64> = MANY_PRIMES[..count].iter().map(|prime| prime.0).collect();
            let prime = |&(p, root): &(u64, u64)| {
                let m = Modulus::new(p);
                let AnyKernel::Wide(kernel) = AnyKernel::new(m, self.platform) else {
                    unreachable!("the primes have 50 bits")
                };
                let others =
                    moduli.iter().filter(|&&q| q != p).fold(1, |x, &q| m.mul(x, m.reduce(q)));
                let mut prime = Prime::new(p, root, kernel, None);
                prime.factor = Some(m.pow(others, p - 2));
                prime
            };
            let primes: Vec<_> = MANY_PRIMES[..count].iter().map(prime).collect();
            let weights = primes.iter().map(|p| p.kernel.piece_weights(self.pieces)).collect();
            PrimeSet { primes, weights, lifter: lifter(&self.n, &moduli, self.platform) }
        })
    }

    /// The coefficients in a strip of `count`, if each takes so many words while it is in cache.
    fn strip(count: usize, words: usize) -> usize {
        let most = (CONVERSION_WORDS / words / MIN_CHUNK).max(1) * MIN_CHUNK;
        count.div_ceil(count.div_ceil(most).max(1)).max(1).next_multiple_of(MIN_CHUNK)
    }

    /// The strips that `read` takes `count` coefficients in, and the words in a row of its staging.
    fn staging_shape(&self, count: usize) -> (usize, usize) {
        let strip = Self::strip(count, self.pieces);
        (strip, count.next_multiple_of(strip))
    }
}

impl Supply for LimbCodec {
    fn primes(&self, moduli: Moduli) -> Primes<'_> {
        let Moduli::Wide(count) = moduli else { unreachable!("the profile offers wide primes") };
        Primes::Wide(&self.set(count).primes)
    }
}

/// The residues of `count` coefficients, in a row of `stride` words for each prime.
struct Staged<'a> {
    rows: &'a [u64],
    stride: usize,
    count: usize,
}

impl Input for Staged<'_> {
    fn source(&self, i: usize) -> Source<'_> {
        Source::Reduced(Words::U64(&self.rows[i * self.stride..][..self.count]))
    }
}

impl Codec<Residue> for LimbCodec {
    /// Fewer coefficients never need more.
    fn staging_len(&self, basis: &Basis<'_>, count: usize) -> usize {
        let strips = count.div_ceil(Self::strip(usize::MAX / 2, self.pieces));
        basis.count() * (count + strips * MIN_CHUNK)
    }

    fn read<'s>(
        &self,
        basis: &Basis<'_>,
        a: &'s [Residue],
        staging: &'s mut [u64],
    ) -> impl Input + 's {
        let (set, (strip, stride)) = (self.set(basis.count()), self.staging_shape(a.len()));
        let rows = &mut staging[..basis.count() * stride];
        let strips = Lines::columns(rows, basis.count(), strip);
        basis.workers.strips(strips, 1, &|i, mut rows, _| {
            let a = &a[i * strip..a.len().min((i + 1) * strip)];
            let (len, mut room) = (a.len().next_multiple_of(MIN_CHUNK), Room::default());
            let pieces = room.zeros(self.pieces * len);
            a.iter().enumerate().for_each(|(i, x)| cut(&mut pieces[i..], len, x.padded_limbs()));
            set.primes[0].kernel.encode(pieces);
            for (j, (prime, weights)) in set.primes.iter().zip(&set.weights).enumerate() {
                if len > 0 {
                    prime.kernel.join_pieces(&mut rows.get_mut(0, j)[..len], pieces, weights);
                }
            }
        });
        Staged { rows, stride, count: a.len() }
    }

    fn write(
        &self,
        basis: &Basis<'_>,
        out: &mut [Residue],
        image: &mut [u64],
        start: usize,
        _: bool,
    ) {
        let (set, width) = (self.set(basis.count()), self.n.width());
        let strip = Self::strip(out.len(), basis.count() + width + 1);
        basis.workers.strips(out, strip, &|offset, out, _| {
            let (len, mut room) =
                (out.len().max(1).next_multiple_of(MIN_CHUNK / 2), Room::default());
            let (rows, numbers) =
                room.zeros((basis.count() + width + 1) * len).split_at_mut(basis.count() * len);
            let sources = set.primes.iter().zip(image.chunks_exact(basis.len));
            for (row, (prime, residues)) in rows.chunks_exact_mut(len).zip(sources) {
                prime
                    .kernel
                    .store(WordsMut::U64(&mut row[..out.len()]), &residues[start + offset..]);
            }
            set.lifter.lift(numbers, rows);
            for (x, limbs) in out.iter_mut().zip(numbers.chunks_exact(width + 1)) {
                x.assign(&limbs[..width]);
            }
        });
    }
}

type Room = StackWords<CONVERSION_WORDS>;

/// Writes the pieces of a number `stride` words apart, as far as there is room.
#[inline]
fn cut(pieces: &mut [u64], stride: usize, limbs: &[u64]) {
    const { assert!(4 * PIECE_BITS == 3 * u64::BITS) };
    let mut at = 0;
    for limbs in limbs.chunks(3) {
        let [a, b, c] = [0, 1, 2].map(|i| limbs.get(i).copied().unwrap_or(0));
        for piece in [a, a >> 48 | b << 16, b >> 32 | c << 32, c >> 16] {
            let Some(place) = pieces.get_mut(at) else { return };
            (*place, at) = (piece % (1 << PIECE_BITS), at + stride);
        }
    }
}
