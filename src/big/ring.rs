//! The integers modulo a number of any size.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;
use polyntt_kernels::Platform;
use polyntt_kernels::big::{TileKernel, tile_kernel};

use super::arithmetic::Arithmetic;
use super::codec::LimbCodec;
use super::slices::Lazy;
use super::{Residue, prime};
use crate::backend::default_platform;
use crate::engine::Engine;
use crate::int::natural;
use crate::memory::cached;
use crate::ring::slices::Slices;
use crate::ring::{FiniteField, Ring};
use crate::{Backend, Error, Result};

/// The ring Z/N, for any `N >= 2`.
///
/// Elements are [`Residue`]s below `N`. A slice with any other is refused; the operations of
/// [`Ring`] on single elements take any number as its residue. For a modulus of one word,
/// [`Zn`](crate::Zn) is several times faster.
///
/// The ring owns the tables and the scratch space of its products, grows them on demand and frees
/// them with its last clone. Clones are cheap, and threads may share one.
///
/// ```
/// use polyntt::int::BigUint;
/// use polyntt::{BigZn, Ring};
///
/// let ring = BigZn::new(&(BigUint::from(1u8) << 128))?;
/// assert_eq!(ring.inv(&ring.integer(3))?.limbs(), [0xaaaa_aaaa_aaaa_aaab, 0xaaaa_aaaa_aaaa_aaaa]);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct BigZn(Arc<Shared>);

struct Shared {
    modulus: BigUint,
    arithmetic: Arithmetic,
    is_prime: OnceLock<bool>,
    two_power_root: OnceLock<Residue>,
    kernel: OnceLock<Box<dyn TileKernel>>,
    engine: OnceLock<Option<Engine<LimbCodec>>>,
}

impl BigZn {
    /// The integers modulo `modulus`, on the back end of [`Backend::detect`].
    ///
    /// # Errors
    /// The modulus is below 2, or `POLYNTT_BACKEND` is unusable.
    pub fn new(modulus: &BigUint) -> Result<Self> {
        if modulus.bits() < 2 {
            return Err(Error::ModulusTooSmall { modulus: modulus.bits() });
        }
        Self::on(modulus, default_platform()?)
    }

    /// The scalar field of a curve or a proof system, by one of the names `bn254`, `bls12-381`,
    /// `bls12-377`, `pallas`, `vesta` and `stark252`.
    ///
    /// # Errors
    /// The name is none of these, or `POLYNTT_BACKEND` is unusable.
    pub fn named(name: &str) -> Result<Self> {
        Self::new(&prime::named(name)?)
    }

    /// The same ring on another back end, with tables of its own.
    ///
    /// # Errors
    /// This CPU lacks the back end.
    pub fn with_backend(&self, backend: Backend) -> Result<Self> {
        Self::on(self.modulus(), backend.platform()?)
    }

    fn on(modulus: &BigUint, platform: Platform) -> Result<Self> {
        Ok(Self(Arc::new(Shared {
            arithmetic: Arithmetic::new(&natural::from_big(modulus)?, platform)?,
            modulus: modulus.clone(),
            is_prime: OnceLock::new(),
            two_power_root: OnceLock::new(),
            kernel: OnceLock::new(),
            engine: OnceLock::new(),
        })))
    }

    /// The modulus `N`.
    pub fn modulus(&self) -> &BigUint {
        &self.0.modulus
    }

    /// The 64-bit limbs of `N`, which a residue in a slice of limbs has too.
    pub fn width(&self) -> usize {
        self.arithmetic().n.width()
    }

    /// The back end that does this ring's work.
    pub fn backend(&self) -> Backend {
        Backend::of(self.platform())
    }

    /// Whether the modulus is prime. Past one word this is the test of Baillie, Pomerance, Selfridge
    /// and Wagstaff, which no composite is known to pass. The first call costs three powers.
    pub fn is_field(&self) -> bool {
        *cached(&self.0.is_prime, || prime::is_prime(self))
    }

    #[inline]
    pub(super) fn arithmetic(&self) -> &Arithmetic {
        &self.0.arithmetic
    }

    pub(super) fn platform(&self) -> Platform {
        self.arithmetic().naturals.platform
    }

    /// For a prime, the default root of unity of the largest two-power order.
    pub(super) fn two_power_root(&self) -> &Residue {
        cached(&self.0.two_power_root, || prime::two_power_root(self))
    }

    /// The transform kernel, for a prime.
    pub(super) fn kernel(&self) -> &dyn TileKernel {
        &**cached(&self.0.kernel, || tile_kernel(&self.arithmetic().n, self.platform()))
    }

    /// The tables and the scratch space of products, unless the modulus is too wide for them.
    #[inline]
    pub(super) fn engine(&self) -> Option<&Engine<LimbCodec>> {
        cached(&self.0.engine, || LimbCodec::engine(self)).as_ref()
    }

    #[inline]
    fn residue<'a>(&self, a: &'a Residue) -> Cow<'a, Residue> {
        match self.contains(a) {
            true => Cow::Borrowed(a),
            false => Cow::Owned(self.arithmetic().reduce(a.limbs())),
        }
    }
}

impl Ring for BigZn {
    type Elem = Residue;

    #[inline]
    fn zero(&self) -> Residue {
        Residue::default()
    }

    #[inline]
    fn one(&self) -> Residue {
        1.into()
    }

    fn add(&self, a: &Residue, b: &Residue) -> Residue {
        let mut sum = self.residue(a).into_owned();
        self.arithmetic().add(&mut sum, &self.residue(b));
        sum
    }

    fn sub(&self, a: &Residue, b: &Residue) -> Residue {
        let mut difference = self.residue(a).into_owned();
        self.arithmetic().sub(&mut difference, &self.residue(b));
        difference
    }

    fn mul(&self, a: &Residue, b: &Residue) -> Residue {
        self.arithmetic().mul(&self.residue(a), &self.residue(b))
    }

    fn inv(&self, a: &Residue) -> Result<Residue> {
        self.arithmetic().inv(&self.residue(a))
    }

    #[inline]
    fn contains(&self, a: &Residue) -> bool {
        self.arithmetic().contains(a)
    }

    fn is_zero(&self, a: &Residue) -> bool {
        self.residue(a).limbs().is_empty()
    }

    fn integer(&self, k: u64) -> Residue {
        match *self.arithmetic().n.limbs() {
            [n] => (k % n).into(),
            _ => k.into(),
        }
    }

    fn pow(&self, a: &Residue, e: u64) -> Residue {
        self.arithmetic().pow(&self.residue(a), &[e])
    }

    #[inline]
    fn slices(&self) -> impl Slices<Self> {
        Lazy(self)
    }
}

impl FiniteField for BigZn {
    fn characteristic(&self) -> BigUint {
        self.modulus().clone()
    }

    fn random(&self, next_word: &mut dyn FnMut() -> u64) -> Residue {
        let n = &self.arithmetic().n;
        let mut limbs = vec![0; n.width()];
        loop {
            limbs.fill_with(&mut *next_word);
            limbs[n.width() - 1] &= u64::MAX >> n.limbs()[n.width() - 1].leading_zeros();
            if n.exceeds(&limbs) {
                return Residue::from_limbs(&limbs);
            }
        }
    }

    fn check_field(&self) -> Result<()> {
        match self.is_field() {
            true => Ok(()),
            false => Err(Error::BigNotPrime { modulus: self.modulus().clone() }),
        }
    }
}

/// Rings are equal if their moduli are, whatever their back ends.
impl PartialEq for BigZn {
    fn eq(&self, other: &Self) -> bool {
        self.modulus() == other.modulus()
    }
}

impl Eq for BigZn {}

impl Hash for BigZn {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.modulus().hash(state);
    }
}

impl fmt::Debug for BigZn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("BigZn");
        fields.field("modulus", self.modulus()).field("backend", &self.backend()).finish()
    }
}
