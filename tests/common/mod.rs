//! What the test suites share: back ends, moduli, seeded data and a naive oracle.
#![allow(dead_code, reason = "each suite uses a part")]

pub mod big;

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use polyntt::{Backend, Zn};
use polyntt_kernels::transform::AnyKernel;
use polyntt_kernels::{Kernels, Modulus, Platform};

pub const NTT30: u128 = 998_244_353;
pub const BABY_BEAR: u128 = 0x7800_0001;
pub const KOALA_BEAR: u128 = 0x7f00_0001;
pub const NTT50: u128 = 0x3_f000_0000_0001;
pub const PRIME60: u128 = (1 << 60) - 93;
pub const GOLDILOCKS: u128 = 0xffff_ffff_0000_0001;
pub const PRIME64: u128 = (1 << 64) - 59;

/// Z/n on the default back end.
pub fn ring(n: u128) -> Zn {
    u64::try_from(n).map_or_else(|_| Zn::wrapping(), Zn::new).unwrap()
}

/// The platforms that `POLYNTT_TEST_PLATFORMS` lists, or else all that this CPU runs.
pub fn platforms() -> Vec<Platform> {
    let Ok(names) = std::env::var("POLYNTT_TEST_PLATFORMS") else {
        return Platform::available().collect();
    };
    let find = |name| Platform::available().find(|platform| platform.name() == name);
    names
        .split(',')
        .map(|name| find(name).unwrap_or_else(|| panic!("this CPU cannot run {name}")))
        .collect()
}

/// Z/n on the back end of each of those platforms.
pub fn rings(n: u128) -> impl Iterator<Item = Zn> {
    let tested =
        |backend: &Backend| platforms().iter().any(|p| p.name().starts_with(backend.name()));
    Backend::available().filter(tested).map(move |backend| ring(n).with_backend(backend).unwrap())
}

/// The transform kernel modulo the odd `p`.
pub fn transform_kernel(p: u128, platform: Platform) -> AnyKernel {
    AnyKernel::new(Modulus::new(p as u64), platform)
}

/// The other kernels modulo `n`.
pub fn kernels(n: u128, platform: Platform) -> Kernels {
    Kernels::new(Modulus::new(n as u64), platform)
}

/// Moduli just under and just over the limit of each kind of lanes, and the smallest.
pub fn limit_moduli() -> Vec<u128> {
    let around = [30, 31, 32, 50, 52, 61, 62, 63]
        .into_iter()
        .flat_map(|bits| [-1, 0, 1].map(|d| ((1i128 << bits) + d) as u128));
    [2, 3, 6].into_iter().chain(around).chain([(1 << 64) - 1, 1 << 64]).collect()
}

pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    pub fn below(&mut self, n: u128) -> u64 {
        ((u128::from(self.word()) * n) >> 64) as u64
    }

    pub fn index(&mut self, n: usize) -> usize {
        self.below(n as u128) as usize
    }

    /// Residues that are all largest, all largest in magnitude with either sign, mixed extremes, or uniform.
    pub fn extremes(&mut self, n: u128, len: usize) -> Vec<u64> {
        let extremes = [n - 1, n / 2, (n / 2 + 1) % n, 0, 1].map(|x| x as u64);
        match self.index(6) {
            kind @ 0..3 => vec![extremes[kind]; len],
            3 => (0..len).map(|_| extremes[self.index(5)]).collect(),
            _ => self.residues(n, len),
        }
    }

    pub fn residues(&mut self, n: u128, len: usize) -> Vec<u64> {
        (0..len).map(|_| self.below(n)).collect()
    }
}

pub fn add_mod(a: u64, b: u64, n: u128) -> u64 {
    ((u128::from(a) + u128::from(b)) % n) as u64
}

pub fn sub_mod(a: u64, b: u64, n: u128) -> u64 {
    ((u128::from(a) + n - u128::from(b)) % n) as u64
}

pub fn mul_mod(a: u64, b: u64, n: u128) -> u64 {
    (u128::from(a) * u128::from(b) % n) as u64
}

pub fn pow_mod(a: u64, e: u64, n: u128) -> u64 {
    (0..64)
        .rev()
        .fold(1, |x, bit| mul_mod(mul_mod(x, x, n), if e >> bit & 1 == 1 { a } else { 1 }, n))
}

/// `a(x)` by Horner's rule.
pub fn evaluate(a: &[u64], x: u64, n: u128) -> u64 {
    a.iter().rev().fold(0, |value, &c| add_mod(mul_mod(value, x, n), c, n))
}

/// The coefficient of `x^k` in `a b`.
pub fn coefficient(a: &[u64], b: &[u64], k: usize, n: u128) -> u64 {
    let range = (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
    range.fold(0, |sum, i| add_mod(sum, mul_mod(a[i], b[k - i], n), n))
}

pub fn naive_product(a: &[u64], b: &[u64], n: u128) -> Vec<u64> {
    let len = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
    (0..len).map(|k| coefficient(a, b, k, n)).collect()
}

/// `a` modulo `x^len - 1`, or `x^len + 1` if `negacyclic`.
pub fn wrap(a: &[u64], len: usize, negacyclic: bool, n: u128) -> Vec<u64> {
    let mut out = vec![0; len];
    for (i, &c) in a.iter().enumerate() {
        let combine = if negacyclic && i / len % 2 == 1 { sub_mod } else { add_mod };
        out[i % len] = combine(out[i % len], c, n);
    }
    out
}

pub fn narrowed(a: &[u64]) -> Vec<u32> {
    a.iter().map(|&c| c.try_into().unwrap()).collect()
}

/// So many threads of rayon's, where there are threads.
pub struct Pool(Option<rayon::ThreadPool>);

impl Pool {
    pub fn new(threads: usize) -> Self {
        let build = || rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        Self(cfg!(not(target_family = "wasm")).then(build))
    }

    pub fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.0 {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }
}
