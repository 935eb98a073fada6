//! GF(2^m) on words.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;
use polyntt_kernels::Platform;
use polyntt_kernels::binary::{BinaryModulus, BinaryVectors, Logarithms};

use super::binary_slices::OnKernels;
use crate::backend::default_platform;
use crate::mul::bits::{Bits, fastest_maps};
use crate::mul::products::Products;
use crate::ring::slices::Slices;
use crate::ring::{FiniteField, factor};
use crate::{Backend, Error, PolyRing, Result, Ring};

/// The field GF(2^m), for `m` from 1 to 64.
///
/// Bit `i` of an element is its coefficient of `z^i`. A slice with a word of more than `m` bits is
/// refused; the operations of [`Ring`] on single elements reduce it. Up to `m = 16` they use tables
/// of logarithms. Larger fields, and slices, use the CPU's carry-less multiplier if it has one.
///
/// Clones are cheap, and threads may share one.
///
/// ```
/// use polyntt::{Ring, field::BinaryField};
///
/// let field = BinaryField::new(4)?;
/// assert_eq!(field.polynomial(), 0b1_0011);
/// assert_eq!(field.mul(&0b1000, &0b10), 0b11); // z^4 = z + 1
/// assert_eq!(field.inv(&0b10)?, 0b1001);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct BinaryField(Arc<Shared>);

struct Shared {
    modulus: BinaryModulus,
    generator: u64,
    logarithms: Option<Logarithms>,
    words: Box<dyn BinaryVectors<u64>>,
    /// For degrees up to 8.
    bytes: Option<Box<dyn BinaryVectors<u8>>>,
    bits: Bits,
}

impl BinaryField {
    /// GF(2^degree), by the least primitive polynomial of that degree, read as an integer:
    /// `0x13`, `0x11D` and `0x1002D` for 4, 8 and 16.
    ///
    /// # Errors
    /// The degree is not from 1 to 64, or `POLYNTT_BACKEND` is unusable.
    pub fn new(degree: u32) -> Result<Self> {
        check_degree(degree)?;
        let (platform, primes) = (default_platform()?, unit_primes(degree));
        let candidates =
            (0..).map(|tail: u128| Quotient::new(1 << degree | tail << 1 | 1, platform));
        let mut primitive = candidates.filter(|ring| ring.is_field() && ring.generates(2, &primes));
        Ok(Self::on(primitive.next().expect("every degree has one").modulus, platform))
    }

    /// The field of any irreducible polynomial, given with its leading bit: `0x11B` is that of AES.
    ///
    /// # Errors
    /// [`Reducible`](Error::Reducible), or as [`new`](Self::new).
    pub fn with_polynomial(polynomial: u128) -> Result<Self> {
        check_degree(polynomial.checked_ilog2().unwrap_or(0))?;
        let platform = default_platform()?;
        let ring = Quotient::new(polynomial, platform);
        if !ring.is_field() {
            return Err(Error::Reducible { polynomial: format!("{polynomial:#x}") });
        }
        Ok(Self::on(ring.modulus, platform))
    }

    /// The same field on another back end.
    ///
    /// # Errors
    /// This CPU lacks the back end.
    pub fn with_backend(&self, backend: Backend) -> Result<Self> {
        Ok(Self::on(self.0.modulus, backend.platform()?))
    }

    fn on(modulus: BinaryModulus, platform: Platform) -> Self {
        let (ring, degree) = (Quotient::new(modulus.polynomial(), platform), modulus.degree());
        let primes = unit_primes(degree);
        let generator = (1..=modulus.max()).find(|&g| ring.generates(g, &primes));
        let generator = generator.expect("the units of a field form a cyclic group");
        let logarithms = (degree <= Logarithms::MAX_DEGREE)
            .then(|| Logarithms::new(degree, |x| ring.kernels.product(x, generator)));
        let words = match &logarithms {
            Some(tables) if ring.is_portable => tables.kernels(),
            _ => ring.kernels,
        };
        let bytes = (degree <= 8).then(|| fastest_maps(platform).field(modulus));
        let bits = Bits::on(platform);
        Self(Arc::new(Shared { modulus, generator, logarithms, words, bytes, bits }))
    }

    /// The field polynomial, with its leading bit.
    pub fn polynomial(&self) -> u128 {
        self.0.modulus.polynomial()
    }

    /// The least generator of the multiplicative group: `z`, or 2, if the polynomial is primitive.
    pub fn primitive_element(&self) -> u64 {
        self.0.generator
    }

    /// The back end that does this field's work.
    pub fn backend(&self) -> Backend {
        Backend::of(self.0.bits.platform)
    }

    pub(super) fn bits(&self) -> &Bits {
        &self.0.bits
    }

    pub(super) fn words(&self) -> &dyn BinaryVectors<u64> {
        &*self.0.words
    }

    /// The kernels on bytes, for degrees up to 8.
    pub(crate) fn bytes(&self) -> Option<&dyn BinaryVectors<u8>> {
        self.0.bytes.as_deref()
    }

    /// `a / b`, for elements, and `b` other than 0.
    #[inline]
    pub(crate) fn quotient(&self, a: u64, b: u64) -> u64 {
        match &self.0.logarithms {
            Some(tables) => tables.div(a, b),
            None => self.0.words.product(a, inverse(b, self.polynomial()).unwrap_or(0)),
        }
    }

    #[inline]
    fn residue(&self, &a: &u64) -> u64 {
        if self.contains(&a) { a } else { self.0.modulus.reduce(a.into()) }
    }
}

fn check_degree(degree: u32) -> Result<()> {
    if (1..=64).contains(&degree) {
        return Ok(());
    }
    let reason = format!("GF(2^m) needs m from 1 to 64, not {degree}");
    Err(Error::InvalidArgument { name: "field degree", reason })
}

/// The primes that divide `2^degree - 1`.
fn unit_primes(degree: u32) -> Vec<u64> {
    factor(u64::MAX >> (64 - degree)).into_iter().map(|(prime, _)| prime).collect()
}

/// `1 / a` modulo `f`, if they are coprime, by the extended Euclidean algorithm.
fn inverse(a: u64, f: u128) -> Option<u64> {
    // Throughout, r = s a and t = u a modulo f.
    let (mut r, mut s, mut t, mut u) = (u128::from(a), 1u128, f, 0u128);
    while r > 1 {
        if r < t {
            (r, s, t, u) = (t, u, r, s);
        }
        let gap = t.leading_zeros() - r.leading_zeros();
        (r, s) = (r ^ t << gap, s ^ u << gap);
    }
    (r == 1).then_some(s as u64)
}

/// `GF(2)[z] / f`, before it is known to be a field.
struct Quotient {
    modulus: BinaryModulus,
    kernels: Box<dyn BinaryVectors<u64>>,
    is_portable: bool,
}

impl Quotient {
    fn new(polynomial: u128, platform: Platform) -> Self {
        let modulus = BinaryModulus::new(polynomial);
        let multiplier = Bits::on(platform).kernels;
        Self { modulus, kernels: multiplier.field(modulus), is_portable: multiplier.width() == 0 }
    }

    /// Ben-Or's test: a factor of degree `i` would divide `z^(2^i) - z`.
    fn is_field(&self) -> bool {
        let mut power = 2;
        (0..self.modulus.degree() / 2).all(|_| {
            power = self.kernels.product(power, power);
            inverse(power ^ 2, self.modulus.polynomial()).is_some()
        })
    }

    /// Whether the unit `g` generates the field's group, whose order has these primes.
    fn generates(&self, g: u64, primes: &[u64]) -> bool {
        let power = |e: u64| {
            (0..=e.ilog2()).rev().fold(1, |x, bit| {
                let square = self.kernels.product(x, x);
                if e >> bit & 1 == 1 { self.kernels.product(square, g) } else { square }
            })
        };
        primes.iter().all(|prime| power(self.modulus.max() / prime) != 1)
    }
}

impl Ring for BinaryField {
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
        self.residue(&(a ^ b))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.add(a, b)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let (a, b) = (self.residue(a), self.residue(b));
        match &self.0.logarithms {
            Some(tables) => tables.mul(a, b),
            None => self.0.words.product(a, b),
        }
    }

    fn inv(&self, a: &u64) -> Result<u64> {
        match self.residue(a) {
            0 => Err(Error::DivisionByZero),
            a => Ok(self.quotient(1, a)),
        }
    }

    #[inline]
    fn contains(&self, a: &u64) -> bool {
        *a <= self.0.modulus.max()
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        self.residue(a) == 0
    }

    #[inline]
    fn integer(&self, k: u64) -> u64 {
        k & 1
    }

    #[inline]
    fn slices(&self) -> impl Slices<Self> {
        OnKernels(self)
    }
}

impl FiniteField for BinaryField {
    fn characteristic(&self) -> BigUint {
        2u32.into()
    }

    fn degree(&self) -> u32 {
        self.0.modulus.degree()
    }

    fn random(&self, next_word: &mut dyn FnMut() -> u64) -> u64 {
        next_word() & self.0.modulus.max()
    }
}

impl PolyRing for BinaryField {
    #[inline]
    fn products(&self) -> impl Products<Self> {
        OnKernels(self)
    }
}

/// Fields are equal if their polynomials are, whatever their back ends.
impl PartialEq for BinaryField {
    fn eq(&self, other: &Self) -> bool {
        self.0.modulus == other.0.modulus
    }
}

impl Eq for BinaryField {}

impl fmt::Debug for BinaryField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BinaryField")
            .field("polynomial", &format_args!("{:#x}", self.polynomial()))
            .field("backend", &self.backend())
            .finish()
    }
}
