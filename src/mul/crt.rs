//! The CRT primes, which all rings share, and Garner's algorithm on them.

use std::sync::{Arc, Mutex};

use polyntt_kernels::transform::{AnyKernel, MAX_PRIMES};
use polyntt_kernels::{Platform, Word};

use crate::memory::{Pool, try_lock};
use crate::ntt::prime::Prime;

/// Prime `i` of a list. `P[j]` is the product of the first `j`.
pub(crate) struct CrtPrime {
    pub p: u64,
    /// Of the largest two-power order.
    root: u64,
    /// `1 / P[i] mod p`.
    inverse: u64,
    /// `-P[j] / P[i] mod p`, for `j < i`.
    garner: &'static [u64],
}

// NARROW_PRIMES, just below 2^30, and WIDE_PRIMES, just below 2^50; largest first.
include!(concat!(env!("OUT_DIR"), "/crt_primes.rs"));

/// A list of CRT primes on one platform.
pub(crate) struct Bank<W> {
    constants: &'static [CrtPrime],
    pub primes: Vec<Prime<W>>,
}

/// What is shared between all the rings of a platform.
pub(crate) struct Banks {
    platform: Platform,
    pub narrow: Bank<u32>,
    pub wide: Bank<u64>,
    /// Scratch for products that belong to no ring.
    pub pool: Pool,
}

static SHARED: Mutex<Vec<Arc<Banks>>> = Mutex::new(Vec::new());

/// Frees the only global state: the CRT primes' tables, and the scratch space of integer products.
///
/// Rings that have used the tables keep them until they are dropped. Later calls rebuild what they
/// need.
pub fn release_memory() {
    if let Some(mut shared) = try_lock(&SHARED) {
        *shared = Vec::new();
    }
}

impl Banks {
    pub fn get(platform: Platform) -> Arc<Self> {
        let find =
            |shared: &[Arc<Self>]| shared.iter().find(|banks| banks.platform == platform).cloned();
        if let Some(banks) = try_lock(&SHARED).and_then(|shared| find(&shared)) {
            return banks;
        }
        let banks = Arc::new(Self::new(platform));
        let Some(mut shared) = try_lock(&SHARED) else { return banks };
        find(&shared).unwrap_or_else(|| {
            shared.push(banks.clone());
            banks
        })
    }

    fn new(platform: Platform) -> Self {
        let mut narrow = Bank { constants: &NARROW_PRIMES, primes: Vec::new() };
        let mut wide = Bank { constants: &WIDE_PRIMES, primes: Vec::new() };
        for &CrtPrime { p, root, .. } in NARROW_PRIMES.iter().chain(&WIDE_PRIMES) {
            match AnyKernel::new(p, platform) {
                AnyKernel::Narrow(kernel) => narrow.primes.push(Prime::new(p, root, kernel)),
                AnyKernel::Wide(kernel) => wide.primes.push(Prime::new(p, root, kernel)),
            }
        }
        Self { platform, narrow, wide, pool: Pool::default() }
    }
}

impl<W: Word> Bank<W> {
    /// Replaces matching strips of residues, one for each of the first primes and each still to be
    /// multiplied by its `scale`, by the digits of `c + offset P[last]` in the mixed radix of the
    /// primes. With `offset` half the last prime, negative `c` come out right too.
    pub fn to_digits(&self, strips: &mut [&mut [W]], scales: &[u64], offset: u64) {
        for i in 0..strips.len() {
            let (prime, constants) = (&self.primes[i], &self.constants[i]);
            let offset = if i + 1 == strips.len() { offset } else { 0 };
            let (digits, rest) = strips.split_at_mut(i);
            let mut earlier = [(&[][..], 0); MAX_PRIMES];
            for (term, (digits, &c)) in earlier.iter_mut().zip(digits.iter().zip(constants.garner))
            {
                *term = (&**digits, c);
            }
            prime.kernel.digit(
                rest[0],
                prime.p.mul(scales[i], constants.inverse),
                offset,
                &earlier[..i],
            );
        }
    }
}
