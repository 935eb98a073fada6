//! Euclid's algorithm down to a halting degree, and what follows from it, on unchecked slices.
//!
//! Operands may have leading zeros; results do not.

use polyntt_kernels::euclid::Keep;

use super::classical::{self, Trace};
use super::half_gcd::half_gcd;
use super::matrix::{self, Matrix, Pair};
use crate::mul::products::Products;
use crate::poly::dense::{self, high};
use crate::poly::few_terms;
use crate::ring::slices::Slices;
use crate::thresholds::poly::{GAP_PRODUCTS, GCD_GAP, SHORT_FACTOR, SHORT_LEN, SPARSE_DIVISIONS};
use crate::{PolyRing, Result, memory};

/// Two consecutive remainders, and the way to them.
pub(crate) struct Halt<E> {
    pub remainders: Pair<E>,
    /// The matrices that led here, in order, if cofactors were asked for.
    stages: Vec<Matrix<E>>,
}

impl<E: Clone> Halt<E> {
    /// The `[s, t]` with `remainders[index] = s a + t b`.
    pub fn row<R: PolyRing<Elem = E>>(&mut self, ring: &R, index: usize) -> Result<Pair<E>> {
        if let [only] = &mut self.stages[..] {
            return Ok(std::mem::take(&mut only[index]));
        }
        Ok(self.take_rows(ring, index..index + 1)?.swap_remove(0))
    }

    /// Both rows' cofactors.
    pub fn rows<R: PolyRing<Elem = E>>(&mut self, ring: &R) -> Result<Matrix<E>> {
        let mut rows = self.take_rows(ring, 0..2)?;
        Ok([0, 1].map(|i| std::mem::take(&mut rows[i])))
    }

    /// Uses up the stages. The last are the smallest, so the product starts with them.
    fn take_rows<R: PolyRing<Elem = E>>(
        &mut self,
        ring: &R,
        range: std::ops::Range<usize>,
    ) -> Result<Vec<Pair<E>>> {
        let last = self.stages.pop().unwrap_or_else(|| matrix::identity(ring));
        let rows = last.into_iter().take(range.end).skip(range.start).collect();
        self.stages
            .drain(..)
            .rev()
            .try_fold(rows, |rows: Vec<_>, stage| matrix::product(ring, &rows, &stage))
    }
}

/// Runs from `a` and `b` until the second remainder has a degree below `degree`. With `cofactors`,
/// one call of `row` or `rows` may follow. If `degree` is 0, each row is only determined up to a
/// unit.
pub(crate) fn halt<R: PolyRing>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    degree: usize,
    cofactors: bool,
) -> Result<Halt<R::Elem>> {
    let Some(packing) = dense::packing(ring, a.len().max(b.len())) else {
        return traced(ring, [a, b], degree, cofactors, &mut Trace::default());
    };
    let operands = [&packing.pack(a)?[..], &packing.pack(b)?];
    let unpack = |x: &[u64], y: &[u64]| Ok([packing.unpack(x)?, packing.unpack(y)?]);
    if !cofactors {
        let ([x, y], []) = packing.bits.halt(operands, degree)?;
        return Ok(Halt { remainders: unpack(&x, &y)?, stages: Vec::new() });
    }
    let ([x, y], [s, t]) = packing.bits.halt(operands, degree)?;
    let rows = [unpack(&s[0], &t[0])?, unpack(&s[1], &t[1])?];
    Ok(Halt { remainders: unpack(&x, &y)?, stages: vec![rows] })
}

pub(super) fn traced<R: PolyRing>(
    ring: &R,
    operands: [&[R::Elem]; 2],
    degree: usize,
    cofactors: bool,
    trace: &mut Trace<R::Elem>,
) -> Result<Halt<R::Elem>> {
    let operands = operands.map(|x| ring.slices().trim(x));
    let limit = ring.products().thresholds().euclid[usize::from(cofactors)];
    let (mut current, mut stages) = (None::<Pair<R::Elem>>, Vec::new());
    // A divisor with few terms is quick to divide by, but a long run of them would be quadratic.
    let mut sparse_steps = 0..SPARSE_DIVISIONS;
    loop {
        let [a, b] = current.as_ref().map_or(operands, |[a, b]| [a, b]);
        if b.len() <= degree {
            let remainders = match current {
                Some(remainders) => remainders,
                None => [memory::copied(operands[0])?, memory::copied(operands[1])?],
            };
            return Ok(Halt { remainders, stages });
        }
        let (n, gap) = (a.len().saturating_sub(1), a.len().saturating_sub(b.len()));
        let is_sparse = few_terms::is_sparse(ring, b) && sparse_steps.next().is_some();
        let is_close =
            a.len() >= b.len() && (gap <= GCD_GAP || gap.saturating_mul(n) <= GAP_PRODUCTS);
        let (remainders, stage) = if !is_sparse && n <= limit && is_close {
            let keep = Keep { remainders: true, cofactors };
            let rows = classical::run(ring, [a, b], n - degree, keep, trace)?;
            (rows.remainders, rows.cofactors)
        } else {
            // Each jump ends at a power of two, and covers at most half the degree.
            let k = n.saturating_sub(degree.max(n.next_power_of_two() / 2)).min(n / 2);
            let tops = [a, b].map(|x| high(x, n - 2 * k));
            let halve = || half_gcd(ring, tops, trace);
            let jump = (!is_sparse && n > limit && (1..=k / 2).contains(&gap))
                .then(halve)
                .transpose()?
                .flatten();
            if let Some(jump) = jump {
                (jump.apply(ring, [a, b])?, jump.rows)
            } else {
                let (mut q, r) = trace.divide(ring, a, b)?;
                let mut stage = Matrix::default();
                if cofactors {
                    ring.slices().neg(&mut q);
                    stage = [[Vec::new(), vec![ring.one()]], [vec![ring.one()], q]];
                }
                ([memory::copied(b)?, r], stage)
            }
        };
        current = Some(remainders);
        stages.extend(cofactors.then_some(stage));
    }
}

/// The monic gcd, or zero for two zeros.
pub(crate) fn gcd<R: PolyRing>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let (a, b) = (ring.slices().trim(a), ring.slices().trim(b));
    let len = a.len().max(b.len());
    if len <= SHORT_LEN
        && ring.products().basecases().is_some()
        && dense::packing(ring, len).is_none()
    {
        let mut work = dense::zeros(ring, a.len() + b.len())?;
        if let Some(len) = classical::short_gcd(ring, &mut work, a, b).map(<[_]>::len) {
            work.truncate(len);
            return Ok(work);
        }
    }
    let [g, _] = halt(ring, a, b, 0, false)?.remainders;
    dense::monic(ring, g)
}

/// `[g, s, t]` with `s a + t b = g`, the monic gcd, and cofactors of least degrees.
pub(crate) fn xgcd<R: PolyRing>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
) -> Result<[Vec<R::Elem>; 3]> {
    let mut halt = halt(ring, a, b, 0, true)?;
    let Some(lead) = halt.remainders[0].last() else { return Ok(Default::default()) };
    let inverse = dense::invert(ring, lead)?;
    let ([s, t], [g, _]) = (halt.row(ring, 0)?, halt.remainders);
    let mut row = [g, s, t];
    if inverse != ring.one() {
        row.iter_mut().for_each(|x| ring.slices().scale(x, &inverse));
    }
    Ok(row)
}

/// The determinant of Sylvester's matrix for the true degrees, or zero if an operand is zero.
pub(crate) fn resultant<R: PolyRing>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Result<R::Elem> {
    let (a, b) = (ring.slices().trim(a), ring.slices().trim(b));
    if a.is_empty() || b.is_empty() {
        return Ok(ring.zero());
    }
    if dense::packing(ring, a.len().max(b.len())).is_some() {
        return Ok(ring.integer((gcd(ring, a, b)?.len() == 1).into()));
    }
    let mut negative = a.len() < b.len() && a.len() % 2 == 0 && b.len() % 2 == 0;
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let mut trace = Trace { quotients: None, steps: Some(memory::with_capacity(b.len())?) };
    // The last divisor is a constant, which need not be a unit.
    let [before, last] = traced(ring, [a, b], 1, false, &mut trace)?.remainders;
    let Some(constant) = last.first() else { return Ok(ring.zero()) };

    // res(r0, r1) = (-1)^(d0 d1) lead(r1)^(d0 - d2) res(r1, r2), and res(r, c) = c^deg(r).
    // Each factor with the usual exponent 2 goes into a product that is squared once.
    let (mut plain, mut squared) =
        ([ring.pow(constant, before.len() as u64 - 1), ring.one()], [ring.one(), ring.one()]);
    let (mut degree, mut next_gap) = (before.len() - 1, before.len() - 1);
    for step in trace.steps.iter().flatten().rev() {
        for (i, factor) in [&step.lead, &step.scale].into_iter().enumerate() {
            match step.degree + next_gap {
                2 => squared[i] = ring.mul(&squared[i], factor),
                e => plain[i] = ring.mul(&plain[i], &ring.pow(factor, e as u64)),
            }
        }
        negative ^= degree % 2 == 1 && step.degree % 2 == 0;
        (degree, next_gap) = (degree + step.degree, step.degree);
    }
    let [numerator, denominator] =
        [0, 1].map(|i| ring.mul(&plain[i], &ring.mul(&squared[i], &squared[i])));
    let value = ring.mul(&numerator, &dense::invert(ring, &denominator)?);
    Ok(if negative { ring.neg(&value) } else { value })
}

/// Two polynomials over `ring`, the first monic, on which Euclid's algorithm has the quotients that
/// it has on two coprime ones over `field`, a quotient ring. So they reduce to those, and every
/// remainder has a unit as its leading coefficient.
pub(crate) fn with_same_quotients<R: PolyRing>(
    ring: &R,
    field: &R,
    operands: [&[R::Elem]; 2],
) -> Result<Pair<R::Elem>> {
    fn cofactors<R: PolyRing>(ring: &R, quotients: &[Vec<R::Elem>]) -> Result<Matrix<R::Elem>> {
        if quotients.len() <= SHORT_FACTOR {
            return quotients
                .iter()
                .try_fold(matrix::identity(ring), |rows, q| matrix::advance(ring, rows, q));
        }
        let (first, second) = quotients.split_at(quotients.len() / 2);
        let mut rows = matrix::product(ring, &cofactors(ring, second)?, &cofactors(ring, first)?)?;
        Ok([0, 1].map(|i| std::mem::take(&mut rows[i])))
    }
    let mut trace =
        Trace { quotients: Some(memory::with_capacity(operands[1].len())?), steps: None };
    traced(field, operands, 0, false, &mut trace)?;
    let [_, [mut s, mut t]] = cofactors(ring, &trace.quotients.unwrap_or_default())?;
    let inverse = ring.inv(&t[t.len() - 1])?;
    ring.slices().scale(&mut t, &inverse);
    ring.slices().scale(&mut s, &ring.neg(&inverse));
    Ok([t, s])
}
