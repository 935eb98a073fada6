//! Generator-polynomial codes over any finite field, decoded from syndromes.
//!
//! Position `i` has the locator `X = beta^i`, where `beta = alpha^step`. The syndromes
//! `S = sum e X^first / (1 - X x) mod x^(n - k)` are a fraction `Omega / Lambda` over the errors
//! `e`, which the half-gcd recovers (Sugiyama's method). The roots of `Lambda` give the positions,
//! and Forney's formula the values. All evaluations are at geometric points, at the cost of a
//! product.

use std::fmt;
use std::sync::Arc;

use super::parameters::{
    check_dimensions, check_len, differences, erased_positions, without_erased,
};
use super::points::progression_values;
use super::{Encoding, Parameters};
use crate::mul::products::Products;
use crate::poly::{Poly, dense, division, euclid};
use crate::ring::FiniteField;
use crate::ring::slices::Slices;
use crate::thresholds::codes::FIRST_POWERS;
use crate::{Error, PolyRing, Result, Ring, Zn, memory};

/// The Reed-Solomon code whose words are the multiples of a generator polynomial `g` that have
/// degree below `n`.
///
/// Words and messages have the lowest degree first. A [plain](Encoding::Plain) word is its message
/// times `g`; a [systematic](Encoding::Systematic) one is `n - k` symbols of parity and then the
/// message. Encoding takes `O(M(n))`, and decoding `O(M(n) + M(r) log r)` for `r = n - k`. For
/// fields of up to 256 elements, [`ByteCode`](super::ByteCode) is much faster.
///
/// Clones are cheap, and threads may share one.
///
/// ```
/// use polyntt::codes::{Encoding, GeneratorCode, Parameters};
/// use polyntt::field::BinaryField;
///
/// let parameters = Parameters::new(8, 4).encoding(Encoding::Plain);
/// let code = GeneratorCode::new(&BinaryField::new(4)?, &2, parameters)?;
/// assert_eq!(code.generator(), [12, 1, 3, 15, 1]);
///
/// let mut message = [0; 4];
/// assert_eq!(code.decode(&mut message, &[15, 5, 6, 6, 13, 11, 3, 15], &[])?, [2, 5]);
/// assert_eq!(message, [12, 5, 9, 15]);
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone)]
pub struct GeneratorCode<F: PolyRing = Zn> {
    field: F,
    parameters: Parameters,
    beta: F::Elem,
    /// `X` at each position.
    locators: Arc<Vec<F::Elem>>,
    generator: Arc<Vec<F::Elem>>,
}

/// The first `n` powers of the unit `beta`, if they are distinct.
pub(super) fn locators<R: Ring>(field: &R, beta: &R::Elem, n: usize) -> Result<Vec<R::Elem>> {
    // Doubling the length finds a small order without allocating for a huge n.
    let (one, mut len) = (field.one(), n.min(FIRST_POWERS));
    loop {
        let powers = dense::powers(field, beta, len)?;
        if let Some(order) = (1..len).find(|&i| powers[i] == one) {
            let reason = format!("n = {n} is past {order}, the order of alpha^step");
            return Err(Error::InvalidArgument { name: "word length", reason });
        }
        if len == n {
            return Ok(powers);
        }
        len = n.min(2 * len);
    }
}

impl<F: FiniteField + PolyRing> GeneratorCode<F> {
    /// The code whose generator has the roots `alpha^(step (first + i))`. Usually `alpha` is a
    /// primitive element, but it need not be.
    ///
    /// # Errors
    /// `k` is not from 1 to `n`, `n` is past the order of `alpha^step`, `alpha` is 0 or not
    /// reduced, or the ring is no field.
    pub fn new(field: &F, alpha: &F::Elem, parameters: Parameters) -> Result<Self> {
        let Parameters { n, k, first_root, root_step, .. } = parameters;
        field.check_field()?;
        check_dimensions(n, k)?;
        field.slices().check("alpha", std::slice::from_ref(alpha))?;
        if field.is_zero(alpha) {
            return Err(Error::InvalidArgument { name: "alpha", reason: "it is 0".into() });
        }
        let beta = field.pow(alpha, root_step);
        let locators = locators(field, &beta, n)?;
        let mut roots = dense::padded(field, &locators, n - k)?;
        field.slices().scale(&mut roots, &field.pow(&beta, first_root));
        let generator = Arc::new(Poly::from_roots(field, &roots)?.into_coefficients());
        Ok(Self { field: field.clone(), parameters, beta, locators: Arc::new(locators), generator })
    }

    /// The monic generator `g`, of degree `n - k`.
    pub fn generator(&self) -> &[F::Elem] {
        &self.generator
    }

    /// `n`, the symbols in a word.
    pub fn word_len(&self) -> usize {
        self.parameters.n
    }

    /// `k`, the symbols in a message.
    pub fn message_len(&self) -> usize {
        self.parameters.k
    }

    /// Fills `word` with the code word of `message`.
    ///
    /// # Errors
    /// The lengths are not `n` and `k`, or the message is not reduced.
    pub fn encode(&self, word: &mut [F::Elem], message: &[F::Elem]) -> Result<()> {
        let (field, Parameters { n, k, encoding, .. }) = (&self.field, self.parameters);
        check_len("word", word, n)?;
        check_len("message", message, k)?;
        field.slices().check("message", message)?;
        let mut multiple = match encoding {
            Encoding::Plain => field.products().product(message, &self.generator)?,
            Encoding::Systematic => {
                let mut shifted = dense::shifted(field, message, n - k)?;
                let remainder = division::remainder(field, &shifted, &self.generator)?;
                field.slices().sub(&mut shifted, &remainder);
                shifted
            }
        };
        word.swap_with_slice(&mut multiple);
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
        differences(&nearest, word).inspect(|_| word.swap_with_slice(&mut nearest))
    }

    /// As [`correct`](Self::correct), but fills `message` with the message of that code word.
    pub fn decode(
        &self,
        message: &mut [F::Elem],
        received: &[F::Elem],
        erasures: &[usize],
    ) -> Result<Vec<usize>> {
        let (field, Parameters { n, k, encoding, .. }) = (&self.field, self.parameters);
        check_len("message", message, k)?;
        let mut word = self.nearest(received, erasures)?;
        let changed = differences(&word, received)?;
        match encoding {
            Encoding::Plain => {
                let quotient = division::quotient(field, &word, &self.generator)?;
                message.swap_with_slice(&mut dense::padded(field, &quotient, k)?);
            }
            Encoding::Systematic => message.swap_with_slice(&mut word[n - k..]),
        }
        Ok(changed)
    }

    fn nearest(&self, received: &[F::Elem], erasures: &[usize]) -> Result<Vec<F::Elem>> {
        let (field, Parameters { n, k, first_root, .. }) = (&self.field, self.parameters);
        check_len("received", received, n)?;
        let erased = erased_positions(erasures, n, k)?;
        let mut word = without_erased(field, received, &erased)?;
        let first = field.pow(&self.beta, first_root);
        let syndromes = progression_values(field, &word, &first, &self.beta, n - k)?;
        if field.slices().trim(&syndromes).is_empty() {
            return Ok(word);
        }

        let radius = (n - k - erased.len()) / 2;
        let [omega, lambda] = self.key_equation(&syndromes, &erased, radius)?;
        let inverse = field.inv(&self.beta)?;
        let at_positions = |a: &[F::Elem]| progression_values(field, a, &field.one(), &inverse, n);
        let values = at_positions(&lambda)?;
        let mut roots = memory::collect(0..n)?;
        roots.retain(|&i| field.is_zero(&values[i]));
        // A proper fraction with simple poles at these positions is the syndromes of errors there.
        if roots.len() != lambda.len() - 1 || omega.len() >= lambda.len() {
            return Err(Error::Undecodable { radius });
        }

        // e = -X^(1 - first) Omega(1 / X) / Lambda'(1 / X).
        let at_roots = |all: Vec<F::Elem>| memory::collect(roots.iter().map(|&i| all[i].clone()));
        let mut corrections = at_roots(at_positions(&dense::derivative(field, &lambda)?)?)?;
        field.slices().mul(
            &mut corrections,
            &at_roots(dense::powers(field, &field.mul(&first, &inverse), n)?)?,
        );
        dense::invert_all(field, &mut corrections)?;
        field.slices().mul(&mut corrections, &at_roots(at_positions(&omega)?)?);
        roots.iter().zip(&corrections).for_each(|(&i, c)| word[i] = field.add(&word[i], c));
        Ok(word)
    }

    /// `[Omega, Lambda]`, where `Lambda` vanishes at the erasures and has up to `radius` more
    /// roots.
    fn key_equation(
        &self,
        syndromes: &[F::Elem],
        erased: &[usize],
        radius: usize,
    ) -> Result<[Vec<F::Elem>; 2]> {
        let (field, products, len) = (&self.field, self.field.products(), syndromes.len());
        let roots = memory::collect(erased.iter().map(|&i| self.locators[i].clone()))?;
        let mut known = Poly::from_roots(field, &roots)?.into_coefficients();
        known.reverse();
        let modified = products.window_vec(&known, syndromes, 0, len)?;
        let mut halt = euclid::halt(
            field,
            &dense::shifted(field, &[field.one()], len)?,
            &modified,
            len - radius,
            true,
        )?;
        let ([_, unknown], [_, omega]) = (halt.row(field, 1)?, halt.remainders);
        Ok([omega, dense::trimmed(field, products.product(&unknown, &known)?)])
    }
}

impl<F: PolyRing + fmt::Debug> fmt::Debug for GeneratorCode<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("GeneratorCode");
        fields
            .field("field", &self.field)
            .field("parameters", &self.parameters)
            .finish_non_exhaustive()
    }
}
