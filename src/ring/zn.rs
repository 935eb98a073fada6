//! The integers modulo a word.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;
use polyntt_kernels::vectors::Vectors;
use polyntt_kernels::{DefaultRounding, Kernels, Modulus, Platform};

use super::roots::TwoPowers;
use super::slices::Slices;
use super::{FiniteField, Ring, Word, prime};
use crate::backend::default_platform;
use crate::engine::Engine;
use crate::memory::cached;
use crate::threads::Workers;
use crate::thresholds::PARALLEL_CHECK_LEN;
use crate::{Backend, Error, Result};

/// The ring Z/n, for any `n` from 2 to 2^64.
///
/// Elements are words in `[0, n)`. A slice with any other word is refused; the operations of
/// [`Ring`] on single elements take any word as its residue.
///
/// The ring owns the tables and the scratch space of its products, grows them on demand and frees
/// them with its last clone. Clones are cheap, and threads may share one.
///
/// ```
/// use polyntt::{Ring, Zn};
///
/// let ring = Zn::new(998_244_353)?;
/// assert_eq!(ring.mul(&ring.inv(&2)?, &10), 5);
/// assert_eq!(ring.primitive_root()?, 3);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct Zn {
    n: Modulus,
    shared: Arc<Shared>,
}

struct Shared {
    platform: Platform,
    /// Made on first use: the shortest products need none.
    kernels: OnceLock<Kernels>,
    is_prime: OnceLock<bool>,
    primitive_root: OnceLock<u64>,
    two_powers: OnceLock<TwoPowers>,
    engine: OnceLock<Engine>,
}

impl Zn {
    /// The integers modulo `modulus`, on the back end of [`Backend::detect`].
    ///
    /// # Errors
    /// The modulus is below 2, or `POLYNTT_BACKEND` is unusable.
    pub fn new(modulus: u64) -> Result<Self> {
        if modulus < 2 {
            return Err(Error::ModulusTooSmall { modulus });
        }
        Ok(Self::on(Modulus::new(modulus), default_platform()?))
    }

    /// The integers modulo 2^64: the arithmetic of wrapping words.
    ///
    /// # Errors
    /// `POLYNTT_BACKEND` is unusable.
    pub fn wrapping() -> Result<Self> {
        Ok(Self::on(Modulus::new(0), default_platform()?))
    }

    /// The same ring on another back end, with tables of its own.
    ///
    /// # Errors
    /// This CPU lacks the back end.
    pub fn with_backend(&self, backend: Backend) -> Result<Self> {
        Ok(Self::on(self.n, backend.platform()?))
    }

    pub(crate) fn on(n: Modulus, platform: Platform) -> Self {
        let shared = Shared {
            platform,
            kernels: OnceLock::new(),
            is_prime: OnceLock::new(),
            primitive_root: OnceLock::new(),
            two_powers: OnceLock::new(),
            engine: OnceLock::new(),
        };
        Self { n, shared: Arc::new(shared) }
    }

    /// The modulus `n`.
    pub fn modulus(&self) -> u128 {
        u128::from(self.n.max()) + 1
    }

    /// The back end that does this ring's work.
    pub fn backend(&self) -> Backend {
        Backend::of(self.shared.platform)
    }

    /// Whether the modulus is prime.
    pub fn is_field(&self) -> bool {
        *self.shared.is_prime.get_or_init(|| prime::is_prime(self.n.get()))
    }

    /// The least generator of the multiplicative group. The first call factors `n - 1`.
    ///
    /// # Errors
    /// The modulus is not prime.
    pub fn primitive_root(&self) -> Result<u64> {
        self.check_field()?;
        Ok(*self.shared.primitive_root.get_or_init(|| prime::primitive_root(self.n)))
    }

    /// The scalar arithmetic, for loops whose operands are known to be reduced.
    #[inline]
    pub(crate) fn arithmetic(&self) -> Modulus {
        self.n
    }

    /// The same without a copy, which would show in the shortest calls.
    #[inline]
    pub(crate) fn arithmetic_in_place(&self) -> &Modulus {
        &self.n
    }

    pub(super) fn two_powers(&self) -> &TwoPowers {
        self.shared.two_powers.get_or_init(|| self.make_two_powers())
    }

    pub(crate) fn platform(&self) -> Platform {
        self.shared.platform
    }

    /// The unchecked slice kernels.
    #[inline]
    pub(crate) fn vectors<W: Word>(&self) -> &dyn Vectors<W> {
        W::vectors(self.kernels())
    }

    /// All the unchecked kernels.
    #[inline]
    pub(crate) fn kernels(&self) -> &Kernels {
        self.shared.kernels.get().unwrap_or_else(|| self.first_kernels())
    }

    #[cold]
    #[inline(never)]
    fn first_kernels(&self) -> &Kernels {
        // Their constants are floats, and C's integer-only calls leave the caller's mode in force.
        let _rounding = DefaultRounding::enter();
        cached(&self.shared.kernels, || Kernels::new(self.n, self.platform()))
    }

    /// Whether words of this type hold every residue.
    #[inline]
    pub(crate) fn fits<W: Word>(&self) -> bool {
        W::truncate(self.n.max()).into() == self.n.max()
    }

    /// Refuses a caller's slice, by the name `operand`, unless its words can be and are residues.
    #[inline]
    pub(crate) fn check<W: Word>(&self, operand: &'static str, x: &[W]) -> Result<()> {
        let max = self.n.max();
        // For a few words, the call to the kernel costs more than the comparisons.
        let reduced = match x.len() {
            ..16 => x.iter().all(|&x| x.into() <= max),
            16..PARALLEL_CHECK_LEN => self.vectors().all_reduced(x),
            _ => self.all_reduced_in_parallel(x),
        };
        if reduced && self.fits::<W>() { Ok(()) } else { Err(self.refusal(operand, x)) }
    }

    #[inline(never)]
    fn all_reduced_in_parallel<W: Word>(&self, x: &[W]) -> bool {
        let reduced = AtomicBool::new(true);
        Workers::for_words(x.len()).strips(x, PARALLEL_CHECK_LEN / 8, &|_, strip, _| {
            reduced.fetch_and(self.vectors().all_reduced(strip), Ordering::Relaxed);
        });
        reduced.into_inner()
    }

    #[cold]
    fn refusal<W: Word>(&self, operand: &'static str, x: &[W]) -> Error {
        match x.iter().position(|&x| x.into() > self.n.max()) {
            Some(index) => Error::Unreduced { operand, index, value: x[index].to_string() },
            None => Error::WordTooNarrow { modulus: self.modulus(), bits: W::BITS },
        }
    }

    /// The tables and the scratch space of products, made on first use.
    #[inline]
    pub(crate) fn engine(&self) -> &Engine {
        self.shared.engine.get_or_init(|| {
            let root = (self.n.max() > 1 && self.is_field()).then(|| self.two_power_root());
            Engine::modulo(self.n, self.platform(), self.kernels(), root)
        })
    }

    #[inline]
    fn residue(&self, &a: &u64) -> u64 {
        #[cold]
        fn reduce(n: &Modulus, a: u64) -> u64 {
            n.reduce(a)
        }
        if a <= self.n.max() { a } else { reduce(&self.n, a) }
    }
}

impl Ring for Zn {
    type Elem = u64;

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.n.add(self.residue(a), self.residue(b))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.n.sub(self.residue(a), self.residue(b))
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.n.mul(self.residue(a), self.residue(b))
    }

    #[inline]
    fn inv(&self, a: &u64) -> Result<u64> {
        match self.residue(a) {
            0 => Err(Error::DivisionByZero),
            a => (self.kernels().basecases.invert(&a).map_or_else(|| inverse(a, self.n), Ok))
                .map_err(|factor| Error::ZeroDivisor { element: a, factor }),
        }
    }

    #[inline]
    fn contains(&self, a: &u64) -> bool {
        *a <= self.n.max()
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        self.residue(a) == 0
    }

    #[inline]
    fn integer(&self, k: u64) -> u64 {
        self.n.reduce(k)
    }

    fn pow(&self, a: &u64, e: u64) -> u64 {
        self.n.pow(self.residue(a), e)
    }

    #[inline]
    fn slices(&self) -> impl Slices<Self> {
        OnKernels(self)
    }
}

/// `1 / a` by the extended Euclidean algorithm, or else the gcd of the nonzero `a` and `n`.
fn inverse(a: u64, n: Modulus) -> Result<u64, u64> {
    // The first step works on n - a, so that n may be 2^64. The cofactors alternate in sign, and
    // only their magnitudes are kept: r0 = ±t0 a and r1 = ∓t1 a.
    let (mut r0, mut r1, mut t0, mut t1) = (a, n.get().wrapping_sub(a), 1u64, 1u64);
    let mut positive = true;
    while r0 != 1 {
        if r1 == 0 {
            return Err(r0);
        }
        (r0, r1, t0, t1) = (r1, r0 % r1, t1, t0.wrapping_add((r0 / r1).wrapping_mul(t1)));
        positive = !positive;
    }
    Ok(if positive { t0 } else { n.neg(t0) })
}

impl FiniteField for Zn {
    fn characteristic(&self) -> BigUint {
        self.modulus().into()
    }

    fn random(&self, next_word: &mut dyn FnMut() -> u64) -> u64 {
        let mask = u64::MAX >> self.n.max().leading_zeros();
        loop {
            let x = next_word() & mask;
            if x <= self.n.max() {
                return x;
            }
        }
    }

    fn check_field(&self) -> Result<()> {
        if self.is_field() { Ok(()) } else { Err(Error::NotPrime { modulus: self.modulus() }) }
    }
}

/// Rings are equal if their moduli are, whatever their back ends.
impl PartialEq for Zn {
    fn eq(&self, other: &Self) -> bool {
        self.n == other.n
    }
}

impl Eq for Zn {}

impl Hash for Zn {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.modulus().hash(state);
    }
}

impl fmt::Debug for Zn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Zn");
        fields.field("modulus", &self.modulus()).field("backend", &self.backend()).finish()
    }
}

#[derive(Clone, Copy)]
struct OnKernels<'a>(&'a Zn);

impl Slices<Zn> for OnKernels<'_> {
    fn ring(&self) -> &Zn {
        self.0
    }

    fn check(&self, operand: &'static str, x: &[u64]) -> Result<()> {
        self.0.check(operand, x)
    }

    fn add(&self, x: &mut [u64], y: &[u64]) {
        self.0.vectors().add(x, y);
    }

    fn sub(&self, x: &mut [u64], y: &[u64]) {
        self.0.vectors().sub(x, y);
    }

    fn mul(&self, x: &mut [u64], y: &[u64]) {
        self.0.vectors().mul(x, y);
    }

    fn add_scaled(&self, x: &mut [u64], y: &[u64], c: &u64) {
        self.0.vectors().add_scaled(x, y, *c);
    }

    fn neg(&self, x: &mut [u64]) {
        self.0.vectors().neg(x);
    }

    fn scale(&self, x: &mut [u64], c: &u64) {
        self.0.vectors().scale(x, *c);
    }

    fn dot(&self, x: &[u64], y: &[u64]) -> u64 {
        self.0.vectors().dot(x, y)
    }
}
