//! Small fields GF(p^k) on tables: `g^a + g^b = g^(a + Z(b - a))`, for a generator `g` and Zech's
//! logarithm `Z(d) = log(1 + g^d)`.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;

use super::ExtensionField;
use super::kronecker::{self, Digits};
use crate::mul::generic;
use crate::mul::products::Products;
use crate::ring::slices::Slices;
use crate::ring::{FiniteField, factor};
use crate::thresholds::field::zech_kronecker_len;
use crate::{Error, PolyRing, Result, Ring, Zn, memory};

/// The logarithm of 0.
const NONE: u32 = u32::MAX;

/// A field GF(p^k) of at most 2^20 elements, in which every operation is a few table look-ups.
///
/// An element is a word below `p^k`, whose digits in base `p` are its coefficients in `z`; so the
/// words below `p` are the prime field. A slice with a larger word is refused; the operations of
/// [`Ring`] on single elements reduce it. The tables take 12 bytes for each element.
///
/// Clones are cheap, and threads may share one.
///
/// ```
/// use polyntt::{Ring, Zn, field::ZechField};
///
/// let field = ZechField::new(&Zn::new(3)?, 2)?;
/// assert_eq!(field.polynomial(), [1, 0, 1]);
/// assert_eq!(field.mul(&3, &3), 2); // z^2 = -1
/// assert_eq!(field.add(&5, &4), 6); // (z + 2) + (z + 1) = 2z
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct ZechField(Arc<Tables>);

struct Tables {
    field: ExtensionField,
    /// Of each of the `q` elements.
    logs: Vec<u32>,
    /// `g^d`, for `d` below `q - 1`.
    powers: Vec<u32>,
    /// `Z(d)`, likewise.
    zech: Vec<u32>,
    log_minus_one: u32,
}

impl ZechField {
    /// The most elements of a field with tables.
    pub(crate) const MAX_ORDER: u128 = 1 << 20;

    /// The extension of this degree, by the polynomial of [`ExtensionField::new`].
    ///
    /// # Errors
    /// The base is no field, the degree is 0, or the field would have more than 2^20 elements.
    pub fn new(base: &Zn, degree: usize) -> Result<Self> {
        let order = order(base, degree)?;
        Self::tabulate(ExtensionField::new(base, degree)?, order)
    }

    /// The extension by any irreducible polynomial, lowest degree first.
    ///
    /// # Errors
    /// [`Reducible`](Error::Reducible), an unreduced coefficient, or as [`new`](Self::new).
    pub fn with_polynomial(base: &Zn, polynomial: &[u64]) -> Result<Self> {
        let order = order(base, base.slices().trim(polynomial).len().saturating_sub(1))?;
        Self::tabulate(ExtensionField::with_polynomial(base, polynomial)?, order)
    }

    fn tabulate(field: ExtensionField, order: usize) -> Result<Self> {
        let (p, units) = (field.base().arithmetic().get(), order as u64 - 1);
        let primes = factor(units);
        let generates =
            |g: &Vec<u64>| primes.iter().all(|(r, _)| field.pow(g, units / r) != field.one());
        let generator = (1..=units).map(|g| expand(&field, g)).find(generates);
        let generator = generator.expect("the units of a field form a cyclic group");

        let (mut logs, mut powers) = (memory::filled(NONE, order)?, memory::with_capacity(order)?);
        let mut power = field.one();
        for d in 0..units as u32 {
            let word = join(p, &power);
            logs[word as usize] = d;
            powers.push(word as u32);
            power = field.mul(&power, &generator);
        }
        let mut zech = memory::with_capacity(order)?;
        let plus_one = |x: u32| if x % p as u32 == p as u32 - 1 { x + 1 - p as u32 } else { x + 1 };
        zech.extend(powers.iter().map(|&x| logs[plus_one(x) as usize]));
        let log_minus_one = logs[p as usize - 1];
        Ok(Self(Arc::new(Tables { field, logs, powers, zech, log_minus_one })))
    }

    /// The prime field.
    pub fn base(&self) -> &Zn {
        self.0.field.base()
    }

    /// The monic field polynomial, lowest degree first.
    pub fn polynomial(&self) -> &[u64] {
        self.0.field.polynomial()
    }

    /// The least generator of the multiplicative group.
    pub fn primitive_element(&self) -> u64 {
        self.0.powers.get(1).map_or(1, |&g| g.into())
    }
}

/// `p^degree`, if it is small enough.
fn order(base: &Zn, degree: usize) -> Result<usize> {
    let (size, limit) =
        (base.modulus().saturating_pow(degree.min(128) as u32), ZechField::MAX_ORDER);
    if size > limit {
        return Err(Error::TooLarge { what: "the order of a field with tables", size, limit });
    }
    Ok(size as usize)
}

/// The element that the digits of any word stand for.
fn expand(field: &ExtensionField, word: u64) -> Vec<u64> {
    let p = field.base().arithmetic().get();
    let quotients = std::iter::successors(Some(word), |&rest| (rest >= p).then(|| rest / p));
    field.element(&quotients.collect::<Vec<_>>())
}

fn join(p: u64, digits: &[u64]) -> u64 {
    digits.iter().rev().fold(0, |word, digit| word * p + digit)
}

/// Arithmetic on logarithms.
impl Tables {
    #[inline]
    fn log(&self, &a: &u64) -> u32 {
        #[cold]
        fn reduced(tables: &Tables, a: u64) -> u32 {
            tables.logs
                [join(tables.field.base().arithmetic().get(), &expand(&tables.field, a)) as usize]
        }
        if a < self.logs.len() as u64 { self.logs[a as usize] } else { reduced(self, a) }
    }

    #[inline]
    fn power(&self, log: u32) -> u64 {
        self.powers.get(log as usize).map_or(0, |&x| x.into())
    }

    /// `d mod (q - 1)`, for `d < 2 (q - 1)`.
    #[inline]
    fn wrap(&self, d: u32) -> u32 {
        d.min(d.wrapping_sub(self.powers.len() as u32))
    }

    #[inline]
    fn mul(&self, a: u32, b: u32) -> u32 {
        if a == NONE || b == NONE { NONE } else { self.wrap(a + b) }
    }

    #[inline]
    fn add(&self, a: u32, b: u32) -> u32 {
        let (low, high) = (a.min(b), a.max(b));
        if high == NONE { low } else { self.mul(low, self.zech[(high - low) as usize]) }
    }
}

impl Ring for ZechField {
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
        let tables = &*self.0;
        tables.power(tables.add(tables.log(a), tables.log(b)))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let tables = &*self.0;
        tables.power(tables.add(tables.log(a), tables.mul(tables.log(b), tables.log_minus_one)))
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let tables = &*self.0;
        tables.power(tables.mul(tables.log(a), tables.log(b)))
    }

    fn inv(&self, a: &u64) -> Result<u64> {
        match self.0.log(a) {
            NONE => Err(Error::DivisionByZero),
            log => Ok(self.0.power(self.0.wrap(self.0.powers.len() as u32 - log))),
        }
    }

    #[inline]
    fn contains(&self, &a: &u64) -> bool {
        a < self.0.logs.len() as u64
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0 || !self.contains(a) && self.0.log(a) == NONE
    }

    #[inline]
    fn integer(&self, k: u64) -> u64 {
        self.base().integer(k)
    }

    #[inline]
    fn slices(&self) -> impl Slices<Self> {
        Logarithms(self)
    }
}

impl FiniteField for ZechField {
    fn characteristic(&self) -> BigUint {
        self.0.field.characteristic()
    }

    fn degree(&self) -> u32 {
        self.0.field.degree()
    }

    fn random(&self, next_word: &mut dyn FnMut() -> u64) -> u64 {
        let mask = u64::MAX >> (self.0.powers.len() as u64).leading_zeros();
        loop {
            let x = next_word() & mask;
            if self.contains(&x) {
                return x;
            }
        }
    }
}

impl PolyRing for ZechField {
    #[inline]
    fn products(&self) -> impl Products<Self> {
        Logarithms(self)
    }
}

impl Digits for ZechField {
    type Digit = u64;

    fn layout(&self) -> (&Zn, usize) {
        self.0.field.layout()
    }

    fn unpack(&self, digits: &mut [u64], &a: &u64) {
        // With a and p at most 2^20, the rounded-up reciprocal errs by less than 1 / p.
        let p = self.base().arithmetic().get();
        let (reciprocal, mut rest) = ((1u64 << 41).div_ceil(p), a);
        for digit in digits {
            let quotient = (rest * reciprocal) >> 41;
            (*digit, rest) = (rest - quotient * p, quotient);
        }
    }

    fn pack(&self, digits: &mut [u64]) -> Result<u64> {
        let (tables, p) = (&*self.0, self.base().arithmetic().get());
        let (low, high) = digits.split_at(digits.len().div_ceil(2));
        if high.is_empty() {
            return Ok(low[0]);
        }
        let log_overflow = low.len() as u32 * tables.log(&p) % tables.powers.len() as u32;
        let high = tables.mul(tables.log(&join(p, high)), log_overflow);
        Ok(tables.power(tables.add(tables.log(&join(p, low)), high)))
    }
}

/// Slice operations that stay with logarithms between a product and a sum.
#[derive(Clone, Copy)]
struct Logarithms<'a>(&'a ZechField);

impl Slices<ZechField> for Logarithms<'_> {
    fn ring(&self) -> &ZechField {
        self.0
    }

    fn add_scaled(&self, x: &mut [u64], y: &[u64], c: &u64) {
        let tables = &*self.0.0;
        let c = tables.log(c);
        for (x, y) in x.iter_mut().zip(y) {
            *x = tables.power(tables.add(tables.log(x), tables.mul(tables.log(y), c)));
        }
    }

    fn dot(&self, x: &[u64], y: &[u64]) -> u64 {
        let tables = &*self.0.0;
        let terms = x.iter().zip(y).map(|(x, y)| tables.mul(tables.log(x), tables.log(y)));
        tables.power(terms.fold(NONE, |sum, term| tables.add(sum, term)))
    }
}

impl Products<ZechField> for Logarithms<'_> {
    fn base(&self) -> &ZechField {
        self.0
    }

    fn window(&self, out: &mut [u64], a: &[u64], b: &[u64], start: usize) -> Result<()> {
        if a.len().min(b.len()).min(out.len()) < zech_kronecker_len(self.0.layout().1) {
            return generic::window(self.0, out, a, b, start);
        }
        kronecker::window(self.0, out, a, b, start)
    }
}

/// Fields are equal if their primes and their polynomials are.
impl PartialEq for ZechField {
    fn eq(&self, other: &Self) -> bool {
        self.0.field == other.0.field
    }
}

impl Eq for ZechField {}

impl fmt::Debug for ZechField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("ZechField");
        fields.field("base", self.base()).field("polynomial", &self.polynomial()).finish()
    }
}
