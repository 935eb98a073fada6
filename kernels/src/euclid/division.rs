//! Long division on vectors, four terms of the quotient at a time: they are the top of the dividend
//! times the start of the divisor's inverse, and one pass subtracts their multiple of the divisor.
//! The remainder for a short quotient takes a single pass, and no copies.

use bytemuck::{cast_slice, cast_slice_mut};

use super::STACK_LEN;
use crate::StackWords;
use crate::arithmetic::CompactSums;
use crate::lanes::{MAX_LANES, Vector, arrays, arrays_mut};

/// The terms in a pass: as many as a short sum holds.
pub(super) const GROUP: usize = 4;

/// The most terms in the quotient for [`Pace::Remainder`](super::Pace::Remainder).
pub const SHORT_QUOTIENT: usize = 2 * GROUP;

/// The zeros on either side of the divisor, which shifted loads may read.
const MARGIN: usize = 2 * MAX_LANES;

/// A division in progress.
pub(super) struct Rows<'a> {
    /// What is left of the dividend, and then zeros.
    dividend: &'a mut [u64],
    /// Between its margins.
    divisor: &'a mut [u64],
}

impl Rows<'_> {
    fn degree(&self) -> usize {
        self.divisor.len() - 2 * MARGIN - 1
    }

    /// The coefficients below the divisor's leading one that a group depends on, highest first.
    pub fn divisor_tail(&self) -> [u64; GROUP - 1] {
        std::array::from_fn(|i| self.divisor[MARGIN + self.degree() - 1 - i])
    }
}

/// [`in_groups`], compiled for one arithmetic.
pub(super) trait Divider {
    /// `inverse` is that of the divisor's leading coefficient.
    fn divide_rows(&self, q: &mut [u64], rows: &mut Rows<'_>, inverse: u64);
}

/// See [`super::Basecases::divide`].
#[inline(never)]
pub(super) fn div_rem(
    divider: &dyn Divider,
    [q, r]: [&mut [u64]; 2],
    a: &[u64],
    b: &[u64],
    inverse: u64,
) {
    let mut space = StackWords::<{ 2 * STACK_LEN + 3 * MARGIN }>::default();
    let split = (a.len() + GROUP).next_multiple_of(MAX_LANES);
    let (dividend, divisor) = space.zeros(split + b.len() + 2 * MARGIN).split_at_mut(split);
    let mut rows = Rows { dividend, divisor };
    rows.dividend[..a.len()].copy_from_slice(a);
    rows.divisor[MARGIN..][..b.len()].copy_from_slice(b);
    divider.divide_rows(q, &mut rows, inverse);
    r.copy_from_slice(&rows.dividend[..r.len()]);
}

/// Fills the quotient `q`, and leaves the remainder in `rows`. `start` is the inverse of the
/// reversed divisor, to the length of a group or of `q`.
#[inline(always)]
pub(super) fn in_groups<S: CompactSums>(m: S, q: &mut [u64], rows: &mut Rows<'_>, start: &[u64]) {
    let (n, lanes, degree, radix) = (m.modulus(), S::V::LANES, rows.degree(), m.radix());
    let encoder = n.mul(radix, radix);
    // The inverse times R, from its last term to its first, and then zeros.
    let mut inverse = [0; GROUP + MAX_LANES];
    for (i, &c) in start.iter().enumerate() {
        inverse[GROUP - 1 - i] = m.short_product(c, encoder);
    }
    let negated_encoder = m.constant(n.neg(encoder));
    // Only the highest group may be short, and above it the dividend has zeros.
    for (i, q) in q.chunks_mut(GROUP).enumerate().rev() {
        let (low, top) = (i * GROUP, &rows.dividend[i * GROUP + degree..][..GROUP]);
        let top = [m.splat(top[0]), m.splat(top[1]), m.splat(top[2]), m.splat(top[3])];
        let (mut terms, mut factors) = ([0; MAX_LANES], [0; MAX_LANES]);
        for at in (0..GROUP).step_by(lanes) {
            let mut weights = top;
            for (j, weight) in weights.iter_mut().enumerate() {
                *weight = m.factor(m.load(&inverse[at + GROUP - 1 - j..]));
            }
            let term = m.short_sum(top, weights);
            term.store(&mut terms[at..]);
            m.factor(m.short_sum([term], [negated_encoder])).store(&mut factors[at..]);
        }
        for (j, &term) in terms[..GROUP].iter().enumerate() {
            if let Some(q) = q.get_mut(j) {
                *q = term;
            }
        }
        let first = low / lanes * lanes;
        let x = &mut rows.dividend[first..(low + degree).next_multiple_of(lanes)];
        let y = &rows.divisor[MARGIN + first - low..][..x.len()];
        let shifted = |by: usize| &rows.divisor[MARGIN + first - low - by..][..y.len()];
        match q.len() {
            1 | 2 => add_multiples(m, x, [y, shifted(1)], &factors),
            _ => add_multiples(m, x, [y, shifted(1), shifted(2), shifted(3)], &factors),
        }
    }
}

/// Adds each `factors[j] y[j][i] / R` to `x[i]`, which is whole vectors. It runs downwards, so that
/// the top of the dividend is ready first.
#[inline(always)]
fn add_multiples<S: CompactSums, const N: usize>(
    m: S,
    x: &mut [u64],
    y: [&[u64]; N],
    factors: &[u64],
) {
    let mut c = [m.splat(0); N];
    for (c, &factor) in c.iter_mut().zip(factors) {
        *c = m.splat(factor);
    }
    let x = arrays_mut::<S::V>(cast_slice_mut(x));
    let y = y.map(
        #[inline(always)]
        |y| &arrays::<S::V>(cast_slice(y))[..x.len()],
    );
    for i in (0..x.len()).rev() {
        let mut operands = c;
        for (operand, y) in operands.iter_mut().zip(y) {
            *operand = Vector::new(m.cpu(), y[i]);
        }
        x[i] = m.add_residues(Vector::new(m.cpu(), x[i]), m.short_sum(operands, c)).to_array();
    }
}

/// `r = a - q b`, for a short `q`, and an `r` that is shorter than `b` but has `SHORT_QUOTIENT +
/// MAX_LANES` terms.
#[inline(always)]
pub(super) fn remainder<S: CompactSums>(m: S, r: &mut [u64], a: &[u64], q: &[u64], b: &[u64]) {
    const REACH: usize = SHORT_QUOTIENT - 1;
    let (n, lanes, mut c) = (m.modulus(), S::V::LANES, [m.splat(0); SHORT_QUOTIENT]);
    let negated_encoder = n.neg(n.mul(m.radix(), m.radix()));
    for (c, &term) in c.iter_mut().zip(q) {
        *c = m.constant(m.short_product(term, negated_encoder));
    }
    // The first windows start before `b`.
    let mut head = [0; 2 * REACH + MAX_LANES];
    head[REACH..].copy_from_slice(&b[..REACH + MAX_LANES]);
    for at in (0..r.len()).step_by(lanes) {
        let at = at.min(r.len() - lanes);
        let y = &at.checked_sub(REACH).map_or_else(|| &head[at..], |at| &b[at..])[..REACH + lanes];
        let mut sum = m.load(&a[at..]);
        if q.len() <= 2 {
            let window = [m.load(&y[REACH..]), m.load(&y[REACH - 1..])];
            sum = m.add_residues(sum, m.short_sum(window, [c[0], c[1]]));
        } else {
            for (group, &c) in
                c.as_chunks::<GROUP>().0[..q.len().div_ceil(GROUP)].iter().enumerate()
            {
                let y = &y[REACH + 1 - GROUP * (group + 1)..];
                let window = [m.load(&y[3..]), m.load(&y[2..]), m.load(&y[1..]), m.load(y)];
                sum = m.add_residues(sum, m.short_sum(window, c));
            }
        }
        sum.store(&mut r[at..]);
    }
}
