//! Roots, irreducibility and factorization over finite fields of any characteristic.

mod distinct_degree;
mod equal_degree;
mod frobenius;
mod square_free;

use equal_degree::Splitter;
use frobenius::{linear_power, order, variable};

use super::division::Divisor;
use super::euclid::gcd;
use super::{Poly, dense};
use crate::mul::products::Products;
use crate::ring::FiniteField;
use crate::{Error, PolyRing, Result, memory};

/// Monic polynomials, each with a multiplicity or with the degree of its factors.
type Factors<E> = Vec<(Vec<E>, usize)>;

/// `x^q mod f`.
fn frobenius_image<R: PolyRing + FiniteField>(ring: &R, f: &[R::Elem]) -> Result<Vec<R::Elem>> {
    linear_power(ring, ring.zero(), &order(ring), f)
}

/// The part of the monic `f` whose roots a power of the Frobenius map, with this `image`, fixes.
fn fixed_part<R: PolyRing>(ring: &R, f: &[R::Elem], image: Vec<R::Elem>) -> Result<Vec<R::Elem>> {
    gcd(ring, f, &dense::difference(ring, image, &variable(ring))?)
}

/// The roots of a monic `f` that has as many distinct ones as its degree.
fn all_roots<R: PolyRing + FiniteField>(
    ring: &R,
    f: Vec<R::Elem>,
    seed: u64,
) -> Result<Vec<R::Elem>> {
    dense::collect(
        Splitter::new(ring, seed).split(f, 1, &[])?.iter().map(|linear| ring.neg(&linear[0])),
    )
}

/// The roots of the monic `f`, each once, in no order.
pub(crate) fn distinct_roots<R: PolyRing + FiniteField>(
    ring: &R,
    f: &[R::Elem],
    seed: u64,
) -> Result<Vec<R::Elem>> {
    all_roots(ring, fixed_part(ring, f, frobenius_image(ring, f)?)?, seed)
}

/// 1 for 1, and otherwise the smaller square root of `c`, if there is one.
pub(super) fn square_root<R: PolyRing + FiniteField<Elem: Ord>>(
    ring: &R,
    c: &R::Elem,
) -> Result<Option<R::Elem>> {
    if *c == ring.one() {
        return Ok(Some(ring.one()));
    }
    ring.check_field()?;
    match ring.products().square_root() {
        Some(square_root) => Ok(square_root(ring, c).ok()),
        None => {
            Ok(distinct_roots(ring, &[ring.neg(c), ring.zero(), ring.one()], 0)?.into_iter().min())
        }
    }
}

/// Rabin's test of the monic `f`: its roots lie in the extension of its degree, and in no smaller.
pub(crate) fn is_irreducible<R: PolyRing + FiniteField>(ring: &R, f: &[R::Elem]) -> Result<bool> {
    let degree = f.len().saturating_sub(1);
    if degree < 2 {
        return Ok(degree == 1);
    }
    // Most reducible polynomials have a root.
    let image = frobenius_image(ring, f)?;
    if fixed_part(ring, f, memory::copied(&image)?)?.len() > 1 {
        return Ok(false);
    }
    let divisor = Divisor::for_products(ring, memory::copied(f)?)?;
    let iterate =
        |count| frobenius::iterate(ring, &divisor, &image, &[], count).map(|[power, _]| power);
    if iterate(degree)? != variable(ring) {
        return Ok(false);
    }
    for (prime, _) in crate::ring::factor(degree as u64) {
        if fixed_part(ring, f, iterate(degree / prime as usize)?)?.len() > 1 {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Factoring, over a field with `q` elements. Each of these refuses a ring that is no field with
/// [`NotPrime`](Error::NotPrime), and all but the test refuse the zero polynomial with
/// [`InvalidArgument`](Error::InvalidArgument).
///
/// Results are exact and sorted, so the seed changes only the time. A search gives up, with
/// [`Unlucky`](Error::Unlucky), with probability below 2^-64.
impl<R: PolyRing + FiniteField> Poly<R> {
    /// Whether this has positive degree and no proper factor. The test is deterministic, and takes
    /// one power modulo `self` and `O(log n)` compositions for each prime factor of the degree.
    pub fn is_irreducible(&self) -> Result<bool> {
        self.ring().check_field()?;
        is_irreducible(self.ring(), self.monic()?.coefficients())
    }

    /// The coprime, square-free, monic `g` and increasing `e` for which the product of all `g^e` is
    /// `self` made monic, in `O(M(n) log n)`.
    pub fn square_free(&self) -> Result<Vec<(Self, usize)>> {
        let parts = square_free::decompose(self.ring(), &self.to_factor()?)?;
        dense::collect(parts.into_iter().map(|(part, e)| (self.with(part), e)))
    }

    /// The roots in increasing order, with their multiplicities, in `O(M(n) log n log(n q))`.
    ///
    /// ```
    /// use polyntt::{Zn, poly::Poly};
    ///
    /// let f = Poly::from_roots(&Zn::new(101)?, &[7, 3, 7])?;
    /// assert_eq!(f.roots(0)?, [(3, 1), (7, 2)]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn roots(&self, seed: u64) -> Result<Vec<(R::Elem, usize)>>
    where
        R::Elem: Ord,
    {
        let (ring, f) = (self.ring(), self.to_factor()?);
        let linear = fixed_part(ring, &f, frobenius_image(ring, &f)?)?;
        let mut roots = memory::with_capacity(linear.len() - 1)?;
        if linear.len() == f.len() || gcd(ring, &linear, &dense::derivative(ring, &f)?)?.len() == 1
        {
            roots.extend(all_roots(ring, linear, seed)?.into_iter().map(|root| (root, 1)));
        } else {
            for (part, e) in square_free::decompose(ring, &f)? {
                let found = all_roots(ring, gcd(ring, &part, &linear)?, seed)?;
                roots.extend(found.into_iter().map(|root| (root, e)));
            }
        }
        roots.sort_unstable();
        Ok(roots)
    }

    /// The monic irreducible factors with their multiplicities, by degree and then by coefficients
    /// from the top. Their product is `self` over its leading coefficient.
    ///
    /// It takes `O(n + log q)` products and `O(sqrt(n))` compositions modulo `self`.
    ///
    /// ```
    /// use polyntt::{Zn, poly::Poly};
    ///
    /// let f = Poly::parse(&Zn::new(2)?, "x^6 + 1")?;
    /// let factors: Vec<_> = f.factor(0)?.iter().map(|(g, e)| format!("({g})^{e}")).collect();
    /// assert_eq!(factors, ["(x + 1)^2", "(x^2 + x + 1)^2"]);
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn factor(&self, seed: u64) -> Result<Vec<(Self, usize)>>
    where
        R::Elem: Ord,
    {
        let (ring, f) = (self.ring(), self.to_factor()?);
        let (mut splitter, mut factors) =
            (Splitter::new(ring, seed), memory::with_capacity(f.len())?);
        for (part, e) in square_free::decompose(ring, &f)? {
            if part.len() == 2 {
                factors.push((part, e));
                continue;
            }
            let image = frobenius_image(ring, &part)?;
            for (product, degree) in distinct_degree::split(ring, part, &image)? {
                factors
                    .extend(splitter.split(product, degree, &image)?.into_iter().map(|g| (g, e)));
            }
        }
        factors.sort_unstable_by(|(a, _), (b, _)| {
            a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
        });
        dense::collect(factors.into_iter().map(|(g, e)| (self.with(g), e)))
    }

    /// The monic coefficients, if there is something to factor.
    fn to_factor(&self) -> Result<Vec<R::Elem>> {
        self.ring().check_field()?;
        if self.is_zero() {
            return Err(Error::InvalidArgument {
                name: "polynomial",
                reason: "everything divides 0".into(),
            });
        }
        Ok(self.monic()?.into_coefficients())
    }
}
