//! The CRT primes, which all rings share.

use std::sync::{Arc, Mutex};

use polyntt_kernels::transform::AnyKernel;
use polyntt_kernels::{Modulus, Platform};

use super::prime::{Garner, Prime};
use crate::memory::{Pool, try_lock};

pub(crate) struct CrtPrime {
    pub p: u64,
    /// Of the largest two-power order.
    root: u64,
    garner: Garner,
}

// NARROW_PRIMES, just below 2^30, and WIDE_PRIMES, just below 2^50; largest first.
// MANY_PRIMES are more of the second kind, each with its root, for moduli of several limbs.
include!(concat!(env!("OUT_DIR"), "/crt_primes.rs"));

impl CrtPrime {
    pub fn kernel(&self, platform: Platform) -> AnyKernel {
        AnyKernel::new(Modulus::new(self.p), platform)
    }
}

/// The CRT primes on one platform, with their tables.
pub(crate) struct Bank {
    platform: Platform,
    pub narrow: Vec<Prime<u32>>,
    pub wide: Vec<Prime<u64>>,
    /// Scratch for products that belong to no ring.
    pub pool: Pool,
}

static SHARED: Mutex<Vec<Arc<Bank>>> = Mutex::new(Vec::new());

/// Frees the only global state: the CRT primes' tables, and the scratch space of integer products.
///
/// Rings that have used the tables keep them until they are dropped. Later calls rebuild what they
/// need.
pub fn release_memory() {
    if let Some(mut shared) = try_lock(&SHARED) {
        *shared = Vec::new();
    }
}

impl Bank {
    pub fn get(platform: Platform) -> Arc<Self> {
        let find =
            |shared: &[Arc<Self>]| shared.iter().find(|bank| bank.platform == platform).cloned();
        if let Some(bank) = try_lock(&SHARED).and_then(|shared| find(&shared)) {
            return bank;
        }
        let bank = Arc::new(Self::new(platform));
        let Some(mut shared) = try_lock(&SHARED) else { return bank };
        find(&shared).unwrap_or_else(|| {
            shared.push(bank.clone());
            bank
        })
    }

    fn new(platform: Platform) -> Self {
        let (mut narrow, mut wide) = (Vec::new(), Vec::new());
        for prime @ CrtPrime { p, root, garner } in NARROW_PRIMES.iter().chain(&WIDE_PRIMES) {
            match prime.kernel(platform) {
                AnyKernel::Narrow(kernel) => {
                    narrow.push(Prime::new(*p, *root, kernel, Some(garner)))
                }
                AnyKernel::Wide(kernel) => wide.push(Prime::new(*p, *root, kernel, Some(garner))),
            }
        }
        Self { platform, narrow, wide, pool: Pool::default() }
    }
}
