//! GF(p^k) on vectors of digits.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;

use super::kronecker::{self, Digits};
use crate::mul::products::Products;
use crate::poly::division::Divisor;
use crate::poly::{Poly, dense, euclid};
use crate::ring::FiniteField;
use crate::ring::slices::Slices;
use crate::thresholds::field::SCALAR_DEGREE;
use crate::{Error, PolyRing, Result, Ring, Zn};

/// The highest degree of an extension.
const MAX_DEGREE: usize = 1 << 16;

/// What the operations that cannot return an error rely on.
const ROOM: &str = "memory for a few elements";

/// The field GF(p^k), for any word-size prime `p` and `k` up to 2^16.
///
/// An element is the vector of its `k` coefficients in `z`, lowest degree first. A slice with any
/// other vector is refused; the operations of [`Ring`] on single elements reduce it. A product
/// takes `O(M(k))` and an inverse `O(M(k) log k)`. For small fields,
/// [`ZechField`](super::ZechField) is much faster, and so is [`BinaryField`](super::BinaryField)
/// for `p = 2`.
///
/// Each element is an allocation of its own, and the operations of [`Ring`] return no errors, so
/// running out of memory can panic or abort.
///
/// Clones are cheap, and threads may share one.
///
/// ```
/// use polyntt::{Ring, Zn, field::ExtensionField};
///
/// // BabyBear, with z^4 = 11.
/// let p = 0x7800_0001;
/// let field = ExtensionField::with_polynomial(&Zn::new(p)?, &[p - 11, 0, 0, 0, 1])?;
/// let z = field.element(&[0, 1]);
/// assert_eq!(field.pow(&z, 5), [0, 11, 0, 0]);
/// assert_eq!(field.mul(&z, &field.inv(&z)?), field.one());
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct ExtensionField(Arc<Shared>);

struct Shared {
    base: Zn,
    /// The monic field polynomial.
    divisor: Divisor<u64>,
    /// The nonzero terms of `z^k`, reduced, as degrees and coefficients.
    overflow: Vec<(usize, u64)>,
}

impl ExtensionField {
    /// The extension of this degree, by the first monic irreducible polynomial in this order: by
    /// the largest coefficient, and then by the coefficients from the top down. The search tests
    /// about `k` polynomials.
    ///
    /// # Errors
    /// The base is no field, or the degree is not from 1 to 2^16.
    pub fn new(base: &Zn, degree: usize) -> Result<Self> {
        check(base, degree)?;
        let mut candidate = vec![0; degree + 1];
        candidate[degree] = 1;
        let mut height = 1;
        loop {
            let is_new = candidate.contains(&height) && (candidate[0] != 0 || degree == 1);
            if is_new && Poly::new(base, &candidate[..])?.is_irreducible()? {
                return Self::of_irreducible(base, candidate);
            }
            // Count in base `height + 1`. Every degree has its polynomial, so `height` stays below
            // p.
            let carries = candidate[..degree].iter().take_while(|&&c| c == height).count();
            candidate[..carries].fill(0);
            if carries < degree { candidate[carries] += 1 } else { height += 1 }
        }
    }

    /// The extension by any irreducible polynomial, lowest degree first.
    ///
    /// # Errors
    /// [`Reducible`](Error::Reducible), an unreduced coefficient, or as [`new`](Self::new).
    pub fn with_polynomial(base: &Zn, polynomial: &[u64]) -> Result<Self> {
        let polynomial = Poly::new(base, crate::memory::copied(polynomial)?)?;
        check(base, polynomial.degree().unwrap_or(0))?;
        if !polynomial.is_irreducible()? {
            return Err(Error::Reducible { polynomial: polynomial.to_string() });
        }
        Self::of_irreducible(base, polynomial.monic()?.into_coefficients())
    }

    fn of_irreducible(base: &Zn, monic: Vec<u64>) -> Result<Self> {
        let tail = monic[..monic.len() - 1].iter().map(|c| base.neg(c));
        let overflow = tail.enumerate().filter(|&(_, c)| c != 0).collect();
        let divisor = Divisor::for_products(base, monic)?;
        Ok(Self(Arc::new(Shared { base: base.clone(), divisor, overflow })))
    }

    /// The prime field.
    pub fn base(&self) -> &Zn {
        &self.0.base
    }

    /// The monic field polynomial, lowest degree first.
    pub fn polynomial(&self) -> &[u64] {
        self.0.divisor.coefficients()
    }

    /// The element that a polynomial in `z` stands for, with any number of any words as
    /// coefficients.
    pub fn element(&self, coefficients: &[u64]) -> Vec<u64> {
        let mut digits: Vec<_> = coefficients.iter().map(|&c| self.0.base.integer(c)).collect();
        digits.resize(digits.len().max(self.len()), 0);
        self.reduce_by_terms(&mut digits);
        digits.truncate(self.len());
        digits
    }

    /// `k`.
    fn len(&self) -> usize {
        self.0.divisor.degree()
    }

    fn residue<'a>(&self, a: &'a Vec<u64>) -> Cow<'a, [u64]> {
        if self.contains(a) { Cow::Borrowed(a) } else { Cow::Owned(self.element(a)) }
    }

    /// Leaves the remainder in the first `k` digits.
    fn reduce_by_terms(&self, digits: &mut [u64]) {
        let (p, k) = (self.0.base.arithmetic(), self.len());
        for top in (k..digits.len()).rev() {
            for &(degree, c) in &self.0.overflow {
                digits[top - k + degree] = p.add(digits[top - k + degree], p.mul(digits[top], c));
            }
        }
    }

    /// `a b`, for elements.
    fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (base, mut short, mut long) = (&self.0.base, [0; 2 * SCALAR_DEGREE], Vec::new());
        let digits = short.get_mut(..2 * self.len() - 1).unwrap_or_else(|| {
            long.resize(2 * self.len() - 1, 0);
            &mut long
        });
        let product = base.products().window(digits, a, b, 0).and_then(|()| self.pack(digits));
        product.expect(ROOM)
    }
}

fn update(x: &mut [u64], y: &[u64], operation: impl Fn(u64, u64) -> u64) {
    x.iter_mut().zip(y).for_each(|(x, &y)| *x = operation(*x, y));
}

fn check(base: &Zn, degree: usize) -> Result<()> {
    base.check_field()?;
    if (1..=MAX_DEGREE).contains(&degree) {
        return Ok(());
    }
    let reason = format!("GF(p^k) needs k from 1 to {MAX_DEGREE}, not {degree}");
    Err(Error::InvalidArgument { name: "field degree", reason })
}

impl Ring for ExtensionField {
    type Elem = Vec<u64>;

    fn zero(&self) -> Vec<u64> {
        vec![0; self.len()]
    }

    fn one(&self) -> Vec<u64> {
        self.integer(1)
    }

    fn add(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        let (p, mut sum) = (self.0.base.arithmetic(), self.residue(a).into_owned());
        update(&mut sum, &self.residue(b), |a, b| p.add(a, b));
        sum
    }

    fn sub(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        let (p, mut difference) = (self.0.base.arithmetic(), self.residue(a).into_owned());
        update(&mut difference, &self.residue(b), |a, b| p.sub(a, b));
        difference
    }

    fn mul(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        self.product(&self.residue(a), &self.residue(b))
    }

    fn inv(&self, a: &Vec<u64>) -> Result<Vec<u64>> {
        if self.is_zero(a) {
            return Err(Error::DivisionByZero);
        }
        let [_, _, inverse] = euclid::xgcd(&self.0.base, self.polynomial(), &self.residue(a))?;
        dense::padded(&self.0.base, &inverse, self.len())
    }

    fn contains(&self, a: &Vec<u64>) -> bool {
        a.len() == self.len() && a.iter().all(|digit| self.0.base.contains(digit))
    }

    fn is_zero(&self, a: &Vec<u64>) -> bool {
        self.residue(a).iter().all(|&digit| digit == 0)
    }

    fn integer(&self, k: u64) -> Vec<u64> {
        self.element(&[k])
    }

    fn slices(&self) -> impl Slices<Self> {
        InPlace(self)
    }
}

impl FiniteField for ExtensionField {
    fn characteristic(&self) -> BigUint {
        self.0.base.characteristic()
    }

    fn degree(&self) -> u32 {
        self.len() as u32
    }

    fn random(&self, next_word: &mut dyn FnMut() -> u64) -> Vec<u64> {
        (0..self.len()).map(|_| self.0.base.random(next_word)).collect()
    }
}

impl PolyRing for ExtensionField {
    fn products(&self) -> impl Products<Self> {
        InPlace(self)
    }
}

impl Digits for ExtensionField {
    type Digit = u64;

    fn layout(&self) -> (&Zn, usize) {
        (&self.0.base, self.len())
    }

    fn unpack(&self, digits: &mut [u64], a: &Vec<u64>) {
        digits.copy_from_slice(a);
    }

    fn pack(&self, digits: &mut [u64]) -> Result<Vec<u64>> {
        let Shared { base, divisor, overflow } = &*self.0;
        if overflow.len() > SCALAR_DEGREE {
            return dense::padded(base, &divisor.reduce(base, digits.to_vec())?, self.len());
        }
        self.reduce_by_terms(digits);
        Ok(digits[..self.len()].to_vec())
    }
}

/// Slice operations that reuse the elements' storage.
#[derive(Clone, Copy)]
struct InPlace<'a>(&'a ExtensionField);

impl Slices<ExtensionField> for InPlace<'_> {
    fn ring(&self) -> &ExtensionField {
        self.0
    }

    fn add(&self, x: &mut [Vec<u64>], y: &[Vec<u64>]) {
        let p = self.0.base().arithmetic();
        x.iter_mut().zip(y).for_each(|(x, y)| update(x, y, |x, y| p.add(x, y)));
    }

    fn sub(&self, x: &mut [Vec<u64>], y: &[Vec<u64>]) {
        let p = self.0.base().arithmetic();
        x.iter_mut().zip(y).for_each(|(x, y)| update(x, y, |x, y| p.sub(x, y)));
    }

    fn add_scaled(&self, x: &mut [Vec<u64>], y: &[Vec<u64>], c: &Vec<u64>) {
        let p = self.0.base().arithmetic();
        x.iter_mut().zip(y).for_each(|(x, y)| update(x, &self.0.product(y, c), |x, y| p.add(x, y)));
    }

    /// The products are summed as polynomials, and reduced once.
    fn dot(&self, x: &[Vec<u64>], y: &[Vec<u64>]) -> Vec<u64> {
        let (base, len) = (self.0.base(), 2 * self.0.len() - 1);
        let (mut sum, mut product) = (vec![0; len], vec![0; len]);
        for (x, y) in x.iter().zip(y) {
            base.products().window(&mut product, x, y, 0).expect(ROOM);
            base.slices().add(&mut sum, &product);
        }
        self.0.pack(&mut sum).expect(ROOM)
    }
}

impl Products<ExtensionField> for InPlace<'_> {
    fn base(&self) -> &ExtensionField {
        self.0
    }

    fn window(
        &self,
        out: &mut [Vec<u64>],
        a: &[Vec<u64>],
        b: &[Vec<u64>],
        start: usize,
    ) -> Result<()> {
        kronecker::window(self.0, out, a, b, start)
    }
}

/// Fields are equal if their primes and their polynomials are.
impl PartialEq for ExtensionField {
    fn eq(&self, other: &Self) -> bool {
        self.base() == other.base() && self.polynomial() == other.polynomial()
    }
}

impl Eq for ExtensionField {}

impl fmt::Debug for ExtensionField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("ExtensionField");
        fields.field("base", self.base()).field("polynomial", &self.polynomial()).finish()
    }
}
