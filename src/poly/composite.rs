//! Resultants, discriminants and modular inverses over Z/n, where Euclid's algorithm has met a zero
//! divisor.
//!
//! The Chinese remainder theorem splits `n` into powers `d^k`. Each `d` is taken for a prime, and
//! split further if it shows a factor. Modulo `d^k`, Newton's iteration lifts what Euclid's algorithm
//! finds modulo `d`. All this takes `O(M(n) (k + log n))`.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use super::division::{self, Divisor};
use super::{dense, euclid, series};
use crate::mul::products::Products;
use crate::ring::integers::{Integers, Pivot};
use crate::ring::slices::Slices;
use crate::{Error, PolyRing, Result, memory};

/// See [`Local::prepare`].
type Prepared<E> = (E, Vec<E>, Vec<E>);

/// The polynomials modulo `d^k`.
pub(super) struct Local<R: PolyRing> {
    ring: R,
    /// Z/d, `d` and `k`.
    field: R,
    base: R::Elem,
    precision: u32,
}

/// Powers of coprime numbers whose product is that of some `powers`.
fn coprime(mut powers: Vec<(BigUint, u32)>) -> Vec<(BigUint, u32)> {
    let mut done: Vec<(BigUint, u32)> = Vec::new();
    while let Some((a, i)) = powers.pop() {
        match done.iter().map(|(b, _)| a.gcd(b)).enumerate().find(|(_, g)| !g.is_one()) {
            Some((place, g)) => {
                let (b, j) = done.swap_remove(place);
                powers.extend([(a / &g, i), (b / &g, j), (g, i + j)]);
            }
            None => done.extend((!a.is_one()).then_some((a, i))),
        }
    }
    done
}

/// Passes on an `outcome`, unless it is a zero divisor of Z/n. Then it joins what `local` finds for
/// the operands modulo each part of `n`, where they keep their lengths.
pub(super) fn or_by_parts<R: PolyRing>(
    ring: &R,
    outcome: Result<Vec<R::Elem>>,
    operands: [&[R::Elem]; 2],
    local: impl Fn(&Local<R>, [&[R::Elem]; 2]) -> Result<Vec<R::Elem>>,
) -> Result<Vec<R::Elem>> {
    let products = ring.products();
    let (Some(integers), Some(_)) =
        (products.integers(), outcome.as_ref().err().and_then(Error::factor))
    else {
        return outcome;
    };
    let (mut pending, mut sum) = (integers.factors(), Vec::new());
    while let Some((d, k)) = pending.pop() {
        let (m, field) = (d.pow(k), integers.quotient_ring(&d)?);
        let part = Local {
            ring: integers.quotient_ring(&m)?,
            field,
            base: integers.element(&(&d % &m)),
            precision: k,
        };
        let (a, b) = (reduced(&part.ring, operands[0])?, reduced(&part.ring, operands[1])?);
        match local(&part, [&a, &b]) {
            Ok(mut values) => {
                let others = integers.element(&(integers.n() / m));
                let inverse =
                    part.ring.inv(&reduced(&part.ring, std::slice::from_ref(&others))?[0])?;
                ring.slices().scale(&mut values, &ring.mul(&others, &inverse));
                sum = dense::sum(ring, sum, &values)?;
            }
            Err(error) => {
                let factor = error
                    .factor()
                    .map(|z| z.gcd(&d))
                    .filter(|z| !z.is_one() && *z != d)
                    .ok_or(error)?;
                pending.extend(coprime(vec![(d / &factor, k), (factor, k)]));
            }
        }
    }
    Ok(sum)
}

/// Lends `f` the integers of a ring that came from `quotient_ring`.
fn with_integers<R: PolyRing, T>(ring: &R, f: impl FnOnce(&dyn Integers<R>) -> T) -> T {
    f(ring.products().integers().expect("a quotient of Z/n is one too"))
}

/// The residues in `ring` of the elements of a larger one.
fn reduced<R: PolyRing>(ring: &R, a: &[R::Elem]) -> Result<Vec<R::Elem>> {
    with_integers(ring, |integers| memory::collect(a.iter().map(|c| integers.reduce(c))))
}

impl<R: PolyRing> Local<R> {
    /// `a` modulo `d`.
    fn residue(&self, a: &[R::Elem]) -> Result<Vec<R::Elem>> {
        Ok(dense::trimmed(&self.field, reduced(&self.field, a)?))
    }

    /// The power of `d` that divides `a`, and the quotient. For zero, both are zero.
    fn content(&self, mut a: Vec<R::Elem>) -> (R::Elem, Vec<R::Elem>) {
        let (ring, mut content) = (&self.ring, self.ring.one());
        if ring.slices().trim(&a).is_empty() {
            return (ring.zero(), a);
        }
        with_integers(ring, |integers| {
            while self.precision > 1
                && a.iter().all(|c| ring.is_zero(&integers.div_rem(c, &self.base)[1]))
            {
                a.iter_mut().for_each(|c| [*c, _] = integers.div_rem(c, &self.base));
                content = ring.mul(&content, &self.base);
            }
        });
        (content, a)
    }

    /// The rounds of Newton's iteration.
    fn rounds(&self) -> std::ops::Range<u32> {
        0..self.precision.next_power_of_two().ilog2()
    }

    /// `1 / a` modulo `f` and `d`.
    fn first_inverse(&self, a: &[R::Elem], f: &[R::Elem]) -> Result<Vec<R::Elem>> {
        match euclid::xgcd(&self.field, &self.residue(f)?, &self.residue(a)?)? {
            [g, _, inverse] if g.len() == 1 => Ok(inverse),
            _ => Err(Error::DivisionByZero),
        }
    }

    /// From `1 / a` modulo `f` to twice its precision.
    fn refine(
        &self,
        inverse: Vec<R::Elem>,
        a: &[R::Elem],
        f: &Divisor<R::Elem>,
    ) -> Result<Vec<R::Elem>> {
        let ring = &self.ring;
        let error = dense::difference(ring, f.product(ring, a, &inverse)?, &[ring.one()])?;
        let correction = f.product(ring, &inverse, &error)?;
        dense::difference(ring, inverse, &correction)
    }

    /// `1 / a` modulo `f`, whose leading coefficient is a unit, or else `DivisionByZero`.
    pub fn inverse(&self, a: &[R::Elem], f: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let divisor = Divisor::for_products(&self.ring, memory::copied(f)?)?;
        self.rounds()
            .try_fold(self.first_inverse(a, f)?, |inverse, _| self.refine(inverse, a, &divisor))
    }

    /// Hensel's lemma: the monic factor of `f` that is `g` modulo `d`, where it is coprime to its
    /// cofactor, and that cofactor, with as many leading zeros as `f` has.
    fn lift(&self, f: &[R::Elem], mut g: Vec<R::Elem>) -> Result<[Vec<R::Elem>; 2]> {
        let ring = &self.ring;
        let (mut cofactor, mut remainder) = division::div_rem(ring, f, &g)?;
        let mut inverse = self.first_inverse(&cofactor, &g)?;
        while !remainder.is_empty() {
            let divisor = Divisor::for_products(ring, memory::copied(&g)?)?;
            inverse = self.refine(inverse, &cofactor, &divisor)?;
            g = dense::sum(ring, g, &divisor.product(ring, &remainder, &inverse)?)?;
            (cofactor, remainder) = division::div_rem(ring, f, &g)?;
        }
        Ok([dense::padded(ring, &cofactor, f.len() + 1 - g.len())?, g])
    }

    /// Weierstrass's preparation of an `f` that `d` does not divide: `f = u w`, where `w` is monic and
    /// `u` is a constant modulo `d`. Returns that constant term, `u` reversed and made monic, and `w`.
    fn prepare(&self, f: &[R::Elem]) -> Result<Prepared<R::Elem>> {
        let [u, w] = self.lift(f, dense::monic(&self.field, self.residue(f)?)?)?;
        Ok((u[0].clone(), dense::monic(&self.ring, dense::reversed(&u)?)?, w))
    }

    fn signed(&self, exponent: usize, value: R::Elem) -> R::Elem {
        if exponent % 2 == 1 { self.ring.neg(&value) } else { value }
    }

    fn product<const N: usize>(&self, factors: [R::Elem; N]) -> R::Elem {
        factors.iter().fold(self.ring.one(), |product, factor| self.ring.mul(&product, factor))
    }

    /// Sylvester's determinant, for the degrees that the lengths say.
    pub fn resultant(&self, a: &[R::Elem], b: &[R::Elem]) -> Result<R::Elem> {
        let (m, (content, a)) = (b.len() - 1, self.content(memory::copied(a)?));
        if self.ring.is_zero(&content) {
            return Ok(if m == 0 { self.ring.pow(&b[0], a.len() as u64 - 1) } else { content });
        }
        let (constant, reversed, monic) = self.prepare(&a)?;
        let scale = self.ring.pow(&self.ring.mul(&content, &constant), m as u64);
        let value = self.product([
            scale,
            self.norm(&reversed, &dense::reversed(b)?)?,
            self.norm(&monic, b)?,
        ]);
        Ok(self.signed((reversed.len() - 1) % 2 * m, value))
    }

    /// The discriminant, for the positive degree that the length says.
    pub fn discriminant(&self, f: &[R::Elem]) -> Result<R::Elem> {
        let (ring, (content, f)) = (&self.ring, self.content(memory::copied(f)?));
        if ring.is_zero(&content) {
            return Ok(ring.integer((f.len() == 2).into()));
        }
        let (constant, reversed, monic) = self.prepare(&f)?;
        let of_monic = |f: &[R::Elem]| {
            Ok(self.signed((f.len() - 1) / 2, self.norm(f, &dense::derivative(ring, f)?)?))
        };
        let between = self.norm(&monic, &dense::reversed(&reversed)?)?;
        let scale = ring.pow(&ring.mul(&content, &constant), 2 * f.len() as u64 - 4);
        Ok(self.product([scale, of_monic(&reversed)?, of_monic(&monic)?, between.clone(), between]))
    }

    /// The determinant of the product with `b` modulo the monic `f`.
    fn norm(&self, f: &[R::Elem], b: &[R::Elem]) -> Result<R::Elem> {
        let (ring, field, degree) = (&self.ring, &self.field, f.len() - 1);
        let (content, b) = self.content(division::remainder(ring, b, f)?);
        let scale = ring.pow(&content, degree as u64);
        if degree == 0 || ring.is_zero(&scale) {
            return Ok(scale);
        } else if self.precision == 1 {
            return euclid::resultant(ring, f, &b);
        }
        let residue = self.residue(f)?;
        let mut shared = euclid::gcd(field, &residue, &self.residue(&b)?)?;
        if shared.len() == 1 {
            return Ok(ring.mul(&scale, &self.unit_norm(f, &b)?));
        } else if shared.len() > self.precision as usize {
            // Sylvester's matrix loses that much rank modulo d.
            return Ok(ring.zero());
        }
        let mut len = 0;
        while len < shared.len() {
            len = shared.len();
            shared = euclid::gcd(field, &residue, &field.products().product(&shared, &shared)?)?;
        }
        if len == f.len() {
            return Ok(
                self.signed(degree % 2 * (b.len() - 1), ring.mul(&scale, &self.resultant(&b, f)?))
            );
        }
        let [coprime, shared] = self.lift(f, shared)?;
        Ok(self.product([scale, self.norm(&coprime, &b)?, self.norm(&shared, &b)?]))
    }

    /// The same for a unit `b`. Two polynomials that agree with these modulo `d`, and on which
    /// Euclid's algorithm works, have a resultant that differs by the norms of two quotients.
    fn unit_norm(&self, f: &[R::Elem], b: &[R::Elem]) -> Result<R::Elem> {
        let ring = &self.ring;
        let [g, c] =
            euclid::with_same_quotients(ring, &self.field, [&self.residue(f)?, &self.residue(b)?])?;
        let monic = dense::monic(ring, memory::copied(&c)?)?;
        Ok(self.product([
            euclid::resultant(ring, &g, &c)?,
            self.quotient_norm(f, [b, &c])?,
            self.quotient_norm(&monic, [f, &g])?,
        ]))
    }

    /// The norm of `a / b = 1 + s c` modulo the monic `f`, where `s` is a power of `d`.
    ///
    /// That is the sum of `s^i e[i]` over the elementary symmetric functions of `c`, which Newton's
    /// identities give from the traces of its powers. Their divisions cost `e[i]` fewer than `i`
    /// powers of each prime, and `s^i` hides those.
    fn quotient_norm(&self, f: &[R::Elem], [a, b]: [&[R::Elem]; 2]) -> Result<R::Elem> {
        let (ring, degree) = (&self.ring, f.len() - 1);
        let divisor = Divisor::for_products(ring, memory::copied(f)?)?;
        let difference = dense::difference(ring, memory::copied(a)?, b)?;
        let (step, c) = self.content(divisor.product(ring, &difference, &self.inverse(b, f)?)?);
        let (mut sum, mut weight) = (ring.one(), step.clone());
        if ring.is_zero(&step) {
            return Ok(sum);
        }
        let slope = dense::reversed(&dense::derivative(ring, f)?)?;
        let power_sums = series::quotient(ring, &slope, &dense::reversed(f)?, degree)?;
        let (mut power, c) = (memory::copied(&c)?, divisor.multiplier(ring, c)?);
        let (mut traces, mut symmetric) = (Vec::new(), vec![ring.one()]);
        while !ring.is_zero(&weight) && traces.len() < degree {
            if !traces.is_empty() {
                power = divisor.multiply(ring, &power, &c)?;
            }
            traces.push(self.signed(traces.len(), ring.slices().dot(&power, &power_sums)));
            let (i, multiple) =
                (ring.integer(traces.len() as u64), ring.slices().dot(&traces, &symmetric));
            let e = with_integers(ring, |integers| {
                Ok(Pivot::new(ring, Some(integers), &i)?.divide(ring, Some(integers), &multiple))
            })?;
            symmetric.insert(0, e.expect("i! has fewer than k powers of each prime"));
            (sum, weight) =
                (ring.add(&sum, &ring.mul(&weight, &symmetric[0])), ring.mul(&weight, &step));
        }
        Ok(sum)
    }
}
