//! Polynomials in two variables: the resultant, and common zeros. Unless `subresultants` are faster,
//! it is evaluated and interpolated.
//!
//! The resultant commutes with setting `x` to a point only where neither leading coefficient in `y`
//! vanishes, so the other points are skipped. A field without enough points is extended.

mod subresultants;

use super::try_each;
use crate::field::{ExtensionField, ZechField};
use crate::mul::products::Products;
use crate::poly::factor::Dense;
use crate::poly::tree::{self, Points};
use crate::poly::{Poly, dense, euclid};
use crate::ring::FiniteField;
use crate::ring::slices::Slices;
use crate::threads::Workers;
use crate::thresholds::linalg::{RESULTANT_BATCH, RESULTANT_WORDS, subresultants_pay};
use crate::{Error, PolyRing, Result, Ring, Zn, memory};

/// A polynomial in `x` and `y` over Z/n.
///
/// ```
/// use polyntt::Zn;
/// use polyntt::linalg::Bivariate;
///
/// // The circle x^2 + y^2 = 1 and the line y = x + 1.
/// let ring = Zn::new(11)?;
/// let circle = Bivariate::new(&ring, [(2, 0, 1), (0, 2, 1), (0, 0, 10)])?;
/// let line = Bivariate::new(&ring, [(0, 1, 1), (1, 0, 10), (0, 0, 10)])?;
/// assert_eq!(circle.resultant(&line)?.to_string(), "2*x^2 + 2*x");
/// assert_eq!(circle.common_zeros(&line, 0)?, [(0, 1), (10, 0)]);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bivariate {
    ring: Zn,
    /// The coefficient of each power of `y`, without leading zeros in either variable.
    coefficients: Vec<Vec<u64>>,
}

/// Lengthens `items` to hold `index`.
fn reach<T: Clone + Default>(items: &mut Vec<T>, index: usize) -> Result<&mut T> {
    let len = memory::check_len("the number of coefficients", index as u128 + 1)?.max(items.len());
    items.try_reserve(len - items.len()).map_err(|_| memory::out_of_memory::<T>(len))?;
    items.resize(len, T::default());
    Ok(&mut items[index])
}

impl Bivariate {
    /// The sum of `c x^i y^j` over the terms `(i, j, c)`.
    ///
    /// # Errors
    /// A coefficient is not reduced, or an exponent is too large.
    pub fn new(ring: &Zn, terms: impl IntoIterator<Item = (usize, usize, u64)>) -> Result<Self> {
        let mut coefficients: Vec<Vec<u64>> = Vec::new();
        for (index, (i, j, c)) in terms.into_iter().enumerate() {
            if !ring.contains(&c) {
                return Err(Error::Unreduced { operand: "terms", index, value: c.to_string() });
            } else if c != 0 {
                let sum = reach(reach(&mut coefficients, j)?, i)?;
                *sum = ring.add(sum, &c);
            }
        }
        coefficients.iter_mut().for_each(|a| a.truncate(ring.slices().trim(a).len()));
        coefficients
            .truncate(coefficients.iter().rposition(|a| !a.is_empty()).map_or(0, |j| j + 1));
        Ok(Self { ring: ring.clone(), coefficients })
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &Zn {
        &self.ring
    }

    /// The nonzero terms as `(i, j, c)`, by rising `j` and then `i`.
    pub fn terms(&self) -> impl Iterator<Item = (usize, usize, u64)> {
        let rows = self.coefficients.iter().enumerate();
        let all = rows.flat_map(|(j, a)| a.iter().enumerate().map(move |(i, &c)| (i, j, c)));
        all.filter(|term| term.2 != 0)
    }

    /// The polynomial with `x` and `y` exchanged, for eliminating `x`.
    ///
    /// # Errors
    /// Memory runs out.
    pub fn swap_variables(&self) -> Result<Self> {
        Self::new(&self.ring, self.terms().map(|(i, j, c)| (j, i, c)))
    }

    /// The polynomial in `y` that remains at this `x`.
    ///
    /// # Errors
    /// `x` is not reduced.
    pub fn at(&self, x: u64) -> Result<Poly> {
        self.ring.check("x", &[x])?;
        let values = self.coefficients.iter().map(|a| dense::value(&self.ring, a, &x));
        Ok(Poly::from_reduced(&self.ring, memory::try_collect(values)?))
    }

    /// The degree in `x`, that in `y`, and the total degree.
    fn degrees(&self) -> [u128; 3] {
        let widen = |[x, y, total]: [usize; 3], (i, j, _)| [x.max(i), y.max(j), total.max(i + j)];
        self.terms().fold([0; 3], widen).map(|degree| degree as u128)
    }

    /// The resultant in `y`: Sylvester's determinant, a polynomial in `x`. It is zero if an operand
    /// is, and 1 if neither holds `y`.
    ///
    /// For degrees up to `d` in both variables, the cost is `O(d^2 M(d) log d)`, on several threads.
    ///
    /// # Errors
    /// The rings differ, the modulus is not prime, or the result would be too long.
    // Inline, so that only programs that call it compile the toolbox over two more fields.
    #[inline]
    pub fn resultant(&self, other: &Self) -> Result<Poly> {
        let (field, pair) = (&self.ring, [self, other]);
        if *field != other.ring {
            return Err(Error::Incompatible { what: "rings" });
        }
        field.check_field()?;
        let (Some(a), Some(b)) = (self.coefficients.last(), other.coefficients.last()) else {
            return Ok(Poly::zero(field));
        };
        let [[x0, y0, total0], [x1, y1, total1]] = pair.map(Self::degrees);
        let bound = (x0 * y1 + x1 * y0).min(total0 * y1 + total1 * y0 - y0 * y1);
        let len = memory::check_len("the resultant's length", bound + 1)?;
        // The leading coefficients rule out at most so many points.
        let (candidates, p) = (len + a.len() + b.len() - 2, field.modulus());
        let degree = (1..).find(|&k| p.pow(k) >= candidates as u128).unwrap_or(1);

        let coefficients = if subresultants_pay([y0, y1], p, degree) {
            let [a, b] = pair.map(|f| f.coefficients.iter());
            match field.products().packing() {
                Some(packing) => {
                    let [a, b] = [a, b].map(|f| memory::try_collect(f.map(|c| packing.pack(c))));
                    packing.unpack(&subresultants::resultant(&packing.bits, a?, b?)?)?
                }
                None => subresultants::resultant(
                    &Dense(field),
                    memory::collect(a.cloned())?,
                    memory::collect(b.cloned())?,
                )?,
            }
        } else if degree == 1 {
            interpolated(field, |number| number, pair, len, candidates)?
        } else if p.pow(degree) <= ZechField::MAX_ORDER {
            let extension = ZechField::new(field, degree as usize)?;
            interpolated(&extension, |number| number, pair, len, candidates)?
        } else {
            let digits = |number: u64| {
                (0..degree).map(|k| (u128::from(number) / p.pow(k) % p) as u64).collect()
            };
            let extension = ExtensionField::new(field, degree as usize)?;
            memory::collect(
                interpolated(&extension, digits, pair, len, candidates)?.iter().map(|c| c[0]),
            )?
        };
        Ok(Poly::from_reduced(field, coefficients))
    }

    /// Every `(x, y)` over the field at which both polynomials vanish, in rising order.
    ///
    /// Each root of the resultant is put back in, and kept only with the common roots in `y` that it
    /// really has. The seed affects only the running time.
    ///
    /// # Errors
    /// [`SharedComponent`](Error::SharedComponent) if the two have a common factor that is not
    /// constant, or as [`resultant`](Self::resultant).
    #[inline]
    pub fn common_zeros(&self, other: &Self, seed: u64) -> Result<Vec<(u64, u64)>> {
        let (field, resultant) = (&self.ring, self.resultant(other)?);
        // A common factor in x alone escapes the resultant.
        let mut all = self.coefficients.iter().chain(&other.coefficients);
        let content = all.try_fold(Vec::new(), |content, a| euclid::gcd(field, &content, a))?;
        let holds_y = self.coefficients.len().max(other.coefficients.len()) > 1;
        if content.len() != 1 || (resultant.is_zero() && holds_y) {
            return Err(Error::SharedComponent);
        }
        let mut zeros = Vec::new();
        for x in if holds_y { roots(&resultant, seed)? } else { Vec::new() } {
            for y in roots(&self.at(x)?.gcd(&other.at(x)?)?, seed)? {
                memory::push(&mut zeros, (x, y))?;
            }
        }
        zeros.sort_unstable();
        Ok(zeros)
    }
}

fn roots(a: &Poly, seed: u64) -> Result<Vec<u64>> {
    memory::collect(a.roots(seed)?.into_iter().map(|(root, _)| root))
}

/// The `len` coefficients of the resultant, from its values on the first `candidates` elements of
/// `field`. `element` numbers those, beginning with the prime field.
fn interpolated<F: PolyRing>(
    field: &F,
    element: impl Fn(u64) -> F::Elem + Sync,
    pair: [&Bivariate; 2],
    len: usize,
    candidates: usize,
) -> Result<Vec<F::Elem>> {
    let values = |a: &[u64], points: &[F::Elem]| {
        tree::evaluate(field, &memory::collect(a.iter().map(|&c| element(c)))?, points)
    };
    let mut points = memory::collect((0..candidates).map(|number| element(number as u64)))?;
    for leading in pair.iter().filter_map(|f| f.coefficients.last()) {
        let mut leading = values(leading, &points)?.into_iter();
        points.retain(|_| leading.next().is_some_and(|value| !field.is_zero(&value)));
    }
    points.truncate(len);

    // Batches of points are as long as a coefficient, so that their values take little memory.
    let all = || pair.iter().flat_map(|f| &f.coefficients);
    let batch = all().map(Vec::len).fold(RESULTANT_BATCH, usize::max).next_power_of_two();
    let mut resultants = dense::zeros(field, len)?;
    let workers = Workers::for_words(len.saturating_mul(RESULTANT_WORDS * all().count()));
    try_each(workers, &mut resultants, batch, &|number, resultants, _| {
        let points = &points[number * batch..][..resultants.len()];
        let mut table = Vec::new();
        all().try_for_each(|a| memory::push(&mut table, values(a, points)?))?;
        for (i, resultant) in resultants.iter_mut().enumerate() {
            let both = memory::collect(table.iter().map(|values| values[i].clone()))?;
            let (a, b) = both.split_at(pair[0].coefficients.len());
            *resultant = euclid::resultant(field, a, b)?;
        }
        Ok(())
    })?;
    Points::new(field, &points)?.interpolate(field, &resultants)
}
