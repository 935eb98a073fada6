//! Evaluation codes, and Gao's decoder.
//!
//! Let `P` vanish at all points, and `R` interpolate the received word. If `f` is the polynomial
//! that was sent and `v` vanishes at the errors, then `v R = v f` modulo `P`. Within the radius,
//! Euclid's algorithm on `P` and `R` reaches this very equation at the first remainder of degree
//! below `(n + k) / 2`. Erasures are multiplied away first: with `E` vanishing at them, the
//! received values times those of `E` are a word for `E f`, of dimension `k + s`, that is right
//! wherever one was erased.

use std::fmt;
use std::sync::Arc;

use super::Encoding;
use super::parameters::{
    check_dimensions, check_len, differences, erased_positions, without_erased,
};
use super::points::PointSet;
use crate::mul::products::Products;
use crate::poly::{Poly, dense, division, euclid};
use crate::ring::FiniteField;
use crate::ring::slices::Slices;
use crate::{Error, PolyRing, Result, Zn, memory};

/// The Reed-Solomon code whose words are the values at `n` distinct points of the polynomials of
/// degree below `k`.
///
/// A [plain](Encoding::Plain) message is the polynomial, lowest degree first; a
/// [systematic](Encoding::Systematic) one is the first `k` values. Encoding and decoding take
/// `O(M(n) log n)`. Some points are recognized, and encoded in `O(M(n))`: a geometric progression,
/// and modulo a prime the `n`-th roots of unity or a coset of them, in any order, which go
/// straight through a transform.
///
/// Clones are cheap, and threads may share one.
///
/// ```
/// use polyntt::Zn;
/// use polyntt::codes::{Encoding, EvaluationCode};
///
/// let code = EvaluationCode::new(&Zn::new(11)?, &[0, 1, 2, 3, 4, 5, 6, 7], 4, Encoding::Plain)?;
/// let mut word = [0; 8];
/// code.encode(&mut word, &[5, 3, 1, 9])?;
/// assert_eq!(word, [5, 7, 10, 2, 4, 4, 1, 5]);
///
/// let mut message = [0; 4];
/// assert_eq!(code.decode(&mut message, &[5, 7, 1, 2, 9, 4, 1, 5], &[])?, [2, 4]);
/// assert_eq!(message, [5, 3, 1, 9]);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct EvaluationCode<F: PolyRing = Zn> {
    field: F,
    k: usize,
    domain: Arc<PointSet<F>>,
    /// The first `k` points, if the code is systematic.
    prefix: Option<Arc<PointSet<F>>>,
}

/// A code word near a received word.
struct Nearest<E> {
    polynomial: Vec<E>,
    word: Vec<E>,
    changed: Vec<usize>,
}

impl<F: FiniteField + PolyRing + 'static> EvaluationCode<F> {
    /// The code for messages of `k` symbols at these points. It keeps `O(n log n)` elements.
    ///
    /// # Errors
    /// [`RepeatedPoint`](Error::RepeatedPoint), `k` is not from 1 to `n`, a point is not reduced,
    /// or the ring is no field.
    pub fn new(field: &F, points: &[F::Elem], k: usize, encoding: Encoding) -> Result<Self> {
        field.check_field()?;
        check_dimensions(points.len(), k)?;
        field.slices().check("points", points)?;
        let domain = Arc::new(PointSet::new(field, points)?);
        let prefix = match encoding {
            Encoding::Plain => None,
            Encoding::Systematic => Some(Arc::new(PointSet::new(field, &points[..k])?)),
        };
        Ok(Self { field: field.clone(), k, domain, prefix })
    }

    /// The points.
    pub fn points(&self) -> &[F::Elem] {
        self.domain.points()
    }

    /// `n`, the symbols in a word.
    pub fn word_len(&self) -> usize {
        self.points().len()
    }

    /// `k`, the symbols in a message.
    pub fn message_len(&self) -> usize {
        self.k
    }

    /// Fills `word` with the code word of `message`.
    ///
    /// # Errors
    /// The lengths are not `n` and `k`, or the message is not reduced.
    pub fn encode(&self, word: &mut [F::Elem], message: &[F::Elem]) -> Result<()> {
        let field = &self.field;
        check_len("word", word, self.word_len())?;
        check_len("message", message, self.k)?;
        field.slices().check("message", message)?;
        let polynomial =
            self.prefix.as_ref().map(|prefix| prefix.interpolate(field, message)).transpose()?;
        word.swap_with_slice(
            &mut self.domain.evaluate(field, polynomial.as_deref().unwrap_or(message))?,
        );
        Ok(())
    }

    /// Turns `word` into the code word within `e` errors of it, where `2e + s <= n - k` and `s`
    /// positions are in `erasures`. Returns the positions that changed, in increasing order. What
    /// stands at an erased position does not matter.
    ///
    /// A word with more errors is usually refused, but may lie that close to another code word:
    /// see [the module](super#beyond-the-radius).
    ///
    /// # Errors
    /// [`Undecodable`](Error::Undecodable) if there is no such code word;
    /// [`TooManyErasures`](Error::TooManyErasures), an erasure out of range, a wrong length, or an
    /// unreduced symbol that is not erased.
    pub fn correct(&self, word: &mut [F::Elem], erasures: &[usize]) -> Result<Vec<usize>> {
        let mut nearest = self.nearest(word, erasures)?;
        word.swap_with_slice(&mut nearest.word);
        Ok(nearest.changed)
    }

    /// As [`correct`](Self::correct), but fills `message` with the message of that code word.
    pub fn decode(
        &self,
        message: &mut [F::Elem],
        received: &[F::Elem],
        erasures: &[usize],
    ) -> Result<Vec<usize>> {
        check_len("message", message, self.k)?;
        let Nearest { mut polynomial, mut word, changed } = self.nearest(received, erasures)?;
        message.swap_with_slice(if self.prefix.is_some() {
            &mut word[..self.k]
        } else {
            &mut polynomial
        });
        Ok(changed)
    }

    fn nearest(&self, received: &[F::Elem], erasures: &[usize]) -> Result<Nearest<F::Elem>> {
        let (field, domain, n, k) = (&self.field, &*self.domain, self.word_len(), self.k);
        check_len("received", received, n)?;
        let erased = erased_positions(erasures, n, k)?;
        let mut values = without_erased(field, received, &erased)?;
        let radius = (n - k - erased.len()) / 2;

        let mut locator = vec![field.one()];
        if !erased.is_empty() {
            let points = memory::collect(erased.iter().map(|&i| domain.points()[i].clone()))?;
            locator = Poly::from_roots(field, &points)?.into_coefficients();
            field.slices().mul(&mut values, &domain.evaluate(field, &locator)?);
        }
        let mut multiple = dense::trimmed(field, domain.interpolate(field, &values)?);
        if multiple.len() > k + erased.len() {
            let mut halt = euclid::halt(field, domain.vanishing(), &multiple, n - radius, true)?;
            let ([_, errors], [_, remainder]) = (halt.row(field, 1)?, halt.remainders);
            (multiple, locator) = (remainder, field.products().product(&errors, &locator)?);
        } else if erased.is_empty() {
            let polynomial = dense::padded(field, &multiple, k)?;
            return Ok(Nearest { polynomial, word: values, changed: Vec::new() });
        }
        let quotient = division::quotient(field, &multiple, &locator)?;
        if quotient.len() > k {
            return Err(Error::Undecodable { radius });
        }

        // The distance is counted, which makes up for not checking that the division was exact.
        let word = domain.evaluate(field, &quotient)?;
        let changed = differences(&word, received)?;
        if changed.iter().filter(|i| erased.binary_search(i).is_err()).count() > radius {
            return Err(Error::Undecodable { radius });
        }
        Ok(Nearest { polynomial: dense::padded(field, &quotient, k)?, word, changed })
    }
}

impl<F: PolyRing + fmt::Debug> fmt::Debug for EvaluationCode<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EvaluationCode")
            .field("field", &self.field)
            .field("n", &self.domain.points().len())
            .field("k", &self.k)
            .field("systematic", &self.prefix.is_some())
            .finish_non_exhaustive()
    }
}
