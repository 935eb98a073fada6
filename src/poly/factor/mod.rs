//! Roots, irreducibility and factorization over finite fields of any characteristic.

mod algebra;
mod distinct_degree;
mod equal_degree;
mod frobenius;
mod irreducible;
mod square_free;

pub(crate) use algebra::{Algebra, Dense, Items};
use equal_degree::Splitter;
pub(crate) use irreducible::is_irreducible;
pub(crate) use square_free::decompose;

use super::euclid::{discriminant, gcd, halt};
use super::{Poly, dense};
use crate::mul::bits::Bits;
use crate::mul::products::Products;
use crate::ring::FiniteField;
use crate::{Error, PolyRing, Result, memory};

/// Monic polynomials, each with a multiplicity or with the degree of its factors.
pub(crate) type Factors<E> = Vec<(Vec<E>, usize)>;

/// The irreducible factors of the monic `f`, by degree and then by items from the top.
pub(crate) fn factor<A: Algebra<Item: Ord>>(
    algebra: &A,
    f: &[A::Item],
    seed: u64,
) -> Result<Factors<A::Item>> {
    let (mut splitter, mut factors) = (Splitter::new(algebra, seed), Vec::new());
    for (part, e) in decompose(algebra, f)? {
        if algebra.len(&part) == 2 {
            factors.push((part, e));
            continue;
        }
        let image = frobenius::image(algebra, &part)?;
        for (product, degree) in distinct_degree::split(algebra, part, &image)? {
            factors.extend(splitter.split(product, degree, &image)?.into_iter().map(|g| (g, e)));
        }
    }
    factors.sort_unstable_by(|(a, _), (b, _)| {
        a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
    });
    Ok(factors)
}

/// The refusal to factor 0.
pub(crate) fn zero_has_no_factors() -> Error {
    Error::InvalidArgument { name: "polynomial", reason: "everything divides 0".into() }
}

/// The product of the linear factors of the monic `f`, each once.
fn linear_part<R: PolyRing + FiniteField>(ring: &R, f: &[R::Elem]) -> Result<Vec<R::Elem>> {
    frobenius::fixed_part(&Dense(ring), f, frobenius::image(&Dense(ring), f)?)
}

/// The roots of a monic `f` that has as many distinct ones as its degree.
fn all_roots<R: PolyRing + FiniteField>(
    ring: &R,
    f: Vec<R::Elem>,
    seed: u64,
) -> Result<Vec<R::Elem>> {
    memory::collect(
        Splitter::new(&Dense(ring), seed)
            .split(f, 1, &[])?
            .iter()
            .map(|linear| ring.neg(&linear[0])),
    )
}

/// The roots of the monic `f`, each once, in no order.
pub(crate) fn distinct_roots<R: PolyRing + FiniteField>(
    ring: &R,
    f: &[R::Elem],
    seed: u64,
) -> Result<Vec<R::Elem>> {
    all_roots(ring, linear_part(ring, f)?, seed)
}

/// Whether the monic `f` has the discriminant of an irreducible. That is not 0, and in a field of odd
/// order, by Stickelberger's theorem, a square just if the degree is odd. Half of all `f` fail.
fn has_fitting_discriminant<R: PolyRing + FiniteField>(ring: &R, f: &[R::Elem]) -> Result<bool> {
    let (discriminant, degree) = (discriminant(ring, f)?, f.len() - 1);
    let odd_order = u64::try_from(Dense(ring).order()).ok().filter(|q| q % 2 == 1);
    let fits = |q: u64| (ring.pow(&discriminant, q / 2) == ring.one()) == (degree % 2 == 1);
    Ok(!ring.is_zero(&discriminant) && odd_order.is_none_or(fits))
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

/// Factoring, over a field with `q` elements. Each of these refuses a ring that is no field with
/// [`NotPrime`](Error::NotPrime), and all but the test refuse the zero polynomial with
/// [`InvalidArgument`](Error::InvalidArgument).
///
/// Results are exact and sorted, so the seed changes only the time. A search gives up, with
/// [`Unlucky`](Error::Unlucky), with probability below 2^-64.
impl<R: PolyRing + FiniteField> Poly<R> {
    /// Whether this has positive degree and no proper factor. The test is deterministic, and takes
    /// one power modulo `self` and `O(log n)` compositions for each prime factor of the degree.
    ///
    /// ```
    /// # let poly = |text| polyntt::poly::Poly::parse(&polyntt::Zn::new(7)?, text);
    /// assert!(poly("x^2 + 1")?.is_irreducible()?); // modulo 7
    /// # Ok::<(), polyntt::Error>(())
    /// ```
    pub fn is_irreducible(&self) -> Result<bool> {
        let (ring, f) = (self.ring(), self.coefficients());
        ring.check_field()?;
        // The roots 0, 1 and -1, and a repeated factor, show far sooner than the test's first step.
        let sum = |start: usize| {
            f[start..].iter().step_by(2).fold(ring.zero(), |sum, c| ring.add(&sum, c))
        };
        if f.len() > 2 {
            let (even, odd) = (sum(0), sum(1));
            if ring.is_zero(&f[0]) || even == odd || even == ring.neg(&odd) {
                return Ok(false);
            }
        }
        match ring.products().packing() {
            Some(packing) => is_irreducible(&packing.bits, &packing.pack(f)?),
            None if f.len() < 2 => Ok(false),
            None => {
                let f = self.monic()?.into_coefficients();
                Ok(has_fitting_discriminant(ring, &f)? && is_irreducible(&Dense(ring), &f)?)
            }
        }
    }

    /// Whether it is coprime to its derivative.
    pub(crate) fn is_separable(&self) -> Result<bool> {
        let (algebra, f) = (Dense(self.ring()), self.coefficients());
        Ok(algebra.gcd(f, &algebra.derivative(f)?)?.len() == 1)
    }

    /// The coprime, square-free, monic `g` and increasing `e` for which the product of all `g^e` is
    /// `self` made monic, in `O(M(n) log n)`.
    pub fn square_free(&self) -> Result<Vec<(Self, usize)>> {
        self.parts(decompose, decompose)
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
        let (derivative, mut roots) = (dense::derivative(ring, &f)?, Vec::new());
        let mut add = |linear, e: usize| {
            memory::append(&mut roots, all_roots(ring, linear, seed)?.into_iter().map(|x| (x, e)))
        };
        // If repeated factors make up most of it, Euclid's first steps show that, and the parts are
        // far shorter. Otherwise they are needed only for a repeated root.
        let [_, rest] = halt(ring, &f, &derivative, f.len() - f.len() / 8, false)?.remainders;
        match (!rest.is_empty()).then(|| linear_part(ring, &f)).transpose()? {
            Some(linear)
                if linear.len() == f.len() || gcd(ring, &linear, &derivative)?.len() == 1 =>
            {
                add(linear, 1)?
            }
            linear => {
                for (part, e) in decompose(&Dense(ring), &f)? {
                    let common = |linear: &Vec<_>| gcd(ring, &part, linear);
                    add(linear.as_ref().map_or_else(|| linear_part(ring, &part), common)?, e)?;
                }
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
        self.parts(|algebra, f| factor(algebra, f, seed), |bits, f| factor(bits, f, seed))
    }

    /// What an algorithm finds on elements, or over GF(2) on packed bits.
    fn parts<'a>(
        &'a self,
        on_elements: impl FnOnce(&Dense<'a, R>, &[R::Elem]) -> Result<Factors<R::Elem>>,
        on_bits: impl FnOnce(&Bits, &[u64]) -> Result<Factors<u64>>,
    ) -> Result<Vec<(Self, usize)>> {
        let f = self.to_factor()?;
        let Some(packing) = self.ring().products().packing() else {
            let parts = on_elements(&Dense(self.ring()), &f)?;
            return memory::collect(parts.into_iter().map(|(g, e)| (self.with(g), e)));
        };
        let parts = on_bits(&packing.bits, &packing.pack(&f)?)?;
        memory::try_collect(parts.iter().map(|(g, e)| Ok((self.with(packing.unpack(g)?), *e))))
    }

    /// The monic coefficients, if there is something to factor.
    fn to_factor(&self) -> Result<Vec<R::Elem>> {
        self.ring().check_field()?;
        if self.is_zero() {
            return Err(zero_has_no_factors());
        }
        Ok(self.monic()?.into_coefficients())
    }
}
